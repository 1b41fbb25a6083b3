//! Reading and setting a device's clock: the parts that all devices share.

use std::ops::RangeInclusive;
use std::str::FromStr;
use std::time::Duration;

use jiff::civil::DateTime;
use jiff::{SignedDuration, ZonedDateTime};

use crate::link::{Clock, Moment, SharedClock};
use crate::logfile::Stamp;

/// Both clocks drop their fraction of a second.
pub(super) const READ_BACK_TOLERANCE: SignedDuration = SignedDuration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DeviceTime(pub DateTime);

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the time is not one that a device can hold")]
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
    /// Returns the whole second to send now, over a line whose delay is `one_way`.
    pub(super) fn target(self, clock: &dyn Clock, one_way: Duration) -> Result<DateTime, BadTime> {
        let target = match self {
            // Adding half a second rounds to the nearest second.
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
    /// `None` if the device's clock holds no valid date.
    pub device: Option<DateTime>,
    pub pc: DateTime,
}

impl ClockReading {
    pub fn drift(self) -> Option<SignedDuration> {
        // The device drops its fraction of a second, which is half a second on average.
        let ahead = self.device?.duration_since(self.pc) + SignedDuration::from_millis(500);
        Some(SignedDuration::from_secs(ahead.as_secs_f64().round() as i64))
    }

    /// Whether the device shows a time that was set to `target` no more than `elapsed` ago.
    pub(super) fn confirms(self, target: DateTime, elapsed: Duration) -> bool {
        let most = SignedDuration::try_from(elapsed).unwrap_or_default() + READ_BACK_TOLERANCE;
        self.device.is_some_and(|shown| (SignedDuration::ZERO..=most).contains(&shown.duration_since(target)))
    }
}

/// What `now` reads on a clock that is never put forward for the summer.
pub fn standard_time(now: &ZonedDateTime) -> DateTime {
    const HALF_YEAR: SignedDuration = SignedDuration::from_hours(182 * 24);
    let (zone, time) = (now.time_zone(), now.timestamp());
    // Summer is longer than winter, so the other season is looked for in several steps. The lower offset
    // is the standard one, because Ireland calls its winter the exception.
    let present = zone.to_offset_info(time);
    let other_season = (-3..=3)
        .filter_map(|step| time.checked_add(HALF_YEAR / 3 * step).ok())
        .map(|time| zone.to_offset_info(time))
        .find(|season| season.dst() != present.dst());
    let offset = other_season.map_or(present.offset(), |season| season.offset().min(present.offset()));
    offset.to_datetime(time)
}

/// The PC's clock for a station that is kept on standard time. Every device is compared with
/// [`Clock::civil`] and set from it, so none of them needs to know of the choice.
pub struct StandardClock(pub SharedClock);

impl Clock for StandardClock {
    fn now(&self) -> Moment {
        self.0.now()
    }

    fn zoned(&self) -> ZonedDateTime {
        self.0.zoned()
    }

    fn civil(&self) -> DateTime {
        standard_time(&self.zoned())
    }

    fn sleep(&self, length: Duration) {
        self.0.sleep(length);
    }
}

#[cfg(test)]
mod tests {
    use jiff::Timestamp;
    use jiff::tz::{Offset, TimeZone};

    use super::*;

    #[test]
    fn standard_time_keeps_one_offset_all_year_in_any_zone() {
        for (rule, hours) in [
            ("CET-1CEST,M3.5.0,M10.5.0/3", 1),
            ("EST5EDT,M3.2.0,M11.1.0", -5),
            ("AEST-10AEDT,M10.1.0,M4.1.0/3", 10),
            ("IST-1GMT0,M10.5.0,M3.5.0/1", 0),
            ("JST-9", 9),
        ] {
            let zone = TimeZone::posix(rule).unwrap();
            for hour in 0..366 * 24 {
                let time = Timestamp::constant(1_741_086_000 + 3600 * hour, 0);
                let shown = standard_time(&ZonedDateTime::new(time, zone.clone()));
                assert_eq!(shown, Offset::constant(hours).to_datetime(time), "{rule}");
            }
        }
    }
}
