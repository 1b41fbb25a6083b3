//! Which collection starts next. It touches no file and no port, and is told the time.
//!
//! A station waits first for its time, on a timer, and then for its port, in that port's queue. A port is given one
//! collection at a time, so that the user's own click never waits behind fifty. No step but a periodic
//! [`Scheduler::plan_all`] looks at every station.
//!
//! A station whose gateway has not called waits in the queue too, and so takes no thread from the others.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;

use super::schedule::{PAUSE_AFTER_CANCEL, is_due_on_call};
use super::{JobError, StationHealth, Trigger};
use crate::link::{LinkError, Moment, PortAddress, SharedClock};
use crate::modem::ConnectError;
use crate::stations::{Station, StationName};

/// A schedule rests so long after a collection, in case that was postponed or could not be noted in the history.
const LEAST_PAUSE: Duration = Duration::from_secs(30);

/// What a port is doing.
pub(super) enum PortState<'a> {
    Free,
    /// It is free, but the schedules are left to the service.
    FreeForUser,
    Busy,
    /// These stations are kept connected, and no job is running.
    Held(&'a [Holder]),
}

pub(super) struct Holder {
    pub station: Arc<Station>,
    /// A stored recording gives way to a collection, which would otherwise never have its turn.
    pub is_only_recorded: bool,
}

/// A place in a port's queue. What the user asked for comes first, and then what is longest overdue.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    trigger: Trigger,
    due: Timestamp,
    slot: usize,
}

struct Slot {
    station: Station,
    /// It is unknown from a change until the station's files have been read again, and no timer runs meanwhile.
    health: Option<Arc<StationHealth>>,
    place: Option<Place>,
    /// It has had its place since this moment.
    queued_at: Moment,
    not_before: Moment,
    /// Its gateway has called since its last collection began.
    has_new_call: bool,
}

pub(super) struct Scheduler {
    clock: SharedClock,
    slots: Vec<Slot>,
    by_name: HashMap<StationName, usize>,
    /// A timer only makes its slot be planned again, so one that is out of date does no harm.
    timers: BinaryHeap<Reverse<(Moment, usize)>>,
    queues: HashMap<PortAddress, BTreeSet<Place>>,
    /// The ports that have a queue take turns in this order.
    turns: VecDeque<PortAddress>,
    /// The next station that waits in vain for its gateway is started then, to fail with the reason.
    next_give_up: Option<Moment>,
}

impl Scheduler {
    pub fn new(clock: SharedClock) -> Self {
        let (slots, by_name, timers, queues, turns) = Default::default();
        Self { clock, slots, by_name, timers, queues, turns, next_give_up: None }
    }

    /// A station that stays keeps its pause, and any collection that the user asked for.
    pub fn set_stations(&mut self, stations: &[Station]) {
        let mut old = std::mem::replace(self, Self::new(self.clock.clone()));
        for (index, station) in stations.iter().enumerate() {
            let (health, place, queued_at, not_before, has_new_call) = Default::default();
            let mut slot =
                Slot { station: station.clone(), health, place, queued_at, not_before, has_new_call };
            if let Some(&earlier) = old.by_name.get(&station.name) {
                let earlier = &mut old.slots[earlier];
                slot.health = earlier.health.take().filter(|_| earlier.station == *station);
                (slot.not_before, slot.has_new_call) = (earlier.not_before, earlier.has_new_call);
            }
            self.slots.push(slot);
            self.by_name.insert(station.name.clone(), index);
            if old.is_asked(&station.name) && station.can_be_collected() {
                self.enqueue(&station.name, Trigger::Asked);
            }
        }
        self.plan_all();
    }

    pub fn station(&self, name: &StationName) -> Option<&Station> {
        self.by_name.get(name).map(|&index| &self.slots[index].station)
    }

    pub fn is_asked(&self, name: &StationName) -> bool {
        let place = self.by_name.get(name).and_then(|&index| self.slots[index].place);
        place.is_some_and(|place| place.trigger == Trigger::Asked)
    }

    pub fn has_queue(&self) -> bool {
        !self.turns.is_empty()
    }

    pub fn has_queue_for(&self, port: &PortAddress) -> bool {
        self.queues.get(port).is_some_and(|queue| !queue.is_empty())
    }

    pub fn note_call(&mut self, name: &StationName) {
        let Some(&index) = self.by_name.get(name) else { return };
        self.slots[index].has_new_call = true;
        if self.slots[index].place.is_none() {
            self.plan(index);
        }
    }

    pub fn enqueue(&mut self, name: &StationName, trigger: Trigger) {
        if let Some(&slot) = self.by_name.get(name) {
            self.set_place(slot, Some(Place { trigger, due: Timestamp::MIN, slot }));
        }
    }

    /// Takes a station out of its queue. With `rest`, its schedule is also held back for a while.
    pub fn withdraw(&mut self, name: &StationName, rest: bool) {
        let Some(&index) = self.by_name.get(name) else { return };
        if rest {
            self.slots[index].not_before = self.clock.now() + PAUSE_AFTER_CANCEL;
        }
        self.set_place(index, None);
        self.plan(index);
    }

