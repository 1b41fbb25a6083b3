//! Telling a logger's own log from any other table. Only the first is read strictly, since a short row in it is a power cut.

use std::path::Path;

use super::source::{LARGEST_FILE, LogSource};
use crate::logfile::encoding;
use crate::logfile::foreign::{Cell, Line, could_be_placeholder, lines};
use crate::logfile::line::{LogLine, Separator, ends_line};
use crate::logfile::stamp::Cursor;

/// This much of a file usually shows its encoding and its separator.
pub const FIRST_SNIFFED: usize = 8 << 10;
/// A file with no legend or sample this early is no log.
pub(super) const MOST_SNIFFED: u64 = 1 << 20;
const LINES_SEARCHED: usize = 400;
const MOST_TORN_ROWS: usize = 8;
const OWN_TITLE: &[u8] = b"Campo ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Author {
    /// A spreadsheet may have saved it again, but its columns are still the logger's.
    Logger(Separator),
    /// It has a logger's heading, and columns or lines that the user added.
    LoggerAndUser,
    Other,
}

/// `head` and `end` are whole lines of one file.
pub(super) fn author_of(head: &[u8], end: &[u8]) -> Author {
    let Some(separator) = separator_of(head) else { return Author::Other };
    let all: Vec<_> = lines(head, separator).take(LINES_SEARCHED).collect();
    let is_dated = |line: &Line<'_>| Cursor::new(line.field(0)).date().is_some();
    let is_legend = |line: &Line<'_>| {
        !is_dated(line) && matches!(LogLine::parse(line.bytes, separator.into()), LogLine::Legend(_))
    };
    let (above, below) = all.split_at(all.iter().position(is_dated).unwrap_or(all.len()));
    let rows: Vec<_> =
        below.iter().take_while(|line| !is_legend(line)).filter(|line| is_dated(line)).collect();
    let is_exact = rows.iter().any(|row| is_as_logged(row.bytes));
    let has_placeholder = || {
        let is_placeholder = |field: &&[u8]| matches!(Cell::of(field), Cell::Number(number) if number.value <= -999.0 && could_be_placeholder(number.value));
        rows.iter().any(|row| row.fields.iter().any(is_placeholder))
    };
    let Some(place) = above.iter().position(is_legend) else {
        // A piece of a log begins among its rows.
        let has_header = above.iter().any(|line| {
            line.filled_width() > 2 && Cell::of(line.field(line.filled_width() - 1)) == Cell::Words
        });
        return if is_exact && !has_header && !has_placeholder() {
            Author::Logger(separator)
        } else {
            Author::Other
        };
    };
    let (legend, texts) =
        (&above[place], above[..place].iter().filter(|line| !line.is_blank()).collect::<Vec<_>>());
    let is_italian = legend.field(0) == b"Data" || legend.field(1) == b"Ora";
    let has_both_words = matches!((legend.field(0), legend.field(1)), (b"Data" | b"Date", b"Ora" | b"Time"));
    let has_seconds = rows.first().is_some_and(|row| row.field(0).contains(&b'/') && row.field(1).len() >= 7);
    let is_campos =
        has_both_words && texts.first().is_some_and(|title| title.field(0).starts_with(OWN_TITLE));
    let has_heading = match texts.len() {
        _ if is_campos => true,
        0 | 1 if place >= 2 && above[0].is_blank() => has_both_words || is_exact,
        0 | 1 => {
            (is_exact && (has_both_words || is_italian))
                || (place == 1 && has_both_words && is_italian && has_seconds)
        }
        _ => is_exact && (is_italian || (has_both_words && above[0].is_blank())),
    };
    match is_edited(&above[place..], &rows, end, separator, is_campos) {
        _ if !has_heading || (place == 0 && has_placeholder()) => Author::Other,
        false => Author::Logger(separator),
        true if place == 0 => Author::Other,
        true => Author::LoggerAndUser,
    }
}

fn separator_of(head: &[u8]) -> Option<Separator> {
    likeliest_separator(&head[..head.len().min(FIRST_SNIFFED)]).or_else(|| likeliest_separator(head))
}

