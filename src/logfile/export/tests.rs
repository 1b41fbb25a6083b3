//! Exports, read back as text, by our own reader, and by calamine.

use calamine::{Data, DataType, Reader, Xlsx, open_workbook};

use super::*;
use crate::link::Cancel;
use crate::logfile::{DecimalMark, Entry, FileError, Stamp};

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

    /// Exports a workbook whose sheets hold only `sheet_rows`.
    fn workbook(&self, sheet_rows: u32) -> Xlsx<std::io::BufReader<std::fs::File>> {
        let file = Replacement::begin(&self.export.target, &[]).unwrap();
        let selections = [Selection { label: "Serra", index: &self.index, channels: &self.channels }];
        workbook::write(&Table::new(&selections, &self.export), &self.monitor(), &file, sheet_rows).unwrap();
        file.finish().unwrap();
        open_workbook(&self.export.target).unwrap()
    }

    fn part(&self, name: &str) -> String {
        let mut archive = zip::ZipArchive::new(std::fs::File::open(&self.export.target).unwrap()).unwrap();
        std::io::read_to_string(archive.by_name(name).unwrap()).unwrap()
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
            entries.retain(|entry| matches!(entry, Entry::Sample(_)));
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
    let mut book = Job::new(LOG, "out.xlsx").workbook(4);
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

/// Returns a log with a row each 7 s, and an event after each third one.
fn long_log(rows: i64) -> String {
    let mut log = "Data\tOra\tA\tB\tC".to_owned();
    for row in 0..rows {
        let time = Stamp(1_700_000_000 + 7 * row).civil().strftime("%d/%m/%Y\t%H:%M:%S").to_string();
        let gappy = if row % 5 == 0 { String::new() } else { format!("-{}.{:03}", row % 1000, row % 997) };
        log += &format!("\r\n{time}\t{row}\t{gappy}\t123456789.{}", row % 10);
        if row % 3 == 0 {
            log += &format!("\r\n{time}\tAllarme numero {row}");
        }
    }
    log
}

#[test]
fn every_sample_and_event_is_in_its_place_wherever_a_sheet_ends() {
    let job = Job::new(&long_log(12_000), "out.xlsx");
    let (mut samples, mut events) = (Vec::new(), Vec::new());
    let time = |time: Stamp| format!("{:?}", excel_time(time.0 as f64));
    for entry in job.index.entries(0, usize::MAX).unwrap() {
        match entry {
            Entry::Sample(sample) => samples.push(format!("{} {:?}", time(sample.time), sample.values)),
            Entry::Mark(mark) => events.push(format!("{} {}", time(mark.time.unwrap()), mark.text)),
            Entry::Skipped(damage) => panic!("{damage:?}"),
        }
    }
    for (sheet_rows, data_sheets, event_sheets) in
        [(12_001, 1, 1), (12_000, 2, 1), (2001, 6, 2), (1500, 9, 3)]
    {
        let mut book = job.workbook(sheet_rows);
        let names = book.sheet_names();
        assert_eq!(names.len(), data_sheets + 1 + event_sheets, "{names:?}");
        let mut rows_of = |names: &[String], rest: &dyn Fn(&[Data]) -> String| {
            let mut rows = Vec::new();
            for sheet in names.iter().map(|name| book.worksheet_range(name).unwrap()) {
                assert!(sheet.height() <= sheet_rows as usize && sheet[(0, 0)] == "Date and time");
                for row in sheet.rows().skip(1) {
                    rows.push(format!("{:?} {}", row[0].get_datetime().unwrap().as_f64(), rest(&row[1..])));
                }
            }
            rows
        };
        let numbers = |cells: &[Data]| {
            format!("{:?}", cells.iter().map(|cell| cell.get_float().unwrap_or(f64::NAN)).collect::<Vec<_>>())
        };
        assert!(rows_of(&names[..data_sheets], &numbers) == samples, "{sheet_rows}");
        assert!(rows_of(&names[data_sheets + 1..], &|cells| cells[1].to_string()) == events, "{sheet_rows}");
    }
}

#[test]
fn intervals_that_fill_many_batches_keep_their_order() {
    let mut job = Job::new(&long_log(20_000), "out.txt");
    job.channels = job.channels.repeat(20);
    job.export.every = "1m".parse().ok();
    let lines = job.lines();
    let counts = lines[1..].iter().map(|line| line.rsplit('\t').next().unwrap().parse::<u32>().unwrap());
    assert!(lines[1..].is_sorted() && lines.len() * 180 > 8 * batch::BATCH_CELLS);
    assert_eq!(counts.sum::<u32>(), 20_000);
}

#[test]
fn an_event_keeps_what_xml_cannot_hold() {
    let text = "Porta <A> & \"B\" _x0041_ è \u{ffff} chiusa";
    let job = Job::new(&format!("{LOG}\r\n03/04/2025\t19:00:51\t{text}\r\n"), "out.xlsx");
    let events = job.workbook(99).worksheet_range("Events").unwrap();
    assert!(events[(4, 2)].to_string().starts_with("Porta <A> & \"B\" _x0041_ è "));
    assert!(job.part("xl/worksheets/sheet3.xml").contains("_x005F_x0041_ è _xFFFF_ chiusa<"));
}

#[test]
fn a_chart_is_headed_by_its_channel_even_if_that_looks_like_a_reference() {
    let log = "Data\tOra\tTemp(C)\tData!A1\t=(x)\r\n03/04/2025\t19:00:51\t1\t2\t3";
    for every in [None, Some(Every::DAY)] {
        let mut job = Job::new(log, "out.xlsx");
        job.export.every = every;
        job.run().unwrap();
        for (number, title) in (1..).zip(["Temp(C)", " Data!A1 ", " =(x) "]) {
            assert!(
                job.part(&format!("xl/charts/chart{number}.xml")).contains(&format!("<a:t>{title}</a:t>"))
            );
        }
    }
}

#[test]
fn the_longest_name_and_the_most_channels_make_a_workbook() {
    let long = "a b ".repeat(3000) + "c";
    let names: String = (1..256).map(|place| format!("\tC{place}")).collect();
    let log = format!("Data\tOra\t{long}{names}\r\n03/04/2025\t19:00:51{}", "\t1.5".repeat(256));
    let mut job = Job::new(&log, "out.xlsx");
    job.export.every = Some(Every::HOUR);
    let data = job.workbook(99).worksheet_range("Data").unwrap();
    assert_eq!((data.get_size(), &data[(1, 768)]), ((2, 770), &Data::Float(1.5)));
    assert!(data[(0, 1)] == *format!("{long} min"));
}

#[test]
fn a_period_without_rows_gives_a_workbook_of_headers() {
    let mut job = Job::new(LOG, "out.xlsx");
    job.export.period = Period::between("2030-01-01", "").unwrap();
    let mut book = job.workbook(99);
    assert_eq!(book.sheet_names(), ["Data", "Events"]);
    assert_eq!(book.worksheet_range("Data").unwrap().get_size(), (1, 7));
}

#[test]
fn progress_rises_to_the_end_and_a_cancel_at_any_step_leaves_nothing() {
    let job = Job::new(&long_log(300), "out.xlsx");
    let run = |cancelled_at: usize| {
        let (cancel, seen) = (Cancel::default(), std::cell::RefCell::new(Vec::new()));
        let progress = |done: f32| {
            if seen.borrow().len() == cancelled_at {
                cancel.cancel();
            }
            seen.borrow_mut().push(done);
        };
        let selection = Selection { label: "", index: &job.index, channels: &job.channels };
        let outcome =
            export_together(&[selection], &job.export, &Monitor { cancel: &cancel, progress: &progress });
        (outcome, seen.into_inner())
    };
    let (_, steps) = run(usize::MAX);
    assert!(steps.is_sorted() && steps.len() >= 4 && steps.last() == Some(&1.0), "{steps:?}");
    std::fs::remove_file(&job.export.target).unwrap();
    for step in 0..steps.len() {
        assert_eq!(run(step), (Err(LogError::Cancelled), steps[..=step].to_vec()));
        assert_eq!(std::fs::read_dir(job.folder.path()).unwrap().count(), 1);
    }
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
