//! Recordings, read back by the log reader.

use std::path::Path;

use super::*;
use crate::logfile::spoil::{Saving, SpoiledRecording};
use crate::logfile::{Bookmarks, Index, Monitor, Recorder, Stamp};
use crate::mixtures::{clock_step, seeds};

fn plan(names: &[(u8, Signal, &str)], named_only: bool) -> Recording {
    let mut plan = Recording { every: Duration::from_secs(1), named_only, names: [].into() };
    for &(address, signal, name) in names {
        plan.names.entry(slave(address)).or_default().signals.insert(signal, Label::new(name).unwrap());
    }
    plan
}

fn open(path: &Path) -> Result<Recorder, GmtError> {
    open_recorder(path, &Bookmarks::default())
}

/// Returns the number of rows that `recorder` has written by then.
fn record(bench: &mut Bench, recorder: &mut Recorder, plan: &Recording, seconds: f64) -> u64 {
    bench.poll_for(seconds, |bench, _| plan.offer(recorder, &mut bench.poller, &*bench.clock).unwrap());
    recorder.rows
}

/// Each channel's name, count and greatest value. No line may be skipped.
fn channels(path: &Path) -> Vec<(String, u64, f64)> {
    let index = Index::open(path, &Monitor { cancel: &Cancel::default(), progress: &|_| {} }).unwrap();
    assert_eq!(index.counts.skipped, 0);
    let channel = |channel: &crate::logfile::Channel| {
        let stats = index.stats(channel.id).unwrap();
        (channel.name.clone(), stats.count.into(), stats.max)
    };
    index.channels.iter().map(channel).collect()
}

#[test]
fn a_dead_slave_leaves_empty_cells_and_any_name_stays_a_name() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut bench) = (folder.path().join("bus.dat"), Bench::with(&[(1, 9), (2, 9)]));
    let names =
        [(1, Signal::Pwm, "=\"a;b,"), (1, Signal::Analogue, "=\"a;b,"), (2, Signal::Analogue, "Umidità")];
    let (mut recorder, plan) = (open(&path).unwrap(), plan(&names, true));
    record(&mut bench, &mut recorder, &plan, 4.9);
    bench.rig().device.boards[1].powered = false;
    let rows = record(&mut bench, &mut recorder, &plan, 10.0);
    assert!((12..=15).contains(&rows), "{rows}");
    let expected = [
        ("S1 ='a;b,", rows, 101.0),
        ("S1 ='a;b, [1 AD1]", rows, 102.0),
        ("S2 Umidità", 6, 202.0),
        ("Slave-OK", rows, 2.0),
    ];
    assert_eq!(channels(&path), expected.map(|(name, count, max)| (name.to_owned(), count, max)));
}

#[test]
fn a_slow_scan_is_not_recorded_twice() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::with(&[(1, 9), (2, 9)]);
    bench.poller.watch(&[slave(1), slave(2)], ScanPeriod::from_seconds(5.0).unwrap());
    let mut recorder = open(&folder.path().join("bus.dat")).unwrap();
    assert_eq!(record(&mut bench, &mut recorder, &plan(&[], false), 19.0), 4);
}

#[test]
fn a_recording_never_outgrows_the_reader_or_enters_another_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bus.dat");
    let boards = |addresses: std::ops::RangeInclusive<u8>| {
        Bench::with(&addresses.map(|address| (address, HAC2)).collect::<Vec<_>>())
    };
    for (addresses, files) in [(1..=5, 1), (1..=5, 1), (4..=6, 2)] {
        record(&mut boards(addresses), &mut open(&path).unwrap(), &plan(&[], false), 3.0);
        let all: Vec<_> = std::fs::read_dir(folder.path())
            .unwrap()
            .map(|file| channels(&file.unwrap().path()).len())
            .collect();
        assert!(all.len() == files && all.contains(&231), "{all:?}");
    }
    let (mut bench, mut recorder) = (boards(1..=6), open(&path).unwrap());
    bench.poll_for(3.0, |_, _| {});
    assert_eq!(
        plan(&[], false).offer(&mut recorder, &mut bench.poller, &*bench.clock),
        Err(GmtError::TooManySignals(276))
    );

    let logger = folder.path().join("serra.dat");
    std::fs::write(&logger, "\r\n\r\nSerra\r\nData\tOra\tT").unwrap();
    assert_eq!(open(&logger).err(), Some(GmtError::NotARecording(logger)));
}

