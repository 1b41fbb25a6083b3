//! An instrument's jobs, and the rounds of readings that go on between them.

use std::time::Duration;

use super::recording::{RecordingState, add_single_row};
use super::registers::{RegisterJob, RegisterWrite, scan_wait};
use super::{DeviceError, DeviceJob, Driver, DriverContext, Factory, REFRESH_EVERY};
use crate::devices::instrument::{self, InstrumentError, Pace, Point, Reader, Reading, WriteRefusal};
use crate::engine::{Activity, ErrorClass, Event, FileUse, Job, JobError};
use crate::link::{Clock, LinkError, PortAddress};
use crate::logfile::Recorder;
use crate::modbus::{Block, Limits, Master, ModbusError, Mode, Slave, Unit, Value};
use crate::modem::ConnectError;
use crate::simulator::{self, LineSetup, Rig};
use crate::stations::Station;

/// The values are read this often while somebody is looking at them.
const LIVE_PERIOD: Duration = Duration::from_secs(1);
/// A station without points is tested by asking so many of the lowest addresses.
const TESTED_ADDRESSES: usize = 16;
/// This is the station's alarm while a slave that answers fails to give some point.
const BAD_POINTS: &str = "unread-points";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum InstrumentJob {
    /// Reads every point once, and fails if none has a value.
    Read,
    /// Says whether the values are on show, while the station is connected.
    Watch(bool),
    /// Makes so many rounds, or goes on for so long, or else until cancelled.
    Poll { period: Duration, rounds: Option<u64>, length: Option<Duration> },
}

impl DeviceJob for InstrumentJob {
    fn describe(&self) -> (Activity, FileUse) {
        (Activity::Reading, FileUse::None)
    }
}

impl RegisterWrite {
    /// Returns the value that was `typed`, and the write that gives it to `point` in one request and reads it back.
    pub fn of_point(point: &Point, mode: Mode, typed: &str) -> Result<(Value, Self), WriteRefusal> {
        point.check_writable()?;
        let value = point.encoding().kind.parse_value(typed).ok_or(WriteRefusal::Value)?;
        let (unit, values) = (Unit::One(point.slave), point.encoding().encode(value));
        Ok((
            value,
            Self { mode, unit, block: point.block(), values, force_multiple: false, reads_back: true },
        ))
    }
}

impl DeviceError for InstrumentError {
    fn class(&self) -> ErrorClass {
        match self {
            Self::File(error) => ErrorClass::of_file(error),
            Self::NotARecording(_) => ErrorClass::WrongFile,
            Self::NoPoints => ErrorClass::Permanent,
            _ => ErrorClass::Line,
        }
    }
}

impl From<InstrumentError> for JobError {
    fn from(error: InstrumentError) -> Self {
        match error {
            InstrumentError::Modbus(ModbusError::Connect(error)) => Self::Connect(error),
            other => Self::Instrument(other),
        }
    }
}

pub(super) const FACTORY: Factory = Factory {
    driver: |_, _| {
        Box::new(InstrumentDriver {
            reader: Reader::default(),
            recording: RecordingState::STOPPED,
            failure: None,
            is_watched: false,
        })
    },
    demo: |_, modem| Rig::new(simulator::instrument::Bus::demo(), modem, LineSetup::default()).shared(),
};

struct InstrumentDriver {
    reader: Reader,
    /// Its plan is the interval between rows.
    recording: RecordingState<Duration>,
    /// No row is being added, for this reason.
    failure: Option<InstrumentError>,
    is_watched: bool,
}

impl InstrumentDriver {
    fn pace(&self) -> Pace {
        Pace::Every(if self.is_watched {
            LIVE_PERIOD
        } else {
            self.recording.plan().copied().unwrap_or(REFRESH_EVERY)
        })
    }

