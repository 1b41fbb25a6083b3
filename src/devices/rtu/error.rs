//! Why a job on the unit failed.

use jiff::civil::DateTime;

use super::Shape;
use crate::devices::clock::BadTime;
use crate::logfile::{FileError, LogError, Stamp};
use crate::modbus::ModbusError;
use crate::modem::{ConnectError, Interruption};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RtuError {
    #[error(transparent)]
    Modbus(#[from] ModbusError),
    #[error(transparent)]
    File(#[from] FileError),
    #[error("a log could not be read for the report: {0}")]
    Log(LogError),
    #[error(transparent)]
    BadTime(BadTime),
    #[error("the time {0:?} has passed")]
    PastTime(Stamp),
    #[error("the clock was not set, and shows {0:?}")]
    ClockNotSet(Option<DateTime>),
    #[error("the unit's clock has no date, so its entries cannot be dated")]
    NoClock,
    #[error("a record has the length {0}, which the manual does not give")]
    RecordLength(usize),
    #[error("the log kept moving while it was read")]
    Unsteady,
    #[error("the file's last entry is not in the unit, though it should be")]
    Mismatch,
    #[error("the start of the recording is not known")]
    NoStart,
    #[error("the unit cannot be holding a recording that began at {0:?}")]
    WrongStart(Stamp),
    /// The trigger still waits for a time that has passed. The unit holds the `earlier` recording, if any.
    #[error("the trigger still waits for {asked:?}")]
    NeverRecorded { asked: Stamp, earlier: Option<Stamp> },
    #[error("the trigger began another recording at {0:?}")]
    Replaced(Stamp),
    #[error("the file holds the unit's recording already, from {0:?}")]
    AlreadySaved(Stamp),
    #[error("the outputs are {0:?}, and not as they were set")]
    Outputs([bool; 2]),
    #[error("the command could leave the unit out of reach of any call")]
    CableOnly,
    /// It holds the key of a setting or of a parameter in an SMS, and what that takes. With no shape it takes a time.
    #[error("{0} has a wrong value")]
    BadValue(&'static str, Option<Shape>),
    #[error("there is no such register")]
    NoSuchRegister,
    #[error("there is no setting {0}")]
    UnknownKey(String),
    #[error("a lower threshold lies above the upper one")]
    Thresholds,
    #[error("the averaging filter needs a period of at least 10 s")]
    Filter,
    #[error("the unit did not keep {0:?}")]
    NotKept(Vec<&'static str>),
    #[error("some registers may have been written, and the unit not told to apply them: {0}")]
    HalfConfigured(Box<ModbusError>),
}

impl From<ConnectError> for RtuError {
    fn from(error: ConnectError) -> Self {
        Self::Modbus(error.into())
    }
}

impl Interruption for RtuError {
    fn connect_error(&self) -> Option<&ConnectError> {
        match self {
            Self::Modbus(error) => error.connect_error(),
            Self::HalfConfigured(error) => error.connect_error(),
            _ => None,
        }
    }

    fn is_bad_line(&self) -> bool {
        matches!(self, Self::Modbus(error) if error.is_bad_line())
    }
}
