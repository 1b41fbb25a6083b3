//! Program status: how Campo is set up, and the line and file errors since it started.

use std::collections::VecDeque;

use eframe::egui::{ScrollArea, Ui};
use egui_material_icons::icons;
use jiff::civil::DateTime;

use super::action::UiContext;
use super::theme;
use super::widgets::{self, Button, Tone};
use crate::engine::{ErrorClass, JobError};
use crate::link::{Clock, SystemClock};
use crate::stations::{Station, StationName};
use crate::store::Settings;
use crate::text::{Explain, Text, tr};

const KEPT_ERRORS: usize = 200;

struct Entry {
    time: DateTime,
    station: StationName,
    error: JobError,
}

impl Entry {
    fn heading(&self, text: Text) -> String {
        let about_file = matches!(self.error.class(), ErrorClass::File | ErrorClass::WrongFile);
        let area = if about_file { tr!(text, "journal-file-error") } else { tr!(text, "journal-line-error") };
        format!("{} · {} · {area}", text.time(self.time), self.station)
    }
}

/// The newest entry comes first.
#[derive(Default)]
pub struct Journal(VecDeque<Entry>);

impl Journal {
    pub fn record(&mut self, station: &StationName, error: JobError) {
        if error != JobError::CANCELLED && error.class() != ErrorClass::Question {
            self.0.truncate(KEPT_ERRORS - 1);
            self.0.push_front(Entry { time: SystemClock.civil(), station: station.clone(), error });
        }
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn as_text(&self, text: Text) -> String {
        let line = |entry: &Entry| format!("{}: {}", entry.heading(text), entry.error.explain(text).what);
        self.0.iter().map(line).collect::<Vec<_>>().join("\n")
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &UiContext<'_>, selected: Option<&Station>) {
        let text = cx.text;
        widgets::fact(ui, &tr!(text, "language"), tr!(text, "language-name"));
        widgets::fact(ui, &tr!(text, "journal-settings-file"), Settings::path(cx.home).display().to_string());
        if let Some(station) = selected {
            if !station.kind().is_watched() {
                widgets::fact(ui, &tr!(text, "field-port"), station.port.to_string());
            }
            let file = station.file.clone().unwrap_or_default();
            widgets::fact(ui, &tr!(text, "field-file"), file.display().to_string());
        }
        ui.separator();
        if self.0.is_empty() {
            widgets::status_line(ui, Tone::Good, tr!(text, "journal-empty"), "");
        }
        ScrollArea::vertical().max_height(280.0).auto_shrink([false, true]).show(ui, |ui| {
            for entry in &self.0 {
                ui.label(theme::caption(entry.heading(text)));
                widgets::problem(ui, Tone::Bad, entry.error.explain(text));
                ui.add_space(4.0);
            }
        });
    }

    pub fn buttons(&mut self, ui: &mut Ui, text: Text) {
        let nothing = self.0.is_empty().then(|| tr!(text, "journal-empty"));
        let clear = Button::new(tr!(text, "journal-clear")).icon(icons::ICON_CLEAR_ALL);
        if clear.disabled_if(nothing.clone()).clicked(ui) {
            self.0.clear();
        }
        if Button::new(tr!(text, "copy")).icon(icons::ICON_CONTENT_COPY).disabled_if(nothing).clicked(ui) {
            ui.copy_text(self.as_text(text));
        }
    }
}
