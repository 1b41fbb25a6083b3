//! The Compare page: channels of several stations or files on one chart, and in one export.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{Context, Sides, Ui};
use egui_material_icons::icons;

use super::chart::{Chart, Content, Request};
use super::export::{Exporter, Labelled, channel_names};
use super::loader::{Loaded, Loader};
use super::series::Series;
use super::span::Extent;
use super::{full_page_card, sync_state};
use crate::engine::SamplesError;
use crate::gui::action::UiContext;
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::logfile::{FileError, LogError, Period, is_unconnected};
use crate::stations::StationName;
use crate::store::ChartState;
use crate::text::{Explain, tr};

/// So many stations are compared until the user chooses.
const FIRST_CHOSEN: usize = 3;
const MOST_COMPARED: usize = 24;

/// A station or an opened file that can be compared.
struct Candidate {
    label: String,
    path: PathBuf,
    station: Option<StationName>,
    is_watched: bool,
}

impl Candidate {
    fn key(&self) -> String {
        // Several stations may watch one file.
        let watcher = self.station.as_ref().filter(|_| self.is_watched).map(|name| format!("#{name}"));
        self.path.display().to_string() + &watcher.unwrap_or_default()
    }

    fn is_read_by(&self, loader: &Loader) -> bool {
        (loader.path(), loader.station()) == (&self.path, self.station.as_ref())
    }
}

#[derive(Default)]
pub struct Comparison {
    loaders: Vec<Loader>,
    state: ChartState,
    is_recalled: bool,
    chart: Chart,
    exporter: Exporter,
}

impl Comparison {
    pub fn mark_stale(&mut self) {
        self.loaders.iter_mut().for_each(Loader::mark_stale);
    }

    /// The logs are let go while the page is not shown.
    pub fn on_hidden(&mut self) {
        self.loaders.clear();
    }

    pub fn poll(&mut self, context: &Context) {
        self.exporter.poll(context);
    }

    pub fn is_exporting(&self) -> bool {
        self.exporter.is_running()
    }

    pub fn stop_export(&self) {
        self.exporter.stop();
    }

    /// `files` are the logs that are open.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, files: impl Iterator<Item = PathBuf>) {
        let text = cx.text;
        sync_state(cx, cx.home.folder(), &mut self.state, &mut self.chart, &mut self.is_recalled);
        Sides::new().height(48.0).show(
            ui,
            |ui| widgets::heading(ui, &tr!(text, "compare"), tr!(text, "compare-detail")),
            |_| (),
        );
        let candidates = candidates(cx, files);
        let first = || candidates.iter().take(FIRST_CHOSEN).map(Candidate::key).collect();
        let chosen_keys = self.state.compared.get_or_insert_with(first);
        let chosen: Vec<&Candidate> =
            candidates.iter().filter(|one| chosen_keys.contains(&one.key())).take(MOST_COMPARED).collect();
        let (labels, loaded) = self.load(ui, cx, &chosen);

