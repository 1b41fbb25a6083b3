//! One block of a log, parsed: its samples as numbers, and notes for everything else.

use std::ops::Range;
use std::sync::Arc;

use super::layout::Layout;
use super::quick::{Marks, Quick};
use super::quick_table::QuickTable;
use super::repeats::Repeats;
use crate::logfile::encoding::decode_text;
use crate::logfile::foreign::Table;
use crate::logfile::line::Syntax;
use crate::logfile::number::Number;
use crate::logfile::{Conversion, Converter, Counters, Example, Oddity, Stamp};

const EXCERPT: usize = 80;

/// How the lines of one file are read.
#[derive(Clone, Debug)]
pub(super) enum Dialect {
    Log(Syntax),
    Table(Arc<Table>),
}

/// Why a line was skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DamageKind {
    Unreadable,
    /// More or fewer values than its legend has channels.
    WrongWidth,
    /// Its date exists only in another order than the file's.
    OtherOrder,
    TooLong,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum NoteKind {
    PowerOn { title: String },
    Event { time: Stamp, text: String },
    Skipped { kind: DamageKind, excerpt: String },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Note {
    /// This many of the block's samples precede it.
    pub row: usize,
    /// Lines count from 0 within the block.
    pub line: u64,
    pub kind: NoteKind,
}

/// Consecutive samples under one legend.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub layout: Arc<Layout>,
    pub rows: Range<usize>,
    /// This holds the most decimals written in each column.
    pub decimals: Vec<u8>,
    /// This has converted the values, and describes their columns.
    pub converter: Option<Arc<dyn Converter>>,
    pub first_value: usize,
}

impl Run {
    /// Describes the same rows once they are converted.
    pub fn converted(&self, conversion: &dyn Conversion) -> Self {
        let (layout, converter) = self.layout.converted(conversion).clone();
        let decimals = converter.decimals(&self.decimals);
        Self {
            layout,
            decimals,
            converter: Some(converter),
            rows: self.rows.clone(),
            first_value: self.first_value,
        }
    }
}

/// The first number in a block that was written in some way.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Spelling {
    pub marks: Marks,
    pub line: u64,
    pub number: Number,
}

/// How a block begins.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Opening {
    pub layout: Option<Arc<Layout>>,
    /// The block begins in the middle of an overlong line, which the block before has reported.
    pub mid_line: bool,
    pub counters: Counters,
}

/// The parsed lines of a block. One is reused from block to block, to keep its memory.
#[derive(Debug, Default)]
pub(super) struct Rows {
    pub times: Vec<Stamp>,
    /// The values are stored row after row. NaN is an empty cell.
    pub values: Vec<f64>,
    /// Converted rows that are wider than the raw ones are made here.
    spare: Vec<f64>,
    /// This is the last run as it was parsed, if the runs have been changed since.
    last_raw_run: Option<Run>,
    pub runs: Vec<Run>,
    pub notes: Vec<Note>,
    pub spellings: Vec<Spelling>,
    /// This counts the line ends passed, as an editor would.
    pub lines: u64,
    /// This layout is in force at the block's end.
    pub layout: Option<Arc<Layout>>,
    /// Each kind of oddity is counted in the place of its number, and the first of each kind is kept.
    pub oddities: [u64; Oddity::ALL.len()],
    pub examples: Vec<Example>,
    pub marks: Marks,
    /// This is the last note, if it is text that a legend would turn into a title.
    pub title: Option<String>,
}

impl Rows {
    pub fn parse(&mut self, text: &[u8], dialect: &Dialect, opening: &Opening) {
        self.begin(opening);
        self.take_text(text, dialect, opening);
    }

    /// Parses the block that follows the one last parsed. It inherits the decimals and marks seen so far, which spares
    /// its first rows the plain parser; so only what is new in it is in `spellings`.
    pub fn parse_next(&mut self, text: &[u8], dialect: &Dialect, opening: &Opening) {
        let (marks, last) = (self.marks, self.last_raw_run.take().or(self.runs.pop()));
        self.begin(opening);
        self.marks = marks;
        self.runs.extend(last.map(|run| Run { rows: 0..0, first_value: 0, ..run }));
        self.take_text(text, dialect, opening);
    }

    fn take_text(&mut self, text: &[u8], dialect: &Dialect, opening: &Opening) {
        match dialect {
            Dialect::Log(syntax) => self.take_log(text, *syntax, opening, Some(Quick::new(*syntax))),
            Dialect::Table(table) => self.take_table(text, table, opening, Some(QuickTable::new(table))),
        }
    }

    pub fn begin(&mut self, opening: &Opening) {
        let (mut times, mut values) = (std::mem::take(&mut self.times), std::mem::take(&mut self.values));
        times.clear();
        values.clear();
        let spare = std::mem::take(&mut self.spare);
        *self = Self { times, values, spare, layout: opening.layout.clone(), ..Self::default() };
    }

    /// `take_line` is given the text from the start of a line on, and returns the length of that line.
    #[inline]
    pub fn take_lines<'a>(
        &mut self,
        text: &'a [u8],
        opening: &Opening,
        mut take_line: impl FnMut(&mut Self, &'a [u8]) -> usize,
    ) {
        let mut rest = if opening.mid_line { &text[line_length(text)..] } else { text };
        loop {
            rest = match rest {
                [] => return,
                [b'\r', b'\n', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
                    self.lines += 1;
                    rest
                }
                [0, ..] => &rest[rest.iter().position(|&byte| byte != 0).unwrap_or(rest.len())..],
                _ => &rest[take_line(self, rest)..],
            };
        }
    }

