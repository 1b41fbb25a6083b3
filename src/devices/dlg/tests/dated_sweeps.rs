//! A download from a date with its filling in, under every fault at every step, and killed at every step.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use super::dated::{FILL, Station, dated_file, read_or_empty, since};
use super::*;
use crate::logfile::older_files;
use crate::mixtures::seeds;

const ROWS: i64 = 24;
const FIRST: i64 = 20;

/// By cable with the strong checksum, by modem with the weak one, and in fast mode.
const SITES: [fn() -> Station; 3] = [
    || Station::by_cable(card(ROWS)),
    || {
        let station = Station::new(Fixture::by_modem(card(ROWS), ModemSetup::default()));
        station.fixture.rig().device.readings.second_byte = SecondByte::Marked;
        station
    },
    || Station::new(Fixture::by_modem(card(ROWS), ModemSetup::default()).in_fast_mode()),
];

fn both() -> Plan {
    Plan { fill: Fill::Everything, ..since(FIRST) }
}

fn steps_of(mut station: Station) -> usize {
    station.run(both()).unwrap();
    station.fixture.rig().steps
}

/// Each file is an exact run of the card that ends with a row, and the next runs complete it.
fn assert_sound(station: &mut Station, case: &str) {
    let (card, file) = (station.card(), station.file());
    let ends_with_row = |whole: &[u8], part: &[u8]| {
        whole.strip_prefix(part).is_some_and(|rest| rest.is_empty() || rest.starts_with(b"\r\n"))
    };
    // A search that met noise may start a few rows early.
    let is_dated = (0..=FIRST).any(|first| ends_with_row(&dated_file(&card, first), &file));
    assert!(is_dated, "{case}: the data file");
    assert!(
        older_files(&station.path()).iter().all(|part| ends_with_row(&card, &read_or_empty(part))),
        "{case}: a part"
    );

    station.fixture.clock.sleep(Duration::from_secs(700));
    station.fixture.rig().faults = crate::simulator::FaultPlan::default();
    station.fixture.hook = Arc::new(|_, _| {});
    assert_eq!(station.run(Plan::USUAL), Ok(()), "{case}: the next run");
    assert!((0..=FIRST).any(|first| station.file() == dated_file(&card, first)), "{case}: the next run");
    station.assert_fills(case);
}

#[test]
fn any_line_fault_at_any_step() {
    let faults = Fault::of_connections(&[3300, 7000]);
    for new_site in SITES {
        for (step, fault) in Fault::at_each(0..steps_of(new_site()), &faults) {
            let (mut station, case) = (new_site(), format!("{fault:?} at step {step}"));
            station.fixture.rig().faults.at_step.insert(step, fault);
            let outcome = station.run(both());
            let got_through = station.fixture.rig().modem.is_none()
                || station.fixture.steps.lock().unwrap().contains(&Step::CallUp);
            assert!(outcome.is_ok() || !got_through, "{case}: {outcome:?}");
            assert!(outcome.is_err() || station.file() == station.card(), "{case}: reported done too soon");
            assert!(
                outcome.is_err() || station.fixture.report.saved().rows == ROWS as u64,
                "{case}: miscounted"
            );
            assert!(!station.fixture.is_off_hook(), "{case}: call left up");
            assert_sound(&mut station, &case);
        }
    }
}

fn contents(folder: &Path) -> Vec<(OsString, Vec<u8>)> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap());
    entries.map(|entry| (entry.file_name(), fs::read(entry.path()).unwrap())).collect()
}

/// `tests/peers` also kills the program at each of its calls to the file system.
#[test]
fn a_kill_or_a_cancel_at_any_step() {
    for new_site in SITES {
        for step in 0..steps_of(new_site()) {
            let (mut cancelled, left) = (new_site(), Arc::new(Mutex::new(Vec::new())));
            let (folder, seen) = (cancelled.folder.path().to_owned(), left.clone());
            cancelled.fixture.at_step(step, move |_, cancel| {
                *seen.lock().unwrap() = contents(&folder);
                cancel.cancel();
            });
            let outcome = cancelled.run(both());
            assert!(matches!(
                outcome,
                Ok(()) | Err(DlgError::Connect(ConnectError::Link(LinkError::Cancelled)))
            ));
            assert_sound(&mut cancelled, &format!("cancel at step {step}"));

            let mut killed = new_site();
            for (name, bytes) in left.lock().unwrap().iter() {
                fs::write(killed.folder.path().join(name), bytes).unwrap();
            }
            assert_sound(&mut killed, &format!("kill at step {step}"));
        }
    }
}

#[test]
fn a_card_that_is_changed_at_any_step_is_never_mixed_in() {
    for step in 0..steps_of(SITES[0]()) {
        let mut station = SITES[0]();
        // The logger is off meanwhile.
        station.fixture.rig().faults.at_step.insert(step, Fault::LostReply);
        station.fixture.at_step(step, |rig, _| rig.device.card = card_from(2, ROWS));
        let outcome = station.run(both());
        for (name, bytes) in
            contents(station.folder.path()).iter().filter(|(name, _)| name != "serra.dat.gap")
        {
            let has = |day: &str| memchr::memmem::find(bytes, day.as_bytes()).is_some();
            assert!(!has("01/03/2025") || !has("02/03/2025"), "step {step}: {name:?} after {outcome:?}");
        }
    }
}

#[test]
fn seeded_mixtures_of_faults_from_a_date() {
    let readings: Vec<Readings> = all_readings().collect();
    for seed in seeds(300) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut station = random.choice(SITES).unwrap()();
        station.fixture.rig().device.readings = readings[random.usize(..readings.len())];
        station.fixture.rig().faults.one_in = Some((random.u32(6..30), random.fork()));
        let little = Plan { fill: Fill::For(Duration::from_secs(random.u64(..9))), ..since(FIRST) };
        for plan in [little, little, FILL] {
            let soon = station.fixture.rig().steps + random.usize(..200);
            station.fixture.at_step(soon, |_, cancel| cancel.cancel());
            let outcome = station.run(plan);
            assert!(!matches!(outcome, Err(DlgError::Mismatch(_))), "seed {seed}: false mismatch");
            station.fixture.clock.sleep(Duration::from_secs(700));
        }
        assert_sound(&mut station, &format!("seed {seed}"));
    }
}
