//! Continuing logs that were cut, padded or saved again.

use std::fs;

use super::*;
use crate::logfile::spoil::{Saving, read_back};

const TITLE: &str = "Campo test";

struct Bench {
    path: PathBuf,
    folder: tempfile::TempDir,
}

fn header() -> Header {
    Header { detail: "of unit 1, ranges 2V".into(), channels: vec!["T(°C)".into(), "P".into()] }
}

fn time(number: i64) -> Stamp {
    Stamp(Stamp::parse("05/03/2025 09:00").unwrap().0 + 60 * number)
}

fn row(number: i64) -> Item<String> {
    Item::Row(time(number), vec![format!("{number}.125"), (1020 + number).to_string()])
}

impl Bench {
    /// A log of rows 1 to 3.
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let bench = Self { path: folder.path().join("a.dat"), folder };
        bench.complete_to(3);
        bench
    }

    fn open(&self) -> Result<OwnLog, FileError> {
        OwnLog::open(&self.path, TITLE, LineEnds::AfterRows, &Bookmarks::default())
    }

    fn bytes(&self) -> Vec<u8> {
        fs::read(&self.path).unwrap()
    }

    /// Adds the rows after the file's last, as a download does.
    fn complete_to(&self, last: i64) -> Vec<Warning> {
        let before = fs::read(&self.path).unwrap_or_default();
        let mut log = self.open().unwrap();
        assert_eq!(self.bytes(), before, "opening changes nothing");
        let next = match log.last_items(999).unwrap().pop() {
            Some(Item::Row(_, cells)) => cells.last().unwrap().unwrap() as i64 - 1019,
            _ => 1,
        };
        log.append(&header(), &(next..=last).map(row).collect::<Vec<_>>()).unwrap();
        let warnings = log.take_warnings();
        let kept = match &warnings[..] {
            [Warning::EndSetAside { kept, .. }] => fs::read(kept).unwrap(),
            _ => Vec::new(),
        };
        assert!(before.ends_with(&kept) && self.bytes().starts_with(&before[..before.len() - kept.len()]));
        warnings
    }

    fn assert_holds(&self, last: i64, case: &str) {
        let rows = |value: fn(f64) -> f64| (1..=last).map(|row| (time(row), value(row as f64))).collect();
        assert_eq!(read_back(&self.path, "T(°C)"), Ok((rows(|row| row + 0.125), 0)), "{case}");
        assert_eq!(read_back(&self.path, "P"), Ok((rows(|row| row + 1020.0), 0)), "{case}");
    }
}

#[test]
fn a_file_cut_anywhere_is_completed_byte_for_byte() {
    let bench = Bench::new();
    let whole = bench.bytes();
    for length in 0..=whole.len() {
        fs::write(&bench.path, &whole[..length]).unwrap();
        assert_eq!((bench.complete_to(3), bench.bytes()), (vec![], whole.clone()), "cut at {length}");
    }
}

/// The texts are those of release 0.1, whose GMT recorder wrote line ends before rows and had a writer of its own.
#[test]
fn what_earlier_releases_wrote_is_continued_in_their_way() {
    const OLD: &str = "\r\n\r\nCampo test\r\nData\tOra\tT(°C)\tP\r\n05/03/2025\t09:01:00\t1.125\t1021";
    const ROW: &str = "\r\n05/03/2025\t09:02:00\t2.125\t1022";
    const HEADING: &str = "\r\n\r\nCampo test\r\nData\tOra\tT(°C)\tP";
    let (bench, header) = (Bench::new(), Header { detail: String::new(), ..header() });
    let (torn_row, torn_legend) = (&OLD[..OLD.len() - 7], &HEADING[..HEADING.len() - 2]);
    for (line_ends, old, expected) in [
        (LineEnds::BeforeRows, "", [HEADING, ROW, ROW].concat()),
        (LineEnds::BeforeRows, OLD, [OLD, ROW, ROW].concat()),
        (LineEnds::BeforeRows, torn_row, [torn_row, ROW, ROW].concat()),
        (LineEnds::BeforeRows, torn_legend, [torn_legend, HEADING, ROW, ROW].concat()),
        (LineEnds::AfterRows, "", [HEADING, ROW, ROW, "\r\n"].concat()),
        (LineEnds::AfterRows, &format!("{OLD}\r\n"), [OLD, ROW, ROW, "\r\n"].concat()),
        (LineEnds::AfterRows, &format!("{OLD}{}", &ROW[..9]), [OLD, ROW, ROW, "\r\n"].concat()),
    ] {
        fs::write(&bench.path, old).unwrap();
        let mut log = OwnLog::open(&bench.path, TITLE, line_ends, &Bookmarks::default()).unwrap();
        log.append(&header, &[row(2)]).unwrap();
        log.append(&header, &[row(2)]).unwrap();
        assert_eq!((fs::read_to_string(&bench.path).unwrap(), log.take_warnings()), (expected, vec![]));
    }
}

