//! The switchboard and its ports, with callers on the loopback address.

use std::io::{ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::time::{Duration, Instant};

use super::callers::MOST_CALLERS;
use super::listening::bind_failure;
use super::*;
use crate::link::{Cancel, Link, LinkError, Port};

const LONG: Duration = Duration::from_secs(30);

struct Site {
    socket: SocketAddr,
    switchboard: Switchboard,
    folder: tempfile::TempDir,
}

impl Site {
    fn new() -> Self {
        let socket = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
        let folder = tempfile::tempdir().unwrap();
        Self { socket, switchboard: Switchboard::new(folder.path().into()), folder }
    }

    fn gateway(&self, id: &str) -> GatewayAddress {
        GatewayParts::of(&format!("listen://{}/{id}", self.socket)).unwrap().check().unwrap()
    }

    fn expect(&self, id: &str) -> Expectation {
        self.switchboard.expect(&self.gateway(id), None)
    }

    fn port(&self, id: &str) -> GatewayPort {
        GatewayPort::new(&self.switchboard, &self.gateway(id))
    }

    fn call(&self, first_bytes: &str) -> TcpStream {
        let mut stream = wait_for("the port to listen", || TcpStream::connect(self.socket).ok());
        stream.set_read_timeout(Some(LONG)).unwrap();
        stream.write_all(first_bytes.as_bytes()).unwrap();
        stream
    }
}

fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + LONG;
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "never saw {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn open(port: &mut GatewayPort) -> Box<dyn Link> {
    port.await_call(LONG, &Cancel::default()).unwrap()
}

/// Has the gateway answer a request with `reply`, and returns what the link makes of that, up to its `>`.
fn ask(link: &mut dyn Link, gateway: &mut TcpStream, reply: &str) -> String {
    assert_eq!(link.write(b"?", LONG), Ok(1));
    let (mut request, mut buffer, mut data) = ([0], [0; 64], Vec::new());
    gateway.read_exact(&mut request).unwrap();
    assert_eq!(&request, b"?");
    gateway.write_all(reply.as_bytes()).unwrap();
    wait_for("the reply", || {
        let count = link.read(&mut buffer, Duration::from_millis(50)).unwrap();
        data.extend_from_slice(&buffer[..count]);
        data.ends_with(b">").then(|| String::from_utf8(data.clone()).unwrap())
    })
}

fn assert_closed_in_silence(mut caller: TcpStream) {
    let outcome = caller.read(&mut [0]).map_err(|error| error.kind());
    assert!(matches!(outcome, Ok(0) | Err(ErrorKind::ConnectionReset)), "{outcome:?}");
}

#[test]
fn gateways_share_a_port_though_one_id_begins_like_another_and_comes_in_pieces() {
    let site = Site::new();
    let _expected = ["NORD", "NORD-2"].map(|id| site.expect(id));
    let mut second = site.call("NO");
    for piece in ["RD", "-2", "\r\n"] {
        std::thread::sleep(Duration::from_millis(20));
        second.write_all(piece.as_bytes()).unwrap();
    }
    let mut first = site.call("NORD\x02stale");
    assert_eq!(ask(&mut *open(&mut site.port("NORD")), &mut first, "<oNORDne>"), "<one>");
    assert_eq!(ask(&mut *open(&mut site.port("NORD-2")), &mut second, "<tNORD-2wo>"), "<two>");
    // The call outlasts the job that used it.
    assert_eq!(ask(&mut *open(&mut site.port("NORD")), &mut first, "<again>"), "<again>");
}

#[test]
fn a_saved_gateway_is_not_taken_for_the_one_that_is_expected() {
    let site = Site::new();
    site.switchboard.know([site.gateway("GREENHOUSE-GATEWAY-NORTH")].iter());
    let expected = site.expect("GREENHOUSE-GATEWAY");
    assert_closed_in_silence(site.call("GREENHOUSE-GATEWAY-NORTH"));
    assert_eq!(expected.status(), GatewayStatus::default());
}

#[test]
fn a_newer_call_ends_the_one_in_use_and_takes_its_place() {
    let site = Site::new();
    let (_expected, mut port) = (site.expect("NORD"), site.port("NORD"));
    let (old, mut link) = (site.call("NORD"), open(&mut port));
    let mut new = site.call("NORD");
    assert!(matches!(link.read(&mut [0], LONG), Err(LinkError::Lost { .. })) && link.has_ended());
    assert_closed_in_silence(old);
    assert_eq!(ask(&mut *open(&mut port), &mut new, "<new>"), "<new>");
}

