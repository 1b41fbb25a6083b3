//! The tabs of an SL-Data GSM logger, and what they know about it.

mod card_change;
mod clock;
mod demo;
mod download;
mod extent;
mod import;
mod setup;
mod status;

use eframe::egui::{Context, Ui};
use egui_material_icons::icons;

use self::card_change::CardChange;
pub use self::import::ImportDialog;
use super::Factory;
use crate::devices::dlg::{DlgError, DownloadReport, Extent, Gap, Plan, Snapshot, Start};
use crate::engine::{DlgEvent, DlgJob, Event, FileUse, Job, JobError};
use crate::gui::action::{Action, StationContext};
use crate::gui::activity;
use crate::gui::background::Cached;
use crate::gui::clock::ClockInput;
use crate::gui::panel::{ButtonSpec, JobResult, Panel, Tab};
use crate::gui::tracker::JobTracker;
use crate::gui::widgets::{self, Button, Tone};
use crate::logfile::Stamp;
use crate::stations::Station;
use crate::text::{Text, tr};

pub const FACTORY: Factory = Factory { panel: |_, _| Box::<DlgPanel>::default(), demo: demo::add_stations };

/// Somebody is at the window, and can choose how much to fetch.
const DOWNLOAD: Plan = Plan { extent: Extent::AskIfLong, ..Plan::USUAL };

/// What is known of the data file.
#[derive(Default)]
struct FileFacts {
    size: Option<u64>,
    /// It has this gap, of which so many bytes are still missing.
    gap: Option<(Gap, u64)>,
}

#[derive(Default)]
struct DlgPanel {
    snapshot: Option<Snapshot>,
    download: DownloadReport,
    file: Cached<FileFacts>,
    /// This was the time of the latest sample when the file was looked at.
    looked_at: Option<Stamp>,
    card_change: Option<CardChange>,
    clock: ClockInput,
    setup: setup::SetupPage,
}

impl Panel for DlgPanel {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Status, Tab::Download, Tab::Data, Tab::Clock]
    }

    fn show(&mut self, tab: Tab, ui: &mut Ui, cx: &mut StationContext<'_>) {
        if tab == Tab::Status && self.setup.is_open() {
            return self.setup.show(ui, cx);
        }
        widgets::scrolled(ui, |ui| match tab {
            Tab::Download => self.download_tab(ui, cx),
            Tab::Clock => self.clock_tab(ui, cx),
            _ => {
                self.status_tab(ui, cx);
                self.setup.show_entry(ui, cx);
            }
        });
    }

    fn main_button(&self, text: Text, station: &Station, tracker: &JobTracker) -> ButtonSpec {
        let download = ButtonSpec::download(text, station, tracker, Job::Dlg(DlgJob::Download(DOWNLOAD)));
        ButtonSpec { primary: !self.setup.is_open(), ..download }
    }

    fn on_submitted(&mut self, job: &Job) {
        if job.file_use() == FileUse::Download {
            self.download = DownloadReport::default();
        }
    }

    fn on_event(&mut self, event: &Event, job: Option<&Job>) {
        self.setup.on_event(event, job);
        match event {
            Event::Dlg(DlgEvent::Snapshot(snapshot)) => {
                self.clock.on_reading(snapshot.clock_reading());
                self.snapshot = Some(snapshot.clone());
            }
            Event::Dlg(DlgEvent::Download(report)) => {
                self.snapshot = report.snapshot.clone().or(self.snapshot.take());
                self.download = report.as_ref().clone();
            }
            Event::Finished(outcome) => {
                if let (Some(change), Some(job)) = (&mut self.card_change, job) {
                    change.on_finished(job, outcome, &self.download);
                }
                self.file.mark_stale();
                self.clock.stop_waiting();
            }
            _ => {}
        }
    }

    fn on_files_changed(&mut self) {
        self.file.mark_stale();
    }

    fn trouble(&self, text: Text) -> Option<(Tone, String)> {
        activity::alarm_summary(text, self.snapshot.as_ref()?.status.alarms().count())
    }

    fn remedy_button(&self, error: &JobError) -> Option<activity::RemedyButton> {
        match error {
            JobError::Dlg(DlgError::Mismatch(_)) => Some(|ui, cx| start_over_button(ui, cx, None)),
            JobError::Dlg(DlgError::WouldTakeLong(..)) => Some(extent::choices),
            _ => None,
        }
    }

    fn result(&self, text: Text, job: &Job, outcome: &Result<(), JobError>) -> Option<JobResult> {
        let Job::Dlg(job) = job else { return None };
        if matches!(job, DlgJob::Setup(_)) {
            return self.setup.result(text, outcome);
        }
        let saved = text.saved(&self.download.saved());
        let set_aside = self.download.set_aside.as_ref();
        let set_aside_note =
            set_aside.map(|path| tr!(text, "file-set-aside", path = path.display().to_string()));
        let (tone, headline, advice) = match (job, outcome, &self.snapshot) {
            (DlgJob::Download(_), Ok(()), _) => {
                let notes: Vec<String> = set_aside_note.into_iter().chain(self.gap_note(text)).collect();
                (Tone::Good, saved, notes.join("\n"))
            }
            (DlgJob::Download(_), Err(error), _) if *error == JobError::CANCELLED => {
                (Tone::Neutral, tr!(text, "download-stopped"), self.resume_advice(text))
            }
            (DlgJob::Download(_), Err(_), _) if self.download.saved().bytes > 0 => {
                (Tone::Neutral, self.resume_advice(text), set_aside_note.unwrap_or_default())
            }
            (DlgJob::SetClock(_), Ok(()), Some(_)) => (Tone::Good, tr!(text, "clock-was-set"), String::new()),
            (DlgJob::ClearAlarms, Ok(()), Some(snapshot)) => (
                if snapshot.status.alarms().next().is_none() { Tone::Good } else { Tone::Warning },
                text.alarms_cleared(snapshot.status),
                String::new(),
            ),
            _ => return None,
        };
        let offers_data = matches!((job, outcome), (DlgJob::Download(_), Ok(())));
        Some(JobResult { tone, headline, advice, offers_data })
    }
}