fn is_as_logged(line: &[u8]) -> bool {
    matches!(line, [_, _, b'/', _, _, b'/', _, _, _, _, b'\t', _, _, b':', _, _, b':', _, _, b'\t', ..])
}

/// Whether the log has a row of units, a row of totals, or a column that no logger filled. `heading` begins with the
/// legend of `rows`. A log that `may_have_gaps` leaves some channels empty by itself.
fn is_edited(
    heading: &[Line<'_>],
    rows: &[&Line<'_>],
    end: &[u8],
    separator: Separator,
    may_have_gaps: bool,
) -> bool {
    let is_number = |field: &[u8]| matches!(Cell::of(field), Cell::Number(_));
    let is_added_line = |line: &Line<'_>| {
        let starts_with_digit = |field: usize| {
            line.field(field).first().is_some_and(|byte| byte.is_ascii_digit() || *byte == b'-')
        };
        line.filled_width() > 2
            && !starts_with_digit(0)
            && !starts_with_digit(1)
            && !matches!(line.field(1), b"Ora" | b"Time")
    };
    let last = lines(end, separator).filter(|line| !line.is_blank()).last();
    let samples: Vec<_> =
        rows.iter().filter(|row| row.fields.iter().skip(2).any(|field| is_number(field))).collect();
    let width = heading[0].filled_width();
    let is_added_column = |field: usize| {
        let filled = samples.iter().filter(|row| !row.field(field).is_empty()).count();
        let has_numbers = samples.iter().any(|row| is_number(row.field(field)));
        let has_words = samples.iter().any(|row| Cell::of(row.field(field)) == Cell::Words);
        let has_room = samples.iter().any(|row| row.fields.len() > field);
        // A power cut leaves one short row under a logger's legend, and a spreadsheet pads it. Campo's own may have more.
        let is_more_than_cuts = samples.len() - filled > if may_have_gaps { MOST_TORN_ROWS } else { 1 };
        let is_sparse = if field + 1 == width {
            filled == 0 || 2 * filled + 2 < samples.len()
        } else {
            filled == 0 && !may_have_gaps
        };
        (!has_numbers && has_words) || (has_room && is_sparse && is_more_than_cuts)
    };
    heading[1..].iter().chain(&last).any(is_added_line) || (2..width).any(is_added_column)
}

/// Returns `None` if `text` has no legend and no sample.
pub fn likeliest_separator(text: &[u8]) -> Option<Separator> {
    // The last of equals wins, so tabs come last.
    let scores = Separator::ALL.into_iter().rev().map(|separator| (evidence(text, separator), separator));
    scores.filter(|(score, _)| *score > 0).max_by_key(|(score, _)| *score).map(|(_, separator)| separator)
}

/// Scores how much of `text` makes sense with this separator.
fn evidence(text: &[u8], separator: Separator) -> usize {
    let lines = text.split(|&byte| ends_line(byte)).filter(|line| line.contains(&separator.0));
    let weigh = |line| match LogLine::parse(line, separator.into()) {
        LogLine::Legend(_) => 10,
        LogLine::Sample { .. } | LogLine::OtherOrder => 1,
        _ => 0,
    };
    lines.map(weigh).filter(|&weight| weight > 0).take(20).sum()
}

/// Whether `path` holds a logger's own samples. An export differs by starting with its legend.
pub fn is_logger_file(path: &Path) -> bool {
    let holds_samples = || {
        let source = LogSource::new(path);
        let file = source.open().ok()?;
        let length = file.length().ok()?;
        if length > LARGEST_FILE {
            return Some(true);
        }
        let head =
            file.read(0..length.min(MOST_SNIFFED)).ok().filter(|head| !super::examine::is_archive(head))?;
        let detected = encoding::detect(&head);
        let text = detected.decode(&head[detected.start..]);
        let first_line = text.split(|&byte| ends_line(byte)).next()?;
        Some(!matches!(LogLine::parse(first_line, separator_of(&text)?.into()), LogLine::Legend(_)))
    };
    holds_samples().unwrap_or(false)
}
