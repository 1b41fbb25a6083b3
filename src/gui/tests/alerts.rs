//! Alerts, their destinations, the service's switch, and backups.

use eframe::egui::{Key, Modifiers, ViewportEvent, ViewportId};
use jiff::SignedDuration;

use super::*;
use crate::engine::{Courier, Environment, Message, SendError};
use crate::link::{Cancel, Clock};
use crate::store::{Destinations, SavedDestination, ServiceLock, ServiceStatus, ServiceWork};

/// Returns a log with a sample each hour, of which the last was taken just now.
pub fn recent_log(values: &[f64]) -> String {
    let row = |(value, hours): (&f64, i64)| {
        let time = SystemClock.civil() - SignedDuration::from_hours(values.len() as i64 - hours);
        format!("\r\n{}\t{value:.1}", time.strftime("%d/%m/%Y\t%T"))
    };
    "\r\n\r\nSerra\r\nData\tOra\tTemp(C)".to_owned() + &values.iter().zip(1..).map(row).collect::<String>()
}

impl Window {
    fn home(&self) -> Home {
        Home::at(self.folder.path())
    }

    fn count(&self, words: &str) -> usize {
        self.harness.query_all_by_label_contains(words).count()
    }

    fn request_closing(&mut self) {
        self.harness
            .input_mut()
            .viewports
            .entry(ViewportId::ROOT)
            .or_default()
            .events
            .push(ViewportEvent::Close);
        self.harness.run_steps(3);
    }
}

#[test]
fn a_frost_is_told_alike_everywhere_until_it_is_acknowledged() {
    let mut window = Window::new(&format!("{BY_CABLE}limit = ['Temp(C)=5..35']"));
    let old_heat = [&[50.0][..], &[20.0; 200]].concat();
    window.rig.lock().unwrap().device.card =
        recent_log(&[&old_heat[..], &[9.0, -1.8, 3.0, 14.0]].concat()).into();
    window.click("Download");
    window.wait_until("the page and the sidebar", |window| window.count("Temp(C) fell to -1.8") == 2);
    window.tab("Data");
    window.wait_until("the chart", |window| window.count("Temp(C) fell to -1.8") == 3);
    window.click("Overview");
    window.wait_for("-1.8 … 20.0");
    assert!(window.shows("1 needs attention") && !window.shows("All is well"));
    window.click("Alerts");
    window.click("Acknowledge");
    window.wait_for("No alert is waiting");
    window.click("Overview");
    window.wait_for("Nothing needs attention");
    assert!(window.shows("All is well") && window.shows("Just now"));
}

#[test]
fn old_data_are_never_green() {
    let mut window = Window::by_cable();
    window.click("Download");
    window.click("Overview");
    window.wait_for("years ago");
    assert!(window.shows("1 with no recent data") && window.shows("No recent samples"));
    assert!(!window.shows("All is well") && !window.shows("Nothing needs attention"));
}

struct Picky;

impl Courier for Picky {
    fn send(&self, _: &Environment, to: &SavedDestination, _: &Message, _: &Cancel) -> Result<(), SendError> {
        let is_right = to.destination.secret.as_ref().is_some_and(|secret| secret.reveal() == "right");
        if is_right { Ok(()) } else { Err(SendError::Unauthorised) }
    }
}

#[test]
fn a_destination_is_tested_saved_and_removed() {
    let mut window = Window::by_cable();
    window.harness.state_mut().workspace.engine.environment.courier = Some(Arc::new(Picky));
    window.click("Alerts");
    window.tab("Messages and background");
    assert!(window.shows("no earlier than the next collection"));
    window.click("Add a destination");
    window.click("Webhook");
    window.fill("URL", "127.0.0.1/hook");
    assert!(window.shows("not a web address") && window.is_disabled("Save"));
    window.fill("URL", "http://127.0.0.1:9/hook");
    window.click("Test");
    window.wait_for("did not accept the password");
    window.harness.get_by_role_and_label(Role::PasswordInput, "Access token").focus();
    window.harness.step();
    window.harness.event(eframe::egui::Event::Text("right".into()));
    window.click("Test");
    window.wait_for("test message was sent");
    window.click("Save");
    window.click("Remove");
    assert_eq!(Destinations::load(&window.home()).unwrap().0.len(), 1);
    window.click("Remove");
    window.wait_until("its removal", |window| Destinations::load(&window.home()).unwrap().0.is_empty());
}

