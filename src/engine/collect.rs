//! Downloads and collections, and the record that each leaves in the station's history.

use std::path::PathBuf;

use jiff::{SignedDuration, Timestamp};

use super::clock_check::ClockEvidence;
use super::drivers::JobSummary;
use super::schedule::is_due_on_call;
use super::{ClockWarning, ErrorClass, Event, Job, JobError, Notice, Persistence, Session, is_due};
use crate::link::{Cancel, Moment};
use crate::stations::{Interval, Log};
use crate::store::{CollectionRecord, Contact, History, Outcome, PortUse};

/// Why a collection is made. One that the user asked for goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trigger {
    Asked,
    /// It is made only if it is still due when its turn comes, since another process may have been first.
    Due,
}

/// A download that is under way.
struct OpenRecord {
    record: CollectionRecord,
    start: Moment,
    gone_files: Vec<PathBuf>,
}

impl Session {
    /// Runs a download that the user is watching.
    pub(super) fn download(&mut self, job: &Job, cancel: &Cancel) -> Result<(), JobError> {
        let mut begun = self.begin_record();
        begun.record.attended = true;
        let outcome = self.with_driver(|driver, context| driver.run(job, context));
        self.warn_of_unset_clock();
        self.end_record(begun, outcome, cancel)
    }

    pub(super) fn collect(&mut self, trigger: Trigger, cancel: &Cancel) -> Result<(), JobError> {
        let locked = self.lock_port(PortUse::Collection, trigger, cancel);
        let (home, name) = (self.environment.home.clone(), self.station.name.clone());
        let (history, now) = (History::load(&home, &name), self.environment.clock.zoned());
        if trigger == Trigger::Due {
            let history = history.as_ref().map_err(Clone::clone)?;
            if !is_due(&self.station, history, &now) && !is_due_on_call(&self.station, history) {
                return Ok(());
            }
            if locked.as_ref().is_err_and(JobError::is_port_busy) {
                return self.postpone(now.timestamp());
            }
        }
        locked?;
        // A history that cannot be read is reported below, when it cannot be written either.
        let evidence = ClockEvidence::new(&history.unwrap_or_default(), now);
        let mut begun = self.begin_record();
        if self.persistence == Persistence::Full {
            match History::update(&home, &name, |history| history.add(begun.record.clone())) {
                // A schedule that could not remember its calls would make them without end.
                Err(error) if trigger == Trigger::Due => return Err(error.into()),
                noted => self.add_warning(noted.map_err(JobError::Stored)),
            }
        }

        let was_open = self.connection.is_open();
        self.connection.limit_to(self.station.call_limit());
        let mut outcome = self.with_driver(|driver, context| driver.collect(context));
        self.connection.limit_to(None);
        let is_untouched = self.summary.contact.is_none() && self.summary.bytes == 0;
        if trigger == Trigger::Due && is_untouched && outcome.as_ref().is_err_and(JobError::is_port_busy) {
            return self.postpone(begun.record.start);
        }
        if outcome == Err(JobError::CANCELLED) && !cancel.is_cancelled() && self.summary.bytes == 0 {
            self.warn(Notice::CappedEmpty);
        }
        self.warn_of_unset_clock();
        // The clock is set only once every sample is saved, because some devices date theirs by it.
        if outcome.is_ok() {
            begun.record.clock_set = self.check_clocks(&evidence, begun.start);
        }
        if !was_open && let Err(error) = self.close() {
            outcome = Err(error);
        }
        self.end_record(begun, outcome, cancel)
    }

    /// A port that is in use is no failure of the station's, so it leaves no record and uses up no retry.
    fn postpone(&self, start: Timestamp) -> Result<(), JobError> {
        History::update(&self.environment.home, &self.station.name, |history| {
            history.remove_unfinished(start);
            history.postponed = Some(history.postponed.map_or(start, |since| since.min(start)));
        })?;
        tracing::info!(station = self.station.name.as_str(), "postponed, because the port is in use");
        (self.emit)(Event::Postponed);
        Ok(())
    }

    /// Sets the device's clock if the settings ask for that and the evidence allows it. Returns whether it did.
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
            self.environment.log_problem(&self.station, "collecting", &error);
            self.summary.add_warning(error);
        }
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
        let JobSummary { contact, silent_boards, bytes, rows, warnings } = std::mem::take(&mut self.summary);
        let result = match &outcome {
            Ok(()) => Outcome::Done,
            Err(error) if *error == JobError::CANCELLED && cancel.is_cancelled() => Outcome::Cancelled,
            Err(error) if *error == JobError::CANCELLED => Outcome::Capped,
            // Nothing is wrong with a station whose download waits for the user to choose.
            Err(error) if error.class() == ErrorClass::Question => Outcome::Cancelled,
            Err(error) if error.class().is_transient() => Outcome::Failed,
            Err(_) => Outcome::Blocked,
        };
        let localise = self.environment.translator.problem;
        let record = CollectionRecord {
            seconds: (self.environment.clock.now() - start).as_secs_f64().round() as u64,
            failure: outcome.as_ref().err().filter(|_| result.is_failure()).map(localise),
            warnings: warnings.iter().map(localise).collect(),
            bytes,
            rows,
            result,
            ..record
        };
        // A file that had gone is missed until a download into it is complete.
        let still_missed = if result == Outcome::Done { &[] } else { &gone_files[..] };
        if let Some(contact) = &contact {
            self.noted_alarms.clone_from(&contact.alarms);
        }
        self.update_history(|history| {
            history.note_files(&self.environment.home, &self.station, still_missed);
            if let Some(contact) = contact {
                history.note_contact(contact);
            }
            if let Some(addresses) = &silent_boards {
                history.note_silent_boards(addresses, record.start);
            }
            history.add(record.clone());
        });
        self.noted_silent_boards = silent_boards;
        tracing::info!(
            station = self.station.name.as_str(),
            rows,
            bytes,
            seconds = record.seconds,
            "collection {}",
            result.code()
        );
        (self.emit)(Event::Collected(record));
        if result == Outcome::Capped { Ok(()) } else { outcome }
    }
}
