//! `data info` and `data export`.

use serde_json::json;

use super::{User, each};

fn user_with_log() -> User {
    let user = User::new();
    user.write("log.dat", include_bytes!("../fixtures/two-power-ons.dat"));
    user
}

#[test]
fn info_counts_and_sums_up() {
    let user = user_with_log();
    let info = user.json("data info log.dat");
    assert_eq!([&info["rows"], &info["events"], &info["skipped"]], [6, 1, 1]);
    assert_eq!([&info["first"], &info["last"]], ["2025-04-03T19:00:51", "2000-01-01T00:02:00"]);
    assert_eq!(
        info["channels"][5],
        json!({"name": "P(mbar)", "count": 3, "min": 1018.0, "max": 1020.0, "mean": 1019.0})
    );
    let shown = user.run("data info log.dat --lang it").out;
    assert!(shown.contains("Riga 9") && shown.contains("-5,20"), "{shown}");
}

#[test]
fn the_order_of_dates_is_found_or_asked_for_and_never_assumed_in_silence() {
    let user = User::new();
    user.write("shown.csv", "Date,T\n03/04/24 23:00,1\n03/05/24 00:00,2");
    let info = user.json("data info shown.csv");
    assert_eq!([&info["dates"], &info["last"]], ["mdy", "2024-03-05T00:00:00"]);

    user.write("unsure.csv", "Date,T\n03/04/24 23:00,1");
    let refusal = user.run("data export unsure.csv --out a.csv");
    assert!(refusal.err.contains("03/04/24") && refusal.err.contains("--dates"), "{}", refusal.err);
    assert_eq!(user.json("data info unsure.csv --dates ymd")["first"], "2003-04-24T23:00:00");
    user.json("data export unsure.csv --out a.csv --dates mdy");
    assert!(user.read("a.csv").contains("2024-03-04"));

    user.write("italian.csv", "Data;T\n03/04/24 23:00;1");
    let info = user.json("data info italian.csv");
    assert_eq!(info["first"], "2024-04-03T23:00:00");
    assert!(info["warnings"][0].as_str().unwrap().contains("day/month/year"));
}

#[test]
fn another_makers_table_is_read_with_an_account_and_its_flags() {
    let user = User::new();
    user.write("valle.csv", include_bytes!("../fixtures/tables/hour-24-and-placeholders.csv"));
    let info = user.json("data info valle.csv");
    assert_eq!(
        (&info["last"], &info["missing"], &info["skipped"]),
        (&json!("2024-10-14T00:00:00"), &json!(1), &json!(0))
    );
    assert_eq!(each(&info["channels"], "name"), json!(["Pioggia(mm)", "Pressione(hPa)"]));
    assert!(
        info["reading"]
            .as_str()
            .unwrap()
            .contains("decimal commas; not taken as channels: “Validità”; one line under")
    );
    assert!(info["warnings"][0].as_str().unwrap().contains("-9999 in line 7"));
    assert_eq!(user.json("data info valle.csv --missing none")["channels"][0]["min"], -9999.0);
    assert_eq!(user.json("data info valle.csv --missing -9999,998")["channels"][1]["min"], 1012.0);
    assert_eq!(user.json("data info valle.csv --numbers point")["channels"][1]["min"], 1.012);
    user.fails("data info valle.csv --missing few", 2, "not a list of numbers");

    user.write("p.csv", "Time,P\n2024-05-01 10:00,\"1,020\"\n");
    user.fails("data info p.csv", 1, "--numbers");
}

#[test]
fn among_several_files_the_order_of_dates_goes_to_those_that_need_it() {
    let user = User::new();
    user.write("serra.dat", "\r\n\r\nSerra\r\nData\tOra\tT\r\n04/03/2024\t10:00:00\t20.5");
    user.write("shed.csv", "Time,T\n03/04/24 10:00,4.5\n");
    user.fails("data export serra.dat shed.csv --out both.txt", 1, "shed: The file does not show");
    user.json("data export serra.dat shed.csv --out both.txt --dates mdy --decimal point");
    assert!(
        user.read("both.txt")
            .ends_with("\n2024-03-04\t10:00:00\t20.5\t20.500\t20.5\t1\t4.5\t4.500\t4.5\t1\r\n")
    );
}

