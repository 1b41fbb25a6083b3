//! Asking whether a board is on the line, by reading its first registers.

use super::Identity;
use crate::link::{LinkError, Meaning};
use crate::modbus::{Mode, Slave, probe};
use crate::modem::probe::{Answer, Prober};

/// The likeliest rate comes first. The manual gives 1200 in its summary, and leaves it out in the details.
pub const RATES: &[u32] = &[9600, 19_200, 38_400, 4800, 2400, 1200];
/// These are asked at every setting: the factory's, and those that a small bus is given.
pub const ADDRESSES: &[u8] = &[128, 1, 2];
/// A board measures the first character after power-on, and is deaf until the next if that is any other.
pub const FIRST_CHARACTER: u8 = b':';

pub fn ask(prober: &mut Prober<'_>, addresses: &[Slave]) -> Result<Option<Answer>, LinkError> {
    // A board starts afresh at each colon, but another maker's slave may wait for the end of a line.
    prober.tell(b"|\r\n", Meaning("traffic-find-end-line"))?;
    let Some(slave) = probe::first_to_answer(prober, Mode::Ascii, addresses)? else { return Ok(None) };
    let Some(registers) = probe::read(prober, Mode::Ascii, slave, Identity::BLOCK)? else { return Ok(None) };
    let Identity { model, firmware, .. } = Identity::of(slave, &registers.unwrap_or_default());
    Ok(Some(Answer {
        identity: model.zip(firmware).map(|(model, firmware)| format!("{}, {firmware}", model.name)),
        address: Some(slave.number()),
        is_foreign: model.is_none(),
        ..prober.answer()
    }))
}
