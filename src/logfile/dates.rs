//! Which way round a file's dates are: `03/04/24` is 3 April, 4 March or 24 April 2003.
//!
//! The rows are asked first. An order is ruled out if dates do not exist in it, or if time would leap a month or a
//! year where it runs on in another order. Only then does the look of the file count.

use super::form::unpadded;
use super::line::{LogLine, Separator, Syntax, ends_line};
use super::stamp::{Cursor, DateOrder, Stamp, WrittenDate, YearPlace};

const HOUR: i64 = 3600;
/// More dates than this would tell nothing new.
const MOST_DAYS: usize = 1000;
/// So many dates of a table include one past the twelfth of a month, unless they are a month apart.
const DAYS_TO_BE_SURE: usize = 13;

/// Why a file's dates are read in some order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateBasis {
    /// They are written as a logger writes them, or begin with the whole year.
    Usual,
    /// The rows fit no other order.
    Shown,
    /// The rows fit another order too, but the file looks like one with the day first. The user must be told.
    Assumed,
    Chosen,
}

/// Consecutive rows with one date.
struct Day {
    date: WrittenDate,
    rows: u64,
    /// These are the times of day of its first and last row.
    ends: [i64; 2],
    /// This is the last interval between two of its rows.
    step: i64,
    /// No power-on or other text parts it from the day before.
    follows_row: bool,
}

/// What the lines of a file, shown in order, say of its dates.
#[derive(Default)]
pub(super) struct Survey {
    separator: Separator,
    days: Vec<Day>,
    lines: u64,
    follows_row: bool,
    starts_blank: bool,
    /// The line of the first legend, from 0, and whether it is in Italian.
    legend: Option<(u64, bool)>,
    /// The lines are those of another program's table, and this says whether its header suggests the day first.
    table: Option<bool>,
    /// The header spells out this order.
    stated: Option<DateOrder>,
    /// Whether the first row has its date and time in one field.
    pub joined: Option<bool>,
    /// This is the first date that depends on the order, as it was written.
    pub example: String,
}

impl Survey {
    pub fn new(separator: Separator) -> Self {
        Self { separator, ..Self::default() }
    }

    /// A table's reader finds its dates, and shows them one by one.
    pub fn of_table(suggests_day_first: bool, stated: Option<DateOrder>) -> Self {
        Self { stated, table: Some(suggests_day_first), ..Self::default() }
    }

    /// Takes in more of a log. `text` must begin at the start of a line.
    pub fn take(&mut self, text: &[u8]) {
        for line in text.split(|&byte| ends_line(byte)) {
            self.starts_blank |= self.lines == 0 && unpadded(line).is_empty();
            if !line.is_empty() {
                self.follows_row = self.take_row(line).is_some();
                if self.joined.is_none() && self.legend.is_none() {
                    self.take_legend(line);
                }
            }
            self.lines += 1;
        }
    }

    fn take_legend(&mut self, line: &[u8]) {
        if let LogLine::Legend(_) = LogLine::parse(line, Syntax { joined: true, ..self.separator.into() }) {
            let is_italian = unpadded(line).get(..4).is_some_and(|word| word.eq_ignore_ascii_case(b"Data"));
            self.legend = Some((self.lines, is_italian));
        }
    }

    fn take_row(&mut self, line: &[u8]) -> Option<()> {
        let mut cursor = Cursor::new(line);
        cursor.skip(b" \"");
        let from_date = cursor.rest;
        let date = cursor.date()?;
        let after_date = cursor.rest;
        cursor.skip(&[b' ', b'"', b'T', self.separator.0]);
        let between = &after_date[..after_date.len() - cursor.rest.len()];
        let time = cursor.time()?;
        self.joined.get_or_insert(!between.contains(&self.separator.0));
        self.take_date(date, time, || {
            String::from_utf8_lossy(&from_date[..from_date.len() - after_date.len()]).into()
        });
        Some(())
    }

    pub fn take_other_line(&mut self) {
        self.follows_row = false;
    }

