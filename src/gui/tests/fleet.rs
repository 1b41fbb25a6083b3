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
        listed(window) == ["Dead", "Warm", "Fine"] && window.shows("All is well")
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
    window.harness.state_mut().desk.pages[0].place.mark_stale();
    window.click("Overview");
    window.wait_for("IN1");
    assert!(window.shows("Probe") && !window.shows("IN12"));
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
        !Draft::from(&window.harness.state().desk.pages[0].station).get(Field::Limit).is_empty()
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
    assert!(window.shows("200 stations") && (5..12).contains(&listed(&window).len()));
}
