//! First start, settings, language and the demo.

use super::*;

#[test]
fn first_start_checks_tests_and_saves_a_station() {
    let mut window = Window::new("");
    window.fill("Name", "Serra 1/2");
    window.fill("Port", "demo://test");
    window.fill("Phone number", "345;ATH");
    assert!(window.shows("This is not a phone number") && window.is_disabled("Save"));
    window.fill("Phone number", " ");

    window.click("Test connection");
    window.wait_for("GAB H844 + GMM ACB, 1.1");
    window.click("Save");
    window.click("Download");
    window.wait_for("2 new samples saved");
    let file = window.settings().stations[0].file.clone().unwrap();
    assert_eq!(
        (file.file_name().unwrap().to_str(), std::fs::read_to_string(&file).unwrap().as_str()),
        (Some("Serra-1-2.dat"), CARD)
    );
}

#[test]
fn a_station_is_renamed_and_removed_but_its_file_stays() {
    let mut window = Window::by_cable();
    std::fs::write(window.file(), CARD).unwrap();
    window.tab("Settings");
    window.fill("Name", "Serra nord");
    window.click("Save");
    window.wait_until("the new name", |window| window.shows("Latest values") && window.shows("Serra nord"));
    window.tab("Settings");
    window.click("Remove…");
    window.click("Remove station");
    window.wait_for("Welcome to Campo");
    assert!(window.settings().stations.is_empty() && window.file().exists());
}

#[test]
fn the_language_switches_at_once_and_is_remembered() {
    let mut window = Window::by_cable();
    window.click("IT");
    assert!(window.shows("Scarica campionamenti"));
    window.wait_until("the setting", |window| window.settings().language == Some(Language::Italian));
}

#[test]
fn broken_settings_are_explained_and_kept() {
    let broken = "version = 1\n[[station]\n";
    let mut window = Window::new(broken);
    window.wait_for("settings.toml, line 2");
    window.click("IT");
    let Window { harness, folder, .. } = window;
    drop(harness);
    assert_eq!(std::fs::read_to_string(folder.path().join("settings.toml")).unwrap(), broken);
}

#[test]
fn the_demo_downloads_weeks_of_data_and_touches_no_real_file() {
    let mut window = Window::new("");
    window.click("Try with demo devices");
    window.click("Download");
    window.wait_for("new samples saved");
    let file = window.workspace().pages[0].station.file.clone().unwrap();
    assert!(std::fs::read_to_string(&file).unwrap().lines().count() > 20 * 144);
    window.click("Leave the demo");
    assert!(!file.exists() && std::fs::read_dir(window.folder.path()).unwrap().next().is_none());
}

#[test]
fn at_rest_no_frame_is_asked_for_but_the_engine_s_look_each_minute() {
    let mut window = Window::by_cable();
    window.click("Download");
    window.wait_for("19.7");
    for tab in ["Status", "Download", "Data", "Clock and alarms", "Settings"] {
        window.tab(tab);
        window.wait_until("rest", |window| {
            let mut viewports = window.harness.output().viewport_output.values();
            viewports.all(|viewport| viewport.repaint_delay > Duration::from_secs(20))
        });
    }
}

/// A debug build panics on a message that is missing, also where its name is put together.
#[test]
fn every_tab_of_every_kind_opens() {
    for kind in crate::stations::Kind::ALL {
        let port = if kind.is_watched() { "" } else { "port = 'COM9'" };
        let settings = format!("[[station]]\nname = 'A'\nkind = '{}'\n{port}\nfile = 'a.dat'", kind.code());
        let mut window = Window::new(&settings);
        window.harness.run_steps(2);
        let tabs: Vec<String> = window
            .harness
            .query_all_by_role(Role::Tab)
            .filter_map(|tab| tab.accesskit_node().label())
            .collect();
        let has = |name| tabs.iter().any(|tab| tab == name);
        assert!(has("Settings") && has("Console") != kind.is_watched(), "{tabs:?}");
        tabs.iter().for_each(|tab| window.tab(tab));
    }
}

#[test]
fn stations_and_tabs_are_reached_by_keys() {
    use eframe::egui::{Key, Modifiers};
    let other = "[[station]]\nname = 'Meteo'\nkind = 'babuc'\nport = 'COM9'";
    let mut window = Window::new(&format!("{BY_CABLE}{other}"));
    window.click("Serra");
    for (modifiers, key, words) in [
        (Modifiers::ALT, Key::ArrowDown, "Ask LSI Lastem"),
        (Modifiers::COMMAND, Key::PageUp, "Station settings"),
        (Modifiers::COMMAND, Key::PageDown, "Ask LSI Lastem"),
        (Modifiers::ALT, Key::ArrowUp, "SL-Data GSM · demo://test"),
    ] {
        assert!(!window.shows(words));
        window.harness.key_press_modifiers(modifiers, key);
        window.wait_for(words);
    }
}
