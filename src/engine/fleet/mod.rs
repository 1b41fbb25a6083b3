//! The [`Engine`], which runs all the stations of one settings folder.

mod settings;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;

use self::settings::{Loaded, Stored};
use super::background::{Background, Wake};
use super::exports::{self, Exports};
use super::gateways::Gateways;
use super::monitor::{Monitor, Reading};
use super::monthly_reports::MonthlyReports;
use super::outbox::Outbox;
use super::ports::{PortEvent, Ports, Purpose};
use super::recordings::Recordings;
use super::scheduler::{PortState, Scheduler};
use super::watched::{FileChanges, SETTLING_TIME};
use super::{Environment, Event, Job, Message, Request, StationHealth, Trigger};
use crate::link::Moment;
use crate::stations::{Station, StationName};
use crate::store::{Language, LocalisedError, Settings, SettingsError};

/// No collection starts while so many ports are at work. Each takes about ten of the process's file descriptors.
const MOST_BUSY_PORTS: usize = 64;

/// Two looks at the files that lie this much further apart than they should mean that the PC has slept.
const SLEEP_GAP: Duration = Duration::from_secs(60);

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

/// The engine's timer for looking at the files.
struct Watch {
    interval: Duration,
    next_look: Moment,
    /// The PC has been on, and the engine running, since this moment.
    awake_since: Moment,
    last_look: Timestamp,
}

/// No method blocks but [`Self::new`]. Dropping it ends every call and finishes saving the settings.
pub struct Engine {
    pub environment: Environment,
    /// A station's first export is headed in this language.
    pub language: Language,
    /// A service is running, so schedules and recordings are left to it, except for a station that is held here.
    pub defers_to_service: bool,
    settings: Settings,
    load_error: Option<SettingsError>,
    destinations_error: Option<SettingsError>,
    scheduler: Scheduler,
    recordings: Recordings,
    /// Without it no schedule or recording runs.
    watch: Option<Watch>,
    updates: VecDeque<Update>,
    exports: Exports,
    monthly_reports: MonthlyReports,
    ports: Ports,
    gateways: Gateways,
    settings_thread: Background<Stored>,
    monitor: Monitor,
    file_changes: FileChanges,
    outbox: Outbox,
}

impl Engine {
    /// Reads the settings. After each call of `wake`, the client takes the updates and starts the work.
    pub fn new(environment: Environment, language: Language, wake: Wake) -> Self {
        let mut engine = Self {
            language,
            defers_to_service: false,
            settings: Settings::default(),
            load_error: None,
            destinations_error: None,
            scheduler: Scheduler::new(environment.clock.clone()),
            recordings: Recordings::default(),
            watch: None,
            updates: VecDeque::new(),
            exports: Exports::start(&environment, &wake),
            monthly_reports: MonthlyReports::new(&wake),
            ports: Ports::new(&environment, &wake),
            gateways: Gateways::new(&environment, &wake),
            settings_thread: Background::start(&environment, &wake),
            monitor: Monitor::start(&environment, &wake),
            file_changes: FileChanges::new(&wake),
            outbox: Outbox::new(&environment, &wake),
            environment,
        };
        engine.adopt(Loaded::from(&engine.environment.home));
        engine
    }

    /// From now on schedules and recordings run, alerts are raised and sent, and every station's health is
    /// reported. Changes that others make to the files are noticed within `interval`, as is a PC that has slept.
    /// A change to a watched file is noticed within a second or two.
    pub fn keep_watch(&mut self, interval: Duration) {
        let (now, last_look) = (self.environment.clock.now(), self.environment.clock.zoned().timestamp());
        self.watch = Some(Watch { interval, next_look: now + interval, awake_since: now, last_look });
        self.file_changes.set_stations(&self.settings.stations);
        self.review_stations();
    }

