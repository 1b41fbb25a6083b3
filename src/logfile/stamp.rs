//! The date and time of a line. Device time has no zone, so every day has 86,400 seconds.

use jiff::SignedDuration;
use jiff::civil::{self, DateTime};

const EPOCH: DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);

/// Civil seconds since 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stamp(pub i64);

impl Stamp {
    pub const DAY: i64 = 86_400;
    /// This is a spreadsheet's day number for 1 January 1970.
    pub const SPREADSHEET_DAY_OF_1970: f64 = 25_569.0;

    pub fn civil(self) -> DateTime {
        EPOCH.saturating_add(SignedDuration::from_secs(self.0))
    }

    /// Returns the whole day that it lies in.
    pub fn day(self) -> Period {
        let from = Self(self.0 - self.0.rem_euclid(Self::DAY));
        Period { from, to: Self(from.0 + Self::DAY - 1) }
    }

    /// Reads a time as a person types it: `dd/mm/yyyy hh:mm:ss`, or with the year first. The seconds may be left out, and
    /// the year is given in full.
    pub fn parse(text: &str) -> Option<Self> {
        let mut cursor = Cursor::new(text.trim().as_bytes());
        let date =
            cursor.date().filter(|date| date.year != YearPlace::Unknown)?.midnight(DateOrder::DayFirst)?;
        cursor.skip(b" \tT");
        let stamp = Self(date.0 + cursor.time()?);
        cursor.rest.is_empty().then_some(stamp)
    }

    /// Reads a typed time, or a typed day as its first second.
    pub fn parse_start(text: &str) -> Option<Self> {
        Period::parse(text).map(|period| period.from)
    }
}

/// The time from one moment to another, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    pub from: Stamp,
    pub to: Stamp,
}

impl Period {
    /// Wider than any log, and narrow enough to do sums with.
    pub const ALWAYS: Self = Self { from: Stamp(-(1 << 40)), to: Stamp(1 << 40) };

    /// Reads a period from one typed time or day to another. An empty end is open.
    pub fn between(from: &str, to: &str) -> Option<Self> {
        let end = |text: &str| if text.trim().is_empty() { Some(Self::ALWAYS) } else { Self::parse(text) };
        Some(Self { from: end(from)?.from, to: end(to)?.to }).filter(|period| period.from <= period.to)
    }

    /// Reads a typed time, or the whole of a typed day.
    fn parse(text: &str) -> Option<Self> {
        let instant = Stamp::parse(text).map(|time| Self { from: time, to: time });
        instant.or_else(|| {
            let from = Stamp::parse(&format!("{} 00:00", text.trim()))?;
            Some(Self { from, to: Stamp(from.0 + Stamp::DAY - 1) })
        })
    }

    pub fn seconds(self) -> i64 {
        self.to.0 - self.from.0
    }

    pub fn middle(self) -> f64 {
        (self.from.0 as f64).midpoint(self.to.0 as f64)
    }

    pub fn contains(self, time: Stamp) -> bool {
        self.from <= time && time <= self.to
    }

    pub fn covers(self, other: Self) -> bool {
        self.from <= other.from && other.to <= self.to
    }

    pub fn meets(self, other: Self) -> bool {
        self.from <= other.to && other.from <= self.to
    }

    /// Returns the part that also lies in `other`.
    pub fn within(self, other: Self) -> Option<Self> {
        self.meets(other).then(|| Self { from: self.from.max(other.from), to: self.to.min(other.to) })
    }

    /// Returns the shortest period that covers both.
    pub fn joined(self, other: Self) -> Self {
        Self { from: self.from.min(other.from), to: self.to.max(other.to) }
    }

    pub fn widened(self, seconds: i64) -> Self {
        Self { from: Stamp(self.from.0 - seconds), to: Stamp(self.to.0 + seconds) }
    }
}

impl From<DateTime> for Stamp {
    fn from(time: DateTime) -> Self {
        Self(time.duration_since(EPOCH).as_secs())
    }
}

/// How the three numbers of a date are read, unless it begins with the whole year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[expect(clippy::enum_variant_names, reason = "day first and month first are the ordinary terms")]
pub enum DateOrder {
    #[serde(rename = "dmy")]
    DayFirst,
    #[serde(rename = "mdy")]
    MonthFirst,
    #[serde(rename = "ymd")]
    YearFirst,
}

impl DateOrder {
    pub const ALL: [Self; 3] = [Self::DayFirst, Self::MonthFirst, Self::YearFirst];

    /// Returns its name on the command line and in JSON.
    pub fn code(self) -> &'static str {
        match self {
            Self::DayFirst => "dmy",
            Self::MonthFirst => "mdy",
            Self::YearFirst => "ymd",
        }
    }
}

/// Which of a date's numbers has four digits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum YearPlace {
    First,
    Last,
    Unknown,
}

impl YearPlace {
    /// Returns `None` if a date cannot have so many digits in its first and its last number.
    pub fn of(first_digits: usize, last_digits: usize) -> Option<Self> {
        match (first_digits, last_digits) {
            (4, 1..=2) => Some(Self::First),
            (1..=2, 4) => Some(Self::Last),
            (1..=2, 2) => Some(Self::Unknown),
            _ => None,
        }
    }
}

/// Three numbers in the shape of a date, which need not exist.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct WrittenDate {
    numbers: [u32; 3],
    pub year: YearPlace,
    first_year: u32,
}

impl WrittenDate {
    /// In a log any other year is damage, and would squash a chart's real data into one pixel.
    const FIRST_YEAR: u32 = 1970;
    const LAST_YEAR: u32 = 2199;
    /// A weather service's series may be older than any logger. A spreadsheet's empty date is of 1900.
    const FIRST_YEAR_OF_A_TABLE: u32 = 1901;

