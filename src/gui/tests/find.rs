//! "Find my device" in the station form.

use super::*;
use crate::link::Baud;
use crate::simulator::sdi::Module;
use crate::simulator::{Burst, gmt};
use crate::stations::Kind;

struct Nothing;

impl Device for Nothing {
    fn receive(&mut self, _: crate::link::Moment, _: u8) -> Option<Burst> {
        None
    }
}

fn start_search(window: &mut Window) {
    window.click("Find my device");
    window.click("Start the search");
}

#[test]
fn at_first_start_it_warns_first_and_then_fills_in_the_form() {
    let mut window = Window::new("");
    let mut module = Module::new(None, &SystemClock);
    module.settings.insert('B', "9600".into());
    let rig = window.plug_in(module, None, LineSetup::default());
    window.harness.run_steps(2);
    assert!(window.is_disabled("Find my device"));
    window.fill("Port", "demo://unit");
    window.click("Find my device");
    assert!(window.shows("A wrong guess can set a logger’s error bit"));
    assert_eq!(rig.lock().unwrap().steps, 0);

    window.click("Start the search");
    window.wait_for("Found: SDI 02 · 110907, 4.1 · 9600 8N1");
    window.wait_for("Unknown command");
    window.wait_until("the end", |window| !window.workspace().is_busy());
    assert!(!window.folder.path().join("learned").exists());
    window.click("Save");
    window.wait_until("the station", |window| !window.settings().stations.is_empty());
    let station = &window.settings().stations[0];
    assert_eq!((station.kind(), station.framing.baud), (Kind::Sdi, Baud::B9600));
}

#[test]
fn in_a_station_s_settings_it_takes_the_port_over_and_corrects_the_rate() {
    let mut window = Window::new(&format!("{BY_CABLE}baud = 4800"));
    window.click("Connect");
    window.wait_for("GAB H844");
    window.tab("Settings");
    start_search(&mut window);
    window.wait_for("Found: SL-Data GSM");
    assert!(!window.workspace().pages[0].tracker.connected && !window.shows("The device answers"));
    assert_eq!(window.settings().stations[0].framing.baud, Baud::of(4800));
    window.click("Save");
    window.wait_until("the rate", |window| window.settings().stations[0].framing.baud == Baud::B9600);
    assert_eq!(window.rig.lock().unwrap().device.status, 0x3000);
}

#[test]
fn a_search_shows_its_progress_and_can_be_stopped() {
    let mut window = Window::new("");
    window.plug_in(Nothing, None, LineSetup::default());
    window.fill("Port", "demo://unit");
    start_search(&mut window);
    window.wait_for("SL-Data GSM, 9600 8N1");
    assert!(window.workspace().is_busy() && window.is_disabled("Save"));
    window.click("Stop");
    window.wait_until("the end", |window| !window.workspace().is_busy());
    assert!(!window.shows("No device was found"));
}

#[test]
fn a_search_that_was_declined_does_not_take_the_place_of_a_test() {
    let mut window = Window::new("");
    let rig = window.plug_in(gmt::Bus::default(), None, LineSetup::default());
    window.fill("Port", "demo://unit");
    window.click("Find my device");
    window.click("Cancel");
    window.fill("Port", "demo://test");
    window.click("Test connection");
    window.wait_for("The device answers");
    assert_eq!(rig.lock().unwrap().steps, 0);
}
