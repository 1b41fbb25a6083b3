//! Finding the legends of a log without reading all of it every time.
//!
//! The last legend may be years of rows from the end. So a search that has come far leaves a bookmark, which says how
//! far it came and where the legends were. The next search goes on from there, unless the file's beginning, those
//! legends or the bytes before the bookmark have changed. A bookmark is only a short cut, and may be deleted.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crc::{CRC_64_XZ, Crc};
use serde::{Deserialize, Serialize};

use super::append::read_at;
use super::form::Form;
use super::read::Layout;
use super::{MOST_CHANNELS, read_small};
use crate::system::{Access, StagedFile};

/// A file is searched in pieces of this size, and a search that reads fewer bytes is not worth a bookmark.
const CHUNK: u64 = 128 << 10;
/// So many bytes at each end of the searched part must be as they were.
const COMPARED: u64 = 4096;
const VERSION: u32 = 1;
const CHECKSUM: Crc<u64> = Crc::<u64>::new(&CRC_64_XZ);

/// The folder in which bookmarks are kept. The default keeps none.
#[derive(Clone, Debug, Default)]
pub struct Bookmarks(Option<PathBuf>);

#[derive(Serialize, Deserialize)]
struct Bookmark {
    version: u32,
    searched: u64,
    legends: Vec<Range<u64>>,
    checksum: u64,
}

#[derive(Default)]
pub(super) struct Legends {
    /// These are the names in all the legends. Counting stops once they are more than the reader takes.
    pub channels: BTreeSet<String>,
    /// This is the place of the last legend's line, without its line end.
    pub last: Option<Range<u64>>,
    /// These legends each added to `channels`.
    with_new_names: Vec<Range<u64>>,
    /// The search has come to this offset, at which a line begins.
    searched: u64,
}

impl Bookmarks {
    pub fn in_home(home: &Path) -> Self {
        Self(Some(home.join("bookmarks")))
    }

    /// Finds the legends before the offset `end` in `file`, which was opened from `path`.
    pub(super) fn legends(&self, path: &Path, file: &File, form: Form, end: u64) -> io::Result<Legends> {
        let bookmark = self.path_for(path);
        let resumed = bookmark.as_ref().and_then(|bookmark| Legends::resume(bookmark, file, form, end));
        let mut found = resumed.unwrap_or(Legends { searched: form.text.start as u64, ..Legends::default() });
        let start = found.searched;
        let unended = loop {
            let raw = read_at(file, found.searched, CHUNK.min(end.saturating_sub(found.searched)) as usize)?;
            let last_end = form.text.line_ends(&raw).next_back();
            let ended = match last_end {
                Some(at) => at + form.text.unit(),
                None if raw.len() as u64 == CHUNK => raw.len(),
                None => break raw,
            };
            found.search(&raw[..ended], found.searched, form);
            found.searched += ended as u64;
        };
        if let Some(bookmark) = bookmark.filter(|_| found.searched - start >= CHUNK) {
            // Without it the next search only reads more.
            _ = found.save(&bookmark, file);
        }
        // The last line may yet be continued, so the bookmark leaves it out.
        found.search(&unended, found.searched, form);
        Ok(found)
    }

    fn path_for(&self, log: &Path) -> Option<PathBuf> {
        let (folder, log) = (self.0.as_ref()?, fs::canonicalize(log).unwrap_or_else(|_| log.to_owned()));
        Some(folder.join(format!("{:016x}.json", CHECKSUM.checksum(log.as_os_str().as_encoded_bytes()))))
    }
}