    /// Takes in a row's date, with its time of day and its text.
    pub fn take_date(&mut self, date: WrittenDate, time: i64, written: impl FnOnce() -> String) {
        self.joined.get_or_insert(true);
        let is_wanted = date.year != YearPlace::First && self.days.len() < MOST_DAYS;
        match self.days.last_mut() {
            Some(day) if day.date == date => {
                if time != day.ends[1] {
                    day.step = (time - day.ends[1]).abs();
                }
                (day.ends[1], day.rows) = (time, day.rows + 1);
            }
            _ if !is_wanted => {}
            _ => {
                if self.days.is_empty() {
                    self.example = written();
                }
                let follows_row = self.follows_row;
                self.days.push(Day { date, rows: 1, ends: [time; 2], step: 0, follows_row });
            }
        }
        self.follows_row = true;
    }

    /// Whether further lines need not be shown. In a log, any order but the logger's has to stand up to them all.
    pub fn has_seen_enough(&self) -> bool {
        match self.days.len() {
            0 => self.joined.is_some(),
            MOST_DAYS => true,
            days => match self.fitting()[..] {
                [DateOrder::DayFirst] if self.table.is_none() => true,
                [_] => self.table.is_some() && days > DAYS_TO_BE_SURE,
                _ => false,
            },
        }
    }

    /// Returns the order of the dates, or else the orders that the user has to choose from.
    pub fn conclusion(&self) -> Result<(DateOrder, DateBasis), Vec<DateOrder>> {
        let fitting = self.fitting();
        let day_first = |basis| Ok((DateOrder::DayFirst, basis));
        let every_date_is = |alike: &dyn Fn(WrittenDate) -> bool| self.days.iter().all(|day| alike(day.date));
        if every_date_is(&|date| fitting.iter().all(|&order| date.midnight(order).is_none())) {
            return day_first(DateBasis::Usual);
        }
        if let Some(order) = self.stated.filter(|order| fitting.contains(order)) {
            return Ok((order, DateBasis::Shown));
        }
        let is_same_in_each = |date: WrittenDate| {
            fitting.windows(2).all(|pair| date.midnight(pair[0]) == date.midnight(pair[1]))
        };
        match fitting[..] {
            [DateOrder::DayFirst] if self.is_as_loggers_write() => day_first(DateBasis::Usual),
            [order] => Ok((order, DateBasis::Shown)),
            [DateOrder::DayFirst, ..] if self.is_as_loggers_write() && !self.leans_to_month_first() => {
                day_first(DateBasis::Usual)
            }
            [DateOrder::DayFirst, ..] if self.looks_day_first() => day_first(DateBasis::Assumed),
            // A date such as 05/05/2024 needs no choice.
            [DateOrder::DayFirst, ..] if every_date_is(&is_same_in_each) => day_first(DateBasis::Assumed),
            _ => Err(fitting),
        }
    }

    /// Returns the orders that the rows allow. There is at least one.
    fn fitting(&self) -> Vec<DateOrder> {
        let rows: u64 = self.days.iter().map(|day| day.rows).sum();
        let refused = |order| {
            let refused: Vec<u64> = self.impossible(order).map(|day| day.rows).collect();
            match refused[..] {
                // In a logger's file, one such date on a row or two is damage.
                [few @ ..3] if order == DateOrder::DayFirst && 2 * few < rows && self.looks_day_first() => 0,
                _ => refused.iter().sum::<u64>().cast_signed(),
            }
        };
        let mut orders = DateOrder::ALL.to_vec();
        keep_least(&mut orders, refused);
        keep_least(&mut orders, |order| -self.midnights_passed(order));
        keep_least(&mut orders, |order| self.leaps_years(order).into());
        orders
    }

