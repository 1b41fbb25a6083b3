//! A gateway that calls in, from the form to the first download.

use std::io::Write;
use std::net::{SocketAddr, TcpListener, TcpStream};

use super::*;
use crate::gui::support;
use crate::link::{Cancel, Link, Port};
use crate::simulator::SimulatedPort;

fn free_address() -> SocketAddr {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap()
}

/// Calls `server`, and joins the call to the window's logger until it ends.
fn call(window: &mut Window, server: SocketAddr, id: &str) -> std::thread::JoinHandle<()> {
    window.wait_until("the port to listen", |_| TcpStream::connect(server).is_ok());
    let mut call = TcpStream::connect(server).unwrap();
    call.write_all(id.as_bytes()).unwrap();
    call.set_read_timeout(Some(Duration::from_millis(5))).unwrap();
    let mut port = SimulatedPort::new(String::new(), window.rig.clone(), Arc::new(SystemClock));
    let mut logger: Box<dyn Link> = port.open(&Cancel::default()).unwrap();
    std::thread::spawn(move || {
        let (mut buffer, wait) = ([0; 256], Duration::from_millis(5));
        loop {
            match std::io::Read::read(&mut call, &mut buffer) {
                Ok(0) => return,
                Ok(count) => assert_eq!(logger.write(&buffer[..count], wait), Ok(count)),
                Err(_) => {}
            }
            let count = logger.read(&mut buffer, wait).unwrap();
            _ = call.write_all(&buffer[..count]);
        }
    })
}

fn typed(window: &Window, label: &str) -> String {
    window.harness.get_by_role_and_label(Role::TextInput, label).value().unwrap()
}

#[test]
fn the_form_proposes_an_id_and_the_station_is_downloaded_when_it_calls() {
    let (mut window, server) = (Window::new(""), free_address());
    window.harness.step();
    window.harness.get_by_label_contains("Ports (").click_accesskit();
    window.wait_for("A gateway that calls this PC");
    window.harness.get_by_label_contains("A gateway that calls this PC").click_accesskit();
    window.wait_for("Enter in the gateway");
    let proposed = typed(&window, "Gateway’s ID");
    window.fill("Listen on", &server.to_string());
    window.click("New ID");
    let id = typed(&window, "Gateway’s ID");
    assert!(id.len() == 24 && id != proposed && window.shows(&format!("sent on connecting: {id}")));
    window.fill("Allowed callers", "127.0.0");
    assert!(window.shows("These are not addresses") && window.is_disabled("Save"));
    window.fill("Allowed callers", "127.0.0.1, 203.0.113.0/24");
    window.click("Save");

    window.click("Download");
    window.wait_for("Waiting for the gateway to call, for up to 2 min");
    let station = window.settings().stations.remove(0);
    assert_eq!(station.port.reveal(), format!("listen://{server}/{id}?allow=127.0.0.1,203.0.113.0/24"));
    let gateway = call(&mut window, server, &id);
    window.wait_for("2 new samples saved");
    assert_eq!(std::fs::read_to_string(station.file.unwrap()).unwrap(), CARD);
    let home = Home::at(window.folder.path());
    let report = support::report(Text(Language::English), &home, &window.workspace().pages, "");
    assert!(report.contains(&format!("port = listen://{server}/***")) && !report.contains(&id));

    window.tab("Settings");
    window.click("Remove…");
    window.click("Remove station");
    window.wait_until("the call to end", |_| gateway.is_finished());
    window.wait_until("the port to close", |_| TcpListener::bind(server).is_ok());
}

#[test]
fn a_due_station_is_not_shown_as_well_until_its_gateway_has_called() {
    let server = free_address();
    let settings = BY_CABLE.replace("demo://test", &format!("listen://{server}/SERRA-4G?wait=1"));
    let mut window = Window::new(&format!("{settings}every = '6h'"));
    window.wait_for("The gateway has not called");
    call(&mut window, server, "SERRA-4G");
    window.wait_until("the samples", |window| {
        std::fs::read_to_string(window.file()).is_ok_and(|file| file == CARD)
    });
    window.wait_until("the failure to be over", |window| !window.shows("The gateway has not called"));
}
