//! The Logs tab: each of the unit's logs with its file, and starting the one-second recording.

use std::path::Path;

use eframe::egui::{Label, Ui};
use egui_material_icons::icons;
use jiff::civil::DateTime;

use super::run;
use crate::devices::clock::DeviceTime;
use crate::devices::rtu::{Download, Log};
use crate::engine::{Job, RtuJob};
use crate::gui::action::{Action, UiContext};
use crate::gui::activity;
use crate::gui::background::Cached;
use crate::gui::theme;
use crate::gui::tracker::JobTracker;
use crate::gui::widgets::{self, Button};
use crate::logfile::{Stamp, latest_values};
use crate::stations::Station;
use crate::text::{Explain, tr};

/// A file's size, and the time of its last row.
type Facts = Option<(u64, Stamp)>;

#[derive(Default)]
pub struct LogsTab {
    pub files: Cached<[Facts; 3]>,
    /// Of the one-second recording, as typed.
    start: String,
    /// The start of the last recording that Campo asked for.
    pub last_asked: Option<DateTime>,
}

impl LogsTab {
    /// The field is emptied, because a typed start would pass for the user's word that the recording took place.
    pub fn note_start(&mut self, start: DateTime) {
        self.last_asked = Some(start);
        self.start.clear();
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, station: &Station, tracker: &JobTracker) {
        let text = cx.text;
        let Some(file) = &station.file else {
            return widgets::empty_state(
                ui,
                icons::ICON_DESCRIPTION,
                &tr!(text, "error-no-file"),
                &tr!(text, "download-needs-file"),
            );
        };
        let paths = Log::IN_UNIT.map(|log| log.beside(file));
        let bookmarks = cx.home.bookmarks();
        let look = move |path: &Path| {
            Some((path.metadata().ok()?.len(), latest_values(path, &bookmarks).ok()??.time))
        };
        let copies = paths.clone();
        let facts = *self.files.get(ui.ctx(), move || copies.map(|path| look(&path)));
        for ((log, path), facts) in Log::IN_UNIT.into_iter().zip(paths).zip(facts) {
            let card = |ui: &mut Ui| {
                let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                let state = facts.map_or_else(
                    || tr!(text, "file-not-yet"),
                    |(size, time)| {
                        tr!(text, "file-up-to", size = text.size(size), time = text.time(time.civil()))
                    },
                );
                ui.add(Label::new(format!("{name} · {state}")).wrap())
                    .on_hover_text(path.display().to_string());
                ui.add(
                    Label::new(theme::caption(text.message(&format!("rtu-holds-{}", log.code()), &[])))
                        .wrap(),
                );
                let start =
                    if log == Log::Second { self.recording(ui, cx, station, tracker) } else { Ok(None) };
                let order = Download {
                    log,
                    file: path.clone(),
                    start_over: false,
                    start: start.clone().unwrap_or(None),
                    scales: station.rtu().scales,
                };
                let (busy, missing) = (
                    activity::busy(text, tracker).or(start.err()),
                    facts.is_none().then(|| tr!(text, "file-not-yet")),
                );
                ui.horizontal(|ui| {
                    if Button::new(tr!(text, "rtu-download-this"))
                        .icon(icons::ICON_DOWNLOAD)
                        .unless(busy.clone())
                        .clicked(ui)
                    {
                        run(cx, station, RtuJob::Download(order.clone()), String::new());
                    }
                    if Button::new(tr!(text, "see-data"))
                        .icon(icons::ICON_SHOW_CHART)
                        .unless(missing.clone())
                        .clicked(ui)
                    {
                        cx.act(Action::OpenLog(path.clone()));
                    }
                    if Button::new(tr!(text, "start-over"))
                        .icon(icons::ICON_RESTART_ALT)
                        .quiet()
                        .unless(busy)
                        .unless(missing)
                        .clicked(ui)
                    {
                        let job = Job::Rtu(RtuJob::Download(Download { start_over: true, ..order }));
                        cx.run(
                            station,
                            job,
                            tr!(text, "start-over-verb"),
                            Some(tr!(text, "rtu-ask-start-over", file = name)),
                        );
                    }
                });
            };
            ui.push_id(log.code(), |ui| widgets::card(ui, icons::ICON_DESCRIPTION, &text.rtu_log(log), card));
        }
    }

    /// Returns the start that is typed, if any, or what is wrong with it.
    fn recording(
        &mut self,
        ui: &mut Ui,
        cx: &mut UiContext<'_>,
        station: &Station,
        tracker: &JobTracker,
    ) -> Result<Option<Stamp>, String> {
        let text = cx.text;
        let typed = self.start.parse::<DeviceTime>().map_err(|error| error.explain(text).remedy);
        ui.horizontal(|ui| {
            ui.set_height(theme::CONTROL_HEIGHT);
            widgets::labelled_field(
                ui,
                &tr!(text, "rtu-start"),
                &mut self.start,
                &tr!(text, "rtu-start-hint"),
                170.0,
            );
            for (label, later) in [
                (tr!(text, "rtu-record-later"), typed.clone().map(Some)),
                (tr!(text, "rtu-record-now"), Ok(None)),
            ] {
                if let (true, Ok(later)) = (
                    Button::new(label)
                        .unless(activity::busy(text, tracker))
                        .unless(later.clone().err())
                        .clicked(ui),
                    later,
                ) {
                    run(cx, station, RtuJob::Record(later), tr!(text, "rtu-record-verb"));
                }
            }
        });
        if let Some(start) = self.last_asked {
            ui.label(theme::caption(tr!(text, "rtu-last-asked", start = text.time(start))));
        }
        if self.start.trim().is_empty() { Ok(None) } else { typed.map(|DeviceTime(time)| Some(time.into())) }
    }
}
