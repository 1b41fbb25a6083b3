//! Random lives of a unit: both clocks are set, calls are capped, the line fails, the ring wraps or is erased, and
//! the file is damaged. Every entry carries a serial number, and the file must hold each once, in order and with its
//! right time, unless a warning said otherwise.

use fastrand::Rng;

use super::*;
use crate::mixtures::{clock_step, seeds};
use crate::simulator::rtu::Ring;

/// These are the codes of some sampling periods, with the seconds between entries that they give.
const PERIODS: [(u16, i64); 4] = [(3, 60), (3, 60), (7, 300), (10, 3600)];

/// A row of the file, as read without any of Campo's code.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Row {
    time: Stamp,
    serial_number: usize,
    is_in_doubt: bool,
}

#[derive(Debug, Default)]
struct Totals {
    downloads: u64,
    rows: u64,
    in_doubt: u64,
    /// These rows have the day that another setting of the unit's clock gives them.
    by_another_setting: u64,
    gaps: u64,
    refusals: u64,
}

struct Mixture<'a> {
    site: Fixture,
    log: Log,
    step: i64,
    random: Rng,
    /// These are the times of the entries that were erased, by serial number.
    erased: Vec<Stamp>,
    /// These are the offsets that the unit's clock has had, in seconds from its first setting.
    offsets: Vec<i64>,
    /// No step of the unit's clock is planned after this moment.
    last_step: Moment,
    totals: &'a mut Totals,
    seed: u64,
}

impl<'a> Mixture<'a> {
    fn new(seed: u64, totals: &'a mut Totals) -> Self {
        let mut random = Rng::with_seed(seed);
        let log = if random.u8(..5) == 0 { Log::Daily } else { Log::Minute };
        let (period, step) = if log == Log::Daily { (10, Stamp::DAY) } else { PERIODS[random.usize(..4)] };
        let quirks = Quirks {
            one_record: random.u8(..4) == 0,
            open_head: log == Log::Minute && random.u8(..4) == 0,
            last_minute: random.bool(),
            short_day: false,
        };
        let site = Fixture::new("2025-03-05T00:20:10", period, Duration::ZERO, quirks, random.bool());
        let last_step = site.clock.now();
        let mixture =
            Self { site, log, step, random, erased: Vec::new(), offsets: vec![0], last_step, totals, seed };
        mixture.ring(|ring| ring.serial_number = Some(0));
        mixture
    }

    fn ring<T>(&self, work: impl FnOnce(&mut Ring) -> T) -> T {
        let unit = &mut self.site.rig().device;
        work(if self.log == Log::Daily { &mut unit.days } else { &mut unit.minutes })
    }

    fn size(&self) -> usize {
        if self.log == Log::Daily { 30 } else { 4320 }
    }

    /// Returns how many entries the unit has written so far.
    fn written(&self) -> usize {
        self.site.rig().device.catch_up(self.site.clock.now());
        self.erased.len() + self.ring(|ring| ring.written.len())
    }

    fn true_time(&self, serial_number: usize) -> Stamp {
        match serial_number.checked_sub(self.erased.len()) {
            Some(index) => self.ring(|ring| ring.written[index].0),
            None => self.erased[serial_number],
        }
    }

    /// Plans a step of the unit's clock within so many seconds, and often another that puts it right.
    fn plan_steps(&mut self, seconds: u64) {
        for _ in 0..self.random.usize(1..=2) {
            let offset = *self.offsets.last().unwrap();
            let step = if offset != 0 && self.random.bool() {
                -offset
            } else {
                clock_step(&mut self.random).as_secs()
            };
            let moment = self.site.clock.now() + Duration::from_millis(self.random.u64(..=seconds * 1000));
            if (offset + step).abs() < 24 * 365 * Stamp::DAY {
                self.last_step = moment.max(self.last_step + Duration::from_millis(1));
                self.site.rig().device.clock_steps.insert(self.last_step, step);
                self.offsets.push(offset + step);
            }
        }
    }

