//! Gateways that call this PC: the port `listen://ADDRESS:PORT/ID`.
//!
//! A process has one [`Switchboard`]. It listens on a TCP port for as long as somebody holds an [`Expectation`] of a
//! gateway there, keeps each gateway's newest call, and lends that to one job at a time. If another of Campo's
//! processes has the TCP port, the calls are borrowed from that one.

mod address;
mod callers;
mod greeting;
mod heartbeats;
mod key_file;
mod listening;
mod network;
mod port;
mod relay;
mod secret;
mod switchboard;
#[cfg(test)]
mod tests;

pub use address::{GatewayAddress, GatewayError, GatewayParts};
pub use callers::Strangers;
pub use heartbeats::Heartbeats;
pub use port::GatewayPort;
pub use secret::random_id;
pub use switchboard::{Expectation, GatewayStatus, Switchboard};
