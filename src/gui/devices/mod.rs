//! Each kind of device's own tabs, and its stations in the demo.

mod babuc;
mod dlg;
mod file;
mod gmt;
mod instrument;
mod registers;
mod rtu;
mod sdi;

pub use self::dlg::ImportDialog;
use super::demo::Demo;
use super::panel::Panel;
use crate::stations::{Kind, Station};
use crate::store::{Home, SettingsError};

pub struct Factory {
    pub panel: fn(&Station, &Home) -> Box<dyn Panel>,
    pub demo: fn(&Demo<'_>) -> Result<(), SettingsError>,
}

pub fn factory(kind: Kind) -> Factory {
    match kind {
        Kind::Dlg => dlg::FACTORY,
        Kind::Sdi => sdi::FACTORY,
        Kind::Gmt => gmt::FACTORY,
        Kind::Rtu => rtu::FACTORY,
        Kind::Babuc => babuc::FACTORY,
        Kind::Instrument => instrument::FACTORY,
        Kind::File => file::FACTORY,
    }
}
