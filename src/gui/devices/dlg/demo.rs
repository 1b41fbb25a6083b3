//! The demo has two loggers. One is healthy, and the other has a slow clock and alarms to clear.

use jiff::SignedDuration;

use crate::gui::demo::Demo;
use crate::simulator::{LineSetup, Modem, ModemSetup, Rig, dlg};
use crate::stations::Field;
use crate::store::SettingsError;
use crate::text::tr;

pub fn add_stations(demo: &Demo<'_>) -> Result<(), SettingsError> {
    let (text, clock) = (demo.text, &*demo.environment.clock);
    let rig = |status, drift| {
        let mut logger = dlg::lively_logger(clock, SignedDuration::from_secs(drift));
        logger.status = status;
        let line = LineSetup { cable_too: true, ..LineSetup::default() };
        Rig::new(logger, Some(Modem::new(ModemSetup::default())), line).shared()
    };
    demo.add(&tr!(text, "demo-by-modem"), "serra01", rig(0x3000, 0), &[(Field::Phone, "345 1234567")])?;
    let watched = [(Field::Every, "15m"), (Field::Limit, "Temp(C)=5..35\nU.(%)=..65")];
    demo.add(&tr!(text, "demo-by-cable"), "serra02", rig(0x7002, -254), &watched).map(drop)
}
