//! Reading every point in rounds, one request at a time, so that a click or another station never waits for more.
//!
//! Silence does not say whether a slave is gone or only ignores that request. So the slave is then checked with another
//! request. If it answers, the request is tried again, and split or rested if it stays unanswered. If not, the slave's
//! other requests are left out, and it is checked between rounds, ever more seldom.

use std::collections::BTreeMap;
use std::time::Duration;

use super::plan::{self, Group};
use super::{Point, Points, Reading, Unread};
use crate::link::{Clock, LinkError, Moment};
use crate::logfile::Stamp;
use crate::modbus::{
    Block, Exception, Master, ModbusError, Probe, SILENT_SHARE, Slave, Value, pause_after_misses,
};
use crate::modem::ConnectError;

/// Where time is short, a slave is waited for this long, and twice the time of its slowest reply more.
const BRIEF_WAIT: Duration = Duration::from_millis(250);
/// Requests that were split are joined again this often if all are answered, since a bad line may have been the cause.
const REPLAN_EVERY: Duration = Duration::from_secs(24 * 3600);
/// A round in which nothing was asked is not repeated sooner than this.
const LEAST_IDLE_ROUND: Duration = Duration::from_millis(200);
/// A point that has failed so many times running is a fault, and no accident of the line.
const BAD_AFTER: u32 = 3;

/// When rounds are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// A round begins whenever the PC's clock passes a multiple of this, as a recording's rows do.
    Every(Duration),
    /// There is only this round, so everything is tried, and given its whole timeout.
    Once,
}

struct Request {
    group: Group,
    /// It has been answered at some time, so its slave's reply times hold for it.
    is_proven: bool,
    /// It has failed this many times running, and last in this way.
    failures: u32,
    failure: Option<ModbusError>,
    rests_until: Moment,
    /// The present round has yet to make it.
    is_owed: bool,
}

#[derive(Default)]
struct SlaveState {
    /// So many requests in a row have had no answer.
    misses: u32,
    failure: Option<ModbusError>,
    check_at: Moment,
    /// The first of those requests was for this.
    missed: Option<Block>,
    has_given_values: bool,
    points: usize,
    slowest_reply: Duration,
}

struct Round {
    values: Vec<Option<Result<Value, Unread>>>,
    last_request: Option<Moment>,
}

#[derive(Default)]
pub struct Reader {
    points: Points,
    requests: Vec<Request>,
    slaves: BTreeMap<Slave, SlaveState>,
    round: Option<Round>,
    next_round: Moment,
    /// A silent slave has been checked since the last round, so a round that is due goes before another check.
    has_checked: bool,
    replan_at: Moment,
    /// The PC's clock showed this when the last round began.
    round_time: Option<Stamp>,
    /// The connection was lost during the last request, which was this one.
    cut_off: Option<(Slave, Block)>,
}

impl Reader {
    pub fn points(&self) -> &Points {
        &self.points
    }

    /// Has the next round begin at once, with these points. What is known of the slaves that stay is kept.
    pub fn restart(&mut self, points: &Points) {
        if *points != self.points {
            let mut known = std::mem::take(&mut self.slaves);
            for point in points.iter() {
                let kept = || SlaveState { points: 0, ..known.remove(&point.slave).unwrap_or_default() };
                self.slaves.entry(point.slave).or_insert_with(kept).points += 1;
            }
            (self.points, self.requests) = (points.clone(), Vec::new());
        }
        (self.round, self.next_round) = (None, Moment::default());
    }

    /// Makes a round due if the PC has slept, or had its clock set, past the time for one.
    pub fn follow_clock(&mut self, pace: Pace, clock: &dyn Clock) {
        let (Pace::Every(period), Some(last)) = (pace, self.round_time) else { return };
        let number = |time: Stamp| time.0.checked_div_euclid(period.as_secs().cast_signed());
        if number(last) != number(clock.civil().into()) {
            self.next_round = self.next_round.min(clock.now());
        }
    }

    /// Returns when [`Self::step`] next has something to do.
    pub fn next_due(&self) -> Option<Moment> {
        if self.round.is_some() {
            return Some(Moment::default());
        }
        let checks = self.slaves.values().filter(|state| state.is_silent()).map(|state| state.check_at);
        (!self.points.is_empty()).then(|| checks.fold(self.next_round, Moment::min))
    }

