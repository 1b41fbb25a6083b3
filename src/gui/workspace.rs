//! One set of stations with their pages and their engine: the user's own, or the demo's.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use eframe::egui::Context;
use tempfile::TempDir;

use super::action::StationAction;
use super::alerts::AlertsPage;
use super::data::{Comparison, DataView};
use super::demo::Demo;
use super::devices;
use super::form::Form;
use super::overview::Overview;
use super::page::Page;
use super::service::ServiceWatch;
use super::tracker::ShowResult;
use crate::engine::{Engine, Environment, Job, Saved, Trigger, Update};
use crate::logfile::FileError;
use crate::notify::Sender;
use crate::stations::{
    DestinationDraft, DestinationField, Draft, Interval, Kind, Medium, Section, Station, StationName,
};
use crate::store::{Alerts, Destinations, Home, PinLedger, SavedDestination, Settings, SettingsError};
use crate::text::{TRANSLATOR, Text};

/// A person has this long to notice an adapter that was unplugged, and plug it back in.
const REPLUG_TIMEOUT: Duration = Duration::from_secs(60);
/// A download by `campo-cli` is noticed within this time, even if the window is not touched.
const LOOK_EVERY: Duration = Duration::from_secs(60);

/// What is shown, unless a log or the form for a new station is in front of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Station,
    Overview,
    Alerts,
    Comparison,
}

pub enum Happening {
    /// The user has saved the first schedule or recording.
    FirstSchedule,
    NewAlert,
}

/// Fields drop in order: pages cancel their jobs, the engine hangs up, and only then do the demo's files go.
pub struct Workspace {
    pub pages: Vec<Page>,
    /// The form for a new station, while it is shown.
    pub adding: Option<Form>,
    pub selected: Option<StationName>,
    pub view: View,
    pub overview: Overview,
    pub alerts: AlertsPage,
    pub comparison: Comparison,
    pub service: ServiceWatch,
    /// These have happened, and the window has yet to act on them.
    pub happenings: Vec<Happening>,
    /// Logs that belong to no station.
    pub logs: Vec<DataView>,
    /// The one of them that is shown, in front of any station or form.
    pub shown_log: Option<usize>,
    /// The settings could not be read or written, and the user has yet to dismiss that.
    pub settings_error: Option<SettingsError>,
    pub engine: Engine,
    /// It gives each station's place in `pages`.
    page_of: HashMap<StationName, usize>,
    context: Context,
    demo_folder: Option<TempDir>,
}

impl Workspace {
    pub fn open(context: &Context, text: Text, home: Home) -> Self {
        let mut environment = Environment::new(home, REPLUG_TIMEOUT, TRANSLATOR);
        environment.reporter = Some(crate::report::write_monthly_report);
        environment.courier = Some(Arc::new(Sender::default()));
        let service = ServiceWatch::start(context, &environment.home);
        Self { service, ..Self::with_environment(context, text, environment) }
    }

    fn with_environment(context: &Context, text: Text, environment: Environment) -> Self {
        let window = context.clone();
        let mut workspace = Self {
            pages: Vec::new(),
            adding: None,
            selected: None,
            view: View::Station,
            overview: Overview::default(),
            alerts: AlertsPage::default(),
            comparison: Comparison::default(),
            service: ServiceWatch::default(),
            happenings: Vec::new(),
            logs: Vec::new(),
            shown_log: None,
            settings_error: None,
            engine: Engine::new(environment, text.0, Arc::new(move || window.request_repaint())),
            page_of: HashMap::new(),
            context: context.clone(),
            demo_folder: None,
        };
        workspace.engine.keep_watch(LOOK_EVERY);
        workspace.match_pages(None);
        workspace
    }

    /// Opens simulated devices, with their files in a temporary folder.
    pub fn demo(context: &Context, text: Text) -> Result<Self, SettingsError> {
        let folder = tempfile::Builder::new().prefix("campo-demo-").tempdir();
        let folder =
            folder.map_err(|error| SettingsError::File(FileError::from_io(&std::env::temp_dir(), &error)))?;
        let environment = Environment::new(Home::at(folder.path()), REPLUG_TIMEOUT, TRANSLATOR);
        for &kind in Kind::ALL {
            (devices::factory(kind).demo)(&Demo { environment: &environment, text, kind })?;
        }
        let mut workspace = Self::with_environment(context, text, environment);
        workspace.demo_folder = Some(folder);
        Ok(workspace)
    }

