//! A Modbus master on a serial line: requests and replies, ASCII and RTU framing, and the dialogue.

mod ascii;
mod error;
mod master;
mod mode;
mod pdu;
pub mod probe;
mod rtu;
mod split;
#[cfg(test)]
mod tests;
mod wire;

pub use error::{Exception, ModbusError};
pub use master::{Master, Probe};
pub use mode::Mode;
pub use pdu::{Block, Record, Register, Slave, Table, Unit, parse_number};
pub use split::Limits;
pub use wire::Bus;
