//! Warnings about a connection that was made.

use crate::link::PortChange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Warning {
    Port(PortChange),
    /// The gateway has called, but the device did not answer properly through it.
    BehindGateway,
}
