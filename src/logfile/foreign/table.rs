//! A table's shape, once it is known: all that a parser needs to read any of its rows.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::account::Oddity;
use super::cell::{Cell, could_be_placeholder, plain_number};
use super::fields::{BYTE_ORDER_MARK, text_of};
use super::timing::Timing;
use crate::logfile::line::Separator;
use crate::logfile::number::Number;
use crate::logfile::read::{DamageKind, Layout};
use crate::logfile::stamp::{DateOrder, Stamp, WrittenDate};
use crate::logfile::{DecimalMark, Placeholders};

#[derive(Clone, Debug)]
pub(in crate::logfile) struct Table {
    pub separator: Separator,
    pub(super) timing: Timing,
    pub order: DateOrder,
    pub numbers: Option<DecimalMark>,
    pub(super) placeholders: Option<Placeholders>,
    /// This holds until another header comes.
    pub layout: Arc<Layout>,
    /// This is the line of names as it was written.
    pub(super) header: Vec<String>,
    /// The lines above and below the rows are passed over wherever they come again, as in files that were joined.
    pub(super) other_lines: HashSet<Vec<u8>>,
    /// A logger's file that was edited keeps its title, and each header in it is a power-on.
    pub title: Option<String>,
    pub rows_start_with_digits: bool,
    /// This field says whose each row is. Such a table is read only once its sensors stand side by side.
    pub series: Option<usize>,
}

/// What each field of a row is for.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::logfile) struct Roles {
    pub fields: Vec<Role>,
    pub names: Vec<String>,
    /// A row that ends before this field is short.
    pub last_channel: usize,
    /// A logger fills this field in every row, so a row without it was cut.
    pub required: Option<usize>,
}

