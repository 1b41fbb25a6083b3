//! Downloads as the history sees them, and the unattended kind with all that goes with it.

use std::path::Path;
use std::time::Duration;

use super::driver::Findings;
use super::{Event, Job, JobError, Memory, Session};
use crate::link::{Cancel, LinkError, Moment};
use crate::logfile::{self, Export, Format, Index, LogError, Period, Watch};
use crate::modem::ConnectError;
use crate::stations::{Ending, History, Language, Settings, Turn, Visit};

/// How long another process's collections on the same port are waited for.
const LONGEST_QUEUE: Duration = Duration::from_secs(2 * 3600);
const QUEUE_POLL: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    Asked,
    /// Only if it is still due when its turn comes: another process may have been first.
    Due,
}

impl Session {
    /// A download that the user is watching.
    pub(super) fn download(&mut self, job: &Job, cancel: &Cancel) -> Result<(), JobError> {
        let begun = self.begin_visit();
        let outcome = self.on_site(|driver, site| driver.run(job, site));
        self.end_visit(begun, outcome, cancel)
    }

    pub(super) fn collect(
        &mut self,
        occasion: Occasion,
        language: Language,
        cancel: &Cancel,
    ) -> Result<(), JobError> {
        let (home, name) = (self.environment.home.clone(), self.station.name.clone());
        let turn = self.await_turn(cancel)?;
        if occasion == Occasion::Due {
            let (history, now) =
                (History::load(&home, &name).map_err(JobError::Stored)?, self.environment.clock.zoned());
            if !self.station.routine.schedule.is_some_and(|schedule| schedule.is_due(&history, &now)) {
                return Ok(());
            }
        }
        let (mut visit, start) = self.begin_visit();
        // A schedule that could not remember its calls would make them without end.
        let note = || History::note(&home, &name, None, Some(visit.clone())).map_err(JobError::Stored);
        match if self.memory == Memory::Use { note() } else { Ok(()) } {
            Err(error) if occasion == Occasion::Due => return Err(error),
            noted => self.findings.aside = noted.err(),
        }

        let was_open = self.connection.is_open();
        self.connection.limit_to(self.station.call_limit());
        let mut outcome = self.on_site(|driver, site| driver.collect(site));
        self.connection.limit_to(None);
        let drift = self.findings.contact.as_ref().and_then(|contact| contact.drift_seconds);
        let adrift = drift
            .zip(self.station.routine.max_drift)
            .is_some_and(|(drift, most)| drift.unsigned_abs() > most.length().as_secs());
        // Only with every sample saved: some devices date theirs by the present clock.
        if outcome.is_ok() && adrift {
            let corrected = self.on_site(|driver, site| driver.correct_clock(site));
            visit.clock_set = corrected.is_ok();
            self.set_aside(corrected);
        }
        if !was_open && let Err(error) = self.close() {
            outcome = Err(error);
        }
        drop(turn);

        if let (Some(file), Some(target)) = (&self.station.file, &self.station.routine.export) {
            let modified = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
            if self.findings.bytes > 0 || (modified(file).is_some() && modified(file) >= modified(target)) {
                let exported = self.export(file, target, language, cancel);
                self.set_aside(exported.map_err(|error| {
                    if error == LogError::Cancelled { JobError::CANCELLED } else { JobError::Export(error) }
                }));
            }
        }
        self.end_visit((visit, start), outcome, cancel)
    }

    fn set_aside(&mut self, outcome: Result<(), JobError>) {
        self.findings.aside =
            outcome.err().filter(|error| *error != JobError::CANCELLED).or(self.findings.aside.take());
    }

    /// Without a lock, as where the home folder cannot be written, the port's own exclusion has to do.
    fn await_turn(&self, cancel: &Cancel) -> Result<Option<Turn>, ConnectError> {
        let clock = &self.environment.clock;
        let deadline = clock.now() + LONGEST_QUEUE;
        while clock.now() < deadline {
            match Turn::take(&self.environment.home, &self.station.port) {
                Ok(None) => clock.pause(QUEUE_POLL, cancel)?,
                taken => return Ok(taken.ok().flatten()),
            }
        }
        Err(LinkError::Busy { port: self.station.port.to_string() }.into())
    }

    fn begin_visit(&mut self) -> (Visit, Moment) {
        let clock = &self.environment.clock;
        self.findings = Findings::default();
        (Visit { start: clock.zoned().timestamp(), ..Visit::default() }, clock.now())
    }

    /// Reaching the limit on a call's length is no failure.
    fn end_visit(
        &mut self,
        (visit, start): (Visit, Moment),
        outcome: Result<(), JobError>,
        cancel: &Cancel,
    ) -> Result<(), JobError> {
        let Findings { contact, bytes, rows, aside } = std::mem::take(&mut self.findings);
        let result = match &outcome {
            Ok(()) => Ending::Done,
            Err(error) if *error == JobError::CANCELLED && cancel.is_cancelled() => Ending::Cancelled,
            Err(error) if *error == JobError::CANCELLED => Ending::Capped,
            Err(error) if error.may_pass() => Ending::Failed,
            Err(_) => Ending::Blocked,
        };
        let problem = outcome.as_ref().err().filter(|_| result.is_failure()).or(aside.as_ref());
        let visit = Visit {
            seconds: (self.environment.clock.now() - start).as_secs_f64().round() as u64,
            problem: problem.map(self.environment.phrases.problem),
            bytes,
            rows,
            result,
            ..visit
        };
        if self.memory == Memory::Use {
            // The samples are saved all the same, and the overview says so if the history cannot be read.
            _ = History::note(&self.environment.home, &self.station.name, contact, Some(visit.clone()));
        }
        (self.emit)(Event::Visited(visit));
        if result == Ending::Capped { Ok(()) } else { outcome }
    }

    fn export(
        &self,
        file: &Path,
        target: &Path,
        language: Language,
        cancel: &Cancel,
    ) -> Result<(), LogError> {
        let watch = Watch { cancel, progress: &|_| {} };
        let (index, (words, mark)) =
            (Index::open(file, &watch)?, (self.environment.phrases.export)(language));
        let export = Export {
            target: target.to_owned(),
            format: Format::of(target).unwrap_or(Format::Tabs),
            mark,
            period: Period::ALWAYS,
            channels: index.channels.iter().map(|channel| channel.id).collect(),
            every: None,
            words,
            protected: Settings::load(&self.environment.home)
                .map(|settings| settings.data_files())
                .unwrap_or_default(),
        };
        let exported = logfile::export(&index, &export, &watch)?;
        if exported.too_long_for_excel { Err(LogError::PastExcel) } else { Ok(()) }
    }
}
