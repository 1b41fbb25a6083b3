//! One direction of a line: bytes keep their order, and take time.

use std::collections::VecDeque;
use std::time::Duration;

use crate::link::Moment;

#[derive(Default)]
pub(super) struct Wire {
    pub byte_time: Duration,
    free_at: Moment,
    in_flight: VecDeque<(Moment, u8)>,
}

impl Wire {
    /// When a byte that is ready at `ready` has wholly arrived.
    pub fn clock_out(&mut self, ready: Moment) -> Moment {
        self.free_at = self.free_at.max(ready) + self.byte_time;
        self.free_at
    }

    /// Returns when the last byte arrives.
    pub fn put(&mut self, ready: Moment, bytes: &[u8]) -> Moment {
        for &byte in bytes {
            let arrival = self.clock_out(ready);
            self.in_flight.push_back((arrival, byte));
        }
        self.free_at.max(ready)
    }

    pub fn take(&mut self, now: Moment, buffer: &mut [u8]) -> usize {
        let arrived =
            self.in_flight.iter().take(buffer.len()).take_while(|(arrival, _)| *arrival <= now).count();
        for (slot, (_, byte)) in buffer.iter_mut().zip(self.in_flight.drain(..arrived)) {
            *slot = byte;
        }
        arrived
    }

    pub fn next_arrival(&self) -> Option<Moment> {
        self.in_flight.front().map(|(arrival, _)| *arrival)
    }

    /// Loses whatever has not arrived by `now`.
    pub fn cut(&mut self, now: Moment) {
        self.in_flight.retain(|(arrival, _)| *arrival <= now);
        self.free_at = self.free_at.min(now);
    }
}
