//! The SL-Data logger's jobs.

use super::dlg_setup::{self, SetupEvent, SetupJob};
use super::{DeviceError, DeviceJob, Driver, DriverContext, Factory};
use crate::devices::clock::ClockSetting;
use crate::devices::dlg::{
    self, Alarm, ClientState, DlgError, DownloadReport, FastMode, Snapshot, Start, Warning,
};
use crate::engine::{Activity, ErrorClass, Event, FileUse, Job, JobError, Notice, Progress};
use crate::link::Throttle;
use crate::logfile::{FileError, LogFile};
use crate::simulator::{self, LineSetup, Modem, ModemSetup, Rig};
use crate::stations::Station;
use crate::store::Learned;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DlgJob {
    Status,
    Download(Start),
    SetClock(ClockSetting),
    ClearAlarms,
    Setup(SetupJob),
}

#[derive(Clone, Debug, PartialEq)]
pub enum DlgEvent {
    Snapshot(Snapshot),
    /// Tells what has been saved so far. The last such event of a download is exact.
    Download(Box<DownloadReport>),
    Setup(SetupEvent),
}

impl DeviceJob for DlgJob {
    fn describe(&self) -> (Activity, FileUse) {
        match self {
            Self::Status => (Activity::Reading, FileUse::None),
            Self::Download(_) => (Activity::Downloading, FileUse::Download),
            Self::SetClock(_) => (Activity::SettingClock, FileUse::None),
            Self::ClearAlarms => (Activity::ClearingAlarms, FileUse::None),
            Self::Setup(job) => job.describe(),
        }
    }
}

impl DeviceError for DlgError {
    fn class(&self) -> ErrorClass {
        match self {
            Self::File(error) => ErrorClass::of_file(error),
            Self::Mismatch(_) => ErrorClass::WrongFile,
            Self::Setup(error) => error.class(),
            Self::NoCard => ErrorClass::Permanent,
            _ => ErrorClass::Line,
        }
    }
}

impl From<DlgError> for JobError {
    fn from(error: DlgError) -> Self {
        match error {
            DlgError::Connect(error) => Self::Connect(error),
            other => Self::Dlg(other),
        }
    }
}

pub(super) const FACTORY: Factory = Factory {
    driver: |station, learned| Box::new(DlgDriver::new(station, learned)),
    demo: |clock, _| {
        // Its frames can be told from AT commands, so one demo logger answers both on the cable and through a modem.
        let (modem, line) =
            (Modem::new(ModemSetup::default()), LineSetup { cable_too: true, ..LineSetup::default() });
        Rig::new(simulator::dlg::steady_logger(clock), Some(modem), line).shared()
    },
};

struct DlgDriver {
    client_state: ClientState,
}

impl Driver for DlgDriver {
    fn run(&mut self, job: &Job, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let (connection, client_state) = (&mut *context.connection, &mut self.client_state);
        let outcome = match *job {
            Job::Connect | Job::Test | Job::Dlg(DlgJob::Status) => {
                dlg::read_snapshot(connection, client_state).map(Some)
            }
            Job::Dlg(DlgJob::SetClock(setting)) => {
                dlg::set_clock(connection, client_state, setting).map(Some)
            }
            Job::Dlg(DlgJob::ClearAlarms) => dlg::clear_alarms(connection, client_state).map(Some),
            Job::Dlg(DlgJob::Download(start)) => {
                // Before dialling, so that a locked file costs no call.
                let store = LogFile::open(context.file()?);
                self.download(context, store.map_err(DlgError::File)?, start)
            }
            Job::Dlg(DlgJob::Setup(ref job)) => return dlg_setup::run(job, context),
            _ => return Err(JobError::Crashed),
        };
        let snapshot = outcome.as_ref().ok().cloned().flatten();
        let rejected = |snapshot: &Snapshot| {
            snapshot.status.has(Alarm::ChecksumError) || snapshot.status.has(Alarm::InvalidCommand)
        };
        // With no fresh status to say otherwise, the user had better be told.
        if std::mem::take(&mut self.client_state.probed) && snapshot.as_ref().is_none_or(rejected) {
            context.warn(Notice::Dlg(Warning::ProbeRaisedAlarm));
        }
        if let Some(snapshot) = snapshot {
            record_contact(context, &snapshot);
            (context.emit)(Event::Dlg(DlgEvent::Snapshot(snapshot)));
        }
        Ok(outcome.map(drop)?)
    }

