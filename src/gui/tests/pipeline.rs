//! The microRTU's tabs.

use super::*;
use crate::simulator::rtu::{Quirks, Unit};

fn with_unit(phone: &str) -> (Window, SharedRig<Unit>) {
    let settings = format!(
        "[[station]]\nname = 'Pipe'\nkind = 'rtu'\nport = 'demo://unit'\nfile = 'serra.dat'\nphone = '{phone}'"
    );
    let window = Window::new(&settings);
    let modem = (!phone.is_empty())
        .then(|| Modem::new(ModemSetup { dial_time: Duration::from_millis(50), ..ModemSetup::default() }));
    let unit = Unit::new(&SystemClock, 10, Duration::from_secs(3 * 86_400), Quirks::default());
    let rig = window.plug_in(unit, modem, LineSetup::default());
    (window, rig)
}

#[test]
fn an_output_is_switched_and_a_scale_confirmed() {
    let (mut window, rig) = with_unit("");
    window.click("Connect now");
    window.click_as(Role::Switch, "Output 2");
    window.wait_until("the relay", |_| rig.lock().unwrap().device.outputs == [false, true]);
    assert!(window.shows("no scale yet"));
    window.click("Scale…");
    window.click_as(Role::RadioButton, "10,000 counts are 50 V");
    window.wait_until("the scale", |window| window.settings().stations[0].rtu().scales[1].is_some());
    window.wait_until("its use", |window| window.workspace().pages[0].station.rtu().scales[1].is_some());
    window.click_as(Role::Switch, "Output 1");
    window.wait_until("the same connection", |_| rig.lock().unwrap().device.outputs == [true, true]);
}

#[test]
fn a_change_that_erases_the_logs_asks_and_saves_them_first() {
    let (mut window, rig) = with_unit("");
    window.tab("Configure");
    window.click("Read from device");
    window.click_as(Role::ComboBox, "Sampling period");
    window.click("2 s");
    window.click("Write changes (1)…");
    assert!(
        window.shows("downloads first")
            && window.shows("60 min → 2 s")
            && rig.lock().unwrap().device.writes.is_empty()
    );
    window.click("Write");
    window.wait_for("Written, and read back");
    assert!(rig.lock().unwrap().device.minutes.written.len() < 2);
    assert!(std::fs::read_to_string(window.file()).unwrap().lines().count() >= 4 + 72);
    window.tab("Report");
    window.wait_for("Deviation");
}

#[test]
fn a_command_goes_by_sms_and_its_answer_is_listed() {
    let (mut window, rig) = with_unit("345 1234567");
    window.tab("SMS");
    assert!(window.is_disabled("Send…"));
    for (label, value) in
        [("Modem on every (days)", "2"), ("Modem on at", "7:30"), ("Modem on for (s)", "900")]
    {
        window.fill(label, value);
    }
    window.click("Send…");
    window.click("Send");
    window.wait_for("Sent: CM 2 07.30 00900");
    assert_eq!(rig.lock().unwrap().device.holding[&2001], 900);
    window.click("Read the inbox");
    window.wait_for("Confirmed");
}

#[test]
fn a_channel_in_an_unlisted_range_shows_its_counts() {
    let (mut window, rig) = with_unit("");
    rig.lock().unwrap().device.holding.insert(1003, 5);
    window.click("Connect now");
    window.wait_for("unknown range, code 5");
    assert!(!window.shows("switched off"));
}
