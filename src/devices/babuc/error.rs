//! Why a job on the unit failed.

use std::path::PathBuf;

use super::{Opcode, UnitId};
use crate::logfile::FileError;
use crate::modem::{ConnectError, Interruption};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BabucError {
    #[error(transparent)]
    Connect(#[from] ConnectError),
    #[error(transparent)]
    File(#[from] FileError),
    #[error("the station has no valid profile")]
    NoProfile,
    #[error("the station has no unit ID")]
    NoId,
    #[error("the profile lacks the opcode {0:?}")]
    NoOpcode(Opcode),
    #[error("the profile lacks the range of the configuration memory")]
    NoRange,
    #[error("the unit does not answer")]
    NoReply,
    #[error("the unit's reply was not intact, not in order, or not what was asked for")]
    BadReply,
    #[error("the only intact frames came from unit {0}")]
    OtherUnit(UnitId),
    #[error("the unit sent the alert {0:?}, whose meanings are not published")]
    Alert(Option<u8>),
    #[error("the unit did not acknowledge {0:?}")]
    NotAck(Opcode),
    #[error("the unit's reply is too long")]
    TooLong,
    #[error("the unit stays at one frame, however often that is acknowledged")]
    Unended,
    #[error("{0} bytes are no whole number of floats")]
    NotValues(usize),
    #[error("{0} is not a backup")]
    NotABackup(PathBuf),
    #[error("the backup came from unit {0}")]
    OthersBackup(UnitId),
    #[error("the backup covers other addresses than the profile's")]
    BackupRange,
    #[error("address {0} is the first that reads back differently")]
    NotKept(u32),
    #[error("writing had begun, and what the unit held before is in {1}: {0}")]
    HalfRestored(Box<BabucError>, PathBuf),
    #[error("the capture holds no frames")]
    NoFrames,
    #[error("the capture is too large")]
    CaptureTooLarge,
}

impl Interruption for BabucError {
    fn connect_error(&self) -> Option<&ConnectError> {
        if let Self::Connect(error) = self { Some(error) } else { None }
    }

    fn is_bad_line(&self) -> bool {
        matches!(self, Self::NoReply | Self::BadReply)
    }
}
