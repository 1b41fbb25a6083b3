//! Frames, as pure functions of bytes: `DLE id number length opcode data crc DLE FF`, all big-endian.

use std::fmt;
use std::str::FromStr;

use crc::{Algorithm, Crc};

const DLE: u8 = 0x10;
const END: u8 = 0xFF;
pub const MOST_DATA: usize = 1010;
/// The ID, the number, the length, the opcode and the CRC take this many bytes.
const OVERHEAD: usize = 11;
/// A frame is this long when every byte is doubled.
pub const LONGEST_FRAME: usize = 2 * (MOST_DATA + OVERHEAD) + 3;

/// Four bytes whose meaning is not published, written as eight hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct UnitId(pub u32);

impl FromStr for UnitId {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let digits = text.trim().trim_start_matches("0x").replace(' ', "");
        let is_hex = digits.len() == 8 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        u32::from_str_radix(&digits, 16).ok().filter(|_| is_hex).map(Self).ok_or(())
    }
}

impl fmt::Display for UnitId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:08X}", self.0)
    }
}

/// One of the catalogued CRCs with the manual's polynomial, 8005h.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checksum(usize);

/// Each with its name and its other names, less "CRC-16/".
static VARIANTS: [(&[&str], &Algorithm<u16>); 7] = [
    (&["ARC", "LHA", "IBM", "CRC-IBM", "CRC-16"], &crc::CRC_16_ARC),
    (&["MODBUS"], &crc::CRC_16_MODBUS),
    (&["UMTS", "BUYPASS", "VERIFONE"], &crc::CRC_16_UMTS),
    (&["CMS"], &crc::CRC_16_CMS),
    (&["DDS-110"], &crc::CRC_16_DDS_110),
    (&["MAXIM-DOW", "MAXIM"], &crc::CRC_16_MAXIM_DOW),
    (&["USB"], &crc::CRC_16_USB),
];

impl Checksum {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..VARIANTS.len()).map(Self)
    }

    fn of(self, bytes: &[u8]) -> [u8; 2] {
        Crc::<u16, crc::NoTable>::new(VARIANTS[self.0].1).checksum(bytes).to_be_bytes()
    }
}

impl FromStr for Checksum {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let name = text.trim().to_ascii_uppercase();
        Self::all()
            .find(|variant| VARIANTS[variant.0].0.contains(&name.strip_prefix("CRC-16/").unwrap_or(&name)))
            .ok_or(())
    }
}

impl fmt::Display for Checksum {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "CRC-16/{}", VARIANTS[self.0].0[0])
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub id: UnitId,
    pub number: u16,
    pub opcode: u8,
    pub data: Vec<u8>,
}

impl Frame {
    /// The length and the CRC both start at the ID's second byte.
    pub fn encode(&self, checksum: Checksum) -> Vec<u8> {
        let length = (self.data.len() + OVERHEAD - 1) as u16;
        let mut body = [
            &self.id.0.to_be_bytes()[..],
            &self.number.to_be_bytes(),
            &length.to_be_bytes(),
            &[self.opcode],
            &self.data,
        ]
        .concat();
        body.extend(checksum.of(&body[1..]));
        let doubled =
            body.into_iter().flat_map(|byte| std::iter::repeat_n(byte, if byte == DLE { 2 } else { 1 }));
        std::iter::once(DLE).chain(doubled).chain([DLE, END]).collect()
    }
}

/// What came between a frame's marks, as long as it says it is. Its CRC is yet to be checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Body(Vec<u8>);

impl Body {
    pub fn is_intact(&self, checksum: Checksum) -> bool {
        self.0.split_last_chunk().is_some_and(|(covered, crc)| checksum.of(&covered[1..]) == *crc)
    }

    pub fn frame(&self) -> Frame {
        let bytes = &self.0;
        Frame {
            id: UnitId(u32::from_be_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])),
            number: u16::from_be_bytes([bytes[4], bytes[5]]),
            opcode: bytes[8],
            data: bytes[9..bytes.len() - 2].to_vec(),
        }
    }
}

/// Finds frames from their end, because a start cannot be told from noise: an ID may begin with DLE or FF.
#[derive(Default)]
pub struct Decoder {
    held: Vec<u8>,
    since_mark: usize,
}

impl Decoder {
    /// `Some(None)` is an end mark with no whole frame before it.
    pub fn push(&mut self, byte: u8) -> Option<Option<Body>> {
        if self.held.len() >= 2 * LONGEST_FRAME {
            self.held.drain(..LONGEST_FRAME);
        }
        let is_end = byte == END && self.held.iter().rev().take_while(|&&held| held == DLE).count() % 2 == 1;
        self.held.push(byte);
        self.since_mark += 1;
        if !is_end {
            return None;
        }
        // What is no frame is kept, since it may be the beginning of one.
        let body = body_ending(&self.held[..self.held.len() - 2]);
        if body.is_some() {
            self.held.clear();
        }
        (std::mem::take(&mut self.since_mark) > OVERHEAD || body.is_some()).then_some(body)
    }
}

