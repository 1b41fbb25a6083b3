//! `channel`, `note`, `report`, `commissioning`, and `data` on stations.

use calamine::{Data, Reader, Xlsx, open_workbook};
use serde_json::json;

use super::*;

/// The log has a row each hour of 1 and 2 November 2025. `T` is the hour less 3, and `W` counts 30 an hour, modulo 1000.
fn log(warmth: i32) -> String {
    let row = |hour: i32| {
        format!(
            "\r\n{:02}/11/2025\t{:02}:00:00\t{}.0\t{}\t12.00",
            hour / 24 + 1,
            hour % 24,
            hour % 24 - 3 + warmth,
            hour * 30 % 1000
        )
    };
    (0..48).map(row).fold("\r\n\r\nSerra\r\nData\tOra\tT\tW\tI(mA)".to_owned(), |log, row| log + &row)
}

fn user_with(stations: &[&str]) -> User {
    let user = User::new();
    for (warmth, name) in (0..).zip(stations) {
        user.write(&format!("{warmth}.dat"), log(warmth));
        user.json(&format!("station add {name} --kind dlg --port demo:// --file {warmth}.dat"));
    }
    user
}

impl User {
    fn only_file_in(&self, folder: &str) -> PathBuf {
        let paths = std::fs::read_dir(self.path(folder)).unwrap().map(|entry| entry.unwrap().path());
        let [path] = paths
            .filter(|path| path.extension().is_some_and(|ending| ending == "toml"))
            .collect::<Vec<_>>()
            .try_into()
            .unwrap();
        path
    }
}

#[test]
fn channels_apply_to_a_station_and_never_to_its_file() {
    let user = user_with(&["A"]);
    user.json("channel set A i(ma) --name P(bar) --scale 4=0,20=10 --offset -0.5 --valid -1..9");
    let listed = user.json("channel add A Twice --formula [P(bar)]*2");
    assert_eq!(each(&listed["channels"], "name"), json!(["T", "W", "P(bar)", "Twice"]));
    assert_eq!(each(&listed["channels"], "value"), json!([20.0, 410.0, 4.5, 9.0]));
    assert_eq!(each(&user.json("data info --station A")["channels"], "max"), json!([20.0, 990.0, 4.5, 9.0]));
    for raw in ["data info --station A --raw", "data info 0.dat"] {
        assert_eq!(each(&user.json(raw)["channels"], "max"), json!([20.0, 990.0, 12.0]));
    }
    user.json("data export --station A --out a.csv --channels I(mA),twice");
    assert!(
        user.read("a.csv")
            .starts_with("\u{feff}Date,Time,P(bar),Twice\r\n2025-11-01,00:00:00,4.500,9.00\r\n")
    );

    user.fails("channel remove A P(bar)", 1, "Twice");
    user.json("channel remove A Twice");
    assert_eq!(user.json("channel set A P(bar) --offset= --name=")["channels"][2]["value"], 5.0);
    assert_eq!(user.read("0.dat"), log(0));
}

#[test]
fn bad_input_is_refused_with_a_remedy_and_stores_nothing() {
    let user = user_with(&["A"]);
    for (line, status, words) in [
        ("channel set A X --offset 1", 1, "no channel called"),
        ("channel set B T --offset 1", 1, "B"),
        ("channel set A T --scale 4=0", 2, "--scale"),
        ("channel set A T --valid 9..1", 2, "--valid"),
        ("channel set A T --offset inf", 2, "not a number"),
        ("channel set A T --offset 1 --from soon", 2, "not a period"),
        ("channel set A T --name w", 1, "Another channel"),
        ("channel set A T --formula [W]", 1, "comes from the logger"),
        ("channel add A F --formula [T]*1,8", 2, "character 6"),
        ("channel add A F --formula [F]+1", 1, "circle"),
        ("channel add A F --formula [X]+1 --lang it", 1, "«X»"),
        ("channel remove A T", 1, "Nothing is set"),
        ("note add A --from 2025-11-02 --to 2025-11-01 --text x", 2, "not a period"),
        ("note add A --from 2025-11-02 --text x --exclude X", 1, "no channel called"),
        ("note remove A 7", 1, "no note"),
        ("report --station A", 2, "--month"),
        ("report --station A --month 2025-13", 2, "not a month"),
        ("report --station A --month 2025-11 --figure hours:T", 2, "not a figure"),
        ("report --station A --month 2025-11 --figure sum:X --save", 1, "no channel called"),
        ("report --station A --from 1990-01-01 --to 2025-11-30", 1, "7,400 days"),
        ("report --station A --month 2025-11 --out r.doc", 2, ".pdf"),
        ("report --station A --monthly on --mail-to nobody", 1, "nobody"),
    ] {
        user.fails(line, status, words);
    }
    assert_eq!(each(&user.json("channel list A")["channels"], "offset"), json!([null, null, null]));
    assert!(!user.path("reports").exists() && user.json("note list A")["notes"] == json!([]));
}

