//! The row above the chart: what is shown, what was skipped, and the exports.

use eframe::egui::{Label, RichText, Sides, Ui};
use egui_material_icons::icons;

use super::export::Labelled;
use super::loader::Loaded;
use super::span::Extent;
use super::{DataView, Mode, reading_bar};
use crate::analysis::in_shown_order;
use crate::gui::action::{Action, StationAction, UiContext};
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::logfile::{Channel, Index};
use crate::text::{Text, tr};

impl DataView {
    pub(super) fn toolbar(
        &mut self,
        ui: &mut Ui,
        cx: &mut UiContext<'_>,
        loaded: &Loaded,
        logs: &[Labelled],
        shown: &[&Channel],
    ) {
        let (text, index, station) = (cx.text, &*loaded.index, self.loader.station().cloned());
        let (extent, is_raw) = (Extent::of([index].into_iter()), self.loader.is_raw());
        let disabled_reason = self.exporter.disabled_reason(text, extent.is_some());
        let left = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            let modes = [(Mode::Chart, tr!(text, "data-chart")), (Mode::Table, tr!(text, "data-table"))];
            if let Some(mode) = widgets::segments(ui, Some(self.mode), modes) {
                self.table.go_to(extent.and_then(|extent| self.chart.start_if_chosen(extent)));
                self.mode = mode;
            }
            self.channel_list(ui, text, index, shown);
            let sets_up = station.is_some()
                && Button::icon_only(icons::ICON_TUNE, tr!(text, "channels-and-notes")).clicked(ui);
            let mut wants_raw = is_raw;
            if is_raw || loaded.setup.has_effect() {
                ui.checkbox(&mut wants_raw, tr!(text, "data-raw")).on_hover_text(tr!(text, "data-raw-hint"));
            } else if index.counts.skipped == 0 {
                ui.add(Label::new(RichText::new(text.samples(index.counts.samples)).weak()).truncate());
            }
            (sets_up, wants_raw)
        };
        let right = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            let excel = Button::new(tr!(text, "open-in-excel"))
                .icon(icons::ICON_TABLE_VIEW)
                .hint(tr!(text, "open-in-excel-hint"));
            let export = Button::new(tr!(text, "export"));
            let clicked =
                [excel, export].map(|button| button.disabled_if(disabled_reason.clone()).clicked(ui));
            (
                clicked,
                station.is_some()
                    && Button::new(tr!(text, "report-open")).hint(tr!(text, "report-open-hint")).clicked(ui),
            )
        };
        let ((sets_up, wants_raw), ([to_excel, export], reports)) =
            Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, left, right);
        if let Some(station) = station {
            cx.actions.extend(sets_up.then(|| Action::Station(station.clone(), StationAction::ShowChannels)));
            let in_view = extent.map(|extent| self.chart.span.period(extent));
            cx.actions.extend(reports.then_some(Action::ShowReport(Some(station), in_view)));
        }
        if wants_raw != is_raw {
            self.loader.set_raw(wants_raw);
            ui.request_repaint();
        }
        flaws(ui, text, index);
        if let Some(choices) = reading_bar::show(ui, text, index) {
            self.choose(ui.ctx(), cx, choices);
        }
        if export {
            self.exporter.open_form(cx, logs, shown.iter().map(|channel| channel.name.clone()).collect());
        }
        self.exporter.wanted_in_spreadsheet |= to_excel;
        if self.loader.is_current()
            && std::mem::take(&mut self.exporter.wanted_in_spreadsheet)
            && disabled_reason.is_none()
        {
            self.exporter.send_to_spreadsheet(ui.ctx(), cx, logs);
        }
    }

    fn channel_list(&mut self, ui: &mut Ui, text: Text, index: &Index, shown: &[&Channel]) {
        let label = tr!(text, "data-channels", shown = shown.len(), all = index.channels.len());
        widgets::popup_button(ui, Button::new(label).icon(icons::ICON_EXPAND_MORE), |ui| {
            ui.horizontal(|ui| {
                for (label, on) in
                    [(tr!(text, "data-all-channels"), true), (tr!(text, "data-no-channels"), false)]
                {
                    if Button::new(label).clicked(ui) {
                        self.state.channels.extend(
                            index.channels.iter().map(|channel| (super::key_of(channel).clone(), on)),
                        );
                    }
                }
            });
            for channel in in_shown_order(&index.channels) {
                let mut on = shown.contains(&channel);
                if ui.checkbox(&mut on, &channel.name).changed() {
                    self.state.channels.insert(super::key_of(channel).clone(), on);
                }
            }
        });
    }
}

/// Says what the chart and the exports lack.
fn flaws(ui: &mut Ui, text: Text, index: &Index) {
    for (path, error) in &index.unread {
        widgets::problem(ui, Tone::Warning, text.unread_file(path, error));
    }
    if index.counts.skipped > 0 {
        skipped_lines(ui, text, index);
    }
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
