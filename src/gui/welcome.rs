//! The page for adding a station. At first start it also offers the language, the demo and opening a log.

use eframe::egui::Ui;
use egui_material_icons::icons;

use super::action::{Action, UiContext};
use super::form::Form;
use super::theme;
use super::widgets::{self, Button};
use crate::store::Language;
use crate::text::{Text, tr};

const FORM_WIDTH: f32 = 680.0;
const SIDE_WIDTH: f32 = 270.0;

pub fn show(ui: &mut Ui, cx: &mut UiContext<'_>, form: &mut Form, first_start: bool) {
    let text = cx.text;
    widgets::scrolled(ui, |ui| {
        if !first_start {
            ui.label(theme::title(tr!(text, "add-station")));
            ui.add_space(theme::GAP / 2.0);
            return form.show(ui, cx, !cx.settings.stations.is_empty());
        }
        let form_width = FORM_WIDTH.min(ui.available_width() - SIDE_WIDTH - theme::GAP);
        let margin = (ui.available_width() - form_width - SIDE_WIDTH - theme::GAP) / 2.0;
        ui.horizontal_top(|ui| {
            ui.add_space(margin);
            ui.vertical(|ui| {
                ui.add_space(theme::GAP);
                ui.label(theme::title(tr!(text, "welcome-title")));
                ui.weak(tr!(text, "welcome-intro"));
                ui.add_space(theme::GAP);
                ui.horizontal_top(|ui| {
                    ui.vertical(|ui| {
                        ui.set_width(form_width);
                        form.show(ui, cx, false);
                    });
                    ui.add_space(theme::GAP - ui.spacing().item_spacing.x);
                    ui.vertical(|ui| side_cards(ui, cx, form.is_testing()));
                });
            });
        });
    });
}

fn side_cards(ui: &mut Ui, cx: &mut UiContext<'_>, testing: bool) {
    let text = cx.text;
    ui.set_width(SIDE_WIDTH);
    widgets::card(ui, icons::ICON_TRANSLATE, &tr!(text, "language"), |ui| {
        ui.horizontal(|ui| {
            for language in Language::ALL {
                if ui.radio(language == text.0, Text(language).message("language-name", &[])).clicked() {
                    cx.act(Action::Language(language));
                }
            }
        });
    });
    widgets::card(ui, icons::ICON_SCIENCE, &tr!(text, "welcome-demo-title"), |ui| {
        ui.weak(tr!(text, "welcome-demo"));
        if Button::new(tr!(text, "demo-try"))
            .disabled_if(testing.then(|| tr!(text, "finish-first")))
            .clicked(ui)
        {
            cx.act(Action::Demo(true));
        }
    });
    widgets::card(ui, icons::ICON_HISTORY, &tr!(text, "welcome-dlg-title"), |ui| {
        ui.weak(tr!(text, "welcome-dlg"));
    });
    widgets::card(ui, icons::ICON_SHOW_CHART, &tr!(text, "welcome-file-title"), |ui| {
        if Button::new(tr!(text, "open-log")).clicked(ui) {
            cx.act(Action::ChooseLog);
        }
    });
}
