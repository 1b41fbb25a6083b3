//! The tabs of a microRTU-PC, and what they know about it.

mod configure;
mod demo;
mod logs;
mod report;
mod sms;
mod status;

use eframe::egui::{Id, Ui};
use jiff::civil::DateTime;

use super::Factory;
use crate::devices::rtu::{Group, Inbox, Log, Scales, Setting, Shape, Snapshot, Transfer};
use crate::engine::{Event, Job, JobError, RtuEvent, RtuJob};
use crate::gui::action::StationContext;
use crate::gui::activity;
use crate::gui::panel::{ButtonSpec, JobResult, Panel, Tab};
use crate::gui::tracker::JobTracker;
use crate::gui::widgets::{self, Tone};
use crate::stations::Station;
use crate::store::Learned;
use crate::text::{Text, tr};

pub const FACTORY: Factory = Factory {
    panel: |station, home| Box::new(RtuPanel::new(Learned::load(home, station).recording_start)),
    demo: demo::add_stations,
};

#[derive(Default)]
struct RtuPanel {
    snapshot: Option<Snapshot>,
    /// These belong to the last job.
    transfers: Vec<(Log, Transfer)>,
    inbox: Inbox,
    sent_sms: String,
    status: status::StatusTab,
    logs: logs::LogsTab,
    report: report::ReportTab,
    configure: configure::ConfigureTab,
    sms: sms::SmsTab,
}

impl RtuPanel {
    pub fn new(recording_start: Option<DateTime>) -> Self {
        let mut panel = Self::default();
        panel.logs.last_requested_start = recording_start;
        panel
    }

    /// Until the unit has been read, its ranges are assumed to be those that the saved scales were made for.
    fn scales(&self, station: &Station) -> Scales {
        self.snapshot.as_ref().map_or(station.rtu().scales, |snapshot| snapshot.valid(station.rtu().scales))
    }

    fn saved_lines(&self, text: Text, done: bool) -> Vec<String> {
        let lines = |(log, transfer): &(Log, Transfer)| {
            let set_aside = transfer.set_aside.as_ref();
            let set_aside_note =
                set_aside.map(|path| tr!(text, "file-set-aside", path = path.display().to_string()));
            let assumed =
                transfer.assumed_start.map(|start| tr!(text, "rtu-start-assumed", start = text.stamp(start)));
            // A download that was stopped cannot say that nothing is new.
            let count = (done || transfer.rows > 0)
                .then(|| format!("{}: {}", text.rtu_log(*log), text.rtu_saved(transfer)));
            [count, set_aside_note, assumed]
        };
        self.transfers.iter().flat_map(lines).flatten().collect()
    }
}

