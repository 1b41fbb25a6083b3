//! Finding where a date lies on the card, in few reads.
//!
//! The file's size is unknown, and a read past its end may set an error bit. So the search comes from below, each time
//! by a part of the distance that the rows so far predict, and closes in only once a read has landed beyond the date.
//!
//! A row bounds the search from below only if its time is *credible*: no earlier than that of the last such row, and
//! not in the future. Rows from a clock that was reset are stepped over. Whatever stays in doubt, and a search that
//! runs out of reads, moves the start earlier and never later.

use super::DlgError;
use super::frame::{BLOCK, Block};
use crate::logfile::Stamp;

/// The reads of the card's head and of the rows around the date bring this to at most 100.
const MOST_READS: u32 = 78;
/// The approach is paced to take about this many steps at most.
const APPROACH_STEPS: u32 = 26;
/// A step goes at least this part of the way. It passes the end only if the logger was on for a smaller part of the rest.
const LEAST_PART: f64 = 0.15;
/// The card is taken to go on for at most so many seconds after the date.
const LONGEST_SLACK: i64 = 7 * Stamp::DAY;
const FIRST_STEP: f64 = 2000.0;
/// So many bytes are read row by row.
pub(super) const NEAR: u64 = 300;
/// After this many predictions that missed, halving is the surer way.
const MOST_PREDICTIONS: u32 = 6;
/// Damage of up to so many bytes is downloaded from its beginning, since finding a row within it takes many reads.
const LARGEST_DAMAGE: u64 = 512 * 1024;
/// A clock that was reset counts from 2000, and no logger is older than 2008.
const EARLIEST_CREDIBLE: Stamp = Stamp(1_199_145_600);
/// A row's CR LF, date and time take this many bytes.
pub(super) const ROW_START: usize = "\r\ndd/mm/yyyy\thh:mm:ss".len();

/// A dated line, whose CR LF is at `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub offset: u64,
    pub time: Stamp,
}

/// No row from the date on lies before `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub offset: u64,
    /// A row with this credible time, which is before the date, was seen to begin there.
    pub time: Option<Stamp>,
}

/// What a read found.
enum Probe {
    Before(Row),
    After(Stamp),
    /// The bytes there have no credible time.
    Undated,
    End,
}

/// The date lies before `offset`, where the card has ended or has a row with this `time`.
#[derive(Clone, Copy)]
struct Bound {
    offset: u64,
    time: Option<Stamp>,
}

pub(super) struct Search<'a> {
    read: &'a mut dyn FnMut(u64) -> Result<Block, DlgError>,
    reads: u32,
    date: Stamp,
    /// This is the later of the logger's time and the PC's.
    now: Stamp,
    /// The logger's clock is past the date, so the card should end in credible rows.
    ends_credibly: bool,
    low: Place,
    /// These are the first and the last offset past `low` that were found undated.
    undated: Option<[u64; 2]>,
    /// One of those had no dated line at all.
    has_met_damage: bool,
    /// The card grew by so many bytes a second in the last two steps.
    rates: [f64; 2],
    fastest_rate: f64,
    end: Option<u64>,
}

impl<'a> Search<'a> {
    /// `first` is the card's first sample, and `rate` the bytes a second that follow it.
    pub fn new(
        read: &'a mut dyn FnMut(u64) -> Result<Block, DlgError>,
        date: Stamp,
        [logger_now, pc_now]: [Stamp; 2],
        (first, rate): (Row, f64),
    ) -> Self {
        let mut search = Self {
            read,
            reads: 0,
            date,
            now: logger_now.max(pc_now),
            ends_credibly: logger_now >= date,
            low: Place { offset: first.offset, time: None },
            undated: None,
            has_met_damage: false,
            rates: [rate; 2],
            fastest_rate: rate,
            end: None,
        };
        search.low.time = Some(first.time).filter(|&time| search.is_credible(time));
        search
    }

