//! A gateway as a [`Port`], and its call as a [`Link`].

use std::collections::VecDeque;
use std::io::Write;
use std::time::{Duration, Instant};

use rustix::event::PollFlags;

use super::heartbeats::HeartbeatFilter;
use super::switchboard::Loan;
use super::{Expectation, GatewayAddress, Heartbeats, Switchboard, relay, secret};
use crate::link::serial::is_idle;
use crate::link::socket::{await_any, await_ready};
use crate::link::{Cancel, Link, LinkError, Port};

const LOOK_EVERY: Duration = Duration::from_millis(20);
/// Even work that does not wait for a call gives the last job time to hand the present one back.
const HANDOVER_TIME: Duration = Duration::from_secs(1);
/// The rest of a heartbeat follows its first bytes within this time.
const LONGEST_HOLD: Duration = Duration::from_millis(40);
/// At most this much is read ahead to find out whether the call has ended.
const MOST_READ_AHEAD: usize = 64 * 1024;

/// It listens from its first opening until it is dropped.
pub struct GatewayPort {
    switchboard: Switchboard,
    gateway: GatewayAddress,
    expectation: Option<Expectation>,
}

impl GatewayPort {
    pub fn new(switchboard: &Switchboard, gateway: &GatewayAddress) -> Self {
        Self { switchboard: switchboard.clone(), gateway: gateway.clone(), expectation: None }
    }
}

impl Port for GatewayPort {
    fn open(&mut self, cancel: &Cancel) -> Result<Box<dyn Link>, LinkError> {
        self.await_call(Duration::ZERO, cancel)
    }

    fn call_wait(&self) -> Option<Duration> {
        Some(self.switchboard.wait_for(&self.gateway))
    }

    fn await_call(&mut self, wait: Duration, cancel: &Cancel) -> Result<Box<dyn Link>, LinkError> {
        let expectation =
            self.expectation.get_or_insert_with(|| self.switchboard.expect(&self.gateway, None));
        let deadline = Instant::now() + wait.max(HANDOVER_TIME);
        while !cancel.is_cancelled() {
            if let Some(loan) = expectation.take() {
                return Ok(Box::new(GatewayLink::new(loan, &self.gateway)));
            }
            let status = expectation.status();
            if let Some(failure) = status.failure {
                return Err(failure);
            }
            if Instant::now() >= deadline {
                return Err(match status.call {
                    Some(_) => LinkError::Busy { port: self.gateway.to_string() },
                    None => {
                        LinkError::NotCalled { address: self.gateway.socket, strangers: status.strangers }
                    }
                });
            }
            std::thread::sleep(LOOK_EVERY);
        }
        Err(LinkError::Cancelled)
    }

    fn names(&self) -> Vec<String> {
        vec![self.gateway.to_string()]
    }
}

struct GatewayLink {
    loan: Loan,
    gateway: GatewayAddress,
    filter: HeartbeatFilter,
    received: VecDeque<u8>,
    last_heard: Instant,
}

impl GatewayLink {
    fn new(loan: Loan, gateway: &GatewayAddress) -> Self {
        let filter = HeartbeatFilter::new(gateway, loan.line_end);
        Self { loan, gateway: gateway.clone(), filter, received: VecDeque::new(), last_heard: Instant::now() }
    }

    fn lost(&self) -> LinkError {
        LinkError::Lost { port: self.gateway.to_string() }
    }

    /// Does not wait. Returns how many bytes came, heartbeats included.
    fn receive(&mut self) -> Result<usize, LinkError> {
        let mut buffer = [0; 4096];
        let count = relay::receive(&self.loan.stream, &mut buffer).map_err(|_| self.lost())?;
        if count > 0 {
            self.filter.feed(&buffer[..count], &mut self.received);
            self.last_heard = Instant::now();
        } else if self.filter.is_holding() && self.last_heard.elapsed() >= LONGEST_HOLD {
            self.filter.release(&mut self.received);
        }
        Ok(count)
    }
}

impl Link for GatewayLink {
    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> Result<usize, LinkError> {
        if self.received.is_empty() {
            let hold = LONGEST_HOLD.saturating_sub(self.last_heard.elapsed());
            await_any([&*self.loan.stream], if self.filter.is_holding() { wait.min(hold) } else { wait });
            self.receive()?;
        }
        let count = self.received.len().min(buffer.len());
        for (slot, byte) in buffer.iter_mut().zip(self.received.drain(..count)) {
            *slot = byte;
        }
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8], wait: Duration) -> Result<usize, LinkError> {
        self.filter.begin_exchange();
        let mut stream = &*self.loan.stream;
        match await_ready(&stream, PollFlags::OUT, wait).and_then(|()| stream.write(bytes)) {
            Err(error) if is_idle(&error) => Ok(0),
            outcome => outcome.map_err(|_| self.lost()),
        }
    }

    /// The end of the call may lie behind heartbeats that nobody has read.
    fn has_ended(&mut self) -> bool {
        let mut total = 0;
        while total < MOST_READ_AHEAD {
            match self.receive() {
                Ok(0) => break,
                Ok(count) => total += count,
                Err(_) => return true,
            }
        }
        self.received.drain(..self.received.len().saturating_sub(MOST_READ_AHEAD));
        false
    }

    fn note_verdict(&mut self, is_accepted: bool) {
        self.filter.note_verdict(is_accepted);
    }

    fn heartbeats(&self) -> Heartbeats {
        self.filter.state()
    }

    fn heartbeats_in_reply(&self) -> &[Vec<u8>] {
        self.filter.taken_out()
    }

    fn mask_secrets(&self, traced: &mut [u8]) {
        secret::mask(traced, &self.gateway.id);
    }
}
