//! Each kind of device's own commands.

mod babuc;
mod dlg;
mod gmt;
mod instrument;
mod registers;
mod rtu;
mod sdi;

use super::Family;
use crate::stations::Kind;

/// Both commands are named after the kind's code.
pub struct Commands {
    pub own: Family,
    /// This one is a subcommand of `simulate`.
    pub simulate: Family,
}

/// A watched file has no device, and so no commands of its own.
pub fn commands(kind: Kind) -> Option<Commands> {
    match kind {
        Kind::Dlg => Some(dlg::COMMANDS),
        Kind::Sdi => Some(sdi::COMMANDS),
        Kind::Gmt => Some(gmt::COMMANDS),
        Kind::Rtu => Some(rtu::COMMANDS),
        Kind::Babuc => Some(babuc::COMMANDS),
        Kind::Instrument => Some(instrument::COMMANDS),
        Kind::File => None,
    }
}
