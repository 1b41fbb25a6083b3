//! Logs written to files, and read through a channel setup.

mod channels;
mod formulas;
mod history;
mod mixtures;

use std::cell::RefCell;
use std::fmt::Write;
use std::path::PathBuf;
use std::rc::Rc;

use tempfile::TempDir;

use super::*;
use crate::link::Cancel;
use crate::logfile::{ChannelKind, Entry, Index, Monitor, Origin, Period, Stamp};

/// This is a Saturday's midnight.
const START: Stamp = Stamp(1_761_955_200);
const HOUR: i64 = 3600;

fn monitored<T>(work: impl FnOnce(&Monitor<'_>) -> T) -> T {
    work(&Monitor { cancel: &Cancel::default(), progress: &|_| {} })
}

fn at(hours: i64) -> Stamp {
    Stamp(START.0 + hours * HOUR)
}

fn legend(names: &str) -> String {
    format!("\r\n\r\nSerra\r\nData\tOra\t{}", names.replace(' ', "\t"))
}

fn row(log: &mut String, time: Stamp, values: &str) {
    write!(log, "\r\n{}\t{}", time.civil().strftime("%d/%m/%Y\t%T"), values.replace(' ', "\t")).unwrap();
}

/// Returns a log with a row each hour from `first`. Names and values are parted by spaces.
fn hourly(names: &str, first: i64, rows: &[&str]) -> String {
    let mut log = legend(names);
    (first..).zip(rows).for_each(|(hour, values)| row(&mut log, at(hour), values));
    log
}

/// A station's files, of which the last is its data file.
struct Files(Rc<TempDir>);

thread_local! {
    /// An index reads its files on demand, so the latest folders outlast their [`Files`].
    static FOLDERS: RefCell<Vec<Rc<TempDir>>> = RefCell::default();
}

impl Files {
    fn new(logs: &[impl AsRef<[u8]>]) -> Self {
        let (files, (last, older)) =
            (Self(Rc::new(tempfile::tempdir().unwrap())), logs.split_last().unwrap());
        for (place, log) in older.iter().enumerate() {
            std::fs::write(files.0.path().join(format!("log-2025-01-{:02}-120000.dat", place + 1)), log)
                .unwrap();
        }
        std::fs::write(files.path(), last).unwrap();
        FOLDERS.with_borrow_mut(|kept| *kept = kept.pop().into_iter().chain([files.0.clone()]).collect());
        files
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("log.dat")
    }

    fn read(&self, setup: &ChannelSetup) -> Index {
        setup.check().unwrap();
        monitored(|monitor| Index::read(Origin::history(&self.path(), setup.conversion()), monitor)).unwrap()
    }
}

fn values(index: &Index, name: &str) -> Vec<Option<f64>> {
    let id = index.channel(name).unwrap().id;
    let value = |entry| match entry {
        Entry::Sample(sample) => Some(Some(sample.values[id.index()]).filter(|value| !value.is_nan())),
        _ => None,
    };
    index.entries(0, usize::MAX).unwrap().into_iter().filter_map(value).collect()
}

fn present(index: &Index, name: &str) -> Vec<f64> {
    values(index, name).into_iter().flatten().collect()
}

fn setup_of(channels: impl IntoIterator<Item = ChannelSettings>) -> ChannelSetup {
    ChannelSetup { channels: channels.into_iter().collect(), notes: Vec::new() }
}

fn calibration(scale: &str, offset: Option<f64>, valid: &str) -> Calibration {
    Calibration { from: None, scale: scale.parse().ok(), offset, valid: valid.parse().ok() }
}

fn calibrated(channel: &str, calibration: Calibration) -> ChannelSettings {
    ChannelSettings { calibrations: vec![calibration], ..ChannelSettings::of(channel) }
}

fn of_kind(channel: &str, kind: ChannelKind) -> ChannelSettings {
    ChannelSettings { kind: Some(kind), ..ChannelSettings::of(channel) }
}

fn derived(name: &str, formula: &str) -> ChannelSettings {
    ChannelSettings { formula: Some(formula.parse().unwrap()), ..ChannelSettings::of(name) }
}

fn daily(index: &Index, period: Period, figures: &[&str]) -> DailyFigures {
    let figures = figures.iter().map(|typed| typed.parse::<Figure>().unwrap());
    let figures = figures.map(|figure| (figure.clone(), index.channel(&figure.channel).unwrap().clone()));
    monitored(|monitor| DailyFigures::of(index, period, index.channels.clone(), figures.collect(), monitor))
        .unwrap()
}
