//! The tabs of a bus of GMT boards, and keeping the engine's polling in step with what they show.

mod demo;
mod memory;
mod naming;
mod registers;
mod slaves;
mod tile;
mod wizard;

use eframe::egui::Ui;
use egui_material_icons::icons;

use self::registers::Registers;
use self::slaves::Slaves;
use self::wizard::Wizard;
use super::Factory;
use crate::devices::gmt::{Contact, GmtError, Recording, ScanPeriod};
use crate::engine::{Event, GmtEvent, GmtJob, Job, JobError};
use crate::gui::action::{StationAction, StationContext};
use crate::gui::panel::{ButtonSpec, JobResult, Panel, Tab};
use crate::gui::tracker::{JobTracker, ShowResult};
use crate::gui::widgets::{self, Tone};
use crate::modbus::Slave;
use crate::stations::Station;
use crate::store::{BusPlan, SettingsError};
use crate::text::{Explain, Text, tr};

pub const FACTORY: Factory = Factory {
    panel: |station, home| Box::new(GmtPanel::new(BusPlan::load(home, &station.name))),
    demo: demo::add_stations,
};

/// A read or write of more values than this shows the page's progress bar, with its Stop button.
const LONG_READ: u16 = 32;

/// The engine forgets these when it disconnects, so they are then sent again.
#[derive(Default)]
struct SentToEngine {
    watch: Option<(Vec<Slave>, ScanPeriod)>,
    recording: Option<Recording>,
}

struct GmtPanel {
    plan: BusPlan,
    /// This is the plan as it was last loaded or saved.
    saved_plan: BusPlan,
    /// A plan that could not be loaded cannot be saved either.
    plan_error: Option<SettingsError>,
    sent: SentToEngine,
    wants_connection: bool,
    wants_recording: bool,
    /// The user disconnected during the last scan, so the end of the scan must not connect again.
    stopped: bool,
    recording_error: Option<GmtError>,
    /// The last scan found this many slaves.
    found: usize,
    slaves: Slaves,
    registers: Registers,
    wizard: Wizard,
}

impl GmtPanel {
    pub fn new(plan: Result<BusPlan, SettingsError>) -> Self {
        Self {
            saved_plan: plan.clone().unwrap_or_default(),
            plan: plan.clone().unwrap_or_default(),
            plan_error: plan.err(),
            sent: SentToEngine::default(),
            wants_connection: false,
            wants_recording: false,
            stopped: false,
            recording_error: None,
            found: 0,
            slaves: Slaves::default(),
            registers: Registers::default(),
            wizard: Wizard::default(),
        }
    }

    fn watch(&mut self, slave: Slave) {
        self.plan.set_watched(slave, true);
        // An entry among the names keeps the slave known, even after its tile is closed.
        self.plan.recording.names.entry(slave).or_default();
    }

    fn banners(&mut self, ui: &mut Ui, text: Text) {
        widgets::error_banner(ui, text, &mut self.plan_error);
        let Some(problem) = self.recording_error.as_ref().map(|error| error.explain(text)) else { return };
        let headline = format!("{} {}", tr!(text, "gmt-recording-stopped"), problem.what);
        if widgets::banner(ui, text, Tone::Bad, [&headline, &problem.remedy], None) {
            self.recording_error = None;
        }
    }
}

