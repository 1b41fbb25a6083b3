//! A log as a chart or a table, and its export. Stations and opened files use the same view, and a comparison shows
//! several of them in the same chart.

mod chart;
mod compare;
mod export;
mod export_form;
mod gutter;
mod lanes;
mod loader;
mod period_bar;
mod picture;
mod plot;
mod question;
mod raster;
mod reading_bar;
mod series;
mod shading;
mod span;
mod table;
mod time_axis;
mod toolbar;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{Context, Margin, Ui};
use egui_material_icons::icons;

use self::chart::{Chart, Content, Request};
pub use self::compare::Comparison;
use self::export::Exporter;
pub use self::export::{create_data_folder, file_buttons};
pub use self::loader::Loaded;
use self::loader::Loader;
use self::question::Question;
use self::series::Series;
use self::span::{Extent, Span};
use self::table::Table;
use super::action::{Action, UiContext};
use super::note_form::NoteForm;
use super::widgets::{self, Button};
use crate::analysis::in_shown_order;
use crate::engine::SamplesError;
use crate::logfile::{Channel, Choices, FileError, Index, LogError, Origin, Period, is_unconnected};
use crate::stations::Station;
use crate::store::{Alert, ChartState, Home};
use crate::text::tr;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Chart,
    Table,
}

/// A channel is remembered by its name in the log, which a new name and the raw view leave as it is.
fn key_of(channel: &Channel) -> &String {
    channel.log_names.last().unwrap_or(&channel.name)
}

fn shown_channels<'a>(state: &ChartState, index: &'a Index) -> Vec<&'a Channel> {
    let all_unconnected = index.channels.iter().all(|channel| is_unconnected(&channel.name));
    let mut shown = in_shown_order(&index.channels);
    shown.retain(|channel| {
        state
            .channels
            .get(key_of(channel))
            .copied()
            .unwrap_or(all_unconnected || !is_unconnected(&channel.name))
    });
    shown
}

/// Takes the chart's state from the window's memory the first time, and afterwards keeps that up to date.
fn sync_state(
    cx: &mut UiContext<'_>,
    key: &Path,
    state: &mut ChartState,
    chart: &mut Chart,
    is_recalled: &mut bool,
) {
    let key = key.display().to_string();
    let remembered = cx.charts.get(&key).cloned().unwrap_or_default();
    if !std::mem::replace(is_recalled, true) {
        (chart.span, chart.is_overlaid) = (Span::recalled(&remembered), remembered.overlay);
        state.clone_from(&remembered);
    }
    chart.span.remember(state);
    state.overlay = chart.is_overlaid;
    if *state != remembered {
        cx.act(Action::RememberChart(key, state.clone()));
    }
}

pub struct DataView {
    loader: Loader,
    mode: Mode,
    state: ChartState,
    is_recalled: bool,
    chart: Chart,
    table: Table,
    /// The table's rows belong to this edition of the log.
    edition: u64,
    exporter: Exporter,
    note: Option<NoteForm>,
    question: Option<Question>,
}

impl DataView {
    /// The file is not read until the view is shown.
    pub fn of_file(path: PathBuf) -> Self {
        Self::new(Loader::new(path, None))
    }

    pub fn of_station(home: &Home, station: &Station) -> Option<Self> {
        Some(Self::new(Loader::new(station.file.clone()?, Some((home, station)))))
    }

    fn new(loader: Loader) -> Self {
        Self {
            loader,
            mode: Mode::Chart,
            state: ChartState::default(),
            is_recalled: false,
            chart: Chart::default(),
            table: Table::default(),
            edition: 0,
            exporter: Exporter::default(),
            note: None,
            question: None,
        }
    }

    pub fn loaded(&mut self, context: &Context) -> Option<Arc<Loaded>> {
        self.loader.get(context)
    }

    pub fn is_reading(&self) -> bool {
        self.loader.reading().is_some()
    }

    pub fn path(&self) -> &Path {
        self.loader.path()
    }

