//! The days, weeks, months and years of the calendar, as periods.

use jiff::ToSpan;

use crate::logfile::{Period, Stamp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum CalendarUnit {
    Day,
    /// It runs from Monday to Sunday.
    Week,
    Month,
    Year,
}

impl CalendarUnit {
    pub const ALL: [Self; 4] = [Self::Day, Self::Week, Self::Month, Self::Year];

    pub fn period_at(self, time: Stamp) -> Period {
        let date = time.civil().date();
        let (first, last) = match self {
            Self::Day => (date, date),
            Self::Week => {
                let monday = date.saturating_sub(date.weekday().to_monday_zero_offset().days());
                (monday, monday.saturating_add(6.days()))
            }
            Self::Month => (date.first_of_month(), date.last_of_month()),
            Self::Year => (date.first_of_year(), date.last_of_year()),
        };
        Period { from: first.at(0, 0, 0, 0).into(), to: last.at(23, 59, 59, 0).into() }
    }

    /// Returns the unit of which `period` is exactly one.
    pub fn of(period: Period) -> Option<Self> {
        Self::ALL.into_iter().find(|unit| unit.period_at(period.from) == period)
    }
}

/// Reads a month as `2025-11` or `11/2025`.
pub fn parse_month(text: &str) -> Option<Period> {
    let (first, second) = text.trim().split_once(['-', '/'])?;
    let (year, month) = if first.len() == 4 { (first, second) } else { (second, first) };
    Some(CalendarUnit::Month.period_at(Stamp::parse(&format!("{year}-{month}-01 00:00"))?))
}
