//! Cutting the lines of a table into fields.

use crate::logfile::encoding::decode_text;
use crate::logfile::line::{LONGEST_LINE, Separator, ends_line};

pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
/// A field in quotes may go on over further lines for so many bytes.
const LONGEST_NOTE: usize = 2000;

/// One line of the text that a table's shape is worked out from.
pub(in crate::logfile) struct Line<'a> {
    /// Lines count from 1, as in an editor.
    pub number: u64,
    pub start: usize,
    pub bytes: &'a [u8],
    pub fields: Vec<&'a [u8]>,
}

impl<'a> Line<'a> {
    /// A field past the line's end is empty.
    pub fn field(&self, place: usize) -> &'a [u8] {
        self.fields.get(place).copied().unwrap_or_default()
    }

    pub fn is_blank(&self) -> bool {
        is_blank(&self.fields)
    }

    /// Counts the fields up to the last that is not empty.
    pub fn filled_width(&self) -> usize {
        self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
    }
}

/// Ctrl-Z is the end-of-file mark of DOS.
pub(in crate::logfile) fn is_blank(fields: &[&[u8]]) -> bool {
    fields.iter().all(|field| matches!(field, [] | [0x1A]))
}

/// Returns every line of `text`, blank ones too. One past the length limit has no fields.
pub(in crate::logfile) fn lines(text: &[u8], separator: Separator) -> impl Iterator<Item = Line<'_>> {
    let (mut start, mut number) = (0, 1);
    std::iter::from_fn(move || {
        start += text[start..].iter().take_while(|&&byte| byte == 0).count();
        let (rest, mut fields) = (Some(&text[start..]).filter(|rest| !rest.is_empty())?, Vec::new());
        let (bytes, after) = rest.split_at(split(rest, separator, &mut fields));
        let line = Line { number, start, bytes, fields };
        let end = if after.starts_with(b"\r\n") { 2 } else { usize::from(after.first() > Some(&0)) };
        start += bytes.len() + end;
        number += line_breaks(bytes) + u64::from(end > 0);
        Some(line)
    })
}

/// Counts the line breaks within the quoted fields of a row.
pub(in crate::logfile) fn line_breaks(row: &[u8]) -> u64 {
    let is_break = |&at: &usize| row[at] == b'\n' || row.get(at + 1) != Some(&b'\n');
    memchr::memchr2_iter(b'\r', b'\n', row).filter(is_break).count() as u64
}

/// Puts the fields of the row at the start of `text` into `fields`, without their quotes and spaces. Returns the row's
/// length. A row past the length limit gets no fields.
#[inline]
pub(in crate::logfile) fn split<'a>(
    text: &'a [u8],
    separator: Separator,
    fields: &mut Vec<&'a [u8]>,
) -> usize {
    fields.clear();
    // Files that were joined have a byte-order mark in mid-file.
    let mut at = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    loop {
        let (field, length) = next_field(&text[at..], separator);
        fields.push(field);
        at += length;
        if at > LONGEST_LINE {
            fields.clear();
            return at + memchr::memchr3(b'\r', b'\n', 0, &text[at..]).unwrap_or(text.len() - at);
        }
        if text.get(at) != Some(&separator.0) {
            return at;
        }
        at += 1;
    }
}

/// Returns the field at the start of `text`, without its quotes and spaces, and its whole length.
#[inline]
pub(in crate::logfile) fn next_field(text: &[u8], separator: Separator) -> (&[u8], usize) {
    let spaces = text.iter().take_while(|&&byte| byte == b' ').count();
    let rest = &text[spaces..];
    let in_quotes = if rest.first() == Some(&b'"') { quoted(rest, separator) } else { None };
    let (field, length) = in_quotes.unwrap_or_else(|| {
        let end = rest.iter().position(|&byte| byte == separator.0 || (byte <= b'\r' && ends_line(byte)));
        let length = end.unwrap_or(rest.len());
        (&rest[..length], length)
    });
    (field.trim_ascii(), spaces + length)
}

/// Returns what stands between the quotes at the start of `text`, and the length of the whole field.
fn quoted(text: &[u8], separator: Separator) -> Option<(&[u8], usize)> {
    let (mut at, mut first_break) = (1, None);
    loop {
        at += text
            .get(at..)?
            .iter()
            .take(LONGEST_NOTE)
            .take_while(|&&byte| byte > b'"' || byte == b' ')
            .count();
        match *text.get(at)? {
            b'"' if text.get(at + 1) == Some(&b'"') => at += 1,
            b'"' => break,
            b'\r' | b'\n' => first_break = first_break.or(Some(at)),
            0 => return None,
            _ => {}
        }
        at += 1;
        if at > if first_break.is_some() { LONGEST_NOTE } else { LONGEST_LINE } {
            return None;
        }
    }
    // A quote that was never closed must not swallow the rows after it.
    let holds_values = |pair: &[u8]| pair[0] == separator.0 && matches!(pair[1], b'0'..=b'9' | b'-');
    if first_break.is_some_and(|first| text[first..at].windows(2).any(holds_values)) {
        return None;
    }
    let end = at + 1 + text[at + 1..].iter().take_while(|&&byte| byte == b' ').count();
    text.get(end).is_none_or(|&next| next == separator.0 || ends_line(next)).then_some((&text[1..at], end))
}

/// Returns a field as one line of text.
pub(in crate::logfile) fn text_of(field: &[u8]) -> String {
    let text = decode_text(field).replace("\"\"", "\"");
    let parts = text.split(char::is_control).map(str::trim).filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(text: &str) -> Vec<(u64, Vec<String>)> {
        let texts = |line: Line<'_>| (line.number, line.fields.iter().map(|field| text_of(field)).collect());
        lines(text.as_bytes(), Separator::COMMA).map(texts).collect()
    }

    #[test]
    fn quotes_hold_separators_quotes_and_line_breaks() {
        let found = cut("a , \"b, \"\"c\"\"\" ,\"one\r\ntwo\"\r\n\nlast");
        assert_eq!(found[0], (1, vec!["a".into(), "b, \"c\"".into(), "one two".into()]));
        assert_eq!(found[2], (4, vec!["last".into()]));
    }

    #[test]
    fn a_stray_quote_swallows_no_row() {
        let found = cut("a,\"5 inch\nb,2\nc,3\"");
        assert_eq!(found.len(), 3);
        assert_eq!(found[1].1, ["b", "2"]);
    }
}