    fn let_time_pass(&mut self) {
        let wraps = self.random.u8(..) < if self.log == Log::Daily { 40 } else { 3 };
        let entries = match self.size() as u64 {
            size if wraps => self.random.u64(size * 9 / 10..size * 13 / 10),
            size => self.random.u64(..(size / 3).min(60)),
        };
        let seconds = entries * self.step as u64 + self.random.u64(..self.step as u64);
        if self.random.u8(..3) == 0 {
            self.plan_steps(seconds);
        }
        self.site.clock.sleep(Duration::from_secs(seconds));
        self.written();
        if self.random.u8(..40) == 0 {
            let erased = self.ring(Ring::erase);
            self.erased.extend(erased.into_iter().map(|(time, _)| time));
        }
    }

    fn damage_file(&mut self) {
        let Ok(mut bytes) = std::fs::read(self.site.file(self.log)) else { return };
        let somewhere = bytes.len() - self.random.usize(..=bytes.len().min(3000));
        let saved_again =
            |from: &str, to: &str| String::from_utf8_lossy(&bytes).replace(from, to).into_bytes();
        match self.random.u8(..24) {
            0 | 1 => bytes.truncate(somewhere),
            2 => bytes[somewhere..].fill(0),
            3 => bytes.resize(bytes.len() + self.random.usize(1..5000), 0),
            4 => bytes = saved_again("\r\n", "\r"),
            5 => bytes = saved_again("\r\n", "\n"),
            6 => bytes = saved_again("\t", ";"),
            7 if bytes.is_ascii() => bytes = ["\u{FEFF}".as_bytes(), &bytes].concat(),
            _ => return,
        }
        std::fs::write(self.site.file(self.log), bytes).unwrap();
    }

    /// Returns the rows that have their line end.
    fn rows(&self) -> Vec<Row> {
        let text = std::fs::read(self.site.file(self.log)).unwrap_or_default();
        let (mut rows, mut is_in_doubt) = (Vec::new(), false);
        for line in String::from_utf8_lossy(&text).replace(';', "\t").split_inclusive(['\r', '\n']) {
            let Some(line) = line.strip_suffix(['\r', '\n']) else { break };
            if line.contains("Campo") {
                is_in_doubt = line.contains("days in doubt");
            } else if line.starts_with(|first: char| first.is_ascii_digit()) {
                let cells: Vec<&str> = line.split('\t').collect();
                let time = DateTime::strptime("%d/%m/%Y\t%H:%M:%S", &line[..19]).unwrap().into();
                let serial_number = cells[if self.log == Log::Daily { 21 } else { 7 }].parse().unwrap();
                rows.push(Row { time, serial_number, is_in_doubt });
            }
        }
        rows
    }

    /// No reader can see that a clock was moved by whole days, give or take what it always tolerates.
    fn is_by_another_setting(&self, error: i64) -> bool {
        let steps = self.offsets.len() as i64 - 1;
        let unseen =
            if self.log == Log::Daily { steps * Stamp::DAY } else { (steps + 3) * (self.step + 120) };
        let mut differences =
            self.offsets.iter().flat_map(|one| self.offsets.iter().map(move |other| one - other));
        error % Stamp::DAY == 0 && differences.any(|difference| (error - difference).abs() <= unseen)
    }