impl Panel for GmtPanel {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Slaves, Tab::Registers, Tab::Configure, Tab::Data]
    }

    fn show(&mut self, tab: Tab, ui: &mut Ui, cx: &mut StationContext<'_>) {
        self.banners(ui, cx.text);
        match tab {
            Tab::Registers => self.registers.show(ui, cx),
            Tab::Configure => widgets::scrolled(ui, |ui| self.wizard.show(ui, cx, &self.plan)),
            _ => self.slaves_tab(ui, cx),
        }
    }

    fn main_button(&self, text: Text, station: &Station, tracker: &JobTracker) -> ButtonSpec {
        let (label, icon) = match self.wants_recording {
            true => (tr!(text, "gmt-stop-recording"), icons::ICON_STOP),
            false => (tr!(text, "gmt-record"), icons::ICON_FIBER_MANUAL_RECORD),
        };
        let no_file = station.file.is_none().then(|| tr!(text, "download-needs-file"));
        let no_slave =
            (self.plan.watched.is_empty() && !self.wants_recording).then(|| tr!(text, "gmt-add-first"));
        ButtonSpec {
            label,
            icon,
            hint: tr!(text, "gmt-record-hint"),
            action: StationAction::Main,
            disabled_reason: no_file.or(no_slave),
            primary: tracker.connected && !self.wants_recording,
        }
    }

    fn on_main_action(&mut self, _: &JobTracker) {
        self.wants_recording ^= true;
        (self.wants_connection, self.recording_error) = (self.wants_recording, None);
    }

    fn on_event(&mut self, event: &Event, job: Option<&Job>) {
        let gmt_job = if let Some(Job::Gmt(job)) = job { Some(job) } else { None };
        self.slaves.on_event(event, gmt_job);
        self.registers.on_event(event, gmt_job);
        match (event, gmt_job) {
            (Event::Connected(false), _) => {
                self.sent = SentToEngine::default();
                self.wants_recording &= self.wants_connection;
            }
            (Event::Gmt(GmtEvent::Probed(slave, Some(_))), Some(GmtJob::Scan(_))) => {
                self.found += 1;
                self.watch(*slave);
            }
            (Event::Started, Some(GmtJob::Scan(_))) => (self.found, self.stopped) = (0, false),
            (Event::Gmt(GmtEvent::RecordingEnded(error)), _) => {
                // Recording is still wanted only if it was stopped on request and has been asked for again since.
                self.wants_recording &= self.sent.recording.take().is_none();
                self.recording_error.clone_from(error);
            }
            (Event::Finished(Err(_)), Some(GmtJob::Record(_))) => {
                (self.sent.recording, self.wants_recording) = (None, false)
            }
            (Event::Finished(Err(_)), Some(GmtJob::Watch(..))) => self.sent.watch = None,
            (Event::Finished(outcome), Some(job)) => {
                if let Some(configured) = self.wizard.on_job_finished(job, outcome.is_ok()) {
                    self.watch(configured);
                }
                self.wants_connection |= matches!(job, GmtJob::Scan(_)) && !self.stopped && self.found > 0;
            }
            (Event::Finished(_), None) if matches!(job, Some(Job::Console(_))) => {
                self.sent = SentToEngine::default()
            }
            _ => {}
        }
    }

    fn next_job(&mut self, tracker: &JobTracker) -> Option<(Job, ShowResult)> {
        if std::mem::take(&mut self.wants_connection) && !tracker.connected {
            return Some((Job::Connect, ShowResult::Errors));
        }
        if !tracker.connected {
            self.wants_recording = false;
            return None;
        }
        // A board that is being configured must hear nothing else after power-on.
        let slaves = if self.wizard.is_in_progress() { Vec::new() } else { self.plan.watched.clone() };
        let watch = (slaves, self.plan.period);
        let recording = self.wants_recording.then_some(&self.plan.recording);
        let job = if self.sent.watch.as_ref() != Some(&watch) {
            self.sent.watch = Some(watch.clone());
            GmtJob::Watch(watch.0, watch.1)
        } else if self.sent.recording.as_ref() != recording {
            self.sent.recording = recording.cloned();
            GmtJob::Record(recording.cloned())
        } else {
            return None;
        };
        Some((Job::Gmt(job), ShowResult::Errors))
    }

    fn stop(&mut self) {
        (self.wants_connection, self.wants_recording, self.stopped) = (false, false, true);
    }

    fn changed_plan(&mut self) -> Option<BusPlan> {
        (self.plan != self.saved_plan).then(|| {
            self.saved_plan = self.plan.clone();
            self.plan.clone()
        })
    }

    fn summary(&self, text: Text, tracker: &JobTracker) -> Option<(Tone, String)> {
        let dead =
            self.plan.watched.iter().filter(|&&slave| self.slaves.contact(slave) == Contact::Dead).count();
        match tracker.recorded_rows {
            _ if self.recording_error.is_some() => Some((Tone::Bad, tr!(text, "gmt-recording-stopped"))),
            _ if dead > 0 && self.sent.watch.is_some() => {
                Some((Tone::Warning, tr!(text, "gmt-dead-count", count = dead)))
            }
            Some(_) => Some((Tone::Good, tr!(text, "state-recording"))),
            None => None,
        }
    }

    fn shows_progress(&self, _: Tab, job: &Job) -> bool {
        match job {
            Job::Gmt(GmtJob::Scan(_) | GmtJob::SendSetup(..) | GmtJob::CheckSetup(_)) => false,
            Job::Gmt(GmtJob::Read(_, block, _) | GmtJob::Write { block, .. }) => block.count <= LONG_READ,
            Job::Gmt(_) => true,
            _ => false,
        }
    }

    fn result(&self, text: Text, job: &Job, outcome: &Result<(), JobError>) -> Option<JobResult> {
        let (Job::Gmt(job), Ok(())) = (job, outcome) else { return None };
        match job {
            GmtJob::Scan(_) if self.found == 0 => {
                let problem = GmtError::NobodyAnswers.explain(text);
                Some(JobResult::new(Tone::Warning, problem.what, problem.remedy))
            }
            GmtJob::Scan(_) => Some(JobResult::done(tr!(text, "gmt-found", count = self.found))),
            GmtJob::Clock(_, Some(_)) => text.gmt_done(job).map(JobResult::done),
            _ => None,
        }
    }
}

/// Runs a job on the bus, asking first if it cannot be undone. `verb` names it in the question.
fn run(cx: &mut StationContext<'_>, job: GmtJob, verb: String) {
    let question = cx.text.gmt_question(&job);
    cx.run(Job::Gmt(job), verb, question);
}
