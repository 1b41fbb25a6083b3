//! The columns and rows of an export, whatever its format.

use std::str::FromStr;

use super::Export;
use crate::logfile::{Channel, DecimalMark, Entry, Index, LogError, Mark, Monitor, Stamp, Stats};

/// A mean gets this many more decimals than its samples.
const MEAN_DECIMALS: u8 = 2;

/// An interval in seconds. Intervals start at midnight, so those under a day divide it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Every(i64);

impl Every {
    pub const HOUR: Self = Self(3600);
    pub const DAY: Self = Self(Stamp::DAY);
}

impl FromStr for Every {
    type Err = ();

    /// Reads an interval such as `15m`, `1h` or `1d`.
    fn from_str(text: &str) -> Result<Self, ()> {
        let text = text.trim().to_ascii_lowercase();
        let unit = text.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let count: u16 = text[..text.len() - unit.len()].parse().map_err(drop)?;
        let seconds = i64::from(count)
            * match unit.trim() {
                "m" | "min" => 60,
                "h" => 3600,
                "d" => Stamp::DAY,
                _ => 0,
            };
        if seconds > 0 && Stamp::DAY % seconds == 0 { Ok(Self(seconds)) } else { Err(()) }
    }
}

pub(super) struct Column {
    pub heading: String,
    pub decimals: u8,
    /// Its longest number has this many characters.
    pub widest: usize,
}

pub(super) enum Record<'a> {
    /// It has a value for each column. NaN leaves a cell empty.
    Row(Stamp, &'a [f64]),
    Mark(&'a Mark),
}

/// Returns the columns that follow the date and time.
pub(super) fn columns(index: &Index, export: &Export) -> Vec<Column> {
    let column = |channel: &Channel, heading: String, more_decimals: u8| {
        let decimals = channel.decimals.saturating_add(more_decimals);
        let length = |value| DecimalMark::Point.write(value, decimals).len();
        let widest = index.stats(channel.id).map_or(0, |stats| length(stats.min).max(length(stats.max)));
        Column { heading, decimals, widest }
    };
    let channels = export.channels.iter().map(|id| &index.channels[id.index()]);
    if export.every.is_none() {
        return channels.map(|channel| column(channel, channel.name.clone(), 0)).collect();
    }
    let figures = channels.flat_map(|channel| {
        let figures = export.words.figures.iter().zip([0, MEAN_DECIMALS, 0]);
        figures.map(|(figure, more)| column(channel, format!("{} {figure}", channel.name), more))
    });
    figures.chain([Column { heading: export.words.samples.clone(), decimals: 0, widest: 5 }]).collect()
}

/// Shows `take` each record, and returns the number of rows.
pub(super) fn each(
    index: &Index,
    export: &Export,
    monitor: &Monitor<'_>,
    take: &mut dyn FnMut(Record<'_>) -> Result<(), LogError>,
) -> Result<u64, LogError> {
    let mut rows = 0;
    let mut values = Vec::new();
    let mut interval: Option<Interval> = None;
    index.each_in(export.period, monitor, &mut |entry| {
        let sample = match entry {
            Entry::Sample(sample) => sample,
            Entry::Mark(mark) => return take(Record::Mark(mark)),
            Entry::Skipped(_) => return Ok(()),
        };
        let chosen = export.channels.iter().map(|id| sample.values[id.index()]);
        let Some(Every(seconds)) = export.every else {
            values.clear();
            values.extend(chosen);
            rows += 1;
            return take(Record::Row(sample.time, &values));
        };
        // Only neighbours are summed up: an hour that comes again after a clock reset is another hour.
        let start = Stamp(sample.time.0 - sample.time.0.rem_euclid(seconds));
        if let Some(ended) = interval.take_if(|interval| interval.start != start) {
            take(Record::Row(ended.start, &ended.figures(index)))?;
        }
        let interval = interval.get_or_insert_with(|| {
            rows += 1;
            Interval { start, samples: 0, stats: export.channels.iter().copied().map(Stats::empty).collect() }
        });
        interval.samples += 1;
        interval.stats.iter_mut().zip(chosen).for_each(|(stats, value)| stats.add(value));
        Ok(())
    })?;
    if let Some(last) = interval {
        take(Record::Row(last.start, &last.figures(index)))?;
    }
    Ok(rows)
}

struct Interval {
    start: Stamp,
    samples: u32,
    stats: Vec<Stats>,
}

impl Interval {
    fn figures(&self, index: &Index) -> Vec<f64> {
        let three = |stats: &Stats| {
            let scale = 10_f64
                .powi(i32::from(index.channels[stats.channel.index()].decimals) + i32::from(MEAN_DECIMALS));
            let mean = Some((stats.mean() * scale).round() / scale)
                .filter(|rounded| rounded.is_finite())
                .unwrap_or(stats.mean());
            if stats.count == 0 { [f64::NAN; 3] } else { [stats.min, mean, stats.max] }
        };
        self.stats.iter().flat_map(three).chain([f64::from(self.samples)]).collect()
    }
}
