//! The demo's weather station has a made-up profile, which only the simulator understands.

use crate::devices::babuc::{ProfileDraft, UnitId};
use crate::gui::demo::Demo;
use crate::logfile::FileError;
use crate::simulator::Rig;
use crate::simulator::babuc::{Bus, MADE_UP_ID, Unit, made_up_profile};
use crate::stations::Field;
use crate::store::{SettingsError, babuc_file};
use crate::text::tr;

pub fn add_stations(demo: &Demo<'_>) -> Result<(), SettingsError> {
    let (text, clock) = (demo.text, &*demo.environment.clock);
    let home = &demo.environment.home;
    let note = (ProfileDraft::NOTE, tr!(text, "babuc-made-up"));
    let profile = ProfileDraft(made_up_profile().chain([note]).collect());
    let path = home.folder().join("babuc.toml");
    std::fs::write(&path, babuc_file::text_of(home, &profile))
        .map_err(|error| FileError::from_io(&path, &error))?;
    let (id, channels) = (UnitId(MADE_UP_ID).to_string(), tr!(text, "demo-weather-channels"));
    let settings = [(Field::Profile, "babuc.toml"), (Field::Id, &id), (Field::Channel, &channels)];
    let rig = Rig::new(Bus::new(vec![Unit::new(MADE_UP_ID, 1024)], clock), None, demo.line()).shared();
    demo.add(&tr!(text, "demo-weather"), "meteo", rig, &settings).map(drop)
}
