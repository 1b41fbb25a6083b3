//! The tabs of an SL-Data GSM logger.

use eframe::egui::{ViewportCommand, ViewportEvent, ViewportId};

use super::*;
use crate::link::Clock;

#[test]
fn download_fills_the_file_and_then_adds_only_what_is_new() {
    let mut window = Window::by_cable();
    window.click("Download");
    window.wait_for("2 new samples saved");
    window.wait_for("19.7");
    assert!(window.shows("Temp(C)") && !window.shows("N.C."));

    let row = "\r\n05/10/2010\t19:02:51\t21.5\t0.00\t1030";
    window.rig.lock().unwrap().device.card.extend(row.bytes());
    window.click("Download");
    window.wait_for("1 new sample saved");
    window.wait_for("21.5");
    window.click("Download");
    window.wait_for("Nothing new");
    assert_eq!(std::fs::read_to_string(window.file()).unwrap(), format!("{CARD}{row}"));
}

#[test]
fn a_foreign_file_is_explained_listed_and_replaced_only_on_request() {
    let mut window = Window::by_cable();
    let foreign = CARD.replace("05/10", "06/10");
    std::fs::write(window.file(), &foreign).unwrap();
    window.click("Download");
    window.wait_for("does not match");
    window.click("1 error");
    window.click("Clear errors");
    assert!(window.shows("No line or file errors"));
    window.click("Close");

    window.click("Start over…");
    window.click("Cancel");
    assert_eq!(std::fs::read_to_string(window.file()).unwrap(), foreign);
    window.click("Start over…");
    window.click("Start over");
    window.wait_for("The old file was kept as");
    let files = std::fs::read_dir(window.folder.path()).unwrap().map(|entry| entry.unwrap().path());
    let mut logs: Vec<String> = files
        .filter(|path| path.extension() == Some("dat".as_ref()))
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect();
    logs.sort();
    assert_eq!(logs, [CARD, &foreign]);
}

#[test]
fn the_clock_is_set_only_to_a_real_time_and_after_a_question() {
    let mut window = Window::by_cable();
    let year = |window: &Window| window.rig.lock().unwrap().device.time(SystemClock.now()).year();
    window.tab("Clock and alarms");
    window.fill("Date", "31/02/2091");
    window.fill("Time", "10:00:00");
    assert!(window.is_disabled("Set the clock…") && window.shows("Give a real date"));
    window.fill("Date", "28/02/2091");
    window.click("Set the clock…");
    assert!(window.shows("“Serra” to 28/02/2091 10:00:00") && year(&window) != 2091);
    window.click("Set the clock");
    window.wait_for("ahead of the PC");
    assert_eq!(year(&window), 2091);

    window.click("Take from PC");
    window.click("Set the clock…");
    window.click("Set the clock");
    window.wait_until("the PC's time", |window| year(window) == SystemClock.civil().year());
}

#[test]
fn alarms_are_shown_refreshed_and_cleared() {
    let mut window = Window::by_cable();
    window.click("Connect");
    window.wait_for("Refreshed every 5 seconds");
    window.rig.lock().unwrap().device.status = 0x7004;
    window.wait_for("Nearly full");
    assert!(window.shows("Clock fault"));
    window.tab("Clock and alarms");
    window.click("Clear alarms…");
    window.click("Clear alarms");
    window.wait_for("those whose cause remains");
    assert_eq!(window.rig.lock().unwrap().device.status, 0x7000);
}

#[test]
fn closing_during_a_call_asks_and_then_hangs_up() {
    let mut window = Window::by_modem(ModemSetup::default());
    let commanded = |window: &Window, command| {
        window.harness.output().viewport_output[&ViewportId::ROOT].commands.contains(&command)
    };
    window.click("Connect modem");
    window.wait_for("Disconnect modem");
    window.click("Traffic");
    assert!(window.shows("Call active") && window.shows("ATD3451234567"));

    let viewport = window.harness.input_mut().viewports.get_mut(&ViewportId::ROOT).unwrap();
    viewport.events.push(ViewportEvent::Close);
    window.harness.step();
    assert!(commanded(&window, ViewportCommand::CancelClose) && window.is_off_hook());
    window.harness.input_mut().viewports.get_mut(&ViewportId::ROOT).unwrap().events.clear();
    window.click("Stop and quit");
    window.wait_until("closing", |window| commanded(window, ViewportCommand::Close));
    assert!(!window.is_off_hook());
}

#[test]
fn a_refused_pin_is_not_sent_again_until_the_user_allows_it() {
    let mut window = Window::by_modem(ModemSetup { sim_pin: Some("1234".into()), ..ModemSetup::default() });
    let tries = |window: &Window| window.rig.lock().unwrap().modem.as_ref().unwrap().pins_tried.len();
    window.click("Download");
    window.wait_for("did not accept the PIN");
    window.click("Download");
    window.wait_for("none was sent");
    assert_eq!(tries(&window), 1);
    window.click("Allow one more attempt…");
    window.click("Allow the PIN");
    let ledger = window.folder.path().join("pin-attempts.toml");
    window
        .wait_until("the PIN to be allowed", |_| !std::fs::read_to_string(&ledger).unwrap().contains("imei"));
    window.click("Download");
    window.wait_for("did not accept the PIN");
    assert_eq!(tries(&window), 2);
}
