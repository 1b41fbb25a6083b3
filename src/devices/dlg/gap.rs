//! The part of a card that a download from a date left out, and the note that says where it lies.
//!
//! Such a data file is a title and legend from the card, and then an exact run of the card's bytes. The note is a
//! file beside it. It only says where to look: nothing is appended until the card has matched the file there. So a
//! note that is lost, stale or edited can lead to a refusal, but not to a wrong row.

use std::fs;
use std::path::{Path, PathBuf};

use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

use super::frame::BLOCK;
use crate::logfile::{self, FileError, Store, first_sample_end, read_small};
use crate::system::{Access, StagedFile};

const VERSION: u32 = 1;
const LARGEST_NOTE: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Gap {
    /// This is the date that was asked for.
    pub since: DateTime,
    /// The file's rows begin at this offset of the card.
    pub offset: u64,
    /// The title and legend take so many bytes of the file.
    pub(super) header_length: u64,
    /// The legend was not found right before the rows, so another may have been in force.
    pub names_assumed: bool,
    /// These bytes begin the card and reach a block past its first sample, by which it is recognised.
    pub(super) card_head: Text,
    /// The card has this block before `offset`.
    pub(super) lead_in: Text,
    /// The rows begin with these bytes, by which the file is recognised.
    pub(super) first_row: Text,
    /// What has been filled in is kept under this name beside the file, until it reaches `offset`.
    pub(super) filled_in: Option<String>,
}

/// Bytes of the card, stored as text with a character for each.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(super) struct Text(pub Vec<u8>);

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.0.into_iter().map(char::from).collect()
    }
}

impl TryFrom<String> for Text {
    type Error = std::char::TryFromCharError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.chars().map(u8::try_from).collect::<Result<_, _>>().map(Self)
    }
}

#[derive(Serialize, Deserialize)]
struct Note<T> {
    version: u32,
    #[serde(flatten)]
    content: T,
}

#[derive(Deserialize)]
struct Ignored {}

impl Gap {
    /// Returns the gap of the data file at `path`, if it has one that is noted.
    pub fn of(path: &Path) -> Result<Option<Self>, FileError> {
        let Some(gap) = Self::noted(path)? else { return Ok(None) };
        let Ok(file) = fs::File::open(path) else { return Ok(None) };
        let start = logfile::read_at(&file, 0, gap.recognised_within());
        Ok(gap.describes(&start.map_err(|error| FileError::from_io(path, &error))?).then_some(gap))
    }

    /// Reads the note, which may be that of an earlier file of the same name. A damaged one counts as lost.
    pub(super) fn noted(path: &Path) -> Result<Option<Self>, FileError> {
        let note = logfile::gap_note_of(path);
        if !note.is_file() {
            return Ok(None);
        }
        let bytes = read_small(&note, LARGEST_NOTE)?.unwrap_or_default();
        let text = logfile::decode_document(&bytes);
        if serde_json::from_str::<Note<Ignored>>(&text).is_ok_and(|note| note.version > VERSION) {
            return Err(FileError::Foreign(note));
        }
        Ok(serde_json::from_str::<Note<Self>>(&text).ok().map(|note| note.content).filter(Self::is_sound))
    }

    fn is_sound(&self) -> bool {
        let first_end = first_sample_end(&self.card_head.0);
        first_end.is_some_and(|end| end as u64 <= self.offset)
            && self.offset <= u64::from(u32::MAX)
            && self.header_length <= LARGEST_NOTE
            && self.lead_in.0.len() as u64 == self.offset.min(BLOCK as u64)
    }

    fn recognised_within(&self) -> usize {
        self.header_length as usize + self.first_row.0.len()
    }

    /// Whether a file that begins with `start` is the one that this note was written for. A power cut may have left
    /// NULs in its first row.
    fn describes(&self, start: &[u8]) -> bool {
        let is_alike = |(in_file, noted): (&u8, &u8)| in_file == noted || *in_file == 0;
        let rows = start.get(self.header_length as usize..).filter(|_| !start.is_empty());
        rows.is_some_and(|rows| rows.iter().zip(&self.first_row.0).all(is_alike))
    }

    pub(super) fn is_of(&self, store: &mut dyn Store) -> Result<bool, FileError> {
        Ok(self.describes(&store.read_at(0, self.recognised_within())?))
    }

