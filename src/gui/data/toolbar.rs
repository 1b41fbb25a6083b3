//! The row above the chart: what is shown, what was skipped, and the exports.

use std::sync::Arc;

use eframe::egui::{Label, RichText, Sides, Ui};
use egui_material_icons::icons;

use super::{DataView, Mode};
use crate::gui::action::UiContext;
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::logfile::{Channel, DateBasis, DateOrder, Index};
use crate::text::{Text, tr};

impl DataView {
    pub(super) fn toolbar(
        &mut self,
        ui: &mut Ui,
        cx: &UiContext<'_>,
        index: &Arc<Index>,
        shown: &[&Channel],
    ) {
        let text = cx.text;
        let disabled_reason = self.exporter.disabled_reason(text, index);
        let left = |ui: &mut Ui| {
            let modes = [(Mode::Chart, tr!(text, "data-chart")), (Mode::Table, tr!(text, "data-table"))];
            if let Some(mode) = widgets::segments(ui, Some(self.mode), modes) {
                self.table.go_to(self.chart.start_if_zoomed());
                self.mode = mode;
            }
            let button =
                Button::new(tr!(text, "data-channels", shown = shown.len(), all = index.channels.len()))
                    .icon(icons::ICON_EXPAND_MORE);
            widgets::popup_button(ui, button, |ui| {
                ui.horizontal(|ui| {
                    for (label, on) in
                        [(tr!(text, "data-all-channels"), true), (tr!(text, "data-no-channels"), false)]
                    {
                        if Button::new(label).clicked(ui) {
                            let all = index.channels.iter().map(|channel| (channel.name.clone(), on));
                            self.choice.0.extend(all);
                        }
                    }
                });
                for channel in &index.channels {
                    let mut on = shown.contains(&channel);
                    if ui.checkbox(&mut on, &channel.name).changed() {
                        self.choice.0.insert(channel.name.clone(), on);
                    }
                }
            });
            if index.counts.skipped > 0 {
                skipped_lines(ui, text, index);
            } else {
                ui.add(Label::new(RichText::new(text.samples(index.counts.samples)).weak()).truncate());
            }
        };
        let right = |ui: &mut Ui| {
            let excel = Button::new(tr!(text, "open-in-excel"))
                .icon(icons::ICON_TABLE_VIEW)
                .hint(tr!(text, "open-in-excel-hint"));
            let export = Button::new(tr!(text, "export")).icon(icons::ICON_FILE_SAVE);
            [excel, export].map(|button| button.disabled_if(disabled_reason.clone()).clicked(ui))
        };
        let ((), [to_excel, export]) =
            Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, left, right);
        if let Some(order) = date_order(ui, text, index) {
            self.choose_dates(ui.ctx(), order);
        }
        if export {
            self.exporter.open_form(cx, index, shown);
        }
        self.exporter.wanted_in_spreadsheet |= to_excel;
        if self.loader.is_current()
            && std::mem::take(&mut self.exporter.wanted_in_spreadsheet)
            && disabled_reason.is_none()
        {
            self.exporter.send_to_spreadsheet(ui.ctx(), cx, index);
        }
    }
}

/// Shows the order of the dates, unless the day is surely first. Returns the one that the user chose.
fn date_order(ui: &mut Ui, text: Text, index: &Index) -> Option<DateOrder> {
    let (current, is_assumed) = (index.date_order(), index.date_basis == DateBasis::Assumed);
    if current == DateOrder::DayFirst && matches!(index.date_basis, DateBasis::Usual | DateBasis::Shown) {
        return None;
    }
    let row = ui.horizontal(|ui| {
        ui.set_min_height(theme::CONTROL_HEIGHT);
        if is_assumed {
            let (symbol, colour) = Tone::Warning.look(ui);
            widgets::icon(ui, symbol, colour);
            ui.label(tr!(text, "data-dates-assumed"));
        } else {
            ui.weak(tr!(text, "data-dates-order"));
        }
        widgets::segments(ui, Some(current), DateOrder::ALL.map(|order| (order, text.date_order(order))))
    });
    row.inner
}

fn skipped_lines(ui: &mut Ui, text: Text, index: &Index) {
    let skipped = index.counts.skipped;
    let button = Button::new(tr!(text, "data-skipped", lines = skipped, count = text.count(skipped)))
        .icon(icons::ICON_WARNING)
        .quiet();
    widgets::popup_button(ui, button, |ui| {
        ui.set_width(520.0);
        ui.weak(tr!(text, "data-skipped-note"));
        for damage in &index.damage {
            ui.add(Label::new(text.damage(damage)).truncate().selectable(true));
        }
        if let more @ 1.. = skipped - index.damage.len() as u64 {
            ui.weak(tr!(text, "data-and-more", count = text.count(more)));
        }
    });
}
