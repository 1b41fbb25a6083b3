//! Setting a device's clock, as far as it is the same for all of them.

use std::ops::RangeInclusive;
use std::str::FromStr;
use std::time::Duration;

use jiff::SignedDuration;
use jiff::civil::DateTime;

use crate::link::Clock;
use crate::logfile::Stamp;

/// Both clocks drop their fraction of a second.
pub(super) const READ_BACK_TOLERANCE: SignedDuration = SignedDuration::from_secs(2);

/// A time that a device's clock can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DeviceTime(pub DateTime);

/// Not a time, or not one that a device can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadTime;

impl DeviceTime {
    /// The clock chips count two digits of the year.
    pub const YEARS: RangeInclusive<i16> = 2000..=2099;
}

impl FromStr for DeviceTime {
    type Err = BadTime;

    fn from_str(text: &str) -> Result<Self, BadTime> {
        let time = Stamp::parse(text).map(Stamp::civil).filter(|time| Self::YEARS.contains(&time.year()));
        time.map(Self).ok_or(BadTime)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClockSetting {
    /// The PC's time at the moment of sending, however long dialling took.
    Now,
    To(DeviceTime),
}

impl ClockSetting {
    /// The whole second to send at once, over a line that takes `one_way`.
    pub(super) fn target(self, clock: &dyn Clock, one_way: Duration) -> Result<DateTime, BadTime> {
        let target = match self {
            // Half a second rounds to the nearest one.
            Self::Now => clock.civil().saturating_add(one_way + Duration::from_millis(500)),
            Self::To(DeviceTime(time)) => time,
        };
        if DeviceTime::YEARS.contains(&target.year()) {
            Ok(Stamp::from(target).civil())
        } else {
            Err(BadTime)
        }
    }
}

/// A device's clock beside the PC's at the same moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClockReading {
    /// `None` if what it holds is no date.
    pub device: Option<DateTime>,
    pub pc: DateTime,
}

impl ClockReading {
    /// How far the device is ahead.
    pub fn drift(self) -> Option<SignedDuration> {
        // The device drops its fraction of a second, which is half a second on average.
        let ahead = self.device?.duration_since(self.pc) + SignedDuration::from_millis(500);
        Some(SignedDuration::from_secs(ahead.as_secs_f64().round() as i64))
    }

    /// Whether it is the clock that was set to `target` no more than `elapsed` ago.
    pub(super) fn confirms(self, target: DateTime, elapsed: Duration) -> bool {
        let most = SignedDuration::try_from(elapsed).unwrap_or_default() + READ_BACK_TOLERANCE;
        self.device.is_some_and(|shown| (SignedDuration::ZERO..=most).contains(&shown.duration_since(target)))
    }
}
