//! For how long each sample stands: until the next, or for the usual interval before a gap, a step back or the end.
//!
//! The usual interval is the median of the steps around a sample, so a log may change its interval. It is a day
//! at most.

use crate::logfile::{Stamp, longest_regular};

/// The median is taken of so many steps on either side.
const REACH: usize = 15;

/// Takes samples in file order, each with a tag, and gives them back a little later with their seconds.
#[derive(Default)]
pub(super) struct Durations<T> {
    samples: Vec<(Stamp, T)>,
    /// So many of them have been given back, and are kept only for the median.
    done: usize,
}

impl<T: Copy> Durations<T> {
    pub fn add(&mut self, samples: &[(Stamp, T)], take: &mut impl FnMut(Stamp, T, i64)) {
        self.samples.extend_from_slice(samples);
        self.give_until(self.samples.len().saturating_sub(REACH + 1), take);
        let needless = self.done.saturating_sub(REACH);
        self.samples.drain(..needless);
        self.done -= needless;
    }

    pub fn finish(mut self, take: &mut impl FnMut(Stamp, T, i64)) {
        self.give_until(self.samples.len(), take);
    }

    fn give_until(&mut self, end: usize, take: &mut impl FnMut(Stamp, T, i64)) {
        // No median is less than the shortest step, so most samples need none.
        let surely_regular = longest_regular(forward_steps(&self.samples).min().unwrap_or(0).min(Stamp::DAY));
        for place in self.done..end {
            let (time, tag) = self.samples[place];
            let step = self.samples.get(place + 1).map(|(next, _)| next.0 - time.0).filter(|step| *step >= 0);
            let seconds = step.filter(|step| *step <= surely_regular).unwrap_or_else(|| {
                let usual = self.usual_at(place);
                step.filter(|step| *step <= longest_regular(usual)).unwrap_or(usual)
            });
            take(time, tag, seconds);
        }
        self.done = self.done.max(end);
    }

    fn usual_at(&self, place: usize) -> i64 {
        let near = &self.samples[place.saturating_sub(REACH)..(place + REACH + 2).min(self.samples.len())];
        let mut steps: Vec<i64> = forward_steps(near).collect();
        steps.len().checked_sub(1).map_or(0, |last| *steps.select_nth_unstable(last / 2).1).min(Stamp::DAY)
    }
}

fn forward_steps<T>(samples: &[(Stamp, T)]) -> impl Iterator<Item = i64> {
    samples.windows(2).map(|pair| pair[1].0.0 - pair[0].0.0).filter(|step| *step > 0)
}
