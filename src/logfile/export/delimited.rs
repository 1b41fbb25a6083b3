//! Tab files and CSV.
//!
//! The byte-order mark keeps accents intact in Excel. Dates are year first, the only order that
//! every regional setting reads alike.

use std::io::Write;

use super::Format;
use super::batch::Batch;
use super::digits::NumberWriter;
use super::heading::as_text;
use super::records::Table;
use crate::logfile::{LogError, Monitor, Replacement, Stamp};

pub(super) fn write(table: &Table<'_>, monitor: &Monitor<'_>, file: &Replacement) -> Result<u64, LogError> {
    let (export, columns) = (table.export, &table.columns);
    let separator = if export.format == Format::Csv { export.notation.csv_separator } else { b'\t' };
    let write =
        |text: &[u8]| file.file().write_all(text).map_err(|error| LogError::File(file.failed(&error)));

    let headings = [&export.words.date, &export.words.time]
        .into_iter()
        .chain(columns.iter().map(|column| &column.heading));
    let header: Vec<String> = headings.map(|heading| as_text(heading, separator.into())).collect();
    write(format!("\u{feff}{}\r\n", header.join(&char::from(separator).to_string())).as_bytes())?;

    let numbers: Vec<_> =
        columns.iter().map(|column| NumberWriter::new(export.notation.mark, column.decimals)).collect();
    table.map_batches(monitor, |batch| lines(batch, &numbers, separator), |_, text| write(&text))
}

fn lines(batch: &Batch<'_>, numbers: &[NumberWriter], separator: u8) -> Vec<u8> {
    let mut text = Vec::with_capacity(24 * batch.times.len() + 6 * batch.values.len());
    let mut date = (None, String::new());
    for (time, values) in batch.rows(0..batch.times.len()) {
        let (day, second) = (time.0.div_euclid(Stamp::DAY), time.0.rem_euclid(Stamp::DAY));
        if date.0 != Some(day) {
            date = (Some(day), time.civil().date().to_string());
        }
        text.extend_from_slice(date.1.as_bytes());
        for (before, part) in [(separator, second / 3600), (b':', second / 60 % 60), (b':', second % 60)] {
            text.extend([before, b'0' + (part / 10) as u8, b'0' + (part % 10) as u8]);
        }
        for (&value, number) in values.iter().zip(numbers) {
            text.push(separator);
            if !value.is_nan() {
                number.write(&mut text, value);
            }
        }
        text.extend_from_slice(b"\r\n");
    }
    text
}
