//! The Babuc's tabs.

use super::*;
use crate::link::Baud;
use crate::simulator::babuc::{Bus, MADE_UP_ID, Unit};

fn with_unit(port: &str) -> (Window, SharedRig<Bus>) {
    let window = Window::new(&format!(
        "[[station]]\nname = 'Meteo'\nkind = 'babuc'\nport = '{port}'\nfile = 'serra.dat'"
    ));
    let rig = plug_in_unit(&window);
    (window, rig)
}

pub fn plug_in_unit(window: &Window) -> SharedRig<Bus> {
    let line = LineSetup { baud: Some(Baud::of(1_000_000)), ..LineSetup::default() };
    window.plug_in(Bus::new(vec![Unit::new(MADE_UP_ID, 1024)], &SystemClock), None, line)
}

#[test]
fn without_a_profile_it_says_what_is_needed_and_a_capture_starts_one() {
    let (mut window, _) = with_unit("COM9");
    assert!(window.shows("Ask LSI Lastem") && window.is_disabled("Record"));
    let capture = window.folder.path().join("capture.txt");
    std::fs::write(&capture, "10 00 00 00 2A 00 00 00 0A 17 64 41 10 FF").unwrap();
    window.tab("Profile");
    window.fill("Capture", &capture.display().to_string());
    window.click("Inspect");
    window.wait_for("Opcode 23");
    window.click("Use its CRC and first ID");
    for (name, code) in [("Ack", "1"), ("LastFrame", "1"), ("TrAllChElab", "0x17")] {
        window.fill(name, code);
    }
    assert!(window.shows("also the code of ack") && window.is_disabled("Save"));
    window.fill("LastFrame", "6");
    window.click("Save");
    window.wait_until("the profile", |window| !window.is_disabled("Record"));
    let details = window.settings().stations[0].babuc().clone();
    assert_eq!(details.id.unwrap().to_string(), "0000002A");
    assert!(std::fs::read_to_string(details.profile.unwrap()).unwrap().contains("tr_all_ch_elab = 23"));
}

#[test]
fn values_are_named_and_recorded() {
    let (mut window, _) = with_unit("demo://unit");
    window.click("Connect now");
    window.click("Record");
    window.click("Not now");
    window.wait_for("1 row recorded");
    window.click("Names and units");
    window.fill("Channel 3", "Pressure");
    window.click("Save");
    window.wait_until("the recording to go on under the new name", |window| {
        std::fs::read_to_string(window.file()).unwrap().contains("CH2\tPressure\tCH4")
    });
    window.click("Stop recording");
}

#[test]
fn a_survey_is_saved_and_a_restore_asks_first() {
    let (mut window, rig) = with_unit("demo://unit");
    window.tab("Memory");
    window.click("Save it with its headers");
    window.wait_for("Saved survey-last.bin");
    assert!(
        std::fs::read(window.folder.path().join("data/Meteo/survey-last.bin")).unwrap()
            == rig.lock().unwrap().device.units[0].surveys[1]
    );
    window.click("Back up");
    window.wait_for("Saved configuration.cfg");
    let original = std::mem::replace(&mut rig.lock().unwrap().device.units[0].config[5], 0xAB);
    window.click("Restore…");
    assert!(window.shows("survey is stopped"));
    window.click("Restore");
    window.wait_for("Written, and read back");
    assert_eq!(rig.lock().unwrap().device.units[0].config[5], original);
}
