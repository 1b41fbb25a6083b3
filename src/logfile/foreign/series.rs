//! Tables that have several sensors one under another, with a column that says whose each row is.

use std::collections::HashMap;

use super::fields::Line;

/// A column with more different words than this names no sensors.
const MOST_SERIES: usize = 128;

/// Returns the one among `candidates` that parts `rows` into series over the same period. Each row has its time.
pub(super) fn find(
    candidates: impl Iterator<Item = usize>,
    rows: &[&Line<'_>],
    times: &[i64],
) -> Option<usize> {
    let mut sorted = times.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    let is_one_series = 5 * sorted.len() > 4 * times.len() && turns(times) == 0;
    candidates.filter(|_| !is_one_series).find(|&field| {
        let mut series: HashMap<&[u8], Vec<i64>> = HashMap::new();
        for (row, &time) in rows.iter().zip(times) {
            series.entry(row.field(field)).or_default().push(time);
        }
        let is_even = |times: &Vec<i64>| {
            let repeats = times.windows(2).filter(|pair| pair[0] == pair[1]).count();
            20 * (repeats + turns(times)) <= times.len()
        };
        let span = |times: &Vec<i64>| {
            times.iter().max().zip(times.iter().min()).map_or(0, |(last, first)| last - first)
        };
        // Words that take turns, as the points of the compass do, never share a time and never go back.
        let overlap = 2 * series.values().map(span).sum::<i64>() > 3 * span(&sorted)
            && (5 * sorted.len() <= 4 * times.len() || turns(times) + 1 >= series.len());
        (2..=MOST_SERIES.min(rows.len() / 2)).contains(&series.len())
            && overlap
            && series.values().all(is_even)
    })
}

/// Counts the steps that go against the usual direction.
fn turns(times: &[i64]) -> usize {
    let going = |sign: i64| times.windows(2).filter(|pair| (pair[1] - pair[0]).signum() == sign).count();
    going(1).min(going(-1))
}
