//! Borrowing one of the module's two handles, and giving it back whatever happens.

use std::ops::Range;

use super::exchange::Outcome;
use super::frame::Command;
use super::{CardPath, Client, Fault, Handle, Meter, Mode, SdiError, reply};

/// A stretch of a file that one `R` can carry.
pub(super) type Span = Range<u32>;

impl Client<'_> {
    pub(super) fn with_file<T>(
        &mut self,
        path: &CardPath,
        mode: Mode,
        work: impl FnOnce(&mut Self, Handle) -> Result<T, SdiError>,
    ) -> Result<T, SdiError> {
        let handle = self.free_handle()?.ok_or(SdiError::NoFreeHandle)?;
        let outcome = self.retry(|client| {
            let command = Command::Open(handle, client.locate(path)?, mode);
            client.state.borrowed.push(handle);
            let outcome = client.exchange(&command, reply::nothing)?;
            if outcome == Outcome::Done(()) {
                return Ok(outcome);
            }
            // Opening cannot be repeated, so see whether it happened.
            let refused = client.last;
            if client.free_handle()? != Some(handle) {
                client.state.failures += 1;
                return Ok(Outcome::Done(()));
            }
            client.state.borrowed.pop();
            client.last = refused;
            Ok(outcome)
        });
        let outcome = outcome.and_then(|()| work(self, handle));
        let returned = self.shielded(Self::return_borrowed);
        outcome.and_then(|value| returned.map(|()| value))
    }

    pub(super) fn return_borrowed(&mut self) -> Result<(), SdiError> {
        while let Some(&handle) = self.state.borrowed.last() {
            let closed = self.close_if_open(handle);
            // The close is tried again later only if the line failed.
            if matches!(closed, Ok(()) | Err(SdiError::Refused { .. })) {
                self.state.borrowed.pop();
            }
            closed?;
        }
        Ok(())
    }

    /// The handle may be closed already: by a try whose reply was lost, or by the card's removal.
    pub(super) fn close_if_open(&mut self, handle: Handle) -> Result<(), SdiError> {
        match self.ask(&Command::Close(handle), reply::nothing) {
            Err(SdiError::NoCard) => Ok(()),
            Err(SdiError::Refused { command, faults }) => {
                let failed = faults.contains(&Fault::CLOSE) && !self.state.status.has(Fault::CLOSE);
                let still_open = self.free_handle()?.is_none_or(|free| free.number() > handle.number());
                if failed || still_open { Err(SdiError::Refused { command, faults }) } else { Ok(()) }
            }
            other => other,
        }
    }

    pub(super) fn spans(&self, whole: Span) -> Vec<Span> {
        let length = self.read_length();
        let span = |start: u32| start..whole.end.min(start.saturating_add(length.into()));
        whole.clone().step_by(length.into()).map(span).collect()
    }

    pub(super) fn read_span(
        &mut self,
        handle: Handle,
        span: &Span,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<u8>, SdiError> {
        let mut counted = 0;
        self.read(handle, span.start, span.len() as u16, &mut |bytes| {
            meter.advance(bytes.saturating_sub(counted));
            counted = counted.max(bytes);
        })
    }
}
