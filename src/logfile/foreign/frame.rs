//! Finding a table in the beginning of a text: its separator, its time columns, and the line where its rows begin.

use super::account::Parting;
use super::cell::Cell;
use super::fields::{Line, lines, text_of};
use super::find_timing::{self, is_row};
use super::header::{self, Body};
use super::moment::whole;
use super::timing::{Calendar, Timing};
use crate::logfile::dates::Survey;
use crate::logfile::line::Separator;

/// A table has to begin within so many lines.
const LINES_SEARCHED: usize = 3000;
/// Up to so many dated lines of another width may stand among the notes above a header.
const MOST_DATED_NOTES: usize = 10;

#[derive(Clone, Copy, Debug)]
pub(in crate::logfile) struct Frame {
    pub separator: Separator,
    pub(super) timing: Timing,
    /// The rows begin at this offset, after so many lines.
    pub start: usize,
    pub lines_before: u64,
    /// So many rows were found, which tells a table from a chance likeness.
    pub rows: usize,
}

impl Frame {
    /// `head` ends with a whole line.
    pub fn find(head: &[u8]) -> Option<Self> {
        // A comma comes last, since it may also be the decimal mark of a file that has one of the others.
        let separators = [Separator::TAB, Separator::SEMICOLON, Separator::BAR, Separator::COMMA];
        let present = separators.into_iter().filter(|separator| memchr::memchr(separator.0, head).is_some());
        let frames: Vec<Self> = present.filter_map(|separator| Self::with(separator, head)).collect();
        let most_rows = frames.iter().map(|frame| frame.rows).max()?;
        frames.into_iter().find(|frame| 5 * frame.rows >= 4 * most_rows)
    }

    fn with(separator: Separator, head: &[u8]) -> Option<Self> {
        let mut lines: Vec<_> = lines(head, separator).take(LINES_SEARCHED).collect();
        // A last line that is still being written says nothing of the others.
        if let [.., above, last] = &lines[..]
            && last.start + last.bytes.len() == head.len()
            && last.fields.len() < above.fields.len()
            && above.fields.iter().any(|field| Cell::of(field).is_value())
        {
            lines.pop();
        }
        let (timing, rows) = find_timing::find(&lines)?;
        // A date or two in the heading of some other kind of table make no rows.
        let has_values =
            |line: &&Line<'_>| line.fields.iter().filter(|field| Cell::of(field).is_value()).count() > 2;
        if rows <= 2 && lines.iter().filter(has_values).count() > 5 * rows {
            return None;
        }
        let first = &lines[first_row(timing, &lines)?];
        Some(Self { separator, timing, start: first.start, lines_before: first.number - 1, rows })
    }

    pub(super) fn could_be_row(&self, line: &Line<'_>) -> bool {
        could_be_row(self.timing, line)
    }

    pub fn parting(&self) -> Parting {
        match self.separator {
            Separator::TAB => Parting::Tabs,
            Separator::SEMICOLON => Parting::Semicolons,
            Separator::BAR => Parting::Bars,
            _ => Parting::Commas,
        }
    }

    /// Whether many rows have a time of day and no date, as in a sheet that is kept by hand.
    pub fn leaves_dates_out(&self, head: &[u8]) -> bool {
        let rows = lines(&head[self.start..], self.separator).take(LINES_SEARCHED);
        3 * rows.filter(|line| self.lacks_only_its_date(line)).count() >= self.rows
    }

    fn lacks_only_its_date(&self, line: &Line<'_>) -> bool {
        let (Calendar::Written(date), Some(clock)) = (self.timing.calendar, self.timing.clock) else {
            return false;
        };
        line.field(date).is_empty() && date < line.fields.len() && clock.read(&line.fields).is_some()
    }

    /// Returns `line` with tabs, and with `last_date` if it has none of its own.
    pub fn with_date(&self, line: &Line<'_>, last_date: &mut Vec<u8>) -> Vec<u8> {
        let mut fields: Vec<Vec<u8>> = line.fields.iter().map(|field| text_of(field).into_bytes()).collect();
        match fields.get_mut(self.timing.first_field()) {
            Some(date) if self.lacks_only_its_date(line) => date.clone_from(last_date),
            // A date that cannot be read must not let the day before go on.
            Some(date) if !date.is_empty() => last_date.clone_from(date),
            _ => {}
        }
        fields.join(&b'\t')
    }

    /// Shows `survey` the dates of some more lines, from the first row on.
    pub fn show_dates(&self, text: &[u8], survey: &mut Survey) {
        for line in lines(text, self.separator).filter(|line| !line.is_blank()) {
            let moment = self.timing.read(&line.fields);
            match moment.and_then(|moment| moment.date.zip(Some(moment.seconds.unwrap_or(0)))) {
                Some((date, seconds)) => survey.take_date(date, seconds, || self.written_date(&line)),
                None => survey.take_other_line(),
            }
        }
    }