impl Legends {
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
            if self.channels.len() > known {
                self.with_new_names.push(place.clone());
            }
            self.last = Some(place);
        }
    }

    fn save(&self, path: &Path, file: &File) -> io::Result<()> {
        let mut legends: Vec<_> = self.with_new_names.iter().chain(&self.last).cloned().collect();
        legends.dedup();
        let checksum = checksum(file, self.searched, &legends)?;
        let bookmark = Bookmark { version: VERSION, searched: self.searched, legends, checksum };
        path.parent().map(fs::create_dir_all).transpose()?;
        StagedFile::beside(path, Access::Private)?.commit(&serde_json::to_vec(&bookmark)?)
    }

    /// Returns what the bookmark at `path` says, if that is still true and all lies before `end`.
    fn resume(path: &Path, file: &File, form: Form, end: u64) -> Option<Self> {
        let Bookmark { version, searched, legends, checksum: expected } =
            serde_json::from_slice(&read_small(path, CHUNK).ok()??).ok()?;
        let is_usable = |place: &Range<u64>| place.start < place.end && place.end <= end.min(searched);
        if version != VERSION
            || searched > file.metadata().ok()?.len()
            || !legends.iter().all(is_usable)
            || checksum(file, searched, &legends).ok()? != expected
        {
            return None;
        }
        let mut found = Self { searched, ..Self::default() };
        for place in &legends {
            found.search(&read_range(file, place).ok()?, place.start, form);
        }
        Some(found)
    }
}

/// Sums up the bytes that a bookmark depends on. An edit that adds or removes a byte moves those before `searched`.
fn checksum(file: &File, searched: u64, legends: &[Range<u64>]) -> io::Result<u64> {
    let mut digest = CHECKSUM.digest();
    for place in
        [0..searched.min(COMPARED), searched.saturating_sub(COMPARED)..searched].iter().chain(legends)
    {
        digest.update(&read_range(file, place)?);
    }
    Ok(digest.finalize())
}

fn read_range(file: &File, place: &Range<u64>) -> io::Result<Vec<u8>> {
    read_at(file, place.start, CHUNK.min(place.end - place.start) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logfile::spoil::Saving;

    #[test]
    fn version_1_is_resumed() {
        let (log, bookmark) = ("tests/fixtures/two-power-ons.dat", "tests/fixtures/bookmark-v1.json");
        let (file, bytes) = (File::open(log).unwrap(), fs::read(log).unwrap());
        let found =
            Legends::resume(bookmark.as_ref(), &file, Form::of_head(&bytes), bytes.len() as u64).unwrap();
        assert!(bytes[found.last.unwrap().start as usize..].starts_with(b"Date\tTime\tP(mbar)"));
    }

    #[test]
    fn a_bookmark_gives_what_a_full_search_does_however_the_file_was_edited() {
        let folder = tempfile::tempdir().unwrap();
        let (path, bookmarks) = (folder.path().join("a.dat"), Bookmarks::in_home(folder.path()));
        let found = |bookmarks: &Bookmarks| {
            let (file, bytes) = (File::open(&path).unwrap(), fs::read(&path).unwrap());
            let legends = bookmarks.legends(&path, &file, Form::of_head(&bytes), bytes.len() as u64).unwrap();
            (legends.last, Vec::from_iter(legends.channels).concat())
        };
        let rows = |from| {
            (from..from + 3000).map(|row| format!("\r\n05/10/2010\t19:00:51\t{row}")).collect::<String>()
        };
        let [first, second, third] = [10_000, 20_000, 30_000].map(rows);
        let log =
            format!("Data\tOra\tA{first}\r\nData\tOra\tB{second}\r\nDate\tTime\tA{third}\r\nData\tOra\tC");
        let edits: [(Vec<u8>, &str); 7] = [
            (log.clone().into(), "ABC"),
            (format!("{log}D{first}").into(), "ABCD"),
            (log.replace("\tB", "\tE").into(), "ACE"),
            (log.replace("\t31500", "\t31500\r\nData\tOra\tF").into(), "ABCF"),
            (log.replace("\r\nData\tOra\tB", "").into(), "AC"),
            (log[..first.len()].into(), "A"),
            (Saving::Utf16.of(log.as_bytes()), "ABC"),
        ];
        for (edited, channels) in edits {
            fs::write(&path, &log).unwrap();
            found(&bookmarks);
            assert!(bookmarks.path_for(&path).unwrap().exists());
            fs::write(&path, edited).unwrap();
            let full = found(&Bookmarks::default());
            assert_eq!(full.1, channels);
            assert_eq!([found(&bookmarks), found(&bookmarks)], [full.clone(), full], "{channels}");
        }
    }
}
