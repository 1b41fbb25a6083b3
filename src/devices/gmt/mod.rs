//! grifo's GMT input and output boards, on Modbus ASCII. `docs/devices/gmt.md` describes what we make of them.

mod board;
mod clock;
mod control;
mod error;
mod memory;
mod poll;
pub mod probe;
mod record;
mod setup;
#[cfg(test)]
mod tests;

use std::time::Duration;

pub use board::{Identity, Model, Signal};
pub use clock::{BoardClock, read_clock, set_clock};
pub use control::{identify, scan, set_signal};
pub use error::GmtError;
pub use memory::{Memory, Words, read_memory, write_memory};
pub use poll::{Contact, Poller, ScanPeriod, SlaveState};
pub use record::{Label, Names, Recording, open_recorder};
pub use setup::{BoardSetup, ReplyDelay, check_setup, send_setup};

use crate::link::{Baud, DataBits, Framing, StopBits};
use crate::modbus::{Block, Limits, Slave, Table};

/// This is the usual framing, and the one in which a board is configured.
pub const FRAMING: Framing =
    Framing { data_bits: DataBits::Seven, stop_bits: StopBits::Two, ..Framing::plain(Baud::B9600) };
/// This is twice the longest reply delay that we set.
pub const CABLE_TIMEOUT: Duration = Duration::from_millis(500);
/// This is shorter than a logger's, since every silent slave holds up the others for this long.
pub const REMOTE_TIMEOUT: Duration = Duration::from_secs(2);
pub const FACTORY_ADDRESS: Slave = Slave::new(128).unwrap();
/// Where a whole scan would take too long, boards are looked for at so many of the lowest addresses.
pub const FIRST_ADDRESSES: usize = 16;

pub const LIMITS: Limits = Limits {
    data_field: 19,
    probes: [
        Block::of(Table::Input, 0x0800, 1),
        Block::of(Table::Holding, 0x0005, 1),
        Block::of(Table::Coils, 0x1000, 1),
        Block::of(Table::Discrete, 0x0800, 1),
    ],
    is_any_device: false,
};
