//! One station's page: its name and main buttons, its tabs, and what it is doing.

pub mod activity;
mod panel;
mod schedule;

use eframe::egui::{Context, Sides, Ui};
use egui_material_icons::icons;

pub use self::panel::{Offer, Panel, Tab};
use super::action::StationAction;
use super::console::Terminal;
use super::data::DataView;
use super::form::Form;
use super::help::Topic;
use super::live::{Live, Telling};
use super::rota::Place;
use super::traffic::Traffic;
use super::widgets::{self, Button, Tone};
use super::{Scene, overview, theme};
use crate::link::{Clock, SystemClock, Trace};
use crate::stations::{BusPlan, Home, Station};
use crate::text::{Text, tr};
use crate::worker::{BabucEvent, DlgEvent, Event, GmtEvent, Job, Request, RtuEvent};

pub struct Page {
    pub station: Station,
    pub live: Live,
    pub place: Place,
    /// If it has a file.
    pub data: Option<DataView>,
    pub form: Form,
    tab: Tab,
    device: Box<dyn Panel>,
    terminal: Terminal,
    traffic: Traffic,
    context: Context,
}

impl Page {
    pub fn new(context: &Context, station: Station, home: &Home) -> Self {
        let device = panel::for_station(&station, home);
        Self {
            live: Live::new(context),
            place: Place::default(),
            data: station.file.clone().map(DataView::new),
            tab: device.tabs()[0],
            device,
            terminal: Terminal::default(),
            form: Form::editing(context, &station),
            traffic: Traffic::default(),
            context: context.clone(),
            station,
        }
    }

    /// After a change of settings, when what was known of the device may no longer hold.
    pub fn become_station(&mut self, station: Station, home: &Home) {
        self.device = panel::for_station(&station, home);
        if self.station.file != station.file {
            self.data = station.file.clone().map(DataView::new);
        }
        (self.live.outcome, self.live.trouble) = (None, None);
        if matches!(self.tab, Tab::Settings | Tab::Configure) || station.kind != self.station.kind {
            self.tab = self.device.tabs()[0];
        }
        self.amend(station);
    }

    /// After a change of settings that leaves its connection and its work alone.
    pub fn amend(&mut self, station: Station) {
        self.form = Form::editing(&self.context, &station);
        self.place.mark_stale();
        self.station = station;
    }

    pub fn is_engaged(&self) -> bool {
        self.live.is_engaged()
            || self.is_recording()
            || self.form.is_testing()
            || self.data.as_ref().is_some_and(DataView::is_exporting)
    }

    pub fn is_recording(&self) -> bool {
        self.device.is_recording()
    }

    /// Or waiting to be.
    pub fn is_collecting(&self) -> bool {
        self.place.asked || matches!(self.live.job(), Some(Job::Collect(..)))
    }

    pub fn stop(&mut self) {
        self.place.asked = false;
        self.live.cancel();
        self.device.stop();
        self.form.stop_test();
    }

    pub fn do_main(&mut self) {
        self.device.do_main();
    }

    pub fn request(&mut self, job: Job, telling: Telling) -> Request {
        self.device.expect(&job);
        let mut request = self.live.request(&self.station, job, telling);
        if matches!(request.job, Job::Console(_)) {
            // A PIN typed there key by key could not be masked in the traffic.
            request.trace = Trace::default();
            request.station.phone.take_if(|_| !self.terminal.dial);
        }
        request
    }

    pub fn changed_plan(&mut self) -> Option<BusPlan> {
        self.device.changed_plan()
    }

    pub fn next_request(&mut self) -> Option<Request> {
        let (job, telling) = self.live.job().is_none().then(|| self.device.next_job(&self.live))??;
        Some(self.request(job, telling))
    }