    fn download(&mut self) -> Result<u64, RtuError> {
        let (before, written) = (self.rows(), self.written());
        let oldest_held = written.saturating_sub(self.size()).max(self.erased.len());
        let outcome = self.site.download(self.log);
        let (after, transfer) = (self.rows(), self.site.transfer.clone());
        let case = format!("seed {}, {outcome:?}, {:?}", self.seed, transfer.warnings().collect::<Vec<_>>());
        assert!(after.starts_with(&before), "{case}: saved rows changed");
        let new = &after[before.len()..];
        assert_eq!(new.len() as u64, transfer.rows, "{case}");
        let mut previous = before.last().map(|row| row.serial_number);
        let is_still_held = previous.is_some_and(|last| last >= oldest_held);
        // The ring goes on turning during the call.
        let surely_held = (self.written() + 3).saturating_sub(self.size()).max(self.erased.len());
        for row in new {
            let next = previous.map_or(0, |previous| previous + 1);
            assert!(row.serial_number >= next, "{case}: {row:?} is doubled or out of order");
            if row.serial_number > next {
                assert!(row.serial_number <= surely_held, "{case}: entries before {row:?} were passed over");
                assert!(
                    previous.is_none() || transfer.gap.is_some() || self.hides_gap(row, &after),
                    "{case}: no gap before {row:?}"
                );
            }
            let error = row.time.0 - self.true_time(row.serial_number).0;
            if error != 0 && !row.is_in_doubt {
                assert!(
                    self.is_by_another_setting(error),
                    "{case}: {row:?} is {error} s off, {:?}",
                    self.offsets
                );
                self.totals.by_another_setting += 1;
            }
            assert_eq!(error % Stamp::DAY, 0, "{case}: {row:?} has another time of day");
            previous = Some(row.serial_number);
        }
        let in_doubt: Vec<Stamp> = new.iter().filter(|row| row.is_in_doubt).map(|row| row.time).collect();
        let doubt = in_doubt.first().zip(in_doubt.last());
        let expected = doubt.map(|(&first, &last)| Doubt { rows: in_doubt.len() as u64, first, last });
        assert_eq!(transfer.doubt, expected, "{case}");
        if outcome == Err(RtuError::Mismatch) {
            let is_held_now = previous.is_some_and(|last| last >= surely_held);
            assert!(!(is_still_held && is_held_now), "{case}: its own file was refused");
            self.totals.refusals += 1;
        } else if outcome.is_ok() {
            let saved = previous.map_or(0, |last| last + 1);
            assert!(saved >= written || written == self.erased.len(), "{case}: {saved} of {written} saved");
        }
        self.totals.downloads += 1;
        self.totals.rows += transfer.rows;
        self.totals.in_doubt += in_doubt.len() as u64;
        self.totals.gaps += u64::from(transfer.gap.is_some());
        outcome
    }

    /// Whether the clock went back by just the length of the gap before `row`, which leaves no trace of it.
    fn hides_gap(&self, row: &Row, rows: &[Row]) -> bool {
        let before = rows.iter().rfind(|other| other.serial_number < row.serial_number);
        self.offsets.len() > 1
            && before.is_some_and(|before| (1..=self.step * 3 / 2).contains(&(row.time.0 - before.time.0)))
    }

    fn download_in_trouble(&mut self) {
        if self.random.u8(..4) == 0 {
            let seconds = self.random.u64(1..60);
            self.plan_steps(seconds);
        }
        if self.random.u8(..3) == 0 {
            let moment = self.site.clock.now() + Duration::from_millis(self.random.u64(..30_000));
            self.site.clock.step_wall_clock_at(moment, clock_step(&mut self.random));
        }
        self.site.call_limit = self.random.bool().then(|| Duration::from_millis(self.random.u64(..40_000)));
        self.site.rig().faults.one_in =
            self.random.bool().then(|| (self.random.u32(6..40), self.random.fork()));
        // Whatever the outcome, `download` has checked the file against it.
        _ = self.download();
    }

    fn live(&mut self) {
        for _ in 0..self.random.usize(2..6) {
            self.let_time_pass();
            self.damage_file();
            self.download_in_trouble();
        }
        (self.site.call_limit, self.site.rig().faults.one_in) = (None, None);
        self.site.clock.sleep(MINUTE * 3);
        let outcome = self.download();
        assert!(matches!(outcome, Ok(_) | Err(RtuError::Mismatch)), "seed {}: {outcome:?}", self.seed);
    }
}

#[test]
fn a_last_row_that_the_ring_overwrites_during_the_search_is_not_doubled() {
    // With this seed the file has one row, the ring's oldest, and a minute turns between two readings of it.
    let mut totals = Totals::default();
    Mixture::new(75_537, &mut totals).live();
    assert!(totals.rows >= 4320, "{totals:?}");
}

#[test]
fn seeded_mixtures_of_clocks_caps_and_damaged_files() {
    let mut totals = Totals::default();
    for seed in seeds(300) {
        Mixture::new(seed, &mut totals).live();
    }
    println!("The microRTU mixtures: {totals:?}");
    assert!(totals.in_doubt < totals.rows / 4, "warnings excuse too much: {totals:?}");
    assert!(totals.refusals < totals.downloads / 20, "refusals excuse too much: {totals:?}");
}
