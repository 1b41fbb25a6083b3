//! `listen://` ports, with a gateway that calls in and leads to a simulator.

use std::io::{Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::json;

use super::*;

const ID: &str = "SERRA-NORD-4G";

fn card(title: &str, rows: usize) -> String {
    let row = |row| format!("\r\n05/10/2010\t{:02}:{:02}:51\t20.{}\t1020", row / 60, row % 60, row % 7);
    format!("\r\n\r\n{title}\r\nData\tOra\tTemp(C)\tP(mbar){}", (0..rows).map(row).collect::<String>())
}

fn free_address() -> SocketAddr {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap()
}

fn wait_until(what: &str, mut is_done: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !is_done() {
        assert!(Instant::now() < deadline, "never saw {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// What a gateway does to the device's bytes.
#[derive(Clone, Copy)]
enum Habit {
    Plain,
    IdBeforeEveryPacket,
    /// This text goes into the middle of one packet in so many.
    Heartbeat(&'static str, usize),
    /// After so many packets the call falls silent but stays open, and another is made.
    DiesAfter(usize),
}

/// It calls again whenever its call ends, until it is dropped.
struct Gateway {
    is_off: Arc<AtomicBool>,
    calls: Arc<Mutex<Vec<TcpStream>>>,
}

impl Gateway {
    fn start(server: SocketAddr, id: &'static str, device: &Simulator, habit: Habit) -> Self {
        let gateway = Self { is_off: Arc::default(), calls: Arc::default() };
        let (is_off, calls) = (gateway.is_off.clone(), gateway.calls.clone());
        let mut device = TcpStream::connect(device.port.trim_start_matches("tcp://")).unwrap();
        device.set_nodelay(true).unwrap();
        let (mut replies, open_calls) = (device.try_clone().unwrap(), calls.clone());
        std::thread::spawn(move || {
            while !is_off.load(Ordering::Relaxed) {
                if let Ok(mut call) = TcpStream::connect(server) {
                    call.set_nodelay(true).unwrap();
                    _ = call.write_all(id.as_bytes());
                    calls.lock().unwrap().push(call.try_clone().unwrap());
                    _ = std::io::copy(&mut call, &mut device);
                }
                std::thread::sleep(Duration::from_millis(100));
            }
        });
        std::thread::spawn(move || {
            let (mut buffer, mut count) = ([0; 1024], 0);
            while let Ok(length @ 1..) = replies.read(&mut buffer) {
                let (packet, calls) = (&buffer[..length], open_calls.lock().unwrap());
                let Some(mut call) = calls.last() else { continue };
                count += 1;
                _ = match habit {
                    Habit::IdBeforeEveryPacket => call.write_all(&[id.as_bytes(), packet].concat()),
                    Habit::Heartbeat(text, every) if count % every == 0 => {
                        let (start, end) = packet.split_at(length / 2);
                        call.write_all(&[start, text.as_bytes(), end].concat())
                    }
                    // This ends only the gateway's own reading, and tells the server nothing.
                    Habit::DiesAfter(packets) if count % packets == 0 => call.shutdown(Shutdown::Read),
                    _ => call.write_all(packet),
                };
            }
        });
        gateway
    }

    fn call_count(&self) -> usize {
        self.calls.lock().unwrap().len()
    }
}

impl Drop for Gateway {
    fn drop(&mut self) {
        self.is_off.store(true, Ordering::Relaxed);
        for call in self.calls.lock().unwrap().iter() {
            _ = call.shutdown(Shutdown::Both);
        }
    }
}

fn logger(user: &User, name: &str, card: &str) -> Simulator {
    user.write(name, card);
    user.simulate(&format!("dlg --card {name} --listen 127.0.0.1:0"))
}

/// Returns the service, which ends when that is dropped.
fn serve(user: &User) -> Simulator {
    let child = user.command("serve").stdout(Stdio::null()).spawn().unwrap();
    Simulator { child, port: String::new() }
}

fn holds(user: &User, name: &str, content: &str) -> bool {
    std::fs::read_to_string(user.path(name)).is_ok_and(|saved| saved == content)
}

#[test]
fn a_download_is_exact_whatever_the_gateway_adds_even_if_the_card_holds_its_id() {
    let card = card(ID, 150);
    for (habit, options) in [
        (Habit::IdBeforeEveryPacket, ""),
        (Habit::Heartbeat(ID, 7), ""),
        (Habit::Heartbeat("ping", 1), "?heartbeat=ping"),
        (Habit::Heartbeat("unannounced", 23), ""),
    ] {
        let (user, server) = (User::new(), free_address());
        let card = if options.is_empty() { card.clone() } else { card.replace(ID, "Serra") };
        let logger = logger(&user, "card", &card);
        let _gateway = Gateway::start(server, ID, &logger, habit);
        user.json(&format!("dlg download --port listen://{server}/{ID}{options} --file a.dat --trace trace"));
        assert_eq!(user.read("a.dat"), card);
        assert!(!user.read("trace").contains(ID) && !user.read("campo.log").contains(ID));
    }
}

#[test]
fn an_id_that_is_in_every_row_or_that_the_checksum_cannot_see_alters_nothing() {
    // The bytes of the second add up to 3 × 256.
    for (id, title) in [("1020", "Serra"), ("GATEWAY-0001", "GATEWAY-0001")] {
        let (user, server, card) = (User::new(), free_address(), card(title, 60));
        let logger = logger(&user, "card", &card);
        let _gateway = Gateway::start(server, id, &logger, Habit::Heartbeat(id, 31));
        user.json(&format!("dlg download --port listen://{server}/{id} --file a.dat --timeout 1"));
        assert_eq!(user.read("a.dat"), card);
    }
}

#[test]
fn a_download_goes_on_over_each_call_that_replaces_a_dead_one() {
    let (user, server, card) = (User::new(), free_address(), card("Serra", 400));
    let logger = logger(&user, "card", &card);
    let gateway = Gateway::start(server, ID, &logger, Habit::DiesAfter(30));
    user.json(&format!("dlg download --port listen://{server}/{ID} --file a.dat"));
    assert_eq!(user.read("a.dat"), card);
    assert!(gateway.call_count() > 4);
}

#[test]
fn a_file_without_checksums_comes_whole_though_it_holds_the_id() {
    let content = format!("{}id={ID}\r\n{}", card("A", 40), card("B", 40));
    for habit in [Habit::IdBeforeEveryPacket, Habit::Heartbeat(ID, 9), Habit::Heartbeat("unannounced", 11)] {
        let (user, server) = (User::new(), free_address());
        std::fs::create_dir(user.path("card")).unwrap();
        user.write("card/GATEWAY.CFG", &content);
        let module = user.simulate("sdi --folder card --listen 127.0.0.1:0");
        let _gateway = Gateway::start(server, ID, &module, habit);
        user.json(&format!("sdi get GATEWAY.CFG copy --port listen://{server}/{ID} --timeout 1"));
        assert_eq!(user.read("copy"), content);
    }
}

#[test]
fn the_other_kinds_answer_through_a_gateway_that_adds_to_every_packet() {
    let (user, server, habit) = (User::new(), free_address(), Habit::Heartbeat(ID, 1));
    let port = format!("--port listen://{server}/{ID}");
    let through = |simulator: &str, commands: &[&str]| {
        let device = user.simulate(&format!("{simulator} --listen 127.0.0.1:0"));
        let _gateway = Gateway::start(server, ID, &device, habit);
        commands.iter().map(|command| user.json(&format!("{command} {port}"))).collect::<Vec<_>>()
    };
    let registers = ["gmt write holding 0x4000 1 2 3 --slave 5", "gmt read holding 0x4000 3 --slave 5"];
    assert_eq!(through("gmt --board 5=HAC2", &registers)[1]["values"], json!([1, 2, 3]));
    assert_eq!(through("rtu", &["rtu status"])[0]["battery_volts"], 7.1);
    user.write("survey", [b"\x10\xFF".repeat(700), ID.into(), vec![7; 900]].concat());
    let download = "babuc download --survey last --out s.bin --profile p.toml --id 00000001 --timeout 1";
    let unit =
        user.simulate("babuc --write-profile p.toml --survey survey --frame-size 256 --listen 127.0.0.1:0");
    let _gateway = Gateway::start(server, ID, &unit, Habit::IdBeforeEveryPacket);
    user.json(&format!("{download} {port}"));
    assert_eq!(std::fs::read(user.path("s.bin")).unwrap(), std::fs::read(user.path("survey")).unwrap());
    user.json(&format!("babuc values --profile p.toml --id 00000001 --file w.dat {port}"));
    assert_eq!(user.json("data info w.dat")["rows"], 1);
}

#[test]
fn stations_that_wait_take_no_thread_from_one_that_has_called() {
    let (user, server, card) = (User::new(), free_address(), card("Serra", 20));
    let station = |name: &str| {
        format!(
            "[[station]]\nname = '{name}'\nkind = 'dlg'\nport = 'listen://{server}/{name}'\nfile = '{name}.dat'\n"
        )
    };
    let absent: String = (0..70).map(|number| station(&format!("ABSENT{number}"))).collect();
    user.write("settings.toml", absent + &station(ID));
    let logger = logger(&user, "card", &card);
    let _gateway = Gateway::start(server, ID, &logger, Habit::Plain);
    let child = user.command("collect --gateway-wait 3600").stdout(Stdio::null()).spawn().unwrap();
    let _collect = Simulator { child, port: String::new() };
    wait_until("the samples", || holds(&user, &format!("{ID}.dat"), &card));
}

#[test]
fn the_service_collects_on_a_call_lends_it_and_stops_listening_for_a_station_that_goes() {
    let (user, server) = (User::new(), free_address());
    let (north, south) = (card("Nord", 30), card("Sud", 40));
    user.json(&format!(
        "station add Nord --kind dlg --port listen://{server}/{ID}?wait=1 --file a.dat --every 6h"
    ));
    let _service = serve(&user);
    let attention = || user.json("station list")["stations"][0]["attention"].clone();
    wait_until("the missing call to be told", || attention() == json!(["failed"]));
    assert_eq!(user.json("station history Nord")["history"][0]["code"], "gateway-not-called");

    // The next try is two minutes away, but the call brings it forward.
    let loggers = [logger(&user, "north", &north), logger(&user, "south", &south)];
    let gateway = Gateway::start(server, ID, &loggers[0], Habit::IdBeforeEveryPacket);
    wait_until("the samples", || holds(&user, "a.dat", &north));
    wait_until("the failure to be over", || !attention().as_array().unwrap().contains(&json!("failed")));

    assert_eq!(user.json("dlg download --station Nord --gateway-wait 30")["rows"], 0);
    assert_eq!(user.json("collect --gateway-wait 30")["stations"][0]["result"], "done");
    let _unsaved = Gateway::start(server, "SUD", &loggers[1], Habit::Heartbeat("SUD", 3));
    user.json(&format!("dlg download --port listen://{server}/SUD --file b.dat"));
    assert_eq!((user.read("b.dat"), gateway.call_count()), (south, 1));
    assert!(!user.read("campo.log").contains(ID) && !user.read("service/status.toml").contains(ID));

    user.json("station remove Nord");
    wait_until("the port to close", || TcpListener::bind(server).is_ok());
}

#[test]
fn a_recording_begins_when_its_gateway_calls_and_gives_way_to_a_command() {
    let (user, server) = (User::new(), free_address());
    let port = format!("--port listen://{server}/{ID}");
    user.json(&format!(
        "station add Meteo --kind babuc {port} --file w.dat --record 1s --profile p.toml --id 00000001"
    ));
    let unit = user.simulate("babuc --write-profile p.toml --listen 127.0.0.1:0");
    let _service = serve(&user);
    wait_until("the port to listen", || TcpStream::connect(server).is_ok());
    let gateway = Gateway::start(server, ID, &unit, Habit::Heartbeat(ID, 2));
    let rows = || std::fs::read_to_string(user.path("w.dat")).unwrap_or_default().lines().count();
    wait_until("some rows", || rows() >= 6);
    user.json(&format!("babuc values {port} --profile p.toml --id 00000001"));
    let before = rows();
    wait_until("more rows", || rows() > before);
    assert_eq!((&user.json("data info w.dat")["skipped"], gateway.call_count()), (&json!(0), 1));
}

#[test]
fn each_way_of_not_being_called_has_its_own_remedy() {
    let (user, server) = (User::new(), free_address());
    let status = |rest: &str| format!("dlg status --port listen://{server}/{rest} --gateway-wait 2");
    let other_program = TcpListener::bind(server).unwrap();
    user.fails(&status(ID), 1, "Another program is listening");
    drop(other_program);
    user.json(&format!("station add Nord --kind dlg --port listen://{server}/{ID}?wait=1 --file a.dat"));
    user.fails("collect", 1, "The gateway has not called");

    let logger = logger(&user, "card", &card("Serra", 1));
    let _gateway = Gateway::start(server, "SERRA10", &logger, Habit::Plain);
    user.fails(&status("SERRA1"), 1, "a caller from 127.0.0.1 sent something that is not its ID");
    user.fails(&status("SERRA10?allow=203.0.113.7"), 1, "not among the allowed callers");
    user.fails(
        &format!("rtu status --port listen://{server}/SERRA10 --timeout 0.1"),
        1,
        "The gateway has called, but",
    );
}

#[test]
fn an_id_is_proposed_and_what_to_enter_is_said() {
    let user = User::new();
    let refusal = user.run("station add Nord --kind dlg --port listen://127.0.0.1:7000");
    let port = refusal.err.split('"').nth(1).unwrap();
    let id = port.strip_prefix("listen://127.0.0.1:7000/").unwrap();
    assert_eq!((refusal.status, id.len()), (2, 24));
    let added = user.run(&format!("station add Nord --kind dlg --port {port}")).out;
    assert!(
        [id, "TCP client", "port 7000", "not encrypted"].iter().all(|words| added.contains(words)),
        "{added}"
    );
    assert_eq!(user.json("station list")["stations"][0]["port"], port);

    user.fails("station set Nord --phone 345", 2, "cannot dial");
    user.fails(&format!("notify add Sms --sms 3451234567 --port {port}"), 2, "cannot dial");
    user.fails("sdi status --port listen://127.0.0.1:7000/1024", 2, "no checksum");
    user.fails("dlg status --port listen://127.0.0.1:7000/ID?allow=farm", 2, "numeric addresses");
}
