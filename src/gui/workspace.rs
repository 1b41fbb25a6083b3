//! One set of stations with their settings and workers: the user's own, or the demo's.

use std::path::PathBuf;
use std::time::Duration;

use eframe::egui::Context;
use tempfile::TempDir;

use super::action::StationAction;
use super::background::Queue;
use super::data::DataView;
use super::demo::Demo;
use super::devices;
use super::form::Form;
use super::page::Page;
use super::scheduler::{self, Scheduler};
use super::tracker::ShowResult;
use crate::engine::{Environment, Job, PAUSE_AFTER_CANCEL, Workers};
use crate::logfile::FileError;
use crate::stations::{Kind, Station, StationName};
use crate::store::{Home, Language, PinLedger, Settings, SettingsError};
use crate::text::{TRANSLATOR, Text};

/// Time for a person to notice, and plug the adapter back in.
const REPLUG_TIMEOUT: Duration = Duration::from_secs(60);

/// The settings after a change or a reload.
struct Stored {
    settings: Result<Settings, SettingsError>,
    /// The station that was saved, and its name before.
    saved: Option<(StationName, Option<StationName>)>,
}

/// Fields drop in order: pages cancel their jobs, the workers hang up, and only then do the demo's files go.
pub struct Workspace {
    pub pages: Vec<Page>,
    /// The form for a new station, while it is shown.
    pub adding: Option<Form>,
    pub selected: Option<StationName>,
    /// The overview is shown in its place.
    pub overview: bool,
    /// Logs that belong to no station.
    pub logs: Vec<DataView>,
    /// The one of them that is shown, in front of any station or form.
    pub shown_log: Option<usize>,
    pub settings: Settings,
    /// The settings could not be read or written.
    pub settings_error: Option<SettingsError>,
    pub environment: Environment,
    pub scheduler: Scheduler,
    workers: Workers,
    store: Queue<Stored>,
    context: Context,
    demo_folder: Option<TempDir>,
}

impl Workspace {
    pub fn open(context: &Context, home: Home) -> Self {
        Self::with_environment(context, Environment::new(home, REPLUG_TIMEOUT, TRANSLATOR))
    }

    fn with_environment(context: &Context, environment: Environment) -> Self {
        let mut workspace = Self {
            pages: Vec::new(),
            adding: None,
            selected: None,
            overview: false,
            scheduler: Scheduler::default(),
            logs: Vec::new(),
            shown_log: None,
            settings: Settings::default(),
            settings_error: None,
            workers: Workers::new(environment.clone()),
            store: Queue::new(context),
            context: context.clone(),
            demo_folder: None,
            environment,
        };
        workspace.adopt(Stored { settings: Settings::load(&workspace.environment.home), saved: None });
        workspace
    }

    /// Simulated devices, with their files in a temporary folder.
    pub fn demo(context: &Context, text: Text) -> Result<Self, SettingsError> {
        let folder = tempfile::Builder::new().prefix("campo-demo-").tempdir();
        let folder =
            folder.map_err(|error| SettingsError::File(FileError::from_io(&std::env::temp_dir(), &error)))?;
        let environment = Environment::new(Home::at(folder.path()), REPLUG_TIMEOUT, TRANSLATOR);
        for &kind in Kind::ALL {
            (devices::factory(kind).demo)(&Demo { environment: &environment, text, kind })?;
        }
        let mut workspace = Self::with_environment(context, environment);
        workspace.demo_folder = Some(folder);
        Ok(workspace)
    }

    pub fn is_demo(&self) -> bool {
        self.demo_folder.is_some()
    }

    pub fn is_engaged(&self) -> bool {
        self.pages.iter().any(Page::is_engaged)
            || self.logs.iter().any(DataView::is_exporting)
            || self.adding.as_ref().is_some_and(Form::is_testing)
    }

    /// Cancels every job and ends every call. [`Self::is_engaged`] tells when that is done.
    pub fn disengage(&mut self) {
        self.adding.iter().for_each(Form::stop_test);
        self.views().for_each(|view| view.stop_export());
        for name in self.pages.iter().map(|page| page.station.name.clone()).collect::<Vec<_>>() {
            self.tell(&name, StationAction::Disconnect);
        }
    }

    pub fn views(&mut self) -> impl Iterator<Item = &mut DataView> {
        self.pages.iter_mut().filter_map(|page| page.data.as_mut()).chain(&mut self.logs)
    }

    pub fn open_log(&mut self, path: PathBuf) {
        let path = std::path::absolute(&path).unwrap_or(path);
        let place = self.logs.iter().position(|log| log.path() == path).unwrap_or(self.logs.len());
        match self.logs.get_mut(place) {
            Some(log) => log.mark_stale(),
            None => self.logs.push(DataView::new(path)),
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
            self.workers.submit(form.test_request(station));
        }
    }

    /// Stores what was changed on the pages, and starts the jobs that they keep for when their line is free.
    pub fn serve_pages(&mut self) {
        for page in &mut self.pages {
            if let Some(plan) = page.changed_plan() {
                let (home, name) = (self.environment.home.clone(), page.station.name.clone());
                self.store.push(move || Stored {
                    settings: plan.save(&home, &name).and_then(|()| Settings::load(&home)),
                    saved: None,
                });
            }
        }
        self.pages.iter_mut().filter_map(Page::next_request).for_each(|request| self.workers.submit(request));
    }