    /// Brings every station's health and alerts up to date, and then sends what waits. A station that is being
    /// downloaded is left until that ends, so that one collection makes one message.
    pub fn review_stations(&mut self) {
        let resting = self.settings.stations.iter().filter(|station| !self.ports.is_downloading(station));
        self.monitor.look_at(resting, awake_for(self.watch.as_ref(), &self.environment));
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

    /// Keeps the station's recording from starting again for a moment, in which the client can have it removed.
    pub fn hold_back_recording(&mut self, name: &StationName) {
        self.recordings.hold_back(name, self.environment.clock.now() + Duration::from_secs(10));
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
        let threads_rest = self.exports.is_idle()
            && self.monthly_reports.is_idle()
            && self.settings_thread.is_idle()
            && self.monitor.is_idle()
            && self.outbox.is_idle();
        let has_queue = self.scheduler.has_queue() && !self.defers_to_service;
        threads_rest && self.ports.busy_count() == 0 && !has_queue && self.updates.is_empty()
    }

    /// Looks for changes that an editor or another process has made to the settings, histories and logs.
    pub fn look_at_files(&mut self) {
        self.check_settings();
        if self.monitor.is_idle() {
            self.review_stations();
        }
        self.scheduler.plan_all();
        for Reading { station, health, .. } in self.monitor.all_known().filter(|_| !self.defers_to_service) {
            self.monthly_reports.order_if_owed(&self.environment, station, health);
        }
    }

    /// Starts the collections, recordings and messages whose time and turn have come. The client makes the request
    /// for each job. Returns how soon it must be called again, even if nothing wakes the client.
    pub fn start_work(&mut self, mut request_for: impl FnMut(Station, Job) -> Request) -> Option<Duration> {
        let now = self.environment.clock.now();
        if let Some(watch) = self.watch.as_mut().filter(|watch| watch.next_look <= now) {
            let time = self.environment.clock.zoned().timestamp();
            if time.duration_since(watch.last_look).unsigned_abs() > watch.interval + SLEEP_GAP {
                watch.awake_since = now;
            }
            (watch.next_look, watch.last_look) = (now + watch.interval, time);
            self.look_at_files();
        }
        self.review_changed_files();
        let keeps_watch = self.watch.is_some() && !self.defers_to_service;
        self.gateways
            .expect(|port| keeps_watch || self.scheduler.has_queue_for(port) || self.ports.is_in_use(port));
        for name in self.gateways.take_callers() {
            self.scheduler.note_call(&name);
        }
        let room = MOST_BUSY_PORTS.saturating_sub(self.ports.busy_count());
        let state_of = |port: &_| match self.ports.state(port) {
            PortState::Free if self.defers_to_service => PortState::FreeForUser,
            state => state,
        };
        for (station, trigger) in
            self.scheduler.take_startable(room, state_of, |port| self.gateways.wait_for(port))
        {
            self.ports.submit(request_for(station, Job::Collect(trigger)));
        }
        let next_recording = self.start_recordings(request_for);
        let next_message = self.watch.is_some().then(|| self.start_messages(true)).flatten();
        let timers = [self.scheduler.next_timer(), next_recording, next_message];
        Some(timers.into_iter().flatten().fold(self.watch.as_ref()?.next_look, Moment::min) - now)
    }

    /// The changes wait while the monitor is busy, so that a file that grows quickly gathers no backlog.
    fn review_changed_files(&mut self) {
        let changed = if self.monitor.is_idle() { self.file_changes.take() } else { return };
        if !changed.is_empty() {
            let stations = changed.iter().filter_map(|name| self.scheduler.station(name));
            self.monitor.look_at(stations, awake_for(self.watch.as_ref(), &self.environment));
        }
    }

    /// Tries each destination once, for a client that keeps no watch. Returns whether nothing is left to do.
    pub fn send_waiting_once(&mut self) -> bool {
        self.start_messages(false);
        self.is_idle()
    }

    /// Returns when the next one may be tried.
    fn start_messages(&mut self, may_retry: bool) -> Option<Moment> {
        let (settings, monitor, has_mistake) =
            (&self.settings, &self.monitor, self.settings_error().is_some());
        let clock = &self.environment.clock;
        self.outbox.start_attempts(may_retry, |may_wait| {
            Some(Message::Summary(
                monitor.summaries(&settings.stations, may_wait, &clock.zoned())?,
                has_mistake,
            ))
        })
    }

    /// Returns when the next one that does not wait for its port may start. Beside a service, only those start whose
    /// line is held here, since the service cannot reach them.
    fn start_recordings(&mut self, mut request_for: impl FnMut(Station, Job) -> Request) -> Option<Moment> {
        self.watch.as_ref()?;
        let (now, mut waiting) = (self.environment.clock.now(), Vec::new());
        for (station, start) in self.recordings.starts() {
            let start = match self.ports.state(&station.port) {
                PortState::Free if !self.defers_to_service => self.gateways.delayed(&station.port, start),
                PortState::Held(holders)
                    if holders.iter().all(|holder| holder.station.shares_line_with(station)) =>
                {
                    start
                }
                _ => continue,
            };
            if start <= now {
                self.ports.submit(request_for(station.clone(), Job::Record));
            } else {
                waiting.push(start);
            }
        }
        waiting.into_iter().min()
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
        self.take_stored();
        let reported = self.monthly_reports.take_ended(self.environment.clock.now());
        for name in self.outbox.take_ended().into_iter().chain(reported) {
            self.refresh_health(&name);
        }
        let is_current = |station: &Station| self.scheduler.station(&station.name) == Some(station);
        for (reading, was_known) in self.monitor.take_results(is_current) {
            self.on_reading(reading, was_known);
        }
    }

    fn on_reading(&mut self, reading: Reading, was_known: bool) {
        let (name, health) = (&reading.station.name, &reading.health);
        if let Some(watch) = &mut self.watch {
            if health.is_being_replaced {
                watch.next_look = watch.next_look.min(self.environment.clock.now() + SETTLING_TIME);
            }
            self.scheduler.set_health(name, Some(health.clone()));
            // A download that is found unfinished at the start was more likely killed.
            self.outbox.set_downloading(name, was_known && health.history.is_under_way());
            let unchecked = self.monitor.unchecked_alert(&self.environment, &reading);
            if let Some(alert) = unchecked.filter(|_| !self.defers_to_service) {
                self.outbox.add_unstored(&alert);
            }
        }
        if !self.defers_to_service {
            self.monthly_reports.order_if_owed(&self.environment, &reading.station, health);
        }
        self.outbox.note(name, &health.alerts);
        self.updates.push_back(Update::Health(name.clone(), health.clone()));
    }

    fn on_port_event(&mut self, PortEvent { station, purpose, event }: PortEvent) {
        match event {
            Event::Collected(record) if purpose == Purpose::Collection => {
                let station = Arc::unwrap_or_clone(station);
                self.exports.order(exports::Order { station, record, language: self.language });
            }
            Event::Finished(outcome) => {
                match purpose {
                    Purpose::Collection => self.scheduler.collection_ended(&station.name, &outcome),
                    Purpose::Recording => {
                        self.recordings.attempt_ended(&station.name, &outcome, self.environment.clock.now())
                    }
                    Purpose::Download | Purpose::Other => {}
                }
                self.refresh_health(&station.name);
            }
            Event::GaveWay => self.recordings.gave_way(&station.name, self.environment.clock.now()),
            Event::Connected(false) | Event::HealthChanged => self.refresh_health(&station.name),
            _ => {}
        }
    }

    /// The station's schedule waits until its files have been read again.
    fn refresh_health(&mut self, name: &StationName) {
        self.monitor.mark_changed(name);
        if self.watch.is_some() {
            self.scheduler.set_health(name, None);
            let resting = self.scheduler.station(name).filter(|station| !self.ports.is_downloading(station));
            self.monitor.look_at(resting.into_iter(), awake_for(self.watch.as_ref(), &self.environment));
        }
    }
}

fn awake_for(watch: Option<&Watch>, environment: &Environment) -> Duration {
    watch.map_or(Duration::ZERO, |watch| environment.clock.now() - watch.awake_since)
}
