//! A Modbus master on a serial line: requests and replies, ASCII framing, and the dialogue.

mod ascii;
mod error;
mod master;
mod pdu;
mod split;
mod wire;

pub use error::{Exception, ModbusError};
pub use master::{Master, Probe};
pub use pdu::{Block, Register, Slave, Table, Unit, parse_number};
pub use split::Limits;
pub use wire::Bus;
