//! The SL-Data's configuration dialogue and functional tests, as jobs.

use super::{DeviceError, DeviceJob, DriverContext};
use crate::devices::dlg::setup::SetupError;
use crate::engine::{Activity, ErrorClass, FileUse, JobError};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SetupJob {}

#[derive(Clone, Debug, PartialEq)]
pub enum SetupEvent {}

impl DeviceJob for SetupJob {
    fn describe(&self) -> (Activity, FileUse) {
        match *self {}
    }
}

impl DeviceError for SetupError {
    fn class(&self) -> ErrorClass {
        match *self {}
    }
}

pub(super) fn run(job: &SetupJob, _context: &mut DriverContext<'_>) -> Result<(), JobError> {
    match *job {}
}
