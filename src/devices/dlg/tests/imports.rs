//! Importing from a card in a reader.

use std::fs;

use super::dated::{Station, dated_file, read_or_empty, since};
use super::*;
use crate::logfile::{LogFile, Monitor, gap_note_of, older_files};
use crate::site::quick_folder;

fn import_with(
    station: &Station,
    card: &[u8],
    start_over: bool,
    monitor: &Monitor<'_>,
) -> (Result<(), ImportError>, Imported) {
    let (reader, mut imported) = (quick_folder(), Imported::default());
    fs::write(reader.path().join("dlgdata.dat"), card).unwrap();
    let now = station.fixture.clock.civil();
    let outcome = CardFile::open(reader.path())
        .and_then(|file| file.import(&station.path(), start_over, now, monitor, &mut imported));
    assert!(
        read_or_empty(&reader.path().join("dlgdata.dat")) == card
            && fs::read_dir(&reader).unwrap().count() == 1
    );
    (outcome, imported)
}

/// Returns the number of new rows.
fn import(station: &Station, card: &[u8], start_over: bool) -> Result<u64, ImportError> {
    let (outcome, imported) =
        import_with(station, card, start_over, &Monitor { cancel: &Cancel::default(), progress: &|_| {} });
    outcome.map(|()| imported.rows())
}

fn with_file(content: &[u8]) -> Station {
    let station = Station::by_cable(card(100));
    fs::write(station.path(), content).unwrap();
    station
}

fn from_row(first: i64) -> Station {
    let mut station = Station::by_cable(card(100));
    station.run(since(first)).unwrap();
    station
}

#[test]
fn a_file_cut_anywhere_or_padded_with_nuls_becomes_the_cards() {
    let whole = card(6);
    for (length, nuls) in pairs(0..=whole.len(), [0, 900]) {
        let station = with_file(&[&whole[..length], &vec![0; nuls]].concat());
        assert!(import(&station, &whole, false).is_ok(), "{length} {nuls}");
        // NULs after all that the card has are left to the next download, which may find them on the card.
        assert!(
            station.file() == whole || (length == whole.len() && station.file().starts_with(&whole)),
            "{length} {nuls}"
        );
    }
}

#[test]
fn only_new_rows_count_and_less_never_replaces_more() {
    let station = with_file(&card(40));
    assert_eq!([100, 100, 70].map(|rows| import(&station, &card(rows), false)), [Ok(60), Ok(0), Ok(0)]);
    assert_eq!(import(&station, &card(70), true), Ok(0));
    assert!(station.file() == card(100) && station.files() == 1);
}

#[test]
fn another_card_or_an_edit_anywhere_needs_starting_over() {
    let mut edited = card(100);
    edited[3000] ^= 1;
    for (file, error) in [(card_from(2, 10), ImportError::OtherCard), (edited, ImportError::Edited)] {
        let station = with_file(&file);
        assert_eq!((import(&station, &card(120), false), station.file()), (Err(error), file.clone()));
        assert_eq!((import(&station, &card(120), true), station.file()), (Ok(120), card(120)));
        assert!(read_or_empty(&older_files(&station.path())[0]) == file);
    }
}

#[test]
fn a_gap_is_closed_by_any_copy_that_reaches_it_with_or_without_its_note() {
    for ((rows, new), has_note) in pairs([(120, 110), (100, 90), (95, 90)], [true, false]) {
        let mut station = from_row(90);
        if !has_note {
            fs::remove_file(gap_note_of(&station.path())).unwrap();
        }
        assert_eq!(import(&station, &card(rows), false), Ok(new), "{rows} {has_note}");
        assert!(station.file() == card(rows.max(100)) && station.files() == 1, "{rows} {has_note}");
        station.fixture.rig().device.card = card(130);
        station.assert_fills("");
    }
}