impl Panel for RtuPanel {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Status, Tab::Logs, Tab::Data, Tab::Report, Tab::Setup, Tab::Sms]
    }

    fn show(&mut self, tab: Tab, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let scales = self.scales(cx.station);
        match tab {
            Tab::Report => self.report.show(ui, cx),
            Tab::Setup => self.configure.show(ui, cx, scales),
            Tab::Logs => widgets::scrolled(ui, |ui| self.logs.show(ui, cx)),
            Tab::Sms => widgets::scrolled(ui, |ui| self.sms.show(ui, cx)),
            _ => widgets::scrolled(ui, |ui| self.status.show(ui, cx, self.snapshot.as_ref())),
        }
    }

    fn show_logged_channels(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        self.status.scales_card(ui, cx, self.snapshot.as_ref());
    }

    fn main_button(&self, text: Text, station: &Station, tracker: &JobTracker) -> ButtonSpec {
        ButtonSpec::download(text, station, tracker, Job::Rtu(RtuJob::DownloadNew))
    }

    fn on_submitted(&mut self, job: &Job) {
        if matches!(job, Job::Rtu(_) | Job::Collect(..)) {
            self.transfers.clear();
        }
    }

    fn on_event(&mut self, event: &Event, _: Option<&Job>) {
        match event {
            Event::Rtu(RtuEvent::Snapshot(snapshot)) => {
                self.status.on_event(snapshot);
                self.snapshot = Some(snapshot.clone());
            }
            Event::Rtu(RtuEvent::Transfer(log, transfer)) => {
                self.transfers.retain(|(earlier, _)| earlier != log);
                self.transfers.push((*log, transfer.clone()));
            }
            Event::Rtu(RtuEvent::Config(config)) => self.configure.on_event(config),
            Event::Rtu(RtuEvent::RecordingStart(start)) => self.logs.on_recording_start(start.civil()),
            Event::Rtu(RtuEvent::Sent(text)) => self.sent_sms.clone_from(text),
            Event::Rtu(RtuEvent::Inbox(inbox)) => self.inbox = inbox.clone(),
            Event::Finished(_) => {
                self.status.clock.stop_waiting();
                self.logs.files.mark_stale();
                self.report.days.mark_stale();
                self.sms.messages.mark_stale();
            }
            _ => {}
        }
    }

    fn trouble(&self, text: Text) -> Option<(Tone, String)> {
        activity::alarm_summary(text, self.snapshot.as_ref()?.alarms().count())
    }

    fn shows_progress(&self, tab: Tab, job: &Job) -> bool {
        tab == Tab::Status && self.snapshot.is_some() && matches!(job, Job::Rtu(RtuJob::Switch(..)))
    }

    fn result(&self, text: Text, job: &Job, outcome: &Result<(), JobError>) -> Option<JobResult> {
        let Job::Rtu(job) = job else { return None };
        let mut lines = self.saved_lines(text, outcome.is_ok());
        let headline = match (job, outcome) {
            (_, Err(error)) if *error == JobError::CANCELLED && !lines.is_empty() => {
                tr!(text, "download-stopped")
            }
            (_, Err(_)) | (RtuJob::Status | RtuJob::ReadConfig | RtuJob::Switch(..), _) => return None,
            (RtuJob::DownloadNew | RtuJob::Download(_) | RtuJob::Answer(_), _) if lines.is_empty() => {
                return None;
            }
            (RtuJob::DownloadNew | RtuJob::Download(_) | RtuJob::Answer(_), _) => lines.remove(0),
            (RtuJob::SetClock(_), _) => tr!(text, "clock-was-set"),
            (RtuJob::Command { .. }, _) => tr!(text, "rtu-command-given"),
            (RtuJob::Configure { edits, .. }, _) => {
                let line_changed =
                    edits.keys().any(|key| Setting::named(key).is_ok_and(|named| named.group == Group::Line));
                lines.extend(line_changed.then(|| tr!(text, "rtu-config-line")));
                tr!(text, "written-and-checked")
            }
            (RtuJob::Record(_), _) => {
                tr!(text, "rtu-recording-from", start = text.device_time(self.logs.last_requested_start))
            }
            (RtuJob::SendSms(_), _) => tr!(text, "rtu-sms-sent", message = self.sent_sms.as_str()),
            (RtuJob::ReadInbox(_), _) => text.rtu_inbox(&self.inbox),
        };
        let tone = if outcome.is_ok() { Tone::Good } else { Tone::Neutral };
        let offers_data = *job == RtuJob::DownloadNew && outcome.is_ok();
        Some(JobResult { tone, headline, advice: lines.join("\n"), offers_data })
    }
}

/// Runs a job on the unit, asking first if it cannot be undone. `verb` names it in the question.
fn run(cx: &mut StationContext<'_>, job: RtuJob, verb: String) {
    let question = cx.text.rtu_question(&job, cx.station);
    cx.run(Job::Rtu(job), verb, question);
}

/// Draws the input for a setting or for a parameter of an SMS. Without a shape it takes a date and time.
fn input(ui: &mut Ui, text: Text, key: &str, shape: Option<Shape>, value: &mut String, label: Id) {
    match shape {
        Some(Shape::SWITCH) => {
            let mut on = value == "on";
            if ui.checkbox(&mut on, "").labelled_by(label).changed() {
                *value = if on { "on" } else { "off" }.into();
            }
        }
        Some(Shape::Choice(words)) => {
            let (mut chosen, name) = (value.as_str(), |word: &str| text.rtu_value(word));
            widgets::combo(ui, &text.rtu_key(key), 220.0, &mut chosen, words.iter().copied(), name);
            *value = chosen.to_owned();
        }
        _ => {
            let hint = if shape.is_none() { tr!(text, "rtu-start-hint") } else { String::new() };
            let width = if matches!(shape, None | Some(Shape::Text { .. })) { 220.0 } else { 110.0 };
            ui.add(widgets::text_field(value, &hint, width).password(key == "pin")).labelled_by(label);
        }
    }
}
