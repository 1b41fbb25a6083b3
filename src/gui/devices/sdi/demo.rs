//! The demo's card module has its jumper in place, so that everything can be tried.

use crate::gui::demo::Demo;
use crate::simulator::Rig;
use crate::simulator::sdi::{Module, demo_card};
use crate::store::SettingsError;
use crate::text::tr;

pub fn add_stations(demo: &Demo<'_>) -> Result<(), SettingsError> {
    let (text, clock) = (demo.text, &*demo.environment.clock);
    let mut module = Module::new(Some(demo_card(clock)), clock);
    module.jumper = true;
    demo.add(&tr!(text, "demo-card-reader"), "sdi02", Rig::new(module, None, demo.line()).shared(), &[])
        .map(drop)
}
