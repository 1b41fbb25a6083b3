//! One request at a time, each matched with its own reply.
//!
//! Replies do not say which request they answer, so after any failure a late one could pass for the next. The client is
//! then *out of sync*: before anything else it sends `v` and discards all that precedes the reply, whose shape no other
//! has.

use std::time::Duration;

use jiff::civil::DateTime;

use super::dialect::ChecksumDetector;
use super::frame::{self, Block, Checksum, Decoder, Frame, ShortBlockEnd, Versions};
use super::pace::Pace;
use super::{Dialect, DlgError, FastMode, Snapshot, Status};
use crate::link::{Clock, Framing, Heartbeats, Meaning};
use crate::modem::Channel;

/// A job gives up after this many failures in a row.
pub(super) const TRIES: u32 = 6;
/// After this many total silences the unlikely `Shifted` checksum is risked.
const SILENCES_BEFORE_PROBING: u32 = 4;
/// The rest of a damaged reply must pass before the next request: the logger has one receive buffer.
const QUIET: Duration = Duration::from_millis(60);

/// What is known of one logger. It outlives connections.
#[derive(Clone, Debug)]
pub struct ClientState {
    pub(super) reply_timeout: Duration,
    pub fast: FastMode,
    pub dialect: Dialect,
    /// Finding the dialect took frames that the logger rejected, which sets an alarm in it.
    pub probed: bool,
    /// A cancel cut the last exchange short, so the logger may still be busy with it.
    pub(super) interrupted: bool,
}

impl ClientState {
    pub fn new(timeout: Duration, framing: &Framing, dialect: Dialect) -> Self {
        Self {
            reply_timeout: timeout + framing.time_for(frame::LONGEST_FRAME),
            fast: FastMode::Off,
            dialect,
            probed: false,
            interrupted: false,
        }
    }
}

/// How one exchange failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Failure {
    Silence,
    /// The reply was damaged, cut short, or not the one to this request.
    Garbled,
}

