//! One request on the line and what comes back for it, past echoes, noise and other requests' late replies.

use std::time::Duration;

use super::bus::{BusSettings, Echo, Exchange, Likeness, Pending};
use super::mode::Decoded;
use super::pdu::{Request, answered_function};
use super::{Exception, Master, ModbusError, Slave, Unit};
use crate::link::{Meaning, Moment};
use crate::modem::ConnectError;

/// A request unanswered for this long is taken to be lost.
const LONGEST_DELAY: Duration = Duration::from_secs(60);
const STRAY_BYTES: usize = 6;
const HAND_OVER_TIMEOUT: Duration = Duration::from_secs(2);
/// A serial server gets this long to deliver the bytes that it was holding.
const STALE_INPUT: Duration = Duration::from_millis(30);
/// What came while nobody was listening is taken out of the port for this long.
const WAITING_INPUT: Duration = Duration::from_millis(1);
/// Between the exchanges of one reading, less time than this passes.
const UNATTENDED: Duration = Duration::from_millis(5);
/// The standard's time for slaves to carry out a broadcast.
const TURNAROUND: Duration = Duration::from_millis(200);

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
        self.transmit(Unit::One(slave), request, timeouts)?;
        self.bus.unanswered.add(slave, request, self.channel.clock().now());

        let answer = self.await_answer(|pdu| request.decode(pdu))?;
        let Some(pending) = self.bus.pending.take() else { return Err(ModbusError::NoReply(slave)) };
        let Some(answer) = answer else {
            return Err(if pending.noisy {
                ModbusError::BadReply(slave)
            } else {
                ModbusError::NoReply(slave)
            });
        };
        let (BusSettings { mode, framing, .. }, now) = (self.bus.settings, self.now());
        (self.bus.reply_time, self.bus.quiet_until) = (now - pending.sent, now + mode.gap(&framing));
        // A stray byte or two is usual where a converter changes direction. More may be a damaged echo.
        let reply = mode.frame_length(if answer.is_ok() { request.reply_length() } else { 2 });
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
        self.transmit(Unit::Broadcast, request, Timeouts { reply: TURNAROUND, quiet_after: Duration::ZERO })?;
        self.await_idle()
    }

    fn transmit(&mut self, unit: Unit, request: Request<'_>, timeouts: Timeouts) -> Result<(), ConnectError> {
        self.await_idle()?;
        let BusSettings { mode, framing, .. } = self.bus.settings;
        let address = if let Unit::One(slave) = unit { slave.number() } else { 0 };
        let message = [&[address][..], &request.encode()].concat();
        self.bus.transaction = self.bus.transaction.next();
        let (frame, sent) = (mode.encode_as(self.bus.transaction, &message), self.now());
        self.bus.decoder.note_sent(&frame);
        self.bus.received = 0;
        self.channel.send(&frame, meaning(request.function()))?;
        let [there, back] =
            [frame.len(), mode.frame_length(request.reply_length())].map(|bytes| framing.time_for(bytes));
        // A late reply over TCP can neither collide with the next request nor pass for its answer.
        let quiet = if self.bus.is_serial() { timeouts.quiet_after } else { Duration::ZERO };
        self.bus.pending = Some(Pending {
            message,
            is_broadcast: unit == Unit::Broadcast,
            sent,
            deadline: sent + there + timeouts.reply,
            grace: back,
            quiet,
            echoed: false,
            noisy: false,
        });
        Ok(())
    }

    /// Lets an exchange that a cancel cut short run its course, then any quiet time, and drops what was left over.
    pub(super) fn await_idle(&mut self) -> Result<(), ConnectError> {
        if let Some(pending) = &self.bus.pending {
            let function = pending.message[1];
            self.await_answer(|pdu| (answered_function(pdu[0]) == function).then_some(()))?;
            self.bus.pending = None;
        }
        if std::mem::take(&mut self.bus.fresh) && self.bus.is_serial() {
            self.bus.quiet_until = self.now() + STALE_INPUT;
        }
        let quiet = self.bus.quiet_until > self.now();
        while let Some(decoded) = self.next_decoded(self.bus.quiet_until)? {
            self.bus.note_stray(&decoded);
        }
        if quiet {
            self.channel.explain(Meaning("traffic-discarded"));
        }
        let (longest, now) = (LONGEST_DELAY + 2 * self.timeout(), self.now());
        self.bus.unanswered.forget_older_than(longest, now);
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

    /// Sends the colon that begins an ASCII frame. A slave that takes its baud rate from the first character after
    /// power-on would otherwise go deaf on hearing RTU.
    pub fn offer_rate(&mut self) -> Result<(), ConnectError> {
        self.await_idle()?;
        self.channel.send(b":", Meaning("traffic-find-rate"))?;
        self.idle_for(self.framing().time_for(1) + STALE_INPUT + self.mode().gap(&self.framing()))
    }

    /// Takes in what came while nobody was listening, so that it cannot pass for the next reply.
    pub fn catch_up(&mut self) -> Result<(), ConnectError> {
        let pause = self.now() - self.bus.quiet_until;
        if pause > self.timeout() {
            (self.bus.last_exchange, self.bus.repeated_read) = (Exchange::default(), None);
        }
        if pause > UNATTENDED { self.idle_for(WAITING_INPUT) } else { Ok(()) }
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
            let (now, is_serial, bus) = (self.now(), self.bus.is_serial(), &mut *self.bus);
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
                Some(late @ Decoded::Late(_)) => {
                    bus.note_stray(&late);
                    self.channel.explain(Meaning("traffic-discarded"));
                }
                Some(Decoded::Message(message)) => {
                    let is_addressed = message[0] == pending.message[0] && !pending.is_broadcast;
                    let answer = decode(&message[1..]).filter(|_| is_addressed);
                    // The reply to functions 5 and 6 is a copy of the request, and a few others can be by chance.
                    if message == pending.message
                        && is_serial
                        && !pending.echoed
                        && (answer.is_none() || bus.echo != Echo::No)
                    {
                        (pending.echoed, bus.echo) = (true, Echo::Yes);
                        self.channel.explain(Meaning("traffic-echo"));
                    } else if answer.is_some() {
                        bus.unanswered.settle(&message);
                        let Exchange { request, reply } = &bus.last_exchange;
                        bus.likeness = match (is_serial && *reply == message, *request == pending.message) {
                            (false, _) => Likeness::None,
                            (true, false) => Likeness::Reply,
                            (true, true) => Likeness::RequestAndReply,
                        };
                        bus.last_exchange = Exchange { request: pending.message.clone(), reply: message };
                        self.channel.explain(Meaning("traffic-reply"));
                        self.channel.note_alive();
                        return Ok(answer);
                    } else {
                        // A frame with this request's transaction number is its reply, however unfit.
                        pending.noisy |= !is_serial;
                        if is_serial {
                            bus.note_stray(&Decoded::Message(message));
                        }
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
