//! The Configure tab: the unit's settings as forms, what will change, and its commands.

use eframe::egui::{CollapsingHeader, Ui};
use egui_material_icons::icons;
use strum::IntoEnumIterator;

use super::{input, run};
use crate::devices::rtu::{Command, Config, Edits, Group, RtuError, Scales, Setting};
use crate::engine::{Job, RtuJob};
use crate::gui::action::StationContext;
use crate::gui::background::Task;
use crate::gui::saving::{OpenDialog, Saving};
use crate::gui::theme;
use crate::gui::widgets::{self, Button};
use crate::stations::Station;
use crate::store::{SettingsError, rtu_file};
use crate::text::{Explain, Text, tr};

#[derive(Default)]
pub struct ConfigureTab {
    config: Option<Config>,
    /// The edits hold only the values that differ from `config`.
    edits: Edits,
    skips_download: bool,
    saving: Saving,
    open_dialog: OpenDialog,
    loading: Task<Result<Edits, SettingsError>>,
    load_error: Option<SettingsError>,
}

impl ConfigureTab {
    pub fn on_event(&mut self, config: &Config) {
        (self.config, self.edits) = (Some(config.clone()), Edits::new());
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, scales: Scales) {
        let text = cx.text;
        let Some(config) = self.config.clone() else {
            return widgets::scrolled(ui, |ui| {
                widgets::surface(ui).inner_margin(theme::PAGE_MARGIN).show(ui, |ui| {
                    let advice = tr!(text, "rtu-config-advice");
                    widgets::empty_state(ui, icons::ICON_TUNE, &tr!(text, "tab-setup"), &advice);
                    ui.vertical_centered(|ui| read_button(ui, cx, true));
                });
                ui.add_space(theme::GAP / 2.0);
                self.commands(ui, cx);
            });
        };
        self.poll_files(ui, cx, &config);
        self.toolbar(ui, cx, &config);
        widgets::error_banner(ui, text, &mut self.load_error);
        widgets::scrolled(ui, |ui| {
            widgets::surface(ui).inner_margin(theme::CARD_MARGIN).show(ui, |ui| {
                ui.take_available_width();
                for group in Group::iter() {
                    let header = CollapsingHeader::new(theme::strong(
                        text.message(&format!("rtu-group-{group}"), &[]),
                    ))
                    .id_salt(group.to_string());
                    header.default_open(group == Group::Sampling).show(ui, |ui| {
                        for &setting in Setting::ALL.iter().filter(|setting| setting.group == group) {
                            let allowed = cx.station.phone.is_none() || !setting.is_cable_only();
                            ui.add_enabled_ui(allowed, |ui| self.row(ui, text, &config, setting, scales));
                        }
                    });
                }
            });
            ui.add_space(theme::GAP / 2.0);
            self.commands(ui, cx);
        });
    }

    fn poll_files(&mut self, ui: &Ui, cx: &StationContext<'_>, config: &Config) {
        self.saving.poll(ui, cx, || {
            rtu_file::text_of(cx.home, &config.edited(&self.edits).unwrap_or_else(|_| config.clone()))
                .into_bytes()
        });
        if let Some(path) = self.open_dialog.take(cx.home) {
            let home = cx.home.clone();
            self.loading = Task::spawn(ui.ctx(), move || rtu_file::load(&home, &path));
        }
        match self.loading.take() {
            Some(Ok(edits)) => (self.edits, self.load_error) = (edits, None),
            Some(Err(error)) => self.load_error = Some(error),
            None => {}
        }
        self.edits
            .retain(|key, value| Setting::named(key).is_ok_and(|setting| config.get(setting) != *value));
    }

    fn saves_first(&self, station: &Station) -> bool {
        station.file.is_some() && !self.skips_download
    }

