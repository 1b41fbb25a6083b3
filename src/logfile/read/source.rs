//! A log's bytes: what kind of text they are, and where they can be cut.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::index::Monitor;
use crate::logfile::dates::Survey;
use crate::logfile::encoding::{self, Detected};
use crate::logfile::error::refuse_special;
use crate::logfile::line::{LONGEST_LINE, LogLine, Separator, Syntax, ends_line};
use crate::logfile::{DateBasis, DateOrder, FileError, LogError};

/// This holds a full 2 GB card, saved again as UTF-16, with room to spare.
pub const LARGEST_FILE: u64 = 5_000_000_000;
/// This much of a file usually shows its encoding and its separator.
pub const FIRST_SNIFFED: usize = 8 << 10;
/// A file with no legend or sample this early is no log.
const SNIFFED: [u64; 2] = [FIRST_SNIFFED as u64, 1 << 20];
/// The order of the dates is looked for this far. A few kilobytes usually show it.
const SURVEYED: u64 = 64 << 20;
/// How far a good place to cut is looked for. Any line this long is damage, even in UTF-16.
const CUT_REACH: usize = 4 * LONGEST_LINE;

#[derive(Clone, Debug)]
pub(super) struct LogSource {
    pub path: PathBuf,
    pub text: Detected,
    pub syntax: Syntax,
}

/// The file, open for one operation only, so that it is never held against Excel or a download.
pub(super) struct Opened<'a> {
    source: &'a LogSource,
    file: File,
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
    pub fn sniff(path: &Path) -> Result<Self, LogError> {
        let mut source =
            Self { path: path.to_owned(), text: encoding::detect(&[]), syntax: Separator::TAB.into() };
        let length = source.open()?.length()?;
        if length > LARGEST_FILE {
            return Err(LogError::TooLarge(source.path));
        }
        for reach in SNIFFED {
            let head = source.open()?.read(0..length.min(reach))?;
            if head.starts_with(b"PK\x03\x04") || head.starts_with(b"\xD0\xCF\x11\xE0") {
                return Err(LogError::Workbook(source.path));
            }
            source.text = encoding::detect(&head);
            let text = source.text.decode(&head[source.text.start..]);
            if length <= reach && text.iter().all(u8::is_ascii_whitespace) {
                return Err(LogError::Empty(source.path));
            }
            if let Some(separator) = likeliest_separator(&text) {
                return Ok(Self { syntax: separator.into(), ..source });
            }
        }
        Err(LogError::NotALog(source.path))
    }

    /// Finds out how the rows write their dates, unless the order was `chosen`.
    pub fn settle_dates(
        &mut self,
        chosen: Option<DateOrder>,
        monitor: &Monitor<'_>,
    ) -> Result<DateBasis, LogError> {
        let (file, mut survey) = (self.open()?, Survey::new(self.syntax.separator));
        let (length, mut start) = (file.length()?, self.text.start as u64);
        let is_done = |survey: &Survey| {
            if chosen.is_some() { survey.joined.is_some() } else { survey.has_seen_enough() }
        };
        let mut reach = FIRST_SNIFFED as u64;
        while start < length.min(SURVEYED) && !is_done(&survey) {
            monitor.passed(0.0)?;
            let end = file.cut(start + reach, length)?;
            survey.take(&self.text.decode(&file.read(start..end)?));
            (start, reach) = (end, (2 * reach).min(256 << 10));
        }
        if survey.lacks_times {
            return Err(LogError::NotALog(self.path.clone()));
        }
        let (order, basis) = match chosen {
            Some(order) => (order, DateBasis::Chosen),
            None => survey
                .conclusion()
                .map_err(|orders| LogError::UnsureDates { text: survey.example, orders })?,
        };
        self.syntax = Syntax { order, joined: survey.joined.unwrap_or(false), ..self.syntax };
        Ok(basis)
    }

    pub fn open(&self) -> Result<Opened<'_>, FileError> {
        refuse_special(&self.path)?;
        let file = File::open(&self.path).map_err(|error| FileError::from_io(&self.path, &error))?;
        Ok(Opened { source: self, file })
    }

    pub fn starts_line(&self, raw: &[u8], at: usize) -> bool {
        at.checked_sub(self.text.unit())
            .and_then(|before| self.text.ascii_at(raw, before))
            .is_some_and(ends_line)
    }

    /// Returns the first place from `from` on that precedes a dated line, so that no cut parts a title from its legend.
    fn row_start(&self, raw: &[u8], from: usize) -> Option<usize> {
        let is_row = |at: &usize| {
            self.starts_line(raw, *at) && matches!(self.text.ascii_at(raw, *at), Some(b'0'..=b'9'))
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
        let quoted_row = |at: &usize| {
            self.text.ascii_at(raw, *at + self.text.unit()).is_some_and(|byte| byte.is_ascii_digit())
        };
        let at_last = || if end == raw.len() { Some(end) } else { line_starts().next() };
        self.row_start(raw, from).or_else(|| line_starts().find(quoted_row)).or_else(at_last).unwrap_or(end)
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

/// Returns `None` if `text` has no legend and no sample.
pub fn likeliest_separator(text: &[u8]) -> Option<Separator> {
    // The last of equals wins, so tabs come last.
    let scores = Separator::ALL.into_iter().rev().map(|separator| (evidence(text, separator), separator));
    scores.filter(|(score, _)| *score > 0).max_by_key(|(score, _)| *score).map(|(_, separator)| separator)
}

/// Scores how much of `text` makes sense with this separator.
fn evidence(text: &[u8], separator: Separator) -> usize {
    let lines = text.split(|&byte| ends_line(byte)).filter(|line| line.contains(&separator.0));
    let weigh = |line| match LogLine::parse(line, separator.into()) {
        LogLine::Legend(_) => 10,
        LogLine::Sample { .. } | LogLine::OtherOrder => 1,
        _ => 0,
    };
    lines.map(weigh).filter(|&weight| weight > 0).take(20).sum()
}

/// Whether `path` holds a logger's own samples. An export differs by starting with its legend.
pub fn is_logger_file(path: &Path) -> bool {
    let starts_with_legend = |source: &LogSource| {
        let opened = source.open().ok()?;
        let head =
            opened.read(source.text.start as u64..opened.length().ok()?.min(2 * LONGEST_LINE as u64)).ok()?;
        let text = source.text.decode(&head);
        let first_line = text.split(|&byte| ends_line(byte)).next()?;
        Some(matches!(LogLine::parse(first_line, source.syntax), LogLine::Legend(_)))
    };
    match LogSource::sniff(path) {
        Ok(source) => starts_with_legend(&source) == Some(false),
        Err(error) => matches!(error, LogError::TooLarge(_)),
    }
}