impl DlgPanel {
    fn resume_advice(&self, text: Text) -> String {
        let progress = &self.download.saved();
        let saved = if progress.bytes > 0 { text.saved(progress) + " " } else { String::new() };
        saved + &tr!(text, "download-resumes")
    }

    fn gap_note(&self, text: Text) -> Option<String> {
        match &self.download.gap {
            Some(_) if self.download.made_gap => Some(tr!(text, "dlg-gap-made")),
            None if self.download.filled.bytes > 0 => Some(tr!(text, "dlg-filled")),
            _ => None,
        }
    }

    /// Looks at the data file again if a job has ended, or another process has added samples.
    fn refresh_file(&mut self, context: &Context, cx: &StationContext<'_>) {
        let Some(path) = cx.station.file.clone() else { return };
        let latest = cx.health.latest.as_ref().map(|latest| latest.time);
        if std::mem::replace(&mut self.looked_at, latest) != latest {
            self.file.mark_stale();
        }
        self.file.get(context, move || {
            // A note that cannot be read is reported by the next download.
            let gap = Gap::of(&path).ok().flatten().map(|gap| (gap.clone(), gap.left_out(&path)));
            FileFacts { size: std::fs::metadata(&path).ok().map(|file| file.len()), gap }
        });
    }
}

fn import_button(ui: &mut Ui, cx: &mut StationContext<'_>, label: String) {
    if Button::new(label).icon(icons::ICON_SD_CARD).disabled_if(cx.busy_reason()).clicked(ui) {
        let station = cx.station.name.clone();
        cx.act(Action::ImportCard(station));
    }
}

/// Runs a job on the logger, asking first if it cannot be undone. `verb` names it in the question.
fn run(cx: &mut StationContext<'_>, job: DlgJob, verb: String) {
    let question = cx.text.dlg_question(&job, &cx.station.name);
    cx.run(Job::Dlg(job), verb, question);
}

fn start_over_button(ui: &mut Ui, cx: &mut StationContext<'_>, disabled_reason: Option<String>) {
    let text = cx.text;
    if Button::new(tr!(text, "start-over"))
        .icon(icons::ICON_RESTART_ALT)
        .disabled_if(disabled_reason)
        .clicked(ui)
    {
        let name =
            cx.station.file.as_ref().and_then(|file| file.file_name()).unwrap_or_default().to_string_lossy();
        let question = tr!(text, "ask-start-over", file = name);
        let job = Job::Dlg(DlgJob::Download(Plan { start: Start::Over, ..DOWNLOAD }));
        cx.run(job, tr!(text, "start-over-verb"), Some(question));
    }
}
