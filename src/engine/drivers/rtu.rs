//! The microRTU's jobs.

use std::path::PathBuf;
use std::time::Duration;

use super::{DeviceError, DeviceJob, Driver, DriverContext, Factory};
use crate::devices::clock::{ClockSetting, DeviceTime};
use crate::devices::rtu::{
    self, Client, ClientState, Command, Config, Download, Edits, Inbox, Log, RtuError, Sampling, Sms,
    Snapshot, Transfer,
};
use crate::engine::{Activity, ErrorClass, Event, FileUse, Job, JobError, Notice, Progress};
use crate::link::{Clock, Throttle};
use crate::logfile::{FileError, Stamp};
use crate::modbus::ModbusError;
use crate::modem::ConnectError;
use crate::simulator::rtu::{Quirks, Unit};
use crate::simulator::{LineSetup, Rig};
use crate::stations::{CollectFrom, Station};
use crate::store::Learned;

/// The status is read often enough to draw a trend.
const REFRESH_EVERY: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RtuJob {
    Status,
    /// Adds what is new in the minute log and the daily log to the station's files.
    DownloadNew,
    Download(Download),
    /// Waits so long for the unit to call, and then downloads what is new.
    Answer(Duration),
    SetClock(ClockSetting),
    /// Switches output 0 or 1.
    Switch(usize, bool),
    /// With `save_first`, the logs are downloaded before anything that erases them.
    Command {
        command: Command,
        save_first: bool,
    },
    ReadConfig,
    Configure {
        edits: Edits,
        may_erase: bool,
        save_first: bool,
    },
    /// Starts the one-second recording now, or at the given time.
    Record(Option<DeviceTime>),
    SendSms(Sms),
    /// Moves the unit's messages from the SIM into this SMS log.
    ReadInbox(PathBuf),
}

#[derive(Clone, Debug, PartialEq)]
pub enum RtuEvent {
    Snapshot(Snapshot),
    /// Tells what has been saved so far. The last such event of a download is exact.
    Transfer(Log, Transfer),
    Config(Config),
    RecordingStart(Stamp),
    /// The network has taken a message with this text.
    Sent(String),
    Inbox(Inbox),
}

impl DeviceJob for RtuJob {
    fn describe(&self) -> (Activity, FileUse) {
        match self {
            Self::Download(order) if order.log != Log::Minute => (Activity::Downloading, FileUse::None),
            Self::DownloadNew | Self::Download(_) | Self::Answer(_) => {
                (Activity::Downloading, FileUse::Download)
            }
            Self::Command { save_first: true, .. } | Self::Configure { save_first: true, .. } => {
                (Activity::Writing, FileUse::SaveFirst)
            }
            Self::Status | Self::ReadConfig | Self::ReadInbox(_) => (Activity::Reading, FileUse::None),
            Self::SetClock(_) => (Activity::SettingClock, FileUse::None),
            Self::SendSms(_) => (Activity::Sending, FileUse::None),
            _ => (Activity::Writing, FileUse::None),
        }
    }
}

impl DeviceError for RtuError {
    fn class(&self) -> ErrorClass {
        match self {
            Self::File(error) => ErrorClass::of_file(error),
            Self::Mismatch => ErrorClass::WrongFile,
            Self::NoClock => ErrorClass::Permanent,
            _ => ErrorClass::Line,
        }
    }
}

impl From<RtuError> for JobError {
    fn from(error: RtuError) -> Self {
        match error {
            RtuError::Modbus(ModbusError::Connect(error)) => Self::Connect(error),
            other => Self::Rtu(other),
        }
    }
}

pub(super) const FACTORY: Factory = Factory {
    driver: |station, learned| Box::new(RtuDriver::new(station, learned)),
    demo: |clock, modem| {
        Rig::new(Unit::lively(clock, Quirks::default()), modem, LineSetup::default()).shared()
    },
};

struct RtuDriver {
    client_state: ClientState,
    sampling: Sampling,
}

