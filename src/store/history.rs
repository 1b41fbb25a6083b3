//! `history/`: for each station, its latest downloads and how it was last found.

use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::document::{self, Document, ParseError};
use super::{Alerts, Home, Language, LocalisedError, ReportSettings, SettingsError};
use crate::analysis::ChannelSetup;
use crate::logfile::{DecimalMark, Notation, SamplePosition};
use crate::stations::{CollectFrom, Station, StationName};

pub(super) const FOLDER: &str = "history";
const KEPT_RECORDS: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct History {
    /// The files that held samples after the last download. A history from an earlier release does not say.
    pub files: Option<Vec<PathBuf>>,
    /// A collection that is due has found the port in use ever since this time.
    pub postponed: Option<Timestamp>,
    pub contact: Option<Contact>,
    #[serde(rename = "recording-failure")]
    pub recording_failure: Option<RecordingFailure>,
    /// These boards of a bus did not answer when they were last asked.
    #[serde(rename = "silent-board", skip_serializing_if = "Vec::is_empty")]
    pub silent_boards: Vec<SilentBoard>,
    pub export: Option<ExportForm>,
    /// The last collection of a watched file counted its samples up to here.
    pub watched: Option<SamplePosition>,
    /// The oldest comes first.
    #[serde(rename = "visit")]
    pub records: Vec<CollectionRecord>,
}

/// A stored recording has added no row since this time.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RecordingFailure {
    pub since: Timestamp,
    pub problem: LocalisedError,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SilentBoard {
    pub address: u8,
    pub since: Timestamp,
}

/// How a station's export was first written. Later ones keep to it, whoever runs them and in whatever region.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct ExportForm {
    file: PathBuf,
    pub language: Language,
    decimal_comma: bool,
    separator: char,
}

impl ExportForm {
    pub fn new(home: &Home, file: &Path, language: Language, notation: Notation) -> Self {
        let decimal_comma = notation.mark == DecimalMark::Comma;
        Self { file: as_stored(home, file), language, decimal_comma, separator: notation.separator() }
    }

    pub fn is_for(&self, home: &Home, file: &Path) -> bool {
        self.file == as_stored(home, file)
    }

    pub fn notation(&self) -> Notation {
        Notation::new(
            if self.decimal_comma { DecimalMark::Comma } else { DecimalMark::Point },
            Some(self.separator),
        )
    }
}

/// The last time that the device answered.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct Contact {
    pub time: Timestamp,
    /// The alarms and the card's state have the names that JSON gives them.
    pub alarms: Vec<String>,
    pub card: Option<String>,
    /// The device's clock was so far ahead of the PC's.
    pub drift_seconds: Option<i64>,
    /// The device gave this model and firmware.
    pub identity: Option<String>,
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
    /// The user started it as a download, and saw how it ended.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub attended: bool,
    /// It was cancelled by a service that stopped, and not by the user.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub resumes: bool,
    #[serde(rename = "problem")]
    pub failure: Option<LocalisedError>,
    #[serde(rename = "warning", skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<LocalisedError>,
}

impl CollectionRecord {
    /// Nothing is downloaded from a watched file, so its new rows come without bytes.
    pub fn has_news(&self) -> bool {
        self.bytes > 0 || self.rows > 0
    }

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
    /// It failed in a way that trying again would not cure.
    Blocked,
    /// It was noted before dialling, and is under way, or the program was killed.
    #[default]
    Unfinished,
}

impl Outcome {
    /// Returns its name in JSON.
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

impl Document for History {
    const FILE_NAME: &str = FOLDER;

    fn parse(text: &str, _: &Home) -> Result<Self, ParseError> {
        let mut history: Self = document::parse_plain(text)?;
        // Earlier releases kept a collection's warnings under the key of its failure.
        for record in history.records.iter_mut().filter(|record| !record.result.is_failure()) {
            record.warnings.extend(record.failure.take());
        }
        Ok(history)
    }

    fn to_table(&self, _: &Home) -> toml::Table {
        document::plain_table(self)
    }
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
        document::station_path::<Self>(home, station)
    }

    pub fn load(home: &Home, station: &StationName) -> Result<Self, SettingsError> {
        document::load_from(home, Self::path(home, station))
    }

