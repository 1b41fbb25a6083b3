//! The Seneca microRTU-PC. `docs/devices/micrortu.md` describes the protocol as we speak it.
//!
//! Over Modbus: `client`, then `status`, `control` and `configure`, and `ring` and `second` under `download`.
//! By SMS: `sms_command` out, and `message` and `inbox` in. `report` reads the days back from the PC's logs.

mod caution;
mod client;
mod config;
mod configure;
mod control;
mod download;
mod entry;
mod error;
mod inbox;
mod message;
pub mod probe;
mod report;
mod ring;
mod sampling;
mod saver;
mod scale;
mod second;
mod sms_command;
mod sms_dates;
mod status;
#[cfg(test)]
mod tests;
mod trigger;
mod warning;

use std::time::Duration;

pub use caution::Caution;
pub use client::{Client, ClientState};
pub use config::{Config, Edits, Group, Setting, Shape};
pub use control::Command;
pub use download::{Download, Transfer, download};
pub use entry::{DAILY_FIGURES, Log};
pub use error::RtuError;
pub use inbox::{Inbox, read_inbox, saved_messages};
pub use message::{Body, Message};
pub use report::DayReport;
pub use sampling::Sampling;
pub use scale::{Range, Scale, Scales};
pub use sms_command::{Parameter, Sms, SmsCommand};
pub use status::{Flag, Snapshot};
pub use warning::{Doubt, Warning};

use crate::link::{Baud, Framing};
use crate::modbus::Slave;

pub const FRAMING: Framing = Framing::plain(Baud::B9600);
pub const TIMEOUTS: [Duration; 2] = [Duration::from_secs(1), Duration::from_secs(3)];
pub const USUAL_ADDRESS: Slave = Slave::new(1).unwrap();
