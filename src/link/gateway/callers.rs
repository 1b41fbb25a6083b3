//! The callers that have yet to say who they are.
//!
//! Nothing is ever sent to one. When it is dropped depends on the time and on how much it has sent, and never on how
//! near it came to an ID.

use std::collections::{HashMap, VecDeque};
use std::io::Read;
use std::net::{IpAddr, TcpStream};
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::greeting::Greeting;
use super::relay;
use crate::link::serial::is_idle;

pub(super) const MOST_CALLERS: usize = 128;
const GREETING_TIME: Duration = Duration::from_secs(10);
/// A caller whose bytes make no ID counts as a stranger after this time, though it may still finish one.
const STRANGER_AFTER: Duration = Duration::from_millis(500);

/// The callers that were not let in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Strangers {
    /// The last that sent no known ID had this address.
    pub unknown: Option<IpAddr>,
    /// The last that was refused for its address had this one.
    pub barred: Option<IpAddr>,
}

pub(super) struct Caller {
    pub stream: Arc<TcpStream>,
    pub address: IpAddr,
    pub heard: Vec<u8>,
    /// What it has sent makes this greeting, and has made one since this time.
    greeting: Option<(Greeting, Instant)>,
    arrived: Instant,
    has_left: bool,
}

/// What is to become of a caller.
pub(super) enum Decision {
    Wait,
    Admit(Greeting),
    Drop,
}

impl Caller {
    pub fn new(stream: TcpStream, address: IpAddr) -> Self {
        let (stream, arrived) = (Arc::new(stream), Instant::now());
        Self { stream, address, heard: Vec::new(), greeting: None, arrived, has_left: false }
    }

    /// Reads what has come, and has `recognise` look at it if there was any.
    pub fn listen(&mut self, recognise: impl FnOnce(&[u8]) -> Option<Greeting>) {
        let mut buffer = [0; relay::LONGEST_REQUEST];
        match (&*self.stream).read(&mut buffer[self.heard.len()..]) {
            Err(error) if is_idle(&error) => {}
            Ok(0) | Err(_) => self.has_left = true,
            Ok(count) => {
                self.heard.extend_from_slice(&buffer[self.heard.len()..][..count]);
                let since = self.greeting.take().map_or_else(Instant::now, |(_, since)| since);
                self.greeting = recognise(&self.heard).map(|greeting| (greeting, since));
            }
        }
    }

    pub fn decide(&self) -> Decision {
        let is_full = self.heard.len() == relay::LONGEST_REQUEST;
        match &self.greeting {
            _ if self.has_left => Decision::Drop,
            Some((greeting, since)) if is_full || since.elapsed() >= greeting.settling => {
                Decision::Admit(greeting.clone())
            }
            None if is_full || self.arrived.elapsed() >= GREETING_TIME => Decision::Drop,
            _ => Decision::Wait,
        }
    }

    pub fn is_stranger(&self) -> bool {
        let has_had_time = self.has_left || self.arrived.elapsed() >= STRANGER_AFTER;
        self.greeting.is_none() && !self.heard.is_empty() && has_had_time
    }
}

/// Drops one caller if there are too many: the oldest from the address that has most. One that has sent a known ID stays.
pub(super) fn make_room(callers: &mut VecDeque<Caller>) {
    if callers.len() < MOST_CALLERS {
        return;
    }
    let mut crowds: HashMap<IpAddr, usize> = HashMap::new();
    for caller in callers.iter() {
        *crowds.entry(caller.address).or_default() += 1;
    }
    let rank = |caller: &Caller| (caller.greeting.is_none(), crowds[&caller.address]);
    if let Some((place, _)) = callers.iter().enumerate().rev().max_by_key(|(_, caller)| rank(caller)) {
        callers.remove(place);
    }
}
