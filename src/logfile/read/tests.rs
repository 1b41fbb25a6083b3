//! The index, and what is read through it, on files.

use std::fmt::Write;
use std::path::PathBuf;

use proptest::prelude::*;

use super::rows::{NoteKind, Opening, Rows};
use super::*;
use crate::link::Cancel;
use crate::logfile::line::Separator;
use crate::logfile::{LONGEST_LINE, LogError, Period, Stamp};

const LOG: &str = include_str!("../../../tests/fixtures/two-power-ons.dat");

pub(super) struct File {
    pub(super) path: PathBuf,
    _folder: tempfile::TempDir,
}

impl File {
    pub(super) fn new(content: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("log.dat");
        std::fs::write(&path, content).unwrap();
        Self { path, _folder: folder }
    }

    pub(super) fn open(&self) -> Result<Index, LogError> {
        Index::open(&self.path, &Monitor { cancel: &Cancel::default(), progress: &|_| {} })
    }
}

pub(super) fn refreshed(index: &Index) -> Option<Index> {
    index.refreshed(&Monitor { cancel: &Cancel::default(), progress: &|_| {} }).unwrap()
}

/// Each channel's name, count, minimum and maximum.
pub(super) fn figures(index: &Index) -> Vec<(String, u32, f64, f64)> {
    let figure = |channel: &Channel| {
        index.stats(channel.id).map(|stats| (channel.name.clone(), stats.count, stats.min, stats.max))
    };
    index.channels.iter().filter_map(figure).collect()
}

pub(super) fn at(text: &str) -> Stamp {
    Stamp::parse(text).unwrap()
}

/// Rows `numbers` of a log with one a minute from 2025, whose first channel is `value` of the row's number.
fn rows(numbers: std::ops::Range<i64>, value: impl Fn(i64) -> i64) -> String {
    numbers.fold(String::new(), |mut text, number| {
        let time = Stamp(at("01/01/2025 00:00").0 + 60 * number).civil();
        write!(text, "\r\n{}\t{}\t{}", time.strftime("%d/%m/%Y\t%H:%M:%S"), value(number), number % 2)
            .unwrap();
        text
    })
}

const HEADER: &str = "\r\n\r\nSerra\r\nData\tOra\tA\tB";

#[test]
fn channels_are_matched_by_name_across_power_ons() {
    let index = File::new(LOG).open().unwrap();
    let expected = [
        ("Temp(C)", 6, -5.2, 21.0),
        ("Umidità", 3, 64.9, 65.2),
        ("N.C.", 6, 0.0, 0.1),
        ("N.C. (2)", 3, 7.0, 9.0),
        ("PORTA", 6, 0.0, 1.0),
        ("P(mbar)", 3, 1018.0, 1020.0),
    ];
    assert_eq!(figures(&index), expected.map(|(name, count, min, max)| (name.to_owned(), count, min, max)));
    let stretch = |from, to| Period::between(from, to).unwrap();
    assert_eq!(
        index.stretches,
        [
            stretch("01/01/2000 00:00", "01/01/2000 00:02"),
            stretch("03/04/2025 19:00:51", "03/04/2025 20:02:51")
        ]
    );
    assert_eq!(index.first_and_last(), Some((at("03/04/2025 19:00:51"), at("01/01/2000 00:02:00"))));
    let marks: Vec<_> =
        index.marks.iter().map(|mark| (mark.kind, mark.line, mark.time, &*mark.text)).collect();
    assert_eq!(
        marks[1..],
        [
            (MarkKind::Event, 7, Some(at("03/04/2025 19:02:10")), "=Allarmi azzerati"),
            (MarkKind::PowerOn, 12, Some(at("01/01/2000 00:00")), "+Serra 01")
        ]
    );
    assert_eq!(
        index.damage.iter().map(|damage| (damage.line, damage.kind)).collect::<Vec<_>>(),
        [(9, DamageKind::WrongWidth)]
    );
    assert_eq!(index.channels.iter().filter(|channel| index.is_on_off(channel)).count(), 1);
}

