//! One station's page: its name and main buttons, its tabs, and what it is doing.

mod channels;
mod schedule;
mod state;

use std::sync::Arc;

use eframe::egui::{Context, Sides, Ui};
use egui_material_icons::icons;

use super::action::{StationAction, UiContext};
use super::channels::ChannelsPage;
use super::console::Terminal;
use super::data::DataView;
use super::form::Form;
use super::help::Topic;
use super::panel::{ButtonSpec, Panel, Tab};
use super::tracker::{JobTracker, ShowResult};
use super::traffic::Traffic;
use super::widgets::{self, Button};
use super::{activity, devices, theme};
use crate::engine::{Event, Job, JobError, Request, StationHealth};
use crate::link::Trace;
use crate::stations::Station;
use crate::store::{BusPlan, Home, ServiceWork};
use crate::text::{Text, tr};

pub struct Page {
    pub station: Station,
    pub tracker: JobTracker,
    pub health: Arc<StationHealth>,
    /// The engine has a collection that the user asked for, and that has yet to start.
    pub is_queued: bool,
    /// The service is collecting or recording the station.
    pub service_work: Option<ServiceWork>,
    /// Only a station with a data file has this.
    pub data: Option<DataView>,
    pub form: Form,
    tab: Tab,
    /// While it is there, the Data tab shows it in place of the samples.
    channels: Option<ChannelsPage>,
    device: Box<dyn Panel>,
    terminal: Terminal,
    traffic: Traffic,
    context: Context,
}

impl Page {
    pub fn new(context: &Context, station: Station, home: &Home) -> Self {
        let device = (devices::factory(station.kind()).panel)(&station, home);
        Self {
            tracker: JobTracker::new(context),
            health: Arc::default(),
            is_queued: false,
            service_work: None,
            data: DataView::of_station(home, &station),
            channels: None,
            tab: device.tabs()[0],
            device,
            terminal: Terminal::default(),
            form: Form::editing(context, &station),
            traffic: Traffic::default(),
            context: context.clone(),
            station,
        }
    }

    /// Takes settings under which what was known of the device may no longer hold.
    pub fn reset_to(&mut self, station: Station, home: &Home) {
        self.device = (devices::factory(station.kind()).panel)(&station, home);
        let source = |station: &Station| {
            (station.file.clone(), station.name.clone(), station.kind(), station.choices())
        };
        if source(&self.station) != source(&station) {
            self.data = DataView::of_station(home, &station);
        }
        (self.tracker.outcome, self.tracker.trouble) = (None, None);
        if matches!(self.tab, Tab::Settings | Tab::Configure) || station.kind() != self.station.kind() {
            self.tab = self.device.tabs()[0];
        }
        self.update_station(station);
    }

    /// Takes settings that leave its connection and its work alone.
    pub fn update_station(&mut self, station: Station) {
        self.form = Form::editing(&self.context, &station);
        self.station = station;
    }

    /// Returns whether there is a new alert.
    pub fn set_health(&mut self, health: Arc<StationHealth>) -> bool {
        let newest =
            |health: &StationHealth| health.alerts.unacknowledged().next_back().map(|alert| alert.id.clone());
        let is_new =
            newest(&health).is_some_and(|id| self.health.alerts.list.iter().all(|alert| alert.id != id));
        self.health = health;
        // Another process may have added the rows.
        if let Some(data) = &mut self.data {
            data.mark_stale();
        }
        is_new
    }

    pub fn show_data(&mut self, with_channels: bool) {
        if self.device.tabs().contains(&Tab::Data) {
            (self.tab, self.channels) = (Tab::Data, with_channels.then(ChannelsPage::default));
        }
    }

    /// A recording does not count, and nor does the call that it keeps up.
    pub fn is_busy(&self) -> bool {
        self.tracker.job().is_some_and(|job| *job != Job::Record)
            || (self.tracker.call_since.is_some() && !self.is_recording())
            || self.form.is_testing()
            || self.data.as_ref().is_some_and(DataView::is_exporting)
    }

    pub fn is_recording(&self) -> bool {
        self.tracker.recorded_rows.is_some()
    }

    pub fn is_collecting(&self) -> bool {
        self.is_queued || matches!(self.tracker.job(), Some(Job::Collect(..)))
    }

    pub fn stop(&mut self) {
        self.tracker.cancel();
        self.device.stop();
        self.form.stop_test();
    }

    pub fn on_main_action(&mut self) {
        self.device.on_main_action(&self.tracker);
    }

