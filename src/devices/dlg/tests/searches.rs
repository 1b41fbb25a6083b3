//! The search for a date, on cards of 200 MB that are worked out as they are read.

use fastrand::Rng;

use super::super::frame::Block;
use super::super::search::{Place, Row, Search};
use crate::logfile::Stamp;
use crate::mixtures::seeds;

const SIZE: u64 = 200_000_000;
const RESET: i64 = 946_684_800;
const NOW: Stamp = Stamp(1_798_700_000);

/// The logger wrote so many rows without a break. Its clock was `error` seconds off.
#[derive(Clone, Copy, Debug)]
struct Run {
    start: i64,
    period: i64,
    rows: u64,
    error: i64,
}

#[derive(Debug)]
struct VirtualCard {
    row_length: u64,
    runs: Vec<Run>,
}

struct Found {
    place: Place,
    reads: u32,
    overshot: bool,
}

impl VirtualCard {
    /// `runs` gives each run's part of the card, period, time off before it, and clock error. The last ends now.
    fn new(row_length: u64, runs: &[(f64, i64, i64, Option<i64>)]) -> Self {
        let (mut end, mut card) = (NOW.0, Self { row_length, runs: Vec::new() });
        for &(part, period, off, error) in runs.iter().rev() {
            let rows = ((SIZE / row_length) as f64 * part) as u64 + 2;
            let start = end - rows as i64 * period;
            card.runs.insert(0, Run { start, period, rows, error: error.unwrap_or(RESET - start) });
            end = start - off;
        }
        card
    }

    /// Returns the true time of a row, and the time that it bears.
    fn times(&self, mut row: u64) -> Option<(i64, i64)> {
        for run in &self.runs {
            if row < run.rows {
                let time = run.start + row as i64 * run.period;
                return Some((time, time + run.error));
            }
            row -= run.rows;
        }
        None
    }

    fn read(&self, offset: u64) -> Block {
        let mut bytes = Vec::new();
        for (_, time) in (offset / self.row_length..).take(5).map_while(|row| self.times(row)) {
            let row = Stamp(time).civil().strftime("\r\n%d/%m/%Y\t%H:%M:%S\t").to_string();
            bytes.extend(format!("{row:1<width$}", width = self.row_length as usize).bytes());
        }
        let bytes = bytes.into_iter().skip((offset % self.row_length) as usize).take(100).collect::<Vec<_>>();
        if bytes.is_empty() { Block::Refused } else { Block::Data(bytes) }
    }

    /// Returns the offset of the first row that was truly written from `date` on, or else of the last.
    fn true_place(&self, date: Stamp) -> u64 {
        let before =
            |run: &Run| ((date.0 - run.start).max(0) as u64).div_ceil(run.period as u64).min(run.rows);
        let rows: u64 = self.runs.iter().map(|run| run.rows).sum();
        self.runs.iter().map(before).sum::<u64>().min(rows - 1) * self.row_length
    }

    fn search(&self, date: Stamp) -> Found {
        let (mut reads, mut overshot) = (0, false);
        let mut read = |offset| {
            let block = self.read(offset);
            reads += 1;
            overshot |= block == Block::Refused;
            Ok(block)
        };
        let (first, last) = (self.runs[0], self.runs[self.runs.len() - 1]);
        let head = (
            Row { offset: 0, time: Stamp(first.start + first.error) },
            self.row_length as f64 / first.period as f64,
        );
        let place = Search::new(&mut read, date, [Stamp(NOW.0 + last.error), NOW], head).run().unwrap();
        Found { place, reads, overshot }
    }

    /// Returns what the search found, with the number of bytes by which it starts too early.
    #[track_caller]
    fn check(&self, days_ago: f64) -> (Found, u64) {
        let date = Stamp(NOW.0 - (days_ago * Stamp::DAY as f64) as i64);
        let (found, wanted) = (self.search(date), self.true_place(date));
        assert!(
            found.place.offset <= wanted,
            "{days_ago} days: {:?} is after {wanted} in {self:?}",
            found.place
        );
        assert!(found.reads <= 80, "{days_ago} days: {} reads in {self:?}", found.reads);
        let early = wanted - found.place.offset;
        (found, early)
    }
}

const RIGHT: Option<i64> = Some(0);
const WAS_RESET: Option<i64> = None;
const MONTH: i64 = 30 * Stamp::DAY;

