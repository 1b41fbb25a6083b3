//! The tabs of a Babuc ABC, and what they know about it.

mod demo;
mod memory;
mod profile;
mod values;

use eframe::egui::{Label, Ui};
use egui_material_icons::icons;

use super::Factory;
use crate::devices::babuc::{BabucError, Route};
use crate::engine::{BabucEvent, BabucJob, Event, Job, JobError, babuc_route};
use crate::gui::action::{StationAction, StationContext};
use crate::gui::panel::{ButtonSpec, JobResult, Panel, Tab};
use crate::gui::theme;
use crate::gui::tracker::{JobTracker, ShowResult};
use crate::gui::widgets::{self, Tone};
use crate::link::PortAddress;
use crate::stations::Station;
use crate::store::Home;
use crate::text::{Explain, Text, tr};

pub const FACTORY: Factory =
    Factory { panel: |station, home| Box::new(BabucPanel::new(home, station)), demo: demo::add_stations };

pub struct BabucPanel {
    /// The route is worked out again whenever the profile is saved.
    route: Result<Route, JobError>,
    values: values::ValuesTab,
    memory: memory::MemoryTab,
    profile: profile::ProfileTab,
    /// The user has asked to start or stop recording, and the engine has not been told yet.
    wants_recording: Option<bool>,
    has_tried_connecting: bool,
    /// These came from the running job, or else from the last one.
    events: Vec<BabucEvent>,
}

impl BabucPanel {
    pub fn new(home: &Home, station: &Station) -> Self {
        Self {
            route: babuc_route(home, station),
            values: values::ValuesTab::new(station),
            memory: memory::MemoryTab::default(),
            profile: profile::ProfileTab::new(home, station),
            wants_recording: None,
            has_tried_connecting: false,
            events: Vec::new(),
        }
    }
}

impl Panel for BabucPanel {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Values, Tab::Data, Tab::Memory, Tab::Profile]
    }

    fn show(&mut self, tab: Tab, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        if matches!(cx.station.port, PortAddress::Demo(_)) {
            ui.add_space(-6.0);
            ui.label(theme::caption(tr!(text, "babuc-simulated")));
        }
        widgets::scrolled(ui, |ui| match (tab, &self.route) {
            (Tab::Profile, _) => {
                if self.profile.show(ui, cx) {
                    self.route = babuc_route(cx.home, cx.station);
                }
            }
            (_, Err(error)) => show_requirements(ui, text, error),
            (Tab::Memory, Ok(route)) => self.memory.show(ui, cx, route),
            _ => self.values.show(ui, cx),
        });
    }

    fn main_button(&self, text: Text, station: &Station, tracker: &JobTracker) -> ButtonSpec {
        let not_ready = self.route.clone().and_then(|route| Ok(route.profile.check_values()?)).err();
        let not_ready = not_ready.map(|error| error.explain(text).what);
        let no_file = station.file.is_none().then(|| tr!(text, "download-needs-file"));
        let recording = tracker.recorded_rows.is_some();
        ButtonSpec {
            label: if recording { tr!(text, "babuc-record-stop") } else { tr!(text, "babuc-record") },
            icon: if recording { icons::ICON_STOP } else { icons::ICON_FIBER_MANUAL_RECORD },
            hint: tr!(text, "babuc-record-hint"),
            action: StationAction::Main,
            disabled_reason: not_ready.or(no_file).or(tracker.busy_reason(text)),
            primary: tracker.connected && !recording,
        }
    }

    fn on_main_action(&mut self, tracker: &JobTracker) {
        (self.wants_recording, self.has_tried_connecting) = (Some(tracker.recorded_rows.is_none()), false);
    }

    fn on_submitted(&mut self, _: &Job) {
        self.events.clear();
    }

    fn on_event(&mut self, event: &Event, _: Option<&Job>) {
        match event {
            Event::Babuc(BabucEvent::Values(values)) => self.values.on_values(values),
            Event::Babuc(other) => self.events.push(other.clone()),
            _ => {}
        }
    }

    fn next_job(&mut self, tracker: &JobTracker) -> Option<(Job, ShowResult)> {
        if self.wants_recording? && !tracker.connected && !self.has_tried_connecting {
            self.has_tried_connecting = true;
            return Some((Job::Connect, ShowResult::All));
        }
        let wanted = self.wants_recording.take().filter(|_| tracker.connected)?;
        Some((Job::Babuc(BabucJob::Record(wanted.then_some(self.values.every))), ShowResult::Errors))
    }

    fn stop(&mut self) {
        self.wants_recording = None;
    }

    fn summary(&self, text: Text, tracker: &JobTracker) -> Option<(Tone, String)> {
        tracker.recorded_rows.map(|_| (Tone::Good, tr!(text, "state-recording")))
    }

    fn result(&self, text: Text, job: &Job, outcome: &Result<(), JobError>) -> Option<JobResult> {
        let (Job::Babuc(job), Ok(())) = (job, outcome) else { return None };
        let mut lines = Vec::new();
        if matches!(job, BabucJob::Restore(_)) {
            lines.push(tr!(text, "written-and-checked"));
        }
        for event in &self.events {
            if let BabucEvent::Saved { file, bytes, .. } = event
                && let Some(name) = file.file_name()
            {
                let size = text.size(*bytes as u64);
                lines.push(tr!(text, "babuc-saved", path = name.to_string_lossy(), size = size));
            }
        }
        let (headline, rest) = lines.split_first()?;
        Some(JobResult::new(Tone::Good, headline.clone(), rest.join("\n")))
    }
}

fn show_requirements(ui: &mut Ui, text: Text, error: &JobError) {
    widgets::card(ui, icons::ICON_KEY, &tr!(text, "babuc-needs-title"), |ui| {
        if *error != JobError::Babuc(BabucError::NoProfile) {
            widgets::problem(ui, Tone::Warning, error.explain(text));
        }
        ui.add(Label::new(tr!(text, "babuc-needs")).wrap());
        widgets::steps(ui, &tr!(text, "babuc-needs-steps"));
    });
}