    pub fn choices(&self) -> &Choices {
        self.loader.choices()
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
        sync_state(cx, self.loader.path(), &mut self.state, &mut self.chart, &mut self.is_recalled);
        if self.loader.station().is_none() {
            self.loader.choose(&self.state.reading);
        }
        let Some(loaded) = self.loader.get(ui.ctx()) else {
            return full_page_card(ui, |ui| self.show_placeholder(ui, cx, alerts.is_some()));
        };
        if std::mem::replace(&mut self.edition, loaded.edition) != loaded.edition {
            self.table.forget_rows();
        }
        let (text, index) = (cx.text, &loaded.index);
        let (shown, extent) = (shown_channels(&self.state, index), Extent::of([&**index].into_iter()));
        let file_name = || index.path().file_name().unwrap_or_default().display().to_string();
        let logs = [(self.loader.station().map_or_else(file_name, ToString::to_string), index.clone())];
        self.exporter.show(
            ui,
            cx,
            &logs,
            extent.map_or(Period::ALWAYS, |extent| self.chart.span.period(extent)),
        );
        self.toolbar(ui, cx, &loaded, &logs, &shown);
        ui.add_space(2.0);
        let outcome = full_page_card(ui, |ui| {
            let (icon, headline, advice) = match (self.mode, extent) {
                (_, None) => {
                    (icons::ICON_SHOW_CHART, tr!(text, "status-none-yet"), tr!(text, "data-only-header"))
                }
                _ if shown.is_empty() => {
                    (icons::ICON_CHECKLIST, tr!(text, "data-no-channel"), tr!(text, "data-no-channel-advice"))
                }
                (Mode::Chart, Some(extent)) => {
                    let series: Vec<_> = shown.iter().map(|channel| Series::of(index, channel)).collect();
                    let title = &logs[0].0;
                    let logs = std::slice::from_ref(&loaded);
                    return self.chart.show(
                        ui,
                        text,
                        &Content { logs, series: &series, extent, is_comparison: false, alerts, title },
                    );
                }
                (Mode::Table, _) => return self.table.show(ui, text, index, &shown).map(|()| None),
            };
            widgets::empty_state(ui, icon, &headline, &advice);
            Ok(None)
        });
        match outcome {
            Ok(None) => {}
            Ok(Some(Request::Picture(picture))) => self.exporter.save_picture(ui.ctx(), cx, &logs, picture),
            Ok(Some(Request::NewNote(period))) => self.note = Some(NoteForm::for_new(text, period)),
            Ok(Some(Request::EditNote(id))) => {
                self.note = loaded
                    .setup
                    .notes
                    .iter()
                    .find(|note| note.id == id)
                    .map(|note| NoteForm::editing(text, note));
            }
            Err(error) => {
                self.loader.fail(error);
                (self.chart, self.table, self.is_recalled) = Default::default();
                ui.request_repaint();
            }
        }
        if let Some(station) = self.loader.station() {
            NoteForm::show(&mut self.note, ui, cx, station, &loaded.setup, &loaded.log);
        }
    }

    /// An opened file's choices are remembered by the window, and a watched file's by its station.
    fn choose(&mut self, context: &Context, cx: &mut UiContext<'_>, choices: Choices) {
        self.loader.choose(&choices);
        (self.chart, self.table, self.question) = Default::default();
        match self.loader.station() {
            Some(station) => cx.save_choices(station, choices),
            None => self.state.reading = choices,
        }
        context.request_repaint();
    }

    /// Returns whether the file needs a choice, which is then asked for.
    fn show_question(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>) -> bool {
        let Some(SamplesError::Log(error)) = self.loader.error() else { return false };
        if !self.question.as_ref().is_some_and(|question| question.is_about(error)) {
            let origin = Origin { choices: self.choices().clone(), ..Origin::file(self.path()) };
            self.question = Question::about(ui.ctx(), error, origin);
        }
        let Some(question) = &mut self.question else { return false };
        if let Some(choices) = question.show(ui, cx.text) {
            self.choose(ui.ctx(), cx, choices);
        }
        true
    }

    fn show_placeholder(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, expected_missing: bool) {
        if self.show_question(ui, cx) {
            self.exporter.wanted_in_spreadsheet = false;
            return;
        }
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
            Some(SamplesError::Log(LogError::File(FileError::Missing(_)) | LogError::Empty(_)))
                if expected_missing && !self.loader.is_watched() =>
            {
                let advice = tr!(text, "data-download-first");
                widgets::empty_state(ui, icons::ICON_SHOW_CHART, &tr!(text, "status-none-yet"), &advice);
            }
            Some(error) => {
                let problem = self.loader.explain(error, text);
                widgets::empty_state(ui, icons::ICON_ERROR, &problem.what, &problem.remedy);
                let button =
                    |ui: &mut Ui, label| ui.vertical_centered(|ui| Button::new(label).clicked(ui)).inner;
                if button(ui, tr!(text, "data-read-again")) {
                    self.loader.retry();
                }
                // The sheet that was chosen may hold no table.
                if !self.choices().is_empty() && button(ui, tr!(text, "reading-forget")) {
                    self.choose(ui.ctx(), cx, Choices::default());
                }
            }
            None => {}
        }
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
