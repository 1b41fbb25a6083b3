//! Keeping every station's health and alerts up to date, on a thread of their own.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use jiff::ZonedDateTime;

use super::alerts::{needs_review, review, unchecked_alert};
use super::background::{Background, Wake};
use super::health::Fingerprint;
use super::{Environment, StationAlert, StationHealth, StationSummary, is_due};
use crate::link::Moment;
use crate::stations::{Station, StationName};

/// Alerts that cannot be kept for so long are an alert themselves.
const UNCHECKED_GRACE: Duration = Duration::from_secs(120);

/// What was last read of a station.
#[derive(Clone)]
pub(super) struct Reading {
    pub station: Arc<Station>,
    pub health: Arc<StationHealth>,
    /// The files were like this before they were read. It is `None` once they are known to have changed.
    fingerprint: Option<Fingerprint>,
}

pub(super) struct Monitor {
    known: HashMap<StationName, Reading>,
    /// The alerts of these stations cannot be kept. That is to be told at this moment, or has been.
    unchecked: HashMap<StationName, Option<Moment>>,
    thread: Background<Vec<Reading>>,
}

impl Monitor {
    pub fn start(environment: &Environment, wake: &Wake) -> Self {
        Self {
            known: HashMap::new(),
            unchecked: HashMap::new(),
            thread: Background::start(environment, wake),
        }
    }

    pub fn is_idle(&self) -> bool {
        self.thread.is_idle()
    }

    pub fn all_known(&self) -> impl Iterator<Item = &Reading> {
        self.known.values()
    }

    pub fn keep_only(&mut self, is_kept: impl Fn(&StationName) -> bool) {
        self.known.retain(|name, _| is_kept(name));
        self.unchecked.retain(|name, _| is_kept(name));
    }

    /// The station's files are read next time, even if they look the same.
    pub fn mark_changed(&mut self, name: &StationName) {
        if let Some(reading) = self.known.get_mut(name) {
            reading.fingerprint = None;
        }
    }

    /// Reads those `stations` whose files have changed, or whose alerts have with time.
    pub fn look_at<'a>(&mut self, stations: impl Iterator<Item = &'a Station>, awake_for: Duration) {
        let order = |station: &Station| match self
            .known
            .get(&station.name)
            .filter(|known| known.fingerprint.is_some())
        {
            Some(known) => (known.station.clone(), Some(known.clone())),
            None => (Arc::new(station.clone()), None),
        };
        let orders: Vec<_> = stations.map(order).collect();
        self.thread.push(move |environment| {
            let now = environment.clock.zoned();
            let read = |(station, known): (Arc<Station>, Option<Reading>)| {
                let fingerprint = Some(Fingerprint::of(&environment.home, &station));
                let is_current = known.is_some_and(|known| {
                    known.fingerprint == fingerprint
                        && !needs_review(&known.health, &station, &now, awake_for)
                });
                let health = (!is_current).then(|| Arc::new(review(environment, &station, awake_for)))?;
                Some(Reading { station, health, fingerprint })
            };
            orders.into_iter().filter_map(read).collect()
        });
    }

    /// Returns every station as it is known, once all have been read. With `may_wait` it also returns `None` while
    /// one is due or being downloaded.
    pub fn summaries(
        &self,
        stations: &[Station],
        may_wait: bool,
        now: &ZonedDateTime,
    ) -> Option<Vec<StationSummary>> {
        let summary = |station: &Station| {
            let Reading { station, health, .. } = self.known.get(&station.name)?.clone();
            let expects_news = health.history.is_under_way() || is_due(&station, &health.history, now);
            (!may_wait || !expects_news).then_some(StationSummary { station, health })
        };
        stations.iter().map(summary).collect()
    }

    /// Returns an alert, once, for a station whose own have stayed impossible to read or store.
    pub fn unchecked_alert(&mut self, environment: &Environment, reading: &Reading) -> Option<StationAlert> {
        let (station, now) = (&reading.station, environment.clock.now());
        let Some(error) = &reading.health.alerts_error else {
            self.unchecked.remove(&station.name);
            return None;
        };
        let tell_at = self.unchecked.entry(station.name.clone()).or_insert(Some(now + UNCHECKED_GRACE));
        tell_at.take_if(|moment| *moment <= now)?;
        let _log = environment.enter_log();
        tracing::warn!(station = station.name.as_str(), "the alerts are not up to date: {error}");
        Some(StationAlert {
            station: station.name.clone(),
            alert: unchecked_alert(environment, station, error),
        })
    }

    /// Returns what has been read, each with whether the station was known before. A station that `is_current` refuses
    /// was changed meanwhile, and is being read again.
    pub fn take_results(&mut self, is_current: impl Fn(&Station) -> bool) -> Vec<(Reading, bool)> {
        let results = self.thread.take_results().into_iter().flatten();
        let keep = |reading: Reading| {
            let was_known = self.known.insert(reading.station.name.clone(), reading.clone()).is_some();
            (reading, was_known)
        };
        results.filter(|reading| is_current(&reading.station)).map(keep).collect()
    }
}