    pub fn is_demo(&self) -> bool {
        self.demo_folder.is_some()
    }

    pub fn show(&mut self, view: View) {
        (self.view, self.adding, self.shown_log) = (view, None, None);
    }

    /// Returns `None` while a log or the form for a new station is in front.
    pub fn shown_view(&self) -> Option<View> {
        (self.adding.is_none() && self.shown_log.is_none()).then_some(self.view)
    }

    pub fn is_recording(&self) -> bool {
        self.pages.iter().any(Page::is_recording)
    }

    /// A recording does not count, since it resumes by itself.
    pub fn is_busy(&self) -> bool {
        self.pages.iter().any(Page::is_busy)
            || self.engine.is_exporting()
            || self.comparison.is_exporting()
            || self.logs.iter().any(DataView::is_exporting)
            || self.adding.as_ref().is_some_and(Form::is_testing)
    }

    /// Cancels every job and ends every call. [`Self::is_busy`] tells when that is done.
    pub fn stop_all(&mut self) {
        if let Some(form) = &self.adding {
            form.stop_test();
        }
        self.engine.cancel_exports();
        self.views().for_each(|view| view.stop_export());
        self.comparison.stop_export();
        for page in &mut self.pages {
            disconnect(page, &mut self.engine);
        }
    }

    pub fn mark_views_stale(&mut self) {
        self.views().for_each(DataView::mark_stale);
        self.comparison.mark_stale();
    }

    fn views(&mut self) -> impl Iterator<Item = &mut DataView> {
        self.pages.iter_mut().filter_map(|page| page.data.as_mut()).chain(&mut self.logs)
    }

    pub fn open_log(&mut self, path: PathBuf) {
        let path = std::path::absolute(&path).unwrap_or(path);
        let place = self.logs.iter().position(|log| log.path() == path).unwrap_or(self.logs.len());
        match self.logs.get_mut(place) {
            Some(log) => log.mark_stale(),
            None => self.logs.push(DataView::of_file(path)),
        }
        self.shown_log = Some(place);
    }

    pub fn close_log(&mut self) {
        if let Some(place) = self.shown_log.take() {
            self.logs.remove(place);
            self.shown_log = self.logs.len().checked_sub(1);
        }
    }

    /// The result is shown by the form of the station named, or else by the one for a new station.
    pub fn test(&mut self, station: Station, form_of: Option<&StationName>) {
        let page = self.pages.iter_mut().find(|page| Some(&page.station.name) == form_of);
        if let Some(form) = page.map(|page| &mut page.form).or(self.adding.as_mut()) {
            self.engine.submit(form.test_request(station));
        }
    }

    /// Stores what was changed on the pages, and starts the jobs that they keep for when their line is free.
    pub fn serve_pages(&mut self) {
        for page in &mut self.pages {
            if let Some(plan) = page.changed_plan() {
                let name = page.station.name.clone();
                self.engine.store(move |home| plan.save(home, &name).map(|()| None));
            }
            if let Some(request) = page.next_request() {
                self.engine.submit(request);
            }
            page.is_queued = self.engine.is_queued(&page.station.name);
        }
    }

    /// The engine's updates must have been taken, so that each of its stations has a page.
    pub fn start_work(&mut self) {
        self.engine.defers_to_service = self.service.state.is_running();
        let wake_up = self.engine.start_work(|station, job| {
            let page = &mut self.pages[self.page_of[&station.name]];
            page.is_queued = false;
            // A recording that fails is retried every few seconds, and the station's health says why.
            let shown = if job == Job::Record { ShowResult::Nothing } else { ShowResult::All };
            page.request(job, shown)
        });
        if let Some(wait) = wake_up {
            self.context.request_repaint_after(wait);
        }
    }

    pub fn collect_all(&mut self) {
        for page in self.pages.iter().filter(|page| page.station.can_be_collected() && !page.is_collecting())
        {
            self.engine.collect(&page.station.name, Trigger::Asked);
        }
    }

