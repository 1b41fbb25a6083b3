//! What the manual withholds, as the unit's owner supplies it.

use std::collections::BTreeMap;
use std::ops::Range;

use strum::VariantArray;

use super::frame::MOST_DATA;
use super::{BabucError, Checksum};
use crate::modbus::parse_number;

/// The opcodes have the manual's own names (5.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Opcode {
    Ack,
    LastFrame,
    SendLastFrame,
    EndTrasm,
    Alert,
    NotAck,
    TrAllChElab,
    TrMemRel,
    TrOneMemHeader,
    TrAllMemHeaders,
    TrCnfSysStat,
    TrDataMemInf,
    TrCfgMem,
    SetCfgMem,
    SetDT,
}

impl Opcode {
    pub const ALL: &[Self] = Self::VARIANTS;

    /// Returns its key in a profile.
    pub fn key(self) -> &'static str {
        self.into()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    pub checksum: Checksum,
    opcodes: BTreeMap<Opcode, u8>,
    /// These are the addresses of the configuration memory.
    range: Option<Range<u32>>,
    pub(super) block: u16,
}

impl Profile {
    /// A block of this size fits a frame of 64 bytes, with its address and size.
    pub const USUAL_BLOCK: u16 = 32;
    const LARGEST_RANGE: u32 = 1 << 20;

    pub fn code(&self, opcode: Opcode) -> Result<u8, BabucError> {
        self.opcodes.get(&opcode).copied().ok_or(BabucError::NoOpcode(opcode))
    }

    pub fn meaning(&self, code: u8) -> Option<Opcode> {
        self.opcodes.iter().find(|(_, known)| **known == code).map(|(opcode, _)| *opcode)
    }

    pub fn needs(&self, opcodes: &[Opcode]) -> Result<(), BabucError> {
        opcodes.iter().try_for_each(|&opcode| self.code(opcode).map(drop))
    }

    pub fn range(&self) -> Result<Range<u32>, BabucError> {
        self.range.clone().ok_or(BabucError::NoRange)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProfileError {
    Checksum,
    /// It must be a number from and to these.
    Number(u32, u32),
    SameAs(Opcode),
}

/// A profile as text, by key. The file and the form both fill one in. An empty value is one that is not known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProfileDraft(pub BTreeMap<&'static str, String>);

impl ProfileDraft {
    pub const CRC: &str = "crc";
    pub const NOTE: &str = "note";
    /// These keys give the configuration memory's first address, its size, and the bytes in one request.
    pub const CONFIG: [&str; 3] = ["start", "size", "block"];

    pub fn get(&self, key: &str) -> &str {
        self.0.get(key).map_or("", |value| value.trim())
    }

    /// Returns the profile, or every key that is wrong.
    pub fn validate(&self) -> Result<Profile, Vec<(&'static str, ProfileError)>> {
        let mut errors = Vec::new();
        let mut number = |key: &'static str, least: u32, most: u32, needed: bool| {
            let value = parse_number(self.get(key)).filter(|value| (least..=most).contains(value));
            errors.extend(
                (value.is_none() && (needed || !self.get(key).is_empty()))
                    .then_some((key, ProfileError::Number(least, most))),
            );
            value
        };
        let opcodes: BTreeMap<Opcode, u8> = Opcode::ALL
            .iter()
            .filter_map(|&opcode| Some((opcode, number(opcode.key(), 0, 255, false)? as u8)))
            .collect();
        let [start, size, block] = Self::CONFIG;
        let ranged = !(self.get(start).is_empty() && self.get(size).is_empty());
        let start = number(start, 0, u32::MAX - Profile::LARGEST_RANGE, ranged);
        let size = number(size, 1, Profile::LARGEST_RANGE, ranged);
        let range = start.zip(size).map(|(start, size)| start..start + size);
        let block =
            number(block, 1, MOST_DATA as u32 - 6, false).map_or(Profile::USUAL_BLOCK, |block| block as u16);
        for (opcode, code) in &opcodes {
            let first = opcodes.range(..opcode).find(|(_, other)| *other == code);
            errors.extend(first.map(|(first, _)| (opcode.key(), ProfileError::SameAs(*first))));
        }
        match self.get(Self::CRC).parse() {
            Ok(checksum) if errors.is_empty() => Ok(Profile { checksum, opcodes, range, block }),
            Ok(_) => Err(errors),
            Err(()) => Err([vec![(Self::CRC, ProfileError::Checksum)], errors].concat()),
        }
    }
}
