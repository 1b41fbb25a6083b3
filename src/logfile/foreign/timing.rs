//! Which fields of a row give its time, and how.

use std::ops::RangeInclusive;

use super::cell::plain_number;
use super::moment::{Moment, names_afternoon, seconds_of, whole};
use crate::logfile::stamp::{Stamp, WrittenDate, YearPlace};

/// Seconds since 1970 are taken from 1989 to 2103. Smaller numbers are more likely counters.
const UNIX_SECONDS: RangeInclusive<f64> = 6e8..=4.2e9;
/// A spreadsheet's day numbers are taken from 1982 to 2064.
const SPREADSHEET_DAYS: RangeInclusive<f64> = 30_000.0..=60_000.0;

/// Where the date stands. Each variant holds the first of its fields, and any others follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Calendar {
    /// The field may hold the time of day as well.
    Written(usize),
    YearMonthDay(usize),
    /// Day and month come before the year, in the order that the file's dates show.
    YearLast(usize),
    YearAndDay(usize),
    YearAndMonth(usize),
    UnixTime(usize),
    SpreadsheetDay(usize),
}

/// Where the time of day stands, if it has fields of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clock {
    Written(usize),
    /// The hour has a field, and so may the minute and the second.
    Parts {
        first: usize,
        count: usize,
    },
    /// `930` is half past nine.
    HourMinute(usize),
    HourMinuteSecond(usize),
    /// `0.5` is noon.
    DayFraction(usize),
    /// `9.5` is half past nine.
    DecimalHour(usize),
    /// `9,30` and `9.3` are half past nine, as people type it.
    TypedHour(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Timing {
    pub calendar: Calendar,
    pub clock: Option<Clock>,
    /// This field says AM or PM.
    pub half_of_day: Option<usize>,
}

impl Calendar {
    pub fn fields(self) -> std::ops::Range<usize> {
        match self {
            Self::Written(first) | Self::UnixTime(first) | Self::SpreadsheetDay(first) => first..first + 1,
            Self::YearAndDay(first) | Self::YearAndMonth(first) => first..first + 2,
            Self::YearMonthDay(first) | Self::YearLast(first) => first..first + 3,
        }
    }

    /// The moment has a date. Its seconds may run to many days.
    #[inline]
    pub fn read<'a>(self, row: &[&'a [u8]]) -> Option<Moment<'a>> {
        let fields = row.get(self.fields())?;
        let part = |place: usize| whole(fields[place]);
        let (date, seconds) = match self {
            Self::Written(_) => return Moment::parse(fields[0]).filter(|moment| moment.date.is_some()),
            Self::YearMonthDay(_) => (WrittenDate::known(part(0)?, part(1)?, part(2)?), None),
            Self::YearLast(_) => {
                (WrittenDate::of_table([part(0)?, part(1)?, part(2)?], YearPlace::Last), None)
            }
            Self::YearAndMonth(_) => (WrittenDate::known(part(0)?, part(1)?, 1), None),
            Self::YearAndDay(_) => (WrittenDate::of_day_number(part(0)?, part(1)?)?, None),
            Self::UnixTime(_) => return unix_time(fields[0]),
            Self::SpreadsheetDay(_) => {
                let days = decimal(fields[0]).filter(|days| SPREADSHEET_DAYS.contains(days))?;
                let seconds = ((days - Stamp::SPREADSHEET_DAY_OF_1970) * Stamp::DAY as f64).round() as i64;
                (WrittenDate::known(1970, 1, 1), Some(seconds))
            }
        };
        Some(Moment { date: Some(date), seconds, ..Moment::default() })
    }
}

/// Reads seconds, milliseconds, microseconds or nanoseconds since 1970.
fn unix_time(field: &[u8]) -> Option<Moment<'static>> {
    let count = decimal(field)?;
    let seconds = [1.0, 1e3, 1e6, 1e9]
        .iter()
        .map(|unit| count / unit)
        .find(|seconds| UNIX_SECONDS.contains(seconds))?;
    Some(Moment {
        date: Some(WrittenDate::known(1970, 1, 1)),
        seconds: Some(seconds as i64),
        has_fraction: seconds.fract() > 0.0,
        zone: b"",
    })
}