    pub fn next_event(&mut self) -> Option<Event> {
        self.form.catch_up();
        let job = self.live.job().cloned();
        let event = self.live.next_event()?;
        self.device.take_in(&event, job.as_ref());
        match (&event, job) {
            (Event::Console, _) => self.terminal.take_in(),
            (Event::Finished(_), Some(Job::Console(_))) => self.terminal.end(),
            (Event::Finished(outcome), Some(Job::Collect(..))) => self.place.collected(outcome),
            _ => {}
        }
        if matches!(event, Event::Finished(_) | Event::Connected(false) | Event::ContactNoted) {
            self.place.mark_stale();
        }
        if matches!(
            event,
            Event::Dlg(DlgEvent::Download(_))
                | Event::Gmt(GmtEvent::Recorded(..))
                | Event::Rtu(RtuEvent::Transfer(..))
                | Event::Babuc(BabucEvent::Recording(_))
                | Event::Finished(_)
        ) {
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
            Some(Job::Console(_)) if self.live.started => (Some(Tone::Good), tr!(text, "job-console")),
            Some(job) => (None, activity::job_name(text, &self.live, job)),
            None if self.place.asked => (Some(Tone::Neutral), tr!(text, "job-queued")),
            None if self.live.error().is_some() => (Some(Tone::Bad), tr!(text, "state-failed")),
            None if self.live.call_since.is_some() => (Some(Tone::Good), tr!(text, "call-active")),
            None => match self.device.summary(text) {
                Some((tone, words)) => (Some(tone), words),
                None if self.live.connected => (Some(Tone::Good), tr!(text, "state-connected")),
                None => match self.place.health.concerns(&self.station, &SystemClock.zoned()).first() {
                    Some(concern) => (Some(overview::tone(concern)), tr!(text, "state-attention")),
                    None => (Some(Tone::Neutral), tr!(text, "state-idle")),
                },
            },
        }
    }

    pub fn help_topic(&self) -> Topic {
        match self.tab {
            Tab::Data => Topic::DATA,
            Tab::Schedule => Topic::FLEET,
            Tab::Console => Topic::CONSOLE,
            Tab::Settings => Topic::CABLES,
            _ => Topic::of_kind(self.station.kind),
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
                primary: false,
            };
        }
        let icon = if by_modem { icons::ICON_CALL } else { icons::ICON_LINK };
        Offer {
            label,
            icon,
            hint: tr!(text, "connect-hint"),
            action: StationAction::Run(Job::Connect),
            obstacle: activity::busy(text, &self.live),
            primary: false,
        }
    }

    pub fn main_offer(&self, text: Text) -> Offer {
        self.device.main_offer(text, &self.station, &self.live)
    }

    pub fn show_traffic(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        self.traffic.show(ui, scene, &self.live);
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let text = scene.text;
        self.header(ui, scene);
        let schedule = self.station.kind.keeps_log().then_some(&Tab::Schedule);
        let tabs = self.device.tabs().iter().chain(schedule).chain(&[Tab::Console, Tab::Settings]);
        widgets::tabs(ui, &mut self.tab, tabs.map(|&tab| (tab, tab.name(text))));
        ui.add_space(theme::GAP - ui.spacing().item_spacing.y);
        ui.push_id("activity", |ui| self.show_activity(ui, scene));
        if self.tab != Tab::Settings {
            self.rest();
        }
        if self.tab == Tab::Schedule {
            return ui
                .push_id("schedule", |ui| widgets::scrolled(ui, |ui| self.schedule_tab(ui, scene)))
                .inner;
        }
        let (station, live) = (&self.station, &self.live);
        ui.push_id(self.tab as u8, |ui| match (self.tab, &mut self.data) {
            (Tab::Data, Some(data)) => data.show(ui, scene, true),
            (Tab::Data, None) => widgets::empty_state(
                ui,
                icons::ICON_SHOW_CHART,
                &tr!(text, "error-no-file"),
                &tr!(text, "download-needs-file"),
            ),
            (Tab::Console, _) => self.terminal.show(ui, scene, station, live),
            (Tab::Settings, _) => widgets::scrolled(ui, |ui| self.form.show(ui, scene, false)),
            (tab, _) => self.device.show(tab, ui, scene, station, live),
        });
    }

    fn header(&self, ui: &mut Ui, scene: &mut Scene<'_>) {
        let (text, station) = (scene.text, &self.station);
        let route = [
            Some(text.kind(station.kind)),
            Some(station.port.to_string()),
            station.phone.as_ref().map(ToString::to_string),
        ];
        let route = route.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        let name = |ui: &mut Ui| widgets::heading(ui, station.name.as_str(), route);
        Sides::new().height(48.0).shrink_left().show(ui, name, |ui| {
            for offer in [self.main_offer(text), self.connect_offer(text)] {
                // These tabs have a main button of their own.
                let primary = offer.primary
                    && !matches!(
                        self.tab,
                        Tab::Configure
                            | Tab::Setup
                            | Tab::Profile
                            | Tab::Sms
                            | Tab::Schedule
                            | Tab::Console
                            | Tab::Settings
                    );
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
        let shown_elsewhere = |job: &Job| match job {
            Job::Console(_) => self.terminal.is_open(),
            _ => self.device.shows_itself(self.tab, job),
        };
        if self.live.job().is_some_and(|job| !shown_elsewhere(job)) {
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
