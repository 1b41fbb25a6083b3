//! What a worker can be asked, and what it tells.

use std::sync::Arc;

use super::{DlgEvent, DlgJob};
use crate::devices::dlg::DlgError;
use crate::link::LinkError;
use crate::modem::{ConnectError, Step};

/// Any job connects first if it must, and then lets go again unless `Connect` came before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Job {
    /// Stay connected, and refresh the status every few seconds.
    Connect,
    Disconnect,
    /// Check that the device answers, forgetting what was learned about it.
    Test,
    Dlg(DlgJob),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The job's turn on the port has come.
    Started,
    Step(Step),
    Dlg(DlgEvent),
    Notice(Notice),
    /// A problem outside a job, or after one that did its work.
    Trouble(JobError),
    /// Whether the station is being held connected.
    Connected(bool),
    /// A call has been idle for another minute.
    Reminder,
    /// Sent once for each job, after any hanging up.
    Finished(Result<(), JobError>),
}

pub(super) type Emit = Arc<dyn Fn(Event) + Send + Sync>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// Finding the logger's dialect set one of its error bits.
    ProbeRaisedAlarm,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum JobError {
    Connect(ConnectError),
    Dlg(DlgError),
    NoFile,
    /// A fault in Campo itself.
    Crashed,
}

impl JobError {
    pub const CANCELLED: Self = Self::Connect(ConnectError::Link(LinkError::Cancelled));
}

impl From<DlgError> for JobError {
    fn from(error: DlgError) -> Self {
        match error {
            DlgError::Connect(error) => Self::Connect(error),
            other => Self::Dlg(other),
        }
    }
}
