//! Tables that have several sensors one under another, with a column that says whose each row is.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::fields::{Line, text_of};
use super::units::is_unit;
use crate::logfile::Stamp;

/// A column with more different words than this names no sensors.
const MOST_SERIES: usize = 128;

/// Returns the one among the fields `labels` that parts `rows` into series. Each row has its time.
pub(super) fn find(labels: &[usize], rows: &[&Line<'_>], times: &[Stamp]) -> Option<usize> {
    let share_times = 5 * steps(times, Ordering::Equal) >= times.len();
    // Rows in different units are of different sensors, even if each has a time of its own.
    let units = labels.iter().copied().find(|&field| {
        let series = series_by(field, rows, times);
        series.len() > 1
            && 2 * series.keys().filter(|word| is_unit(&text_of(word))).count() > series.len()
            && series.keys().any(|word| !word.iter().all(u8::is_ascii_uppercase))
    });

    labels.iter().copied().find(|&field| {
        let series = series_by(field, rows, times);
        let is_even = |times: &Vec<Stamp>| 20 * (steps(times, Ordering::Equal) + turns(times)) <= times.len();
        // Words that merely change, as weekdays and the points of the compass do, are none of these.
        let follow_one_another = changes(field, rows) < series.len()
            && 4 * series.values().map(|times| span(times)).sum::<i64>() > 5 * span(times);
        (2..=MOST_SERIES.min(rows.len() * 2 / 3)).contains(&series.len())
            && series.values().all(is_even)
            && (share_times
                || follow_one_another
                || come_in_bursts(field, series.len(), rows, times)
                || units.is_some_and(|units| goes_with(field, units, rows)))
    })
}

/// Whether rows that are alike in the field `series` are alike in `other` too, as a sensor's name and its number are.
pub(super) fn goes_with(series: usize, other: usize, rows: &[&Line<'_>]) -> bool {
    let mut seen = HashMap::new();
    rows.iter().all(|row| *seen.entry(row.field(series)).or_insert(row.field(other)) == row.field(other))
}

/// Whether the `count` words of `field` come one right after another, and again after a pause, as polled sensors do.
fn come_in_bursts(field: usize, count: usize, rows: &[&Line<'_>], times: &[Stamp]) -> bool {
    let is_round = |first: &usize| {
        let length = |last: usize| (times[last].0 - times[*first].0).abs();
        rows[*first].field(field) == rows[first + count].field(field)
            && 4 * length(first + count - 1) < length(first + count)
    };
    let rounds = rows.len().saturating_sub(count);
    // Only a round that is counted from a burst's first row has the pause at its end.
    rounds >= count
        && 10 * count * (0..rounds).filter(is_round).count() >= 8 * rounds
        && 10 * (changes(field, rows) + 1) >= 9 * rows.len()
}

fn changes(field: usize, rows: &[&Line<'_>]) -> usize {
    rows.windows(2).filter(|pair| pair[0].field(field) != pair[1].field(field)).count()
}

fn series_by<'a>(field: usize, rows: &[&Line<'a>], times: &[Stamp]) -> HashMap<&'a [u8], Vec<Stamp>> {
    let mut series: HashMap<_, Vec<_>> = HashMap::new();
    for (row, &time) in rows.iter().zip(times) {
        series.entry(row.field(field)).or_default().push(time);
    }
    series
}

fn span(times: &[Stamp]) -> i64 {
    times.iter().max().zip(times.iter().min()).map_or(0, |(last, first)| last.0 - first.0)
}

fn steps(times: &[Stamp], going: Ordering) -> usize {
    times.windows(2).filter(|pair| pair[1].cmp(&pair[0]) == going).count()
}

/// Counts the steps that go against the usual direction.
fn turns(times: &[Stamp]) -> usize {
    steps(times, Ordering::Greater).min(steps(times, Ordering::Less))
}