    /// Makes rounds until `is_done` says so, when it is asked before each request with the latest reading.
    fn read_until(
        &mut self,
        context: &mut DriverContext<'_>,
        pace: Pace,
        mut is_done: impl FnMut(Option<&Reading>) -> bool,
    ) -> Result<(), InstrumentError> {
        let (emit, clock, reader) = (context.emit, context.clock, &mut self.reader);
        if context.station.points().is_empty() {
            return Err(InstrumentError::NoPoints);
        }
        reader.restart(context.station.points());
        let mut work = |master: &mut Master<'_>, advanced: &mut bool| {
            while let Some(due) = reader.next_due() {
                master.idle_for((due - clock.now()).min(LIVE_PERIOD / 10))?;
                let reading = reader.step(master, pace)?;
                *advanced = true;
                if let Some(reading) = &reading {
                    emit(Event::Instrument(reading.clone()));
                }
                if is_done(reading.as_ref()) {
                    break;
                }
            }
            Ok(())
        };
        while reconnects_at_once(context.station) {
            let mut advanced = false;
            match context.on_bus(Limits::STANDARD, |master, _| work(master, &mut advanced)) {
                Err(ConnectError::Link(LinkError::Lost { .. })) if advanced => {}
                Err(ConnectError::Link(LinkError::Lost { .. })) => break,
                outcome => return Ok(outcome?),
            }
        }
        Ok(context.on_bus_reconnecting(Limits::STANDARD, |master, _, advanced| work(master, advanced))?)
    }

    fn read_once(&mut self, context: &mut DriverContext<'_>) -> Result<Reading, InstrumentError> {
        let mut latest = None;
        self.read_until(context, Pace::Once, |reading| {
            latest = reading.cloned();
            latest.is_some()
        })?;
        let reading = latest.ok_or(InstrumentError::NoPoints)?;
        note_contact(&reading, context);
        reading.check().map(|()| reading)
    }

    /// Gives a reading to the recording, if its interval still lacks a row.
    fn offer(&mut self, reading: &Reading, context: &mut DriverContext<'_>) {
        let clock = context.clock;
        let offered = self.recording.offer(context.emit, context.summary, |recorder, every| {
            if recorder.is_due(*every, clock) {
                instrument::add_row(recorder, reading, clock)
            } else {
                Ok(())
            }
        });
        // Silent slaves are a concern of their own.
        let is_in_vain = self.recording.is_running() && reading.was_answered();
        self.failure = offered
            .and_then(|()| if is_in_vain { reading.check() } else { Ok(()) })
            .err()
            .or(self.failure.take());
    }

    /// A station that is being set up has no points yet, and any slave will do to show that the line works.
    fn test(&mut self, context: &mut DriverContext<'_>) -> Result<(), InstrumentError> {
        let (emit, station) = (context.emit, context.station);
        if !station.points().is_empty() {
            let reading = self.read_once(context)?;
            let first = reading
                .iter()
                .find_map(|(point, value)| Some(format!("{} = {}", point.name, value.as_ref().ok()?)));
            emit(Event::Answered(first));
            return Ok(());
        }
        let mut addresses: Vec<Slave> = Slave::all().take(TESTED_ADDRESSES).collect();
        addresses.extend((station.modbus() == Mode::Tcp).then_some(Slave::on_network(u8::MAX)));
        context.on_bus(Limits::STANDARD, |master, _| {
            for some in [&addresses[..1], &addresses[1..]] {
                let found = master.scan(some, Block::FIRST_REGISTER, scan_wait(station), &mut |_, _| {})?;
                if let Some(slave) = found.keys().next() {
                    emit(Event::Answered(Some(format!("Slave {slave}"))));
                    return Ok(());
                }
            }
            Err(InstrumentError::NobodyAnswers)
        })
    }
}

/// Some servers close the connection after every reply.
fn reconnects_at_once(station: &Station) -> bool {
    matches!(station.port, PortAddress::Tcp(_)) && station.phone.is_none()
}

fn note_contact(reading: &Reading, context: &mut DriverContext<'_>) {
    if reading.was_answered() {
        (context.emit)(Event::Answered(None));
        context.record_contact(reading.has_bad_points.then_some(BAD_POINTS), None, None);
    }
    context.summary.silent_boards = Some(reading.silent_slaves.iter().map(|slave| slave.number()).collect());
}

fn open_recorder(context: &DriverContext<'_>) -> Result<Recorder, JobError> {
    if context.station.points().is_empty() {
        return Err(InstrumentError::NoPoints.into());
    }
    Ok(instrument::open_recorder(context.file()?, &context.home.bookmarks())?)
}

