//! Each kind of device's own commands.

mod babuc;
mod dlg;
mod gmt;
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

pub fn commands(kind: Kind) -> Commands {
    match kind {
        Kind::Dlg => dlg::COMMANDS,
        Kind::Sdi => sdi::COMMANDS,
        Kind::Gmt => gmt::COMMANDS,
        Kind::Rtu => rtu::COMMANDS,
        Kind::Babuc => babuc::COMMANDS,
    }
}
