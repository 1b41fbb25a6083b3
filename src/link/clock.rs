//! Time as an argument, so that tests can run an hour's call in milliseconds.

use std::ops::{Add, Sub};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use jiff::ZonedDateTime;
use jiff::civil::DateTime;

use super::{Cancel, LinkError};

/// A wait checks its cancel flag at least this often.
pub(super) const CANCEL_SLICE: Duration = Duration::from_millis(50);

/// A point in monotonic time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(Duration);

impl Add<Duration> for Moment {
    type Output = Self;

    fn add(self, later: Duration) -> Self {
        Self(self.0.saturating_add(later))
    }
}

impl Sub for Moment {
    type Output = Duration;

    /// Returns zero when `earlier` is in fact later.
    fn sub(self, earlier: Self) -> Duration {
        self.0.saturating_sub(earlier.0)
    }
}

pub trait Clock: Send + Sync {
    fn now(&self) -> Moment;

    /// The PC's wall clock.
    fn zoned(&self) -> ZonedDateTime;

    /// The wall clock without its time zone, which is how devices keep time.
    fn civil(&self) -> DateTime {
        self.zoned().datetime()
    }

    fn sleep(&self, length: Duration);

    /// Sleeps, unless a cancel cuts it short.
    fn pause(&self, length: Duration, cancel: &Cancel) -> Result<(), LinkError> {
        let end = self.now() + length;
        while !cancel.is_cancelled() {
            let left = end - self.now();
            if left.is_zero() {
                return Ok(());
            }
            self.sleep(left.min(CANCEL_SLICE));
        }
        Err(LinkError::Cancelled)
    }
}

pub type SharedClock = Arc<dyn Clock>;

/// Limits progress reports to a few a second.
pub struct Throttle<'a> {
    clock: &'a dyn Clock,
    next: Moment,
}

impl<'a> Throttle<'a> {
    const EVERY: Duration = Duration::from_millis(100);

    pub fn new(clock: &'a dyn Clock) -> Self {
        Self { clock, next: clock.now() }
    }

    pub fn run_if_due(&mut self, report: impl FnOnce()) {
        if self.clock.now() >= self.next {
            self.next = self.clock.now() + Self::EVERY;
            report();
        }
    }
}

/// Real time. All instances share one origin.
pub struct SystemClock;

impl Clock for SystemClock {
    fn now(&self) -> Moment {
        static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);
        Moment(ORIGIN.elapsed())
    }

    fn zoned(&self) -> ZonedDateTime {
        crate::system::now()
    }

    fn sleep(&self, length: Duration) {
        std::thread::sleep(length);
    }
}
