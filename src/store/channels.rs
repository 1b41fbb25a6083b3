//! `channels/`: for each station, what the user has set for its channels, and the notes on its samples.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::document::{self, Document, ParseError};
use super::{Cause, Home, SettingsError};
use crate::analysis::{ChannelError, ChannelSettings, ChannelSetup, Note};
use crate::stations::StationName;

/// A mistyped key is refused, since passing over it would give wrong values in silence.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    #[serde(default, rename = "version", skip_serializing)]
    _version: serde::de::IgnoredAny,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    channel: Vec<ChannelSettings>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    note: Vec<Note>,
}

impl Document for ChannelSetup {
    const FILE_NAME: &str = "channels";

    fn parse(text: &str, _: &Home) -> Result<Self, ParseError> {
        let Stored { channel, note, .. } = document::parse_plain(text)?;
        let setup = Self { channels: channel, notes: note };
        setup.check().map_err(|error| (0..0, Cause::Channel(error)))?;
        Ok(setup)
    }

    fn to_table(&self, _: &Home) -> toml::Table {
        let (channel, note) = (self.channels.clone(), self.notes.clone());
        document::plain_table(&Stored { _version: serde::de::IgnoredAny, channel, note })
    }
}

impl ChannelSetup {
    pub fn path(home: &Home, station: &StationName) -> PathBuf {
        document::station_path::<Self>(home, station)
    }

    pub fn load(home: &Home, station: &StationName) -> Result<Self, SettingsError> {
        document::load_from(home, Self::path(home, station))
    }

    /// Changes the setup as it is on disk now, so that another process's change is kept.
    pub fn update(
        home: &Home,
        station: &StationName,
        change: impl FnOnce(&mut Self) -> Result<(), ChannelError>,
    ) -> Result<Self, SettingsError> {
        document::update_at(home, Self::path(home, station), |setup| Ok(change(setup)?))
    }
}
