//! A station's jobs and connection, as the engine's events have told them.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Instant;

use eframe::egui::Context;

use crate::engine::{Event, Job, JobError, Notice, Progress, Request};
use crate::link::{Cancel, Trace};
use crate::modem::Step;
use crate::stations::Station;
use crate::text::{Text, tr};

const MOST_STEPS: usize = 40;

/// This decides how much of a job's result the page shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ShowResult {
    All,
    /// This suits a job that the user did not ask for, which must not wipe the result of the one they did.
    Errors,
    Nothing,
}

/// Dropping it cancels its jobs.
pub struct JobTracker {
    events: Receiver<Event>,
    emit: Arc<dyn Fn(Event) + Send + Sync>,
    /// These jobs were submitted and have not finished. The oldest comes first.
    jobs: VecDeque<(Job, Cancel, ShowResult)>,
    /// The oldest of them has its turn on the port.
    pub started: bool,
    /// The station is held connected between jobs.
    pub connected: bool,
    pub progress: Option<Progress>,
    /// While a recording runs, it has written this many rows.
    pub recorded_rows: Option<u64>,
    pub call_since: Option<Instant>,
    /// These are the steps of the present connection, or else of the last.
    pub steps: Vec<Step>,
    pub outcome: Option<(Job, Result<(), JobError>)>,
    pub trouble: Option<JobError>,
    /// The latest notice of each kind stays until the user dismisses it.
    pub notices: Vec<Notice>,
    /// The user has been reminded of an idle call.
    pub reminded: bool,
    pub trace: Trace,
}

impl JobTracker {
    pub fn new(context: &Context) -> Self {
        let (sender, events) = mpsc::channel();
        let context = context.clone();
        let emit = Arc::new(move |event| {
            _ = sender.send(event);
            context.request_repaint();
        });
        Self {
            events,
            emit,
            jobs: VecDeque::new(),
            started: false,
            connected: false,
            progress: None,
            recorded_rows: None,
            call_since: None,
            steps: Vec::new(),
            outcome: None,
            trouble: None,
            notices: Vec::new(),
            reminded: false,
            trace: Trace::default(),
        }
    }

    /// Records a job, which the caller must hand to the engine.
    pub fn request(&mut self, station: &Station, job: Job, show_result: ShowResult) -> Request {
        if show_result == ShowResult::All {
            (self.outcome, self.trouble) = (None, None);
        }
        if !self.connected && self.jobs.is_empty() {
            self.steps.clear();
        }
        self.reminded = false;
        let cancel = Cancel::default();
        self.jobs.push_back((job.clone(), cancel.clone(), show_result));
        Request { station: station.clone(), job, cancel, trace: self.trace.clone(), emit: self.emit.clone() }
    }

    pub fn job(&self) -> Option<&Job> {
        self.jobs.front().map(|(job, ..)| job)
    }

    /// Returns whether a job is waiting behind the one under way.
    pub fn is_queueing(&self) -> bool {
        self.jobs.len() > 1
    }

    pub fn is_stopping(&self) -> bool {
        self.jobs.front().is_some_and(|(_, cancel, _)| cancel.is_cancelled())
    }

    /// Returns whether closing the window would cut something short.
    pub fn is_busy(&self) -> bool {
        self.job().is_some() || self.call_since.is_some()
    }

    /// Returns the reason why no other job can start now, if there is one.
    pub fn busy_reason(&self, text: Text) -> Option<String> {
        match self.job()? {
            Job::Console(_) => Some(tr!(text, "console-first")),
            _ => Some(tr!(text, "finish-first")),
        }
    }

    pub fn cancel(&self) {
        for (_, cancel, _) in self.jobs.iter().filter(|(job, ..)| *job != Job::Disconnect) {
            cancel.cancel();
        }
    }

    /// Returns the error that the user has yet to dismiss.
    pub fn error(&self) -> Option<&JobError> {
        let failed = self.outcome.as_ref().and_then(|(_, outcome)| outcome.as_ref().err());
        self.trouble.as_ref().or(failed.filter(|error| **error != JobError::CANCELLED))
    }

    pub fn dismiss_error(&mut self) {
        if self.trouble.take().is_none() {
            self.outcome = None;
        }
    }

    /// Returns whether the last job ended before the device was reached.
    pub fn connect_failed(&self) -> bool {
        matches!(self.outcome, Some((_, Err(JobError::Connect(_)))))
    }

    /// Applies the next event, and returns it for whoever else is interested.
    pub fn next_event(&mut self) -> Option<Event> {
        let event = self.events.try_recv().ok()?;
        match &event {
            Event::Started => self.started = true,
            Event::Step(step) => self.take_step(*step),
            Event::Answered(_) => self.trouble = None,
            Event::Progress(progress) => self.progress = Some(progress.clone()),
            Event::Recording(rows) => self.recorded_rows = *rows,
            Event::Notice(notice) => {
                self.notices.retain(|earlier| !earlier.is_same_kind(notice));
                self.notices.push(notice.clone());
            }
            Event::Trouble(error) => self.trouble = Some(error.clone()),
            Event::Connected(connected) => self.connected = *connected,
            Event::Reminder => self.reminded = true,
            Event::Finished(outcome) => {
                (self.started, self.progress) = (false, None);
                let is_news = outcome.is_err() && self.error().is_none();
                if let Some((job, _, shown)) = self.jobs.pop_front()
                    && (shown == ShowResult::All || (shown == ShowResult::Errors && is_news))
                {
                    self.outcome = Some((job, outcome.clone()));
                }
            }
            _ => {}
        }
        Some(event)
    }

    fn take_step(&mut self, step: Step) {
        match step {
            Step::CallUp => self.call_since = Some(Instant::now()),
            Step::CallEnded => (self.call_since, self.reminded) = (None, false),
            _ => {}
        }
        if self.steps.last() != Some(&step) {
            self.steps.drain(..self.steps.len().saturating_sub(MOST_STEPS));
            self.steps.push(step);
        }
    }
}

impl Drop for JobTracker {
    fn drop(&mut self) {
        self.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::devices::rtu::Warning;
    use crate::logfile::{Period, Stamp};

    #[test]
    fn a_warning_replaces_only_one_of_its_own_kind() {
        let mut tracker = JobTracker::new(&Context::default());
        let [old, new] = [60, 120].map(|to| Period { from: Stamp(0), to: Stamp(to) });
        let notices = [Warning::Gap(old), Warning::UnsureNewest(new.to), Warning::Gap(new)].map(Notice::Rtu);
        for notice in &notices {
            (tracker.emit)(Event::Notice(notice.clone()));
            tracker.next_event();
        }
        assert_eq!(tracker.notices, notices[1..]);
    }
}
