//! A serial port behind a server that takes its speed, framing and control lines over Telnet (RFC 2217).

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::clock::CANCEL_SLICE;
use super::telnet::{self, Decoder, Item, Verb};
use super::{Cancel, DataBits, Flow, Framing, Link, LinkError, Parity, Port, StopBits, TcpPort};

const BINARY: u8 = 0;
const NO_GO_AHEAD: u8 = 3;
const COM_PORT: u8 = 44;
/// Those that we agree to, and ask for at once.
const OPTIONS: [u8; 3] = [BINARY, NO_GO_AHEAD, COM_PORT];

const SET_BAUD: u8 = 1;
const SET_DATA_BITS: u8 = 2;
const SET_PARITY: u8 = 3;
const SET_STOP_BITS: u8 = 4;
const SET_CONTROL: u8 = 5;
const MODEM_STATE: u8 = 7;
const SET_MODEM_MASK: u8 = 11;
/// A server's message has the client's number plus this.
const FROM_SERVER: u8 = 100;

const DTR_ON: u8 = 8;
const DTR_OFF: u8 = 9;
const RTS_ON: u8 = 11;
const CARRIER: u8 = 0x80;

const AGREEMENT_PATIENCE: Duration = Duration::from_secs(5);
/// Beyond this the server is not reading, and is told nothing more.
const MOST_UNSENT: usize = 4096;

pub struct Rfc2217Port {
    address: String,
    framing: Framing,
}

impl Rfc2217Port {
    pub fn new(address: &str, framing: Framing) -> Self {
        Self { address: address.to_owned(), framing }
    }
}

impl Port for Rfc2217Port {
    fn open(&mut self, cancel: &Cancel) -> Result<Box<dyn Link>, LinkError> {
        let mut link = RemoteLink::new(TcpPort::new(&self.address).open(cancel)?, self.framing);
        link.wait_for(cancel, |link| link.agreed)?;
        if link.agreed != Some(true) {
            return Err(LinkError::NoRfc2217 { address: self.address.clone() });
        }
        link.reframe(self.framing);
        link.order(SET_CONTROL, &[DTR_ON]);
        if self.framing.flow != Flow::RtsCts {
            link.order(SET_CONTROL, &[RTS_ON]);
        }
        link.order(SET_MODEM_MASK, &[CARRIER]);
        // Not every server confirms. One that confirms another speed would garble everything.
        link.wait_for(cancel, |link| link.baud)?;
        match link.baud.filter(|&baud| baud != self.framing.baud.bits_per_second()) {
            Some(baud) => {
                Err(LinkError::Unusable { port: self.names().remove(0), detail: format!("{baud} baud") })
            }
            None => Ok(Box::new(link)),
        }
    }

    fn names(&self) -> Vec<String> {
        vec![format!("rfc2217://{}", self.address), format!("tcp://{}", self.address)]
    }
}

struct RemoteLink {
    socket: Box<dyn Link>,
    framing: Framing,
    decoder: Decoder,
    received: VecDeque<u8>,
    /// Escaped, so that a short write never splits a pair for good.
    unsent: Vec<u8>,
    /// What the server has said.
    agreed: Option<bool>,
    baud: Option<u32>,
    carrier: Option<bool>,
}

impl RemoteLink {
    fn new(socket: Box<dyn Link>, framing: Framing) -> Self {
        let offers = OPTIONS.map(|option| telnet::negotiation(Verb::Will, option));
        let requests = [BINARY, NO_GO_AHEAD].map(|option| telnet::negotiation(Verb::Do, option));
        Self {
            socket,
            framing,
            decoder: Decoder::default(),
            received: VecDeque::new(),
            unsent: [offers.concat(), requests.concat()].concat(),
            agreed: None,
            baud: None,
            carrier: None,
        }
    }

    /// What the line itself says meanwhile is discarded, as when a local port is opened.
    fn wait_for<T>(&mut self, cancel: &Cancel, answer: fn(&Self) -> Option<T>) -> Result<(), LinkError> {
        let start = Instant::now();
        while answer(self).is_none() && start.elapsed() < AGREEMENT_PATIENCE {
            if cancel.is_cancelled() {
                return Err(LinkError::Cancelled);
            }
            self.listen(CANCEL_SLICE)?;
            self.received.clear();
        }
        Ok(())
    }

    /// A failure shows at the next read or write.
    fn order(&mut self, command: u8, value: &[u8]) {
        self.unsent.extend(telnet::parameters([COM_PORT, command].into_iter().chain(value.iter().copied())));
        _ = self.flush(CANCEL_SLICE);
    }

    fn flush(&mut self, wait: Duration) -> Result<(), LinkError> {
        if !self.unsent.is_empty() {
            let count = self.socket.write(&self.unsent, wait)?;
            self.unsent.drain(..count);
        }
        Ok(())
    }

    fn listen(&mut self, wait: Duration) -> Result<(), LinkError> {
        self.flush(wait)?;
        let mut buffer = [0; 512];
        let count = self.socket.read(&mut buffer, wait)?;
        for &byte in &buffer[..count] {
            match self.decoder.push(byte) {
                Some(Item::Data(byte)) => self.received.push_back(self.framing.incoming(byte)),
                Some(Item::Negotiation(verb, option)) => self.negotiate(verb, option),
                Some(Item::Parameters(list)) => self.take_note(&list),
                None => {}
            }
        }
        Ok(())
    }