#[test]
fn a_file_saved_again_gives_the_same_numbers() {
    let each_line =
        |change: &dyn Fn(&str) -> String| LOG.split("\r\n").map(change).collect::<Vec<_>>().join("\r\n");
    let padded = each_line(&|line| format!("{line}{}", "\t".repeat(6 - line.matches('\t').count())));
    let italian = padded.replace("N.C.", "NC").replace('.', ",").replace(':', ".").replace("NC", "N.C.");
    let wide =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let variants = [
        ("LF", LOG.replace("\r\n", "\n").into_bytes()),
        ("CR", LOG.replace("\r\n", "\r").into_bytes()),
        ("byte-order mark and final line end", format!("\u{feff}{LOG}\r\n\u{1a}").into_bytes()),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(LOG).0.into_owned()),
        ("UTF-16", wide(&format!("\u{feff}{italian}"), u16::to_le_bytes)),
        ("unmarked UTF-16", wide(LOG, u16::to_be_bytes)),
        ("NULs", LOG.replace("\r\n01/01", "\0\0\0\0\x0001/01").into_bytes()),
        ("Italian Excel", italian.clone().into_bytes()),
        ("semicolons", italian.replace('\t', ";").into_bytes()),
        ("commas", padded.replace('\t', ",").into_bytes()),
        (
            "quotes",
            each_line(&|line| {
                format!("\"{}\"", line.replace('.', ",").replace("N,C,", "N.C.").replace('\t', "\",\""))
            })
            .into_bytes(),
        ),
        (
            "English Excel",
            LOG.replace("03/04/", "3/4/")
                .replace("\t19:", "\t7:")
                .replace("\t20:", "\t8:")
                .replace(":51\t", ":51 PM\t")
                .replace(".0\t", "\t")
                .into_bytes(),
        ),
    ];
    let clean = File::new(LOG).open().unwrap();
    for (name, bytes) in variants {
        let index = File::new(bytes).open().unwrap();
        assert_eq!(figures(&index), figures(&clean), "{name}");
        assert_eq!(index.first_and_last(), clean.first_and_last(), "{name}");
        assert_eq!((index.counts.events, index.counts.power_ons, index.counts.skipped), (1, 2, 1), "{name}");
    }
}

#[test]
fn what_cannot_be_read_rightly_is_refused_with_its_cause() {
    let error = |content: &[u8]| File::new(content).open().unwrap_err();
    let grouped = format!("{HEADER}\r\n03/12/2025\t10:00:00\t20,5\t1.020");
    assert_eq!(error(grouped.as_bytes()), LogError::AmbiguousNumber { line: 5, text: "1.020".into() });
    assert!(matches!(
        error(format!("{HEADER}\tC{}", rows(0..5, |_| 1)).as_bytes()),
        LogError::NoSamples { line: 5, .. }
    ));
    let whole_numbers = format!("{HEADER}\r\n03/12/2025\t10.00.00\t998\t1\r\n03/12/2025\t10.01.00\t1.020\t1");
    assert_eq!(error(whole_numbers.as_bytes()), LogError::AmbiguousNumber { line: 6, text: "1.020".into() });
    let too_wide = format!("Data\tOra{}\r\n03/12/2025\t10:00:00{}", "\tA".repeat(300), "\t1".repeat(300));
    assert_eq!(error(too_wide.as_bytes()), LogError::TooManyChannels);
    assert!(matches!(error(b"\r\n"), LogError::Empty(_)));
    assert!(matches!(error(b"PK\x03\x04..."), LogError::Workbook(_)));
    assert!(matches!(
        error(&std::iter::repeat_with(|| fastrand::u8(..)).take(100_000).collect::<Vec<_>>()),
        LogError::NotALog(_)
    ));
}

#[test]
fn one_stray_comma_does_not_condemn_a_log() {
    let log = format!("{HEADER}\r\n03/12/2025\t10:00:00\t20.5\t1.125\r\n03/12/2025\t10:01:00\t20,5\t1.125");
    assert_eq!(figures(&File::new(log).open().unwrap())[1], ("B".into(), 2, 1.125, 1.125));
}

#[test]
fn an_endless_line_is_skipped_once_and_the_rest_is_read() {
    for length in [LONGEST_LINE + 1, 100_000, 1_500_000] {
        let log = format!("{HEADER}{}\r\n{}{}", rows(0..3, |_| 1), "7".repeat(length), rows(3..5, |_| 1));
        let index = File::new(log).open().unwrap();
        assert_eq!(
            (index.counts.samples, index.counts.skipped, index.damage[0].line, index.damage[0].kind),
            (5, 1, 8, DamageKind::TooLong)
        );
    }
}

