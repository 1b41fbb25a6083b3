//! A logger's own log after a user has worked on it in a spreadsheet.

use super::tests::{File, figures};
use super::tests_of_tables::read;
use super::*;
use crate::logfile::Oddity;

const LOG: &str = include_str!("../../../tests/fixtures/two-power-ons.dat");

/// Pads the lines as a spreadsheet does, and lets `edit` change each by its number.
fn edited(edit: impl Fn(usize, &mut Vec<&str>)) -> String {
    let line = |(line, number): (&str, usize)| {
        let mut cells: Vec<_> = line.split('\t').collect();
        cells.resize(7, "");
        edit(number, &mut cells);
        cells.join("\t") + "\r\n"
    };
    LOG.split("\r\n").zip(1..).map(line).collect()
}

fn note(line: usize) -> &'static str {
    match line {
        4 => "Note",
        6 => "vento forte",
        _ => "",
    }
}

#[test]
fn edits_change_no_number_and_a_cut_row_is_still_skipped() {
    let with_units = edited(|_, _| {}).replacen("PORTA\r\n", "PORTA\r\n\t\t°C\t\t\t\t\r\n", 1);
    let clean = File::new(LOG).open().unwrap();
    for (name, text, events) in [
        ("notes at the end", edited(|line, cells| cells.push(note(line))), 2),
        ("notes with no name", edited(|line, cells| cells.push(if line == 4 { "" } else { note(line) })), 2),
        ("notes in the middle", edited(|line, cells| cells.insert(3, note(line))), 2),
        ("notes first", edited(|line, cells| cells.insert(0, note(line))), 2),
        ("a column for notes", edited(|line, cells| cells.push(if line == 4 { "Note" } else { "" })), 1),
        ("the time before the date", edited(|_, cells| cells.swap(0, 1)), 1),
        ("channels in another order", edited(|_, cells| cells.swap(2, 3)), 1),
        ("a row of totals", edited(|_, _| {}) + "Totale\t\t3057\t62.1\t0.1\t1\t\r\n", 1),
        ("totals with no word", edited(|_, _| {}) + "\r\n\t\t3057\t62.1\t0.1\t1\t\r\n", 1),
        ("a row of units", with_units, 1),
    ] {
        for text in [text.replace('\t', ";"), text] {
            let index = File::new(&text).open().unwrap();
            let sorted = |index| {
                let mut figures = figures(index);
                figures.sort_by(|one, other| one.0.cmp(&other.0));
                figures
            };
            assert_eq!(sorted(&index), sorted(&clean), "{name}");
            assert_eq!(index.channels.len(), clean.channels.len(), "{name}");
            assert_eq!(index.first_and_last(), clean.first_and_last(), "{name}");
            assert_eq!(
                (index.counts.events, index.counts.power_ons, index.counts.skipped),
                (events, 2, 1),
                "{name}"
            );
            assert_eq!(index.damage[0].kind, DamageKind::WrongWidth, "{name}");
        }
    }
}

#[test]
fn a_mark_or_a_word_costs_only_its_cell() {
    for (word, oddity) in
        [("#N/A", Oddity::Mark), ("#DIV/0!", Oddity::Mark), ("---", Oddity::Mark), ("guasto", Oddity::Words)]
    {
        for column in [2, 3, 6] {
            let text = edited(|line, cells| {
                if line == 6 {
                    cells[column] = word;
                }
            });
            let index = File::new(text).open().unwrap();
            assert_eq!(
                (index.counts.samples, index.counts.skipped, index.counts.of(oddity)),
                (6, 1, 1),
                "{word}"
            );
            assert_eq!(figures(&index).iter().map(|(_, count, ..)| count).sum::<u32>(), 26, "{word}");
            assert_eq!(index.account(), None);
        }
    }
}

#[test]
fn a_loggers_file_keeps_its_strict_rules() {
    let rows = [
        "20.5\t-9999",
        "20.6",
        "20.7\t6#.1",
        "20.8\t-",
        "20.8\t\u{fffd}",
        "#N/A",
        "20.9\t\tnota",
        "21.0\t65\tnota 2",
    ];
    let rows = rows.map(|cells| format!("\r\n05/10/2010\t19:00:00\t{cells}")).concat();
    let skipped = ["skipped 6", "skipped 7", "skipped 8", "skipped 9", "skipped 10", "skipped 11"];
    let expected = [
        &["T|H", "PowerOn Serra", "2010-10-05 19:00 20.5 -9999"][..],
        &skipped,
        &["2010-10-05 19:00 21 65", "Event nota 2"],
    ];
    assert_eq!(read(format!("\r\n\r\nSerra\r\nData\tOra\tT\tH{rows}")), expected.concat());
    // A legend's only row may be cut, also in a log that has since been given totals.
    let heading = "\r\n\r\nSerra\r\nData\tOra\tT\tH";
    for end in ["", "\r\nTotale\t\t2\t3"] {
        let log =
            format!("{heading}\r\n05/10/2010\t19:00:00\t1\t{heading}\r\n05/10/2010\t19:01:00\t2\t3{end}");
        assert_eq!(
            read(log),
            ["T|H", "PowerOn Serra", "skipped 5", "PowerOn Serra", "2010-10-05 19:01 2 3"],
            "{end}"
        );
    }
    // The power may also have failed between a title and its legend.
    let twice = read(
        "\r\n\r\nShed\r\n\r\nShed\r\nDate\tTime\tT\tH\r\n05/10/2010\t19:00:00\t1\t2\r\n05/10/2010\t19:01:00\t1\r\n",
    );
    assert_eq!(twice, ["T|H", "skipped 3", "PowerOn Shed", "2010-10-05 19:00 1 2", "skipped 8"]);
}
