//! Keeps the index of a log or of a station's history up to date in the background, while it is in view.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use eframe::egui::Context;

use crate::analysis::{ChannelSetup, LogChannels};
use crate::engine::{SamplesError, WatchError, log_channels, raw_values};
use crate::gui::background::ProgressTask;
use crate::logfile::{Choices, Index, LatestValues, LogError, Monitor, Origin};
use crate::stations::{Station, StationName};
use crate::store::Home;
use crate::text::{Explain, Problem, Text};

/// A running download is followed no more often than this.
const REFRESH_GAP: Duration = Duration::from_millis(400);

type Reading = ProgressTask<Result<Option<Loaded>, SamplesError>>;

#[derive(Clone)]
pub struct Loaded {
    pub index: Arc<Index>,
    /// It stays the same for as long as the channels keep their ids and their meaning.
    pub edition: u64,
    /// A file that belongs to no station has an empty one.
    pub setup: Arc<ChannelSetup>,
    pub log: LogChannels,
    /// These are the last sample's numbers as the logger wrote them.
    pub raw: Option<LatestValues>,
}

/// What is to be read.
#[derive(Clone)]
struct Wanted {
    path: PathBuf,
    station: Option<(Home, StationName)>,
    choices: Choices,
    is_raw: bool,
    is_watched: bool,
}

pub struct Loader {
    wanted: Wanted,
    loaded: Option<Result<Arc<Loaded>, SamplesError>>,
    reading: Option<Reading>,
    stale: bool,
    last_start: Option<Instant>,
}

impl Loader {
    /// With a station, `path` is read as that station's history.
    pub fn new(path: PathBuf, station: Option<(&Home, &Station)>) -> Self {
        let choices = station.map(|(_, station)| station.choices()).unwrap_or_default();
        let is_watched = station.is_some_and(|(_, station)| station.kind().is_watched());
        let station = station.map(|(home, station)| (home.clone(), station.name.clone()));
        Self::of(Wanted { path, station, choices, is_raw: false, is_watched })
    }

    pub fn choices(&self) -> &Choices {
        &self.wanted.choices
    }

    pub fn is_watched(&self) -> bool {
        self.wanted.is_watched
    }

    fn of(wanted: Wanted) -> Self {
        Self { wanted, loaded: None, reading: None, stale: true, last_start: None }
    }

    pub fn path(&self) -> &Path {
        &self.wanted.path
    }

    pub fn station(&self) -> Option<&StationName> {
        self.wanted.station.as_ref().map(|(_, name)| name)
    }

    /// A read that the user cancelled starts again only when they ask for it.
    pub fn mark_stale(&mut self) {
        self.stale |= self.error() != Some(&LogError::Cancelled.into());
    }

    pub fn retry(&mut self) {
        (self.stale, self.last_start) = (true, None);
    }

    /// Reads the file afresh, unless these are the choices that it has.
    pub fn choose(&mut self, choices: &Choices) {
        if *choices != self.wanted.choices {
            *self = Self::of(Wanted { choices: choices.clone(), ..self.wanted.clone() });
        }
    }

    pub fn is_raw(&self) -> bool {
        self.wanted.is_raw
    }

    /// Reads the file afresh, with or without the station's channels.
    pub fn set_raw(&mut self, is_raw: bool) {
        *self = Self::of(Wanted { is_raw, ..self.wanted.clone() });
    }

    /// Drops the index after rows could not be read through it. A file that has changed is indexed again.
    pub fn fail(&mut self, error: LogError) {
        self.stale = matches!(error, LogError::Changed(_));
        self.loaded = Some(Err(error.into()));
    }

    pub fn error(&self) -> Option<&SamplesError> {
        self.loaded.as_ref()?.as_ref().err()
    }

    /// A watched file's trouble is told in the words that its station has for it.
    pub fn explain(&self, error: &SamplesError, text: Text) -> Problem {
        match error {
            SamplesError::Log(error) if self.is_watched() => {
                WatchError::new(self.path(), error.clone()).explain(text)
            }
            _ => error.explain(text),
        }
    }

    pub fn reading(&self) -> Option<&Reading> {
        self.reading.as_ref()
    }

    /// Returns whether the index includes every change to the file that has been reported.
    pub fn is_current(&self) -> bool {
        !self.stale && self.reading.is_none()
    }

    pub fn get(&mut self, context: &Context) -> Option<Arc<Loaded>> {
        if let Some(outcome) = ProgressTask::finish(&mut self.reading).and_then(Result::transpose) {
            self.loaded = Some(outcome.map(Arc::new));
        }
        let loaded = self.loaded.as_ref().and_then(|loaded| loaded.as_ref().ok()).cloned();
        if self.stale && self.reading.is_none() {
            match self.last_start.and_then(|start| REFRESH_GAP.checked_sub(start.elapsed())) {
                Some(wait) => context.request_repaint_after(wait),
                None => {
                    let (wanted, old) = (self.wanted.clone(), loaded.clone());
                    (self.stale, self.last_start) = (false, Some(Instant::now()));
                    self.reading = Some(ProgressTask::spawn(context, move |monitor| {
                        wanted.read(old.as_deref(), monitor)
                    }));
                }
            }
        }
        loaded
    }
}

impl Wanted {
    /// Returns `None` if nothing has changed since `old` was read.
    fn read(&self, old: Option<&Loaded>, monitor: &Monitor<'_>) -> Result<Option<Loaded>, SamplesError> {
        static EDITIONS: AtomicU64 = AtomicU64::new(1);
        let setup = self.station.as_ref().map(|(home, name)| ChannelSetup::load(home, name));
        let setup = Arc::new(setup.transpose()?.unwrap_or_default());
        let old = old.filter(|old| self.is_raw || old.setup.converts_like(&setup));
        let index = match old {
            Some(old) => match old.index.refreshed(monitor)? {
                Some(index) => index,
                None => return Ok((old.setup != setup).then(|| Loaded { setup, ..old.clone() })),
            },
            None => {
                let (with_older, conversion) =
                    (self.station.is_some() && !self.is_watched, setup.conversion().filter(|_| !self.is_raw));
                Index::read(
                    Origin { file: self.path.clone(), with_older, choices: self.choices.clone(), conversion },
                    monitor,
                )?
            }
        };
        let ids = |index: &Index| {
            index.channels.iter().map(|channel| (channel.id, channel.name.clone())).collect::<Vec<_>>()
        };
        let same = old.filter(|old| ids(&old.index) == ids(&index));
        let edition = same.map_or_else(|| EDITIONS.fetch_add(1, Ordering::Relaxed), |old| old.edition);
        let raw =
            self.station.as_ref().and_then(|(home, _)| raw_values(home, &index, self.is_watched).ok()?);
        Ok(Some(Loaded {
            log: log_channels(&index, raw.as_ref()),
            raw,
            edition,
            setup,
            index: Arc::new(index),
        }))
    }
}