    /// Makes the next request, if one is due, and returns the reading if that ends a round. After an error the same
    /// request is made again.
    pub fn step(&mut self, master: &mut Master<'_>, pace: Pace) -> Result<Option<Reading>, ConnectError> {
        // A round that something else has held up is begun again, as its first values are old.
        let last_request = self.round.as_ref().and_then(|round| round.last_request);
        if last_request.is_some_and(|last| master.is_long_past(last)) {
            (self.round, self.next_round) = (None, Moment::default());
        }
        // A slave that answered after a brief wait gets its whole timeout from now on.
        for late in master.take_latecomers(Duration::ZERO)? {
            self.slaves.entry(late).and_modify(|state| state.slowest_reply = master.timeout());
        }
        if self.round.is_none() {
            let now = master.now();
            let is_due =
                |state: &SlaveState| pace != Pace::Once && state.is_silent() && state.check_at <= now;
            if let Some(slave) =
                self.slave_that(is_due).filter(|_| !self.has_checked || now < self.next_round)
            {
                self.has_checked = true;
                return self.check(master, slave, pace).map(|()| None);
            }
            if (now < self.next_round && pace != Pace::Once) || self.points.is_empty() {
                return Ok(None);
            }
            self.begin(master, pace);
        }
        match (self.next_request(), self.slave_in_doubt()) {
            (Some(place), _) => self.ask(master, place, pace)?,
            (None, Some(slave)) => self.check(master, slave, pace)?,
            (None, None) => self.next_round = self.next_round.max(master.now() + LEAST_IDLE_ROUND),
        }
        let is_over = self.next_request().is_none() && self.slave_in_doubt().is_none();
        Ok(self.round.take_if(|_| is_over).map(|round| self.reading(round)))
    }

    fn begin(&mut self, master: &Master<'_>, pace: Pace) {
        let now = master.now();
        if self.requests.is_empty()
            || (now >= self.replan_at && self.requests.iter().all(|request| request.failures == 0))
        {
            self.requests =
                plan::groups(&self.points).into_iter().map(|group| Request::new(group, 0)).collect();
            self.replan_at = now + REPLAN_EVERY;
        }
        // Where rounds are far apart, there is time to try everything in each.
        let is_thorough = match pace {
            Pace::Every(period) => period >= SILENT_SHARE * master.timeout(),
            Pace::Once => true,
        };
        for request in &mut self.requests {
            request.is_owed = is_thorough || now >= request.rests_until;
        }
        for state in self.slaves.values_mut().filter(|_| is_thorough) {
            state.misses = state.misses.min(1);
        }
        self.next_round =
            if let Pace::Every(period) = pace { next_multiple(period, master.clock()) } else { now };
        (self.has_checked, self.round_time) = (false, Some(master.clock().civil().into()));
        self.round = Some(Round { values: vec![None; self.points.len()], last_request: None });
    }

    /// What worked last time goes first, so that it waits for nothing that may not.
    fn next_request(&self) -> Option<usize> {
        let is_ready = |request: &Request| request.is_owed && self.slaves[&request.group.slave].misses == 0;
        let ready = self.requests.iter().enumerate().filter(|(_, request)| is_ready(request));
        ready.min_by_key(|(_, request)| request.failures > 0).map(|(place, _)| place)
    }

    fn slave_in_doubt(&self) -> Option<Slave> {
        self.slave_that(|state| state.misses > 0 && !state.is_silent())
    }

    fn slave_that(&self, is_wanted: impl Fn(&SlaveState) -> bool) -> Option<Slave> {
        self.slaves.iter().find(|(_, state)| is_wanted(state)).map(|(&slave, _)| slave)
    }

