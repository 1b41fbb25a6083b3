//! The rows and cells of other programs' tables, and tables that are long or that grow.

use std::fmt::Write;

use proptest::prelude::*;

use super::tests::{File, at, figures, refreshed};
use super::tests_of_tables::{listing, open_with, read};
use crate::logfile::{Choices, DecimalMark, LogError, NamesDoubt, Oddity, Stamp};

#[test]
fn a_cell_that_is_no_number_costs_only_itself() {
    for word in ["NAN", "NaN", "n/a", "#N/A", "#DIV/0!", "---", "INF", "-inf", "broken", "<0.1"] {
        let file = File::new(format!("Time,T,H\n2024-05-01 10:00,{word},56\n2024-05-01 11:00,19.7,58\n"));
        let index = file.open().unwrap();
        assert_eq!(listing(&index)[1..], ["2024-05-01 10:00 _ 56", "2024-05-01 11:00 19.7 58"], "{word}");
        assert_eq!(index.counts.of(Oddity::Mark) + index.counts.of(Oddity::Words), 1, "{word}");
    }
}

#[test]
fn a_row_that_does_not_fit_is_counted_or_skipped() {
    let file = File::new(
        "Time,T,H\n2024-05-01 10:00,1.5,2\n2024-05-01 10:30,1,1\n2024-05-01 11:00,3\n2024-05-01 12:00,4,5,6\n2024-05-32 13:00,7,8\n\
        # restarted\n2024-05-01 14:00,,\n2024-05-01 15:00,9,10\n2024-05-01 16:00,1",
    );
    let index = file.open().unwrap();
    let expected = [
        "2024-05-01 10:00 1.5 2",
        "2024-05-01 10:30 1 1",
        "2024-05-01 11:00 3 _",
        "skipped 5",
        "skipped 6",
        "2024-05-01 15:00 9 10",
        "skipped 10",
    ];
    assert_eq!(listing(&index)[1..], expected);
    assert_eq!([Oddity::ShortRow, Oddity::EmptyRow].map(|oddity| index.counts.of(oddity)), [1, 1]);
    assert_eq!(
        read("Date,Time,T\n2025-03-04,10:00,5\n2025-03-04,1"),
        ["T", "2025-03-04 10:00 5", "skipped 3"]
    );
    let newest_first =
        "Time,T\n2024-05-01 12:00,3\n2024-05-32 11:30,9\n2024-05-01 11:00,2\n\n2024-05-01 10:00,1\n";
    assert_eq!(
        read(newest_first),
        ["T", "2024-05-01 10:00 1", "2024-05-01 11:00 2", "skipped 3", "2024-05-01 12:00 3"]
    );
}

#[test]
fn names_that_may_be_out_of_place_are_not_taken_on_trust() {
    let doubt = |text: &str| File::new(text).open().map(|index| index.account().unwrap().doubt);
    assert_eq!(doubt("When,T,H\n2024-05-01,10:00,19.5,56\n"), Ok(Some(NamesDoubt::TimeSharesAName)));
    assert_eq!(doubt("Tag,Stunde,T,H\n2024-05-01 10:00,19.5,56\n"), Ok(Some(NamesDoubt::MoreNames)));
    assert_eq!(doubt("Time,T,H\n2024-05-01 10:00,19.5,56,3\n"), Ok(Some(NamesDoubt::FewerNames)));
    assert_eq!(doubt("Time,T,H\n2024-05-01 10:00,19,5,56,2\n"), Err(LogError::CommasBothWays { line: 2 }));
}

#[test]
fn files_that_were_joined_keep_each_value_under_its_name() {
    let text = "Unit 7\nTime,T,H\n2024-05-01 10:00,1,2\n\u{feff}Unit 7\nTime,H,P,T\n2024-05-01 11:00,3,4,5\nTime,T,H\n2024-05-01 12:00,6,7\n";
    assert_eq!(
        read(text),
        ["T|H|P", "2024-05-01 10:00 1 2 _", "2024-05-01 11:00 5 3 4", "2024-05-01 12:00 6 7 _"]
    );
}

#[test]
fn sensors_that_take_turns_share_their_rows() {
    let rows = [
        "10:00;A;1",
        "10:00;B;2",
        "11:00;B;4",
        "11:00;A;3",
        "11:61;A;9",
        "12:00;B;6",
        "12:00;A;5",
        "13:00;A;7",
    ];
    let text = format!("Time;Probe;T\n{}", rows.map(|row| format!("2024-05-01 {row}\n")).concat());
    let expected = [
        "A T|B T",
        "skipped 6",
        "2024-05-01 10:00 1 2",
        "2024-05-01 11:00 3 4",
        "2024-05-01 12:00 5 6",
        "2024-05-01 13:00 7 _",
    ];
    assert_eq!(read(text), expected);
    for rows in [
        &["10:00:00,T,18", "10:00:02,H,61", "11:00:00,T,19", "11:00:02,H,58"][..],
        &["10:00,T,18", "10:00,H,61", "11:00,T,19", "11:00,H,58", "11:30,Stop,0"],
    ] {
        let rows: String = rows.iter().map(|row| format!("2024-05-14 {row}\n")).collect();
        assert!(read(format!("Time,Sensor,Value\n{rows}"))[0].starts_with("T Value|H Value"), "{rows}");
    }
}