    fn written_date(&self, line: &Line<'_>) -> String {
        let fields = self.timing.calendar.fields().map(|field| String::from_utf8_lossy(line.field(field)));
        let text = fields.collect::<Vec<_>>().join("/").replace(". ", ".");
        text.split([' ', ',', 'T'])
            .find(|part| part.contains(['/', '-', '.', '_']))
            .unwrap_or(&text)
            .to_owned()
    }
}

/// Whether the line has the likeness of a date where the rows have theirs.
fn could_be_row(timing: Timing, line: &Line<'_>) -> bool {
    // A row that is cut may end before its date, or within the quotes around it.
    let date = line.field(timing.first_field().min(line.fields.len().saturating_sub(1)));
    let date = date.strip_prefix(b"\"").unwrap_or(date);
    let is_cut_after_a_number = line.fields.len() == timing.first_field() + 1
        && date.is_empty()
        && line.bytes.first().is_some_and(u8::is_ascii_digit);
    is_cut_after_a_number
        || (date.first().is_some_and(u8::is_ascii_digit) && !date.last().is_some_and(u8::is_ascii_lowercase))
}

pub(super) fn body_of(timing: Timing, rows: &[&Line<'_>]) -> Body {
    let mut widths: Vec<usize> = rows.iter().map(|row| row.fields.len()).collect();
    widths.sort_unstable();
    let usual_width = widths.get(widths.len() / 2).copied().unwrap_or(0);
    let is_used =
        |field: &usize| !timing.uses(*field) && rows.iter().any(|row| !row.field(*field).is_empty());
    let number = |row: &Line<'_>| whole(row.field(0));
    let used: Vec<usize> = (0..usual_width).filter(is_used).collect();
    let is_dense =
        |field: &usize| 2 * rows.iter().filter(|row| !row.field(*field).is_empty()).count() > rows.len();
    let dense =
        Some(used.iter().copied().filter(is_dense).collect::<Vec<_>>()).filter(|dense| !dense.is_empty());
    Body {
        dense: dense.unwrap_or_else(|| used.clone()),
        timing,
        width: widths.last().copied().unwrap_or(0),
        usual_width,
        used,
        starts_with_index: !timing.uses(0)
            && rows.iter().take(20).zip(0..).all(|(row, place)| {
                number(row).is_some() && number(row) == number(rows[0]).map(|first| first + place)
            }),
    }
}

/// Returns the place of the first line that belongs to the rows, whole or not.
fn first_row(timing: Timing, lines: &[Line<'_>]) -> Option<usize> {
    let rows: Vec<usize> = (0..lines.len()).filter(|&place| is_row(timing, &lines[place])).collect();
    let is_one_run = |one: &usize, next: &usize| {
        lines[one + 1..*next].iter().all(|line| line.is_blank() || timing.dates(&line.fields))
    };
    let runs: Vec<&[usize]> = rows.chunk_by(is_one_run).collect();
    let main = *runs.iter().rev().max_by_key(|run| run.len())?;
    let body = body_of(timing, &main.iter().map(|&place| &lines[place]).collect::<Vec<_>>());
    let header_over = |run: &[usize]| {
        let above = lines[..run[0]].iter().rev().take(6).take_while(|line| !is_row(timing, line));
        above.filter(|line| !timing.dates(&line.fields)).find(|line| header::could_name(line, &body))
    };
    let time_name = |line: &Line<'_>| line.field(timing.first_field()).to_vec();
    // The notes above a header may have a date and a number too, as "Maximum, 2024-05-01 12:00, 25.3" has.
    let is_note = |run: &&&[usize]| {
        let Some(header) = header_over(main).filter(|_| run[0] < main[0]) else { return false };
        let is_under_a_like_header = lines[..run[0]].iter().any(|line| time_name(line) == time_name(header));
        let is_unlike = run.iter().all(|&place| lines[place].filled_width() != lines[main[0]].filled_width());
        run.len() <= MOST_DATED_NOTES
            && !is_under_a_like_header
            && (is_unlike || (run.len() < 3 && header_over(run).is_none()))
    };
    let first = runs.iter().find(|run| !is_note(run))?[0];
    // Rows without a value, and rows whose date is damaged, belong to the table too.
    let belongs = |line: &&Line<'_>| {
        let is_damaged = could_be_row(timing, line) && 2 * line.fields.len() > body.usual_width;
        line.is_blank() || timing.dates(&line.fields) || (is_damaged && !header::could_name(line, &body))
    };
    let start = first - lines[..first].iter().rev().take_while(belongs).count();
    (start..=first).find(|&place| !lines[place].is_blank())
}
