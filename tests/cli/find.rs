//! `campo-cli find`.

use std::io::{Read, Write};
use std::net::TcpListener;

use serde_json::{Value, json};

use super::{User, each};

#[test]
fn each_simulator_is_found_and_its_line_saves_a_station_that_works() {
    let cases = [
        ("dlg", 9600, "dlg status"),
        ("sdi", 19_200, "sdi status"),
        ("gmt", 9600, "gmt info"),
        ("rtu", 9600, "rtu status"),
    ];
    std::thread::scope(|scope| {
        for (kind, baud, command) in cases {
            scope.spawn(move || {
                let user = User::new();
                let simulator = user.simulate(&format!("{kind} --listen 127.0.0.1:0"));
                let devices = &user.json(&format!("find --port {}", simulator.port))["devices"];
                assert_eq!((each(devices, "kind"), each(devices, "baud")), (json!([kind]), json!([baud])));
                assert_eq!(devices[0]["baud_known"], false);
                let line = devices[0]["command"].as_str().unwrap().strip_prefix("campo-cli ").unwrap();
                user.json(&line.replace("Logger 1", "Logger~1").replace(['\'', '"'], ""));
                user.json(&format!("{command} --station Logger~1"));
            });
        }
    });
}

#[test]
fn it_warns_beforehand_without_asking_and_leaves_nothing_behind() {
    let user = User::new();
    let outcome = user.run("find --port demo://");
    assert!(outcome.status == 0 && outcome.err.contains("can set a logger’s error bit"), "{}", outcome.err);
    assert!(
        outcome.out.starts_with("Found: SL-Data GSM · GAB H844 + GMM ACB, 1.1 · 9600 8N1"),
        "{}",
        outcome.out
    );
    assert!(outcome.out.contains("--kind dlg --port demo://"));
    assert!(!user.path("settings.toml").exists() && !user.path("learned").exists());
}

#[test]
fn a_modem_is_told_apart_from_a_device() {
    let user = User::new();
    let simulator = user.simulate("dlg --modem --sim-pin 1234 --listen 127.0.0.1:0");
    let result = user.json(&format!("find --port {} --trace trace", simulator.port));
    assert_eq!((&result["devices"], &result["heard"]), (&json!([]), &json!("modem")));
    assert!(result["modem"]["command"].as_str().unwrap().contains("--phone NUMBER"));
    assert!(!user.read("trace").contains("CPIN") && !user.read("trace").contains("ATD"));
}

#[test]
fn a_loopback_fails_with_its_code_and_an_empty_list() {
    let (user, server) = (User::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    let port = format!("tcp://{}", server.local_addr().unwrap());
    std::thread::spawn(move || {
        let (mut client, mut buffer) = (server.accept().unwrap().0, [0; 256]);
        while let Ok(count @ 1..) = client.read(&mut buffer) {
            client.write_all(&buffer[..count]).unwrap();
        }
    });
    let outcome = user.run(&format!("find --port {port} --json"));
    let result: Value = serde_json::from_str(&outcome.out).unwrap();
    assert_eq!(
        (outcome.status, &result["devices"], &result["code"]),
        (1, &json!([]), &json!("find-loopback"))
    );
    assert_eq!((&result["heard"], &result["not_asked"]), (&json!("loopback"), &json!(["babuc"])));
}

#[test]
fn mistakes_are_refused_before_anything_is_sent() {
    let user = User::new();
    for (line, words) in [
        ("find", "--port"),
        ("find --port tcp://router", "port number"),
        ("find --port demo:// --slave 248", "--slave"),
        ("find --port demo:// --baud fast", "--baud"),
        ("find --port demo:// --profile p.toml", "--id"),
        ("find --port demo:// --phone 3451234567", "--phone"),
    ] {
        user.fails(line, 2, words);
    }
    user.fails("find --port demo:// --profile absent.toml --id 00000001 --trace trace", 1, "absent.toml");
    assert_eq!(user.read("trace"), "");
    let result: Value = serde_json::from_str(&user.run("find --port no-such-port --json").out).unwrap();
    assert_eq!((&result["devices"], &result["code"]), (&json!([]), &json!("port-missing")));
}
