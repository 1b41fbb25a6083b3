//! The sheets of an `.xlsx` file, written out as lines with tabs. A line's number is its row's.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::moment::Moment;
use crate::logfile::line::LONGEST_LINE;
use crate::logfile::{DecimalMark, EXCEL_ROWS, FileError, LogError, Monitor, Stamp};

/// The sheets of a workbook may unpack to so many bytes. They are read a cell at a time.
pub const MOST_UNPACKED: u64 = 4_000_000_000;
/// Its other parts, such as the texts that cells share, are held in memory. Pictures do not count, and are not read.
pub const MOST_IN_MEMORY: u64 = 128_000_000;
/// A sheet with so many bytes in one tag or text is none that a spreadsheet wrote.
const LONGEST_TEXT: usize = 1 << 20;
const MOST_COLUMNS: u32 = 1024;
const LONGEST_CELL: usize = 1000;
/// These are the day numbers of 1 January 1970, where days count from 1900 and where they count from 1904.
const DAYS_TO_1970: [f64; 2] = [Stamp::SPREADSHEET_DAY_OF_1970, 24_107.0];

/// Takes a line with its line end, and the fraction of the sheet that is done. Returns whether more are wanted.
type TakeLine<'a> = &'a mut dyn FnMut(&[u8], f32) -> Result<bool, LogError>;

pub(in crate::logfile) struct Workbook {
    path: PathBuf,
    book: Xlsx<BufReader<File>>,
    /// These columns of the last sheet have cells that are dates, and texts that look like dates.
    with_dates: [BTreeSet<u32>; 2],
}

impl Workbook {
    pub fn open(path: &Path, mut file: File, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        check_sizes(path, &file, monitor)?;
        file.rewind().map_err(|error| FileError::from_io(path, &error))?;
        let book = Xlsx::new(BufReader::new(file)).map_err(|_| LogError::Workbook(path.to_owned()))?;
        Ok(Self { path: path.to_owned(), book, with_dates: Default::default() })
    }

    /// Returns the names of the sheets of cells that are not hidden.
    pub fn sheets(&self) -> Vec<String> {
        let sheets = self.book.sheets_metadata().iter();
        let shown = sheets
            .filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
        shown.map(|sheet| sheet.name.clone()).collect()
    }

    /// Returns the column and the lines of each cell that is merged with those under it.
    pub fn merged_down(&mut self, sheet: &str) -> Result<Vec<(usize, RangeInclusive<u64>)>, LogError> {
        let merged =
            self.book.merge_cells_by_sheet_name(sheet).map_err(|_| LogError::Workbook(self.path.clone()))?;
        let down = merged.into_iter().filter(|cells| cells.end.0 > cells.start.0);
        Ok(down
            .map(|cells| (cells.start.1 as usize, u64::from(cells.start.0) + 1..=u64::from(cells.end.0) + 1))
            .collect())
    }

    pub fn has_mixed_dates(&self) -> bool {
        !self.with_dates[0].is_disjoint(&self.with_dates[1])
    }

    /// Shows `take` each line of the sheet, and returns whether the sheet was full.
    pub fn each_line(&mut self, sheet: &str, take: TakeLine<'_>) -> Result<bool, LogError> {
        let broken = |_| LogError::Workbook(self.path.clone());
        self.with_dates = Default::default();
        let to_1970 = DAYS_TO_1970[usize::from(self.book.has_1904_epoch())];
        let mut cells = self.book.worksheet_cells_reader(sheet).map_err(broken)?;
        let rows = cells.dimensions().end.0.max(1) as f32;
        let (mut line, mut row, mut column) = (Vec::new(), 0, 0);
        while let Some(cell) = cells.next_cell().map_err(broken)? {
            let (cell_row, cell_column) = cell.get_position();
            if *cell.get_value() == DataRef::Empty {
                continue;
            }
            if (cell_row, cell_column) < (row, column) || u64::from(cell_row) >= EXCEL_ROWS {
                return Err(LogError::Workbook(self.path.clone()));
            }
            if cell_column >= MOST_COLUMNS {
                return Err(LogError::TooManyChannels);
            }
            while row < cell_row {
                line.push(b'\n');
                if !take(&line, (row as f32 / rows).min(1.0))? {
                    return Ok(false);
                }
                line.clear();
                (row, column) = (row + 1, 0);
            }
            // A line past the limit is skipped anyway.
            if line.len() <= LONGEST_LINE {
                line.resize(line.len() + (cell_column - column) as usize, b'\t');
                if let Some(is_text) = write_cell(&mut line, cell.get_value(), to_1970) {
                    self.with_dates[usize::from(is_text)].insert(cell_column);
                }
            }
            column = cell_column;
        }
        line.push(b'\n');
        Ok(take(&line, 1.0)? && u64::from(row) + 1 == EXCEL_ROWS)
    }
}

