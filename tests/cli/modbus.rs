//! `campo-cli modbus` against `campo-cli simulate modbus`.

use serde_json::json;

use super::*;

#[test]
fn points_are_read_collected_and_charted_in_each_framing() {
    for (mode, listen) in [("rtu", ""), ("ascii", ""), ("tcp", "--listen 127.0.0.1:0")] {
        let user = User::new();
        let line = user.simulate(&format!("modbus --modbus {mode} {listen}"));
        let points =
            "--point Volt(V)=1:input:30001:f32 --point Ratio=1:holding:0:u16 --point None=2:input:0:u16";
        let added = user.json(&format!(
            "station add M --kind modbus --port {} --modbus {mode} --file m.dat {points}",
            line.port
        ));
        assert_eq!(
            (&added["stations"][0]["points"][0], &added["stations"][0]["modbus"]),
            (&json!("Volt(V)=1:input:0:f32"), &json!(mode))
        );
        let read = user.json("modbus values --station M");
        assert!((228.0..232.0).contains(&read["values"]["Volt(V)"].as_f64().unwrap()), "{read}");
        assert_eq!((&read["values"]["Ratio"], &read["values"]["None"]), (&json!(1), &Value::Null));
        assert_eq!(read["unread"], json!({ "None": "modbus-exception-address" }));
        user.json("collect M");
        let info = user.json("data info --station M");
        assert_eq!(each(&info["channels"], "name"), json!(["Volt(V)", "Ratio", "None", "Points-OK"]));
        assert_eq!(each(&info["channels"], "count"), json!([1, 1, 0, 1]));
    }
}

#[test]
fn a_reading_without_any_value_fails_and_still_lists_its_points() {
    let outcome =
        User::new().run("modbus values --port demo:// --point A=9:input:0:f32 --timeout 0.05 --json");
    let answer: Value = serde_json::from_str(&outcome.out).unwrap();
    assert_eq!((outcome.status, &answer["values"]), (1, &json!({ "A": null })));
}

#[test]
fn mistakes_in_a_station_are_refused_with_a_remedy() {
    let user = User::new();
    let add = |options: &str| format!("station add M --kind modbus {options}");
    user.fails(&add("--port COM1 --modbus tcp"), 2, "needs a network address");
    user.fails(&add("--port COM1 --point V=1:holding:30001:f32"), 2, "0x7531");
    user.fails(&add("--port COM1 --point V=1:input:0:f32 --point v=1:input:2:f32"), 2, "already in use");
    user.fails("station add G --kind gmt --port COM1 --point V=1:input:0:f32", 2, "--point");
    assert_eq!(user.json(&add("--port tcp://127.0.0.1:502"))["stations"][0]["modbus"], "tcp");
    user.fails("modbus write 0:holding:0:u16 1 --station M --unlock", 2, "every slave");
}

#[test]
fn a_write_needs_unlocking_and_is_read_back() {
    let user = User::new();
    let line = user.simulate("modbus --with-board");
    // The board is asked first, since it takes its baud rate from the first character that it hears.
    user.json(&format!("station add G --kind gmt --port {} --lock", line.port));
    user.fails("gmt write coils 0x1000 1 --station G", 2, "--unlock");
    assert_eq!(user.json("gmt read coils 0x1000 1 --station G")["values"], json!([0]));
    assert_eq!(user.json("gmt write coils 0x1000 1 --station G --unlock")["read_back"], json!([1]));

    let on = |command: &str| {
        format!("modbus {command} --port {} --point Ratio=1:holding:0:u16 --point V=1:input:0:f32", line.port)
    };
    user.fails(&on("write ratio 40"), 2, "--unlock");
    user.fails(&on("write ratio 1.5 --unlock"), 2, "whole number");
    user.fails(&on("write V 1 --unlock"), 2, "only be read");
    assert_eq!(user.json(&on("values"))["values"]["Ratio"], 1);
    assert_eq!(user.json(&on("write ratio 40 --unlock"))["read_back"], 40);
    user.fails(&on("write 2:holding:1:u16 7 --unlock"), 1, "reads back");
}

#[test]
fn a_line_with_both_framings_is_scanned_and_explored() {
    let user = User::new();
    let line = user.simulate("modbus --with-board");
    let on = |command: &str| user.json(&format!("{command} --port {}", line.port));
    assert_eq!(
        on("modbus scan --both --last 3")["slaves"],
        json!([{ "address": 1, "modbus": "rtu" }, { "address": 2, "modbus": "rtu" }])
    );
    assert_eq!(each(&on("modbus scan --both --first 127 --last 128")["slaves"], "modbus"), json!(["ascii"]));
    assert_eq!(each(&on("gmt scan --both --last 2")["slaves"], "modbus"), json!(["rtu", "rtu"]));
    let registers = on("modbus explore 40003 3 --slave 2")["registers"].clone();
    assert!((20.0..23.0).contains(&registers[0]["values"]["f32:cdab"].as_f64().unwrap()), "{registers}");
    assert_eq!((&registers[0]["address"], &registers[2]["raw"]), (&json!(2), &Value::Null));
}

#[test]
fn a_register_table_becomes_points_and_a_template_for_another_slave() {
    let user = User::new();
    user.json("station add M --kind modbus --port demo:// --file m.dat");
    user.write("table.csv", b"Nome;Indirizzo;Tipo;Unit\xE0;Scala\r\nUmidit\xE0;40002;uint16;%;0,1\r\n");
    assert_eq!(
        user.json("modbus import table.csv --station M --slave 2 --dry-run")["points"],
        json!(["Umidità(%)=2:holding:1:u16"])
    );
    user.fails("modbus values --station M", 1, "no points");
    user.json("modbus import table.csv --station M --slave 2");
    user.json("collect M");
    assert!(
        (55.0..70.0).contains(&user.json("data info --station M")["channels"][0]["mean"].as_f64().unwrap())
    );

    user.fails("modbus template --station M --out m.dat", 1, "m.dat");
    user.json("modbus template --station M --out probe.txt");
    user.json("modbus import probe.txt --station M --slave 3 --prefix North");
    let points = json!(["Umidità(%)=2:holding:1:u16", "North Umidità(%)=3:holding:1:u16"]);
    assert_eq!(user.json("station list")["stations"][0]["points"], points);
    assert_eq!(user.run("channel list M").out.matches("0.1").count(), 2);
    user.fails("modbus template --station M --out probe.txt", 2, "--slave");
}

#[test]
fn a_board_behind_a_gateway_is_read_but_not_configured() {
    let user = User::new();
    let gateway = user.simulate("gmt --modbus tcp --listen 127.0.0.1:0 --still");
    let on = |command: &str| format!("gmt {command} --modbus tcp --port {}", gateway.port);
    assert_eq!(each(&user.json(&on("scan --last 3"))["slaves"], "model"), json!(["GMT GM1", "GMT AC2"]));
    user.json(&on("write coils 0x1001 1"));
    assert_eq!(user.json(&on("watch --count 1"))["slaves"][0]["values"]["OUT2"], 1);
    user.fails(&on("watch --slave 5 --count 1"), 1, "exception 11");
    user.fails(&on("configure --address 5 --yes"), 1, "nothing was sent");
}
