//! Channels, notes, the calendar, comparisons and reports.

use super::*;
use crate::analysis::ChannelSetup;
use crate::store::ReportSettings;

/// The log has a row at noon on each day of October and November 2025. The temperature is the day of the month.
fn log(warmth: u32) -> String {
    let row = |(month, day)| format!("\r\n{day:02}/{month}/2025\t12:00:00\t{}.0\t50.0\t12.00", day + warmth);
    let days = (1..=31).map(|day| (10, day)).chain((1..=30).map(|day| (11, day)));
    days.map(row).fold("\r\n\r\nSerra\r\nData\tOra\tTemp(C)\tU.(%)\tI(mA)".to_owned(), |log, row| log + &row)
}

fn with_data(more: &str) -> Window {
    let mut window = Window::new(&format!("{BY_CABLE}{more}"));
    std::fs::write(window.file(), log(0)).unwrap();
    window.harness.state_mut().workspace.engine.review_stations();
    window.tab("Data");
    window.wait_for("23.0 · 26.50 · 30.0");
    window
}

impl Window {
    fn setup(&self) -> ChannelSetup {
        ChannelSetup::load(&Home::at(self.folder.path()), &self.settings().stations[0].name).unwrap()
    }
}

#[test]
fn a_current_loop_is_shown_in_bar_and_raw_again_with_one_click() {
    let mut window = with_data("");
    window.click("Channels and notes");
    window.click("Edit I(mA)");
    window.fill("Name", "Pressure");
    window.fill("Unit", "bar");
    window.click("Signal");
    window.click("4–20 mA");
    window.fill("Value of point 1", "0");
    assert!(window.is_disabled("Save"));
    window.fill("Value of point 2", "10");
    window.wait_for("reads 5.000 bar");
    window.click("Save");
    window.wait_for("I(mA) in the file · scale 4…20 to 0…10");
    window.click("Back to the chart");
    window.wait_for("5.000 · 5.0000 · 5.000");
    window.click_as(Role::CheckBox, "Raw");
    window.wait_for("12.00 · 12.000 · 12.00");
    window.tab("Status");
    window.wait_for("5.000");
    assert_eq!(std::fs::read_to_string(window.file()).unwrap(), log(0));
}

#[test]
fn derived_channels_come_from_the_menu_or_are_checked_as_they_are_typed() {
    let mut window = with_data("");
    window.click("Channels and notes");
    window.click("Derived channel");
    window.click("Dew point");
    window.wait_for("reads 18.4 C");
    window.click("Save");
    window.wait_for("= dewpoint([Temp(C)], [U.(%)])");
    window.click("Derived channel");
    window.click("Formula");
    window.fill("Name", "Spread");
    for (formula, words) in
        [("[Temp(C)] -", "not finished"), ("[Spread]", "circle"), ("[Tmp]", "no channel called")]
    {
        window.fill("Formula", formula);
        assert!(window.shows(words) && window.is_disabled("Save"), "{formula}");
    }
    window.fill("Formula", "[Temp(C)] - [Dew point(C)]");
    window.click("Save");
    window.click("Edit Dew point(C)");
    window.wait_until("the second formula", |window| window.is_disabled("Delete"));
    assert_eq!(window.setup().channels.len(), 2);
}

#[test]
fn a_note_leaves_a_stretch_out_until_it_is_deleted() {
    let mut window = with_data("");
    window.click("Add a note on the period in view (or right-click a moment)");
    window.fill("Note", "Sun on the sensor");
    window.fill("From", "29/11/2025");
    window.click_as(Role::CheckBox, "Temp(C)");
    window.click("Save");
    window.wait_for("23.0 · 25.50 · 28.0");
    window.click("29/11/2025 00:00 – 30/11/2025 12:00: Sun on the sensor (left out of the figures: Temp(C))");
    window.click("Delete note");
    window.click("Delete note");
    window.wait_for("23.0 · 26.50 · 30.0");
    assert_eq!(window.setup(), ChannelSetup::default());
}

#[test]
fn the_chart_steps_through_the_calendar_and_is_remembered() {
    let mut window = with_data("");
    window.click("Year");
    window.wait_for("1.0 · 15.75 · 31.0");
    window.click("Month");
    window.click("Earlier (or drag the chart)");
    window.wait_for("1.0 · 16.00 · 31.0");
    window.click("Week");
    window.click("13/10/2025 – 19/10/2025");
    window.click("08/10/2025");
    window.wait_for("6.0 · 9.00 · 12.0");
    window.click("Overlay the channels");
    window.wait_for("Chart of Temp(C), U.(%), I(mA)");
    window.click("Enlarge U.(%)");
    window.wait_until("one channel", |window| !window.shows("Temp(C)"));
    window.click("Channels 3/3");
    window.click_as(Role::CheckBox, "I(mA)");

    eframe::App::on_exit(window.harness.state_mut(), None);
    let home = Home::at(window.folder.path());
    let state = WindowState::load(&home);
    let create = |creation: &mut eframe::CreationContext<'_>| {
        App::new(&creation.egui_ctx, home, state, Text(Language::English), &Launch::default())
    };
    window.harness = Harness::builder().with_size(vec2(1024.0, 900.0)).build_eframe(create);
    window.tab("Data");
    window.wait_for("6.0 · 9.00 · 12.0");
    assert!(window.shows("Chart of Temp(C), U.(%)") && window.shows("Channels 2/3"));
}

#[test]
fn stations_and_files_are_compared_and_exported_together() {
    let mut window =
        with_data("[[station]]\nname = 'Tunnel'\nkind = 'dlg'\nport = 'demo://'\nfile = 'tunnel.dat'\n");
    std::fs::write(window.folder.path().join("tunnel.dat"), log(2)).unwrap();
    drop_file(&mut window, "shed.dat", &log(5));
    window.wait_for("28.0 · 31.50 · 35.0");
    window.click("Compare");
    window.wait_for("Chart of Serra, Tunnel, shed.dat");
    window.wait_for("25.0 · 28.50 · 32.0");
    let target = window.folder.path().join("all.txt");
    window.click("Export…");
    window.click("Daily");
    window.fill("Save as", &target.display().to_string());
    window.click("Export");
    window.wait_for("61 rows exported");
    assert!(std::fs::read_to_string(target).unwrap().contains("Serra: Samples\tTunnel: Temp(C) min"));
}

#[test]
fn a_report_is_made_and_its_choices_are_kept() {
    let mut window = with_data("");
    window.click("Report…");
    window.click("Add a figure");
    window.click("Degree days");
    window.click_as(Role::CheckBox, "Make a PDF of each month when it is over");
    window.click("Make report");
    window.wait_for("Serra-2025-11.pdf");
    assert!(std::fs::read(window.folder.path().join("data/Serra-2025-11.pdf")).unwrap().starts_with(b"%PDF"));
    let saved =
        ReportSettings::load(&Home::at(window.folder.path()), &window.settings().stations[0].name).unwrap();
    assert_eq!(
        (saved.choices.figures[0].to_string(), saved.monthly.is_some()),
        ("degree-days:Temp(C)=10..30".to_owned(), true)
    );
    window.click("Close");

    window.click("Channels and notes");
    window.click("Commissioning sheet");
    window.wait_for("Serra-commissioning-");
}
