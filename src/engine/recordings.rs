//! When each stored recording is next started. It touches no file and no port, and is told the time.

use std::time::Duration;

use super::JobError;
use super::schedule::RETRY_PAUSES;
use crate::link::Moment;
use crate::stations::{Station, StationName};

/// A port that is in use is tried again this often.
const BUSY_PAUSE: Duration = Duration::from_secs(1);
const CABLE_PAUSE: Duration = Duration::from_secs(5);
/// A call that was made this long ago no longer lengthens the pause before the next.
const CALLS_FORGOTTEN: Duration = Duration::from_secs(3 * 3600);

#[derive(Default)]
pub(super) struct Recordings(Vec<Recording>);

struct Recording {
    station: Station,
    not_before: Moment,
    recent_calls: usize,
}

impl Recordings {
    /// Returns the stations, as they were, whose connection can no longer serve their recording.
    pub fn set_stations(&mut self, stations: &[Station]) -> Vec<Station> {
        let mut old = std::mem::take(&mut self.0);
        for station in stations.iter().filter(|station| station.collection.record.is_some()) {
            let kept = old
                .iter()
                .position(|old| old.station.connects_like(station))
                .map(|place| old.swap_remove(place));
            let (not_before, recent_calls) =
                kept.map(|kept| (kept.not_before, kept.recent_calls)).unwrap_or_default();
            self.0.push(Recording { station: station.clone(), not_before, recent_calls });
        }
        old.into_iter().map(|recording| recording.station).collect()
    }

    /// Returns each recording with the moment from which it may be started.
    pub fn starts(&self) -> impl Iterator<Item = (&Station, Moment)> {
        self.0.iter().map(|recording| (&recording.station, recording.not_before))
    }

    pub fn hold_back(&mut self, name: &StationName, until: Moment) {
        for recording in self.0.iter_mut().filter(|recording| recording.station.name == *name) {
            recording.not_before = recording.not_before.max(until);
        }
    }

    /// The call was a good one, so the next is made as soon as the port is free.
    pub fn gave_way(&mut self, name: &StationName, now: Moment) {
        for recording in self.0.iter_mut().filter(|recording| recording.station.name == *name) {
            (recording.recent_calls, recording.not_before) = (0, now + BUSY_PAUSE);
        }
    }

    /// Calls cost money, so those that fail or soon drop are made ever more seldom.
    pub fn attempt_ended(&mut self, name: &StationName, outcome: &Result<(), JobError>, now: Moment) {
        let Some(recording) = self.0.iter_mut().find(|recording| recording.station.name == *name) else {
            return;
        };
        if now - recording.not_before > CALLS_FORGOTTEN {
            recording.recent_calls = 0;
        }
        let pause = match outcome {
            Err(error) if error.is_port_busy() => BUSY_PAUSE,
            _ if recording.station.phone.is_some() => {
                recording.recent_calls += 1;
                Duration::from_secs(60 * RETRY_PAUSES[recording.recent_calls.min(RETRY_PAUSES.len()) - 1])
            }
            Ok(()) => BUSY_PAUSE,
            Err(_) => CABLE_PAUSE,
        };
        recording.not_before = now + pause;
    }
}
