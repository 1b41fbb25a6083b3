//! What the engine can be asked to do with a device, and what it tells meanwhile.

use std::mem::discriminant;
use std::path::PathBuf;
use std::sync::Arc;

use super::drivers::{DeviceError, DeviceJob};
use super::find::{Finding, NotFound, Search};
use super::{
    BabucEvent, BabucJob, ClockWarning, Console, DlgEvent, DlgJob, GmtEvent, GmtJob, InstrumentJob, Progress,
    RegisterEvent, RegisterJob, RtuEvent, RtuJob, SdiEvent, SdiJob, Trigger,
};
use crate::devices::babuc::BabucError;
use crate::devices::dlg::{self, DlgError};
use crate::devices::gmt::GmtError;
use crate::devices::instrument::{self, InstrumentError};
use crate::devices::rtu::{self, RtuError};
use crate::devices::sdi::SdiError;
use crate::link::{Baud, LinkError};
use crate::logfile::{self, FileError, LogError};
use crate::modem::{self, ConnectError, Interruption, Step};
use crate::stations::Kind;
use crate::store::{CollectionRecord, SettingsError};

/// Any job connects first if it must, and then lets go again unless `Connect` came before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Job {
    /// Stay connected, and refresh the status every few seconds.
    Connect,
    /// Stay connected for the station's stored recording, until the user wants the port in another process.
    Record,
    Disconnect,
    /// Check that the device answers, forgetting what was learned about it.
    Test,
    /// Look for any kind of device on the station's port.
    Find(Box<Search>),
    /// Save what is new, and set the device's clock if the station's settings ask for that.
    Collect(Trigger),
    Console(Console),
    Registers(RegisterJob),
    Dlg(DlgJob),
    Sdi(SdiJob),
    Gmt(GmtJob),
    Rtu(RtuJob),
    Babuc(BabucJob),
    Instrument(InstrumentJob),
}

/// What a job is doing, in the user's terms. Its code ends the id of its message, and names the job in the log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub enum Activity {
    Connecting,
    Disconnecting,
    Testing,
    Finding,
    Collecting,
    Console,
    Reading,
    Writing,
    Downloading,
    Uploading,
    SettingClock,
    ClearingAlarms,
    Scanning,
    Sending,
    Deleting,
    Formatting,
    Working,
}

/// What a job does to the station's data file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileUse {
    None,
    /// It adds what is new, and so belongs in the station's history.
    Download,
    /// It adds what is new before it does something else.
    SaveFirst,
    StartRecording,
    EndRecording,
}

impl Job {
    fn describe(&self) -> (Activity, FileUse) {
        match self {
            Self::Connect | Self::Record => (Activity::Connecting, FileUse::None),
            Self::Disconnect => (Activity::Disconnecting, FileUse::None),
            Self::Test => (Activity::Testing, FileUse::None),
            Self::Find(_) => (Activity::Finding, FileUse::None),
            Self::Collect(..) => (Activity::Collecting, FileUse::Download),
            Self::Console(_) => (Activity::Console, FileUse::None),
            Self::Registers(job) => job.describe(),
            Self::Dlg(job) => job.describe(),
            Self::Sdi(job) => job.describe(),
            Self::Gmt(job) => job.describe(),
            Self::Rtu(job) => job.describe(),
            Self::Babuc(job) => job.describe(),
            Self::Instrument(job) => job.describe(),
        }
    }

    pub fn activity(&self) -> Activity {
        self.describe().0
    }

    pub fn file_use(&self) -> FileUse {
        self.describe().1
    }

    /// Whether it needs the port to itself, even on a line where stations take turns.
    pub fn takes_whole_port(&self) -> bool {
        matches!(self, Self::Test | Self::Find(_) | Self::Console(_))
    }

    /// Whether it would begin the station's file anew if that had gone.
    pub fn writes_data_file(&self) -> bool {
        !matches!(self.file_use(), FileUse::None | FileUse::EndRecording)
    }
}

