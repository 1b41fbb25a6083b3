//! The columns and rows of an export, whatever its format.

use std::ops::Range;

use rayon::prelude::*;

use super::batch::{BATCH_CELLS, Batch};
use super::{Every, Export, Selection, intervals};
use crate::logfile::read::Part;
use crate::logfile::{Channel, DecimalMark, Entry, Index, LogError, Mark, Monitor, Stamp};

/// A mean gets this many more decimals than its samples.
pub(super) const MEAN_DECIMALS: u8 = 2;
/// A converted value is rounded to this many more decimals than its resolution needs.
const CONVERTED_DECIMALS: u8 = 3;
const BATCHES_AT_ONCE: usize = 8;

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
    /// All its columns, drawn or not, begin with this one.
    pub first_column: usize,
}

pub(super) enum Record<'a> {
    /// It has a value for each column. NaN leaves a cell empty.
    Row(Stamp, &'a [f64]),
    /// It comes with the place of its log among the selections.
    Mark(usize, &'a Mark),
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
        self.charted.push(Charted { index, channel, name, columns, first_column: first });
    }

    /// Returns the names of the stations or files.
    pub fn name(&self) -> String {
        self.selections.iter().map(|selection| selection.label).collect::<Vec<_>>().join(", ")
    }

    /// Runs `work` on the batches side by side, and gives `take` each with its result, in order. Returns the number of rows.
    pub fn map_batches<T: Send>(
        &self,
        monitor: &Monitor<'_>,
        work: impl Fn(&Batch<'_>) -> T + Sync,
        mut take: impl FnMut(&Batch<'_>, T) -> Result<(), LogError>,
    ) -> Result<u64, LogError> {
        let mut rows = 0;
        let mut counted = |batch: &Batch<'_>, result| {
            rows += batch.times.len() as u64;
            take(batch, result)
        };
        match self.every {
            None => self.map_samples(monitor, &work, &mut counted)?,
            Some(every) => self.map_intervals(every, monitor, &work, &mut counted)?,
        }
        Ok(rows)
    }

    /// The thread that works on a batch has also parsed it.
    fn map_samples<T: Send>(
        &self,
        monitor: &Monitor<'_>,
        work: &(impl Fn(&Batch<'_>) -> T + Sync),
        take: &mut impl FnMut(&Batch<'_>, T) -> Result<(), LogError>,
    ) -> Result<(), LogError> {
        let [Selection { index, channels, .. }] = *self.selections else { return Ok(()) };
        let channels: Vec<_> = channels.iter().map(|&id| (id, decimals_of(index.channel_with(id)))).collect();
        let of_part = |part: &Part<'_>| {
            let (times, values) = (part.most_samples(), part.most_samples() * channels.len());
            let mut batch = Batch {
                times: Vec::with_capacity(times),
                values: Vec::with_capacity(values),
                marks: Vec::new(),
            };
            part.each(&mut |entry| {
                match entry {
                    Entry::Sample(sample) => {
                        batch.times.push(sample.time);
                        batch.values.extend(channels.iter().map(|&(id, decimals)| {
                            let value = sample.values[id.index()];
                            decimals.map_or(value, |decimals| rounded(value, decimals))
                        }));
                    }
                    Entry::Mark(mark) => batch.marks.push(("", mark.clone())),
                    Entry::Skipped(_) => {}
                }
                Ok(())
            })?;
            Ok((work(&batch), batch))
        };
        let entries = BATCH_CELLS / (channels.len() + 1);
        index.map_parts(self.export.period, entries, monitor, of_part, |(result, batch)| take(&batch, result))
    }

    /// Intervals are summed up on this thread, since each depends on the rows before it.
    fn map_intervals<T: Send>(
        &self,
        every: Every,
        monitor: &Monitor<'_>,
        work: &(impl Fn(&Batch<'_>) -> T + Sync),
        take: &mut impl FnMut(&Batch<'_>, T) -> Result<(), LogError>,
    ) -> Result<(), LogError> {
        let mut hand_over = |batches: &mut Vec<Batch<'_>>| {
            if monitor.cancel.is_cancelled() {
                return Err(LogError::Cancelled);
            }
            let results: Vec<T> = batches.par_iter().map(work).collect();
            batches.drain(..).zip(results).try_for_each(|(batch, result)| take(&batch, result))
        };
        let (mut full, mut open) = (Vec::new(), Batch::default());
        let mut gather = |record: Record<'_>| {
            match record {
                Record::Row(time, values) => {
                    open.times.push(time);
                    open.values.extend_from_slice(values);
                }
                Record::Mark(place, mark) => {
                    let label = if self.selections.len() > 1 { self.selections[place].label } else { "" };
                    open.marks.push((label, mark.clone()));
                }
            }
            if open.is_full() {
                full.push(std::mem::take(&mut open));
            }
            if full.len() == BATCHES_AT_ONCE { hand_over(&mut full) } else { Ok(()) }
        };
        match self.selections {
            [one] => intervals::in_file_order(one, every, self.export.period, monitor, &mut gather)?,
            all => intervals::side_by_side(all, every, self.export.period, monitor, &mut gather)?,
        }
        full.push(open);
        hand_over(&mut full)
    }
}
