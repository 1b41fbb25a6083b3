//! Lending a gateway's call to another process of the same user.
//!
//! The guest connects to the TCP port that the gateways call, and sends one line: the owner's key, a verb and the
//! text of its port. After `watch`, the owner expects that gateway for as long as the connection lasts, and sends a line
//! whenever its status changes. After `take`, it sends one byte and then passes the call's bytes both ways.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream};
use std::sync::Arc;
use std::time::Duration;

use rustix::event::PollFlags;

use super::greeting::LineEnd;
use super::{Expectation, GatewayAddress, GatewayParts, Strangers, secret};
use crate::link::clock::CANCEL_SLICE;
use crate::link::serial::is_idle;
use crate::link::socket::{await_any, await_ready};

/// No caller is read further than this before it is known.
pub(super) const LONGEST_REQUEST: usize = GatewayAddress::LONGEST_TEXT + 100;
/// The owner is on this PC, so it answers at once unless it hangs.
const ANSWER_TIME: Duration = Duration::from_secs(1);
const WRITE_TIME: Duration = Duration::from_secs(3);
const WATCH_EVERY: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub(super) enum Verb {
    Watch,
    Take,
}

/// The number of the gateway's present call, and who else has called.
type Report = (Option<u64>, Strangers);

/// Returns what a caller asks for, if it is a guest and has sent its whole line.
pub(super) fn request(heard: &[u8], key: &str) -> Option<(Verb, GatewayAddress)> {
    let line = str::from_utf8(secret::after(heard, key.as_bytes())?).ok()?.strip_suffix('\n')?;
    let (verb, port) = line.trim_start().split_once(' ')?;
    Some((verb.parse().ok()?, GatewayParts::of(port)?.check().ok()?))
}

/// Serves one guest, until it or the gateway hangs up.
pub(super) fn serve(guest: &TcpStream, verb: Verb, expectation: &Expectation) -> io::Result<()> {
    match verb {
        Verb::Watch => report_changes(guest, expectation),
        Verb::Take => {
            let Some(loan) = expectation.take() else { return Ok(()) };
            send(guest, &[loan.line_end as u8])?;
            loop {
                await_any([guest, &*loan.stream], WATCH_EVERY);
                forward(guest, &loan.stream)?;
                forward(&loan.stream, guest)?;
            }
        }
    }
}

fn report_changes(guest: &TcpStream, expectation: &Expectation) -> io::Result<()> {
    let mut told = Report::default();
    loop {
        let status = expectation.status();
        if std::mem::replace(&mut told, (status.call, status.strangers)) != told {
            send(guest, format!("{}\n", serde_json::to_string(&told)?).as_bytes())?;
        }
        await_any([guest], WATCH_EVERY);
        receive(guest, &mut [0; 64])?;
    }
}

fn forward(from: &TcpStream, to: &TcpStream) -> io::Result<()> {
    let mut buffer = [0; 4096];
    let count = receive(from, &mut buffer)?;
    send(to, &buffer[..count])
}

/// Does not wait. The end of the connection is an error.
pub(super) fn receive(mut stream: &TcpStream, buffer: &mut [u8]) -> io::Result<usize> {
    match stream.read(buffer) {
        Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
        Err(error) if is_idle(&error) => Ok(0),
        outcome => outcome,
    }
}

fn send(mut stream: &TcpStream, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        await_ready(&stream, PollFlags::OUT, WRITE_TIME)?;
        bytes = &bytes[stream.write(bytes)?..];
    }
    Ok(())
}

fn ask(key: &str, verb: Verb, gateway: &GatewayAddress) -> io::Result<TcpStream> {
    let mut owner = gateway.socket;
    match owner {
        _ if !owner.ip().is_unspecified() => {}
        SocketAddr::V4(_) => owner.set_ip(Ipv4Addr::LOCALHOST.into()),
        SocketAddr::V6(_) => owner.set_ip(Ipv6Addr::LOCALHOST.into()),
    }
    let stream = TcpStream::connect_timeout(&owner, ANSWER_TIME)?;
    stream.set_nonblocking(true)?;
    send(&stream, format!("{key} {verb} {}\n", gateway.reveal()).as_bytes())?;
    Ok(stream)
}

/// Borrows the gateway's call from the process that has `key`.
pub(super) fn take(key: &str, gateway: &GatewayAddress) -> Option<(TcpStream, LineEnd)> {
    let (stream, mut answer) = (ask(key, Verb::Take, gateway).ok()?, [0]);
    for _ in 0..ANSWER_TIME.as_millis() / CANCEL_SLICE.as_millis() {
        await_any([&stream], CANCEL_SLICE);
        if receive(&stream, &mut answer).ok()? > 0 {
            return Some((stream, LineEnd::from_repr(answer[0])?));
        }
    }
    None
}

/// A guest's view of one gateway.
pub(super) struct Watch {
    pub stream: Arc<TcpStream>,
    pub report: Report,
    unread: Vec<u8>,
}

impl Watch {
    pub fn begin(key: &str, gateway: &GatewayAddress) -> io::Result<Self> {
        let stream = Arc::new(ask(key, Verb::Watch, gateway)?);
        Ok(Self { stream, report: Report::default(), unread: Vec::new() })
    }

    /// Takes in the owner's news, and fails once the owner has gone.
    pub fn update(&mut self) -> io::Result<()> {
        let mut buffer = [0; 512];
        let count = receive(&self.stream, &mut buffer)?;
        self.unread.extend_from_slice(&buffer[..count]);
        while let Some(end) = self.unread.iter().position(|&byte| byte == b'\n') {
            self.report = serde_json::from_slice(&self.unread[..end])?;
            self.unread.drain(..=end);
        }
        if self.unread.len() > buffer.len() { Err(io::ErrorKind::InvalidData.into()) } else { Ok(()) }
    }
}
