//! The Logs tab: each of the unit's logs with its file, and starting the one-second recording.

use std::path::Path;

use eframe::egui::{Label, Ui};
use egui_material_icons::icons;
use jiff::civil::DateTime;

use super::run;
use crate::devices::clock::DeviceTime;
use crate::devices::rtu::{Download, Log};
use crate::engine::{Job, RtuJob};
use crate::gui::action::{Action, StationContext};
use crate::gui::background::Cached;
use crate::gui::theme;
use crate::gui::widgets::{self, Button};
use crate::logfile::{Stamp, latest_values};
use crate::text::{Explain, tr};

/// These are a file's size and the time of its last row.
type Facts = Option<(u64, Stamp)>;

#[derive(Default)]
pub struct LogsTab {
    pub files: Cached<[Facts; 3]>,
    /// This is the start of the one-second recording, as typed.
    start: String,
    /// Campo last asked for a recording that starts at this time.
    pub last_requested_start: Option<DateTime>,
}

impl LogsTab {
    /// Clears the field too, because a start left in it would count as the user confirming that the recording ran.
    pub fn on_recording_start(&mut self, start: DateTime) {
        self.last_requested_start = Some(start);
        self.start.clear();
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        let Some(file) = &cx.station.file else {
            let advice = tr!(text, "download-needs-file");
            return widgets::empty_state(ui, icons::ICON_DESCRIPTION, &tr!(text, "error-no-file"), &advice);
        };
        let paths = Log::IN_UNIT.map(|log| log.beside(file));
        let bookmarks = cx.home.bookmarks();
        let read_facts = move |path: &Path| {
            Some((path.metadata().ok()?.len(), latest_values(path, &bookmarks, None).ok()??.time))
        };
        let copies = paths.clone();
        let facts = *self.files.get(ui.ctx(), move || copies.map(|path| read_facts(&path)));
        for ((log, path), facts) in Log::IN_UNIT.into_iter().zip(paths).zip(facts) {
            let card = |ui: &mut Ui| {
                let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                let state = facts.map_or_else(
                    || tr!(text, "file-not-yet"),
                    |(size, time)| tr!(text, "file-up-to", size = text.size(size), time = text.stamp(time)),
                );
                ui.add(Label::new(format!("{name} · {state}")).wrap())
                    .on_hover_text(path.display().to_string());
                widgets::note(ui, text.message(&format!("rtu-holds-{}", log.code()), &[]));
                let start = if log == Log::Second { self.recording(ui, cx) } else { Ok(None) };
                let request = Download {
                    log,
                    file: path.clone(),
                    start_over: false,
                    start: start.clone().unwrap_or(None),
                    scales: cx.station.rtu().scales,
                };
                let busy = cx.busy_reason().or(start.err());
                let missing = facts.is_none().then(|| tr!(text, "file-not-yet"));
                ui.horizontal(|ui| {
                    let download = Button::new(tr!(text, "rtu-download-this")).icon(icons::ICON_DOWNLOAD);
                    if download.disabled_if(busy.clone()).clicked(ui) {
                        run(cx, RtuJob::Download(request.clone()), String::new());
                    }
                    let see_data = Button::new(tr!(text, "see-data")).icon(icons::ICON_SHOW_CHART);
                    if see_data.disabled_if(missing.clone()).clicked(ui) {
                        cx.act(Action::OpenLog(path.clone()));
                    }
                    let start_over = Button::new(tr!(text, "start-over")).icon(icons::ICON_RESTART_ALT);
                    if start_over.quiet().disabled_if(busy).disabled_if(missing).clicked(ui) {
                        let job = Job::Rtu(RtuJob::Download(Download { start_over: true, ..request }));
                        let question = tr!(text, "rtu-ask-start-over", file = name);
                        cx.run(job, tr!(text, "start-over-verb"), Some(question));
                    }
                });
            };
            ui.push_id(log.code(), |ui| widgets::card(ui, icons::ICON_DESCRIPTION, &text.rtu_log(log), card));
        }
    }

    /// Returns the start that is typed, if any, or what is wrong with it.
    fn recording(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) -> Result<Option<Stamp>, String> {
        let text = cx.text;
        let typed = self.start.parse::<DeviceTime>().map_err(|error| error.explain(text).remedy);
        widgets::control_row(ui, |ui| {
            let hint = tr!(text, "rtu-start-hint");
            widgets::labelled_field(ui, &tr!(text, "rtu-start"), &mut self.start, &hint, 170.0);
            for (label, later) in [
                (tr!(text, "rtu-record-later"), typed.clone().map(Some)),
                (tr!(text, "rtu-record-now"), Ok(None)),
            ] {
                let button = Button::new(label).disabled_if(cx.busy_reason());
                if let Some(later) = button.submit(ui, later) {
                    run(cx, RtuJob::Record(later), tr!(text, "rtu-record-verb"));
                }
            }
        });
        if let Some(start) = self.last_requested_start {
            ui.label(theme::caption(tr!(text, "rtu-last-asked", start = text.time(start))));
        }
        if self.start.trim().is_empty() { Ok(None) } else { typed.map(|DeviceTime(time)| Some(time.into())) }
    }
}
