//! How a station stands: its history and latest values, and what in them needs attention.

use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::{Timestamp, ZonedDateTime};

use crate::logfile::{LatestValues, Reading, latest_values};
use crate::stations::{CollectFrom, Station};
use crate::store::{CollectionRecord, History, Home, LocalisedError, Outcome, SettingsError};

#[derive(Clone, Debug, Default)]
pub struct StationHealth {
    pub history: History,
    /// The history could not be read, and so nothing is collected on a schedule.
    pub flaw: Option<SettingsError>,
    pub latest: Option<LatestValues>,
    /// Downloads were saved in these, which are now missing or empty.
    pub gone_files: Vec<PathBuf>,
}

/// The most urgent first.
#[derive(Clone, Debug, PartialEq)]
pub enum Concern<'a> {
    Unreadable(&'a SettingsError),
    FileGone(&'a Path),
    Failed(&'a LocalisedError),
    /// No contact for so long.
    Silent(Duration),
    /// It answers, but its newest sample was then so old.
    Idle(Duration),
    Alarm(&'a str),
    PastLimit(&'a Reading, f64),
    /// The samples were saved, but with a warning.
    Warning(&'a LocalisedError),
    /// A limit names a channel that the log does not have.
    UnknownChannel(&'a str),
}

impl Concern<'_> {
    /// Its place in the order of urgency, and its name in JSON.
    pub fn rank(&self) -> (u8, &'static str) {
        match self {
            Self::Unreadable(_) => (0, "history-unreadable"),
            Self::FileGone(_) => (0, "file-gone"),
            Self::Failed(_) => (0, "failed"),
            Self::Silent(_) => (1, "silent"),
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
        let (flaw, history) = (history.as_ref().err().cloned(), history.unwrap_or_default());
        Self { gone_files: history.gone_files(home, station), flaw, history, latest }
    }

    pub fn next_collection(&self, station: &Station, now: &ZonedDateTime) -> Option<Timestamp> {
        station
            .collection
            .schedule
            .filter(|_| self.flaw.is_none())
            .map(|schedule| schedule.next(&self.history, now))
    }

    pub fn concerns<'a>(&'a self, station: &'a Station, now: &ZonedDateTime) -> Vec<Concern<'a>> {
        let History { contact, records, .. } = &self.history;
        let last =
            records.iter().rfind(|record| !matches!(record.result, Outcome::Unfinished | Outcome::Cancelled));
        let problem = |failed| last.filter(|last| last.result.is_failure() == failed)?.problem.as_ref();
        let too_long = |span: jiff::SignedDuration| {
            Duration::try_from(span)
                .ok()
                .filter(|span| station.collection.longest_silence().is_some_and(|most| *span > most))
        };
        let since = contact.as_ref().map(|contact| contact.time).or(records.first().map(|first| first.start));
        let sample_age = |record: &CollectionRecord| {
            let start = station.time_at(&ZonedDateTime::new(record.start, now.time_zone().clone()));
            Some(start.duration_since(self.latest.as_ref()?.time.civil()))
        };
        let unchanged = last.filter(|last| {
            last.result == Outcome::Done && last.rows == 0 && station.collection.source != CollectFrom::Sms
        });

        let mut concerns: Vec<Concern<'a>> = self.flaw.iter().map(Concern::Unreadable).collect();
        concerns.extend(self.gone_files.iter().map(|file| Concern::FileGone(file)));
        concerns.extend(problem(true).map(Concern::Failed));
        concerns.extend(
            since.and_then(|since| too_long(now.timestamp().duration_since(since))).map(Concern::Silent),
        );
        concerns.extend(unchanged.and_then(sample_age).and_then(too_long).map(Concern::Idle));
        concerns.extend(contact.iter().flat_map(|contact| &contact.alarms).map(|code| Concern::Alarm(code)));
        for (latest, limit) in self
            .latest
            .iter()
            .flat_map(|latest| station.collection.limits.0.iter().map(move |limit| (latest, limit)))
        {
            concerns.extend(
                match latest
                    .readings
                    .iter()
                    .find(|reading| reading.channel.eq_ignore_ascii_case(&limit.channel))
                {
                    Some(reading) => {
                        limit.passed_by(reading.value).map(|end| Concern::PastLimit(reading, end))
                    }
                    None => Some(Concern::UnknownChannel(&limit.channel)),
                },
            );
        }
        concerns.extend(problem(false).map(Concern::Warning));
        concerns.sort_by_key(|concern| concern.rank().0);
        concerns
    }
}
