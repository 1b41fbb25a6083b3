//! How the [`Engine`] stores its settings, and takes up the changes that it or others have made.

use super::{Engine, Saved, Update, awake_for};
use crate::engine::monitor::Reading;
use crate::engine::{DestinationState, Environment};
use crate::stations::Station;
use crate::store::{Home, Settings, SettingsError};

/// What the settings' thread has done.
pub(super) enum Stored {
    Changed(Option<Saved>, Loaded),
    Refused(SettingsError),
    /// The settings were read only in case they had changed.
    Checked(Loaded),
}

pub(super) struct Loaded {
    settings: Result<Settings, SettingsError>,
    destinations: Result<Vec<DestinationState>, SettingsError>,
}

impl Loaded {
    pub(super) fn from(home: &Home) -> Self {
        Self { settings: Settings::load(home), destinations: DestinationState::load_all(home) }
    }
}

impl Engine {
    pub fn destinations(&self) -> impl Iterator<Item = &DestinationState> {
        self.outbox.destinations()
    }

    /// Returns why the destinations could not be read. Alerts wait meanwhile.
    pub fn destinations_error(&self) -> Option<&SettingsError> {
        self.destinations_error.as_ref()
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Returns why the settings file could not be read, or else its first mistake.
    pub fn settings_error(&self) -> Option<&SettingsError> {
        self.load_error.as_ref().or(self.settings.mistakes.first())
    }

    /// Runs `change` on the settings' thread, after any earlier one, and then reads the settings again.
    pub fn store(
        &mut self,
        change: impl FnOnce(&Home) -> Result<Option<Saved>, SettingsError> + Send + 'static,
    ) {
        self.settings_thread.push(|Environment { home, .. }| match change(home) {
            Ok(saved) => Stored::Changed(saved, Loaded::from(home)),
            Err(error) => Stored::Refused(error),
        });
    }

    pub(super) fn check_settings(&mut self) {
        // A slow disk must not gather a backlog.
        if self.settings_thread.is_idle() {
            self.settings_thread.push(|environment| Stored::Checked(Loaded::from(&environment.home)));
        }
    }

    pub(super) fn take_stored(&mut self) {
        for stored in self.settings_thread.take_results() {
            let update = match stored {
                Stored::Changed(saved, loaded) => {
                    self.adopt(loaded);
                    // The change may have been to the alerts.
                    self.review_stations();
                    Some(Update::Settings(saved))
                }
                Stored::Checked(loaded) => self.adopt(loaded).then_some(Update::Settings(None)),
                Stored::Refused(error) => Some(Update::NotStored(error)),
            };
            self.updates.extend(update);
        }
    }

    /// Returns whether the settings have changed. If a file cannot be read, things go on as they were.
    pub(super) fn adopt(&mut self, Loaded { settings: loaded, destinations }: Loaded) -> bool {
        let _log = self.environment.enter_log();
        let former_error =
            std::mem::replace(&mut self.destinations_error, destinations.as_ref().err().cloned());
        if let Some(error) =
            self.destinations_error.as_ref().filter(|_| self.destinations_error != former_error)
        {
            tracing::warn!("the destinations could not be read, so alerts wait: {error}");
        }
        if let Ok(destinations) = destinations {
            self.outbox.set_destinations(destinations);
            for Reading { station, health, .. } in self.monitor.all_known() {
                self.outbox.note(&station.name, &health.alerts);
            }
        }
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
        self.gateways.set_stations(&settings.stations);
        self.exports.protect_logs_of(&settings);
        self.monitor.keep_only(|name| self.scheduler.station(name).is_some());
        self.environment.watched_files.keep_only(|name| self.scheduler.station(name).is_some());
        if self.watch.is_some() {
            self.file_changes.set_stations(&settings.stations);
        }
        for station in self.recordings.set_stations(&settings.stations) {
            self.ports.end_recording(&station);
        }
        for station in &changed {
            self.monitor.mark_changed(&station.name);
            self.ports.amend(station);
        }
        (self.settings, self.load_error) = (settings, load_error);

        match self.settings_error() {
            Some(error) => tracing::warn!("the settings could not all be read: {error}"),
            None if self.watch.is_some() => {
                tracing::info!(stations = changed.len(), "the settings have changed")
            }
            None => {}
        }
        if self.watch.is_some() {
            self.monitor.look_at(changed.iter(), awake_for(self.watch.as_ref(), &self.environment));
        }
        true
    }
}
