//! Why a job on the logger failed.

use jiff::civil::DateTime;

use super::setup::SetupError;
use super::{Estimate, Start};
use crate::devices::clock::BadTime;
use crate::logfile::{FileError, Stamp};
use crate::modem::{ConnectError, Interruption};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DlgError {
    #[error(transparent)]
    Connect(#[from] ConnectError),
    #[error("the logger does not answer")]
    NoReply,
    #[error("the logger's replies were never intact, or never twice alike")]
    BadReply,
    #[error("the logger has no card")]
    NoCard,
    #[error("the logger cannot read its card at {offset}")]
    CardRead { offset: u64 },
    #[error("neither way of writing an offset reads the right bytes")]
    OffsetsUnknown,
    #[error(transparent)]
    BadTime(BadTime),
    #[error("the clock was not set, and shows {shows:?}")]
    ClockNotSet { shows: Option<DateTime> },
    #[error("the file differs from the card: {0:?}")]
    Mismatch(Mismatch),
    #[error("a date was given for a file that began at another")]
    AlreadyBegun,
    #[error("{0:?} is after the present time of both the logger and the PC")]
    FutureDate(Stamp),
    /// The user is to choose how much to fetch, in a download that starts in the same way.
    #[error("the whole card would take long: {0:?}")]
    WouldTakeLong(Estimate, Start),
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Setup(#[from] SetupError),
}

/// How the PC's file differs from the card's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    Head,
    Tail,
    CardShorter,
}

impl Interruption for DlgError {
    fn connect_error(&self) -> Option<&ConnectError> {
        if let Self::Connect(error) = self { Some(error) } else { None }
    }

    fn is_bad_line(&self) -> bool {
        matches!(self, Self::NoReply | Self::BadReply)
    }
}
