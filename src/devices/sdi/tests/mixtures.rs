//! Seeded mixtures of all that can go wrong while a log is fetched in parts: line faults,
//! capped calls, both clocks stepping, a log that grows or is replaced, and spoilt files on the PC.

use std::path::Path;

use fastrand::Rng;

use super::*;
use crate::mixtures::{clock_step, seeds};
use crate::simulator::FaultPlan;

const HEADER: &[u8] = b"\r\n\r\nSerra\r\nData\tOra\tSerial";
/// Bytes that mean something to the module, a handshake or a modem.
const CONTROL: &[u8] = b"\x02\x03\x11\x13\0\0\0\xFF\r\n>0\r\n>\r\nNO CARRIER\r\n+++";

fn content(path: &Path) -> Option<Vec<u8>> {
    path.exists().then(|| fs::read(path).unwrap())
}

/// A power cut leaves the file's date as it was, and an editor does not.
fn spoil(path: &Path, random: &mut Rng) {
    let Some(mut bytes) = content(path) else { return };
    let date = fs::metadata(path).unwrap().modified().unwrap();
    let (length, place, kind) = (bytes.len(), random.usize(..=bytes.len()), random.u8(..12));
    match kind {
        0 => bytes.truncate(place),
        1 => bytes[place..].fill(0),
        2 => bytes.resize(length + random.usize(1..5000), 0),
        3 => bytes[place..length.min(place + 512)].fill(0),
        4 => bytes.retain(|&byte| byte != b'\r'),
        5 => bytes = bytes.iter().map(|&byte| if byte == b'\t' { b';' } else { byte }).collect(),
        6 => bytes = ["\u{feff}".as_bytes(), &bytes].concat(),
        _ => return,
    }
    fs::write(path, bytes).unwrap();
    if kind <= 2 {
        fs::File::options().write(true).open(path).unwrap().set_modified(date).unwrap();
    }
}

struct Mixture {
    seed: u64,
    random: Rng,
    fixture: Fixture,
    log: Vec<u8>,
    serial: u32,
    /// Only a second reading shows a changed byte, so downloads over a faulty line are verified.
    faulty: bool,
}

impl Mixture {
    /// The log gains rows, or is begun afresh, under a clock that may be far out.
    fn grow_log(&mut self) {
        if self.log.is_empty() || self.random.u8(..5) == 0 {
            self.log = HEADER.to_vec();
        }
        let time = self.fixture.clock.civil().saturating_add(clock_step(&mut self.random));
        let stamp = time.strftime("%d/%m/%Y\t%H:%M:%S").to_string();
        for _ in 0..self.random.usize(1..300) {
            self.serial += 1;
            self.log.extend(format!("\r\n{stamp}\t{}", self.serial).bytes());
        }
        self.log.extend(&CONTROL[..self.random.usize(..=CONTROL.len())]);
        self.fixture.change_card(|card| card.put("LOG.DAT", self.log.clone(), time));
    }

    fn plan_trouble(&mut self) {
        let (random, fixture) = (&mut self.random, &mut self.fixture);
        let soon = fixture.clock.now() + Duration::from_secs(random.u64(..5));
        // Half of a long step, so that several together stay within the years that a card can hold.
        fixture.clock.step_wall_clock_at(soon, clock_step(random) / 2);
        fixture.call_limit = (random.u8(..3) > 0).then(|| Duration::from_millis(random.u64(..7000)));
        fixture.rig().faults.one_in = self.faulty.then(|| (random.u32(10..40), random.fork()));
    }

    fn end_trouble(&mut self) {
        self.fixture.call_limit = None;
        self.fixture.rig().faults = FaultPlan::default();
        self.fixture.clock.sleep(Duration::from_secs(700));
    }

    /// The file on the PC is the card's or else untouched, and a sound log that it replaces loses no row.
    fn download(&mut self) -> Result<(), SdiError> {
        let fixture = &mut self.fixture;
        let local = fixture.local("down");
        let before = content(&local);
        let outcome =
            fixture.fetch(&DownloadRequest { resume: true, verify: self.faulty, ..fixture.order("LOG.DAT") });
        let (after, case) = (content(&local), format!("seed {}: {outcome:?}", self.seed));
        assert!(after.as_ref() == Some(&self.log) || (outcome.is_err() && after == before), "{case}");
        if let Some(before) = before.filter(|before| after.as_ref() != Some(before) && has_rows(before)) {
            let kept = fixture.transfer.set_aside.iter().any(|kept| content(kept).as_ref() == Some(&before));
            assert!(kept || self.log.starts_with(&before), "{case}: the old log was not kept");
        }
        outcome
    }
}

fn has_rows(log: &[u8]) -> bool {
    log.starts_with(HEADER)
        && crate::logfile::first_sample_end(log).is_some_and(|end| end < HEADER.len() + 30)
}

#[test]
fn seeded_mixtures_of_clocks_caps_and_files() {
    let seeds = seeds(100);
    let count = seeds.end - seeds.start;
    let mut parts = 0;
    for seed in seeds {
        let (random, fixture) = (Rng::with_seed(seed), Fixture::with(&[]));
        let (whole, part) = (fixture.local("down"), fixture.local("down.campo-part"));
        let mut mixture =
            Mixture { seed, random, fixture, log: Vec::new(), serial: 0, faulty: seed % 2 == 1 };
        for round in 0..mixture.random.u8(1..4) {
            if round == 0 || mixture.random.bool() {
                mixture.grow_log();
            }
            mixture.plan_trouble();
            parts += u64::from(mixture.download().is_err() && part.exists());
            mixture.end_trouble();
            spoil(&part, &mut mixture.random);
            spoil(&whole, &mut mixture.random);
        }
        assert_eq!(mixture.download(), Ok(()), "seed {seed}: on a sound line");
        assert!(!part.exists(), "seed {seed}");
    }
    assert!(parts > count / 10, "only {parts} downloads were left unfinished");
}