#[test]
fn words_and_numbers_that_merely_recur_name_no_sensors() {
    let row = |day: usize| {
        format!("{},{},2024-05-{:02},{day}.5\n", ["Mon", "Tue", "Wed"][day % 3], day % 2, 1 + day % 25)
    };
    assert_eq!(read(format!("Day,Pump,Date,T\n{}", (0..50).map(row).collect::<String>()))[0], "Pump|T");
}

#[test]
fn a_number_that_reads_two_ways_is_asked_about() {
    for text in [
        "Time,P\n2024-05-01 10:00,\"1,020\"\n",
        "Time;P\n2024-05-01 10:00;1,020\n2024-05-01 11:00;998\n",
        "Time;P;T\n2024-05-01 10:00;1,020;\n2024-05-01 11:00;998;1,5\n",
    ] {
        let file = File::new(text);
        assert_eq!(file.open().unwrap_err(), LogError::AmbiguousNumber { line: 2, text: "1,020".into() });
        for (mark, value) in [(DecimalMark::Point, "1020"), (DecimalMark::Comma, "1.02")] {
            let index = open_with(&file, Choices { numbers: Some(mark), ..Choices::default() }).unwrap();
            assert_eq!(listing(&index)[1].trim_end_matches(" _"), format!("2024-05-01 10:00 {value}"));
        }
    }
}

/// A row a minute, whose cells are `cells` of its number.
fn long_table(rows: std::ops::Range<i64>, cells: impl Fn(i64) -> String) -> String {
    rows.fold(String::new(), |mut text, row| {
        let time = Stamp(at("01/01/2025 00:00").0 + 60 * row).civil();
        writeln!(text, "{row},\"{}\",{}", time.strftime("%m/%d/%y %I:%M:%S %p"), cells(row)).unwrap();
        text
    })
}

#[test]
fn sensors_that_follow_one_another_are_found_in_a_long_file() {
    let of = |sensor: usize| long_table(0..3000, |row| format!("S{sensor},{}", row % 7));
    let file = File::new(format!("#,Time,Sensor,T\n{}", (0..4).map(of).collect::<String>()));
    let index = file.open().unwrap();
    assert_eq!(
        figures(&index),
        (0..4).map(|sensor| (format!("S{sensor} T"), 3000, 0.0, 6.0)).collect::<Vec<_>>()
    );
    assert_eq!(index.counts.samples, 3000);
}

#[test]
fn what_turns_up_only_far_down_is_noticed() {
    let cells = |row| match row {
        20_011 => "-9999,999,,".to_owned(),
        20_012 => "20,12,7.5,\"door, open\"".to_owned(),
        _ => format!("{},{},,", 20 + row % 3, row % 13),
    };
    let file = File::new(format!("#,Time,T,W,Late,Note\n{}", long_table(0..50_000, cells)));
    let index = file.open().unwrap();
    assert_eq!(
        figures(&index),
        [("T".into(), 49_999, 20.0, 22.0), ("W".into(), 50_000, 0.0, 999.0), ("Late".into(), 1, 7.5, 7.5)]
    );
    assert_eq!([Oddity::Placeholder, Oddity::Suspect].map(|oddity| index.counts.of(oddity)), [1, 1]);
    assert_eq!((index.marks[0].line, &*index.marks[0].text), (20_014, "Note: door, open"));
    let listed = open_with(&file, Choices { missing: "999".parse().ok(), ..Choices::default() }).unwrap();
    assert_eq!(
        listed.examples.iter().find(|example| example.oddity == Oddity::Suspect).unwrap().text,
        "-9999"
    );
    let extremes = |list: &str| {
        let index = open_with(&file, Choices { missing: list.parse().ok(), ..Choices::default() }).unwrap();
        (figures(&index)[0].2, figures(&index)[1].3)
    };
    assert_eq!([extremes("none"), extremes("999,-9999")], [(-9999.0, 999.0), (20.0, 12.0)]);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2))]

    #[test]
    fn a_table_that_grows_reads_as_it_would_afresh(mut cuts in prop::collection::vec(80_000..600_000_usize, 4), is_reversed: bool) {
        let rows = long_table(0..20_000, |row| format!("{}.5,{}", row % 40, if row % 999 == 0 { "NAN" } else { "7" }));
        let rows = if is_reversed { rows.split_inclusive('\n').rev().collect() } else { rows };
        let whole = format!("Title\n#,Time,T,W\n{rows}");
        cuts.sort_unstable();
        let file = File::new(&whole[..cuts[0]]);
        let mut index = file.open().unwrap();
        for length in cuts.into_iter().chain([whole.len()]) {
            std::fs::write(&file.path, &whole[..length]).unwrap();
            index = refreshed(&index).unwrap_or(index);
            let fresh = file.open().unwrap();
            prop_assert_eq!((figures(&index), index.counts, &index.examples), (figures(&fresh), fresh.counts, &fresh.examples));
        }
        prop_assert!(refreshed(&index).is_none());
        prop_assert_eq!(figures(&index), [("T".into(), 20_000, 0.5, 39.5), ("W".into(), 19_979, 7.0, 7.0)]);
        prop_assert_eq!(index.first_and_last(), Some((at("01/01/2025 00:00"), at("14/01/2025 21:19"))));
    }
}
