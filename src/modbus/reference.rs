//! Addresses as manuals print them: from 0, in hex, or as a reference such as 40001, whose first digit names the table.

use std::fmt;

use super::{Register, Table, parse_number};

/// What a typed address says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypedAddress {
    /// It is the address on the line, in whichever table is meant.
    Plain(u16),
    Reference(Register),
}

impl TypedAddress {
    /// Reads `text`, which is meant for `table` if that is known.
    ///
    /// 30001 to 39999 and 40001 to 49999 are always references, as are those of six digits. Many instruments have
    /// registers from 10001 to 19999, and 00001 is also just a padded 1, so these are references only in their own table.
    pub fn parse(text: &str, table: Option<Table>) -> Option<Self> {
        let text = text.trim();
        if let Some(digits) = text.strip_suffix(['h', 'H']) {
            return u16::from_str_radix(digits, 16).ok().map(Self::Plain);
        }
        let reference = Self::reference(text).filter(|register| {
            !register.table.holds_bits()
                || table == Some(register.table)
                || (text.len() == 6 && !text.starts_with('0'))
        });
        reference.map(Self::Reference).or_else(|| parse_number(text).map(Self::Plain))
    }

    fn reference(text: &str) -> Option<Register> {
        let is_digits = matches!(text.len(), 5 | 6) && text.bytes().all(|byte| byte.is_ascii_digit());
        let (first, number) = is_digits.then(|| text.split_at(1))?;
        let table = Table::ALL.into_iter().find(|table| first.starts_with(first_digit(*table)))?;
        Some(Register::at(table, number.parse::<u32>().ok()?.checked_sub(1)?.try_into().ok()?))
    }

    /// Returns the register that it means, which is in `table` unless it names its own.
    pub fn register(self, table: Table) -> Register {
        match self {
            Self::Plain(address) => Register::at(table, address),
            Self::Reference(register) => register,
        }
    }
}

fn first_digit(table: Table) -> char {
    match table {
        Table::Coils => '0',
        Table::Discrete => '1',
        Table::Input => '3',
        Table::Holding => '4',
    }
}

impl Register {
    /// Returns its number in the manuals that count from 1, such as 40001. From the ten thousandth on, that has six digits.
    pub fn reference(self) -> String {
        format!("{}{:04}", first_digit(self.table), u32::from(self.address) + 1)
    }

    /// Returns its address as it must be typed: in decimal, or in hex where that would be taken for a reference.
    pub fn typed_address(self) -> impl fmt::Display {
        let decimal = self.address.to_string();
        let is_plain =
            TypedAddress::parse(&decimal, Some(self.table)) == Some(TypedAddress::Plain(self.address));
        if is_plain { decimal } else { format!("0x{:04X}", self.address) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_of_writing_an_address_gives_its_register() {
        use Table::*;
        for (typed, table, expected) in [
            ("0", Input, (Input, 0)),
            ("0x1F", Holding, (Holding, 31)),
            ("001Fh", Holding, (Holding, 31)),
            ("30001", Holding, (Input, 0)),
            (" 40108 ", Holding, (Holding, 107)),
            ("400108", Input, (Holding, 107)),
            ("465536", Input, (Holding, 65535)),
            ("40000", Holding, (Holding, 40000)),
            ("0x9C41", Holding, (Holding, 40001)),
            ("19000", Holding, (Holding, 19000)),
            ("10001", Discrete, (Discrete, 0)),
            ("100001", Holding, (Discrete, 0)),
            ("00001", Coils, (Coils, 0)),
            ("00001", Holding, (Holding, 1)),
            ("1", Coils, (Coils, 1)),
        ] {
            let register = TypedAddress::parse(typed, Some(table)).map(|address| address.register(table));
            assert_eq!(register, Some(Register::at(expected.0, expected.1)), "{typed}");
        }
        for typed in ["", "-1", "65536", "465537", "400000", "1.5", "h", "4x0001"] {
            assert_eq!(TypedAddress::parse(typed, Some(Holding)), None, "{typed}");
        }
    }

    #[test]
    fn every_register_reads_back_from_both_ways_in_which_it_is_written() {
        for register in Table::ALL
            .into_iter()
            .flat_map(|table| (0..=u16::MAX).map(move |address| Register::at(table, address)))
        {
            for typed in [register.typed_address().to_string(), register.reference()] {
                let address = TypedAddress::parse(&typed, Some(register.table)).unwrap();
                assert_eq!(address.register(register.table), register, "{typed}");
            }
        }
    }
}
