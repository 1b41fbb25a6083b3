//! Why a job on the logger failed.

use jiff::civil::DateTime;

use crate::devices::clock::BadTime;
use crate::logfile::FileError;
use crate::modem::{ConnectError, Interruption};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DlgError {
    Connect(ConnectError),
    NoReply,
    /// Something answered, but never intact or never twice alike.
    BadReply,
    NoCard,
    CardRead {
        offset: u64,
    },
    /// Neither way of writing an offset reads the right bytes.
    OffsetsUnknown,
    BadTime(BadTime),
    ClockNotSet {
        shows: Option<DateTime>,
    },
    Mismatch(Mismatch),
    File(FileError),
}

/// How the PC's file differs from the card's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    Head,
    Tail,
    CardShorter,
}

impl From<ConnectError> for DlgError {
    fn from(error: ConnectError) -> Self {
        Self::Connect(error)
    }
}

impl From<FileError> for DlgError {
    fn from(error: FileError) -> Self {
        Self::File(error)
    }
}

impl Interruption for DlgError {
    fn connect_error(&self) -> Option<&ConnectError> {
        if let Self::Connect(error) = self { Some(error) } else { None }
    }

    fn is_bad_line(&self) -> bool {
        matches!(self, Self::NoReply | Self::BadReply)
    }
}
