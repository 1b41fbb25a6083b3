//! A search belongs to no kind of device, so it is put in front of each kind's driver.

use std::time::Duration;

use crate::engine::drivers::{Driver, DriverContext};
use crate::engine::{Job, JobError};
use crate::link::{Clock, Framing};
use crate::stations::Station;
use crate::store::Learned;

/// It runs [`Job::Find`], and leaves all else to the driver that it holds.
pub struct Searching(pub(in crate::engine) Box<dyn Driver>);

impl Driver for Searching {
    fn run(&mut self, job: &Job, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        match job {
            Job::Find(search) => search.run(context),
            _ => self.0.run(job, context),
        }
    }

    fn other_framing(&self, job: &Job, station: &Station) -> Option<Framing> {
        self.0.other_framing(job, station)
    }

    fn collect(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        self.0.collect(context)
    }

    fn record(&mut self, every: Option<Duration>, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        self.0.record(every, context)
    }

    fn correct_clock(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        self.0.correct_clock(context)
    }

    fn poll_delay(&self, clock: &dyn Clock) -> Duration {
        self.0.poll_delay(clock)
    }

    fn poll(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        self.0.poll(context)
    }

    fn abandon_command(&mut self, context: &mut DriverContext<'_>) {
        self.0.abandon_command(context);
    }

    fn drain_pending(&mut self, context: &mut DriverContext<'_>) {
        self.0.drain_pending(context);
    }

    fn leave(&mut self, context: &mut DriverContext<'_>) {
        self.0.leave(context);
    }

    fn save_learned(&self, learned: &mut Learned) {
        self.0.save_learned(learned);
    }
}
