//! The SL-Data's configuration dialogue and functional tests, as jobs.

use std::time::Duration;

use super::{DeviceError, DeviceJob, DlgEvent, DriverContext};
use crate::devices::dlg::DlgError;
use crate::devices::dlg::setup::{
    Channel, Dialogue, Phase, Settings, SetupError, TestControl, TestView, Timing,
};
use crate::engine::{Activity, DlgJob, ErrorClass, Event, FileUse, Job, JobError, Progress};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetupJob {
    /// The logger may take this long to be switched on.
    pub wait: Duration,
    /// Without it the job only reads.
    pub write: Option<Box<Write>>,
}

/// The logger offers its functional tests only after saving, so they are part of a write, which may change nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Write {
    /// The job stops if the logger does not hold these, which the user has seen.
    pub old: Settings,
    pub changes: Settings,
    pub tests: Option<TestControl>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SetupEvent {
    Read(Settings),
    /// The logger has saved these, whatever becomes of the rest of the job.
    Saved(Settings),
    Tests(Box<TestView>),
}

impl From<SetupJob> for Job {
    fn from(job: SetupJob) -> Self {
        Self::Dlg(DlgJob::Setup(job))
    }
}

impl DeviceJob for SetupJob {
    fn describe(&self) -> (Activity, FileUse) {
        let activity = match &self.write {
            None => Activity::Reading,
            Some(write) if write.tests.is_some() => Activity::Testing,
            Some(_) => Activity::Writing,
        };
        (activity, FileUse::None)
    }
}

impl DeviceError for SetupError {
    fn class(&self) -> ErrorClass {
        if *self == Self::CableOnly { ErrorClass::Permanent } else { ErrorClass::Line }
    }
}

pub(super) fn run(job: &SetupJob, context: &mut DriverContext<'_>) -> Result<(), JobError> {
    if context.station.phone.is_some() {
        return Err(DlgError::from(SetupError::CableOnly).into());
    }
    let (emit, timing) = (context.emit, Timing { wait: job.wait, reply: context.station.reply_timeout() });
    let announce = |event| emit(Event::Dlg(DlgEvent::Setup(event)));
    let mut tell = |phase: Phase, channel: Option<Channel>| {
        let place = channel.map(|channel| channel.to_string()).unwrap_or_default();
        emit(Event::Progress(Progress::about(&format!("dlg-setup-phase-{phase}"), &[("place", &place)])));
    };
    let outcome = context.connection.run(|line| {
        let mut dialogue = Dialogue::new(line, timing, &mut tell);
        let Some(write) = &job.write else {
            return dialogue.read().map(|settings| announce(SetupEvent::Read(settings)));
        };
        let saved = dialogue.write(&write.old, &write.changes)?;
        announce(SetupEvent::Saved(saved.clone()));
        let Some(control) = &write.tests else { return dialogue.start_logging() };
        emit(Event::Progress(Progress::about("dlg-setup-tests", &[])));
        dialogue.test(&saved, control, &mut |view| announce(SetupEvent::Tests(Box::new(view.clone()))))
    });
    Ok(outcome?)
}