fn decimal(field: &[u8]) -> Option<f64> {
    let with_many_digits = || std::str::from_utf8(field).ok()?.replace(',', ".").parse().ok();
    plain_number(field)
        .map(|number| number.value)
        .or_else(|| field.first()?.is_ascii_digit().then(with_many_digits)?)
}

impl Clock {
    pub fn fields(self) -> std::ops::Range<usize> {
        match self {
            Self::Parts { first, count } => first..first + count,
            Self::Written(field)
            | Self::HourMinute(field)
            | Self::HourMinuteSecond(field)
            | Self::DayFraction(field)
            | Self::DecimalHour(field)
            | Self::TypedHour(field) => field..field + 1,
        }
    }

    /// The moment has a time of day.
    #[inline]
    pub fn read<'a>(self, row: &[&'a [u8]]) -> Option<Moment<'a>> {
        let fields = row.get(self.fields())?;
        let part = |place: usize| fields.get(place).map_or(Some(0), |field| whole(field));
        let seconds = match self {
            Self::Written(_) => return Moment::time_of_day(fields[0]),
            Self::Parts { .. } if fields.iter().any(|field| field.len() > 2) => None,
            Self::Parts { .. } => seconds_of(part(0)?, part(1)?, part(2)?),
            Self::HourMinute(_) => part(0).and_then(|packed| seconds_of(packed / 100, packed % 100, 0)),
            Self::HourMinuteSecond(_) => {
                part(0).and_then(|packed| seconds_of(packed / 10_000, packed / 100 % 100, packed % 100))
            }
            Self::DayFraction(_) => decimal(fields[0])
                .filter(|fraction| (0.0..=1.0).contains(fraction))
                .map(|fraction| (fraction * Stamp::DAY as f64).round() as i64),
            Self::TypedHour(_) => plain_number(fields[0])
                .filter(|number| number.decimals <= 2 && (0.0..=24.0).contains(&number.value))
                .and_then(|number| {
                    let packed = (number.value * 100.0).round() as u32;
                    seconds_of(packed / 100, packed % 100, 0)
                }),
            Self::DecimalHour(_) => decimal(fields[0])
                .filter(|hours| (0.0..=24.0).contains(hours))
                .map(|hours| (hours * 3600.0).round() as i64),
        };
        Some(Moment { seconds: Some(seconds?), ..Moment::default() })
    }
}

impl Timing {
    pub fn new(calendar: Calendar, clock: Option<Clock>) -> Self {
        Self { calendar, clock, half_of_day: None }
    }

    /// The moment has a date.
    #[inline]
    pub fn read<'a>(self, row: &[&'a [u8]]) -> Option<Moment<'a>> {
        let moment = self.read_without_half(row)?;
        let Some(field) = self.half_of_day else { return Some(moment) };
        let (seconds, is_afternoon) = (moment.seconds?, names_afternoon(row.get(field)?)?);
        let half = Stamp::DAY / 2;
        Some(Moment { seconds: Some(seconds % half + half * i64::from(is_afternoon)), ..moment })
    }

    #[inline]
    fn read_without_half<'a>(self, row: &[&'a [u8]]) -> Option<Moment<'a>> {
        let day = self.calendar.read(row)?;
        let Some(clock) = self.clock else { return Some(day) };
        // A spreadsheet's day number is counted from 1970. Any other time beside a date is a mere 00:00.
        let whole_days =
            day.seconds.filter(|_| matches!(self.calendar, Calendar::SpreadsheetDay(_))).unwrap_or(0);
        let time = clock.read(row)?;
        Some(Moment { date: day.date, seconds: Some(whole_days + time.seconds?), ..time })
    }

    /// Whether `row` has a date that exists in some order.
    pub fn dates(self, row: &[&[u8]]) -> bool {
        self.read(row).and_then(|moment| moment.date).is_some_and(WrittenDate::exists)
    }

    pub fn fields(self) -> impl Iterator<Item = usize> {
        self.calendar.fields().chain(self.clock.into_iter().flat_map(Clock::fields)).chain(self.half_of_day)
    }

    pub fn uses(self, field: usize) -> bool {
        self.fields().any(|used| used == field)
    }

    pub fn first_field(self) -> usize {
        self.calendar.fields().start
    }
}
