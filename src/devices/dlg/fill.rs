//! Fetching by line what a download from a date left out.
//!
//! It goes into a file of its own, which is a plain beginning of the card's. Once that reaches the rows of the data
//! file, the two are joined in one replacement. So the data file is never half rewritten, and filling can stop anywhere.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use jiff::civil::DateTime;

use super::card::Card;
use super::gap::Gap;
use super::transfer::{Transfer, Until};
use super::{DlgError, Mismatch, pairing};
use crate::logfile::{self, FileError, LogFile, Store};
use crate::system::{Access, StagedFile};

const CHUNK: u64 = 1 << 20;

/// A data file with its gap.
pub(super) struct Gapped<'a> {
    pub path: &'a Path,
    pub store: &'a mut dyn Store,
    pub gap: Gap,
}

impl Gapped<'_> {
    /// Fills in for at most the `longest` time. Returns whether the data file is now the card's.
    pub fn fill(
        &mut self,
        card: &mut Card<'_>,
        transfer: &mut Transfer,
        longest: Option<Duration>,
        on_save: &mut dyn FnMut(&Transfer),
    ) -> Result<bool, DlgError> {
        let (until, now) = (Until::Offset { offset: self.gap.offset, longest }, card.client.clock().civil());
        let mut filled = self.open_filled(now)?;
        match pairing::check(card, &mut filled, 0) {
            Ok(sound) if sound < filled.length() => drop(filled.set_end_aside(sound)?),
            Ok(_) => {}
            // The data file has just matched the card, so this one was edited. It stays, as an older file.
            Err(DlgError::Mismatch(_)) => filled = self.begin_filled(now)?,
            Err(error) => return Err(error),
        }
        if filled.length() == 0 {
            // These bytes tie the file to this card, should another be put in before the next read.
            transfer.save(&mut filled, self.gap.through_first_sample(), until)?;
            on_save(transfer);
            pairing::check(card, &mut filled, 0)?;
        }
        let outcome = transfer.run(card, &mut filled, until, on_save);
        let synced = filled.sync();
        outcome.and(synced.map_err(DlgError::from))?;
        if filled.length() < self.gap.offset {
            return Ok(false);
        }
        self.join(filled).map(|()| true)
    }

    pub fn open_filled(&mut self, now: DateTime) -> Result<LogFile, FileError> {
        match self.gap.filled_file(self.path) {
            Some(path) => LogFile::open(&path),
            None => self.begin_filled(now),
        }
    }

    /// The name is noted first, so that a kill leaves no stray file.
    fn begin_filled(&mut self, now: DateTime) -> Result<LogFile, FileError> {
        let path = logfile::dated_name(&logfile::real_path(self.path), now);
        self.gap.filled_in = path.file_name().map(|name| name.to_string_lossy().into_owned());
        self.gap.note(self.path)?;
        LogFile::open(&path)
    }

    fn join(&mut self, mut filled: LogFile) -> Result<(), DlgError> {
        if pairing::block_before(&mut filled, self.gap.offset)? != self.gap.lead_in.0 {
            return Err(DlgError::Mismatch(Mismatch::Tail));
        }
        let joined = stage(self.path)?;
        let length = self.store.length();
        copy(&mut filled, 0..self.gap.offset, &joined)?;
        copy(self.store, self.gap.header_length..length, &joined)?;
        self.store.replace_with(joined)?;
        drop(filled);
        Ok(Gap::forget(self.path, self.store)?)
    }
}

/// Begins the file that is to take the place of the data file at `path`.
pub(super) fn stage(path: &Path) -> Result<StagedFile, FileError> {
    StagedFile::beside(&logfile::real_path(path), Access::Ordinary)
        .map_err(|error| FileError::from_io(path, &error))
}

pub(super) fn write(staged: &StagedFile, bytes: &[u8]) -> Result<(), FileError> {
    staged.file().write_all(bytes).map_err(|error| FileError::from_io(staged.target(), &error))
}

pub(super) fn copy(
    from: &mut dyn Store,
    range: std::ops::Range<u64>,
    to: &StagedFile,
) -> Result<(), FileError> {
    for offset in range.clone().step_by(CHUNK as usize) {
        let count = (range.end - offset).min(CHUNK) as usize;
        let bytes = from.read_at(offset, count)?;
        if bytes.len() < count {
            return Err(FileError::Replaced(to.target().to_owned()));
        }
        write(to, &bytes)?;
    }
    Ok(())
}
