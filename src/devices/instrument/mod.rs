//! Any maker's Modbus instruments, known only by the points that the user names. `docs/devices/modbus.md` describes them.

mod error;
mod plan;
mod point;
mod reader;
mod reading;
mod record;
mod template;
#[cfg(test)]
mod tests;

use std::time::Duration;

pub use error::InstrumentError;
pub use point::{Point, PointError, PointName, Points, WriteRefusal};
pub use reader::{Pace, Reader};
pub use reading::{Reading, Unread};
pub use record::{add_row, open_recorder};
pub use template::{Doubt, Numbering, Placement, Skip, Template, TemplateError, TemplatePoint};

use crate::link::{Baud, Framing};

pub const FRAMING: Framing = Framing::plain(Baud::B9600);
/// The first is for a cable. The second outlasts a gateway's own timeout, which is usually one second.
pub const TIMEOUTS: [Duration; 2] = [Duration::from_secs(1), Duration::from_secs(2)];
/// Modbus TCP has this port to itself.
pub const TCP_PORT: u16 = 502;
