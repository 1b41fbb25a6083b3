//! Noticing bytes that no logger writes, which a power cut or a worn card leaves in place of samples.
//!
//! They are copied like any others. The user is told between which samples they lie.

use crate::logfile::{Stamp, Tally};

/// An erased sector is full of this byte. Other bytes above 7Fh may be the accents of a title.
const ERASED: u8 = 0xFF;

/// The part of one download in which the card was damaged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damage {
    /// The last sample before the first damaged line, if this download brought one.
    pub last_before: Option<Stamp>,
    /// The first sample after the last damaged line, if this download brought one.
    pub first_after: Option<Stamp>,
}

/// Adds `bytes` to `tally`, and widens `damage` to take in the damaged lines among them.
pub(super) fn count(bytes: &[u8], tally: &mut Tally, damage: &mut Option<Damage>) {
    for line in bytes.chunk_by(|_, next| *next != b'\r') {
        let (last_before, rows) = (tally.latest, tally.rows);
        tally.add(line);
        if line.iter().copied().any(is_damage) {
            let last_before = damage.map_or(last_before, |earlier| earlier.last_before);
            *damage = Some(Damage { last_before, first_after: None });
        } else if let Some(Damage { first_after: first_after @ None, .. }) = damage
            && tally.rows > rows
        {
            *first_after = tally.latest;
        }
    }
}

fn is_damage(byte: u8) -> bool {
    byte == ERASED || (byte.is_ascii() && !super::frame::is_documented(byte))
}
