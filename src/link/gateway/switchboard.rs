//! The TCP ports on which this process expects gateways, each with a thread for as long as it expects any.

use std::collections::HashMap;
use std::net::{SocketAddr, TcpStream};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustix::fd::AsFd;

use super::greeting::LineEnd;
use super::listening::{Guest, Listening, Role};
use super::{GatewayAddress, Strangers, relay};
use crate::link::LinkError;
use crate::link::clock::CANCEL_SLICE;
use crate::link::socket::await_any;

/// A port with no new caller looks this often at who is still expected.
const RESTING_ROUND: Duration = Duration::from_millis(200);

type Shared<T> = Arc<Mutex<T>>;

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GatewayStatus {
    /// The gateway is connected, and each of its calls has another number.
    pub call: Option<u64>,
    /// Nobody can call, for this reason.
    pub failure: Option<LinkError>,
    pub strangers: Strangers,
}

/// Clones share their ports.
#[derive(Clone)]
pub struct Switchboard {
    /// Processes that have the same folder lend one another their gateways.
    key_folder: PathBuf,
    ports: Shared<HashMap<SocketAddr, Shared<Listening>>>,
    saved: Shared<Arc<[GatewayAddress]>>,
    wait: Shared<Option<Duration>>,
}

impl Switchboard {
    pub fn new(key_folder: PathBuf) -> Self {
        Self { key_folder, ports: Arc::default(), saved: Arc::default(), wait: Arc::default() }
    }

    /// Nothing listens for these. They are known so that none is taken for another whose ID begins like its own.
    pub fn know<'a>(&self, saved: impl Iterator<Item = &'a GatewayAddress>) {
        *lock(&self.saved) = saved.cloned().collect();
    }

    /// Has every gateway waited for so long, whatever its address says.
    pub fn set_wait(&self, wait: Duration) {
        *lock(&self.wait) = Some(wait);
    }

    pub fn wait_for(&self, gateway: &GatewayAddress) -> Duration {
        lock(&self.wait).unwrap_or(gateway.wait)
    }

    /// Listens for `gateway` until the result is dropped. `wake` is called when its call or the port's failure changes.
    pub fn expect(&self, gateway: &GatewayAddress, wake: Option<Arc<dyn Fn() + Send + Sync>>) -> Expectation {
        let mut ports = lock(&self.ports);
        if let Some(port) = ports.get(&gateway.socket) {
            let mut listening = lock(port);
            if !matches!(listening.role, Role::Closed) {
                return Expectation { port: port.clone(), number: listening.expect(gateway.clone(), wake) };
            }
        }
        let mut listening = Listening::new(gateway.socket, self.key_folder.clone());
        let number = listening.expect(gateway.clone(), wake);
        let port = Arc::new(Mutex::new(listening));
        ports.insert(gateway.socket, port.clone());
        let (switchboard, served) = (self.clone(), port.clone());
        std::thread::spawn(move || switchboard.listen(&served));
        Expectation { port, number }
    }

    fn listen(&self, port: &Shared<Listening>) {
        loop {
            let saved = lock(&self.saved).clone();
            let mut listening = lock(port);
            if listening.expected.is_empty() {
                listening.role = Role::Closed;
                listening.calls.clear();
                listening.callers.clear();
                return;
            }
            let can_accept = listening.accept().is_ok();
            let guests = listening.do_round(&saved);
            let (wakes, streams) = (listening.take_wakes(), listening.streams());
            let listener = match &listening.role {
                Role::Owner { listener, .. } if can_accept => Some(listener.clone()),
                _ => None,
            };
            let wait =
                if listening.callers.is_empty() && listener.is_some() { RESTING_ROUND } else { CANCEL_SLICE };
            drop(listening);
            for wake in wakes {
                wake();
            }
            for Guest { stream, verb, gateway } in guests {
                let expectation =
                    Expectation { port: port.clone(), number: lock(port).expect(gateway, None) };
                // Either failure closes the guest's connection, which tells it all that it needs to know.
                _ = std::thread::Builder::new().spawn(move || _ = relay::serve(&stream, verb, &expectation));
            }
            let sockets = streams.iter().map(AsFd::as_fd).chain(listener.iter().map(AsFd::as_fd));
            await_any(sockets, wait);
        }
    }
}

/// A gateway is let in, and its call kept, for as long as one of these names it.
pub struct Expectation {
    port: Shared<Listening>,
    number: u64,
}

impl Expectation {
    pub fn status(&self) -> GatewayStatus {
        lock(&self.port).status(self.number)
    }

    /// Returns the gateway's call, if it has called and no job has it.
    pub(super) fn take(&self) -> Option<Loan> {
        let mut listening = lock(&self.port);
        let number = listening.status(self.number).call?;
        let gateway = listening.expected.get(&self.number)?.gateway.clone();
        if let Role::Guest(key) = &listening.role {
            let key = key.clone();
            drop(listening);
            let (stream, line_end) = relay::take(&key, &gateway)?;
            return Some(Loan { stream: Arc::new(stream), line_end, lender: None });
        }
        let call = listening.calls.get_mut(&gateway.id).filter(|call| !call.is_lent && call.drain())?;
        call.is_lent = true;
        Some(Loan {
            stream: call.stream.clone(),
            line_end: call.line_end,
            lender: Some((self.port.clone(), number)),
        })
    }

    #[cfg(test)]
    pub(super) fn caller_count(&self) -> usize {
        lock(&self.port).callers.len()
    }
}

impl Drop for Expectation {
    fn drop(&mut self) {
        lock(&self.port).expected.remove(&self.number);
    }
}

/// A call that a job is using. Dropping it gives the call back, still open, for the next job.
pub(super) struct Loan {
    pub stream: Arc<TcpStream>,
    pub line_end: LineEnd,
    /// This process's own port lent it the call of this number.
    lender: Option<(Shared<Listening>, u64)>,
}

impl Drop for Loan {
    fn drop(&mut self) {
        if let Some((port, number)) = &self.lender
            && let Some(call) = lock(port).calls.values_mut().find(|call| call.number == *number)
        {
            call.is_lent = false;
        }
    }
}
