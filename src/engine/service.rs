//! Installing, starting and stopping the service. Each of these blocks until it knows how that went.

use std::time::Duration;

use super::Environment;
use crate::logfile::FileError;
use crate::store::ServiceStatus;

const LONGEST_START: Duration = Duration::from_secs(10);
/// The service first ends its calls.
const LONGEST_STOP: Duration = Duration::from_secs(60);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ServiceError {
    /// This and the next hold the system's own words.
    #[error("the service could not be installed or removed: {0}")]
    NotChanged(String),
    #[error("the service did not start: {0}")]
    NotStarted(String),
    #[error("the service is not installed")]
    NotInstalled,
    #[error("the service did not stop")]
    NotStopped,
    #[error("a service is already running")]
    AlreadyRunning,
    #[error(transparent)]
    File(#[from] FileError),
}

pub fn install(environment: &Environment) -> Result<(), ServiceError> {
    environment.home.autostart().install().map_err(|error| ServiceError::NotChanged(error.to_string()))
}

pub fn start(environment: &Environment) -> Result<(), ServiceError> {
    let autostart = environment.home.autostart();
    if !autostart.is_installed() {
        return Err(ServiceError::NotInstalled);
    }
    if ServiceStatus::read(&environment.home).is_some() {
        return Ok(());
    }
    autostart.start().map_err(|error| ServiceError::NotStarted(error.to_string()))?;
    let has_started = await_running(environment, true, LONGEST_START);
    if has_started { Ok(()) } else { Err(ServiceError::NotStarted(format!("{} s", LONGEST_START.as_secs()))) }
}

pub fn stop(environment: &Environment) -> Result<(), ServiceError> {
    if ServiceStatus::read(&environment.home).is_some() {
        ServiceStatus::ask_to_stop(&environment.home)?;
    }
    if await_running(environment, false, LONGEST_STOP) { Ok(()) } else { Err(ServiceError::NotStopped) }
}

pub fn remove(environment: &Environment) -> Result<(), ServiceError> {
    environment.home.autostart().remove().map_err(|error| ServiceError::NotChanged(error.to_string()))?;
    stop(environment)
}

fn await_running(Environment { home, clock, .. }: &Environment, wanted: bool, longest: Duration) -> bool {
    let deadline = clock.now() + longest;
    while ServiceStatus::read(home).is_some() != wanted {
        if clock.now() >= deadline {
            return false;
        }
        clock.sleep(Duration::from_millis(100));
    }
    true
}
