//! Exports, read back as text, by our own reader, and by calamine.

use calamine::{Data, Reader, Xlsx, open_workbook};

use super::*;
use crate::link::Cancel;
use crate::logfile::{DecimalMark, FileError};

const LOG: &str = include_str!("../../../tests/fixtures/two-power-ons.dat");

struct Job {
    index: Index,
    channels: Vec<ChannelId>,
    export: Export,
    cancel: Cancel,
    folder: tempfile::TempDir,
}

impl Job {
    fn new(log: &str, name: &str) -> Self {
        let (folder, cancel) = (tempfile::tempdir().unwrap(), Cancel::default());
        std::fs::write(folder.path().join("log.txt"), log).unwrap();
        let index =
            Index::open(&folder.path().join("log.txt"), &Monitor { cancel: &cancel, progress: &|_| {} })
                .unwrap();
        let word = String::from;
        let words = Words {
            date: word("Date"),
            time: word("Time"),
            date_and_time: word("Date and time"),
            figures: ["min", "mean", "max"].map(word),
            total: word("total"),
            samples: word("Samples"),
            data: word("Data"),
            chart: word("Charts"),
            events: word("Events"),
            kind: word("Kind"),
            text: word("Text"),
            event: word("Event"),
            power_on: word("Power-on"),
        };
        let target = folder.path().join(name);
        let channels = index.channels.iter().map(|channel| channel.id).collect();
        let export = Export {
            format: Format::of(&target).unwrap(),
            target,
            notation: Notation::usual(DecimalMark::Comma),
            period: Period::ALWAYS,
            every: None,
            words,
            protected: Vec::new(),
        };
        Self { index, channels, export, cancel, folder }
    }

    fn monitor(&self) -> Monitor<'_> {
        Monitor { cancel: &self.cancel, progress: &|_| {} }
    }

    fn run(&self) -> Result<Exported, LogError> {
        let selection = Selection { label: "Serra", index: &self.index, channels: &self.channels };
        export_together(&[selection], &self.export, &self.monitor())
    }

    fn lines(&self) -> Vec<String> {
        let rows = self.run().unwrap().rows;
        let text = std::fs::read_to_string(&self.export.target).unwrap();
        let lines: Vec<String> =
            text.strip_prefix('\u{feff}').unwrap().split_terminator("\r\n").map(String::from).collect();
        assert_eq!(lines.len() as u64, rows + 1);
        lines
    }
}

#[test]
fn a_tab_file_has_one_header_and_every_sample_in_file_order() {
    let lines = Job::new(LOG, "out.txt").lines();
    assert_eq!(lines[0], "Date\tTime\tTemp(C)\tUmidità\tN.C.\tN.C. (2)\tPORTA\tP(mbar)");
    assert_eq!(lines[2], "2025-04-03\t19:01:51\t-5,20\t65,2\t0,10\t8\t1\t");
    assert_eq!((lines[4].as_str(), lines.len()), ("2000-01-01\t00:00:00\t21,00\t\t0,00\t\t0\t1020", 7));
}

#[test]
fn a_csv_file_has_the_list_separator_unless_that_could_be_part_of_a_value() {
    use DecimalMark::{Comma, Point};
    let swiss = Notation::new(Point, Some(';'));
    for (notation, row) in [
        (swiss, "2025-04-03;19:01:51;-5.20;"),
        (swiss.with_mark(Point), "2025-04-03;19:01:51;-5.20;"),
        (Notation::new(Comma, Some('|')), "2025-04-03|19:01:51|-5,20|"),
        (Notation::new(Comma, Some(',')), "2025-04-03;19:01:51;-5,20;"),
        (Notation::new(Point, Some('.')), "2025-04-03,19:01:51,-5.20,"),
        (Notation::new(Point, Some(':')), "2025-04-03,19:01:51,-5.20,"),
        (Notation::new(Comma, Some(';')).with_mark(Point), "2025-04-03,19:01:51,-5.20,"),
    ] {
        let mut job = Job::new(LOG, "out.csv");
        job.export.notation = notation;
        assert_eq!(&job.lines()[2][..row.len()], row, "{notation:?}");
    }
    let mut job = Job::new(&LOG.replace("PORTA", "A|B"), "out.csv");
    job.export.notation = Notation::new(Point, Some('|'));
    assert!(job.lines()[0].contains("|\"A|B\"|"));
}

