//! Choosing some names from a list, and choosing a month.

use std::ops::RangeInclusive;

use eframe::egui::{Label, TextWrapMode, Ui};
use egui_material_icons::icons;
use jiff::ToSpan;
use jiff::civil::Date;

use super::Button;
use crate::gui::theme;
use crate::text::{Text, tr};

/// Draws a check box that puts `key` into `chosen` or takes it out.
pub fn tick(ui: &mut Ui, chosen: &mut Vec<String>, key: &str, label: &str) {
    let mut is_on = chosen.iter().any(|other| other == key);
    if ui.checkbox(&mut is_on, label).changed() {
        chosen.retain(|other| other != key);
        chosen.extend(is_on.then(|| key.to_owned()));
    }
}

/// Draws a [`tick`] for each key and its label, in rows.
pub fn ticks<'a>(ui: &mut Ui, chosen: &mut Vec<String>, all: impl Iterator<Item = (&'a str, &'a str)>) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = theme::GAP;
        ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        all.for_each(|(key, label)| tick(ui, chosen, key, label));
    });
}

/// Draws a month between buttons that step by a month and by a year. A month is given by its first day.
pub fn month_stepper(ui: &mut Ui, text: Text, month: &mut Date, range: RangeInclusive<Date>) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let (name, mut months) = (text.month(*month), 0);
        let mut step = |ui: &mut Ui, icon, label, by: i8| {
            if Button::icon_only(icon, label).clicked(ui) {
                months = by;
            }
        };
        step(ui, icons::ICON_KEYBOARD_DOUBLE_ARROW_LEFT, tr!(text, "calendar-year-before"), -12);
        step(ui, icons::ICON_CHEVRON_LEFT, tr!(text, "calendar-month-before"), -1);
        ui.add_sized([132.0, theme::CONTROL_HEIGHT], Label::new(theme::strong(name)));
        step(ui, icons::ICON_CHEVRON_RIGHT, tr!(text, "calendar-month-after"), 1);
        step(ui, icons::ICON_KEYBOARD_DOUBLE_ARROW_RIGHT, tr!(text, "calendar-year-after"), 12);
        *month = month.saturating_add(months.months()).clamp(*range.start(), *range.end());
    });
}
