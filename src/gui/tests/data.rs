//! The Data tab, opened files and exports.

use super::*;

const LOG: &str = include_str!("../../../tests/fixtures/two-power-ons.dat");

#[test]
fn the_data_tab_follows_downloads() {
    let mut window = Window::by_cable();
    window.tab("Data");
    window.wait_for("the charts appear here");
    window.click("Download");
    window.wait_for("19.7 · 19.85 · 20.0");
    assert!(window.shows("Chart of P(mbar)") && !window.shows("Chart of N.C."));

    window.rig.lock().unwrap().device.card.extend(b"\r\n07/10/2010\t19:02:51\t23.3\t0.00\t1030");
    window.click("Download");
    window.wait_for("19.7 · 21.00 · 23.3");
    window.click("Day");
    window.wait_for("23.3 · 23.30 · 23.3");
    window.click("Channels 2/3");
    window.click_as(Role::CheckBox, "N.C.");
    window.wait_for("Chart of N.C.");
}

#[test]
fn a_channel_at_zero_is_not_on_off_and_long_numbers_drop_their_mean() {
    let mut window = Window::new("");
    let rows = "01/03/2025\t02:00:00\t0\t101325.125\t0\r\n01/03/2025\t02:01:00\t0\t101326.875\t1\r\n";
    drop_file(&mut window, "night.dat", &format!("Data\tOra\tSun(W/m2)\tP(Pa)\tDOOR\r\n{rows}"));
    window.wait_for("on in 50.0%");
    assert!(window.shows("0 · 0.0 · 0") && window.shows("101325.125 – 101326.875"));
}

#[test]
fn a_dropped_file_shows_every_row_and_its_damage_even_before_set_up() {
    let mut window = Window::new("");
    drop_file(&mut window, "old.dat", LOG);
    window.click("01/01/2000 00:00:00 – 00:02:00");
    window.click("03/04/2025 19:00 – 20:02");
    window.wait_for("64.9 · 65.07 · 65.2");
    window.click("Table");
    window.harness.key_press(eframe::egui::Key::Home);
    for words in [
        "1 line skipped",
        "Line 9, too few",
        "Event: =Allarmi azzerati",
        "Power-on: +Serra 01",
        "01/01/2000 00:02:00",
        "-5.20",
    ] {
        window.wait_for(words);
    }
    drop_file(&mut window, "notes.txt", "Dear diary");
    window.wait_for("is not a log");
    window.click("Close file");
    window.click("Close file");
    window.wait_for("Welcome to Campo");
}

#[test]
fn a_file_that_cannot_tell_is_shown_under_each_reading_and_the_choice_is_remembered() {
    const TABLE: &str = "Date;T;P\n03/04/2024 08:00;1;1,020\n03/04/2024 09:00;2;998\n";
    let mut window = Window::new("");
    drop_file(&mut window, "shed.csv", TABLE);
    window.wait_for("does not show in which order");
    window.wait_for("4 Mar 2024 09:00");
    assert!(window.shows("3 Apr 2024 09:00") && !window.shows("year/month/day"));
    window.click("month/day/year");
    window.wait_for("From 998 to 1020");
    window.click("decimal point");
    window.wait_for("04/03/2024 08:00");
    assert!(window.shows("dates as month/day/year; decimal points, and commas for thousands"));

    window.click("Close file");
    drop_file(&mut window, "shed.csv", TABLE);
    window.wait_for("04/03/2024 08:00");
    window.click("Details");
    window.click("day/month/year");
    window.wait_for("03/04/2024 08:00");
}

#[test]
fn numbers_that_were_left_out_are_named_and_can_be_kept() {
    let mut window = Window::new("");
    drop_file(&mut window, "well.csv", "Time,T\n2024-04-03 08:00,20.5\n2024-04-03 09:00,-9999\n");
    window.wait_for("-9999 in line 3 was taken for a missing value");
    window.click("Details");
    window.click("Keep those numbers");
    window.wait_for("-9999.0");
    assert!(!window.shows("missing value"));
}

#[test]
fn an_export_asks_before_replacing_and_spares_the_log() {
    let mut window = Window::by_cable();
    drop_file(&mut window, "old.txt", LOG);
    let target = window.folder.path().join("out.csv");
    std::fs::write(&target, "earlier").unwrap();
    window.click("Export…");
    window.click("Comma (20,5)");
    window.click("Daily");
    window.fill("Save as", &target.display().to_string());
    assert!(window.shows("will be replaced"));
    window.click("Replace");
    window.wait_for("2 rows exported to out.csv");
    let text = std::fs::read_to_string(&target).unwrap();
    assert!(
        text.contains("\r\n2025-04-03;00:00:00;-5,20;7,9667;20,00;")
            && !text.contains("N.C.")
            && window.shows("Show in folder")
    );

    let log = window.folder.path().join("old.txt");
    window.click("Export…");
    window.fill("Save as", &log.display().to_string());
    window.click("Replace");
    window.wait_for("never overwrites");
    assert_eq!(std::fs::read_to_string(log).unwrap(), LOG);
}
