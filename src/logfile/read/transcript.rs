//! A temporary copy that is read in place of a file which cannot be parsed block by block as it stands: a workbook,
//! columns that are aligned by spaces, dates that are written once a day, rows that run backwards, or sensors one under
//! another. It has no name, and goes when its index does.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;

use super::index::Monitor;
use super::rows::Dialect;
use super::source::{LARGEST_FILE, LogSource};
use crate::logfile::foreign::{LARGEST_SERIES, Line, Table, Workbook, line_breaks, lines, side_by_side};
use crate::logfile::line::Separator;
use crate::logfile::{FileError, LogError, encoding};

const STRETCH: u64 = 256 << 10;

#[derive(Debug)]
pub(super) struct Transcript {
    pub file: File,
    pub lines: LineNumbers,
}

/// Which line of the file each line of a transcript stands for.
#[derive(Debug)]
pub(super) enum LineNumbers {
    Same,
    /// The first stands for this one.
    Backwards(u64),
    Listed(Vec<u32>),
}

impl LineNumbers {
    pub fn in_file(&self, line: u64) -> u64 {
        match self {
            Self::Same => line,
            Self::Backwards(last) => (last + 1).saturating_sub(line),
            Self::Listed(lines) => lines.get(line as usize - 1).map_or(line, |&line| line.into()),
        }
    }
}

struct Writer<'a> {
    original: &'a Path,
    out: BufWriter<File>,
    length: u64,
}

fn failed(error: io::Error) -> LogError {
    FileError::from_io(&std::env::temp_dir().join("campo"), &error).into()
}

impl<'a> Writer<'a> {
    fn new(original: &'a Path) -> Result<Self, LogError> {
        Ok(Self {
            original,
            out: BufWriter::with_capacity(1 << 16, tempfile::tempfile().map_err(failed)?),
            length: 0,
        })
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), LogError> {
        self.length += bytes.len() as u64;
        if self.length > LARGEST_FILE {
            return Err(LogError::TooLarge(self.original.to_owned()));
        }
        self.out.write_all(bytes).map_err(failed)
    }

    /// Returns `source` as it is read through what was written.
    fn finish(self, source: &LogSource, lines: LineNumbers) -> Result<LogSource, LogError> {
        let file = self.out.into_inner().map_err(|error| failed(error.into_error()))?;
        Ok(LogSource {
            text: encoding::detect(&[]),
            lines_before: 0,
            transcript: Some(Arc::new(Transcript { file, lines })),
            can_be_continued: false,
            ..source.clone()
        })
    }
}

impl LogSource {
    /// Copies the first of `sheets`. A full one goes on in the next, if that begins with the same line. Returns the
    /// number of sheets that were copied, and of their rows that are not blank.
    pub(super) fn with_sheet(
        &self,
        book: &mut Workbook,
        sheets: &[String],
        monitor: &Monitor<'_>,
    ) -> Result<(Self, usize, u64), LogError> {
        let (mut writer, mut header, mut copied, mut filled) = (Writer::new(&self.path)?, None, 0, 0);
        for sheet in sheets {
            let mut lines = 0;
            let is_full = book.each_line(sheet, &mut |line, done| {
                lines += 1;
                if lines == 1 && header.get_or_insert_with(|| line.to_vec()) != line {
                    return Ok(false);
                }
                copied += usize::from(lines == 1);
                filled += u64::from(line.len() > 1);
                if lines % 1024 == 0 {
                    monitor.passed(done)?;
                }
                writer.write(line).map(|()| true)
            })?;
            if !is_full {
                break;
            }
        }
        Ok((writer.finish(self, LineNumbers::Same)?, copied, filled))
    }

    /// Copies each line as `rewrite` makes it.
    pub(super) fn rewritten(
        &self,
        separator: Separator,
        rewrite: &mut dyn FnMut(&Line<'_>) -> Vec<u8>,
        monitor: &Monitor<'_>,
    ) -> Result<Self, LogError> {
        let (mut writer, mut is_open) = (Writer::new(&self.path)?, false);
        self.open()?.each_text(monitor, &mut |text| {
            for line in lines(text, separator) {
                // Line ends come before the lines, so that a last line without one stays so.
                writer.write(if std::mem::replace(&mut is_open, true) { b"\n" } else { b"" })?;
                writer.write(&rewrite(&line))?;
            }
            if text.ends_with(b"\n") || text.ends_with(b"\r") {
                is_open = false;
                writer.write(b"\n")?;
            }
            Ok(true)
        })?;
        writer.finish(self, LineNumbers::Same)
    }

    /// Copies the rows of `table` with its sensors, whose names are in the field `label`, side by side.
    pub(super) fn side_by_side(
        &self,
        table: &Table,
        label: usize,
        monitor: &Monitor<'_>,
    ) -> Result<Self, LogError> {
        let (file, mut writer, mut numbers) = (self.open()?, Writer::new(&self.path)?, Vec::new());
        let length = file.length()?;
        if length > LARGEST_SERIES {
            return Err(LogError::SeriesTooLarge(self.path.clone()));
        }
        let wide =
            side_by_side(table, label, &file.text(self.text.start as u64..length)?, &mut |line, number| {
                numbers.push((self.lines_before + number) as u32);
                if monitor.cancel.is_cancelled() { Err(LogError::Cancelled) } else { writer.write(line) }
            })?;
        Ok(Self {
            dialect: Dialect::Table(Arc::new(wide)),
            ..writer.finish(self, LineNumbers::Listed(numbers))?
        })
    }

    /// Copies the rows of a table, the last first.
    pub(super) fn reversed(&self, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        let separator = match &self.dialect {
            Dialect::Table(table) => table.separator,
            Dialect::Log(syntax) => syntax.separator,
        };
        let (file, mut writer) = (self.open()?, Writer::new(&self.path)?);
        let (length, mut cuts) = (file.length()?, vec![self.text.start as u64]);
        while let Some(&last) = cuts.last().filter(|&&last| last < length) {
            cuts.push(file.cut(last + STRETCH, length)?);
        }
        let mut last_line = self.lines_before;
        for stretch in cuts.windows(2).rev() {
            monitor.passed(0.0)?;
            let text = file.text(stretch[0]..stretch[1])?;
            for line in lines(&text, separator).map(|line| line.bytes).collect::<Vec<_>>().into_iter().rev() {
                last_line += 1 + line_breaks(line);
                writer.write(line)?;
                writer.write(b"\n")?;
            }
        }
        writer.finish(self, LineNumbers::Backwards(last_line))
    }
}
