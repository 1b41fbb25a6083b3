//! The fleet, running unattended: requests go in, and events and the next wake-up come out.
//!
//! The window, `serve` and `collect` are clients of one [`Engine`], which owns the schedule, the ports' threads, the
//! settings, the exports and the alerts. A [`Session`] runs one station's jobs, on a port's thread or for a single command. Nothing here
//! waits for whoever reads the events, and all time comes from the [`Environment`]'s clock.

mod alert_saving;
mod alerts;
mod background;
mod clock_check;
mod collect;
mod concern;
mod console;
mod drivers;
mod environment;
mod exports;
pub mod find;
mod fleet;
mod gateways;
mod health;
mod held;
mod idle;
mod job;
mod limit_checks;
mod monitor;
mod monthly_reports;
mod outbox;
mod port_access;
mod port_thread;
mod ports;
mod progress;
mod recordings;
mod samples;
mod schedule;
mod scheduler;
mod sending;
pub mod service;
mod session;
mod stored_recording;
#[cfg(test)]
mod tests;
mod watched;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use alerts::{onlooker_awake_for, review};
pub use clock_check::{ClockWarning, PcDoubt};
pub use collect::Trigger;
pub use concern::Concern;
pub use console::Console;
pub use drivers::*;
pub use environment::{Environment, Translator};
pub use fleet::{Engine, Saved, Update};
pub use health::StationHealth;
pub use job::{Activity, ErrorClass, Event, FileUse, Job, JobError, Notice};
pub use monthly_reports::{MonthlyFile, Reporter};
pub use outbox::DestinationState;
pub use port_thread::Request;
pub use progress::Progress;
pub use samples::{SamplesError, find_channel, history_of, log_channels, origin_of, raw_values};
pub use schedule::is_due;
pub use sending::{Courier, Message, SendError, StationAlert, StationSummary, send_sms, send_test};
pub use session::{Persistence, Session};
pub use watched::{WatchError, longest_pause};

/// Turns a panic into an error, so that the call is still ended and the user still told.
fn catch_panic(work: impl FnOnce() -> Result<(), JobError>) -> Result<(), JobError> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(JobError::Crashed))
}