    /// Starts the collections whose time and turn have come.
    pub fn run_scheduler(&mut self, language: Language) {
        if self.scheduler.look(&self.context, &self.environment.home, &mut self.pages, self.overview) {
            self.reload();
        }
        for request in scheduler::next_requests(&self.context, &self.environment, &mut self.pages, language) {
            self.workers.submit(request);
            self.context.request_repaint();
        }
    }

    /// Stopping also holds back the schedules for a while, or the next in line would dial at once.
    pub fn collect_all(&mut self, wanted: bool) {
        for page in self.pages.iter_mut().filter(|page| page.station.can_be_collected()) {
            let under_way = matches!(page.tracker.job(), Some(Job::Collect(..)));
            page.schedule.asked = wanted && !under_way;
            if !wanted {
                page.schedule.rest_for(PAUSE_AFTER_CANCEL);
            }
            if !wanted && under_way {
                page.tracker.cancel();
            }
        }
    }

    pub fn tell(&mut self, name: &StationName, action: StationAction) {
        let Some(page) = self.pages.iter_mut().find(|page| page.station.name == *name) else { return };
        match action {
            StationAction::Select => {
                (self.selected, self.adding, self.shown_log, self.overview) =
                    (Some(name.clone()), None, None, false)
            }
            StationAction::Collect => page.schedule.asked = true,
            StationAction::Run(job) => self.workers.submit(page.request(job, ShowResult::All)),
            StationAction::Main => page.do_main(),
            StationAction::Disconnect => page.disconnect(&mut self.workers),
            StationAction::Remove => {
                let (home, name) = (self.environment.home.clone(), name.clone());
                self.store
                    .push(move || Stored { settings: Settings::remove(&home, name.as_str()), saved: None });
            }
        }
    }

    pub fn change(&self, change: impl FnOnce(&mut Settings) -> Result<(), SettingsError> + Send + 'static) {
        let home = self.environment.home.clone();
        self.store.push(move || Stored { settings: Settings::update(&home, change), saved: None });
    }

    pub fn reload(&self) {
        let home = self.environment.home.clone();
        self.store.push(move || Stored { settings: Settings::load(&home), saved: None });
    }

    /// Also makes the data file's folder: a download does not, since a missing one may be an unplugged drive.
    pub fn save(&self, station: Station, replacing: Option<StationName>) {
        let home = self.environment.home.clone();
        let original = replacing.as_ref().and_then(|name| self.settings.station(name.as_str()).ok().cloned());
        self.store.push(move || {
            let folder = station.file.as_deref().and_then(std::path::Path::parent);
            let made = folder.map_or(Ok(()), |folder| {
                std::fs::create_dir_all(folder).map_err(|error| FileError::from_io(folder, &error))
            });
            let name = station.name.clone();
            let settings = made
                .map_err(SettingsError::File)
                .and_then(|()| Settings::save(&home, station, original.as_ref()));
            Stored { settings, saved: Some((name, replacing)) }
        });
    }

    pub fn allow_pin(&mut self, station: &Station) {
        self.pages
            .iter_mut()
            .filter(|page| page.station == *station)
            .for_each(|page| page.tracker.dismiss_error());
        let (home, names) = (self.environment.home.clone(), self.environment.port(station, None).names());
        self.store.push(move || Stored {
            settings: PinLedger(home.clone()).allow(&names).and_then(|_| Settings::load(&home)),
            saved: None,
        });
    }

    /// Takes in settings that were stored or reloaded meanwhile, and exports that ended.
    pub fn poll(&mut self) {
        let context = self.context.clone();
        self.views().for_each(|view| view.poll(&context));
        while let Some(stored) = self.store.take() {
            self.adopt(stored);
        }
    }

    fn adopt(&mut self, Stored { settings, saved }: Stored) {
        match settings {
            Ok(settings) => {
                (self.settings_error, self.settings) = (settings.mistakes.first().cloned(), settings)
            }
            Err(error) => return self.settings_error = Some(error),
        }
        let mut old_pages = std::mem::take(&mut self.pages);
        for station in &self.settings.stations {
            let former_name = saved
                .as_ref()
                .filter(|(name, _)| *name == station.name)
                .and_then(|(_, former)| former.as_ref());
            let old =
                old_pages.iter().position(|page| page.station.name == *former_name.unwrap_or(&station.name));
            let mut page = old.map_or_else(
                || Page::new(&self.context, station.clone(), &self.environment.home),
                |index| old_pages.swap_remove(index),
            );
            if page.station != *station {
                if page.station.connects_like(station)
                    && (page.tracker.connected || page.tracker.job().is_some())
                {
                    self.workers.amend(station);
                    page.amend(station.clone());
                } else {
                    page.disconnect(&mut self.workers);
                    page.reset_to(station.clone(), &self.environment.home);
                }
            }
            self.pages.push(page);
        }
        old_pages.iter_mut().for_each(|page| page.disconnect(&mut self.workers));

        if let Some((name, _)) = saved {
            (self.selected, self.adding, self.overview) = (Some(name), None, false);
        }
        if !self.pages.iter().any(|page| Some(&page.station.name) == self.selected.as_ref()) {
            self.selected = self.pages.first().map(|page| page.station.name.clone());
        }
    }
}

impl Page {
    fn disconnect(&mut self, workers: &mut Workers) {
        self.stop();
        if self.tracker.connected || self.tracker.job().is_some() {
            workers.submit(self.request(Job::Disconnect, ShowResult::Nothing));
        }
    }
}
