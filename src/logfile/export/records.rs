//! The columns and rows of an export, whatever its format.

use std::ops::Range;

use super::{Every, Export, Selection, intervals};
use crate::logfile::{Channel, DecimalMark, Entry, Index, LogError, Mark, Monitor, Stamp};

/// A mean gets this many more decimals than its samples.
pub(super) const MEAN_DECIMALS: u8 = 2;
/// A converted value is rounded to this many more decimals than its resolution needs.
const CONVERTED_DECIMALS: u8 = 3;

pub(super) struct Column {
    pub heading: String,
    pub decimals: u8,
    /// Its longest number has this many characters.
    pub widest: usize,
}

/// A channel of the export, and the columns that a chart of it draws.
pub(super) struct Charted<'a> {
    pub index: &'a Index,
    pub channel: &'a Channel,
    pub name: String,
    pub columns: Range<usize>,
}

pub(super) enum Record<'a> {
    /// It has a value for each column. NaN leaves a cell empty.
    Row(Stamp, &'a [f64]),
    /// The label says whose it is, where several logs are exported together.
    Mark(&'a str, &'a Mark),
}

pub(super) type Take<'a> = &'a mut dyn FnMut(Record<'_>) -> Result<(), LogError>;

pub(super) struct Table<'a> {
    pub export: &'a Export,
    selections: &'a [Selection<'a>],
    every: Option<Every>,
    /// These follow the date and time.
    pub columns: Vec<Column>,
    pub charted: Vec<Charted<'a>>,
}

/// Returns the decimals that the channel's values are rounded to. A raw value is never rounded.
pub(super) fn decimals_of(channel: &Channel) -> Option<u8> {
    channel.is_converted.then(|| channel.decimals.saturating_add(CONVERTED_DECIMALS))
}

pub(super) fn rounded(value: f64, decimals: u8) -> f64 {
    let scale = 10_f64.powi(decimals.into());
    Some((value * scale).round() / scale).filter(|rounded| rounded.is_finite()).unwrap_or(value)
}

impl<'a> Table<'a> {
    pub fn new(selections: &'a [Selection<'a>], export: &'a Export) -> Self {
        let every = export.every.or((selections.len() > 1).then_some(Every::HOUR));
        let mut table = Self { export, selections, every, columns: Vec::new(), charted: Vec::new() };
        for selection in selections {
            let labelled = |name: &str| match selections.len() {
                1 => name.to_owned(),
                _ => format!("{}: {name}", selection.label),
            };
            for channel in selection.channels.iter().map(|&id| selection.index.channel_with(id)) {
                table.add_channel(selection.index, channel, labelled(&channel.name));
            }
            if every.is_some() {
                table.columns.push(Column {
                    heading: labelled(&export.words.samples),
                    decimals: 0,
                    widest: 5,
                });
            }
        }
        table
    }

    fn add_channel(&mut self, index: &'a Index, channel: &'a Channel, name: String) {
        let column = |heading: String, more_decimals: u8| {
            let decimals = channel.decimals.saturating_add(more_decimals);
            let length = |value| DecimalMark::Point.write(rounded(value, decimals), decimals).len();
            let widest = index.stats(channel.id).map_or(0, |stats| length(stats.min).max(length(stats.max)));
            Column { heading, decimals, widest }
        };
        let (first, words) = (self.columns.len(), &self.export.words);
        if self.every.is_none() {
            self.columns.push(column(name.clone(), 0));
        } else {
            let figures = words.figures.iter().zip([0, MEAN_DECIMALS, 0]);
            self.columns.extend(figures.map(|(figure, more)| column(format!("{name} {figure}"), more)));
        }
        let mut columns = first..self.columns.len();
        if self.every.is_some() && channel.has_total() {
            self.columns.push(column(format!("{name} {}", words.total), 0));
            columns = columns.end..self.columns.len();
        }
        self.charted.push(Charted { index, channel, name, columns });
    }

    /// Returns a number of rows that the export cannot pass.
    pub fn most_rows(&self) -> u64 {
        self.selections.iter().map(|selection| selection.index.counts.samples).sum()
    }

    /// Shows `take` each record, and returns the number of rows.
    pub fn each(&self, monitor: &Monitor<'_>, take: Take<'_>) -> Result<u64, LogError> {
        let (mut rows, period) = (0, self.export.period);
        let mut counted = |record: Record<'_>| {
            rows += u64::from(matches!(record, Record::Row(..)));
            take(record)
        };
        match (self.selections, self.every) {
            ([one], None) => samples(one, self.export, monitor, &mut counted)?,
            ([one], Some(every)) => intervals::in_file_order(one, every, period, monitor, &mut counted)?,
            (all, every) => {
                intervals::side_by_side(all, every.unwrap_or(Every::HOUR), period, monitor, &mut counted)?
            }
        }
        Ok(rows)
    }
}

fn samples(
    selection: &Selection<'_>,
    export: &Export,
    monitor: &Monitor<'_>,
    take: Take<'_>,
) -> Result<(), LogError> {
    let channels = selection.channels.iter().map(|&id| (id, decimals_of(selection.index.channel_with(id))));
    let (channels, mut values): (Vec<_>, _) = (channels.collect(), Vec::new());
    selection.index.each_in(export.period, monitor, &mut |entry| match entry {
        Entry::Sample(sample) => {
            values.clear();
            values.extend(channels.iter().map(|&(id, decimals)| {
                let value = sample.values[id.index()];
                decimals.map_or(value, |decimals| rounded(value, decimals))
            }));
            take(Record::Row(sample.time, &values))
        }
        Entry::Mark(mark) => take(Record::Mark("", mark)),
        Entry::Skipped(_) => Ok(()),
    })
}
