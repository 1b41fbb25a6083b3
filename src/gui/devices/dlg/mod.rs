//! The tabs of an SL-Data GSM logger, and what they know about it.

mod clock;
mod demo;
mod download;
mod status;

use eframe::egui::{Context, Ui};
use egui_material_icons::icons;

use super::Factory;
use crate::devices::dlg::{DlgError, DownloadReport, Snapshot, Start};
use crate::engine::{DlgEvent, DlgJob, Event, FileUse, Job, JobError};
use crate::gui::action::UiContext;
use crate::gui::activity;
use crate::gui::background::Task;
use crate::gui::clock::ClockInput;
use crate::gui::panel::{ButtonSpec, Panel, Tab};
use crate::gui::tracker::JobTracker;
use crate::gui::widgets::{self, Button, Tone};
use crate::logfile::{Bookmarks, LatestValues, latest_values};
use crate::stations::Station;
use crate::text::{Text, tr};

pub const FACTORY: Factory = Factory { panel: |_, _| Box::<DlgPanel>::default(), demo: demo::add_stations };

/// The data file as it was last looked at.
#[derive(Default)]
struct FileFacts {
    size: Option<u64>,
    latest: Option<LatestValues>,
}

#[derive(Default)]
struct DlgPanel {
    snapshot: Option<Snapshot>,
    download: DownloadReport,
    file: FileFacts,
    file_is_known: bool,
    looking: Task<FileFacts>,
    clock: ClockInput,
}

impl Panel for DlgPanel {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Status, Tab::Download, Tab::Data, Tab::Clock]
    }

    fn show(
        &mut self,
        tab: Tab,
        ui: &mut Ui,
        cx: &mut UiContext<'_>,
        station: &Station,
        tracker: &JobTracker,
    ) {
        widgets::scrolled(ui, |ui| match tab {
            Tab::Download => self.download_tab(ui, cx, station, tracker),
            Tab::Clock => self.clock_tab(ui, cx, station, tracker),
            _ => self.status_tab(ui, cx, station, tracker),
        });
    }

    fn main_button(&self, text: Text, station: &Station, tracker: &JobTracker) -> ButtonSpec {
        ButtonSpec::download(text, station, tracker, Job::Dlg(DlgJob::Download(Start::Continue)))
    }

    fn expect(&mut self, job: &Job) {
        if job.file_use() == FileUse::Download {
            self.download = DownloadReport::default();
        }
    }

    fn on_event(&mut self, event: &Event, _: Option<&Job>) {
        match event {
            Event::Dlg(DlgEvent::Snapshot(snapshot)) => {
                self.clock.offer(snapshot.clock_reading());
                self.snapshot = Some(snapshot.clone());
            }
            Event::Dlg(DlgEvent::Download(report)) => {
                self.snapshot = report.snapshot.clone().or(self.snapshot.take());
                self.download = report.as_ref().clone();
            }
            Event::Finished(_) => {
                self.file_is_known = false;
                self.clock.stop_waiting();
            }
            _ => {}
        }
    }

    fn summary(&self, text: Text, _: &JobTracker) -> Option<(Tone, String)> {
        activity::alarm_summary(text, self.snapshot.as_ref()?.status.alarms().count())
    }

    fn remedy_button(&self, error: &JobError) -> Option<activity::RemedyButton> {
        matches!(error, JobError::Dlg(DlgError::Mismatch(_)))
            .then_some(|ui, cx, station, _| start_over_button(ui, cx, station, None))
    }

    fn result(
        &self,
        ui: &mut Ui,
        text: Text,
        tracker: &mut JobTracker,
        next_steps: Option<&mut dyn FnMut(&mut Ui)>,
    ) {
        let Some((Job::Dlg(job), outcome)) = &tracker.outcome else { return };
        let saved = text.saved(&self.download.progress);
        let kept = self
            .download
            .set_aside
            .as_ref()
            .map(|path| tr!(text, "file-set-aside", path = path.display().to_string()));
        let (tone, headline, advice) = match (job, outcome, &self.snapshot) {
            (DlgJob::Download(_), Ok(()), _) => (Tone::Good, saved, kept.unwrap_or_default()),
            (DlgJob::Download(_), Err(error), _) if *error == JobError::CANCELLED => {
                (Tone::Neutral, tr!(text, "download-stopped"), self.resumable(text))
            }
            (DlgJob::Download(_), Err(_), _) if self.download.progress.bytes > 0 => {
                (Tone::Neutral, self.resumable(text), kept.unwrap_or_default())
            }
            (DlgJob::SetClock(_), Ok(()), Some(_)) => (Tone::Good, tr!(text, "clock-was-set"), String::new()),
            (DlgJob::ClearAlarms, Ok(()), Some(snapshot)) => (
                if snapshot.status.alarms().next().is_none() { Tone::Good } else { Tone::Warning },
                text.alarms_cleared(snapshot.status),
                String::new(),
            ),
            _ => return,
        };
        let downloaded = matches!((job, outcome), (DlgJob::Download(_), Ok(())));
        if widgets::banner(ui, text, tone, [&headline, &advice], next_steps.filter(|_| downloaded)) {
            tracker.outcome = None;
        }
    }
}

impl DlgPanel {
    fn resumable(&self, text: Text) -> String {
        let progress = &self.download.progress;
        let saved = if progress.bytes > 0 { text.saved(progress) + " " } else { String::new() };
        saved + &tr!(text, "download-resumes")
    }

    /// Looks at the data file again if a job has ended since the last look.
    fn look_at_file(&mut self, context: &Context, station: &Station, bookmarks: Bookmarks) {
        if !std::mem::replace(&mut self.file_is_known, true)
            && let Some(path) = station.file.clone()
        {
            // A file that cannot be read has no values to show; a download says why.
            let look = move || FileFacts {
                size: std::fs::metadata(&path).ok().map(|file| file.len()),
                latest: latest_values(&path, &bookmarks).ok().flatten(),
            };
            self.looking = Task::spawn(context, look);
        }
        if let Some(facts) = self.looking.take() {
            self.file = facts;
        }
    }
}

/// Runs a job on the logger, asking first if it cannot be undone. `verb` names it in the question.
fn run(cx: &mut UiContext<'_>, station: &Station, job: DlgJob, verb: String) {
    cx.run(station, Job::Dlg(job), verb, cx.text.dlg_question(job, &station.name));
}

fn start_over_button(
    ui: &mut Ui,
    cx: &mut UiContext<'_>,
    station: &Station,
    disabled_reason: Option<String>,
) {
    let text = cx.text;
    if Button::new(tr!(text, "start-over")).icon(icons::ICON_RESTART_ALT).unless(disabled_reason).clicked(ui)
    {
        let name =
            station.file.as_ref().and_then(|file| file.file_name()).unwrap_or_default().to_string_lossy();
        let question = tr!(text, "ask-start-over", file = name);
        cx.run(
            station,
            Job::Dlg(DlgJob::Download(Start::Over)),
            tr!(text, "start-over-verb"),
            Some(question),
        );
    }
}
