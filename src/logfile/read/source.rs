//! A log's bytes: what kind of text they are, and where they can be cut.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use super::index::Monitor;
use super::rows::Dialect;
use super::transcript::Transcript;
use crate::logfile::encoding::{self, Detected};
use crate::logfile::error::refuse_special;
use crate::logfile::line::{LONGEST_LINE, Separator, ends_line};
use crate::logfile::{Account, DateBasis, FileError, LogError, Sheets};

/// This holds a full 2 GB card, saved again as UTF-16, with room to spare.
pub const LARGEST_FILE: u64 = 5_000_000_000;
/// How far a good place to cut is looked for. Any line this long is damage, even in UTF-16.
const CUT_REACH: usize = 4 * LONGEST_LINE;

#[derive(Clone, Debug)]
pub(super) struct LogSource {
    pub path: PathBuf,
    /// Its start is that of a table's first row, which comes after `lines_before`.
    pub text: Detected,
    pub lines_before: u64,
    pub dialect: Dialect,
    pub date_basis: DateBasis,
    pub account: Option<Account>,
    pub sheets: Option<Sheets>,
    /// This is read in place of the file.
    pub transcript: Option<Arc<Transcript>>,
    /// The file had this size and time when it was examined.
    pub examined: Option<(u64, SystemTime)>,
    /// Lines that are added to the file can be read without examining it again.
    pub can_be_continued: bool,
}

/// The file, open for one operation only, so that it is never held against Excel or a download.
pub(super) struct Opened<'a> {
    source: &'a LogSource,
    pub file: File,
}

/// The files of an index during one operation. Each is opened when it is first needed.
pub(super) struct Files<'a>(Vec<(&'a LogSource, OnceLock<Result<Opened<'a>, FileError>>)>);

impl<'a> Files<'a> {
    pub fn new(sources: &'a [LogSource]) -> Self {
        Self(sources.iter().map(|source| (source, OnceLock::new())).collect())
    }

    pub fn get(&self, number: usize) -> Result<&Opened<'a>, FileError> {
        let (source, opened) = &self.0[number];
        opened.get_or_init(|| source.open()).as_ref().map_err(Clone::clone)
    }
}

impl LogSource {
    /// Takes the file for a log with tabs, until it has been examined.
    pub fn new(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            text: encoding::detect(&[]),
            dialect: Dialect::Log(Separator::TAB.into()),
            date_basis: DateBasis::Usual,
            lines_before: 0,
            account: None,
            sheets: None,
            transcript: None,
            examined: crate::system::size_and_time(path),
            can_be_continued: true,
        }
    }

    pub fn open(&self) -> Result<Opened<'_>, FileError> {
        let file = match &self.transcript {
            Some(transcript) => transcript.file.try_clone(),
            None => refuse_special(&self.path).map(|()| File::open(&self.path))?,
        };
        Ok(Opened { source: self, file: file.map_err(|error| FileError::from_io(&self.path, &error))? })
    }

    /// Turns the number of a line that was parsed into that of the user's own file.
    pub fn line_in_file(&self, line: u64) -> u64 {
        self.transcript.as_ref().map_or(line, |transcript| transcript.lines.in_file(line))
    }

    pub fn starts_line(&self, raw: &[u8], at: usize) -> bool {
        at.checked_sub(self.text.unit())
            .and_then(|before| self.text.ascii_at(raw, before))
            .is_some_and(ends_line)
    }

    /// Returns the first place from `from` on that precedes a dated line, so that no cut parts a title from its legend.
    fn row_start(&self, raw: &[u8], from: usize) -> Option<usize> {
        let is_digit = |at: usize| self.text.ascii_at(raw, at).is_some_and(|byte| byte.is_ascii_digit());
        let any_will_do = matches!(&self.dialect, Dialect::Table(table) if !table.rows_start_with_digits);
        let is_row = |&at: &usize| {
            self.starts_line(raw, at)
                && match self.text.ascii_at(raw, at) {
                    Some(b'"') if is_digit(at + self.text.unit()) => true,
                    Some(b'\r' | b'\n' | 0) => false,
                    _ => any_will_do || is_digit(at),
                }
        };
        (from..raw.len().min(from + CUT_REACH)).step_by(self.text.unit()).find(is_row)
    }

    /// Returns where to cut `raw`, at or after `from`. Only a line past the length limit is ever cut through.
    pub fn cut(&self, raw: &[u8], from: usize) -> usize {
        let end = raw.len().min(from + CUT_REACH);
        let line_starts = || {
            (from..end)
                .step_by(self.text.unit())
                .filter(|&at| self.starts_line(raw, at) && self.text.ascii_at(raw, at) != Some(b'\n'))
        };
        let at_last = || if end == raw.len() { Some(end) } else { line_starts().next() };
        self.row_start(raw, from).or_else(at_last).unwrap_or(end)
    }
}