    pub fn run(mut self) -> Result<Place, DlgError> {
        if self.low.time >= Some(self.date) {
            return Ok(Place { time: None, ..self.low });
        }
        let mut high = self.approach()?;
        if let Some(bound) = high {
            high = Some(self.narrow(bound, true)?);
        }
        let Some([first_undated, last_undated]) = self.undated.take() else { return Ok(self.low) };
        // The date may lie before the undated rows.
        if self.low.time.is_some() {
            let before = self.narrow(Bound { offset: first_undated, time: None }, false)?;
            if before.time.is_some() || self.is_near() {
                return Ok(self.low);
            }
        }
        // Otherwise as many of them are taken as can have been written since the date.
        let latest = high.and_then(|bound| bound.time).unwrap_or(self.now);
        let since_date = (latest.0 - self.date.0) as f64 * self.fastest_rate * 1.1;
        let offset = last_undated.saturating_sub(since_date as u64 + NEAR);
        let least_gain = if self.has_met_damage { LARGEST_DAMAGE } else { 0 };
        Ok(if self.fastest_rate > 0.0 && offset > self.low.offset + least_gain {
            Place { offset, time: None }
        } else {
            self.low
        })
    }

    /// Steps forward until the date is near, or a read lands beyond it.
    fn approach(&mut self) -> Result<Option<Bound>, DlgError> {
        let mut offset = self.low.offset;
        for steps in 0.. {
            let rate = self.rates[0].min(self.rates[1]);
            let left = self.bytes_to_date(rate).map(|bytes| bytes - (offset - self.low.offset) as f64);
            let has_arrived = match self.undated {
                None => self.is_near(),
                Some(_) => !self.ends_credibly && left.is_some_and(|left| left <= NEAR as f64),
            };
            if has_arrived || self.reads >= MOST_READS {
                break;
            }
            offset += self.step(offset, left, rate, steps) as u64;
            match self.probe(offset)? {
                Probe::Before(row) => {
                    self.learn_rate(row);
                    self.raise_low(row);
                    offset = row.offset;
                }
                Probe::Undated => self.note_undated(offset),
                Probe::After(time) => return Ok(Some(Bound { offset, time: Some(time) })),
                Probe::End => return Ok(Some(Bound { offset, time: None })),
            }
        }
        Ok(None)
    }

    /// Returns how far to go from `offset`, when the date is predicted `left` bytes further on.
    fn step(&self, offset: u64, left: Option<f64>, rate: f64, steps: u32) -> f64 {
        // A prediction from a few rows is not carried far, and without any the distance is only doubled.
        let Some(left) = left else { return FIRST_STEP.max(offset as f64) };
        let furthest = FIRST_STEP.max(3.0 * offset as f64);
        let slack = ((self.now.0 - self.date.0).min(LONGEST_SLACK) as f64 * rate).max(NEAR as f64);
        let steps_left = APPROACH_STEPS.saturating_sub(steps).max(3);
        let part =
            (1.0 - (slack / (left.max(0.0) + slack)).powf(1.0 / f64::from(steps_left))).max(LEAST_PART);
        let step = match self.undated {
            // Stopping a little short keeps to the first time that the date is reached, should time step back later.
            None => (0.9 * left).min(part * (left + slack)),
            Some(_) => (part * (left + slack)).max(LEAST_PART * slack).max(-left),
        };
        step.clamp(BLOCK as f64, furthest)
    }

    /// Closes in on the date from both sides. Undated rows count as earlier than it, or else as later.
    fn narrow(&mut self, mut high: Bound, undated_is_earlier: bool) -> Result<Bound, DlgError> {
        let mut predictions = 0;
        loop {
            let from = self.undated.map_or(self.low.offset, |[_, last]| last);
            high.offset = high.offset.min(self.end.unwrap_or(u64::MAX));
            let is_found = self.undated.is_none() && self.is_near();
            if is_found || high.offset.saturating_sub(from) <= NEAR || self.reads >= MOST_READS {
                return Ok(high);
            }
            let inside = (from + BLOCK as u64) as f64..(high.offset - BLOCK as u64) as f64;
            let predicted = self.predictions(high).into_iter().flatten().find(|guess| inside.contains(guess));
            let predicted = predicted.filter(|_| predictions < MOST_PREDICTIONS);
            predictions += u32::from(predicted.is_some());
            let offset = predicted.map_or(from.midpoint(high.offset), |guess| guess as u64);
            match self.probe(offset)? {
                Probe::Before(row) => self.raise_low(row),
                Probe::Undated if undated_is_earlier => self.note_undated(offset),
                Probe::After(time) => high = Bound { offset, time: Some(time) },
                Probe::Undated | Probe::End => high = Bound { offset, time: None },
            }
        }
    }