#[test]
fn rows_without_a_legend_and_columns_without_a_name_are_kept() {
    let names = |text: String| {
        File::new(text).open().unwrap().channels.into_iter().map(|channel| channel.name).collect::<Vec<_>>()
    };
    assert_eq!(names(rows(0..3, |_| 1)), ["#1", "#2"]);
    assert_eq!(names(format!("\r\nData\tOra\tA\t\t{}", rows(0..3, |_| 1))), ["A", "#2"]);
}

#[test]
fn reading_can_be_followed_and_cancelled() {
    let (file, cancel) = (File::new(format!("{HEADER}{}", rows(0..60_000, |_| 1))), Cancel::default());
    let progress = |done: f32| {
        if done > 0.0 {
            cancel.cancel()
        }
    };
    assert_eq!(
        Index::open(&file.path, &Monitor { cancel: &cancel, progress: &progress }).unwrap_err(),
        LogError::Cancelled
    );
}

#[test]
fn a_growing_file_is_read_only_where_it_grew() {
    let whole = format!(
        "{HEADER}{}{}{}",
        rows(0..3000, |row| row),
        &LOG[..LOG.len() - 3],
        rows(3000..6000, |row| row)
    );
    let file = File::new(&whole[..100]);
    let mut index = file.open().unwrap();
    for length in
        (101..whole.len()).step_by(4999).chain([whole.len()]).filter(|&length| whole.is_char_boundary(length))
    {
        std::fs::write(&file.path, &whole[..length]).unwrap();
        let (grown, fresh) = (refreshed(&index).unwrap(), file.open().unwrap());
        assert_eq!(
            (figures(&grown), grown.counts, &grown.marks, &grown.damage),
            (figures(&fresh), fresh.counts, &fresh.marks, &fresh.damage)
        );
        assert!(index.blocks.len() < 2 || std::sync::Arc::ptr_eq(&index.blocks[0], &grown.blocks[0]));
        index = grown;
    }
    assert!(refreshed(&index).is_none());
    std::fs::write(&file.path, whole.replace("Serra", "Other").repeat(2)).unwrap();
    assert_eq!(&*refreshed(&index).unwrap().marks[0].text, "Other");
    std::fs::write(&file.path, LOG).unwrap();
    assert_eq!(index.entries(2000, 1), Err(LogError::Changed(file.path.clone())));
}

#[test]
fn a_spike_shows_and_the_figures_are_exact_at_every_zoom() {
    const SPIKE: i64 = 123_457;
    let value = |row| if row == SPIKE { 9000 } else { row % 10 };
    let file = File::new(format!("{HEADER}{}", rows(0..200_000, value)));
    let (index, start) = (file.open().unwrap(), at("01/01/2025 00:00").0);
    for (reach, pixels) in
        [1, 30, 999, 20_000, 70_000].into_iter().flat_map(|reach| [(reach, 20), (reach, 700)])
    {
        let period = Period {
            from: Stamp(start + 60 * (SPIKE - reach) - 1),
            to: Stamp(start + 60 * (SPIKE + reach) + 1),
        };
        let reduced = index.reduce(period, pixels).unwrap();
        let lines = reduced.lines(ChannelId(0), false);
        let peak = lines.iter().flatten().find(|[_, value]| *value == 9000.0).unwrap();
        assert!(
            (peak[0] - (start + 60 * SPIKE) as f64).abs() <= 3.0 * period.seconds() as f64 / pixels as f64
        );
        assert!(
            lines.len() == 1 && lines[0].len() <= 2 * pixels + 8 && lines[0][0][0] < period.from.0 as f64,
            "{reach} {pixels}"
        );
        let stats = reduced.stats(ChannelId(0)).unwrap();
        assert_eq!(i64::from(stats.count), 2 * reach + 1);
        assert_eq!(stats.sum as i64, (SPIKE - reach..=SPIKE + reach).map(value).sum::<i64>());
    }
    let (entry, sample) = index.sample_near(Stamp(start + 60 * SPIKE + 25)).unwrap().unwrap();
    assert_eq!((entry, sample.values[0]), (1 + SPIKE as u64, 9000.0));
}

