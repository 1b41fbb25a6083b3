//! The time that the user sees on the taskbar, to which devices are set.
//!
//! jiff takes only the zone's name from Windows. By itself it would be an hour ahead all summer on a PC where
//! "Adjust for daylight saving time automatically" is off.

use jiff::ZonedDateTime;
use jiff::tz::{Offset, TimeZone};

/// Windows currently derives local time by these rules.
#[derive(Clone, Copy)]
pub(super) struct Taskbar {
    /// UTC is local time plus this many minutes.
    pub bias: i32,
    pub follows_daylight_saving: bool,
}

pub fn now() -> ZonedDateTime {
    let now = ZonedDateTime::now();
    match super::os::taskbar() {
        Some(taskbar) => as_shown(now, taskbar),
        None => now,
    }
}

/// The named zone is kept where it agrees with the taskbar, because it also knows the changes that are to come.
fn as_shown(now: ZonedDateTime, taskbar: Taskbar) -> ZonedDateTime {
    match Offset::from_seconds(taskbar.bias.saturating_mul(-60)) {
        Ok(offset) if !taskbar.follows_daylight_saving || offset != now.offset() => {
            now.with_time_zone(TimeZone::fixed(offset))
        }
        _ => now,
    }
}

#[cfg(test)]
mod tests {
    use jiff::Timestamp;

    use super::*;

    const WINTER: &str = "2025-01-15T10:00:00Z";
    const SUMMER: &str = "2025-07-15T10:00:00Z";

    /// Returns the local hours of [`WINTER`] and [`SUMMER`] in Rome, as a PC computes them at `now`.
    fn hours(now: &str, bias: i32, follows_daylight_saving: bool) -> [i8; 2] {
        let instant = |text: &str| text.parse::<Timestamp>().unwrap();
        let rome = TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap();
        let shown =
            as_shown(ZonedDateTime::new(instant(now), rome), Taskbar { bias, follows_daylight_saving });
        assert_eq!(shown.timestamp(), instant(now));
        [WINTER, SUMMER].map(|time| shown.time_zone().to_datetime(instant(time)).hour())
    }

    #[test]
    fn with_daylight_saving_off_it_is_standard_time_all_year() {
        assert_eq!([hours(SUMMER, -60, false), hours(WINTER, -60, false)], [[11, 11]; 2]);
    }

    #[test]
    fn with_daylight_saving_on_the_zone_keeps_its_changes() {
        assert_eq!([hours(SUMMER, -120, true), hours(WINTER, -60, true)], [[11, 12]; 2]);
    }

    #[test]
    fn the_taskbar_wins_over_other_rules_unless_it_is_impossible() {
        assert_eq!([hours(SUMMER, 300, true), hours(SUMMER, i32::MIN, false)], [[5, 5], [11, 12]]);
    }
}