    pub fn set_health(&mut self, name: &StationName, health: Option<Arc<StationHealth>>) {
        let Some(&index) = self.by_name.get(name) else { return };
        self.slots[index].health = health;
        self.plan(index);
    }

    pub fn collection_ended(&mut self, name: &StationName, outcome: &Result<(), JobError>) {
        let Some(&index) = self.by_name.get(name) else { return };
        let pause = match outcome {
            Err(error) if *error == JobError::CANCELLED => PAUSE_AFTER_CANCEL,
            // The wait for the gateway was pause enough, and it may call at any moment.
            Err(JobError::Connect(ConnectError::Link(LinkError::NotCalled { .. }))) => Duration::ZERO,
            _ => LEAST_PAUSE,
        };
        self.slots[index].not_before = self.slots[index].not_before.max(self.clock.now() + pause);
    }

    /// Sets every timer anew, since the PC may have slept or had its clock changed.
    pub fn plan_all(&mut self) {
        self.timers.clear();
        (0..self.slots.len()).for_each(|index| self.plan(index));
    }

    /// Queues a station if it is due, and otherwise sets its timer.
    fn plan(&mut self, index: usize) {
        let Slot { station, health, place, not_before, has_new_call, .. } = &self.slots[index];
        if place.is_some_and(|place| place.trigger == Trigger::Asked) {
            return;
        }
        let (now, time) = (self.clock.now(), self.clock.zoned());
        let mut place = None;
        if let Some(health) = health
            && let Some(mut due) = health.next_collection(station, &time)
        {
            if *has_new_call && is_due_on_call(station, &health.history) {
                due = due.min(time.timestamp());
            }
            let wait = Duration::try_from(due.duration_since(time.timestamp())).unwrap_or_default();
            match (now + wait).max(*not_before) {
                start if start > now => self.timers.push(Reverse((start, index))),
                _ => place = Some(Place { trigger: Trigger::Due, due, slot: index }),
            }
        }
        self.set_place(index, place);
    }

    fn set_place(&mut self, index: usize, place: Option<Place>) {
        let slot = &mut self.slots[index];
        if slot.place.map(|place| place.trigger) != place.map(|place| place.trigger) {
            slot.queued_at = self.clock.now();
        }
        let port = &slot.station.port;
        if let Some((old, queue)) = std::mem::replace(&mut slot.place, place).zip(self.queues.get_mut(port)) {
            queue.remove(&old);
        }
        if let Some(place) = place {
            if !self.queues.contains_key(port) {
                self.turns.push_back(port.clone());
            }
            self.queues.entry(port.clone()).or_default().insert(place);
        }
    }

    /// Takes out of their queues at most so many collections that can start now, each on another port. `gateway_wait`
    /// says how long a port's gateway is waited for, if it has yet to call.
    pub fn take_startable<'a>(
        &mut self,
        most: usize,
        state_of: impl Fn(&PortAddress) -> PortState<'a>,
        gateway_wait: impl Fn(&PortAddress) -> Option<Duration>,
    ) -> Vec<(Station, Trigger)> {
        while let Some(&Reverse((_, index))) =
            self.timers.peek().filter(|timer| timer.0.0 <= self.clock.now())
        {
            self.timers.pop();
            self.plan(index);
        }
        let mut startable = Vec::new();
        self.next_give_up = None;
        for _ in 0..self.turns.len() {
            if startable.len() >= most {
                break;
            }
            let Some(port) = self.turns.pop_front() else { break };
            let first = self.first_allowed(&port, &state_of(&port));
            let give_up =
                first.and_then(|place| Some(self.slots[place.slot].queued_at + gateway_wait(&port)?));
            if let Some(moment) = give_up.filter(|moment| *moment > self.clock.now()) {
                self.next_give_up = Some(self.next_give_up.map_or(moment, |next| next.min(moment)));
            } else if let Some(place) = first {
                self.set_place(place.slot, None);
                (self.slots[place.slot].health, self.slots[place.slot].has_new_call) = (None, false);
                startable.push((self.slots[place.slot].station.clone(), place.trigger));
            }
            if self.queues[&port].is_empty() {
                self.queues.remove(&port);
            } else {
                self.turns.push_back(port);
            }
        }
        startable
    }

    /// A schedule never takes the port from a station that the user connected.
    fn first_allowed(&self, port: &PortAddress, state: &PortState<'_>) -> Option<Place> {
        let mut queue = self.queues[port].iter().copied();
        match state {
            PortState::Free => queue.next(),
            PortState::FreeForUser => queue.find(|place| place.trigger == Trigger::Asked),
            PortState::Busy => None,
            PortState::Held(holders) => queue.find(|place| {
                let due = &self.slots[place.slot].station;
                let allows = |Holder { station, is_only_recorded }: &Holder| {
                    *is_only_recorded || station.name == due.name || station.shares_line_with(due)
                };
                place.trigger == Trigger::Asked || holders.iter().all(allows)
            }),
        }
    }

    pub fn next_timer(&self) -> Option<Moment> {
        self.timers.peek().map(|&Reverse((moment, _))| moment).into_iter().chain(self.next_give_up).min()
    }
}
