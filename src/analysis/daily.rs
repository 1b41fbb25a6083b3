//! A period's figures, day by day: each channel's minimum, mean and maximum, totals, hours in a range, degree days,
//! and how much of the time the samples cover.

use super::durations::Durations;
use super::{Figure, Measure, tidy};
use crate::logfile::{Channel, ChannelId, Figures, Index, LogError, Monitor, Period, Samples, Stamp, Stats};

/// A report covers at most about twenty years.
pub const MOST_DAYS: i64 = 7400;
/// A day is whole when its samples cover this share of it, and a channel when it has a value in this share of them.
const WHOLE_SHARE: f64 = 0.99;

/// What one day comes to, or all the days together.
#[derive(Clone, Debug, PartialEq)]
pub struct Day {
    pub start: Stamp,
    pub samples: u64,
    /// The samples cover this share of the time, from 0 to 1.
    pub coverage: f64,
    /// The day before ended in a gap, whose rise a running counter adds to this day.
    pub follows_gap: bool,
    /// These are in the order of [`DailyFigures::channels`] and [`DailyFigures::figures`].
    pub channels: Vec<Option<Figures>>,
    pub figures: Vec<Option<f64>>,
    /// Each figure's channel had a value in so many samples.
    pub figure_counts: Vec<u32>,
}

impl Day {
    pub fn is_whole(&self) -> bool {
        self.coverage >= WHOLE_SHARE
    }

