//! What a worker can be asked, and what it tells.

use std::mem::discriminant;
use std::path::PathBuf;
use std::sync::Arc;

use super::{
    BabucEvent, BabucJob, ClockWarning, Console, DlgEvent, DlgJob, GmtEvent, GmtJob, RtuEvent, RtuJob,
    SdiEvent, SdiJob, Trigger,
};
use crate::devices::babuc::BabucError;
use crate::devices::dlg::{self, DlgError};
use crate::devices::gmt::GmtError;
use crate::devices::rtu::{self, Log, RtuError};
use crate::devices::sdi::SdiError;
use crate::link::{Baud, LinkError};
use crate::logfile::{self, FileError, LogError};
use crate::modbus::ModbusError;
use crate::modem::{self, ConnectError, Interruption, Step};
use crate::store::{CollectionRecord, Language, SettingsError};

/// Any job connects first if it must, and then lets go again unless `Connect` came before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Job {
    /// Stay connected, and refresh the status every few seconds.
    Connect,
    Disconnect,
    /// Check that the device answers, forgetting what was learned about it.
    Test,
    /// Save what is new, and do what the station's routine asks. An export is headed in this language.
    Collect(Trigger, Language),
    Console(Console),
    Dlg(DlgJob),
    Sdi(SdiJob),
    Gmt(GmtJob),
    Rtu(RtuJob),
    Babuc(BabucJob),
}

impl Job {
    /// Whether it adds to the station's own file, and so belongs in its history.
    pub fn is_download(&self) -> bool {
        match self {
            Self::Collect(..)
            | Self::Dlg(DlgJob::Download(_))
            | Self::Rtu(RtuJob::DownloadNew | RtuJob::Answer(_)) => true,
            Self::Rtu(RtuJob::Download(order)) => order.log == Log::Minute,
            _ => false,
        }
    }

    /// Whether it would begin the station's file anew if that had gone.
    pub fn writes_data_file(&self) -> bool {
        self.is_download()
            || self.starts_recording()
            || matches!(
                self,
                Self::Rtu(
                    RtuJob::Command { save_first: true, .. } | RtuJob::Configure { save_first: true, .. }
                )
            )
    }

    pub(super) fn starts_recording(&self) -> bool {
        matches!(self, Self::Gmt(GmtJob::Record(Some(_))) | Self::Babuc(BabucJob::Record(Some(_))))
    }

    pub(super) fn ends_recording(&self) -> bool {
        matches!(self, Self::Gmt(GmtJob::Record(None)) | Self::Babuc(BabucJob::Record(None)))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The job's turn on the port has come.
    Started,
    Step(Step),
    /// The console is open, or has something to show.
    Console,
    Dlg(DlgEvent),
    Sdi(SdiEvent),
    Gmt(GmtEvent),
    Rtu(RtuEvent),
    Babuc(BabucEvent),
    /// A download or a collection has ended in this way.
    Collected(CollectionRecord),
    /// The history was written to between jobs.
    ContactNoted,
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

/// Something that the user should know, though the job went on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    Line(modem::Warning),
    File(logfile::Warning),
    Dlg(dlg::Warning),
    Rtu(rtu::Warning),
    Clock(ClockWarning),
    /// Earlier downloads were saved in this file, which is now missing or empty.
    FileGone(PathBuf),
    /// A collection reached its longest call before it had saved anything, as the next may too.
    CappedEmpty,
    /// The history could not be written, so the overview will not know of this contact.
    NotNoted(FileError),
    /// The device answers at this rate, and not at the station's.
    OtherBaud(Baud),
}

impl Notice {
    /// Whether the two differ only in their details, so that the newer can take the other's place.
    pub fn is_same_kind(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Line(one), Self::Line(other)) => discriminant(one) == discriminant(other),
            (Self::File(one), Self::File(other)) => discriminant(one) == discriminant(other),
            (Self::Dlg(one), Self::Dlg(other)) => discriminant(one) == discriminant(other),
            (Self::Rtu(one), Self::Rtu(other)) => discriminant(one) == discriminant(other),
            (Self::FileGone(one), Self::FileGone(other)) => one == other,
            _ => discriminant(self) == discriminant(other),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum JobError {
    #[error(transparent)]
    Connect(#[from] ConnectError),
    #[error(transparent)]
    Dlg(DlgError),
    #[error(transparent)]
    Sdi(SdiError),
    #[error(transparent)]
    Gmt(GmtError),
    #[error(transparent)]
    Rtu(RtuError),
    #[error(transparent)]
    Babuc(BabucError),
    #[error("the station has no data file")]
    NoFile,
    #[error("the station's kind of device keeps no log")]
    NothingToCollect,
    #[error(transparent)]
    Stored(#[from] SettingsError),
    #[error("the export after the collection failed: {0}")]
    Export(LogError),
    #[error("the job went on, with a warning")]
    Notice(Notice),
    #[error("Campo itself has a fault")]
    Crashed,
}

impl JobError {
    pub const CANCELLED: Self = Self::Connect(ConnectError::Link(LinkError::Cancelled));

    /// Whether calling again soon could end otherwise.
    pub fn is_transient(&self) -> bool {
        use ConnectError::{InitRefused, PinRefused, PinWithheld, SimLocked};
        !matches!(
            self,
            Self::Connect(PinRefused | PinWithheld | SimLocked { .. } | InitRefused { .. })
                | Self::Dlg(DlgError::Mismatch(_) | DlgError::NoCard)
                | Self::Gmt(GmtError::NotARecording(_))
                | Self::Rtu(RtuError::Mismatch | RtuError::NoClock | RtuError::File(FileError::Foreign(_)))
                | Self::Babuc(BabucError::NoProfile | BabucError::NoId | BabucError::NoOpcode(_))
                | Self::NoFile
                | Self::NothingToCollect
        )
    }

    /// Whether the job only stopped for the user to decide something.
    pub fn is_question(&self) -> bool {
        matches!(
            self,
            Self::Sdi(SdiError::WouldReplace(_) | SdiError::WouldReplaceOnPc(_) | SdiError::Name(_))
        )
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

impl From<SdiError> for JobError {
    fn from(error: SdiError) -> Self {
        match error {
            SdiError::Connect(error) => Self::Connect(error),
            other => Self::Sdi(other),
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

impl From<RtuError> for JobError {
    fn from(error: RtuError) -> Self {
        match error {
            RtuError::Modbus(ModbusError::Connect(error)) => Self::Connect(error),
            other => Self::Rtu(other),
        }
    }
}

impl From<BabucError> for JobError {
    fn from(error: BabucError) -> Self {
        match error {
            BabucError::Connect(error) => Self::Connect(error),
            other => Self::Babuc(other),
        }
    }
}

impl Interruption for JobError {
    fn connect_error(&self) -> Option<&ConnectError> {
        if let Self::Connect(error) = self { Some(error) } else { None }
    }

    fn is_bad_line(&self) -> bool {
        false
    }
}
