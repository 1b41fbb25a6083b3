//! One TCP port: who is expected there, who is calling, and each gateway's newest call.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::io;
use std::net::{IpAddr, Shutdown, SocketAddr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::callers::{self, Caller, Decision};
use super::greeting::{self, Greeting, LineEnd};
use super::key_file::KeyFile;
use super::relay::{self, Verb, Watch};
use super::{GatewayAddress, GatewayStatus, Strangers};
use crate::link::LinkError;
use crate::link::serial::is_idle;

/// A port that cannot be had is tried again this often.
const BIND_EVERY: Duration = Duration::from_millis(250);
/// Another process may be just taking the port or leaving it, so a failure counts only after this time.
const BIND_GRACE: Duration = Duration::from_millis(700);
/// Those that are waiting are read before more than this many newcomers can push them out.
const ACCEPTS_IN_A_ROUND: usize = callers::MOST_CALLERS / 8;

pub(super) enum Role {
    /// The port could not be had since this time.
    Unbound {
        since: Instant,
        next_try: Instant,
        failure: Option<LinkError>,
    },
    Owner {
        key_file: Option<KeyFile>,
        listener: Arc<TcpListener>,
    },
    /// Another process listens, and has this key.
    Guest(String),
    /// Nobody is expected any more.
    Closed,
}

impl Role {
    fn unbound() -> Self {
        Self::Unbound { since: Instant::now(), next_try: Instant::now(), failure: None }
    }
}

pub(super) struct Expected {
    pub gateway: GatewayAddress,
    /// It is called when the gateway has called, or the port has failed.
    pub wake: Option<Arc<dyn Fn() + Send + Sync>>,
    told: (Option<u64>, bool),
    watch: Option<Watch>,
    /// These have called since the gateway last did.
    strangers: Strangers,
}

pub(super) struct Call {
    pub stream: Arc<TcpStream>,
    pub number: u64,
    pub line_end: LineEnd,
    pub is_lent: bool,
    caller: IpAddr,
}

impl Call {
    /// Discards what came while no job was listening. Returns whether the call is still up.
    pub fn drain(&self) -> bool {
        self.is_lent || relay::receive(&self.stream, &mut [0; 4096]).is_ok()
    }
}

impl Drop for Call {
    /// A job that has the call learns at once that it is over. One that has ended already cannot be shut down.
    fn drop(&mut self) {
        _ = self.stream.shutdown(Shutdown::Both);
    }
}

/// Another process has asked for something.
pub(super) struct Guest {
    pub stream: Arc<TcpStream>,
    pub verb: Verb,
    pub gateway: GatewayAddress,
}

pub(super) struct Listening {
    socket: SocketAddr,
    key_folder: PathBuf,
    pub role: Role,
    pub expected: BTreeMap<u64, Expected>,
    pub calls: HashMap<Vec<u8>, Call>,
    /// The oldest comes first.
    pub callers: VecDeque<Caller>,
    last_number: u64,
}

impl Listening {
    pub fn new(socket: SocketAddr, key_folder: PathBuf) -> Self {
        let (expected, calls, callers) = Default::default();
        Self { socket, key_folder, role: Role::unbound(), expected, calls, callers, last_number: 0 }
    }

    /// Returns its key in [`Self::expected`].
    pub fn expect(&mut self, gateway: GatewayAddress, wake: Option<Arc<dyn Fn() + Send + Sync>>) -> u64 {
        self.last_number += 1;
        let earlier = self.expected.values().find(|expected| expected.gateway == gateway);
        let strangers = earlier.map(|earlier| earlier.strangers).unwrap_or_default();
        self.expected.insert(
            self.last_number,
            Expected { gateway, wake, told: (None, false), watch: None, strangers },
        );
        self.last_number
    }

    pub fn status(&self, number: u64) -> GatewayStatus {
        let Some(Expected { gateway, strangers, .. }) = self.expected.get(&number) else {
            return GatewayStatus::default();
        };
        let (mut status, call) = (GatewayStatus::default(), self.calls.get(&gateway.id));
        match &self.role {
            Role::Unbound { failure, .. } => status.failure.clone_from(failure),
            Role::Owner { .. } | Role::Closed => {
                status.call = call.filter(|call| gateway.allows(call.caller)).map(|call| call.number);
                status.strangers = *strangers;
            }
            // The oldest watch of this gateway has its news already.
            Role::Guest(_) => {
                let mut alike = self.expected.values().filter(|expected| expected.gateway == *gateway);
                let report = alike.find_map(|expected| Some(expected.watch.as_ref()?.report));
                (status.call, status.strangers) = report.unwrap_or_default();
            }
        }
        status
    }

    /// Returns the connections on which something may come that a round must deal with.
    pub fn streams(&self) -> Vec<Arc<TcpStream>> {
        let resting = self.calls.values().filter(|call| !call.is_lent).map(|call| &call.stream);
        let watches = self.expected.values().filter_map(|expected| Some(&expected.watch.as_ref()?.stream));
        self.callers.iter().map(|caller| &caller.stream).chain(resting).chain(watches).cloned().collect()
    }

    /// Does all that can be done without waiting. `saved` holds gateways that may call though they are not expected.
    pub fn do_round(&mut self, saved: &[GatewayAddress]) -> Vec<Guest> {
        self.bind_if_due();
        self.follow_owner();
        let guests = self.hear_callers(saved);
        self.calls.retain(|id, call| is_welcome(&self.expected, id, call.caller));
        let ended: Vec<_> =
            self.calls.iter().filter(|(_, call)| !call.drain()).map(|(id, _)| id.clone()).collect();
        for id in ended {
            self.calls.remove(&id);
        }
        guests
    }

    /// Returns whom to wake, because their gateway's status has changed since they were last woken.
    pub fn take_wakes(&mut self) -> Vec<Arc<dyn Fn() + Send + Sync>> {
        let statuses: Vec<_> = self.expected.keys().map(|&number| self.status(number)).collect();
        let mut wakes = Vec::new();
        for (expected, status) in self.expected.values_mut().zip(statuses) {
            let news = (status.call, status.failure.is_some());
            if std::mem::replace(&mut expected.told, news) != news {
                wakes.extend(expected.wake.clone());
            }
        }
        wakes
    }

    fn bind_if_due(&mut self) {
        let Role::Unbound { since, next_try, failure } = &mut self.role else { return };
        if Instant::now() < *next_try {
            return;
        }
        *next_try = Instant::now() + BIND_EVERY;
        match TcpListener::bind(self.socket)
            .and_then(|listener| listener.set_nonblocking(true).map(|()| listener))
        {
            Ok(listener) => {
                let key_file = KeyFile::publish(&self.key_folder, self.socket);
                self.role = Role::Owner { key_file, listener: Arc::new(listener) };
            }
            Err(_) if let Some(key) = KeyFile::find(&self.key_folder, self.socket) => {
                self.role = Role::Guest(key)
            }
            Err(error) if since.elapsed() >= BIND_GRACE => *failure = Some(bind_failure(self.socket, &error)),
            Err(_) => {}
        }
    }

    /// A guest whose owner has gone tries for the port itself.
    fn follow_owner(&mut self) {
        let Role::Guest(key) = &self.role else { return };
        let followed = self.expected.values_mut().try_for_each(|expected| match &mut expected.watch {
            Some(watch) => watch.update(),
            None => Watch::begin(key, &expected.gateway).map(|watch| expected.watch = Some(watch)),
        });
        if followed.is_err() {
            for expected in self.expected.values_mut() {
                expected.watch = None;
            }
            self.role =
                Role::Unbound { since: Instant::now(), next_try: Instant::now() + BIND_EVERY, failure: None };
        }
    }

    /// A failure, such as a lack of descriptors, leaves the listener ready.
    pub fn accept(&mut self) -> io::Result<()> {
        let Role::Owner { listener, .. } = &self.role else { return Ok(()) };
        let listener = listener.clone();
        for _ in 0..ACCEPTS_IN_A_ROUND {
            let (stream, address) = match listener.accept() {
                Ok((stream, caller)) => (stream, caller.ip().to_canonical()),
                Err(error) if is_idle(&error) => break,
                Err(error) => return Err(error),
            };
            // A caller on this PC may be a guest, whatever addresses the gateways are limited to.
            let is_local = address.is_loopback() || address == self.socket.ip();
            if !is_local && !self.expected.values().any(|expected| expected.gateway.allows(address)) {
                for expected in self.expected.values_mut() {
                    expected.strangers.barred = Some(address);
                }
            } else if stream.set_nonblocking(true).is_ok() {
                // Without it a request is only a little slower.
                _ = stream.set_nodelay(true);
                callers::make_room(&mut self.callers);
                self.callers.push_back(Caller::new(stream, address));
            }
        }
        Ok(())
    }

    fn hear_callers(&mut self, saved: &[GatewayAddress]) -> Vec<Guest> {
        let mut guests = Vec::new();
        for mut caller in std::mem::take(&mut self.callers) {
            let saved = saved.iter().filter(|gateway| gateway.socket == self.socket);
            let known = self.expected.values().map(|expected| &expected.gateway).chain(saved);
            caller.listen(|heard| greeting::recognise(heard, known));
            if let Role::Owner { key_file: Some(file), .. } = &self.role
                && let Some((verb, gateway)) = relay::request(&caller.heard, &file.key)
            {
                guests.push(Guest { stream: caller.stream, verb, gateway });
                continue;
            }
            if caller.is_stranger() {
                for expected in self.expected.values_mut() {
                    expected.strangers.unknown = Some(caller.address);
                }
            }
            match caller.decide() {
                Decision::Wait => self.callers.push_back(caller),
                Decision::Admit(greeting) => self.admit(caller, greeting),
                Decision::Drop => {}
            }
        }
        guests
    }

    /// The call takes the place of any earlier one, which may look open though it is dead.
    fn admit(&mut self, caller: Caller, Greeting { id, line_end, .. }: Greeting) {
        let Caller { stream, address, .. } = caller;
        for expected in self.expected.values_mut().filter(|expected| expected.gateway.id == id) {
            if expected.gateway.allows(address) {
                expected.strangers = Strangers::default();
            } else {
                expected.strangers.barred = Some(address);
            }
        }
        if is_welcome(&self.expected, &id, address) {
            self.last_number += 1;
            self.calls.insert(
                id,
                Call { stream, number: self.last_number, line_end, is_lent: false, caller: address },
            );
        }
    }
}

fn is_welcome(expected: &BTreeMap<u64, Expected>, id: &[u8], caller: IpAddr) -> bool {
    expected.values().any(|expected| expected.gateway.id == id && expected.gateway.allows(caller))
}

pub(super) fn bind_failure(socket: SocketAddr, error: &io::Error) -> LinkError {
    let address = socket.to_string();
    match error.kind() {
        io::ErrorKind::AddrInUse => LinkError::AddressInUse { address },
        io::ErrorKind::AddrNotAvailable => LinkError::ForeignAddress { address },
        _ => LinkError::ListeningRefused { address, detail: error.to_string() },
    }
}