#[test]
fn an_end_that_became_nuls_is_kept_aside_and_fetched_again() {
    let bench = Bench::new();
    let whole = bench.bytes();
    for (length, nuls) in (0..=whole.len()).map(|length| (length, 40)).chain([(whole.len() - 4, 300_000)]) {
        fs::write(&bench.path, [&whole[..length], &vec![0; nuls]].concat()).unwrap();
        assert_eq!((bench.complete_to(3).len(), bench.bytes()), (1, whole.clone()), "NULs from {length}");
    }
}

#[test]
fn a_file_saved_again_loses_nothing_and_gains_readable_rows() {
    for saving in Saving::ALL {
        let bench = Bench::new();
        fs::write(&bench.path, saving.of(&bench.bytes())).unwrap();
        assert_eq!(bench.open().unwrap().header(), Some(&header()), "{saving:?}");
        assert_eq!([bench.complete_to(5), bench.complete_to(6)], [[], []], "{saving:?}");
        bench.assert_holds(6, &format!("{saving:?}"));
        assert_eq!(last_items(&bench.path, 999).unwrap().len(), 6, "{saving:?}");
        assert_eq!(fs::read_dir(bench.folder.path()).unwrap().count(), 1, "{saving:?}");
    }
}

#[test]
fn a_file_saved_again_and_then_cut_goes_on_with_whole_rows() {
    for saving in [Saving::Cr, Saving::Utf16, Saving::Quoted, Saving::ItalianExcel] {
        let bench = Bench::new();
        let whole = saving.of(&bench.bytes());
        for length in whole.len() - 45..whole.len() {
            fs::write(&bench.path, &whole[..length]).unwrap();
            bench.complete_to(4);
            bench.assert_holds(4, &format!("{saving:?} cut at {length}"));
        }
    }
}

#[test]
fn new_headings_and_events_take_the_form_of_the_file() {
    let (words, other) = ("Door; \"open\", again", Header { channels: vec!["a;b,c".into()], ..header() });
    for saving in Saving::ALL.iter().filter(|&&saving| saving != Saving::NoLastLineEnd) {
        let bench = Bench::new();
        fs::write(&bench.path, saving.of(&bench.bytes())).unwrap();
        let items = [Item::Event(time(4), words.into()), Item::Row(time(4), vec!["0.5".into()])];
        bench.open().unwrap().append(&other, &items).unwrap();
        let mut log = bench.open().unwrap();
        assert_eq!(log.header(), Some(&other), "{saving:?}");
        assert_eq!(log.last_items(999).unwrap()[3], Item::Event(time(4), words.into()), "{saving:?}");
        assert_eq!(read_back(&bench.path, "a;b,c"), Ok((vec![(time(4), 0.5)], 0)), "{saving:?}");
    }
}

#[test]
fn nuls_in_the_middle_stay_and_a_row_that_they_tore_is_not_trusted() {
    let bench = Bench::new();
    let text = String::from_utf8(bench.bytes()).unwrap();
    fs::write(&bench.path, text.replace("1021\r\n", "1021\r\n\0\0\0")).unwrap();
    assert_eq!(bench.complete_to(4), []);
    bench.assert_holds(4, "between rows");
    fs::write(&bench.path, text.replace("1023", "10\0\0")).unwrap();
    assert_eq!(bench.complete_to(4).len(), 1);
    bench.assert_holds(4, "in the last row");
}

#[test]
fn another_file_is_refused_and_left_alone() {
    let bench = Bench::new();
    let far_down = format!("{}notes", " ".repeat(100_000));
    for content in ["\r\n\r\nCampo other\r\n", "\r\n\r\nCampo\r\nData\tOra\tT", "notes", &far_down] {
        fs::write(&bench.path, content).unwrap();
        assert_eq!(bench.open().err(), Some(FileError::Foreign(bench.path.clone())));
        assert_eq!(bench.bytes(), content.as_bytes());
    }
}

#[test]
fn a_file_saved_again_with_the_month_first_is_refused() {
    let bench = Bench::new();
    fs::write(&bench.path, String::from_utf8(bench.bytes()).unwrap().replace("05/03/", "3/25/")).unwrap();
    assert_eq!(bench.open().err(), Some(FileError::DatesReordered(bench.path.clone())));
}

#[test]
fn a_file_with_semicolons_and_only_whole_numbers_lately_keeps_its_decimal_comma() {
    for first in ["0,5", "0"] {
        let bench = Bench::new();
        let rows = (1..300).map(|number| {
            let value = if number == 1 { first } else { "0" };
            format!("{};{value};{}\r\n", time(number).civil().strftime("%d/%m/%Y;%H:%M:%S"), 1020 + number)
        });
        let heading = format!("\r\n\r\n{TITLE} {}\r\nData;Ora;T(°C);P\r\n", header().detail);
        fs::write(&bench.path, heading + &rows.collect::<String>()).unwrap();
        bench.complete_to(300);
        assert!(bench.bytes().ends_with(b";300,125;1320\r\n"), "{first}");
    }
}
