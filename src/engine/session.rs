//! One station's connection, and the jobs run over it.

use std::sync::Arc;
use std::time::Duration;

use super::clock_check::RecordingClock;
use super::drivers::{self, Driver, DriverContext, JobSummary};
use super::job::Emit;
use super::stored_recording::{self, StoredRecording};
use super::{ClockWarning, Environment, Event, FileUse, Job, JobError, Notice, Trigger};
use crate::link::{Cancel, Moment, PortAddress, Trace};
use crate::modbus::Bus;
use crate::modem::{Connection, DialPlan};
use crate::stations::Station;
use crate::store::{History, Learned, PinLedger, PortLock, PortUse, SettingsError};
use crate::system::Awake;

/// While a station is held connected, its contact is written to the history at least this often.
const NOTE_CONTACT_EVERY: Duration = Duration::from_secs(600);

/// What is kept of a job: its record in the history, and what was learned about the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Persistence {
    Full,
    /// The job stays out of the station's history, because it is for another file or port.
    LearnedOnly,
    /// Everything is found out again, and then kept.
    Relearn,
    /// Nothing is kept, since a bare port may have another device on it each time.
    None,
}

/// Its first job locks the port. Dropping it ends its call and frees the port.
pub struct Session {
    pub(super) station: Station,
    pub(super) environment: Environment,
    pub(super) connection: Connection,
    /// Only the kinds that take turns on a Modbus line use it.
    pub(super) bus: Bus,
    pub(super) summary: JobSummary,
    pub(super) persistence: Persistence,
    pub(super) emit: Emit,
    driver: Box<dyn Driver>,
    learned: Learned,
    /// A contact between jobs is not written to the history before this moment, which spares the disk.
    next_contact_note: Moment,
    /// The last contact that was written had these alarms. A change in them does not wait.
    pub(super) noted_alarms: Vec<String>,
    pub(super) recording_clock: Option<RecordingClock>,
    pub(super) stored_recording: StoredRecording,
    /// The history is known to hold these.
    pub(super) noted_silent_boards: Option<Vec<u8>>,
    /// These two come after the connection, so that they are dropped after the hang-up.
    pub(super) port_lock: Option<PortLock>,
    pub(super) awake: Option<Awake>,
}

impl Session {
    /// It connects only when a job needs that.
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
        let connection = connection_for(&station, &environment, &learned, trace, &emit);
        let driver = drivers::driver_for(&station, &learned);
        Self {
            bus: Bus::new(station.bus_settings(station.modbus())),
            station,
            environment,
            connection,
            summary: JobSummary::default(),
            driver,
            persistence,
            learned,
            emit,
            next_contact_note: Moment::default(),
            noted_alarms: Vec::new(),
            port_lock: None,
            awake: None,
            recording_clock: None,
            stored_recording: StoredRecording::default(),
            noted_silent_boards: None,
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
        let _log = self.environment.enter_log();
        let outcome = self.run_job(job, cancel);
        let activity = job.activity();
        match &outcome {
            // It is tried again every few seconds, and logs only what is new.
            Err(_) if *job == Job::Record => {}
            Err(error) => self.environment.log_problem(&self.station, activity, error),
            // A collection has a line of its own, with its figures.
            Ok(()) if job.file_use() == FileUse::Download => {}
            Ok(()) => tracing::info!(station = self.station.name.as_str(), "{activity} done"),
        }
        outcome
    }

