//! `dlg download --since` and `--fill`, and `dlg import`.

use std::ops::Range;

use serde_json::json;

use super::User;

const HEADER: &str = "\r\n\r\nSerra\r\nData\tOra\tTemp(C)\tP(mbar)";

/// Returns a sample an hour, numbered from the start of October 2010.
fn rows(numbers: Range<usize>) -> String {
    numbers
        .map(|row| format!("\r\n{:02}/10/2010\t{:02}:00:00\t20.0\t{row}", 1 + row / 24, row % 24))
        .collect()
}

fn card(numbers: Range<usize>) -> String {
    format!("{HEADER}{}", rows(numbers))
}

fn put_in_reader(user: &User, content: &str) {
    std::fs::create_dir_all(user.path("reader")).unwrap();
    user.write("reader/DLGDATA.DAT", content);
}

#[test]
fn a_file_starts_at_a_date_and_is_filled_in_by_line() {
    let user = User::new();
    user.write("card", card(0..480));
    let logger = user.simulate("dlg --card card");
    let download = format!("dlg download --port {} --file log.dat", logger.port);
    user.fails(&format!("{download} --since 31/02/2010"), 2, "31/02/2010");
    user.fails(&format!("{download} --since 2090-01-01"), 1, "has not come yet");

    let result = user.json(&format!("{download} --since 2010-10-19"));
    assert_eq!((user.read("log.dat"), &result["rows"]), (card(432..480), &json!(48)));
    assert_eq!((&result["left_out"], &result["names_assumed"]), (&json!(card(0..432).len()), &json!(true)));
    assert!(result["warnings"][0].as_str().unwrap().contains("assumed") && result["alarms"] == json!([]));
    user.fails(&format!("{download} --since 05/10/2010"), 1, "--start-over");
    assert!(user.run(&download).out.contains("The file has the samples from 19/10/2010"));

    let result = user.json(&format!("{download} --fill"));
    assert_eq!(
        (user.read("log.dat"), &result["rows"], &result["left_out"]),
        (card(0..480), &json!(432), &json!(0))
    );
}

#[test]
fn a_search_that_sets_an_error_bit_says_so() {
    let user = User::new();
    user.write("card", card(0..480));
    let logger = user.simulate("dlg --card card");
    let outcome = user.run(&format!("dlg download --port {} --file log.dat --since 2011-01-01", logger.port));
    assert_eq!((outcome.status, user.read("log.dat")), (0, card(479..480)));
    assert!(outcome.err.contains("read past the end of the card"), "{}", outcome.err);
}

#[test]
fn collections_fill_in_if_asked_and_a_backup_keeps_the_note() {
    let user = User::new();
    user.write("card", card(0..480));
    let logger = user.simulate("dlg --card card");
    user.json(&format!("station add Serra --kind dlg --port {} --file log.dat", logger.port));
    user.json("dlg download --station Serra --since 2010-10-19T12:00:00");
    user.json("collect Serra");
    assert_eq!(user.read("log.dat"), card(444..480));

    user.json("backup --out all.zip");
    let other = User::new();
    other.json(&format!("restore {} --data-folder data", user.path("all.zip").display()));
    other.json("station set Serra --fill");
    assert_eq!(other.json("dlg download --station Serra")["left_out"], json!(card(0..444).len()));
    other.json("collect Serra");
    assert_eq!(other.read("data/log.dat"), card(0..480));
}

#[test]
fn an_import_adds_what_is_new_and_another_card_needs_starting_over() {
    let user = User::new();
    user.write("log.dat", card(0..10));
    put_in_reader(&user, &card(0..30));
    let result = user.json("dlg import reader --file log.dat");
    assert_eq!((&result["rows"], &result["bytes"]), (&json!(20), &json!(rows(10..30).len())));
    assert_eq!((user.read("log.dat"), &result["old_file"]), (card(0..30), &json!(null)));

    put_in_reader(&user, &card(40..50));
    user.fails("dlg import reader/DLGDATA.DAT --file log.dat", 1, "--start-over");
    let result = user.json("dlg import reader/DLGDATA.DAT --file log.dat --start-over");
    assert_eq!(
        (user.read("log.dat"), user.read(result["old_file"].as_str().unwrap())),
        (card(40..50), card(0..30))
    );

    user.fails("dlg import . --file log.dat", 1, "no DLGDATA.DAT");
    user.fails("dlg import log.dat --file log.dat", 1, "both");
    user.fails("dlg import reader", 2, "--station");
}

#[test]
fn a_change_of_card_keeps_one_history_and_the_old_card_finds_its_station() {
    let user = User::new();
    user.write("card", card(33..40));
    let logger = user.simulate("dlg --card card");
    user.json("station add Other --kind dlg --port demo:// --file other.dat");
    user.json(&format!("station add Serra --kind dlg --port {} --file log.dat", logger.port));
    user.write("other.dat", card(1..30));
    user.write("log.dat", card(0..30));
    user.json("dlg download --station Serra --start-over");

    put_in_reader(&user, &card(0..33));
    let result = user.json("dlg import reader");
    assert_eq!(
        (&result["station"], &result["rows"], user.read("log.dat")),
        (&json!("Serra"), &json!(3), card(33..40))
    );
    assert_eq!(user.json("data info --station Serra")["rows"], json!(40));
}
