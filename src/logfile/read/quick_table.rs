//! The fast way through an ordinary row of a table, in one pass. It declines anything unusual, which `table_rows.rs`
//! then decides; a property test holds the two to the same results.

use super::quick::{Marks, quick_number};
use crate::logfile::Stamp;
use crate::logfile::foreign::{LastDate, Role, Roles, Table, ValueRule, next_field};
use crate::logfile::line::{LONGEST_LINE, Separator, ends_line};

pub(super) struct QuickTable<'a> {
    table: &'a Table,
    /// These are the time's fields. The last that has a colon holds the minute.
    time_fields: Vec<usize>,
    /// Only the fields that are no values are filled in.
    fields: Vec<&'a [u8]>,
    last_date: LastDate,
    last_hour: Option<Hour<'a>>,
}

/// A row's time, cut around its minute and second. Most rows differ from the one before only in those.
struct Hour<'a> {
    start: Stamp,
    field: usize,
    before: &'a [u8],
    has_seconds: bool,
    after: &'a [u8],
    /// These are the time's other fields, with their texts.
    others: Vec<(usize, &'a [u8])>,
}

impl<'a> QuickTable<'a> {
    pub fn new(table: &'a Table) -> Self {
        let time_fields = table.time_fields().collect();
        Self { table, time_fields, fields: Vec::new(), last_date: LastDate::default(), last_hour: None }
    }

    /// Parses the row at the start of `text` into `values`, which are NaN, and returns its time and length. It declines
    /// a row with more `decimals` in a column, or other `marks`, than were seen before.
    #[inline]
    pub fn row(
        &mut self,
        text: &'a [u8],
        roles: &Roles,
        marks: Marks,
        decimals: &[u8],
        values: &mut [f64],
    ) -> Option<(Stamp, usize)> {
        let (separator, mut seen) = (self.table.separator, Marks::default());
        let (mut at, mut count, mut has_values) = (0, 0, false);
        self.fields.resize(roles.fields.len(), b"");
        for (role, field) in roles.fields.iter().zip(&mut self.fields) {
            match role {
                Role::Value(rule) => {
                    if let Some(value) =
                        cell(text, &mut at, self.table, rule, *decimals.get(rule.column)?, &mut seen)?
                    {
                        values[rule.column] = value;
                        has_values = true;
                    } else if roles.required == Some(count) {
                        return None;
                    }
                }
                Role::Unread => {
                    let length;
                    (*field, length) = field_in_one_line(text.get(at..)?, separator)?;
                    at += length;
                }
            }
            count += 1;
            if text.get(at) != Some(&separator.0) {
                break;
            }
            at += usize::from(count < roles.fields.len());
        }
        let is_whole = count > roles.last_channel && self.time_fields.iter().all(|&field| field < count);
        let is_ordinary = has_values && marks.has(seen) && at <= LONGEST_LINE && text[0].is_ascii();
        (is_whole && is_ordinary && text.get(at).is_some_and(|&byte| ends_line(byte))).then_some(())?;
        Some((self.same_hour().or_else(|| self.other_hour())?, at))
    }

    #[inline]
    fn same_hour(&self) -> Option<Stamp> {
        let hour = self.last_hour.as_ref()?;
        let digits = self.fields[hour.field].strip_prefix(hour.before)?;
        let digits = if hour.after.is_empty() { digits } else { digits.strip_suffix(hour.after)? };
        let is_alike = hour.others.iter().all(|&(field, text)| self.fields[field] == text);
        is_alike.then_some(Stamp(hour.start.0 + minute_and_second(digits, hour.has_seconds)?))
    }

    fn other_hour(&mut self) -> Option<Stamp> {
        let time = self.table.time(&self.fields, &mut self.last_date).ok()?;
        let others = self.last_hour.take().map(|hour| hour.others).unwrap_or_default();
        self.last_hour = self.hour_of(time, others);
        Some(time)
    }

    /// `others` lends its memory.
    fn hour_of(&self, time: Stamp, mut others: Vec<(usize, &'a [u8])>) -> Option<Hour<'a>> {
        let colon = |&field: &usize| Some((field, self.fields[field].iter().position(|&byte| byte == b':')?));
        let (field, colon) = self.time_fields.iter().rev().find_map(colon)?;
        let (before, rest) = self.fields[field].split_at(colon + 1);
        let has_seconds = rest.get(2) == Some(&b':');
        let (digits, after) = rest.split_at_checked(if has_seconds { 5 } else { 2 })?;
        let past_the_hour = minute_and_second(digits, has_seconds)?;
        // The first colon may also be a zone's, or part the date from a packed time. After 24:00 comes no 24:01.
        let is_minute = matches!(
            before,
            [_, b':'] | [.., b' ' | b'T', _, b':'] | [.., b' ' | b'T', _, _, b':'] | [_, _, b':']
        ) && !before.ends_with(b"24:")
            && past_the_hour == time.0.rem_euclid(3600);
        others.clear();
        others.extend(
            self.time_fields
                .iter()
                .filter(|&&other| other != field)
                .map(|&other| (other, self.fields[other])),
        );
        is_minute.then_some(Hour {
            start: Stamp(time.0 - past_the_hour),
            field,
            before,
            has_seconds,
            after,
            others,
        })
    }
}

/// A field in quotes may go on in the next line, and only the plain parser counts such lines.
#[inline]
fn field_in_one_line(text: &[u8], separator: Separator) -> Option<(&[u8], usize)> {
    let (field, length) = next_field(text, separator);
    let breaks = || text[..length].iter().fold(false, |found, &byte| found | matches!(byte, b'\r' | b'\n'));
    (length == field.len() || !breaks()).then_some((field, length))
}

#[inline]
fn minute_and_second(digits: &[u8], has_seconds: bool) -> Option<i64> {
    let pair = |tens: u8, units: u8| {
        (matches!(tens, b'0'..=b'5') && units.is_ascii_digit())
            .then(|| i64::from((tens - b'0') * 10 + (units - b'0')))
    };
    match (digits, has_seconds) {
        (&[m0, m1], false) => Some(60 * pair(m0, m1)?),
        (&[m0, m1, b':', s0, s1], true) => Some(60 * pair(m0, m1)? + pair(s0, s1)?),
        _ => None,
    }
}

/// Parses the cell that starts `at`, and moves past it. The inner `None` is a cell with nothing in it.
#[inline(always)]
fn cell(
    text: &[u8],
    at: &mut usize,
    table: &Table,
    rule: &ValueRule,
    most_decimals: u8,
    seen: &mut Marks,
) -> Option<Option<f64>> {
    let byte = |at: usize| text.get(at).copied().unwrap_or(0);
    if !matches!(byte(*at), b'0'..=b'9' | b'-') {
        let (field, length) = field_in_one_line(text.get(*at..)?, table.separator)?;
        *at += length;
        if rule.says_nothing(field) {
            return Some(None);
        }
        // The number has quotes or spaces around it.
        let mut end = 0;
        return quick_number(field, &mut end, b',', most_decimals, seen)?
            .filter(|&value| end == field.len() && table.takes_as_it_is(value, rule))
            .map(Some);
    }
    let comma = if table.separator == Separator::COMMA { b'.' } else { b',' };
    let value = quick_number(text, at, comma, most_decimals, seen)??;
    table.takes_as_it_is(value, rule).then_some(Some(value))
}
