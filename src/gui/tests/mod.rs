//! Flows through the window: find by label, click, and look at the files and the simulated device.

mod alerts;
mod bus;
mod card_reader;
mod channels;
mod data;
mod dlg_card;
mod dlg_setup;
mod find;
mod fleet;
mod help;
mod instrument;
mod listen;
mod logger;
mod pipeline;
mod recordings;
mod setup;
mod watched;
mod weather;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::{Role, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::app::{App, Launch};
use super::workspace::Workspace;
use crate::link::SystemClock;
use crate::simulator::dlg::Logger;
use crate::simulator::{Device, LineSetup, Modem, ModemSetup, Rig, SharedRig};
use crate::store::{Home, Language, Settings, WindowState};
use crate::text::Text;

const CARD: &str = "\r\n\r\nSerra\r\nData\tOra\tTemp(C)\tN.C.\tP(mbar)\r\n05/10/2010\t19:00:51\t20.0\t0.00\t1020\r\n05/10/2010\t19:01:51\t19.7\t0.00\t1030";
const BY_CABLE: &str =
    "[[station]]\nname = 'Serra'\nkind = 'dlg'\nport = 'demo://test'\nfile = 'serra.dat'\n";

struct Window {
    harness: Harness<'static, App>,
    rig: SharedRig<Logger>,
    folder: tempfile::TempDir,
}

impl Window {
    /// `demo://test` is a logger holding [`CARD`], behind a modem if it is dialled.
    fn with_settings(settings: &str, modem: ModemSetup) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let home = Home::at(folder.path());
        if !settings.is_empty() {
            std::fs::write(Settings::path(&home), settings).unwrap();
        }
        let create = |creation: &mut eframe::CreationContext<'_>| {
            let text = Text(Language::English);
            App::new(&creation.egui_ctx, home, WindowState::default(), text, &Launch::default())
        };
        let harness = Harness::builder().with_size(vec2(1024.0, 900.0)).build_eframe(create);
        let modem = Modem::new(ModemSetup { dial_time: Duration::from_millis(50), ..modem });
        let line = LineSetup { cable_too: true, ..LineSetup::default() };
        let rig = Rig::new(Logger::new(CARD.into(), &SystemClock), Some(modem), line).shared();
        harness.state().workspace.engine.environment.plug_in("test", rig.clone());
        Self { harness, rig, folder }
    }

    fn new(settings: &str) -> Self {
        Self::with_settings(settings, ModemSetup::default())
    }

    fn by_cable() -> Self {
        Self::new(BY_CABLE)
    }

    fn by_modem(modem: ModemSetup) -> Self {
        Self::with_settings(&format!("{BY_CABLE}phone = '345 1234567'"), modem)
    }

    fn workspace(&self) -> &Workspace {
        &self.harness.state().workspace
    }

    /// Puts `device` at `demo://unit`.
    fn plug_in<D: Device + 'static>(&self, device: D, modem: Option<Modem>, line: LineSetup) -> SharedRig<D> {
        let rig = Rig::new(device, modem, line).shared();
        self.workspace().engine.environment.plug_in("unit", rig.clone());
        rig
    }

    fn file(&self) -> PathBuf {
        self.folder.path().join("serra.dat")
    }

    fn settings(&self) -> Settings {
        Settings::load(&Home::at(self.folder.path())).unwrap()
    }

    fn wait_until(&mut self, what: &str, done: impl Fn(&Self) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(60);
        loop {
            self.harness.step();
            if done(self) {
                return;
            }
            assert!(Instant::now() < deadline, "never saw {what}: {:#?}", self.harness.root());
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    fn shows(&self, words: &str) -> bool {
        self.harness.query_all_by_label_contains(words).next().is_some()
    }

    fn wait_for(&mut self, words: &str) {
        self.wait_until(words, |window| window.shows(words));
    }

    /// Clicks the last such widget, which is the dialog's if one is open, once it is enabled.
    fn click_as(&mut self, role: Role, label: &str) {
        let enabled = |window: &Self| {
            let last = window.harness.query_all_by_role_and_label(role, label).last();
            last.is_some_and(|node| !node.accesskit_node().is_disabled())
        };
        self.wait_until(label, enabled);
        self.harness.query_all_by_role_and_label(role, label).last().unwrap().click_accesskit();
        self.harness.run_steps(3);
    }

    fn click(&mut self, label: &str) {
        self.click_as(Role::Button, label);
    }

    fn tab(&mut self, label: &str) {
        self.click_as(Role::Tab, label);
    }

    fn fill(&mut self, label: &str, value: &str) {
        self.fill_as(Role::TextInput, label, value);
    }

    fn fill_as(&mut self, role: Role, label: &str, value: &str) {
        self.harness.step();
        self.harness.get_by_role_and_label(role, label).focus();
        self.harness.step();
        self.harness.key_press_modifiers(eframe::egui::Modifiers::COMMAND, eframe::egui::Key::A);
        self.harness.event(eframe::egui::Event::Text(value.to_owned()));
        self.harness.run_steps(3);
    }

    fn is_disabled(&self, label: &str) -> bool {
        self.harness.get_by_role_and_label(Role::Button, label).accesskit_node().is_disabled()
    }

    fn is_off_hook(&self) -> bool {
        self.rig.lock().unwrap().modem.as_ref().unwrap().is_off_hook()
    }
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl eframe::egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn drop_file(window: &mut Window, name: &str, content: &str) {
    let path = window.folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    window.harness.input_mut().dropped_files.push(Arc::new(Dropped(path)));
}
