//! The fast ways through the rows of a log or a table, held to the results of the plain ones.

use proptest::prelude::*;

use std::sync::Arc;

use super::layout::Layout;
use super::quick::{Marks, Quick};
use super::quick_table::QuickTable;
use super::rows::{Dialect, Opening, Rows};
use super::tests::File;
use crate::logfile::DateOrder;
use crate::logfile::Stamp;
use crate::logfile::line::Separator;
use crate::logfile::line::Syntax;
use crate::logfile::number::Number;

/// Mostly good rows, with every liberty and flaw that could tell the two parsers apart.
fn log() -> impl Strategy<Value = String> {
    let cell = prop_oneof![20 => "-?[0-9]{1,4}([.,][0-9]{0,3})?", 3 => "[0-9]{1,9}([.,][0-9]{0,7})?", 1 => "-?[0-9]{0,18}[.,]?[0-9]{0,17}", 1 => "[-+ \"0-9.,ex]{0,4}"];
    let stamp = prop_oneof![
        10 => "0[12]/03/2025\t[0-2][0-9]:[0-5][0-9]:[0-6][0-9]",
        2 => "[0-3]?[0-9]/[01]?[0-9]/(20)?25[\t T][0-9]{1,2}[:.][0-9]{2}([:.][0-9]{2})?( PM)?",
    ];
    let row = (stamp, prop::collection::vec(cell, 2..5), "\t{0,2}")
        .prop_map(|(stamp, cells, padding)| format!("{stamp}\t{}{padding}", cells.join("\t")));
    let line = prop_oneof![20 => row, 1 => "Data\tOra(\t[AB]?){2,4}", 1 => "[a-z ]{0,6}"];
    prop::collection::vec((line, prop_oneof![8 => "\r\n", 1 => "[\r\n\0]{0,3}"]), 0..60)
        .prop_map(|lines| lines.into_iter().flat_map(<[String; 2]>::from).collect())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(600))]
    #[test]
    fn the_fast_path_changes_no_result(text in log(), separator in prop::sample::select(&Separator::ALL[..]), order in prop::sample::select(&DateOrder::ALL[..])) {
        let syntax = Syntax { order, ..separator.into() };
        let text = text.replace('\t', &char::from(separator.0).to_string());
        let (mut fast, mut plain) = (Rows::default(), Rows::default());
        fast.parse(text.as_bytes(), &Dialect::Log(syntax), &Opening::default());
        plain.parse_with(text.as_bytes(), syntax, &Opening::default(), None);
        // Debug output tells -0 from 0, and takes NaN as equal to itself.
        prop_assert_eq!(format!("{fast:?}"), format!("{plain:?}"));
    }

    #[test]
    fn skimming_a_sample_changes_no_value(text in log(), separator in prop::sample::select(&Separator::ALL[..]), columns in prop::sample::subsequence(vec![0, 1, 2], 0..=3)) {
        let layout = Layout::named(["A", "B", "C"].map(String::from).into(), false);
        let opening = Opening { layout: Some(Arc::new(layout)), ..Opening::default() };
        for line in text.replace('\t', &char::from(separator.0).to_string()).lines() {
            let (mut skimmed, mut whole) = (Rows::default(), Rows::default());
            whole.parse(line.as_bytes(), &Dialect::Log(separator.into()), &opening);
            if whole.notes.is_empty() && skimmed.skim(line.as_bytes(), separator.into(), &opening, &columns).is_some() {
                let chosen = |rows: &Rows| {
                    let values = rows.values.iter().enumerate().filter(|(place, _)| columns.contains(&(place % 3)));
                    format!("{:?} {:?}", rows.times, values.collect::<Vec<_>>())
                };
                prop_assert_eq!(chosen(&skimmed), chosen(&whole));
            }
        }
    }
}

#[test]
fn ordinary_rows_are_skimmed() {
    let layout = Layout::named(["A", "B", "C"].map(String::from).into(), false);
    let (opening, mut rows) =
        (Opening { layout: Some(Arc::new(layout)), ..Opening::default() }, Rows::default());
    let text = b"\r\n05/10/2010\t19:00:51\t1\t2\t-3.5\r\n05/10/2010\t19:01:51\t\t5\t6";
    assert_eq!(rows.skim(text, Separator::TAB.into(), &opening, &[0, 2]), Some(()));
    assert_eq!(format!("{:?}", rows.values), "[1.0, NaN, -3.5, NaN, NaN, 6.0]");
}

