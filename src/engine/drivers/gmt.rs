//! A bus's jobs, and the polling and recording that go on between them.

mod polling;

use std::time::Duration;

use self::polling::Polling;
use super::recording::{RecordingState, add_single_row};
use super::registers::scan_wait;
use super::{DeviceError, DeviceJob, Driver, DriverContext, Factory, JobSummary, REFRESH_EVERY};
use crate::devices::clock::ClockSetting;
use crate::devices::gmt::{
    self, BoardClock, BoardSetup, Contact, GmtError, Identity, Memory, Poller, Recording, ScanPeriod, Signal,
    SlaveState, Words,
};
use crate::engine::{Activity, ErrorClass, Event, FileUse, Job, JobError};
use crate::link::{Clock, Moment};
use crate::logfile::Recorder;
use crate::modbus::{Master, ModbusError, Slave};
use crate::simulator::gmt::DEMO_BOARDS;
use crate::simulator::{self, LineSetup, Rig};
use crate::store::BusPlan;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GmtJob {
    /// Says which slaves to poll while the station is connected, or during `Poll`.
    Watch(Vec<Slave>, ScanPeriod),
    /// Starts, changes or ends the recording to the station's file.
    Record(Option<Recording>),
    /// Polls until each slave has had so many turns, or for so long, or else until cancelled.
    Poll {
        turns: Option<u64>,
        length: Option<Duration>,
    },
    Identify(Slave),
    Scan(Vec<Slave>),
    Set(Slave, Signal, u16),
    /// Reads the clock, after setting it if a setting is given.
    Clock(Slave, Option<ClockSetting>),
    /// The number is the memory's size as the manual gives it.
    ReadMemory(Slave, Memory, u16),
    WriteMemory(Slave, Memory, Words),
    /// The list holds the slaves that are known to have been on the bus.
    SendSetup(BoardSetup, Vec<Slave>),
    CheckSetup(BoardSetup),
}

#[derive(Clone, Debug, PartialEq)]
pub enum GmtEvent {
    State(Slave, SlaveState),
    /// An address has been asked, and this is there.
    Probed(Slave, Option<Identity>),
    Clock(Slave, BoardClock),
    /// The board holds these words.
    Memory(Slave, Memory, Words),
    RecordingEnded(Option<GmtError>),
}

impl DeviceJob for GmtJob {
    fn describe(&self) -> (Activity, FileUse) {
        match self {
            Self::Record(Some(_)) => (Activity::Reading, FileUse::StartRecording),
            Self::Record(None) => (Activity::Reading, FileUse::EndRecording),
            Self::Scan(_) => (Activity::Scanning, FileUse::None),
            Self::Clock(_, Some(_)) => (Activity::SettingClock, FileUse::None),
            Self::Set(..) | Self::WriteMemory(..) | Self::SendSetup(..) => (Activity::Writing, FileUse::None),
            _ => (Activity::Reading, FileUse::None),
        }
    }
}

impl DeviceError for GmtError {
    fn class(&self) -> ErrorClass {
        match self {
            Self::File(error) => ErrorClass::of_file(error),
            Self::NotARecording(_) => ErrorClass::WrongFile,
            _ => ErrorClass::Line,
        }
    }
}

impl From<GmtError> for JobError {
    fn from(error: GmtError) -> Self {
        match error {
            GmtError::Modbus(ModbusError::Connect(error)) => Self::Connect(error),
            other => Self::Gmt(other),
        }
    }
}

pub(super) const FACTORY: Factory = Factory {
    driver: |_, _| Box::new(GmtDriver::new()),
    demo: |clock, modem| {
        Rig::new(simulator::gmt::Bus::lively(&DEMO_BOARDS, clock), modem, LineSetup::default()).shared()
    },
};

struct GmtDriver {
    polling: Polling,
    /// A stored recording polls the slaves of the stored plan, until a job names others.
    follows_stored_plan: bool,
}

impl GmtDriver {
    fn new() -> Self {
        Self {
            follows_stored_plan: true,
            polling: Polling { poller: Poller::default(), recording: RecordingState::STOPPED, failure: None },
        }
    }

