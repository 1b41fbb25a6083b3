//! One request on the line and what comes back for it, past echoes, noise and other requests' late replies.

use std::collections::VecDeque;
use std::time::Duration;

use super::mode::{Decoded, Decoder};
use super::pdu::{Request, answered_function};
use super::{Exception, Master, ModbusError, Mode, Slave};
use crate::link::{Framing, Meaning, Moment};
use crate::modem::ConnectError;

/// A request unanswered for this long is taken to be lost.
const LONGEST_DELAY: Duration = Duration::from_secs(60);
const STRAY_BYTES: usize = 6;
const HAND_OVER_TIMEOUT: Duration = Duration::from_secs(2);
/// A serial server gets this long to deliver the bytes that it was holding.
const STALE_INPUT: Duration = Duration::from_millis(30);
/// The standard's time for slaves to carry out a broadcast.
const TURNAROUND: Duration = Duration::from_millis(200);

/// Whether the adapter sends our own frames back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Echo {
    Unknown,
    /// One clean read came without an echo. That echo may have been lost, so `No` takes two.
    ProbablyNot,
    No,
    Yes,
}

struct Pending {
    message: Vec<u8>,
    sent: Moment,
    /// The reply must begin by then. One that has begun gets `grace` more, its own time on the line.
    deadline: Moment,
    grace: Duration,
    /// The line is left quiet for this long if the deadline passes.
    quiet: Duration,
    echoed: bool,
    noisy: bool,
}

/// What is known of a line from one request to the next.
pub struct Bus {
    pub(super) timeout: Duration,
    pub(super) framing: Framing,
    pub(super) echo: Echo,
    /// The last reply to function 20, kept to recognise a duplicate of it.
    pub(super) last_records: Vec<u16>,
    mode: Mode,
    decoder: Decoder,
    decoded: VecDeque<Decoded>,
    /// Bytes received since the last request.
    received: usize,
    pending: Option<Pending>,
    quiet_until: Moment,
    /// The port has just been opened, and may hold a reply to somebody else.
    fresh: bool,
    /// Requests that may yet be answered, oldest first: slave, function and time.
    unanswered: Vec<(Slave, u8, Moment)>,
    /// The last answered exchange took this long, from the request's first byte to the reply's last.
    pub(super) reply_time: Duration,
    /// Slaves that answered after their timeout.
    pub(super) latecomers: Vec<Slave>,
}

impl Bus {
    pub fn new(timeout: Duration, framing: Framing) -> Self {
        Self {
            timeout,
            framing,
            echo: Echo::Unknown,
            last_records: Vec::new(),
            mode: Mode::Ascii,
            decoder: Decoder::new(Mode::Ascii),
            decoded: VecDeque::new(),
            received: 0,
            pending: None,
            quiet_until: Moment::default(),
            fresh: true,
            unanswered: Vec::new(),
            reply_time: Duration::ZERO,
            latecomers: Vec::new(),
        }
    }

    pub fn with_mode(self, mode: Mode) -> Self {
        Self { mode, decoder: Decoder::new(mode), ..self }
    }

    /// Counts a request as unanswered, because what was taken for its answer may not have been.
    pub(super) fn mark_unanswered(&mut self, slave: Slave, function: u8, now: Moment) {
        self.unanswered.push((slave, function, now));
    }

    /// Prepares for the port to be opened again, perhaps with another adapter on it.
    pub fn reset(&mut self) {
        (self.fresh, self.echo, self.pending) = (true, Echo::Unknown, None);
        self.last_records.clear();
    }

    pub(super) fn may_yet_answer(&self, slave: Slave, function: u8) -> bool {
        self.unanswered.iter().any(|sent| (sent.0, sent.1) == (slave, function))
    }

    /// Ranks function `probe` as a way to clear the unanswered requests of `function`. Of those that would, one that is
    /// itself unanswered ranks first, since that keeps the other functions free however long the silence lasts.
    pub(super) fn probe_rank(&self, slave: Slave, function: u8, probe: u8) -> (bool, bool, Option<usize>) {
        let is = |function| move |sent: &(Slave, u8, Moment)| (sent.0, sent.1) == (slave, function);
        let (last_open, first_probe) =
            (self.unanswered.iter().rposition(is(function)), self.unanswered.iter().position(is(probe)));
        let suffices = first_probe.is_none() || first_probe > last_open;
        (suffices, first_probe.is_some(), first_probe)
    }