impl Opened<'_> {
    fn failed(&self, error: &io::Error) -> LogError {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => LogError::Changed(self.source.path.clone()),
            _ => FileError::from_io(&self.source.path, error).into(),
        }
    }

    pub fn length(&self) -> Result<u64, LogError> {
        self.file.metadata().map(|file| file.len()).map_err(|error| self.failed(&error))
    }

    pub fn read(&self, range: Range<u64>) -> Result<Vec<u8>, LogError> {
        let mut bytes = Vec::new();
        self.read_into(range, &mut bytes).map(|()| bytes)
    }

    /// Threads may do this side by side.
    pub fn read_into(&self, range: Range<u64>, bytes: &mut Vec<u8>) -> Result<(), LogError> {
        bytes.resize((range.end - range.start) as usize, 0);
        read_exact_at(&self.file, bytes, range.start).map_err(|error| self.failed(&error))
    }

    /// Returns the whole lines from the text's start on that lie within about `reach` bytes, as 8-bit text.
    pub fn head(&self, reach: u64) -> Result<Vec<u8>, LogError> {
        let (start, length) = (self.source.text.start as u64, self.length()?);
        self.text(start.min(length)..self.cut(start + reach, length)?)
    }

    pub fn text(&self, range: Range<u64>) -> Result<Vec<u8>, LogError> {
        let raw = self.read(range)?;
        Ok(if self.source.text.unit() == 1 { raw } else { self.source.text.decode(&raw).into_owned() })
    }

    /// Shows `take` the text from its start on, a stretch of whole lines at a time, until that returns false.
    pub fn each_text(
        &self,
        monitor: &Monitor<'_>,
        take: &mut dyn FnMut(&[u8]) -> Result<bool, LogError>,
    ) -> Result<(), LogError> {
        let (length, mut start, mut reach) = (self.length()?, self.source.text.start as u64, 8 << 10);
        while start < length {
            monitor.passed(0.0)?;
            let end = self.cut(start + reach, length)?;
            if !take(&self.text(start..end)?)? {
                break;
            }
            (start, reach) = (end, (2 * reach).min(256 << 10));
        }
        Ok(())
    }

    /// Like [`LogSource::cut`], in a file that ends at `length`. `from` is past its first character.
    pub fn cut(&self, from: u64, length: u64) -> Result<u64, LogError> {
        if from >= length {
            return Ok(length);
        }
        let unit = self.source.text.unit();
        let start = from - unit as u64;
        let near = self.source.row_start(&self.read(start..length.min(from + 512))?, unit);
        let far = || {
            self.read(start..length.min(from + 2 * CUT_REACH as u64)).map(|raw| self.source.cut(&raw, unit))
        };
        Ok(start + near.map_or_else(far, Ok)? as u64)
    }
}

#[cfg(unix)]
fn read_exact_at(file: &File, bytes: &mut [u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, bytes, offset)
}

#[cfg(windows)]
fn read_exact_at(file: &File, bytes: &mut [u8], offset: u64) -> io::Result<()> {
    let mut done = 0;
    while done < bytes.len() {
        match std::os::windows::fs::FileExt::seek_read(file, &mut bytes[done..], offset + done as u64)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => done += count,
        }
    }
    Ok(())
}
