//! A board's SRAM and EEPROM, as words.

use std::collections::BTreeMap;

use super::control::write_and_read;
use super::{GmtError, Model};
use crate::modbus::{Block, Exception, Master, ModbusError, Slave, Table};

/// Values by register address.
pub type Words = BTreeMap<u16, u16>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    Sram,
    Eeprom,
}

impl Memory {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sram => "SRAM",
            Self::Eeprom => "EEPROM",
        }
    }

    pub fn first_address(self) -> u16 {
        match self {
            Self::Sram => 0x4000,
            Self::Eeprom => 0x4800,
        }
    }

    /// Returns the size that the manual gives, which has no unit.
    pub fn size(self, model: &Model) -> u16 {
        match (self, model.has_clock) {
            (Self::Sram, true) => 240,
            (Self::Sram, false) => 0,
            (Self::Eeprom, true) => 2044,
            (Self::Eeprom, false) => 508,
        }
    }
}

/// Takes `size` for bytes, and reads on as if it were words until the board refuses. `tell` hears the fraction done.
pub fn read_memory(
    master: &mut Master<'_>,
    slave: Slave,
    memory: Memory,
    size: u16,
    tell: &mut dyn FnMut(f32),
) -> Result<Words, GmtError> {
    let (whole, mut words) = (Block::of(Table::Holding, memory.first_address(), size), Vec::new());
    let mut watch = |read: usize| tell((2.0 * read as f32 / f32::from(size)).min(1.0));
    let mut outcome = master.read_into(slave, whole, &mut words, &mut watch);
    // The end lies within the part that was refused. Halving finds it.
    let mut step: u16 = 8;
    while matches!(outcome, Err(ModbusError::Exception(_, Exception::BAD_ADDRESS))) {
        let done = words.len() as u16;
        if step == 0 || done == size {
            outcome = Ok(());
            break;
        }
        match master.read(slave, whole.part(done, step.min(size - done))) {
            Ok(more) => words.extend(more),
            Err(error) => outcome = Err(error),
        }
        step /= 2;
    }
    outcome?;
    if words.is_empty() {
        return Err(ModbusError::Exception(slave, Exception::BAD_ADDRESS).into());
    }
    Ok((memory.first_address()..).zip(words).collect())
}

/// Writes only `changes`, since an EEPROM wears, and reads each run of them back. `tell` hears of those that are done.
pub fn write_memory(
    master: &mut Master<'_>,
    slave: Slave,
    changes: &Words,
    tell: &mut dyn FnMut(Words),
) -> Result<(), GmtError> {
    const RUN: usize = 7;
    let changes: Vec<(u16, u16)> = changes.iter().map(|(&address, &value)| (address, value)).collect();
    for run in changes.chunk_by(|one, next| next.0 - one.0 == 1).flat_map(|run| run.chunks(RUN)) {
        let block = Block::of(Table::Holding, run[0].0, run.len() as u16);
        let values: Vec<u16> = run.iter().map(|(_, value)| *value).collect();
        if write_and_read(master, slave, block, &values)? != values {
            return Err(GmtError::NotKept(slave));
        }
        tell(run.iter().copied().collect());
    }
    Ok(())
}
