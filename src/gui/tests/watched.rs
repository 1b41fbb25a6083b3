//! A station that is another program's file.

use std::fs;

use jiff::SignedDuration;

use super::*;
use crate::link::Clock;
use crate::logfile::DateOrder;

fn row(minutes_ago: i64, value: &str) -> String {
    let time = SystemClock.civil() - SignedDuration::from_mins(minutes_ago);
    format!("{},{value}\n", time.strftime("%Y-%m-%d,%T"))
}

#[test]
fn an_opened_file_becomes_a_station_that_follows_it_and_alerts() {
    let (mut window, mut table) =
        (Window::by_cable(), format!("Date,Time,Temp\n{}{}", row(3, "19.5"), row(2, "19.7")));
    drop_file(&mut window, "meteo.csv", &table);
    window.click("Watch as a station");
    window.wait_for("2 samples, the last on");
    assert!(!window.shows("Port") && !window.shows("Test connection"));
    window.click("Save");
    window.wait_until("its page", |window| window.shows("All is well") && window.shows("19.7"));
    assert!(!window.shows("Console") && !window.shows("Connect") && window.workspace().logs.is_empty());

    window.harness.state_mut().dialog = None;
    window.tab("Schedule");
    window.click("Add a limit");
    window.click("Temp");
    window.fill("from", "5");
    window.click("Save");
    window.wait_until("the limit", |window| {
        !window.workspace().pages[1].station.collection.limits.0.is_empty()
    });
    window.click("See the charts");
    window.click("Table");
    window.wait_for("19.7");
    table += &(row(1, "-1.8") + &row(0, "12.3"));
    fs::write(window.folder.path().join("meteo.csv"), &table).unwrap();
    window.wait_until("the new rows", |window| window.shows("12.3") && window.shows("Temp fell to -1.8"));
}

#[test]
fn a_choice_in_the_data_tab_is_kept_in_the_settings() {
    let mut window = Window::new("[[station]]\nname = 'Meteo'\nkind = 'file'\nfile = 'meteo.csv'\n");
    window.wait_for("The watched file is missing");
    let table = "Date,Time,Temp\n03/04/05,10:00:00,1.5\n03/04/05,10:10:00,2.5\n";
    fs::write(window.folder.path().join("meteo.csv"), table).unwrap();
    window.wait_for("does not show in which order");
    window.tab("Data");
    window.click("month/day/year");
    window.wait_for("No new sample for");
    assert_eq!(window.settings().stations[0].choices().dates, Some(DateOrder::MonthFirst));
}

#[test]
fn the_form_makes_no_folder_for_a_watched_file_and_never_hands_one_to_a_device() {
    let mut window = Window::new("");
    let choose = |window: &mut Window, kind| {
        window.click_as(Role::ComboBox, "Device");
        window.click(kind);
    };
    choose(&mut window, "Another program’s file");
    assert!(window.shows("Choose the file that the other program") && window.is_disabled("Save"));
    let file = window.folder.path().join("other").join("meteo.csv");
    window.fill("Data file", file.to_str().unwrap());
    window.wait_for("The watched file is missing");
    window.click("Save");
    window.wait_until("the station", |window| window.workspace().pages.len() == 1);
    assert_eq!(window.settings().stations[0].watched_file(), Some(file.as_path()));
    assert!(!file.parent().unwrap().exists());

    window.harness.state_mut().dialog = None;
    window.tab("Settings");
    choose(&mut window, "SL-Data GSM");
    window.fill("Port", "demo://test");
    window.click("Save");
    window.wait_for("Console");
    assert_eq!(window.settings().stations[0].file.as_ref().unwrap().extension().unwrap(), "dat");
}
