//! `history/`: for each station, its latest downloads and how it was last found.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::document::{self, Document, ParseError};
use super::{Home, Language, SettingsError};
use crate::link::PortAddress;
use crate::logfile::FileError;
use crate::stations::{CollectFrom, Station, StationName};

const FOLDER: &str = "history";
const KEPT_RECORDS: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct History {
    /// The files that held samples after the last visit. A history from an earlier release does not say.
    pub files: Option<Vec<PathBuf>>,
    pub contact: Option<Contact>,
    /// Oldest first.
    #[serde(rename = "visit")]
    pub records: Vec<CollectionRecord>,
}

/// The last time that the device answered.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct Contact {
    pub time: Timestamp,
    /// By their names in JSON, as is `card`.
    pub alarms: Vec<String>,
    pub card: Option<String>,
    /// How far its clock was ahead.
    pub drift_seconds: Option<i64>,
}

impl Contact {
    /// The alarm of any device whose clock holds no date.
    pub const CLOCK_UNSET: &str = "clock-unset";

    pub fn has_unset_clock(&self) -> bool {
        self.alarms.iter().any(|code| code == Self::CLOCK_UNSET)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct CollectionRecord {
    pub start: Timestamp,
    pub seconds: u64,
    pub bytes: u64,
    pub rows: u64,
    pub result: Outcome,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub clock_set: bool,
    /// Why it failed, if it did, and then every warning.
    pub problem: Option<LocalisedError>,
}

impl CollectionRecord {
    pub fn length(&self) -> Duration {
        Duration::from_secs(self.seconds)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Done,
    /// The limit on a call's length was reached.
    Capped,
    Cancelled,
    Failed,
    /// Failed in a way that trying again would not cure.
    Blocked,
    /// Noted before dialling: it is under way, or the program was killed.
    #[default]
    Unfinished,
}

impl Outcome {
    /// Its name in JSON.
    pub fn code(self) -> &'static str {
        match self {
            Self::Done => "done",
            Self::Capped => "capped",
            Self::Cancelled => "cancelled",
            Self::Failed => "failed",
            Self::Blocked => "blocked",
            Self::Unfinished => "unfinished",
        }
    }

    pub fn is_failure(self) -> bool {
        matches!(self, Self::Failed | Self::Blocked)
    }
}

/// What happened and its remedy, in both languages, since whoever reads it later may use either.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LocalisedError {
    pub en: [String; 2],
    pub it: [String; 2],
}

impl LocalisedError {
    /// Both problems as one, with both remedies.
    pub fn followed_by(mut self, next: Self) -> Self {
        let parts = self.en.iter_mut().chain(&mut self.it);
        for (part, more) in parts.zip(next.en.iter().chain(&next.it)) {
            if !part.contains(more) {
                *part = format!("{part} {more}");
            }
        }
        self
    }

    pub fn read_in(&self, language: Language) -> &[String; 2] {
        match language {
            Language::English => &self.en,
            Language::Italian => &self.it,
        }
    }
}

impl Document for History {
    const FILE_NAME: &str = FOLDER;
    const VERSION: i64 = 1;

    fn parse(text: &str, _: &Home) -> Result<Self, ParseError> {
        document::parse_plain(text)
    }

