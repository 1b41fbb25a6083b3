//! What is known of a line from one request to the next. Stations that share the line pass it on with their turns.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use super::mode::{Decoded, Decoder};
use super::pairing::Probing;
use super::pdu::refusal_in;
use super::tcp::Transaction;
use super::unanswered::Unanswered;
use super::{Block, Mode, Slave};
use crate::link::{Framing, Moment};

/// How one station talks on a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BusSettings {
    pub mode: Mode,
    pub framing: Framing,
    pub timeout: Duration,
}

/// Whether the adapter sends our own frames back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Echo {
    Unknown,
    /// One clean read came without an echo. That echo may have been lost, so `No` takes two.
    ProbablyNot,
    No,
    Yes,
}

pub(super) struct Pending {
    pub message: Vec<u8>,
    pub is_broadcast: bool,
    pub sent: Moment,
    /// The reply must begin by then. One that has begun gets `grace` more, its own time on the line.
    pub deadline: Moment,
    pub grace: Duration,
    /// The line is left quiet for this long if the deadline passes.
    pub quiet: Duration,
    pub echoed: bool,
    pub noisy: bool,
}

/// A request and its answer, each with the address.
#[derive(Default)]
pub(super) struct Exchange {
    pub request: Vec<u8>,
    pub reply: Vec<u8>,
}

/// What the last answered exchange had in common with the one before it, byte for byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Likeness {
    None,
    Reply,
    RequestAndReply,
}

pub struct Bus {
    pub(super) settings: BusSettings,
    /// Another station has turns on the line, so time that this one leaves is not free.
    pub is_shared: bool,
    pub(super) echo: Echo,
    pub(super) decoder: Decoder,
    pub(super) decoded: VecDeque<Decoded>,
    /// This counts the bytes received since the last request.
    pub(super) received: usize,
    pub(super) pending: Option<Pending>,
    pub(super) transaction: Transaction,
    pub(super) quiet_until: Moment,
    /// The port has just been opened, and may hold a reply to somebody else.
    pub(super) fresh: bool,
    pub(super) unanswered: Unanswered,
    pub(super) probing: BTreeMap<(Mode, Slave), Probing>,
    /// The last answered exchange is kept, to recognise a duplicate of its reply.
    pub(super) last_exchange: Exchange,
    pub(super) likeness: Likeness,
    /// A frame has come on a serial line that answered no pending request.
    pub(super) has_heard_stray: bool,
    /// This read was made twice running with one answer. If that was a duplicate, the true reply is still to come.
    pub(super) repeated_read: Option<(Slave, Block)>,
    /// The last reply to function 20 is kept for the same reason, whatever has been asked since.
    pub(super) last_records: Vec<u16>,
    /// The last answered exchange took this long, from the request's first byte to the reply's last.
    pub(super) reply_time: Duration,
    /// These slaves answered after their timeout.
    pub(super) latecomers: Vec<Slave>,
}

impl Bus {
    pub fn new(settings: BusSettings) -> Self {
        let mut bus = Self {
            settings,
            is_shared: false,
            echo: Echo::Unknown,
            decoder: Decoder::new(settings.mode),
            decoded: VecDeque::new(),
            received: 0,
            pending: None,
            transaction: Transaction::random(),
            quiet_until: Moment::default(),
            fresh: true,
            unanswered: Unanswered::default(),
            probing: BTreeMap::new(),
            last_exchange: Exchange::default(),
            likeness: Likeness::None,
            has_heard_stray: false,
            repeated_read: None,
            last_records: Vec::new(),
            reply_time: Duration::ZERO,
            latecomers: Vec::new(),
        };
        bus.adopt(settings);
        bus
    }

    /// Prepares for the port to be opened again, perhaps with another adapter on it.
    pub fn reset(&mut self) {
        (self.fresh, self.echo, self.pending) = (true, Echo::Unknown, None);
        self.last_records.clear();
    }

    /// Prepares for the port to be opened with `settings`.
    pub fn reset_to(&mut self, settings: BusSettings) {
        self.reset();
        self.adopt(settings);
    }

    pub(super) fn adopt(&mut self, settings: BusSettings) {
        if settings.mode != self.settings.mode {
            self.decoder = Decoder::new(settings.mode);
            self.latecomers.clear();
            self.repeated_read = None;
        }
        (self.settings, self.unanswered.mode) = (settings, settings.mode);
    }

    /// Returns whether frames go on a serial line as they are sent, with its echoes and its unnumbered replies.
    pub(super) fn is_serial(&self) -> bool {
        self.settings.mode != Mode::Tcp
    }

    /// Takes in a frame that answers no pending request.
    pub(super) fn note_stray(&mut self, decoded: &Decoded) {
        self.has_heard_stray |= self.is_serial() && *decoded != Decoded::Junk;
        let late = match decoded {
            Decoded::Message(message) if self.is_serial() => self.unanswered.settle(message),
            Decoded::Message(message) | Decoded::Late(message) => {
                let is_gateways = refusal_in(&message[1..]).is_some_and(|refusal| refusal.is_of_gateway());
                (!is_gateways).then_some(Slave::on_network(message[0]))
            }
            Decoded::Junk => None,
        };
        self.latecomers.extend(late.filter(|slave| !self.latecomers.contains(slave)));
    }
}