impl Driver for InstrumentDriver {
    fn run(&mut self, job: &Job, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        match job {
            Job::Connect => {
                self.reader.restart(context.station.points());
                context.on_bus(Limits::STANDARD, |_, _| Ok::<_, InstrumentError>(()))?
            }
            Job::Test => self.test(context)?,
            Job::Registers(job) => {
                job.run(Limits::STANDARD, context).map_err(InstrumentError::from)?;
                // Once there are points, only their readings say how the station is.
                if matches!(job, RegisterJob::Explore(..)) && context.station.points().is_empty() {
                    context.record_contact([], None, None);
                }
                // A write shows in the values at once.
                if matches!(job, RegisterJob::Write(_)) {
                    self.reader.restart(context.station.points());
                }
            }
            Job::Instrument(InstrumentJob::Read) => _ = self.read_once(context)?,
            Job::Instrument(InstrumentJob::Watch(is_watched)) => {
                self.is_watched = *is_watched;
                self.reader.restart(context.station.points());
            }
            &Job::Instrument(InstrumentJob::Poll { period, rounds, length }) => {
                let (clock, mut made) = (context.clock, 0);
                let end = length.map(|length| clock.now() + length);
                self.read_until(context, Pace::Every(period), |reading| {
                    made += u64::from(reading.is_some());
                    rounds.is_some_and(|rounds| made >= rounds) || end.is_some_and(|end| clock.now() >= end)
                })?
            }
            _ => return Err(JobError::Crashed),
        }
        Ok(())
    }

    /// Reads the points afresh, and adds them as one row unless a recording takes the readings.
    fn collect(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let recorder = (!self.recording.is_running()).then(|| open_recorder(context)).transpose()?;
        let reading = self.read_once(context);
        // The failure says that no slave answers, and the station needs no further concern for each.
        if matches!(reading, Err(InstrumentError::Unread(..))) {
            context.summary.silent_boards = Some(Vec::new());
        }
        let reading = reading?;
        for problem in
            reading.problems().into_iter().filter(|problem| matches!(problem, InstrumentError::Unread(..)))
        {
            context.summary.add_warning(problem.into());
        }
        match (recorder, context.clock) {
            (Some(recorder), clock) => {
                _ = add_single_row(recorder, context, |recorder| {
                    instrument::add_row(recorder, &reading, clock)
                })?
            }
            (None, _) => self.offer(&reading, context),
        }
        Ok(self.failure.take().map_or(Ok(()), Err)?)
    }

    fn record(&mut self, every: Option<Duration>, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let (failure, former_pace) = (self.failure.take(), self.pace());
        let Some(every) = every else {
            return Ok(self.recording.end(context.emit).map_err(InstrumentError::from)?);
        };
        failure.map_or(Ok(()), Err)?;
        if context.station.points().is_empty() {
            self.recording.end(context.emit).map_err(InstrumentError::from)?;
        }
        let was_running = self.recording.is_running();
        self.recording.start(every, context.emit, || open_recorder(context))?;
        if !was_running || self.pace() != former_pace {
            self.reader.restart(context.station.points());
        }
        Ok(())
    }

    fn poll_delay(&self, clock: &dyn Clock) -> Duration {
        // The station's points may be changed meanwhile.
        self.reader.next_due().map_or(LIVE_PERIOD, |due| (due - clock.now()).min(LIVE_PERIOD))
    }

    fn poll(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        if self.reader.points() != context.station.points() {
            self.reader.restart(context.station.points());
            context.summary.silent_boards = Some(Vec::new()).filter(|_| context.station.points().is_empty());
        }
        self.reader.follow_clock(self.pace(), context.clock);
        if self.reader.next_due().is_none_or(|due| due > context.clock.now()) {
            return Ok(());
        }
        let (pace, may_retry) = (self.pace(), reconnects_at_once(context.station));
        let mut step = || context.on_bus(Limits::STANDARD, |master, _| self.reader.step(master, pace));
        let reading = match step() {
            Err(ConnectError::Link(LinkError::Lost { .. })) if may_retry => step()?,
            outcome => outcome?,
        };
        if let Some(reading) = reading {
            self.offer(&reading, context);
            note_contact(&reading, context);
            (context.emit)(Event::Instrument(reading));
        }
        Ok(())
    }

    fn leave(&mut self, context: &mut DriverContext<'_>) {
        if let Err(error) = self.recording.end(context.emit) {
            (context.emit)(Event::Trouble(InstrumentError::from(error).into()));
        }
        context.leave_bus(Limits::STANDARD);
    }
}
