//! Making each station's monthly report when the month is over, and mailing it.
//!
//! What is owed follows from the station's files alone, so any process may do it. A report is sent first and noted
//! afterwards: a kill between the two repeats a mail, and nothing can lose one.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use jiff::civil::Date;
use jiff::{ToSpan, ZonedDateTime};

use super::background::{Background, Wake};
use super::{Environment, JobError, Message, SendError, StationHealth};
use crate::link::{Cancel, Moment};
use crate::logfile::{FileError, Monitor, Stamp};
use crate::stations::{Station, StationName};
use crate::store::{Destinations, Home, Language, ReportSettings, SettingsError, UnsentReport};

/// A month whose end has not been downloaded is waited for until this day of the next, and then reported as it is.
const LAST_DAY_TO_WAIT: i8 = 7;
/// After a long time off, only so many months are made up for.
const MOST_MONTHS_OWED: i8 = 12;
const RETRY_PAUSE: Duration = Duration::from_secs(10 * 60);

/// The layer above writes a station's report of a month as a PDF. It returns false, and writes nothing, if the
/// station's samples begin only after that month.
pub type Reporter = fn(&Environment, &Station, MonthlyFile<'_>, &Monitor<'_>) -> Result<bool, JobError>;

#[derive(Clone, Copy)]
pub struct MonthlyFile<'a> {
    /// This is its first day.
    pub month: Date,
    pub language: Language,
    pub target: &'a Path,
}

/// Dropping it cancels the work, which the next run takes up.
pub(super) struct MonthlyReports {
    /// Most fleets have no monthly report, so the thread is started for the first.
    thread: Option<Background<(StationName, bool)>>,
    wake: Wake,
    /// These stations are being worked on, or are tried again at this moment.
    held: HashMap<StationName, Option<Moment>>,
    cancel: Cancel,
}

impl MonthlyReports {
    pub fn new(wake: &Wake) -> Self {
        Self { thread: None, wake: wake.clone(), held: HashMap::new(), cancel: Cancel::default() }
    }

    pub fn is_idle(&self) -> bool {
        self.thread.as_ref().is_none_or(Background::is_idle)
    }

    pub fn order_if_owed(
        &mut self,
        environment: &Environment,
        station: &Arc<Station>,
        health: &StationHealth,
    ) {
        let (Some(reporter), Some(_)) = (environment.reporter, &health.report.monthly) else { return };
        let (clock, latest) = (&environment.clock, health.latest.as_ref().map(|latest| latest.time));
        let is_held =
            self.held.get(&station.name).is_some_and(|until| until.is_none_or(|until| until > clock.now()));
        let is_owed = !health.report.progress.unsent.is_empty()
            || owed_month(&health.report, station, latest, &clock.zoned()).is_some();
        if is_held || !is_owed || health.history.is_under_way() {
            return;
        }
        self.held.insert(station.name.clone(), None);
        let (station, cancel) = (station.clone(), self.cancel.clone());
        let thread = self.thread.get_or_insert_with(|| Background::start(environment, &self.wake));
        thread.push(move |environment| {
            let work = Work { environment, station: &station, reporter, latest, cancel: &cancel };
            (station.name.clone(), work.run())
        });
    }

    /// Returns the stations whose work has ended.
    pub fn take_ended(&mut self, now: Moment) -> Vec<StationName> {
        let ended = self.thread.as_mut().map(Background::take_results).unwrap_or_default();
        for (name, is_done) in &ended {
            self.held.insert(name.clone(), Some(if *is_done { now } else { now + RETRY_PAUSE }));
        }
        ended.into_iter().map(|(name, _)| name).collect()
    }
}

impl Drop for MonthlyReports {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

/// Returns the earliest month whose report can be made and has not been. `latest` is the time of the newest sample.
fn owed_month(
    settings: &ReportSettings,
    station: &Station,
    latest: Option<Stamp>,
    now: &ZonedDateTime,
) -> Option<Date> {
    let (today, latest) = (station.time_at(now).date(), latest?);
    if let Some(&month) = settings.progress.provisional.iter().find(|&&month| has_its_end(month, latest)) {
        return Some(month);
    }
    let this_month = today.first_of_month();
    // A month that lies ahead was noted under a wrong clock.
    let last_made = settings.progress.last_made.filter(|made| *made < this_month);
    let month = last_made.map_or(this_month.saturating_sub(1.month()), |made| made.saturating_add(1.month()));
    let month = month.max(this_month.saturating_sub(MOST_MONTHS_OWED.months()));
    let next = month.saturating_add(1.month());

    (month < this_month
        && (has_its_end(month, latest) || today >= next.saturating_add((LAST_DAY_TO_WAIT - 1).days())))
    .then_some(month)
}

fn has_its_end(month: Date, latest: Stamp) -> bool {
    latest.civil().date() > month.last_of_month()
}

/// Returns where the station's report of `month` is kept, which is beside its data file. Nothing is put beside a
/// watched file, so its reports go to the data folder under the station's name.
fn monthly_file(home: &Home, station: &Station, month: Date) -> PathBuf {
    let own_file = station.file.clone().filter(|_| !station.kind().is_watched());
    let file = own_file.unwrap_or_else(|| home.data_file(&station.name.file_stem()));
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    file.with_file_name(format!("{stem}-report-{}.pdf", month.strftime("%Y-%m")))
}

struct Work<'a> {
    environment: &'a Environment,
    station: &'a Station,
    reporter: Reporter,
    latest: Option<Stamp>,
    cancel: &'a Cancel,
}

