//! Keeping every station's health and alerts up to date, on a thread of their own.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use super::alerts::{needs_review, review};
use super::background::{Background, Wake};
use super::health::Fingerprint;
use super::{Environment, StationHealth};
use crate::stations::{Station, StationName};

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
    thread: Background<Vec<Reading>>,
}

impl Monitor {
    pub fn start(environment: &Environment, wake: &Wake) -> Self {
        Self { known: HashMap::new(), thread: Background::start(environment, wake) }
    }

    pub fn is_idle(&self) -> bool {
        self.thread.is_idle()
    }

    pub fn known(&self, name: &StationName) -> Option<&Reading> {
        self.known.get(name)
    }

    pub fn all_known(&self) -> impl Iterator<Item = &Reading> {
        self.known.values()
    }

    pub fn keep_only(&mut self, is_kept: impl Fn(&StationName) -> bool) {
        self.known.retain(|name, _| is_kept(name));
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

    /// Returns what has been read. A station that `is_current` refuses was changed meanwhile, and is being read again.
    pub fn take_results(&mut self, is_current: impl Fn(&Station) -> bool) -> Vec<Reading> {
        let results = self.thread.take_results().into_iter().flatten();
        let current: Vec<Reading> = results.filter(|reading| is_current(&reading.station)).collect();
        self.known.extend(current.iter().map(|reading| (reading.station.name.clone(), reading.clone())));
        current
    }
}
