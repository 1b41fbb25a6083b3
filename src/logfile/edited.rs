//! A logger's row that was edited in a spreadsheet: a cell says `#N/A` or a word, or a note follows the last value.

use super::foreign::{Cell, Oddity, split, text_of};
use super::line::{LogLine, Syntax};
use super::number::Number;
use super::read::Layout;
use super::stamp::{Cursor, Stamp};

pub(super) struct EditedRow<'a> {
    pub time: Stamp,
    pub cells: Vec<Option<Number>>,
    /// These stand where numbers belong.
    pub gaps: Vec<(Oddity, &'a [u8])>,
    pub note: String,
}

impl<'a> EditedRow<'a> {
    /// `line` is the plain reading of `bytes`. The row must be whole, and a number that is garbled still costs all of it.
    pub fn of(line: &LogLine, bytes: &'a [u8], syntax: Syntax, layout: &Layout) -> Option<Self> {
        if !matches!(line, LogLine::Damaged | LogLine::Event { .. }) {
            return None;
        }
        let mut fields = Vec::new();
        split(bytes, syntax.separator, &mut fields);
        let (time, values) = time_of(&fields, syntax)?;
        let mut row = Self { time, cells: Vec::new(), gaps: Vec::new(), note: String::new() };
        for (column, &field) in values.iter().enumerate() {
            let number = Number::parse(&text_of(field));
            row.cells.push(number);
            match Cell::of(field) {
                Cell::Empty => {}
                _ if number.is_some() => (column < layout.width()).then_some(())?,
                _ if field.iter().any(u8::is_ascii_control) => return None,
                _ if column >= layout.named => {
                    row.note = format!("{} {}", row.note, text_of(field)).trim().to_owned()
                }
                Cell::Mark if !could_be_cut(field) => row.gaps.push((Oddity::Mark, field)),
                _ if field.iter().any(u8::is_ascii_digit) || !field.iter().any(u8::is_ascii_alphabetic) => {
                    return None;
                }
                // The logger's own events begin with a word too.
                _ if column == 0 && matches!(line, LogLine::Event { .. }) => return None,
                _ => row.gaps.push((Oddity::Words, field)),
            }
        }
        let last = values.get(layout.named.checked_sub(1)?)?;
        let has_values = row.cells.iter().any(Option::is_some)
            || row.gaps.iter().all(|(oddity, _)| *oddity == Oddity::Mark);
        let is_whole = !(layout.from_logger && last.is_empty());
        (is_whole && has_values && (row.gaps.len() + row.cells.iter().flatten().count() > 0)).then_some(row)
    }
}

/// Whether the cell may be what a power cut left of a number: nothing, a lone minus, or half a character.
pub(super) fn could_be_cut(field: &[u8]) -> bool {
    !field.starts_with(b"--") && !field.iter().any(u8::is_ascii_alphanumeric)
}

/// Returns the time, which has one field or two, and the fields after it.
fn time_of<'f, 'a>(fields: &'f [&'a [u8]], syntax: Syntax) -> Option<(Stamp, &'f [&'a [u8]])> {
    let mut cursor = Cursor::new(fields.first()?);
    let midnight = cursor.date()?.midnight(syntax.order)?;
    let has_own_field = cursor.rest.is_empty();
    if has_own_field {
        cursor = Cursor::new(fields.get(1)?);
    }
    cursor.skip(b" T");
    let seconds = cursor.time().filter(|_| cursor.rest.is_empty())?;
    Some((Stamp(midnight.0 + seconds), &fields[1 + usize::from(has_own_field)..]))
}
