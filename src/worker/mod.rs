//! Jobs in, events out. A [`Session`] runs one station's jobs; [`Workers`] gives each port a thread.
//!
//! The command line uses a session directly. Nothing here ever waits for whoever reads the events.

mod babuc;
mod clock_check;
mod collect;
mod console;
mod dlg;
mod driver;
mod environment;
mod gmt;
mod idle;
mod job;
mod rtu;
mod sdi;
mod session;
#[cfg(test)]
mod tests;
mod threads;

pub use babuc::{BabucEvent, BabucJob, babuc_route};
pub use clock_check::{ClockWarning, PcDoubt};
pub use collect::Trigger;
pub use console::Console;
pub use dlg::{DlgEvent, DlgJob};
pub use environment::{Environment, Translator};
pub use gmt::{GmtEvent, GmtJob};
pub use job::{Event, Job, JobError, Notice};
pub use rtu::{RtuEvent, RtuJob};
pub use sdi::{SdiEvent, SdiJob};
pub use session::{Persistence, Session};
pub use threads::{Request, Workers};