#[test]
fn the_service_is_offered_with_the_first_schedule_and_closing_says_what_will_stop() {
    let mut window = Window::by_cable();
    window.tab("Schedule");
    window.click("Daily");
    window.click("Save");
    window.click("Not now");
    window.wait_for("2 new samples.");
    window.fill("At", "07:00");
    window.click("Save");
    window.wait_until("the change", |window| window.is_disabled("Save") && !window.workspace().is_busy());
    assert!(!window.shows("Not now") && window.shows("Keep collecting when Campo is closed"));
    window.request_closing();
    assert!(window.shows("Scheduled collections will stop: Serra.") && window.shows("Keep collecting"));
}

#[test]
fn beside_a_service_its_work_is_shown_and_not_repeated() {
    let mut window = Window::by_cable();
    let lock = ServiceLock::take(&window.home(), &SystemClock).unwrap();
    let work = ServiceWork { station: "Serra".into(), percent: Some(40), ..ServiceWork::default() };
    ServiceStatus { changes: 0, work: vec![work] }.publish(&window.home()).unwrap();
    window.wait_for("Collecting in the background 40%");
    std::fs::write(Settings::path(&window.home()), format!("{BY_CABLE}every = '1h'")).unwrap();
    window.click("Overview");
    window.wait_for("next: Now");
    window.harness.run_steps(20);
    assert!(!window.file().exists() && !window.workspace().is_busy());
    drop(lock);
    window.wait_until("its own collection", |window| window.file().exists());
}

#[test]
fn a_station_is_duplicated_and_its_limits_are_applied_to_others() {
    let mut window = Window::new(&format!("{BY_CABLE}limit = ['Temp(C)=5.. for 1h']"));
    window.tab("Settings");
    window.click("Duplicate");
    window.fill("Name", "Orto");
    window.click("Save");
    window.wait_until("the copy", |window| window.workspace().pages.len() == 2);
    let [serra, orto] = &window.settings().stations[..] else { unreachable!() };
    assert_eq!(
        (&orto.collection, &orto.file),
        (&serra.collection, &Some(window.folder.path().join("Orto.dat")))
    );

    window.tab("Schedule");
    window.fill("for at least", "20m");
    assert!(window.is_disabled("Apply to other stations"));
    window.click("Save");
    window.click("Apply to other stations");
    window.click_as(Role::CheckBox, "All");
    window.click("Apply");
    window.wait_until("the limit", |window| {
        window.settings().stations[0].collection.limits.to_string() == "Temp(C)=5.. for 20m"
    });
}

#[test]
fn a_backup_is_made_and_its_restore_asks_before_it_replaces() {
    let mut window = Window::by_cable();
    window.click("Download");
    window.wait_for("2 new samples");
    let backup = window.folder.path().join("copy.zip").display().to_string();
    for (entry, verb) in [("Back up everything", "Back up"), ("Restore a backup", "Restore")] {
        window.harness.key_press_modifiers(Modifiers::NONE, Key::Escape);
        window.click("Station");
        window.click(entry);
        window.fill("Backup file", &backup);
        if verb == "Restore" {
            std::fs::remove_file(window.file()).unwrap();
        }
        window.click(verb);
        if verb == "Restore" {
            window.wait_for("in place of their own: Serra");
            assert_eq!(window.settings().stations[0].file, Some(window.file()));
            window.click("Replace and restore");
        }
        window.click("Close");
    }
    let restored = window.folder.path().join("data/serra.dat");
    window.wait_until("the new place", |window| {
        window.workspace().pages[0].station.file.as_ref() == Some(&restored)
    });
    assert_eq!(std::fs::read_to_string(restored).unwrap(), CARD);
}
