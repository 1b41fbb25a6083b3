//! Keeps a log's index up to date in the background, while the log is in view.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::Context;

use crate::gui::background::ProgressTask;
use crate::logfile::{DateOrder, Index, LogError};

/// A running download is followed no more often than this.
const REFRESH_GAP: Duration = Duration::from_millis(400);

type Reading = ProgressTask<Result<Option<Index>, LogError>>;

pub struct Loader {
    path: PathBuf,
    /// This is `None` unless the user chose the order of the dates.
    dates: Option<DateOrder>,
    loaded: Option<Result<Arc<Index>, LogError>>,
    reading: Option<Reading>,
    stale: bool,
    last_start: Option<Instant>,
}

impl Loader {
    pub fn new(path: PathBuf) -> Self {
        Self { path, dates: None, loaded: None, reading: None, stale: true, last_start: None }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A read that the user cancelled starts again only when they ask for it.
    pub fn mark_stale(&mut self) {
        self.stale |= self.error() != Some(&LogError::Cancelled);
    }

    pub fn retry(&mut self) {
        (self.stale, self.last_start) = (true, None);
    }

    /// Reads the file afresh, with its dates in this order.
    pub fn choose_dates(&mut self, order: DateOrder) {
        *self = Self { dates: Some(order), ..Self::new(self.path.clone()) };
    }

    /// Drops the index after rows could not be read through it. A file that has changed is indexed again.
    pub fn fail(&mut self, error: LogError) {
        self.stale = matches!(error, LogError::Changed(_));
        self.loaded = Some(Err(error));
    }

    pub fn error(&self) -> Option<&LogError> {
        self.loaded.as_ref()?.as_ref().err()
    }

    pub fn reading(&self) -> Option<&Reading> {
        self.reading.as_ref()
    }

    /// Returns whether the index includes every change to the file that has been reported.
    pub fn is_current(&self) -> bool {
        !self.stale && self.reading.is_none()
    }

    pub fn index(&mut self, context: &Context) -> Option<Arc<Index>> {
        if let Some(outcome) = ProgressTask::finish(&mut self.reading).and_then(Result::transpose) {
            self.loaded = Some(outcome.map(Arc::new));
        }
        let index = self.loaded.as_ref().and_then(|loaded| loaded.as_ref().ok()).cloned();
        if self.stale && self.reading.is_none() {
            match self.last_start.and_then(|start| REFRESH_GAP.checked_sub(start.elapsed())) {
                Some(wait) => context.request_repaint_after(wait),
                None => {
                    let (path, dates, old) = (self.path.clone(), self.dates, index.clone());
                    (self.stale, self.last_start) = (false, Some(Instant::now()));
                    self.reading = Some(ProgressTask::spawn(context, move |monitor| match old {
                        Some(old) => old.refreshed(monitor),
                        None => Index::open_with(&path, dates, monitor).map(Some),
                    }));
                }
            }
        }
        index
    }
}
