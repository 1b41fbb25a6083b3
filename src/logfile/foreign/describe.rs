//! Putting together a table's shape, and the account of it.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::account::{Account, NamesDoubt, TimeKind};
use super::columns::Columns;
use super::fields::{Line, text_of};
use super::moment::Moment;
use super::outline::Outline;
use super::table::Table;
use super::timing::{Calendar, Clock};
use crate::logfile::line::Separator;
use crate::logfile::read::MOST_CHANNELS;
use crate::logfile::stamp::YearPlace;
use crate::logfile::{Choices, DateOrder, DecimalMark, LogError, Placeholders, Stamp};

/// A table may have so many columns, of which not all are channels.
const MOST_FIELDS: usize = 4 * MOST_CHANNELS;
const MOST_ZONES: usize = 3;
/// The end of summer time puts a clock back by this much.
const CLOCK_CHANGE: i64 = 3600;
/// This stands in for a date that exists only in another order.
const UNDATED: Stamp = Stamp(0);

/// The decimal marks that the numbers show, and those that could also group thousands, each with its first number.
struct Marks {
    certain: Vec<DecimalMark>,
    doubtful: Vec<(DecimalMark, f64)>,
    /// This one stands among whole numbers of three digits, as 1.020 does among pressures.
    leaping: Option<(DecimalMark, f64)>,
}

impl Marks {
    fn of(columns: &Columns<'_>) -> Self {
        let first = |mark: DecimalMark, is_doubtful: bool| {
            let channels =
                columns.read().map(|field| &columns.contents[field]).filter(|column| column.has_values());
            let mut numbers = channels.flat_map(|column| &column.numbers);
            numbers.find(|number| number.mark == Some(mark) && number.could_be_grouped == is_doubtful)
        };
        Self {
            leaping: columns.read().find_map(|field| columns.contents[field].leaping_number()),
            certain: DecimalMark::ALL.into_iter().filter(|&mark| first(mark, false).is_some()).collect(),
            doubtful: DecimalMark::ALL
                .into_iter()
                .filter_map(|mark| Some((mark, first(mark, true)?.value)))
                .collect(),
        }
    }
}

