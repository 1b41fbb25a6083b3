//! The grifo SL-Data GSM logger. `docs/devices/sl-data.md` describes the protocol as we speak it.
//!
//! Upwards from the wire: `frame`, `client` with `pace` and `batch` for fast mode, then `card` and `pairing` under `download`, and `control`.

mod batch;
mod card;
mod client;
mod control;
mod damage;
mod dialect;
mod download;
mod error;
mod frame;
mod pace;
mod pairing;
mod plausible;
pub mod probe;
mod progress;
pub mod setup;
mod spacing;
mod status;
#[cfg(test)]
mod tests;
mod warning;

use std::time::Duration;

pub use batch::FastMode;
pub use client::ClientState;
pub use control::{clear_alarms, read_snapshot, set_clock};
pub use damage::Damage;
pub use dialect::Dialect;
pub use download::{DownloadReport, Start, download};
pub use error::{DlgError, Mismatch};
pub use progress::Totals;
pub use status::{Alarm, Area, CardState, Snapshot, Status};
pub use warning::Warning;

use crate::link::{Baud, Framing};

pub const FRAMING: Framing = Framing::plain(Baud::B9600);
/// The manual asks for "a few seconds".
pub const CABLE_TIMEOUT: Duration = Duration::from_secs(3);
