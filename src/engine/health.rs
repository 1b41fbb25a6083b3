//! A station's health: its history, latest values and alerts, and what in them needs attention.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use jiff::{SignedDuration, Timestamp, ZonedDateTime};

use super::Concern;
use super::watched::{WatchError, WatchedFiles, overdue};
use crate::analysis::ChannelSetup;
use crate::link::{Clock, SystemClock};
use crate::logfile::{LatestValues, Snapshot, latest_values};
use crate::stations::{CollectFrom, Limit, Log, Station};
use crate::store::{Alert, Alerts, CollectionRecord, History, Home, Outcome, ReportSettings, SettingsError};

/// A port that is in use for less than this time needs nobody's attention.
const LONGEST_POSTPONEMENT: Duration = Duration::from_secs(15 * 60);
/// The samples of a station that is downloaded only on request count as recent for so long.
const USUAL_FRESHNESS: Duration = Duration::from_secs(24 * 3600);
/// No time zone or summer time puts a sample this far ahead of the PC.
pub(super) const FURTHEST_AHEAD: SignedDuration = SignedDuration::from_hours(24);
/// A disk is filling when less than this, and less than a tenth of it, is free.
const LEAST_FREE_BYTES: u64 = 200_000_000;

#[derive(Clone, Debug, Default)]
pub struct StationHealth {
    pub history: History,
    /// The history could not be read, and so nothing is collected on a schedule.
    pub history_error: Option<SettingsError>,
    pub alerts: Alerts,
    /// The samples could not be checked, or the alerts could not be read or stored.
    pub alerts_error: Option<SettingsError>,
    pub setup: Arc<ChannelSetup>,
    /// The channels could not be read, so no value is shown and no limit is checked.
    pub setup_error: Option<SettingsError>,
    pub report: ReportSettings,
    pub report_error: Option<SettingsError>,
    /// They have been through the station's channels.
    pub latest: Option<LatestValues>,
    /// Downloads were saved in these, which are now missing or empty.
    pub gone_files: Vec<PathBuf>,
    /// Only so many bytes are free on the data file's disk.
    pub little_room: Option<u64>,
    /// The station's watched file cannot be read.
    pub watch_error: Option<WatchError>,
    /// The other program seems to be replacing the watched file. `latest` is from before, and nothing is checked.
    pub is_being_replaced: bool,
    /// The watched file was read, and held this.
    pub snapshot: Option<Arc<Snapshot>>,
}

impl StationHealth {
    pub fn load(home: &Home, station: &Station) -> Self {
        Self::load_unalerted(home, station, (&WatchedFiles::default(), &SystemClock))
            .with_alerts(Alerts::load(home, &station.name))
    }

    /// A data file that cannot be read has no values to show; a download says why.
    pub(super) fn load_unalerted(
        home: &Home,
        station: &Station,
        (watched_files, clock): (&WatchedFiles, &dyn Clock),
    ) -> Self {
        let file = station.file.as_deref().filter(|_| !station.kind().is_watched());
        let (setup, setup_error) = with_error(ChannelSetup::load(home, &station.name));
        let (report, report_error) = with_error(ReportSettings::load(home, &station.name));
        let conversion = setup.live_conversion();
        let mut latest = file
            .and_then(|file| latest_values(file, &home.bookmarks(), conversion.as_deref()).ok().flatten());
        let (mut snapshot, mut watch_error, mut is_being_replaced) = (None, None, false);
        if station.kind().is_watched() {
            let look = watched_files.look(clock, station, &setup);
            is_being_replaced = matches!(look.outcome, Ok(None));
            (snapshot, watch_error) = with_error(look.outcome);
            latest = snapshot.as_ref().or(look.before.as_ref()).and_then(|snapshot| snapshot.latest_values());
        }
        if let Some(latest) = latest.as_mut().filter(|_| setup_error.is_some()) {
            latest.readings.clear();
        }
        let (history, history_error) = with_error(History::load(home, &station.name));
        let disk = file.and_then(|file| fs4::statvfs(crate::system::folder_of(file)).ok());
        let little_room = disk.and_then(|disk| little_room(disk.available_space(), disk.total_space()));
        let gone_files = history.gone_files(home, station);
        let setup = Arc::new(setup);
        Self {
            gone_files,
            history_error,
            history,
            setup,
            setup_error,
            report,
            report_error,
            latest,
            little_room,
            watch_error,
            is_being_replaced,
            snapshot,
            ..Self::default()
        }
    }

    pub(super) fn with_alerts(self, alerts: Result<Alerts, SettingsError>) -> Self {
        let (alerts, alerts_error) = with_error(alerts);
        Self { alerts_error: alerts_error.or(self.setup_error.clone()), alerts, ..self }
    }

    /// Returns whether `limit` watches the channel that has or had the name `channel`.
    pub fn is_limit_on(&self, limit: &Limit, channel: &str) -> bool {
        self.setup.are_same(&limit.channel, channel)
    }

    pub fn next_collection(&self, station: &Station, now: &ZonedDateTime) -> Option<Timestamp> {
        station
            .collection
            .schedule
            .filter(|_| self.history_error.is_none())
            .map(|schedule| schedule.next(&self.history, now))
    }

