//! The tabs of an SDI 02, and the console.

use std::collections::BTreeMap;

use eframe::egui::{Event, Key};

use super::*;
use crate::link::Clock;
use crate::simulator::sdi::{Card, Module};

fn with_card(files: &[(&str, &str)]) -> (Window, SharedRig<Module>) {
    let window = Window::new("[[station]]\nname = 'Reader'\nkind = 'sdi'\nport = 'demo://unit'");
    let mut card = Card::blank(1 << 20);
    files.iter().for_each(|(path, text)| card.put(path, text.as_bytes().to_vec(), SystemClock.civil()));
    let module = window.plug_in(Module::new(Some(card), &SystemClock), None, LineSetup::default());
    (window, module)
}

fn connected(files: &[(&str, &str)]) -> (Window, SharedRig<Module>) {
    let (mut window, module) = with_card(files);
    window.click("Connect now");
    window.wait_for("free of");
    (window, module)
}

fn wait_for_card(window: &mut Window, module: &SharedRig<Module>, expected: &[(&str, &str)]) {
    let expected: BTreeMap<_, _> =
        expected.iter().map(|(path, text)| (path.to_string(), text.as_bytes().to_vec())).collect();
    let contents = || module.lock().unwrap().device.card.as_ref().unwrap().contents();
    window.wait_until("the card", |_| contents() == expected);
}

#[test]
fn a_rate_that_was_found_is_saved_by_a_click() {
    let (mut window, module) = with_card(&[]);
    module.lock().unwrap().device.settings.insert('B', "9600".into());
    window.click("Connect now");
    window.click("Use 9600 baud");
    window.wait_until("the rate", |window| window.settings().stations[0].framing.baud.to_string() == "9600");
    assert!(!window.shows("The device answers at"));
}

#[test]
fn a_selection_is_downloaded_and_a_second_time_asks() {
    let (mut window, _) = connected(&[("A.TXT", "a"), ("D/B.TXT", "bb"), ("Z.TXT", "zzz")]);
    window.wait_for("3 B");
    assert!(window.is_disabled("Download"));
    window.click_as(Role::Row, "A.TXT");
    window.click_as(Role::CheckBox, "Select D");
    window.click("Download");
    window.wait_for("2 of 2 done");
    let folder = Home::at(window.folder.path()).data_folder().join("Reader");
    let read = |name| std::fs::read_to_string(folder.join(name)).ok();
    assert_eq!([read("A.TXT"), read("D/B.TXT"), read("Z.TXT")], [Some("a".into()), Some("bb".into()), None]);

    std::fs::write(folder.join("A.TXT"), "mine").unwrap();
    window.click_as(Role::Row, "A.TXT");
    window.click("Download");
    window.wait_for("exists already");
    assert_eq!(read("A.TXT").unwrap(), "mine");
    window.click("Replace");
    window.wait_until("the new copy", |_| read("A.TXT").unwrap() == "a");
}

#[test]
fn files_are_dropped_renamed_and_deleted() {
    let (mut window, module) = connected(&[]);
    window.click("New folder");
    window.fill("New folder", "my recipes");
    assert!(window.is_disabled("Create"));
    window.click("Use MYRECI~1");
    window.click("Create");
    window.click_as(Role::Row, "MYRECI~1");
    window.harness.get_by_role_and_label(Role::Row, "MYRECI~1").focus();
    window.harness.step();
    window.harness.key_press(Key::Enter);
    window.wait_for("This folder is empty");

    drop_file(&mut window, "pomodoro rosso.txt", "22");
    window.click("Use short names");
    window.click_as(Role::Row, "POMODO~1.TXT");
    window.click("Rename (F2)");
    window.fill("New name", "p.txt");
    window.click("Rename");
    wait_for_card(&mut window, &module, &[("MYRECI~1/", ""), ("MYRECI~1/P.TXT", "22")]);

    window.click("Card");
    window.click_as(Role::Row, "MYRECI~1");
    window.harness.key_press(Key::Delete);
    window.wait_for("Delete /MYRECI~1 from the card, with everything inside");
    window.click("Delete");
    wait_for_card(&mut window, &module, &[]);
}

#[test]
fn a_log_is_previewed_and_opened() {
    let (mut window, _) = connected(&[("SERRA.DAT", CARD)]);
    window.click_as(Role::Row, "SERRA.DAT");
    window.click("Preview");
    window.wait_for("19:01:51   19.7");
    window.click("Hex");
    window.wait_for("000000  0D 0A 0D 0A 53");
    window.click("Open in the Data view");
    window.wait_for("19.7 · 19.85 · 20.0");
}

#[test]
fn the_device_tab_changes_things_only_after_asking() {
    let (mut window, module) = with_card(&[("A.TXT", "a")]);
    module.lock().unwrap().device.jumper = true;
    module.lock().unwrap().device.errors = 1 << 27;
    window.click("Connect now");
    window.tab("Device");
    window.wait_for("Writing a file");
    window.click("Clear errors…");
    window.click("Clear errors");
    window.click("For use in an SL-Data GSM");
    window.click("Store…");
    window.wait_for("Interface: I2C. On I2C");
    window.click("Store the settings");
    window.click("Read");
    window.wait_for("Write changes (0)");
    window.wait_until("the SRAM", |window| {
        window.harness.query_by_role_and_label(Role::TextInput, "33").is_some()
    });
    window.fill("33", "aB");
    window.click("Write changes (1)…");
    window.click("Write");
    window.wait_for("read back correctly");
    let held = |module: &Module| (module.errors, module.settings[&'C'].clone(), module.sram[33]);
    assert_eq!(held(&module.lock().unwrap().device), (0, "I".into(), 0xAB));

    window.click("Format…");
    assert!(window.is_disabled("Format the card"));
    window.fill("Type FORMAT to go on.", "format");
    window.click("Format the card");
    wait_for_card(&mut window, &module, &[]);
}

#[test]
fn handles_are_driven_by_hand_and_closed_on_disconnecting() {
    let (mut window, module) = connected(&[("A.TXT", "abc")]);
    window.tab("Advanced");
    window.fill("File", "a.txt");
    window.click("Open file");
    window.fill("Bytes to read", "3");
    window.click("Read file");
    window.wait_for("61 62 63");
    window.click("Run the test");
    window.wait_for("written and read back unchanged");
    assert_eq!(module.lock().unwrap().device.open_handles(), 1);
    window.click("Disconnect");
    window.wait_for("Connect now");
    assert_eq!(module.lock().unwrap().device.open_handles(), 0);
}

#[test]
fn the_console_sends_keys_as_typed() {
    let (mut window, _) = with_card(&[]);
    window.tab("Console");
    window.click("Open the console");
    window.wait_for("█");
    window.harness.event(Event::Text("v".into()));
    window.harness.key_press(Key::Enter);
    window.wait_for("1 110907 4.1");
    window.click("Hex");
    window.wait_for("2E 31 0D 0A 3E");
    window.click("Close the console");
    window.wait_for("Open the console");
}

#[test]
fn half_a_command_left_in_the_console_is_never_completed() {
    let (mut window, module) = with_card(&[("DATA.CSV", "kept")]);
    window.tab("Console");
    window.click("Open the console");
    window.wait_for("█");
    window.harness.event(Event::Text("E DATA.CS".into()));
    window.wait_until("the keys", |_| module.lock().unwrap().steps == 9);
    window.click("Close the console");
    window.tab("Files");
    window.click("Connect now");
    window.wait_for("free of");
    wait_for_card(&mut window, &module, &[("DATA.CSV", "kept")]);
}
