//! `campo-cli gmt` against `campo-cli simulate gmt`.

use serde_json::json;

use super::*;

#[test]
fn slaves_are_found_read_and_written_through_an_echoing_adapter() {
    let user = User::new();
    let bus = user.simulate("gmt --still --two-wire --board 3=932,5=HAC2");
    let on = |line: &str| format!("gmt {line} --port {}", bus.port);
    let slaves = user.json(&on("scan --last 6"))["slaves"].clone();
    assert_eq!(
        [&slaves[0]["address"], &slaves[0]["model"], &slaves[1]["model"], &slaves[2]],
        [&json!(3), &json!("GMT 932"), &json!("GMT HAC2"), &Value::Null]
    );
    let info = user.json(&on("info --slave 5"));
    assert_eq!([&info["address"], &info["firmware"]], [&json!(5), &json!("1.1")]);

    user.json(&on("write holding 0x4000 1 -2 0xABC 4 5 6 7 8 9 10 11 --slave 5"));
    assert_eq!(
        user.json(&on("read holding 16384 11 --slave 5"))["values"],
        json!([1, 65534, 2748, 4, 5, 6, 7, 8, 9, 10, 11])
    );
    user.fails(&on("write coils 0x1004 1 --slave 3"), 1, "no such address");
    user.fails(&on("write coils 0x1001 1 --slave 0"), 2, "--yes");
    user.json(&on("write coils 0x1001 1 --slave 0 --yes"));
    assert_eq!(user.json(&on("read coils 0x1000 3 --slave 3"))["values"], json!([0, 1, 0]));
    user.fails(&on("write coils 0x1000 1 --slave 9 --timeout 0.05"), 1, "did not confirm");
    user.fails(&on("clock --slave 3"), 1, "has no clock");
    assert!(
        user.json(&on("clock --slave 5 --set 28/02/2027~21:45:07 --yes"))["clock"]
            .as_str()
            .unwrap()
            .starts_with("2027-02-28T21:45")
    );
}

#[test]
fn a_recording_is_a_log_and_is_continued() {
    let user = User::new();
    for rows in [1, 2] {
        let watched = user.json("gmt watch --port demo:// --slave 1,128 --count 1 --file bus.dat");
        assert_eq!((&watched["rows"], &watched["slaves"][1]["values"]["OUT16"]), (&json!(1), &json!(0)));
        let info = user.json("data info bus.dat");
        assert_eq!(
            (&info["rows"], &info["skipped"], &info["channels"][0]["name"]),
            (&json!(rows), &json!(0), &json!("S1 IN1"))
        );
    }
    user.write("notes.txt", "Dear diary");
    user.fails("gmt watch --port demo:// --count 1 --file notes.txt", 1, "left alone");
    user.fails("gmt watch --port demo:// --slave 9 --count 1 --timeout 0.05", 1, "Slave 9 does not answer");
}

#[test]
fn mistakes_are_refused_before_the_port_is_opened() {
    let user = User::new();
    for (line, words) in [
        ("info --slave 248", "not valid"),
        ("read holding 0xFFFF 2", "does not fit"),
        ("read holding 0 0", "does not fit"),
        ("write input 0 1", "not valid"),
        ("write coils 0 2", "Give 0 or 1"),
        ("write holding 0 65536", "not a value"),
        ("configure --address 5", "Only one slave"),
        ("watch --period 0.05", "not valid"),
    ] {
        user.fails(&format!("gmt {line} --port nowhere"), 2, words);
    }
    user.fails("dlg status --port nowhere --data-bits 7", 2, "--data-bits");
}
