//! Finding the legends of a log.

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::ops::Range;

use super::MOST_CHANNELS;
use super::append::read_at;
use super::form::Form;
use super::read::Layout;

/// A file is searched in pieces of this size.
const CHUNK: u64 = 128 << 10;

#[derive(Default)]
pub(super) struct Legends {
    /// These are the names in all the legends. Counting stops once they are more than the reader takes.
    pub channels: BTreeSet<String>,
    /// This is the place of the last legend's line, without its line end.
    pub last: Option<Range<u64>>,
}

impl Legends {
    /// Finds the legends before the offset `end`.
    pub fn find(file: &File, form: Form, end: u64) -> io::Result<Self> {
        let (mut found, mut searched) = (Self::default(), form.text.start as u64);
        loop {
            let raw = read_at(file, searched, CHUNK.min(end.saturating_sub(searched)) as usize)?;
            if raw.is_empty() {
                return Ok(found);
            }
            let ended = form.text.line_ends(&raw).next_back().map_or(raw.len(), |at| at + form.text.unit());
            found.search(&raw[..ended], searched, form);
            searched += ended as u64;
        }
    }

    /// Takes in the lines of `raw`, which was read at `offset`.
    fn search(&mut self, raw: &[u8], offset: u64, form: Form) {
        let (text, unit) = (form.text, form.text.unit());
        let mut end = 0;
        // Rows have no letters, and every word that can mark a legend has one of these.
        while let Some(found) = memchr::memchr3(b'a', b'A', b'T', &raw[end..]) {
            let letter = end + found - found % unit;
            let start = text.line_ends(&raw[..letter]).next_back().map_or(0, |at| at + unit);
            end = text.line_ends(&raw[letter..]).next().map_or(raw.len(), |length| letter + length);
            let Some(names) = form.channels(&text.decode(&raw[start..end])) else { continue };
            let (place, known) = (offset + start as u64..offset + end as u64, self.channels.len());
            if known <= MOST_CHANNELS {
                self.channels.extend(Layout::named(names, true).names);
            }
            self.last = Some(place);
        }
    }
}
