//! The LSI Babuc ABC, as far as its published protocol goes: see `docs/devices/babuc.md`.
//!
//! The manual withholds the opcodes, the CRC's variant and every record's layout. The first two come from a
//! [`Profile`], and records are kept as bytes. Upwards from the wire: `frame`, `link`, then `requests` and `backup`.

mod backup;
mod capture;
mod dump;
mod error;
mod frame;
mod increment;
mod link;
pub mod probe;
mod profile;
mod record;
mod requests;
#[cfg(test)]
mod tests;

use std::time::Duration;

pub use backup::Backup;
pub use capture::Capture;
pub use error::BabucError;
pub use frame::{Checksum, UnitId};
pub use increment::SavedSurvey;
pub use link::{Client, Route};
pub use profile::{Opcode, Profile, ProfileDraft, ProfileError};
pub use record::{ChannelNames, as_logged, open_recorder, record};
pub use requests::{Content, Survey, UnitTime};

use crate::link::{Baud, Framing};

pub const FRAMING: Framing = Framing::plain(Baud::B9600);
/// A long frame takes the unit some tenths of a second to put together.
pub const TIMEOUTS: [Duration; 2] = [Duration::from_millis(1500), Duration::from_secs(5)];
