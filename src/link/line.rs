//! An open link with deadlines, cancelling and tracing: what every protocol talks through.
//!
//! A deadline is a fixed moment, so chatter cannot extend a wait.

use std::time::Duration;

use super::clock::CANCEL_SLICE;
use super::{
    Cancel, Clock, Direction, Framing, Heartbeats, Link, LinkError, Meaning, Moment, SharedClock, Trace,
    TraceEntry,
};

const WRITE_TIMEOUT: Duration = Duration::from_secs(3);
/// Received bytes that get no label are traced in entries of about this size.
const LONGEST_ENTRY: usize = 256;

pub struct Line {
    link: Box<dyn Link>,
    clock: SharedClock,
    cancel: Cancel,
    trace: Trace,
    buffer: [u8; 256],
    untraced: Vec<u8>,
    /// Whether the last byte received was anything but a line end.
    mid_line: bool,
    /// Whether digits are kept out of the trace: a secret and its echo are on the line.
    concealing: bool,
    /// Whether a cancel is being ignored.
    shield: bool,
    /// From this moment on, the line behaves as if cancelled.
    pub call_deadline: Option<Moment>,
}

impl Line {
    pub fn new(link: Box<dyn Link>, clock: SharedClock, cancel: Cancel, trace: Trace) -> Self {
        Self {
            link,
            clock,
            cancel,
            trace,
            buffer: [0; 256],
            untraced: Vec::new(),
            mid_line: false,
            concealing: false,
            shield: false,
            call_deadline: None,
        }
    }

    pub fn clock(&self) -> &dyn Clock {
        &*self.clock
    }

    pub fn after(&self, length: Duration) -> Moment {
        self.clock.now() + length
    }

    pub fn set_cancel(&mut self, cancel: Cancel) {
        // A panic may have left the shield up.
        (self.cancel, self.shield) = (cancel, false);
    }

    /// Sends what follows to another trace.
    pub fn set_trace(&mut self, trace: Trace) {
        self.trace_received(None);
        self.trace = trace;
    }

    pub fn send(&mut self, bytes: &[u8], meaning: Meaning) -> Result<(), LinkError> {
        self.check_cancel()?;
        self.trace_received(None);
        self.record(Direction::Sent, bytes.to_vec(), Some(meaning));
        let (mut deadline, mut rest) = (self.after(WRITE_TIMEOUT), bytes);
        loop {
            let written = self.link.write(rest, CANCEL_SLICE)?;
            if written > 0 {
                (deadline, rest) = (self.after(WRITE_TIMEOUT), &rest[written..]);
            }
            if rest.is_empty() {
                return Ok(());
            }
            self.check_cancel()?;
            if self.clock.now() >= deadline {
                return Err(LinkError::Blocked);
            }
        }
    }

    /// The next bytes to arrive, or none once `deadline` has passed.
    pub fn receive(&mut self, deadline: Moment) -> Result<&[u8], LinkError> {
        loop {
            self.check_cancel()?;
            let left = deadline - self.clock.now();
            if left.is_zero() {
                return Ok(&[]);
            }
            let count = self.link.read(&mut self.buffer, left.min(CANCEL_SLICE))?;
            if count > 0 {
                if self.untraced.len() >= LONGEST_ENTRY {
                    self.trace_received(None);
                }
                self.untraced.extend_from_slice(&self.buffer[..count]);
                self.mid_line = !matches!(self.buffer[count - 1], b'\r' | b'\n');
                return Ok(&self.buffer[..count]);
            }
        }
    }

    /// Whether the next bytes would go on with a line of text whose beginning has been read already.
    pub fn is_mid_line(&self) -> bool {
        self.mid_line
    }

    pub fn ignore_for(&mut self, length: Duration) -> Result<(), LinkError> {
        let deadline = self.after(length);
        while !self.receive(deadline)?.is_empty() {}
        Ok(())
    }

    /// Labels, in the trace, the bytes received since the last label. The link learns whether they were of use.
    pub fn explain(&mut self, meaning: Meaning) {
        if let Some(is_accepted) = meaning.verdict() {
            self.link.note_verdict(is_accepted);
        }
        self.trace_received(Some(meaning));
    }

    /// Runs `exchange` with every digit, sent or received, masked in the trace.
    pub fn concealed<T>(&mut self, exchange: impl FnOnce(&mut Self) -> T) -> T {
        self.conceal(true);
        let result = exchange(self);
        self.conceal(false);
        result
    }

    /// Does the work of [`Self::concealed`] for a type that wraps the line.
    pub fn conceal(&mut self, on: bool) {
        self.trace_received(None);
        self.concealing = on;
    }

