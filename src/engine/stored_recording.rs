//! A recording that is one of the station's settings. Whichever session keeps the station connected makes it, so
//! the service and the window can take turns without either knowing of the other.

use std::time::Duration;

use super::{Job, JobError, Session, Trigger};
use crate::link::{Cancel, Moment};
use crate::store::{History, PortUse, RecordingFailure};

/// The driver is given the recording's settings this often, and so takes up changes.
pub(super) const LOOK_EVERY: Duration = Duration::from_secs(1);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(10);
/// New rows are checked against the station's limits this often.
const CHECK_EVERY: Duration = Duration::from_secs(5);

#[derive(Default)]
pub(super) struct StoredRecording {
    is_begun: bool,
    next_look: Moment,
    next_check: Moment,
    /// The driver could not go on, and the history has yet to hear of that.
    failure: Option<JobError>,
    /// The history is known to hold this.
    noted: Option<Result<(), JobError>>,
}

impl Session {
    /// A port that another process holds is no failure, since that process may be making the recording.
    pub(super) fn connect_to_record(&mut self, cancel: &Cancel) -> Result<(), JobError> {
        self.lock_port(PortUse::Recording, Trigger::Due, cancel)?;
        self.follow_stored_recording();
        let connected = self.with_driver(|driver, context| driver.run(&Job::Connect, context));
        self.note_stored_recording(&connected, false);
        connected
    }

    /// Starts, changes or ends the recording, as the station's settings now say.
    pub(super) fn follow_stored_recording(&mut self) {
        let (every, now) = (self.station.collection.record, self.environment.clock.now());
        let StoredRecording { is_begun, next_look, .. } = self.stored_recording;
        if every.is_some() == is_begun && (!is_begun || now < next_look) {
            return;
        }
        match (every, is_begun) {
            (Some(_), false) => {
                self.warn_of_gone_files();
                self.start_recording_clock();
            }
            (None, _) => self.recording_clock = None,
            _ => {}
        }
        let outcome =
            self.with_driver(|driver, context| driver.record(every.map(|every| every.length()), context));
        let state = &mut self.stored_recording;
        state.is_begun = every.is_some();
        state.next_look = now + if outcome.is_ok() { LOOK_EVERY } else { PAUSE_AFTER_FAILURE };
        state.failure = outcome.err();
    }

    /// Keeps in the history why no row is being added, until one is. Returns whether the station's health may
    /// have changed.
    pub(super) fn note_stored_recording(&mut self, polled: &Result<(), JobError>, has_new_row: bool) -> bool {
        let (state, now) = (&mut self.stored_recording, self.environment.clock.now());
        let failure =
            state.failure.take().or(polled.clone().err()).filter(|error| *error != JobError::CANCELLED);
        if !state.is_begun || (failure.is_none() && !has_new_row) {
            return false;
        }
        let is_check_due =
            has_new_row && now >= state.next_check && !self.station.collection.limits.0.is_empty();
        if is_check_due {
            state.next_check = now + CHECK_EVERY;
        }
        let outcome = failure.map_or(Ok(()), Err);
        if state.noted.replace(outcome.clone()).as_ref() == Some(&outcome) {
            return is_check_due;
        }
        self.note_recording_failure(outcome.err().as_ref());
        true
    }

    /// Each retry has a session of its own, so the history is asked whether the failure is new.
    fn note_recording_failure(&self, error: Option<&JobError>) {
        let earlier =
            History::load(&self.environment.home, &self.station.name).unwrap_or_default().recording_failure;
        let since = earlier
            .as_ref()
            .map_or_else(|| self.environment.clock.zoned().timestamp(), |failure| failure.since);
        let failure = error
            .map(|error| RecordingFailure { since, problem: (self.environment.translator.problem)(error) });
        if failure != earlier {
            if let Some(error) = error {
                self.environment.log_problem(&self.station, "recording", error);
            }
            self.update_history(|history| history.recording_failure = failure);
        }
    }
}
