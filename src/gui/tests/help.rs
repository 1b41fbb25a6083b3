//! The guide, the licences and the support report.

use eframe::egui::Key;

use super::*;
use crate::gui::support;

#[test]
fn f1_opens_the_guide_at_the_current_screen() {
    let mut window = Window::by_cable();
    window.tab("Data");
    window.harness.key_press(Key::F1);
    window.wait_for("Turn the wheel to zoom");
    window.click("Modem and SIM");
    window.wait_for("Both SIMs must allow data calls");
    window.click("Close");
    window.click("Help");
    window.click("About Campo");
    window.wait_for(env!("CARGO_PKG_VERSION"));
    window.click("Third-party licences");
    window.wait_for("Campo includes");
}

#[test]
fn a_support_report_has_the_traffic_but_no_pin_or_number_even_in_hex() {
    let settings = format!(
        "{}phone = '+39 345 1234567'\npin = '8642'",
        BY_CABLE.replace("'Serra'", "'Serra +39 345 1234567'")
    );
    let mut window = Window::with_settings(
        &settings,
        ModemSetup { sim_pin: Some("8642".into()), ..ModemSetup::default() },
    );
    window.click("Download");
    window.wait_for("2 new samples saved");
    let workspace = window.workspace();
    let report =
        support::report(Text(Language::English), &workspace.engine.environment.home, &workspace.pages, "");
    assert!(
        ["Campo 0.", "port = demo://test", "pin = (set)", "ATD+*", "CPIN", "19:00:51"]
            .iter()
            .all(|wanted| report.contains(wanted)),
        "{report}"
    );
    assert!(
        ["1234567", "31 32 33 34 35", "8642", "38 36 34 32"].iter().all(|secret| !report.contains(secret)),
        "{report}"
    );
}