#[test]
fn a_workbook_that_campo_wrote_reads_back_the_same() {
    let user = User::new();
    user.write("vigna.dat", include_bytes!("../fixtures/tables/names-units-statistics.dat"));
    user.json("data export vigna.dat --out vigna.xlsx");
    let [table, workbook] = ["vigna.dat", "vigna.xlsx"].map(|file| user.json(&format!("data info {file}")));
    for key in ["rows", "first", "last", "channels"] {
        assert_eq!(workbook[key], table[key], "{key}");
    }
    assert_eq!((&workbook["sheet"], &workbook["sheets"][2]), (&json!("Data"), &json!("Events")));
    user.fails("data info vigna.xlsx --sheet Dati", 1, "Data, Charts, Events");
}

#[test]
fn export_follows_its_options_and_the_language() {
    let user = user_with_log();
    assert_eq!(
        user.json(
            "data export log.dat --out a.csv --lang it --channels porta,Temp(C) --from 2025-04-03T19:01:51"
        )["rows"],
        2
    );
    assert_eq!(
        user.read("a.csv"),
        "\u{feff}Data;Ora;PORTA;Temp(C)\r\n2025-04-03;19:01:51;1;-5,20\r\n2025-04-03;20:02:51;0;9,10\r\n"
    );
    assert_eq!(user.json("data export log.dat --out a.csv --lang it --decimal point --every 1d --to 01/01/2000 --channels P(mbar)")["rows"], 1);
    assert!(user.read("a.csv").ends_with("\r\n2000-01-01,00:00:00,1018,1019.00,1020,3\r\n"));
    assert_eq!(user.json("data export log.dat --out a.xlsx")["rows"], 6);
    assert!(
        user.json("data export log.dat --out a.txt --from 2030-01-01")["warnings"][0]
            .as_str()
            .unwrap()
            .contains("no samples")
    );
}

#[test]
fn a_text_file_too_long_for_excel_is_whole_and_says_so() {
    let user = User::new();
    user.write("log.dat", format!("Data\tOra\tA{}", "\r\n03/04/2025\t19:00:51\t1".repeat(1_048_576)));
    let result = user.json("data export log.dat --out long.txt");
    assert!(result["warnings"][0].as_str().unwrap().contains("1,048,576"));
    assert_eq!(user.read("long.txt").lines().count(), 1_048_577);
}

#[test]
fn mistakes_are_named_and_write_nothing() {
    let user = user_with_log();
    user.write("notes.txt", "Dear diary");
    for (line, status, words) in [
        ("data info notes.txt", 1, "not a log"),
        ("data info gone.dat", 1, "does not exist"),
        ("data info .", 1, "not a file"),
        ("data export log.dat --out log.dat", 1, "never overwrites"),
        ("data export log.dat --out a.txt --channels Wind", 1, "Temp(C), Umidità"),
        ("data export log.dat --out a.pdf", 2, ".xlsx"),
        ("data export log.dat --out a.txt --every 7h", 2, "divides a day"),
        ("data export log.dat --out a.txt --from 05/04/2025 --to 04/04/2025", 2, "earlier one first"),
    ] {
        user.fails(line, status, words);
    }
    assert!(!user.path("a.txt").exists());
}

#[test]
fn rows_in_the_hours_that_summer_time_skips_and_repeats_are_exported_in_order() {
    let user = User::new();
    let times =
        ["30/03/2025\t02:30:00", "26/10/2025\t02:50:00", "26/10/2025\t02:10:00", "26/10/2025\t02:50:00"];
    let rows: Vec<String> =
        times.iter().enumerate().map(|(value, time)| format!("{time}\t{value}")).collect();
    user.write("log.dat", format!("Data\tOra\tA\r\n{}", rows.join("\r\n")));
    let mut export = user.command("data export log.dat --out a.txt");
    assert!(export.env("TZ", "CET-1CEST,M3.5.0,M10.5.0/3").output().unwrap().status.success());
    let ends: Vec<String> = user.read("a.txt").lines().skip(1).map(|line| line[11..].to_owned()).collect();
    assert_eq!(ends, rows.iter().map(|row| &row[11..]).collect::<Vec<_>>());
}
