//! The overview, schedules and histories.

use super::*;
use crate::stations::{Draft, Field};

fn station(name: &str, port: &str, more: &str) -> String {
    format!("[[station]]\nname = '{name}'\nkind = 'dlg'\nport = '{port}'\nfile = '{name}.dat'\n{more}\n")
}

fn listed(window: &Window) -> Vec<String> {
    window.harness.query_all_by_role(Role::Link).filter_map(|row| row.accesskit_node().label()).collect()
}

#[test]
fn collect_all_goes_past_a_failure_and_puts_trouble_first() {
    let stations = [
        station("Fine", "demo://test", ""),
        station("Warm", "demo://test", "limit = ['Temp(C)=..15']"),
        station("Dead", "/no/such/port", ""),
    ];
    let mut window = Window::with_settings(&stations.concat(), ModemSetup::default());
    window.click("Overview");
    window.click("Collect all");
    window.wait_for("Temp(C) is 19.7, above 15");
    window.wait_until("the order", |window| {
        listed(window) == ["Dead", "Warm", "Fine"] && window.shows("No recent samples")
    });
    assert!(window.shows("2 need attention"));
    assert_eq!(std::fs::read_to_string(window.folder.path().join("Fine.dat")).unwrap(), CARD);
}

#[test]
fn measured_values_are_shown_ahead_of_switches() {
    let mut window = Window::by_cable();
    let switches = (1..=12).map(|number| format!("IN{number}\t")).collect::<String>();
    let log = format!("Data\tOra\t{switches}Probe\r\n05/10/2010\t19:00:51\t{}321", "1\t".repeat(12));
    std::fs::write(window.file(), log).unwrap();
    window.harness.state_mut().workspace.engine.look_at_files();
    window.click("Overview");
    window.wait_for("Probe");
    assert!(window.shows("321") && !window.shows("IN12"));
}

#[test]
fn a_schedule_is_saved_starts_by_itself_and_leaves_a_history() {
    let mut window = Window::by_modem(ModemSetup::default());
    window.tab("Schedule");
    window.click("At intervals");
    window.fill("Every", "6");
    assert!(window.shows("whole number and its unit") && window.is_disabled("Save"));
    window.fill("Every", "2h");
    window.click("Add a limit");
    window.fill("Channel", "Temp(C)");
    window.fill("to", "35,5");
    window.click("Save");
    window.wait_for("2 new samples.");
    let saved = Draft::from(&window.settings().stations[0]);
    assert_eq!((saved.get(Field::Every), saved.get(Field::Limit)), ("2h", "Temp(C)=..35.5"));
    assert!(std::fs::read_to_string(window.file()).unwrap() == CARD && !window.is_off_hook());
}

#[test]
fn a_station_that_is_only_held_connected_shows_its_card() {
    let settings = "[[station]]\nname = 'Reader'\nkind = 'sdi'\nport = 'demo://'\n";
    let mut window = Window::with_settings(settings, ModemSetup::default());
    window.click("Connect");
    window.wait_for("LEGGIMI.TXT");
    window.click("Overview");
    window.wait_for("Present");
}

#[test]
fn saving_a_limit_keeps_the_call_up() {
    let mut window = Window::by_modem(ModemSetup::default());
    window.click("Connect modem");
    window.wait_for("Disconnect modem");
    window.tab("Schedule");
    window.click("Add a limit");
    assert!(!window.shows("A limit needs") && window.is_disabled("Save"));
    window.fill("Channel", "Temp(C)");
    window.fill("to", "15");
    window.click("Save");
    window.wait_until("the limit", |window| {
        !Draft::from(&window.harness.state().workspace.pages[0].station).get(Field::Limit).is_empty()
    });
    window.click("Download");
    window.wait_for("2 new samples");
    assert!(window.is_off_hook() && window.shows("Disconnect modem"));
}

#[test]
fn of_two_hundred_stations_only_those_in_view_are_drawn() {
    let stations: String = (0..200).map(|number| station(&format!("S{number}"), "demo://test", "")).collect();
    let mut window = Window::with_settings(&stations, ModemSetup::default());
    window.click("Overview");
    assert!(window.shows("200 stations") && (12..22).contains(&listed(&window).len()));
}

#[test]
fn a_data_file_that_has_gone_is_flagged_and_begun_anew_only_on_request() {
    let mut window = Window::by_cable();
    window.click("Download");
    window.wait_for("2 new samples");
    // An engine that is still reading the files would leave the next look to its timer, a minute later.
    window.wait_until("the engine to rest", |window| window.harness.state().workspace.engine.is_idle());
    std::fs::remove_file(window.file()).unwrap();
    window.harness.state_mut().workspace.engine.look_at_files();
    window.click("Overview");
    window.wait_for("were not found in");
    for (page, button) in [("Overview", "Collect all"), ("Serra", "Download")] {
        window.click(page);
        window.click(button);
        assert!(window.shows("are no longer in"), "{button}");
        window.click("Cancel");
        assert!(!window.file().exists() && !window.harness.state().workspace.is_busy());
    }
    window.click("Download");
    window.click("Begin a new file");
    window
        .wait_until("the file", |window| std::fs::read_to_string(window.file()).is_ok_and(|log| log == CARD));
}

#[test]
fn standard_time_is_chosen_in_the_form_and_named_beside_the_clock() {
    let mut window = Window::by_cable();
    window.tab("Settings");
    window.click_as(Role::DisclosureTriangle, "Advanced");
    window.click_as(Role::ComboBox, "Station’s time");
    window.click("Standard time all year");
    window.click("Save");
    window.wait_until("the choice", |window| window.harness.state().workspace.pages[0].station.standard_time);
    window.click("Connect");
    window.tab("Clock and alarms");
    window.wait_for("This PC, in standard time");
}

#[test]
fn the_real_schedules_go_on_behind_the_demo() {
    let mut window = Window::by_cable();
    window.click("Help");
    window.click("Try with demo devices");
    window.wait_until("the demo", |window| window.harness.state().workspace.is_demo());
    std::fs::write(Settings::path(&Home::at(window.folder.path())), format!("{BY_CABLE}every = '1h'"))
        .unwrap();
    window.harness.state_mut().hidden.as_mut().unwrap().engine.look_at_files();
    window
        .wait_until("the file", |window| std::fs::read_to_string(window.file()).is_ok_and(|log| log == CARD));
    assert!(window.harness.state().workspace.is_demo());
}

#[test]
fn the_overview_is_not_calm_while_a_mistake_hides_a_station() {
    let mut window = Window::new(&format!("{BY_CABLE}[[station]]\nname = 'Pozzo'\nkind = 'dgl'"));
    window.click("Dismiss");
    window.click("Overview");
    assert!(window.shows("The settings file has a mistake") && !window.shows("Nothing needs attention"));
}

#[test]
fn the_overview_is_not_calm_while_the_settings_cannot_be_read_at_all() {
    let mut window = Window::by_cable();
    let path = Settings::path(&window.workspace().engine.environment.home);
    std::fs::write(path, "version = 99").unwrap();
    window.harness.state_mut().workspace.reload();
    window.wait_for("Read it again");
    window.click("Dismiss");
    window.click("Overview");
    assert!(window.shows("The settings file has a mistake") && !window.shows("Nothing needs attention"));
}