    fn toolbar(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, config: &Config) {
        let station = cx.station;
        let (text, edited) = (cx.text, config.edited(&self.edits));
        let changes = edited.as_ref().map(|new| config.changes(new)).unwrap_or_default();
        let lines = edited.as_ref().map(|new| text.rtu_changes(config, new)).unwrap_or_default();
        let cautions = edited.as_ref().map(|new| config.cautions(new)).unwrap_or_default();
        let forbidden = station.phone.is_some() && edited.as_ref().is_ok_and(|new| config.cuts_off(new));
        let error =
            edited.err().or(forbidden.then_some(RtuError::CableOnly)).map(|error| error.explain(text).what);
        ui.horizontal(|ui| {
            let write = Button::new(tr!(text, "rtu-config-write", count = changes.len()))
                .icon(icons::ICON_UPLOAD)
                .primary()
                .disabled_if(error.clone())
                .disabled_if(changes.is_empty().then(|| tr!(text, "form-unchanged")))
                .disabled_if(cx.busy_reason());
            if write.clicked(ui) {
                let may_erase = changes.iter().any(|setting| setting.erases_logs());
                let save_first = may_erase && self.saves_first(station);
                let job = RtuJob::Configure { edits: self.edits.clone(), may_erase, save_first };
                let listed = lines.join(if lines.len() > 12 { "; " } else { "\n" });
                let question = text
                    .rtu_question(&job, station)
                    .map(|question| format!("{}\n\n{listed}", text.rtu_with_cautions(question, &cautions)));
                cx.run(Job::Rtu(job), tr!(text, "write"), question);
            }
            read_button(ui, cx, false);
            if Button::new(tr!(text, "rtu-config-load")).icon(icons::ICON_FOLDER_OPEN).clicked(ui) {
                self.open_dialog.begin(ui.ctx(), cx.home, tr!(text, "tab-setup"), rtu_file::USUAL_NAME);
            }
            let save = Button::new(tr!(text, "rtu-config-save")).icon(icons::ICON_SAVE);
            if save.disabled_if(error.clone()).clicked(ui) {
                self.saving.begin(ui.ctx(), cx.home, tr!(text, "tab-setup"), rtu_file::USUAL_NAME);
            }
        });
        let pending = (!lines.is_empty())
            .then(|| format!("{}: {}", tr!(text, "rtu-config-changes"), lines.join(" · ")));
        let note = error.or(pending).unwrap_or_else(|| self.saving.note.clone());
        widgets::one_line_note(ui, if note.is_empty() { tr!(text, "form-unchanged") } else { note });
    }

    fn row(&mut self, ui: &mut Ui, text: Text, config: &Config, setting: Setting, scales: Scales) {
        let current = config.get(setting);
        let mut value = self.edits.get(setting.key).unwrap_or(&current).clone();
        let scale =
            scales[usize::from(setting.key.ends_with('2'))].filter(|_| setting.group == Group::Thresholds);
        let note = match value.parse() {
            Ok(counts) if scale.is_some() => text.rtu_level(counts, scale),
            _ => text.rtu_note(setting.key),
        };
        let error = (value != current && !setting.accepts(&value))
            .then(|| RtuError::BadValue(setting.key, Some(setting.shape)).explain(text));
        widgets::form_row(ui, &text.rtu_key(setting.key), error.map_or(Ok(&note), Err), |ui, label| {
            input(ui, text, setting.key, Some(setting.shape), &mut value, label);
            if value != current {
                widgets::icon(ui, icons::ICON_EDIT, theme::palette(ui).warning);
            }
        });
        self.edits.insert(setting.key.to_owned(), value);
    }

    fn commands(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, station) = (cx.text, cx.station);
        widgets::card(ui, icons::ICON_BOLT, &tr!(text, "rtu-commands"), |ui| {
            ui.horizontal_wrapped(|ui| {
                for command in Command::all() {
                    let route_error = command.check_route(station.phone.is_some()).err();
                    let name = text.rtu_command(command);
                    let button = match command.erases_logs() {
                        true => Button::new(format!("{name}…")).danger(),
                        false => Button::new(name.clone()),
                    };
                    let button = button.disabled_if(route_error.map(|error| error.explain(text).what));
                    if button.disabled_if(cx.busy_reason()).clicked(ui) {
                        let save_first = command.erases_logs() && self.saves_first(station);
                        run(cx, RtuJob::Command { command, save_first }, name);
                    }
                }
            });
            if station.file.is_some() {
                let mut saves = !self.skips_download;
                ui.checkbox(&mut saves, tr!(text, "rtu-save-first"));
                self.skips_download = !saves;
            }
        });
    }
}

fn read_button(ui: &mut Ui, cx: &mut StationContext<'_>, primary: bool) {
    let text = cx.text;
    let button = Button::new(tr!(text, "rtu-config-read")).icon(icons::ICON_REFRESH);
    let button = if primary { button.primary() } else { button };
    if button.disabled_if(cx.busy_reason()).clicked(ui) {
        run(cx, RtuJob::ReadConfig, String::new());
    }
}
