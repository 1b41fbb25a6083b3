//! Whether a watched file still gets new samples as often as it should.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp, ZonedDateTime};

use crate::logfile::Snapshot;
use crate::stations::Station;
use crate::store::Growth;

/// Many programs save a few samples at a time, so no shorter pause means anything.
const SHORTEST_PAUSE: Duration = Duration::from_secs(15 * 60);
/// A file that has not yet shown its interval may pause for so long.
const PAUSE_WITHOUT_INTERVAL: Duration = Duration::from_secs(24 * 3600);
/// A file that is seen to grow may be dated so far behind the PC, as one in UTC or in standard time is.
const FURTHEST_BEHIND: SignedDuration = SignedDuration::from_hours(3);

/// Returns how long the file may go without a new sample: what the user set, or else three of its intervals.
pub fn longest_pause(station: &Station, growth: Option<&Growth>) -> Duration {
    let interval = growth.and_then(|growth| growth.interval_seconds).map(Duration::from_secs);
    let usual =
        interval.map_or(PAUSE_WITHOUT_INTERVAL, |interval| interval.saturating_mul(3).max(SHORTEST_PAUSE));
    station.collection.silent_after.map_or(usual, |chosen| chosen.length())
}

/// Returns what is known of the file's growth once `snapshot` has been seen. A file that was begun anew, and has
/// no sample or only one, keeps the interval that it had.
pub(in crate::engine) fn note_growth(
    earlier: Option<Growth>,
    snapshot: &Snapshot,
    now: Timestamp,
) -> Option<Growth> {
    let Some(newest) = snapshot.latest_values().map(|latest| latest.time.civil()) else { return earlier };
    let first_line = snapshot.first_line;
    let own_interval = snapshot.usual_interval().map(|interval| interval.as_secs());
    let Some(earlier) = earlier else {
        return Some(Growth { newest, grew_at: None, interval_seconds: own_interval, first_line });
    };
    if newest == earlier.newest {
        return Some(Growth {
            interval_seconds: own_interval.or(earlier.interval_seconds),
            first_line,
            ..earlier
        });
    }
    let step = u64::try_from(newest.duration_since(earlier.newest).as_secs()).ok();
    // Samples may have come and gone between two looks, so a step can only shorten an interval that is known.
    let interval_seconds = own_interval.or([step, earlier.interval_seconds].into_iter().flatten().min());
    let written = snapshot.stamp.and_then(|(_, time)| Timestamp::try_from(time).ok());
    // A file that goes further back than the end of summer time takes it has lost samples, and gained none.
    let has_grown = earlier.newest.duration_since(newest) < SignedDuration::from_hours(1);
    let grew_at = has_grown.then(|| written.map_or(now, |written| written.min(now)));
    Some(Growth { newest, grew_at, interval_seconds, first_line })
}

/// Returns for how long the file has had no new sample, if that is too long.
pub(in crate::engine) fn overdue(
    station: &Station,
    growth: &Growth,
    now: &ZonedDateTime,
) -> Option<Duration> {
    let (most, age) = (longest_pause(station, Some(growth)), now.datetime().duration_since(growth.newest));
    let is_too_long = |pause: SignedDuration| Duration::try_from(pause).ok().filter(|pause| *pause > most);
    match growth.grew_at {
        Some(grew_at) if is_too_long(age - FURTHEST_BEHIND).is_none() => {
            is_too_long(now.timestamp().duration_since(grew_at))
        }
        _ => is_too_long(age),
    }
}
