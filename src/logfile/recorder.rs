//! Adding rows to a log as readings come in, timed by the PC, for devices that keep no log of their own.

use std::path::PathBuf;
use std::time::Duration;

use super::{FileError, Header, Item, OwnLog, Stamp};
use crate::link::{Clock, Moment};

pub struct Recorder {
    pub log: OwnLog,
    /// This and `bytes` count what has been written so far.
    pub rows: u64,
    pub bytes: u64,
    /// Earlier files were kept under these names, because no more channels would fit them.
    pub full_files: Vec<PathBuf>,
    last_row: Option<Stamp>,
    sync_every: Duration,
    sync_at: Moment,
}

impl Recorder {
    /// The first row is synced to disk, and later ones at most once in `sync_every`.
    pub fn new(log: OwnLog, sync_every: Duration) -> Self {
        let sync_at = Moment::default();
        Self { log, rows: 0, bytes: 0, full_files: Vec::new(), last_row: None, sync_every, sync_at }
    }

    /// Whether the present interval still lacks its row. Intervals are counted in the PC's civil time.
    pub fn is_due(&self, every: Duration, clock: &dyn Clock) -> bool {
        let interval = |time: Stamp| time.0.div_euclid(every.as_secs().max(1).cast_signed());
        self.last_row.map(interval) != Some(interval(clock.civil().into()))
    }

    pub fn add(&mut self, header: &Header, cells: Vec<String>, clock: &dyn Clock) -> Result<(), FileError> {
        let now = clock.civil();
        if !self.log.has_room_for(header) {
            self.full_files.push(self.log.set_aside(now)?);
        }
        let before = self.log.length();
        self.log.append_unsynced(header, &[Item::Row(now.into(), cells)])?;
        self.last_row = Some(now.into());
        self.rows += 1;
        self.bytes += self.log.length() - before;
        if clock.now() >= self.sync_at {
            self.sync_at = clock.now() + self.sync_every;
            self.log.sync()?;
        }
        Ok(())
    }
}