#[test]
fn every_text_export_reads_back_as_the_same_samples() {
    use DecimalMark::{Comma, Point};
    for (name, mark, separator) in
        [("out.tsv", Comma, '\t'), ("out.tsv", Point, '\t'), ("out.csv", Comma, ';'), ("out.csv", Point, ',')]
    {
        let mut job = Job::new(LOG, name);
        job.export.notation = Notation::usual(mark);
        assert_eq!(job.lines()[0].matches(separator).count(), 7);
        let copy = Index::open(&job.export.target, &job.monitor()).unwrap();
        let samples = |index: &Index| {
            let mut entries = index.entries(0, 99).unwrap();
            entries.retain(|entry| matches!(entry, crate::logfile::Entry::Sample(_)));
            format!("{entries:?}")
        };
        assert_eq!(samples(&copy), samples(&job.index), "{name} {mark:?}");
        assert_eq!(copy.channels, job.index.channels, "{name} {mark:?}");
    }
}

#[test]
fn a_range_of_chosen_channels_by_the_hour() {
    let mut job = Job::new(LOG, "out.csv");
    job.export.period = Period::between("03/04/2025", "2025-04-03").unwrap();
    job.channels = vec![ChannelId(5), ChannelId(0)];
    job.export.every = "1h".parse().ok();
    let header =
        "Date;Time;P(mbar) min;P(mbar) mean;P(mbar) max;Temp(C) min;Temp(C) mean;Temp(C) max;Samples";
    assert_eq!(
        job.lines(),
        [header, "2025-04-03;19:00:00;;;;-5,20;7,4000;20,00;2", "2025-04-03;20:00:00;;;;9,10;9,1000;9,10;1"]
    );
    assert!(["7h", "0h", "h", "2d", "1 week"].iter().all(|text| text.parse::<Every>().is_err()));
}

#[test]
fn names_stay_text() {
    let log = "Data\tOra\t=1+1\t-x\t@A\t+B\t9.10\ta;\"b\"\r\n03/04/2025\t19:00:51\t-5.2\t1\t1\t1\t1\t1";
    let lines = Job::new(log, "out.csv").lines();
    assert_eq!(
        lines,
        ["Date;Time;'=1+1;'-x;'@A;'+B;'9.10;\"a;\"\"b\"\"\"", "2025-04-03;19:00:51;-5,2;1;1;1;1;1"]
    );
}

#[test]
fn a_workbook_has_typed_cells_and_goes_on_past_a_full_sheet() {
    let job = Job::new(LOG, "out.xlsx");
    let file = Replacement::begin(&job.export.target, &[]).unwrap();
    let selections = [Selection { label: "", index: &job.index, channels: &job.channels }];
    assert_eq!(workbook::write(&Table::new(&selections, &job.export), &job.monitor(), &file, 4), Ok(6));
    file.finish().unwrap();

    let mut book: Xlsx<_> = open_workbook(&job.export.target).unwrap();
    assert_eq!(book.sheet_names(), ["Data", "Data 2", "Charts", "Events"]);
    let [first, second, events] =
        ["Data", "Data 2", "Events"].map(|name| book.worksheet_range(name).unwrap());
    assert_eq!((first.height(), second.height(), &second[(0, 2)]), (4, 4, &Data::String("Umidità".into())));
    assert!(
        matches!(first[(1, 0)], Data::DateTime(time) if time.to_ymd_hms_milli() == (2025, 4, 3, 19, 0, 51, 0))
    );
    assert_eq!(
        [&first[(2, 1)], &first[(3, 1)], &second[(1, 2)]],
        [&Data::Float(-5.2), &Data::Float(9.1), &Data::Empty]
    );
    assert_eq!((events.height(), &events[(2, 2)]), (4, &Data::String("=Allarmi azzerati".into())));
    assert!(book.worksheet_formula("Events").unwrap().is_empty());
}

#[test]
fn a_failed_export_changes_nothing() {
    for name in ["out.txt", "out.xlsx"] {
        let job = Job::new(LOG, name);
        std::fs::write(&job.export.target, "earlier").unwrap();
        job.cancel.cancel();
        assert_eq!(job.run(), Err(LogError::Cancelled));
        assert_eq!(std::fs::read(&job.export.target).unwrap(), b"earlier".to_vec());
        assert_eq!(std::fs::read_dir(job.folder.path()).unwrap().count(), 2);
    }
}

#[test]
fn neither_this_log_nor_another_is_overwritten() {
    for name in ["log.txt", "another.txt"] {
        let job = Job::new(LOG, name);
        std::fs::write(&job.export.target, LOG).unwrap();
        assert_eq!(job.run(), Err(FileError::IsALog(job.export.target.clone()).into()));
    }
}