    /// Returns what needs attention, the most urgent first.
    pub fn concerns<'a>(&'a self, station: &'a Station, now: &ZonedDateTime) -> Vec<Concern<'a>> {
        let History { contact, silent_boards, .. } = &self.history;
        let (last, collection) = (self.last_ended(), &station.collection);

        let mut concerns: Vec<Concern<'a>> = self.history_error.iter().map(Concern::Unreadable).collect();
        concerns.extend(self.alerts_error.iter().map(Concern::Unchecked));
        concerns.extend(self.gone_files.iter().map(|file| Concern::FileGone(file)));
        match station.watched_file() {
            // The file itself tells how it is now, so it does not matter how its last collection ended.
            Some(file) => concerns.extend(self.check_watched_file(station, file, now)),
            None => concerns.extend(self.contact_concerns(station, now)),
        }
        concerns.extend(self.check_latest_time(station, now));
        concerns.extend(silent_boards.iter().copied().map(Concern::DeadBoard));
        concerns.extend(contact.iter().flat_map(|contact| &contact.alarms).map(|code| Concern::Alarm(code)));
        concerns.extend(self.little_room.map(Concern::DiskFilling));
        let limits = collection.limits.0.iter().filter(|_| self.setup_error.is_none());
        concerns.extend(limits.filter_map(|limit| self.check_limit(limit)));
        concerns.extend(self.report.progress.failure.iter().map(Concern::ReportFailed));
        concerns.extend(self.report_error.iter().map(Concern::ReportUnreadable));
        concerns.extend(self.telling_alerts().into_iter().map(Concern::Alert));
        concerns.extend(
            last.filter(|last| !last.result.is_failure() && !last.warnings.is_empty()).map(Concern::Warning),
        );
        concerns.sort_by_key(|concern| concern.rank().0);
        concerns
    }

