//! The dialogue: one request, and its reply in one frame or many.
//!
//! An Ack has no number, so each one moves the unit on. One is therefore sent only for a frame that is new, or
//! that we asked to have repeated. And a request is repeated as it is, since SendLastFrame after a request that
//! the unit never heard would bring the last job's frame.

use std::collections::VecDeque;
use std::time::Duration;

use super::frame::{Decoder, Frame, LONGEST_FRAME};
use super::{BabucError, Opcode, Profile, UnitId};
use crate::link::{Clock, Framing, Meaning};
use crate::modem::Channel;

const TRIES: u32 = 6;
/// A transfer cannot be resumed, and is tried from its start this many times.
const ATTEMPTS: u32 = 3;
/// The unit may search its memory for this long before the first frame (manual, 4.6.4).
const SEARCH_TIME: Duration = Duration::from_secs(3);
/// The rest of a damaged frame is let pass first: the line may be half duplex.
const QUIET: Duration = Duration::from_millis(60);
/// The shortest frame that a unit can be set to, of 64 bytes, holds this many bytes of whole values.
const LEAST_FULL_DATA: usize = 48;
/// This is far more than any memory card that the unit takes.
const LONGEST_REPLY: usize = 64 << 20;

/// How one unit is reached.
#[derive(Clone, Debug)]
pub struct Route {
    pub profile: Profile,
    pub id: UnitId,
    /// The unit's replies carry this ID.
    pub reply_id: UnitId,
    pub timeout: Duration,
    pub framing: Framing,
    pub rts_lead: Option<Duration>,
}

/// How many frames a reply has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    One,
    /// The frames go on up to a LastFrame.
    Many,
    /// There are many frames, unless the unit goes on ignoring the first one's Ack: a reply that fits one frame needs
    /// none.
    Unknown,
    /// This is like `Unknown`, where the manual speaks of one frame only.
    LikelyOne,
}

pub struct Client<'a> {
    channel: Channel<'a>,
    pub(super) route: &'a Route,
    decoder: Decoder,
    heard: VecDeque<Option<Frame>>,
    last_sent: Option<Frame>,
    /// The silence to wait for before the next request, in case something of the last is still on its way.
    quiet: Duration,
    /// This is the worst failure so far, which is reported if no good frame comes.
    failure: BabucError,
}

impl<'a> Client<'a> {
    pub fn new(channel: Channel<'a>, route: &'a Route) -> Self {
        Self {
            channel,
            route,
            decoder: Decoder::default(),
            heard: VecDeque::new(),
            last_sent: None,
            quiet: QUIET,
            failure: BabucError::NoReply,
        }
    }

    pub fn clock(&self) -> &dyn Clock {
        self.channel.clock()
    }