#[test]
fn ordinary_rows_do_take_the_fast_path() {
    let layout = Layout::named(vec!["A".into(), "B".into()], true);
    for (row, mark) in
        [("05/10/2010\t19:00:51\t-20.5\t1020", "0.5"), ("5/10/2010\t19.00.51\t-20,5\t1020\t\t", "0,5")]
    {
        let mut values = [f64::NAN; 2];
        let marks = Marks::of_number(&Number::parse(mark).unwrap());
        let parsed =
            Quick::new(Separator::TAB.into()).row(row.as_bytes(), &layout, marks, &[1, 0], &mut values);
        assert_eq!(parsed, Some((Stamp::parse("05/10/2010 19:00:51").unwrap(), row.len())));
        assert_eq!(values, [-20.5, 1020.0]);
    }
}

/// Rows of an index, a time and three cells, with every liberty and flaw that could tell the two parsers apart.
fn table_rows() -> impl Strategy<Value = String> {
    let cell = prop_oneof![20 => "-?[0-9]{1,3}([.,][0-9]{0,3})?", 2 => " ?\"?-?[0-9]{0,16}[.,]?[0-9]{0,3}\"? ?", 2 => "|NAN|ok|-9999|999|\"a\nb\"|\"\n\"|1e3|5-"];
    let time = prop_oneof![10 => "2024-05-01[ |]10:[0-6][0-9]:[0-6]0", 5 => "\"?2024-05-0[12][ T|](1|10|24):[0-6][0-1](:[0-6]0(.5)?)?( PM|Z|\\+02:00)?\"?", 1 => "20240501:?[01]0:?[0-3]0"];
    let row = (time, prop::collection::vec(cell, 2..5))
        .prop_map(|(time, cells)| format!("7|{time}|{}", cells.join("|")));
    prop::collection::vec((row, prop_oneof![8 => "\n", 1 => "[\r\n\0]{0,2}"]), 0..60)
        .prop_map(|lines| lines.into_iter().flat_map(<[String; 2]>::from).collect())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]
    #[test]
    fn the_fast_path_through_a_table_changes_no_result(rows in table_rows(), separator in "[;,]", joint in "[ |]") {
        let head = (1..=9).map(|row| format!("{row}|2024-05-01{joint}09:0{row}:00|1.5|20|ok\n")).collect::<String>();
        let file = File::new(format!("#|Date{joint}Time|A|B|State\n{head}").replace('|', &separator));
        let index = file.open().unwrap();
        let Dialect::Table(table) = &index.source().dialect else { panic!("it is no table") };
        let (text, mut fast, mut plain) = (rows.replace('|', &separator), Rows::default(), Rows::default());
        fast.parse(text.as_bytes(), &index.source().dialect, &Opening::default());
        plain.take_table(text.as_bytes(), table, &Opening::default(), None);
        prop_assert_eq!(format!("{fast:?}"), format!("{plain:?}"));
    }
}

#[test]
fn ordinary_rows_of_a_table_do_take_the_fast_path() {
    let rows = ["1,\"5/13/24 1:00:00 PM\",-1.5,\"20\",\n", "2,\"5/13/24 1:10:30 PM\",2.5, 21,\n"];
    let file = File::new(format!("#,Time,A,B,Note\n{}", rows.concat()));
    let index = file.open().unwrap();
    let Dialect::Table(table) = &index.source().dialect else { panic!("it is no table") };
    let (mut quick, roles) = (QuickTable::new(table), table.layout.roles.as_deref().unwrap());
    let marks = Marks::of_number(&Number::parse("0.5").unwrap());
    for (row, time, expected) in [(rows[0], "13:00:00", [-1.5, 20.0]), (rows[1], "13:10:30", [2.5, 21.0])] {
        let mut values = [f64::NAN; 3];
        let parsed = quick.row(row.as_bytes(), roles, marks, &[1, 0, 0], &mut values);
        assert_eq!(parsed, Some((Stamp::parse(&format!("13/05/2024 {time}")).unwrap(), row.len() - 1)));
        assert_eq!(values[..2], expected);
    }
}
