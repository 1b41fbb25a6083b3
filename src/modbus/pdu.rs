//! Addresses, and the nine functions as bytes. Bits are held as words of 0 or 1.

use std::fmt;
use std::ops::RangeInclusive;

use super::Exception;

const EXCEPTION_BIT: u8 = 0x80;
/// The only kind of file reference that there is.
const REFERENCE: u8 = 6;

/// A whole number, in decimal or after `0x`.
pub fn parse_number<T: TryFrom<u64>>(text: &str) -> Option<T> {
    let text = text.trim();
    let hex = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    hex.map_or_else(|| text.parse(), |digits| u64::from_str_radix(digits, 16)).ok()?.try_into().ok()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slave(u8);

impl Slave {
    pub const RANGE: RangeInclusive<u8> = 1..=247;
    /// Most instruments are delivered with this address.
    pub const FIRST: Self = Self(1);

    pub const fn new(address: u8) -> Option<Self> {
        if *Self::RANGE.start() <= address && address <= *Self::RANGE.end() {
            Some(Self(address))
        } else {
            None
        }
    }

    /// Modbus TCP takes any unit number. A server that is no gateway often wants 255 or 0.
    pub const fn on_network(unit: u8) -> Self {
        Self(unit)
    }

    pub fn all() -> impl Iterator<Item = Self> {
        Self::RANGE.map(Self)
    }

    pub fn number(self) -> u8 {
        self.0
    }
}

impl fmt::Display for Slave {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Broadcast,
    One(Slave),
}

impl Unit {
    pub fn new(address: u8) -> Option<Self> {
        if address == 0 { Some(Self::Broadcast) } else { Slave::new(address).map(Self::One) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Table {
    Coils = 1,
    Discrete = 2,
    Holding = 3,
    Input = 4,
}

impl Table {
    pub const ALL: [Self; 4] = [Self::Holding, Self::Input, Self::Coils, Self::Discrete];

    pub fn code(self) -> &'static str {
        self.into()
    }

    pub fn function(self) -> u8 {
        self as u8
    }

    pub fn holds_bits(self) -> bool {
        matches!(self, Self::Coils | Self::Discrete)
    }

    /// Parses a value as users write it. A register also takes a negative one, as its two's complement.
    pub fn parse_value(self, text: &str) -> Option<u16> {
        match text.trim().to_ascii_lowercase().as_str() {
            "1" | "on" | "true" if self.holds_bits() => Some(1),
            "0" | "off" | "false" if self.holds_bits() => Some(0),
            _ if self.holds_bits() => None,
            number => parse_number(number).or_else(|| number.parse().ok().map(i16::cast_unsigned)),
        }
    }

    pub fn is_writable(self) -> bool {
        matches!(self, Self::Coils | Self::Holding)
    }
}

/// One bit or register. Addresses count from 0, as on the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Register {
    pub table: Table,
    pub address: u16,
}

impl Register {
    pub const fn at(table: Table, address: u16) -> Self {
        Self { table, address }
    }

    /// The block of `count` items that starts here. `None` if it is empty, or runs past the last address.
    pub fn block_of(self, count: usize) -> Option<Block> {
        let count = u16::try_from(count).ok()?;
        self.address.checked_add(count.checked_sub(1)?).map(|_| Block { first: self, count })
    }
}

/// One or more consecutive bits or registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub first: Register,
    pub count: u16,
}

impl Block {
    /// Nearly every slave has this register, and one that lacks it says so.
    pub const FIRST_REGISTER: Self = Self::of(Table::Holding, 0, 1);

    /// Does not check the range: it is meant for a device's own register map.
    pub const fn of(table: Table, address: u16, count: u16) -> Self {
        Self { first: Register::at(table, address), count }
    }

    pub fn part(self, skipped: u16, count: u16) -> Self {
        Self::of(self.first.table, self.first.address + skipped, count)
    }

    pub fn registers(self) -> impl Iterator<Item = Register> {
        (0..self.count).map(move |offset| self.part(offset, 1).first)
    }

    /// Returns the address after its last.
    pub fn end(self) -> u32 {
        u32::from(self.first.address) + u32::from(self.count)
    }

    /// Returns whether the reply to a read of one could be taken for that of the other.
    pub fn is_shaped_like(self, other: Self) -> bool {
        (self.first.table, self.data_bytes()) == (other.first.table, other.data_bytes())
    }

    /// Returns two short blocks whose replies cannot be taken for this one's. One begins where it does, and the other
    /// ends where it does.
    pub(super) fn of_another_length(self) -> [Self; 2] {
        let count = match (self.first.table.holds_bits(), self.count) {
            (true, ..=8) => 9,
            (true, _) | (false, 2) => 1,
            (false, _) => 2,
        };
        let firsts =
            [self.first.address.min(u16::MAX - (count - 1)), self.end().saturating_sub(count.into()) as u16];
        firsts.map(|first| Self::of(self.first.table, first, count))
    }

    pub(super) fn data_bytes(self) -> usize {
        if self.first.table.holds_bits() {
            usize::from(self.count).div_ceil(8)
        } else {
            2 * usize::from(self.count)
        }
    }
}

/// One group of a request of function 20.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record {
    pub file: u16,
    pub number: u16,
    pub words: u16,
}