    /// Returns the data of the whole reply. `progress` is told how many bytes there are so far.
    pub(super) fn ask(
        &mut self,
        request: Opcode,
        data: &[u8],
        extent: Extent,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Vec<u8>, BabucError> {
        let mut attempts = 0;
        loop {
            attempts += 1;
            let first = self.first_frame(request, data);
            let begun = first.is_ok();
            let outcome = first.and_then(|first| self.rest(first, extent, progress));
            if extent != Extent::One
                && outcome.is_err()
                && (begun || matches!(outcome, Err(BabucError::Connect(_))))
            {
                self.end_transfer();
            }
            match outcome {
                Err(BabucError::NoReply | BabucError::BadReply) if begun && attempts < ATTEMPTS => {}
                // The answer to a repetition may still be on its way, and the next job would take it for its own.
                Ok(data) if self.quiet > QUIET => {
                    _ = self.await_quiet();
                    return Ok(data);
                }
                outcome => return outcome,
            }
        }
    }

    /// Ends the transfer, even after a cancel. If that message is lost, the next request starts afresh all the same.
    fn end_transfer(&mut self) {
        let before = self.channel.set_shield(true);
        _ = self.send(Opcode::EndTrasm, &[]);
        self.channel.set_shield(before);
        self.quiet = self.route.timeout;
    }

    fn first_frame(&mut self, request: Opcode, data: &[u8]) -> Result<Frame, BabucError> {
        self.await_quiet()?;
        self.failure = BabucError::NoReply;
        let reply_wait =
            self.route.timeout + if request == Opcode::TrMemRel { SEARCH_TIME } else { Duration::ZERO };
        for _ in 0..TRIES {
            self.send(request, data)?;
            let answers = |profile: &Profile, frame: &Frame| match profile.meaning(frame.opcode) {
                Some(Opcode::Alert | Opcode::NotAck) => true,
                meaning if request == Opcode::SetCfgMem => meaning == Some(Opcode::Ack),
                // A block of configuration names itself.
                meaning => {
                    let fits = request != Opcode::TrCfgMem || frame.data.starts_with(data);
                    fits && frame.number == 0
                        && meaning.is_none_or(|meaning| meaning == request || meaning == Opcode::LastFrame)
                }
            };
            if let Some(frame) = self.await_frame(reply_wait, answers)? {
                return self.unless_refused(request, frame);
            }
        }
        Err(self.failure.clone())
    }

    fn unless_refused(&self, sent: Opcode, frame: Frame) -> Result<Frame, BabucError> {
        match self.route.profile.meaning(frame.opcode) {
            Some(Opcode::Alert) => Err(BabucError::Alert(frame.data.first().copied())),
            Some(Opcode::NotAck) => Err(BabucError::NotAck(sent)),
            // It has a refusal's length, and must not be saved as data because the profile lacks that opcode.
            None if frame.data.is_empty() => self.route.profile.code(Opcode::NotAck).map(|_| frame),
            None if frame.data.len() == 1 && frame.number == 0 => {
                self.route.profile.code(Opcode::Alert).map(|_| frame)
            }
            _ => Ok(frame),
        }
    }

    fn rest(
        &mut self,
        first: Frame,
        extent: Extent,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Vec<u8>, BabucError> {
        let route = self.route;
        let is_last = |frame: &Frame| route.profile.meaning(frame.opcode) == Some(Opcode::LastFrame);
        let (mut data, mut last) = (first.data.clone(), first);
        let (mut answer, mut misses, mut ignored_acks) = (Some(Opcode::Ack), 0, 0);
        let mut asked_again = false;
        while extent != Extent::One && !is_last(&last) {
            if let Some(answer) = answer.take() {
                progress(data.len());
                asked_again = answer == Opcode::SendLastFrame;
                // Without that opcode, all that is left is to begin again.
                self.send(answer, &[]).map_err(|error| {
                    if error == BabucError::NoOpcode(answer) { self.failure.clone() } else { error }
                })?;
            }
            let may_be_whole = extent != Extent::Many && data.len() == last.data.len();
            let seems_whole = may_be_whole && (extent == Extent::LikelyOne || data.len() < LEAST_FULL_DATA);
            let Some(frame) = self.await_frame(route.timeout, |_, _| true)? else {
                (answer, misses) = (Some(Opcode::SendLastFrame), misses + 1);
                if seems_whole && route.profile.code(Opcode::SendLastFrame).is_err() {
                    // If the next frame was lost instead, the one after it shows that by its number.
                    answer = Some(Opcode::Ack);
                    if misses == 2 {
                        self.quiet = QUIET;
                        break;
                    }
                }
                if misses >= TRIES {
                    return Err(if ignored_acks + 1 >= TRIES {
                        BabucError::Unended
                    } else {
                        self.failure.clone()
                    });
                }
                continue;
            };
            let frame = match self.unless_refused(Opcode::Ack, frame) {
                Err(BabucError::NotAck(_)) if may_be_whole => break,
                frame => frame?,
            };
            if frame.number == last.number.wrapping_add(1) && (frame.opcode == last.opcode || is_last(&frame))
            {
                data.extend_from_slice(&frame.data);
                (last, answer, misses, ignored_acks) = (frame, Some(Opcode::Ack), 0, 0);
            } else if frame == last && misses < TRIES {
                ignored_acks += u32::from(asked_again);
                if may_be_whole && ignored_acks == if seems_whole { 2 } else { TRIES - 1 } {
                    self.quiet = QUIET;
                    break;
                }
                (answer, misses) = (asked_again.then_some(Opcode::Ack), misses + u32::from(!asked_again));
            } else {
                return Err(BabucError::BadReply);
            }
            if data.len() > LONGEST_REPLY {
                return Err(BabucError::TooLong);
            }
        }
        progress(data.len());
        Ok(data)
    }

    fn send(&mut self, opcode: Opcode, data: &[u8]) -> Result<(), BabucError> {
        let Route { profile, id, rts_lead, .. } = self.route;
        let frame = Frame { id: *id, number: 0, opcode: profile.code(opcode)?, data: data.to_vec() };
        let meaning = match opcode {
            Opcode::Ack => Meaning("traffic-babuc-ack"),
            Opcode::SendLastFrame => Meaning("traffic-babuc-again"),
            Opcode::EndTrasm => Meaning("traffic-babuc-end"),
            _ => Meaning("traffic-babuc-request"),
        };
        rts_lead.map(|lead| self.channel.key(lead)).transpose()?;
        self.channel.send(&frame.encode(profile.checksum), meaning)?;
        self.last_sent = Some(frame);
        Ok(())
    }

    fn await_quiet(&mut self) -> Result<(), BabucError> {
        let longest = self.route.timeout + self.route.framing.time_for(LONGEST_FRAME);
        self.channel.await_quiet(std::mem::take(&mut self.quiet), longest)?;
        (self.decoder, self.heard) = Default::default();
        Ok(())
    }

    /// Returns our unit's next frame that is `wanted`, past our own echo, or `None` after damage or silence.
    fn await_frame(
        &mut self,
        reply_wait: Duration,
        wanted: impl Fn(&Profile, &Frame) -> bool,
    ) -> Result<Option<Frame>, BabucError> {
        let Route { profile, framing, reply_id, rts_lead, .. } = self.route;
        let sending = framing.time_for(self.last_sent.as_ref().map_or(0, |frame| frame.data.len() + 14));
        // The unit keys its own radio first. A frame that has begun is given its time on the line besides.
        let mut deadline = self.clock().now() + sending + rts_lead.unwrap_or_default() + reply_wait;
        let (mut grace, mut in_frame) = (framing.time_for(LONGEST_FRAME), false);
        loop {
            match self.heard.pop_front() {
                Some(Some(frame)) if Some(&frame) == self.last_sent.as_ref() => {
                    self.channel.explain(Meaning("traffic-echo"))
                }
                Some(Some(frame)) if frame.id == *reply_id && wanted(profile, &frame) => {
                    self.channel.explain(Meaning("traffic-reply"));
                    self.channel.note_alive();
                    return Ok(Some(frame));
                }
                Some(Some(frame)) => {
                    self.channel.explain(Meaning("traffic-discarded"));
                    self.failure = if frame.id == *reply_id {
                        BabucError::BadReply
                    } else {
                        BabucError::OtherUnit(frame.id)
                    };
                }
                Some(None) if self.heard.is_empty() => {
                    // What looked like the end of a damaged frame may have been noise before a good one.
                    self.failure = BabucError::BadReply;
                    deadline = deadline.min(self.clock().now() + QUIET);
                }
                Some(None) => {}
                None => match self.channel.receive(deadline)? {
                    [] if in_frame && !grace.is_zero() => deadline = deadline + std::mem::take(&mut grace),
                    [] => break,
                    bytes => {
                        for &byte in bytes {
                            let ended = self.decoder.push(byte);
                            in_frame = ended.is_none();
                            self.heard.extend(ended.map(|body| {
                                body.filter(|body| body.is_intact(profile.checksum)).map(|body| body.frame())
                            }));
                        }
                    }
                },
            }
        }
        if in_frame {
            self.failure = BabucError::BadReply;
        }
        self.channel.explain(Meaning("traffic-bad-reply"));
        self.quiet = self.route.timeout;
        Ok(None)
    }
}