    fn on_bus<T>(
        &mut self,
        context: &mut DriverContext<'_>,
        work: impl FnOnce(&mut Master<'_>, &mut Polling, &mut JobSummary) -> Result<T, GmtError>,
    ) -> Result<T, GmtError> {
        let outcome = context.on_bus(gmt::LIMITS, |master, summary| work(master, &mut self.polling, summary));
        outcome.inspect_err(|error| self.polling.note_failure(error, context.emit))
    }

    fn work(&mut self, job: &GmtJob, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let (emit, station) = (context.emit, context.station);
        match job {
            GmtJob::Watch(slaves, period) => {
                self.follows_stored_plan = false;
                self.polling.poller.watch(slaves, *period);
            }
            GmtJob::Record(None) => self.polling.end_recording(emit),
            GmtJob::Record(Some(plan)) => {
                self.polling.recording.start(plan.clone(), emit, || open_recorder(context))?
            }
            GmtJob::Poll { turns, length } => {
                // A slave that was never there is not waited for, and one that falls silent not for long.
                let has_had = |state: &SlaveState, turns| {
                    state.readings >= turns
                        || state.misses_in_a_row >= if state.readings == 0 { 2 } else { 6 }
                };
                self.poll_until(context, length.map(|length| context.clock.now() + length), |poller| {
                    turns.is_some_and(|turns| poller.states().all(|(_, state)| has_had(state, turns)))
                })?
            }
            _ => self.on_bus(context, |master, polling, _| polling.ask(master, job, station, emit))?,
        }
        Ok(())
    }

    /// Polls until `end`, until `is_done`, or until a recording fails.
    fn poll_until(
        &mut self,
        context: &mut DriverContext<'_>,
        end: Option<Moment>,
        is_done: impl Fn(&Poller) -> bool,
    ) -> Result<(), GmtError> {
        let (emit, clock, polling) = (context.emit, context.clock, &mut self.polling);
        let was_recording = polling.recording.is_running();
        context.on_bus_reconnecting(gmt::LIMITS, |master, summary, advanced| {
            while let Some(due) = polling.poller.next_due()
                && !is_done(&polling.poller)
                && end.is_none_or(|end| clock.now() < end)
                && polling.recording.is_running() == was_recording
            {
                master.idle_for(end.map_or(due, |end| due.min(end)) - clock.now())?;
                *advanced |= polling.step(master, emit, summary)?;
            }
            Ok(())
        })
    }

    fn record_contact(&self, context: &mut DriverContext<'_>) {
        context.record_contact([], None, None);
        let boards = self.polling.poller.states().filter_map(|(slave, state)| {
            let Identity { model, firmware, .. } = state.identity.as_ref()?;
            Some(format!("{slave}: {} {}", model.as_ref()?.name, firmware.as_deref().unwrap_or_default()))
        });
        context.record_identity(boards.collect::<Vec<_>>().join("; "));
    }

    /// Reads every watched slave afresh. A silent one is a warning, and a failure if no other answers.
    fn read_round(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        self.polling.failure = None;
        self.polling.poller.begin_round(context.clock.now());
        self.poll_until(context, None, Poller::is_round_over)?;
        let (answering, silent): (Vec<_>, Vec<_>) =
            self.polling.poller.states().partition(|(_, state)| state.contact.is_alive());
        let no_reply = silent.first().map(|&(slave, state)| state.silence(slave));
        context.summary.silent_boards =
            Some(silent.iter().map(|(slave, _)| slave.number()).filter(|_| !answering.is_empty()).collect());
        if answering.is_empty() {
            return Err(no_reply.unwrap_or(GmtError::NothingToRecord).into());
        }
        self.record_contact(context);
        if let Some(no_reply) = no_reply {
            context.summary.add_warning(no_reply.into());
        }
        self.polling.failure.take().map_or(Ok(()), |failure| Err(failure.into()))
    }
}

/// A bus on which no slave was chosen is taken to have one new board.
fn stored_plan(context: &DriverContext<'_>) -> Result<BusPlan, JobError> {
    let mut plan = BusPlan::load(context.home, &context.station.name)?;
    if plan.watched.is_empty() {
        plan.watched.push(gmt::FACTORY_ADDRESS);
    }
    Ok(plan)
}

fn open_recorder(context: &DriverContext<'_>) -> Result<Recorder, JobError> {
    Ok(gmt::open_recorder(context.file()?, &context.home.bookmarks())?)
}

impl Driver for GmtDriver {
    fn run(&mut self, job: &Job, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let (emit, wait) = (context.emit, scan_wait(context.station));
        match job {
            Job::Connect => Ok(self.on_bus(context, |_, _, _| Ok(()))?),
            Job::Test => {
                let addresses: Vec<Slave> = [gmt::FACTORY_ADDRESS]
                    .into_iter()
                    .chain(Slave::all().take(gmt::FIRST_ADDRESSES))
                    .collect();
                let tell = &mut |slave, identity: Option<&Identity>| {
                    if let Some(Identity { model, .. }) = identity {
                        let name = model.map_or("", |model| model.name);
                        emit(Event::Answered(Some(format!("Slave {slave} {name}"))));
                    }
                };
                let found =
                    self.on_bus(context, |master, _, _| Ok(gmt::scan(master, &addresses, wait, tell)?))?;
                if found.is_empty() { Err(GmtError::NobodyAnswers.into()) } else { Ok(()) }
            }
            Job::Gmt(job) => self.work(job, context),
            Job::Registers(job) => Ok(job.run(gmt::LIMITS, context).map_err(GmtError::from)?),
            _ => Err(JobError::Crashed),
        }
    }

