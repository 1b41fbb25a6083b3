//! Finding slaves, and setting one signal.

use std::collections::BTreeMap;
use std::time::Duration;

use super::{GmtError, Identity, Signal};
use crate::modbus::{Block, Master, ModbusError, Slave, Unit};

/// A slave that refuses the identity registers has still answered, and so is present.
pub(super) fn as_identity(
    slave: Slave,
    read: Result<Vec<u16>, ModbusError>,
) -> Result<Identity, ModbusError> {
    match read {
        Err(ModbusError::Exception(_, exception)) if exception.is_permanent() => Ok(Identity::default()),
        read => read.map(|registers| Identity::of(slave, &registers)),
    }
}

pub fn identify(master: &mut Master<'_>, slave: Slave) -> Result<Identity, ModbusError> {
    as_identity(slave, master.read(slave, Identity::BLOCK))
}

/// Gives each address `wait` to answer. `tell` hears of each address, with whatever is there.
pub fn scan(
    master: &mut Master<'_>,
    addresses: &[Slave],
    wait: Duration,
    tell: &mut dyn FnMut(Slave, Option<&Identity>),
) -> Result<BTreeMap<Slave, Identity>, ModbusError> {
    let found = master.scan(addresses, Identity::BLOCK, wait, &mut |slave, registers| {
        tell(slave, registers.map(|registers| Identity::of(slave, registers)).as_ref())
    })?;
    Ok(found.into_iter().map(|(slave, registers)| (slave, Identity::of(slave, &registers))).collect())
}

/// Returns the value read back, which for a running counter may have moved on.
pub fn set_signal(
    master: &mut Master<'_>,
    slave: Slave,
    signal: Signal,
    value: u16,
) -> Result<u16, GmtError> {
    let block = Block { first: signal.register(), count: 1 };
    Ok(write_and_read(master, slave, block, &[value])?[0])
}

/// Unlike an unknown register, a board's signals and memory can be written twice without harm.
pub(super) fn write_and_read(
    master: &mut Master<'_>,
    slave: Slave,
    block: Block,
    values: &[u16],
) -> Result<Vec<u16>, ModbusError> {
    match master.write(Unit::One(slave), block, values, false) {
        Err(ModbusError::Unconfirmed(_)) => master.write(Unit::One(slave), block, values, false)?,
        written => written?,
    }
    master.read(slave, block)
}
