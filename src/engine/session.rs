//! One station's connection, and the jobs run over it.

use std::sync::Arc;
use std::time::Duration;

use super::clock_check::RecordingClock;
use super::drivers::{self, Driver, DriverContext, JobSummary};
use super::job::Emit;
use super::{ClockWarning, Environment, Event, FileUse, Job, JobError, Notice};
use crate::link::{Cancel, Framing, PortAddress, Trace};
use crate::modem::{Connection, DialPlan};
use crate::stations::Station;
use crate::store::{History, Learned, PinLedger, SettingsError};
use crate::system::Awake;

/// What to do with the things learned about a station.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Persistence {
    Full,
    /// Use them, but keep the job out of the station's history: it is for another file or port.
    LearnedOnly,
    /// Find everything out again, and remember that.
    Relearn,
    /// A bare port may have another device on it each time.
    None,
}

/// Dropping it ends its call.
pub struct Session {
    pub(super) station: Station,
    pub(super) environment: Environment,
    pub(super) connection: Connection,
    pub(super) summary: JobSummary,
    pub(super) persistence: Persistence,
    pub(super) emit: Emit,
    driver: Box<dyn Driver>,
    learned: Learned,
    trace: Trace,
    /// The history has heard that the device answers. Later contacts between jobs can wait, and spare the disk.
    contact_noted: bool,
    recording_clock: Option<RecordingClock>,
    /// It comes after the connection, so that it is dropped after the hang-up. A demo needs none.
    _awake: Option<Awake>,
}

impl Session {
    /// Connects only when a job needs it.
    pub fn new(
        station: Station,
        environment: &Environment,
        persistence: Persistence,
        trace: Trace,
        emit: Arc<dyn Fn(Event) + Send + Sync>,
    ) -> Self {
        let environment = environment.for_station(&station);
        let learned = match persistence {
            Persistence::Full | Persistence::LearnedOnly => Learned::load(&environment.home, &station),
            Persistence::Relearn => Learned::load(&environment.home, &station).afresh(),
            Persistence::None => Learned::default(),
        };
        let connection = connection_for(&station, &environment, &learned, &trace, &emit);
        let driver = (drivers::factory(station.kind()).driver)(&station, &learned);
        Self {
            _awake: (!matches!(station.port, PortAddress::Demo(_))).then(Awake::hold),
            station,
            environment,
            connection,
            summary: JobSummary::default(),
            driver,
            persistence,
            learned,
            trace,
            emit,
            contact_noted: false,
            recording_clock: None,
        }
    }

    pub fn station(&self) -> &Station {
        &self.station
    }

    pub fn in_call(&self) -> bool {
        self.connection.in_call()
    }

    /// Leaves the connection open, if it got that far.
    pub fn run(&mut self, job: &Job, cancel: &Cancel) -> Result<(), JobError> {
        self.connection.set_cancel(cancel);
        let outcome = match job {
            Job::Disconnect => return self.close(),
            Job::Console(console) => {
                let outcome = self.with_driver(|driver, context| {
                    driver.leave(context);
                    let mut mid_line = false;
                    let outcome = console.run(context, &mut mid_line);
                    if mid_line {
                        driver.abandon_command(context);
                    }
                    outcome
                });
                // Whatever was known of the device's state, the user's keys may have changed it.
                self.driver = (drivers::factory(self.station.kind()).driver)(&self.station, &self.learned);
                outcome
            }
            Job::Collect(trigger, language) => self.collect(*trigger, *language, cancel),
            _ if let Some(framing) = self.driver.other_framing(job, &self.station) => {
                self.run_in(framing, job, cancel)
            }
            _ if job.file_use() == FileUse::Download => self.download(job, cancel),
            _ => {
                if job.writes_data_file() {
                    self.warn_of_gone_files();
                }
                self.with_driver(|driver, context| driver.run(job, context))
            }
        };
        if job.file_use() == FileUse::StartRecording && outcome.is_ok() {
            // The overview says so if the history cannot be read.
            let history = History::load(&self.environment.home, &self.station.name).unwrap_or_default();
            self.recording_clock = Some(RecordingClock::new(&history, &*self.environment.clock));
        }
        self.check_recording_clock();
        if job.file_use() == FileUse::EndRecording {
            self.recording_clock = None;
        }
        self.note_contact();
        self.remember();
        outcome
    }

