//! The traffic monitor under a station's page.

use std::time::Duration;

use eframe::egui::{self, Align, Frame, Layout, Margin, Panel, RichText, ScrollArea, TextStyle, Ui};
use egui_material_icons::icons;

use super::action::UiContext;
use super::saving::Saving;
use super::theme;
use super::tracker::JobTracker;
use super::widgets::{self, Button};
use crate::link::{Direction, TraceEntry};
use crate::text::{Text, tr};

const REDRAW_EVERY: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct Traffic {
    open: bool,
    hex: bool,
    /// While the monitor is paused, it shows this copy of the entries.
    paused: Option<Vec<TraceEntry>>,
    saving: Saving,
}

impl Traffic {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, tracker: &JobTracker) {
        let frame = Frame::new().fill(theme::palette(ui).surface).inner_margin(Margin::symmetric(10, 4));
        let panel = if self.open {
            Panel::bottom("traffic-open").resizable(true).default_size(210.0).size_range(120.0..=420.0)
        } else {
            Panel::bottom("traffic-folded").resizable(false)
        };
        panel.frame(frame).show(ui, |ui| {
            let entries = self.open.then(|| self.paused.clone().unwrap_or_else(|| tracker.trace.entries()));
            let entries = entries.unwrap_or_default();
            ui.horizontal(|ui| self.toolbar(ui, cx, tracker, &entries));
            if self.open {
                self.list(ui, cx.text, &entries);
                self.saving.poll(ui, cx, || {
                    entries.iter().flat_map(|entry| entry.file_line().into_bytes()).collect()
                });
            }
        });
        if self.open && self.paused.is_none() && tracker.job().is_some() {
            ui.request_repaint_after(REDRAW_EVERY);
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, cx: &UiContext<'_>, tracker: &JobTracker, entries: &[TraceEntry]) {
        let text = cx.text;
        let was_open = self.open;
        let icon = if was_open { icons::ICON_EXPAND_MORE } else { icons::ICON_EXPAND_LESS };
        self.open ^= Button::new(tr!(text, "traffic")).icon(icon).quiet().clicked(ui);
        if !was_open {
            return;
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let nothing = entries.is_empty().then(|| tr!(text, "traffic-empty"));
            let clear = Button::icon_only(icons::ICON_CLEAR_ALL, tr!(text, "traffic-clear"));
            if clear.disabled_if(nothing.clone()).clicked(ui) {
                tracker.trace.clear();
                self.paused = None;
            }
            if Button::icon_only(icons::ICON_SAVE, tr!(text, "traffic-save"))
                .disabled_if(nothing.clone())
                .clicked(ui)
            {
                self.saving.begin(ui.ctx(), cx.home, tr!(text, "traffic-save"), "campo-traffic.txt");
            }
            if Button::icon_only(icons::ICON_CONTENT_COPY, tr!(text, "copy")).disabled_if(nothing).clicked(ui)
            {
                ui.copy_text(entries.iter().map(TraceEntry::file_line).collect());
            }
            let (icon, label) = if self.paused.is_some() {
                (icons::ICON_PLAY_ARROW, tr!(text, "traffic-resume"))
            } else {
                (icons::ICON_PAUSE, tr!(text, "traffic-pause"))
            };
            if Button::icon_only(icon, label).clicked(ui) {
                self.paused = self.paused.is_none().then(|| entries.to_vec());
            }
            ui.checkbox(&mut self.hex, tr!(text, "traffic-hex"));
            widgets::one_line_note(ui, &self.saving.note);
        });
    }

    fn list(&self, ui: &mut Ui, text: Text, entries: &[TraceEntry]) {
        let palette = theme::palette(ui);
        if entries.is_empty() {
            ui.centered_and_justified(|ui| ui.weak(tr!(text, "traffic-empty")));
            return;
        }
        let height = ui.text_style_height(&TextStyle::Monospace);
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().interact_size.y = height;
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let area = ScrollArea::both().auto_shrink(false).stick_to_bottom(true);
        area.show_rows(ui, height, entries.len(), |ui, rows| {
            for entry in &entries[rows] {
                let (mark, colour) = match entry.direction {
                    Direction::Sent => ('→', palette.sent),
                    Direction::Received => ('←', palette.received),
                };
                let meaning = entry.meaning.map(|meaning| text.message(meaning.0, &[])).unwrap_or_default();
                ui.horizontal(|ui| {
                    ui.add_space(10.0);
                    let heading = format!("{:.3}  {meaning:<20}", entry.time.time());
                    ui.label(RichText::new(heading).monospace().weak());
                    let bytes = if self.hex { entry.hex() } else { entry.text() };
                    ui.label(RichText::new(format!("{mark} {bytes}")).monospace().color(colour));
                });
            }
        });
    }
}