    /// A date on one row alone, amid rows of another, is damage and does not count.
    fn impossible(&self, order: DateOrder) -> impl Iterator<Item = &Day> {
        let is_stray = |at: usize| {
            let around = at.checked_sub(1).and_then(|before| self.days.get(before..at + 2));
            matches!(around, Some([before, day, after]) if day.rows == 1 && before.date == after.date)
        };
        let days = self.days.iter().enumerate();
        days.filter(move |(at, day)| day.date.midnight(order).is_none() && !is_stray(*at)).map(|(_, day)| day)
    }

    /// Each change of date, with the seconds between the two rows. A file may have its newest row first.
    fn changes(&self, order: DateOrder) -> impl Iterator<Item = (&Day, &Day, i64)> {
        self.days.iter().zip(self.days.iter().skip(1)).filter_map(move |(before, after)| {
            let from = before.date.midnight(order)?.0 + before.ends[1];
            Some((before, after, (after.date.midnight(order)?.0 + after.ends[0] - from).abs()))
        })
    }

    /// Counts how often the date changes between two rows that are about as close as their neighbours.
    fn midnights_passed(&self, order: DateOrder) -> i64 {
        let runs_on = |(before, after, gap): &(&Day, &Day, i64)| {
            let steps = [before.step, after.step];
            // A logger's rows are evenly spaced, and a clock that was set must not pass for a midnight.
            let is_close = if self.is_as_loggers_write() {
                steps.iter().any(|&step| (1..=HOUR).contains(&step) && gap.abs_diff(step) <= 2)
            } else {
                *gap <= (2 * steps[0].max(steps[1])).clamp(HOUR, 12 * HOUR)
            };
            after.follows_row && is_close
        };
        let passed = self.changes(order).filter(runs_on).count() as i64;
        // One such change in a logger's file may be a pause of a month, or a month that was corrected.
        if passed == 1 && order != DateOrder::DayFirst && self.is_as_loggers_write() { 0 } else { passed }
    }

    /// Whether most changes of date are of a year or more, as when days are taken for two-digit years.
    fn leaps_years(&self, order: DateOrder) -> bool {
        let is_leap = |(_, after, gap): &(&Day, &Day, i64)| {
            after.date.year == YearPlace::Unknown && *gap > 360 * Stamp::DAY
        };
        2 * self.changes(order).filter(is_leap).count() > self.changes(order).count()
    }

    /// With the month first, a date would be saved, or rows a month apart would be on consecutive days.
    fn leans_to_month_first(&self) -> bool {
        let is_next_day = |(_, after, gap): &(&Day, &Day, i64)| after.follows_row && *gap < 2 * Stamp::DAY;
        let next_days = |order| self.changes(order).filter(is_next_day).count();
        self.impossible(DateOrder::DayFirst).count() > self.impossible(DateOrder::MonthFirst).count()
            || next_days(DateOrder::MonthFirst) > next_days(DateOrder::DayFirst)
    }

    /// A logger begins its file with blank lines. A piece of such a file has tabs, and no legend on its first line.
    fn has_logger_heading(&self) -> bool {
        if let Some(suggests_day_first) = self.table {
            return suggests_day_first;
        }
        let has_tabs = self.separator == Separator::TAB && self.joined == Some(false);
        match self.legend {
            Some((line, is_italian)) => is_italian || self.starts_blank || (has_tabs && line > 0),
            None => has_tabs,
        }
    }

    fn is_as_loggers_write(&self) -> bool {
        self.has_logger_heading() && matches!(self.example.as_bytes(), [_, _, b'/', _, _, b'/', _, _, _, _])
    }

    /// Where points part a date that ends in the whole year, the day comes first.
    fn looks_day_first(&self) -> bool {
        let ends_in_year = self.days.first().is_some_and(|day| day.date.year == YearPlace::Last);
        self.has_logger_heading() || (ends_in_year && self.example.contains('.'))
    }
}

fn keep_least(orders: &mut Vec<DateOrder>, measure: impl Fn(DateOrder) -> i64) {
    let least = orders.iter().map(|&order| measure(order)).min();
    orders.retain(|&order| Some(measure(order)) == least);
}
