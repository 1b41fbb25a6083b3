//! How long a frame of the chart takes to prepare, at every zoom. `benches/run reader` makes a log and runs this on it.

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
use logfile::{Index, Monitor, Period, Stamp};

/// The most that the window ever asks for.
const PIXELS: usize = 2000;
const TRIES: usize = 9;

/// Arguments: the log, and the time of the one sample in which its first channel is 999.
fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [path, spike] = &arguments[..] else { return println!("Run this through `benches/run reader`.") };
    let spike = Stamp::parse(spike).unwrap();
    let index =
        Index::open(path.as_ref(), &Monitor { cancel: &Cancel::default(), progress: &|_| {} }).unwrap();
    let whole = index.span().unwrap();
    let mut slowest = (Duration::ZERO, 0);
    let widths: Vec<i64> = std::iter::successors(Some(whole.seconds()), |width| {
        Some(width * 4 / 5).filter(|&width| width >= 20)
    })
    .collect();
    for &width in &widths {
        let from = (spike.0 - width / 2).clamp(whole.from.0, whole.to.0 - width);
        let frame = || {
            let start = Instant::now();
            let reduced =
                index.reduce(Period { from: Stamp(from), to: Stamp(from + width) }, PIXELS).unwrap();
            let lines: Vec<_> =
                index.channels.iter().map(|channel| reduced.lines(channel.id, false)).collect();
            let took = start.elapsed();
            assert!(
                lines[0].iter().flatten().any(|[_, value]| *value == 999.0),
                "no spike at a width of {width} s"
            );
            took
        };
        let mut times: Vec<Duration> = std::iter::repeat_with(frame).take(TRIES).collect();
        times.sort();
        slowest = slowest.max((times[TRIES / 2], width));
    }
    println!(
        "chart: {} zooms, all with the spike; slowest {:.1?}, at {:.1} days across {PIXELS} pixels",
        widths.len(),
        slowest.0,
        slowest.1 as f64 / 86_400.0
    );
}