    fn run_job(&mut self, job: &Job, cancel: &Cancel) -> Result<(), JobError> {
        self.connection.set_cancel(cancel);
        if !matches!(job, Job::Disconnect | Job::Collect(_) | Job::Record) {
            self.lock_port(PortUse::Other, Trigger::Asked, cancel)?;
        }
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
                self.driver = drivers::driver_for(&self.station, &self.learned);
                self.bus.reset();
                outcome
            }
            Job::Collect(trigger) => self.collect(*trigger, cancel),
            Job::Record => self.connect_to_record(cancel),
            Job::Find(search) => self.with_driver(|_, context| search.run(context)),
            _ if job.file_use() == FileUse::Download => self.download(job, cancel),
            _ => {
                if job.writes_data_file() {
                    self.warn_of_gone_files();
                }
                self.with_driver(|driver, context| driver.run(job, context))
            }
        };
        if job.file_use() == FileUse::StartRecording && outcome.is_ok() {
            self.start_recording_clock();
        }
        self.check_recording_clock();
        if job.file_use() == FileUse::EndRecording {
            self.recording_clock = None;
        }
        self.note_contact();
        self.save_learned();
        outcome
    }

    pub(super) fn start_recording_clock(&mut self) {
        // The overview says so if the history cannot be read.
        let history = History::load(&self.environment.home, &self.station.name).unwrap_or_default();
        self.recording_clock = Some(RecordingClock::new(&history, &*self.environment.clock));
    }

    fn check_recording_clock(&mut self) {
        if let Some(doubt) =
            self.recording_clock.as_mut().and_then(|clock| clock.look(&*self.environment.clock))
        {
            self.warn(Notice::Clock(ClockWarning::RowInDoubt(doubt)));
        }
    }

    /// Takes the turn on a line that the two share.
    pub(super) fn take_line_from(&mut self, other: &mut Self) {
        self.connection.take_line_from(&mut other.connection);
        std::mem::swap(&mut self.bus, &mut other.bus);
        // A demo device has a lock for each station.
        if !matches!(self.station.port, PortAddress::Demo(_)) {
            (self.port_lock, self.awake) = (other.port_lock.take(), other.awake.take());
        }
    }

    /// Returns how long the line may rest before [`Self::poll`].
    pub(super) fn poll_delay(&self) -> Duration {
        let delay = self.driver.poll_delay(&*self.environment.clock);
        if self.station.collection.record.is_some() { delay.min(stored_recording::LOOK_EVERY) } else { delay }
    }

    /// Does a little work between jobs, such as refreshing the status.
    pub(super) fn poll(&mut self, cancel: &Cancel) -> Result<(), JobError> {
        self.connection.set_cancel(cancel);
        self.connection.awaits_gateway = false;
        self.follow_stored_recording();
        let rows_before = self.summary.rows;
        let outcome = self.with_driver(|driver, context| driver.poll(context));
        self.check_recording_clock();
        let mut has_changed = self.note_stored_recording(&outcome, self.summary.rows > rows_before);
        has_changed |= self.note_silent_boards();
        let is_due = self.environment.clock.now() >= self.next_contact_note;
        if self.summary.contact.as_ref().is_some_and(|contact| is_due || contact.alarms != self.noted_alarms)
        {
            self.note_contact();
            has_changed = true;
        }
        if has_changed {
            (self.emit)(Event::HealthChanged);
        }
        outcome
    }

    /// Returns whether they have changed.
    fn note_silent_boards(&mut self) -> bool {
        let silent = self.summary.silent_boards.take();
        let Some(addresses) = silent.as_ref().filter(|_| silent != self.noted_silent_boards) else {
            return false;
        };
        let now = self.environment.clock.zoned().timestamp();
        self.update_history(|history| history.note_silent_boards(addresses, now));
        self.noted_silent_boards = silent;
        true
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
            bus: &mut self.bus,
            station: &self.station,
            clock,
            environment: &self.environment,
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
        let Some(contact) = self.summary.contact.take() else { return };
        self.noted_alarms.clone_from(&contact.alarms);
        self.update_history(|history| history.note_contact(contact));
        // A station that answers must never look silent.
        let silence = self.station.collection.longest_silence().unwrap_or(Duration::MAX);
        self.next_contact_note = self.environment.clock.now() + NOTE_CONTACT_EVERY.min(silence / 3);
    }

    /// A history that does not parse needs no warning here, because the overview gives one.
    pub(super) fn update_history(&self, change: impl FnOnce(&mut History)) {
        if self.persistence == Persistence::Full
            && let Err(SettingsError::File(error)) =
                History::update(&self.environment.home, &self.station.name, change)
        {
            (self.emit)(Event::Notice(Notice::NotNoted(error)));
        }
    }

    fn save_learned(&mut self) {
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

/// The connection opens nothing until it is used.
fn connection_for(
    station: &Station,
    environment: &Environment,
    learned: &Learned,
    trace: Trace,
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
    let mut connection =
        Connection::new(port, plan, environment.clock.clone(), trace, move |step| steps(Event::Step(step)));
    connection.replug_timeout = environment.replug_timeout;
    connection
}
