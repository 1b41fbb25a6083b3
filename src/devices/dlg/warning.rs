//! Warnings about a logger job that went on regardless.

use super::Damage;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Warning {
    /// Finding the logger's dialect set one of its error bits.
    ProbeRaisedAlarm,
    /// Fast mode overran the logger, now or on an earlier day, and is no longer used.
    Overran,
    /// Fast mode was not used, because the overflow alarm is on.
    FastBlind,
    /// The card holds bytes that are no samples, and they were copied.
    CardDamaged(Damage),
    /// The search for a date read past the card's end, and that set an error bit or may have.
    SearchRaisedAlarm,
    /// A file was begun at a date under a legend that need not be the one in force there.
    NamesAssumed,
}
