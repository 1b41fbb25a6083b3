//! When a station is next collected. It depends on its history alone, so a restart changes nothing,
//! and however long the PC was off there is one collection to catch up with.

use std::time::Duration;

use jiff::{Timestamp, ZonedDateTime};

use crate::stations::{Schedule, Station};
use crate::store::{History, Outcome};

/// So many minutes pass before each further try. After the last, a station is left to its schedule: calls cost money.
pub(super) const RETRY_PAUSES: [u64; 6] = [2, 5, 15, 30, 60, 120];
/// A cancelled collection is tried again after this time, since it may have been the PC that was shut down.
pub(super) const PAUSE_AFTER_CANCEL: Duration = Duration::from_secs(30 * 60);
/// A station is due this much early, so that `collect --due` every five minutes keeps up a five-minute schedule.
const LEEWAY: Duration = Duration::from_secs(10);

impl Schedule {
    /// Returns when the next collection is due, which may be in the past.
    pub fn next(self, history: &History, now: &ZonedDateTime) -> Timestamp {
        let later = |time: Timestamp, by: Duration| time.checked_add(by).unwrap_or(Timestamp::MAX);
        // A record in the future means that the PC's clock was wrong, or is.
        let Some(last) = history.records.last().filter(|last| last.start <= later(now.timestamp(), LEEWAY))
        else {
            return now.timestamp();
        };
        let regular = match self {
            Self::Every(interval) => later(last.start, interval.length()),
            Self::Daily(time) => {
                let (zone, after) = (now.time_zone(), later(last.start, LEEWAY));
                let day = zone.to_datetime(after).date();
                // An hour that summer time skips is taken an hour later, and one that it repeats the first time.
                let times = [Ok(day), day.tomorrow()]
                    .into_iter()
                    .flat_map(|day| zone.to_timestamp(day?.to_datetime(time.0)));
                times.filter(|&time| time > after).min().unwrap_or(Timestamp::MAX)
            }
        };
        let pause = match history.failures_in_a_row().checked_sub(1) {
            Some(retries) => RETRY_PAUSES.get(retries).map(|minutes| Duration::from_secs(60 * minutes)),
            None if last.resumes => Some(Duration::ZERO),
            None => (last.result == Outcome::Cancelled).then_some(PAUSE_AFTER_CANCEL),
        };
        pause.map_or(regular, |pause| regular.min(later(later(last.start, last.length()), pause)))
    }
}

/// A station without a schedule is never due.
pub fn is_due(station: &Station, history: &History, now: &ZonedDateTime) -> bool {
    let wait = |schedule: Schedule| schedule.next(history, now).duration_since(now.timestamp());
    station.collection.schedule.is_some_and(|schedule| wait(schedule).as_secs_f64() <= LEEWAY.as_secs_f64())
}

/// A station behind a gateway that failed last time is worth trying whenever that calls, since it may not stay long.
pub(super) fn is_due_on_call(station: &Station, history: &History) -> bool {
    station.port.gateway().is_some()
        && station.collection.schedule.is_some()
        && history.failures_in_a_row() > 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::{Clock, SimulatedClock};
    use crate::stations::Interval;
    use crate::store::CollectionRecord;

    /// `records` and the result are in Italian time. Each collection takes a minute.
    fn next(schedule: &str, records: &[(&str, Outcome)], now: &str) -> String {
        let zone = SimulatedClock::default().zoned().time_zone().clone();
        let time = |text: &str| zone.to_timestamp(format!("2025-{text}").parse().unwrap()).unwrap();
        let schedule = schedule.parse().map_or_else(
            |_| Schedule::Every(Interval::parse(schedule, Interval::OF_SCHEDULE).unwrap()),
            Schedule::Daily,
        );
        let records = records.iter().map(|&(start, result)| CollectionRecord {
            start: time(start),
            seconds: 60,
            result,
            ..CollectionRecord::default()
        });
        let next = schedule.next(
            &History { records: records.collect(), ..History::default() },
            &ZonedDateTime::new(time(now), zone.clone()),
        );
        zone.to_datetime(next).strftime("%m-%d %H:%M").to_string()
    }

    #[test]
    fn a_new_station_and_a_clock_set_back_are_due_at_once() {
        assert_eq!(next("6h", &[], "03-04 12:00"), "03-04 12:00");
        assert_eq!(next("06:00", &[("12-01 06:00", Outcome::Done)], "03-04 12:00"), "03-04 12:00");
    }

    #[test]
    fn a_catch_up_is_followed_by_the_usual_time() {
        assert_eq!(next("06:00", &[("03-01 06:00", Outcome::Done)], "03-09 09:00"), "03-02 06:00");
        assert_eq!(next("06:00", &[("03-09 09:00", Outcome::Done)], "03-09 09:01"), "03-10 06:00");
        assert_eq!(next("06:00", &[("03-09 05:59:55", Outcome::Done)], "03-09 06:01"), "03-10 06:00");
        assert_eq!(next("6h", &[("03-09 09:00", Outcome::Capped)], "03-09 09:01"), "03-09 15:00");
    }

    #[test]
    fn summer_time_neither_skips_nor_doubles_a_day() {
        assert_eq!(next("02:30", &[("03-29 02:30", Outcome::Done)], "03-29 12:00"), "03-30 03:30");
        assert_eq!(next("02:30", &[("03-30 03:30", Outcome::Done)], "03-30 12:00"), "03-31 02:30");
        assert_eq!(next("02:30", &[("10-26 02:30", Outcome::Done)], "10-26 02:40"), "10-27 02:30");
        assert_eq!(next("6h", &[("03-30 00:00", Outcome::Done)], "03-30 01:00"), "03-30 07:00");
    }

    #[test]
    fn retries_grow_and_end() {
        let after = |count, result| next("06:00", &vec![("03-04 12:00", result); count], "03-04 12:01");
        let expected = [
            "03-04 12:03",
            "03-04 12:06",
            "03-04 12:16",
            "03-04 12:31",
            "03-04 13:01",
            "03-04 14:01",
            "03-05 06:00",
        ];
        assert_eq!([1, 2, 3, 4, 5, 6, 7].map(|count| after(count, Outcome::Failed)), expected);
        assert_eq!(
            [Outcome::Unfinished, Outcome::Cancelled, Outcome::Blocked].map(|result| after(1, result)),
            ["03-04 12:03", "03-04 12:31", "03-05 06:00"]
        );
    }
}
