//! The module itself: its state, errors, clock, SRAM and line settings. Every change is read back.

use std::collections::BTreeMap;

use super::client::TRIES;
use super::frame::{Command, Needs};
use super::{Client, Disk, SdiError, Setting, Setup, SramAddress, Status, reply};
use crate::devices::clock::{ClockReading, ClockSetting};

pub type Sram = BTreeMap<SramAddress, u8>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overview {
    pub hardware: String,
    pub firmware: String,
    pub status: Status,
    pub setup: Setup,
    /// `None` in a unit without the RTC option.
    pub clock: Option<ClockReading>,
    /// `None` without a card that can be read.
    pub disk: Option<Disk>,
}

impl Overview {
    pub fn is_unreadable(&self) -> bool {
        self.status.has_card() && self.disk.is_none()
    }
}

impl Client<'_> {
    pub fn overview(&mut self) -> Result<Overview, SdiError> {
        let versions = self.ask(&Command::Versions, reply::versions)?;
        let (setup, clock) = (self.setup()?, self.clock_if_fitted()?);
        let disk = match self.disk() {
            Err(SdiError::NoCard | SdiError::Refused { .. }) => None,
            disk => Some(disk?),
        };
        let (hardware, firmware) = (versions.hardware, versions.firmware);
        Ok(Overview { hardware, firmware, status: self.ask_twice(Self::status)?, setup, clock, disk })
    }

    /// The only way to find out is to ask, which raises an error in a unit without a clock.
    fn clock_if_fitted(&mut self) -> Result<Option<ClockReading>, SdiError> {
        if self.state.lacks_clock {
            return Ok(None);
        }
        match self.clock() {
            Err(SdiError::NoClock) => {
                self.state.lacks_clock = true;
                self.clear_own_error().map(|()| None)
            }
            reading => reading.map(Some),
        }
    }

    /// Clears the error that our own question provoked. The user's own errors are never cleared.
    pub(super) fn clear_own_error(&mut self) -> Result<(), SdiError> {
        if self.state.status.faults().next().is_none() && self.ask_twice(Self::status)?.faults().count() == 1
        {
            self.ask(&Command::ClearErrors, reply::nothing)?;
        }
        Ok(())
    }

    /// Returns the status afterwards.
    pub fn clear_errors(&mut self) -> Result<Status, SdiError> {
        let mut status = self.state.status;
        for _ in 0..TRIES {
            let failures = self.state.failures;
            self.ask(&Command::ClearErrors, reply::nothing)?;
            status = self.status()?;
            // Resynchronising raises errors of its own.
            if self.state.failures == failures {
                break;
            }
        }
        Ok(status)
    }

    pub fn set_clock(&mut self, setting: ClockSetting) -> Result<ClockReading, SdiError> {
        for _ in 0..TRIES {
            self.ensure_sync()?;
            let target =
                setting.target(self.channel.clock(), self.state.round_trip / 2).map_err(SdiError::BadTime)?;
            let (sent, failures) = (self.now(), self.state.failures);
            self.ask(&Command::SetClock(target), reply::nothing)?;
            let reading = self.clock()?;
            // A retry would have set a time that was already past.
            if self.state.failures == failures && reading.confirms(target, self.now() - sent) {
                return Ok(reading);
            }
        }
        Err(SdiError::NotKept)
    }

    pub fn read_sram(&mut self, addresses: impl Iterator<Item = SramAddress>) -> Result<Sram, SdiError> {
        addresses.map(|address| Ok((address, self.ask_twice(|client| client.sram_byte(address))?))).collect()
    }

    pub fn write_sram(&mut self, bytes: &Sram) -> Result<(), SdiError> {
        let mut wrong = bytes.clone();
        for _ in 0..TRIES {
            for (&address, &byte) in &wrong {
                self.ask(&Command::WriteSram(address, byte), reply::nothing)?;
            }
            let held = self.read_sram(bytes.keys().copied())?;
            wrong = bytes.clone();
            wrong.retain(|address, byte| held.get(address) != Some(byte));
            if wrong.is_empty() {
                return Ok(());
            }
        }
        Err(SdiError::NotKept)
    }

    /// Writes what differs. The settings not given are put back too, if a damaged command changed one.
    pub fn configure(&mut self, changes: &[Setting]) -> Result<Setup, SdiError> {
        let mut setup = self.setup()?;
        if changes.is_empty() {
            return Ok(setup);
        }
        self.require(Needs::Jumper)?;
        let wanted = |key| changes.iter().copied().rfind(|change| change.key() == key).or(setup.get(key));
        let wanted: Vec<Setting> = super::SettingKey::ALL.into_iter().filter_map(wanted).collect();
        self.channel.check_cancel()?;
        // Half of a change could leave the module on settings that nobody knows.
        self.shielded(|client| {
            for _ in 0..TRIES {
                for &setting in wanted.iter().filter(|setting| !setup.has(**setting)) {
                    client.ask(&Command::Configure(setting), reply::nothing)?;
                }
                setup = client.setup()?;
                if wanted.iter().all(|setting| setup.has(*setting)) {
                    return Ok(setup);
                }
            }
            Err(SdiError::NotKept)
        })
    }
}
