//! Putting the compressed rows into the sheets of a workbook that has only their headers.

use std::io::{self, BufWriter, Cursor};

use super::archive::Archive;
use super::charts;
use super::packing::{Checksum, LAST_BLOCK, Piece};
use super::sheets::{Sheets, failed_in_temporary_folder};
use crate::logfile::{LogError, Monitor, Replacement};

const COPIED_AT_ONCE: u64 = 1 << 18;

/// Copies `outline` to `file`. The sheets of `tables` are in the workbook's order.
pub(super) fn assemble(
    outline: &[u8],
    tables: Vec<&mut Sheets>,
    file: &Replacement,
    monitor: &Monitor<'_>,
) -> Result<(), LogError> {
    Assembly { out: Archive::new(BufWriter::new(file.file())), file, monitor, tables, copied: 0 }
        .fill(outline)
}

struct Assembly<'a, 'b> {
    out: Archive<BufWriter<&'a std::fs::File>>,
    file: &'a Replacement,
    monitor: &'a Monitor<'a>,
    tables: Vec<&'b mut Sheets>,
    /// So many bytes of their rows are in the target.
    copied: u64,
}

impl Assembly<'_, '_> {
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
