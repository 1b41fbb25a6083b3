//! `outbox/`: for each destination, how sending has gone. What waits to be sent is noted in the alerts themselves.

use std::fs::File;
use std::path::PathBuf;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::document::{self, PlainDocument};
use super::{Home, LocalisedError, SettingsError};
use crate::logfile::FileError;
use crate::stations::StationName;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct SendingState {
    pub last_summary: Option<Date>,
    /// So many text messages may have gone on that day.
    pub sms_count: u16,
    pub sms_day: Option<Date>,
    /// The last attempt failed in this way.
    pub failure: Option<LocalisedError>,
}

impl PlainDocument for SendingState {
    const NAME: &str = "outbox";
}

impl SendingState {
    fn path(home: &Home, destination: &StationName, extension: &str) -> PathBuf {
        home.folder().join(Self::NAME).join(document::file_name(&destination.key(), extension))
    }

    pub fn load(home: &Home, destination: &StationName) -> Result<Self, SettingsError> {
        document::load_from(home, Self::path(home, destination, "toml"))
    }

    pub fn update(
        home: &Home,
        destination: &StationName,
        change: impl FnOnce(&mut Self),
    ) -> Result<Self, SettingsError> {
        document::update_if(home, Self::path(home, destination, "toml"), |state: &mut Self| {
            let before = state.clone();
            change(state);
            *state != before
        })
    }

    /// The destination has been changed, or has passed a test. If this fails, its next message does the same.
    pub fn forget_failure(home: &Home, destination: &StationName) {
        if Self::load(home, destination).is_ok_and(|state| state.failure.is_some()) {
            _ = Self::update(home, destination, |state| state.failure = None);
        }
    }

    /// Takes the right to send to `destination`, which lasts until the file is dropped. Returns `None` while
    /// another process has it.
    pub fn try_lock(home: &Home, destination: &StationName) -> Result<Option<File>, FileError> {
        let path = Self::path(home, destination, "lock");
        let file = document::lock_file(&path).map_err(|error| FileError::from_io(&path, &error))?;
        Ok((!document::is_held(&file)).then_some(file))
    }
}