impl Record {
    /// How many records of `words` words fit one reply, whose data may take 245 bytes.
    pub fn max_per_reply(words: u16) -> usize {
        245 / (2 + 2 * usize::from(words)).max(7)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Request<'a> {
    ReadFile(&'a [Record]),
    Read(Block),
    /// Function 5 or 6.
    WriteOne(Register, u16),
    /// Function 15 or 16, with a value for each item of the block.
    WriteMany(Block, &'a [u16]),
}

impl Request<'_> {
    pub fn function(self) -> u8 {
        match self {
            Self::ReadFile(_) => 20,
            Self::Read(block) => block.first.table.function(),
            Self::WriteOne(register, _) if register.table.holds_bits() => 5,
            Self::WriteOne(..) => 6,
            Self::WriteMany(block, _) if block.first.table.holds_bits() => 15,
            Self::WriteMany(..) => 16,
        }
    }

    pub fn encode(self) -> Vec<u8> {
        let (address, word) = match self {
            Self::ReadFile(records) => {
                let group = |record: &Record| {
                    [record.file, record.number, record.words].map(u16::to_be_bytes).concat()
                };
                let groups =
                    records.iter().flat_map(|record| std::iter::once(REFERENCE).chain(group(record)));
                return [self.function(), 7 * records.len() as u8].into_iter().chain(groups).collect();
            }
            Self::Read(block) | Self::WriteMany(block, _) => (block.first.address, block.count),
            Self::WriteOne(register, value) if register.table.holds_bits() => {
                (register.address, if value == 0 { 0 } else { 0xFF00 })
            }
            Self::WriteOne(register, value) => (register.address, value),
        };
        let mut pdu = [&[self.function()][..], &address.to_be_bytes(), &word.to_be_bytes()].concat();
        if let Self::WriteMany(block, values) = self {
            pdu.push(block.data_bytes() as u8);
            if block.first.table.holds_bits() {
                pdu.extend(
                    values
                        .chunks(8)
                        .map(|bits| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit != 0))),
                );
            } else {
                pdu.extend(values.iter().flat_map(|value| value.to_be_bytes()));
            }
        }
        pdu
    }

    pub fn reply_length(self) -> usize {
        match self {
            Self::Read(block) => 2 + block.data_bytes(),
            Self::ReadFile(records) => {
                2 + records.iter().map(|record| 2 + 2 * usize::from(record.words)).sum::<usize>()
            }
            Self::WriteOne(..) | Self::WriteMany(..) => 5,
        }
    }