#[test]
fn gaps_and_a_repeated_hour_break_the_line_and_lose_no_row() {
    let file =
        File::new(format!("{HEADER}{}{}{}", rows(0..50, |_| 1), rows(51..180, |_| 2), rows(120..200, |_| 3)));
    let index = file.open().unwrap();
    let reduced = index.reduce(index.span().unwrap(), 1000).unwrap();
    let lines = reduced.lines(ChannelId(0), false);
    assert_eq!(
        lines.iter().map(|line| (line[0][1], line.len())).collect::<Vec<_>>(),
        [(1.0, 50), (2.0, 129), (3.0, 80)]
    );
    let steps = &reduced.lines(ChannelId(1), true)[0];
    assert!(steps.windows(2).all(|pair| pair[0][0] == pair[1][0] || pair[0][1] == pair[1][1]));
}

#[test]
fn a_log_in_no_order_still_gives_a_bounded_chart() {
    let shuffled = (0..20_000).map(|row| row * 7919 % 20_000).map(|row| rows(row..row + 1, |row| row));
    let file = File::new(format!("{HEADER}{}", shuffled.collect::<String>()));
    let index = file.open().unwrap();
    let reduced = index.reduce(index.span().unwrap(), 100).unwrap();
    assert!(reduced.lines(ChannelId(0), false).concat().len() <= 1600);
    assert_eq!(reduced.stats(ChannelId(0)).unwrap().count, 20_000);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(12))]

    /// Blocks, chunks, threads and guessed legends, against one plain pass over the whole text.
    #[test]
    fn the_index_agrees_with_a_plain_reading(parts in prop::collection::vec((0..9000_i64, 0..5_usize), 1..12), utf16: bool) {
        let between = ["\r\n\r\nSerra\r\nData\tOra\tA\tB", "\r\n\r\n2 è\r\nDate\tTime\tB\tC", "\r\n01/01/2025\t00:00:00\tEvent", "\0\0junk", "\r\n\r\nX\r\nData\tOra\tA"];
        let text: String = parts.iter().map(|&(count, kind)| format!("{}{}", rows(0..count, |row| row * count % 1000), between[kind])).collect();
        let text = format!("{HEADER}{}{text}", rows(0..1, |_| 0));
        let file = File::new(if utf16 { text.encode_utf16().flat_map(u16::to_le_bytes).collect() } else { text.clone().into_bytes() });
        let index = file.open().unwrap();

        let mut plain = Rows::default();
        plain.parse_with(text.as_bytes(), Separator::TAB.into(), &Opening::default(), None);
        let entries = index.entries(0, usize::MAX).unwrap();
        let samples: Vec<&Sample> = entries.iter().filter_map(|entry| if let Entry::Sample(sample) = entry { Some(sample) } else { None }).collect();
        prop_assert!(samples.iter().map(|sample| sample.time).eq(plain.times.iter().copied()));
        let mut sums = vec![0.0; index.channels.len()];
        for run in &plain.runs {
            let ids = index.ids(&run.layout);
            for row in run.rows.clone() {
                for (id, &value) in ids.iter().zip(plain.values(run, row..row + 1)) {
                    prop_assert_eq!(samples[row].values[id.index()], value);
                    sums[id.index()] += value;
                }
            }
        }
        prop_assert_eq!(index.channels.iter().map(|channel| index.stats(channel.id).unwrap().sum).collect::<Vec<_>>(), sums);
        let notes = entries.iter().filter_map(|entry| match entry {
            Entry::Sample(_) => None,
            Entry::Mark(mark) => Some((mark.line, false)),
            Entry::Skipped(damage) => Some((damage.line, true)),
        });
        let expected = plain.notes.iter().map(|note| (note.line + 1, matches!(note.kind, NoteKind::Skipped { .. })));
        prop_assert!(notes.eq(expected));
        prop_assert_eq!(index.counts.entries(), entries.len() as u64);
    }
}

#[test]
fn fuzzed_logs_are_refused_or_read_consistently() {
    let excel = LOG.replace('\t', ";").replace('.', ",");
    let wide: Vec<u8> = LOG.encode_utf16().flat_map(u16::to_le_bytes).collect();
    crate::fuzz::run(&[LOG.as_bytes(), excel.as_bytes(), &wide], crate::fuzz_targets::text);
}