    /// Returns whether a channel with `count` values lacks more than a few.
    pub fn lacks_values(&self, count: u32) -> bool {
        f64::from(count) < self.samples as f64 * WHOLE_SHARE
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct DailyFigures {
    pub period: Period,
    pub channels: Vec<Channel>,
    pub figures: Vec<(Figure, Channel)>,
    /// Every day of the period is here, even one without a sample.
    pub days: Vec<Day>,
    pub total: Day,
}

/// What is gathered for one day.
#[derive(Clone, Default)]
struct Gathered {
    samples: u64,
    /// A channel's are in the place of its id.
    stats: Vec<Stats>,
    seconds_in_range: [i64; Figure::MOST],
    /// These are the stretches that samples stand for, each without its end. A clock that stepped back makes some overlap.
    covered: Vec<[i64; 2]>,
}

impl DailyFigures {
    /// `period` must have at most [`MOST_DAYS`] days, and there must be at most [`Figure::MOST`] figures.
    pub fn of(
        index: &Index,
        period: Period,
        channels: Vec<Channel>,
        figures: Vec<(Figure, Channel)>,
        monitor: &Monitor<'_>,
    ) -> Result<Self, LogError> {
        let first_day = period.from.day().from;
        let place_of = |time: Stamp| ((time.0 - first_day.0) / Stamp::DAY) as usize;
        let mut gathered = vec![Gathered::default(); place_of(period.to) + 1];
        for (time, stats) in index.stats_by_day(period)? {
            gathered[place_of(time)].add(&stats);
        }
        let mut add_time = |time: Stamp, mut bits: u16, seconds: i64| {
            if period.contains(time) {
                let day = &mut gathered[place_of(time)];
                day.samples += 1;
                while bits != 0 {
                    day.seconds_in_range[bits.trailing_zeros() as usize] += seconds;
                    bits &= bits - 1;
                }
            }
            let (mut start, end) = (time.max(period.from).0, (time.0 + seconds).min(period.to.0 + 1));
            while start < end {
                let place = place_of(Stamp(start));
                let until = end.min(first_day.0 + (place as i64 + 1) * Stamp::DAY);
                gathered[place].cover([start, until]);
                start = until;
            }
        };
        let mut durations = Durations::default();
        let timed = figures.iter().filter(|(figure, _)| matches!(figure.measure, Measure::Hours(_)));
        index.map_samples(
            period,
            &timed.map(|(_, channel)| channel.clone()).collect::<Vec<_>>(),
            monitor,
            |samples| ranges_met(samples, &figures),
            |samples| durations.add(&samples, &mut add_time),
        )?;
        durations.finish(&mut add_time);

        let (mut days, mut whole, mut follows_gap) = (Vec::new(), Gathered::default(), false);
        for (number, day) in (0..).zip(gathered) {
            whole.samples += day.samples;
            whole.add(&day.stats);
            for (all, seconds) in whole.seconds_in_range.iter_mut().zip(day.seconds_in_range) {
                *all += seconds;
            }
            let start = Stamp(first_day.0 + number * Stamp::DAY);
            let ends_in_gap = day.covered.iter().all(|[_, end]| *end < start.0 + Stamp::DAY);
            days.push(Day { follows_gap, ..day.finish(start, &channels, &figures) });
            follows_gap = ends_in_gap;
        }
        let mut total = whole.finish(first_day, &channels, &figures);
        let covered_days: f64 = days.iter().map(|day| day.coverage).sum();
        total.coverage = tidy(covered_days * Stamp::DAY as f64 / (period.seconds() + 1) as f64).min(1.0);
        // Only degree days are added up by day. The others come from the whole, so that no day's rounding adds up.
        for (place, (figure, _)) in figures.iter().enumerate() {
            if matches!(figure.measure, Measure::DegreeDays { .. }) {
                let by_day = days.iter().filter_map(|day| day.figures[place]);
                total.figures[place] = by_day.reduce(|sum, day| sum + day).map(tidy);
            }
        }
        Ok(Self { period, channels, figures, days, total })
    }
}

/// Returns each sample's time, with a bit for every figure whose range it is in.
fn ranges_met(
    Samples { times, values, channels }: &Samples<'_>,
    figures: &[(Figure, Channel)],
) -> Vec<(Stamp, u16)> {
    let width = channels.len().max(1);
    let mut samples: Vec<(Stamp, u16)> = times.iter().map(|&time| (time, 0)).collect();
    for (place, (figure, channel)) in figures.iter().enumerate() {
        let column = channels.iter().position(|&id| id == channel.id);
        let (Measure::Hours(range), Some(column)) = (figure.measure, column) else { continue };
        let [least, most] = range.ends();
        for ((_, bits), row) in samples.iter_mut().zip(values.chunks_exact(width)) {
            *bits |= u16::from(least <= row[column] && row[column] <= most) << place;
        }
    }
    samples
}

impl Gathered {
    fn add(&mut self, stats: &[Stats]) {
        for stats in stats.iter().filter(|stats| stats.count > 0) {
            let missing = self.stats.len() as u16..=stats.channel.0;
            self.stats.extend(missing.map(|id| Stats::empty(ChannelId(id))));
            self.stats[stats.channel.index()].merge(stats);
        }
    }

    fn cover(&mut self, [start, end]: [i64; 2]) {
        match self.covered.last_mut() {
            Some([_, last_end]) if *last_end == start => *last_end = end,
            _ => self.covered.push([start, end]),
        }
    }

    fn finish(mut self, start: Stamp, channels: &[Channel], figures: &[(Figure, Channel)]) -> Day {
        self.covered.sort_unstable();
        let (mut seconds, mut reached) = (0, i64::MIN);
        for &[from, to] in &self.covered {
            seconds += (to - from.max(reached)).max(0);
            reached = reached.max(to);
        }
        let of = |channel: &Channel| {
            let figures = channel.figures(|id| self.stats.get(id.index()))?;
            Some(Figures { mean: figures.mean.map(tidy), sum: tidy(figures.sum), ..figures })
        };
        let measure = |((figure, channel), seconds): (&(Figure, Channel), i64)| {
            let values = of(channel)?;
            Some(tidy(match figure.measure {
                Measure::Sum => values.sum,
                Measure::Hours(_) => seconds as f64 / 3600.0,
                Measure::DegreeDays { base, cap } => {
                    let [min, max] =
                        [values.min, values.max].map(|end| end.min(cap.unwrap_or(f64::MAX)).max(base));
                    min.midpoint(max) - base
                }
            }))
        };
        Day {
            start,
            samples: self.samples,
            coverage: seconds as f64 / Stamp::DAY as f64,
            follows_gap: false,
            channels: channels.iter().map(of).collect(),
            figures: figures.iter().zip(self.seconds_in_range).map(measure).collect(),
            figure_counts: figures
                .iter()
                .map(|(_, channel)| of(channel).map_or(0, |values| values.count))
                .collect(),
        }
    }
}