/// Undoes the doubling backwards, as far as the opening DLE of the longest frame whose length field fits.
fn body_ending(mut wire: &[u8]) -> Option<Body> {
    let (mut reversed, mut fitting) = (Vec::<u8>::new(), None);
    while let [before @ .., last] = wire {
        let count = reversed.len();
        if *last == DLE
            && count >= OVERHEAD
            && usize::from(u16::from_be_bytes([reversed[count - 7], reversed[count - 8]])) == count - 1
        {
            fitting = Some(count);
        }
        wire = match (before, *last) {
            _ if count == MOST_DATA + OVERHEAD => break,
            ([before @ .., DLE], DLE) => before,
            (_, DLE) => break,
            _ => before,
        };
        reversed.push(*last);
    }
    Some(Body(reversed[..fitting?].iter().rev().copied().collect()))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const ARC: Checksum = Checksum(0);

    fn intact(wire: &[u8], checksum: Checksum) -> Vec<Frame> {
        let mut decoder = Decoder::default();
        let bodies = wire.iter().filter_map(|&byte| decoder.push(byte).flatten());
        bodies.filter(|body| body.is_intact(checksum)).map(|body| body.frame()).collect()
    }

    #[test]
    fn each_variant_has_the_catalogue_s_check_value() {
        let check = |name: &str| u16::from_be_bytes(name.parse::<Checksum>().unwrap().of(b"123456789"));
        let names = [
            "CRC-16/ARC",
            "modbus",
            "CRC-16/BUYPASS",
            "CRC-16/CMS",
            "CRC-16/DDS-110",
            "CRC-16/MAXIM-DOW",
            "CRC-16/USB",
        ];
        assert_eq!(names.map(check), [0xBB3D, 0x4B37, 0xFEE8, 0xAEE7, 0x9ECF, 0x44C2, 0xB4C8]);
        assert_eq!("CRC-16/XMODEM".parse::<Checksum>(), Err(()));
    }

    #[test]
    fn a_frame_as_the_manual_lays_it_out() {
        let frame =
            Frame { id: UnitId(0x0102_0310), number: 0x0405, opcode: 7, data: vec![0x10, 0xFF, 1, 2, 3, 4] };
        let crc = ARC.of(&[2, 3, 0x10, 4, 5, 0, 0x10, 7, 0x10, 0xFF, 1, 2, 3, 4]);
        let wire = [
            &[0x10, 1, 2, 3, 0x10, 0x10, 4, 5, 0, 0x10, 0x10, 7, 0x10, 0x10, 0xFF, 1, 2, 3, 4][..],
            &crc,
            &[0x10, 0xFF],
        ]
        .concat();
        assert_eq!(frame.encode(ARC), wire);
    }

    fn awkward(most: usize) -> impl Strategy<Value = Vec<u8>> {
        prop::collection::vec(prop_oneof![3 => Just(DLE), 3 => Just(END), 1 => any::<u8>()], 0..=most)
    }

    fn frames() -> impl Strategy<Value = Frame> {
        (awkward(7), prop_oneof![awkward(12), awkward(MOST_DATA)]).prop_map(|(mut head, data)| {
            head.resize(7, DLE);
            Frame {
                id: UnitId(u32::from_be_bytes([head[0], head[1], head[2], head[3]])),
                number: u16::from_be_bytes([head[4], head[5]]),
                opcode: head[6],
                data,
            }
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), cases: 1000, failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn frames_full_of_dle_and_ff_come_through_after_any_noise(noise in awkward(30), one in frames(), two in frames(), variant in 0..7_usize) {
            let wire = [noise, one.encode(Checksum(variant)), two.encode(Checksum(variant))].concat();
            prop_assert_eq!(intact(&wire, Checksum(variant)), [one, two]);
        }

        #[test]
        fn damage_never_changes_a_frame_s_content_or_costs_the_next(one in frames(), two in frames(), at: prop::sample::Index, bit in 0..9_u8) {
            let mut wire = one.encode(ARC);
            let at = at.index(wire.len());
            if bit == 8 { _ = wire.remove(at) } else { wire[at] ^= 1 << bit }
            let mut found = intact(&[wire, two.encode(ARC)].concat(), ARC);
            prop_assert_eq!(found.pop(), Some(two));
            // The CRC does not cover the ID's first byte.
            prop_assert!(found.iter().all(|frame| (frame.number, frame.opcode, &frame.data) == (one.number, one.opcode, &one.data)));
        }

        #[test]
        fn a_frame_inside_another_s_data_is_not_one(inner in frames()) {
            let outer = Frame { data: inner.encode(ARC).into_iter().take(MOST_DATA).collect(), ..inner };
            prop_assert_eq!(intact(&outer.encode(ARC), ARC), [outer]);
        }
    }
}
