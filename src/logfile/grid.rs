//! A small table as plain cells, from pasted text, a text file or a workbook. It need not hold times.

use std::fs::File;
use std::ops::RangeInclusive;
use std::path::Path;

use super::foreign::{Workbook, lines, text_of};
use super::line::Separator;
use super::{FileError, LogError, Monitor, decode_document, read_small};
use crate::link::Cancel;

/// No file is read past so many bytes, nor a sheet past as much text.
pub const LARGEST_GRID: u64 = 2_000_000;
/// No table that a person laid out has more cells that are merged.
const MOST_MERGES: usize = 2000;
/// A longer text in a merged cell is a note, and is not repeated.
const LONGEST_MERGED: usize = 80;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    /// Only a sheet has one.
    pub name: String,
    /// Blank rows are left out.
    pub rows: Vec<GridRow>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GridRow {
    /// Lines count from 1, as in an editor or a spreadsheet.
    pub line: u64,
    pub cells: Vec<String>,
}

impl GridRow {
    /// A cell past the row's end is empty.
    pub fn cell(&self, place: usize) -> &str {
        self.cells.get(place).map_or("", String::as_str)
    }
}

/// The separator is the first of tab, semicolon and comma that most of them have.
pub fn grid_of(text: &str) -> Grid {
    let filled: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    let is_usual = |separator: &Separator| {
        2 * filled.iter().filter(|line| line.as_bytes().contains(&separator.0)).count() > filled.len()
    };
    let separator = Separator::ALL.into_iter().find(is_usual).unwrap_or(Separator::TAB);
    Grid { name: String::new(), rows: rows(text.as_bytes(), separator) }
}

fn rows(text: &[u8], separator: Separator) -> Vec<GridRow> {
    let filled = lines(text, separator).filter(|line| !line.is_blank());
    filled
        .map(|line| GridRow { line: line.number, cells: line.fields.into_iter().map(text_of).collect() })
        .collect()
}

/// Returns each sheet, or the one table in a text file. It gives `None` if that is too large.
pub fn read_grids(path: &Path) -> Result<Option<Vec<Grid>>, LogError> {
    let Some(bytes) = read_small(path, LARGEST_GRID)? else { return Ok(None) };
    if !bytes.starts_with(b"PK\x03\x04") {
        return Ok(Some(vec![grid_of(&decode_document(&bytes))]));
    }
    let file = File::open(path).map_err(|error| FileError::from_io(path, &error))?;
    let mut workbook =
        Workbook::open(path, file, &Monitor { cancel: &Cancel::default(), progress: &|_| {} })?;
    let (mut grids, mut room) = (Vec::new(), LARGEST_GRID as usize);
    for sheet in workbook.sheets() {
        let mut text = Vec::new();
        workbook.each_line(&sheet, &mut |line, _| {
            text.extend_from_slice(line);
            Ok(text.len() <= room)
        })?;
        let Some(left) = room.checked_sub(text.len()) else { return Ok(None) };
        let mut rows = rows(&text, Separator::TAB);
        for (column, lines) in workbook.merged_down(&sheet)?.into_iter().take(MOST_MERGES) {
            fill_down(&mut rows, column, lines);
        }
        grids.push(Grid { name: sheet, rows });
        room = left;
    }
    Ok(Some(grids))
}

/// Gives each row that a merged cell spans the text that only the first has.
fn fill_down(rows: &mut [GridRow], column: usize, lines: RangeInclusive<u64>) {
    let start = rows.partition_point(|row| row.line < *lines.start());
    let mut spanned = rows[start..].iter_mut().take_while(|row| lines.contains(&row.line));
    let Some(text) = spanned
        .next()
        .and_then(|first| first.cells.get(column))
        .filter(|text| text.len() <= LONGEST_MERGED)
        .cloned()
    else {
        return;
    };
    for row in spanned.take(MOST_MERGES) {
        row.cells.resize(row.cells.len().max(column + 1), String::new());
        row.cells[column].clone_from(&text);
    }
}
