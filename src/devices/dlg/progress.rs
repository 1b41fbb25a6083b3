//! How far a download is. The logger does not tell its file's size, so the estimate compares the
//! latest row's time with the logger's clock.

use std::time::Duration;

use crate::logfile::{Stamp, Tally};

/// The logger takes cards of at most so many bytes.
pub(super) const LARGEST_CARD: f64 = 2e9;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    /// Newly saved, like `rows`.
    pub bytes: u64,
    pub rows: u64,
    pub latest: Option<Stamp>,
    /// From 0 to 1, when it can be estimated.
    pub fraction: Option<f32>,
    pub bytes_left: Option<u64>,
    pub bytes_per_second: f64,
    pub time_left: Option<Duration>,
}

impl Totals {
    pub(super) fn new(tally: &Tally, bytes: u64, elapsed: Duration, bytes_left: Option<f64>) -> Self {
        let bytes_per_second = if elapsed.is_zero() { 0.0 } else { bytes as f64 / elapsed.as_secs_f64() };
        Self {
            bytes,
            rows: tally.rows,
            latest: tally.latest,
            fraction: bytes_left.map(|left| (bytes as f64 / (bytes as f64 + left)) as f32),
            bytes_left: bytes_left.map(|left| left as u64),
            bytes_per_second,
            time_left: bytes_left.and_then(|left| Duration::try_from_secs_f64(left / bytes_per_second).ok()),
        }
    }
}

/// Extrapolates from a stretch of rows whose times run steadily forward.
#[derive(Debug, Default)]
pub(super) struct Estimator {
    /// Time and byte count at the start of the stretch, and at its latest row.
    stretch: Option<[(Stamp, u64); 2]>,
}

impl Estimator {
    /// A longer jump, or any step back, is a change of the clock or an outage: a new stretch starts.
    const LONGEST_STEP: i64 = 7 * Stamp::DAY;

    pub fn progress(
        &mut self,
        tally: &Tally,
        bytes: u64,
        elapsed: Duration,
        logger_now: Option<Stamp>,
    ) -> Totals {
        // More than a card holds means that the logger was off, or its clock wrong, for much of that time.
        let bytes_left = tally
            .latest
            .and_then(|latest| self.bytes_left(latest, bytes, logger_now?))
            .filter(|&left| left <= LARGEST_CARD);
        Totals::new(tally, bytes, elapsed, bytes_left)
    }

    fn bytes_left(&mut self, latest: Stamp, bytes: u64, logger_now: Stamp) -> Option<f64> {
        let steady =
            |[_, (last, _)]: &[(Stamp, u64); 2]| (0..=Self::LONGEST_STEP).contains(&(latest.0 - last.0));
        let (start, start_bytes) = self.stretch.filter(steady).map_or((latest, bytes), |[start, _]| start);
        self.stretch = Some([(start, start_bytes), (latest, bytes)]);
        let (covered, remaining) = (latest.0 - start.0, logger_now.0 - latest.0);
        (covered > 0 && remaining >= 0)
            .then(|| (bytes - start_bytes) as f64 * remaining as f64 / covered as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn step(estimator: &mut Estimator, hour: i64, bytes: u64) -> Totals {
        let mut tally = Tally::default();
        tally.latest = Some(Stamp(hour * 3600));
        estimator.progress(&tally, bytes, Duration::from_secs(bytes / 100), Some(Stamp(1000 * 3600)))
    }

    #[test]
    fn a_quarter_of_the_time_is_a_quarter_of_the_work() {
        let mut estimator = Estimator::default();
        assert_eq!(step(&mut estimator, 900, 0).fraction, None);
        let progress = step(&mut estimator, 925, 1000);
        assert_eq!((progress.fraction, progress.time_left), (Some(0.25), Some(Duration::from_secs(30))));
    }

    #[test]
    fn a_clock_that_jumped_does_not_spoil_the_estimate() {
        let mut estimator = Estimator::default();
        step(&mut estimator, 0, 0);
        assert_eq!(step(&mut estimator, 900, 1000).fraction, None);
        assert_eq!(step(&mut estimator, 950, 3000).fraction, Some(0.6));
        assert_eq!(step(&mut estimator, 1001, 4000).fraction, None);
        step(&mut estimator, 0, 4000);
        assert_eq!(step(&mut estimator, 1, 9_000_000).fraction, None);
    }
}