impl Outline<'_> {
    pub fn describe(&self, order: DateOrder, choices: &Choices) -> Result<(Table, Account), LogError> {
        if self.width > MOST_FIELDS {
            return Err(LogError::TooManyChannels);
        }
        let moments: Vec<_> =
            self.rows.iter().filter_map(|row| self.frame.timing.read(&row.fields)).collect();
        let stamp =
            |moment: &Moment<'_>| Some(Stamp(moment.date?.midnight(order)?.0 + moment.seconds.unwrap_or(0)));
        let times: Vec<_> = moments.iter().map(|moment| stamp(moment).unwrap_or(UNDATED)).collect();
        let columns = Columns::of(self, &times);
        let marks = Marks::of(&columns);
        let mut account = self.account(&columns, &moments, &times, order);
        let has_no_marks = marks.certain.is_empty() && marks.doubtful.is_empty();
        if account.doubt == Some(NamesDoubt::FewerNames)
            && self.frame.separator == Separator::COMMA
            && has_no_marks
        {
            return Err(LogError::CommasBothWays { line: self.frame.lines_before + 1 });
        }
        let numbers = choices.numbers.map_or_else(|| self.decimal_mark(&marks), |chosen| Ok(Some(chosen)))?;
        let is_worth_saying = |mark: &DecimalMark| {
            *mark == DecimalMark::Comma || marks.doubtful.iter().any(|(other, _)| other != mark)
        };
        account.decimal_mark =
            numbers.or(marks.doubtful.first().map(|(mark, _)| *mark)).filter(is_worth_saying);

        Ok((self.table(&columns, order, numbers, choices), account))
    }

    /// Returns `None` if the reader has to judge by the whole file.
    fn decimal_mark(&self, marks: &Marks) -> Result<Option<DecimalMark>, LogError> {
        let ambiguous = |(mark, value): (DecimalMark, f64)| {
            let text = mark.write(value, 3);
            let row = self.rows[..self.head_rows].iter().find(|row| row.fields.contains(&text.as_bytes()));
            Err(LogError::AmbiguousNumber {
                line: row.map_or(self.frame.lines_before + 1, |row| row.number),
                text,
            })
        };
        match (&marks.certain[..], &marks.doubtful[..], marks.leaping) {
            (.., Some(number)) if marks.certain.contains(&number.0) => ambiguous(number),
            // A spreadsheet may have changed some of a logger's numbers, and left others as text.
            (&[mark], ..) if !self.is_loggers => Ok(Some(mark)),
            // A file that puts commas between its fields is likely to group thousands with them.
            ([], &[number @ (DecimalMark::Comma, _)], _) if self.frame.separator == Separator::COMMA => {
                ambiguous(number)
            }
            _ => Ok(None),
        }
    }

    fn account(
        &self,
        columns: &Columns<'_>,
        moments: &[Moment<'_>],
        times: &[Stamp],
        order: DateOrder,
    ) -> Account {
        let (timing, contents) = (self.frame.timing, &columns.contents);
        let label = |field: usize| match self.name(field) {
            "" => format!("#{}", field + 1),
            name => name.to_owned(),
        };
        let has_own_name =
            |&field: &usize| !self.name(field).is_empty() || self.name(timing.first_field()).is_empty();
        let is_past_the_names = |field: usize| {
            self.header.lines.is_some() && (field..self.width).all(|later| self.name(later).is_empty())
        };
        let lacks_names =
            columns.read().any(|field| is_past_the_names(field) && contents[field].is_mostly_filled());
        let has_one_word = |&field: &usize| {
            !contents[field].is_empty() && !contents[field].has_values() && !contents[field].has_notes()
        };
        let mut left_out: Vec<_> =
            columns.unread.iter().copied().chain(columns.read().filter(has_one_word)).collect();
        left_out.sort_unstable();
        let steps = |going| times.windows(2).filter(|pair| pair[1].cmp(&pair[0]) == going).count();
        let [back, level, on] =
            [std::cmp::Ordering::Less, std::cmp::Ordering::Equal, std::cmp::Ordering::Greater].map(steps);
        let is_newest_first = !self.is_loggers && back > 4 * on;
        let goes_far_back = |pair: &[Stamp]| pair[1] != UNDATED && pair[1].0 + CLOCK_CHANGE < pair[0].0;
        let zones: BTreeSet<_> =
            moments.iter().map(|moment| moment.zone).filter(|zone| !zone.is_empty()).collect();
        Account {
            parting: self.frame.parting(),
            header: self.header.lines.clone(),
            doubt: if lacks_names { Some(NamesDoubt::FewerNames) } else { self.header.doubt },
            time_columns: timing.fields().filter(has_own_name).map(label).collect(),
            time_kind: match timing.calendar {
                Calendar::UnixTime(_) => TimeKind::UnixTime,
                Calendar::SpreadsheetDay(_) => TimeKind::SpreadsheetDay,
                _ if matches!(timing.clock, Some(Clock::DecimalHour(_))) => TimeKind::DecimalHours,
                _ if moments.iter().all(|moment| moment.seconds.is_none()) => TimeKind::DateAlone,
                _ => TimeKind::DateAndTime,
            },
            has_date_order: moments
                .iter()
                .filter_map(|moment| moment.date)
                .any(|date| date.year != YearPlace::First),
            zones: zones.into_iter().take(MOST_ZONES).map(text_of).collect(),
            has_dates_carried_down: false,
            other_times: columns.second_table(times, order).map(label),
            starts_again: !self.is_loggers
                && columns.series.is_none()
                && !is_newest_first
                && times.windows(2).any(goes_far_back),
            has_fractions: moments.iter().any(|moment| moment.has_fraction),
            is_newest_first,
            has_shared_times: columns.series.is_none() && 2 * level > back + on,
            decimal_mark: None,
            left_out: left_out.into_iter().map(label).collect(),
            note_columns: columns.read().filter(|&field| contents[field].has_notes()).map(label).collect(),
            series_column: columns.series.map(label),
            footer_lines: self.footer.len(),
        }
    }

    fn table(
        &self,
        columns: &Columns<'_>,
        order: DateOrder,
        numbers: Option<DecimalMark>,
        choices: &Choices,
    ) -> Table {
        let title = self.above.iter().rfind(|line| line.number < self.header.line && !line.is_blank());
        let words =
            |line: &Line<'_>| line.fields.iter().map(|field| text_of(field)).collect::<Vec<_>>().join(" ");
        // A logger's title is not passed over when it comes again, since it names a power-on.
        let above = self.above.iter().filter(|line| !self.is_loggers || line.number > self.header.line);
        let starts_with_digit =
            |row: &Line<'_>| matches!(row.bytes, [b'0'..=b'9', ..] | [b'"', b'0'..=b'9', ..]);
        Table {
            separator: self.frame.separator,
            timing: self.frame.timing,
            order,
            numbers,
            // A logger writes what it measured, and nothing in place of it.
            placeholders: choices.missing.clone().or(self.is_loggers.then(Placeholders::default)),
            layout: Arc::new(columns.layout()),
            series: columns.series,
            header: self.header.written.clone(),
            other_lines: above.chain(&self.footer).map(|line| line.bytes.trim_ascii().to_vec()).collect(),
            title: self.is_loggers.then(|| title.map(words).unwrap_or_default().trim().to_owned()),
            rows_start_with_digits: self.rows.iter().all(starts_with_digit),
        }
    }
}
