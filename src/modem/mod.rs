//! Reaching a device, through a modem or without one: the AT dialogue, the SIM, the call, SMS, and
//! getting the line back after it was lost.

mod at;
mod call;
mod channel;
mod connection;
mod error;
mod fields;
mod network;
pub mod probe;
mod sim;
mod sms;
#[cfg(test)]
mod tests;
mod warning;

pub use channel::Channel;
pub use connection::{Connection, DialPlan, Interruption, Step};
pub use error::ConnectError;
pub use fields::{FieldError, InitString, PhoneNumber, Pin};
pub use network::Signal;
pub use sim::PinGuard;
pub use sms::{Mailbox, SmsText};
#[cfg(test)]
pub use tests::MemoryGuard;
pub use warning::Warning;
