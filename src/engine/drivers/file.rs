//! A watched file has no device. Collecting it only counts what is new, so that an export can follow.

use super::{Driver, DriverContext};
use crate::analysis::ChannelSetup;
use crate::engine::watched::WatchError;
use crate::engine::{Job, JobError};
use crate::link::{Cancel, Link, LinkError, Port};
use crate::store::History;

pub(super) struct FileDriver;

impl Driver for FileDriver {
    fn run(&mut self, _: &Job, _: &mut DriverContext<'_>) -> Result<(), JobError> {
        Err(JobError::NoDevice)
    }

    fn collect(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let (home, station, file) = (context.home, context.station, context.file()?);
        // A mistake in the channels or the history is a concern of its own, and does not keep the file from being read.
        let setup = ChannelSetup::load(home, &station.name).unwrap_or_default();
        let earlier = History::load(home, &station.name).unwrap_or_default().watched;
        let look = context.environment.watched_files.look(context.clock, station, &setup);
        let Some(snapshot) = look.outcome? else { return Ok(()) };
        let (count, position) =
            snapshot.count_new(earlier.as_ref()).map_err(|error| WatchError::new(file, error))?;
        context.summary.rows = count;
        Ok(History::update(home, &station.name, |history| history.watched = position.or(earlier))?)
    }
}

/// A session needs a port, even where there is nothing to connect to.
pub(in crate::engine) struct NoPort;

impl Port for NoPort {
    fn open(&mut self, _: &Cancel) -> Result<Box<dyn Link>, LinkError> {
        Err(LinkError::Missing { port: String::new() })
    }

    fn names(&self) -> Vec<String> {
        Vec::new()
    }
}
