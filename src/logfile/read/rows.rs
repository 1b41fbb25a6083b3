//! One block of a log, parsed: its samples as numbers, and notes for everything else.

use std::ops::Range;
use std::sync::Arc;

use super::layout::Layout;
use super::quick::{Marks, Quick};
use super::repeats::Repeats;
use crate::logfile::encoding::decode_text;
use crate::logfile::line::{LONGEST_LINE, LogLine, Syntax};
use crate::logfile::number::Number;
use crate::logfile::{Conversion, Converter, Counters, Stamp};

const EXCERPT: usize = 80;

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
    first_value: usize,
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
    values: Vec<f64>,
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
    marks: Marks,
    /// This is the last note, if it is text that a legend would turn into a title.
    title: Option<String>,
}

impl Rows {
    pub fn parse(&mut self, text: &[u8], syntax: Syntax, opening: &Opening) {
        self.parse_with(text, syntax, opening, Some(Quick::new(syntax)));
    }

    /// Parses the block that follows the one last parsed. It inherits the decimals and marks seen so far, which spares
    /// its first rows the plain parser; so only what is new in it is in `spellings`.
    pub fn parse_next(&mut self, text: &[u8], syntax: Syntax, opening: &Opening) {
        let (marks, last) = (self.marks, self.last_raw_run.take().or(self.runs.pop()));
        self.begin(opening);
        self.marks = marks;
        self.runs.extend(last.map(|run| Run { rows: 0..0, first_value: 0, ..run }));
        self.take_lines(text, syntax, opening, Some(Quick::new(syntax)));
    }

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

    pub(super) fn parse_with(
        &mut self,
        text: &[u8],
        syntax: Syntax,
        opening: &Opening,
        quick: Option<Quick>,
    ) {
        self.begin(opening);
        self.take_lines(text, syntax, opening, quick);
    }

    fn begin(&mut self, opening: &Opening) {
        let (mut times, mut values) = (std::mem::take(&mut self.times), std::mem::take(&mut self.values));
        times.clear();
        values.clear();
        let spare = std::mem::take(&mut self.spare);
        *self = Self { times, values, spare, layout: opening.layout.clone(), ..Self::default() };
    }