// The bounds in a rule are never NaN.
impl Eq for Roles {}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::logfile) enum Role {
    /// It is part of the time, or is left out.
    Unread,
    /// A column of words is one of these too, so that a number in it is never lost.
    Value(ValueRule),
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::logfile) struct ValueRule {
    /// This is its place in the layout.
    pub column: usize,
    pub(super) words: WordRule,
    /// Its numbers have this unit after them.
    pub(super) unit: Option<String>,
    pub(super) takes_switches: bool,
    /// A run of nines outside this range is no measurement.
    pub(super) usual: RangeInclusive<f64>,
    /// Without this, one above the range is only pointed out.
    pub(super) has_high_placeholders: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum WordRule {
    /// A word stands where a number is missing.
    Missing,
    /// Any word but the usual one is an event.
    Notes { usual: Vec<u8> },
}

/// What a cell comes to.
pub(in crate::logfile) enum Outcome {
    Nothing,
    Value(Number),
    Suspect(Number),
    Missing(Oddity),
    Note,
}

/// Keeps the last date with its value, because most rows share it.
#[derive(Default)]
pub(in crate::logfile) struct LastDate(Option<(WrittenDate, Stamp)>);

impl Table {
    #[inline]
    pub fn time(&self, row: &[&[u8]], last: &mut LastDate) -> Result<Stamp, DamageKind> {
        let moment = self.timing.read(row).ok_or(DamageKind::Unreadable)?;
        let date = moment.date.ok_or(DamageKind::Unreadable)?;
        let midnight = match last.0 {
            Some((known, midnight)) if known == date => midnight,
            _ => {
                let damage = || if date.exists() { DamageKind::OtherOrder } else { DamageKind::Unreadable };
                last.0.insert((date, date.midnight(self.order).ok_or_else(damage)?)).1
            }
        };
        Ok(Stamp(midnight.0 + moment.seconds.unwrap_or(0)))
    }

    #[inline]
    pub fn cell(&self, field: &[u8], rule: &ValueRule) -> Outcome {
        let number = match plain_number(field).map_or_else(|| rule.unusual(field), Ok) {
            Ok(number) => number.settled(self.numbers),
            Err(outcome) => return outcome,
        };
        let value = number.value;
        if self.takes_as_it_is(value, rule) {
            return Outcome::Value(number);
        }
        let is_chosen = self.placeholders.as_ref().map(|chosen| chosen.0.contains(&value));
        let is_surely_missing = value < 0.0 || (rule.has_high_placeholders && value >= 999.0);
        // A humidity of 99 after a dry spell is no news.
        let is_near = (0.0..999.0).contains(&value) && value < 2.0 * rule.usual.end();
        let keeps_all = self.placeholders.as_ref().is_some_and(|chosen| chosen.0.is_empty());
        if is_chosen.unwrap_or(is_surely_missing) {
            Outcome::Missing(Oddity::Placeholder)
        } else if is_near || keeps_all {
            Outcome::Value(number)
        } else {
            Outcome::Suspect(number)
        }
    }

    /// Whether `value` is beyond suspicion of standing for a missing one.
    #[inline]
    pub fn takes_as_it_is(&self, value: f64, rule: &ValueRule) -> bool {
        self.placeholders.as_ref().is_none_or(|chosen| !chosen.0.contains(&value))
            && (value.abs() < 99.0 || rule.usual.contains(&value) || !could_be_placeholder(value))
    }

    pub fn time_fields(&self) -> impl Iterator<Item = usize> {
        self.timing.fields()
    }

    /// Whether a line without a time is a comment, or one of those around the rows.
    pub fn passes_over(&self, line: &[u8]) -> bool {
        line.starts_with(b"#")
            || self.other_lines.contains(line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line).trim_ascii())
    }

    /// Returns the layout under `line`, if it is a header that names the time as the first one does.
    pub fn layout_under(&self, line: &[&[u8]]) -> Option<Arc<Layout>> {
        let name = |field: &&[u8]| text_of(field).trim_start_matches(['#', ' ']).to_owned();
        let mut names: Vec<String> = line.iter().map(name).collect();
        names.truncate(names.iter().rposition(|name| !name.is_empty())? + 1);
        let field = self.timing.first_field();
        let is_legend =
            self.title.is_some() && names.get(field).is_some_and(|name| ["Data", "Date"].contains(&&**name));
        let is_alike =
            self.header.get(field).is_some_and(|name| !name.is_empty() && Some(name) == names.get(field));
        if names == self.header {
            Some(self.layout.clone())
        } else {
            (is_alike || is_legend).then(|| Arc::new(super::columns::later_layout(self, names, line.len())))
        }
    }
}

impl ValueRule {
    /// Takes any number, and treats words as `words` says.
    pub(super) fn open(words: WordRule) -> Self {
        Self {
            column: 0,
            words,
            unit: None,
            takes_switches: false,
            usual: 0.0..=f64::MAX,
            has_high_placeholders: false,
        }
    }

    /// Whether the cell is empty, or has the word that nearly every row has.
    #[inline]
    pub fn says_nothing(&self, field: &[u8]) -> bool {
        field.is_empty() || matches!(&self.words, WordRule::Notes { usual } if usual == field)
    }

    fn unusual(&self, field: &[u8]) -> Result<Number, Outcome> {
        if self.says_nothing(field) {
            return Err(Outcome::Nothing);
        }
        match (Cell::of(field), &self.words) {
            (Cell::Number(number), _) => Ok(number),
            (Cell::Quantity(number, unit), _) if Some(&unit) == self.unit.as_ref() => Ok(number),
            (Cell::Switch(is_on), _) if self.takes_switches => Ok(Number::whole(f64::from(u8::from(is_on)))),
            (Cell::Mark, WordRule::Missing) => Err(Outcome::Missing(Oddity::Mark)),
            (Cell::Empty | Cell::Mark, _) => Err(Outcome::Nothing),
            (_, WordRule::Missing) => Err(Outcome::Missing(Oddity::Words)),
            (_, WordRule::Notes { .. }) => Err(Outcome::Note),
        }
    }
}
