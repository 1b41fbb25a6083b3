use std::fs::read;

use jiff::{SignedDuration, ZonedDateTime};
use serde_json::json;

use super::{User, each};

/// Returns a user whose station Serra has been collected, with two frosts in its last hours.
fn after_two_frosts() -> User {
    let row = |(value, hour): (f64, i64)| {
        let time = ZonedDateTime::now().datetime() - SignedDuration::from_hours(6 - hour);
        format!("\r\n{}\t{value:.1}", time.strftime("%d/%m/%Y\t%T"))
    };
    let rows: String = [9.0, -1.8, 9.0, 2.0, 9.0, 12.0].into_iter().zip(1..).map(row).collect();
    let user = User::new();
    user.write("card", format!("\r\n\r\nSerra\r\nData\tOra\tT{rows}"));
    let logger = user.simulate("dlg --card card --listen 127.0.0.1:0");
    let port = &logger.port;
    user.json(&format!("station add Serra --kind dlg --port {port} --file a.dat --every 6h --limit T=5.."));
    user.json("collect");
    user
}

#[test]
fn alerts_are_acknowledged_all_or_none() {
    let user = after_two_frosts();
    let alerts = &user.json("alerts list")["alerts"];
    assert_eq!(each(alerts, "extreme"), json!([-1.8, 2.0]));
    let first = alerts[0]["id"].as_str().unwrap();
    user.fails(&format!("alerts ack {first} nothing"), 1, "nothing");
    assert_eq!(&user.json("alerts list")["alerts"], alerts);

    user.json(&format!("alerts ack {first}"));
    assert_eq!(each(&user.json("alerts list --all")["alerts"], "acknowledged"), json!([true, false]));
    assert_eq!(user.json("station list")["stations"][0]["attention"], json!(["past-limit"]));
    assert_eq!(user.json("alerts ack --all")["acknowledged"], 1);
    assert_eq!(user.json("station list")["stations"][0]["attention"], json!([]));
}

#[test]
fn a_copy_has_its_own_file_and_a_schedule_is_applied_to_many() {
    let user = after_two_frosts();
    let stations = &user.json("station copy Serra Orto --port COM9")["stations"];
    assert_eq!((&stations[1]["every"], &stations[1]["port"]), (&json!("6h"), &json!("COM9")));
    assert!(stations[1]["file"].as_str().unwrap().ends_with("Orto.dat"));
    user.fails("station copy Serra Vigna --file a.dat", 1, "Serra");
    user.fails("station copy Serra orto", 1, "already a station");

    user.json("station add Vigna --kind dlg --port COM8 --file v.dat --at 6:30");
    let stations = &user.json("station apply Serra --all")["stations"];
    assert_eq!(each(stations, "every"), json!(["6h", "6h", "6h"]));
    assert_eq!((&stations[2]["at"], &stations[2]["limits"]), (&json!(null), &stations[0]["limits"]));
    assert_eq!(stations[0]["limits"], json!(["T=5.."]));
    user.json("station add Reader --kind sdi --port COM7");
    user.fails("station apply Reader --all", 1, "never collected");
    assert_eq!(each(&user.json("alerts list")["alerts"], "station"), json!(["Serra", "Serra"]));
}

#[test]
fn a_backup_moves_everything_to_another_pc_and_replaces_nothing_unasked() {
    let (user, other) = (after_two_frosts(), User::new());
    user.json("backup --out all.zip");
    other.write("all.zip", read(user.path("all.zip")).unwrap());
    other.json("restore all.zip --data-folder moved");
    assert_eq!(other.read("moved/a.dat"), user.read("a.dat"));
    assert_eq!(other.json("alerts list"), user.json("alerts list"));
    assert_eq!(other.json("collect --due")["stations"], json!([]));

    other.write("moved/a.dat", "newer");
    other.json("station set Serra --every 1h");
    other.fails("restore all.zip --data-folder moved", 2, "--yes");
    assert_eq!(other.read("moved/a.dat"), "newer");
    assert_eq!(other.json("station list")["stations"][0]["every"], "1h");
    std::fs::remove_file(user.path("a.dat")).unwrap();
    user.fails("backup --out all.zip", 1, "would lack");
    other.write("half.zip", &read(user.path("all.zip")).unwrap()[..300]);
    other.fails("restore half.zip --yes", 1, "damaged");
}
