//! Where an axis has its ticks: on round times of the calendar, and on round values.

use jiff::ToSpan;

use crate::logfile::Stamp;

const DAY: i64 = Stamp::DAY;
const MONTH: i64 = 30 * DAY;
const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
/// Ticks are a round number of one of these units apart.
const STEPS: [(i64, &[i64]); 5] = [
    (1, &[1, 2, 5, 10, 15, 30]),
    (MINUTE, &[1, 2, 5, 10, 15, 30]),
    (HOUR, &[1, 2, 3, 6, 12]),
    (DAY, &[1, 2, 4, 7, 14]),
    (MONTH, &[1, 3, 6, 12, 24, 60, 600]),
];
/// 5 January 1970 was a Monday.
const FIRST_MONDAY: i64 = 4 * DAY;

/// Returns at most about `most` ticks, with their labels.
pub fn time_ticks([from, to]: [f64; 2], most: f64) -> Vec<(f64, String)> {
    let mut steps = STEPS.iter().flat_map(|(unit, counts)| counts.iter().map(move |count| unit * count));
    let step = steps.find(|&step| (to - from) / step as f64 <= most.max(1.0)).unwrap_or(600 * MONTH);
    let start = Stamp(from as i64);
    let ticks: Box<dyn Iterator<Item = Stamp>> = if step < MONTH {
        let first = start.0 - (start.0 - FIRST_MONDAY).rem_euclid(step);
        Box::new((0..).map(move |count| Stamp(first + count * step)))
    } else {
        let (months, date) = (step / MONTH, start.civil().date());
        let past = (i64::from(date.year()) * 12 + i64::from(date.month()) - 1) % months;
        let first = date.first_of_month().saturating_sub(past.months());
        Box::new(first.series(months.months()).map(|date| date.at(0, 0, 0, 0).into()))
    };
    let label = |tick: Stamp| match step {
        _ if step >= 12 * MONTH => "%Y",
        _ if step >= MONTH => "%m/%Y",
        _ if tick.0.rem_euclid(DAY) == 0 => "%d/%m",
        60.. => "%H:%M",
        _ => "%H:%M:%S",
    };
    let inside = ticks.take_while(|tick| tick.0 as f64 <= to).filter(|tick| tick.0 as f64 >= from);
    inside.map(|tick| (tick.0 as f64, tick.civil().strftime(label(tick)).to_string())).collect()
}

/// Returns at most about `most` ticks, at least `finest` apart, and how many decimals tell them apart.
pub fn value_ticks([low, high]: [f64; 2], most: f64, finest: f64) -> (Vec<f64>, usize) {
    let rough = ((high - low) / most.max(1.0)).max(finest);
    let magnitude = 10_f64.powf(rough.log10().floor());
    let step = magnitude
        * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * magnitude >= rough * 0.999).unwrap_or(10.0);
    let ticks = (0..100)
        .map(|count| ((low / step).ceil() + f64::from(count)) * step + 0.0)
        .take_while(|&tick| tick <= high);
    (ticks.collect(), (-step.log10() - 1e-6).ceil().clamp(0.0, 12.0) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(from: &str, to: &str) -> Vec<String> {
        let bounds = [from, to].map(|text| Stamp::parse(text).unwrap().0 as f64);
        time_ticks(bounds, 5.0).into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn times_fall_on_the_calendar() {
        assert_eq!(labels("03/04/2025 11:20", "04/04/2025 09:00"), ["12:00", "18:00", "04/04", "06:00"]);
        assert_eq!(labels("01/03/2025 06:00", "30/03/2025 00:00"), ["03/03", "10/03", "17/03", "24/03"]);
        assert_eq!(
            labels("15/11/2024 00:00", "20/10/2025 00:00"),
            ["01/2025", "04/2025", "07/2025", "10/2025"]
        );
        assert_eq!(labels("01/01/2000 00:00", "01/01/2024 00:00"), ["2000", "2005", "2010", "2015", "2020"]);
    }

    #[test]
    fn values_are_round_and_no_finer_than_the_data() {
        assert_eq!(value_ticks([13.2, 27.9], 3.0, 0.1), (vec![15.0, 20.0, 25.0], 0));
        assert_eq!(value_ticks([-0.2, 1.2], 6.0, 1.0), (vec![0.0, 1.0], 0));
        assert_eq!(value_ticks([1.08, 1.22], 3.0, 0.01).1, 2);
    }
}
