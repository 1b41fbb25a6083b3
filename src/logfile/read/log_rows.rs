//! Parsing the lines of a log in the logger's own form.

use std::sync::Arc;

use super::layout::Layout;
use super::quick::Quick;
use super::rows::{DamageKind, NoteKind, Opening, Rows, Run, line_length};
use crate::logfile::Stamp;
use crate::logfile::edited::EditedRow;
use crate::logfile::line::{LONGEST_LINE, LogLine, Syntax};
use crate::logfile::number::Number;

impl Rows {
    /// Parses only `columns`, which ascend, of a block that is known to hold nothing but samples under its opening
    /// legend. The other cells stay empty, and decimals are not noted. It declines a block with anything unusual.
    pub fn skim(&mut self, text: &[u8], syntax: Syntax, opening: &Opening, columns: &[usize]) -> Option<()> {
        let layout = opening.layout.clone().filter(|_| !opening.mid_line)?;
        memchr::memchr2(b'"', 0, text).is_none().then_some(())?;
        self.begin(opening);
        let (mut quick, width, mut rest) = (Quick::new(syntax), layout.width(), text);
        while let Some(start) = rest.iter().position(|byte| !matches!(byte, b'\r' | b'\n')) {
            let line;
            rest = &rest[start..];
            (line, rest) = rest.split_at(memchr::memchr2(b'\r', b'\n', rest).unwrap_or(rest.len()));
            let first = self.values.len();
            self.values.resize(first + width, f64::NAN);
            self.times.push(quick.some_of_row(line, columns, &mut self.values[first..])?);
        }
        let rows = 0..self.times.len();
        self.runs.push(Run { layout, rows, decimals: vec![0; width], converter: None, first_value: 0 });
        Some(())
    }

    #[cfg(test)]
    pub(super) fn parse_with(
        &mut self,
        text: &[u8],
        syntax: Syntax,
        opening: &Opening,
        quick: Option<Quick>,
    ) {
        self.begin(opening);
        self.take_log(text, syntax, opening, quick);
    }

    pub fn take_log(&mut self, text: &[u8], syntax: Syntax, opening: &Opening, mut quick: Option<Quick>) {
        self.take_lines(text, opening, |rows, rest| {
            quick.as_mut().and_then(|quick| rows.take_quickly(quick, rest)).unwrap_or_else(|| {
                let length = line_length(rest);
                rows.take_plainly(&rest[..length], syntax);
                length
            })
        });
    }

    #[inline]
    fn take_quickly(&mut self, quick: &mut Quick, text: &[u8]) -> Option<usize> {
        let run = self.runs.last_mut().filter(|run| {
            self.title.is_none()
                && self.layout.as_ref().is_some_and(|layout| Arc::ptr_eq(layout, &run.layout))
        })?;
        let start = self.values.len();
        self.values.resize(start + run.decimals.len(), f64::NAN);
        let Some((time, length)) =
            quick.row(text, &run.layout, self.marks, &run.decimals, &mut self.values[start..])
        else {
            self.values.truncate(start);
            return None;
        };
        self.times.push(time);
        run.rows.end += 1;
        Some(length)
    }

    fn take_plainly(&mut self, bytes: &[u8], syntax: Syntax) {
        let line = LogLine::parse(bytes, syntax);
        if line == LogLine::Blank {
            return;
        }
        let title = self.title.take();
        if let Some(row) = self.layout.as_ref().and_then(|layout| EditedRow::of(&line, bytes, syntax, layout))
        {
            return self.take_edited(row, syntax);
        }
        let kind = match line {
            LogLine::Sample { time, cells } if self.take_sample(time, &cells, syntax) => return,
            LogLine::Sample { .. } => DamageKind::WrongWidth,
            LogLine::Event { time, text } => return self.note(NoteKind::Event { time, text }),
            LogLine::Legend(names) => return self.take_legend(names, title),
            LogLine::Text(text) => {
                // A row cut within its date, just before a power-on without a title, is no title.
                self.title = Some(text).filter(|text| {
                    !text.bytes().all(|byte| b"0123456789/: ".contains(&byte)) || !text.contains('/')
                });
                DamageKind::Unreadable
            }
            LogLine::OtherOrder => DamageKind::OtherOrder,
            LogLine::Damaged if bytes.len() > LONGEST_LINE => DamageKind::TooLong,
            LogLine::Damaged | LogLine::Blank => DamageKind::Unreadable,
        };
        self.skip(kind, bytes);
    }

    fn take_legend(&mut self, names: Vec<String>, title: Option<String>) {
        // Only an export has its legend on the very first line.
        let from_logger = self.layout.is_some() || self.lines > 0;
        if title.is_some() {
            self.notes.pop();
        }
        if from_logger {
            self.note(NoteKind::PowerOn { title: title.unwrap_or_default() });
        }
        self.layout = Some(Arc::new(Layout::named(names, from_logger)));
    }

    fn take_edited(&mut self, row: EditedRow<'_>, syntax: Syntax) {
        self.push_sample(row.time, &row.cells, syntax);
        for (oddity, text) in row.gaps {
            self.count(oddity, text);
        }
        if !row.note.is_empty() {
            self.note(NoteKind::Event { time: row.time, text: row.note });
        }
    }

    fn take_sample(&mut self, time: Stamp, cells: &[Option<Number>], syntax: Syntax) -> bool {
        let fits = self.layout.get_or_insert_with(|| Arc::new(Layout::like(cells))).fits(cells);
        if fits {
            self.push_sample(time, cells, syntax);
        }
        fits
    }

    fn push_sample(&mut self, time: Stamp, cells: &[Option<Number>], syntax: Syntax) {
        let Some(layout) = self.layout.clone() else { return };
        let start = self.begin_sample(&layout);
        for (column, cell) in cells.iter().enumerate() {
            if let Some(number) = cell {
                self.set_value(start, column, number.settled(syntax.numbers));
            }
        }
        self.end_sample(time);
    }
}