impl Work<'_> {
    /// Returns whether nothing is owed any more. A failure is kept for the station's health to show.
    fn run(&self) -> bool {
        let (home, name) = (&self.environment.home, &self.station.name);
        let outcome =
            catch_unwind(AssertUnwindSafe(|| self.catch_up())).unwrap_or(Err(JobError::Crashed.into()));
        if self.cancel.is_cancelled() || outcome == Err(SendError::Busy) {
            return false;
        }
        if let Err(error) = &outcome {
            tracing::warn!(station = name.as_str(), "the monthly report failed: {error}");
        }
        let failure = outcome.as_ref().err().map(self.environment.translator.send_error);
        // The log has the failure, even if it cannot be stored.
        _ = ReportSettings::update(home, name, |settings| settings.progress.failure = failure);
        outcome.is_ok()
    }

    /// Makes the reports that are owed, and then tries every mail that waits. Returns the first failure.
    fn catch_up(&self) -> Result<(), SendError> {
        let (Environment { home, clock, .. }, name) = (self.environment, &self.station.name);
        let _lock =
            ReportSettings::try_lock(home, name).map_err(SettingsError::File)?.ok_or(SendError::Busy)?;
        let mut settings = ReportSettings::load(home, name)?;
        let Some(monthly) = settings.monthly.clone() else { return Ok(()) };
        while let Some(month) = owed_month(&settings, self.station, self.latest, &clock.zoned()) {
            let has_end = self.latest.is_some_and(|latest| has_its_end(month, latest));
            let destinations = if self.make(month, monthly.language)? { &monthly.mail_to[..] } else { &[] };
            settings = ReportSettings::update(home, name, |settings| {
                let progress = &mut settings.progress;
                match progress.provisional.iter().position(|other| *other == month).filter(|_| has_end) {
                    Some(place) => _ = progress.provisional.remove(place),
                    None => progress.last_made = Some(month),
                }
                progress.provisional.extend((!has_end).then_some(month));
                progress.unsent.retain(|unsent| unsent.month != month);
                progress.unsent.extend(destinations.iter().map(|to| UnsentReport { month, to: to.clone() }));
            })?;
        }
        let outcomes: Vec<_> =
            settings.progress.unsent.iter().map(|unsent| self.send(unsent, monthly.language)).collect();
        outcomes.into_iter().collect()
    }

    fn make(&self, month: Date, language: Language) -> Result<bool, JobError> {
        let home = &self.environment.home;
        let (target, monitor) =
            (monthly_file(home, self.station, month), Monitor { cancel: self.cancel, progress: &|_| {} });
        if self.station.kind().is_watched() {
            // If this fails, writing the report says why.
            _ = std::fs::create_dir_all(home.data_folder());
        }
        let is_made = (self.reporter)(
            self.environment,
            self.station,
            MonthlyFile { month, language, target: &target },
            &monitor,
        )?;
        tracing::info!(station = self.station.name.as_str(), %month, is_made, "monthly report");
        Ok(is_made)
    }

    fn send(&self, unsent: &UnsentReport, language: Language) -> Result<(), SendError> {
        let (home, name, month) = (&self.environment.home, &self.station.name, unsent.month);
        let file = monthly_file(home, self.station, month);
        if !file.is_file() {
            self.make(month, language)?;
        }
        let pdf =
            std::fs::read(&file).map_err(|error| SettingsError::File(FileError::from_io(&file, &error)))?;
        let file_name = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let destinations = Destinations::load(home)?;
        let to = destinations.named(&unsent.to).map_err(SettingsError::from)?;
        let courier = self.environment.courier.as_ref().ok_or(SendError::NoCourier)?;
        courier.send(
            self.environment,
            to,
            &Message::Report { station: name.clone(), month, file_name, pdf },
            self.cancel,
        )?;
        ReportSettings::update(home, name, |settings| {
            settings.progress.unsent.retain(|other| other != unsent)
        })?;
        Ok(())
    }
}
