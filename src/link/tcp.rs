//! A raw TCP connection to a serial server or router.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::clock::CANCEL_SLICE;
use super::serial::is_idle;
use super::{Cancel, Link, LinkError, Port};

const CONNECT_PATIENCE: Duration = Duration::from_secs(10);
/// Sockets refuse a timeout of zero.
const SHORTEST_WAIT: Duration = Duration::from_micros(100);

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
        // Looking up a name cannot be interrupted, so it runs on a thread that a cancel abandons.
        let (sender, outcome) = mpsc::channel();
        let address = self.address.clone();
        std::thread::spawn(move || sender.send(connect(&address)));
        let unreachable = |detail| LinkError::Unreachable { address: self.address.clone(), detail };
        while !cancel.is_cancelled() {
            match outcome.recv_timeout(CANCEL_SLICE) {
                Ok(Ok(stream)) => return Ok(Box::new(TcpLink::new(stream, &self.address))),
                Ok(Err(error)) => return Err(unreachable(error.to_string())),
                Err(RecvTimeoutError::Timeout) => {}
                Err(ended) => return Err(unreachable(ended.to_string())),
            }
        }
        Err(LinkError::Cancelled)
    }

    fn names(&self) -> Vec<String> {
        vec![format!("tcp://{}", self.address)]
    }
}

fn connect(address: &str) -> io::Result<TcpStream> {
    let mut outcome = Err(io::ErrorKind::NotFound.into());
    for candidate in address.to_socket_addrs()? {
        outcome = TcpStream::connect_timeout(&candidate, CONNECT_PATIENCE);
        if outcome.is_ok() {
            break;
        }
    }
    outcome
}

pub(super) struct TcpLink {
    stream: TcpStream,
    name: String,
}

impl TcpLink {
    pub fn new(stream: TcpStream, address: &str) -> Self {
        // Requests are a few bytes each: holding them back would cost a round trip.
        _ = stream.set_nodelay(true);
        Self { stream, name: format!("tcp://{address}") }
    }

    fn moved(&self, outcome: io::Result<usize>) -> Result<usize, LinkError> {
        match outcome {
            Err(error) if is_idle(&error) => Ok(0),
            Ok(0) | Err(_) => Err(LinkError::Lost { port: self.name.clone() }),
            Ok(count) => Ok(count),
        }
    }
}

impl Link for TcpLink {
    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> Result<usize, LinkError> {
        let timed = self.stream.set_read_timeout(Some(wait.max(SHORTEST_WAIT)));
        let outcome = timed.and_then(|()| self.stream.read(buffer));
        self.moved(outcome)
    }

    fn write(&mut self, bytes: &[u8], wait: Duration) -> Result<usize, LinkError> {
        let timed = self.stream.set_write_timeout(Some(wait.max(SHORTEST_WAIT)));
        let outcome = timed.and_then(|()| self.stream.write(bytes));
        self.moved(outcome)
    }
}