#[test]
fn a_report_gives_each_day_its_figures_and_marks_those_without_samples() {
    let user = user_with(&["A"]);
    user.json("channel set A W --kind total --wraps-at 1000");
    let id = user
        .json("note add A --from 2025-11-02T00:00:00 --to 2025-11-02T01:00:00 --text =Cut --exclude t")["id"]
        .clone();
    let figures = "--figure sum:W --figure hours:T=..0 --figure degree-days:T=10..18";
    let report = user.json(&format!("report --station A --month 2025-11 {figures} --save"));
    assert_eq!(
        report["days"][0]["channels"]["T"],
        json!({"count": 24, "min": -3.0, "max": 20.0, "mean": 8.5})
    );
    assert_eq!(
        report["days"][1]["figures"],
        json!({"sum:W": 720.0, "hours:T=..0": 2.0, "degree-days:T=10..18": 4.0})
    );
    assert_eq!(
        report["total"]["figures"],
        json!({"sum:W": 1410.0, "hours:T=..0": 6.0, "degree-days:T=10..18": 8.0})
    );
    let third = &report["days"][2];
    assert_eq!(
        [&third["day"], &third["samples"], &third["partial"], &third["figures"]["hours:T=..0"]],
        [&json!("2025-11-03"), &json!(0), &json!(true), &json!(null)]
    );
    assert_eq!(
        (report["days"].as_array().unwrap().len(), &report["notes"][0]["exclude"]),
        (30, &json!(["T"]))
    );

    user.json("report --station A --from 2025-11-01 --to 2025-11-02 --out r.xlsx");
    let sheet = open_workbook::<Xlsx<_>, _>(user.path("r.xlsx")).unwrap().worksheet_range("A").unwrap();
    assert_eq!(
        [sheet.get_value((7, 4)), sheet.get_value((8, 10))],
        [Some(&Data::Float(-1.0)), Some(&Data::Float(1410.0))]
    );
    assert!(
        sheet.used_cells().any(|(.., cell)| cell.to_string().ends_with("=Cut (left out of the figures: T)"))
    );

    user.json(&format!("note remove A {id}"));
    assert_eq!(user.json("report --station A --month 2025-11")["total"]["figures"]["hours:T=..0"], 8.0);
    assert!(
        user.json("report --station A --month 2025-10")["warnings"][0]
            .as_str()
            .unwrap()
            .contains("no samples")
    );
}

#[test]
fn a_report_tells_of_a_dead_sensor_a_passed_limit_and_a_total_that_spans_a_gap() {
    let user = user_with(&["A"]);
    user.write("0.dat", log(0).replace("02/11", "04/11"));
    user.json("station set A --limit T=0..");
    user.json("channel set A I(mA) --valid 0..1");
    user.json("channel set A W --kind total --wraps-at 1000");
    let text = user.run("report --station A --from 2025-11-01 --to 2025-11-04").out;
    assert!(
        text.contains("Values are missing from: I(mA)")
            && text.contains("T was outside its limit (≥ 0) on 2 days"),
        "{text}"
    );
    assert!(text.contains(" 690 ") && text.contains(" 720*"), "{text}");
    assert!(user.json("channel set A T --scale 0=0,1=2")["warnings"][0].as_str().unwrap().contains("≥ 0"));
}

#[test]
fn a_report_tells_of_the_damaged_lines_in_its_own_period() {
    let user = user_with(&["A"]);
    user.write("0.dat", log(0).replacen("\t-2.0\t", "\t2.0-\t", 1).replacen("\t-1.0\t", "\t1.0-\t", 1));
    let warnings =
        |day: &str| user.json(&format!("report --station A --from {day} --to {day}"))["warnings"].to_string();
    assert!(warnings("2025-11-01").contains("2 damaged lines in the data of A are left out"));
    assert!(!warnings("2025-11-02").contains("damaged"));
}

