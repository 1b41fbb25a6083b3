use serde_json::{Value, json};

use super::{User, each};

const CARD: &str =
    "\r\n\r\nSerra\r\nData\tOra\tT\r\n05/10/2010\t19:00:51\t20.5\r\n05/10/2010\t19:01:51\t19.5";

#[test]
fn one_failure_stops_no_other_and_only_what_is_due_is_collected() {
    let user = User::new();
    user.write("card", CARD);
    let logger = user.simulate("dlg --card card --listen 127.0.0.1:0");
    user.json("station add Dead --kind dlg --port no-such-port --file dead.dat --at 6:30");
    user.json(&format!(
        "station add Serra --kind dlg --port {} --file a.dat --every 6h --fast --export a.csv --limit T=20..",
        logger.port
    ));
    user.json("station add Bus --kind gmt --port demo:// --file bus.dat");
    user.json("station add Reader --kind sdi --port demo://");

    let outcome = user.run("collect --json");
    let stations = &serde_json::from_str::<Value>(&outcome.out).unwrap()["stations"];
    assert!(
        outcome.status == 1 && outcome.err.contains("1 of 3 stations could not be collected: Dead"),
        "{}",
        outcome.err
    );
    assert_eq!(
        (each(stations, "result"), each(stations, "rows")),
        (json!(["failed", "done", "done"]), json!([0, 2, 1]))
    );
    assert_eq!((user.read("a.dat"), user.read("a.csv").lines().count()), (CARD.into(), 3));
    assert_eq!(user.json("collect --due")["stations"], json!([]));
    assert_eq!(
        each(&user.json("station list")["stations"], "attention"),
        json!([["failed"], ["past-limit"], [], []])
    );

    user.json("collect bus");
    let info = user.json("data info bus.dat");
    assert_eq!((&info["rows"], &info["power_ons"]), (&json!(2), &json!(1)));
    user.json("dlg download --station Serra");
    user.json("dlg download --station Serra --file other.dat");
    assert_eq!(each(&user.json("station history serra")["history"], "rows"), json!([2, 0]));
    user.fails("collect Nobody", 1, "Nobody");
    user.fails("collect Reader", 1, "never collected");
}

#[test]
fn two_processes_collect_a_due_station_once() {
    let user = User::new();
    user.write("card", CARD);
    let logger = user.simulate("dlg --card card --listen 127.0.0.1:0 --round-trip 0.1");
    user.json(&format!("station add A --kind dlg --port {} --file a.dat --every 1h", logger.port));
    std::thread::scope(|scope| _ = [(); 2].map(|()| scope.spawn(|| user.json("collect --due"))));
    assert_eq!(each(&user.json("station history A")["history"], "result"), json!(["done"]));
}

#[test]
fn schedules_are_checked_and_changed() {
    let user = User::new();
    let add = "station add A --port COM1 --kind";
    user.fails(&format!("{add} dlg --file a.dat --every 6"), 2, "--every");
    user.fails(&format!("{add} dlg --export a.csv"), 2, "data file");
    user.fails(&format!("{add} dlg --file a.dat --every 6h --at 6:00"), 2, "not both");
    user.fails(&format!("{add} dlg --file a.dat --export a.pdf"), 2, "a.pdf");
    user.fails(&format!("{add} gmt --fast"), 2, "does not apply");
    user.json(&format!("{add} dlg --file a.dat --every 6h --fast"));
    let changed = &user.json("station set a --at 6.30 --fast=false")["stations"][0];
    assert_eq!(
        [&changed["name"], &changed["every"], &changed["at"], &changed["fast"]],
        [&json!("A"), &json!(null), &json!("06:30"), &json!(false)]
    );
}

#[test]
fn a_schedule_alone_gets_a_data_file_where_there_is_something_to_collect() {
    let user = User::new();
    user.json("station add A --kind dlg --port demo:// --every 6h");
    let added = user.json("station add B --kind sdi --port demo:// --file b.dat --every 6h");
    assert!(
        added["warnings"][0].as_str().unwrap().contains("never collected")
            && added["stations"][1]["every"].is_null()
    );
    user.json("collect");
    assert!(user.read("data/A.dat").contains("Data\tOra"));
    user.fails("collect B", 1, "sdi get");
}