    /// Changes the history as it is on disk now.
    pub fn update(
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

    /// Remembers which files hold samples now. Those in `still_missed` count as well, though they have gone.
    pub fn note_files(&mut self, home: &Home, station: &Station, still_missed: &[PathBuf]) {
        let files =
            station.log_files().into_iter().filter(|file| !is_gone(file) || still_missed.contains(file));
        self.files = Some(files.map(|file| as_stored(home, &file)).collect());
    }

    /// Takes note that the station's files have been restored to another place.
    pub(super) fn follow_files(&mut self, home: &Home, station: &Station) {
        self.note_files(home, station, &[]);
        if let (Some(form), Some(export)) = (&mut self.export, &station.collection.export) {
            form.file = as_stored(home, export);
        }
    }

    /// Puts `record` at the end, in place of its unfinished self.
    pub fn add(&mut self, record: CollectionRecord) {
        self.remove_unfinished(record.start);
        if record.result != Outcome::Unfinished {
            self.postponed = None;
        }
        self.records.drain(..self.records.len().saturating_sub(KEPT_RECORDS - 1));
        self.records.push(record);
    }

    /// A contact in which the device did not say what it is keeps what it said before.
    pub fn note_contact(&mut self, contact: Contact) {
        let identity = contact.identity.or(self.contact.take().and_then(|earlier| earlier.identity));
        self.contact = Some(Contact { identity, ..contact });
    }

    /// Returns whether a download is being made, or the program was killed in one.
    pub fn is_under_way(&self) -> bool {
        self.records.last().is_some_and(|last| last.result == Outcome::Unfinished)
    }

    /// The last collection was cancelled only because the service stopped, so it is due again at once.
    pub fn note_service_stop(&mut self) {
        if let Some(last) = self.records.last_mut().filter(|last| last.result == Outcome::Cancelled) {
            last.resumes = true;
        }
    }

    /// A board that was already silent keeps the time since when.
    pub fn note_silent_boards(&mut self, addresses: &[u8], now: Timestamp) {
        let board = |&address| {
            let known = self.silent_boards.iter().find(|board| board.address == address);
            known.copied().unwrap_or(SilentBoard { address, since: now })
        };
        self.silent_boards = addresses.iter().map(board).collect();
    }

    /// Returns how many collections in a row have failed or been killed.
    pub fn failures_in_a_row(&self) -> usize {
        let has_failed =
            |record: &&CollectionRecord| matches!(record.result, Outcome::Failed | Outcome::Unfinished);
        self.records.iter().rev().take_while(has_failed).count()
    }

    pub fn remove_unfinished(&mut self, start: Timestamp) {
        self.records.retain(|old| (old.start, old.result) != (start, Outcome::Unfinished));
    }

    /// The station's files that downloads were saved in, and that are now missing or empty.
    pub fn gone_files(&self, home: &Home, station: &Station) -> Vec<PathBuf> {
        if station.kind().is_watched() {
            return Vec::new();
        }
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

    /// Moves the history, alerts, channels and report settings of a station that is renamed, or with no new name
    /// removes them. If one cannot be moved, none is.
    pub(super) fn rename_station(
        home: &Home,
        old: &StationName,
        new: Option<&StationName>,
    ) -> Result<(), SettingsError> {
        let paths: [fn(&Home, &StationName) -> PathBuf; 4] =
            [Self::path, Alerts::path, ReportSettings::path, ChannelSetup::path];
        for (done, path) in paths.iter().enumerate() {
            let moved = document::move_or_remove(&path(home, old), new.map(|new| path(home, new)));
            if let (Err(_), Some(new)) = (&moved, new) {
                for path in &paths[..done] {
                    document::move_or_remove(&path(home, new), Some(path(home, old)))?;
                }
            }
            moved?;
        }
        Ok(())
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
        assert_eq!((failed.result, &*failed.failure.as_ref().unwrap().it[0]), (Outcome::Failed, "Occupato."));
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
    fn codes_warnings_and_the_export_s_form_are_read() {
        let home = Home::at("tests/fixtures/home-v1-added-keys".as_ref());
        let history = History::load(&home, &"Vigna".parse().unwrap()).unwrap();
        let codes: Vec<Vec<_>> = history
            .records
            .iter()
            .map(|record| record.warnings.iter().map(|warning| &*warning.code).collect())
            .collect();
        assert_eq!(codes, [vec![""], vec!["file-gone", "export-failed"]]);
        assert!(history.postponed.is_some() && history.records.iter().all(|record| record.failure.is_none()));
        assert_eq!(history.export.unwrap().notation(), Notation::new(DecimalMark::Point, Some(';')));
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
            History::update(&home, &one, |history| history.add(record)).unwrap();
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
        History::update(&home, &old.name, |history| history.add(CollectionRecord::default())).unwrap();
        for obstacle in [History::path(&home, &new.name), folder.path().join("buses.toml")] {
            std::fs::create_dir(&obstacle).unwrap();
            assert!(matches!(Settings::save(&home, new.clone(), Some(&old)), Err(SettingsError::File(_))));
            assert_eq!(Settings::load(&home).as_ref(), Ok(&before));
            assert_eq!(History::load(&home, &old.name).unwrap().records.len(), 1);
            std::fs::remove_dir(obstacle).unwrap();
        }
    }
}