    pub fn of_table(numbers: [u32; 3], year: YearPlace) -> Self {
        Self { numbers, year, first_year: Self::FIRST_YEAR_OF_A_TABLE }
    }

    /// Makes a table's date whose order is in no doubt.
    pub fn known(year: u32, month: u32, day: u32) -> Self {
        Self::of_table([year, month, day], YearPlace::First)
    }

    /// The first of January is day 1.
    pub fn of_day_number(year: u32, day: u32) -> Option<Self> {
        let new_year = Self::known(year, 1, 1).midnight(DateOrder::YearFirst)?;
        let date = Stamp(new_year.0 + (i64::from(day) - 1) * Stamp::DAY).civil();
        (u32::try_from(date.year()) == Ok(year))
            .then(|| Self::known(year, date.month() as u32, date.day() as u32))
    }

    /// Two digits stand for a year from 1970 to 2069.
    pub fn whole_year(two_digits: u32) -> u32 {
        two_digits + if two_digits < 70 { 2000 } else { 1900 }
    }

    /// Whether it exists in any order.
    pub fn exists(self) -> bool {
        DateOrder::ALL.iter().any(|&order| self.midnight(order).is_some())
    }

    pub fn midnight(self, order: DateOrder) -> Option<Stamp> {
        let [first, second, third] = self.numbers;
        let (year, month, day) = match (self.year, order) {
            (YearPlace::Last, DateOrder::YearFirst) => return None,
            (YearPlace::First, _) | (_, DateOrder::YearFirst) => (first, second, third),
            (_, DateOrder::DayFirst) => (third, second, first),
            (_, DateOrder::MonthFirst) => (third, first, second),
        };
        let year = if self.year == YearPlace::Unknown { Self::whole_year(year) } else { year };
        if !(self.first_year..=Self::LAST_YEAR).contains(&year) {
            return None;
        }
        let date = civil::Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?);
        Some(date.ok()?.at(0, 0, 0, 0).into())
    }
}

/// Reads dates and times off the front of some bytes.
pub(super) struct Cursor<'a> {
    pub rest: &'a [u8],
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes }
    }

    /// Returns whether anything was skipped.
    #[inline]
    pub fn skip(&mut self, any_of: &[u8]) -> bool {
        let count = self.rest.iter().take_while(|byte| any_of.contains(byte)).count();
        self.rest = &self.rest[count..];
        count > 0
    }

    #[inline]
    pub fn one_of(&mut self, any_of: &[u8]) -> Option<u8> {
        let (&first, rest) = self.rest.split_first().filter(|(first, _)| any_of.contains(first))?;
        self.rest = rest;
        Some(first)
    }

    /// Reads a number of up to four digits, and returns it with how many it had.
    #[inline]
    pub fn digits(&mut self) -> Option<(u32, usize)> {
        let count = self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (digits, rest) = self.rest.split_at(count);
        (1..=4).contains(&count).then(|| {
            self.rest = rest;
            (digits.iter().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0')), count)
        })
    }

    /// Reads three numbers parted by one of `/-.`, in any way that Excel writes them.
    pub fn date(&mut self) -> Option<WrittenDate> {
        let (first, first_digits) = self.digits()?;
        let mark = self.one_of(b"/-.")?;
        let (second, 1..=2) = self.digits()? else { return None };
        self.one_of(&[mark])?;
        let (third, third_digits) = self.digits()?;
        let year = YearPlace::of(first_digits, third_digits)?;
        Some(WrittenDate { numbers: [first, second, third], year, first_year: WrittenDate::FIRST_YEAR })
    }

    /// Reads `19:00:51`, `19.00.51`, `19:00` or `7:00:51 PM` as seconds since midnight.
    pub fn time(&mut self) -> Option<i64> {
        let (mut hour, 1..=2) = self.digits()? else { return None };
        let mark = self.one_of(b":.")?;
        let (minute @ 0..60, 2) = self.digits()? else { return None };
        let second = match self.one_of(&[mark]) {
            Some(_) => self.digits().filter(|&(second, count)| second < 60 && count == 2)?.0,
            None => 0,
        };
        if let Some(afternoon) = self.half_of_day() {
            hour = (1..=12).contains(&hour).then_some(hour % 12 + 12 * u32::from(afternoon))?;
        }
        (hour < 24).then_some(i64::from(hour * 3600 + minute * 60 + second))
    }

    fn half_of_day(&mut self) -> Option<bool> {
        let rest = self.rest.strip_prefix(b" ").unwrap_or(self.rest);
        let (word, after) = rest.split_at_checked(2)?;
        let afternoon = word.eq_ignore_ascii_case(b"PM");
        let stands_alone = !after.first().is_some_and(u8::is_ascii_alphabetic);
        (stands_alone && (afternoon || word.eq_ignore_ascii_case(b"AM"))).then(|| {
            self.rest = after;
            afternoon
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_time_agree() {
        let expected = civil::datetime(2010, 10, 5, 19, 0, 51, 0);
        for text in
            ["05/10/2010 19:00:51", "5/10/2010 19.00.51", "2010-10-05T19:00:51", "05.10.2010 7:00:51 PM"]
        {
            assert_eq!(Stamp::parse(text).map(Stamp::civil), Some(expected), "{text}");
        }
    }

    #[test]
    fn impossible_times_are_refused() {
        for text in [
            "29/02/2025 10:00:00",
            "05/13/2010 10:00:00",
            "05/10/2010 24:00:00",
            "05/10/2010 10:00:60",
            "05/10/2010 10:00:5",
            "05/10/2010 13:00 PM",
            "05/10/10 10:00:00",
            "05/10/2010 10:00:00\rZ",
            "05/10/2010",
        ] {
            assert_eq!(Stamp::parse(text), None, "{text}");
        }
    }
}