    pub fn stop_collecting(&mut self) {
        self.engine.withdraw_all();
        for page in self.pages.iter().filter(|page| matches!(page.tracker.job(), Some(Job::Collect(_)))) {
            page.tracker.cancel();
        }
    }

    pub fn station_action(&mut self, name: &StationName, action: StationAction) {
        let Some(page) = self.page_of.get(name).map(|&index| &mut self.pages[index]) else { return };
        match action {
            StationAction::Select | StationAction::ShowData | StationAction::ShowChannels => {
                if !matches!(action, StationAction::Select) {
                    page.show_data(matches!(action, StationAction::ShowChannels));
                }
                self.selected = Some(name.clone());
                self.show(View::Station);
            }
            StationAction::Duplicate => {
                let text = Text(self.engine.language);
                self.adding =
                    Some(Form::for_copy(&self.context, text, self.engine.settings(), &page.station));
            }
            StationAction::Record(every) => store_recording(&page.station, every, &mut self.engine),
            StationAction::Collect => self.engine.collect(name, Trigger::Asked),
            StationAction::Run(job) => self.engine.submit(page.request(job, ShowResult::All)),
            StationAction::Main => page.on_main_action(),
            StationAction::Disconnect => {
                if page.is_recording() && !self.service.state.is_running() {
                    self.engine.hold_back_recording(name);
                    store_recording(&page.station, None, &mut self.engine);
                }
                disconnect(page, &mut self.engine);
            }
            StationAction::Remove => {
                let name = name.clone();
                self.engine.store(move |home| Settings::remove(home, name.as_str()).map(|_| None));
            }
        }
    }

    pub fn change_settings(&mut self, change: impl FnOnce(&mut Settings) + Send + 'static) {
        let change = |settings: &mut Settings| {
            change(settings);
            Ok(())
        };
        self.engine.store(|home| Settings::update(home, change).map(|_| None));
    }

    pub fn reload(&mut self) {
        self.engine.store(|_| Ok(None));
    }

    /// Also makes the data file's folder. A download does not, since a missing one may be an unplugged drive.
    pub fn save(&mut self, station: Station, former_name: Option<StationName>) {
        let page = former_name.as_ref().and_then(|name| self.page_of.get(name));
        let original = page.map(|&index| self.pages[index].station.clone());
        let copied = self.adding.as_ref().filter(|_| original.is_none()).and_then(|form| form.copied.clone());
        self.engine.store(move |home| {
            let own_file = station.file.as_deref().filter(|_| !station.kind().is_watched());
            if let Some(folder) = own_file.and_then(Path::parent) {
                std::fs::create_dir_all(folder).map_err(|error| FileError::from_io(folder, &error))?;
            }
            let saved = Saved { name: station.name.clone(), former_name };
            match copied {
                Some(copied) => Settings::save_copy(home, station, &copied)?,
                None => Settings::save(home, station, original.as_ref())?,
            };
            Ok(Some(saved))
        });
    }

    pub fn acknowledge(&mut self, alerts: Vec<(StationName, String)>) {
        let mut by_station: HashMap<StationName, Vec<String>> = HashMap::new();
        for (station, id) in alerts {
            by_station.entry(station).or_default().push(id);
        }
        self.engine.store(move |home| {
            for (station, ids) in by_station {
                Alerts::acknowledge(home, &station, |alert| ids.contains(&alert.id))?;
            }
            Ok(None)
        });
    }

    /// A service with nowhere to send its alerts would keep them to itself, so it gets this PC's desktop.
    pub fn switch_service(&mut self, text: Text, on: bool) {
        self.service.switch(&self.context, &self.engine.environment, on);
        let mut draft = DestinationDraft::new(Medium::Desktop);
        draft.set(DestinationField::Name, text.medium(Medium::Desktop));
        let is_needed = on && self.engine.destinations().next().is_none();
        if is_needed && let Ok(desktop) = SavedDestination::new(draft, text.0) {
            self.engine.store(|home| Destinations::save(home, desktop, true).map(|_| None));
        }
    }

    pub fn allow_pin(&mut self, station: &Station) {
        if let Some(page) = self.pages.iter_mut().find(|page| page.station == *station) {
            page.tracker.dismiss_error();
        }
        let modem = self.engine.environment.port(station, None).names();
        self.engine.store(move |home| PinLedger(home.clone()).allow(&modem).map(|_| None));
    }

