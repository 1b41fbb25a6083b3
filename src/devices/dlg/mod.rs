//! The grifo SL-Data GSM logger. `docs/devices/sl-data.md` describes the protocol as we speak it.
//!
//! Upwards from the wire: `frame`, `client` with `pace` and `batch` for fast mode, then `card`, `pairing` and `transfer`
//! under `download`, and `control`. `search`, `dated`, `gap` and `fill` serve a download from a date. `import` and
//! `relation` read the card in a card reader.

mod batch;
mod card;
mod client;
mod control;
mod damage;
mod dated;
mod dialect;
mod download;
mod error;
mod fill;
mod frame;
mod gap;
mod import;
mod pace;
mod pairing;
mod plausible;
pub mod probe;
mod progress;
mod relation;
mod search;
pub mod setup;
mod spacing;
mod status;
#[cfg(test)]
mod tests;
mod transfer;
mod warning;

use std::time::Duration;

pub use batch::FastMode;
pub use client::ClientState;
pub use control::{clear_alarms, read_snapshot, set_clock};
pub use damage::Damage;
pub use dated::Estimate;
pub use dialect::Dialect;
pub use download::{DownloadReport, Extent, Fill, LONG_DOWNLOAD, Plan, Stage, Start, download};
pub use error::{DlgError, Mismatch};
pub use gap::Gap;
pub use import::{CardFile, ImportError, Imported};
pub use progress::Totals;
pub use status::{Alarm, Area, CardState, Snapshot, Status};
pub use warning::Warning;

use crate::link::{Baud, Framing};

pub const FRAMING: Framing = Framing::plain(Baud::B9600);
/// The manual asks for "a few seconds".
pub const CABLE_TIMEOUT: Duration = Duration::from_secs(3);
