//! The connection to a serial server, whose first bytes may be its own and not the device's.
//!
//! A server that begins by negotiating speaks Telnet, which doubles every FFh, and is answered in kind. One that
//! says a sentence and closes has rejected us, and the sentence says why.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::telnet::{self, Decoder, Item, Opening, Verb};
use super::{Link, LinkError};

const BINARY: u8 = 0;
const NO_GO_AHEAD: u8 = 3;
/// With more unsent bytes than this the server is not reading, and its offers go unanswered.
const MOST_UNSENT: usize = 4096;
/// How long a byte that Telnet would misread is held back, while a new server has said nothing.
const GREETING_WAIT: Duration = Duration::from_millis(500);
const LONGEST_REFUSAL: usize = 200;
/// A refusal is followed by the close within this time.
const REFUSAL_TIME: Duration = Duration::from_secs(2);

#[derive(PartialEq, Eq)]
enum Protocol {
    /// What has come so far, which could still be the start of a Telnet greeting.
    Unknown(Vec<u8>),
    Raw,
    Telnet,
}

pub(super) struct Server {
    socket: Box<dyn Link>,
    protocol: Protocol,
    opened: Instant,
    /// The Telnet option that the owner wants to hear about, besides those for binary data.
    option: Option<u8>,
    /// The server's answer to our offer of that option.
    pub agreed: Option<bool>,
    /// Parameters of Telnet options, for the owner to take.
    pub parameters: Vec<Vec<u8>>,
    decoder: Decoder,
    received: VecDeque<u8>,
    /// These bytes are already escaped, so that a short write cannot lose half of a pair.
    unsent: Vec<u8>,
    /// The first data of the connection, and when they began.
    first_words: Vec<u8>,
    first_heard: Option<Instant>,
}

impl Server {
    /// The server may or may not speak Telnet.
    pub fn new(socket: Box<dyn Link>) -> Self {
        Self {
            socket,
            protocol: Protocol::Unknown(Vec::new()),
            opened: Instant::now(),
            option: None,
            agreed: None,
            parameters: Vec::new(),
            decoder: Decoder::default(),
            received: VecDeque::new(),
            unsent: Vec::new(),
            first_words: Vec::new(),
            first_heard: None,
        }
    }

    /// The server must speak Telnet, and is offered `option`.
    pub fn offering(socket: Box<dyn Link>, option: u8) -> Self {
        let mut server = Self { option: Some(option), ..Self::new(socket) };
        server.begin_telnet();
        server
    }

    /// Sends an option's number and parameters, as far as the socket takes them within `wait`.
    pub fn send_parameters(&mut self, list: &[u8], wait: Duration) -> Result<(), LinkError> {
        self.unsent.extend(telnet::parameters(list.iter().copied()));
        self.flush(wait)
    }

    fn begin_telnet(&mut self) {
        self.protocol = Protocol::Telnet;
        for option in [BINARY, NO_GO_AHEAD].into_iter().chain(self.option) {
            self.unsent.extend(telnet::negotiation(Verb::Will, option));
        }
        for option in [BINARY, NO_GO_AHEAD] {
            self.unsent.extend(telnet::negotiation(Verb::Do, option));
        }
    }

    fn flush(&mut self, wait: Duration) -> Result<(), LinkError> {
        if !self.unsent.is_empty() {
            let count = self.socket.write(&self.unsent, wait).map_err(|error| self.as_refusal(error))?;
            self.unsent.drain(..count);
        }
        Ok(())
    }

    fn receive(&mut self, wait: Duration) -> Result<(), LinkError> {
        self.flush(wait)?;
        let mut buffer = [0; 512];
        let count = self.socket.read(&mut buffer, wait).map_err(|error| self.as_refusal(error))?;
        self.feed(&buffer[..count]);
        Ok(())
    }

