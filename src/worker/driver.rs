//! What a session needs from each kind of device.

use std::time::Duration;

use super::dlg::DlgDriver;
use super::gmt::GmtDriver;
use super::job::Emit;
use super::sdi::SdiDriver;
use super::{Job, JobError};
use crate::link::Clock;
use crate::modem::Connection;
use crate::stations::{Kind, Learned, Station};

pub(super) const REFRESH_EVERY: Duration = Duration::from_secs(5);

/// What a driver works with.
pub(super) struct Site<'a> {
    pub connection: &'a mut Connection,
    pub station: &'a Station,
    pub clock: &'a dyn Clock,
    pub emit: &'a Emit,
}

/// Turns jobs into a device's procedures, and keeps what is known of it between them.
pub(super) trait Driver: Send {
    /// A job for another kind of device is a fault of the caller's.
    fn run(&mut self, job: &Job, site: &mut Site<'_>) -> Result<(), JobError>;

    /// How long the line may rest before [`Self::tend`], while the station is held connected.
    fn rest(&self, _clock: &dyn Clock) -> Duration {
        REFRESH_EVERY
    }

    /// A little work between jobs. Any job cancels it.
    fn tend(&mut self, site: &mut Site<'_>) -> Result<(), JobError> {
        self.run(&Job::Connect, site)
    }

    /// The console was closed in mid-line, which our next command must not complete.
    fn abandon_command(&mut self, _site: &mut Site<'_>) {}

    /// The connection is about to be closed.
    fn leave(&mut self, _site: &mut Site<'_>) {}

    /// Notes what is worth knowing next time.
    fn teach(&self, _learned: &mut Learned) {}
}

pub(super) fn for_station(station: &Station, learned: &Learned) -> Box<dyn Driver> {
    match station.kind {
        Kind::Dlg => Box::new(DlgDriver::new(station, learned)),
        Kind::Sdi => Box::new(SdiDriver::new(station)),
        Kind::Gmt => Box::new(GmtDriver::new(station)),
    }
}
