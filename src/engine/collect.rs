//! Downloads as the history sees them, and the unattended kind with all that goes with it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::SignedDuration;

use super::clock_check::ClockEvidence;
use super::drivers::JobSummary;
use super::{ClockWarning, Event, Job, JobError, Notice, Persistence, Session};
use crate::link::{Cancel, LinkError, Moment};
use crate::logfile::{self, Export, Format, Index, LogError, Monitor, Period};
use crate::modem::ConnectError;
use crate::stations::{Interval, Log};
use crate::store::{
    CollectionRecord, Contact, History, Language, LocalisedError, Outcome, PortLock, Settings,
};

/// How long another process's collections on the same port are waited for.
const LONGEST_QUEUE: Duration = Duration::from_secs(2 * 3600);
const QUEUE_POLL: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    Asked,
    /// Only if it is still due when its turn comes: another process may have been first.
    Due,
}

/// A visit that is under way.
struct OpenRecord {
    record: CollectionRecord,
    start: Moment,
    gone_files: Vec<PathBuf>,
}

impl Session {
    /// A download that the user is watching.
    pub(super) fn download(&mut self, job: &Job, cancel: &Cancel) -> Result<(), JobError> {
        let begun = self.begin_record();
        let outcome = self.with_driver(|driver, context| driver.run(job, context));
        self.warn_of_unset_clock();
        self.end_record(begun, outcome, cancel)
    }

    pub(super) fn collect(
        &mut self,
        trigger: Trigger,
        language: Language,
        cancel: &Cancel,
    ) -> Result<(), JobError> {
        let (home, name) = (self.environment.home.clone(), self.station.name.clone());
        let turn = self.lock_port(cancel)?;
        let (history, now) = (History::load(&home, &name), self.environment.clock.zoned());
        if trigger == Trigger::Due {
            let history = history.as_ref().map_err(|error| JobError::Stored(error.clone()))?;
            if !self.station.collection.schedule.is_some_and(|schedule| schedule.is_due(history, &now)) {
                return Ok(());
            }
        }
        // A history that cannot be read is reported below, when it cannot be written either.
        let evidence = ClockEvidence::new(&history.unwrap_or_default(), now);
        let mut begun = self.begin_record();
        // A schedule that could not remember its calls would make them without end.
        let note = || History::note(&home, &name, None, Some(begun.record.clone())).map_err(JobError::Stored);
        match if self.persistence == Persistence::Full { note() } else { Ok(()) } {
            Err(error) if trigger == Trigger::Due => return Err(error),
            noted => self.add_warning(noted),
        }

        let was_open = self.connection.is_open();
        self.connection.limit_to(self.station.call_limit());
        let mut outcome = self.with_driver(|driver, context| driver.collect(context));
        self.connection.limit_to(None);
        if outcome == Err(JobError::CANCELLED) && !cancel.is_cancelled() && self.summary.bytes == 0 {
            self.warn(Notice::CappedEmpty);
        }
        self.warn_of_unset_clock();
        // Only with every sample saved: some devices date theirs by the present clock.
        if outcome.is_ok() {
            begun.record.clock_set = self.check_clocks(&evidence, begun.start);
        }
        if !was_open && let Err(error) = self.close() {
            outcome = Err(error);
        }
        drop(turn);

        if let (Some(file), Some(target)) = (&self.station.file, &self.station.collection.export) {
            let modified = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
            if self.summary.bytes > 0 || (modified(file).is_some() && modified(file) >= modified(target)) {
                let exported = self.export(file, target, language, cancel);
                self.add_warning(exported.map_err(|error| {
                    if error == LogError::Cancelled { JobError::CANCELLED } else { JobError::Export(error) }
                }));
            }
        }
        self.end_record(begun, outcome, cancel)
    }

    /// Sets the device's clock if the routine asks for that and the evidence allows it. Returns whether it did.
    fn check_clocks(&mut self, evidence: &ClockEvidence, start: Moment) -> bool {
        let (clock, kind) = (&self.environment.clock, self.station.kind());
        let doubt = evidence.pc_doubt(clock.zoned().timestamp(), clock.now() - start);
        if let Some(doubt) = doubt.filter(|_| kind.facts().log == Log::DatedByPc) {
            self.warn(Notice::Clock(ClockWarning::RowInDoubt(doubt)));
        }
        let drift = self.summary.contact.as_ref().and_then(|contact| contact.drift_seconds);
        let (Some(ahead), Some(allowed)) =
            (drift.map(SignedDuration::from_secs), self.station.collection.max_drift.map(Interval::length))
        else {
            return false;
        };
        if ahead.unsigned_abs() <= allowed {
            return false;
        }
        let too_far = !evidence.allows_step(kind, ahead, allowed);
        let too_far = too_far.then_some(ClockWarning::TooFar(ahead.unsigned_abs()));
        if let Some(warning) = doubt.map(ClockWarning::NotSet).or(too_far) {
            self.warn(Notice::Clock(warning));
            return false;
        }
        let corrected = self.with_driver(|driver, context| driver.correct_clock(context));
        let was_set = corrected.is_ok();
        self.add_warning(corrected);
        was_set
    }