    pub fn request(&mut self, job: Job, show_result: ShowResult) -> Request {
        self.device.on_submitted(&job);
        let mut request = self.tracker.request(&self.station, job, show_result);
        if matches!(request.job, Job::Console(_)) {
            // A PIN typed there key by key could not be masked in the traffic.
            request.trace = Trace::default();
            if !self.terminal.dial {
                request.station.phone = None;
            }
        }
        request
    }

    pub fn changed_plan(&mut self) -> Option<BusPlan> {
        self.device.changed_plan()
    }

    pub fn next_request(&mut self) -> Option<Request> {
        let (job, show_result) =
            self.tracker.job().is_none().then(|| self.device.next_job(&self.tracker))??;
        Some(self.request(job, show_result))
    }

    /// Returns the event with the job that was under way.
    pub fn next_event(&mut self) -> Option<(Event, Option<Job>)> {
        self.form.poll();
        let job = self.tracker.job().cloned();
        let event = self.tracker.next_event()?;
        self.device.on_event(&event, job.as_ref());
        match (&event, &job) {
            (Event::Console, _) => self.terminal.on_event(),
            (Event::Finished(_), Some(Job::Console(_))) => self.terminal.end(),
            // The station's health says the same, and only for as long as it is true.
            (Event::Finished(Err(JobError::Watched(_))), _) => self.tracker.dismiss_error(),
            _ => {}
        }
        if let (Event::RowsAdded | Event::Finished(_), Some(data)) = (&event, &mut self.data) {
            data.mark_stale();
        }
        Some((event, job))
    }

    pub fn on_files_changed(&mut self) {
        self.device.on_files_changed();
    }

    pub fn on_hidden(&mut self) {
        self.form.on_hidden();
    }

    pub fn help_topic(&self) -> Topic {
        match self.tab {
            Tab::Data if self.channels.is_some() => Topic::CHANNELS,
            Tab::Data => Topic::DATA,
            Tab::Schedule | Tab::Settings if self.station.kind().is_watched() => {
                Topic::of_kind(self.station.kind())
            }
            Tab::Schedule => Topic::FLEET,
            Tab::Console => Topic::CONSOLE,
            Tab::Settings => Topic::CABLES,
            _ => Topic::of_kind(self.station.kind()),
        }
    }

    /// A watched file has nothing to connect to.
    pub fn connect_button(&self, text: Text) -> Option<ButtonSpec> {
        (!self.station.kind().is_watched()).then(|| self.device_connect_button(text))
    }

    fn device_connect_button(&self, text: Text) -> ButtonSpec {
        let (by_modem, connected) = (self.station.phone.is_some(), self.tracker.connected);
        let label = match (connected, by_modem) {
            (false, false) => tr!(text, "connect"),
            (false, true) => tr!(text, "connect-modem"),
            (true, false) => tr!(text, "disconnect"),
            (true, true) => tr!(text, "disconnect-modem"),
        };
        if connected {
            return ButtonSpec {
                label,
                icon: icons::ICON_LINK_OFF,
                hint: tr!(text, "disconnect-hint"),
                action: StationAction::Disconnect,
                disabled_reason: None,
                primary: false,
            };
        }
        let icon = if by_modem { icons::ICON_CALL } else { icons::ICON_LINK };
        ButtonSpec {
            label,
            icon,
            hint: tr!(text, "connect-hint"),
            action: StationAction::Run(Job::Connect),
            disabled_reason: self.tracker.busy_reason(text),
            primary: false,
        }
    }

    pub fn main_button(&self, text: Text) -> ButtonSpec {
        self.device.main_button(text, &self.station, &self.tracker)
    }

