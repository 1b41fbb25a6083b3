//! Tab files and CSV.
//!
//! The byte-order mark keeps accents intact in Excel. Dates are year first, the only order that
//! every regional setting reads alike.

use std::io::{BufWriter, Write};

use super::Format;
use super::records::{Record, Table};
use crate::logfile::{LogError, Monitor, Replacement, Stamp};

pub(super) fn write(table: &Table<'_>, monitor: &Monitor<'_>, file: &Replacement) -> Result<u64, LogError> {
    let (export, columns) = (table.export, &table.columns);
    let separator = if export.format == Format::Csv { export.notation.csv_separator } else { b'\t' };
    let failed = |error| LogError::File(file.failed(&error));
    let mut out = BufWriter::with_capacity(1 << 16, file.file());

    let headings = [&export.words.date, &export.words.time]
        .into_iter()
        .chain(columns.iter().map(|column| &column.heading));
    let header: Vec<String> = headings.map(|heading| as_text(heading, separator.into())).collect();
    write!(out, "\u{feff}{}\r\n", header.join(&char::from(separator).to_string())).map_err(failed)?;

    let mut line = Vec::new();
    let mut date = (None, String::new());
    let rows = table.each(monitor, &mut |record| {
        let Record::Row(time, values) = record else { return Ok(()) };
        let (day, second) = (time.0.div_euclid(Stamp::DAY), time.0.rem_euclid(Stamp::DAY));
        if date.0 != Some(day) {
            date = (Some(day), time.civil().date().to_string());
        }
        line.clear();
        line.extend(date.1.bytes());
        for (before, part) in [(separator, second / 3600), (b':', second / 60 % 60), (b':', second % 60)] {
            line.extend([before, b'0' + (part / 10) as u8, b'0' + (part % 10) as u8]);
        }
        for (&value, column) in values.iter().zip(columns) {
            line.push(separator);
            if !value.is_nan() {
                export.notation.mark.write_into(&mut line, value, column.decimals);
            }
        }
        line.extend(b"\r\n");
        out.write_all(&line).map_err(failed)
    })?;
    out.flush().map_err(failed)?;
    Ok(rows)
}

/// Returns a cell that no spreadsheet takes for a formula, a number or a date. Quotes alone do not prevent that.
fn as_text(text: &str, separator: char) -> String {
    let text = text.replace(char::is_control, " ");
    let text = text.trim();
    let could_be_a_value = text.starts_with(|letter: char| letter.is_ascii_digit() || ".,(".contains(letter))
        && text.chars().filter(|letter| letter.is_alphabetic()).count() < 2;
    let guarded = if text.starts_with(['=', '+', '-', '@']) || could_be_a_value {
        format!("'{text}")
    } else {
        text.to_owned()
    };
    // Any separator, since the reader's regional settings may choose another than ours.
    if guarded.contains([',', ';', '"', separator]) {
        format!("\"{}\"", guarded.replace('"', "\"\""))
    } else {
        guarded
    }
}
