//! Fetching only the end of a survey, without knowing what a time or a record looks like.
//!
//! The status reply begins with the unit's time, and a survey can be asked for from a time on (manual, 5.3.2). So each
//! download leaves a mark: that time, unread, and the survey's length. A later one asks from a mark after which the
//! file has some records, and takes the reply only if it begins with exactly those. Anything else, such as a new survey
//! or a clock that was set back, costs a whole download and no record.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{BabucError, Client, Content, Survey, UnitTime};
use crate::logfile::{self, FileError, read_small};
use crate::system::{Access, StagedFile};

const VERSION: u32 = 1;
/// So many bytes must be alike in the file and in the reply.
const LEAST_OVERLAP: usize = 16;
/// The unit's largest memory card holds far less.
const LARGEST_SURVEY: u64 = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Mark {
    time: UnitTime,
    length: usize,
}

#[derive(Serialize, Deserialize)]
struct Note {
    version: u32,
    marks: Vec<Mark>,
}

/// A survey as it was saved, and the marks of its downloads, the oldest first.
pub struct SavedSurvey {
    note: PathBuf,
    pub bytes: Vec<u8>,
    marks: Vec<Mark>,
}

impl SavedSurvey {
    /// Marks that are missing or damaged only cost a whole download.
    pub fn open(file: &Path) -> Result<Self, FileError> {
        let read = |path: &Path| if path.is_file() { read_small(path, LARGEST_SURVEY) } else { Ok(None) };
        let note = logfile::real_path(file).with_added_extension("marks");
        let marks = match read(&note)?.and_then(|text| serde_json::from_slice::<Note>(&text).ok()) {
            Some(newer) if newer.version > VERSION => return Err(FileError::Foreign(note)),
            found => found.map_or_else(Vec::new, |note| note.marks),
        };
        Ok(Self { bytes: read(file)?.unwrap_or_default(), note, marks })
    }

    /// Brings the bytes up to date. Returns how many were fetched.
    pub fn update(
        &mut self,
        client: &mut Client<'_>,
        survey: Survey,
        progress: &mut dyn FnMut(usize),
    ) -> Result<usize, BabucError> {
        let status = client.fetch(Content::SystemStatus, &mut |_| {})?;
        let time = UnitTime(*status.first_chunk().ok_or(BabucError::BadReply)?);
        let mut fetched = 0;
        if let Some(mark) = self.usable_mark() {
            let end = match client.fetch(Content::SurveySince(survey, self.marks[mark].time), progress) {
                // The unit may refuse a time that the survey does not have.
                Err(BabucError::Alert(_)) => Vec::new(),
                other => other?,
            };
            fetched = end.len();
            if let Some(overlap) = overlap(&self.bytes, &end) {
                self.bytes.extend_from_slice(&end[overlap..]);
                self.add_mark(time);
                return Ok(fetched);
            }
        }
        let whole = client.fetch(Content::Survey(survey), progress)?;
        if !whole.starts_with(&self.bytes) || self.usable_mark().is_some() {
            self.marks.clear();
        }
        self.bytes = whole;
        self.add_mark(time);
        Ok(fetched + self.bytes.len())
    }

    pub fn save_marks(&self) -> Result<(), FileError> {
        let write = || {
            let text = serde_json::to_vec(&Note { version: VERSION, marks: self.marks.clone() })?;
            StagedFile::beside(&self.note, Access::Ordinary)?.commit(&text)
        };
        write().map_err(|error| FileError::from_io(&self.note, &error))
    }

    /// Whether the next download can leave out what is saved.
    pub fn can_be_continued(&self) -> bool {
        self.usable_mark().is_some()
    }

    fn usable_mark(&self) -> Option<usize> {
        self.marks.iter().rposition(|mark| mark.length.saturating_add(LEAST_OVERLAP) <= self.bytes.len())
    }

    fn add_mark(&mut self, time: UnitTime) {
        let length = self.bytes.len();
        self.marks.retain(|mark| mark.length < length);
        self.marks.drain(..self.usable_mark().unwrap_or(0));
        self.marks.push(Mark { time, length });
    }
}

/// Returns how many bytes end `saved` and begin `new`, if there is only one such number.
fn overlap(saved: &[u8], new: &[u8]) -> Option<usize> {
    let lengths = LEAST_OVERLAP..=saved.len().min(new.len());
    let mut fitting = lengths.filter(|&length| saved[saved.len() - length..] == new[..length]);
    fitting.next().filter(|_| fitting.next().is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_overlap_counts_only_if_it_is_long_enough_and_the_only_one() {
        let bytes: Vec<u8> = (0..100).collect();
        assert_eq!(overlap(&bytes[..60], &bytes[40..]), Some(20));
        assert_eq!(overlap(&bytes[..60], &bytes[50..]), None);
        assert_eq!(overlap(&bytes[..60], &bytes[61..]), None);
        assert_eq!(overlap(&[7; 60], &[7; 40]), None);
    }
}
