//! Why a job on the module failed.

use std::path::PathBuf;
use std::time::Duration;

use super::{CardPath, Fault, NameError};
use crate::devices::clock::BadTime;
use crate::link::Meaning;
use crate::logfile::FileError;
use crate::modem::{ConnectError, Interruption};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SdiError {
    // The line.
    Connect(ConnectError),
    NoReply,
    BadReply,
    /// A file holds XON or XOFF, which the software handshake would take for its own.
    XonXoff,
    /// The module gives up on the data of a write sooner than it is safe to send them.
    ShortWait {
        has: Duration,
        needs: Duration,
    },

    // The module and its card.
    NoCard,
    Protected,
    CardFull {
        needs: u64,
        free: u64,
    },
    NoClock,
    NoJumper,
    NoFreeHandle,
    /// With the error bits that the command raised.
    Refused {
        command: Meaning,
        faults: Vec<Fault>,
    },
    /// What was read back is not what was written.
    NotKept,
    /// A replacement broke off after its new copy was verified.
    Stranded {
        copy: CardPath,
        target: CardPath,
        cause: Box<SdiError>,
    },

    // What was asked.
    NotFound(CardPath),
    Exists(CardPath),
    /// Going on would overwrite this, and others perhaps.
    WouldReplace(CardPath),
    WouldReplaceOnPc(PathBuf),
    IsAFolder(String),
    NotAFolder(CardPath),
    NotEmpty(CardPath),
    Root,
    FolderRename,
    Name(NameError),
    /// These entries were left out, since no command can name them.
    OddNames(Vec<String>),
    PastEnd {
        size: u32,
    },
    BadTime(BadTime),
    File(FileError),
}

impl From<ConnectError> for SdiError {
    fn from(error: ConnectError) -> Self {
        Self::Connect(error)
    }
}

impl From<FileError> for SdiError {
    fn from(error: FileError) -> Self {
        Self::File(error)
    }
}

impl From<NameError> for SdiError {
    fn from(error: NameError) -> Self {
        Self::Name(error)
    }
}

impl Interruption for SdiError {
    fn connect_error(&self) -> Option<&ConnectError> {
        if let Self::Connect(error) = self { Some(error) } else { None }
    }

    fn is_bad_line(&self) -> bool {
        matches!(self, Self::NoReply | Self::BadReply)
    }
}
