//! A TCP connection to a serial server or router.

use std::io;
use std::net::{TcpStream, ToSocketAddrs};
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
    // Looking up a name cannot be interrupted, so it runs on a thread that a cancel abandons.
    let (sender, outcome) = mpsc::channel();
    let target = address.to_owned();
    std::thread::spawn(move || {
        // Nobody listens after a cancel.
        _ = sender.send(connect(&target).and_then(|stream| Socket::new(stream, name)));
    });
    let unreachable = |detail| LinkError::Unreachable { address: address.to_owned(), detail };
    while !cancel.is_cancelled() {
        match outcome.recv_timeout(CANCEL_SLICE) {
            Ok(Ok(socket)) => return Ok(Box::new(socket)),
            Ok(Err(error)) => return Err(unreachable(error.to_string())),
            Err(RecvTimeoutError::Timeout) => {}
            Err(ended) => return Err(unreachable(ended.to_string())),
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