impl From<Failure> for DlgError {
    fn from(cause: Failure) -> Self {
        match cause {
            Failure::Silence => Self::NoReply,
            Failure::Garbled => Self::BadReply,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Reply<T> {
    Got(T),
    Failed(Failure),
}

pub(super) struct Client<'a> {
    pub channel: Channel<'a>,
    pub pace: Pace,
    pub state: &'a mut ClientState,
    pub detector: ChecksumDetector,
    versions: Option<Versions>,
    in_sync: bool,
    /// A reply on this connection looked fine and was not.
    was_misled: bool,
    failures_in_a_row: u32,
    /// Counts the failed exchanges on this connection.
    pub failures: u32,
    pub last_payload: Vec<u8>,
    last_was_read: bool,
    /// The line must be silent for this long before the client resynchronises.
    quiet: Duration,
    pub last_status: Option<Status>,
    /// The last good exchange took this long.
    pub round_trip: Duration,
}

impl<'a> Client<'a> {
    pub fn new(channel: Channel<'a>, state: &'a mut ClientState) -> Self {
        let detector = ChecksumDetector::new(state.dialect.shifted_checksum == Some(true));
        Self {
            channel,
            pace: Pace::default(),
            state,
            detector,
            versions: None,
            in_sync: false,
            was_misled: false,
            failures_in_a_row: 0,
            failures: 0,
            last_payload: Vec::new(),
            last_was_read: false,
            quiet: QUIET,
            last_status: None,
            round_trip: Duration::ZERO,
        }
    }

    pub fn clock(&self) -> &dyn Clock {
        self.channel.clock()
    }

    /// A gateway's heartbeats can put a reply in the same doubt as a loss of sync does.
    pub fn is_in_sync(&self) -> bool {
        self.in_sync && self.channel.heartbeats() != Heartbeats::InDoubt
    }

    pub fn has_failed(&self) -> bool {
        self.failures > 0
    }

    /// Records that a reply looked fine but cannot be right.
    pub fn lose_sync(&mut self) {
        self.in_sync = false;
        self.was_misled = true;
    }

    /// Records a failed batch, whose replies may go on for `quiet`.
    pub fn note_failure(&mut self, quiet: Duration) {
        (self.in_sync, self.quiet, self.failures) = (false, quiet, self.failures + 1);
    }

    pub fn snapshot(&mut self) -> Result<Snapshot, DlgError> {
        let status = self.status()?;
        let (clock, pc_clock) = self.read_clock()?;
        let Versions { hardware, firmware } = self.versions.clone().ok_or(DlgError::NoReply)?;
        Ok(Snapshot { hardware, firmware, status, clock, pc_clock })
    }

    pub fn status(&mut self) -> Result<Status, DlgError> {
        let status = self.ask("z", Meaning("traffic-status"), frame::parse_status)?;
        self.last_status = Some(status);
        self.state.fast = self.state.fast.after_seeing(status);
        Ok(status)
    }

    /// The logger's time, and the PC's at the same moment.
    pub fn read_clock(&mut self) -> Result<(Option<DateTime>, DateTime), DlgError> {
        let clock = self.ask("t", Meaning("traffic-clock"), frame::parse_clock)?;
        Ok((clock, self.clock().civil().saturating_sub(self.round_trip / 2)))
    }

    /// Sends `R` until it is answered.
    pub fn read_at(&mut self, offset: u64, spaced: bool) -> Result<Block, DlgError> {
        self.retry(|client| client.try_read_at(offset, spaced))
    }

    pub fn try_read_at(&mut self, offset: u64, spaced: bool) -> Result<Reply<Block>, DlgError> {
        self.ensure_sync()?;
        let request = self.detector.read_request(offset, spaced);
        // A short block is confirmed by a read from further back, which the first cannot be.
        let decoder =
            if offset == 0 { Decoder::for_blocks(ShortBlockEnd::AfterSilence) } else { self.block_decoder() };
        self.exchange(&request, Meaning("traffic-dlg-read"), decoder, frame::parse_block)
    }

    /// Sends `r`, which makes sense only while in sync.
    pub fn try_read_next(&mut self) -> Result<Reply<Block>, DlgError> {
        self.exchange("r", Meaning("traffic-dlg-read-next"), self.block_decoder(), frame::parse_block)
    }

    /// Until something goes wrong, a short block is accepted without waiting for silence.
    fn block_decoder(&self) -> Decoder {
        let wary = self.was_misled || self.has_failed();
        Decoder::for_blocks(if wary { ShortBlockEnd::AfterSilence } else { ShortBlockEnd::AtOnceIfText })
    }

    /// Sends a command that changes the logger, once. It may have been carried out even if the exchange fails.
    pub fn command(&mut self, request: &str, meaning: Meaning) -> Result<Reply<()>, DlgError> {
        self.exchange(request, meaning, Decoder::default(), |payload| payload.is_empty().then_some(()))
    }

    fn ask<T>(
        &mut self,
        request: &str,
        meaning: Meaning,
        parse: fn(&[u8]) -> Option<T>,
    ) -> Result<T, DlgError> {
        self.retry(|client| {
            client.ensure_sync()?;
            client.exchange(request, meaning, Decoder::default(), parse)
        })
    }

    /// Repeats an exchange that changes nothing until it is answered.
    fn retry<T>(
        &mut self,
        mut exchange: impl FnMut(&mut Self) -> Result<Reply<T>, DlgError>,
    ) -> Result<T, DlgError> {
        let mut tries = 0;
        loop {
            tries += 1;
            match exchange(self)? {
                Reply::Got(value) => return Ok(value),
                Reply::Failed(cause) if tries == TRIES => return Err(cause.into()),
                Reply::Failed(_) => {}
            }
        }
    }

    pub fn ensure_sync(&mut self) -> Result<(), DlgError> {
        let (mut worst, mut silences, mut risked) = (Failure::Silence, 0, false);
        for attempt in 0..TRIES {
            if self.in_sync {
                break;
            }
            // The `Shifted` checksum gets one try, since the logger may only have been slow to wake.
            let probing =
                self.state.dialect.shifted_checksum.is_none() && silences == SILENCES_BEFORE_PROBING;
            let shifted = self.state.dialect.shifted_checksum.unwrap_or(probing || (risked && silences == 0));
            risked |= probing;
            if attempt > 0 || self.failures_in_a_row >= 2 {
                // Noise may also have made the detector choose wrongly between `InPlace` and `Marked`.
                self.detector = ChecksumDetector::new(shifted);
            }
            if attempt > 0 || self.versions.is_some() || self.state.interrupted {
                let quiet = std::mem::replace(&mut self.quiet, QUIET);
                self.channel.await_quiet(quiet, self.state.reply_timeout)?;
            }
            match self.ask_versions()? {
                Reply::Got(versions) => {
                    self.state.probed |= risked;
                    self.state.dialect.shifted_checksum = Some(shifted);
                    self.versions = Some(versions);
                    self.in_sync = true;
                }
                Reply::Failed(cause) => {
                    // A damaged reply suggests that the logger took our frame.
                    silences = if cause == Failure::Silence { silences + 1 } else { 0 };
                    self.failures += 1;
                    worst = worst.max(cause);
                }
            }
        }
        if self.in_sync { Ok(()) } else { Err(worst.into()) }
    }

    /// Sends `v` and waits for its reply, skipping any other frames.
    fn ask_versions(&mut self) -> Result<Reply<Versions>, DlgError> {
        let request = frame::encode(b"v", self.detector.checksum());
        self.channel.send(&request, Meaning("traffic-versions"))?;
        let deadline = self.clock().now() + self.state.reply_timeout;
        let mut decoder = Decoder::default();
        let mut heard = false;
        loop {
            let bytes = self.channel.receive(deadline)?;
            if bytes.is_empty() {
                self.channel.explain(Meaning("traffic-discarded"));
                return Ok(Reply::Failed(if heard || decoder.is_in_frame() {
                    Failure::Garbled
                } else {
                    Failure::Silence
                }));
            }
            for frame in bytes.iter().filter_map(|&byte| decoder.push(byte)) {
                // A copy checks the frame, so that the detector learns nothing from a stale one.
                let mut detector = self.detector;
                let payload = detector.check(&frame);
                // An intact frame of another shape is an echo, a stale reply or a rejection.
                heard |= payload.is_none() && frame.payload(Checksum::Shifted).is_none();
                if let Some(versions) = payload.and_then(frame::parse_versions) {
                    self.detector = detector;
                    self.last_payload = payload.unwrap_or_default().to_vec();
                    self.channel.explain(Meaning("traffic-reply"));
                    return Ok(Reply::Got(versions));
                }
            }
        }
    }

    /// A block that repeats the last one is returned, since a file can repeat itself, but the client loses sync.
    fn exchange<T>(
        &mut self,
        request: &str,
        meaning: Meaning,
        decoder: Decoder,
        parse: fn(&[u8]) -> Option<T>,
    ) -> Result<Reply<T>, DlgError> {
        self.in_sync = false;
        self.state.interrupted = true;
        let start = self.clock().now();
        self.channel.send(&frame::encode(request.as_bytes(), self.detector.checksum()), meaning)?;
        let payload = match self.await_frame(request, decoder)? {
            Reply::Got(frame) => self.detector.check(&frame).map(<[u8]>::to_vec).ok_or(Failure::Garbled),
            Reply::Failed(cause) => Err(cause),
        };
        self.state.interrupted = false;
        // The replies to `t` and `z` can begin like data, so a repeat of the last reply is suspect.
        let repeated = payload.as_ref().is_ok_and(|payload| *payload == self.last_payload);
        let is_read = request.starts_with(['R', 'r']);
        let both_reads = std::mem::replace(&mut self.last_was_read, is_read) && is_read;
        let value = payload.and_then(|payload| {
            self.last_payload = payload;
            let mut heartbeats = self.channel.heartbeats_in_reply().iter();
            let is_cut = is_read && heartbeats.any(|text| could_be_cut_from(&self.last_payload, text));
            let stale = (repeated && !both_reads) || frame::parse_versions(&self.last_payload).is_some();
            let value = parse(&self.last_payload).filter(|_| !stale && !is_cut);
            // The true reply may still be coming, and the logger is busy until then.
            self.quiet = match value {
                None => self.state.reply_timeout,
                Some(_) if repeated => QUIET + self.round_trip,
                Some(_) => QUIET,
            };
            value.ok_or(Failure::Garbled)
        });
        match value {
            Ok(value) => {
                self.channel.explain(Meaning("traffic-reply"));
                self.in_sync = !repeated;
                self.round_trip = self.clock().now() - start;
                if !self.last_was_read || self.last_payload.len() > frame::BLOCK {
                    let offset = super::FRAMING.time_for(request.len() - 1);
                    self.pace.note(self.round_trip.saturating_sub(offset), self.last_was_read);
                }
                self.failures_in_a_row = 0;
                Ok(Reply::Got(value))
            }
            Err(cause) => {
                self.channel.explain(Meaning("traffic-bad-reply"));
                self.failures_in_a_row += 1;
                self.failures += 1;
                Ok(Reply::Failed(cause))
            }
        }
    }

    /// The one frame that follows `request`, leaving aside its echo on a current loop or RS-485 line.
    fn await_frame(&mut self, request: &str, mut decoder: Decoder) -> Result<Reply<Frame>, DlgError> {
        let deadline = self.clock().now() + self.state.reply_timeout;
        let checksum = self.detector.checksum();
        loop {
            // A serial server may hold back the rest of a block until all of it has come.
            let silence = decoder.may_have_ended().map(|missing| QUIET + super::FRAMING.time_for(missing));
            let until = silence.map_or(deadline, |silence| deadline.min(self.clock().now() + silence));
            let bytes = self.channel.receive(until)?;
            if bytes.is_empty() {
                return Ok(match decoder.end_at_silence() {
                    Some(frame) => Reply::Got(frame),
                    None if decoder.is_in_frame() => Reply::Failed(Failure::Garbled),
                    None => Reply::Failed(Failure::Silence),
                });
            }
            let frames = bytes.iter().filter_map(|&byte| decoder.push(byte));
            let mut replies: Vec<Frame> =
                frames.filter(|frame| frame.payload(checksum) != Some(request.as_bytes())).collect();
            if let Some(frame) = replies.pop() {
                let alone = replies.is_empty() && !decoder.is_in_frame();
                return Ok(if alone { Reply::Got(frame) } else { Reply::Failed(Failure::Garbled) });
            }
        }
    }
}

/// Returns whether a short block could be a full one whose data held the text of `heartbeat`, and lost it to the link.
/// The checksum shows such a loss, unless the text's sum is one that it is blind to.
fn could_be_cut_from(payload: &[u8], heartbeat: &[u8]) -> bool {
    let missing = (1 + frame::BLOCK).saturating_sub(payload.len());
    let sum = heartbeat.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte));
    let count =
        missing.checked_div(heartbeat.len()).filter(|count| *count > 0 && count * heartbeat.len() == missing);
    count.is_some_and(|count| matches!(sum.wrapping_mul(count as u8), 0x00 | 0x10 | 0xF0))
}
