//! The control lines, which no pseudo-terminal has, on a port that records the calls made to it.

use std::sync::{Arc, Mutex};

use serialport::{FlowControl, Result};

use super::*;
use crate::link::Baud;

#[derive(Clone, Default)]
struct MockPort(Arc<Mutex<Vec<String>>>);

impl MockPort {
    fn note(&self, call: String) -> Result<()> {
        self.0.lock().unwrap().push(call);
        Ok(())
    }

    fn calls(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

impl Read for MockPort {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::TimedOut.into())
    }
}

impl Write for MockPort {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(self.note("write".into()).map(|()| bytes.len())?)
    }

    fn flush(&mut self) -> io::Result<()> {
        panic!("draining can hang for ever")
    }
}

macro_rules! noted {
    ($($name:ident: $value:ty = $label:literal),*) => {
        $(fn $name(&mut self, value: $value) -> Result<()> {
            self.note(format!("{} {value:?}", $label))
        })*
    };
}

macro_rules! unused {
    ($(fn $name:ident($($receiver:tt)*) -> $value:ty;)*) => {
        $(fn $name($($receiver)*) -> Result<$value> {
            Err(io::Error::from(io::ErrorKind::Unsupported).into())
        })*
    };
}

impl serialport::SerialPort for MockPort {
    noted! {
        write_data_terminal_ready: bool = "DTR", write_request_to_send: bool = "RTS", set_baud_rate: u32 = "baud",
        set_data_bits: serialport::DataBits = "bits", set_flow_control: FlowControl = "flow",
        set_parity: serialport::Parity = "parity", set_stop_bits: serialport::StopBits = "stop"
    }

    unused! {
        fn baud_rate(&self) -> u32;
        fn data_bits(&self) -> serialport::DataBits;
        fn flow_control(&self) -> FlowControl;
        fn parity(&self) -> serialport::Parity;
        fn stop_bits(&self) -> serialport::StopBits;
        fn read_clear_to_send(&mut self) -> bool;
        fn read_data_set_ready(&mut self) -> bool;
        fn read_ring_indicator(&mut self) -> bool;
        fn read_carrier_detect(&mut self) -> bool;
        fn bytes_to_read(&self) -> u32;
        fn try_clone(&self) -> Box<dyn serialport::SerialPort>;
        fn set_break(&self) -> ();
        fn clear_break(&self) -> ();
    }

    fn name(&self) -> Option<String> {
        None
    }

    fn timeout(&self) -> Duration {
        Duration::ZERO
    }

    fn set_timeout(&mut self, _: Duration) -> Result<()> {
        Ok(())
    }

    /// Its output never drains.
    fn bytes_to_write(&self) -> Result<u32> {
        Ok(1)
    }

    fn clear(&self, buffer: ClearBuffer) -> Result<()> {
        self.note(format!("clear {buffer:?}"))
    }
}

const PLAIN: Framing = Framing::plain(Baud::B9600);

fn open(framing: Framing) -> (SerialLink, MockPort) {
    let mock = MockPort::default();
    (SerialLink::new(Box::new(mock.clone()), "COM1", framing), mock)
}

#[test]
fn both_lines_are_raised_on_opening_and_after_a_change_and_stale_input_goes() {
    let (mut link, mock) = open(PLAIN);
    assert_eq!(mock.calls(), ["DTR true", "RTS true", "clear Input"]);
    assert!(link.reframe(PLAIN) && link.reframe(Framing::plain(Baud::of(1200))));
    assert_eq!(mock.calls(), ["baud 1200", "DTR true", "RTS true"]);
}

#[test]
fn on_rs_485_rts_is_high_only_while_writing() {
    let (mut link, mock) = open(Framing { rs485_rts: true, ..PLAIN });
    assert_eq!(link.write(b"x", Duration::ZERO), Ok(1));
    assert_eq!(mock.calls(), ["DTR true", "RTS false", "clear Input", "RTS true", "write", "RTS false"]);
}

#[test]
fn output_that_never_drains_does_not_hold_up_closing() {
    let (link, mock) = open(Framing { flow: Flow::RtsCts, ..PLAIN });
    drop(link);
    assert_eq!(mock.calls(), ["DTR true", "clear Input", "clear Output"]);
}

#[test]
fn a_host_and_port_without_a_scheme_is_not_blamed_on_an_adapter() {
    let failure = |name: &str| SerialPort::new(name, PLAIN, None).open(&Cancel::default()).err().unwrap();
    for name in ["127.0.0.1:4001", "localhost:4001", "[::1]:4001"] {
        assert_eq!(failure(name), LinkError::NoScheme { address: name.into() });
    }
    for name in ["/dev/serial/by-path/pci-0:1", "COM3:9600"] {
        assert!(!matches!(failure(name), LinkError::NoScheme { .. }), "{name}");
    }
}

#[test]
fn the_data_bits_change_with_the_framing_and_seven_are_sent_as_eight_where_they_are_lacking() {
    let (mut link, mock) = open(PLAIN);
    let seven = Framing { data_bits: DataBits::Seven, stop_bits: StopBits::Two, ..PLAIN };
    let settings =
        || mock.calls().into_iter().filter(|call| call.starts_with(['b', 's'])).collect::<Vec<_>>();
    assert!(link.reframe(seven) && link.reframe(PLAIN));
    assert_eq!(settings(), ["bits Seven", "stop Two", "bits Eight", "stop One"]);
    link.lacks_seven = true;
    assert!(link.reframe(seven) && link.framing.outgoing(b':') == 0xBA);
    assert!(link.reframe(PLAIN) && link.framing.incoming(0xBA) == 0xBA && settings().is_empty());
}