#[test]
fn standard_time_is_switched_on_and_off() {
    let user = User::new();
    let chosen = |line| user.json(line)["stations"][0]["standard_time"].clone();
    assert_eq!(chosen("station add A --kind sdi --port demo:// --standard-time"), true);
    assert_eq!(chosen("station set A --baud 9600"), true);
    assert_eq!(chosen("station set A --standard-time=false"), false);
    user.fails("station set A --standard-time=summer", 2, "true, false");
}

#[test]
fn a_download_into_a_file_that_has_gone_goes_on_with_a_warning() {
    let user = User::new();
    user.write("card", CARD);
    let logger = user.simulate("dlg --card card --listen 127.0.0.1:0");
    user.json(&format!("station add A --kind dlg --port {} --file a.dat", logger.port));
    assert!(user.json("dlg download --station A")["warnings"].is_null());
    user.write("a.dat", "");
    assert_eq!(user.json("station list")["stations"][0]["attention"], json!(["file-gone"]));
    for command in ["dlg download --station A", "dlg download --station A --file a.dat"] {
        user.write("a.dat", "");
        assert!(user.json(command)["warnings"][0].as_str().unwrap().contains("a.dat"), "{command}");
        assert_eq!(user.read("a.dat"), CARD);
    }
}

/// A serial server that takes two clients would mix their bytes.
#[test]
fn a_second_process_keeps_off_a_server_under_any_name_and_its_station_stays_due() {
    let (user, server) = (User::new(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    let number = server.local_addr().unwrap().port();
    let download = format!("dlg download --file a.dat --timeout 60 --port tcp://127.0.0.1:{number}");
    let mut first = user.command(&download).spawn().unwrap();
    let _client = server.accept().unwrap();

    let port = format!("--port tcp://localhost:{number}");
    User::new().fails(&format!("dlg download --file b.dat {port}"), 1, "busy");
    user.json(&format!("station add A --kind dlg --file b.dat --every 1h {port}"));
    let due = user.json("collect --due");
    assert_eq!((&due["stations"], &due["postponed"]), (&json!([]), &json!(["A"])));
    assert_eq!(user.json("station history A")["history"], json!([]));
    server.set_nonblocking(true).unwrap();
    assert!(server.accept().is_err());
    first.kill().unwrap();
    first.wait().unwrap();
}

#[test]
fn an_export_keeps_the_form_that_it_first_had() {
    let user = User::new();
    user.json("station add A --kind gmt --port demo:// --file a.dat --export a.csv");
    let heading = |language: &str, export: &str| {
        user.json(&format!("collect --lang {language}"));
        user.read(export).lines().next().unwrap().to_owned()
    };
    let italian = heading("it", "a.csv");
    assert_eq!(heading("en", "a.csv"), italian);
    user.json("station set A --export b.csv");
    assert_ne!(heading("en", "b.csv"), italian);
}

#[test]
fn a_mistyped_station_is_reported_and_the_others_are_collected() {
    let user = User::new();
    let station =
        |name| format!("[[station]]\nname = '{name}'\nkind = 'gmt'\nport = 'demo://'\nfile = '{name}.dat'\n");
    user.write("settings.toml", format!("{}every = 6h\n{}", station("A"), station("B")));
    for command in ["collect", "station list"] {
        let outcome = user.run(&format!("{command} --json"));
        let result: Value = serde_json::from_str(&outcome.out).unwrap();
        assert_eq!((outcome.status, each(&result["stations"], "name")), (1, json!(["B"])), "{command}");
        assert!(result["code"] == "settings-syntax" && outcome.err.contains("line 6"), "{result}");
    }
    assert_eq!(user.json("collect B")["stations"][0]["rows"], 1);
    user.fails("collect A", 1, "line 6");
}

#[test]
fn two_changes_at_once_are_both_kept() {
    let user = User::new();
    user.json("station add A --kind dlg --port COM1 --file a.dat");
    for hours in 1..=10 {
        std::thread::scope(|scope| {
            scope.spawn(|| user.json(&format!("station set A --every {hours}h")));
            scope.spawn(|| user.json(&format!("station set A --phone {hours}00")));
        });
        let station = &user.json("station list")["stations"][0];
        assert_eq!(
            [&station["every"], &station["phone"]],
            [&json!(format!("{hours}h")), &json!(format!("{hours}00"))]
        );
    }
}