#[test]
fn an_early_copy_fills_what_it_can_and_the_line_does_the_rest() {
    let mut station = from_row(90);
    assert_eq!([50, 30, 60].map(|rows| import(&station, &card(rows), false)), [Ok(50), Ok(0), Ok(10)]);
    assert!(station.file() == dated_file(&card(100), 90));
    station.assert_fills("");
    assert_eq!(station.fixture.report.saved().rows, 30);

    let station = from_row(90);
    assert_eq!([50, 100].map(|rows| import(&station, &card(rows), false)), [Ok(50), Ok(40)]);
    assert!(station.file() == card(100) && station.files() == 1);
}

#[test]
fn an_edited_file_with_a_gap_is_not_replaced() {
    let station = from_row(90);
    let edited = [station.file(), b"\r\n01/03/2025\t09:00:00\t1".to_vec()].concat();
    fs::write(station.path(), &edited).unwrap();
    assert_eq!((import(&station, &card(120), false), station.file()), (Err(ImportError::Edited), edited));
}

#[test]
fn the_card_that_was_taken_out_completes_its_older_file() {
    for (first, new_rows) in pairs([0, 90], [0, 5]) {
        let mut station = from_row(first);
        station.fixture.rig().device.card = card_from(2, new_rows);
        station.run(Plan { start: Start::Over, ..Plan::USUAL }).unwrap();
        assert_eq!(import(&station, &card(103), false), Ok(first as u64 + 3));
        assert!(station.file() == card_from(2, new_rows) && station.files() == 2);
        assert!(read_or_empty(&older_files(&station.path())[0]) == card(103));
    }
}

#[test]
fn a_card_finds_the_files_that_it_continues() {
    let (dated, lost) = (from_row(90), from_row(80));
    fs::remove_file(gap_note_of(&lost.path())).unwrap();
    let stations = [with_file(&card_from(2, 10)), with_file(&card(0)), with_file(&card(10)), dated, lost];
    let (paths, reader) = (stations.each_ref().map(Station::path), with_file(&card(120)));
    let (files, card) = (paths.each_ref().map(PathBuf::as_path), CardFile::open(&reader.path()).unwrap());
    assert_eq!(card.continued_files(&files), [2, 3]);
    assert_eq!(card.continued_files(&[files[0], files[4]]), [1]);
}

#[test]
fn a_cancel_at_any_step_loses_and_doubles_nothing() {
    let whole = card(40_000);
    for (has_gap, step) in pairs([false, true], 0..6) {
        let station = if has_gap { from_row(90) } else { with_file(&card(10)) };
        let (before, cancel, steps) = (station.file(), Cancel::default(), std::cell::Cell::new(0));
        let progress = &|_| {
            if steps.replace(steps.get() + 1) == step {
                cancel.cancel();
            }
        };
        let (outcome, first) = import_with(&station, &whole, false, &Monitor { cancel: &cancel, progress });
        let is_whole_rows = whole
            .strip_prefix(&station.file()[..])
            .is_some_and(|rest| rest.first().is_none_or(|&next| next == b'\r'));
        assert!(station.file() == before || is_whole_rows, "{has_gap} {step}: {outcome:?}");
        assert_eq!(import(&station, &whole, false).unwrap() + first.rows(), 39_990);
        assert!(station.file() == whole && station.files() == 1);
    }
}

#[test]
fn what_is_no_card_or_is_in_use_is_refused() {
    let station = with_file(&card(10));
    for content in [&b""[..], b"PK\x03\x04", b"Data;Ora;T\r\n01/03/2025;00:00:00;1"] {
        assert!(matches!(import(&station, content, true), Err(ImportError::NotACard(_))));
    }
    assert!(matches!(CardFile::open(station.folder.path()), Err(ImportError::NoCardFile(_))));
    let (own, monitor) =
        (CardFile::open(&station.path()).unwrap(), Monitor { cancel: &Cancel::default(), progress: &|_| {} });
    let outcome = own.import(&station.path(), true, DateTime::default(), &monitor, &mut Imported::default());
    assert_eq!(outcome, Err(ImportError::IsDataFile(station.path())));
    let _download = LogFile::open(&station.path()).unwrap();
    assert_eq!(import(&station, &card(20), false), Err(FileError::InUse(station.path()).into()));
    assert!(station.file() == card(10));
}
