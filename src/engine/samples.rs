//! A station's samples as its user means them: its whole history, through its channels.

use crate::analysis::{ChannelError, ChannelSetup, LogChannels};
use crate::logfile::{Channel, FileError, Index, LatestValues, LogError, Origin};
use crate::stations::{InputError, Station};
use crate::store::SettingsError;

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
    let file = station.file.as_deref().filter(|_| station.kind().keeps_log()).ok_or(InputError::NeedsFile)?;
    Ok(Origin::history(file, setup.conversion()))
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
