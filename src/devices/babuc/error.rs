//! Why a job on the unit failed.

use std::path::PathBuf;

use super::{Opcode, UnitId};
use crate::logfile::FileError;
use crate::modem::{ConnectError, Interruption};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BabucError {
    Connect(ConnectError),
    File(FileError),
    NoProfile,
    NoId,
    NoOpcode(Opcode),
    NoRange,
    NoReply,
    /// Something came, but not intact, not in order, or not what was asked for.
    BadReply,
    /// The only intact frames came from this other ID.
    OtherUnit(UnitId),
    /// With the byte that tells why, whose meanings are not published.
    Alert(Option<u8>),
    NotAck(Opcode),
    TooLong,
    /// It stays at one frame however often that is acknowledged.
    Unended,
    /// So many bytes are no whole number of floats.
    NotValues(usize),
    NotABackup(PathBuf),
    /// It came from the unit with this ID.
    OthersBackup(UnitId),
    /// It covers other addresses than the profile's.
    BackupRange,
    /// The first address that reads back differently.
    NotKept(u32),
    /// Writing had begun. What the unit held before is in this file.
    HalfRestored(Box<BabucError>, PathBuf),
    NoFrames,
    CaptureTooLarge,
}

impl From<ConnectError> for BabucError {
    fn from(error: ConnectError) -> Self {
        Self::Connect(error)
    }
}

impl From<FileError> for BabucError {
    fn from(error: FileError) -> Self {
        Self::File(error)
    }
}

impl Interruption for BabucError {
    fn connect_error(&self) -> Option<&ConnectError> {
        if let Self::Connect(error) = self { Some(error) } else { None }
    }

    fn is_bad_line(&self) -> bool {
        matches!(self, Self::NoReply | Self::BadReply)
    }
}