#[test]
fn callers_that_are_silent_slow_or_many_keep_nobody_out_and_are_told_nothing() {
    let site = Site::new();
    let expected = site.expect("NORD");
    let crowd = |count| (0..count).map(|number| site.call(["", "NO", "GET / HTTP/1.1"][number % 3]));
    let mut strangers: Vec<_> = crowd(MOST_CALLERS + 20).collect();
    let mut gateway = site.call("NORD");
    strangers.extend(crowd(MOST_CALLERS + 20));
    assert_eq!(ask(&mut *open(&mut site.port("NORD")), &mut gateway, "<here>"), "<here>");
    assert!(expected.caller_count() <= MOST_CALLERS);
    assert_closed_in_silence(site.call(&"x".repeat(5000)));
    drop(expected);
    for stranger in strangers {
        assert_closed_in_silence(stranger);
    }
}

#[test]
fn a_wait_in_vain_tells_who_called_instead() {
    let site = Site::new();
    let (id, here) = ("NORD?allow=203.0.113.0/24", Some(site.socket.ip()));
    let expected = site.expect(id);
    assert_closed_in_silence(site.call("NORD"));
    drop(site.call("SUD"));
    let strangers = Strangers { unknown: here, barred: here };
    wait_for("both callers", || (expected.status().strangers == strangers).then_some(()));
    let error = site.port(id).open(&Cancel::default()).err();
    assert_eq!(error, Some(LinkError::NotCalled { address: site.socket, strangers }));
}

#[test]
fn a_station_s_limit_on_addresses_holds_though_another_allows_the_same_gateway() {
    let site = Site::new();
    let [open, limited] = ["NORD?allow=127.0.0.0/8", "NORD?allow=203.0.113.7"].map(|id| site.expect(id));
    let gateway = site.call("NORD");
    wait_for("the call", || open.status().call);
    assert!(limited.take().is_none() && open.take().is_some());
    drop(open);
    assert_closed_in_silence(gateway);
}

#[test]
fn a_port_in_use_is_reported_and_taken_once_free_and_given_up_when_nobody_is_expected() {
    let site = Site::new();
    let other_program = TcpListener::bind(site.socket).unwrap();
    let expected = site.expect("NORD");
    let in_use = LinkError::AddressInUse { address: site.socket.to_string() };
    assert_eq!(site.port("NORD").await_call(LONG, &Cancel::default()).err(), Some(in_use));
    other_program.set_nonblocking(true).unwrap();
    assert!(other_program.accept().is_err(), "the other program was called");
    drop(other_program);

    let gateway = site.call("NORD");
    wait_for("the call", || expected.status().call);
    drop(expected);
    assert_closed_in_silence(gateway);
    wait_for("the port to be free", || TcpListener::bind(site.socket).ok());
    let foreign = bind_failure(site.socket, &ErrorKind::AddrNotAvailable.into());
    assert!(matches!(foreign, LinkError::ForeignAddress { .. }));
}

#[test]
fn a_second_process_borrows_calls_with_the_key_and_gives_them_back() {
    let site = Site::new();
    let owners = site.expect("NORD");
    let mut north = site.call("NORD");
    wait_for("the call", || owners.status().call);
    let second = Switchboard::new(site.folder.path().into());
    let [mut known, mut unknown] = ["NORD", "SUD"].map(|id| GatewayPort::new(&second, &site.gateway(id)));
    let mut link = open(&mut known);
    assert_eq!(ask(&mut *link, &mut north, "<leNORDnt>"), "<lent>");
    assert!(owners.take().is_none());
    drop(link);
    assert_eq!(ask(&mut *open(&mut site.port("NORD")), &mut north, "<back>"), "<back>");

    assert!(matches!(unknown.open(&Cancel::default()), Err(LinkError::NotCalled { .. })));
    let mut south = site.call("SUD\n");
    assert_eq!(ask(&mut *open(&mut unknown), &mut south, "<sSUD\nouth>"), "<south>");

    // A caller without the key is a stranger, whatever it asks for.
    let asking = site.call(&format!("{} take {}\n", "A".repeat(24), site.gateway("NORD").reveal()));
    wait_for("the stranger", || owners.status().strangers.unknown);
    drop((owners, known, unknown));
    assert_closed_in_silence(asking);
}
