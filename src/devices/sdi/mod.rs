//! The grifo SDI 02 memory-card module. `docs/devices/sdi02.md` describes the protocol as we speak it.
//!
//! Upwards from the wire: `frame` and `reply`, `exchange`, `client` and `block`, then `folders`, `file` and
//! `write_back` under the procedures: `download`, `upload`, `tidy`, `control`, `handles` and `self_test`.

mod block;
mod client;
mod control;
mod download;
mod error;
mod exchange;
mod file;
mod folders;
mod frame;
mod handles;
mod inert;
mod meter;
mod name;
pub mod probe;
mod reply;
mod self_test;
mod setup;
mod status;
#[cfg(test)]
mod tests;
mod tidy;
mod upload;
mod write_back;

use std::time::Duration;

pub use client::{Client, with_client};
pub use control::{Overview, Sram};
pub use download::{DownloadRequest, Preview, download};
pub use error::SdiError;
pub use exchange::ClientState;
pub use frame::{Attribute, Handle, Mode, SramAddress};
pub use handles::{HandleCommand, HandleReply, OpenFile};
pub use meter::{Meter, Phase, Transfer};
pub use name::{CardPath, Name, NameError};
pub use reply::{Disk, Entry, FileInfo, Listed};
pub use self_test::{SelfTest, TestSize};
pub use setup::{Interface, Setting, SettingKey, Setup};
pub use status::{Fault, Status};
pub use upload::{UploadRequest, upload};

use crate::link::{Baud, Framing};

pub const FRAMING: Framing = Framing::plain(Baud::of(19_200));
/// Commands that work on the card are given their own time on top.
pub const CABLE_TIMEOUT: Duration = Duration::from_secs(2);
