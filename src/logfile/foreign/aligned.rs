//! Columns that are kept apart by spaces. Their lines are written again with tabs, and then read like any table's.

use std::ops::Range;

use super::cell::Cell;
use super::frame::Frame;
use super::moment::Moment;
use super::timing::Timing;
use crate::logfile::encoding::decode_text;
use crate::logfile::line::{LONGEST_LINE, ends_line};

const LINES_SEARCHED: usize = 3000;

/// A word, or several that belong together, with the characters of its line that it covers.
#[derive(Clone)]
struct Word {
    text: String,
    place: Range<usize>,
}

pub(in crate::logfile) struct Aligned {
    timing: Timing,
    /// Most rows have so many words.
    count: usize,
    /// Each column lies within these characters. There are none if the rows do not line up.
    columns: Vec<Range<usize>>,
}

impl Aligned {
    pub fn find(head: &[u8]) -> Option<Self> {
        let lines =
            head.split(|&byte| ends_line(byte)).filter(|line| (1..=LONGEST_LINE).contains(&line.len()));
        let lines: Vec<_> = lines.take(LINES_SEARCHED).map(|line| words_of(&decode_text(line))).collect();
        let with_tabs: Vec<_> = lines.iter().map(|words| joined(words, "\t")).collect();
        let timing = Frame::find(with_tabs.join("\n").as_bytes())?.timing;
        let rows: Vec<_> = lines
            .into_iter()
            .filter(|words| is_dated(timing, words))
            .map(|words| with_notes_joined(timing, words))
            .collect();
        // A sentence may have a date and a number in it too.
        let is_text = |word: &&Word| {
            Cell::of(word.text.as_bytes()) == Cell::Words && Moment::parse(word.text.as_bytes()).is_none()
        };
        let text_words: usize =
            rows.iter().flatten().filter(is_text).map(|word| word.text.split(' ').count()).sum();
        if 2 * text_words >= rows.iter().map(Vec::len).sum() {
            return None;
        }
        let mut counts: Vec<_> = rows.iter().map(Vec::len).collect();
        counts.sort_unstable();
        // A column ends where every row has a space.
        let mut columns: Vec<_> = rows.iter().flatten().map(|word| word.place.clone()).collect();
        columns.sort_by_key(|place| place.start);
        columns.dedup_by(|next, kept| {
            let overlaps = next.start < kept.end;
            if overlaps {
                kept.end = kept.end.max(next.end);
            }
            overlaps
        });
        let mut aligned = Self { timing, count: *counts.get(counts.len() / 2)?, columns };
        let lines_up = |row: &Vec<Word>| {
            row.windows(2).all(|pair| aligned.column_of(&pair[0]) != aligned.column_of(&pair[1]))
        };
        if rows.iter().all(lines_up) {
            aligned.count = aligned.columns.len();
        } else {
            aligned.columns.clear();
        }
        Some(aligned)
    }

    /// Returns `line` with tabs between its cells. A line that does not fit the columns comes back as one cell.
    pub fn with_tabs(&self, line: &[u8]) -> String {
        let words = words_of(&decode_text(line));
        let cells = if is_dated(self.timing, &words) {
            self.row(&with_notes_joined(self.timing, words.clone()))
        } else {
            self.heading(&words)
        };
        cells.unwrap_or_else(|| joined(&words, " "))
    }

    fn row(&self, words: &[Word]) -> Option<String> {
        if words.len() >= self.count {
            return Some(joined(words, "\t"));
        }
        // Only its place can tell which cell is empty.
        let is_in_place = |word: &Word| self.overlapped(word).count() == 1;
        let are_apart = words.windows(2).all(|pair| self.column_of(&pair[0]) != self.column_of(&pair[1]));
        (are_apart && words.iter().all(is_in_place)).then(|| self.by_place(words))
    }

