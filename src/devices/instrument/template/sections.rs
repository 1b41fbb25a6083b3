//! A sheet may hold several register tables, each under headings of its own, and titles that name a kind of register.

use std::ops::Range;

use super::columns::{Columns, is_address, looks_like_headings};
use super::words;
use crate::logfile::{Grid, GridRow};
use crate::modbus::Table;

/// The rows under one set of headings.
pub(super) struct Section<'a> {
    pub columns: Columns,
    /// Each row that may be a point has the table that the sheet, a title or a heading last named.
    pub rows: Vec<(&'a GridRow, Option<Table>)>,
}

fn filled(row: &GridRow) -> impl Iterator<Item = &String> {
    row.cells.iter().filter(|cell| !cell.is_empty())
}

/// A title has one cell, or two if its number or its function stands beside it.
fn is_title(row: &GridRow) -> bool {
    filled(row).count() <= 2 && !filled(row).any(|cell| is_address(cell))
}

/// A second row of headings, such as `Hex` and `Dec` under `Address`. A title starts in the first column.
fn continues_headings(row: &GridRow) -> bool {
    let least = if row.cell(0).is_empty() { 2 } else { 3 };
    filled(row).count() >= least && !filled(row).any(|cell| is_address(cell))
}

pub(super) fn of(grid: &Grid) -> Vec<Section<'_>> {
    let rows = &grid.rows[..];
    let mut table = words::table_named_in(&grid.name);
    let mut sections = Vec::new();
    let mut add = |headings: Option<&[String]>, range: Range<usize>| {
        let body = &rows[range];
        let columns = match headings {
            Some(headings) => Columns::of_headings(headings, body),
            None => Columns::of_cells(body),
        };
        table = columns.as_ref().and_then(|columns| columns.table).or(table);
        let mut points = Vec::new();
        for row in body {
            let named = is_title(row).then(|| words::table_named_in(&row.cells.join(" "))).flatten();
            table = named.or(table);
            if named.is_none() && (filled(row).count() > 1 || !is_title(row)) {
                points.push((row, table));
            }
        }
        columns.map(|columns| Section { columns, rows: points })
    };
    let next_headings = |from: usize| {
        (from..rows.len()).find(|&place| looks_like_headings(&rows[place].cells)).unwrap_or(rows.len())
    };
    let mut start = next_headings(0);
    // What stands above the first headings is a table only if there are none.
    sections.extend(add(None, 0..start).filter(|_| start == rows.len()));
    while start < rows.len() {
        let lower = rows.get(start + 1).filter(|row| continues_headings(row));
        let headings = lower.map_or_else(|| rows[start].cells.clone(), |lower| joined(&rows[start], lower));
        let first = start + 1 + usize::from(lower.is_some());
        start = next_headings(first);
        sections.extend(add(Some(&headings), first..start));
    }
    sections
}

/// Joins headings of two rows. An upper one also stands over the empty cells after it.
fn joined(upper: &GridRow, lower: &GridRow) -> Vec<String> {
    let mut above = "";
    let join = |place| {
        above = Some(upper.cell(place)).filter(|cell| !cell.is_empty()).unwrap_or(above);
        match lower.cell(place) {
            "" => upper.cell(place).to_owned(),
            below if below == above => below.to_owned(),
            below => format!("{above} {below}").trim().to_owned(),
        }
    };
    (0..upper.cells.len().max(lower.cells.len())).map(join).collect()
}