#[test]
fn a_logger_that_was_never_off_is_never_read_past_its_end() {
    for row_length in [30, 65, 160] {
        let card = VirtualCard::new(row_length, &[(1.0, 60, 0, RIGHT)]);
        for days_ago in [0.01, 0.5, 7.0, 31.0, 400.0, 800.0] {
            let (found, early) = card.check(days_ago);
            assert!(!found.overshot && early <= 300 + row_length, "{row_length} {days_ago}: {early}");
        }
    }
}

#[test]
fn months_off_cost_no_accuracy() {
    for (after, row_length) in crate::site::pairs([0.001, 0.02, 0.1, 0.5, 0.99], [65, 160]) {
        let card =
            VirtualCard::new(row_length, &[(1.0 - after, 60, 0, RIGHT), (after, 60, 5 * MONTH, RIGHT)]);
        for days_ago in [1.0, 7.0, 31.0, 100.0, 300.0] {
            let (found, early) = card.check(days_ago);
            assert!(early <= 1000, "{after} {row_length} {days_ago}: {early}");
            assert!(after < 0.02 || row_length > 65 || !found.overshot, "{after} {days_ago}");
        }
    }
}

#[test]
fn rows_from_a_reset_clock_are_stepped_over() {
    for (before, undated) in [(0.0, 0.1), (0.3, 0.001), (0.3, 0.4), (0.9, 0.05)] {
        let runs =
            [(before, 60, 0, RIGHT), (undated, 60, MONTH, WAS_RESET), (1.0 - before - undated, 60, 0, RIGHT)];
        let card = VirtualCard::new(65, &runs[usize::from(before == 0.0)..]);
        for days_ago in [1.0, 7.0, 31.0] {
            assert!(card.check(days_ago).1 <= 400, "{before} {undated} {days_ago}");
        }
    }
}

#[test]
fn a_clock_that_is_still_reset_costs_little_more_than_the_days_that_were_asked_for() {
    let week = 7 * 1440 * 65;
    for undated in [0.0001, 0.01, 0.5] {
        let card = VirtualCard::new(65, &[(1.0 - undated, 60, 0, RIGHT), (undated, 60, MONTH, WAS_RESET)]);
        assert!(card.check(7.0).1 <= 2 * week, "{undated}");
    }
    assert!(VirtualCard::new(65, &[(1.0, 60, 0, WAS_RESET)]).check(7.0).1 <= 2 * week);
}

#[test]
fn the_first_time_that_a_date_is_reached_counts_when_the_clock_was_put_back() {
    for (ahead, after) in crate::site::pairs([3600, 3 * Stamp::DAY], [0.001, 0.004]) {
        let card = VirtualCard::new(65, &[(1.0 - after, 60, 0, Some(ahead)), (after, 60, 0, RIGHT)]);
        let date = Stamp(card.runs[1].start + ahead / 2);
        assert!(card.search(date).place.offset <= card.true_place(Stamp(date.0 - ahead)), "{ahead} {after}");
    }
}

#[test]
fn seeded_mixtures_of_outages_resets_and_periods() {
    let (mut all, mut close, mut overshot) = (0, 0, 0);
    for seed in seeds(1000) {
        let mut random = Rng::with_seed(seed);
        let (period, mut left) = (random.choice([10, 60]).unwrap(), 1.0);
        let mut runs = Vec::new();
        for _ in 0..random.usize(1..8) {
            let part = left * random.f64().powi(3) * 0.9;
            left -= part;
            let error = if random.u8(..4) == 0 { WAS_RESET } else { RIGHT };
            // A reset clock gives no hint of another period.
            let period = if error == RIGHT && random.u8(..5) == 0 { period * 2 } else { period };
            runs.insert(0, (part, period, random.choice([0, 600, MONTH, 6 * MONTH]).unwrap(), error));
        }
        runs.insert(0, (left, period, 0, if random.u8(..8) == 0 { WAS_RESET } else { RIGHT }));
        let card = VirtualCard::new(random.u64(60..=160), &runs);
        let (found, early) = card.check(random.choice([1.0, 7.0, 31.0, 365.0]).unwrap());
        all += 1;
        close += u32::from(early <= 1000);
        overshot += u32::from(found.overshot);
    }
    println!("of {all} searches, {close} started within 1 kB and {overshot} read past the end");
    assert!(close > all / 2, "only {close} of {all}");
}
