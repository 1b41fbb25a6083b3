//! The tabs of a bus of GMT boards, and keeping the engine's polling in step with what they show.

mod demo;
mod memory;
mod naming;
mod slaves;
mod tile;
mod wizard;

use eframe::egui::Ui;

use self::slaves::Slaves;
use self::wizard::Wizard;
use super::Factory;
use super::registers::{CellUse, Registers, WriteLock};
use crate::devices::gmt::{BoardSetup, Contact, FACTORY_ADDRESS, GmtError, Identity, ScanPeriod};
use crate::engine::{Event, GmtEvent, GmtJob, Job, JobError, RegisterWrite};
use crate::gui::action::StationContext;
use crate::gui::panel::{ButtonSpec, JobResult, Panel, Tab};
use crate::gui::tracker::{JobTracker, ShowResult};
use crate::gui::widgets::{self, Tone};
use crate::modbus::{Mode, Slave, Unit};
use crate::stations::Station;
use crate::store::{BusPlan, SettingsError};
use crate::text::{Explain, Text, tr};

pub const FACTORY: Factory = Factory {
    panel: |station, home| Box::new(GmtPanel::new(BusPlan::load(home, &station.name))),
    demo: demo::add_stations,
};

struct GmtPanel {
    plan: BusPlan,
    /// This is the plan as it was last loaded or saved.
    saved_plan: BusPlan,
    /// A plan that could not be loaded cannot be saved either.
    plan_error: Option<SettingsError>,
    /// The engine forgets this when it disconnects, so it is then sent again.
    sent_watch: Option<(Vec<Slave>, ScanPeriod)>,
    wants_connection: bool,

    /// The user disconnected during the last scan, so the end of the scan must not connect again.
    stopped: bool,

    /// The last scan found this many slaves.
    found: usize,
    slaves: Slaves,
    registers: Registers,
    lock: WriteLock,
    wizard: Wizard,
}

impl GmtPanel {
    pub fn new(plan: Result<BusPlan, SettingsError>) -> Self {
        Self {
            saved_plan: plan.clone().unwrap_or_default(),
            plan: plan.clone().unwrap_or_default(),
            plan_error: plan.err(),
            sent_watch: None,
            wants_connection: false,

            stopped: false,

            found: 0,
            slaves: Slaves::default(),
            registers: Registers::new(FACTORY_ADDRESS, Identity::BLOCK.count, write_question),
            lock: WriteLock::default(),
            wizard: Wizard::default(),
        }
    }

    fn watch(&mut self, slave: Slave) {
        self.plan.set_watched(slave, true);
        // An entry among the names keeps the slave known, even after its tile is closed.
        self.plan.recording.names.entry(slave).or_default();
    }
}

impl Panel for GmtPanel {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Slaves, Tab::Registers, Tab::Configure, Tab::Data]
    }

    fn show(&mut self, tab: Tab, ui: &mut Ui, cx: &mut StationContext<'_>) {
        widgets::error_banner(ui, cx.text, &mut self.plan_error);
        match tab {
            Tab::Registers => _ = self.registers.show(ui, cx, &mut self.lock, &|_| CellUse::Shown, |_| {}),
            Tab::Configure => widgets::scrolled(ui, |ui| self.wizard.show(ui, cx, &self.plan)),
            _ => self.slaves_tab(ui, cx),
        }
    }

    fn show_logged_channels(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        self.names_card(ui, cx.text);
    }

    fn main_button(&self, text: Text, station: &Station, tracker: &JobTracker) -> ButtonSpec {
        let every = self.plan.recording.every.max(self.plan.period.length());
        let no_slave = self.plan.watched.is_empty().then(|| tr!(text, "gmt-add-first"));
        ButtonSpec::record(text, station, tracker, every, tr!(text, "gmt-record-hint")).needing(no_slave)
    }

    fn on_event(&mut self, event: &Event, job: Option<&Job>) {
        let gmt_job = if let Some(Job::Gmt(job)) = job { Some(job) } else { None };
        self.slaves.on_event(event, gmt_job);
        self.registers.on_event(event, job);
        match (event, gmt_job) {
            (Event::Connected(false), _) => self.sent_watch = None,
            (Event::Gmt(GmtEvent::Probed(slave, Some(_))), Some(GmtJob::Scan(_))) => {
                self.found += 1;
                self.watch(*slave);
            }
            (Event::Started, Some(GmtJob::Scan(_))) => (self.found, self.stopped) = (0, false),
            (Event::Finished(Err(_)), Some(GmtJob::Watch(..))) => self.sent_watch = None,
            (Event::Finished(outcome), Some(job)) => {
                if let Some(configured) = self.wizard.on_job_finished(job, outcome.is_ok()) {
                    self.watch(configured);
                }
                self.wants_connection |= matches!(job, GmtJob::Scan(_)) && !self.stopped && self.found > 0;
            }
            (Event::Finished(_), None) if matches!(job, Some(Job::Console(_))) => self.sent_watch = None,
            _ => {}
        }
    }

    fn next_job(&mut self, tracker: &JobTracker) -> Option<(Job, ShowResult)> {
        if std::mem::take(&mut self.wants_connection) && !tracker.connected {
            return Some((Job::Connect, ShowResult::Errors));
        }
        if !tracker.connected {
            return None;
        }
        // A board that is being configured must hear nothing else after power-on.
        let slaves = if self.wizard.is_in_progress() { Vec::new() } else { self.plan.watched.clone() };
        let watch = (slaves, self.plan.period);
        let is_sent = self.sent_watch.replace(watch.clone()).as_ref() == Some(&watch);
        (!is_sent).then_some((Job::Gmt(GmtJob::Watch(watch.0, watch.1)), ShowResult::Errors))
    }

    fn stop(&mut self) {
        (self.wants_connection, self.stopped) = (false, true);
    }

    fn changed_plan(&mut self) -> Option<BusPlan> {
        (self.plan != self.saved_plan).then(|| {
            self.saved_plan = self.plan.clone();
            self.plan.clone()
        })
    }

    fn trouble(&self, text: Text) -> Option<(Tone, String)> {
        let dead =
            self.plan.watched.iter().filter(|&&slave| self.slaves.contact(slave) == Contact::Dead).count();
        (dead > 0 && self.sent_watch.is_some())
            .then(|| (Tone::Warning, tr!(text, "gmt-dead-count", count = dead)))
    }

    fn shows_progress(&self, _: Tab, job: &Job) -> bool {
        match job {
            Job::Gmt(GmtJob::Scan(_) | GmtJob::SendSetup(..) | GmtJob::CheckSetup(_)) => false,
            Job::Registers(job) => Registers::is_brief(job),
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

/// Adds a question before a write to a board's configuration registers. The Registers tab opens on those, and a stray
/// write there makes the board unreachable. RTU is exempt, because it is for other makers' slaves.
fn write_question(text: Text, write: &RegisterWrite) -> Option<String> {
    let usual = text.write_question(write);
    if write.mode == Mode::Rtu || !BoardSetup::is_touched_by(write.block) {
        return usual;
    }
    let ask = match write.unit {
        Unit::One(slave) => {
            tr!(text, "gmt-ask-register", address = write.block.first.address, slave = slave.number())
        }
        Unit::Broadcast => usual?,
    };
    Some(format!("{} {ask}", tr!(text, "gmt-setup-registers")))
}
