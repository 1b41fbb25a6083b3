//! Jobs in, events out. A [`Session`] runs one station's jobs; [`Workers`] gives each port a thread.
//!
//! The command line uses a session directly. Nothing here ever waits for whoever reads the events.

mod clock_check;
mod collect;
mod console;
mod drivers;
mod environment;
mod health;
mod idle;
mod job;
mod progress;
mod schedule;
mod session;
#[cfg(test)]
mod tests;
mod threads;

pub use clock_check::{ClockWarning, PcDoubt};
pub use collect::Trigger;
pub use console::Console;
pub use drivers::*;
pub use environment::{Environment, Translator};
pub use health::{Concern, StationHealth};
pub use job::{Activity, ErrorClass, Event, FileUse, Job, JobError, Notice};
pub use progress::Progress;
pub use schedule::PAUSE_AFTER_CANCEL;
pub use session::{Persistence, Session};
pub use threads::{Request, Workers};
