//! An Excel workbook: the data on as many sheets as it takes, then charts, then events.
//!
//! The rows are written and compressed here, on every core. rust_xlsxwriter then makes the workbook around them, with
//! only the headers in it, and the rows are put into its sheets.

mod archive;
mod assembly;
mod cells;
mod charts;
mod outline;
mod packing;
mod page;
mod sheets;

use std::ops::Range;

pub use self::page::{TablePages, fit_charts, name_pages};

use self::cells::NumberCells;
use self::charts::Charts;
use self::packing::Piece;
use self::sheets::{Sheets, failed_in_temporary_folder};
use super::batch::Batch;
use super::records::Table;
use crate::logfile::{FileError, LogError, Monitor, Period, Replacement, Stamp};

/// The rows, and then the charts, are done at these shares of the progress.
const SHARES: [f32; 2] = [0.9, 0.95];

/// Returns the number by which a spreadsheet knows a time.
pub fn excel_time(seconds: f64) -> f64 {
    seconds / Stamp::DAY as f64 + Stamp::SPREADSHEET_DAY_OF_1970
}

/// `sheet_rows` counts the header.
pub(super) fn write(
    table: &Table<'_>,
    monitor: &Monitor<'_>,
    file: &Replacement,
    sheet_rows: u32,
) -> Result<u64, LogError> {
    let Monitor { cancel, progress } = *monitor;
    let between = |from: f32, to: f32| move |done: f32| progress(from + done * (to - from));
    let (mut data, mut events) = (Sheets::new(sheet_rows), Sheets::new(sheet_rows));
    let rows_monitor = Monitor { cancel, progress: &between(0.0, SHARES[0]) };
    let (rows, period) = write_rows(table, &rows_monitor, &mut data, &mut events)?;

    let charts_monitor = Monitor { cancel, progress: &between(SHARES[0], SHARES[1]) };
    let mut charts = period.map(|period| Charts::new(table, &data, period, &charts_monitor)).transpose()?;
    let outline = outline::outline(table, &data, charts.as_ref(), &events)
        .map_err(|error| FileError::Other { path: table.export.target.clone(), detail: error.to_string() })?;

    let copy = charts.as_mut().map(|charts| &mut charts.copy);
    let tables = [Some(&mut data), copy, Some(&mut events)].into_iter().flatten().collect();
    let assembly_monitor = Monitor { cancel, progress: &between(SHARES[1], 1.0) };
    assembly::assemble(&outline, tables, file, &assembly_monitor)?;
    Ok(rows)
}

/// Returns the number of rows of data, and their period.
fn write_rows(
    table: &Table<'_>,
    monitor: &Monitor<'_>,
    data: &mut Sheets,
    events: &mut Sheets,
) -> Result<(u64, Option<Period>), LogError> {
    let columns: Vec<_> = table.columns.iter().map(|column| NumberCells::new(column.decimals)).collect();
    let pack_data = |batch: &Batch<'_>, rows: Range<usize>| {
        Piece::of_each(batch.rows(rows), |out, (time, values)| cells::data_row(out, &columns, time, values))
    };
    let pack_events = |batch: &Batch<'_>, rows: Range<usize>| {
        let words = &table.export.words;
        Piece::of_each(&batch.marks[rows], |out, (label, mark)| cells::event_row(out, words, label, mark))
    };
    let mut period = None;
    let rows = table.map_batches(
        monitor,
        |batch| (pack_data(batch, 0..batch.times.len()), pack_events(batch, 0..batch.marks.len())),
        |batch, (data_piece, events_piece)| {
            period = period.into_iter().chain(batch.period()).reduce(Period::joined);
            let add = || {
                data.add(batch.times.len(), data_piece?, |rows| pack_data(batch, rows))?;
                events.add(batch.marks.len(), events_piece?, |rows| pack_events(batch, rows))
            };
            add().map_err(failed_in_temporary_folder)
        },
    )?;
    Ok((rows, period))
}
