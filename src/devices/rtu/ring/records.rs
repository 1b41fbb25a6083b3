//! Reading a ring's records under one numbering, which reading record 1 fixes.

use std::time::Duration;

use super::dating::{LONGEST_STEP_BACK, SMALL_JUMP, latest_at};
use crate::devices::rtu::entry::{Entry, Slot};
use crate::devices::rtu::saver::Dated;
use crate::devices::rtu::{Client, Log, RtuError};
use crate::link::Moment;
use crate::logfile::Stamp;
use crate::modbus::ModbusError;

/// A pass does not begin within so many seconds before and after the moment when an entry is written.
const BEFORE_TURN: i64 = 5;
const AFTER_TURN: i64 = 10;
/// A daily entry may be stamped 23:59, and written at any time within these seconds before midnight.
const LAST_MINUTE: i64 = 60;
/// A clock that is this many seconds further on than the pass has lasted was set meanwhile.
const SET_FORWARD: i64 = 300;

/// The newest entry that is complete, dated by the unit's clock.
pub(super) struct Newest {
    pub number: u16,
    pub row: Dated,
    /// Whether it is of the present time. If not, the clock was set or logging has stopped, and its day is a guess.
    pub is_current: bool,
    /// The seconds between entries.
    pub step: i64,
    /// The seconds from a daily entry's time to the day that it sums up.
    pub day_offset: i64,
}

impl Newest {
    /// Returns the time that a record has if the entries lie evenly from there on.
    pub fn even_time(&self, number: u16) -> Stamp {
        Stamp(self.row.time.0 - (i64::from(number) - i64::from(self.number)) * self.step)
    }
}

pub(super) struct Records<'a, 'client> {
    client: &'a mut Client<'client>,
    log: Log,
    pub size: u16,
    words: u16,
    step: i64,
    /// These are our time and the unit's, just before the numbering was fixed.
    opened: (Moment, Stamp),
}

impl<'a, 'client> Records<'a, 'client> {
    pub fn open(
        client: &'a mut Client<'client>,
        log: Log,
        period: Option<Duration>,
        last_saved: Option<&Dated>,
    ) -> Result<Self, RtuError> {
        let (size, words, step) = match log {
            Log::Daily => (30, 26, Stamp::DAY),
            _ => (4320, 7, period.map_or(60, |period| period.as_secs().max(60).cast_signed())),
        };
        let opened = (client.master.now(), client.time_by_unit()?);
        let mut records = Self { client, log, size, words, step, opened };
        records.keep_clear_of_turn(last_saved)?;
        Ok(records)
    }

    /// At midnight it is not clear which day the newest entry sums up. At each minute a full ring loses its oldest.
    fn keep_clear_of_turn(&mut self, last_saved: Option<&Dated>) -> Result<(), RtuError> {
        let now = self.opened.1.0;
        let needs_oldest =
            last_saved.is_none_or(|last| now - last.time.0 > self.step * i64::from(self.size - 2));
        let wait = (AFTER_TURN - now).rem_euclid(self.tick());
        let before_turn = BEFORE_TURN + if self.log == Log::Daily { LAST_MINUTE } else { 0 };
        if (needs_oldest || self.log == Log::Daily) && (1..=AFTER_TURN + before_turn).contains(&wait) {
            self.client.master.idle_for(Duration::from_secs(wait.cast_unsigned()))?;
            self.opened = (self.client.master.now(), self.client.time_by_unit()?);
        }
        Ok(())
    }

    /// Entries are written only as a period of this many seconds begins, or a few seconds later.
    fn tick(&self) -> i64 {
        if self.log == Log::Daily { Stamp::DAY } else { 60 }
    }

    fn elapsed(&self) -> i64 {
        (self.client.master.now() - self.opened.0).as_secs().cast_signed()
    }

    /// Reads record 1, which must be the first to be read. Returns `None` for an empty ring.
    pub fn newest(&mut self) -> Result<Option<Newest>, RtuError> {
        for number in [1, 2] {
            let Slot::Entry(entry) = self.slot(number)? else { continue };
            let now = self.opened.1.0 + self.elapsed();
            let today = now - now.rem_euclid(Stamp::DAY);
            let limit = match (self.log, number) {
                (Log::Daily, 1) => now,
                // Record 1 is today's.
                (Log::Daily, _) => today - 1,
                _ => now + LONGEST_STEP_BACK,
            };
            let time = latest_at(entry.minute, Stamp(limit));
            return Ok(Some(Newest {
                number,
                row: Dated { time, entry },
                is_current: (-SMALL_JUMP..=3 * self.step + SMALL_JUMP).contains(&(now - time.0)),
                step: self.step,
                day_offset: if time.0 >= today { -Stamp::DAY } else { 0 },
            }));
        }
        Ok(None)
    }

