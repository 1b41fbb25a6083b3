//! Finding the columns that give a table its times, by what they hold.
//!
//! A written date shows what it is. Plain numbers pass for a date or an hour only if time then runs on from row to row.

use super::cell::Cell;
use super::fields::{Line, text_of};
use super::moment::{Moment, names_afternoon};
use super::timing::{Calendar, Clock, Timing};
use crate::logfile::stamp::{DateOrder, Stamp, WrittenDate};

/// The time is looked for in so many fields from the left, and in the last few.
const FIELDS_SEARCHED: usize = 40;
/// These settle a tie that the rows leave, as between the time 19.50 and a value.
const TIME_WORDS: [&str; 10] =
    ["ora", "orario", "time", "hour", "hh", "zeit", "uhrzeit", "heure", "hora", "tijd"];

/// Makes a calendar that begins in a given field.
type CalendarAt = fn(usize) -> Calendar;

/// Returns the timing and the number of rows that it finds among `lines`.
pub(super) fn find(lines: &[Line<'_>]) -> Option<(Timing, usize)> {
    let width = lines.iter().map(|line| line.fields.len()).max()?;
    let fields = || (0..width).filter(|&field| field < FIELDS_SEARCHED || field + 4 >= width);
    let kinds: [&[CalendarAt]; 3] = [
        &[Calendar::Written],
        &[Calendar::YearMonthDay, Calendar::YearLast, Calendar::YearAndMonth, Calendar::YearAndDay],
        &[Calendar::UnixTime, Calendar::SpreadsheetDay],
    ];
    let found = kinds.map(|kinds| {
        let calendars = fields().flat_map(|field| kinds.iter().map(move |kind| kind(field)));
        calendars.filter_map(|calendar| Candidate::of(calendar, lines)).collect::<Vec<_>>()
    });
    // A date in the notes above the rows is outnumbered.
    let most_rows = found.iter().flatten().map(|candidate| candidate.rows).max()?;
    let is_rival = |candidate: &&Candidate| is_most(candidate.rows, most_rows);
    let [written, in_parts, counted] = &found;
    let mut rivals: Vec<_> = written.iter().chain(in_parts).filter(is_rival).collect();
    if rivals.is_empty() {
        rivals.extend(counted.iter().filter(is_rival));
    }
    let most_steps = rivals.iter().map(|candidate| candidate.steps).max()?;
    let first = rivals.into_iter().find(|candidate| is_most(candidate.steps, most_steps))?;
    Some((first.timing, first.rows))
}

/// Whether `line` has a time and at least one value.
pub(super) fn is_row(timing: Timing, line: &Line<'_>) -> bool {
    let has_value = |(place, field): (usize, &&[u8])| !timing.uses(place) && Cell::of(field).is_value();
    timing.dates(&line.fields) && line.fields.iter().enumerate().any(has_value)
}

pub(super) fn names_a_time(name: &str) -> bool {
    let name = name.trim_start_matches(['#', ' ']).to_lowercase();
    let first_word = name.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default();
    TIME_WORDS.contains(&first_word)
}

fn is_most(part: usize, whole: usize) -> bool {
    5 * part >= 4 * whole
}

struct Candidate {
    timing: Timing,
    rows: usize,
    /// The time changes so often from one row to the next.
    steps: usize,
}

impl Candidate {
    fn of(calendar: Calendar, lines: &[Line<'_>]) -> Option<Self> {
        let by_date = Timing::new(calendar, None);
        let first = lines.iter().position(|line| is_row(by_date, line))?;
        let dated: Vec<_> = lines[first..].iter().filter(|line| is_row(by_date, line)).collect();
        let heading = lines[..first].iter().rfind(|line| !line.is_blank());
        let mut timing = Timing::new(calendar, clock_for(calendar, &dated, heading));
        let has_times = timing.read(&dated[0].fields).is_some_and(|moment| moment.seconds.is_some());
        let names_half = |&field: &usize| {
            is_most(
                dated.iter().filter(|row| names_afternoon(row.field(field)).is_some()).count(),
                dated.len(),
            )
        };
        timing.half_of_day =
            timing.fields().max().map(|last| last + 1).filter(|_| has_times).filter(names_half);
        let rows: Vec<_> = dated.into_iter().filter(|line| is_row(timing, line)).collect();
        let times = times_of(timing, &rows);
        let steps = times.windows(2).filter(|pair| pair[0] != pair[1]).count();
        let is_believable = matches!(calendar, Calendar::Written(_)) || goes_one_way(&times);
        (is_believable && !rows.is_empty()).then_some(Self { timing, rows: rows.len(), steps })
    }
}

type Time = (WrittenDate, i64);

fn times_of(timing: Timing, rows: &[&Line<'_>]) -> Vec<Time> {
    let time = |moment: Moment<'_>| Some((moment.date?, moment.seconds.unwrap_or(0)));
    rows.iter().filter_map(|row| time(timing.read(&row.fields)?)).collect()
}

/// Whether the times mostly rise, or mostly fall, by no more than about a month.
fn goes_one_way(times: &[Time]) -> bool {
    [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().any(|order| {
        let stamps: Vec<_> =
            times.iter().filter_map(|(date, seconds)| Some(date.midnight(order)?.0 + seconds)).collect();
        let steps: Vec<_> =
            stamps.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step != 0).collect();
        let going =
            |sign: i64| steps.iter().filter(|&step| (1..=31 * Stamp::DAY).contains(&(step * sign))).count();
        !steps.is_empty() && is_most(going(1).max(going(-1)), steps.len())
    })
}

/// Finds the time of day for dates that have none.
fn clock_for(calendar: Calendar, rows: &[&Line<'_>], heading: Option<&Line<'_>>) -> Option<Clock> {
    let dates = times_of(Timing::new(calendar, None), rows);
    let has_own_times = dates.iter().any(|(_, seconds)| seconds % Stamp::DAY != 0);
    if has_own_times || matches!(calendar, Calendar::YearAndMonth(_) | Calendar::UnixTime(_)) {
        return None;
    }
    let own = calendar.fields();
    let fits = |clock: &Clock| {
        is_most(rows.iter().filter(|row| clock.read(&row.fields).is_some()).count(), rows.len())
    };
    let runs_on = |clock: &Clock| runs_through_the_day(&times_of(Timing::new(calendar, Some(*clock)), rows));
    let is_no_number = |field: usize| rows.iter().any(|row| Cell::of(row.field(field)) == Cell::Words);
    let beside = [Some(own.end), own.start.checked_sub(1)].into_iter().flatten();
    let written = beside.filter(|&field| is_no_number(field)).map(Clock::Written).find(fits);
    // Further off, a time may be that of the day's maximum. It counts only if it parts rows of one date.
    let width = rows.iter().map(|row| row.fields.len()).max().unwrap_or(0);
    let further =
        (0..width).filter(|&field| !own.contains(&field) && is_no_number(field)).map(Clock::Written);
    let repeats = 3 * dates.windows(2).filter(|pair| pair[0] == pair[1]).count() >= dates.len();
    if let Some(clock) = written.or_else(|| further.filter(|_| repeats).find(fits)) {
        return Some(clock);
    }
    let first = own.end;
    let in_parts = (1..=3).map(|count| Clock::Parts { first, count });
    // 9.5 is half past nine if the steps are then even, and otherwise ten to ten.
    let hours = times_of(Timing::new(calendar, Some(Clock::DecimalHour(first))), rows);
    let steps: Vec<_> = hours.windows(2).map(|pair| (pair[1].1 - pair[0].1).rem_euclid(Stamp::DAY)).collect();
    let are_even = steps.len() > 1
        && is_most(
            steps.iter().filter(|&&step| step == steps[steps.len() / 2] && step < 3600).count(),
            steps.len(),
        );
    let with_mark = if are_even {
        [Clock::DecimalHour, Clock::TypedHour]
    } else {
        [Clock::TypedHour, Clock::DecimalHour]
    };
    let kinds = [Clock::HourMinute, Clock::HourMinuteSecond, Clock::DayFraction, with_mark[0], with_mark[1]];
    let others = kinds.map(|kind| kind(first));
    let numeric: Vec<_> = in_parts.chain(others).filter(fits).collect();
    let name = |field: usize| heading.map(|line| text_of(line.field(field))).unwrap_or_default();
    let has_no_time = || calendar.read(&rows[0].fields).is_some_and(|moment| moment.seconds.is_none());
    let named = || numeric.first().filter(|_| names_a_time(&name(first)) && has_no_time());
    let mut clock = *numeric.iter().find(|clock| runs_on(clock)).or_else(named)?;
    // Hourly rows may still have a column for the minute, and then it never changes.
    while let Clock::Parts { count: count @ ..3, .. } = clock {
        let (longer, field) = (Clock::Parts { first, count: count + 1 }, first + count);
        let is_constant = rows.iter().all(|row| row.field(field) == rows[0].field(field));
        let initial = if count == 1 { ['m', 'M'] } else { ['s', 'S'] };
        if !(fits(&longer)
            && is_constant
            && (rows[0].field(field) == b"00" || name(field).starts_with(initial)))
        {
            break;
        }
        clock = longer;
    }
    Some(clock)
}

/// Whether time goes one way within each day, and on across midnight at about the same pace.
fn runs_through_the_day(times: &[Time]) -> bool {
    let day = |(date, seconds): &Time| (*date, (seconds - 1).max(0) / Stamp::DAY);
    let (within, across): (Vec<_>, Vec<_>) =
        times.windows(2).partition(|pair| day(&pair[0]) == day(&pair[1]));
    let mut steps: Vec<i64> = within.iter().map(|pair| pair[1].1 - pair[0].1).collect();
    steps.sort_unstable();
    let Some(&usual) = steps.get(steps.len() / 2) else { return false };
    let going_on = steps.iter().filter(|step| step.signum() == usual.signum()).count();
    let is_close = |pair: &&&[Time]| {
        ((pair[1].1 - pair[0].1) * usual.signum()).rem_euclid(Stamp::DAY) <= 3 * usual.abs()
    };
    usual != 0
        && 10 * going_on >= 9 * steps.len()
        && 2 * across.iter().filter(is_close).count() >= across.len()
}
