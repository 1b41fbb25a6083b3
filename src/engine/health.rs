//! A station's health: its history and latest values, and what in them needs attention.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use jiff::{SignedDuration, Timestamp, ZonedDateTime};

use crate::logfile::{LatestValues, Reading, latest_values};
use crate::stations::{CollectFrom, Limit, Log, Station};
use crate::store::{CollectionRecord, History, Home, Outcome, SettingsError};

/// A port that is in use for less than this time needs nobody's attention.
const LONGEST_POSTPONEMENT: Duration = Duration::from_secs(15 * 60);

#[derive(Clone, Debug, Default)]
pub struct StationHealth {
    pub history: History,
    /// The history could not be read, and so nothing is collected on a schedule.
    pub history_error: Option<SettingsError>,
    pub latest: Option<LatestValues>,
    /// Downloads were saved in these, which are now missing or empty.
    pub gone_files: Vec<PathBuf>,
}

/// Something that needs attention. The most urgent kinds come first.
#[derive(Clone, Debug, PartialEq)]
pub enum Concern<'a> {
    Unreadable(&'a SettingsError),
    FileGone(&'a Path),
    Failed(&'a CollectionRecord),
    /// There has been no contact for so long.
    Silent(Duration),
    /// A collection has been waiting so long for its port.
    Postponed(Duration),
    /// It answers, but its newest sample was then so old.
    Idle(Duration),
    Alarm(&'a str),
    PastLimit(&'a Reading, f64),
    /// The samples were saved, but with a warning.
    Warning(&'a CollectionRecord),
    /// A limit names a channel that the log does not have.
    UnknownChannel(&'a str),
}

impl Concern<'_> {
    /// Returns its place in the order of urgency, and its name in JSON.
    pub fn rank(&self) -> (u8, &'static str) {
        match self {
            Self::Unreadable(_) => (0, "history-unreadable"),
            Self::FileGone(_) => (0, "file-gone"),
            Self::Failed(_) => (0, "failed"),
            Self::Silent(_) => (1, "silent"),
            Self::Postponed(_) => (1, "postponed"),
            Self::Idle(_) => (1, "no-new-samples"),
            Self::Alarm(_) => (2, "alarm"),
            Self::PastLimit(..) => (3, "past-limit"),
            Self::Warning(_) => (4, "warning"),
            Self::UnknownChannel(_) => (4, "unknown-channel"),
        }
    }
}

impl StationHealth {
    /// A data file that cannot be read has no values to show; a download says why.
    pub fn load(home: &Home, station: &Station) -> Self {
        let latest =
            station.file.as_deref().and_then(|file| latest_values(file, &home.bookmarks()).ok().flatten());
        let history = History::load(home, &station.name);
        let (history_error, history) = (history.as_ref().err().cloned(), history.unwrap_or_default());
        Self { gone_files: history.gone_files(home, station), history_error, history, latest }
    }

    pub fn next_collection(&self, station: &Station, now: &ZonedDateTime) -> Option<Timestamp> {
        station
            .collection
            .schedule
            .filter(|_| self.history_error.is_none())
            .map(|schedule| schedule.next(&self.history, now))
    }

    pub fn concerns<'a>(&'a self, station: &'a Station, now: &ZonedDateTime) -> Vec<Concern<'a>> {
        let History { contact, records, postponed, .. } = &self.history;
        let last =
            records.iter().rfind(|record| !matches!(record.result, Outcome::Unfinished | Outcome::Cancelled));
        let beyond = |most: Option<Duration>, span: Option<SignedDuration>| {
            Duration::try_from(span?).ok().filter(|span| most.is_some_and(|most| *span > most))
        };
        let longest_silence = station.collection.longest_silence();
        let age_of_unchanged_sample = last
            .filter(|last| {
                last.result == Outcome::Done
                    && last.rows == 0
                    && station.collection.source != CollectFrom::Sms
            })
            .and_then(|last| {
                self.sample_age(station, &ZonedDateTime::new(last.start, now.time_zone().clone()))
            });
        let waited = postponed.map(|since| now.timestamp().duration_since(since));

        let mut concerns: Vec<Concern<'a>> = self.history_error.iter().map(Concern::Unreadable).collect();
        concerns.extend(self.gone_files.iter().map(|file| Concern::FileGone(file)));
        concerns.extend(last.filter(|last| last.result.is_failure()).map(Concern::Failed));
        concerns.extend(beyond(longest_silence, self.silence(station, now)).map(Concern::Silent));
        concerns.extend(
            beyond(station.collection.schedule.and(Some(LONGEST_POSTPONEMENT)), waited)
                .map(Concern::Postponed),
        );
        concerns.extend(beyond(longest_silence, age_of_unchanged_sample).map(Concern::Idle));
        concerns.extend(contact.iter().flat_map(|contact| &contact.alarms).map(|code| Concern::Alarm(code)));
        concerns.extend(station.collection.limits.0.iter().filter_map(|limit| self.check_limit(limit)));
        concerns.extend(
            last.filter(|last| !last.result.is_failure() && !last.warnings.is_empty()).map(Concern::Warning),
        );
        concerns.sort_by_key(|concern| concern.rank().0);
        concerns
    }

    fn sample_age(&self, station: &Station, time: &ZonedDateTime) -> Option<SignedDuration> {
        Some(station.time_at(time).duration_since(self.latest.as_ref()?.time.civil()))
    }

    /// A row that the PC has dated proves a contact at that time, whichever process recorded it.
    fn silence(&self, station: &Station, now: &ZonedDateTime) -> Option<SignedDuration> {
        let History { contact, records, .. } = &self.history;
        let since =
            contact.as_ref().map(|contact| contact.time).or(records.first().map(|first| first.start))?;
        let is_proof =
            |age: &SignedDuration| station.kind().facts().log == Log::DatedByPc && !age.is_negative();
        let silence = now.timestamp().duration_since(since);
        Some(self.sample_age(station, now).filter(is_proof).map_or(silence, |age| age.min(silence)))
    }

    fn check_limit<'a>(&'a self, limit: &'a Limit) -> Option<Concern<'a>> {
        let mut readings = self.latest.as_ref()?.readings.iter();
        match readings.find(|reading| reading.channel.eq_ignore_ascii_case(&limit.channel)) {
            Some(reading) => limit.passed_by(reading.value).map(|end| Concern::PastLimit(reading, end)),
            None => Some(Concern::UnknownChannel(&limit.channel)),
        }
    }
}

/// The size and time of a station's history and log files, by which a change is noticed without reading them.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Fingerprint(Vec<Option<(u64, SystemTime)>>);

impl Fingerprint {
    pub fn of(home: &Home, station: &Station) -> Self {
        let stamp =
            |path: PathBuf| path.metadata().ok().and_then(|file| Some((file.len(), file.modified().ok()?)));
        Self(
            std::iter::once(History::path(home, &station.name))
                .chain(station.log_files())
                .map(stamp)
                .collect(),
        )
    }
}
