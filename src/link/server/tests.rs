//! Serial servers on loopback, as `tcp://` and `rfc2217://` meet them.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread::JoinHandle;

use super::*;
use crate::link::{Baud, Cancel, Framing, Port, Rfc2217Port, TcpPort};

const GREETING: &[u8] = &[255, 251, 3, 255, 253, 3, 255, 251, 1, 255, 253, 0];
const WAIT: Duration = Duration::from_millis(50);

pub fn serve<T: Send + 'static>(
    talk: impl FnOnce(TcpStream) -> T + Send + 'static,
) -> (String, JoinHandle<T>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    (address, std::thread::spawn(move || talk(listener.accept().unwrap().0)))
}

/// Sends `request` to a server that says `output`. Returns the first `count` bytes read, and all that it heard.
fn exchange(output: Vec<u8>, request: &[u8], count: usize) -> (Vec<u8>, Vec<u8>) {
    let (spoken, has_spoken) = std::sync::mpsc::channel();
    let (address, server) = serve(move |mut client| {
        client.write_all(&output).unwrap();
        spoken.send(()).unwrap();
        let mut heard = Vec::new();
        client.read_to_end(&mut heard).unwrap();
        heard
    });
    let mut link = TcpPort::new(&address).open(&Cancel::default()).unwrap();
    has_spoken.recv().unwrap();
    while link.write(request, WAIT).unwrap() == 0 {}
    let (mut received, mut buffer) = (Vec::new(), [0; 64]);
    for _ in 0..100 {
        if received.len() < count {
            let more = link.read(&mut buffer, WAIT).unwrap();
            received.extend(&buffer[..more]);
        }
    }
    drop(link);
    (received, server.join().unwrap())
}

#[test]
fn a_telnet_server_behind_tcp_carries_every_byte() {
    let (received, heard) = exchange([GREETING, b"a\xFF\xFFb"].concat(), b"x\xFFy", 3);
    assert_eq!(received, b"a\xFFb");
    assert!(heard.starts_with(&[255, 251, BINARY]) && heard.ends_with(b"x\xFF\xFFy"), "{heard:?}");
}

#[test]
fn a_raw_server_is_not_taken_for_telnet() {
    for output in
        [&b"\xFF"[..], b"\xFF\xFD\x00", b"\xFF\xFD\x00\xFF\xFF\x01", &[b"x", GREETING].concat(), b""]
    {
        let exchanged = exchange(output.to_vec(), b"x\xFFy", output.len());
        assert_eq!(exchanged, (output.to_vec(), b"x\xFFy".to_vec()));
    }
}

/// How the work ends with a server that says `output` and closes, and the port's name.
fn failure(output: &[u8], rfc2217: bool) -> (LinkError, String) {
    let output = output.to_vec();
    let (address, server) = serve(move |mut client| client.write_all(&output).unwrap());
    let mut port: Box<dyn Port> = if rfc2217 {
        Box::new(Rfc2217Port::new(&address, Framing::plain(Baud::B9600)))
    } else {
        Box::new(TcpPort::new(&address))
    };
    let opened = port.open(&Cancel::default());
    server.join().unwrap();
    let work = |mut link: Box<dyn Link>| -> Result<(), LinkError> {
        loop {
            link.write(b"?", WAIT)?;
            link.read(&mut [0; 64], WAIT)?;
        }
    };
    (opened.and_then(work).unwrap_err(), port.names().remove(0))
}

#[test]
fn a_server_that_rejects_us_is_quoted() {
    for (greeting, rfc2217) in [(&[][..], false), (GREETING, false), (GREETING, true)] {
        let (error, port) = failure(&[greeting, b"Port already in use\r\n"].concat(), rfc2217);
        assert_eq!(error, LinkError::Busy { port });
        let (error, port) = failure(&[greeting, b"Device open failure: gone\r\n"].concat(), rfc2217);
        assert_eq!(error, LinkError::Rejected { port, words: "Device open failure: gone".into() });
    }
}

#[test]
fn the_last_words_of_a_modem_or_a_device_are_no_refusal() {
    for output in [&b"\r\nCall Ready\r\n"[..], b"NO CARRIER\r\n", b"\x02line busy\x03", b""] {
        let (error, port) = failure(output, false);
        assert_eq!(error, LinkError::Lost { port });
    }
}
