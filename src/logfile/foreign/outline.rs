//! Sorting the lines in excerpts of a table into header, rows and footer.

use super::fields::{Line, lines};
use super::find_timing::is_row;
use super::frame::{Frame, body_of};
use super::header::{self, Header};
use crate::logfile::DateOrder;

/// More lines than this under the last row are no footer, but rows that cannot be read.
const LONGEST_FOOTER: usize = 50;

/// Stretches of whole lines, in the file's order.
pub(in crate::logfile) struct Excerpts {
    pub head: Vec<u8>,
    /// The last of these is the file's end. There are none if the head is the whole file.
    pub later: Vec<Vec<u8>>,
}

/// What can be said of a table before the order of its dates is known.
pub(in crate::logfile) struct Outline<'a> {
    pub(super) frame: Frame,
    pub(super) above: Vec<Line<'a>>,
    pub(super) header: Header,
    /// These are the dated lines under the first header. Only the first `head_rows` have their numbers in the file.
    pub(super) rows: Vec<Line<'a>>,
    pub(super) head_rows: usize,
    /// The rows come from so many places of the file.
    pub(super) stretches: usize,
    pub(super) footer: Vec<Line<'a>>,
    /// The header or most rows have so many fields.
    pub(super) width: usize,
    /// It has a logger's heading, and was edited since.
    pub(super) is_loggers: bool,
}

impl<'a> Outline<'a> {
    pub fn new(frame: Frame, excerpts: &'a Excerpts, is_loggers: bool) -> Self {
        let (timing, first_field) = (frame.timing, frame.timing.first_field());
        let (above, below): (Vec<_>, Vec<_>) =
            lines(&excerpts.head, frame.separator).partition(|line| line.start < frame.start);
        let is_dated = |line: &Line<'_>| timing.dates(&line.fields);
        let is_other_header = |line: &Line<'_>| {
            let name = line.field(first_field);
            if name.is_empty() || is_dated(line) {
                return false;
            }
            let first_header = above.iter().rfind(|header| header.field(first_field) == name);
            first_header.map_or(is_loggers && is_legend_word(name), |header| header.fields != line.fields)
        };
        let other_header = below.iter().position(is_other_header);
        let mut rows: Vec<_> =
            below.into_iter().take(other_header.unwrap_or(usize::MAX)).filter(is_dated).collect();
        let body = body_of(timing, &rows.iter().filter(|row| is_row(timing, row)).collect::<Vec<_>>());
        let (head_rows, header) = (rows.len(), header::find(&above, &body));
        let width = body.usual_width.max(header.names.len());
        // Further down, a logger's rows may stand under another legend.
        let later = if other_header.is_none() && !is_loggers { &excerpts.later[..] } else { &[] };
        rows.extend(later.iter().flat_map(|text| lines(text, frame.separator)).filter(is_dated));

        let end: Vec<_> = lines(excerpts.later.last().unwrap_or(&excerpts.head), frame.separator).collect();
        let is_under_the_rows = |line: &Line<'_>| !is_dated(line) && !frame.could_be_row(line);
        let mut footer: Vec<_> =
            end.into_iter().rev().take_while(is_under_the_rows).filter(|line| !line.is_blank()).collect();
        if footer.len() > LONGEST_FOOTER {
            footer.clear();
        }
        // A logger's log whose columns were moved still begins with a blank line and a title.
        let is_legend =
            |field: usize| header.written.get(field).is_some_and(|name| is_legend_word(name.as_bytes()));
        let starts_blank = header.line > 2
            && above[0].is_blank()
            && above.iter().filter(|line| line.number < header.line && !line.is_blank()).count() < 2;
        let is_loggers =
            is_loggers || (starts_blank && timing.clock.is_some() && timing.fields().all(is_legend));
        Self { frame, above, header, rows, head_rows, stretches: 1 + later.len(), footer, width, is_loggers }
    }

    /// Whether the header is a logger's, or is in Italian.
    pub fn suggests_day_first(&self) -> bool {
        let name = self.name(self.frame.timing.first_field()).to_lowercase();
        self.is_loggers || name.split([' ', '/', '-', '_']).next() == Some("data")
    }

    /// Returns the order of a pattern such as `dd.MM.yyyy` or `gg/mm/aa`, if the header has one over the dates.
    pub fn stated_order(&self) -> Option<DateOrder> {
        let lines = self.header.lines.as_ref()?;
        let cells = self
            .above
            .iter()
            .filter(|line| lines.contains(&line.number))
            .map(|line| line.field(self.frame.timing.first_field()));
        let order_of = |word: &[u8]| {
            let parts: Vec<_> = word.split(|byte| b"/.-".contains(byte)).collect();
            let are_patterns =
                parts.iter().all(|part| !part.is_empty() && part.iter().all(|letter| letter == &part[0]));
            match parts
                .iter()
                .filter(|_| are_patterns)
                .map(|part| part[0].to_ascii_lowercase())
                .collect::<Vec<_>>()[..]
            {
                [b'd' | b'g' | b't', b'm', b'y' | b'a' | b'j'] => Some(DateOrder::DayFirst),
                [b'm', b'd' | b'g', b'y' | b'a'] => Some(DateOrder::MonthFirst),
                [b'y' | b'a', b'm', b'd' | b'g'] => Some(DateOrder::YearFirst),
                _ => None,
            }
        };
        cells.flat_map(|cell| cell.split(|byte| b" ([])".contains(byte))).find_map(order_of)
    }

    /// A field may have no name.
    pub(super) fn name(&self, field: usize) -> &str {
        self.header.names.get(field).map_or("", String::as_str)
    }

    /// Returns the fields that are not the time's.
    pub(super) fn other_fields(&self) -> impl Iterator<Item = usize> {
        (0..self.width).filter(|&field| !self.frame.timing.uses(field))
    }
}

pub(super) fn is_legend_word(word: &[u8]) -> bool {
    matches!(word, b"Data" | b"Date" | b"Ora" | b"Time")
}
