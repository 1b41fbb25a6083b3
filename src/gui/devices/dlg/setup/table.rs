//! The settings as a table: the general ones, and then a row for each channel.

use eframe::egui::{Align, InnerResponse, Label, Layout, Response, Stroke, StrokeKind, Ui, vec2};
use egui_material_icons::icons;

use super::form::Form;
use crate::devices::dlg::setup::{Channel, ChannelKind, Key, Part, STANDARD_PERIODS, period_text};
use crate::gui::theme;
use crate::gui::widgets;
use crate::text::{Text, tr};

const ROW_GAP: f32 = 5.0;
const LABEL_WIDTH: f32 = 164.0;
const TERMINAL_WIDTH: f32 = 40.0;
const NUMBER_WIDTH: f32 = 90.0;
const DOTS_WIDTH: f32 = 18.0;
const CHOICE_WIDTH: f32 = 132.0;

pub fn show(ui: &mut Ui, text: Text, form: &mut Form) {
    widgets::card(ui, icons::ICON_TUNE, &tr!(text, "dlg-setup-general"), |ui| general(ui, text, form));
    let kinds = [
        (ChannelKind::Analog, icons::ICON_THERMOSTAT, tr!(text, "dlg-setup-stage-analog")),
        (ChannelKind::Digital, icons::ICON_TOGGLE_ON, tr!(text, "dlg-setup-stage-digital")),
        (ChannelKind::Output, icons::ICON_BOLT, tr!(text, "dlg-setup-stage-outputs")),
    ];
    for (kind, icon, title) in kinds {
        let channels: Vec<_> = form.read.channels(kind).collect();
        let rows = if kind == ChannelKind::Output { outputs } else { inputs };
        if !channels.is_empty() {
            widgets::card(ui, icon, &title, |ui| {
                ui.spacing_mut().item_spacing.y = ROW_GAP;
                rows(ui, text, form, &channels);
            });
        }
    }
}

/// Draws `content` in a column of fixed width, centred in a row as tall as a field.
fn column<R>(ui: &mut Ui, width: f32, content: impl FnOnce(&mut Ui) -> R) -> InnerResponse<R> {
    let size = vec2(width, ui.available_height());
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(size);
        content(ui)
    })
}

fn general(ui: &mut Ui, text: Text, form: &mut Form) {
    ui.spacing_mut().item_spacing.y = ROW_GAP;
    for key in [Key::Title, Key::Period, Key::Language, Key::Filtered] {
        widgets::control_row(ui, |ui| {
            column(ui, LABEL_WIDTH, |ui| ui.label(text.dlg_key(key)));
            cell(ui, text, form, key);
            if key == Key::Period {
                standard_periods(ui, text, form);
            }
            if let Some(note) = note(text, key) {
                ui.label(theme::caption(note));
            }
        });
    }
}

fn note(text: Text, key: Key) -> Option<String> {
    match key {
        Key::Language => Some(tr!(text, "dlg-setup-language-note")),
        Key::Filtered => Some(tr!(text, "dlg-setup-filtered-note")),
        _ => None,
    }
}

fn standard_periods(ui: &mut Ui, text: Text, form: &mut Form) {
    let (name, mut chosen) = (tr!(text, "dlg-setup-standard-periods"), None);
    let label = |seconds: Option<u32>| seconds.map_or_else(|| name.clone(), period_text);
    widgets::combo(ui, &name, CHOICE_WIDTH, &mut chosen, STANDARD_PERIODS.map(Some), label);
    if let Some(seconds) = chosen {
        form.set_cell(Key::Period, [period_text(seconds), String::new()]);
    }
}

fn outputs(ui: &mut Ui, text: Text, form: &mut Form, channels: &[Channel]) {
    for row in channels.chunks(4) {
        widgets::control_row(ui, |ui| {
            for &channel in row {
                column(ui, TERMINAL_WIDTH, |ui| ui.label(channel.to_string()));
                cell(ui, text, form, Key::Of(channel, Part::Name));
                ui.add_space(theme::GAP);
            }
        });
    }
}