    /// A slave answers in order, so its earlier requests are cleared too.
    fn mark_answered(&mut self, message: &[u8]) {
        let Some(slave) = Slave::new(message[0]) else { return };
        let answered = (slave, answered_function(message[1]));
        if let Some(at) = self.unanswered.iter().position(|sent| (sent.0, sent.1) == answered) {
            let later = self.unanswered.split_off(at + 1);
            self.unanswered.retain(|sent| sent.0 != slave);
            self.unanswered.extend(later);
        }
    }

    fn note_stray(&mut self, message: &[u8]) {
        let late =
            Slave::new(message[0]).filter(|&slave| self.may_yet_answer(slave, answered_function(message[1])));
        self.latecomers.extend(late.filter(|slave| !self.latecomers.contains(slave)));
        self.mark_answered(message);
    }
}

#[derive(Clone, Copy)]
pub(super) struct Timeouts {
    pub reply: Duration,
    pub quiet_after: Duration,
}

pub(super) type Answer = Result<Vec<u16>, Exception>;

impl Master<'_> {
    /// Sends `request` once. The caller must rule out that the answer belongs to an earlier request.
    pub(super) fn exchange(
        &mut self,
        slave: Slave,
        request: Request<'_>,
        timeouts: Timeouts,
    ) -> Result<Answer, ModbusError> {
        self.transmit(slave.number(), request, timeouts)?;
        self.bus.unanswered.push((slave, request.function(), self.now()));

        let answer = self.await_answer(|pdu| request.decode(pdu))?;
        let Some(pending) = self.bus.pending.take() else { return Err(ModbusError::NoReply(slave)) };
        let Some(answer) = answer else {
            return Err(if pending.noisy {
                ModbusError::BadReply(slave)
            } else {
                ModbusError::NoReply(slave)
            });
        };
        self.bus.reply_time = self.now() - pending.sent;
        self.bus.quiet_until = self.now() + self.bus.mode.gap(&self.bus.framing);
        // A stray byte or two is usual where a converter changes direction. More may be a damaged echo.
        let reply = self.bus.mode.frame_length(if answer.is_ok() { request.reply_length() } else { 2 });
        if matches!(request, Request::Read(_)) && !pending.echoed && self.bus.received <= reply + STRAY_BYTES
        {
            self.bus.echo = match self.bus.echo {
                Echo::ProbablyNot | Echo::No => Echo::No,
                Echo::Unknown | Echo::Yes => Echo::ProbablyNot,
            };
        }
        Ok(answer)
    }

    /// Sends `request` to all slaves, and ignores any reply.
    pub(super) fn broadcast(&mut self, request: Request<'_>) -> Result<(), ConnectError> {
        self.transmit(0, request, Timeouts { reply: TURNAROUND, quiet_after: Duration::ZERO })?;
        self.await_idle()
    }

    fn transmit(
        &mut self,
        address: u8,
        request: Request<'_>,
        timeouts: Timeouts,
    ) -> Result<(), ConnectError> {
        self.await_idle()?;
        let message = [&[address][..], &request.encode()].concat();
        let (frame, sent) = (self.bus.mode.encode(&message), self.now());
        self.bus.decoder.note_sent(&frame);
        self.bus.received = 0;
        self.channel.send(&frame, meaning(request.function()))?;
        let [there, back] = [frame.len(), self.bus.mode.frame_length(request.reply_length())]
            .map(|bytes| self.bus.framing.time_for(bytes));
        let (deadline, quiet) = (sent + there + timeouts.reply, timeouts.quiet_after);
        self.bus.pending =
            Some(Pending { message, sent, deadline, grace: back, quiet, echoed: false, noisy: false });
        Ok(())
    }

    /// Lets an exchange that a cancel cut short run its course, then any quiet time, and drops what was left over.
    pub(super) fn await_idle(&mut self) -> Result<(), ConnectError> {
        if let Some(pending) = &self.bus.pending {
            let function = pending.message[1];
            self.await_answer(|pdu| (answered_function(pdu[0]) == function).then_some(()))?;
            self.bus.pending = None;
        }
        if std::mem::take(&mut self.bus.fresh) {
            self.bus.quiet_until = self.now() + STALE_INPUT;
        }
        let quiet = self.bus.quiet_until > self.now();
        while let Some(decoded) = self.next_decoded(self.bus.quiet_until)? {
            if let Decoded::Message(message) = decoded {
                self.bus.note_stray(&message);
            }
        }
        if quiet {
            self.channel.explain(Meaning("traffic-discarded"));
        }
        let now = self.now();
        self.bus.unanswered.retain(|sent| now - sent.2 < LONGEST_DELAY + 2 * self.bus.timeout);
        self.channel.check_cancel()
    }

    /// Waits a little for a reply that is still to come, even after a cancel: the next program would take it for its own.
    pub fn drain_pending(&mut self) -> Result<(), ConnectError> {
        let end = self.now() + HAND_OVER_TIMEOUT;
        if let Some(pending) = &mut self.bus.pending {
            (pending.deadline, pending.quiet) = (pending.deadline.min(end), Duration::ZERO);
        }
        self.bus.quiet_until = self.bus.quiet_until.min(end);
        let before = self.channel.set_shield(true);
        let outcome = self.await_idle();
        self.channel.set_shield(before);
        outcome
    }

    /// Leaves the line alone, though still listening for late replies.
    pub fn idle_for(&mut self, length: Duration) -> Result<(), ConnectError> {
        self.bus.quiet_until = self.bus.quiet_until.max(self.now() + length);
        self.await_idle()
    }

    /// Waits out the pending request. `decode` recognises the PDU that answers it.
    fn await_answer<T>(&mut self, decode: impl Fn(&[u8]) -> Option<T>) -> Result<Option<T>, ConnectError> {
        while let Some(deadline) = self.bus.pending.as_ref().map(|pending| pending.deadline) {
            let decoded = self.next_decoded(deadline)?;
            let (now, bus) = (self.now(), &mut *self.bus);
            let Some(pending) = &mut bus.pending else { break };
            match decoded {
                None if bus.decoder.is_in_frame() && !pending.grace.is_zero() => {
                    pending.deadline = deadline + std::mem::take(&mut pending.grace);
                }
                None => {
                    pending.noisy |= bus.decoder.is_in_frame();
                    bus.quiet_until = now + pending.quiet;
                    self.channel.explain(Meaning("traffic-bad-reply"));
                    break;
                }
                Some(Decoded::Junk) => pending.noisy = true,
                Some(Decoded::Message(message)) => {
                    let answer =
                        decode(&message[1..]).filter(|_| message[0] == pending.message[0] && message[0] != 0);
                    // The reply to functions 5 and 6 is a copy of the request, and a few others can be by chance.
                    if message == pending.message
                        && !pending.echoed
                        && (answer.is_none() || bus.echo != Echo::No)
                    {
                        (pending.echoed, bus.echo) = (true, Echo::Yes);
                        self.channel.explain(Meaning("traffic-echo"));
                    } else if answer.is_some() {
                        bus.mark_answered(&message);
                        self.channel.explain(Meaning("traffic-reply"));
                        self.channel.note_alive();
                        return Ok(answer);
                    } else {
                        bus.note_stray(&message);
                        self.channel.explain(Meaning("traffic-discarded"));
                    }
                }
            }
        }
        Ok(None)
    }

    fn next_decoded(&mut self, deadline: Moment) -> Result<Option<Decoded>, ConnectError> {
        while self.bus.decoded.is_empty() {
            let bytes = self.channel.receive(deadline)?;
            if bytes.is_empty() {
                break;
            }
            self.bus.received += bytes.len();
            self.bus.decoder.feed(bytes, &mut self.bus.decoded);
        }
        Ok(self.bus.decoded.pop_front())
    }

    pub fn now(&self) -> Moment {
        self.channel.clock().now()
    }
}

fn meaning(function: u8) -> Meaning {
    match function {
        1 => Meaning("traffic-modbus-coils"),
        2 => Meaning("traffic-modbus-discrete"),
        3 => Meaning("traffic-modbus-holding"),
        4 => Meaning("traffic-modbus-input"),
        20 => Meaning("traffic-modbus-file"),
        5 | 15 => Meaning("traffic-modbus-write-coils"),
        _ => Meaning("traffic-modbus-write-holding"),
    }
}
