//! The lines above the chart that say how a file was read, and let the user have it read otherwise.

use eframe::egui::{Label, RichText, Sides, Ui};
use egui_material_icons::icons;

use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::logfile::{Choices, DateBasis, DateOrder, DecimalMark, Index, Oddity, Placeholders};
use crate::text::{Explain, Text, tr};

/// Returns the choices, if the user changed them.
pub fn show(ui: &mut Ui, text: Text, index: &Index) -> Option<Choices> {
    let mut choices = index.choices().clone();
    let warnings = index.doubts();
    let summary =
        warnings.first().map(|doubt| doubt.explain(text).what).or_else(|| text.how_it_was_read(index));
    let is_assumed = index.date_basis == DateBasis::Assumed;
    if is_assumed || (index.account().is_none() && !is_surely_day_first(index)) {
        widgets::control_row(ui, |ui| {
            if is_assumed {
                Tone::Warning.show_icon(ui);
                ui.label(tr!(text, "data-dates-assumed"));
            } else {
                ui.weak(tr!(text, "data-dates-order"));
            }
            date_order(ui, text, index, &mut choices);
        });
    }
    if summary.is_some() || choices.numbers.is_some() {
        let line = |ui: &mut Ui| {
            let (tone, words) = (
                if warnings.is_empty() { Tone::Neutral } else { Tone::Warning },
                summary.unwrap_or_default(),
            );
            tone.show_icon(ui);
            ui.add(
                Label::new(if warnings.is_empty() { RichText::new(words).weak() } else { words.into() })
                    .truncate(),
            );
        };
        let button = Button::new(tr!(text, "reading-details")).icon(icons::ICON_EXPAND_MORE).quiet();
        let details =
            |ui: &mut Ui| widgets::popup_button(ui, button, |ui| details(ui, text, index, &mut choices));
        Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, line, details);
    }
    (choices != *index.choices()).then_some(choices)
}

fn is_surely_day_first(index: &Index) -> bool {
    index.date_order() == DateOrder::DayFirst
        && matches!(index.date_basis, DateBasis::Usual | DateBasis::Shown)
}

fn date_order(ui: &mut Ui, text: Text, index: &Index, choices: &mut Choices) {
    let orders = DateOrder::ALL.map(|order| (order, text.date_order(order)));
    choices.dates = widgets::segments(ui, Some(index.date_order()), orders).or(choices.dates);
}

fn details(ui: &mut Ui, text: Text, index: &Index, choices: &mut Choices) {
    ui.set_width(560.0);
    ui.with_layout(eframe::egui::Layout::top_down(eframe::egui::Align::Min), |ui| {
        for doubt in index.doubts() {
            widgets::problem(ui, Tone::Warning, doubt.explain(text));
        }
        if let Some(line) = text.how_it_was_read(index) {
            widgets::status_line(ui, Tone::Neutral, line, "");
        }
        controls(ui, text, index, choices);
    });
}

/// Offers only what could make a difference to this file.
fn controls(ui: &mut Ui, text: Text, index: &Index, choices: &mut Choices) {
    let row = |ui: &mut Ui, name: String, control: &mut dyn FnMut(&mut Ui)| {
        widgets::control_row(ui, |ui| {
            ui.weak(name);
            control(ui);
        });
    };
    if let Some(sheets) = index.sheets().filter(|sheets| sheets.all.len() > 1) {
        let mut place = sheets.all.iter().position(|name| sheets.read.contains(name)).unwrap_or(0);
        row(ui, tr!(text, "reading-sheet-choice"), &mut |ui| {
            let name = |place: usize| sheets.all[place].clone();
            if widgets::combo(
                ui,
                &tr!(text, "reading-sheet-choice"),
                240.0,
                &mut place,
                0..sheets.all.len(),
                name,
            ) {
                choices.sheet = Some(name(place));
            }
        });
    }
    if index.account().is_some_and(|account| account.has_date_order) {
        row(ui, tr!(text, "data-dates-order"), &mut |ui| date_order(ui, text, index, choices));
    }
    if let Some(mark) = choices.numbers.or(index.account().and_then(|account| account.decimal_mark)) {
        row(ui, tr!(text, "reading-mark-choice"), &mut |ui| {
            let marks = DecimalMark::ALL.map(|mark| (mark, text.mark_name(mark)));
            choices.numbers = widgets::segments(ui, Some(mark), marks).or(choices.numbers);
        });
    }
    let found = |oddity: Oddity| index.found(oddity).map(|(_, example)| example);
    widgets::control_row(ui, |ui| {
        if found(Oddity::Placeholder).is_some()
            && Button::new(tr!(text, "reading-keep-placeholders")).clicked(ui)
        {
            choices.missing = Some(Placeholders::default());
        }
        if let Some(suspect) = found(Oddity::Suspect)
            && Button::new(tr!(text, "reading-leave-out", example = &suspect.text)).clicked(ui)
        {
            // Once a list is chosen, only what is on it is left out.
            let shown =
                found(Oddity::Placeholder).filter(|_| choices.missing.is_none()).into_iter().chain([suspect]);
            let numbers = shown.filter_map(|example| example.text.replace(',', ".").parse::<f64>().ok());
            choices.missing.get_or_insert_default().0.extend(numbers);
        }
        let is_unchosen = choices.is_empty().then(|| tr!(text, "reading-nothing-chosen"));
        if Button::new(tr!(text, "reading-forget")).disabled_if(is_unchosen).clicked(ui) {
            *choices = Choices::default();
        }
    });
}
