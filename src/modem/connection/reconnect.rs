//! When work that lost its port or its call is taken up again, and when it is given up.

use std::time::Duration;

use super::{Connection, Interruption, Step};
use crate::link::{LinkError, Moment};
use crate::modem::{Channel, ConnectError};

/// Calls cost money, so reconnections are limited: those in a row that bring nothing, and their total.
const FRUITLESS_RECONNECTIONS: u32 = 3;
const MOST_RECONNECTIONS: u32 = 20;
/// The pause lets the far modem notice that the call ended. It grows with each fruitless try.
const REDIAL_PAUSE: Duration = Duration::from_secs(2);
/// A gateway's calls cost nothing, so it may make many as long as the work advances.
const MOST_GATEWAY_CALLS: u32 = 1000;
/// A collection holds its thread no longer for a gateway's next call, which would start it again anyway.
const LONGEST_UNATTENDED_WAIT: Duration = Duration::from_secs(120);

impl Connection {
    /// Like [`Self::run`], but gets a lost port or call back and runs `work` again.
    /// `work` sets its flag when it makes progress, which resets the count of fruitless tries.
    pub fn run_reconnecting<T, E: Interruption>(
        &mut self,
        mut work: impl FnMut(Channel<'_>, &mut bool) -> Result<T, E>,
    ) -> Result<T, E> {
        if let Some(wait) = self.port.call_wait() {
            let wait = if self.awaits_gateway { wait } else { wait.min(LONGEST_UNATTENDED_WAIT) };
            return self.run_over_calls(wait, work);
        }
        let (mut fruitless, mut reconnections) = (0, 0);
        loop {
            let mut advanced = false;
            let error = match self.run(|channel| work(channel, &mut advanced)) {
                Ok(value) => return Ok(value),
                Err(error) => error,
            };
            fruitless = if advanced { 1 } else { fruitless + 1 };
            reconnections += 1;
            if fruitless > FRUITLESS_RECONNECTIONS || reconnections > MOST_RECONNECTIONS {
                return Err(error);
            }
            let redial = match error.connect_error() {
                // A server may refuse a new connection until it notices that our last one is gone.
                Some(ConnectError::Link(lost))
                    if matches!(lost, LinkError::Lost { .. }) || (lost.ends_link() && reconnections > 1) =>
                {
                    if !self.await_port()? {
                        return Err(error);
                    }
                    continue;
                }
                Some(ConnectError::CallDropped) => true,
                // A first call that fails is reported at once; a redial may find the far end still busy.
                Some(ConnectError::Busy | ConnectError::NoAnswer | ConnectError::NoCarrier) => {
                    reconnections > 1
                }
                Some(_) => false,
                None => self.in_call() && advanced && error.is_bad_line(),
            };
            if !redial {
                return Err(error);
            }
            self.end_call()?;
            (self.report)(Step::Redialling);
            self.clock.pause(REDIAL_PAUSE * fruitless, &self.cancel).map_err(ConnectError::from)?;
        }
    }

    /// Does the work of [`Self::run_reconnecting`] for a gateway, which cannot be called back.
    ///
    /// A call that has died looks open until the gateway makes its next. So work that was advancing goes on asking for
    /// as long as a call would be waited for.
    fn run_over_calls<T, E: Interruption>(
        &mut self,
        wait: Duration,
        mut work: impl FnMut(Channel<'_>, &mut bool) -> Result<T, E>,
    ) -> Result<T, E> {
        let (mut fruitless, mut calls, mut repeats, mut deadline) = (0, 0, 0, Moment::default());
        loop {
            let mut advanced = false;
            let error = match self.run(|channel| work(channel, &mut advanced)) {
                Ok(value) => return Ok(value),
                Err(error) => error,
            };
            if advanced {
                (fruitless, deadline) = (0, self.clock.now() + wait);
            }
            if let Some(ConnectError::Link(LinkError::Lost { .. })) = error.connect_error() {
                (fruitless, calls) = (fruitless + 1, calls + 1);
                if fruitless > FRUITLESS_RECONNECTIONS || calls > MOST_GATEWAY_CALLS {
                    return Err(error);
                }
                match self.await_gateway(wait) {
                    Err(LinkError::NotCalled { .. }) => return Err(error),
                    called => called.map_err(ConnectError::from)?,
                }
            } else if error.is_bad_line() && self.clock.now() < deadline && repeats < MOST_RECONNECTIONS {
                repeats += 1;
                self.clock.pause(REDIAL_PAUSE, &self.cancel).map_err(ConnectError::from)?;
            } else {
                return Err(error);
            }
        }
    }
}
