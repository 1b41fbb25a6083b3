//! The [`Engine`], which runs all the stations of one settings folder.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use super::background::{Background, Wake};
use super::exports::{self, Exports};
use super::health::Fingerprint;
use super::ports::{PortEvent, Ports};
use super::scheduler::Scheduler;
use super::{Environment, Event, Job, Request, StationHealth, Trigger};
use crate::link::Moment;
use crate::stations::{Station, StationName};
use crate::store::{Home, Language, LocalisedError, Settings, SettingsError};

/// No collection starts while so many ports are at work. Each takes about ten of the process's file descriptors.
const MOST_BUSY_PORTS: usize = 64;

/// What a client learns from [`Engine::next_update`]. The events of a job go to its request instead.
pub enum Update {
    /// [`Engine::settings`] and [`Engine::settings_error`] have been read again, perhaps after a station was saved.
    Settings(Option<Saved>),
    /// A change could not be stored, and the settings are as they were.
    NotStored(SettingsError),
    Health(StationName, Arc<StationHealth>),
    /// The warning is also in the record of the collection that the export followed.
    ExportFailed(StationName, LocalisedError),
}

pub struct Saved {
    pub name: StationName,
    /// A new station has none.
    pub former_name: Option<StationName>,
}

/// What the settings' thread has done.
enum Stored {
    Changed(Option<Saved>, Result<Settings, SettingsError>),
    Refused(SettingsError),
    /// The settings were read only in case they had changed.
    Checked(Result<Settings, SettingsError>),
}

/// No method blocks but [`Self::new`]. Dropping it ends every call and finishes saving the settings.
pub struct Engine {
    pub environment: Environment,
    /// A station's first export is headed in this language.
    pub language: Language,
    settings: Settings,
    load_error: Option<SettingsError>,
    scheduler: Scheduler,
    /// This is how often the files are looked at, and when next. Without it no schedule runs.
    watch: Option<(Duration, Moment)>,
    fingerprints: HashMap<StationName, Fingerprint>,
    updates: VecDeque<Update>,
    exports: Exports,
    ports: Ports,
    settings_thread: Background<Stored>,
    health_thread: Background<Vec<(Station, Fingerprint, StationHealth)>>,
}

impl Engine {
    /// Reads the settings. After each call of `wake`, the client takes the updates and starts the collections.
    pub fn new(environment: Environment, language: Language, wake: Wake) -> Self {
        let mut engine = Self {
            language,
            settings: Settings::default(),
            load_error: None,
            scheduler: Scheduler::new(environment.clock.clone()),
            watch: None,
            fingerprints: HashMap::new(),
            updates: VecDeque::new(),
            exports: Exports::start(&environment, &wake),
            ports: Ports::new(&environment, &wake),
            settings_thread: Background::start(&environment, &wake),
            health_thread: Background::start(&environment, &wake),
            environment,
        };
        engine.adopt(Settings::load(&engine.environment.home));
        engine
    }

