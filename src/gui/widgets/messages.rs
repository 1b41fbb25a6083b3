//! Status messages, which use an icon and words so that none relies on colour alone.

use std::f32::consts::TAU;
use std::time::Duration;

use eframe::egui::{
    self, Align2, Color32, FontId, Frame, Label, Margin, RichText, Sense, Shape, Stroke, Ui, Vec2,
};
use egui_material_icons::{MaterialIcon, icons};

use super::Button;
use crate::gui::theme::{self, CARD_RADIUS, GAP, ICON_SIZE, palette};
use crate::text::{Explain, Problem, Text, tr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Good,
    Neutral,
    Warning,
    Bad,
}

impl Tone {
    pub fn look(self, ui: &Ui) -> (MaterialIcon, Color32) {
        let palette = palette(ui);
        match self {
            Self::Good => (icons::ICON_CHECK_CIRCLE, palette.accent),
            Self::Neutral => (icons::ICON_INFO, palette.weak),
            Self::Warning => (icons::ICON_WARNING, palette.warning),
            Self::Bad => (icons::ICON_ERROR, palette.danger),
        }
    }

    pub fn show_icon(self, ui: &mut Ui) {
        let (symbol, colour) = self.look(ui);
        icon(ui, symbol, colour);
    }
}

/// The icon is painted rather than added as a label, so that screen readers skip it.
pub fn icon(ui: &mut Ui, symbol: MaterialIcon, colour: Color32) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(ICON_SIZE), Sense::hover());
    let font = FontId::new(ICON_SIZE, symbol.font_family());
    ui.painter().text(rect.center() - Vec2::Y, Align2::CENTER_CENTER, symbol.codepoint, font, colour);
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(theme::caption(text)).wrap());
}

pub fn one_line_note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(theme::caption(text)).truncate());
}

pub fn error_note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).small().color(palette(ui).danger)).wrap());
}

/// Draws `line` after the icon of `tone`, with any advice beneath it.
pub fn status_line(ui: &mut Ui, tone: Tone, line: impl Into<RichText>, advice: &str) {
    ui.horizontal_top(|ui| {
        tone.show_icon(ui);
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.add(Label::new(line.into()).wrap().selectable(true));
            if !advice.is_empty() {
                ui.add(Label::new(RichText::new(advice).weak()).wrap().selectable(true));
            }
        });
    });
}

pub fn problem(ui: &mut Ui, tone: Tone, problem: Problem) {
    status_line(ui, tone, problem.what, &problem.remedy);
}

/// Shows `error` in a banner, and clears it when the banner is dismissed.
pub fn error_banner(ui: &mut Ui, text: Text, error: &mut Option<impl Explain>) {
    let Some(problem) = error.as_ref().map(|error| error.explain(text)) else { return };
    if banner(ui, text, Tone::Bad, [&problem.what, &problem.remedy], None) {
        *error = None;
    }
}

/// Draws a message across the page, with any buttons under it. Returns whether it was dismissed.
pub fn banner(
    ui: &mut Ui,
    text: Text,
    tone: Tone,
    [headline, advice]: [&str; 2],
    buttons: Option<&mut dyn FnMut(&mut Ui)>,
) -> bool {
    let (palette, colour) = (palette(ui), tone.look(ui).1);
    let frame = Frame::new()
        .fill(palette.tint(colour))
        .stroke(Stroke::new(1.0, colour.gamma_multiply(0.35)))
        .corner_radius(CARD_RADIUS);
    let shown = frame.inner_margin(Margin { left: 14, right: 6, top: 6, bottom: 6 }).show(ui, |ui| {
        let sides = ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(ui.available_width() - 40.0);
                ui.add_space(6.0);
                status_line(ui, tone, theme::strong(headline), advice);
                if let Some(buttons) = buttons {
                    ui.horizontal(|ui| {
                        ui.add_space(ICON_SIZE + ui.spacing().item_spacing.x);
                        buttons(ui);
                    });
                }
                ui.add_space(0.0);
            });
            Button::icon_only(icons::ICON_CLOSE, tr!(text, "dismiss")).clicked(ui)
        });
        sides.inner
    });
    ui.add_space(GAP - ui.spacing().item_spacing.y);
    shown.inner
}

/// The spinner turns in steps, so that an hour's download does not draw sixty frames a second.
pub fn spinner(ui: &mut Ui) {
    const STEP: Duration = Duration::from_millis(125);
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(ICON_SIZE), Sense::hover());
    let turn = (ui.input(|input| input.time) / STEP.as_secs_f64()).floor().rem_euclid(12.0) as f32 / 12.0;
    let arc =
        (0..=16_u8).map(|point| rect.center() + Vec2::angled((turn + f32::from(point) / 22.0) * TAU) * 7.0);
    ui.painter().add(Shape::line(arc.collect(), Stroke::new(2.0, palette(ui).accent)));
    ui.request_repaint_after(STEP);
}

pub fn spinner_line(ui: &mut Ui, words: String) {
    ui.horizontal(|ui| {
        spinner(ui);
        ui.label(words);
    });
}

pub fn progress_bar(ui: &mut Ui, fraction: f32, name: &str) {
    ui.add(egui::ProgressBar::new(fraction).desired_height(8.0).fill(palette(ui).accent))
        .accessible_name(name);
}

/// Draws a progress bar with a Stop button, and returns whether Stop was clicked.
pub fn progress_with_stop(ui: &mut Ui, text: Text, name: &str, fraction: f32) -> bool {
    let words = |ui: &mut Ui| {
        spinner(ui);
        ui.add(Label::new(theme::strong(name)).truncate());
    };
    let stop = |ui: &mut Ui| Button::new(tr!(text, "stop")).icon(icons::ICON_STOP).clicked(ui);
    let ((), stopped) = egui::Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, words, stop);
    progress_bar(ui, fraction, name);
    ui.add_space(GAP / 2.0);
    stopped
}
