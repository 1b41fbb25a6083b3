//! Warnings about a connection that worked.

use crate::link::PortChange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Warning {
    Port(PortChange),
}
