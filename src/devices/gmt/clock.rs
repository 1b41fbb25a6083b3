//! A board's clock. The manual lists its registers as seconds, hours, minutes, day, month, year and weekday.

use jiff::civil::DateTime;

use super::GmtError;
use crate::devices::clock::{ClockReading, ClockSetting};
use crate::modbus::{Block, Exception, Master, ModbusError, Slave, Table};

pub(super) const CLOCK: Block = Block::of(Table::Holding, 0x3800, 7);
const TRIES: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoardClock {
    pub reading: ClockReading,
    /// It holds no time as the manual orders it, but would with hours and minutes exchanged.
    pub looks_swapped: bool,
}

impl BoardClock {
    pub(super) fn of(registers: &[u16], pc: DateTime) -> Self {
        let time = |hour: usize, minute: usize| {
            let small = |at: usize| i8::try_from(*registers.get(at)?).ok();
            let year = 2000 + i16::from(small(5).filter(|year| *year < 100)?);
            DateTime::new(year, small(4)?, small(3)?, small(hour)?, small(minute)?, small(0)?, 0).ok()
        };
        let device = time(1, 2);
        Self { reading: ClockReading { device, pc }, looks_swapped: device.is_none() && time(2, 1).is_some() }
    }
}

/// The registers are not read in one instant, so around a full minute they may be of two different ones.
pub(super) fn may_be_torn(registers: &[u16]) -> bool {
    matches!(registers.first(), Some(0 | 59))
}

fn without_clock(error: ModbusError) -> GmtError {
    match error {
        ModbusError::Exception(slave, Exception::BAD_ADDRESS) => GmtError::NoClock(slave),
        other => other.into(),
    }
}

pub fn read_clock(master: &mut Master<'_>, slave: Slave) -> Result<BoardClock, GmtError> {
    let mut registers = master.read(slave, CLOCK).map_err(without_clock)?;
    for _ in 0..TRIES {
        if !may_be_torn(&registers)
            || std::mem::replace(&mut registers, master.read(slave, CLOCK)?) == registers
        {
            break;
        }
    }
    Ok(BoardClock::of(&registers, master.clock().civil()))
}

/// Returns it as read back.
pub fn set_clock(
    master: &mut Master<'_>,
    slave: Slave,
    setting: ClockSetting,
) -> Result<BoardClock, GmtError> {
    for _ in 0..TRIES {
        // This also settles the line, so that the time goes out as soon as it is taken.
        master.read(slave, CLOCK).map_err(without_clock)?;
        let time = setting.target(master.clock(), master.reply_time() / 2).map_err(GmtError::BadTime)?;
        let (year, weekday) = ((time.year() % 100) as i8, time.weekday().to_sunday_zero_offset());
        let parts = [time.second(), time.hour(), time.minute(), time.day(), time.month(), year, weekday];
        let registers = parts.map(|part| part as u16);
        let sent = master.now();
        // The clock has run on since, and the read-back below allows for that.
        master.write_now(slave, CLOCK, &registers).or_else(ModbusError::unless_unconfirmed)?;
        let clock = read_clock(master, slave)?;
        if clock.reading.confirms(time, master.now() - sent) {
            return Ok(clock);
        }
    }
    Err(GmtError::NotKept(slave))
}