        let logs: Vec<Labelled> =
            labels.into_iter().zip(loaded.iter().map(|log| log.index.clone())).collect();
        let (names, extent) = (channel_names(&logs), Extent::of(loaded.iter().map(|log| &*log.index)));
        let shown = self.shown_names(&names);
        self.exporter.show(
            ui,
            cx,
            &logs,
            extent.map_or(Period::ALWAYS, |extent| self.chart.span.period(extent)),
        );
        self.toolbar(ui, cx, &candidates, &logs, [&names, &shown]);
        let series = series_of(&logs, &shown);
        let outcome = full_page_card(ui, |ui| match extent.filter(|_| !series.is_empty()) {
            Some(extent) => {
                let title = &shown.join(", ");
                self.chart.show(
                    ui,
                    text,
                    &Content {
                        logs: &loaded,
                        series: &series,
                        extent,
                        is_comparison: true,
                        alerts: None,
                        title,
                    },
                )
            }
            None if self.loaders.iter().any(|loader| loader.reading().is_some()) => {
                widgets::spinner(ui);
                Ok(None)
            }
            None => {
                ui.add_space(ui.available_height() / 5.0);
                widgets::empty_state(
                    ui,
                    icons::ICON_STACKED_LINE_CHART,
                    &tr!(text, "compare-empty"),
                    &tr!(text, "compare-empty-advice"),
                );
                Ok(None)
            }
        });
        match outcome {
            Ok(Some(Request::Picture(picture))) => self.exporter.save_picture(ui.ctx(), cx, &logs, picture),
            Ok(_) => {}
            // A file has changed under its index. Reading them all again finds which, and says why if it cannot.
            Err(_) => self.loaders.clear(),
        }
    }

    /// Returns the labels and the logs that have been read, and says which cannot be.
    fn load(
        &mut self,
        ui: &mut Ui,
        cx: &UiContext<'_>,
        chosen: &[&Candidate],
    ) -> (Vec<String>, Vec<Arc<Loaded>>) {
        let (text, mut old) = (cx.text, std::mem::take(&mut self.loaders));
        let (mut read, mut empty) = (Vec::new(), Vec::new());
        for candidate in chosen {
            let kept = old
                .iter()
                .position(|loader| candidate.is_read_by(loader))
                .map(|place| old.swap_remove(place));
            let station = candidate
                .station
                .as_ref()
                .and_then(|name| Some((cx.home, cx.settings.station(name.as_str()).ok()?)));
            let mut loader = kept.unwrap_or_else(|| Loader::new(candidate.path.clone(), station));
            match (station, cx.charts.get(&candidate.key())) {
                (Some((_, station)), _) => loader.choose(&station.choices()),
                (None, Some(remembered)) => loader.choose(&remembered.reading),
                (None, None) => {}
            }
            read.extend(loader.get(ui.ctx()).map(|log| (candidate.label.clone(), log)));
            match loader.error() {
                Some(SamplesError::Log(LogError::File(FileError::Missing(_)) | LogError::Empty(_)))
                    if !candidate.is_watched =>
                {
                    empty.push(candidate.label.as_str())
                }
                Some(error) => widgets::status_line(
                    ui,
                    Tone::Warning,
                    format!("{}: {}", candidate.label, loader.explain(error, text).what),
                    "",
                ),
                None => {}
            }
            self.loaders.push(loader);
        }
        for (path, error) in read.iter().flat_map(|(_, log)| &log.index.unread) {
            widgets::status_line(ui, Tone::Warning, text.unread_file(path, error).what, "");
        }
        for (label, log) in &read {
            if let Some(doubt) = log.index.doubts().first() {
                widgets::one_line_note(ui, doubt.explain(text).of(label).what);
            }
        }
        if !empty.is_empty() {
            widgets::one_line_note(ui, tr!(text, "compare-no-samples", names = empty.join(", ")));
        }
        read.into_iter().unzip()
    }

    /// Until the user ticks a channel, the first that is wired is shown.
    fn shown_names(&self, names: &[String]) -> Vec<String> {
        if names.iter().any(|name| self.state.channels.contains_key(name)) {
            return names
                .iter()
                .filter(|name| self.state.channels.get(*name) == Some(&true))
                .cloned()
                .collect();
        }
        names.iter().find(|name| !is_unconnected(name)).cloned().into_iter().collect()
    }

    fn toolbar(
        &mut self,
        ui: &mut Ui,
        cx: &UiContext<'_>,
        candidates: &[Candidate],
        logs: &[Labelled],
        [names, shown]: [&[String]; 2],
    ) {
        let text = cx.text;
        let disabled_reason = self.exporter.disabled_reason(text, !shown.is_empty());
        let left = |ui: &mut Ui| {
            let label = tr!(text, "compare-sources", shown = self.loaders.len(), all = candidates.len());
            widgets::popup_button(ui, Button::new(label).icon(icons::ICON_EXPAND_MORE), |ui| {
                let (chosen, has_room) =
                    (self.state.compared.get_or_insert_default(), self.loaders.len() < MOST_COMPARED);
                for candidate in candidates {
                    let is_allowed = has_room || chosen.contains(&candidate.key());
                    ui.add_enabled_ui(is_allowed, |ui| {
                        widgets::tick(ui, chosen, &candidate.key(), &candidate.label)
                    });
                }
                ui.label(theme::caption(tr!(text, "compare-files-note", most = MOST_COMPARED)));
            });
            let label = tr!(text, "data-channels", shown = shown.len(), all = names.len());
            widgets::popup_button(ui, Button::new(label).icon(icons::ICON_EXPAND_MORE), |ui| {
                for name in names {
                    let mut on = shown.contains(name);
                    if ui.checkbox(&mut on, name).changed() {
                        self.state.channels.extend(
                            shown.iter().map(|name| (name.clone(), true)).chain([(name.clone(), on)]),
                        );
                    }
                }
            });
            widgets::one_line_note(ui, shown.join(", "));
        };
        let export =
            Button::new(tr!(text, "export")).icon(icons::ICON_FILE_SAVE).disabled_if(disabled_reason);
        if Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, left, |ui| export.clicked(ui)).1
        {
            self.exporter.open_form(cx, logs, shown.to_vec());
        }
        ui.add_space(2.0);
    }
}

fn candidates(cx: &UiContext<'_>, files: impl Iterator<Item = PathBuf>) -> Vec<Candidate> {
    let stations = cx.settings.stations.iter().filter(|station| station.can_be_collected());
    let mut all: Vec<Candidate> = stations
        .filter_map(|station| {
            Some(Candidate {
                label: station.name.to_string(),
                path: station.file.clone()?,
                station: Some(station.name.clone()),
                is_watched: station.kind().is_watched(),
            })
        })
        .collect();
    for path in files {
        let name = path.file_name().unwrap_or_default().display().to_string();
        let label =
            if all.iter().any(|other| other.label == name) { path.display().to_string() } else { name };
        if all.iter().all(|other| other.path != path) {
            all.push(Candidate { label, path, station: None, is_watched: false });
        }
    }
    all
}

/// With one channel, the station's name is all that tells the series apart.
fn series_of<'a>(logs: &'a [Labelled], shown: &[String]) -> Vec<Series<'a>> {
    let mut all = Vec::new();
    for name in shown {
        for (source, (label, index)) in logs.iter().enumerate() {
            let Some(channel) = index.channels.iter().find(|channel| channel.name == *name) else { continue };
            let label = if shown.len() == 1 { label.clone() } else { format!("{label}: {name}") };
            all.push(Series { source, index, channel, label, colour: all.len() });
        }
    }
    all
}