    /// Returns the values of `rows`, which lie in `run`.
    pub fn values(&self, run: &Run, rows: Range<usize>) -> &[f64] {
        let at = |row: usize| run.first_value + (row - run.rows.start) * run.layout.width();
        &self.values[at(rows.start)..at(rows.end)]
    }

    /// `counters` are those at the block's start, and become those at its end.
    pub fn convert(&mut self, conversion: &dyn Conversion, counters: &mut Counters) {
        self.last_raw_run = self.runs.last().cloned();
        let widens =
            self.runs.iter().any(|run| run.layout.converted(conversion).0.width() > run.layout.width());
        if widens {
            std::mem::swap(&mut self.values, &mut self.spare);
            self.values.clear();
        }
        for run in &mut self.runs {
            let (layout, converter) = run.layout.converted(conversion).clone();
            let (raw_width, width, count) =
                (run.layout.width().max(1), layout.width().max(1), run.rows.len());
            if widens {
                let raw = &self.spare[run.first_value..][..count * raw_width];
                run.first_value = self.values.len();
                self.values.resize(run.first_value + count * width, f64::NAN);
                let rows = self.values[run.first_value..].chunks_exact_mut(width);
                for (row, raw) in rows.zip(raw.chunks_exact(raw_width)) {
                    row[..raw_width].copy_from_slice(raw);
                }
            }
            let values = &mut self.values[run.first_value..][..count * width];
            converter.convert(&self.times[run.rows.clone()], values, counters);
            *run = run.converted(conversion);
        }
    }

    pub fn leave_out(&mut self, repeats: &Repeats) {
        self.notes.retain(|note| !repeats.notes.contains(&note.line));
        if repeats.rows.is_empty() {
            return;
        }
        self.last_raw_run = self.last_raw_run.take().or_else(|| self.runs.last().cloned());
        let is_kept = |row: &usize| !repeats.rows.iter().any(|range| range.contains(row));
        let (mut times, mut values) = (Vec::new(), Vec::new());
        for place in 0..self.runs.len() {
            let (run, first_row, first_value) = (&self.runs[place], times.len(), values.len());
            for row in run.rows.clone().filter(is_kept) {
                times.push(self.times[row]);
                values.extend_from_slice(self.values(run, row..row + 1));
            }
            (self.runs[place].rows, self.runs[place].first_value) = (first_row..times.len(), first_value);
        }
        for note in &mut self.notes {
            note.row = (0..note.row).filter(is_kept).count();
        }
        (self.times, self.values) = (times, values);
    }

    pub fn skip(&mut self, kind: DamageKind, bytes: &[u8]) {
        self.note(NoteKind::Skipped { kind, excerpt: excerpt_of(bytes) });
    }

    /// Adds a row of empty cells under `layout`, and returns the place of its first value.
    #[inline]
    pub fn begin_sample(&mut self, layout: &Arc<Layout>) -> usize {
        let (row, start) = (self.times.len(), self.values.len());
        if !self.runs.last().is_some_and(|run| Arc::ptr_eq(layout, &run.layout)) {
            let decimals = vec![0; layout.width()];
            self.runs.push(Run {
                layout: layout.clone(),
                rows: row..row,
                decimals,
                converter: None,
                first_value: start,
            });
        }
        self.values.resize(start + layout.width(), f64::NAN);
        start
    }

    /// Fills a cell of the row that begins at `start`.
    #[inline]
    pub fn set_value(&mut self, start: usize, column: usize, number: Number) {
        let Some(most) = self.runs.last_mut().and_then(|run| run.decimals.get_mut(column)) else { return };
        *most = number.decimals.max(*most);
        self.values[start + column] = number.value;
        let marks = Marks::of_number(&number);
        if !self.marks.has(marks) {
            self.marks.add(marks);
            self.spellings.push(Spelling { marks, line: self.lines, number });
        }
    }

    #[inline]
    pub fn end_sample(&mut self, time: Stamp) {
        self.times.push(time);
        if let Some(run) = self.runs.last_mut() {
            run.rows.end += 1;
        }
    }

    /// Takes back the row that begins at `start`, which turned out to be no sample.
    pub fn abandon_sample(&mut self, start: usize) {
        self.values.truncate(start);
        self.runs.pop_if(|run| run.rows.is_empty());
    }

    pub fn count(&mut self, oddity: Oddity, text: &[u8]) {
        self.oddities[oddity as usize] += 1;
        if self.oddities[oddity as usize] == 1 {
            self.examples.push(Example { oddity, line: self.lines, text: excerpt_of(text) });
        }
    }

    pub fn note(&mut self, kind: NoteKind) {
        self.notes.push(Note { row: self.times.len(), line: self.lines, kind });
    }
}

pub fn line_length(text: &[u8]) -> usize {
    memchr::memchr3(b'\r', b'\n', 0, text).unwrap_or(text.len())
}

fn excerpt_of(bytes: &[u8]) -> String {
    let excerpt: String = decode_text(&bytes[..bytes.len().min(4 * EXCERPT)]).chars().take(EXCERPT).collect();
    excerpt.replace(char::is_control, " ")
}
