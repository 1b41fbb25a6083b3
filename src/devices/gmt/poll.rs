//! Reading every watched slave in turn, one exchange at a time, so that a click never waits for more.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::time::Duration;

use super::clock::{CLOCK, may_be_torn};
use super::control::as_identity;
use super::{BoardClock, GmtError, Identity, Signal};
use crate::link::Moment;
use crate::modbus::{Block, Exception, Master, ModbusError, Probe, SECOND_CHANCE, Slave, pause_after_misses};

const CLOCK_EVERY: Duration = Duration::from_secs(5);

/// The time from one reading of a slave to the next, if the line is fast enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScanPeriod(Duration);

impl ScanPeriod {
    pub const SECONDS: RangeInclusive<f64> = 0.1..=86_400.0;

    pub fn from_seconds(seconds: f64) -> Option<Self> {
        Self::SECONDS
            .contains(&seconds)
            .then(|| Self(Duration::from_millis((seconds * 1000.0).round() as u64)))
    }

    pub fn length(self) -> Duration {
        self.0
    }
}

impl Default for ScanPeriod {
    fn default() -> Self {
        Self(Duration::from_millis(500))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Contact {
    #[default]
    NotYet,
    Good,
    /// It answers, but refused part of its last reading.
    Refusing(Exception),
    /// Its values are stale from here on.
    Missed,
    Dead,
}

impl Contact {
    pub fn is_alive(self) -> bool {
        matches!(self, Self::Good | Self::Refusing(_))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SlaveState {
    pub identity: Option<Identity>,
    /// These are the values last read. One that was refused is absent.
    pub values: BTreeMap<Signal, u16>,
    pub clock: Option<BoardClock>,
    pub contact: Contact,
    /// This counts the complete readings so far.
    pub readings: u64,
    /// This many requests have failed since the last that was answered.
    pub misses_in_a_row: u32,
    pub timeouts: u64,
    pub bad_replies: u64,
    pub exceptions: u64,
    pub reply_time: Duration,
    /// A gateway gave this reason for the last miss.
    pub gateway_refusal: Option<Exception>,
}

impl SlaveState {
    /// Returns why `slave`, whose state this is, counts as silent.
    pub fn silence(&self, slave: Slave) -> GmtError {
        self.gateway_refusal
            .map_or(ModbusError::NoReply(slave), |reason| ModbusError::Exception(slave, reason))
            .into()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Identity,
    Signals(Vec<Signal>),
    Clock,
}

#[derive(Default)]
struct Watched {
    state: SlaveState,
    due: Moment,
    clock_due: Moment,
    last_clock: Vec<u16>,
    /// These parts of the present reading are still to be asked for, from the end of the list.
    parts: Vec<Part>,
    /// These are the values of the present reading. They count only once it is complete.
    fresh: BTreeMap<Signal, u16>,
    refused: Option<Exception>,
    /// Whether its last reading is in a row of the log.
    is_recorded: bool,
    /// A round wants it asked by then, whenever it is due otherwise.
    round_due: Option<Moment>,
}

#[derive(Default)]
pub struct Poller {
    period: ScanPeriod,
    slaves: BTreeMap<Slave, Watched>,
    last_request: Moment,
}

impl Poller {
    /// Sets the slaves to poll. Those that stay keep their state, and all are due at once, dead or not.
    pub fn watch(&mut self, slaves: &[Slave], period: ScanPeriod) {
        self.period = period;
        self.slaves.retain(|slave, _| slaves.contains(slave));
        slaves.iter().for_each(|&slave| self.slaves.entry(slave).or_default().due = Moment::default());
    }

    pub fn period(&self) -> ScanPeriod {
        self.period
    }

    pub fn states(&self) -> impl Iterator<Item = (Slave, &SlaveState)> {
        self.slaves.iter().map(|(&slave, watched)| (slave, &watched.state))
    }

    pub fn state(&self, slave: Slave) -> Option<&SlaveState> {
        self.slaves.get(&slave).map(|watched| &watched.state)
    }

    /// Whether every slave has been asked, and each that answers has been read since [`Self::mark_recorded`].
    pub fn has_new_readings(&self) -> bool {
        self.slaves.values().all(|Watched { state, is_recorded, .. }| {
            state.contact != Contact::NotYet && !(state.contact.is_alive() && *is_recorded)
        })
    }

    pub fn mark_recorded(&mut self) {
        for watched in self.slaves.values_mut() {
            watched.is_recorded = true;
        }
    }

    /// Has every slave read once more, soon, however long the period. One that misses gets a second chance.
    pub fn begin_round(&mut self, now: Moment) {
        for watched in self.slaves.values_mut() {
            // A quick scan gets there first, and so keeps its beat.
            watched.round_due = Some(now + SECOND_CHANCE);
        }
    }

    pub fn is_round_over(&self) -> bool {
        self.slaves.values().all(|watched| watched.round_due.is_none())
    }

    /// Notes a value that was read back after a write, and so is newer than any in the present reading.
    pub fn note_value(&mut self, slave: Slave, signal: Signal, value: u16) {
        if let Some(watched) = self.slaves.get_mut(&slave) {
            watched.state.values.insert(signal, value);
            watched.fresh.entry(signal).and_modify(|fresh| *fresh = value);
        }
    }

    pub fn note_clock(&mut self, slave: Slave, clock: BoardClock) {
        self.slaves.get_mut(&slave).into_iter().for_each(|watched| watched.state.clock = Some(clock));
    }

    /// The line itself is gone.
    pub fn lose_all(&mut self) {
        for watched in self.slaves.values_mut() {
            (watched.state.contact, watched.parts) = (Contact::Missed, Vec::new());
        }
    }

    /// What has been read is too old to stand in a row with what is read next.
    fn forget_readings(&mut self) {
        for watched in self.slaves.values_mut() {
            if !std::mem::take(&mut watched.parts).is_empty() {
                watched.due = Moment::default();
            }
            watched.is_recorded = true;
        }
    }

    fn next(&self) -> Option<(Moment, Slave)> {
        let when = |watched: &Watched| (watched.parts.is_empty(), watched.next_turn());
        let (&slave, watched) = self.slaves.iter().min_by_key(|(_, watched)| when(watched))?;
        Some((if watched.parts.is_empty() { watched.next_turn() } else { Moment::default() }, slave))
    }

    pub fn next_due(&self) -> Option<Moment> {
        self.next().map(|(due, _)| due)
    }

    /// Makes the next request, if one is due. Returns the slave whose reading that ended, well or badly.
    /// After a cancel the same request is made again.
    pub fn step(&mut self, master: &mut Master<'_>) -> Result<Option<Slave>, ModbusError> {
        let (now, period) = (master.now(), self.period.0);
        if self.next_due().is_some_and(|due| master.is_long_past(due.max(self.last_request))) {
            self.forget_readings();
        }
        let Some((_, slave)) = self.next().filter(|(due, _)| *due <= now) else { return Ok(None) };
        self.last_request = now;
        let others = |kind: fn(Contact) -> bool| {
            self.states().filter(|(other, state)| *other != slave && kind(state.contact)).count() as u32
        };
        let is_alone = others(Contact::is_alive) == 0 && !master.is_shared();
        let dead_others = others(|contact| contact == Contact::Dead);
        let watched = self.slaves.entry(slave).or_default();
        if watched.parts.is_empty() {
            watched.begin(now, period);
        }
        let missing = watched.state.misses_in_a_row > 0;
        let probe = if missing { Probe::Brief(master.timeout()) } else { Probe::Usual };
        match watched.read_part(master, slave, probe) {
            Ok(()) if !watched.parts.is_empty() => return Ok(None),
            Ok(()) => watched.complete(),
            Err(error @ ModbusError::Connect(_)) => return Err(error),
            Err(error) => {
                let state = &mut watched.state;
                state.gateway_refusal = match error {
                    ModbusError::Exception(_, exception) if exception.is_of_gateway() => Some(exception),
                    _ => None,
                };
                *match error {
                    ModbusError::NoReply(_) => &mut state.timeouts,
                    ModbusError::Exception(..) => &mut state.exceptions,
                    _ => &mut state.bad_replies,
                } += 1;
                // With nobody else to read, the line may as well be used for asking.
                let earlier_misses = if is_alone { 0 } else { state.misses_in_a_row };
                let pause = pause_after_misses(earlier_misses, master.timeout(), dead_others);
                state.misses_in_a_row = state.misses_in_a_row.saturating_add(1);
                let is_first_miss = !matches!(state.contact, Contact::Missed | Contact::Dead);
                watched.round_due =
                    watched.round_due.and(is_first_miss.then(|| master.now() + SECOND_CHANCE));
                state.contact = if missing { Contact::Dead } else { Contact::Missed };
                watched.due = watched.due.max(master.now() + pause);
                watched.parts.clear();
            }
        }
        Ok(Some(slave))
    }
}

impl Watched {
    fn next_turn(&self) -> Moment {
        self.round_due.map_or(self.due, |round_due| round_due.min(self.due))
    }

    fn begin(&mut self, now: Moment, period: Duration) {
        // The beat is kept if it can be, but never caught up with. A round's early reading leaves it alone.
        if now >= self.due {
            let is_on_time = self.due != Moment::default() && now - self.due < period;
            self.due = if is_on_time { self.due } else { now } + period;
        }
        (self.fresh, self.refused) = (BTreeMap::new(), None);
        // After a silence it may be another board. One that is no GMT has nothing else to be asked.
        let known = self.state.identity.as_ref().is_some_and(|identity| identity.model.is_some());
        self.parts = if known && self.state.contact.is_alive() {
            self.signal_parts(now)
        } else {
            vec![Part::Identity]
        };
    }

    fn signal_parts(&self, now: Moment) -> Vec<Part> {
        let Some(model) = self.state.identity.as_ref().and_then(|identity| identity.model) else {
            return Vec::new();
        };
        let clock = (model.has_clock && now >= self.clock_due).then_some(Part::Clock);
        model.groups().into_iter().map(Part::Signals).chain(clock).rev().collect()
    }

    fn read_part(&mut self, master: &mut Master<'_>, slave: Slave, probe: Probe) -> Result<(), ModbusError> {
        let Some(part) = self.parts.last().cloned() else { return Ok(()) };
        let block = match &part {
            Part::Identity => Identity::BLOCK,
            Part::Signals(signals) => Block { first: signals[0].register(), count: signals.len() as u16 },
            Part::Clock => CLOCK,
        };
        let read = master.read_once(slave, block, probe);
        let answered = match &read {
            Err(ModbusError::Exception(_, exception)) => {
                exception.is_permanent() || (part != Part::Identity && !exception.is_of_gateway())
            }
            read => read.is_ok(),
        };
        if !answered {
            return read.map(drop);
        }
        (self.state.reply_time, self.state.misses_in_a_row) = (master.reply_time(), 0);
        self.parts.pop();
        match (part, read) {
            (Part::Identity, read) => {
                let identity = Some(as_identity(slave, read)?);
                if self.state.identity != identity {
                    (self.state.identity, self.state.values, self.state.clock) =
                        (identity, BTreeMap::new(), None);
                }
                self.parts = self.signal_parts(master.now());
            }
            (_, Err(ModbusError::Exception(_, exception))) => {
                self.state.exceptions += 1;
                self.refused = Some(exception);
            }
            (Part::Signals(signals), values) => self.fresh.extend(signals.into_iter().zip(values?)),
            (Part::Clock, registers) => {
                let registers = registers?;
                // A stopped clock may stand at a full minute for ever, but then it reads the same each time.
                if !may_be_torn(&registers)
                    || std::mem::replace(&mut self.last_clock, registers.clone()) == registers
                {
                    self.state.clock = Some(BoardClock::of(&registers, master.clock().civil()));
                    self.clock_due = master.now() + CLOCK_EVERY;
                }
            }
        }
        Ok(())
    }

    fn complete(&mut self) {
        self.state.values = std::mem::take(&mut self.fresh);
        self.state.contact = self.refused.map_or(Contact::Good, Contact::Refusing);
        self.state.readings += 1;
        (self.is_recorded, self.round_due) = (false, None);
    }
}
