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
use crate::gui::action::StationContext;
use crate::gui::panel::{ButtonSpec, JobResult, Panel, Tab};
use crate::gui::theme;
use crate::gui::tracker::JobTracker;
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

    fn show_logged_channels(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        widgets::card(ui, egui_material_icons::icons::ICON_EDIT_NOTE, &tr!(text, "channels-logged"), |ui| {
            self.values.names_form(ui, cx)
        });
    }

    fn main_button(&self, text: Text, station: &Station, tracker: &JobTracker) -> ButtonSpec {
        let not_ready = self.route.clone().and_then(|route| Ok(route.profile.check_values()?)).err();
        let not_ready = not_ready.map(|error| error.explain(text).what);
        ButtonSpec::record(text, station, tracker, self.values.every, tr!(text, "babuc-record-hint"))
            .needing(not_ready)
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
            if let BabucEvent::Updated { fetched, can_be_continued } = *event {
                lines.push(text.survey_update(fetched, can_be_continued));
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
