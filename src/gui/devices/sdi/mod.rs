//! The tabs of an SDI 02, and what they know about it.

mod advanced;
mod demo;
mod device;
mod files;
mod listing;
mod preview;
mod prompt;
mod queue;
mod setup;

use std::path::PathBuf;

use eframe::egui::Ui;
use egui_material_icons::icons;

use self::advanced::Advanced;
use self::device::DeviceTab;
use self::files::Files;
use super::Factory;
use crate::devices::sdi::{Overview, SdiError, Status};
use crate::engine::{Event, Job, JobError, SdiEvent, SdiJob};
use crate::gui::action::{StationAction, StationContext};
use crate::gui::panel::{ButtonSpec, JobResult, Panel, Tab};
use crate::gui::tracker::{JobTracker, ShowResult};
use crate::gui::widgets::{self, Tone};
use crate::gui::{activity, theme};
use crate::stations::Station;
use crate::text::{Text, tr};

pub const FACTORY: Factory = Factory {
    panel: |station, home| Box::new(SdiPanel::new(home.data_folder().join(station.name.file_stem()))),
    demo: demo::add_stations,
};

/// All the tabs share this state.
#[derive(Default)]
struct DeviceState {
    status: Option<Status>,
    overview: Option<Overview>,
}

struct SdiPanel {
    state: DeviceState,
    files: Files,
    device: DeviceTab,
    advanced: Advanced,
}

impl SdiPanel {
    /// Downloads go to `destination` until the user chooses another.
    pub fn new(destination: PathBuf) -> Self {
        Self {
            state: DeviceState::default(),
            files: Files::new(destination),
            device: DeviceTab::default(),
            advanced: Advanced::default(),
        }
    }

    fn on_status(&mut self, status: Status) {
        let before = self.state.status.replace(status);
        if before.is_some_and(|before| before.has_card() != status.has_card()) {
            self.files.reset();
            if let Some(overview) = &mut self.state.overview {
                overview.disk = None;
            }
        }
    }
}

impl Panel for SdiPanel {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Files, Tab::Device, Tab::Advanced]
    }

    fn show(&mut self, tab: Tab, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        self.files.queue.open_finished(cx);
        match tab {
            Tab::Files => self.files.show(ui, cx, &self.state),
            _ if !cx.tracker.connected => activity::connect_prompt(ui, cx, &tr!(text, "sdi-connect-advice")),
            Tab::Advanced => widgets::scrolled(ui, |ui| self.advanced.show(ui, cx)),
            _ => widgets::scrolled(ui, |ui| self.device.show(ui, cx, &self.state)),
        }
    }

    fn main_button(&self, text: Text, _: &Station, tracker: &JobTracker) -> ButtonSpec {
        ButtonSpec {
            label: tr!(text, "sdi-download"),
            icon: icons::ICON_DOWNLOAD,
            hint: tr!(text, "sdi-download-hint"),
            action: StationAction::Main,
            primary: true,
            disabled_reason: (!tracker.connected || self.files.listing.selected().is_empty())
                .then(|| tr!(text, "sdi-select-first")),
        }
    }

    fn on_main_action(&mut self, _: &JobTracker) {
        self.files.download_selected();
    }

    fn on_submitted(&mut self, job: &Job) {
        if let Job::Sdi(SdiJob::Browse(folder)) = job {
            self.files.listing.set_folder(folder);
        }
    }

    fn on_event(&mut self, event: &Event, job: Option<&Job>) {
        self.files.on_event(event, job);
        self.device.on_event(event);
        self.advanced.on_event(event, job);
        match event {
            Event::Connected(false) => self.state = DeviceState::default(),
            Event::Sdi(SdiEvent::Status(status)) => self.on_status(*status),
            Event::Sdi(SdiEvent::Overview(overview)) => {
                self.on_status(overview.status);
                self.state.overview = Some(overview.clone());
            }
            Event::Sdi(SdiEvent::Setup(setup)) => {
                if let Some(overview) = &mut self.state.overview {
                    overview.setup = *setup;
                }
            }
            Event::Sdi(SdiEvent::Clock(reading)) => {
                if let Some(overview) = &mut self.state.overview {
                    overview.clock = Some(*reading);
                }
            }
            _ => {}
        }
    }

    fn next_job(&mut self, tracker: &JobTracker) -> Option<(Job, ShowResult)> {
        let has_card = self.state.status.is_some_and(Status::has_card);
        let (job, show_result) = self.files.next_job(tracker.connected, has_card)?;
        Some((Job::Sdi(job), show_result))
    }

    fn stop(&mut self) {
        self.files.queue.stop_waiting();
    }

    fn trouble(&self, text: Text) -> Option<(Tone, String)> {
        activity::alarm_summary(text, self.state.status?.faults().count())
    }

    fn shows_progress(&self, tab: Tab, job: &Job) -> bool {
        match job {
            Job::Sdi(SdiJob::Download(_) | SdiJob::Upload(_) | SdiJob::Preview(_)) => tab == Tab::Files,
            Job::Sdi(SdiJob::Browse(_) | SdiJob::Handle(_)) => true,
            _ => false,
        }
    }

    fn remedy_button(&self, error: &JobError) -> Option<activity::RemedyButton> {
        (*error == JobError::Sdi(SdiError::NoFreeHandle)).then_some(advanced::close_handles_button)
    }

    fn result(&self, text: Text, job: &Job, outcome: &Result<(), JobError>) -> Option<JobResult> {
        let (Job::Sdi(job), Ok(())) = (job, outcome) else { return None };
        text.sdi_done(job).map(JobResult::done)
    }
}

/// Runs a job on the module, asking first if it cannot be undone. `verb` names it in the question.
fn run(cx: &mut StationContext<'_>, job: SdiJob, verb: String) {
    let question = cx.text.sdi_question(&job, &cx.station.name);
    cx.run(Job::Sdi(job), verb, question);
}

/// Returns the reason why the card cannot be changed now, if there is one.
fn read_only_reason(text: Text, state: &DeviceState) -> Option<String> {
    match state.status {
        Some(status) if !status.has_card() => Some(tr!(text, "error-sdi-no-card")),
        Some(status) if status.is_protected() => Some(tr!(text, "error-sdi-protected")),
        _ => None,
    }
}

/// Shows how full the card is, in words and as a bar.
fn space_bar(ui: &mut Ui, text: Text, state: &DeviceState) {
    let Some(disk) = state.overview.as_ref().and_then(|overview| overview.disk.as_ref()) else {
        ui.label(theme::caption(tr!(text, "sdi-space-unknown")));
        return;
    };
    let free = tr!(text, "sdi-free-of", free = text.size(disk.free), size = text.size(disk.size));
    ui.label(theme::caption(free));
    widgets::progress_bar(ui, 1.0 - disk.free as f32 / disk.size.max(1) as f32, &tr!(text, "sdi-space"));
}