#[test]
fn several_stations_and_files_share_one_export_and_one_report() {
    let user = user_with(&["A", "B"]);
    user.json("channel set B W --kind count");
    user.write("other.dat", log(5).replace("01/11", "03/11"));
    assert_eq!(
        user.json("data export --station A --station B other.dat --out all.csv --every 1d --channels T")["rows"],
        3
    );
    let text = user.read("all.csv");
    let lines: Vec<&str> = text.lines().collect();
    assert!(
        lines[0].contains("A: T min,A: T mean,A: T max,A: Samples,B: T min")
            && lines[0].ends_with("other: Samples"),
        "{text}"
    );
    assert_eq!(lines[1], "2025-11-01,00:00:00,-3.0,8.500,20.0,24,-2.0,9.500,21.0,24,,,,0");
    assert_eq!(lines[3], "2025-11-03,00:00:00,,,,0,,,,0,2.0,13.500,25.0,24");
    assert_eq!(user.json("data export --station A --station B --out all.xlsx")["rows"], 48);
    user.json("data export --station B --out b.csv --every 1d --channels W");
    assert!(user.read("b.csv").contains("W total,Samples\r\n2025-11-01,00:00:00,0,345.00,690,8280,24"));

    assert_eq!(
        each(
            &user.json("report --station A --station B --month 2025-11 --out r.xlsx")["stations"],
            "station"
        ),
        json!(["A", "B"])
    );
    user.write("1.dat", "Dear diary");
    user.fails("report --station A --station B --month 2025-11 --out r.pdf", 1, "B is not in the report");
    assert!(std::fs::read(user.path("r.pdf")).unwrap().starts_with(b"%PDF"));
}

#[test]
fn no_export_replaces_a_file_of_the_history() {
    let user = User::new();
    user.json("station add A --kind dlg --port demo:// --file a.txt");
    let headless = log(0).split_once("Serra\r\n").unwrap().1.to_owned();
    user.write("a-2025-11-03-080000.txt", &headless);
    user.write("a.txt", log(0));
    let info = user.json("data info --station A");
    assert_eq!((&info["rows"], info["files"].as_array().unwrap().len()), (&json!(48), 2));
    user.fails("data export --station A --out a-2025-11-03-080000.txt", 1, "never overwrites");
    assert_eq!(user.read("a-2025-11-03-080000.txt"), headless);
}

#[test]
fn the_stored_formats_of_version_1_load_and_follow_their_station() {
    let user = user_with(&["A"]);
    user.json("channel set A T --offset 1");
    user.json("report --station A --save --figure sum:T");
    for folder in ["channels", "reports"] {
        std::fs::copy(format!("tests/fixtures/channels-v1/{folder}.toml"), user.only_file_in(folder))
            .unwrap();
    }
    let expected = json!({"sum:W": 13_800.0, "hours:T=..0": 7.0, "degree-days:T=10..30": 9.1});
    let report = user.json("report --station A --month 2025-11");
    assert_eq!(
        (&report["total"]["figures"], &report["total"]["channels"]["F"]["max"]),
        (&expected, &json!(66.56))
    );

    user.json("backup --out all.zip");
    let other = User::new();
    other.json(&format!("restore {}", user.path("all.zip").display()));
    assert_eq!(other.json("report --station A --month 2025-11"), report);

    // A restore takes nothing from a station that has gone on since the backup.
    user.json("note add A --from 2025-11-02 --text Later");
    user.json("restore all.zip --yes");
    assert_eq!(user.json("note list A")["notes"].as_array().unwrap().len(), 3);

    user.json("station copy A B");
    assert_eq!(each(&user.json("channel list B")["channels"], "name"), json!(["Aria(C)", "W", "F"]));
    assert_eq!(
        [&user.json("note list B")["notes"], &user.json("channel list B")["channels"][0]["offset"]],
        [&json!([]), &json!(null)]
    );
    user.json("station remove A --yes");
    user.json("station add A --kind dlg --port demo:// --file 0.dat");
    assert_eq!(each(&user.json("channel list A")["channels"], "name"), json!(["T", "W", "I(mA)"]));
}

#[test]
fn channels_that_were_edited_wrongly_are_neither_used_nor_overwritten() {
    let user = user_with(&["A"]);
    user.json("channel add A F --formula [T]");
    let path = user.only_file_in("channels");
    let sound = std::fs::read_to_string(&path).unwrap();
    for (from, to, words) in
        [("formula", "formla", "line 4"), ("[T]", "[F]", "circle"), ("version = 1", "version = 2", "newer")]
    {
        std::fs::write(&path, sound.replace(from, to)).unwrap();
        for line in
            ["data info --station A", "channel set A T --offset 1", "report --station A --month 2025-11"]
        {
            user.fails(line, 1, words);
        }
        assert_eq!(std::fs::read_to_string(&path).unwrap(), sound.replace(from, to));
        assert_eq!(user.json("data info --station A --raw")["rows"], 48);
    }
}

#[test]
fn notes_that_several_processes_add_at_once_are_all_kept() {
    let user = user_with(&["A"]);
    let add = |number| {
        user.command(&format!("note add A --from 2025-11-01 --text n{number}"))
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    };
    for mut process in (0..12).map(add).collect::<Vec<_>>() {
        assert!(process.wait().unwrap().success());
    }
    assert_eq!(each(&user.json("note list A")["notes"], "id"), (1..=12).collect::<Value>());
}
