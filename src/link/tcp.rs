//! A TCP connection to a serial server or router.

use std::collections::BTreeSet;
use std::io;
use std::net::{SocketAddr, TcpStream, ToSocketAddrs};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::clock::CANCEL_SLICE;
use super::server::Server;
use super::socket::Socket;
use super::{Cancel, Link, LinkError, Port};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

pub struct TcpPort {
    address: String,
}

impl TcpPort {
    pub fn new(address: &str) -> Self {
        Self { address: address.to_owned() }
    }
}

impl Port for TcpPort {
    fn open(&mut self, cancel: &Cancel) -> Result<Box<dyn Link>, LinkError> {
        let socket = open_socket(&self.address, self.names().remove(0), cancel)?;
        Ok(Box::new(Server::new(socket)))
    }

    fn names(&self) -> Vec<String> {
        vec![format!("tcp://{}", self.address)]
    }
}

/// `name` is the port's name in later errors.
pub(super) fn open_socket(address: &str, name: String, cancel: &Cancel) -> Result<Box<dyn Link>, LinkError> {
    let target = address.to_owned();
    match cancellable(cancel, move || connect(&target).and_then(|stream| Socket::new(stream, name)))? {
        Ok(socket) => Ok(Box::new(socket)),
        Err(error) => Err(LinkError::Unreachable { address: address.to_owned(), detail: error.to_string() }),
    }
}

/// Returns every address of `host:port`, or none if the name is unknown.
pub(super) fn look_up(address: &str, cancel: &Cancel) -> Result<Vec<SocketAddr>, LinkError> {
    let target = address.to_owned();
    let found = cancellable(cancel, move || target.to_socket_addrs())?;
    let distinct: BTreeSet<SocketAddr> = found.into_iter().flatten().collect();
    Ok(distinct.into_iter().collect())
}

/// Looking up a name cannot be interrupted, so `work` runs on a thread that a cancel abandons.
fn cancellable<T: Send + 'static>(
    cancel: &Cancel,
    work: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> Result<io::Result<T>, LinkError> {
    let (sender, outcome) = mpsc::channel();
    // Nobody listens after a cancel.
    std::thread::spawn(move || _ = sender.send(work()));
    while !cancel.is_cancelled() {
        match outcome.recv_timeout(CANCEL_SLICE) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {}
            Err(ended) => return Ok(Err(io::Error::other(ended))),
        }
    }
    Err(LinkError::Cancelled)
}

fn connect(address: &str) -> io::Result<TcpStream> {
    let mut outcome = Err(io::ErrorKind::NotFound.into());
    for candidate in address.to_socket_addrs()? {
        outcome = TcpStream::connect_timeout(&candidate, CONNECT_TIMEOUT);
        if outcome.is_ok() {
            break;
        }
    }
    outcome
}