    /// A slave that falls silent must hold up neither the next round nor another station. A gateway that reports a
    /// silent slave takes its own time.
    fn brief_probe(&self, master: &Master<'_>, slave: Slave, pace: Pace) -> Probe {
        let (state, timeout) = (&self.slaves[&slave], master.timeout());
        let spare = match pace {
            Pace::Every(_) if matches!(state.failure, Some(ModbusError::Exception(..))) => timeout,
            // Its late reply could come in another station's turn, and then would not be noticed.
            Pace::Every(_) if master.is_shared() && state.is_silent() && !state.has_given_values => timeout,
            Pace::Every(period) if master.is_shared() => period / SILENT_SHARE,
            Pace::Every(_) => (self.next_round - master.now()).saturating_sub(2 * BRIEF_WAIT),
            Pace::Once => timeout,
        };
        Probe::Brief(spare.max(BRIEF_WAIT + 2 * state.slowest_reply).min(timeout))
    }

    /// Reads `block`, and notes whether its slave answered.
    fn read(
        &mut self,
        master: &mut Master<'_>,
        slave: Slave,
        block: Block,
        probe: Probe,
    ) -> Result<Result<Vec<u16>, ModbusError>, ConnectError> {
        let answer = match master.read_once(slave, block, probe) {
            // Some servers hang up on a request that they dislike, which must not keep the others from being made.
            Err(ModbusError::Connect(lost @ ConnectError::Link(LinkError::Lost { .. }))) => {
                if self.cut_off.replace((slave, block)) != Some((slave, block)) {
                    return Err(lost);
                }
                Err(ModbusError::NoReply(slave))
            }
            Err(ModbusError::Connect(error)) => return Err(error),
            answer => answer,
        };
        self.cut_off = None;
        if let Some(round) = &mut self.round {
            round.last_request = Some(master.now());
        }
        let silent_others =
            self.slaves.iter().filter(|(other, state)| **other != slave && state.is_silent()).count();
        let is_alone = silent_others + 1 == self.slaves.len() && !master.is_shared();
        let state = self.slaves.entry(slave).or_default();
        match &answer {
            Err(error) if !error.is_refusal() => {
                if state.misses == 0 {
                    state.missed = Some(block);
                }
                (state.misses, state.failure) = (state.misses.saturating_add(1), Some(error.clone()));
                // With nobody else to read, the line may as well be used for asking.
                let earlier_checks = if is_alone { 0 } else { state.misses.saturating_sub(state.tries()) };
                state.check_at =
                    master.now() + pause_after_misses(earlier_checks, master.timeout(), silent_others as u32);
            }
            _ => {
                (state.misses, state.failure) = (0, None);
                state.has_given_values |= answer.is_ok();
                state.slowest_reply = state.slowest_reply.max(master.reply_time());
            }
        }
        Ok(answer)
    }

    /// The best check has been answered before, and differs in length from what was missed, so that it needs no probe.
    /// Otherwise another request and then the single points take turns, the middle one first.
    fn check_block(&self, master: &Master<'_>, slave: Slave) -> Block {
        let state = &self.slaves[&slave];
        let is_other_length =
            |block: &Block| !state.missed.is_some_and(|missed| missed.is_shaped_like(*block));
        master.answered_blocks(slave).find(is_other_length).unwrap_or_else(|| {
            let groups =
                self.requests.iter().map(|request| &request.group).filter(|group| group.slave == slave);
            let request = groups.map(|group| group.block).find(is_other_length);
            let points = || self.points.iter().filter(|point| point.slave == slave).map(Point::block);
            let likely = [request, master.answered_blocks(slave).next(), points().nth(state.points / 2)];
            let turns: Vec<Block> = likely.into_iter().flatten().chain(points()).collect();
            turns[state.misses.saturating_sub(1) as usize % turns.len()]
        })
    }

    fn check(&mut self, master: &mut Master<'_>, slave: Slave, pace: Pace) -> Result<(), ConnectError> {
        let (block, probe) = (self.check_block(master, slave), self.brief_probe(master, slave, pace));
        _ = self.read(master, slave, block, probe)?;
        // A slave that has come back is read at once, in case a row is still lacking.
        if self.round.is_none() && self.slaves[&slave].misses == 0 {
            self.next_round = master.now();
        }
        Ok(())
    }