    pub(super) fn note(&self, path: &Path) -> Result<(), FileError> {
        let note = logfile::gap_note_of(path);
        let write = || {
            let text = serde_json::to_vec_pretty(&Note { version: VERSION, content: self })?;
            StagedFile::beside(&note, Access::Ordinary)?.commit(&text)
        };
        write().map_err(|error| FileError::from_io(&note, &error))
    }

    /// Returns the file that holds what has been filled in. Its dated name makes it part of the station's history.
    pub(super) fn filled_file(&self, path: &Path) -> Option<PathBuf> {
        let log = logfile::real_path(path);
        let filled = log.with_file_name(Path::new(self.filled_in.as_ref()?).file_name()?);
        logfile::was_set_aside_from(&filled, &log).then_some(filled)
    }

    /// Returns how many bytes of the card are not on the PC yet.
    pub fn left_out(&self, path: &Path) -> u64 {
        let filled = self.filled_file(path).and_then(|filled| fs::metadata(filled).ok());
        self.offset.saturating_sub(filled.map_or(0, |file| file.len()))
    }

    /// Returns the card's bytes through its first sample.
    pub(super) fn through_first_sample(&self) -> &[u8] {
        &self.card_head.0[..first_sample_end(&self.card_head.0).unwrap_or(0)]
    }

    /// Removes the note. What was filled in goes too if `store` now begins with all of it, and is otherwise kept.
    pub(super) fn forget(path: &Path, store: &mut dyn Store) -> Result<(), FileError> {
        let filled = Self::noted(path)?.and_then(|gap| gap.filled_file(path));
        if let Some(filled) = filled.filter(|filled| filled.is_file())
            && begins_with_file(store, &filled)?
        {
            fs::remove_file(&filled).map_err(|error| FileError::from_io(&filled, &error))?;
        }
        let note = logfile::gap_note_of(path);
        if note.is_file() {
            fs::remove_file(&note).map_err(|error| FileError::from_io(&note, &error))?;
        }
        Ok(())
    }
}

fn begins_with_file(store: &mut dyn Store, path: &Path) -> Result<bool, FileError> {
    const CHUNK: usize = 1 << 20;
    let failed = |error| FileError::from_io(path, &error);
    let (file, mut offset) = (fs::File::open(path).map_err(failed)?, 0);
    loop {
        let bytes = logfile::read_at(&file, offset, CHUNK).map_err(failed)?;
        if bytes.is_empty() {
            return Ok(true);
        }
        if store.read_at(offset, bytes.len())? != bytes {
            return Ok(false);
        }
        offset += bytes.len() as u64;
    }
}

/// A file that was begun at a date, seen at the card's offsets. What is unknown reads as line ends.
pub(super) struct AtCardOffsets<'a> {
    pub store: &'a mut dyn Store,
    pub gap: &'a Gap,
}

impl AtCardOffsets<'_> {
    fn in_file(&self, offset: u64) -> u64 {
        offset.saturating_sub(self.gap.offset) + self.gap.header_length
    }

    fn skipped_byte(&self, offset: u64) -> u8 {
        let Gap { card_head, lead_in, .. } = self.gap;
        let in_lead_in = offset.checked_sub(self.gap.offset - lead_in.0.len() as u64);
        let known = card_head.0.get(offset as usize).or_else(|| lead_in.0.get(in_lead_in? as usize));
        known.copied().unwrap_or(b'\n')
    }
}

impl Store for AtCardOffsets<'_> {
    fn length(&self) -> u64 {
        self.gap.offset + self.store.length().saturating_sub(self.gap.header_length)
    }

    fn read_at(&mut self, offset: u64, count: usize) -> Result<Vec<u8>, FileError> {
        let skipped = offset..self.gap.offset.min(offset + count as u64);
        let mut bytes: Vec<u8> = skipped.map(|offset| self.skipped_byte(offset)).collect();
        bytes.extend(self.store.read_at(self.in_file(offset), count - bytes.len())?);
        Ok(bytes)
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), FileError> {
        self.store.append(bytes)
    }

    fn sync(&mut self) -> Result<(), FileError> {
        self.store.sync()
    }

    fn set_aside(&mut self, now: DateTime) -> Result<PathBuf, FileError> {
        self.store.set_aside(now)
    }

    fn set_end_aside(&mut self, length: u64) -> Result<logfile::Warning, FileError> {
        self.store.set_end_aside(self.in_file(length))
    }

    fn replace_with(&mut self, content: StagedFile) -> Result<(), FileError> {
        self.store.replace_with(content)
    }
}
