//! What any number of consecutive samples come to: their times, and each channel's extremes and sum.

use smallvec::SmallVec;

use crate::logfile::{Period, Stamp};

/// So many columns are summed up at once.
const LANES: usize = 4;

/// A comparison makes thousands of these for each frame, each of one channel, which this keeps off the heap.
pub type StatsList = SmallVec<[Stats; 1]>;

/// A channel's place among the values of a [`super::Sample`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ChannelId(pub u16);

impl ChannelId {
    pub fn index(self) -> usize {
        self.0.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stats {
    pub channel: ChannelId,
    /// A log within the size limit has fewer than 2³² rows.
    pub count: u32,
    pub min: f64,
    pub max: f64,
    pub sum: f64,
}

impl Stats {
    pub fn empty(channel: ChannelId) -> Self {
        Self { channel, count: 0, min: f64::INFINITY, max: f64::NEG_INFINITY, sum: 0.0 }
    }

    /// `values` has a column for each of `channels`.
    pub(super) fn of_rows(values: &[f64], channels: impl Iterator<Item = ChannelId>) -> StatsList {
        // An index keeps these, and a `StatsList` that is collected would round its room up.
        let mut stats: Vec<Self> = channels.map(Self::empty).collect();
        let width = stats.len();
        if let Some(last) = width.checked_sub(LANES) {
            // The last group overlaps the one before, and gives the same figures again.
            for first in (0..last).step_by(LANES).chain([last]) {
                Self::of_neighbours(values, width, first, &mut stats[first..first + LANES]);
            }
        } else {
            for row in values.chunks_exact(width.max(1)) {
                stats.iter_mut().zip(row).for_each(|(stats, &value)| stats.add(value));
            }
        }
        stats.into()
    }

    /// Sets `stats` to the figures of the columns from `first` on. It has no branch, so the compiler keeps the figures in
    /// vector registers, and it adds in the same order as [`Self::add`].
    fn of_neighbours(values: &[f64], width: usize, first: usize, stats: &mut [Self]) {
        let (mut count, mut sum) = ([0_u64; LANES], [0.0; LANES]);
        let (mut min, mut max) = ([f64::INFINITY; LANES], [f64::NEG_INFINITY; LANES]);
        for row in values.chunks_exact(width) {
            for (lane, &value) in row[first..first + LANES].iter().enumerate() {
                count[lane] += u64::from(!value.is_nan());
                sum[lane] += if value.is_nan() { 0.0 } else { value };
                min[lane] = if value < min[lane] { value } else { min[lane] };
                max[lane] = if value > max[lane] { value } else { max[lane] };
            }
        }
        for (lane, stats) in stats.iter_mut().enumerate() {
            *stats =
                Self { count: count[lane] as u32, min: min[lane], max: max[lane], sum: sum[lane], ..*stats };
        }
    }

    /// `values` has rows of `width` cells. Each of `columns` is a place in a row, with its channel.
    pub(super) fn of_columns(values: &[f64], width: usize, columns: &[(usize, ChannelId)]) -> StatsList {
        let mut list = StatsList::from_elem(Self::empty(ChannelId(0)), columns.len());
        let stats = &mut list[..];
        stats.iter_mut().zip(columns).for_each(|(stats, (_, channel))| stats.channel = *channel);
        for row in values.chunks_exact(width.max(1)) {
            stats.iter_mut().zip(columns).for_each(|(stats, (column, _))| stats.add(row[*column]));
        }
        list
    }

    pub fn mean(&self) -> f64 {
        // Rounding in the sum must not put a constant's mean beside it.
        (self.sum / f64::from(self.count)).max(self.min).min(self.max)
    }

    /// NaN stands for an empty cell, and changes nothing.
    #[inline]
    pub fn add(&mut self, value: f64) {
        if !value.is_nan() {
            self.merge(&Self { channel: self.channel, count: 1, min: value, max: value, sum: value });
        }
    }

    #[inline]
    pub fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.sum += other.sum;
        // Unlike `f64::min`, these are one instruction each.
        self.min = if other.min < self.min { other.min } else { self.min };
        self.max = if other.max > self.max { other.max } else { self.max };
    }
}

/// The times and figures of one sample or more.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    /// This and `last` go by the order in the file.
    pub first: Stamp,
    pub last: Stamp,
    /// It runs from the earliest time to the latest, which are not the first and last if the clock stepped back.
    pub span: Period,
    /// This is the usual number of seconds between samples: the longest if it varies, and 0 if unknown.
    pub step: i64,
    /// Only channels that have a value are listed.
    pub stats: StatsList,
}

impl Summary {
    pub(super) fn of(times: &[Stamp], mut stats: StatsList, step: i64) -> Option<Self> {
        stats.retain(|stats| stats.count > 0);
        let span = Period { from: *times.iter().min()?, to: *times.iter().max()? };
        Some(Self { first: *times.first()?, last: *times.last()?, span, step, stats })
    }

    pub(super) fn only(&self, is_wanted: impl Fn(ChannelId) -> bool) -> Self {
        Self { stats: self.stats.iter().copied().filter(|stats| is_wanted(stats.channel)).collect(), ..*self }
    }

    pub fn of_channel(&self, channel: ChannelId) -> Option<&Stats> {
        let in_place = self.stats.get(channel.index()).filter(|stats| stats.channel == channel);
        in_place.or_else(|| self.stats.iter().find(|stats| stats.channel == channel))
    }

    /// Adds the samples of `later`, which follow these in the file.
    pub(super) fn merge(&mut self, later: &Self) {
        self.last = later.last;
        self.span = Period { from: self.span.from.min(later.span.from), to: self.span.to.max(later.span.to) };
        self.step = self.step.max(later.step);
        for (place, theirs) in later.stats.iter().enumerate() {
            let is_same = |ours: &Stats| ours.channel == theirs.channel;
            let found = if self.stats.get(place).is_some_and(is_same) {
                Some(place)
            } else {
                self.stats.iter().position(is_same)
            };
            match found {
                Some(place) => self.stats[place].merge(theirs),
                None => self.stats.push(*theirs),
            }
        }
    }

    pub(super) fn merged<'a>(mut parts: impl Iterator<Item = &'a Self>) -> Option<Self> {
        let mut whole = parts.next()?.clone();
        parts.for_each(|part| whole.merge(part));
        Some(whole)
    }
}

/// Returns the median time between samples.
pub(super) fn usual_step(times: &[Stamp]) -> i64 {
    let steps = || times.windows(2).map(|pair| (pair[1].0 - pair[0].0).abs());
    let Some(first) = steps().next() else { return 0 };
    if steps().all(|step| step == first) {
        return first;
    }
    let mut steps: Vec<i64> = steps().collect();
    let middle = (steps.len() - 1) / 2;
    *steps.select_nth_unstable(middle).1
}

/// Returns the longest time between samples that is not a gap. One missing sample is a gap, and a second's jitter is not.
pub fn longest_regular(step: i64) -> i64 {
    step * 7 / 4 + 2
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn columns_come_to_the_same_together_as_one_by_one(
            width in 1..12_u16,
            values in prop::collection::vec(prop_oneof![5 => -1e3..1e3, 1 => Just(f64::NAN), 1 => Just(-0.0)], 0..80),
        ) {
            let columns: Vec<_> = (0..width).map(|column| (column.into(), ChannelId(column))).collect();
            let one_by_one = Stats::of_columns(&values, width.into(), &columns);
            prop_assert_eq!(format!("{:?}", Stats::of_rows(&values, (0..width).map(ChannelId))), format!("{one_by_one:?}"));
        }
    }
}
