//! Why a job on the bus failed.

use std::path::PathBuf;

use super::BoardSetup;
use crate::devices::clock::BadTime;
use crate::logfile::FileError;
use crate::modbus::{ModbusError, Slave};
use crate::modem::{ConnectError, Interruption};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GmtError {
    #[error(transparent)]
    Modbus(#[from] ModbusError),
    #[error("slave {0} took a write, and reads back something else")]
    NotKept(Slave),
    #[error("slave {0} has no clock")]
    NoClock(Slave),
    #[error("no slave answers")]
    NobodyAnswers,
    #[error("configuring would give one address to all of {0:?}")]
    SeveralSlaves(Vec<Slave>),
    #[error("a board cannot be configured through a Modbus TCP gateway")]
    SetupByGateway,
    #[error("the board holds another setup: {0:?}")]
    SetupDiffers(Option<BoardSetup>),
    #[error(transparent)]
    BadTime(BadTime),
    #[error("{0} holds something other than a recording")]
    NotARecording(PathBuf),
    #[error("no signal is to be recorded")]
    NothingToRecord,
    #[error("{0} signals are more than a log can hold")]
    TooManySignals(usize),
    #[error(transparent)]
    File(#[from] FileError),
}

impl From<ConnectError> for GmtError {
    fn from(error: ConnectError) -> Self {
        Self::Modbus(error.into())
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
