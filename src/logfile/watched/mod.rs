//! A file that another program keeps adding to, in any layout that an [`Index`] can read. It is only ever read.

mod last_line;
mod position;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::time::{Duration, SystemTime};

pub use self::position::{Continuation, SamplePosition};
use super::latest::TREND_LENGTH;
use super::{Channel, Column, Entry, Index, LatestValues, LogError, Monitor, Origin, Reading, Sample};
use crate::system::size_and_time;

/// A file that changes while it is read is read so many times, in the hope of a quiet moment.
const MOST_READS: usize = 3;
/// Entries are taken from the index so many at a time.
const BATCH: u64 = 2048;

/// A watched file as it was at one moment.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub index: Index,
    /// The file had this size and time just before it was read.
    pub stamp: Option<(u64, SystemTime)>,
    /// So many of the index's entries are whole. A last row that may be half written is not among them.
    whole_entries: u64,
    /// These are the last whole samples, oldest first.
    last_samples: Vec<Sample>,
}

impl Snapshot {
    /// `earlier` must have been read from the same `origin`. Of a file that only grew, only the new part is read.
    pub fn read(origin: &Origin, earlier: Option<&Self>, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        let mut outcome = Self::read_once(origin, earlier, monitor);
        for _ in 1..MOST_READS {
            outcome = match &outcome {
                Ok(snapshot) if !snapshot.is_current() => Self::read_once(origin, Some(snapshot), monitor),
                Err(LogError::Changed(_)) => Self::read_once(origin, None, monitor),
                _ => break,
            };
        }
        outcome
    }

    fn read_once(origin: &Origin, earlier: Option<&Self>, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        let stamp = size_and_time(&origin.file);
        let index = match earlier {
            Some(earlier) => match earlier.index.refreshed(monitor)? {
                Some(index) => index,
                None if earlier.stamp == stamp => earlier.index.clone(),
                // The file was written again at the same length, so any of its rows may differ.
                None => Index::read(origin.clone(), monitor)?,
            },
            None => Index::read(origin.clone(), monitor)?,
        };
        let is_cut = last_line::may_be_cut(&origin.file)? || size_and_time(&origin.file) != stamp;
        let whole_entries = index.counts.entries().saturating_sub(is_cut.into());
        let mut snapshot = Self { index, stamp, whole_entries, last_samples: Vec::new() };
        snapshot.last_samples = snapshot.find_last_samples()?;
        Ok(snapshot)
    }

    /// Returns whether the file still has the size and the time that it had when it was read.
    pub fn is_current(&self) -> bool {
        size_and_time(self.index.path()) == self.stamp
    }

    /// Returns the samples among these entries, each with its number.
    fn samples(&self, entries: Range<u64>) -> Result<Vec<(u64, Sample)>, LogError> {
        let count = entries.end.min(self.whole_entries).saturating_sub(entries.start);
        if count == 0 {
            return Ok(Vec::new());
        }
        let numbered = (entries.start..).zip(self.index.entries(entries.start, count as usize)?);
        let sample = |(number, entry)| match entry {
            Entry::Sample(sample) => Some((number, sample)),
            _ => None,
        };
        Ok(numbered.filter_map(sample).collect())
    }

    fn find_last_samples(&self) -> Result<Vec<Sample>, LogError> {
        let (mut found, mut end, mut reach) = (Vec::new(), self.whole_entries, TREND_LENGTH as u64);
        while end > 0 && found.len() < TREND_LENGTH {
            let start = end.saturating_sub(reach);
            found.extend(self.samples(start..end)?.into_iter().rev().map(|(_, sample)| sample));
            (end, reach) = (start, BATCH);
        }
        found.truncate(TREND_LENGTH);
        found.reverse();
        Ok(found)
    }

    /// Returns `None` if the file has no whole sample. A channel that has no value in the last has no reading.
    pub fn latest_values(&self) -> Option<LatestValues> {
        let newest = self.last_samples.last()?;
        let reading = |channel: &Channel| {
            let value_in = |sample: &Sample| Some(value_of(sample, channel)).filter(|value| !value.is_nan());
            Some(Reading {
                channel: channel.name.clone(),
                value: value_in(newest)?,
                decimals: channel.decimals,
                trend: self.last_samples.iter().filter_map(value_in).collect(),
            })
        };
        let column = |channel: &Channel| Column {
            name: channel.name.clone(),
            log_name: channel.log_names.last().cloned(),
            kind: channel.kind,
            is_named: channel.is_named,
            is_converted: channel.is_converted,
        };
        Some(LatestValues {
            time: newest.time,
            readings: self.index.channels.iter().filter_map(reading).collect(),
            columns: self.index.channels.iter().map(column).collect(),
        })
    }

    /// Returns the median time between the last samples, if they have more than one time.
    pub fn usual_interval(&self) -> Option<Duration> {
        let steps = self.last_samples.windows(2).map(|pair| pair[1].time.0 - pair[0].time.0);
        let mut steps: Vec<u64> = steps.filter(|step| *step > 0).map(i64::unsigned_abs).collect();
        steps.sort_unstable();
        steps.get(steps.len() / 2).copied().map(Duration::from_secs)
    }
}

fn value_of(sample: &Sample, channel: &Channel) -> f64 {
    sample.values.get(channel.id.index()).copied().unwrap_or(f64::NAN)
}
