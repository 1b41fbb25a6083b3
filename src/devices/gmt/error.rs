//! Why a job on the bus failed.

use std::path::PathBuf;

use super::BoardSetup;
use crate::devices::clock::BadTime;
use crate::logfile::FileError;
use crate::modbus::{ModbusError, Slave};
use crate::modem::{ConnectError, Interruption};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GmtError {
    Modbus(ModbusError),
    /// The slave took a write, and reads back something else.
    NotKept(Slave),
    NoClock(Slave),
    NobodyAnswers,
    /// Configuring would give them all one address.
    SeveralSlaves(Vec<Slave>),
    /// With what the board holds instead, if that is valid.
    SetupDiffers(Option<BoardSetup>),
    BadTime(BadTime),
    /// The file holds something other than a recording.
    NotARecording(PathBuf),
    NothingToRecord,
    TooManySignals(usize),
    File(FileError),
}

impl From<ModbusError> for GmtError {
    fn from(error: ModbusError) -> Self {
        Self::Modbus(error)
    }
}

impl From<ConnectError> for GmtError {
    fn from(error: ConnectError) -> Self {
        Self::Modbus(error.into())
    }
}

impl From<FileError> for GmtError {
    fn from(error: FileError) -> Self {
        Self::File(error)
    }
}

impl Interruption for GmtError {
    fn connect_error(&self) -> Option<&ConnectError> {
        if let Self::Modbus(error) = self { error.connect_error() } else { None }
    }

    fn is_bad_line(&self) -> bool {
        matches!(self, Self::Modbus(error) if error.is_bad_line())
    }
}
