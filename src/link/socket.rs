//! A TCP socket that never blocks, and is waited for with `poll`.
//!
//! The sockets' own timeouts are not used: after one has fired, Winsock leaves the connection in an
//! indeterminate state, and bytes that arrived at that moment can be lost.

use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fd::AsFd;

use super::serial::is_idle;
use super::{Link, LinkError};

/// Sleeping and being woken takes a good part of this, so a peer that answers sooner is waited for awake.
const QUICK_REPLY: Duration = Duration::from_micros(100);

/// Returns once `socket` is ready for `events`, has failed, or `wait` has passed.
pub(super) fn await_ready(socket: &impl AsFd, events: PollFlags, wait: Duration) -> io::Result<()> {
    let wait = Timespec::try_from(wait).map_err(|_| io::ErrorKind::InvalidInput)?;
    poll(&mut [PollFd::new(socket, events)], Some(&wait))?;
    Ok(())
}

/// Returns once any of `sockets` can be read or has failed, or `wait` has passed.
pub(super) fn await_any(sockets: impl IntoIterator<Item = impl AsFd>, wait: Duration) {
    let sockets: Vec<_> = sockets.into_iter().collect();
    let mut watched: Vec<_> = sockets.iter().map(|socket| PollFd::new(socket, PollFlags::IN)).collect();
    // Windows refuses an empty list, and no failure may turn a wait into a spin.
    if !Timespec::try_from(wait).is_ok_and(|wait| poll(&mut watched, Some(&wait)).is_ok()) {
        std::thread::sleep(wait);
    }
}

pub(super) struct Socket {
    stream: TcpStream,
    name: String,
    /// Its last bytes came within [`QUICK_REPLY`], as they do from a server on this PC.
    is_quick: bool,
}

impl Socket {
    /// `name` is the port's name in errors.
    pub fn new(stream: TcpStream, name: String) -> io::Result<Self> {
        stream.set_nonblocking(true)?;
        // Requests are a few bytes each, and holding them back would cost a round trip. A failure costs only that.
        _ = stream.set_nodelay(true);
        Ok(Self { stream, name, is_quick: false })
    }

    fn moved(&self, outcome: io::Result<usize>) -> Result<usize, LinkError> {
        match outcome {
            Err(error) if is_idle(&error) => Ok(0),
            Ok(0) | Err(_) => Err(LinkError::Lost { port: self.name.clone() }),
            Ok(count) => Ok(count),
        }
    }
}

impl Link for Socket {
    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> Result<usize, LinkError> {
        let start = Instant::now();
        while self.is_quick && start.elapsed() < QUICK_REPLY.min(wait) {
            match self.stream.read(buffer) {
                Err(error) if is_idle(&error) => std::thread::yield_now(),
                outcome => return self.moved(outcome),
            }
        }
        let outcome = await_ready(&self.stream, PollFlags::IN, wait).and_then(|()| self.stream.read(buffer));
        self.is_quick = outcome.is_ok() && start.elapsed() < QUICK_REPLY;
        self.moved(outcome)
    }

    fn write(&mut self, bytes: &[u8], wait: Duration) -> Result<usize, LinkError> {
        // There is nearly always room, so waiting for it first would only cost a call.
        let outcome = match self.stream.write(bytes) {
            Err(error) if is_idle(&error) => {
                await_ready(&self.stream, PollFlags::OUT, wait).and_then(|()| self.stream.write(bytes))
            }
            outcome => outcome,
        };
        self.moved(outcome)
    }
}

#[cfg(test)]
mod tests {
    use std::net::TcpListener;
    use std::time::Instant;

    use super::*;

    const WAIT: Duration = Duration::from_millis(40);

    fn pair() -> (Socket, TcpStream) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let stream = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        (Socket::new(stream, "near".into()).unwrap(), listener.accept().unwrap().0)
    }

    #[test]
    fn an_idle_socket_is_waited_for_without_a_timeout_of_its_own() {
        let (mut socket, mut far) = pair();
        let (start, mut buffer) = (Instant::now(), [0; 8]);
        assert_eq!(socket.read(&mut buffer, WAIT), Ok(0));
        assert!(start.elapsed() >= WAIT / 2);
        assert_eq!(socket.write(b"?", WAIT), Ok(1));
        assert_eq!(
            (socket.stream.read_timeout().unwrap(), socket.stream.write_timeout().unwrap()),
            (None, None)
        );

        far.read_exact(&mut [0]).unwrap();
        far.write_all(b"!").unwrap();
        let start = Instant::now();
        assert_eq!(socket.read(&mut buffer, Duration::from_secs(60)), Ok(1));
        drop(far);
        assert_eq!(
            socket.read(&mut buffer, Duration::from_secs(60)),
            Err(LinkError::Lost { port: "near".into() })
        );
        assert!(start.elapsed() < Duration::from_secs(30));
    }

    #[test]
    fn a_full_socket_takes_nothing_after_its_wait_and_loses_nothing() {
        let (mut socket, mut far) = pair();
        let (block, mut sent) = (vec![7; 1 << 16], 0);
        let last_wait = loop {
            let start = Instant::now();
            match socket.write(&block, WAIT).unwrap() {
                0 => break start.elapsed(),
                count => sent += count,
            }
        };
        assert!(last_wait >= WAIT / 2);
        drop(socket);
        assert_eq!(far.read_to_end(&mut Vec::new()).unwrap(), sent);
    }
}
