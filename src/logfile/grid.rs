//! A small table as plain cells, from pasted text, a text file or a workbook. It need not hold times.

use std::fs::File;
use std::path::Path;

use super::foreign::{Workbook, lines, text_of};
use super::line::Separator;
use super::{FileError, LogError, Monitor, decode_document, read_small};
use crate::link::Cancel;

/// No file is read past so many bytes, nor a sheet past as much text.
pub const LARGEST_GRID: u64 = 2_000_000;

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

/// Returns the rows that are not blank. The separator is the first of tab, semicolon and comma that most of them have.
pub fn grid_of(text: &str) -> Vec<GridRow> {
    let filled: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    let is_usual = |separator: &Separator| {
        2 * filled.iter().filter(|line| line.as_bytes().contains(&separator.0)).count() > filled.len()
    };
    rows(text.as_bytes(), Separator::ALL.into_iter().find(is_usual).unwrap_or(Separator::TAB))
}

fn rows(text: &[u8], separator: Separator) -> Vec<GridRow> {
    let filled = lines(text, separator).filter(|line| !line.is_blank());
    filled
        .map(|line| GridRow { line: line.number, cells: line.fields.into_iter().map(text_of).collect() })
        .collect()
}

/// Returns the rows of each sheet, or of the one table in a text file. It gives `None` if that is too large.
pub fn read_grids(path: &Path) -> Result<Option<Vec<Vec<GridRow>>>, LogError> {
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
        grids.push(rows(&text, Separator::TAB));
        room = left;
    }
    Ok(Some(grids))
}
