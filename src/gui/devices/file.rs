//! The Status tab of a file that another program writes: its latest values, and how it is growing.

use std::time::Duration;

use eframe::egui::Ui;
use egui_material_icons::icons;

use super::Factory;
use crate::engine::{Event, Job, JobError, longest_pause};
use crate::gui::action::{Action, StationAction, StationContext};
use crate::gui::activity;
use crate::gui::panel::{ButtonSpec, JobResult, Panel, Tab};
use crate::gui::tracker::JobTracker;
use crate::gui::widgets::{self, Button};
use crate::link::{Clock, SystemClock};
use crate::logfile::{LatestValues, is_unconnected};
use crate::stations::Station;
use crate::text::{Text, tr};

/// The demo has no other program to write a file, and so no such station.
pub const FACTORY: Factory = Factory { panel: |_, _| Box::new(FilePanel), demo: |_| Ok(()) };

struct FilePanel;

impl Panel for FilePanel {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Status, Tab::Data]
    }

    fn show(&mut self, _: Tab, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, station, health) = (cx.text, cx.station, cx.health);
        widgets::scrolled(ui, |ui| {
            widgets::card(ui, icons::ICON_DESCRIPTION, &text.kind(station.kind()), |ui| file_facts(ui, cx));
            if let Some(latest) = health.latest.as_ref().filter(|latest| !latest.columns.is_empty()) {
                widgets::card(ui, icons::ICON_SENSORS, &tr!(text, "watched-values"), |ui| {
                    widgets::tiles(ui, &tiles(text, latest))
                });
            }
            let concerns = health.concerns(station, &SystemClock.zoned());
            if !concerns.is_empty() {
                widgets::card(ui, icons::ICON_NOTIFICATIONS, &tr!(text, "state-attention"), |ui| {
                    activity::concerns(ui, text, station, &concerns)
                });
            }
        });
    }

    fn main_button(&self, text: Text, _: &Station, _: &JobTracker) -> ButtonSpec {
        ButtonSpec {
            label: tr!(text, "see-data"),
            icon: icons::ICON_SHOW_CHART,
            hint: tr!(text, "watched-charts-hint"),
            action: StationAction::ShowData,
            disabled_reason: None,
            primary: true,
        }
    }

    fn on_event(&mut self, _: &Event, _: Option<&Job>) {}

    fn result(&self, _: Text, _: &Job, _: &Result<(), JobError>) -> Option<JobResult> {
        None
    }
}

fn file_facts(ui: &mut Ui, cx: &mut StationContext<'_>) {
    let (text, station, health) = (cx.text, cx.station, cx.health);
    let growth = health.alerts.growth.as_ref();
    let interval = growth.and_then(|growth| growth.interval_seconds).map(Duration::from_secs);
    let facts = [
        (tr!(text, "overview-sample"), growth.map(|growth| text.time(growth.newest))),
        (tr!(text, "watched-interval"), interval.map(|interval| text.duration(interval))),
        (tr!(text, "field-silent-after"), growth.map(|_| text.duration(longest_pause(station, growth)))),
    ];
    for (name, value) in facts {
        widgets::fact(ui, &name, value.unwrap_or_else(|| "–".to_owned()));
    }
    widgets::note(ui, tr!(text, "watched-only-read"));
    let reveal = Button::new(tr!(text, "show-in-folder")).icon(icons::ICON_FOLDER_OPEN);
    if let (true, Some(file)) = (reveal.clicked(ui), station.watched_file()) {
        cx.act(Action::Reveal(file.to_owned()));
    }
}

/// A channel that has no value keeps its tile, so that the others stay in their places.
fn tiles(text: Text, latest: &LatestValues) -> Vec<(String, String)> {
    let names = latest.columns.iter().map(|column| &column.name).filter(|name| !is_unconnected(name));
    let tile = |name: &String| {
        let reading = latest.readings.iter().find(|reading| reading.channel == *name);
        (name.clone(), reading.map_or_else(|| "–".to_owned(), |reading| text.reading(reading)))
    };
    names.map(tile).collect()
}
