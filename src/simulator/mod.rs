//! Simulated devices, a modem, and the line between them and the PC.
//!
//! They follow the manuals, not our clients, and so have their own framing code. Time is an argument
//! throughout: the same code serves tests in simulated time, the demo, and `campo-cli simulate`.

pub mod dlg;
mod fault;
pub mod gmt;
mod modem;
mod port;
mod rig;
pub mod sdi;
mod serve;
mod wire;

pub use fault::{Fault, FaultPlan};
pub use modem::{Modem, ModemSetup};
pub use port::{SharedRig, SimulatedPort};
pub use rig::{LineSetup, Rig};
pub use serve::serve;

use crate::link::{Framing, Moment};

/// Bytes that a device starts to send at a given moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Burst {
    pub at: Moment,
    pub bytes: Vec<u8>,
}

impl Burst {
    /// Both as one, when the second is ready.
    fn then(self, next: Self) -> Self {
        Self { at: next.at, bytes: [self.bytes, next.bytes].concat() }
    }
}

/// The far end of a line. Bytes are given in order of time.
pub trait Device: Send + 'static {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst>;

    /// When it will next act by itself.
    fn timer(&self) -> Option<Moment> {
        None
    }

    /// Lets its timer run up to `now`.
    fn advance(&mut self, _now: Moment) -> Option<Burst> {
        None
    }

    /// Whether it can make out a byte sent in this way.
    fn understands(&mut self, _framing: &Framing) -> bool {
        true
    }
}
