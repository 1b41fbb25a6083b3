//! A station's samples as its user means them: its whole history, through its channels.

use std::sync::Arc;

use crate::analysis::{ChannelError, ChannelSetup, LogChannels};
use crate::logfile::{Channel, Conversion, FileError, Index, LatestValues, LogError, Origin, latest_values};
use crate::stations::{InputError, Station};
use crate::store::{Home, SettingsError};

/// Why a station's samples could not be read, or a document made of them.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SamplesError {
    #[error(transparent)]
    Log(#[from] LogError),
    #[error(transparent)]
    Stored(#[from] SettingsError),
}

impl From<ChannelError> for SamplesError {
    fn from(error: ChannelError) -> Self {
        Self::Stored(error.into())
    }
}

impl From<FileError> for SamplesError {
    fn from(error: FileError) -> Self {
        Self::Log(error.into())
    }
}

/// Returns what to read for the station's history.
pub fn history_of(station: &Station, setup: &ChannelSetup) -> Result<Origin, SettingsError> {
    Ok(origin_of(station, setup.conversion()).ok_or(InputError::NeedsFile)?)
}

/// Like [`history_of`], through any conversion. The files beside a watched one are not Campo's, and are left alone.
pub fn origin_of(station: &Station, conversion: Option<Arc<dyn Conversion>>) -> Option<Origin> {
    let file = station.file.as_deref().filter(|_| station.kind().keeps_log())?;
    let history = Origin::history(file, conversion);
    Some(Origin { with_older: !station.kind().is_watched(), choices: station.choices(), ..history })
}

/// Returns the last sample of a station's `index` as its file has it.
pub fn raw_values(home: &Home, index: &Index, is_watched: bool) -> Result<Option<LatestValues>, LogError> {
    match index.paths().last() {
        Some(file) if !is_watched => Ok(latest_values(file, &home.bookmarks(), None)?),
        _ => index.last_raw_values(),
    }
}

/// Finds a channel by any name that it has or had.
pub fn find_channel<'a>(index: &'a Index, setup: &ChannelSetup, name: &str) -> Option<&'a Channel> {
    let in_log = || index.channel(&setup.find(name)?.channel);
    index.channel(setup.present_name(name)).or_else(in_log)
}

/// Returns the names that the log itself has for its channels. `latest` is its last sample.
pub fn log_channels(index: &Index, latest: Option<&LatestValues>) -> LogChannels {
    let all: Vec<String> = index.channels.iter().flat_map(|channel| channel.log_names.clone()).collect();
    let current =
        latest.map(|latest| latest.columns.iter().filter_map(|column| column.log_name.clone()).collect());
    LogChannels { current: current.unwrap_or_else(|| all.clone()), all }
}