    /// Returns what is wrong with reaching the station's device, and with getting samples from it.
    fn contact_concerns(&self, station: &Station, now: &ZonedDateTime) -> impl Iterator<Item = Concern<'_>> {
        let (history, collection) = (&self.history, &station.collection);
        let waited = history.postponed.map(|since| now.timestamp().duration_since(since));
        let concerns = [
            self.last_ended().filter(|last| last.result.is_failure()).map(Concern::Failed),
            collection.record.and(history.recording_failure.as_ref()).map(Concern::NotRecording),
            beyond(collection.longest_silence(), self.silence(station, now)).map(Concern::Silent),
            beyond(collection.schedule.and(Some(LONGEST_POSTPONEMENT)), waited).map(Concern::Postponed),
            beyond(collection.longest_silence(), self.idleness(station, now)).map(Concern::Idle),
        ];
        concerns.into_iter().flatten()
    }

    fn check_watched_file<'a>(
        &'a self,
        station: &Station,
        file: &'a Path,
        now: &ZonedDateTime,
    ) -> Option<Concern<'a>> {
        // A file that was begun anew with its usual header has as long for its first row as for any other.
        let header = self.alerts.growth.map(|growth| growth.first_line);
        if let Some(error) =
            self.watch_error.as_ref().filter(|error| header.is_none() || error.header != header)
        {
            return Some(Concern::WatchFailed(error));
        }
        match &self.alerts.growth {
            Some(growth) => Some(Concern::NotGrowing(file, Some(overdue(station, growth, now)?))),
            None => {
                (self.snapshot.is_some() && self.latest.is_none()).then_some(Concern::NotGrowing(file, None))
            }
        }
    }

    /// Returns the names of the concerns for scripts. A fault that has mended is left to the list of alerts.
    pub fn attention<'a>(&'a self, station: &'a Station, now: &ZonedDateTime) -> Vec<&'a str> {
        let concerns = self.concerns(station, now).into_iter();
        concerns.filter(|concern| !concern.is_over()).map(|concern| concern.rank().1).collect()
    }

    /// Returns how old the newest sample is, which is negative if it is dated in the future.
    pub fn sample_age(&self, station: &Station, time: &ZonedDateTime) -> Option<SignedDuration> {
        Some(station.time_at(time).duration_since(self.latest.as_ref()?.time.civil()))
    }

    /// Returns whether what is known of the station is recent enough for "all is well" to mean something.
    pub fn is_fresh(&self, station: &Station, now: &ZonedDateTime) -> bool {
        if station.kind().is_watched() {
            let growth = self.alerts.growth.as_ref().filter(|_| self.latest.is_some());
            return growth.is_some_and(|growth| overdue(station, growth, now).is_none());
        }
        let of_contact = || Some(now.timestamp().duration_since(self.history.contact.as_ref()?.time));
        let age = if station.can_be_collected() { self.sample_age(station, now) } else { of_contact() };
        age.is_some_and(|age| age.unsigned_abs() <= freshness(station))
    }

    fn last_ended(&self) -> Option<&CollectionRecord> {
        self.history
            .records
            .iter()
            .rfind(|record| !matches!(record.result, Outcome::Unfinished | Outcome::Cancelled))
    }

    fn sample_age_at(
        &self,
        station: &Station,
        record: &CollectionRecord,
        now: &ZonedDateTime,
    ) -> Option<SignedDuration> {
        self.sample_age(station, &ZonedDateTime::new(record.start, now.time_zone().clone()))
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

    /// Returns for how long the last collection had found nothing new. The history is asked as well as the newest
    /// sample, whose date may be wrong.
    fn idleness(&self, station: &Station, now: &ZonedDateTime) -> Option<SignedDuration> {
        let last = self.last_ended().filter(|last| last.result == Outcome::Done && last.rows == 0)?;
        if station.collection.source == CollectFrom::Sms || station.collection.record.is_some() {
            return None;
        }
        let records = &self.history.records;
        let last_with_rows = records.iter().rfind(|record| record.rows > 0).or(records.first())?;
        let by_history = last.start.duration_since(last_with_rows.start);
        Some(self.sample_age_at(station, last, now).filter(|age| !age.is_negative()).unwrap_or(by_history))
    }

    fn check_latest_time(&self, station: &Station, now: &ZonedDateTime) -> Option<Concern<'_>> {
        let time = self.latest.as_ref()?.time.civil();
        if self.sample_age(station, now)? < -FURTHEST_AHEAD {
            return Some(Concern::FutureSample(time));
        }
        if station.kind().is_watched() {
            return None;
        }
        let has_moved_on = |record: &&CollectionRecord| record.result == Outcome::Done || record.bytes > 0;
        let cut_short =
            self.history.records.iter().rfind(has_moved_on).filter(|last| last.result != Outcome::Done)?;
        beyond(Some(freshness(station)), self.sample_age_at(station, cut_short, now))
            .map(|_| Concern::Incomplete(time))
    }

    /// An excursion that lasts tells more than its latest value, so it takes the place of that.
    fn check_limit<'a>(&'a self, limit: &'a Limit) -> Option<Concern<'a>> {
        let LatestValues { readings, columns, .. } = self.latest.as_ref()?;
        let Some(reading) = readings.iter().find(|reading| self.is_limit_on(limit, &reading.channel)) else {
            // A rate needs two rows under one legend.
            let is_first_row = !readings.is_empty() && readings.iter().all(|reading| reading.trend.len() < 2);
            let formula = self.setup.find(&limit.channel).and_then(|settings| settings.formula.as_ref());
            if is_first_row
                && formula.is_some_and(|formula| formula.inputs().iter().any(|input| input.is_rate))
            {
                return None;
            }
            let column = columns.iter().find(|column| self.is_limit_on(limit, &column.name));
            return Some(
                column
                    .map_or(Concern::UnknownChannel(&limit.channel), |column| Concern::NoValue(&column.name)),
            );
        };
        let (side, end) = limit.bounds.passed_by(reading.value)?;
        let tells_of_it = |alert: &Alert| {
            !alert.has_ended() && alert.channel().is_some_and(|channel| self.is_limit_on(limit, channel))
        };
        (!self.alerts.list.iter().any(tells_of_it)).then_some(Concern::PastLimit(reading, side, end))
    }

    /// Returns the newest for each channel, and for each other kind. A fault that lasts is a concern of its own.
    fn telling_alerts(&self) -> Vec<&Alert> {
        let mut telling: Vec<&Alert> = Vec::new();
        for alert in self.alerts.list.iter().rev() {
            let is_news = if alert.has_ended() { !alert.acknowledged } else { alert.channel().is_some() };
            let is_alike =
                |newer: &&Alert| (newer.kind(), newer.channel()) == (alert.kind(), alert.channel());
            if is_news && !telling.iter().any(is_alike) {
                telling.push(alert);
            }
        }
        telling
    }
}

fn with_error<T: Default, E>(loaded: Result<T, E>) -> (T, Option<E>) {
    loaded.map_or_else(|error| (T::default(), Some(error)), |loaded| (loaded, None))
}

fn freshness(station: &Station) -> Duration {
    station.collection.longest_silence().unwrap_or(USUAL_FRESHNESS)
}

/// Returns `span` if it is longer than `most`.
fn beyond(most: Option<Duration>, span: Option<SignedDuration>) -> Option<Duration> {
    Duration::try_from(span?).ok().filter(|span| most.is_some_and(|most| *span > most))
}

/// Some network drives report no size at all, and so are never taken to be filling.
pub(super) fn little_room(free: u64, total: u64) -> Option<u64> {
    (free < LEAST_FREE_BYTES.min(total / 10)).then_some(free)
}

/// The size and time of a station's own files and logs, by which a change is noticed without reading them.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Fingerprint(Vec<Option<(u64, SystemTime)>>);

impl Fingerprint {
    pub fn of(home: &Home, station: &Station) -> Self {
        let own = [History::path, Alerts::path, ChannelSetup::path, ReportSettings::path]
            .map(|path| path(home, &station.name));
        Self(
            own.into_iter()
                .chain(station.log_files())
                .map(|path| crate::system::size_and_time(&path))
                .collect(),
        )
    }
}
