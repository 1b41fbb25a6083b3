//! The stations that one port is held for. Several can be, if they are on one Modbus line and so take turns.
//!
//! Each has a session of its own. The open line, what is known of it and the port's lock are with the session that had
//! the last turn, and pass to the next.

use super::idle::IdleTimers;
use super::{JobError, Session};
use crate::link::Moment;
use crate::stations::Station;
use crate::store::PortUse;

/// A station that the user connected, or that is being recorded.
pub(super) struct HeldStation {
    pub session: Session,
    pub is_only_recorded: bool,
    pub timers: IdleTimers,
    /// The last refresh failed in this way, which has been told.
    pub trouble: Option<JobError>,
}

/// They are in the order of their last turns, so the last one has the line.
#[derive(Default)]
pub(super) struct Held(Vec<HeldStation>);

impl Held {
    pub fn next_due(&self) -> Option<Moment> {
        self.0.iter().map(|held| held.timers.next_due()).min()
    }

    pub fn find_mut(&mut self, is_wanted: impl Fn(&Station) -> bool) -> Option<&mut HeldStation> {
        self.0.iter_mut().find(|held| is_wanted(&held.session.station))
    }

    /// Returns whether they should all let go, because the user wants the port in another process.
    pub fn must_give_way(&self) -> bool {
        self.are_only_recorded() && self.0.iter().any(|held| held.session.is_port_claimed())
    }

    fn are_only_recorded(&self) -> bool {
        self.0.iter().all(|held| held.is_only_recorded)
    }

    /// Takes out the first station that is wanted, with the line. [`Self::put_back`] must follow, or [`Self::leave_line`].
    pub fn take_turn(&mut self, is_wanted: impl Fn(&HeldStation) -> bool) -> Option<HeldStation> {
        let place = self.0.iter().position(is_wanted)?;
        let mut held = self.0.remove(place);
        if place < self.0.len() {
            self.lend_line(&mut held.session);
        }
        held.session.bus.is_shared = !self.0.is_empty();
        Some(held)
    }

    /// Gives the line to a session that is not among them.
    pub fn lend_line(&mut self, session: &mut Session) {
        if let Some(last) = self.0.last_mut() {
            session.take_line_from(&mut last.session);
            session.bus.is_shared = true;
        }
    }

    pub fn put_back(&mut self, held: HeldStation) {
        self.0.push(held);
    }

    /// Takes the line back from a session that is about to end, unless it was the only one.
    pub fn leave_line(&mut self, session: &mut Session) {
        if let Some(last) = self.0.last_mut() {
            last.session.take_line_from(session);
        }
    }

    /// Tells other processes whether the port would be given up to the user.
    pub fn mark_lock(&self) {
        let purpose = if self.are_only_recorded() { PortUse::Recording } else { PortUse::Other };
        for lock in self.0.iter().filter_map(|held| held.session.port_lock.as_ref()) {
            lock.mark(purpose);
        }
    }
}
