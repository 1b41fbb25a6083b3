//! A tab log that Campo composes from a device's numbers, where an SL-Data's is only copied.
//!
//! In most of these logs every line is ended. So a last line without its end may have been torn by a power cut,
//! and may say `10` where `1020` was meant. Opening a log changes nothing. The first append completes such an end
//! if it brings the same text again, and otherwise moves it to a file of its own.

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use jiff::civil::DateTime;

use super::append::read_at;
use super::encoding::decode_text;
use super::error::read_if_present;
use super::form::{Form, unpadded};
use super::line::{LogLine, ends_line};
use super::read::{FIRST_SNIFFED, Layout};
use super::{Bookmarks, FileError, LONGEST_LINE, LogFile, MOST_CHANNELS, Stamp, Store, Warning};

/// The title and the legend that stand above some rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// It follows the title, and says whose rows they are.
    pub detail: String,
    pub channels: Vec<String>,
}

impl Header {
    /// Returns the channels as the reader names them.
    fn names(&self) -> Vec<String> {
        Layout::named(self.channels.clone(), true).names
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item<Cell> {
    /// The last cell must not be empty, or the row would be read as one that was cut short.
    Row(Stamp, Vec<Cell>),
    Event(Stamp, String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnds {
    AfterRows,
    /// An SL-Data writes them so. A torn row then stays where it is, and the reader skips it.
    BeforeRows,
}

pub struct OwnLog {
    file: LogFile,
    form: Form,
    title: &'static str,
    line_ends: LineEnds,
    header: Option<Header>,
    /// These are the names in all the file's legends.
    channels: BTreeSet<String>,
    /// The unfinished end begins at this offset, which is the file's length if there is none.
    whole: u64,
    /// The last whole line lacks this much of its CR LF.
    missing_end: &'static str,
    warnings: Vec<Warning>,
}

impl OwnLog {
    /// Refuses a file that begins with another title. One that was saved again is continued in its new form.
    pub fn open(
        path: &Path,
        title: &'static str,
        line_ends: LineEnds,
        bookmarks: &Bookmarks,
    ) -> Result<Self, FileError> {
        let mut file = LogFile::open(path)?;
        let (form, whole) = (Form::of_log(&mut file, title)?, file.length());
        let (header, channels, warnings) = Default::default();
        let mut log =
            Self { file, form, title, line_ends, header, channels, whole, missing_end: "", warnings };
        if line_ends == LineEnds::AfterRows {
            log.whole = log.end_of_whole_lines()?;
            if log.text(form.start_of_last(1, log.whole), log.whole)? == b"\r" {
                log.missing_end = "\n";
            }
        } else if whole > form.text.start as u64 {
            log.missing_end = "\r\n";
        }
        let legends = bookmarks.legends(path, &log.file.file, form, log.whole);
        let legends = legends.map_err(|error| log.file.failed(&error))?;
        log.channels = legends.channels;
        if let Some(legend) = legends.last {
            log.header = log.header_at(legend)?;
        }
        Ok(log)
    }

    /// Keeps a last row that lacks only its line end, if `is_whole` can tell so from its cells.
    pub fn keep_last_row_if(
        &mut self,
        is_whole: impl FnOnce(&[Option<f64>]) -> bool,
    ) -> Result<(), FileError> {
        let (Some(raw), Some(header)) = (self.unfinished()?, &self.header) else { return Ok(()) };
        let text = self.form.text.decode(&raw);
        let mut lines = text.split(|&byte| ends_line(byte)).filter(|line| !line.is_empty());
        if let (Some(line), None) = (lines.next(), lines.next())
            && !text.contains(&0)
            && let LogLine::Sample { cells, .. } = self.form.parse(line)
            && Layout::named(header.channels.clone(), true).fits(&cells)
        {
            let values = cells.iter().take(header.channels.len()).map(|cell| cell.map(|number| number.value));
            if is_whole(&values.collect::<Vec<_>>()) {
                (self.whole, self.missing_end) = (self.file.length(), "\r\n");
            }
        }
        Ok(())
    }

    /// Returns the header that the file's last rows stand under.
    pub fn header(&self) -> Option<&Header> {
        self.header.as_ref()
    }

    /// Makes the next append write its header even if that is the same, so that the chart shows a break.
    pub fn repeat_header(&mut self) {
        self.header = None;
    }

    /// Whether the reader would still take the file with the channels of `header` added.
    pub fn has_room_for(&self, header: &Header) -> bool {
        let is_new = |name: &&String| !self.channels.contains(*name);
        self.header.as_ref() == Some(header)
            || self.channels.len() + header.names().iter().filter(is_new).count() <= MOST_CHANNELS
    }

    /// It leaves out an unfinished end, so that an append never lessens it.
    pub fn length(&self) -> u64 {
        self.whole
    }

    /// Returns what the appends so far had to do to the file, for the user to be told.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    /// Returns the rows and events in the last `bytes` of the file, oldest first.
    pub fn last_items(&mut self, bytes: u64) -> Result<Vec<Item<Option<f64>>>, FileError> {
        let start = self.form.start_of_last(bytes, self.whole);
        let text = self.text(start, self.whole)?;
        let layout = self.header.as_ref().map(|header| Layout::named(header.channels.clone(), true));
        Ok(items(&self.form, &text, start, layout))
    }

    /// Returns once they would survive a power cut.
    pub fn append(&mut self, header: &Header, items: &[Item<String>]) -> Result<(), FileError> {
        self.append_unsynced(header, items)?;
        self.sync()
    }

    pub fn sync(&mut self) -> Result<(), FileError> {
        self.file.sync()
    }

    pub(super) fn append_unsynced(
        &mut self,
        header: &Header,
        items: &[Item<String>],
    ) -> Result<(), FileError> {
        let (mut text, is_new) = (self.missing_end.to_owned(), self.header.as_ref() != Some(header));
        if is_new {
            let blank = if self.whole == self.form.text.start as u64 { "\r\n\r\n" } else { "\r\n" };
            let title = format!("{} {}", self.title, header.detail);
            let heading = self.form.heading(title.trim_end(), header.channels.iter().map(String::as_str));
            text.extend([blank, &heading, "\r\n"]);
        }
        for item in items {
            match item {
                Item::Row(time, cells) => self.form.push_row(&mut text, *time, cells),
                Item::Event(time, words) => self.form.push_event(&mut text, *time, words),
            }
            text.push_str("\r\n");
        }
        let left_open = if self.line_ends == LineEnds::BeforeRows { "\r\n" } else { "" };
        self.write_after_whole_lines(text.strip_suffix(left_open).unwrap_or(&text))?;
        (self.whole, self.missing_end) = (self.file.length(), left_open);
        if is_new {
            self.channels.extend(header.names());
            self.header = Some(header.clone());
        }
        Ok(())
    }

    /// See [`Store::set_aside`].
    pub fn set_aside(&mut self, now: DateTime) -> Result<PathBuf, FileError> {
        let kept = self.file.set_aside(now)?;
        (self.form, self.header, self.whole, self.missing_end) = (Form::default(), None, 0, "");
        self.channels.clear();
        Ok(kept)
    }

    fn write_after_whole_lines(&mut self, text: &str) -> Result<(), FileError> {
        if self.whole == self.file.length() {
            return self.form.append(&mut self.file, text);
        }
        let bytes = self.form.text.encode(text);
        if let Some(unfinished) = self.unfinished()? {
            if let Some(rest) = bytes.strip_prefix(unfinished.as_slice()) {
                return self.file.append(rest);
            }
            let unfinished = self.form.text.decode(&unfinished);
            let is_blank = |line| self.form.parse(line) == LogLine::Blank;
            if unfinished.split(|&byte| ends_line(byte)).all(is_blank) && !unfinished.contains(&0) {
                return self.form.append(&mut self.file, &format!("\r\n{text}"));
            }
        }
        let warning = self.file.set_end_aside(self.whole)?;
        self.warnings.push(warning);
        self.file.append(&bytes)
    }

    /// Returns the bytes after the whole lines, or `None` if they are more than a heading or a row could be.
    fn unfinished(&mut self) -> Result<Option<Vec<u8>>, FileError> {
        match usize::try_from(self.file.length() - self.whole) {
            Ok(count) if count <= 4 * LONGEST_LINE => self.file.read_at(self.whole, count).map(Some),
            _ => Ok(None),
        }
    }

    fn text(&mut self, start: u64, end: u64) -> Result<Vec<u8>, FileError> {
        let raw = self.file.read_at(start, end.saturating_sub(start) as usize)?;
        Ok(self.form.text.decode(&raw).into_owned())
    }

    /// Searches backwards, by windows that overlap by more than a line.
    fn end_of_whole_lines(&mut self) -> Result<u64, FileError> {
        let (encoding, mut end) = (self.form.text, self.file.length());
        let (first, unit) = (encoding.start as u64, encoding.unit());
        loop {
            let start = self.form.start_of_last(4 * LONGEST_LINE as u64, end);
            let raw = self.file.read_at(start, (end - start) as usize)?;
            let is_written_end = |at: &usize| encoding.ascii_at(&raw, *at) != Some(0);
            let mut ends = encoding.line_ends(&raw).rev().filter(is_written_end).peekable();
            while let Some(at) = ends.next() {
                let from = ends.peek().map_or(0, |before| before + unit);
                if self.is_sound(&encoding.decode(&raw[from..at])) {
                    let is_pair =
                        [at, at + unit].map(|at| encoding.ascii_at(&raw, at)) == [b'\r', b'\n'].map(Some);
                    return Ok(start + (at + if is_pair { 2 * unit } else { unit }) as u64);
                }
            }
            if start == first {
                return Ok(first);
            }
            end = start + (2 * unit * LONGEST_LINE) as u64;
        }
    }

    /// Whether a file may be continued after this ended line. A title needs its legend, and NULs tear what precedes them.
    fn is_sound(&self, line: &[u8]) -> bool {
        match memchr::memrchr(0, line) {
            Some(at) => {
                matches!(self.form.parse(&line[at + 1..]), LogLine::Sample { .. } | LogLine::Event { .. })
            }
            None => !unpadded(line).is_empty() && !unpadded(line).starts_with(self.title.as_bytes()),
        }
    }

    /// Returns `None` if the line above the legend is not our title.
    fn header_at(&mut self, legend: Range<u64>) -> Result<Option<Header>, FileError> {
        let text = self.text(self.form.start_of_last(LONGEST_LINE as u64, legend.start), legend.end)?;
        let mut lines = text.rsplit(|&byte| ends_line(byte)).filter(|line| !unpadded(line).is_empty());
        let channels = lines.next().and_then(|line| self.form.channels(line));
        let detail = lines.next().and_then(|line| unpadded(line).strip_prefix(self.title.as_bytes()));
        Ok(detail
            .zip(channels)
            .map(|(detail, channels)| Header { detail: decode_text(unpadded(detail)).into(), channels }))
    }
}

/// Like [`OwnLog::last_items`], for a file that may be missing or being added to.
pub fn last_items(path: &Path, bytes: u64) -> Result<Vec<Item<Option<f64>>>, FileError> {
    read_if_present(path, |file| {
        let (form, length) = (Form::of_head(&read_at(&file, 0, FIRST_SNIFFED)?), file.metadata()?.len());
        let start = form.start_of_last(bytes, length);
        let tail = read_at(&file, start, length.saturating_sub(start) as usize)?;
        Ok(items(&form, &form.text.decode(&tail), start, None))
    })
}

/// Returns the items of `text`, which was read at `start`, without those that may be torn or that the reader would skip.
/// `last_layout` is that of the file's last legend, if known.
fn items(form: &Form, text: &[u8], start: u64, last_layout: Option<Layout>) -> Vec<Item<Option<f64>>> {
    let starts_in_mid_line = start > form.text.start as u64;
    let lines = text.split_inclusive(|&byte| ends_line(byte)).skip(starts_in_mid_line.into());
    let ended = lines.filter_map(|line| line.strip_suffix(b"\r").or(line.strip_suffix(b"\n")));
    let lines: Vec<LogLine> = ended.filter(|line| !line.is_empty()).map(|line| form.parse(line)).collect();
    let mut layout = last_layout.filter(|_| !lines.iter().any(|line| matches!(line, LogLine::Legend(_))));
    let mut items = Vec::new();
    for line in lines {
        match line {
            LogLine::Legend(names) => layout = Some(Layout::named(names, true)),
            LogLine::Sample { time, cells } if layout.as_ref().is_none_or(|layout| layout.fits(&cells)) => {
                let mut values: Vec<_> = cells.iter().map(|cell| cell.map(|number| number.value)).collect();
                // Excel pads every line to the width of the widest.
                values.truncate(values.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
                items.push(Item::Row(time, values));
            }
            LogLine::Event { time, text } => items.push(Item::Event(time, text)),
            _ => {}
        }
    }
    items
}
