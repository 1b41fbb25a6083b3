//! The rows of an export by interval.

use std::collections::BTreeMap;
use std::str::FromStr;

use super::Selection;
use super::records::{MEAN_DECIMALS, Record, Take, decimals_of, rounded};
use crate::logfile::{ChannelId, Entry, LogError, Monitor, Period, Sample, Stamp, Stats};

/// Several logs are gathered a stretch at a time, which holds at most so many figures.
const MOST_STATS_AT_ONCE: usize = 200_000;

/// An interval in seconds. Intervals start at midnight, so those under a day divide it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Every(i64);

impl Every {
    pub const TEN_MINUTES: Self = Self(600);
    pub const HOUR: Self = Self(3600);
    pub const DAY: Self = Self(Stamp::DAY);

    fn start_of(self, time: Stamp) -> Stamp {
        Stamp(time.0 - time.0.rem_euclid(self.0))
    }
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

/// What one log has in one interval.
#[derive(Clone)]
struct Interval {
    samples: u32,
    /// They are in the order of the channels, each followed by its helpers.
    stats: Vec<Stats>,
}

impl Interval {
    fn new(selection: &Selection<'_>) -> Self {
        let ids = selection.channels.iter().flat_map(|&id| selection.index.channel_with(id).ids());
        Self { samples: 0, stats: ids.map(Stats::empty).collect() }
    }

    fn add(&mut self, sample: &Sample) {
        self.samples += 1;
        for stats in &mut self.stats {
            stats.add(sample.values[stats.channel.index()]);
        }
    }

    fn write(&self, selection: &Selection<'_>, cells: &mut Vec<f64>) {
        let mut rest = &self.stats[..];
        for channel in selection.channels.iter().map(|&id| selection.index.channel_with(id)) {
            let (own, later) = rest.split_at(channel.ids().count());
            let figures = channel.figures(|id: ChannelId| own.iter().find(|stats| stats.channel == id));
            let decimals = decimals_of(channel);
            cells.extend(figures.map_or([f64::NAN; 3], |figures| {
                let mean =
                    figures.mean.map(|mean| rounded(mean, channel.decimals.saturating_add(MEAN_DECIMALS)));
                let [min, max] =
                    [figures.min, figures.max].map(|end| decimals.map_or(end, |most| rounded(end, most)));
                [min, mean.unwrap_or(f64::NAN), max]
            }));
            if channel.has_total() {
                let most = decimals.unwrap_or(channel.decimals);
                cells.push(figures.map_or(f64::NAN, |figures| rounded(figures.sum, most)));
            }
            rest = later;
        }
        cells.push(f64::from(self.samples));
    }
}

/// Sums up one log in file order. Only neighbours are summed up: an hour that comes again after a clock reset is
/// another hour.
pub(super) fn in_file_order(
    selection: &Selection<'_>,
    every: Every,
    period: Period,
    monitor: &Monitor<'_>,
    take: Take<'_>,
) -> Result<(), LogError> {
    let mut open: Option<(Stamp, Interval)> = None;
    let finish = |(start, interval): (Stamp, Interval), take: Take<'_>| {
        let mut cells = Vec::new();
        interval.write(selection, &mut cells);
        take(Record::Row(start, &cells))
    };
    selection.index.each_in(period, monitor, &mut |entry| match entry {
        Entry::Sample(sample) => {
            let start = every.start_of(sample.time);
            if let Some(ended) = open.take_if(|(open_start, _)| *open_start != start) {
                finish(ended, take)?;
            }
            open.get_or_insert_with(|| (start, Interval::new(selection))).1.add(sample);
            Ok(())
        }
        Entry::Mark(mark) => take(Record::Mark(0, mark)),
        Entry::Skipped(_) => Ok(()),
    })?;
    open.map_or(Ok(()), |last| finish(last, take))
}

/// Sums up several logs side by side, in order of time. An interval in which none has a sample gets no row.
pub(super) fn side_by_side(
    selections: &[Selection<'_>],
    every: Every,
    period: Period,
    monitor: &Monitor<'_>,
    take: Take<'_>,
) -> Result<(), LogError> {
    let empty: Vec<Interval> = selections.iter().map(Interval::new).collect();
    let width: usize = empty.iter().map(|interval| interval.stats.len() + 1).sum();
    let length = every.0 * (MOST_STATS_AT_ONCE / width.max(1)).max(1) as i64;
    let stretches: Vec<Period> = selections
        .iter()
        .flat_map(|one| &one.index.stretches)
        .filter_map(|stretch| stretch.within(period))
        .collect();
    let Some(whole) = stretches.iter().copied().reduce(Period::joined) else { return Ok(()) };
    let quiet = Monitor { cancel: monitor.cancel, progress: &|_| {} };
    for start in (every.start_of(whole.from).0..=whole.to.0).step_by(length as usize) {
        monitor.passed((start - whole.from.0).max(0) as f32 / (whole.seconds() + 1) as f32)?;
        let part = Period { from: Stamp(start), to: Stamp(start + length - 1) }.within(period);
        let Some(part) = part.filter(|part| stretches.iter().any(|stretch| stretch.meets(*part))) else {
            continue;
        };
        let mut rows: BTreeMap<Stamp, Vec<Interval>> = BTreeMap::new();
        for (place, selection) in selections.iter().enumerate() {
            selection.index.each_in(part, &quiet, &mut |entry| match entry {
                Entry::Sample(sample) => {
                    rows.entry(every.start_of(sample.time)).or_insert_with(|| empty.clone())[place]
                        .add(sample);
                    Ok(())
                }
                Entry::Mark(mark) => take(Record::Mark(place, mark)),
                Entry::Skipped(_) => Ok(()),
            })?;
        }
        for (start, intervals) in rows {
            let mut cells = Vec::new();
            for (selection, interval) in selections.iter().zip(&intervals) {
                interval.write(selection, &mut cells);
            }
            take(Record::Row(start, &cells))?;
        }
    }
    Ok(())
}
