//! Fast mode, which sends further reads without waiting for the replies.
//!
//! Replies carry no offset, so a batch counts only if each of its requests got exactly one good reply.

use std::collections::VecDeque;
use std::time::Duration;

use super::client::Client;
use super::frame::{self, BLOCK, Block, Decoder, ShortBlockEnd};
use super::{Alarm, DlgError, Status};
use crate::link::{Meaning, Moment};

/// Fewer blocks than this are not worth a batch and the status check after it.
const LEAST_BATCH: usize = 4;
/// However a batch ends, it waits up to this long for the logger to finish with the last request.
const LONGEST_LINGER: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FastMode {
    Off,
    On,
    /// A batch has gone out since the status was last seen.
    Unchecked,
    /// The overflow alarm is already on, and so could not warn us.
    Blind,
    Overran,
}

impl FastMode {
    pub(super) fn after_seeing(self, status: Status) -> Self {
        match (self, status.has(Alarm::SerialOverflow)) {
            (Self::Off | Self::Overran, _) => self,
            (_, false) => Self::On,
            (Self::Unchecked, true) => Self::Overran,
            (Self::On | Self::Blind, true) => Self::Blind,
        }
    }
}

pub(super) enum Batch {
    NotTried,
    Failed,
    /// Whole blocks, and whether something other than a block followed them.
    Read {
        bytes: Vec<u8>,
        ended: bool,
    },
}

impl Client<'_> {
    /// Reads up to `most` blocks from `offset`, if fast mode is on and would help.
    pub(super) fn read_batch(&mut self, offset: u64, spaced: bool, most: usize) -> Result<Batch, DlgError> {
        let count = self.pace.batch.min(most);
        let ready = self.state.fast == FastMode::On && self.is_in_sync() && count >= LEAST_BATCH;
        let Some((interval, round_trip)) = self.pace.interval().filter(|_| ready) else {
            return Ok(Batch::NotTried);
        };
        (self.state.fast, self.state.interrupted) = (FastMode::Unchecked, true);
        let mut stream = Stream {
            first: Some(self.detector.read_request(offset, spaced)),
            unsent: count,
            // With more requests unanswered the line has stalled, and would deliver the next ones in a bunch.
            window: round_trip.div_duration_f64(interval) as usize + 2,
            next: self.clock().now(),
            awaited: VecDeque::new(),
            round_trips: Vec::new(),
        };
        let outcome = self.stream(&mut stream, interval);
        self.clock().sleep((stream.next - self.clock().now()).min(LONGEST_LINGER));
        let batch = outcome?;
        self.state.interrupted = false;
        if matches!(batch, Batch::Failed) {
            self.channel.explain(Meaning("traffic-bad-reply"));
            self.pace.failed();
            self.note_failure(round_trip + interval);
        } else {
            stream.round_trips.iter().for_each(|&trip| self.pace.note(trip, true));
            self.pace.succeeded();
        }
        // A surplus reply shows only here, where it comes in place of the status.
        let failures = self.failures;
        self.status()?;
        Ok(if self.failures > failures { Batch::Failed } else { batch })
    }

    fn stream(&mut self, stream: &mut Stream, interval: Duration) -> Result<Batch, DlgError> {
        // There is no silence between these replies. A short block only ends the batch, and is read again.
        let mut decoder = Decoder::for_blocks(ShortBlockEnd::AtOnce);
        let (mut bytes, mut ended) = (Vec::new(), false);
        loop {
            let may_send = |stream: &Stream| stream.unsent > 0 && stream.awaited.len() < stream.window;
            if may_send(stream) && self.clock().now() >= stream.next {
                let request = stream.first.take().unwrap_or_else(|| "r".to_owned());
                let (frame, sent) =
                    (frame::encode(request.as_bytes(), self.detector.checksum()), self.clock().now());
                self.channel.send(&frame, Meaning("traffic-dlg-read-next"))?;
                // An offset takes longer on the logger's line than a bare `r`.
                stream.next = self.clock().now() + interval + super::FRAMING.time_for(request.len() - 1);
                stream.awaited.push_back(sent + super::FRAMING.time_for(request.len() - 1));
                stream.unsent -= 1;
            }
            let overdue = stream.awaited.front().map(|&sent| sent + self.state.reply_timeout);
            let Some(wake) = overdue.into_iter().chain(may_send(stream).then_some(stream.next)).min() else {
                return Ok(if decoder.is_in_frame() { Batch::Failed } else { Batch::Read { bytes, ended } });
            };
            let frames: Vec<_> =
                self.channel.receive(wake)?.iter().filter_map(|&byte| decoder.push(byte)).collect();
            if frames.is_empty() && overdue.is_some_and(|overdue| self.clock().now() >= overdue) {
                return Ok(Batch::Failed);
            }
            for frame in frames {
                let payload = self.detector.check(&frame);
                if matches!(payload, Some([b'r' | b'R', ..])) {
                    continue;
                }
                let Some((block, sent)) =
                    payload.and_then(frame::parse_block).zip(stream.awaited.pop_front())
                else {
                    return Ok(Batch::Failed);
                };
                self.channel.explain(Meaning("traffic-reply"));
                let repeats = payload.unwrap_or_default() == self.last_payload;
                self.last_payload = payload.unwrap_or_default().to_vec();
                match block {
                    _ if ended => {}
                    // A repeat could make up the count for a lost reply.
                    _ if repeats => return Ok(Batch::Failed),
                    Block::Data(data) if data.len() == BLOCK => {
                        stream.round_trips.push(self.clock().now() - sent);
                        bytes.extend(data);
                    }
                    _ => (ended, stream.unsent) = (true, 0),
                }
            }
        }
    }
}

struct Stream {
    /// The request that names the offset, until it is sent.
    first: Option<String>,
    unsent: usize,
    window: usize,
    /// No request is sent before this moment.
    next: Moment,
    /// When each unanswered request was sent.
    awaited: VecDeque<Moment>,
    round_trips: Vec<Duration>,
}
