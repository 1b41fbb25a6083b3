//! A simulated clock for tests.

use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp, ZonedDateTime};

use super::{Cancel, Clock, Moment};

/// Time that passes only when somebody sleeps. It starts at noon on 4 March 2025, in Italy.
#[derive(Default)]
pub struct SimulatedClock {
    now: Mutex<Moment>,
    cancel: Mutex<Option<(Moment, Cancel)>>,
    wall_clock_steps: Mutex<Vec<(Moment, SignedDuration)>>,
}

impl SimulatedClock {
    pub fn cancel_at(&self, moment: Moment, cancel: Cancel) {
        *self.cancel.lock().unwrap() = Some((moment, cancel));
    }

    /// From `moment` on, the PC's wall clock reads `step` later. Monotonic time is not affected.
    pub fn step_wall_clock_at(&self, moment: Moment, step: SignedDuration) {
        self.wall_clock_steps.lock().unwrap().push((moment, step));
    }
}

impl Clock for SimulatedClock {
    fn now(&self) -> Moment {
        *self.now.lock().unwrap()
    }

    fn zoned(&self) -> ZonedDateTime {
        static ITALY: LazyLock<TimeZone> =
            LazyLock::new(|| TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap());
        let (now, steps) = (self.now(), self.wall_clock_steps.lock().unwrap());
        let stepped: SignedDuration = steps.iter().filter(|(at, _)| *at <= now).map(|(_, step)| *step).sum();
        let start = Timestamp::constant(1_741_086_000, 0);
        ZonedDateTime::new(start + (now - Moment::default()) + stepped, ITALY.clone())
    }

    fn sleep(&self, length: Duration) {
        let now = self.now() + length;
        *self.now.lock().unwrap() = now;
        if let Some((_, cancel)) = self.cancel.lock().unwrap().take_if(|(moment, _)| *moment <= now) {
            cancel.cancel();
        }
    }
}
