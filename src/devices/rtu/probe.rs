//! Asking whether a unit is on the line, by reading registers. No log is read, since that moves its index.
//!
//! The manual does not give the value of its ID register, so a unit is told from other slaves by its register map.

use super::status::CLOCK;
use crate::link::LinkError;
use crate::modbus::{Block, Mode, Slave, Table, probe};
use crate::modem::probe::{Answer, Prober};

/// The likeliest rate comes first.
pub const RATES: &[u32] = &[9600, 19_200, 38_400, 115_200, 57_600, 4800, 2400, 1200];
/// These are asked at every setting.
pub const ADDRESSES: &[u8] = &[1];

/// `by_length` takes the unit to cut frames by their length, and not by the pauses between them.
pub fn ask(
    prober: &mut Prober<'_>,
    addresses: &[Slave],
    by_length: bool,
) -> Result<Option<Answer>, LinkError> {
    let answering = match addresses.first() {
        Some(&first) if by_length => probe::bring_into_step(prober, first)?,
        _ => probe::first_to_answer(prober, Mode::Rtu, addresses)?,
    };
    let Some(slave) = answering else { return Ok(None) };
    let mut read =
        |table, first, count| probe::read(prober, Mode::Rtu, slave, Block::of(table, first, count));
    let Some(head) = read(Table::Holding, 0, 10)? else { return Ok(None) };
    let identity = match (head, read(Table::Input, 0, 4)?, read(Table::Holding, CLOCK, 7)?) {
        (Ok(head), Some(Ok(_)), Some(Ok(clock))) => identity(slave, &head, &clock),
        _ => None,
    };
    Ok(Some(Answer {
        is_foreign: identity.is_none(),
        identity,
        address: Some(slave.number()),
        ..prober.answer()
    }))
}

/// Returns the unit's code and firmware. Another slave may have every register, but will hold neither a date nor its
/// own address in these.
fn identity(slave: Slave, head: &[u16], clock: &[u16]) -> Option<String> {
    let &[_, firmware, _, _, _, _, _, code, _, address] = head else { return None };
    let is_date = matches!(clock, [0..=4095, 1..=12, 0..=7, 1..=31, 0..24, 0..60, 0..60]);
    let is_own_address = address.to_be_bytes().contains(&slave.number()) && clock[1] <= 12;
    (is_date || is_own_address).then(|| format!("{code}, {firmware}"))
}