    fn to_table(&self, _: &Home) -> toml::Table {
        document::plain_table(self)
    }
}

/// Readable, and with the FNV-1a hash of `key` to keep apart names that look alike to a file system.
fn file_for(home: &Home, key: &str, extension: &str) -> PathBuf {
    let hash =
        key.bytes().fold(0x811C_9DC5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    let stem: String = key.chars().filter(char::is_ascii_alphanumeric).take(24).collect();
    home.folder().join(FOLDER).join(format!("{stem}-{hash:08x}.{extension}"))
}

/// The command line may name the station's file by a relative path.
fn as_stored(home: &Home, file: &Path) -> PathBuf {
    home.stored_path(&std::path::absolute(file).unwrap_or_else(|_| file.to_owned())).to_owned()
}

/// A download that fails at once leaves an empty file, which holds no more than a missing one.
fn is_gone(file: &Path) -> bool {
    !file.metadata().is_ok_and(|file| file.len() > 0)
}

impl History {
    pub fn path(home: &Home, station: &StationName) -> PathBuf {
        file_for(home, &station.as_str().to_lowercase(), "toml")
    }

    pub fn load(home: &Home, station: &StationName) -> Result<Self, SettingsError> {
        document::load_from(home, Self::path(home, station))
    }

    /// Puts `record` in place of its unfinished self, or else at the end.
    pub fn note(
        home: &Home,
        station: &StationName,
        contact: Option<Contact>,
        record: Option<CollectionRecord>,
    ) -> Result<(), SettingsError> {
        Self::update(home, station, |history| history.add(contact, record))
    }

    /// Like [`Self::note`], and remembers which files hold samples now. Those that were `gone` at
    /// the start are missed until a visit is complete.
    pub fn record_outcome(
        home: &Home,
        station: &Station,
        contact: Option<Contact>,
        record: CollectionRecord,
        gone: &[PathBuf],
    ) -> Result<(), SettingsError> {
        let mut files = station.log_files();
        files.retain(|file| !is_gone(file) || (record.result != Outcome::Done && gone.contains(file)));
        Self::update(home, &station.name, |history| {
            history.files = Some(files.iter().map(|file| as_stored(home, file)).collect());
            history.add(contact, Some(record));
        })
    }

    fn update(
        home: &Home,
        station: &StationName,
        change: impl FnOnce(&mut Self),
    ) -> Result<(), SettingsError> {
        let change = |history: &mut Self| {
            change(history);
            Ok(())
        };
        document::update_at(home, Self::path(home, station), change).map(drop)
    }

    fn add(&mut self, contact: Option<Contact>, record: Option<CollectionRecord>) {
        self.contact = contact.or(self.contact.take());
        if let Some(record) = record {
            self.records.retain(|old| (old.start, old.result) != (record.start, Outcome::Unfinished));
            self.records.drain(..self.records.len().saturating_sub(KEPT_RECORDS - 1));
            self.records.push(record);
        }
    }

    /// The station's files that downloads were saved in, and that are now missing or empty.
    pub fn gone_files(&self, home: &Home, station: &Station) -> Vec<PathBuf> {
        let held_samples = |file: &Path| match &self.files {
            Some(files) => files.contains(&as_stored(home, file)),
            None => {
                station.file.as_deref() == Some(file)
                    && station.collection.source != CollectFrom::Sms
                    && self.records.iter().any(|record| record.bytes > 0)
            }
        };
        station.log_files().into_iter().filter(|file| held_samples(file) && is_gone(file)).collect()
    }

    /// For a station that is renamed or, with no new name, removed.
    pub(super) fn rename_station(
        home: &Home,
        old: &StationName,
        new: Option<&StationName>,
    ) -> Result<(), SettingsError> {
        let path = Self::path(home, old);
        let outcome = match new {
            Some(new) => crate::system::rename(&path, &Self::path(home, new)),
            None => crate::system::remove_file(&path),
        };
        match outcome {
            Err(error) if path.exists() => Err(SettingsError::File(FileError::from_io(&path, &error))),
            // A station that was never reached has no history.
            _ => Ok(()),
        }
    }
}

/// The right to collect on a port, among all the processes that share a home. Dropping it gives it up.
pub struct PortLock(#[expect(dead_code, reason = "it holds the lock")] File);

impl PortLock {
    /// `None` while somebody else has it.
    pub fn take(home: &Home, port: &PortAddress) -> Result<Option<Self>, SettingsError> {
        let path = file_for(home, &port.identity(), "lock");
        let failed = |error| SettingsError::File(FileError::from_io(&path, &error));
        let file = document::lock_file(&path).map_err(failed)?;
        match file.try_lock() {
            Ok(()) => Ok(Some(Self(file))),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(failed(error)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_opens_whole_under_its_own_name() {
        let home = Home::at("tests/fixtures/home-v1".as_ref());
        let history = History::load(&home, &"SERRA 01".parse().unwrap()).unwrap();
        let contact = history.contact.unwrap();
        assert_eq!(
            (contact.alarms, contact.card, contact.drift_seconds),
            (vec!["clock-reset".into()], Some("present".into()), Some(-254))
        );
        let [failed, done] = &history.records[..] else { panic!("{:?}", history.records) };
        assert_eq!((failed.result, &*failed.problem.as_ref().unwrap().it[0]), (Outcome::Failed, "Occupato."));
        assert_eq!(
            (done.start.as_second(), done.seconds, done.bytes, done.rows, done.clock_set),
            (1_741_086_120, 95, 9000, 144, true)
        );
    }

    #[test]
    fn the_files_that_were_added_to_version_1_are_read() {
        let home = Home::at("tests/fixtures/home-v1-added-keys".as_ref());
        let history = History::load(&home, &"Serra 01".parse().unwrap()).unwrap();
        assert_eq!(history.files, Some(vec!["serra01.dat".into(), "serra01-daily.dat".into()]));
    }

    #[test]
    fn it_is_bounded_and_follows_its_station() {
        let folder = tempfile::tempdir().unwrap();
        let (home, [one, twin, renamed]) =
            (Home::at(folder.path()), ["a/b", "a:b", "nul"].map(|name| name.parse().unwrap()));
        for second in 0..=KEPT_RECORDS as i64 {
            let record = CollectionRecord {
                start: Timestamp::constant(second, 0),
                result: Outcome::Done,
                ..CollectionRecord::default()
            };
            History::note(&home, &one, None, Some(record)).unwrap();
        }
        assert_eq!(History::load(&home, &twin), Ok(History::default()));
        History::rename_station(&home, &one, Some(&renamed)).unwrap();
        let records = History::load(&home, &renamed).unwrap().records;
        assert_eq!((records.len(), records[0].start.as_second()), (KEPT_RECORDS, 1));
    }

    #[test]
    fn a_station_keeps_its_name_if_its_history_or_its_bus_cannot_follow() {
        use crate::stations::{Draft, Field};
        use crate::store::Settings;
        let folder = tempfile::tempdir().unwrap();
        let home = Home::at(folder.path());
        let [old, new] = ["Serra", "Orto"].map(|name| {
            let mut draft = Draft::default();
            for (field, text) in
                [(Field::Name, name), (Field::Kind, "dlg"), (Field::Port, "COM1"), (Field::File, "a")]
            {
                draft.set(field, text);
            }
            draft.validate(folder.path()).unwrap()
        });
        let before = Settings::save(&home, old.clone(), None).unwrap();
        History::note(&home, &old.name, None, Some(CollectionRecord::default())).unwrap();
        for obstacle in [History::path(&home, &new.name), folder.path().join("buses.toml")] {
            std::fs::create_dir(&obstacle).unwrap();
            assert!(matches!(Settings::save(&home, new.clone(), Some(&old)), Err(SettingsError::File(_))));
            assert_eq!(Settings::load(&home).as_ref(), Ok(&before));
            assert_eq!(History::load(&home, &old.name).unwrap().records.len(), 1);
            std::fs::remove_dir(obstacle).unwrap();
        }
    }

    #[test]
    fn a_port_has_one_turn() {
        let folder = tempfile::tempdir().unwrap();
        let take = |port: &str| PortLock::take(&Home::at(folder.path()), &port.parse().unwrap()).unwrap();
        let first = take("tcp://Host:1");
        assert!(first.is_some() && take("rfc2217://host:1").is_none() && take("COM1").is_some());
    }
}