impl RtuDriver {
    pub fn new(station: &Station, learned: &Learned) -> Self {
        let (slave, remote) = (station.rtu().slave, station.phone.is_some());
        let mut client_state = ClientState::new(station.reply_timeout(), station.framing, slave, remote);
        client_state.recording_start = learned.recording_start.map(Stamp::from);
        Self { client_state, sampling: learned.sampling }
    }

    /// Runs `work`, and then reads and reports the unit's state, even if `work` was refused.
    fn with_snapshot<T>(
        &mut self,
        context: &mut DriverContext<'_>,
        work: impl FnOnce(&mut Client<'_>) -> Result<T, RtuError>,
    ) -> Result<T, RtuError> {
        let (outcome, snapshot) =
            self.client_state.with_client(context.connection, |client| match work(client) {
                Err(error @ RtuError::Modbus(_)) => Err(error),
                outcome => Ok((outcome, client.snapshot()?)),
            })?;
        self.emit_snapshot(context, snapshot);
        outcome
    }

    fn download(&mut self, context: &mut DriverContext<'_>, order: &Download) -> Result<(), RtuError> {
        let (emit, mut transfer, mut throttle) =
            (context.emit, Transfer::default(), Throttle::new(context.clock));
        let tell = |transfer: &Transfer| {
            let subject = Progress::about(&format!("rtu-log-{}", order.log.code()), &[]);
            let Transfer { fraction, latest, .. } = *transfer;
            emit(Event::Progress(Progress { fraction, latest, ..subject }));
            emit(Event::Rtu(RtuEvent::Transfer(order.log, transfer.clone())));
            emit(Event::RowsAdded);
        };
        let outcome = rtu::download(
            context.connection,
            &mut self.client_state,
            order,
            &context.home.bookmarks(),
            &mut transfer,
            &mut |transfer| throttle.run_if_due(|| tell(transfer)),
        );
        if matches!(outcome, Err(RtuError::File(FileError::Replaced(_)))) {
            // What was written went with the file that was replaced.
            transfer = Transfer { snapshot: transfer.snapshot, ..Transfer::default() };
        }
        tell(&transfer);
        context.summary.bytes += transfer.bytes;
        context.summary.rows += transfer.rows;
        for warning in &transfer.file_warnings {
            context.warn(Notice::File(warning.clone()));
        }
        for warning in transfer.warnings() {
            context.warn(Notice::Rtu(warning));
        }
        if let Some(snapshot) = transfer.snapshot {
            self.emit_snapshot(context, snapshot);
        }
        outcome
    }

    /// The minute log comes first, because the unit is about to overwrite it.
    fn download_new(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let (file, scales) = (context.file()?, context.station.rtu().scales);
        let order =
            |log: Log| Download { log, file: log.beside(file), start_over: false, start: None, scales };
        Ok([Log::Minute, Log::Daily].into_iter().try_for_each(|log| self.download(context, &order(log)))?)
    }

    fn emit_snapshot(&mut self, context: &mut DriverContext<'_>, snapshot: Snapshot) {
        self.sampling = snapshot.sampling;
        context.record_contact(snapshot.alarms(), None, Some(snapshot.clock));
        let name = format!("microRTU-PC {}, {}", snapshot.code, snapshot.firmware);
        context.record_identity(name.clone());
        (context.emit)(Event::Answered(Some(name)));
        (context.emit)(Event::Rtu(RtuEvent::Snapshot(snapshot)));
    }

    fn send(&mut self, context: &mut DriverContext<'_>, sms: &Sms) -> Result<(), JobError> {
        let number = context.station.sms_number().ok_or(ConnectError::NoModem)?;
        let mut mailbox = context.connection.mailbox()?;
        let text = sms.text(context.clock.civil())?;
        // From here on the message may have gone even if sending fails. Only the trigger will tell what came of it.
        if sms.affects_recording {
            self.client_state.recording_start = None;
        }
        mailbox.send(number, &text)?;
        self.sampling = sms.applied_to(self.sampling);
        (context.emit)(Event::Rtu(RtuEvent::Sent(text.as_str().to_owned())));
        if let Some(start) = sms.recording_start {
            (context.emit)(Event::Rtu(RtuEvent::RecordingStart(start)));
        }
        Ok(())
    }

    fn work(&mut self, job: &RtuJob, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let (emit, station) = (context.emit, context.station);
        if let RtuJob::Command { command, .. } = job {
            command.check_route(station.phone.is_some())?;
        }
        if job.describe().1 == FileUse::SaveFirst {
            self.download_new(context)?;
        }
        match job {
            RtuJob::Status => self.with_snapshot(context, |_| Ok(()))?,
            RtuJob::DownloadNew => self.download_new(context)?,
            RtuJob::Download(order) => self.download(context, order)?,
            RtuJob::Answer(timeout) => {
                context.file()?;
                context.connection.answer(station.sms_number(), *timeout)?;
                self.download_new(context)?;
            }
            RtuJob::SetClock(setting) => self.with_snapshot(context, |client| client.set_clock(*setting))?,
            RtuJob::Switch(output, on) => {
                self.with_snapshot(context, |client| client.switch(*output, *on))?
            }
            RtuJob::Command { command, .. } => {
                self.client_state.with_client(context.connection, |client| client.command(*command))?
            }
            RtuJob::ReadConfig => emit(Event::Rtu(RtuEvent::Config(
                self.with_snapshot(context, |client| Ok(client.read_config()?))?,
            ))),
            RtuJob::Configure { edits, may_erase, .. } => {
                let config = self
                    .client_state
                    .with_client(context.connection, |client| client.configure(edits, *may_erase))?;
                self.sampling = config.sampling();
                emit(Event::Rtu(RtuEvent::Config(config)));
            }
            RtuJob::Record(later) => {
                let start = self.client_state.with_client(context.connection, |client| {
                    client.record(later.map(|DeviceTime(time)| time))
                })?;
                emit(Event::Rtu(RtuEvent::RecordingStart(start)));
            }
            RtuJob::SendSms(sms) => self.send(context, sms)?,
            RtuJob::ReadInbox(file) => {
                let mut inbox = Inbox::for_unit(self.sampling, station.rtu().scales);
                let outcome = rtu::read_inbox(
                    context.connection,
                    station.sms_number().ok_or(ConnectError::NoModem)?,
                    file,
                    &context.home.bookmarks(),
                    &mut inbox,
                );
                context.summary.bytes += inbox.bytes;
                context.summary.rows += inbox.new.len() as u64;
                if !inbox.new.is_empty() && station.collection.source == CollectFrom::Sms {
                    context.record_contact([], None, None);
                }
                for warning in &inbox.file_warnings {
                    context.warn(Notice::File(warning.clone()));
                }
                for warning in inbox.warnings(context.clock.civil()) {
                    context.warn(Notice::Rtu(warning));
                }
                emit(Event::Rtu(RtuEvent::Inbox(inbox)));
                outcome?;
            }
        }
        Ok(())
    }
}

impl Driver for RtuDriver {
    fn run(&mut self, job: &Job, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        match job {
            Job::Connect | Job::Test => self.work(&RtuJob::Status, context),
            Job::Rtu(job) => self.work(job, context),
            _ => Err(JobError::Crashed),
        }
    }

    /// The inbox is read first, because the unit's modem is off for most of the day. The logs are tried even if that
    /// fails.
    fn collect(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let (source, file) = (context.station.collection.source, context.file()?);
        let inbox = if source == CollectFrom::Logs {
            Ok(())
        } else {
            self.work(&RtuJob::ReadInbox(Log::Sms.beside(file)), context)
        };
        if source == CollectFrom::Sms { inbox } else { self.download_new(context).and(inbox) }
    }

    fn correct_clock(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        self.work(&RtuJob::SetClock(ClockSetting::Now), context)
    }

    fn poll_delay(&self, _: &dyn Clock) -> Duration {
        REFRESH_EVERY
    }

    fn leave(&mut self, context: &mut DriverContext<'_>) {
        if context.connection.is_open() {
            // A line that fails now has no reply left on it either.
            _ = self
                .client_state
                .with_client(context.connection, |client| Ok(client.master.drain_pending()?));
        }
    }

    fn save_learned(&self, learned: &mut Learned) {
        learned.recording_start = self.client_state.recording_start.map(Stamp::civil);
        learned.sampling = self.sampling;
    }
}
