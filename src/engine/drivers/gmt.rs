//! A bus's jobs, and the polling and recording that go on between them.

mod polling;

use std::time::Duration;

use self::polling::Polling;
use super::recording::{RecordingState, add_single_row};
use super::{DeviceError, DeviceJob, Driver, DriverContext, Factory, JobSummary, REFRESH_EVERY};
use crate::devices::clock::ClockSetting;
use crate::devices::gmt::{
    self, BoardClock, BoardSetup, Contact, GmtError, Identity, Memory, Poller, Recording, ScanPeriod, Signal,
    SlaveState, Words,
};
use crate::engine::{Activity, ErrorClass, Event, FileUse, Job, JobError};
use crate::link::{Clock, Framing, Moment};
use crate::logfile::Recorder;
use crate::modbus::{Block, Bus, Master, ModbusError, Mode, Slave, Unit};
use crate::simulator::gmt::DEMO_BOARDS;
use crate::simulator::{self, LineSetup, Rig};
use crate::stations::Station;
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
    /// This and `Write` have a framing of their own, for another maker's slave among the boards.
    Read(Slave, Block, Mode),
    Write {
        unit: Unit,
        block: Block,
        values: Vec<u16>,
        force_multiple: bool,
        mode: Mode,
    },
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

impl GmtJob {
    /// Returns the job's framing, if that is not the station's.
    fn other_mode(&self, station: &Station) -> Option<Mode> {
        match *self {
            Self::Read(_, _, mode) | Self::Write { mode, .. } if mode != station.modbus() => Some(mode),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum GmtEvent {
    State(Slave, SlaveState),
    /// An address has been asked, and this is there.
    Probed(Slave, Option<Identity>),
    Values(Slave, Block, Vec<u16>),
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
            Self::Write { .. } | Self::Set(..) | Self::WriteMemory(..) | Self::SendSetup(..) => {
                (Activity::Writing, FileUse::None)
            }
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
    driver: |station, _| Box::new(GmtDriver::new(station)),
    demo: |clock, modem| {
        Rig::new(simulator::gmt::Bus::lively(&DEMO_BOARDS, clock), modem, LineSetup::default()).shared()
    },
};

struct GmtDriver {
    bus: Bus,
    /// The same line in the other framing, once a job has asked for that.
    other_bus: Option<Bus>,
    polling: Polling,
    /// A stored recording polls the slaves of the stored plan, until a job names others.
    follows_stored_plan: bool,
}

impl GmtDriver {
    pub fn new(station: &Station) -> Self {
        Self {
            bus: Bus::new(station.reply_timeout(), station.framing).with_mode(station.modbus()),
            other_bus: None,
            follows_stored_plan: true,
            polling: Polling { poller: Poller::default(), recording: RecordingState::STOPPED, failure: None },
        }
    }

    fn on_bus<T>(
        &mut self,
        context: &mut DriverContext<'_>,
        work: impl FnOnce(&mut Master<'_>, &mut Polling, &mut JobSummary) -> Result<T, GmtError>,
    ) -> Result<T, GmtError> {
        if !context.connection.is_open() {
            self.bus.reset();
        }
        context.connection.run(|channel| {
            work(&mut Master::new(channel, &mut self.bus, gmt::LIMITS), &mut self.polling, context.summary)
        })
    }

    /// Runs a job in the other framing. Polling waits meanwhile, and each framing leaves the line with no reply on its
    /// way.
    fn ask_in(&mut self, mode: Mode, job: &GmtJob, context: &mut DriverContext<'_>) -> Result<(), GmtError> {
        let (emit, station) = (context.emit, context.station);
        self.drain_pending(context);
        let bus = self
            .other_bus
            .get_or_insert_with(|| Bus::new(station.reply_timeout(), station.framing).with_mode(mode));
        bus.reset();
        let outcome = context.connection.run(|channel| {
            Master::new(channel, bus, gmt::LIMITS).framed_as(station.framing_for(mode), |master| {
                let asked = self.polling.ask(master, job, station, emit);
                master.drain_pending()?;
                Ok(asked)
            })?
        });
        self.bus.reset();
        outcome
    }

    fn work(&mut self, job: &GmtJob, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let (emit, station) = (context.emit, context.station);
        if let Some(mode) = job.other_mode(station) {
            return Ok(self.ask_in(mode, job, context)?);
        }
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
        let (was_recording, mut is_new_line) =
            (polling.recording.is_running(), !context.connection.is_open());
        context.connection.run_reconnecting(|channel, advanced| {
            if std::mem::replace(&mut is_new_line, true) {
                self.bus.reset();
            }
            let mut master = Master::new(channel, &mut self.bus, gmt::LIMITS);
            while let Some(due) = polling.poller.next_due()
                && !is_done(&polling.poller)
                && end.is_none_or(|end| clock.now() < end)
                && polling.recording.is_running() == was_recording
            {
                master.idle_for(end.map_or(due, |end| due.min(end)) - clock.now())?;
                *advanced |= polling.step(&mut master, emit, context.summary)?;
            }
            Ok(())
        })
    }

    /// Reads every watched slave afresh. A silent one is a warning, and a failure if no other answers.
    fn record_contact(&self, context: &mut DriverContext<'_>) {
        context.record_contact([], None, None);
        let boards = self.polling.poller.states().filter_map(|(slave, state)| {
            let Identity { model, firmware, .. } = state.identity.as_ref()?;
            Some(format!("{slave}: {} {}", model.as_ref()?.name, firmware.as_deref().unwrap_or_default()))
        });
        context.record_identity(boards.collect::<Vec<_>>().join("; "));
    }

    fn read_round(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        self.polling.failure = None;
        self.polling.poller.begin_round(context.clock.now());
        self.poll_until(context, None, Poller::is_round_over)?;
        let (answering, silent): (Vec<_>, Vec<_>) =
            self.polling.poller.states().partition(|(_, state)| state.contact.is_alive());
        let no_reply = silent.first().map(|&(slave, _)| GmtError::Modbus(ModbusError::NoReply(slave)));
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
            _ => Err(JobError::Crashed),
        }
    }

    fn other_framing(&self, job: &Job, station: &Station) -> Option<Framing> {
        let Job::Gmt(job) = job else { return None };
        job.other_mode(station).map(|mode| station.framing_for(mode))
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
        self.drain_pending(context);
    }

    fn drain_pending(&mut self, context: &mut DriverContext<'_>) {
        if context.connection.is_open() {
            // A line that fails now has no reply left on it either.
            _ = self.on_bus(context, |master, _, _| Ok(master.drain_pending()?));
        }
    }
}

/// Over a call no reply could be as quick as on a cable.
fn scan_wait(station: &Station) -> Duration {
    let usual = if station.phone.is_some() { 15 * gmt::SCAN_WAIT } else { gmt::SCAN_WAIT };
    station.timeout.map_or(usual, |timeout| timeout.0)
}
