//! Instantaneous values as rows of a tab log, timed by the PC: the unit's own time cannot be decoded.

use std::fmt;
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use super::{BabucError, UnitId};
use crate::link::Clock;
use crate::logfile::{Bookmarks, Header, LineEnds, MOST_CHANNELS, OwnLog, Reading, Recorder};

const TITLE: &str = "Campo Babuc ABC values";
/// The last column counts the values that are numbers, since a row must not end in an empty cell.
const VALID: &str = "Valid";

/// What the user calls each channel, one to a line, with any unit in brackets: `Air(°C)`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ChannelNames(Vec<String>);

impl ChannelNames {
    pub const MAX_LENGTH: usize = 40;

    /// `channel` counts from 0.
    pub fn name(&self, channel: usize) -> String {
        self.0
            .get(channel)
            .filter(|name| !name.is_empty())
            .cloned()
            .unwrap_or_else(|| format!("CH{}", channel + 1))
    }

    /// Splits a name into the part before its unit, and the unit.
    pub fn parts(name: &str) -> [&str; 2] {
        name.strip_suffix(')').and_then(|name| name.rsplit_once('(')).map_or([name, ""], <[&str; 2]>::from)
    }
}

impl FromStr for ChannelNames {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        // A quote would be read as the start of a quoted field.
        let names: Vec<String> = text.trim_end().lines().map(|name| name.trim().replace('"', "'")).collect();
        let fits =
            |name: &String| name.chars().count() <= Self::MAX_LENGTH && !name.contains(char::is_control);
        if names.len() < MOST_CHANNELS && names.iter().all(fits) { Ok(Self(names)) } else { Err(()) }
    }
}

impl fmt::Display for ChannelNames {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.join("\n"))
    }
}

pub fn open_recorder(path: &Path, bookmarks: &Bookmarks) -> Result<Recorder, BabucError> {
    let mut log = OwnLog::open(path, TITLE, LineEnds::AfterRows, bookmarks)?;
    // The unit cannot give a row again, and the count in its last cell shows that it is whole.
    log.keep_last_row_if(|cells| {
        cells
            .split_last()
            .is_some_and(|(valid, values)| *valid == Some(values.iter().flatten().count() as f64))
    })?;
    Ok(Recorder::new(log, Duration::ZERO))
}

/// Returns a value as it would be read back from the log, with at most six decimals to show.
pub fn as_logged(channel: &str, value: f32) -> Reading {
    let written = value.to_string();
    let decimals = written.split_once('.').map_or(0, |(_, decimals)| decimals.len().min(6));
    Reading::new(
        channel,
        written.parse().ok().filter(|_| value.is_finite()).unwrap_or(f64::NAN),
        decimals as u8,
    )
}

/// Each value is written with the fewest digits that give the same float back. One that is no number is left empty.
pub fn record(
    recorder: &mut Recorder,
    id: UnitId,
    names: &ChannelNames,
    values: &[f32],
    clock: &dyn Clock,
) -> Result<(), BabucError> {
    if values.len() >= MOST_CHANNELS {
        return Err(BabucError::NotValues(4 * values.len()));
    }
    let channels = (0..values.len()).map(|channel| names.name(channel)).chain([VALID.to_owned()]).collect();
    let cells = values.iter().map(|value| if value.is_finite() { value.to_string() } else { String::new() });
    let row = cells.chain([values.iter().filter(|value| value.is_finite()).count().to_string()]).collect();
    Ok(recorder.add(&Header { detail: format!("of unit {id}"), channels }, row, clock)?)
}
