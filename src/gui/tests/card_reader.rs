//! The tabs of an SDI 02, and the console.

use std::collections::BTreeMap;

use eframe::egui::{Event, Key};

use super::*;
use crate::link::Clock;
use crate::simulator::sdi::{Card, Module};

struct Reader {
    window: Window,
    module: SharedRig<Module>,
}

impl Reader {
    fn with(files: &[(&str, &str)]) -> Self {
        let window = Window::with_settings(
            "[[station]]\nname = 'Reader'\nkind = 'sdi'\nport = 'demo://sdi'",
            ModemSetup::default(),
        );
        let mut card = Card::blank(1 << 20);
        files.iter().for_each(|(path, text)| card.put(path, text.as_bytes().to_vec(), SystemClock.civil()));
        let module = Rig::new(Module::new(Some(card), &SystemClock), None, LineSetup::default()).shared();
        window.harness.state().workspace.engine.environment.plug_in("sdi", module.clone());
        Self { window, module }
    }

    fn connected(files: &[(&str, &str)]) -> Self {
        let mut reader = Self::with(files);
        reader.window.click("Connect now");
        reader.window.wait_for("free of");
        reader
    }

    fn wait_for_card(&mut self, expected: &[(&str, &str)]) {
        let expected: BTreeMap<_, _> =
            expected.iter().map(|(path, text)| (path.to_string(), text.as_bytes().to_vec())).collect();
        let module = &self.module;
        self.window.wait_until("the card", |_| {
            module.lock().unwrap().device.card.as_ref().unwrap().contents() == expected
        });
    }

    fn select(&mut self, name: &str) {
        self.window.click_as(Role::Row, name);
    }
}

#[test]
fn a_rate_that_was_found_is_saved_by_a_click() {
    let Reader { mut window, module } = Reader::with(&[]);
    module.lock().unwrap().device.settings.insert('B', "9600".into());
    window.click("Connect now");
    window.click("Use 9600 baud");
    window.wait_until("the rate", |window| window.settings().stations[0].framing.baud.to_string() == "9600");
    assert!(!window.shows("The device answers at"));
}

#[test]
fn a_selection_is_downloaded_and_a_second_time_asks() {
    let mut reader = Reader::connected(&[("A.TXT", "a"), ("D/B.TXT", "bb"), ("Z.TXT", "zzz")]);
    reader.window.wait_for("3 B");
    assert!(reader.window.is_disabled("Download"));
    reader.select("A.TXT");
    reader.window.click_as(Role::CheckBox, "Select D");
    reader.window.click("Download");
    reader.window.wait_for("2 of 2 done");
    let folder = Home::at(reader.window.folder.path()).data_folder().join("Reader");
    let read = |name| std::fs::read_to_string(folder.join(name)).ok();
    assert_eq!([read("A.TXT"), read("D/B.TXT"), read("Z.TXT")], [Some("a".into()), Some("bb".into()), None]);

    std::fs::write(folder.join("A.TXT"), "mine").unwrap();
    reader.select("A.TXT");
    reader.window.click("Download");
    reader.window.wait_for("exists already");
    assert_eq!(read("A.TXT").unwrap(), "mine");
    reader.window.click("Replace");
    reader.window.wait_until("the new copy", |_| read("A.TXT").unwrap() == "a");
}

#[test]
fn files_are_dropped_renamed_and_deleted() {
    let mut reader = Reader::connected(&[]);
    reader.window.click("New folder");
    reader.window.fill("New folder", "my recipes");
    assert!(reader.window.is_disabled("Create"));
    reader.window.click("Use MYRECI~1");
    reader.window.click("Create");
    reader.select("MYRECI~1");
    reader.window.harness.get_by_role_and_label(Role::Row, "MYRECI~1").focus();
    reader.window.harness.step();
    reader.window.harness.key_press(Key::Enter);
    reader.window.wait_for("This folder is empty");

    drop_file(&mut reader.window, "pomodoro rosso.txt", "22");
    reader.window.click("Use short names");
    reader.select("POMODO~1.TXT");
    reader.window.click("Rename (F2)");
    reader.window.fill("New name", "p.txt");
    reader.window.click("Rename");
    reader.wait_for_card(&[("MYRECI~1/", ""), ("MYRECI~1/P.TXT", "22")]);

    reader.window.click("Card");
    reader.select("MYRECI~1");
    reader.window.harness.key_press(Key::Delete);
    reader.window.wait_for("Delete /MYRECI~1 from the card, with everything inside");
    reader.window.click("Delete");
    reader.wait_for_card(&[]);
}

#[test]
fn a_log_is_previewed_and_opened() {
    let mut reader = Reader::connected(&[("SERRA.DAT", CARD)]);
    reader.select("SERRA.DAT");
    reader.window.click("Preview");
    reader.window.wait_for("19:01:51   19.7");
    reader.window.click("Hex");
    reader.window.wait_for("000000  0D 0A 0D 0A 53");
    reader.window.click("Open in the Data view");
    reader.window.wait_for("19.7 · 19.85 · 20.0");
}

#[test]
fn the_device_tab_changes_things_only_after_asking() {
    let mut reader = Reader::with(&[("A.TXT", "a")]);
    reader.module.lock().unwrap().device.jumper = true;
    reader.module.lock().unwrap().device.errors = 1 << 27;
    let Reader { window, module } = &mut reader;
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
    reader.wait_for_card(&[]);
}

#[test]
fn handles_are_driven_by_hand_and_closed_on_disconnecting() {
    let mut reader = Reader::connected(&[("A.TXT", "abc")]);
    let window = &mut reader.window;
    window.tab("Advanced");
    window.fill("File", "a.txt");
    window.click("Open file");
    window.fill("Bytes to read", "3");
    window.click("Read file");
    window.wait_for("61 62 63");
    window.click("Run the test");
    window.wait_for("written and read back unchanged");
    assert_eq!(reader.module.lock().unwrap().device.open_handles(), 1);
    window.click("Disconnect");
    window.wait_for("Connect now");
    assert_eq!(reader.module.lock().unwrap().device.open_handles(), 0);
}

#[test]
fn the_console_sends_keys_as_typed() {
    let Reader { mut window, .. } = Reader::with(&[]);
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
    let mut reader = Reader::with(&[("DATA.CSV", "kept")]);
    reader.window.tab("Console");
    reader.window.click("Open the console");
    reader.window.wait_for("█");
    reader.window.harness.event(Event::Text("E DATA.CS".into()));
    let module = reader.module.clone();
    reader.window.wait_until("the keys", |_| module.lock().unwrap().steps == 9);
    reader.window.click("Close the console");
    reader.window.tab("Files");
    reader.window.click("Connect now");
    reader.window.wait_for("free of");
    reader.wait_for_card(&[("DATA.CSV", "kept")]);
}