fn inputs(ui: &mut Ui, text: Text, form: &mut Form, channels: &[Channel]) {
    let keys = |channel: Channel| channel.parts().iter().map(move |&part| (part, Key::Of(channel, part)));
    ui.horizontal(|ui| {
        column(ui, TERMINAL_WIDTH, |_| {});
        for (part, key) in keys(channels[0]) {
            let heading = theme::caption(text.dlg_part(part));
            column(ui, width_of(key), |ui| ui.label(heading).on_hover_text(text.dlg_limit(key)));
        }
    });
    for &channel in channels {
        widgets::control_row(ui, |ui| {
            column(ui, TERMINAL_WIDTH, |ui| ui.label(channel.to_string()));
            for (_, key) in keys(channel) {
                if form.applies(key) {
                    cell(ui, text, form, key);
                }
            }
        });
    }
    match channels[0].kind {
        ChannelKind::Digital => widgets::note(ui, tr!(text, "dlg-setup-pulses-note")),
        _ => widgets::note(ui, tr!(text, "dlg-setup-analog-note")),
    }
}

fn width_of(key: Key) -> f32 {
    match key {
        Key::Title => 520.0,
        Key::Of(_, Part::Name) => 96.0,
        Key::Of(_, Part::Scale | Part::Pulses) => 2.0 * NUMBER_WIDTH + DOTS_WIDTH,
        _ => CHOICE_WIDTH,
    }
}

/// Draws the input for `key`, with an outline if it was changed or is not valid. The toolbar says the same in words.
fn cell(ui: &mut Ui, text: Text, form: &mut Form, key: Key) {
    let (name, mut cell, width) =
        (text.dlg_key(key), form.cell(key), width_of(key).min(ui.available_width()));
    let field = |ui: &mut Ui, value: &mut String, width, name: &str| {
        ui.add(widgets::text_field(value, "", width).char_limit(200)).accessible_name(name);
    };
    let shown = column(ui, width, |ui| {
        if key.is_range() {
            ui.spacing_mut().item_spacing.x = 0.0;
            field(ui, &mut cell[0], NUMBER_WIDTH, &tr!(text, "dlg-setup-range-start", name = &name));
            ui.add_sized([DOTS_WIDTH, theme::CONTROL_HEIGHT], Label::new(theme::caption("…")));
            field(ui, &mut cell[1], NUMBER_WIDTH, &tr!(text, "dlg-setup-range-end", name = &name));
        } else if key.choices().is_empty() {
            field(ui, &mut cell[0], width, &name);
        } else {
            let choices = key.choices().iter().copied();
            let mut chosen = choices.clone().find(|choice| *choice == cell[0]).unwrap_or_default();
            widgets::combo(ui, &name, width, &mut chosen, choices, |choice| text.dlg_value(key, choice));
            cell[0] = chosen.to_owned();
        }
    });
    form.set_cell(key, cell);
    mark(ui, text, form, key, shown.response);
}

fn mark(ui: &Ui, text: Text, form: &Form, key: Key, cell: Response) {
    let palette = theme::palette(ui);
    let (colour, hint) = match (form.value(key), form.read.get(key)) {
        (Err(_), _) => (palette.danger, text.dlg_limit(key)),
        (Ok(_), _) if !form.is_changed(key) => return,
        (Ok(_), Some(old)) => (palette.warning, tr!(text, "dlg-setup-was", value = text.dlg_value(key, old))),
        (Ok(_), None) => (palette.warning, text.dlg_limit(key)),
    };
    ui.painter().rect_stroke(cell.rect, theme::CONTROL_RADIUS, Stroke::new(2.0, colour), StrokeKind::Middle);
    cell.on_hover_text(hint);
}