    /// Returns offsets a little before the date, as seen from below and from above.
    fn predictions(&self, high: Bound) -> [Option<f64>; 2] {
        let (rate, short) = (self.usual_rate(), NEAR as f64 * 0.8);
        let from_below = self.bytes_to_date(rate).map(|bytes| self.low.offset as f64 + bytes * 0.99 - short);
        let back = |time: Stamp| high.offset as f64 - (time.0 - self.date.0) as f64 * rate * 1.01 - short;
        [from_below.filter(|_| self.undated.is_none()), high.time.map(back)]
    }

    /// A time with the logger off can only have lowered a rate.
    fn usual_rate(&self) -> f64 {
        self.rates[0].max(self.rates[1])
    }

    fn bytes_to_date(&self, rate: f64) -> Option<f64> {
        Some((self.date.0 - self.low.time.filter(|_| rate > 0.0)?.0) as f64 * rate)
    }

    fn is_near(&self) -> bool {
        self.bytes_to_date(self.usual_rate()).is_some_and(|bytes| bytes <= NEAR as f64)
    }

    fn learn_rate(&mut self, row: Row) {
        if let Some(earlier) = self.low.time.filter(|&earlier| earlier < row.time) {
            let rate = (row.offset - self.low.offset) as f64 / (row.time.0 - earlier.0) as f64;
            self.rates = [rate, if self.rates[0] > 0.0 { self.rates[0] } else { rate }];
            self.fastest_rate = self.fastest_rate.max(rate);
        }
    }

    fn raise_low(&mut self, row: Row) {
        (self.low, self.undated) = (Place { offset: row.offset, time: Some(row.time) }, None);
    }

    fn note_undated(&mut self, offset: u64) {
        self.undated = Some([self.undated.map_or(offset, |[first, _]| first), offset]);
    }

    fn is_credible(&self, time: Stamp) -> bool {
        let was_reset = time < EARLIEST_CREDIBLE && self.date >= EARLIEST_CREDIBLE;
        !was_reset && Some(time) >= self.low.time && time.0 <= self.now.0 + Stamp::DAY
    }

    /// Looks for the first dated line from `offset` on. Two blocks hold the start of one, unless the card is damaged.
    fn probe(&mut self, offset: u64) -> Result<Probe, DlgError> {
        let mut bytes = Vec::new();
        while bytes.len() < 2 * BLOCK {
            let next = offset + bytes.len() as u64;
            if self.end.is_some_and(|end| next >= end) {
                return Ok(Probe::End);
            }
            self.reads += 1;
            let Block::Data(block) = (self.read)(next)? else { return Ok(Probe::End) };
            // A block is also short when the line has lost some of its NULs.
            if block.len() < BLOCK && !block.contains(&0) {
                self.end = Some(next + block.len() as u64);
            }
            bytes.extend(block);
            if let Some((at, time)) = first_time(&bytes) {
                return Ok(match time {
                    _ if !self.is_credible(time) => Probe::Undated,
                    _ if time >= self.date => Probe::After(time),
                    _ => Probe::Before(Row { offset: offset + at as u64, time }),
                });
            }
        }
        self.has_met_damage = true;
        Ok(Probe::Undated)
    }
}

/// Returns where the first dated line in `bytes` begins, and its time.
pub(super) fn first_time(bytes: &[u8]) -> Option<(usize, Stamp)> {
    memchr::memmem::find_iter(bytes, b"\r\n").find_map(|at| {
        let text = std::str::from_utf8(bytes.get(at + 2..at + ROW_START)?).ok()?;
        Some((at, Stamp::parse(text)?))
    })
}
