//! How fast `r` may be sent without waiting for replies, so that the logger still sees one request at a time.

use std::collections::VecDeque;
use std::time::Duration;

use super::FRAMING;

/// The length of a request and its reply for `z`, which reads no card.
const SHORT_EXCHANGE_BYTES: usize = 5 + 9;
const LEAST_TIMINGS: usize = 5;
const KEPT_TIMINGS: usize = 48;
const FIRST_BATCH: usize = 8;
/// This is about 20 s of reading, all of which is lost if any of it goes wrong.
const LARGEST_BATCH: usize = 128;
/// After this many slowdowns, waiting for each reply is faster.
const MOST_SLOWDOWNS: u32 = 6;

#[derive(Debug)]
pub(super) struct Pace {
    shortest: Duration,
    /// Round trips of the latest full blocks.
    long: VecDeque<Duration>,
    slowdowns: u32,
    pub batch: usize,
}

impl Default for Pace {
    fn default() -> Self {
        Self { shortest: Duration::MAX, long: VecDeque::new(), slowdowns: 0, batch: FIRST_BATCH }
    }
}

impl Pace {
    pub fn note(&mut self, round_trip: Duration, full_block: bool) {
        if !full_block {
            self.shortest = self.shortest.min(round_trip);
            return;
        }
        self.long.drain(..self.long.len().saturating_sub(KEPT_TIMINGS - 1));
        self.long.push_back(round_trip);
    }

    /// The time between requests, and the longest round trip. `None` where there is nothing to gain.
    pub fn interval(&self) -> Option<(Duration, Duration)> {
        let (least, most) = (*self.long.iter().min()?, *self.long.iter().max()?);
        // The network's delay is in both round trips, so the difference is the logger's and its line's.
        let busy = least.saturating_sub(self.shortest) + FRAMING.time_for(SHORT_EXCHANGE_BYTES);
        // Requests can bunch up by as much as delays differ, and a few timings show only part of that.
        let jitter = (most - least).mul_f64((20.0 / self.long.len() as f64).max(1.5));
        let interval = busy + jitter.max(busy / 10) + busy * self.slowdowns / 10;
        let worthwhile = interval * 5 / 4 < least && self.slowdowns < MOST_SLOWDOWNS;
        (worthwhile && self.long.len() >= LEAST_TIMINGS).then_some((interval, most))
    }

    pub fn succeeded(&mut self) {
        self.slowdowns = self.slowdowns.saturating_sub(1);
        self.batch = (self.batch * 4).min(LARGEST_BATCH);
    }

    pub fn failed(&mut self) {
        (self.slowdowns, self.batch) = (self.slowdowns + 1, FIRST_BATCH);
    }
}
