//! A serial port behind a server that takes its speed, framing and control lines over Telnet (RFC 2217).

use std::time::{Duration, Instant};

use super::clock::CANCEL_SLICE;
use super::server::Server;
use super::tcp::open_socket;
use super::{Cancel, DataBits, Flow, Framing, Link, LinkError, Parity, Port, StopBits};

const COM_PORT: u8 = 44;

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
/// A server reports only a state that is not zero under the mask, so a lost carrier needs this bit to be heard.
const CARRIER_CHANGED: u8 = 0x08;

const AGREEMENT_TIMEOUT: Duration = Duration::from_secs(5);
/// The other settings must be confirmed within this time of the speed.
const CONFIRMATION_TIMEOUT: Duration = Duration::from_millis(500);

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
        let name = self.names().remove(0);
        let server = Server::offering(open_socket(&self.address, name.clone(), cancel)?, COM_PORT);
        let mut link = RemoteLink {
            server,
            framing: self.framing,
            lacks_seven: false,
            confirmed: Confirmed::default(),
            carrier: None,
        };
        link.wait_for(cancel, AGREEMENT_TIMEOUT, |link| link.server.agreed.is_some())?;
        if link.server.agreed != Some(true) {
            return Err(LinkError::NoRfc2217 { address: self.address.clone() });
        }
        link.reframe(self.framing);
        link.command(SET_CONTROL, &[DTR_ON]);
        if self.framing.flow != Flow::RtsCts {
            link.command(SET_CONTROL, &[RTS_ON]);
        }
        link.command(SET_MODEM_MASK, &[CARRIER | CARRIER_CHANGED]);
        link.await_confirmation(cancel)?;
        if self.framing.data_bits == DataBits::Seven && link.confirmed.data_bits == Some(8) {
            (link.confirmed, link.lacks_seven) = (Confirmed::default(), true);
            link.reframe(self.framing);
            link.await_confirmation(cancel)?;
        }
        match link.confirmed.difference(link.framing.on_port()) {
            Some(detail) => Err(LinkError::Unusable { port: name, detail }),
            None => Ok(Box::new(link)),
        }
    }

    fn names(&self) -> Vec<String> {
        vec![format!("rfc2217://{}", self.address), format!("tcp://{}", self.address)]
    }
}

/// The settings that the server has confirmed. Not every server confirms them.
#[derive(Default)]
struct Confirmed {
    baud: Option<u32>,
    data_bits: Option<u8>,
    parity: Option<u8>,
}

impl Confirmed {
    /// Describes what the server has set instead of `wanted`, if that would garble the data.
    fn difference(&self, wanted: Framing) -> Option<String> {
        if let Some(baud) = self.baud.filter(|&baud| baud != wanted.baud.bits_per_second()) {
            return Some(format!("{baud} baud"));
        }
        let asked = (data_bits_code(wanted), parity_code(wanted));
        let (bits, parity) = (self.data_bits.unwrap_or(asked.0), self.parity.unwrap_or(asked.1));
        let letter = char::from(b"NOEMS"[usize::from(parity) - 1]);
        ((bits, parity) != asked).then(|| format!("{bits}{letter}{}", wanted.stop_bits))
    }
}

fn data_bits_code(framing: Framing) -> u8 {
    if framing.data_bits == DataBits::Seven { 7 } else { 8 }
}

fn parity_code(framing: Framing) -> u8 {
    match framing.parity {
        Parity::None => 1,
        Parity::Odd => 2,
        Parity::Even => 3,
    }
}

struct RemoteLink {
    server: Server,
    framing: Framing,
    /// The server has shown that it has no 7-bit mode, so seven bits are sent as eight.
    lacks_seven: bool,
    confirmed: Confirmed,
    carrier: Option<bool>,
}

impl RemoteLink {
    /// Data that arrive meanwhile are discarded, as when a local port is opened.
    fn wait_for(
        &mut self,
        cancel: &Cancel,
        timeout: Duration,
        done: fn(&Self) -> bool,
    ) -> Result<(), LinkError> {
        let start = Instant::now();
        while !done(self) && start.elapsed() < timeout {
            if cancel.is_cancelled() {
                return Err(LinkError::Cancelled);
            }
            self.read(&mut [0; 512], CANCEL_SLICE)?;
        }
        Ok(())
    }

    fn await_confirmation(&mut self, cancel: &Cancel) -> Result<(), LinkError> {
        self.wait_for(cancel, AGREEMENT_TIMEOUT, |link| link.confirmed.baud.is_some())?;
        self.wait_for(cancel, CONFIRMATION_TIMEOUT, |link| {
            link.confirmed.data_bits.is_some() && link.confirmed.parity.is_some()
        })
    }

    fn command(&mut self, code: u8, value: &[u8]) {
        // A failure shows at the next read or write.
        _ = self.server.send_parameters(&[&[COM_PORT, code], value].concat(), CANCEL_SLICE);
    }

    fn apply_report(&mut self, list: &[u8]) {
        let [COM_PORT, code, value @ ..] = list else { return };
        match (code.wrapping_sub(FROM_SERVER), value) {
            (SET_BAUD, &[a, b, c, d]) => self.confirmed.baud = Some(u32::from_be_bytes([a, b, c, d])),
            (SET_DATA_BITS, &[bits @ 5..=8]) => self.confirmed.data_bits = Some(bits),
            (SET_PARITY, &[parity @ 1..=5]) => self.confirmed.parity = Some(parity),
            (MODEM_STATE, [state]) => self.carrier = Some(state & CARRIER != 0),
            _ => {}
        }
    }
}