    /// The values read, none for a write, or the refusal. `None` if `pdu` is no answer to this request.
    pub fn decode(self, pdu: &[u8]) -> Option<Result<Vec<u16>, Exception>> {
        match (self, pdu) {
            (_, &[function, code]) if function == self.function() | EXCEPTION_BIT => {
                Some(Err(Exception(code)))
            }
            (Self::Read(block), [function, length, data @ ..]) => {
                let fits = *function == self.function()
                    && usize::from(*length) == data.len()
                    && data.len() == block.data_bytes();
                let value = |index: usize| match block.first.table.holds_bits() {
                    true => u16::from(data[index / 8] >> (index % 8) & 1),
                    false => u16::from_be_bytes([data[2 * index], data[2 * index + 1]]),
                };
                fits.then(|| Ok((0..block.count.into()).map(value).collect()))
            }
            (Self::ReadFile(records), [20, length, data @ ..]) if usize::from(*length) == data.len() => {
                // A slave may send whole records of its own length, but all alike.
                let size =
                    data.len().checked_div(records.len()).filter(|size| *size >= 4 && size % 2 == 0)?;
                let fits = |group: &[u8]| group.len() == size && group[..2] == [size as u8 - 1, REFERENCE];
                let words = |group: &[u8]| {
                    group[2..].as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect::<Vec<_>>()
                };
                (data.len() == size * records.len() && data.chunks(size).all(fits))
                    .then(|| Ok(data.chunks(size).flat_map(words).collect()))
            }
            (Self::Read(_) | Self::ReadFile(_), _) => None,
            _ => (*pdu == self.encode()[..5]).then(|| Ok(Vec::new())),
        }
    }
}

pub(super) fn refusal_in(pdu: &[u8]) -> Option<Exception> {
    if let &[EXCEPTION_BIT..=u8::MAX, code] = pdu { Some(Exception(code)) } else { None }
}

pub(super) fn answered_function(code: u8) -> u8 {
    code & !EXCEPTION_BIT
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn writes_are_laid_out_as_the_standard_says() {
        let coils = Block::of(Table::Coils, 0x13, 10);
        assert_eq!(
            Request::WriteMany(coils, &[1, 0, 1, 1, 0, 0, 1, 1, 1, 0]).encode(),
            [15, 0, 0x13, 0, 10, 2, 0xCD, 1]
        );
        assert_eq!(
            Request::WriteMany(Block::of(Table::Holding, 1, 2), &[10, 0x102]).encode(),
            [16, 0, 1, 0, 2, 4, 0, 10, 1, 2]
        );
        assert_eq!(Request::WriteOne(coils.first, 1).encode(), [5, 0, 0x13, 0xFF, 0]);
        assert_eq!(
            Request::Read(coils).decode(&[1, 2, 0xCD, 1]),
            Some(Ok(vec![1, 0, 1, 1, 0, 0, 1, 1, 1, 0]))
        );
    }

    #[test]
    fn only_this_request_s_answer_is_taken() {
        let read = Request::Read(Block::of(Table::Holding, 0x6B, 2));
        assert_eq!(read.decode(&[3, 4, 0, 0x8D, 0, 0x8E]), Some(Ok(vec![0x8D, 0x8E])));
        assert_eq!(read.decode(&[0x83, 2]), Some(Err(Exception::BAD_ADDRESS)));
        for other in [&[4, 4, 0, 1, 0, 2][..], &[3, 2, 0, 1], &[3, 4, 0, 1], &[0x84, 2], &read.encode()] {
            assert_eq!(read.decode(other), None, "{other:?}");
        }
        assert_eq!(Request::WriteOne(Register::at(Table::Holding, 1), 7).decode(&[6, 0, 1, 0, 8]), None);
        let last = Register::at(Table::Holding, 0xFFFF);
        assert_eq!([0, 1, 2].map(|count| last.block_of(count).is_some()), [false, true, false]);
    }

    proptest! {
        #[test]
        fn a_reply_gives_exactly_the_values_asked_for(table in 0..4_usize, count in 1..20_u16, pdu in proptest::collection::vec(0..5_u8, 0..8)) {
            if let Some(Ok(values)) = Request::Read(Block::of(Table::ALL[table], 0, count)).decode(&pdu) {
                prop_assert_eq!(values.len(), usize::from(count));
            }
        }
    }
}
