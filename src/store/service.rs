//! `service/`: how other processes know of a running `campo-cli serve`, and ask it to stop.
//!
//! They share nothing but these files, which only the user can open. There is no socket.

use std::fs::{File, TryLockError};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use super::document::{self, PlainDocument};
use super::{Destinations, Home, Settings, SettingsError};
use crate::link::Clock;
use crate::logfile::FileError;

fn path(home: &Home, name: &str) -> PathBuf {
    home.folder().join("service").join(name)
}

/// The service holds this for as long as it runs, so even one that was killed leaves no stale sign of life.
pub struct ServiceLock {
    _file: File,
    stop_request: PathBuf,
}

impl ServiceLock {
    /// Returns `None` if a service is running already.
    pub fn take(home: &Home, clock: &dyn Clock) -> Result<Option<Self>, FileError> {
        let (lock, stop_request) = (path(home, "lock"), path(home, "stop"));
        let file = document::lock_file(&lock).map_err(|error| FileError::from_io(&lock, &error))?;
        // Whoever asks whether a service is running holds the lock for an instant.
        let deadline = clock.now() + Duration::from_millis(500);
        while document::is_held(&file) {
            if clock.now() >= deadline {
                return Ok(None);
            }
            clock.sleep(Duration::from_millis(20));
        }
        if stop_request.exists() {
            crate::system::remove_file(&stop_request)
                .map_err(|error| FileError::from_io(&stop_request, &error))?;
        }
        Ok(Some(Self { _file: file, stop_request }))
    }

    pub fn is_asked_to_stop(&self) -> bool {
        self.stop_request.exists()
    }
}

/// What the service is doing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct ServiceStatus {
    /// It counts up whenever a station's files have changed.
    pub changes: u32,
    pub work: Vec<ServiceWork>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct ServiceWork {
    pub station: String,
    pub port: String,
    /// Otherwise the station is being collected.
    pub recording: bool,
    pub percent: Option<u8>,
}

impl PlainDocument for ServiceStatus {
    const NAME: &str = "status.toml";
}

impl ServiceStatus {
    /// Returns `None` unless a service is running. One whose status cannot be read is shown as resting.
    pub fn read(home: &Home) -> Option<Self> {
        let lock = File::open(path(home, "lock")).ok()?;
        let is_running = matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock));
        is_running.then(|| document::load_from(home, path(home, Self::NAME)).unwrap_or_default())
    }

    /// Whatever the file held is out of date, so it is replaced unread.
    pub fn publish(&self, home: &Home) -> Result<(), SettingsError> {
        Ok(document::replace(&path(home, Self::NAME), &document::to_text(self, home))?)
    }

    pub fn ask_to_stop(home: &Home) -> Result<(), FileError> {
        let request = path(home, "stop");
        document::lock_file(&request).map(drop).map_err(|error| FileError::from_io(&request, &error))
    }
}

/// The size and time of the files that the user edits, by which a change is noticed without reading them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingsStamp([Option<(u64, SystemTime)>; 2]);

impl SettingsStamp {
    pub fn of(home: &Home) -> Self {
        Self([Settings::path(home), Destinations::path(home)].map(|path| crate::system::size_and_time(&path)))
    }
}
