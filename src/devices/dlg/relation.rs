//! How a file on the PC stands to a card's file that is at hand whole. Every byte that they share is compared.

use std::fs::File;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::gap::Gap;
use super::pairing::SEARCHED;
use crate::logfile::{self, FileError, PlacedLine, outline};

pub(super) const CHUNK: usize = 1 << 20;

/// A file that is only read, as long as it was when it was opened.
pub(super) struct Source {
    pub path: PathBuf,
    file: File,
    pub length: u64,
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        logfile::refuse_special(path)?;
        let open = || File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
        let (length, file) = open().map_err(|error| FileError::from_io(path, &error))?;
        Ok(Self { path: path.to_owned(), file, length })
    }

    /// Returns `count` bytes from `offset`, or as many as precede the end.
    pub fn read(&self, offset: u64, count: usize) -> Result<Vec<u8>, FileError> {
        let count = self.length.saturating_sub(offset).min(count as u64) as usize;
        let bytes = logfile::read_at(&self.file, offset, count)
            .map_err(|error| FileError::from_io(&self.path, &error))?;
        if bytes.len() == count { Ok(bytes) } else { Err(FileError::Replaced(self.path.clone())) }
    }

    pub fn first_sample(&self) -> Result<Option<PlacedLine>, FileError> {
        let head = self.read(0, SEARCHED)?;
        Ok(outline(&head, head.len() < SEARCHED).find(|line| line.sample_time().is_some()))
    }

    /// Returns the first offset from `from` on at which `needle` stands.
    fn find(&self, needle: &[u8], from: u64) -> Result<Option<u64>, FileError> {
        for offset in (from..self.length).step_by(CHUNK) {
            if let Some(at) = memchr::memmem::find(&self.read(offset, CHUNK + needle.len())?, needle) {
                return Ok(Some(offset + at as u64));
            }
        }
        Ok(None)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    /// The file's first `sound` bytes begin the card. Any after them are the card's too, or NULs from a power cut.
    Begins {
        sound: u64,
    },
    /// The file holds all that the card does.
    Holds,
    /// The file was begun at a date. Its `rows` stand at `offset` on the card, as far as that goes.
    Dated {
        rows: Range<u64>,
        offset: u64,
    },
    /// They have the same first sample, and differ later.
    Edited,
    OtherCard,
}

impl Relation {
    /// `gap` is the file's, if it has a note of one. Without that, `may_search` says whether to look for its rows.
    pub fn of(file: &Source, gap: Option<&Gap>, card: &Source, may_search: bool) -> Result<Self, FileError> {
        if let Some(gap) = gap {
            let (rows, offset) = (gap.header_length..file.length, gap.offset);
            if card.read(0, gap.through_first_sample().len())? != gap.through_first_sample() {
                return Ok(Self::OtherCard);
            }
            let lead_in = card.read(offset - gap.lead_in.0.len() as u64, gap.lead_in.0.len())?;
            if gap.lead_in.0.starts_with(&lead_in) && compare(file, rows.clone(), card, offset)?.is_some() {
                return Ok(Self::Dated { rows, offset });
            }
        }
        match compare(file, 0..file.length, card, 0)? {
            Some(sound) if sound == card.length && sound < file.length => return Ok(Self::Holds),
            Some(sound) => return Ok(Self::Begins { sound }),
            None => {}
        }
        let Some(PlacedLine { place, .. }) = file.first_sample()? else { return Ok(Self::OtherCard) };
        let start = file.read(0, place.end)?;
        if card.read(0, place.end)? == start {
            return Ok(Self::Edited);
        }
        let (header, first_row) = start.split_at(place.start);
        let (rows, mut from) = (place.start as u64..file.length, 0);
        while may_search && let Some(offset) = card.find(first_row, from)? {
            if compare(file, rows.clone(), card, offset)?.is_some() && card.find(header, 0)?.is_some() {
                return Ok(Self::Dated { rows, offset });
            }
            from = offset + 1;
        }
        Ok(if gap.is_some() { Self::Edited } else { Self::OtherCard })
    }
}

/// Compares `part` of the file with the card from `offset` on, until either ends. Returns `None` if the file has a
/// byte other than NUL that the card has not, and otherwise how many bytes are alike before the first difference.
fn compare(file: &Source, part: Range<u64>, card: &Source, offset: u64) -> Result<Option<u64>, FileError> {
    let shared = (part.end - part.start).min(card.length.saturating_sub(offset));
    let mut alike = shared;
    for done in (0..shared).step_by(CHUNK) {
        let count = (shared - done).min(CHUNK as u64) as usize;
        let (ours, theirs) = (file.read(part.start + done, count)?, card.read(offset + done, count)?);
        if ours == theirs {
            continue;
        }
        for (at, (&our, _)) in ours.iter().zip(&theirs).enumerate().filter(|(_, (our, their))| our != their) {
            if our != 0 {
                return Ok(None);
            }
            alike = alike.min(done + at as u64);
        }
    }
    // Where the file goes on past the card, only the card that it came from can mend its NULs.
    let is_longer = part.end - part.start > shared && alike < shared && !is_nuls(file, part.start + shared)?;
    Ok(Some(if is_longer { shared } else { alike }))
}

fn is_nuls(file: &Source, from: u64) -> Result<bool, FileError> {
    for offset in (from..file.length).step_by(CHUNK) {
        if file.read(offset, CHUNK)?.iter().any(|&byte| byte != 0) {
            return Ok(false);
        }
    }
    Ok(true)
}
