//! The device's end of a link, on which a simulator waits for its clients.

use std::io;
use std::net::{SocketAddr, TcpListener};

use rustix::event::PollFlags;

use super::clock::CANCEL_SLICE;
use super::serial::is_idle;
use super::socket::{Socket, await_ready};
use super::{Cancel, Link, LinkError};

pub struct Listener {
    port: String,
    source: Endpoint,
}

enum Endpoint {
    Socket(TcpListener),
    /// Clients come and go on one terminal, so it is handed out once.
    #[cfg(unix)]
    Terminal(Option<Box<dyn Link>>),
}

impl Listener {
    pub fn tcp(address: SocketAddr) -> Result<Self, LinkError> {
        let bind = || -> io::Result<Self> {
            let socket = TcpListener::bind(address)?;
            socket.set_nonblocking(true)?;
            Ok(Self { port: format!("tcp://{}", socket.local_addr()?), source: Endpoint::Socket(socket) })
        };
        bind().map_err(|error| LinkError::CannotListen {
            address: address.to_string(),
            detail: error.to_string(),
        })
    }

    /// Opens a pseudo-terminal.
    #[cfg(unix)]
    pub fn local() -> Result<Self, LinkError> {
        let (port, link) = terminal::open().map_err(|error| LinkError::CannotListen {
            address: "/dev/ptmx".into(),
            detail: error.to_string(),
        })?;
        Ok(Self { port, source: Endpoint::Terminal(Some(link)) })
    }

    /// Listens on a free loopback port, since this system has no pseudo-terminals.
    #[cfg(not(unix))]
    pub fn local() -> Result<Self, LinkError> {
        Self::tcp(SocketAddr::from(([127, 0, 0, 1], 0)))
    }

    /// The address at which clients connect.
    pub fn port(&self) -> &str {
        &self.port
    }

    pub fn accept(&mut self, cancel: &Cancel) -> Result<Box<dyn Link>, LinkError> {
        match &mut self.source {
            Endpoint::Socket(socket) => loop {
                if cancel.is_cancelled() {
                    return Err(LinkError::Cancelled);
                }
                let accepted =
                    await_ready(socket, PollFlags::IN, CANCEL_SLICE).and_then(|()| socket.accept());
                match accepted.and_then(|(stream, client)| Socket::new(stream, format!("tcp://{client}"))) {
                    Ok(client) => return Ok(Box::new(client)),
                    Err(error) if is_idle(&error) => {}
                    // A failure such as a lack of descriptors leaves the socket ready, and would spin.
                    Err(_) => std::thread::sleep(CANCEL_SLICE),
                }
            },
            #[cfg(unix)]
            Endpoint::Terminal(link) => {
                link.take().ok_or_else(|| LinkError::Lost { port: self.port.clone() })
            }
        }
    }
}

#[cfg(unix)]
mod terminal {
    use std::io::{self, Read, Write};
    use std::time::Duration;

    use serialport::{SerialPort, TTYPort};

    use crate::link::serial::is_idle;
    use crate::link::{Link, LinkError};

    struct Master {
        port: TTYPort,
        /// The slave end stays open, or the master would see a hang-up between clients.
        slave: TTYPort,
    }

    pub fn open() -> serialport::Result<(String, Box<dyn Link>)> {
        let (port, slave) = TTYPort::pair()?;
        Ok((slave.name().unwrap_or_default(), Box::new(Master { port, slave })))
    }

    impl Master {
        fn moved(&self, outcome: io::Result<usize>) -> Result<usize, LinkError> {
            match outcome {
                Err(error) if is_idle(&error) => Ok(0),
                other => other.map_err(|_| LinkError::Lost { port: self.slave.name().unwrap_or_default() }),
            }
        }
    }

    impl Link for Master {
        fn read(&mut self, buffer: &mut [u8], wait: Duration) -> Result<usize, LinkError> {
            _ = self.port.set_timeout(wait);
            let outcome = self.port.read(buffer);
            self.moved(outcome)
        }

        fn write(&mut self, bytes: &[u8], wait: Duration) -> Result<usize, LinkError> {
            _ = self.port.set_timeout(wait);
            let outcome = self.port.write(bytes);
            self.moved(outcome)
        }
    }
}