    fn heading(&self, words: &[Word]) -> Option<String> {
        let words = if words.first()?.text == "#" { &words[1..] } else { words };
        // "Level = 0 m" and "[First channel]" are notes, whatever the number of their words.
        let is_section = words.first()?.text.starts_with('[') && !words.first()?.text.ends_with(']');
        if is_section || words.iter().any(|word| word.text.contains('=') || word.text.ends_with(':')) {
            return None;
        }
        let is_unit = |word: &Word| word.text.starts_with(['(', '[']);
        let names =
            merged(words.to_vec(), |name, next| is_unit(next) && !is_unit(name) && are_close(name, next));
        let phrases = merged(names.clone(), are_close);
        if let Some(cells) = [&names, &phrases].into_iter().find(|cells| cells.len() == self.count) {
            return Some(joined(cells, "\t"));
        }
        if self.columns.is_empty() || (phrases.len() == 1 && names.len() > 1) {
            // The date and the time may share a name. Any other running text is a note.
            return (names.len() + 1 == self.count).then(|| joined(&names, "\t"));
        }
        let cells = phrases.iter().flat_map(|phrase| match self.overlapped(phrase).count() {
            0 | 1 => vec![phrase.clone()],
            _ => names.iter().filter(|name| phrase.place.contains(&name.place.start)).cloned().collect(),
        });
        Some(self.by_place(&cells.collect::<Vec<_>>()))
    }

    fn by_place(&self, words: &[Word]) -> String {
        let of_column = |column| {
            let own: Vec<_> = words.iter().filter(|word| self.column_of(word) == column).cloned().collect();
            joined(&own, " ")
        };
        (0..self.columns.len()).map(of_column).collect::<Vec<_>>().join("\t")
    }

    fn overlapped(&self, word: &Word) -> impl Iterator<Item = &Range<usize>> {
        self.columns.iter().filter(|column| column.start < word.place.end && word.place.start < column.end)
    }

    /// Returns the column that `word` overlaps most, or else the nearest.
    fn column_of(&self, word: &Word) -> usize {
        let distance = |column: &Range<usize>| {
            column.start.max(word.place.start).cast_signed() - column.end.min(word.place.end).cast_signed()
        };
        let next = self.columns.partition_point(|column| column.end <= word.place.start);
        let near = next.saturating_sub(1)..(next + 2).min(self.columns.len());
        near.min_by_key(|&column| distance(&self.columns[column])).unwrap_or(0)
    }
}

/// Cuts `line` at its spaces, but keeps `7:30 PM` and `5 Oct 2024` whole, and text in quotes.
fn words_of(line: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    for (place, letter) in line.chars().enumerate().filter(|(_, letter)| !letter.is_whitespace()) {
        match words.last_mut().filter(|word| word.place.end == place) {
            Some(word) => (word.place.end, _) = (place + 1, word.text.push(letter)),
            None => words.push(Word { text: letter.into(), place: place..place + 1 }),
        }
    }
    let is_open = |word: &Word| word.text.starts_with('"') && !word.text[1..].ends_with('"');
    let ends_time = |time: &Word, next: &Word| {
        let is_suffix = ["am", "pm", "a", "p", "a.m.", "p.m.", "utc", "gmt"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(&next.text));
        is_suffix && are_close(time, next) && Moment::time_of_day(time.text.as_bytes()).is_some()
    };
    let mut words = merged(words, |word, next| is_open(word) || ends_time(word, next));
    let is_named_date = |three: &[Word]| {
        let has_name = three[..2].iter().any(|word| word.text.starts_with(char::is_alphabetic));
        has_name
            && Moment::parse(joined(three, " ").as_bytes())
                .is_some_and(|moment| moment.date.is_some() && moment.seconds.is_none())
    };
    if let Some(first) = words.windows(3).take(3).position(is_named_date) {
        let date = merged(words[first..first + 3].to_vec(), |_, _| true);
        words.splice(first..first + 3, date);
    }
    words
}

fn with_notes_joined(timing: Timing, mut words: Vec<Word>) -> Vec<Word> {
    let is_text = |word: &Word| {
        word.text.contains(char::is_alphabetic) && Cell::of(word.text.as_bytes()) == Cell::Words
    };
    let after_time = words.split_off(timing.fields().max().map_or(0, |last| last + 1).min(words.len()));
    words.extend(merged(after_time, |word, next| are_close(word, next) && is_text(word) && is_text(next)));
    words
}

fn merged(mut words: Vec<Word>, belong_together: impl Fn(&Word, &Word) -> bool) -> Vec<Word> {
    words.dedup_by(|next, kept| {
        let joins = belong_together(kept, next);
        if joins {
            kept.text.extend([" ", &next.text]);
            kept.place.end = next.place.end;
        }
        joins
    });
    words
}

fn are_close(word: &Word, next: &Word) -> bool {
    next.place.start == word.place.end + 1
}

fn is_dated(timing: Timing, words: &[Word]) -> bool {
    timing.dates(&words.iter().map(|word| word.text.trim_matches('"').as_bytes()).collect::<Vec<_>>())
}

fn joined(words: &[Word], joint: &str) -> String {
    words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(joint)
}
