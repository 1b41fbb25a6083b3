//! Readings as rows of a tab log. A point that was not read leaves its cell empty.

use std::path::Path;
use std::time::Duration;

use super::{InstrumentError, Reading};
use crate::link::Clock;
use crate::logfile::{Bookmarks, FileError, Header, LineEnds, OwnLog, Recorder};

/// A recording's file begins with this, and no other file is added to.
const TITLE: &str = "Campo Modbus";
/// The last column counts the points that were read. The reader takes a row that ends in an empty cell for one that was cut.
pub(super) const COUNT_CHANNEL: &str = "Points-OK";
/// Waiting for the disk at every row would leave the bus idle once a second.
const SYNC_EVERY: Duration = Duration::from_secs(10);

pub fn open_recorder(path: &Path, bookmarks: &Bookmarks) -> Result<Recorder, InstrumentError> {
    match OwnLog::open(path, TITLE, LineEnds::AfterRows, bookmarks) {
        Err(FileError::Foreign(_)) => Err(InstrumentError::NotARecording(path.to_owned())),
        opened => Ok(Recorder::new(opened?, SYNC_EVERY)),
    }
}

/// A reading without any value makes no row.
pub fn add_row(recorder: &mut Recorder, reading: &Reading, clock: &dyn Clock) -> Result<(), InstrumentError> {
    if reading.read_count() == 0 {
        return Ok(());
    }
    let names = reading.points.iter().map(|point| point.name.to_string());
    let cells =
        reading.values.iter().map(|value| value.as_ref().map(ToString::to_string).unwrap_or_default());
    let header =
        Header { detail: String::new(), channels: names.chain([COUNT_CHANNEL.to_owned()]).collect() };
    Ok(recorder.add(&header, cells.chain([reading.read_count().to_string()]).collect(), clock)?)
}
