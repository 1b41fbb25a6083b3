//! Watched files in words.

use std::path::Path;
use std::time::Duration;

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::engine::WatchError;
use crate::logfile::{DateBasis, LogError, Snapshot};

impl Explain for WatchError {
    fn explain(&self, text: Text) -> Problem {
        let (path, cause) = (shown(&self.file), self.cause.explain(text));
        match &self.cause {
            _ if self.is_missing() => problem!(text, "error-watched-missing", path = path),
            LogError::Empty(_) => problem!(text, "error-watched-empty", path = path),
            _ if self.needs_choice() => Problem {
                remedy: tr!(text, "watched-choose"),
                command_hint: Some(tr!(text, "watched-choose-command")),
                ..cause
            },
            _ => cause,
        }
    }
}

impl Text {
    /// Without a `pause`, the file has never had a sample.
    pub(super) fn not_growing(self, file: &Path, pause: Option<Duration>) -> Problem {
        let text = self;
        match pause {
            Some(pause) => {
                problem!(text, "error-watched-stopped", time = text.duration(pause), path = shown(file))
            }
            None => problem!(text, "error-watched-no-samples", path = shown(file)),
        }
    }

    /// Returns what the user should check in how a watched file is read.
    pub fn snapshot_warnings(self, snapshot: &Snapshot) -> Vec<Problem> {
        let (text, index) = (self, &snapshot.index);
        let dates =
            (index.date_basis == DateBasis::Assumed).then(|| problem!(text, "error-log-dates-assumed"));
        dates.into_iter().chain(index.doubts().into_iter().map(|doubt| doubt.explain(text))).collect()
    }

    /// Says in a line what a watched file holds.
    pub fn snapshot(self, snapshot: &Snapshot) -> String {
        let (text, index) = (self, &snapshot.index);
        let Some(latest) = snapshot.latest_values() else { return tr!(text, "watched-found-nothing") };
        tr!(
            text,
            "watched-found",
            samples = text.samples(index.counts.samples),
            time = text.minute(latest.time.civil()),
            channels = text.names(index.channels.iter().map(|channel| &channel.name)),
        )
    }
}
