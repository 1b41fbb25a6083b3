//! The logger's status word (manual, "Allarmi"), and the snapshot that contains it.

use jiff::SignedDuration;
use jiff::civil::DateTime;
use strum::{EnumIter, IntoEnumIterator, IntoStaticStr};

use crate::devices::clock::ClockReading;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status(pub u16);

/// A condition that needs attention. Its number is its bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Alarm {
    SettingsReset = 0,
    ClockReset = 1,
    ClockFault = 2,
    #[strum(serialize = "i2c-error")]
    BusError = 3,
    #[strum(serialize = "sdi02-fault")]
    ModuleFault = 4,
    EepromError = 5,
    SerialOverflow = 6,
    ChecksumError = 7,
    InvalidCommand = 8,
    /// The bit means "present": the alarm is its absence.
    #[strum(serialize = "sdi02-missing")]
    ModuleMissing = 12,
    /// This bit also means "present".
    CardMissing = 13,
    CardNearlyFull = 14,
    CardFull = 15,
}

/// The three groups of the old program's status window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    General,
    Storage,
    Communication,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum CardState {
    Missing,
    Present,
    /// 99.50% used.
    NearlyFull,
    /// 99.95% used.
    Full,
}

impl CardState {
    /// The name in JSON.
    pub fn code(self) -> &'static str {
        self.into()
    }
}

impl Alarm {
    /// The name in JSON, which scripts depend on.
    pub fn code(self) -> &'static str {
        self.into()
    }

    pub fn area(self) -> Area {
        match self {
            Self::SettingsReset
            | Self::ClockReset
            | Self::ClockFault
            | Self::BusError
            | Self::EepromError => Area::General,
            Self::ModuleFault
            | Self::ModuleMissing
            | Self::CardMissing
            | Self::CardNearlyFull
            | Self::CardFull => Area::Storage,
            Self::SerialOverflow | Self::ChecksumError | Self::InvalidCommand => Area::Communication,
        }
    }
}

impl Status {
    const ERROR_BITS: u16 = 0x01FF;
    const UNUSED_BITS: u16 = 0x0E00;

    pub fn has(self, alarm: Alarm) -> bool {
        let set = self.0 >> (alarm as u8) & 1 == 1;
        set != matches!(alarm, Alarm::ModuleMissing | Alarm::CardMissing)
    }

    pub fn alarms(self) -> impl Iterator<Item = Alarm> {
        Alarm::iter().filter(move |&alarm| self.has(alarm))
    }

    /// Bits that are set although the manual gives them no meaning.
    pub fn undocumented_bits(self) -> impl Iterator<Item = u8> {
        (0..16).filter(move |bit| (self.0 & Self::UNUSED_BITS) >> bit & 1 == 1)
    }

    /// Whether any of the errors that `Z` clears is set.
    pub fn has_errors(self) -> bool {
        self.0 & Self::ERROR_BITS != 0
    }

    pub fn card(self) -> CardState {
        if self.has(Alarm::ModuleMissing) || self.has(Alarm::CardMissing) {
            CardState::Missing
        } else if self.has(Alarm::CardFull) {
            CardState::Full
        } else if self.has(Alarm::CardNearlyFull) {
            CardState::NearlyFull
        } else {
            CardState::Present
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    pub hardware: String,
    pub firmware: String,
    pub status: Status,
    /// `None` when the logger shows an impossible time.
    pub clock: Option<DateTime>,
    /// The PC's clock at the moment when the logger's was read.
    pub pc_clock: DateTime,
}

impl Snapshot {
    /// Whole seconds by which the logger is ahead of the PC.
    pub fn drift(&self) -> Option<SignedDuration> {
        self.clock_reading().drift()
    }

    pub fn clock_reading(&self) -> ClockReading {
        ClockReading { device: self.clock, pc: self.pc_clock }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_healthy_logger_has_only_its_two_presence_bits() {
        assert_eq!(Status(12288).alarms().count(), 0);
        assert_eq!(Status(0).alarms().collect::<Vec<_>>(), [Alarm::ModuleMissing, Alarm::CardMissing]);
    }

    #[test]
    fn every_bit_is_told() {
        for bit in 0..16 {
            let status = Status(12288 ^ (1 << bit));
            let told: Vec<u8> =
                status.alarms().map(|alarm| alarm as u8).chain(status.undocumented_bits()).collect();
            assert_eq!(told, [bit]);
        }
    }

    #[test]
    fn full_outranks_nearly_full() {
        assert_eq!(
            [0x7000, 0xF000, 0x1000].map(|word| Status(word).card()),
            [CardState::NearlyFull, CardState::Full, CardState::Missing]
        );
    }
}