    fn warn_of_unset_clock(&mut self) {
        if self.summary.contact.as_ref().is_some_and(Contact::has_unset_clock) {
            self.warn(Notice::Clock(ClockWarning::NoDate));
        }
    }

    /// Returns the files that have gone. The job goes on, since a device may soon overwrite what it holds.
    pub(super) fn warn_of_gone_files(&mut self) -> Vec<PathBuf> {
        if self.persistence != Persistence::Full {
            return Vec::new();
        }
        let home = &self.environment.home;
        // The overview says so if the history cannot be read.
        let gone =
            History::load(home, &self.station.name).unwrap_or_default().gone_files(home, &self.station);
        for file in &gone {
            self.warn(Notice::FileGone(file.clone()));
        }
        gone
    }

    fn add_warning(&mut self, outcome: Result<(), JobError>) {
        if let Some(error) = outcome.err().filter(|error| *error != JobError::CANCELLED) {
            self.summary.add_warning(error);
        }
    }

    /// Without a lock, as where the home folder cannot be written, the port's own exclusion has to do.
    fn lock_port(&self, cancel: &Cancel) -> Result<Option<PortLock>, ConnectError> {
        let clock = &self.environment.clock;
        let deadline = clock.now() + LONGEST_QUEUE;
        while clock.now() < deadline {
            match PortLock::take(&self.environment.home, &self.station.port) {
                Ok(None) => clock.pause(QUEUE_POLL, cancel)?,
                taken => return Ok(taken.ok().flatten()),
            }
        }
        Err(LinkError::Busy { port: self.station.port.to_string() }.into())
    }

    fn begin_record(&mut self) -> OpenRecord {
        self.summary = JobSummary::default();
        let (gone_files, clock) = (self.warn_of_gone_files(), &self.environment.clock);
        let record = CollectionRecord { start: clock.zoned().timestamp(), ..CollectionRecord::default() };
        OpenRecord { record, start: clock.now(), gone_files }
    }

    /// Reaching the limit on a call's length is no failure.
    fn end_record(
        &mut self,
        OpenRecord { record, start, gone_files }: OpenRecord,
        outcome: Result<(), JobError>,
        cancel: &Cancel,
    ) -> Result<(), JobError> {
        let JobSummary { contact, bytes, rows, warnings } = std::mem::take(&mut self.summary);
        let result = match &outcome {
            Ok(()) => Outcome::Done,
            Err(error) if *error == JobError::CANCELLED && cancel.is_cancelled() => Outcome::Cancelled,
            Err(error) if *error == JobError::CANCELLED => Outcome::Capped,
            Err(error) if error.class().is_transient() => Outcome::Failed,
            Err(_) => Outcome::Blocked,
        };
        let problems = outcome.as_ref().err().filter(|_| result.is_failure()).into_iter().chain(&warnings);
        let record = CollectionRecord {
            seconds: (self.environment.clock.now() - start).as_secs_f64().round() as u64,
            problem: problems.map(self.environment.translator.problem).reduce(LocalisedError::followed_by),
            bytes,
            rows,
            result,
            ..record
        };
        if self.persistence == Persistence::Full {
            let home = &self.environment.home;
            self.warn_unless_noted(History::record_outcome(
                home,
                &self.station,
                contact,
                record.clone(),
                &gone_files,
            ));
        }
        (self.emit)(Event::Collected(record));
        if result == Outcome::Capped { Ok(()) } else { outcome }
    }

    fn export(
        &self,
        file: &Path,
        target: &Path,
        language: Language,
        cancel: &Cancel,
    ) -> Result<(), LogError> {
        let monitor = Monitor { cancel, progress: &|_| {} };
        let (index, (words, notation)) =
            (Index::open(file, &monitor)?, (self.environment.translator.export)(language));
        let export = Export {
            target: target.to_owned(),
            format: Format::of(target).unwrap_or(Format::Tabs),
            notation,
            period: Period::ALWAYS,
            channels: index.channels.iter().map(|channel| channel.id).collect(),
            every: None,
            words,
            protected: Settings::load(&self.environment.home)
                .map(|settings| settings.data_files())
                .unwrap_or_default(),
        };
        let exported = logfile::export(&index, &export, &monitor)?;
        if exported.too_long_for_excel { Err(LogError::PastExcel) } else { Ok(()) }
    }
}