#[test]
fn readings_on_the_edge_of_a_second_are_all_kept() {
    let folder = tempfile::tempdir().unwrap();
    let mut bench = Bench::with(&[(1, 9)]);
    bench.poller.watch(&[slave(1)], ScanPeriod::from_seconds(1.0).unwrap());
    bench.clock.sleep(Duration::from_millis(790));
    let mut recorder = open(&folder.path().join("bus.dat")).unwrap();
    record(&mut bench, &mut recorder, &plan(&[], false), 25.0);
    assert_eq!(recorder.rows, bench.poller.state(slave(1)).unwrap().readings);
}

#[test]
fn single_rows_go_on_under_the_legend_of_a_file_saved_again() {
    for saving in Saving::ALL {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("bus.dat");
        let add_row = || {
            let plan = plan(&[(1, Signal::Pwm, "Umidità")], true);
            record(&mut Bench::with(&[(1, 9)]), &mut open(&path).unwrap(), &plan, 0.4);
        };
        add_row();
        std::fs::write(&path, saving.of(&std::fs::read(&path).unwrap())).unwrap();
        add_row();
        assert_eq!(channels(&path)[0], ("S1 Umidità".into(), 2, 101.0), "{saving:?}");
        let index = Index::open(&path, &Monitor { cancel: &Cancel::default(), progress: &|_| {} }).unwrap();
        assert_eq!(index.counts.power_ons, 1, "{saving:?}");
    }
}

/// The board's serial number goes up after each poll. Rows have the PC's time, so the board's clock plays no part.
#[test]
fn seeded_mixtures_of_clock_steps_restarts_and_spoiled_files() {
    let mut total = 0;
    for seed in seeds(300) {
        let (mut random, mut file) = (fastrand::Rng::with_seed(seed), SpoiledRecording::new("S1 N", seed));
        let (mut bench, mut serial) = (Bench::with(&[(1, 9)]), 0);
        bench.rig().faults.one_in = Some((random.u32(6..40), random.fork()));
        bench.rig().device.boards[0].pwm = serial;
        let mut last_saved = None;
        for _ in 0..random.u8(2..6) {
            bench.poller = Poller::default();
            bench
                .poller
                .watch(&[slave(1)], ScanPeriod::from_seconds([0.5, 1.0, 3.0][random.usize(..3)]).unwrap());
            let names = [(1, Signal::Pwm, "N"), (1, Signal::Analogue, "Umidità")];
            let (recorder, plan) = (open(&file.path), plan(&names[..random.usize(1..=2)], true));
            if matches!(recorder, Err(GmtError::NotARecording(_))) && file.has_lost_its_title("Campo GMT") {
                file.check(&[], &[]);
                break;
            }
            let mut recorder = recorder.unwrap_or_else(|error| panic!("seed {seed}: {error:?}"));
            let mut rows = Vec::new();
            if random.bool() {
                recorder.log.repeat_header();
            }
            for _ in 0..random.u8(1..12) {
                if random.u8(..5) == 0 {
                    bench.clock.step_wall_clock_at(bench.clock.now(), clock_step(&mut random));
                }
                while bench.step().unwrap().is_none() {}
                plan.offer(&mut recorder, &mut bench.poller, &*bench.clock).unwrap();
                if recorder.rows > rows.len() as u64 {
                    let read = bench.poller.state(slave(1)).unwrap().values[&Signal::Pwm];
                    assert!(last_saved < Some(read) && read <= serial, "seed {seed}: {read} of {serial}");
                    last_saved = Some(read);
                    rows.push((Stamp::from(bench.clock.civil()), f64::from(read)));
                }
                serial += 1;
                bench.rig().device.boards[0].pwm = serial;
            }
            drop(recorder);
            file.check(&rows, &[]);
            total += rows.len() as u64;
            file.spoil(&mut random);
        }
    }
    assert!(total > 4 * seeds(300).count() as u64, "{total}");
}