    fn feed(&mut self, bytes: &[u8]) {
        match &mut self.protocol {
            Protocol::Unknown(held) => {
                held.extend_from_slice(bytes);
                let opening = telnet::opening(held);
                // A pause shows that the bytes were a device's, since a greeting comes in one piece.
                if opening == Opening::TooShort && (held.is_empty() || !bytes.is_empty()) {
                    return;
                }
                let held = std::mem::take(held);
                match opening {
                    Opening::TooShort | Opening::Data => self.protocol = Protocol::Raw,
                    Opening::Greeting => self.begin_telnet(),
                }
                self.feed(&held);
            }
            Protocol::Raw => self.keep(bytes),
            Protocol::Telnet => {
                for &byte in bytes {
                    match self.decoder.push(byte) {
                        Some(Item::Data(byte)) => self.keep(&[byte]),
                        Some(Item::Negotiation(verb, option)) => self.negotiate(verb, option),
                        Some(Item::Parameters(list)) if self.option.is_some() => self.parameters.push(list),
                        Some(Item::Parameters(_)) | None => {}
                    }
                }
            }
        }
    }

    fn keep(&mut self, data: &[u8]) {
        self.received.extend(data);
        if !data.is_empty() && self.first_words.len() <= LONGEST_REFUSAL {
            self.first_heard.get_or_insert_with(Instant::now);
            self.first_words.extend_from_slice(data);
        }
    }

    /// We reply only to refuse. We have already asked for all that we agree to, and so no loop can start.
    fn negotiate(&mut self, verb: Verb, option: u8) {
        let is_owners = self.option == Some(option);
        match verb {
            Verb::Do | Verb::Dont if is_owners => self.agreed = Some(verb == Verb::Do),
            _ if is_owners || matches!(option, BINARY | NO_GO_AHEAD) || self.unsent.len() > MOST_UNSENT => {}
            Verb::Do => self.unsent.extend(telnet::negotiation(Verb::Wont, option)),
            Verb::Will => self.unsent.extend(telnet::negotiation(Verb::Dont, option)),
            Verb::Dont | Verb::Wont => {}
        }
    }

    /// Turns the loss of the connection into the server's refusal, if that is what it was.
    fn as_refusal(&mut self, error: LinkError) -> LinkError {
        let LinkError::Lost { port } = &error else { return error };
        // A write can fail while the server's words are still unread.
        let mut buffer = [0; 512];
        if let Ok(count) = self.socket.read(&mut buffer, Duration::ZERO) {
            self.feed(&buffer[..count]);
        }
        let is_recent = self.first_heard.is_some_and(|heard| heard.elapsed() < REFUSAL_TIME);
        match sentence(&self.first_words).filter(|_| is_recent) {
            Some(words) if ["in use", "busy"].iter().any(|sign| words.to_lowercase().contains(sign)) => {
                LinkError::Busy { port: port.clone() }
            }
            Some(words) => LinkError::Rejected { port: port.clone(), words: words.to_owned() },
            None => error,
        }
    }
}

/// Returns `bytes` if they are a line of prose. A modem's answers begin with a line end, and frames with a mark.
fn sentence(bytes: &[u8]) -> Option<&str> {
    let text = str::from_utf8(bytes).ok()?.trim_end();
    let is_prose = text.len() <= LONGEST_REFUSAL
        && text.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && text.contains(' ')
        && text.contains(|letter: char| letter.is_ascii_lowercase())
        && !text.contains(char::is_control);
    is_prose.then_some(text)
}

impl Link for Server {
    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> Result<usize, LinkError> {
        if self.received.is_empty() {
            self.receive(wait)?;
        }
        let count = self.received.len().min(buffer.len());
        for (slot, byte) in buffer.iter_mut().zip(self.received.drain(..count)) {
            *slot = byte;
        }
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8], wait: Duration) -> Result<usize, LinkError> {
        if matches!(self.protocol, Protocol::Unknown(_)) && bytes.contains(&telnet::IAC) {
            let is_new = self.opened.elapsed() < GREETING_WAIT;
            self.receive(if is_new { wait } else { Duration::ZERO })?;
            if is_new {
                return Ok(0);
            }
        }
        if self.protocol != Protocol::Telnet {
            return self.socket.write(bytes, wait).map_err(|error| self.as_refusal(error));
        }
        let taken = if self.unsent.is_empty() { bytes } else { &[] };
        self.unsent.extend(telnet::escaped(taken.iter().copied()));
        self.flush(wait).map(|()| taken.len())
    }
}

#[cfg(test)]
pub(super) mod tests;
