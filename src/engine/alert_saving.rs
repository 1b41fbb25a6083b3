//! Whether what a review has found must be stored, or may be found again by the next.

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::limit_checks::bytes_checked;
use crate::logfile::SamplePosition;
use crate::stations::Station;
use crate::store::{Alerts, Growth, LimitCheck};

/// A recording's rows that raised no alert may be checked again rather than noted, up to so many bytes.
const MOST_UNNOTED_BYTES: u64 = 64 << 10;
/// So may a watched file's, while they span less than this time.
const MOST_UNNOTED_TIME: SignedDuration = SignedDuration::from_secs(20);

/// Returns whether a watched file's checks have moved so far that it would matter if they began again from `before`.
fn has_moved_far(before: &Alerts, after: &Alerts) -> bool {
    let are_far = |one: Option<DateTime>, other: Option<DateTime>| match one.zip(other) {
        Some((one, other)) => !(SignedDuration::ZERO..MOST_UNNOTED_TIME).contains(&other.duration_since(one)),
        None => one != other,
    };
    let differ = |(one, other): (&LimitCheck, &LimitCheck)| {
        let is_changed_row =
            |(one, other): (SamplePosition, SamplePosition)| one.time == other.time && one != other;
        (&one.finder, one.blind) != (&other.finder, other.blind)
            || one.sample.zip(other.sample).is_some_and(is_changed_row)
            || are_far(one.sample.map(|sample| sample.time), other.sample.map(|sample| sample.time))
    };
    let [earlier, later] = [before, after].map(|alerts| alerts.growth);
    let grew_at = |growth: Option<Growth>| Some(jiff::tz::Offset::UTC.to_datetime(growth?.grew_at?));
    let has_interval =
        |growth: Option<Growth>| growth.is_some_and(|growth| growth.interval_seconds.is_some());
    are_far(earlier.map(|growth| growth.newest), later.map(|growth| growth.newest))
        || are_far(grew_at(earlier), grew_at(later))
        || has_interval(earlier) != has_interval(later)
        || before.checks.iter().zip(&after.checks).any(differ)
}

/// A recording or a watched file is checked every few seconds, and must not have the alerts replaced each time.
pub(super) fn is_worth_saving(before: &Alerts, after: &Alerts, station: &Station) -> bool {
    let outline = |alerts: &Alerts| -> Vec<_> {
        alerts
            .checks
            .iter()
            .map(|check| (check.key.clone(), check.recipe.clone(), check.bounds, check.catching_up))
            .collect()
    };
    match station.collection.record {
        None if station.kind().is_watched() => {
            before.list != after.list || outline(before) != outline(after) || has_moved_far(before, after)
        }
        None => before != after,
        Some(_) => {
            before.list != after.list
                || outline(before) != outline(after)
                || !(0..MOST_UNNOTED_BYTES)
                    .contains(&bytes_checked(after).wrapping_sub(bytes_checked(before)))
        }
    }
}
