//! The fleet, running unattended: requests go in, and events and the next wake-up come out.
//!
//! The window and `collect` are clients of one [`Engine`], which owns the schedule, the ports' threads, the settings
//! and the exports. A [`Session`] runs one station's jobs, on a port's thread or for a single command. Nothing here
//! waits for whoever reads the events, and all time comes from the [`Environment`]'s clock.

mod background;
mod clock_check;
mod collect;
mod console;
mod drivers;
mod environment;
mod exports;
mod fleet;
mod health;
mod idle;
mod job;
mod port_thread;
mod ports;
mod progress;
mod schedule;
mod scheduler;
mod session;
#[cfg(test)]
mod tests;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use clock_check::{ClockWarning, PcDoubt};
pub use collect::Trigger;
pub use console::Console;
pub use drivers::*;
pub use environment::{Environment, Translator};
pub use fleet::{Engine, Saved, Update};
pub use health::{Concern, StationHealth};
pub use job::{Activity, ErrorClass, Event, FileUse, Job, JobError, Notice};
pub use port_thread::Request;
pub use progress::Progress;
pub use schedule::is_due;
pub use session::{Persistence, Session};

/// Turns a panic into an error, so that the call is still ended and the user still told.
fn catch_panic(work: impl FnOnce() -> Result<(), JobError>) -> Result<(), JobError> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(JobError::Crashed))
}
