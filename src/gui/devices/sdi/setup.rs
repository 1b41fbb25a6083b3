//! The module's seven line settings, and the steps with jumper J1 around changing them.

use std::collections::BTreeMap;

use eframe::egui::{Grid, RichText, Ui};
use egui_material_icons::icons;

use super::run;
use crate::devices::sdi::{Setting, SettingKey, Setup, Status};
use crate::engine::SdiJob;
use crate::gui::action::StationContext;
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::text::tr;

/// The form holds only the settings that differ from the module's.
#[derive(Default)]
pub struct SetupForm(BTreeMap<SettingKey, Setting>);

impl SetupForm {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, stored: &Setup, status: Status) {
        let text = cx.text;
        self.0.retain(|_, setting| !stored.has(*setting));
        ui.horizontal_top(|ui| {
            let grid = Grid::new("settings").spacing([theme::GAP, 4.0]).min_row_height(theme::CONTROL_HEIGHT);
            grid.show(ui, |ui| {
                for key in SettingKey::ALL {
                    let (name, changed) = (text.setting_name(key), self.0.get(&key).copied());
                    ui.label(changed.map_or(RichText::new(&name), |_| theme::strong(format!("{name} •"))));
                    let (mut chosen, options) =
                        (changed.or(stored.get(key)), key.values().into_iter().map(Some));
                    if widgets::combo(ui, &name, 160.0, &mut chosen, options, |value| text.setting(value))
                        && let Some(setting) = chosen
                    {
                        self.0.insert(key, setting);
                    }
                    ui.end_row();
                }
            });
            ui.add_space(theme::GAP);
            ui.vertical(|ui| {
                let tone = if status.allows_setup() { Tone::Good } else { Tone::Neutral };
                let jumper = format!("{} {}", tr!(text, "sdi-jumper"), text.jumper(status));
                widgets::status_line(ui, tone, theme::strong(jumper), "");
                widgets::steps(ui, &tr!(text, "sdi-jumper-steps"));
                widgets::note(ui, tr!(text, "sdi-presets"));
                for (label, preset) in [
                    (tr!(text, "sdi-preset-sl-data"), &Setting::FOR_SL_DATA[..]),
                    (tr!(text, "sdi-preset-factory"), &Setting::DEFAULTS),
                ] {
                    if Button::new(label).clicked(ui) {
                        self.0.extend(preset.iter().map(|&setting| (setting.key(), setting)));
                    }
                }
            });
        });
        ui.horizontal(|ui| {
            let unchanged = self.0.is_empty().then(|| tr!(text, "form-unchanged"));
            let locked = (!status.allows_setup()).then(|| tr!(text, "error-sdi-no-jumper"));
            let store = Button::new(tr!(text, "sdi-store")).icon(icons::ICON_SAVE);
            if store
                .disabled_if(locked)
                .disabled_if(unchanged.clone())
                .disabled_if(cx.busy_reason())
                .clicked(ui)
            {
                let job = SdiJob::Configure(self.0.values().copied().collect());
                run(cx, job, tr!(text, "sdi-store-verb"));
            }
            if Button::new(tr!(text, "read-again"))
                .icon(icons::ICON_REFRESH)
                .disabled_if(cx.busy_reason())
                .clicked(ui)
            {
                run(cx, SdiJob::Overview, String::new());
            }
            if unchanged.is_none() && Button::new(tr!(text, "form-revert")).quiet().clicked(ui) {
                self.0.clear();
            }
        });
    }
}
