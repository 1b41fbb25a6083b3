//! The requests on a serial line that may yet be answered.
//!
//! A reply there names only its slave and function, and shows its length. A slave answers in order, so a reply also
//! settles the requests that went to it before.

use std::time::Duration;

use super::pdu::{Request, answered_function};
use super::{Mode, Slave};
use crate::link::Moment;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Sent {
    /// Two slaves can have one address if their framings differ.
    mode: Mode,
    slave: Slave,
    function: u8,
    /// A slave may send records of its own length, so a request of function 20 has none.
    reply_length: Option<usize>,
    at: Moment,
}

/// The oldest request comes first. Every question is about the requests in `mode`.
#[derive(Default)]
pub(super) struct Unanswered {
    pub mode: Mode,
    list: Vec<Sent>,
}

impl Unanswered {
    /// A transaction number settles whose reply it is, so Modbus TCP needs no such list.
    pub fn add(&mut self, slave: Slave, request: Request<'_>, at: Moment) {
        if self.mode != Mode::Tcp {
            let reply_length =
                Some(request.reply_length()).filter(|_| !matches!(request, Request::ReadFile(_)));
            self.list.push(Sent { mode: self.mode, slave, function: request.function(), reply_length, at });
        }
    }

    pub fn forget_older_than(&mut self, age: Duration, now: Moment) {
        self.list.retain(|sent| now - sent.at < age);
    }

    fn to(&self, slave: Slave) -> impl Iterator<Item = (usize, &Sent)> {
        self.list.iter().enumerate().filter(move |(_, sent)| (sent.mode, sent.slave) == (self.mode, slave))
    }

    fn places_of(&self, slave: Slave, function: u8) -> impl Iterator<Item = usize> {
        self.to(slave).filter(move |(_, sent)| sent.function == function).map(|(place, _)| place)
    }

    pub fn has_function(&self, slave: Slave, function: u8) -> bool {
        self.places_of(slave, function).next().is_some()
    }

    /// Returns whether the values in an earlier request's reply could pass for those of `request`.
    pub fn has_shape(&self, slave: Slave, request: Request<'_>) -> bool {
        self.to(slave).any(|(_, sent)| {
            sent.function == request.function()
                && sent.reply_length.is_none_or(|length| length == request.reply_length())
        })
    }

    /// Ranks function `probe` as a way to clear the unanswered requests of `function`. Of those that would, one that is
    /// itself unanswered ranks first, since that keeps the other functions free however long the silence lasts.
    pub fn probe_rank(&self, slave: Slave, function: u8, probe: u8) -> (bool, bool, Option<usize>) {
        let (last_open, first_probe) =
            (self.places_of(slave, function).last(), self.places_of(slave, probe).next());
        let suffices = first_probe.is_none() || first_probe > last_open;
        (suffices, first_probe.is_some(), first_probe)
    }

    /// Takes `message` for the answer to the oldest request that it fits. Returns that request's slave, if there is one.
    pub fn settle(&mut self, message: &[u8]) -> Option<Slave> {
        let (slave, pdu) = (Slave::new(message[0])?, &message[1..]);
        let is_refusal = answered_function(pdu[0]) != pdu[0];
        let fits = |sent: &Sent| {
            sent.function == answered_function(pdu[0])
                && (is_refusal || sent.reply_length.is_none_or(|length| length == pdu.len()))
        };
        let (place, _) = self.to(slave).find(|(_, sent)| fits(sent))?;
        let later = self.list.split_off(place + 1);
        self.list.retain(|sent| (sent.mode, sent.slave) != (self.mode, slave));
        self.list.extend(later);
        Some(slave)
    }
}
