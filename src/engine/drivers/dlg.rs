//! The SL-Data logger's jobs.

use std::path::Path;
use std::time::Duration;

use super::dlg_setup::{self, SetupEvent, SetupJob};
use super::{DeviceError, DeviceJob, Driver, DriverContext, Factory};
use crate::devices::clock::ClockSetting;
use crate::devices::dlg::{
    self, Alarm, ClientState, DlgError, DownloadReport, FastMode, Fill, Plan, Snapshot, Stage, Warning,
};
use crate::engine::{Activity, ErrorClass, Event, FileUse, Job, JobError, Notice, Progress};
use crate::link::Throttle;
use crate::logfile::{FileError, LogFile};
use crate::simulator::{self, LineSetup, Modem, ModemSetup, Rig};
use crate::stations::Station;
use crate::store::Learned;

/// A collection spends at most this long on what a download from a date left out.
const FILL_TIME: Duration = Duration::from_secs(5 * 60);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DlgJob {
    Status,
    Download(Plan),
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
            Self::AlreadyBegun | Self::FutureDate(_) | Self::WouldTakeLong(..) => ErrorClass::Question,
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
            Job::Dlg(DlgJob::Download(plan)) => {
                // Before dialling, so that a locked file costs no call.
                let path = context.file()?;
                self.download(context, path, LogFile::open(path).map_err(DlgError::File)?, plan)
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
        let fill = if context.station.fills_gap() { Fill::For(FILL_TIME) } else { Fill::Nothing };
        self.run(&Job::Dlg(DlgJob::Download(Plan { fill, ..Plan::USUAL })), context)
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
        path: &Path,
        mut store: LogFile,
        plan: Plan,
    ) -> Result<Option<Snapshot>, DlgError> {
        let (client_state, mut report) = (&mut self.client_state, DownloadReport::default());
        let (had_overrun, emit) = (client_state.fast == FastMode::Overran, context.emit);
        let tell = |report: &DownloadReport| {
            if report.snapshot.is_some() {
                emit(Event::Progress(progress(report)));
            }
            emit(Event::Dlg(DlgEvent::Download(Box::new(report.clone()))));
            emit(Event::RowsAdded);
        };
        let mut throttle = Throttle::new(context.clock);
        let mut notify = |report: &DownloadReport| throttle.run_if_due(|| tell(report));
        let mut outcome = dlg::download(
            context.connection,
            client_state,
            (path, &mut store),
            plan,
            &mut report,
            &mut notify,
        );
        if matches!(outcome, Err(DlgError::File(FileError::Replaced(_)))) {
            // What was written went with the file that was replaced.
            report.progress = dlg::Totals::default();
        }
        tell(&report);
        (context.summary.bytes, context.summary.rows) = (report.saved().bytes, report.saved().rows);
        if let Some(snapshot) = &report.snapshot {
            record_contact(context, snapshot);
        }
        warn_of_file(context, &report);
        match client_state.fast {
            FastMode::Overran => context.warn(Notice::Dlg(Warning::Overran)),
            FastMode::Blind => context.warn(Notice::Dlg(Warning::FastBlind)),
            FastMode::Off | FastMode::On | FastMode::Unchecked => {}
        }
        if report.stage == Stage::Filling && matches!(plan.fill, Fill::For(_)) {
            // The collection has done its work, and the next one goes on filling.
            let failure = std::mem::replace(&mut outcome, Ok(())).err().map(JobError::from);
            if let Some(error) = failure.filter(|error| *error != JobError::CANCELLED) {
                context.environment.log_problem(context.station, "filling", &error);
                context.summary.add_warning(error);
            }
        }
        let has_overrun = client_state.fast == FastMode::Overran && !had_overrun;
        let may_have_changed = outcome.is_ok() && (client_state.probed || has_overrun || report.overshot);
        let after =
            may_have_changed.then(|| dlg::read_snapshot(context.connection, client_state).ok()).flatten();
        let has_new_alarm = |(before, after): (&Snapshot, &Snapshot)| {
            after.status.alarms().any(|alarm| !before.status.has(alarm))
        };
        // With no fresh status to say otherwise, the user had better be told.
        if report.overshot && report.snapshot.as_ref().zip(after.as_ref()).is_none_or(has_new_alarm) {
            context.warn(Notice::Dlg(Warning::SearchRaisedAlarm));
        }
        outcome.map(|()| after)
    }
}

fn warn_of_file(context: &mut DriverContext<'_>, report: &DownloadReport) {
    if let Some(warning) = &report.end_set_aside {
        context.warn(Notice::File(warning.clone()));
    }
    for damage in [report.damage_filled, report.damage].into_iter().flatten() {
        context.warn(Notice::Dlg(Warning::CardDamaged(damage)));
    }
    if report.made_gap && report.gap.as_ref().is_some_and(|gap| gap.names_assumed) {
        context.warn(Notice::Dlg(Warning::NamesAssumed));
    }
}

fn progress(report: &DownloadReport) -> Progress {
    let (totals, subject) = match report.stage {
        Stage::Searching => return Progress::about("dlg-searching", &[]),
        Stage::Filling => (report.filled, Progress::about("dlg-filling", &[])),
        Stage::Checking | Stage::NewSamples => (report.progress, Progress::default()),
    };
    let dlg::Totals { fraction, latest, time_left, bytes_per_second, .. } = totals;
    if totals.bytes == 0 {
        return Progress { fraction, ..Progress::about("dlg-checking", &[]) };
    }
    Progress { fraction, latest, time_left, bytes_per_second: Some(bytes_per_second), ..subject }
}

fn record_contact(context: &mut DriverContext<'_>, snapshot: &Snapshot) {
    let identity = format!("{}, {}", snapshot.hardware, snapshot.firmware);
    (context.emit)(Event::Answered(Some(identity.clone())));
    let (alarms, card) = (snapshot.status.alarms().map(Alarm::code), snapshot.status.card().code());
    context.record_contact(alarms, Some(card), Some(snapshot.clock_reading()));
    context.record_identity(identity);
}
