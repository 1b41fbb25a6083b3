//! Importing from the logger's card in a card reader, or from a copy of its file. The card is only ever read.
//!
//! A file is appended to, or replaced in one step by one that holds all of its rows. So an import may be cut short
//! anywhere and run again.

use std::ops::Range;
use std::path::{Path, PathBuf};

use jiff::civil::DateTime;

use super::fill::{self, Gapped};
use super::gap::Gap;
use super::relation::{CHUNK, Relation, Source};
use super::transfer::whole_lines;
use super::{Damage, damage};
use crate::logfile::{
    self, FileError, LineKind, LogFile, Monitor, Stamp, Store, Tally, are_one_file, outline,
};

/// The logger keeps everything in one file of this name.
const FILE_NAME: &str = "DLGDATA.DAT";
/// FAT16 holds no larger file.
const LARGEST_FILE: u64 = u32::MAX as u64;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ImportError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("the folder {0} has no DLGDATA.DAT")]
    NoCardFile(PathBuf),
    #[error("{0} is not a file as the logger writes it")]
    NotACard(PathBuf),
    #[error("{0} is the data file itself")]
    IsDataFile(PathBuf),
    #[error("the data file is not from this card")]
    OtherCard,
    #[error("the data file begins like the card, and then differs")]
    Edited,
    #[error("cancelled")]
    Cancelled,
}

/// What an import has added. It is kept up to date, so it is right after a failure too.
#[derive(Debug, Default)]
pub struct Imported {
    /// The samples went into this older file of the station's history, and not into the data file.
    pub older_file: Option<PathBuf>,
    pub bytes: u64,
    tally: Tally,
    pub damage: Option<Damage>,
    /// Where "start over" put the old file.
    pub set_aside: Option<PathBuf>,
    pub end_set_aside: Option<logfile::Warning>,
}

impl Imported {
    pub fn rows(&self) -> u64 {
        self.tally.rows
    }

    pub fn latest(&self) -> Option<Stamp> {
        self.tally.latest
    }
}

/// A card's file.
pub struct CardFile(Source);

impl CardFile {
    /// Returns whether `path` has the name of a card's file, or is a folder that may hold one.
    pub fn may_be_at(path: &Path) -> bool {
        path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(FILE_NAME)) || path.is_dir()
    }

    /// `path` is the file, under any name, or the folder that holds it.
    pub fn open(path: &Path) -> Result<Self, ImportError> {
        let source = Source::open(&if path.is_dir() { file_in(path)? } else { path.to_owned() })?;
        let head = source.read(0, super::pairing::SEARCHED)?;
        let is_loggers = |kind| matches!(kind, LineKind::Legend { .. } | LineKind::Sample { .. });
        if source.length > LARGEST_FILE || !outline(&head, true).any(|line| is_loggers(line.kind)) {
            return Err(ImportError::NotACard(source.path));
        }
        Ok(Self(source))
    }

    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// Returns the places in `data_files` of those that hold samples of this card, or have an older file that does.
    pub fn continued_files(&self, data_files: &[&Path]) -> Vec<usize> {
        let with = |may_search| -> Vec<usize> {
            let is_from_card = |file: &Path| self.has_samples_in(file, may_search);
            let matches = |file: &Path| {
                is_from_card(file) || logfile::older_files(file).iter().any(|old| is_from_card(old))
            };
            (0..data_files.len()).filter(|&place| matches(data_files[place])).collect()
        };
        // Looking for a file's rows means reading the whole card, so it is left for last.
        Some(with(false)).filter(|found| !found.is_empty()).unwrap_or_else(|| with(true))
    }

    /// A file that cannot be read is not known to have any.
    fn has_samples_in(&self, path: &Path, may_search: bool) -> bool {
        let has_samples = |source: &Source| source.first_sample().is_ok_and(|first| first.is_some());
        let Some(file) = Source::open(path).ok().filter(has_samples) else { return false };
        let relation = Gap::of(path).and_then(|gap| Relation::of(&file, gap.as_ref(), &self.0, may_search));
        has_samples(&self.0) && relation.is_ok_and(|relation| relation != Relation::OtherCard)
    }

    /// Adds what is new to the data file at `path`. With `start_over`, a file that the card does not continue is kept
    /// under a name dated `now`.
    pub fn import(
        &self,
        path: &Path,
        start_over: bool,
        now: DateTime,
        monitor: &Monitor<'_>,
        imported: &mut Imported,
    ) -> Result<(), ImportError> {
        if are_one_file(path, self.path()) {
            return Err(ImportError::IsDataFile(path.to_owned()));
        }
        let mut import = Import { card: &self.0, now, monitor, imported };
        let mut store = LogFile::open(path)?;
        let mut relation = import.relation_to(path)?;
        // A file with a legend and no sample yet would pass for the beginning of any card of that logger.
        let is_undecided = store.length() > 0 && super::pairing::first_sample(&mut store)?.is_none();
        if !start_over && (relation == Relation::OtherCard || is_undecided) {
            let is_earlier_card =
                |old: &PathBuf| !are_one_file(old, self.path()) && self.has_samples_in(old, true);
            if let Some(old) = logfile::older_files(path).into_iter().rfind(is_earlier_card) {
                let mut store = LogFile::open(&old)?;
                let relation = import.relation_to(&old)?;
                import.imported.older_file = Some(old.clone());
                return import.add_to(&old, &mut store, relation);
            }
        }
        if start_over && matches!(relation, Relation::OtherCard | Relation::Edited) {
            import.imported.set_aside = Some(store.set_aside(now)?);
            relation = Relation::Begins { sound: 0 };
        }
        import.add_to(path, &mut store, relation)
    }
}