    /// Runs clean-up that must finish even though the job was cancelled.
    pub fn shielded<T>(&mut self, clean_up: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.set_shield(true);
        let result = clean_up(self);
        self.set_shield(before);
        result
    }

    /// Does the work of [`Self::shielded`] for a type that wraps the line. Returns the previous state.
    pub fn set_shield(&mut self, on: bool) -> bool {
        std::mem::replace(&mut self.shield, on)
    }

    pub fn reframe(&mut self, framing: Framing) -> bool {
        self.link.reframe(framing)
    }

    pub fn set_dtr(&mut self, high: bool) {
        self.link.set_dtr(high);
    }

    /// Raises RTS and gives a radio `lead` to come on the air, for the send that follows.
    pub fn key(&mut self, lead: Duration) -> Result<(), LinkError> {
        self.link.set_rts(true);
        self.ignore_for(lead).inspect_err(|_| self.link.set_rts(false))
    }

    pub fn carrier(&mut self) -> Option<bool> {
        self.link.carrier()
    }

    pub fn has_ended(&mut self) -> bool {
        self.link.has_ended()
    }

    pub fn heartbeats(&self) -> Heartbeats {
        self.link.heartbeats()
    }

    pub fn heartbeats_in_reply(&self) -> &[Vec<u8>] {
        self.link.heartbeats_in_reply()
    }

    pub fn check_cancel(&self) -> Result<(), LinkError> {
        let over = self.cancel.is_cancelled()
            || self.call_deadline.is_some_and(|call_deadline| self.clock.now() >= call_deadline);
        if over && !self.shield { Err(LinkError::Cancelled) } else { Ok(()) }
    }

    fn trace_received(&mut self, meaning: Option<Meaning>) {
        if !self.untraced.is_empty() {
            let bytes = std::mem::take(&mut self.untraced);
            self.record(Direction::Received, bytes, meaning);
        }
    }

    fn record(&self, direction: Direction, mut bytes: Vec<u8>, meaning: Option<Meaning>) {
        // An echo of the PIN can also come after its exchange has timed out.
        let late_echo = memchr::memmem::find(&bytes, b"CPIN=");
        if let Some(from) = if self.concealing { Some(0) } else { late_echo } {
            bytes[from..].iter_mut().filter(|byte| byte.is_ascii_digit()).for_each(|digit| *digit = b'*');
        }
        self.link.mask_secrets(&mut bytes);
        self.trace.push(TraceEntry { time: self.clock.civil(), direction, bytes, meaning });
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.trace_received(None);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::link::SimulatedClock;

    /// Floods the input, never drains the output, and cancels at a set moment.
    struct Stuck {
        clock: SharedClock,
        cancel: Cancel,
        cancel_at: Moment,
    }

    impl Stuck {
        fn pass(&self, length: Duration) {
            self.clock.sleep(length);
            if self.clock.now() >= self.cancel_at {
                self.cancel.cancel();
            }
        }
    }

    impl Link for Stuck {
        fn read(&mut self, buffer: &mut [u8], _: Duration) -> Result<usize, LinkError> {
            self.pass(Duration::from_millis(1));
            Ok(buffer.len())
        }

        fn write(&mut self, _: &[u8], wait: Duration) -> Result<usize, LinkError> {
            self.pass(wait);
            Ok(0)
        }
    }

    fn stuck_line(cancel_after: Duration) -> Line {
        let clock: SharedClock = Arc::new(SimulatedClock::default());
        let cancel = Cancel::default();
        let link =
            Stuck { clock: clock.clone(), cancel: cancel.clone(), cancel_at: clock.now() + cancel_after };
        Line::new(Box::new(link), clock, cancel, Trace::default())
    }

    fn elapsed(line: &Line) -> Duration {
        line.clock().now() - Moment::default()
    }

    #[test]
    fn blocked_output_fails_or_cancels_promptly() {
        let mut line = stuck_line(Duration::MAX);
        assert_eq!(line.send(b"x", Meaning("")), Err(LinkError::Blocked));
        let mut line = stuck_line(Duration::from_secs(1));
        assert_eq!(line.send(b"x", Meaning("")), Err(LinkError::Cancelled));
        assert!(elapsed(&line) <= Duration::from_millis(1200));
    }

    #[test]
    fn a_flood_extends_no_wait_and_fills_no_memory() {
        let mut line = stuck_line(Duration::from_secs(11));
        assert_eq!(line.ignore_for(Duration::from_secs(10)), Ok(()));
        assert_eq!(elapsed(&line), Duration::from_secs(10));
        assert!(line.untraced.len() <= 2 * LONGEST_ENTRY);
        assert_eq!(line.ignore_for(Duration::from_secs(10)), Err(LinkError::Cancelled));
        assert!(elapsed(&line) <= Duration::from_millis(11_200));
    }
}