    /// From now on the schedules run, and every station's health is reported. Changes that others make to the files
    /// are noticed within `interval`, as is a PC that has slept.
    pub fn keep_watch(&mut self, interval: Duration) {
        self.watch = Some((interval, self.environment.clock.now() + interval));
        self.read_health(self.settings.stations.clone());
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Returns why the settings file could not be read, or else its first mistake.
    pub fn settings_error(&self) -> Option<&SettingsError> {
        self.load_error.as_ref().or(self.settings.mistakes.first())
    }

    /// Runs a job after those that its port already has. It goes ahead of the collections that are queued.
    pub fn submit(&mut self, request: Request) {
        self.ports.submit(request);
    }

    /// Queues a collection of one of the saved stations.
    pub fn collect(&mut self, name: &StationName, trigger: Trigger) {
        self.scheduler.enqueue(name, trigger);
    }

    /// Whether a collection that the user asked for has yet to start.
    pub fn is_queued(&self, name: &StationName) -> bool {
        self.scheduler.is_asked(name)
    }

    pub fn withdraw(&mut self, name: &StationName) {
        self.scheduler.withdraw(name, false);
    }

    /// Also holds back the schedules for a while, or the next in line would dial at once.
    pub fn withdraw_all(&mut self) {
        for station in &self.settings.stations {
            self.scheduler.withdraw(&station.name, true);
        }
    }

    pub fn is_exporting(&self) -> bool {
        !self.exports.is_idle()
    }

    pub fn cancel_exports(&mut self) {
        self.exports.cancel();
    }

    /// Whether nothing is under way or queued, so that only a timer or a request will bring more work.
    pub fn is_idle(&self) -> bool {
        let threads_rest =
            self.exports.is_idle() && self.settings_thread.is_idle() && self.health_thread.is_idle();
        threads_rest && self.ports.busy_count() == 0 && !self.scheduler.has_queue() && self.updates.is_empty()
    }

    /// Runs `change` on the settings' thread, after any earlier one, and then reads the settings again.
    pub fn store(
        &mut self,
        change: impl FnOnce(&Home) -> Result<Option<Saved>, SettingsError> + Send + 'static,
    ) {
        self.settings_thread.push(|Environment { home, .. }| match change(home) {
            Ok(saved) => Stored::Changed(saved, Settings::load(home)),
            Err(error) => Stored::Refused(error),
        });
    }

    /// Looks for changes that an editor or another process has made to the settings, histories and logs.
    pub fn look_at_files(&mut self) {
        // A slow disk must not gather a backlog.
        if self.settings_thread.is_idle() {
            self.settings_thread.push(|environment| Stored::Checked(Settings::load(&environment.home)));
        }
        if self.health_thread.is_idle() {
            self.read_health(self.settings.stations.clone());
        }
        self.scheduler.plan_all();
    }

    /// Starts the collections whose time and turn have come, each with the request that the client makes for it.
    /// Returns how soon it must be called again, even if nothing wakes the client.
    pub fn start_collections(
        &mut self,
        mut request_for: impl FnMut(Station, Job) -> Request,
    ) -> Option<Duration> {
        let now = self.environment.clock.now();
        if let Some((interval, _)) = self.watch.filter(|(_, next_look)| *next_look <= now) {
            self.watch = Some((interval, now + interval));
            self.look_at_files();
        }
        let room = MOST_BUSY_PORTS.saturating_sub(self.ports.busy_count());
        for (station, trigger) in self.scheduler.take_startable(room, |port| self.ports.state(port)) {
            self.ports.submit(request_for(station, Job::Collect(trigger)));
        }
        let (_, next_look) = self.watch?;
        Some(self.scheduler.next_timer().map_or(next_look, |timer| timer.min(next_look)) - now)
    }

    pub fn next_update(&mut self) -> Option<Update> {
        if self.updates.is_empty() {
            self.take_results();
        }
        self.updates.pop_front()
    }

    fn take_results(&mut self) {
        while let Some(event) = self.ports.next_event() {
            self.on_port_event(event);
        }
        for (name, warning) in self.exports.take_ended() {
            if let Some(warning) = warning {
                self.refresh_health(&name);
                self.updates.push_back(Update::ExportFailed(name, warning));
            }
        }
        for stored in self.settings_thread.take_results() {
            let update = match stored {
                Stored::Changed(saved, loaded) => {
                    self.adopt(loaded);
                    Some(Update::Settings(saved))
                }
                Stored::Checked(loaded) => self.adopt(loaded).then_some(Update::Settings(None)),
                Stored::Refused(error) => Some(Update::NotStored(error)),
            };
            self.updates.extend(update);
        }
        for (station, fingerprint, health) in self.health_thread.take_results().into_iter().flatten() {
            // A station that was changed meanwhile is being read again.
            if self.scheduler.station(&station.name) == Some(&station) {
                let health = Arc::new(health);
                self.fingerprints.insert(station.name.clone(), fingerprint);
                self.scheduler.set_health(&station.name, Some(health.clone()));
                self.updates.push_back(Update::Health(station.name, health));
            }
        }
    }

    fn on_port_event(&mut self, PortEvent { station, of_collection, event }: PortEvent) {
        match event {
            Event::Collected(record) if of_collection => {
                let station = Arc::unwrap_or_clone(station);
                self.exports.order(exports::Order { station, record, language: self.language });
            }
            Event::Finished(outcome) => {
                if of_collection {
                    self.scheduler.collection_ended(&station.name, &outcome);
                }
                self.refresh_health(&station.name);
            }
            Event::Connected(false) | Event::ContactNoted => self.refresh_health(&station.name),
            _ => {}
        }
    }

    /// Returns whether anything has changed. If the file cannot be read, the stations go on as they were.
    fn adopt(&mut self, loaded: Result<Settings, SettingsError>) -> bool {
        let (mut settings, load_error) = match loaded {
            Ok(settings) => (settings, None),
            Err(error) => (self.settings.clone(), Some(error)),
        };
        settings.keep_hidden_stations(&self.settings);
        if (&settings, &load_error) == (&self.settings, &self.load_error) {
            return false;
        }
        let is_changed = |station: &&Station| self.scheduler.station(&station.name) != Some(station);
        let changed: Vec<Station> = settings.stations.iter().filter(is_changed).cloned().collect();
        self.scheduler.set_stations(&settings.stations);
        self.exports.protect_logs_of(&settings);
        self.fingerprints.retain(|name, _| self.scheduler.station(name).is_some());
        for station in &changed {
            self.fingerprints.remove(&station.name);
            self.ports.amend(station);
        }
        (self.settings, self.load_error) = (settings, load_error);

        let _log = self.environment.enter_log();
        match self.settings_error() {
            Some(error) => tracing::warn!("the settings could not all be read: {error}"),
            None if self.watch.is_some() => {
                tracing::info!(stations = changed.len(), "the settings have changed")
            }
            None => {}
        }
        self.read_health(changed);
        true
    }

    /// The station's schedule waits until its files have been read again.
    fn refresh_health(&mut self, name: &StationName) {
        if let Some(station) = self.scheduler.station(name).filter(|_| self.watch.is_some()).cloned() {
            self.fingerprints.remove(name);
            self.scheduler.set_health(name, None);
            self.read_health(vec![station]);
        }
    }

    /// Reads the health of those `stations` whose files have changed.
    fn read_health(&mut self, stations: Vec<Station>) {
        if self.watch.is_none() {
            return;
        }
        let known: Vec<_> =
            stations.iter().map(|station| self.fingerprints.get(&station.name).cloned()).collect();
        self.health_thread.push(|Environment { home, .. }| {
            let read = |(station, known): (Station, Option<Fingerprint>)| {
                let fingerprint = Fingerprint::of(home, &station);
                let health =
                    (known.as_ref() != Some(&fingerprint)).then(|| StationHealth::load(home, &station))?;
                Some((station, fingerprint, health))
            };
            stations.into_iter().zip(known).filter_map(read).collect()
        });
    }
}