/// Only a device's own panel and commands look at the events that bear its name.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The job's turn on the port has come.
    Started,
    Step(Step),
    Progress(Progress),
    /// The device has answered, and perhaps said what it is.
    Answered(Option<String>),
    /// A search has found a device or a modem.
    Found(Finding),
    /// The station's data file may have grown.
    RowsAdded,
    /// A recording has written so many rows, or has ended.
    Recording(Option<u64>),
    /// The console is open, or has something to show.
    Console,
    Registers(RegisterEvent),
    Dlg(DlgEvent),
    Sdi(SdiEvent),
    Gmt(GmtEvent),
    Rtu(RtuEvent),
    Babuc(BabucEvent),
    Instrument(instrument::Reading),
    /// A download or a collection has ended in this way.
    Collected(CollectionRecord),
    /// A collection that was due found its port in use, and stays due.
    Postponed,
    /// The history or a recording's file was written to between jobs.
    HealthChanged,
    Notice(Notice),
    /// A problem outside a job, or after one that did its work.
    Trouble(JobError),
    /// Whether the station is being held connected.
    Connected(bool),
    /// A stored recording is letting go of its port for something else.
    GaveWay,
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
    /// No more channels fit the data file, so it was kept under this name and a new one begun.
    FileFull(PathBuf),
    /// A collection reached its longest call before it had saved anything, as the next may too.
    CappedEmpty,
    /// The history could not be written, so the overview will not know of this contact.
    NotNoted(FileError),
    /// The device answers at this rate, and not at the station's.
    OtherBaud(Baud),
    /// A device that was found shows the error bits with these codes, or did not tell its status.
    LineErrors(Kind, Option<Vec<&'static str>>),
}

impl Notice {
    /// Whether samples were lost or damaged, which is worth an alert.
    pub fn is_loss(&self) -> bool {
        matches!(self, Self::Rtu(rtu::Warning::Gap(_)) | Self::Dlg(dlg::Warning::CardDamaged(_)))
    }

    /// Whether the two differ only in their details, so that the newer can take the other's place.
    pub fn is_same_kind(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Line(one), Self::Line(other)) => discriminant(one) == discriminant(other),
            (Self::File(one), Self::File(other)) => discriminant(one) == discriminant(other),
            (Self::Dlg(one), Self::Dlg(other)) => discriminant(one) == discriminant(other),
            (Self::Rtu(one), Self::Rtu(other)) => discriminant(one) == discriminant(other),
            (Self::FileGone(one), Self::FileGone(other)) | (Self::FileFull(one), Self::FileFull(other)) => {
                one == other
            }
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
    #[error(transparent)]
    Instrument(InstrumentError),
    #[error(transparent)]
    NotFound(NotFound),
    #[error("the station has no data file")]
    NoFile,
    #[error("the station's kind of device keeps no log")]
    NothingToCollect,
    #[error("the station is a watched file, and has no device")]
    NoDevice,
    #[error(transparent)]
    Watched(#[from] super::WatchError),
    #[error(transparent)]
    Stored(#[from] SettingsError),
    #[error("the export after the collection failed: {0}")]
    Export(LogError),
    #[error("the job went on, with a warning")]
    Notice(Notice),
    #[error("Campo itself has a fault")]
    Crashed,
}

/// All that the schedule and the window need to know about an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorClass {
    /// The line or the device failed, and may not the next time.
    Line,
    /// A file could not be used, and may be usable the next time.
    File,
    /// The data file is missing from the settings or is not this device's, which only the user can put right.
    WrongFile,
    /// Trying again would end in the same way.
    Permanent,
    /// The job stopped only for the user to decide something.
    Question,
}

impl ErrorClass {
    pub(super) fn of_file(error: &FileError) -> Self {
        if matches!(error, FileError::Foreign(_)) { Self::WrongFile } else { Self::File }
    }

    pub fn is_transient(self) -> bool {
        !matches!(self, Self::WrongFile | Self::Permanent)
    }
}

impl JobError {
    pub const CANCELLED: Self = Self::Connect(ConnectError::Link(LinkError::Cancelled));

    pub(super) fn is_port_busy(&self) -> bool {
        matches!(self, Self::Connect(ConnectError::Link(LinkError::Busy { .. })))
    }

    pub fn class(&self) -> ErrorClass {
        use ConnectError::{InitRefused, PinRefused, PinWithheld, SimLocked};
        match self {
            Self::Connect(PinRefused | PinWithheld | SimLocked { .. } | InitRefused { .. })
            | Self::NothingToCollect
            | Self::NoDevice => ErrorClass::Permanent,
            Self::Connect(_) | Self::NotFound(_) | Self::Notice(_) | Self::Crashed => ErrorClass::Line,
            Self::Stored(_) | Self::Export(_) | Self::Watched(_) => ErrorClass::File,
            Self::NoFile => ErrorClass::WrongFile,
            Self::Dlg(error) => error.class(),
            Self::Sdi(error) => error.class(),
            Self::Gmt(error) => error.class(),
            Self::Rtu(error) => error.class(),
            Self::Babuc(error) => error.class(),
            Self::Instrument(error) => error.class(),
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