    /// Only refusals are answered: we have asked for all that we agree to, and so no loop can start.
    fn negotiate(&mut self, verb: Verb, option: u8) {
        match verb {
            Verb::Do | Verb::Dont if option == COM_PORT => self.agreed = Some(verb == Verb::Do),
            _ if OPTIONS.contains(&option) || self.unsent.len() > MOST_UNSENT => {}
            Verb::Do => self.unsent.extend(telnet::negotiation(Verb::Wont, option)),
            Verb::Will => self.unsent.extend(telnet::negotiation(Verb::Dont, option)),
            Verb::Dont | Verb::Wont => {}
        }
    }

    fn take_note(&mut self, list: &[u8]) {
        let [COM_PORT, command, value @ ..] = list else { return };
        match (command.wrapping_sub(FROM_SERVER), value) {
            (SET_BAUD, &[a, b, c, d]) => self.baud = Some(u32::from_be_bytes([a, b, c, d])),
            (MODEM_STATE, [state]) => self.carrier = Some(state & CARRIER != 0),
            _ => {}
        }
    }
}

impl Link for RemoteLink {
    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> Result<usize, LinkError> {
        if self.received.is_empty() {
            self.listen(wait)?;
        }
        let count = self.received.len().min(buffer.len());
        buffer.iter_mut().zip(self.received.drain(..count)).for_each(|(slot, byte)| *slot = byte);
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8], wait: Duration) -> Result<usize, LinkError> {
        let taken = if self.unsent.is_empty() { bytes } else { &[] };
        self.unsent.extend(telnet::escaped(taken.iter().map(|&byte| self.framing.outgoing(byte))));
        self.flush(wait).map(|()| taken.len())
    }

    fn reframe(&mut self, framing: Framing) -> bool {
        self.framing = framing;
        let port = framing.on_port();
        let parity = match port.parity {
            Parity::None => 1,
            Parity::Odd => 2,
            Parity::Even => 3,
        };
        let flow = match port.flow {
            Flow::None => 1,
            Flow::XonXoff => 2,
            Flow::RtsCts => 3,
        };
        self.order(SET_BAUD, &port.baud.bits_per_second().to_be_bytes());
        self.order(SET_DATA_BITS, &[if port.data_bits == DataBits::Seven { 7 } else { 8 }]);
        self.order(SET_PARITY, &[parity]);
        self.order(SET_STOP_BITS, &[if port.stop_bits == StopBits::Two { 2 } else { 1 }]);
        self.order(SET_CONTROL, &[flow]);
        true
    }

    fn set_dtr(&mut self, high: bool) {
        self.order(SET_CONTROL, &[if high { DTR_ON } else { DTR_OFF }]);
    }

    fn carrier(&mut self) -> Option<bool> {
        self.carrier
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};
    use std::net::TcpListener;
    use std::thread::JoinHandle;

    use super::*;
    use crate::link::Baud;

    const AGREES: &[u8] = &[255, 253, 44];
    const AT_9600: &[u8] = &[255, 250, 44, 101, 0, 0, 0x25, 0x80, 255, 240];

    /// A server that says `greeting`, and `later` once it is sent a question mark. It returns all that it heard.
    fn server(greeting: Vec<u8>, later: &'static [u8]) -> (Rfc2217Port, JoinHandle<Vec<u8>>) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let framing = Framing { parity: Parity::Even, ..Framing::plain(Baud::B9600) };
        let port = Rfc2217Port::new(&listener.local_addr().unwrap().to_string(), framing);
        let serve = move || {
            let (mut client, mut heard, mut byte) = (listener.accept().unwrap().0, Vec::new(), [0]);
            client.write_all(&greeting).unwrap();
            while client.read_exact(&mut byte).is_ok() {
                heard.extend(byte);
                client.write_all(if byte == *b"?" { later } else { &[] }).unwrap();
            }
            heard
        };
        (port, std::thread::spawn(serve))
    }

    #[test]
    fn settings_data_and_carrier_cross_the_network() {
        let offers_echo = [255, 251, 1];
        let (mut port, server) = server(
            [AGREES, &offers_echo, AT_9600].concat(),
            &[1, 255, 250, 44, 107, 0x80, 255, 240, 255, 255],
        );
        let mut link = port.open(&Cancel::default()).unwrap();
        assert_eq!((link.carrier(), link.write(b"\xFF?", CANCEL_SLICE)), (None, Ok(2)));
        let (mut received, mut buffer) = (Vec::new(), [0; 8]);
        while received.len() < 2 {
            let count = link.read(&mut buffer, CANCEL_SLICE).unwrap();
            received.extend(&buffer[..count]);
        }
        assert_eq!((received, link.carrier()), (vec![1, 255], Some(true)));
        drop(link);
        let heard = server.join().unwrap();
        for part in [&[255, 254, 1][..], &[44, 1, 0, 0, 0x25, 0x80], &[44, 3, 3], &[44, 5, 8], b"\xFF\xFF?"] {
            assert!(memchr::memmem::find(&heard, part).is_some(), "{part:?} in {heard:?}");
        }
    }

    #[test]
    fn a_server_that_refuses_the_option_or_the_speed_is_named() {
        let failure = |greeting| server(greeting, &[]).0.open(&Cancel::default()).err().unwrap();
        assert!(matches!(failure(vec![255, 254, 44]), LinkError::NoRfc2217 { .. }));
        let at_4800 = [255, 250, 44, 101, 0, 0, 0x12, 0xC0, 255, 240];
        assert!(matches!(failure([AGREES, &at_4800].concat()), LinkError::Unusable { .. }));
    }
}
