//! A Modbus master: requests and replies, ASCII, RTU and TCP framing, the dialogue, and the numbers that registers hold.

mod ascii;
mod back_off;
mod bus;
mod error;
mod explore;
mod master;
mod mode;
mod pairing;
mod pdu;
pub mod probe;
mod reference;
mod rtu;
mod scan;
mod split;
mod tcp;
#[cfg(test)]
mod tests;
mod unanswered;
mod value;
mod wire;

pub use back_off::{SECOND_CHANCE, SILENT_SHARE, pause_after_misses};
pub use bus::{Bus, BusSettings};
pub use error::{Exception, ModbusError};
pub use explore::Excerpt;
pub use master::{Master, Probe};
pub use mode::Mode;
pub use pdu::{Block, Record, Register, Slave, Table, Unit, parse_number};
pub use reference::TypedAddress;
pub use scan::SCAN_WAIT;
pub use split::Limits;
pub use value::{ByteOrder, Encoding, Value, ValueType};
