//! Nothing ends a recording without asking.

use super::*;

const ASKED: &str = "on which “Meteo” is recording";

/// "Meteo" is recording, and "Serra" is a logger on `port`.
fn recording_beside(port: &str) -> Window {
    let settings = format!(
        "[[station]]\nname = 'Meteo'\nkind = 'babuc'\nport = 'demo://unit'\nfile = 'meteo.dat'\n\
         [[station]]\nname = 'Serra'\nkind = 'dlg'\nport = '{port}'\nfile = 'serra.dat'\n"
    );
    let mut window = Window::new(&settings);
    weather::plug_in_unit(&window);
    window.click("Record");
    window.click("Not now");
    window.wait_for("1 row recorded");
    window
}

fn is_recording(window: &Window) -> bool {
    window.workspace().pages[0].is_recording()
}

fn click_and_decline(window: &mut Window, button: &str) {
    window.click(button);
    assert!(window.shows(ASKED), "{button}");
    window.click("Cancel");
    let pages = &window.workspace().pages;
    assert!(is_recording(window) && !pages[1].is_busy() && !pages[1].is_collecting(), "{button}");
}

#[test]
fn its_own_console_test_and_line_settings_ask() {
    let mut window = recording_beside("demo://test");
    window.tab("Console");
    click_and_decline(&mut window, "Open the console");
    window.tab("Settings");
    click_and_decline(&mut window, "Test connection");
    window.fill("Name", "Meteo 2");
    click_and_decline(&mut window, "Save");
    assert_eq!(window.settings().stations[0].name.as_str(), "Meteo");

    window.click("Test connection");
    window.click("Interrupt and go on");
    window.wait_for("Babuc ABC, CH1");
    window.wait_until("its end", |window| !is_recording(window));
}

#[test]
fn another_station_on_its_port_asks() {
    let mut window = recording_beside("demo://unit");
    window.click("Overview");
    click_and_decline(&mut window, "Collect all");
    window.click("Serra");
    click_and_decline(&mut window, "Download");
    click_and_decline(&mut window, "Connect");
    window.tab("Schedule");
    click_and_decline(&mut window, "Collect now");
}

#[test]
fn a_station_on_another_port_works_beside_it() {
    let mut window = recording_beside("demo://test");
    window.click("Overview");
    window.click("Collect all");
    window
        .wait_until("the file", |window| std::fs::read_to_string(window.file()).is_ok_and(|log| log == CARD));
    assert!(is_recording(&window) && !window.shows(ASKED));
}
