//! Finding the samples that are new in a watched file.
//!
//! The other program may write the file anew, drop its oldest rows or put new ones first, so a byte's offset means
//! nothing. Nor does a time alone, since an hour is repeated when summer time ends. A position names a sample by
//! its number, its time and its value, and that sample is looked for again.

use std::ops::Range;

use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

use super::{BATCH, Snapshot, value_of};
use crate::logfile::{Channel, LogError, Sample, Stamp, Value};

/// So many last rows without a value are read again each time, since some programs fill their cells in later.
const MOST_UNFILLED_ROWS: u64 = 1000;
/// A sample is looked for among those that are dated up to so many seconds before it.
const SEARCH_SECONDS: i64 = 2 * 3600;

/// The last sample that was taken from a watched file.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct SamplePosition {
    entry: u64,
    pub time: DateTime,
    /// The followed channel had this value. Without one, the sample is known by its time.
    value: Option<f64>,
    /// So many earlier samples had the same time and value.
    alike_before: usize,
    /// The file began with a sample of this time.
    first: DateTime,
}

// The value is never NaN, so each position is equal to itself.
impl Eq for SamplePosition {}

/// How a file goes on from a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Continuation {
    /// The entries from this number on are new.
    From(u64),
    /// Rows were changed, removed or put among the old ones, so any sample may be new or may not.
    Rewritten,
}

impl SamplePosition {
    /// The channel's values will be worked out in another way, so the sample can no longer be known by its own.
    pub fn forget_value(&mut self) {
        self.value = None;
    }

    fn is_at(&self, sample: &Sample, channel: Option<&Channel>) -> bool {
        let has_value = |(value, channel)| value_of(sample, channel) == value;
        sample.time == self.time.into() && self.value.zip(channel).is_none_or(has_value)
    }
}

impl Snapshot {
    /// `channel` is the one that `position` has followed.
    pub fn continuation(
        &self,
        position: &SamplePosition,
        channel: Option<&Channel>,
    ) -> Result<Continuation, LogError> {
        let Some((first, _)) = self.index.first_and_last() else { return Ok(Continuation::From(0)) };
        if self.index.span().is_some_and(|span| span.from > position.time.into()) {
            return Ok(Continuation::From(0));
        }
        // A sample can have moved up only if the file has lost its oldest rows.
        let least = if first == position.first.into() { position.entry } else { 0 };
        let alike = self.entries_like(position, channel, least..position.entry + 1)?;
        let own = alike.get(position.alike_before).or(alike.last());
        Ok(own.map_or(Continuation::Rewritten, |entry| Continuation::From(entry + 1)))
    }

    /// Returns the numbers of those among `entries` that have the time and the value of `position`, in order.
    fn entries_like(
        &self,
        position: &SamplePosition,
        channel: Option<&Channel>,
        entries: Range<u64>,
    ) -> Result<Vec<u64>, LogError> {
        let earliest = Stamp::from(position.time).0 - SEARCH_SECONDS;
        let (mut found, mut end) = (Vec::new(), entries.end);
        while end > entries.start {
            let start = end.saturating_sub(BATCH).max(entries.start);
            let samples = self.all_samples(start..end)?;
            let alike = samples.iter().rev().filter(|(_, sample)| position.is_at(sample, channel));
            found.extend(alike.map(|(entry, _)| *entry));
            if samples.first().is_some_and(|(_, sample)| sample.time.0 < earliest) {
                break;
            }
            end = start;
        }
        found.reverse();
        Ok(found)
    }

    /// Returns the number of an entry that comes before the last run of samples that are later than `time`.
    pub fn entry_before(&self, time: Stamp) -> Result<u64, LogError> {
        let mut start = self.whole.end;
        while start > 0 {
            let end = start;
            start = end.saturating_sub(BATCH);
            if self.samples(start..end)?.iter().all(|(_, sample)| sample.time <= time) {
                break;
            }
        }
        Ok(start)
    }

    /// Shows `take` the channel's value in each whole sample from entry number `from` on, which is NaN where it has
    /// none. Returns the position to go on from, if that has moved.
    pub fn follow(
        &self,
        from: u64,
        channel: &Channel,
        take: &mut dyn FnMut(Value),
    ) -> Result<Option<SamplePosition>, LogError> {
        let mut last = None;
        for start in (from..self.whole.end).step_by(BATCH as usize) {
            for (entry, sample) in self.samples(start..start + BATCH)? {
                let value = value_of(&sample, channel);
                if !value.is_nan() || !self.has_series() {
                    take(Value { time: sample.time, value, decimals: channel.decimals });
                }
                if !value.is_nan() || entry + MOST_UNFILLED_ROWS < self.whole.end {
                    last = Some((entry, sample));
                }
            }
        }
        last.map(|last| self.position(last, Some(channel))).transpose()
    }

    /// Returns how many samples have come since `earlier`, and the position of the last if there are any.
    pub fn count_new(
        &self,
        earlier: Option<&SamplePosition>,
    ) -> Result<(u64, Option<SamplePosition>), LogError> {
        let (from, after) = match earlier {
            Some(earlier) => match self.continuation(earlier, None)? {
                Continuation::From(entry) => (entry, None),
                Continuation::Rewritten => {
                    (self.entry_before(earlier.time.into())?, Some(earlier.time.into()))
                }
            },
            None => (0, None),
        };
        let (mut count, mut last) = (0, None);
        for start in (from..self.whole.end).step_by(BATCH as usize) {
            for (entry, sample) in self.samples(start..start + BATCH)? {
                count += u64::from(Some(sample.time) > after);
                last = Some((entry, sample));
            }
        }
        Ok((count, last.map(|last| self.position(last, None)).transpose()?))
    }

    fn position(
        &self,
        (entry, sample): (u64, Sample),
        channel: Option<&Channel>,
    ) -> Result<SamplePosition, LogError> {
        let first = self.index.first_and_last().map_or(sample.time, |(first, _)| first).civil();
        let value = channel.map(|channel| value_of(&sample, channel)).filter(|value| !value.is_nan());
        let position = SamplePosition { entry, time: sample.time.civil(), value, alike_before: 0, first };
        Ok(SamplePosition {
            alike_before: self.entries_like(&position, channel, 0..entry)?.len(),
            ..position
        })
    }
}
