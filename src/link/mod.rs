//! Bytes in and out. Only this module touches serial ports, sockets and real time.

mod adapter;
mod address;
mod cancel;
mod clock;
mod error;
mod framing;
mod gateway;
mod line;
mod listener;
mod ports;
mod rfc2217;
mod serial;
mod server;
#[cfg(test)]
mod simulated_clock;
mod socket;
mod tcp;
mod telnet;
mod trace;

use std::time::Duration;

pub use adapter::{PortChange, UsbIdentity};
pub use address::{AddressError, PortAddress};
pub use cancel::Cancel;
pub use clock::{Clock, Moment, SharedClock, SystemClock, Throttle};
pub use error::LinkError;
pub use framing::{Baud, DataBits, Flow, Framing, Parity, ReplyTimeout, StopBits, ValueError};
pub use gateway::{
    Expectation, GatewayAddress, GatewayError, GatewayParts, GatewayPort, GatewayStatus, Heartbeats,
    Strangers, Switchboard, random_id,
};
pub use line::Line;
pub use listener::Listener;
pub use ports::{PortInfo, list_ports};
pub use rfc2217::Rfc2217Port;
pub use serial::SerialPort;
#[cfg(test)]
pub use simulated_clock::SimulatedClock;
pub use tcp::TcpPort;
pub use trace::{Direction, Meaning, Trace, TraceEntry};

/// An open byte stream. No call blocks for much longer than its `wait`.
pub trait Link: Send {
    /// Returns as soon as any byte is there; 0 means that none came.
    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> Result<usize, LinkError>;

    /// Returns how many bytes were taken; 0 means that the output is blocked.
    fn write(&mut self, bytes: &[u8], wait: Duration) -> Result<usize, LinkError>;

    /// Changes speed and framing. Returns whether this link has any to change.
    fn reframe(&mut self, _framing: Framing) -> bool {
        false
    }

    /// May do nothing, since many links have no control lines.
    fn set_dtr(&mut self, _high: bool) {}

    /// May do nothing too. A port that steers RS-485 by RTS lowers it again after each write.
    fn set_rts(&mut self, _high: bool) {}

    fn carrier(&mut self) -> Option<bool> {
        None
    }

    /// Returns whether the far end is known to have gone since the link was last used.
    fn has_ended(&mut self) -> bool {
        false
    }

    /// Tells a link that must guess which bytes are the device's whether the client could use them.
    fn note_verdict(&mut self, _is_accepted: bool) {}

    fn heartbeats(&self) -> Heartbeats {
        Heartbeats::None
    }

    /// Returns the texts that were taken for heartbeats in the middle of the present reply.
    fn heartbeats_in_reply(&self) -> &[Vec<u8>] {
        &[]
    }

    /// Overwrites whatever in `traced` would let somebody else pass for the far end.
    fn mask_secrets(&self, _traced: &mut [u8]) {}
}

pub trait Port: Send {
    fn open(&mut self, cancel: &Cancel) -> Result<Box<dyn Link>, LinkError>;

    /// A port whose far end calls this PC returns how long the user wants that waited for.
    fn call_wait(&self) -> Option<Duration> {
        None
    }

    /// Like [`Self::open`], which fails if the far end has not called yet.
    fn await_call(&mut self, _wait: Duration, cancel: &Cancel) -> Result<Box<dyn Link>, LinkError> {
        self.open(cancel)
    }

    /// Every name that this port is known by, the one that the user gave first.
    fn names(&self) -> Vec<String>;

    fn adapter(&self) -> Option<UsbIdentity> {
        None
    }

    /// How the port that was last opened differs from the one that the user set up.
    fn change(&self) -> Option<PortChange> {
        None
    }
}
