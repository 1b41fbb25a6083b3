//! The compressed rows of a workbook's sheets, which wait here until the rest of the workbook is known.

use std::io::{self, Read, Seek, Write};
use std::ops::Range;

use tempfile::SpooledTempFile;

use super::packing::{Checksum, Piece};
use crate::logfile::{FileError, LogError};

/// More than this goes to a temporary file, which has no name and so cannot be left behind.
const MOST_IN_MEMORY: usize = 4 << 20;

/// The rows of one sheet, below its header.
#[derive(Default)]
pub(super) struct SheetRows {
    pub count: u32,
    pub checksum: Checksum,
    /// They take this many bytes when compressed.
    pub packed: u64,
}

/// One table, on as many sheets as it takes. There is always a first sheet.
pub(super) struct Sheets {
    pub sheets: Vec<SheetRows>,
    /// This does not count the header.
    most_rows: u32,
    store: SpooledTempFile,
}

pub(super) fn failed_in_temporary_folder(error: io::Error) -> LogError {
    // The file has no name, so the user is told of its folder.
    let folder = std::env::temp_dir();
    LogError::File(match FileError::from_io(&folder.join("rows"), &error) {
        FileError::DiskFull(_) => FileError::DiskFull(folder),
        FileError::Denied(_) => FileError::Denied(folder),
        other => other,
    })
}

impl Sheets {
    /// `sheet_rows` counts the header.
    pub fn new(sheet_rows: u32) -> Self {
        let store = SpooledTempFile::new(MOST_IN_MEMORY);
        Self { sheets: vec![SheetRows::default()], most_rows: sheet_rows - 1, store }
    }

    /// Adds `count` rows, which are compressed in `whole`. If a sheet ends among them, `pack` makes each part anew.
    pub fn add(
        &mut self,
        count: usize,
        whole: Piece,
        pack: impl Fn(Range<usize>) -> io::Result<Piece>,
    ) -> io::Result<()> {
        if count <= self.room() {
            return self.add_to_last(count, &whole);
        }
        let mut start = 0;
        while start < count {
            if self.room() == 0 {
                self.sheets.push(SheetRows::default());
            }
            let end = count.min(start + self.room());
            self.add_to_last(end - start, &pack(start..end)?)?;
            start = end;
        }
        Ok(())
    }

    fn room(&self) -> usize {
        self.sheets.last().map_or(0, |last| self.most_rows - last.count) as usize
    }

    fn add_to_last(&mut self, count: usize, piece: &Piece) -> io::Result<()> {
        if let Some(last) = self.sheets.last_mut() {
            last.count += count as u32;
            last.checksum.append(&piece.checksum);
            last.packed += piece.bytes.len() as u64;
        }
        self.store.write_all(&piece.bytes)
    }

    /// Fills `bytes` with the compressed rows of the sheet at `place`, from `offset` on.
    pub fn read(&mut self, place: usize, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        let start: u64 = self.sheets[..place].iter().map(|sheet| sheet.packed).sum();
        self.store.seek(io::SeekFrom::Start(start + offset))?;
        self.store.read_exact(bytes)
    }
}