/// Returns whether the cell is a text, if it holds a date whose day and month could have been swapped.
fn write_cell(line: &mut Vec<u8>, cell: &DataRef<'_>, to_1970: f64) -> Option<bool> {
    let mut write_text = |text: &str| {
        let text = &text[..text.floor_char_boundary(LONGEST_CELL)];
        line.extend(text.bytes().map(|byte| if byte.is_ascii_control() { b' ' } else { byte }));
        let date = Moment::parse(text.as_bytes()).and_then(|moment| moment.date);
        date.filter(|date| date.year != crate::logfile::stamp::YearPlace::First).map(|_| true)
    };
    match cell {
        DataRef::Empty => None,
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => write_text(text),
        DataRef::SharedString(text) => write_text(text),
        DataRef::Bool(is_true) => write_text(if *is_true { "1" } else { "0" }),
        DataRef::Error(error) => write_text(&error.to_string()),
        DataRef::Int(number) => write_text(&number.to_string()),
        DataRef::Float(number) => {
            write_number(line, *number);
            None
        }
        DataRef::DateTime(time) => {
            let (days, seconds) = (time.as_f64(), |days: f64| (days * Stamp::DAY as f64).round() as i64);
            let (text, is_date) = if (0.0..=1.0).contains(&days) {
                let seconds = seconds(days);
                (format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60), false)
            } else {
                let time = Stamp(seconds((days - to_1970).clamp(-1e6, 1e6))).civil();
                (if days.fract() == 0.0 { time.date().to_string() } else { time.to_string() }, true)
            };
            line.extend(text.bytes());
            is_date.then_some(false)
        }
    }
}

/// Writes the fifteen digits that a spreadsheet shows, in a way that no reader takes for thousands.
fn write_number(line: &mut Vec<u8>, number: f64) {
    let start = line.len();
    let is_exact = |decimals: &u8| {
        let scale = 10_f64.powi((*decimals).into());
        (number * scale).round() / scale == number
    };
    match (0..=6).find(is_exact) {
        Some(3) if number.abs() < 1000.0 => _ = write!(line, "{:.0}E-3", number * 1000.0),
        Some(decimals) => DecimalMark::Point.write_into(line, number, decimals),
        None => {
            let rounded: f64 = format!("{number:.14e}").parse().unwrap_or(number);
            if rounded != number && rounded.is_finite() {
                return write_number(line, rounded);
            }
            _ = write!(line, "{number}");
        }
    }
    if line.len() - start > 32 {
        line.truncate(start);
        _ = write!(line, "{number:e}");
    }
}

/// Refuses at once a workbook that says it is too large, and after a look one that is larger than it says.
fn check_sizes(path: &Path, file: &File, monitor: &Monitor<'_>) -> Result<(), LogError> {
    let broken = || LogError::Workbook(path.to_owned());
    let mut archive = ZipArchive::new(BufReader::new(file)).map_err(|_| broken())?;
    let (mut parts, mut streamed, mut held) = (Vec::new(), 0_u64, 0_u64);
    for number in 0..archive.len() {
        let part = archive.by_index_raw(number).map_err(|_| broken())?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        if name.ends_with(".xml") || name.ends_with(".rels") || name.contains("worksheets") {
            let total = if name.contains("worksheets") { &mut streamed } else { &mut held };
            *total = total.saturating_add(part.size());
            parts.push(number);
        }
    }
    if streamed > MOST_UNPACKED || held > MOST_IN_MEMORY {
        return Err(LogError::WorkbookTooLarge(path.to_owned()));
    }
    let mut buffer = vec![0; LONGEST_TEXT];
    for number in parts {
        let part = archive.by_index(number).map_err(|_| broken())?;
        let size = part.size();
        let (mut part, mut unpacked) = (part.take(size + 1), 0);
        while let Some(length) =
            Some(fill(&mut part, &mut buffer).map_err(|_| broken())?).filter(|&length| length > 0)
        {
            monitor.passed(0.0)?;
            unpacked += length as u64;
            if unpacked > size || (length == buffer.len() && memchr::memchr(b'<', &buffer).is_none()) {
                return Err(broken());
            }
        }
    }
    Ok(())
}

fn fill(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let length = buffer.len() as u64;
    io::copy(&mut reader.take(length), &mut &mut buffer[..]).map(|copied| copied as usize)
}
