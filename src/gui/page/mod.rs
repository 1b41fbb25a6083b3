//! One station's page: its name and main buttons, its tabs, and what it is doing.

pub mod activity;

use eframe::egui::{Context, Label, RichText, ScrollArea, Sides, Ui};
use egui_material_icons::{MaterialIcon, icons};

use super::action::StationAction;
use super::data::DataView;
use super::dlg::DlgPanel;
use super::form::Form;
use super::live::Live;
use super::traffic::Traffic;
use super::widgets::{self, Button, Tone};
use super::{Scene, theme};
use crate::devices::dlg::Start;
use crate::stations::Station;
use crate::text::{Text, tr};
use crate::worker::{DlgEvent, DlgJob, Event, Job, Request};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tab {
    Status,
    Download,
    Data,
    Clock,
    Settings,
}

/// A button of the page that the menu offers too.
pub struct Offer {
    pub label: String,
    icon: MaterialIcon,
    hint: String,
    pub action: StationAction,
    pub obstacle: Option<String>,
}

pub struct Page {
    pub station: Station,
    pub live: Live,
    /// If it has a file.
    pub data: Option<DataView>,
    tab: Tab,
    device: DlgPanel,
    form: Form,
    traffic: Traffic,
    context: Context,
}

impl Page {
    pub fn new(context: &Context, station: Station) -> Self {
        Self {
            live: Live::new(context),
            data: station.file.clone().map(DataView::new),
            tab: Tab::Status,
            device: DlgPanel::default(),
            form: Form::editing(context, &station),
            traffic: Traffic::default(),
            context: context.clone(),
            station,
        }
    }

    /// After a change of settings, when what was known of the device may no longer hold.
    pub fn become_station(&mut self, station: Station) {
        self.form = Form::editing(&self.context, &station);
        self.device = DlgPanel::default();
        if self.station.file != station.file {
            self.data = station.file.clone().map(DataView::new);
        }
        (self.live.outcome, self.live.trouble) = (None, None);
        (self.station, self.tab) = (station, Tab::Status);
    }

    pub fn is_engaged(&self) -> bool {
        self.live.is_engaged()
            || self.form.is_testing()
            || self.data.as_ref().is_some_and(DataView::is_exporting)
    }

    pub fn stop(&self) {
        self.live.cancel();
        self.form.stop_test();
    }

    pub fn request(&mut self, job: Job) -> Request {
        self.device.expect(&job);
        self.live.request(&self.station, job)
    }

    pub fn next_event(&mut self) -> Option<Event> {
        self.form.catch_up();
        let event = self.live.next_event()?;
        self.device.take_in(&event);
        if matches!(event, Event::Dlg(DlgEvent::Download(_)) | Event::Finished(_)) {
            self.data.iter_mut().for_each(DataView::mark_stale);
        }
        Some(event)
    }

    /// Lets go of what only a visible page needs.
    pub fn rest(&mut self) {
        self.form.rest();
    }

    /// Its state in a word or two. No tone means that it is working.
    pub fn summary(&self, text: Text) -> (Option<Tone>, String) {
        match self.live.job() {
            Some(job) => (None, activity::job_name(text, &self.live, job)),
            None if self.live.error().is_some() => (Some(Tone::Bad), tr!(text, "state-failed")),
            None if self.live.call_since.is_some() => (Some(Tone::Good), tr!(text, "call-active")),
            None if self.device.alarm_count() > 0 => {
                (Some(Tone::Warning), tr!(text, "state-alarms", count = self.device.alarm_count()))
            }
            None if self.live.connected => (Some(Tone::Good), tr!(text, "state-connected")),
            None => (Some(Tone::Neutral), tr!(text, "state-idle")),
        }
    }

    pub fn connect_offer(&self, text: Text) -> Offer {
        let (by_modem, connected) = (self.station.phone.is_some(), self.live.connected);
        let label = match (connected, by_modem) {
            (false, false) => tr!(text, "connect"),
            (false, true) => tr!(text, "connect-modem"),
            (true, false) => tr!(text, "disconnect"),
            (true, true) => tr!(text, "disconnect-modem"),
        };
        if connected {
            return Offer {
                label,
                icon: icons::ICON_LINK_OFF,
                hint: tr!(text, "disconnect-hint"),
                action: StationAction::Disconnect,
                obstacle: None,
            };
        }
        let icon = if by_modem { icons::ICON_CALL } else { icons::ICON_LINK };
        Offer {
            label,
            icon,
            hint: tr!(text, "connect-hint"),
            action: StationAction::Run(Job::Connect),
            obstacle: activity::busy(text, &self.live),
        }
    }