    fn check_recording_clock(&mut self) {
        if let Some(doubt) =
            self.recording_clock.as_mut().and_then(|clock| clock.look(&*self.environment.clock))
        {
            self.warn(Notice::Clock(ClockWarning::RowInDoubt(doubt)));
        }
    }

    /// A serial port keeps the data bits that it was opened with, so a job in the other Modbus framing
    /// opens it for itself. Polling and recording stay set up, and open it again afterwards.
    fn run_in(&mut self, framing: Framing, job: &Job, cancel: &Cancel) -> Result<(), JobError> {
        if self.station.phone.is_some() || !matches!(self.station.port, PortAddress::Serial(_)) {
            return self.with_driver(|driver, context| driver.run(job, context));
        }
        self.with_driver(|driver, context| driver.drain_pending(context));
        self.connection.close()?;
        let reframed = Station { framing, ..self.station.clone() };
        let mut other = connection_for(&reframed, &self.environment, &self.learned, &self.trace, &self.emit);
        other.set_cancel(cancel);
        std::mem::swap(&mut self.connection, &mut other);
        let outcome = self.with_driver(|driver, context| driver.run(job, context));
        self.connection = other;
        outcome
    }

    /// How long the line may rest before [`Self::poll`].
    pub(super) fn poll_delay(&self) -> Duration {
        self.driver.poll_delay(&*self.environment.clock)
    }

    /// A little work between jobs, such as refreshing the status.
    pub(super) fn poll(&mut self, cancel: &Cancel) -> Result<(), JobError> {
        self.connection.set_cancel(cancel);
        let outcome = self.with_driver(|driver, context| driver.poll(context));
        self.check_recording_clock();
        if !self.contact_noted && self.persistence == Persistence::Full && self.summary.contact.is_some() {
            self.note_contact();
            (self.emit)(Event::ContactNoted);
        }
        outcome
    }

    pub fn close(&mut self) -> Result<(), JobError> {
        self.with_driver(|driver, context| driver.leave(context));
        self.note_contact();
        self.connection.close().map_err(JobError::Connect)
    }

    pub(super) fn with_driver<T>(
        &mut self,
        work: impl FnOnce(&mut dyn Driver, &mut DriverContext<'_>) -> T,
    ) -> T {
        let clock = &*self.environment.clock;
        let mut context = DriverContext {
            connection: &mut self.connection,
            station: &self.station,
            clock,
            emit: &self.emit,
            home: &self.environment.home,
            summary: &mut self.summary,
        };
        let outcome = work(&mut *self.driver, &mut context);
        for warning in context.connection.take_warnings() {
            context.warn(Notice::Line(warning));
        }
        outcome
    }

    pub(super) fn warn(&mut self, notice: Notice) {
        self.with_driver(|_, context| context.warn(notice));
    }

    fn note_contact(&mut self) {
        if let Some(contact) = self.summary.contact.take().filter(|_| self.persistence == Persistence::Full) {
            self.warn_unless_noted(History::note(
                &self.environment.home,
                &self.station.name,
                Some(contact),
                None,
            ));
            self.contact_noted = true;
        }
    }

    /// A history that does not parse needs no warning here, because the overview gives one.
    pub(super) fn warn_unless_noted(&self, noted: Result<(), SettingsError>) {
        if let Err(SettingsError::File(error)) = noted {
            (self.emit)(Event::Notice(Notice::NotNoted(error)));
        }
    }

    fn remember(&mut self) {
        let mut learned = self.learned.clone();
        self.driver.save_learned(&mut learned);
        learned.adapter = self.connection.adapter();
        // A failure here only means finding out again, and must not fail a job that did its work.
        if self.persistence != Persistence::None
            && learned != self.learned
            && learned.save(&self.environment.home, &self.station).is_ok()
        {
            self.learned = learned;
        }
    }
}

/// It opens nothing yet.
fn connection_for(
    station: &Station,
    environment: &Environment,
    learned: &Learned,
    trace: &Trace,
    emit: &Emit,
) -> Connection {
    let plan = station.phone.clone().map(|number| DialPlan {
        number,
        pin: station.pin.clone().unwrap_or_default(),
        init: station.modem_init.clone(),
        guard: Box::new(PinLedger(environment.home.clone())),
    });
    let port = environment.port(station, learned.adapter.clone());
    let steps = emit.clone();
    let mut connection = Connection::new(port, plan, environment.clock.clone(), trace.clone(), move |step| {
        steps(Event::Step(step))
    });
    connection.replug_timeout = environment.replug_timeout;
    connection
}
