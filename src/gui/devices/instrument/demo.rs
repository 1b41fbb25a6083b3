//! The demo has an energy meter and a climate probe on one line.

use crate::devices::instrument::{Placement, Points, Template};
use crate::gui::demo::Demo;
use crate::logfile::grid_of;
use crate::modbus::Mode;
use crate::simulator::Rig;
use crate::simulator::instrument::Bus;
use crate::store::{SettingsError, instrument_file};
use crate::text::tr;

/// Each row gets its name from the catalogue.
const ROWS: [&str; 7] = [
    "1\t30001\tf32\t",
    "1\t30007\tf32\t",
    "1\t30013\tf32\t",
    "1\t30073\tu64\t0.001",
    "1\t00001\tbit\t",
    "2\t40001\ti16\t0.1",
    "2\t40002\tu16\t0.1",
];

pub fn add_stations(demo: &Demo<'_>) -> Result<(), SettingsError> {
    let (text, rig) = (demo.text, Rig::new(Bus::demo(), None, demo.line()).shared());
    let station = demo.add(&tr!(text, "demo-meters"), "contatori", rig, &[])?;
    let rows: String = tr!(text, "demo-meter-points")
        .lines()
        .zip(ROWS)
        .map(|(name, row)| format!("{name}\t{row}\n"))
        .collect();
    let table = grid_of(&format!("Name\tSlave\tAddress\tType\tScale\n{rows}"));
    let template =
        Template::read(&[table], &Placement::default(), Mode::Rtu, &Points::default()).unwrap_or_default();
    instrument_file::add_points(&demo.environment.home, &station, &template).map(drop)
}