    fn ask(&mut self, master: &mut Master<'_>, place: usize, pace: Pace) -> Result<(), ConnectError> {
        let Request { group: Group { slave, block, .. }, is_proven, failures, .. } = self.requests[place];
        let is_patient = failures == 0 && (!is_proven || pace == Pace::Once);
        let probe = if is_patient { Probe::Usual } else { self.brief_probe(master, slave, pace) };
        match self.read(master, slave, block, probe)? {
            Ok(words) => self.take_values(place, &words),
            Err(error) => self.note_failure(master, place, error),
        }
        Ok(())
    }

    fn take_values(&mut self, place: usize, words: &[u16]) {
        let request = &mut self.requests[place];
        (request.is_proven, request.failures, request.failure, request.is_owed) = (true, 0, None, false);
        let Group { block, members, .. } = &request.group;
        let Some(round) = &mut self.round else { return };
        for &(point, own) in members {
            let value = self.points[point]
                .encoding()
                .decode(&words[usize::from(own.first.address - block.first.address)..]);
            round.values[point] = Some(value.filter(|value| value.is_number()).ok_or(Unread::NotANumber));
        }
    }

    fn note_failure(&mut self, master: &Master<'_>, place: usize, error: ModbusError) {
        let request = &mut self.requests[place];
        request.failures = request.failures.saturating_add(1);
        let is_busy = matches!(error, ModbusError::Exception(_, Exception::BUSY));
        let is_refused = error.is_refusal() && !is_busy;
        // A request that met silence is made again only once its slave has answered a check.
        let is_ignored =
            !error.is_refusal() && request.failures > 1 && !matches!(error, ModbusError::BadReply(_));
        if let Some(parts) = request.group.split().filter(|_| is_refused || is_ignored) {
            let parts = parts.into_iter().map(|group| Request {
                failure: Some(error.clone()),
                ..Request::new(group, is_ignored.into())
            });
            self.requests.splice(place..=place, parts);
            return;
        }
        request.is_owed = !error.is_refusal() && request.failures == 1;
        // A refusal takes no longer than a value, but the other failures each take a timeout.
        if !is_refused && request.failures > 1 {
            request.rests_until =
                master.now() + pause_after_misses(request.failures - 2, master.timeout(), 0);
        }
        request.failure = Some(error);
    }

    fn reading(&self, Round { mut values, .. }: Round) -> Reading {
        for Request { group, failure, .. } in &self.requests {
            let state = &self.slaves[&group.slave];
            let error = state
                .failure
                .as_ref()
                .or(failure.as_ref())
                .cloned()
                .unwrap_or(ModbusError::NoReply(group.slave));
            for &(point, _) in &group.members {
                values[point].get_or_insert_with(|| Err(Unread::Failed(error.clone())));
            }
        }
        let is_bad = |request: &Request| {
            request.failures >= BAD_AFTER && !self.slaves[&request.group.slave].is_silent()
        };
        Reading {
            points: self.points.clone(),
            values: values.into_iter().flatten().collect(),
            silent_slaves: self
                .slaves
                .iter()
                .filter(|(_, state)| state.is_silent())
                .map(|(&slave, _)| slave)
                .collect(),
            has_bad_points: self.requests.iter().any(is_bad),
        }
    }
}

impl Request {
    fn new(group: Group, failures: u32) -> Self {
        Self {
            group,
            is_proven: false,
            failures,
            failure: None,
            rests_until: Moment::default(),
            is_owed: true,
        }
    }
}

impl SlaveState {
    /// A slave that has never answered gets a check more, since the point of the first may be the one that it ignores.
    fn tries(&self) -> u32 {
        if !self.has_given_values && self.points > 1 { 3 } else { 2 }
    }

    fn is_silent(&self) -> bool {
        self.misses >= self.tries()
    }
}

/// Returns when the PC's clock next passes a multiple of `period`.
fn next_multiple(period: Duration, clock: &dyn Clock) -> Moment {
    let time = clock.civil();
    let nanoseconds = i128::from(Stamp::from(time).0) * 1_000_000_000 + i128::from(time.subsec_nanosecond());
    let past = nanoseconds.checked_rem_euclid(period.as_nanos().cast_signed()).unwrap_or_default();
    clock.now() + period.saturating_sub(Duration::from_nanos(past as u64))
}
