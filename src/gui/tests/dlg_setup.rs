//! Configuring an SL-Data, and its functional tests.

use super::*;
use crate::simulator::dlg::{Config, DipSwitch};

fn window_with_the_settings_read() -> Window {
    let mut window = Window::by_cable();
    {
        let setup = &mut window.rig.lock().unwrap().device.setup;
        (setup.stored, setup.dip_switch) = (Config::factory(2, 1, &[1]), DipSwitch::Attended);
    }
    window.click("Configure the logger");
    window.wait_for("DSW1.8");
    window.click("Read the settings");
    window.wait_for("takes no samples until you write");
    window
}

#[test]
fn edits_are_checked_as_typed_kept_until_discarded_and_written() {
    let mut window = window_with_the_settings_read();
    window.fill("AIN1 name", "Temperature");
    assert!(window.shows("1 to 7 characters") && window.is_disabled("Write (0)…"));
    window.fill("AIN1 name", "Aria");
    window.fill("AIN1 scale, start", "-12,5");
    assert!(window.shows("AIN1 name: AIN1 → Aria · AIN1 scale: 0 … 100 → -12.5 … 100"));

    window.click("Discard the edits");
    window.click("Keep my edits");
    window.click("Back to the status");
    window.click("Configure the logger");
    window.click("Write (2)…");
    assert_eq!(window.rig.lock().unwrap().device.setup.saves, 0);
    window.click("Write");
    window.wait_for("verified and saved");
    let input = window.rig.lock().unwrap().device.setup.stored.analog[0].clone();
    assert_eq!((input.name.as_str(), input.scale), ("Aria", [-12.5, 100.0]));
    assert!(window.is_disabled("Write (0)…"));
}

#[test]
fn a_relay_is_switched_only_after_the_warning_and_is_released_at_the_end() {
    let mut window = window_with_the_settings_read();
    window.click("Test…");
    window.click("Save and test");
    window.wait_for("AIN1 · AIN1");
    window.click("Next: digital inputs");
    window.click("Next: relay outputs");
    window.wait_for("such as a pump");
    assert!(window.is_disabled("OUT2 · OUT2"));
    window.click_as(Role::CheckBox, "Nobody and nothing can be harmed: let me switch the relays");
    window.click("OUT2 · OUT2");
    window.wait_until("the relay", |window| window.rig.lock().unwrap().device.setup.relays == 0b10);
    window.click("End the tests");
    window.wait_for("verified and saved");
    let setup = &window.rig.lock().unwrap().device.setup;
    assert!(setup.relays == 0 && setup.is_logging());
}

#[test]
fn edits_outlast_a_change_of_the_stations_settings_and_a_second_reading() {
    let mut window = window_with_the_settings_read();
    window.fill("OUT1 name", "Pompa");
    let home = Home::at(window.folder.path());
    std::fs::write(Settings::path(&home), format!("{BY_CABLE}timeout = 4")).unwrap();
    window.harness.state_mut().workspace.reload();
    window.wait_for("Some edits have not been written");
    window.click("Configure the logger");
    window.click("Read again");
    window.wait_until("the reading", |window| !window.is_disabled("Read again"));
    assert!(window.shows("OUT1 name: OUT1 → Pompa"));
}

#[test]
fn a_dialled_station_says_why_it_cannot_be_configured() {
    let mut window = Window::by_modem(ModemSetup::default());
    window.wait_for("only by cable");
    assert!(window.is_disabled("Configure the logger"));
}