    /// Takes the engine's updates, and the results of the user's own exports.
    pub fn poll(&mut self) {
        let context = self.context.clone();
        self.views().for_each(|view| view.poll(&context));
        self.comparison.poll(&context);
        if self.service.poll() {
            self.engine.look_at_files();
        }
        while let Some(update) = self.engine.next_update() {
            match update {
                Update::Settings(saved) => {
                    self.match_pages(saved);
                    // The change may have been to a station's channels.
                    self.mark_views_stale();
                }
                Update::NotStored(error) => self.settings_error = Some(error),
                Update::Health(name, health) => {
                    self.comparison.mark_stale();
                    if let Some(&index) = self.page_of.get(&name)
                        && self.pages[index].set_health(health)
                    {
                        self.happenings.push(Happening::NewAlert);
                    }
                }
                // The station's health shows the warning.
                Update::ExportFailed(..) => {}
            }
        }
        let work = self.service.state.status.iter().flat_map(|status| &status.work);
        let mut work: HashMap<&str, _> = work.map(|work| (work.station.as_str(), work)).collect();
        for page in &mut self.pages {
            page.service_work = work.remove(page.station.name.as_str()).cloned();
        }
    }

    /// Gives each of the engine's stations a page, which it keeps through a change of its settings or its name.
    fn match_pages(&mut self, saved: Option<Saved>) {
        let home = self.engine.environment.home.clone();
        let was_unattended = self.pages.iter().any(|page| page.station.is_unattended());
        let mut old_pages: HashMap<_, _> =
            self.pages.drain(..).map(|page| (page.station.name.clone(), page)).collect();
        if let Some(Saved { name, former_name: Some(former) }) = &saved
            && let Some(page) = old_pages.remove(former)
        {
            old_pages.insert(name.clone(), page);
        }
        for station in self.engine.settings().stations.clone() {
            let old = old_pages.remove(&station.name);
            let mut page = old.unwrap_or_else(|| Page::new(&self.context, station.clone(), &home));
            if page.station != station {
                let is_in_use = page.tracker.connected || page.tracker.job().is_some();
                let changed = Draft::from(&station).changed_since(&Draft::from(&page.station));
                let is_own_change = changed.iter().all(|field| field.section() == Section::DeviceTab);
                if (is_in_use || is_own_change) && page.station.connects_like(&station) {
                    page.update_station(station);
                } else {
                    disconnect(&mut page, &mut self.engine);
                    page.reset_to(station, &home);
                }
            }
            self.pages.push(page);
        }
        for page in old_pages.values_mut() {
            disconnect(page, &mut self.engine);
        }
        self.page_of =
            self.pages.iter().enumerate().map(|(index, page)| (page.station.name.clone(), index)).collect();
        self.settings_error = self.engine.settings_error().cloned();

        if let Some(Saved { name, .. }) = saved {
            // An opened file that has become a station is not listed twice.
            let watched = self.page_of.get(&name).and_then(|&index| self.pages[index].station.watched_file());
            if self.shown_log.is_none() {
                self.logs.retain(|log| Some(log.path()) != watched || log.is_exporting());
            }
            (self.selected, self.adding, self.view) = (Some(name), None, View::Station);
            if !was_unattended && self.pages.iter().any(|page| page.station.is_unattended()) {
                self.happenings.push(Happening::FirstSchedule);
            }
        }
        if !self.selected.as_ref().is_some_and(|name| self.page_of.contains_key(name)) {
            self.selected = self.pages.first().map(|page| page.station.name.clone());
        }
    }
}

fn store_recording(original: &Station, record: Option<Interval>, engine: &mut Engine) {
    let (original, mut station) = (original.clone(), original.clone());
    station.collection.record = record;
    let saved = record.map(|_| Saved { name: station.name.clone(), former_name: None });
    engine.store(move |home| Settings::save(home, station, Some(&original)).map(|_| saved));
}

fn disconnect(page: &mut Page, engine: &mut Engine) {
    engine.withdraw(&page.station.name);
    page.stop();
    if page.tracker.connected || page.tracker.job().is_some() {
        engine.submit(page.request(Job::Disconnect, ShowResult::Nothing));
    }
}
