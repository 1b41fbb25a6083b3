//! A station that is another program's file.

use std::fs;

use serde_json::json;

use super::{User, each};

/// Returns a table with a sample every ten minutes, of which the last was taken just now.
fn table(values: &[f64]) -> String {
    let row = |(value, step): (&f64, i64)| {
        let age = jiff::SignedDuration::from_mins(10 * (values.len() as i64 - step));
        format!("{},{value:.1}\n", (jiff::ZonedDateTime::now().datetime() - age).strftime("%Y-%m-%d,%T"))
    };
    "Date,Time,Temp\n".to_owned() + &values.iter().zip(1..).map(row).collect::<String>()
}

fn user_with(content: &str) -> User {
    let user = User::new();
    fs::create_dir(user.path("other")).unwrap();
    user.write("other/meteo.csv", content);
    user
}

fn assert_untouched(user: &User, content: &str) {
    assert_eq!(user.read("other/meteo.csv"), content);
    assert_eq!(fs::read_dir(user.path("other")).unwrap().count(), 1);
}

#[test]
fn it_works_wherever_a_log_does_and_its_file_is_left_alone() {
    let content = table(&[9.0, -1.8, 9.0, 12.0]);
    let user = user_with(&content);
    let added =
        user.run("station add Meteo --kind file --file other/meteo.csv --limit Temp=5.. --export out.csv");
    assert!(added.out.contains("4 samples") && added.out.contains("Channels: Temp"), "{}", added.err);
    let collected = user.json("collect");
    assert_eq!((&collected["stations"][0]["rows"], &collected["unacknowledged"]), (&json!(4), &json!(1)));
    assert_eq!(
        (user.read("out.csv").lines().count(), &user.json("collect")["stations"][0]["rows"]),
        (5, &json!(0))
    );
    assert_eq!(each(&user.json("alerts list")["alerts"], "extreme"), json!([-1.8]));

    user.json("channel add Meteo Double --formula [Temp]*2");
    user.json("station copy Meteo Second --limit Double=..20");
    let stations = user.json("station list")["stations"].clone();
    assert_eq!(stations[0]["file"], stations[1]["file"]);
    assert_eq!(each(&stations, "attention"), json!([["past-limit"], ["past-limit"]]));
    assert_eq!(each(&user.json("data info --station Second")["channels"], "max"), json!([12.0, 24.0]));
    user.json("data export --station Meteo --station Second --out both.csv");
    user.json(&format!(
        "report --station Meteo --out report.pdf --month {}",
        jiff::ZonedDateTime::now().datetime().strftime("%Y-%m")
    ));
    user.json("station remove Second");
    assert_untouched(&user, &content);
}

#[test]
fn nothing_may_be_written_to_it() {
    let content = table(&[9.0, 9.0]);
    let user = user_with(&content);
    user.json("station add Meteo --kind file --file other/meteo.csv");
    user.fails("station set Meteo --export other/meteo.csv", 2, "would replace the watched file");
    user.fails("data export --station Meteo --out other/meteo.csv", 1, "never overwrites");
    user.write("card.dat", "\r\n\r\nSerra\r\nData\tOra\tT\r\n05/10/2010\t19:00:51\t20.5");
    for command in [
        "station add Serra --kind dlg --port demo:// --file other/meteo.csv",
        "station add Serra --kind dlg --port demo:// --file a.dat --export other/meteo.csv",
        "dlg download --port demo:// --file other/meteo.csv --start-over --yes",
        "dlg import card.dat --file other/meteo.csv --start-over --yes",
    ] {
        user.fails(command, 1, "“Meteo” watches it");
    }
    assert_untouched(&user, &content);
}

#[test]
fn it_has_no_device_and_needs_its_file() {
    let user = user_with(&table(&[9.0, 9.0]));
    user.fails("station add Meteo --kind file", 2, "needs the file");
    user.fails("station add Meteo --kind file --file a.csv --port COM3", 2, "does not apply");
    user.fails("station add Meteo --kind file --file a.csv --missing lots", 2, "not a list of numbers");
    user.fails("station add Serra --kind dlg --port COM3 --dates dmy", 2, "does not apply");
    let added =
        user.json("station add Meteo --kind file --file gone/a.csv --missing -9999,-99.9 --sheet 2025");
    assert_eq!(
        (&added["stations"][0]["missing"], &added["stations"][0]["sheet"]),
        (&json!("-9999,-99.9"), &json!("2025"))
    );
    user.fails("dlg status --station Meteo", 2, "has no device");
    user.fails("commissioning --station Meteo --out sheet.pdf", 1, "has no device");
    user.fails("collect", 1, "The watched file is missing");
    assert_eq!(user.json("station list")["stations"][0]["attention"], json!(["file-gone"]));
    assert!(!user.path("gone").exists());
}

#[test]
fn its_choices_are_kept_and_a_flag_overrides_them() {
    let user = user_with("Date,Time,Temp\n03/04/05,10:00:00,1.5\n03/04/05,10:10:00,2.5\n");
    user.json("station add Meteo --kind file --file other/meteo.csv");
    assert_eq!(user.json("station list")["stations"][0]["attention"], json!(["file-unreadable"]));
    user.json("station set Meteo --dates mdy");
    assert_eq!(user.json("station list")["stations"][0]["attention"], json!(["no-new-samples"]));
    assert_eq!(user.json("data info --station Meteo")["first"], "2005-03-04T10:00:00");
    assert_eq!(user.json("data info --station Meteo --dates dmy")["first"], "2005-04-03T10:00:00");
}

#[test]
fn a_restore_never_writes_where_the_file_is_or_was() {
    let user = user_with(&table(&[9.0, 9.0, 9.0]));
    user.json("station add Meteo --kind file --file other/meteo.csv");
    user.json("backup --out all.zip");
    let (restore, file) = ("restore all.zip --data-folder other --yes", user.path("other/meteo.csv"));
    let watched = || user.json("station list")["stations"][0]["file"].as_str().unwrap().to_owned();

    let rolled_over = table(&[7.0, 7.0]);
    user.write("other/meteo.csv", &rolled_over);
    for before in ["station list", "station remove Meteo"] {
        user.json(before);
        assert_eq!(user.json(restore)["files"], 0);
        assert_eq!(fs::canonicalize(watched()).unwrap(), fs::canonicalize(&file).unwrap());
        assert_untouched(&user, &rolled_over);
    }

    fs::remove_file(&file).unwrap();
    assert!(user.run(restore).err.contains("copy is shown instead"));
    assert!(!file.exists());
    assert_eq!(user.json("data info --station Meteo")["rows"], 3);
}
