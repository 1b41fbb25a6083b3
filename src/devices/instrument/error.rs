//! Why a job on an instrument failed, or left a point unread.

use std::path::PathBuf;

use super::PointName;
use crate::logfile::FileError;
use crate::modbus::ModbusError;
use crate::modem::{ConnectError, Interruption};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum InstrumentError {
    #[error(transparent)]
    Modbus(#[from] ModbusError),
    #[error("the station has no points")]
    NoPoints,
    #[error("the points {0:?} were not read: {1}")]
    Unread(Vec<PointName>, ModbusError),
    #[error("the points {0:?} hold no number")]
    NotNumbers(Vec<PointName>),
    #[error("no slave answers")]
    NobodyAnswers,
    #[error("{0} holds something other than a recording")]
    NotARecording(PathBuf),
    #[error(transparent)]
    File(#[from] FileError),
}

impl From<ConnectError> for InstrumentError {
    fn from(error: ConnectError) -> Self {
        Self::Modbus(error.into())
    }
}

impl Interruption for InstrumentError {
    fn connect_error(&self) -> Option<&ConnectError> {
        if let Self::Modbus(error) = self { error.connect_error() } else { None }
    }

    fn is_bad_line(&self) -> bool {
        matches!(self, Self::Modbus(error) | Self::Unread(_, error) if error.is_bad_line())
    }
}