impl Link for RemoteLink {
    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> Result<usize, LinkError> {
        let count = self.server.read(buffer, wait)?;
        for list in std::mem::take(&mut self.server.parameters) {
            self.apply_report(&list);
        }
        for byte in &mut buffer[..count] {
            *byte = self.framing.incoming(*byte);
        }
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8], wait: Duration) -> Result<usize, LinkError> {
        let bytes: Vec<u8> = bytes.iter().map(|&byte| self.framing.outgoing(byte)).collect();
        self.server.write(&bytes, wait)
    }

    fn reframe(&mut self, framing: Framing) -> bool {
        self.framing = if self.lacks_seven { framing.without_seven_bits() } else { framing };
        let port = self.framing.on_port();
        let flow = match port.flow {
            Flow::None => 1,
            Flow::XonXoff => 2,
            Flow::RtsCts => 3,
        };
        self.command(SET_BAUD, &port.baud.bits_per_second().to_be_bytes());
        self.command(SET_DATA_BITS, &[data_bits_code(port)]);
        self.command(SET_PARITY, &[parity_code(port)]);
        self.command(SET_STOP_BITS, &[if port.stop_bits == StopBits::Two { 2 } else { 1 }]);
        self.command(SET_CONTROL, &[flow]);
        true
    }

    fn set_dtr(&mut self, high: bool) {
        self.command(SET_CONTROL, &[if high { DTR_ON } else { DTR_OFF }]);
    }

    fn carrier(&mut self) -> Option<bool> {
        self.carrier
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};
    use std::thread::JoinHandle;

    use super::*;
    use crate::link::Baud;
    use crate::link::server::tests::serve;
    use crate::link::telnet::{self, Decoder, Item};

    const EVEN: Framing = Framing { parity: Parity::Even, ..Framing::plain(Baud::B9600) };
    const AGREES: &[u8] = &[255, 253, 44];
    const AT_9600: &[u8] = &[255, 250, 44, 101, 0, 0, 0x25, 0x80, 255, 240];

    /// A server that says `greeting`, and `later` once it is sent a question mark. It returns all that it heard.
    fn server(greeting: Vec<u8>, later: &'static [u8]) -> (Rfc2217Port, JoinHandle<Vec<u8>>) {
        let (address, server) = serve(move |mut client| {
            let (mut heard, mut byte) = (Vec::new(), [0]);
            client.write_all(&greeting).unwrap();
            while client.read_exact(&mut byte).is_ok() {
                heard.extend(byte);
                client.write_all(if byte == *b"?" { later } else { &[] }).unwrap();
            }
            heard
        });
        (Rfc2217Port::new(&address, EVEN), server)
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

    /// A server whose port has only 8N, and which reports its lines as the RFC says: under the mask, unless that
    /// leaves zero. The carrier is up until data come. It returns the data that it heard.
    fn plain_server(framing: Framing) -> (Rfc2217Port, JoinHandle<Vec<u8>>) {
        let (address, server) = serve(|mut client| {
            let mut decoder = Decoder::default();
            let (mut data, mut mask, mut byte) = (Vec::new(), 0xFF, [0]);
            client.write_all(AGREES).unwrap();
            while client.read_exact(&mut byte).is_ok() {
                let answer = match decoder.push(byte[0]) {
                    Some(Item::Parameters(list)) => match list[1] {
                        1 => [&[44, 101], &list[2..]].concat(),
                        2 => vec![44, 102, 8],
                        3 => vec![44, 103, 1],
                        11 => {
                            mask = list[2];
                            vec![44, 107, 0x80 & mask]
                        }
                        _ => continue,
                    },
                    Some(Item::Data(byte)) => {
                        data.push(byte);
                        vec![44, 107, 0x08 & mask]
                    }
                    _ => continue,
                };
                let is_news = answer != [44, 107, 0];
                if is_news && client.write_all(&telnet::parameters(answer).collect::<Vec<u8>>()).is_err() {
                    break;
                }
            }
            data
        });
        (Rfc2217Port::new(&address, framing), server)
    }

    fn carrier_becomes(link: &mut dyn Link, state: bool) -> bool {
        (0..200).any(|_| link.read(&mut [0; 8], CANCEL_SLICE) == Ok(0) && link.carrier() == Some(state))
    }

    #[test]
    fn a_carrier_that_is_lost_without_a_word_is_heard() {
        let mut link = plain_server(Framing::plain(Baud::B9600)).0.open(&Cancel::default()).unwrap();
        assert!(carrier_becomes(&mut *link, true));
        assert_eq!(link.write(b"?", CANCEL_SLICE), Ok(1));
        assert!(carrier_becomes(&mut *link, false));
    }

    #[test]
    fn a_refused_parity_is_named_and_refused_seven_bits_go_as_eight() {
        let failure = plain_server(EVEN).0.open(&Cancel::default()).err().unwrap();
        assert!(matches!(&failure, LinkError::Unusable { detail, .. } if detail == "8N1"), "{failure:?}");

        let seven = Framing { data_bits: DataBits::Seven, ..EVEN };
        let (mut port, server) = plain_server(seven);
        let mut link = port.open(&Cancel::default()).unwrap();
        assert!(carrier_becomes(&mut *link, true) && link.reframe(seven));
        assert_eq!(link.write(b"1", CANCEL_SLICE), Ok(1));
        assert!(carrier_becomes(&mut *link, false));
        drop(link);
        assert_eq!(server.join().unwrap(), [b'1' | 0x80]);
    }
}