    pub fn main_offer(&self, text: Text) -> Offer {
        let no_file = self.station.file.is_none().then(|| tr!(text, "download-needs-file"));
        let dials = self.station.phone.is_some() && !self.live.connected;
        Offer {
            label: tr!(text, "download"),
            icon: icons::ICON_DOWNLOAD,
            hint: if dials { tr!(text, "download-hint-modem") } else { tr!(text, "download-hint") },
            action: StationAction::Run(Job::Dlg(DlgJob::Download(Start::Continue))),
            obstacle: activity::busy(text, &self.live).or(no_file),
        }
    }

    pub fn show_traffic(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        self.traffic.show(ui, scene, &self.live);
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let text = scene.text;
        self.header(ui, scene);
        let tabs = [
            (Tab::Status, tr!(text, "tab-status")),
            (Tab::Download, tr!(text, "tab-download")),
            (Tab::Data, tr!(text, "tab-data")),
            (Tab::Clock, tr!(text, "tab-clock")),
            (Tab::Settings, tr!(text, "tab-settings")),
        ];
        widgets::tabs(ui, &mut self.tab, tabs);
        ui.add_space(theme::GAP - ui.spacing().item_spacing.y);
        ui.push_id("activity", |ui| self.show_activity(ui, scene));
        if self.tab != Tab::Settings {
            self.rest();
        }
        let scrolled = |ui: &mut Ui, content: &mut dyn FnMut(&mut Ui)| {
            _ = ScrollArea::vertical().id_salt(self.tab as u8).auto_shrink(false).show(ui, content)
        };
        let (station, live) = (&self.station, &self.live);
        match (self.tab, &mut self.data) {
            (Tab::Status, _) => scrolled(ui, &mut |ui| self.device.status_tab(ui, scene, station, live)),
            (Tab::Download, _) => scrolled(ui, &mut |ui| self.device.download_tab(ui, scene, station, live)),
            (Tab::Data, Some(data)) => _ = ui.push_id("data", |ui| data.show(ui, scene, true)),
            (Tab::Data, None) => widgets::empty_state(
                ui,
                icons::ICON_SHOW_CHART,
                &tr!(text, "error-no-file"),
                &tr!(text, "download-needs-file"),
            ),
            (Tab::Clock, _) => scrolled(ui, &mut |ui| self.device.clock_tab(ui, scene, station, live)),
            (Tab::Settings, _) => scrolled(ui, &mut |ui| self.form.show(ui, scene, false)),
        }
    }

    fn header(&self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let (text, station) = (scene.text, &self.station);
        let route = [
            Some(text.kind(station.kind)),
            Some(station.port.to_string()),
            station.phone.as_ref().map(ToString::to_string),
        ];
        let name = |ui: &mut Ui| {
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.add(Label::new(theme::title(station.name.as_str())).truncate());
                ui.add(
                    Label::new(
                        RichText::new(route.into_iter().flatten().collect::<Vec<_>>().join(" · ")).weak(),
                    )
                    .truncate(),
                );
            });
        };
        Sides::new().height(48.0).shrink_left().show(ui, name, |ui| {
            for (offer, primary) in
                [(self.main_offer(text), self.tab != Tab::Settings), (self.connect_offer(text), false)]
            {
                let button =
                    Button::new(offer.label).icon(offer.icon).hint(offer.hint).unless(offer.obstacle);
                if if primary { button.primary() } else { button }.clicked(ui) {
                    scene.tell(station, offer.action);
                }
            }
        });
    }

    fn show_activity(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let text = scene.text;
        if self.live.job().is_some() {
            activity::running(
                ui,
                text,
                &self.live,
                self.device.progress(text, &self.live),
                self.tab != Tab::Download,
            );
        }
        activity::reminder(ui, scene, &mut self.live, &self.station);
        activity::problems(ui, scene, &mut self.live, &self.station);
        let mut moved_on = false;
        let mut next_steps = |ui: &mut Ui| {
            let to_excel = Button::new(tr!(text, "open-in-excel")).icon(icons::ICON_TABLE_VIEW).clicked(ui);
            if to_excel {
                self.data.iter_mut().for_each(DataView::send_to_spreadsheet);
            }
            moved_on =
                Button::new(tr!(text, "see-data")).icon(icons::ICON_SHOW_CHART).clicked(ui) || to_excel;
        };
        self.device.result(ui, text, &mut self.live, (self.tab != Tab::Data).then_some(&mut next_steps));
        if moved_on {
            (self.tab, self.live.outcome) = (Tab::Data, None);
        }
    }
}