    fn collect(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        self.run(&Job::Dlg(DlgJob::Download(Start::Continue)), context)
    }

    fn correct_clock(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        self.run(&Job::Dlg(DlgJob::SetClock(ClockSetting::Now)), context)
    }

    fn save_learned(&self, learned: &mut Learned) {
        learned.overran |= self.client_state.fast == FastMode::Overran;
        learned.dlg = self.client_state.dialect;
    }
}

impl DlgDriver {
    pub fn new(station: &Station, learned: &Learned) -> Self {
        let mut client_state = ClientState::new(station.reply_timeout(), &station.framing, learned.dlg);
        if station.is_fast() {
            client_state.fast = if learned.overran { FastMode::Overran } else { FastMode::On };
        }
        Self { client_state }
    }

    /// Returns the status afterwards, if it may have changed through our doing.
    fn download(
        &mut self,
        context: &mut DriverContext<'_>,
        mut store: LogFile,
        start: Start,
    ) -> Result<Option<Snapshot>, DlgError> {
        let (client_state, mut report) = (&mut self.client_state, DownloadReport::default());
        let (had_overrun, emit) = (client_state.fast == FastMode::Overran, context.emit);
        let tell = |report: &DownloadReport| {
            if report.snapshot.is_some() {
                emit(Event::Progress(progress(&report.progress)));
            }
            emit(Event::Dlg(DlgEvent::Download(Box::new(report.clone()))));
            emit(Event::RowsAdded);
        };
        let mut throttle = Throttle::new(context.clock);
        let mut notify = |report: &DownloadReport| throttle.run_if_due(|| tell(report));
        let outcome =
            dlg::download(context.connection, client_state, &mut store, start, &mut report, &mut notify);
        if matches!(outcome, Err(DlgError::File(FileError::Replaced(_)))) {
            // What was written went with the file that was replaced.
            report.progress = dlg::Totals::default();
        }
        tell(&report);
        (context.summary.bytes, context.summary.rows) = (report.progress.bytes, report.progress.rows);
        if let Some(snapshot) = &report.snapshot {
            record_contact(context, snapshot);
        }
        if let Some(warning) = report.end_set_aside {
            context.warn(Notice::File(warning));
        }
        if let Some(damage) = report.damage {
            context.warn(Notice::Dlg(Warning::CardDamaged(damage)));
        }
        match client_state.fast {
            FastMode::Overran => context.warn(Notice::Dlg(Warning::Overran)),
            FastMode::Blind => context.warn(Notice::Dlg(Warning::FastBlind)),
            FastMode::Off | FastMode::On | FastMode::Unchecked => {}
        }
        outcome?;
        let changed = client_state.probed || (client_state.fast == FastMode::Overran && !had_overrun);
        Ok(changed.then(|| dlg::read_snapshot(context.connection, client_state).ok()).flatten())
    }
}

fn progress(totals: &dlg::Totals) -> Progress {
    let dlg::Totals { fraction, latest, time_left, bytes_per_second, .. } = *totals;
    if totals.bytes == 0 {
        return Progress { fraction, ..Progress::about("dlg-checking", &[]) };
    }
    Progress { fraction, latest, time_left, bytes_per_second: Some(bytes_per_second), ..Progress::default() }
}

fn record_contact(context: &mut DriverContext<'_>, snapshot: &Snapshot) {
    let identity = format!("{}, {}", snapshot.hardware, snapshot.firmware);
    (context.emit)(Event::Answered(Some(identity.clone())));
    let (alarms, card) = (snapshot.status.alarms().map(Alarm::code), snapshot.status.card().code());
    context.record_contact(alarms, Some(card), Some(snapshot.clock_reading()));
    context.record_identity(identity);
}