    /// Returns as many of `numbers` as one request brings, and at least the first.
    pub fn read(&mut self, numbers: impl Iterator<Item = u16> + Clone) -> Result<Vec<(u16, Slot)>, RtuError> {
        let records = loop {
            match self.client.records(self.log as u16, numbers.clone(), self.words) {
                Ok(None) | Err(ModbusError::Exception(..))
                    if self.words == 26 && numbers.clone().next() == Some(1) =>
                {
                    self.words = 25
                }
                records => break records?,
            }
        };
        // Daily entries all have the same minute, so nothing else would show that a new one had renumbered them.
        let days =
            [0, self.elapsed()].map(|later| (self.opened.1.0 + later + LAST_MINUTE).div_euclid(Stamp::DAY));
        if self.log == Log::Daily && days[0] != days[1] {
            return Err(RtuError::Unsteady);
        }
        let Some(records) = records else {
            return Ok(numbers.take(1).map(|number| (number, Slot::Unwritten)).collect());
        };
        let mut slots: Vec<_> = numbers
            .zip(records)
            .map(|(number, words)| Ok((number, Slot::parse(self.log, &words)?)))
            .collect::<Result<_, RtuError>>()?;
        self.blank_overwritten(&mut slots)?;
        Ok(slots)
    }

    /// A new entry takes the oldest one's place. Three days apart, the two have the same minute of the day.
    fn blank_overwritten(&mut self, slots: &mut [(u16, Slot)]) -> Result<(), RtuError> {
        let size = i64::from(self.size);
        let last_safe = size - 1 - (self.elapsed() + 60) / self.step;
        if slots.iter().all(|(number, _)| i64::from(*number) <= last_safe) {
            return Ok(());
        }
        let (opened, tick) = (self.opened.1.0, self.tick());
        let by_us = opened + self.elapsed();
        let by_unit = self.client.time_by_unit()?.0;
        if !(opened..by_us + SET_FORWARD).contains(&by_unit) {
            return Err(RtuError::Unsteady);
        }
        let ticks = by_unit.max(by_us).div_euclid(tick) - (opened - AFTER_TURN).div_euclid(tick);
        let overwritten = (ticks * tick + self.step - 1) / self.step;
        for (_, slot) in slots.iter_mut().filter(|(number, _)| i64::from(*number) > size - overwritten) {
            *slot = Slot::Unwritten;
        }
        Ok(())
    }

    fn slot(&mut self, number: u16) -> Result<Slot, RtuError> {
        Ok(self.read(number..=number)?.pop().map_or(Slot::Unwritten, |(_, slot)| slot))
    }

    pub fn holds(&mut self, number: u16, entry: &Entry) -> Result<bool, RtuError> {
        Ok(self.slot(number)?.entry() == Some(entry))
    }

    /// Returns the complete entries among `numbers`, however many requests that takes.
    pub fn entries(&mut self, mut numbers: &[u16]) -> Result<Vec<(u16, Entry)>, RtuError> {
        let mut entries = Vec::new();
        while !numbers.is_empty() {
            let slots = self.read(numbers.iter().copied())?;
            numbers = &numbers[slots.len()..];
            entries.extend(slots.iter().filter_map(|(number, slot)| Some((*number, slot.entry()?.clone()))));
        }
        Ok(entries)
    }

    /// Finds the oldest entry by bisection, unless the ring is full.
    pub fn oldest(&mut self, newest: &Newest) -> Result<(u16, Entry), RtuError> {
        let mut written = (newest.number, Slot::Entry(newest.row.entry.clone()));
        let (mut unwritten, mut next) = (self.size + 1, self.size);
        while written.0 + 1 < unwritten {
            match self.slot(next)? {
                Slot::Unwritten => unwritten = next,
                slot => written = (next, slot),
            }
            // A full ring may keep its very last record blank.
            next = if unwritten == self.size && written.0 == newest.number {
                self.size - 1
            } else {
                written.0.midpoint(unwritten)
            };
        }
        while written.0 > newest.number {
            match written.1 {
                Slot::Entry(entry) => return Ok((written.0, entry)),
                _ if written.0 == newest.number + 1 => break,
                _ => written = (written.0 - 1, self.slot(written.0 - 1)?),
            }
        }
        Ok((newest.number, newest.row.entry.clone()))
    }
}
