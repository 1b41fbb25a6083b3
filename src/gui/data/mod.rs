//! A log as a chart or a table, and its export. Stations and opened files use the same view.

mod axes;
mod chart;
mod export;
mod export_form;
mod gutter;
mod lanes;
mod loader;
mod picture;
mod shading;
mod span;
mod table;
mod toolbar;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use eframe::egui::{Context, Margin, Ui};
use egui_material_icons::icons;

use self::chart::Chart;
use self::export::Exporter;
use self::loader::Loader;
use self::table::Table;
use super::action::UiContext;
use super::widgets::{self, Button};
use crate::logfile::{Channel, DateOrder, FileError, Index, LogError, is_unconnected};
use crate::store::Alert;
use crate::text::{Explain, tr};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Chart,
    Table,
}

/// The user's choice of channels is kept by name, so that it survives a reload.
#[derive(Default)]
struct ChannelChoice(HashMap<String, bool>);

impl ChannelChoice {
    fn shown<'a>(&self, index: &'a Index) -> Vec<&'a Channel> {
        let all_unconnected = index.channels.iter().all(|channel| is_unconnected(&channel.name));
        let shown_by_default = |channel: &Channel| all_unconnected || !is_unconnected(&channel.name);
        let is_shown =
            |channel: &&Channel| self.0.get(&channel.name).copied().unwrap_or(shown_by_default(channel));
        index.channels.iter().filter(is_shown).collect()
    }
}

pub struct DataView {
    loader: Loader,
    mode: Mode,
    choice: ChannelChoice,
    chart: Chart,
    table: Table,
    exporter: Exporter,
}

impl DataView {
    /// The file is not read until the view is shown.
    pub fn new(path: PathBuf) -> Self {
        Self {
            loader: Loader::new(path),
            mode: Mode::Chart,
            choice: ChannelChoice::default(),
            chart: Chart::default(),
            table: Table::default(),
            exporter: Exporter::default(),
        }
    }

    pub fn path(&self) -> &Path {
        self.loader.path()
    }

    /// Notes that the file may have grown or been replaced.
    pub fn mark_stale(&mut self) {
        self.loader.mark_stale();
    }

    pub fn is_exporting(&self) -> bool {
        self.exporter.is_running()
    }

    pub fn stop_export(&self) {
        self.exporter.stop();
    }

    pub fn poll(&mut self, context: &Context) {
        self.exporter.poll(context);
    }

    /// Exports everything and opens it, as soon as the file has been read.
    pub fn send_to_spreadsheet(&mut self) {
        self.exporter.wanted_in_spreadsheet = true;
    }

    /// Only a station has `alerts`. For it a missing file is no error, since it has none before its first download.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, alerts: Option<&[Alert]>) {
        let Some(index) = self.loader.index(ui.ctx()) else {
            return full_page_card(ui, |ui| self.show_placeholder(ui, cx, alerts.is_some()));
        };
        let text = cx.text;
        let shown = self.choice.shown(&index);
        self.exporter.show(ui, cx, &index, self.chart.period(&index));
        self.toolbar(ui, cx, &index, &shown);
        ui.add_space(2.0);
        let outcome = full_page_card(ui, |ui| {
            let (icon, headline, advice) = match self.mode {
                _ if index.span().is_none() => {
                    (icons::ICON_SHOW_CHART, tr!(text, "status-none-yet"), tr!(text, "data-only-header"))
                }
                _ if shown.is_empty() => {
                    (icons::ICON_CHECKLIST, tr!(text, "data-no-channel"), tr!(text, "data-no-channel-advice"))
                }
                Mode::Chart => {
                    return self.chart.show(
                        ui,
                        cx,
                        &index,
                        &shown,
                        alerts.unwrap_or_default(),
                        &mut self.exporter,
                    );
                }
                Mode::Table => return self.table.show(ui, text, &index, &shown),
            };
            widgets::empty_state(ui, icon, &headline, &advice);
            Ok(())
        });
        if let Err(error) = outcome {
            self.loader.fail(error);
            (self.chart, self.table) = Default::default();
            ui.request_repaint();
        }
    }

    fn choose_dates(&mut self, context: &Context, order: DateOrder) {
        self.loader.choose_dates(order);
        (self.chart, self.table) = Default::default();
        context.request_repaint();
    }

    fn show_placeholder(&mut self, ui: &mut Ui, cx: &UiContext<'_>, expected_missing: bool) {
        let text = cx.text;
        ui.add_space(ui.available_height() / 5.0);
        if let Some(reading) = self.loader.reading() {
            let name = self.path().file_name().unwrap_or_default().to_string_lossy();
            ui.vertical_centered(|ui| {
                ui.set_max_width(440.0);
                if widgets::progress_with_stop(
                    ui,
                    text,
                    &tr!(text, "data-reading", file = name),
                    reading.fraction(),
                ) {
                    reading.cancel();
                }
            });
            return;
        }
        self.exporter.wanted_in_spreadsheet = false;
        match self.loader.error() {
            Some(LogError::File(FileError::Missing(_)) | LogError::Empty(_)) if expected_missing => {
                let advice = tr!(text, "data-download-first");
                widgets::empty_state(ui, icons::ICON_SHOW_CHART, &tr!(text, "status-none-yet"), &advice);
            }
            Some(error) => {
                let (problem, orders) = (error.explain(text), candidate_date_orders(error));
                if orders.is_empty() {
                    widgets::empty_state(ui, icons::ICON_ERROR, &problem.what, &problem.remedy);
                    if ui.vertical_centered(|ui| Button::new(tr!(text, "data-read-again")).clicked(ui)).inner
                    {
                        self.loader.retry();
                    }
                    return;
                }
                let advice = tr!(text, "data-dates-choose");
                widgets::empty_state(ui, icons::ICON_CALENDAR_MONTH, &problem.what, &advice);
                for order in orders {
                    if ui.vertical_centered(|ui| Button::new(text.date_order(order)).clicked(ui)).inner {
                        self.choose_dates(ui.ctx(), order);
                    }
                }
            }
            None => {}
        }
    }
}

/// Returns the date orders with which the file might be read despite `error`.
fn candidate_date_orders(error: &LogError) -> Vec<DateOrder> {
    match error {
        LogError::UnsureDates { orders, .. } => orders.clone(),
        LogError::MonthFirst { .. } | LogError::WrongDateOrder { .. } => DateOrder::ALL.to_vec(),
        _ => Vec::new(),
    }
}

/// Draws a card that fills the rest of the page.
fn full_page_card<R>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = widgets::surface(ui).inner_margin(Margin::symmetric(12, 6));
    let shown = frame.outer_margin(Margin { bottom: 10, ..Margin::ZERO }).show(ui, |ui| {
        ui.take_available_space();
        content(ui)
    });
    shown.inner
}
