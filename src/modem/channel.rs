//! The open connection to a device, which watches for the end of a call.
//!
//! A modem announces the end as text, even in mid-frame, and carrier detect may not be wired.

use std::time::Duration;

use super::ConnectError;
use crate::link::{Clock, Framing, Heartbeats, Line, Meaning, Moment};

const NO_CARRIER: &[u8] = b"NO CARRIER\r\n";
/// The text counts only when this much silence follows, since a log could contain it too.
const SILENCE_AFTER: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CarrierWatch {
    NoCall,
    Text,
    TextAndCarrier,
}

pub struct Channel<'a> {
    line: &'a mut Line,
    watch: CarrierWatch,
    received: Vec<u8>,
    /// The last bytes received, as many as `NO_CARRIER` has.
    tail: Vec<u8>,
    /// `NO CARRIER` has come, and nothing but lines of text since.
    announced: bool,
}

impl<'a> Channel<'a> {
    pub(super) fn new(line: &'a mut Line, watch: CarrierWatch) -> Self {
        Self { line, watch, received: Vec::new(), tail: Vec::new(), announced: false }
    }

    pub fn clock(&self) -> &dyn Clock {
        self.line.clock()
    }

    pub fn send(&mut self, bytes: &[u8], meaning: Meaning) -> Result<(), ConnectError> {
        Ok(self.line.send(bytes, meaning)?)
    }

    pub fn explain(&mut self, meaning: Meaning) {
        self.line.explain(meaning);
    }

    pub fn key(&mut self, lead: Duration) -> Result<(), ConnectError> {
        Ok(self.line.key(lead)?)
    }

    pub fn conceal(&mut self, on: bool) {
        self.line.conceal(on);
    }

    pub fn set_shield(&mut self, on: bool) -> bool {
        self.line.set_shield(on)
    }

    pub fn heartbeats(&self) -> Heartbeats {
        self.line.heartbeats()
    }

    pub fn heartbeats_in_reply(&self) -> &[Vec<u8>] {
        self.line.heartbeats_in_reply()
    }

    pub fn check_cancel(&self) -> Result<(), ConnectError> {
        Ok(self.line.check_cancel()?)
    }

    /// Returns whether the device's line was changed. In a call the PC's port leads only to its modem.
    pub fn reframe(&mut self, framing: Framing) -> bool {
        self.watch == CarrierWatch::NoCall && self.line.reframe(framing)
    }

    /// Records that the device has answered properly, so any earlier `NO CARRIER` was part of its data.
    pub fn note_alive(&mut self) {
        self.announced = false;
    }

    /// The next bytes to arrive, or none once `deadline` has passed.
    pub fn receive(&mut self, deadline: Moment) -> Result<&[u8], ConnectError> {
        let announced = self.watch != CarrierWatch::NoCall && self.announced;
        let until = if announced { self.line.after(SILENCE_AFTER) } else { deadline };
        self.received.clear();
        self.received.extend_from_slice(self.line.receive(until)?);
        if self.received.is_empty() {
            let carrier_gone =
                self.watch == CarrierWatch::TextAndCarrier && self.line.carrier() == Some(false);
            if announced || carrier_gone {
                self.line.explain(Meaning("traffic-call-dropped"));
                return Err(ConnectError::CallDropped);
            }
        }
        for &byte in &self.received {
            self.tail.drain(..self.tail.len().saturating_sub(NO_CARRIER.len() - 1));
            self.tail.push(byte);
            self.announced = self.tail == NO_CARRIER
                || (self.announced && matches!(byte, b'\r' | b'\n' | b' '..=b'~' | 0xA0..=0xFE));
        }
        // A stream of text must not extend the wait. If it is nothing else, it is the modem's own.
        if announced && self.clock().now() >= deadline + SILENCE_AFTER {
            if self.announced {
                self.line.explain(Meaning("traffic-call-dropped"));
                return Err(ConnectError::CallDropped);
            }
            self.received.clear();
        }
        Ok(&self.received)
    }

    /// Discards input until none has come for `gap`, but for no longer than `limit`.
    pub fn await_quiet(&mut self, gap: Duration, limit: Duration) -> Result<(), ConnectError> {
        let end = self.line.after(limit);
        while !self.receive(self.line.after(gap).min(end))?.is_empty() {}
        Ok(())
    }
}
