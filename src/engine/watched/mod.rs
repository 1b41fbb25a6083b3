//! Stations that are another program's file: reading them, and telling a fault from a file that is being replaced.

mod changes;
mod growth;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

pub(super) use self::changes::FileChanges;
pub use self::growth::longest_pause;
pub(super) use self::growth::{note_growth, overdue};
use super::samples::origin_of;
use crate::analysis::{ChannelSettings, ChannelSetup};
use crate::link::{Cancel, Clock, Moment};
use crate::logfile::{Choices, FileError, LogError, Monitor, Origin, Snapshot, first_line_checksum};
use crate::stations::{Station, StationName};
use crate::system::{folder_of, size_and_time};

/// A file that was sound gets so long to come back, since the other program may be replacing it.
const REPLACING_TIME: Duration = Duration::from_secs(20);
/// A file that has lost rows is still being written until it has stayed the same for so long. A process that has
/// never seen a file sound waits as long for one that has just changed.
pub(super) const SETTLING_TIME: Duration = Duration::from_secs(2);
const LONGEST_HEADER: u64 = 16 << 10;
const RETRY_PAUSE: Duration = Duration::from_millis(200);

/// Why a watched file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file} cannot be watched: {cause}")]
pub struct WatchError {
    pub file: PathBuf,
    pub cause: LogError,
    /// The file is short and holds no table, so it may be only a header. This is the checksum of its first line.
    pub(super) header: Option<u32>,
}

impl WatchError {
    pub fn new(file: &Path, cause: LogError) -> Self {
        let is_short = || size_and_time(file).is_some_and(|(size, _)| size <= LONGEST_HEADER);
        let may_be_header = matches!(cause, LogError::NotALog(_) | LogError::NoSamples { .. }) && is_short();
        let header = may_be_header.then(|| first_line_checksum(file).ok()).flatten();
        Self { file: file.to_owned(), cause, header }
    }

    pub fn is_missing(&self) -> bool {
        matches!(self.cause, LogError::File(FileError::Missing(_) | FileError::FolderMissing(_)))
    }

    /// Returns whether the user can settle it by saying how the file is to be read.
    pub fn needs_choice(&self) -> bool {
        use LogError::{AmbiguousNumber, MonthFirst, UnsureDates, WrongDateOrder};
        matches!(
            self.cause,
            UnsureDates { .. } | MonthFirst { .. } | WrongDateOrder { .. } | AmbiguousNumber { .. }
        )
    }

    /// Returns whether it can mend while the file's size and time stay the same, as a lock or a permission can.
    pub(super) fn may_mend_unseen(&self) -> bool {
        matches!(self.cause, LogError::File(_) | LogError::Changed(_)) && !self.is_missing()
    }
}

/// What one look at a watched file has found.
pub(super) struct Look {
    /// It is `Ok(None)` while the file seems to be being replaced.
    pub outcome: Result<Option<Arc<Snapshot>>, WatchError>,
    /// While the file is being replaced, this is how it was before.
    pub before: Option<Arc<Snapshot>>,
}

/// What this process knows of each watched file, so that a growing one is not read whole at each change.
#[derive(Clone, Default)]
pub(super) struct WatchedFiles(Arc<Mutex<HashMap<StationName, Arc<Mutex<Known>>>>>);

#[derive(Default)]
struct Known {
    /// The rest holds for as long as the station has this file, these choices and these channels.
    settings: (PathBuf, Choices, Vec<ChannelSettings>),
    sound: Option<Arc<Snapshot>>,
    /// The file has not been sound since this moment.
    doubted_since: Option<Moment>,
    /// The file has lost rows, and has been like this since this moment.
    shorter: Option<(Arc<Snapshot>, Moment)>,
}

impl WatchedFiles {
    pub fn keep_only(&self, is_kept: impl Fn(&StationName) -> bool) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).retain(|name, _| is_kept(name));
    }

    /// Reads the station's file through the channels of `setup`.
    pub fn look(&self, clock: &dyn Clock, station: &Station, setup: &ChannelSetup) -> Look {
        let known = self
            .0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(station.name.clone())
            .or_default()
            .clone();
        let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
        let origin = origin_of(station, setup.live_conversion()).unwrap_or_default();
        let settings = (origin.file.clone(), origin.choices.clone(), setup.channels.clone());
        if known.settings != settings {
            *known = Known { settings, ..Known::default() };
        }
        let outcome = known.look(clock, &origin).map_err(|cause| WatchError::new(&origin.file, cause));
        Look { before: known.sound.clone().filter(|_| matches!(outcome, Ok(None))), outcome }
    }
}

impl Known {
    fn look(&mut self, clock: &dyn Clock, origin: &Origin) -> Result<Option<Arc<Snapshot>>, LogError> {
        let earlier = self.shorter.as_ref().map(|(shorter, _)| shorter).or(self.sound.as_ref());
        let mut outcome = read(origin, earlier.map(Arc::as_ref).filter(|_| !self.has_failed()));
        if self.sound.is_none() && self.doubted_since.is_none() {
            let deadline = clock.now() + SETTLING_TIME;
            while outcome.is_err() && clock.now() < deadline && has_just_changed(&origin.file) {
                clock.sleep(RETRY_PAUSE);
                outcome = read(origin, None);
            }
        }
        let now = clock.now();
        let may_wait = self.sound.is_some() && now - self.doubted_since.unwrap_or(now) < REPLACING_TIME;
        match outcome.map(Arc::new) {
            Ok(snapshot) if !may_wait || self.has_settled(&snapshot, now) => {
                (self.sound, self.doubted_since, self.shorter) = (Some(snapshot.clone()), None, None);
                return Ok(Some(snapshot));
            }
            Ok(_) => {}
            Err(error) if !may_wait => {
                (self.sound, self.doubted_since, self.shorter) = (None, Some(now), None);
                return Err(error);
            }
            Err(_) => self.shorter = None,
        }
        self.doubted_since.get_or_insert(now);
        Ok(None)
    }

    /// A file that could not be read is read afresh, since it may have come back in another layout.
    fn has_failed(&self) -> bool {
        self.doubted_since.is_some() && self.shorter.is_none()
    }

    fn has_settled(&mut self, snapshot: &Arc<Snapshot>, now: Moment) -> bool {
        if self.sound.as_ref().is_some_and(|sound| snapshot.may_be_misled(sound)) {
            return false;
        }
        if self.sound.as_ref().is_none_or(|sound| snapshot.index.counts.samples >= sound.index.counts.samples)
        {
            return true;
        }
        let unchanged = self.shorter.take().filter(|(shorter, _)| shorter.stamp == snapshot.stamp);
        let since = unchanged.map_or(now, |(_, since)| since);
        self.shorter = Some((snapshot.clone(), since));
        now - since >= SETTLING_TIME
    }
}

fn read(origin: &Origin, earlier: Option<&Snapshot>) -> Result<Snapshot, LogError> {
    Snapshot::read(origin, earlier, &Monitor { cancel: &Cancel::default(), progress: &|_| {} })
}

/// A file that was removed has left its time on its folder.
fn has_just_changed(file: &Path) -> bool {
    let changed = size_and_time(file).or_else(|| size_and_time(folder_of(file)));
    changed.is_some_and(|(_, time)| time.elapsed().is_ok_and(|age| age < SETTLING_TIME))
}
