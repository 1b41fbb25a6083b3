//! An Excel workbook: the data on as many sheets as it takes, then charts, then events.
//!
//! The rows are written and compressed here, on every core. rust_xlsxwriter then makes the workbook around them, with
//! only the headers in it, and the rows are put into its sheets.

mod archive;
mod cells;
mod charts;
mod outline;
mod packing;
mod page;
mod sheets;

use std::io::{self, BufWriter, Cursor};
use std::ops::Range;

pub use self::page::{TablePages, fit_charts, name_pages};

use self::archive::Archive;
use self::cells::NumberCells;
use self::charts::Charts;
use self::packing::{Checksum, LAST_BLOCK, Piece};
use self::sheets::{Sheets, failed_in_temporary_folder};
use super::batch::Batch;
use super::records::Table;
use crate::logfile::{FileError, LogError, Monitor, Period, Replacement, Stamp};

/// This is Excel's day number for 1 January 1970.
const EPOCH_DAY: f64 = 25_569.0;
/// The rows, and then the charts, are done at these shares of the progress.
const SHARES: [f32; 2] = [0.9, 0.95];
const COPIED_AT_ONCE: u64 = 1 << 18;

/// Returns the number by which a spreadsheet knows a time.
pub fn excel_time(seconds: f64) -> f64 {
    seconds / Stamp::DAY as f64 + EPOCH_DAY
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
    let out = Archive::new(BufWriter::new(file.file()));
    let assembly_monitor = Monitor { cancel, progress: &between(SHARES[1], 1.0) };
    Assembly { out, file, monitor: &assembly_monitor, tables, copied: 0 }.fill(&outline)?;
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

/// This copies the outline to the target, and puts the rows into its sheets on the way.
struct Assembly<'a> {
    out: Archive<BufWriter<&'a std::fs::File>>,
    file: &'a Replacement,
    monitor: &'a Monitor<'a>,
    /// Their sheets are in the workbook's order.
    tables: Vec<&'a mut Sheets>,
    /// So many bytes of their rows are in the target.
    copied: u64,
}

impl Assembly<'_> {
    fn fill(mut self, outline: &[u8]) -> Result<(), LogError> {
        let failed = |error| self.file.failed(&error);
        let places: Vec<(usize, usize)> = (self.tables.iter().enumerate())
            .flat_map(|(number, table)| (0..table.sheets.len()).map(move |sheet| (number, sheet)))
            .collect();
        for (name, mut text) in unzip(outline).map_err(failed)? {
            if let Some(&(table, sheet)) = sheet_number(&name).and_then(|number| places.get(number - 1)) {
                self.add_sheet(&name, &text, table, sheet)?;
                continue;
            }
            if name.starts_with("xl/charts/") {
                text = charts::in_schema_order(&text);
            }
            let Piece { mut bytes, checksum } = Piece::of(text.as_bytes()).map_err(failed)?;
            bytes.extend(LAST_BLOCK);
            self.out.start_file(&name, &checksum, bytes.len() as u64).map_err(failed)?;
            self.out.write(&bytes).map_err(failed)?;
        }
        Ok(self.out.finish().map_err(failed)?)
    }

    fn add_sheet(&mut self, name: &str, empty: &str, table: usize, sheet: usize) -> Result<(), LogError> {
        let failed = |error| self.file.failed(&error);
        let all: u64 = self.tables.iter().flat_map(|table| &table.sheets).map(|sheet| sheet.packed).sum();
        let rows = &self.tables[table].sheets[sheet];
        let (before, after) = around_rows(empty, rows.count)
            .ok_or_else(|| failed(io::Error::other(format!("{name} has no place for its rows"))))?;
        let before = Piece::of(before.as_bytes()).map_err(failed)?;
        let mut after = Piece::of(after.as_bytes()).map_err(failed)?;
        after.bytes.extend(LAST_BLOCK);
        let (mut checksum, packed) = (Checksum::default(), rows.packed);
        for part in [&before.checksum, &rows.checksum, &after.checksum] {
            checksum.append(part);
        }
        let length = packed + (before.bytes.len() + after.bytes.len()) as u64;
        self.out.start_file(name, &checksum, length).map_err(failed)?;
        self.out.write(&before.bytes).map_err(failed)?;
        let mut bytes = Vec::new();
        for offset in (0..packed).step_by(COPIED_AT_ONCE as usize) {
            self.monitor.passed(self.copied as f32 / all as f32)?;
            bytes.resize(COPIED_AT_ONCE.min(packed - offset) as usize, 0);
            self.tables[table].read(sheet, offset, &mut bytes).map_err(failed_in_temporary_folder)?;
            self.out.write(&bytes).map_err(failed)?;
            self.copied += bytes.len() as u64;
        }
        Ok(self.out.write(&after.bytes).map_err(failed)?)
    }
}

/// Returns the name and the text of each file.
fn unzip(archive: &[u8]) -> io::Result<Vec<(String, String)>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(archive))?;
    let count = archive.len();
    let read = |place| {
        let file = archive.by_index(place)?;
        Ok((String::from_utf8_lossy(file.name_raw()).into_owned(), io::read_to_string(file)?))
    };
    (0..count).map(read).collect()
}

fn sheet_number(name: &str) -> Option<usize> {
    name.strip_prefix("xl/worksheets/sheet")?.strip_suffix(".xml")?.parse().ok()
}

/// Splits a sheet's XML below its header, and extends its stated size, by which some readers go, over `rows` more.
fn around_rows(sheet: &str, rows: u32) -> Option<(String, &str)> {
    const SIZE: &str = "<dimension ref=\"";
    if rows == 0 {
        return Some((String::new(), sheet));
    }
    let (before, after) = sheet.split_at(sheet.find("</sheetData>")?);
    let (start, rest) = before.split_once(SIZE)?;
    let (header, rest) = rest.split_once('"')?;
    let last_column = header.rsplit(':').next()?.strip_suffix('1')?;
    Some((format!("{start}{SIZE}A1:{last_column}{}\"{rest}", rows + 1), after))
}
