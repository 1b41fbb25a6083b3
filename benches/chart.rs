//! How long a frame of the chart takes to prepare, at every zoom. `benches/run reader analysis` makes logs and runs
//! this on them.

// The library's modules are private, so those that are needed are compiled in here.
#![allow(dead_code, unused_imports)]

#[path = "../src/link/mod.rs"]
mod link;
#[path = "../src/logfile/mod.rs"]
mod logfile;
#[path = "../src/system/mod.rs"]
mod system;

use std::time::{Duration, Instant};

use link::Cancel;
use logfile::{Channel, Index, Monitor, Period, Reduced, Stamp};
use rayon::prelude::*;

/// The most that the window ever asks for.
const PIXELS: usize = 2000;
/// This is the longest period that is drawn as lines, which is the most work.
const MONTH: i64 = 31 * Stamp::DAY;
const TRIES: usize = 9;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["zoom", log, spike] => zoom(&open(log), Stamp::parse(spike).unwrap()),
        ["compare", logs @ ..] => compare(&logs.iter().map(|log| open(log)).collect::<Vec<_>>()),
        _ => println!("Run this through `benches/run reader analysis`."),
    }
}

fn open(path: &str) -> Index {
    Index::open(path.as_ref(), &Monitor { cancel: &Cancel::default(), progress: &|_| {} }).unwrap()
}

/// Draws every channel of a log whose first is 999 in the one sample at `spike`.
fn zoom(index: &Index, spike: Stamp) {
    at_every_zoom(index.span().unwrap(), spike, |period| {
        let reduced = index.reduce_for_chart(&index.channels, period, PIXELS).unwrap();
        let peaks: Vec<f64> = index.channels.iter().map(|channel| peak_drawn(&reduced, channel)).collect();
        assert_eq!(peaks[0], 999.0, "no spike in {period:?}");
    });
}

/// Draws one channel of each log. A later column takes longer to reach, so the logs take turns through all of them.
fn compare(indexes: &[Index]) {
    let whole = indexes[0].span().unwrap();
    let turn = |(number, index): (usize, &Index)| {
        index.channels[number * index.channels.len() / indexes.len()].clone()
    };
    let channels: Vec<Channel> = indexes.iter().enumerate().map(turn).collect();
    at_every_zoom(whole, Stamp(whole.from.0.midpoint(whole.to.0)), |period| {
        let reduce = |(index, channel): (&Index, _)| {
            index.reduce_for_chart(std::slice::from_ref(channel), period, PIXELS)
        };
        let reduced: Vec<Reduced> =
            indexes.par_iter().zip(&channels).map(reduce).map(Result::unwrap).collect();
        for (reduced, channel) in reduced.iter().zip(&channels) {
            assert!(peak_drawn(reduced, channel).is_finite(), "nothing drawn in {period:?}");
        }
    });
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().filter(|line| line.starts_with("VmHWM")).for_each(|line| println!("  {line}"));
}

/// Makes the line or the band that the window would draw, and returns its highest value.
fn peak_drawn(reduced: &Reduced, channel: &Channel) -> f64 {
    let highest = |values: &mut dyn Iterator<Item = f64>| values.fold(f64::NAN, f64::max);
    if reduced.is_band() {
        highest(&mut reduced.bands(channel).iter().flatten().map(|(_, figures)| figures.max))
    } else {
        highest(&mut reduced.lines(channel.id, false).iter().flatten().map(|[_, value]| *value))
    }
}

fn at_every_zoom(whole: Period, centre: Stamp, frame: impl Fn(Period)) {
    let narrower = |width: &i64| Some(width * 4 / 5).filter(|&width| width >= 20);
    let median_at = |width: i64| {
        let from = (centre.0 - width / 2).clamp(whole.from.0, whole.to.0 - width);
        let time = || {
            let start = Instant::now();
            frame(Period { from: Stamp(from), to: Stamp(from + width) });
            start.elapsed()
        };
        let mut times: Vec<Duration> = std::iter::repeat_with(time).take(TRIES).collect();
        times.sort();
        (times[TRIES / 2], width)
    };
    let widths = std::iter::successors(Some(whole.seconds()), narrower).chain([MONTH]);
    let medians: Vec<_> = widths.map(median_at).collect();
    let (slowest, width) = *medians.iter().max().unwrap();
    println!(
        "  chart: all of it in {:.1} ms; the slowest of {} zooms in {:.1} ms, at {:.1} days across {PIXELS} pixels",
        medians[0].0.as_secs_f64() * 1e3,
        medians.len(),
        slowest.as_secs_f64() * 1e3,
        width as f64 / 86_400.0
    );
}
