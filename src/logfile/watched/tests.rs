//! Each sample of a watched file is taken once, however the other program writes it.

use std::fs;
use std::ops::Range;

use proptest::prelude::*;

use super::*;
use crate::link::Cancel;
use crate::logfile::Stamp;

const HEADER: &str = "Date,Time,Temp\r\n";

/// Returns a row for `value`, so many minutes after a midnight.
fn row(minute: i64, value: impl std::fmt::Display) -> String {
    format!("{},{value}\r\n", Stamp(1_761_436_800 + 60 * minute).civil().strftime("%Y-%m-%d,%H:%M:%S"))
}

fn rows(minutes: Range<i64>) -> String {
    minutes.map(|minute| row(minute, format!("{minute}.5"))).collect()
}

fn values(minutes: Range<i64>) -> Vec<f64> {
    minutes.map(|minute| minute as f64 + 0.5).collect()
}

struct Follower {
    file: tempfile::NamedTempFile,
    snapshot: Option<Snapshot>,
    position: Option<SamplePosition>,
}

impl Follower {
    fn new() -> Self {
        Self { file: tempfile::NamedTempFile::new().unwrap(), snapshot: None, position: None }
    }

    /// Writes the file whole, and returns the values that are new. Returns `None` if it counts as rewritten.
    fn after(&mut self, content: impl AsRef<[u8]>) -> Option<Vec<f64>> {
        fs::write(&self.file, content).unwrap();
        let monitor = Monitor { cancel: &Cancel::default(), progress: &|_| {} };
        let read = Snapshot::read(&Origin::file(self.file.path()), self.snapshot.as_ref(), &monitor);
        let snapshot = self.snapshot.insert(read.unwrap());
        let (channel, mut taken) = (snapshot.index.channel("Temp").unwrap(), Vec::new());
        let from =
            match self.position.map(|position| snapshot.continuation(&position, Some(channel)).unwrap()) {
                Some(Continuation::Rewritten) => return None,
                Some(Continuation::From(entry)) => entry,
                None => 0,
            };
        self.position =
            snapshot.follow(from, channel, &mut |value| taken.push(value.value)).unwrap().or(self.position);
        taken.retain(|value| !value.is_nan());
        Some(taken)
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]
    #[test]
    fn each_value_is_taken_once_and_whole_wherever_the_writer_paused(
        mut cuts in prop::collection::vec(200..140_000_usize, 0..12),
    ) {
        let (mut follower, mut taken, text) = (Follower::new(), Vec::new(), HEADER.to_owned() + &rows(0..5000));
        cuts.sort_unstable();
        for cut in cuts.into_iter().chain([text.len(); 2]) {
            taken.extend(follower.after(&text[..cut]).unwrap());
        }
        prop_assert_eq!(taken, values(0..5000));
    }
}

#[test]
fn a_program_that_never_ends_its_last_line_is_followed_without_delay() {
    let mut follower = Follower::new();
    for minute in 1..12 {
        let taken = follower.after((HEADER.to_owned() + &rows(0..minute + 1)).trim_end());
        assert_eq!(taken.unwrap().last(), Some(&(minute as f64 + 0.5)));
    }
}

#[test]
fn a_half_written_value_waits_in_utf_16_too() {
    let wide =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let (mut follower, text) = (Follower::new(), HEADER.to_owned() + &rows(17..20));
    assert_eq!(follower.after(wide(&text[..text.len() - 5])), Some(values(17..19)));
    assert_eq!(follower.after(wide(&text)), Some(values(19..20)));
}

#[test]
fn a_file_that_drops_its_oldest_rows_or_begins_anew_goes_on() {
    let mut follower = Follower::new();
    for (kept, new) in
        [(0..3000, 0..3000), (10..3010, 3000..3010), (2900..3011, 3010..3011), (3020..3021, 3020..3021)]
    {
        assert_eq!(follower.after(HEADER.to_owned() + &rows(kept)), Some(values(new)));
    }
}

#[test]
fn the_hour_that_is_repeated_in_autumn_is_new_even_with_the_same_values() {
    let minutes: Vec<i64> = (0..18).chain(12..24).map(|step| 10 * step).collect();
    for window in [minutes.len(), 14] {
        let (mut follower, mut count) = (Follower::new(), 0);
        for end in 2..=minutes.len() {
            let kept = minutes[end.saturating_sub(window)..end].iter().map(|&minute| row(minute, 7.5));
            count += follower.after(HEADER.to_owned() + &kept.collect::<String>()).unwrap().len();
        }
        assert_eq!(count, minutes.len(), "{window}");
    }
}

#[test]
fn rows_that_are_changed_removed_or_put_among_the_old_ones_are_noticed() {
    let changes =
        [rows(0..5) + &rows(8..9) + &row(9, 1.5), rows(0..4), rows(0..12), rows(-3..5) + &rows(8..10)];
    for changed in changes {
        let mut follower = Follower::new();
        follower.after(HEADER.to_owned() + &rows(0..5) + &rows(8..10)).unwrap();
        assert_eq!(follower.after(HEADER.to_owned() + &changed), None, "{changed}");
    }
}

#[test]
fn cells_that_are_filled_in_later_are_taken_then() {
    let (mut follower, start) = (Follower::new(), HEADER.to_owned() + &rows(0..5));
    assert_eq!(follower.after(start.clone() + &row(5, "") + &row(6, "")), Some(values(0..5)));
    assert_eq!(follower.after(start + &rows(5..7)), Some(values(5..7)));
}

#[test]
fn the_latest_values_have_a_trend_and_the_interval_ignores_a_gap() {
    let mut follower = Follower::new();
    follower.after(HEADER.to_owned() + &rows(0..100) + &rows(500..502)).unwrap();
    let snapshot = follower.snapshot.unwrap();
    let reading = snapshot.latest_values().unwrap().readings.remove(0);
    assert_eq!((reading.value, reading.trend), (501.5, [values(42..100), values(500..502)].concat()));
    assert_eq!(snapshot.usual_interval(), Some(Duration::from_secs(60)));
}
