//! Whether the PC's clock can be believed with nobody watching, to set a device's clock or to date a row.
//!
//! Two clocks that differ do not say which of them is wrong. The PC's is believed if it has not gone back,
//! and if the device either bears it out, to within a summer hour and some drift, or has plainly lost its time.
//! Anything else is left to a person.

use std::time::Duration;

use jiff::civil::DateTime;
use jiff::{SignedDuration, Timestamp, ZonedDateTime};

use crate::link::{Clock, Moment};
use crate::stations::{Kind, Log};
use crate::store::History;

/// New Year 2025. Campo is younger, so a clock that reads less has lost its time.
const EARLIEST: Timestamp = Timestamp::constant(1_735_689_600, 0);
/// An hour of summer time, and half an hour of drift.
const LARGEST_STEP: Duration = Duration::from_secs(90 * 60);
/// A time service corrects the PC by this much without anything being wrong.
const PC_LEEWAY: SignedDuration = SignedDuration::from_secs(5);
/// Earlier records that lie further ahead were noted under a wrong clock, and would block for years.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_hours(24);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClockWarning {
    /// The device's clock holds no date.
    NoDate,
    /// The device's clock was not set, because the PC's is in doubt.
    NotSet(PcDoubt),
    /// The device's clock was not set, because it is so far from the PC's.
    TooFar(Duration),
    /// A row was dated by the PC's clock, which is in doubt.
    RowInDoubt(PcDoubt),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PcDoubt {
    /// It reads this, which is before Campo was written.
    Past(DateTime),
    WentBack {
        reads: DateTime,
        seen: DateTime,
    },
    /// It was changed during the collection or the recording.
    Moved,
}

/// What was known of the time when a collection began.
pub(super) struct ClockEvidence {
    start: ZonedDateTime,
    latest_seen: Option<Timestamp>,
}

impl ClockEvidence {
    /// `history` must not hold this collection yet. Its last record and contact count however far ahead
    /// they lie, since this collection replaces them.
    pub fn new(history: &History, start: ZonedDateTime) -> Self {
        let starts = history.records.iter().map(|record| record.start);
        let near = starts.clone().filter(|time| time.duration_since(start.timestamp()) <= LONGEST_WAIT);
        let last = starts.rev().take(1).chain(history.contact.as_ref().map(|contact| contact.time));
        Self { latest_seen: near.chain(last).max(), start }
    }

    /// The PC reads `now`, after the collection has lasted `elapsed` by a clock that nobody can set.
    pub fn pc_doubt(&self, now: Timestamp, elapsed: Duration) -> Option<PcDoubt> {
        let (start, reads) = (self.start.timestamp(), self.start.datetime());
        if start < EARLIEST {
            return Some(PcDoubt::Past(reads));
        }
        if let Some(seen) = self.latest_seen.filter(|seen| seen.duration_since(start) > PC_LEEWAY) {
            return Some(PcDoubt::WentBack { reads, seen: self.start.time_zone().to_datetime(seen) });
        }
        let expected = start.checked_add(elapsed).unwrap_or(Timestamp::MAX);
        (now.duration_since(expected).abs() > PC_LEEWAY).then_some(PcDoubt::Moved)
    }

    /// Whether a device that is `ahead` of the PC, by more than `allowed`, may be stepped to its time.
    pub fn allows_step(&self, kind: Kind, ahead: SignedDuration, allowed: Duration) -> bool {
        // A large step would misdate the entries that are still in the device.
        if kind.facts().log == Log::DatedOnDownload {
            return ahead.unsigned_abs() <= LARGEST_STEP;
        }
        let lost_its_time = ahead < EARLIEST.duration_since(self.start.timestamp());
        lost_its_time || ahead.unsigned_abs() <= allowed + LARGEST_STEP
    }
}

/// Follows the PC's clock while it dates the rows of a recording.
pub(super) struct RecordingClock {
    evidence: ClockEvidence,
    looked: Moment,
    told_of_past: bool,
}

impl RecordingClock {
    pub fn new(history: &History, clock: &dyn Clock) -> Self {
        Self {
            evidence: ClockEvidence::new(history, clock.zoned()),
            looked: clock.now(),
            told_of_past: false,
        }
    }

    /// Returns any doubt that has arisen since the last look.
    pub fn look(&mut self, clock: &dyn Clock) -> Option<PcDoubt> {
        let doubt = self.evidence.pc_doubt(clock.zoned().timestamp(), clock.now() - self.looked);
        let is_past = matches!(doubt, Some(PcDoubt::Past(_)));
        let is_news = !(is_past && self.told_of_past);
        *self = Self { told_of_past: is_past, ..Self::new(&History::default(), clock) };
        doubt.filter(|_| is_news)
    }
}
