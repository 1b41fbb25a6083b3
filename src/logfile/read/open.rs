//! Opening a file or a station's whole history, and noticing what has changed since.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::extend::ends;
use super::index::{Counts, Index, Monitor};
use super::origin::Origin;
use super::source::{LARGEST_FILE, LogSource};
use crate::logfile::{DateBasis, FileError, LogError};

impl Index {
    pub fn open(path: &Path, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        Self::read(Origin::file(path), monitor)
    }

    /// An older file that cannot be read is listed in [`Self::unread`], and costs only its own samples.
    pub fn read(origin: Origin, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        Self::read_without(origin, Vec::new(), monitor)?.without_superseded(monitor)
    }

    /// A file whose rows are all in later ones is left out, so that they come in their order and with any new columns.
    fn without_superseded(mut self, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        let superseded = self.superseded_files()?;
        if superseded.is_empty() {
            return Ok(self);
        }
        let (origin, left_out) =
            (std::mem::take(&mut self.origin), [std::mem::take(&mut self.superseded), superseded].concat());
        drop(self);
        Self::read_without(origin, left_out, monitor)?.without_superseded(monitor)
    }

    fn read_without(
        origin: Origin,
        superseded: Vec<PathBuf>,
        monitor: &Monitor<'_>,
    ) -> Result<Self, LogError> {
        let listing = origin.list_older();
        let mut index = Self {
            origin,
            listing: listing.clone(),
            superseded: superseded.clone(),
            date_basis: DateBasis::Usual,
            channels: Vec::new(),
            columns: Vec::new(),
            unread: Vec::new(),
            counts: Counts::default(),
            marks: Vec::new(),
            damage: Vec::new(),
            examples: Vec::new(),
            sources: Vec::new(),
            older: None,
            blocks: Vec::new(),
            levels: Vec::new(),
            spellings: Vec::new(),
            stretches: Vec::new(),
            ends: Default::default(),
            counters: Vec::new(),
        };
        let share = 1.0 / (listing.len() + 1) as f32;
        let followed_by = |index: &Self, place: usize, path: &Path| {
            let progress = |done| (monitor.progress)((place as f32 + done) * share);
            index.followed_by(path, &Monitor { cancel: monitor.cancel, progress: &progress })
        };
        for (place, (path, _)) in
            listing.iter().enumerate().filter(|(_, (path, _))| !superseded.contains(path))
        {
            match followed_by(&index, place, path) {
                Ok(longer) => index = longer,
                Err(LogError::Empty(_)) => {}
                Err(LogError::Cancelled) => return Err(LogError::Cancelled),
                Err(error) => index.unread.push((path.clone(), error)),
            }
        }
        match followed_by(&index, listing.len(), index.path()) {
            // A download that has just started over has saved nothing yet.
            Err(LogError::Empty(_) | LogError::File(FileError::Missing(_))) if !index.sources.is_empty() => {
                Ok(index)
            }
            outcome => outcome,
        }
    }

    fn followed_by(&self, path: &Path, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        let source = LogSource::examine(path, &self.origin.choices, monitor)?;
        let mut index = Self {
            date_basis: source.date_basis,
            older: (!self.sources.is_empty()).then(|| Arc::new(self.clone())),
            counts: Counts { lines: source.lines_before, ..self.counts },
            spellings: Vec::new(),
            ..self.clone()
        };
        index.sources.push(source);
        index.extended(monitor)
    }

    /// Returns the index of the files as they are now, or `None` if that is this one. Of a file that only grew, only
    /// the new part is read.
    pub fn refreshed(&self, monitor: &Monitor<'_>) -> Result<Option<Self>, LogError> {
        let afresh = || Self::read(self.origin.clone(), monitor).map(Some);
        if self.origin.list_older() != self.listing {
            return afresh();
        }
        if self.source().path != self.path() {
            let has_begun = crate::system::size_and_time(self.path()).is_some_and(|(size, _)| size > 0);
            return if has_begun { afresh() } else { Ok(None) };
        }
        let is_untouched = crate::system::size_and_time(self.path()) == self.source().examined;
        if !self.source().can_be_continued {
            return if is_untouched { Ok(None) } else { afresh() };
        }
        let file = self.source().open()?;
        let (length, indexed) = (file.length()?, self.length());
        // New rows may show how the dates are written, where the old ones did not.
        let may_tell =
            length > indexed && (self.date_basis == DateBasis::Assumed || self.counts.samples == 0);
        if may_tell || length < indexed || length > LARGEST_FILE || ends(&file, indexed)? != self.ends {
            return afresh();
        }
        (length > indexed).then(|| self.clone().extended(monitor)?.without_superseded(monitor)).transpose()
    }
}
