//! What the user wrote about a moment or a stretch of time.

use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

use super::{ChannelError, ChannelSetup};
use crate::logfile::Period;

const MOST_NOTES: usize = 2000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Note {
    pub id: u32,
    pub from: DateTime,
    /// A note on a moment has no end.
    pub to: Option<DateTime>,
    pub text: String,
    /// These channels' values in the stretch are left out of every figure.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exclude: Vec<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub exclude_all: bool,
}

impl Note {
    pub const MAX_LENGTH: usize = 500;

    /// It has no number until it is put into a setup.
    pub fn new(period: Period, text: &str) -> Self {
        let to = (period.to != period.from).then(|| period.to.civil());
        let text = text.replace(char::is_control, " ").trim().to_owned();
        Self { from: period.from.civil(), to, text, ..Self::default() }
    }

    pub fn period(&self) -> Period {
        Period { from: self.from.into(), to: self.to.unwrap_or(self.from).into() }
    }

    pub fn leaves_out_any(&self) -> bool {
        self.exclude_all || !self.exclude.is_empty()
    }

    pub fn check(&self) -> Result<(), ChannelError> {
        if !(1..=Self::MAX_LENGTH).contains(&self.text.chars().count()) {
            return Err(ChannelError::NoteText);
        }
        if self.to.is_some_and(|to| to < self.from) { Err(ChannelError::NotePeriod) } else { Ok(()) }
    }
}

impl ChannelSetup {
    /// Replaces the note that has the same number, or else adds it under a new one. Returns the number.
    pub fn put_note(&mut self, mut note: Note) -> Result<u32, ChannelError> {
        note.check()?;
        if self.remove_note(note.id).is_err() {
            if self.notes.len() >= MOST_NOTES {
                return Err(ChannelError::TooMany(MOST_NOTES));
            }
            note.id = self.notes.iter().map(|note| note.id).max().unwrap_or(0).saturating_add(1);
        }
        let id = note.id;
        self.notes.insert(self.notes.partition_point(|other| other.from <= note.from), note);
        Ok(id)
    }

    pub fn remove_note(&mut self, id: u32) -> Result<Note, ChannelError> {
        let place = self.notes.iter().position(|note| note.id == id);
        Ok(self.notes.remove(place.ok_or_else(|| ChannelError::NoSuchNote(id.to_string()))?))
    }

    pub fn leaves_out(&self, note: &Note, channel: &str) -> bool {
        note.exclude_all || note.exclude.iter().any(|name| self.are_same(name, channel))
    }
}
