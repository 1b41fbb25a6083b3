//! What the user should know of a download, though it went on.

use crate::logfile::{Period, Stamp};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Warning {
    /// Between these two entries there were others, which the unit no longer has.
    Gap(Period),
    /// This date was given to a newest entry that may be of another day.
    UnsureNewest(Stamp),
    /// The times leap by hours or more between these two entries, though each has the time that the unit gave it.
    Leap(Period),
    Doubt(Doubt),
    /// A message claims to have been sent then, which suggests a wrong clock.
    SmsClock(Stamp),
    /// The entry in the message that was sent then cannot be dated for sure.
    SmsUndated(Stamp),
}

/// Rows that were saved with the right values, order and time of day, but that may be of another day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doubt {
    pub rows: u64,
    /// These are the times given to the first and the last of them.
    pub first: Stamp,
    pub last: Stamp,
}
