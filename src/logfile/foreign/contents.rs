//! What some rows hold in one column, and what that says of the column.

use std::collections::HashMap;

use super::cell::{Cell, could_be_placeholder};
use super::fields::Line;
use super::moment::Moment;
use super::table::{ValueRule, WordRule};
use crate::logfile::number::Number;
use crate::logfile::{DecimalMark, Stamp, excel_time};

/// With fewer rows than this, a word in each of them may still be a note.
const ROWS_FOR_A_HABIT: usize = 8;

/// What the rows hold in one field.
#[derive(Default)]
pub(super) struct Contents<'a> {
    pub rows: usize,
    pub numbers: Vec<Number>,
    /// This is the unit of the first number that has one.
    pub unit: Option<String>,
    quantities: usize,
    switches: usize,
    marks: usize,
    /// So many of the words are dates or times.
    times: usize,
    words: HashMap<&'a [u8], usize>,
}

impl<'a> Contents<'a> {
    pub fn of(field: usize, rows: &[&Line<'a>]) -> Self {
        let mut contents = Self { rows: rows.len(), ..Self::default() };
        for text in rows.iter().map(|row| row.field(field)) {
            match Cell::of(text) {
                Cell::Empty => {}
                Cell::Number(number) => contents.numbers.push(number),
                Cell::Quantity(number, unit)
                    if *contents.unit.get_or_insert_with(|| unit.clone()) == unit =>
                {
                    contents.quantities += 1;
                    contents.numbers.push(number);
                }
                Cell::Switch(_) => contents.switches += 1,
                Cell::Mark => contents.marks += 1,
                Cell::Quantity(..) | Cell::Words => {
                    contents.times += usize::from(Moment::parse(text).is_some());
                    *contents.words.entry(text).or_default() += 1;
                }
            }
        }
        // A few letters after a few numbers are flags, such as 12A among 12 and 13.
        if 2 * contents.quantities <= contents.numbers.len() + contents.word_count() {
            contents.unit = None;
        }
        contents
    }

    fn word_count(&self) -> usize {
        self.words.values().sum()
    }

    pub fn is_empty(&self) -> bool {
        self.numbers.len() + self.switches + self.marks + self.words.len() + self.quantities == 0
    }

    /// Whether it is a channel, as far as the rows tell.
    pub fn has_values(&self) -> bool {
        let plain = self.numbers.len() - if self.unit.is_some() { 0 } else { self.quantities };
        let (values, words) = (plain + self.switches, self.word_count());
        if values == 0 { words == 0 && self.marks > 0 } else { values >= words || self.words.len() <= 2 }
    }

    pub fn is_mostly_filled(&self) -> bool {
        2 * (self.numbers.len() + self.switches + self.marks) > self.rows
    }

    /// Whether a logger fills it, but for one row that a power cut left short.
    pub fn could_be_loggers(&self) -> bool {
        self.words.is_empty() && self.rows - self.numbers.len() - self.marks <= 1
    }

    /// Whether the numbers rise by one from row to row, or fall so. The rows come in several stretches.
    pub fn counts_rows(&self, stretches: usize) -> bool {
        let steps =
            |step: f64| self.numbers.windows(2).filter(|pair| pair[1].value - pair[0].value == step).count();
        let are_whole =
            self.numbers.len() == self.rows && self.numbers.iter().all(|number| number.mark.is_none());
        are_whole && steps(1.0).max(steps(-1.0)) + stretches + self.rows / 50 >= self.rows
    }

    /// Whether the numbers are the rows' own times again: their year, a spreadsheet's day number, or seconds since 1970. A column
    /// that `follows` such a one may also be their month, day, hour or minute.
    pub fn restates(&self, times: &[Stamp], follows: bool) -> bool {
        let each_is = |is_it: &dyn Fn(f64, Stamp) -> bool| {
            let mut pairs = self.numbers.iter().zip(times);
            self.numbers.len() == times.len() && pairs.all(|(number, &time)| is_it(number.value, time))
        };
        let is_part = |place: usize| {
            each_is(&|value, time| {
                let time = time.civil();
                value == [time.month(), time.day(), time.hour(), time.minute()].map(f64::from)[place]
            })
        };
        each_is(&|value, time| value == f64::from(time.civil().year()))
            || [1.0, 1e3].iter().any(|unit| {
                each_is(&|value, time| {
                    time.0 > 500_000_000 && (value / unit - time.0 as f64).abs() <= 86_400.0
                })
            })
            || each_is(&|value, time| (value - excel_time(time.0 as f64)).abs() < 1.0)
            || (follows && self.numbers.iter().any(|number| number.value > 0.0) && (0..4).any(is_part))
    }

    /// Whether it holds one long whole number in the first row, where some loggers write who they are.
    pub fn is_serial_number(&self, rows: &[&Line<'_>], field: usize) -> bool {
        let is_long = matches!(self.numbers[..], [number] if number.mark.is_none() && number.value >= 1e5);
        is_long && self.rows > 1 && !rows[0].field(field).is_empty() && self.marks + self.words.len() == 0
    }

    /// Returns a number such as 1.020, if the others are like it or are whole ones just under a thousand.
    pub fn leaping_number(&self) -> Option<(DecimalMark, f64)> {
        let is_whole = |number: &Number| number.mark.is_none();
        let is_near = |number: &Number| is_whole(number) && (500.0..1000.0).contains(&number.value);
        let fits =
            |number: &Number| is_whole(number) || (number.could_be_grouped && number.value.abs() < 100.0);
        let first = self.numbers.iter().find(|number| !is_whole(number))?;
        (self.numbers.iter().all(fits) && self.numbers.iter().any(is_near))
            .then_some((first.mark?, first.value))
    }

    pub fn rule(&self, column: usize) -> ValueRule {
        let is_ordinary = |value: &f64| !could_be_placeholder(*value);
        let ordinary = || self.numbers.iter().map(|number| number.value).filter(is_ordinary);
        let (lowest, highest) = (ordinary().fold(0.0, f64::min), ordinary().fold(0.0, f64::max));
        // Pressures of 999 and nothing else are pressures.
        let ceiling = if ordinary().next().is_some() { 2.5 * highest } else { 1000.0 };
        let is_far_above = |number: &Number| number.value >= 999.0 && number.value > ceiling;
        ValueRule {
            column,
            words: self.word_rule(),
            unit: self.unit.clone(),
            takes_switches: self.has_values() && self.switches > 0,
            usual: 3.0 * lowest..=ceiling,
            has_high_placeholders: self.numbers.iter().any(is_far_above),
        }
    }

    /// Returns the commonest word and its share of them, if most rows have a word and the words recur.
    fn habit(&self) -> Option<(&'a [u8], f64)> {
        let count = self.word_count();
        let (word, times) = self.words.iter().max_by_key(|(word, times)| (**times, **word))?;
        let is_everywhere = self.rows > 2 && *times == self.rows;
        let is_habit = is_everywhere
            || (self.rows >= ROWS_FOR_A_HABIT && 2 * count > self.rows && 2 * self.words.len() <= count);
        is_habit.then_some((word, *times as f64 / count as f64))
    }

    /// Whether its words are times, or are labels that change all the time, as a wind's direction does.
    pub fn has_labels(&self) -> bool {
        !self.has_values()
            && (2 * self.times > self.word_count() || self.habit().is_some_and(|(_, share)| share < 0.8))
    }

    fn word_rule(&self) -> WordRule {
        if self.has_values() {
            return WordRule::Missing;
        }
        WordRule::Notes { usual: self.habit().map(|(word, _)| word.to_vec()).unwrap_or_default() }
    }

    /// Whether it gives events, as far as the rows tell.
    pub fn has_notes(&self) -> bool {
        matches!(self.word_rule(), WordRule::Notes { usual } if self.words.keys().any(|word| **word != usual))
    }
}