    fn take_lines(&mut self, text: &[u8], syntax: Syntax, opening: &Opening, mut quick: Option<Quick>) {
        let line_length = |rest: &[u8]| memchr::memchr3(b'\r', b'\n', 0, rest).unwrap_or(rest.len());
        let mut rest = if opening.mid_line { &text[line_length(text)..] } else { text };
        loop {
            rest = match rest {
                [] => return,
                [b'\r', b'\n', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
                    self.lines += 1;
                    rest
                }
                [0, ..] => &rest[rest.iter().position(|&byte| byte != 0).unwrap_or(rest.len())..],
                _ => {
                    let length = quick
                        .as_mut()
                        .and_then(|quick| self.take_quickly(quick, rest))
                        .unwrap_or_else(|| {
                            let length = line_length(rest);
                            self.take_plainly(&rest[..length], syntax);
                            length
                        });
                    &rest[length..]
                }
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
        let kind = match line {
            LogLine::Sample { time, cells } if self.take_sample(time, &cells) => return,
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
        let excerpt =
            decode_text(&bytes[..bytes.len().min(4 * EXCERPT)]).chars().take(EXCERPT).collect::<String>();
        self.note(NoteKind::Skipped { kind, excerpt: excerpt.replace(char::is_control, " ") });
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

    fn take_sample(&mut self, time: Stamp, cells: &[Option<Number>]) -> bool {
        let layout = self.layout.get_or_insert_with(|| Arc::new(Layout::like(cells)));
        if !layout.fits(cells) {
            return false;
        }
        let (row, width) = (self.times.len(), layout.width());
        let mut run = self.runs.pop_if(|run| Arc::ptr_eq(layout, &run.layout)).unwrap_or_else(|| Run {
            layout: layout.clone(),
            rows: row..row,
            decimals: vec![0; width],
            converter: None,
            first_value: self.values.len(),
        });
        for (column, most) in run.decimals.iter_mut().enumerate() {
            let cell = cells.get(column).copied().flatten();
            self.values.push(cell.map_or(f64::NAN, |number| number.value));
            let Some(number) = cell else { continue };
            *most = number.decimals.max(*most);
            let marks = Marks::of_number(&number);
            if !self.marks.has(marks) {
                self.marks.add(marks);
                self.spellings.push(Spelling { marks, line: self.lines, number });
            }
        }
        self.times.push(time);
        run.rows.end += 1;
        self.runs.push(run);
        true
    }

    fn note(&mut self, kind: NoteKind) {
        self.notes.push(Note { row: self.times.len(), line: self.lines, kind });
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::logfile::DateOrder;
    use crate::logfile::line::Separator;

    /// Mostly good rows, with every liberty and flaw that could tell the two parsers apart.
    fn log() -> impl Strategy<Value = String> {
        let cell = prop_oneof![20 => "-?[0-9]{1,4}([.,][0-9]{0,3})?", 3 => "[0-9]{1,9}([.,][0-9]{0,7})?", 1 => "-?[0-9]{0,18}[.,]?[0-9]{0,17}", 1 => "[-+ \"0-9.,ex]{0,4}"];
        let stamp = prop_oneof![
            10 => "0[12]/03/2025\t[0-2][0-9]:[0-5][0-9]:[0-6][0-9]",
            2 => "[0-3]?[0-9]/[01]?[0-9]/(20)?25[\t T][0-9]{1,2}[:.][0-9]{2}([:.][0-9]{2})?( PM)?",
        ];
        let row = (stamp, prop::collection::vec(cell, 2..5), "\t{0,2}")
            .prop_map(|(stamp, cells, padding)| format!("{stamp}\t{}{padding}", cells.join("\t")));
        let line = prop_oneof![20 => row, 1 => "Data\tOra(\t[AB]?){2,4}", 1 => "[a-z ]{0,6}"];
        prop::collection::vec((line, prop_oneof![8 => "\r\n", 1 => "[\r\n\0]{0,3}"]), 0..60)
            .prop_map(|lines| lines.into_iter().flat_map(<[String; 2]>::from).collect())
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(600))]
        #[test]
        fn the_fast_path_changes_no_result(text in log(), separator in prop::sample::select(&Separator::ALL[..]), order in prop::sample::select(&DateOrder::ALL[..])) {
            let syntax = Syntax { order, ..separator.into() };
            let text = text.replace('\t', &char::from(separator.0).to_string());
            let (mut fast, mut plain) = (Rows::default(), Rows::default());
            fast.parse(text.as_bytes(), syntax, &Opening::default());
            plain.parse_with(text.as_bytes(), syntax, &Opening::default(), None);
            // Debug output tells -0 from 0, and takes NaN as equal to itself.
            prop_assert_eq!(format!("{fast:?}"), format!("{plain:?}"));
        }

        #[test]
        fn skimming_a_sample_changes_no_value(text in log(), separator in prop::sample::select(&Separator::ALL[..]), columns in prop::sample::subsequence(vec![0, 1, 2], 0..=3)) {
            let layout = Layout::named(["A", "B", "C"].map(String::from).into(), false);
            let opening = Opening { layout: Some(Arc::new(layout)), ..Opening::default() };
            for line in text.replace('\t', &char::from(separator.0).to_string()).lines() {
                let (mut skimmed, mut whole) = (Rows::default(), Rows::default());
                whole.parse(line.as_bytes(), separator.into(), &opening);
                if whole.notes.is_empty() && skimmed.skim(line.as_bytes(), separator.into(), &opening, &columns).is_some() {
                    let chosen = |rows: &Rows| {
                        let values = rows.values.iter().enumerate().filter(|(place, _)| columns.contains(&(place % 3)));
                        format!("{:?} {:?}", rows.times, values.collect::<Vec<_>>())
                    };
                    prop_assert_eq!(chosen(&skimmed), chosen(&whole));
                }
            }
        }
    }

    #[test]
    fn ordinary_rows_are_skimmed() {
        let layout = Layout::named(["A", "B", "C"].map(String::from).into(), false);
        let (opening, mut rows) =
            (Opening { layout: Some(Arc::new(layout)), ..Opening::default() }, Rows::default());
        let text = b"\r\n05/10/2010\t19:00:51\t1\t2\t-3.5\r\n05/10/2010\t19:01:51\t\t5\t6";
        assert_eq!(rows.skim(text, Separator::TAB.into(), &opening, &[0, 2]), Some(()));
        assert_eq!(format!("{:?}", rows.values), "[1.0, NaN, -3.5, NaN, NaN, 6.0]");
    }

    #[test]
    fn ordinary_rows_do_take_the_fast_path() {
        let layout = Layout::named(vec!["A".into(), "B".into()], true);
        for (row, mark) in
            [("05/10/2010\t19:00:51\t-20.5\t1020", "0.5"), ("5/10/2010\t19.00.51\t-20,5\t1020\t\t", "0,5")]
        {
            let mut values = [f64::NAN; 2];
            let marks = Marks::of_number(&Number::parse(mark).unwrap());
            let parsed =
                Quick::new(Separator::TAB.into()).row(row.as_bytes(), &layout, marks, &[1, 0], &mut values);
            assert_eq!(parsed, Some((Stamp::parse("05/10/2010 19:00:51").unwrap(), row.len())));
            assert_eq!(values, [-20.5, 1020.0]);
        }
    }
}
