//! The demo's unit is dialled. Two of its messages are waiting, beside one from somebody else.

use crate::gui::demo::Demo;
use crate::simulator::rtu::{Quirks, Unit};
use crate::simulator::{LineSetup, Modem, ModemSetup, Rig};
use crate::stations::Field;
use crate::store::SettingsError;
use crate::text::tr;

pub fn add_stations(demo: &Demo<'_>) -> Result<(), SettingsError> {
    let (text, clock) = (demo.text, &*demo.environment.clock);
    let (mut unit, mut modem) = (Unit::lively(clock, Quirks::default()), Modem::new(ModemSetup::default()));
    unit.catch_up(clock.now());
    modem.far_number = "+393457654321".to_owned();
    modem.sim.store("40400", "Il tuo credito e' di 12,40 euro");
    for kind in ["LG", "EV"] {
        modem.sim.store(&modem.far_number, &unit.report(kind, None, unit.time(clock.now())));
    }
    let rig = Rig::new(unit, Some(modem), LineSetup::default()).shared();
    demo.add(&tr!(text, "demo-pipeline"), "metanodotto", rig, &[(Field::Phone, "345 7654321")]).map(drop)
}
