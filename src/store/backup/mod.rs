//! The settings and the data in one zip file, which another PC or system can restore.
//!
//! `backup.toml` lists the stations, with bare file names in place of paths. Station number N has its files under
//! `data/N/` and its history under `stations/N/`. A restore reads only the entries that this list leads to, and never
//! takes from the archive a path to write to.

mod archive;
mod restore;
#[cfg(test)]
mod tests;
mod watched;
mod write;

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub use self::restore::{Restore, Restored};
pub use self::write::{BackedUp, back_up};
use super::document::PlainDocument;
use super::{Alerts, History, Home, Language, Learned, ReportSettings, SettingsError};
use crate::analysis::ChannelSetup;
use crate::logfile::{FileError, Monitor};
use crate::stations::StationName;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BackupError {
    #[error(transparent)]
    Stored(#[from] SettingsError),
    #[error("{0} does not end in .zip")]
    NotZip(PathBuf),
    #[error("{0} is not a backup of Campo's, or is damaged")]
    Damaged(PathBuf),
    /// The new backup would lack these data files, or with none named would hold no station.
    #[error("{0} may hold more than a new backup would")]
    WouldReplaceBetter(PathBuf, Vec<PathBuf>),
    #[error("cancelled")]
    Cancelled,
}

impl From<FileError> for BackupError {
    fn from(error: FileError) -> Self {
        Self::Stored(error.into())
    }
}

#[derive(Default, Serialize, Deserialize)]
struct Manifest {
    language: Option<Language>,
    /// An entry that is named here and missing is damage. A zip file has no checksum for its names.
    entries: Vec<String>,
    #[serde(default)]
    station: Vec<ListedStation>,
    /// These destinations have a secret that was left out.
    #[serde(default, rename = "secrets-left-out")]
    secrets_left_out: Vec<String>,
}

impl PlainDocument for Manifest {
    const NAME: &str = "backup.toml";
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct ListedStation {
    files: Vec<String>,
    pin_left_out: bool,
    /// This is the whole path of the file that the station watches.
    watched: Option<PathBuf>,
    settings: BTreeMap<String, String>,
}

fn data_entry(station: usize, name: &str) -> String {
    format!("data/{}/{name}", station + 1)
}

/// Returns the entry and the path of each file that the settings folder keeps about a station.
fn own_files(home: &Home, number: usize, station: &StationName) -> [(String, PathBuf); 5] {
    [
        ("history", History::path(home, station)),
        ("alerts", Alerts::path(home, station)),
        ("learned", Learned::path(home, station)),
        ("channels", ChannelSetup::path(home, station)),
        ("reports", ReportSettings::path(home, station)),
    ]
    .map(|(name, path)| (format!("stations/{}/{name}.toml", number + 1), path))
}

/// Copies files, and tells how much of their total has been done.
struct Copier<'a> {
    monitor: &'a Monitor<'a>,
    total: u64,
    done: u64,
}

impl Copier<'_> {
    fn copy(
        &mut self,
        (mut source, unreadable): (impl Read, impl Fn(io::Error) -> BackupError),
        (mut target, target_path): (impl Write, &Path),
    ) -> Result<(), BackupError> {
        let mut buffer = vec![0; 64 << 10];
        while !self.monitor.cancel.is_cancelled() {
            let count = source.read(&mut buffer).map_err(&unreadable)?;
            if count == 0 {
                return Ok(());
            }
            target.write_all(&buffer[..count]).map_err(|error| FileError::from_io(target_path, &error))?;
            self.done += count as u64;
            (self.monitor.progress)(self.done as f32 / self.total.max(self.done) as f32);
        }
        Err(BackupError::Cancelled)
    }
}