fn file_in(folder: &Path) -> Result<PathBuf, ImportError> {
    let entries = std::fs::read_dir(folder).map_err(|error| FileError::from_io(folder, &error))?;
    let found = entries.flatten().find(|entry| entry.file_name().eq_ignore_ascii_case(FILE_NAME));
    found.map(|entry| entry.path()).ok_or_else(|| ImportError::NoCardFile(folder.to_owned()))
}

struct Import<'a> {
    card: &'a Source,
    now: DateTime,
    monitor: &'a Monitor<'a>,
    imported: &'a mut Imported,
}

impl Import<'_> {
    fn relation_to(&self, path: &Path) -> Result<Relation, FileError> {
        Relation::of(&Source::open(path)?, Gap::of(path)?.as_ref(), self.card, true)
    }

    fn add_to(&mut self, path: &Path, store: &mut LogFile, relation: Relation) -> Result<(), ImportError> {
        match relation {
            Relation::OtherCard => Err(ImportError::OtherCard),
            Relation::Edited => Err(ImportError::Edited),
            Relation::Holds if Gap::of(path)?.is_some() => Ok(()),
            Relation::Holds => Ok(Gap::forget(path, store)?),
            Relation::Begins { sound } => {
                Gap::forget(path, store)?;
                self.append(store, sound)
            }
            Relation::Dated { offset, .. } if self.card.length < offset => self.fill_part(path, store),
            Relation::Dated { rows, offset } => self.close_gap(path, store, rows, offset),
        }
    }

    /// Appends the card's bytes from `sound` on, which is as far as `store` matches them.
    fn append(&mut self, store: &mut LogFile, sound: u64) -> Result<(), ImportError> {
        if sound < store.length() {
            self.imported.end_set_aside = Some(store.set_end_aside(sound)?);
        }
        self.imported.tally = Tally::after(&super::pairing::block_before(store, sound)?);
        let outcome = self.copy(sound..self.card.length, true, &mut |bytes| store.append(bytes));
        let synced = store.sync();
        outcome.and(synced.map_err(ImportError::from))
    }

    /// This copy of the card is older than the file's first row, so it only adds to what has been filled in.
    fn fill_part(&mut self, path: &Path, store: &mut LogFile) -> Result<(), ImportError> {
        let gap = Gap::of(path)?.ok_or(ImportError::OtherCard)?;
        let mut filled = Gapped { path, store, gap }.open_filled(self.now)?;
        let filled_path = filled.path().to_owned();
        let relation = Relation::of(&Source::open(&filled_path)?, None, self.card, false)?;
        self.imported.older_file = Some(filled_path.clone());
        self.add_to(&filled_path, &mut filled, relation)
    }

    /// Replaces the file by the card's, and by any of its own `rows` that go on past the card's end.
    fn close_gap(
        &mut self,
        path: &Path,
        store: &mut LogFile,
        rows: Range<u64>,
        offset: u64,
    ) -> Result<(), ImportError> {
        let filled = offset - Gap::of(path)?.map_or(offset, |gap| gap.left_out(path)).min(offset);
        let rows_end = self.card.length.min(offset + (rows.end - rows.start));
        let whole = fill::stage(path)?;
        let mut replace = || {
            let parts = [
                (0..filled, false),
                (filled..offset, true),
                (offset..rows_end, false),
                (rows_end..self.card.length, true),
            ];
            for (part, is_new) in parts {
                self.copy(part, is_new, &mut |bytes| fill::write(&whole, bytes))?;
            }
            Ok(fill::copy(store, rows.start + (rows_end - offset)..rows.end, &whole)?)
        };
        let outcome: Result<(), ImportError> = replace().and_then(|()| Ok(store.replace_with(whole)?));
        if outcome.is_err() {
            *self.imported = Imported::default();
        }
        outcome.and_then(|()| Ok(Gap::forget(path, store)?))
    }

    /// Hands `part` of the card to `write` in whole lines, and counts them if they are new to the PC.
    fn copy(
        &mut self,
        part: Range<u64>,
        is_new: bool,
        write: &mut dyn FnMut(&[u8]) -> Result<(), FileError>,
    ) -> Result<(), ImportError> {
        let mut offset = part.start;
        while offset < part.end {
            (self.monitor.progress)(offset as f32 / self.card.length as f32);
            if self.monitor.cancel.is_cancelled() {
                return Err(ImportError::Cancelled);
            }
            let mut bytes = self.card.read(offset, (part.end - offset).min(CHUNK as u64) as usize)?;
            if offset + (bytes.len() as u64) < part.end {
                bytes.truncate(whole_lines(&bytes));
            }
            write(&bytes)?;
            offset += bytes.len() as u64;
            if is_new {
                let Imported { bytes: count, tally, damage, .. } = self.imported;
                *count += bytes.len() as u64;
                damage::count(&bytes, tally, damage);
            }
        }
        Ok(())
    }
}
