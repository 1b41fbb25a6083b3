//! Commands, the outputs and the clock.

use std::time::Duration;

use jiff::civil::DateTime;

use super::status::{CLOCK, outputs_in};
use super::{Client, RtuError};
use crate::devices::clock::ClockSetting;
use crate::modbus::{ModbusError, Register, Table};

const COMMANDS: u16 = 5;
const OUTPUTS: u16 = 1009;
/// The relays are bistable, and take a pulse.
const RELAY_LOOKS: u32 = 12;
const RELAY_PAUSE: Duration = Duration::from_millis(250);

/// A bit of register 40006, with its name on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command(u8, pub &'static str);

impl Command {
    pub(super) const RECORD: Self = Self(15, "record");
    const OUTPUTS: Self = Self(13, "outputs");
    pub const APPLY: Self = Self(2, "apply");
    pub const NEW_SESSION: Self = Self(1, "new-session");
    pub const RESET: Self = Self(0, "reset");
    /// These commands need nothing else done with them.
    pub const PLAIN: [Self; 10] = [
        Self(12, "read-inputs"),
        Self(11, "measure-battery"),
        Self(9, "modem-on"),
        Self(10, "voice-call"),
        Self(8, "send-daily"),
        Self(6, "send-lg"),
        Self(5, "send-lm"),
        Self(4, "send-ev"),
        Self::APPLY,
        Self::NEW_SESSION,
    ];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::PLAIN.into_iter().chain([Self::RESET])
    }

    pub fn erases_logs(self) -> bool {
        self == Self::NEW_SESSION || self == Self::RESET
    }

    /// Whether it only takes a measurement.
    pub fn is_harmless(self) -> bool {
        matches!(self.0, 11 | 12)
    }

    /// A reset also turns the modem off for good.
    pub fn check_route(self, remote: bool) -> Result<(), RtuError> {
        if self == Self::RESET && remote { Err(RtuError::CableOnly) } else { Ok(()) }
    }
}

impl Client<'_> {
    pub fn command(&mut self, command: Command) -> Result<(), RtuError> {
        command.check_route(self.remote)?;
        Ok(self.give(command)?)
    }

    pub(super) fn give(&mut self, command: Command) -> Result<(), ModbusError> {
        let bits = [1 << command.0];
        // A recording is dated from the moment when it is asked for.
        if command == Command::RECORD { self.write_now(COMMANDS, &bits) } else { self.write(COMMANDS, &bits) }
    }

    /// After this, a command goes out as soon as it is given.
    pub(super) fn prepare_write(&mut self) -> Result<(), ModbusError> {
        self.master.prepare_write(*self.slave, Register::at(Table::Holding, COMMANDS))
    }

    /// `output` is 0 or 1. The other is told to stay as it really is, whatever its bit held.
    pub fn switch(&mut self, output: usize, on: bool) -> Result<(), RtuError> {
        let look = |client: &mut Self| client.read(Table::Input, 2).map(|[levels]| outputs_in(levels));
        let mut wanted = look(self)?;
        wanted[output] = on;
        let [held] = self.read(Table::Holding, OUTPUTS)?;
        self.write(OUTPUTS, &[held & !0b11 | u16::from(!wanted[0]) | u16::from(!wanted[1]) << 1])?;
        self.give(Command::OUTPUTS).or_else(ModbusError::unless_unconfirmed)?;
        for _ in 1..RELAY_LOOKS {
            if look(self)? == wanted {
                return Ok(());
            }
            self.master.idle_for(RELAY_PAUSE)?;
        }
        Some(look(self)?).filter(|real| *real != wanted).map_or(Ok(()), |real| Err(RtuError::Outputs(real)))
    }

    pub fn set_clock(&mut self, setting: ClockSetting) -> Result<(), RtuError> {
        // It also times the line.
        self.read_clock()?;
        let (sent, one_way) = (self.master.now(), self.master.reply_time() / 2);
        let target = setting.target(self.master.clock(), one_way).map_err(RtuError::BadTime)?;
        let [year, month, day, hour, minute] = parts(target);
        let weekday = target.weekday().to_sunday_zero_offset() as u16;
        // A clock never reads back as it was written.
        self.write_now(CLOCK, &[year, month, weekday, day, hour, minute, target.second() as u16])
            .or_else(ModbusError::unless_unconfirmed)?;
        let reading = self.read_clock()?;
        if reading.confirms(target, self.master.now() - sent) {
            Ok(())
        } else {
            Err(RtuError::ClockNotSet(reading.device))
        }
    }
}

pub(super) fn parts(time: DateTime) -> [u16; 5] {
    [time.year(), time.month().into(), time.day().into(), time.hour().into(), time.minute().into()]
        .map(i16::cast_unsigned)
}