    /// Reads the slaves that the user watches, and adds them as one row unless a recording takes the readings.
    fn collect(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        if self.polling.recording.is_running() {
            return self.read_round(context);
        }
        let plan = stored_plan(context)?;
        let (recorder, clock) = (open_recorder(context)?, context.clock);
        let usual = std::mem::take(&mut self.polling.poller);
        self.polling.poller.watch(&plan.watched, plan.period);
        let read = self.read_round(context);
        let mut poller = std::mem::replace(&mut self.polling.poller, usual);
        read?;
        let added =
            add_single_row(recorder, context, |recorder| plan.recording.offer(recorder, &mut poller, clock))?;
        if added { Ok(()) } else { Err(GmtError::NothingToRecord.into()) }
    }

    fn record(&mut self, every: Option<Duration>, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let (Some(every), failure) = (every, self.polling.failure.take()) else {
            return self.work(&GmtJob::Record(None), context);
        };
        failure.map_or(Ok(()), Err)?;
        let (plan, poller) = (stored_plan(context)?, &mut self.polling.poller);
        let is_watched = poller.states().map(|(slave, _)| slave).eq(plan.watched.iter().copied());
        if self.follows_stored_plan && !(is_watched && poller.period() == plan.period) {
            poller.watch(&plan.watched, plan.period);
        }
        self.work(&GmtJob::Record(Some(Recording { every, ..plan.recording })), context)
    }

    fn poll_delay(&self, clock: &dyn Clock) -> Duration {
        self.polling.poller.next_due().map_or(REFRESH_EVERY, |due| due - clock.now())
    }

    fn poll(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let emit = context.emit;
        if !self.on_bus(context, |master, polling, summary| polling.step(master, emit, summary))? {
            return Ok(());
        }
        let contacts = || self.polling.poller.states().map(|(slave, state)| (slave.number(), state.contact));
        if contacts().any(|(_, contact)| contact.is_alive()) {
            self.record_contact(context);
        }
        if contacts().all(|(_, contact)| contact.is_alive() || contact == Contact::Dead) {
            let dead = contacts().filter(|(_, contact)| !contact.is_alive());
            context.summary.silent_boards = Some(dead.map(|(address, _)| address).collect());
        }
        Ok(())
    }

    fn leave(&mut self, context: &mut DriverContext<'_>) {
        self.polling.end_recording(context.emit);
        context.leave_bus(gmt::LIMITS);
    }
}
