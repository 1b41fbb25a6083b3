//! How far a transfer is.

use std::path::PathBuf;
use std::time::Duration;

use super::{CardPath, Name};
use crate::link::{Clock, Moment, Throttle};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    #[default]
    Looking,
    Reading,
    Writing,
    Verifying,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transfer {
    pub phase: Phase,
    pub current: CardPath,
    /// Files that are complete, and their bytes.
    pub files: u64,
    pub bytes: u64,
    /// Bytes over the line, so far and in all. Verifying counts too.
    pub moved: u64,
    pub to_move: u64,
    pub elapsed: Duration,
    /// Logs on the PC that were kept under these names instead of being overwritten.
    pub set_aside: Vec<PathBuf>,
    /// Names on the PC, and what they became on the card.
    pub shortened: Vec<(String, Name)>,
    /// An unfinished copy that could not be removed from the card.
    pub leftover: Option<CardPath>,
}

impl Transfer {
    pub fn fraction(&self) -> Option<f32> {
        (self.phase != Phase::Looking).then(|| (self.moved as f32 / self.to_move.max(1) as f32).min(1.0))
    }

    pub fn bytes_per_second(&self) -> Option<f64> {
        (self.moved > 0 && self.elapsed >= Duration::from_secs(1))
            .then(|| self.moved as f64 / self.elapsed.as_secs_f64())
    }

    pub fn time_left(&self) -> Option<Duration> {
        Duration::try_from_secs_f64(self.to_move.saturating_sub(self.moved) as f64 / self.bytes_per_second()?)
            .ok()
    }
}

pub struct Meter<'a> {
    pub transfer: Transfer,
    clock: &'a dyn Clock,
    tell: &'a dyn Fn(&Transfer),
    started: Option<Moment>,
    throttle: Throttle<'a>,
}

impl<'a> Meter<'a> {
    /// `tell` is called a few times a second.
    pub fn new(clock: &'a dyn Clock, tell: &'a dyn Fn(&Transfer)) -> Self {
        Self { transfer: Transfer::default(), clock, tell, started: None, throttle: Throttle::new(clock) }
    }

    pub(super) fn begin(&mut self, phase: Phase, file: &CardPath) {
        (self.transfer.phase, self.transfer.current) = (phase, file.clone());
        self.advance(0);
    }

    pub(super) fn advance(&mut self, bytes: usize) {
        let now = self.clock.now();
        self.transfer.moved += bytes as u64;
        self.transfer.elapsed = now - *self.started.get_or_insert(now);
        self.throttle.run_if_due(|| (self.tell)(&self.transfer));
    }

    pub(super) fn file_done(&mut self, size: u32) {
        self.transfer.files += 1;
        self.transfer.bytes += u64::from(size);
    }
}
