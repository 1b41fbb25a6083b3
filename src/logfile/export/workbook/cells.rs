//! The XML of a sheet's rows.
//!
//! Rows and cells bear no reference such as `B7`. ECMA-376 makes it optional, and each then follows the one before.
//! That spares a third of the text, and lets a row be written before its number is known.

use std::io::Write;

use rust_xlsxwriter::{Format, FormatAlign};

use crate::logfile::export::digits::NumberWriter;
use crate::logfile::export::{Words, excel_time};
use crate::logfile::{DecimalMark, Mark, MarkKind, Stamp};

/// Excel shows no more decimals than it has significant digits.
const MOST_DECIMALS: u8 = 15;
/// Excel's limit is 32,767 UTF-16 units, and a log's line has at most 16,384 bytes.
const LONGEST_LABEL: usize = 1000;
const TIME_CELL: &[u8] = br#"<c s="1"><v>"#;
const CELL_END: &[u8] = b"</v></c>";

pub(super) fn time_format() -> Format {
    Format::new().set_num_format("dd/mm/yyyy hh:mm:ss").set_align(FormatAlign::Left)
}

pub(super) fn number_format(decimals: u8) -> Format {
    Format::new().set_num_format(format!("{:.*}", usize::from(decimals.min(MOST_DECIMALS)), 0.0))
}

/// Returns the formats that cells refer to by their place, which counts from 1.
pub(super) fn formats() -> impl Iterator<Item = Format> {
    std::iter::once(time_format()).chain((0..=MOST_DECIMALS).map(number_format))
}

/// The cells of one column of numbers.
pub(super) struct NumberCells {
    /// The text before the number is padded, because copying a fixed length needs no call.
    opening: [u8; 16],
    opening_length: usize,
    empty: String,
    number: NumberWriter,
}

impl NumberCells {
    pub fn new(decimals: u8) -> Self {
        let style = 2 + decimals.min(MOST_DECIMALS);
        let (text, mut opening) = (format!(r#"<c s="{style}"><v>"#), [0; 16]);
        opening[..text.len()].copy_from_slice(text.as_bytes());
        Self {
            opening,
            opening_length: text.len(),
            empty: format!(r#"<c s="{style}"/>"#),
            number: NumberWriter::new(DecimalMark::Point, decimals),
        }
    }

    #[inline(always)]
    fn write(&self, out: &mut Vec<u8>, value: f64) {
        if value.is_finite() {
            let start = out.len();
            out.extend_from_slice(&self.opening);
            out.truncate(start + self.opening_length);
            self.number.write(out, value);
            out.extend_from_slice(CELL_END);
        } else if value.is_nan() {
            out.extend_from_slice(self.empty.as_bytes());
        } else {
            // A sum can overflow, and a cell cannot hold infinity.
            out.extend_from_slice(br#"<c t="e"><v>#NUM!</v></c>"#);
        }
    }
}

fn time_cell(out: &mut Vec<u8>, seconds: f64) {
    out.extend_from_slice(TIME_CELL);
    out.extend_from_slice(zmij::Buffer::new().format_finite(excel_time(seconds)).as_bytes());
    out.extend_from_slice(CELL_END);
}

/// A string cell is never a formula, whatever it starts with.
fn text_cell(out: &mut Vec<u8>, parts: &[&str]) {
    out.extend_from_slice(br#"<c t="inlineStr"><is><t xml:space="preserve">"#);
    for part in parts {
        for (at, letter) in part.char_indices() {
            match letter {
                '&' => out.extend_from_slice(b"&amp;"),
                '<' => out.extend_from_slice(b"&lt;"),
                '>' => out.extend_from_slice(b"&gt;"),
                _ if needs_code(letter, &part[at..]) => {
                    // Writing to memory cannot fail.
                    _ = write!(out, "_x{:04X}_", u32::from(letter));
                }
                _ => out.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
    }
    out.extend_from_slice(b"</t></is></c>");
}

/// XML cannot hold some characters, so the format spells them as `_x0001_`. Text that looks like such a code has its
/// first character spelt out too.
fn needs_code(letter: char, from_letter: &str) -> bool {
    match from_letter.as_bytes() {
        [b'_', b'x', rest @ ..] => rest.get(4) == Some(&b'_') && rest[..4].iter().all(u8::is_ascii_hexdigit),
        _ => matches!(letter, '\0'..='\x08' | '\x0B'..='\x1F' | '\u{FFFE}' | '\u{FFFF}'),
    }
}

pub(super) fn data_row(out: &mut Vec<u8>, columns: &[NumberCells], time: Stamp, values: &[f64]) {
    out.extend_from_slice(b"<row>");
    time_cell(out, time.0 as f64);
    let filled = values.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1);
    for (column, &value) in columns.iter().zip(&values[..filled]) {
        column.write(out, value);
    }
    out.extend_from_slice(b"</row>");
}

pub(super) fn event_row(out: &mut Vec<u8>, words: &Words, label: &str, mark: &Mark) {
    out.extend_from_slice(b"<row>");
    match mark.time {
        Some(time) => time_cell(out, time.0 as f64),
        None => out.extend_from_slice(b"<c/>"),
    }
    text_cell(out, &[if mark.kind == MarkKind::Event { &words.event } else { &words.power_on }]);
    if !label.is_empty() {
        text_cell(out, &[&label[..label.floor_char_boundary(LONGEST_LABEL)], ": ", &mark.text]);
    } else if !mark.text.is_empty() {
        text_cell(out, &[&mark.text]);
    }
    out.extend_from_slice(b"</row>");
}

/// Writes a row of the charts' reduced copy, which has two cells for each point, after `skipped` empty ones.
pub(super) fn points_row(out: &mut Vec<u8>, skipped: u16, points: impl Iterator<Item = Option<[f64; 2]>>) {
    out.extend_from_slice(b"<row>");
    (0..skipped).for_each(|_| out.extend_from_slice(b"<c/>"));
    for point in points {
        let Some([seconds, value]) = point.filter(|[_, value]| value.is_finite()) else {
            out.extend_from_slice(b"<c/><c/>");
            continue;
        };
        time_cell(out, seconds);
        out.extend_from_slice(b"<c><v>");
        out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
        out.extend_from_slice(CELL_END);
    }
    out.extend_from_slice(b"</row>");
}
