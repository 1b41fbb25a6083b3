//! The functional tests as a screen of live values.

use eframe::egui::Ui;
use egui_material_icons::icons;

use crate::devices::dlg::setup::{
    Channel, ChannelKind, Key, Part, Settings, Stage, TestControl, TestOrder, TestView,
};
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::text::{Text, tr};

pub struct LiveTests {
    control: TestControl,
    pub view: TestView,
    /// The user has read the warning, and wants to switch the relays.
    allows_relays: bool,
}

impl LiveTests {
    pub fn new(control: TestControl) -> Self {
        Self { control, view: TestView::default(), allows_relays: false }
    }

    pub fn show(&mut self, ui: &mut Ui, text: Text, settings: &Settings) {
        let Some(stage) = self.view.stage else { return };
        widgets::control_row(ui, |ui| self.toolbar(ui, text, stage));
        ui.add_space(2.0);
        let label = |channel: Channel| {
            format!("{channel} · {}", settings.get(Key::Of(channel, Part::Name)).unwrap_or_default())
        };
        let tiles = |ui: &mut Ui, kind| {
            let value = |channel| self.view.values.get(&channel).map_or("–", String::as_str);
            let local = |value: &str| value.replace('.', text.decimal(0.0, 1).trim_matches('0'));
            let figures: Vec<_> =
                settings.channels(kind).map(|channel| (label(channel), local(value(channel)))).collect();
            widgets::tiles(ui, &figures);
        };
        let title = text.dlg_stage(stage);
        match stage {
            Stage::Analog => widgets::card(ui, icons::ICON_THERMOSTAT, &title, |ui| {
                tiles(ui, ChannelKind::Analog);
                widgets::note(ui, tr!(text, "dlg-setup-analog-advice"));
            }),
            Stage::Digital => widgets::card(ui, icons::ICON_TOGGLE_ON, &title, |ui| {
                tiles(ui, ChannelKind::Digital);
                widgets::note(ui, tr!(text, "dlg-setup-digital-advice"));
            }),
            Stage::Outputs => widgets::card(ui, icons::ICON_BOLT, &title, |ui| {
                self.relays(
                    ui,
                    text,
                    settings.channels(ChannelKind::Output).map(|output| (output, label(output))),
                );
            }),
            Stage::Clock => widgets::card(ui, icons::ICON_SCHEDULE, &title, |ui| {
                let Some(clock) = self.view.clock else { return };
                ui.label(theme::figure(text.device_time(clock.device)));
                widgets::note(ui, clock.drift().map(|drift| text.drift(drift)).unwrap_or_default());
            }),
        }
    }

    fn toolbar(&self, ui: &mut Ui, text: Text, stage: Stage) {
        let next = Stage::ALL.into_iter().find(|other| *other > stage);
        let finish = Button::new(tr!(text, "dlg-setup-finish")).icon(icons::ICON_CHECK);
        if if next.is_none() { finish.primary() } else { finish }.clicked(ui) {
            self.control.order(TestOrder::Finish);
        }
        if let Some(next) = next {
            let label = tr!(text, "dlg-setup-next", test = text.dlg_stage(next).to_lowercase());
            if Button::new(label).icon(icons::ICON_ARROW_FORWARD).primary().clicked(ui) {
                self.control.order(TestOrder::GoTo(next));
            }
        }
        ui.weak(tr!(text, "dlg-setup-test-count", number = stage as usize + 1, count = Stage::ALL.len()));
    }

    fn relays(&mut self, ui: &mut Ui, text: Text, outputs: impl Iterator<Item = (Channel, String)>) {
        let (warning, advice) = (tr!(text, "dlg-setup-relay-warning"), tr!(text, "dlg-setup-relay-advice"));
        widgets::status_line(ui, Tone::Warning, warning, &advice);
        ui.add_space(4.0);
        ui.checkbox(&mut self.allows_relays, tr!(text, "dlg-setup-relay-consent"));
        ui.add_space(4.0);
        ui.horizontal_wrapped(|ui| {
            for (output, label) in outputs {
                let is_on = self.view.switched.contains(&output);
                // A relay that is on can always be switched back.
                let forbidden = (!self.allows_relays && !is_on).then(|| tr!(text, "dlg-setup-relay-locked"));
                let button = match is_on {
                    true => Button::new(label).icon(icons::ICON_TOGGLE_ON).danger(),
                    false => Button::new(label).icon(icons::ICON_TOGGLE_OFF),
                };
                if button.disabled_if(forbidden).clicked(ui) {
                    self.control.order(TestOrder::Switch(output));
                }
            }
        });
    }
}
