//! A file that another program keeps adding to, in any layout that an [`Index`] can read. It is only ever read.

mod last_line;
mod position;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::path::Path;
use std::time::{Duration, SystemTime};

use crc::{CRC_32_ISO_HDLC, Crc};

pub use self::position::{Continuation, SamplePosition};
use super::error::read_if_present;
use super::latest::TREND_LENGTH;
use super::{
    Channel, Column, Entry, FileError, Index, LONGEST_LINE, LatestValues, LogError, Monitor, Origin, Reading,
    Sample, read_at,
};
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
    /// See [`first_line_checksum`].
    pub first_line: u32,
    /// These entries of the index are whole. The file's last line is not among them if it may be half written.
    whole: Range<u64>,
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
        let first_line = first_line_checksum(&origin.file)?;
        let is_cut = last_line::may_be_cut(&origin.file)? || size_and_time(&origin.file) != stamp;
        let whole = if is_cut { without_last_line(&index)? } else { 0..index.counts.entries() };
        let mut snapshot = Self { index, stamp, first_line, whole, last_samples: Vec::new() };
        snapshot.last_samples = snapshot.find_last_samples()?;
        Ok(snapshot)
    }

    /// Returns whether the file still has the size and the time that it had when it was read.
    pub fn is_current(&self) -> bool {
        size_and_time(self.index.path()) == self.stamp
    }

    /// Returns whether a last line that may be half written has come with another reading of the columns than in
    /// `earlier`. In a file of a few rows, one such line is enough to mislead.
    pub fn may_be_misled(&self, earlier: &Self) -> bool {
        let shape = |Self { index, .. }: &Self| {
            let names: Vec<_> = index.channels.iter().map(|channel| channel.name.clone()).collect();
            (names, index.account().map(|account| (account.time_columns.clone(), account.is_newest_first)))
        };
        self.whole != (0..self.index.counts.entries()) && shape(self) != shape(earlier)
    }

    /// Returns whether each row is of one sensor among several, and so says nothing about the others.
    fn has_series(&self) -> bool {
        self.index.account().is_some_and(|account| account.series_column.is_some())
    }

    /// Returns the whole samples among these entries, each with its number.
    fn samples(&self, entries: Range<u64>) -> Result<Vec<(u64, Sample)>, LogError> {
        self.all_samples(entries.start.max(self.whole.start)..entries.end.min(self.whole.end))
    }

    fn all_samples(&self, entries: Range<u64>) -> Result<Vec<(u64, Sample)>, LogError> {
        let count = entries.end.min(self.index.counts.entries()).saturating_sub(entries.start);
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
        let wanted = if self.has_series() { BATCH as usize } else { TREND_LENGTH };
        let (mut found, mut end, mut reach) = (Vec::new(), self.whole.end, wanted as u64);
        while end > 0 && found.len() < wanted {
            let start = end.saturating_sub(reach);
            found.extend(self.samples(start..end)?.into_iter().rev().map(|(_, sample)| sample));
            (end, reach) = (start, BATCH);
        }
        found.truncate(wanted);
        found.reverse();
        Ok(found)
    }

    /// Returns those of the last samples in which `channel` has a value.
    fn samples_of(&self, channel: &Channel) -> Vec<&Sample> {
        self.last_samples.iter().filter(|sample| !value_of(sample, channel).is_nan()).collect()
    }

    /// Returns `None` if the file has no whole sample. A channel that has no value in the last has no reading, unless
    /// the sensors take turns and it has missed no more than two of its own.
    pub fn latest_values(&self) -> Option<LatestValues> {
        let newest = self.last_samples.last()?;
        let reading = |channel: &Channel| {
            let own = self.samples_of(channel);
            let last = *own.last()?;
            let is_on_time = || median_step(&own).is_none_or(|step| newest.time.0 - last.time.0 < 3 * step);
            let trend = own[own.len().saturating_sub(TREND_LENGTH)..].iter();
            (std::ptr::eq(last, newest) || (self.has_series() && is_on_time())).then(|| Reading {
                channel: channel.name.clone(),
                value: value_of(last, channel),
                decimals: channel.decimals,
                trend: trend.map(|sample| value_of(sample, channel)).collect(),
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

    /// Returns the median time between the last samples, or between those of the quickest sensor where several
    /// take turns. It is `None` until there are two times.
    pub fn usual_interval(&self) -> Option<Duration> {
        let step = if self.has_series() {
            self.index.channels.iter().filter_map(|channel| median_step(&self.samples_of(channel))).min()
        } else {
            median_step(&self.last_samples.iter().collect::<Vec<_>>())
        };
        step.map(|seconds| Duration::from_secs(seconds.unsigned_abs()))
    }
}

/// Returns the entries that the file's last line has no part in.
fn without_last_line(index: &Index) -> Result<Range<u64>, LogError> {
    let count = index.counts.entries();
    if index.account().is_some_and(|account| account.is_newest_first) {
        return Ok(count.min(1)..count);
    }
    // A row that has a note is two entries.
    let own = match &index.entries(count.saturating_sub(2), 2)?[..] {
        [Entry::Sample(sample), Entry::Mark(note)] if note.time == Some(sample.time) => 2,
        _ => 1,
    };
    Ok(0..count.saturating_sub(own))
}

/// A file that was begun anew and has only its header is no table yet, but can be known by its first line.
pub fn first_line_checksum(path: &Path) -> Result<u32, FileError> {
    read_if_present(path, |file| {
        let head = read_at(&file, 0, LONGEST_LINE)?;
        let line = head.split(|byte| b"\r\n".contains(byte)).find(|line| !line.is_empty());
        Ok(Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(line.unwrap_or_default()))
    })
}

fn median_step(samples: &[&Sample]) -> Option<i64> {
    let steps = samples.windows(2).map(|pair| pair[1].time.0 - pair[0].time.0);
    let mut steps: Vec<i64> = steps.filter(|step| *step > 0).collect();
    steps.sort_unstable();
    steps.get(steps.len() / 2).copied()
}

fn value_of(sample: &Sample, channel: &Channel) -> f64 {
    sample.values.get(channel.id.index()).copied().unwrap_or(f64::NAN)
}