    pub fn show_traffic(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>) {
        self.traffic.show(ui, cx, &self.tracker);
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>) {
        let text = cx.text;
        self.header(ui, cx);
        self.state_line(ui, cx);
        let schedule = self.station.kind().keeps_log().then_some(&Tab::Schedule);
        let console = (!self.station.kind().is_watched()).then_some(&Tab::Console);
        let tabs = self.device.tabs().iter().chain(schedule).chain(console).chain(&[Tab::Settings]);
        widgets::tabs(ui, &mut self.tab, tabs.map(|&tab| (tab, tab.name(text))));
        ui.add_space(theme::GAP - ui.spacing().item_spacing.y);
        ui.push_id("activity", |ui| self.show_activity(ui, cx));
        if self.tab != Tab::Settings {
            self.on_hidden();
        }
        if self.tab == Tab::Schedule {
            return ui.push_id("schedule", |ui| widgets::scrolled(ui, |ui| self.schedule_tab(ui, cx))).inner;
        }
        if self.tab == Tab::Data && self.channels.is_some() && self.data.is_some() {
            return ui.push_id("channels", |ui| self.channels_page(ui, cx)).inner;
        }
        let (station, tracker, health) = (&self.station, &self.tracker, &*self.health);
        ui.push_id(self.tab as u8, |ui| match (self.tab, &mut self.data) {
            (Tab::Data, Some(data)) => data.show(ui, cx, Some(&self.health.alerts.list)),
            (Tab::Data, None) => {
                let advice = tr!(text, "download-needs-file");
                widgets::empty_state(ui, icons::ICON_SHOW_CHART, &tr!(text, "error-no-file"), &advice);
            }
            (Tab::Console, _) => cx.with_station(station, tracker, health, |cx| self.terminal.show(ui, cx)),
            (Tab::Settings, _) => widgets::scrolled(ui, |ui| self.form.show(ui, cx, false)),
            (tab, _) => cx.with_station(station, tracker, health, |cx| self.device.show(tab, ui, cx)),
        });
    }

    fn header(&self, ui: &mut Ui, cx: &mut UiContext<'_>) {
        let (text, station) = (cx.text, &self.station);
        let route = [
            Some(text.kind(station.kind())),
            Some(
                station
                    .watched_file()
                    .map_or_else(|| station.port.to_string(), |file| file.display().to_string()),
            ),
            station.phone.as_ref().map(ToString::to_string),
            self.service_work.as_ref().filter(|work| work.recording).map(|work| text.service_work(work)),
        ];
        let route = route.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        let name = |ui: &mut Ui| widgets::heading(ui, station.name.as_str(), route);
        Sides::new().height(48.0).shrink_left().show(ui, name, |ui| {
            let leads_here =
                |spec: &ButtonSpec| matches!(spec.action, StationAction::ShowData) && self.tab == Tab::Data;
            let main = Some(self.main_button(text)).filter(|spec| !leads_here(spec));
            for spec in main.into_iter().chain(self.connect_button(text)) {
                let button = Button::new(spec.label).icon(spec.icon).hint(spec.hint);
                let button =
                    if spec.primary && !self.tab.has_primary_button() { button.primary() } else { button };
                if button.disabled_if(spec.disabled_reason).clicked(ui) {
                    cx.station_action(station, spec.action);
                }
            }
        });
    }

    fn show_activity(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>) {
        let text = cx.text;
        let shown_elsewhere = |job: &Job| match job {
            Job::Console(_) => self.terminal.is_open(),
            // It is tried every few seconds while it fails, and the page must stay still.
            Job::Record => self.station.phone.is_none(),
            _ => self.device.shows_progress(self.tab, job),
        };
        if self.tracker.job().is_some_and(|job| !shown_elsewhere(job)) {
            activity::running(ui, text, &self.tracker, self.tab != Tab::Download);
        }
        activity::reminder(ui, cx, &mut self.tracker, &self.station);
        let button = self.tracker.error().and_then(|error| self.device.remedy_button(error));
        activity::problems(ui, cx, &mut self.tracker, &self.station, button);
        self.show_result(ui, text);
    }

    fn show_result(&mut self, ui: &mut Ui, text: Text) {
        let Some((job, outcome)) = &self.tracker.outcome else { return };
        let Some(result) = self.device.result(text, job, outcome) else { return };
        let (mut to_excel, mut to_data) = (false, false);
        let mut draw = |ui: &mut Ui| {
            to_excel = Button::new(tr!(text, "open-in-excel")).icon(icons::ICON_TABLE_VIEW).clicked(ui);
            to_data = Button::new(tr!(text, "see-data")).icon(icons::ICON_SHOW_CHART).clicked(ui);
        };
        let buttons =
            (result.offers_data && self.tab != Tab::Data).then_some(&mut draw as &mut dyn FnMut(&mut Ui));
        if widgets::banner(ui, text, result.tone, [&result.headline, &result.advice], buttons) {
            self.tracker.outcome = None;
        }
        if to_excel && let Some(data) = &mut self.data {
            data.send_to_spreadsheet();
        }
        if to_excel || to_data {
            (self.tab, self.channels, self.tracker.outcome) = (Tab::Data, None, None);
        }
    }
}
