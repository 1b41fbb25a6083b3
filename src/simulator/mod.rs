//! Simulated devices, a modem, and the line between them and the PC.
//!
//! They follow the manuals, not our clients, and so have their own framing code. Time is an argument
//! throughout: the same code serves tests in simulated time, the demo, and `campo-cli simulate`.

mod ascii;
pub mod babuc;
pub mod dlg;
mod fault;
pub mod gmt;
pub mod instrument;
mod modbus_gateway;
mod modem;
mod port;
mod rig;
pub mod rtu;
pub mod sdi;
mod serve;
mod shared_line;
mod sms;
mod wire;

pub use fault::{Fault, FaultPlan};
pub use modbus_gateway::ModbusGateway;
#[cfg(test)]
pub use modem::Chatter;
pub use modem::{Modem, ModemSetup};
pub use port::{SharedRig, SimulatedPort};
pub use rig::{LineSetup, Rig};
pub use serve::serve;
pub use shared_line::SharedLine;

use crate::link::{Framing, Moment};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Burst {
    pub at: Moment,
    pub bytes: Vec<u8>,
}

impl Burst {
    /// Joins two bursts into one, which starts when the second would.
    fn then(self, next: Self) -> Self {
        Self { at: next.at, bytes: [self.bytes, next.bytes].concat() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outgoing {
    Sms(String),
    /// A data call to the PC, at that moment.
    Call(Moment),
}

/// The far end of a line. Bytes are given in order of time.
pub trait Device: Send + 'static {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst>;

    /// When the device will next act by itself.
    fn timer(&self) -> Option<Moment> {
        None
    }

    /// Runs the device's timer up to `now`.
    fn advance(&mut self, _now: Moment) -> Option<Burst> {
        None
    }

    fn receive_sms(&mut self, _at: Moment, _text: &str) {}

    /// Takes what the device has to send over the mobile network.
    fn outgoing(&mut self) -> Vec<Outgoing> {
        Vec::new()
    }

    /// Whether the device is taking plain text, which a modem on the same cable must then not take for commands.
    fn takes_text(&self) -> bool {
        false
    }

    /// Whether the device can decode a byte sent with `framing`.
    fn understands(&mut self, _framing: &Framing) -> bool {
        true
    }
}
