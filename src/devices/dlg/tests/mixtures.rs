//! Seeded mixtures of all that can go wrong at a station over several downloads: line faults, both
//! clocks stepping, capped calls, a card that is garbled, full or changed, and a spoilt data file.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use super::*;
use crate::logfile::{self, LogFile, Stamp};
use crate::mixtures::{clock_step, seeds};
use crate::simulator::FaultPlan;
use crate::site::quick_folder;

const HEADER: &[u8] = b"\r\n\r\nSerra\r\nData\tOra\tSerial\tTemp(C)";
const CARD_FULL: u16 = 0xC000;

struct Row {
    time: Stamp,
    /// The text includes the row's serial number, but not its line end.
    text: Vec<u8>,
    /// A card that is full takes only a part of a row, or none.
    whole: bool,
}

/// The logger's sampling, and the record of all that it wrote on its present card.
struct Sampling {
    random: Rng,
    serial: u32,
    rows: Vec<Row>,
    capacity: usize,
    /// The card that was taken out last.
    old_card: Vec<u8>,
    change_card_at_step: Option<usize>,
}

impl Sampling {
    fn sample(&mut self, logger: &mut Logger, now: Moment) {
        if self.random.u8(..25) == 0 {
            logger.shift_clock(clock_step(&mut self.random));
        }
        self.serial += 1;
        let time = logger.time(now);
        let text = format!("{}\t{}\t20.5", time.strftime("%d/%m/%Y\t%H:%M:%S"), self.serial).into_bytes();
        let whole = self.write(logger, &[b"\r\n", &text[..]].concat());
        self.rows.push(Row { time: time.into(), text, whole });
    }

    /// Returns whether all the bytes fitted.
    fn write(&self, logger: &mut Logger, bytes: &[u8]) -> bool {
        logger.card.extend_from_slice(bytes);
        let fits = logger.card.len() <= self.capacity;
        if !fits {
            logger.card.truncate(self.capacity);
            logger.status |= CARD_FULL;
        }
        fits
    }

    fn change_card(&mut self, logger: &mut Logger) {
        self.old_card = std::mem::replace(&mut logger.card, HEADER.to_vec());
        logger.status &= !CARD_FULL;
        self.rows.clear();
        self.capacity = usize::MAX;
    }
}

struct Mixture {
    seed: u64,
    random: Rng,
    fixture: Fixture,
    sampling: Arc<Mutex<Sampling>>,
    folder: tempfile::TempDir,
    /// The damage that downloads have reported.
    warned: Vec<Damage>,
    start: Start,
}

impl Mixture {
    fn new(seed: u64) -> Self {
        let (mut random, fast) = (Rng::with_seed(seed), seed % 3 == 2);
        let mut fixture = if fast || random.bool() {
            let setup = ModemSetup { control_lines: random.bool(), ..ModemSetup::default() };
            Fixture::by_modem(HEADER.to_vec(), setup)
        } else {
            Fixture::by_cable(HEADER.to_vec())
        };
        if fast {
            fixture = fixture.in_fast_mode();
        }
        fixture.rig().device.readings = random.choice(all_readings().collect::<Vec<_>>()).unwrap();
        let sampling = Arc::new(Mutex::new(Sampling {
            random: random.fork(),
            serial: 0,
            rows: Vec::new(),
            capacity: usize::MAX,
            old_card: Vec::new(),
            change_card_at_step: None,
        }));
        let (shared, clock) = (sampling.clone(), fixture.clock.clone());
        fixture.hook = Arc::new(move |rig, _| {
            let mut sampling = shared.lock().unwrap();
            if sampling.change_card_at_step == Some(rig.steps) {
                sampling.change_card(&mut rig.device);
            }
            if sampling.random.u8(..12) == 0 {
                sampling.sample(&mut rig.device, clock.now());
            }
        });
        let folder = quick_folder();
        Self { seed, random, fixture, sampling, folder, warned: Vec::new(), start: Start::Continue }
    }

    fn path(&self) -> PathBuf {
        self.folder.path().join("serra.dat")
    }

    fn file(&self) -> Vec<u8> {
        if self.path().exists() { read(&self.path()) } else { Vec::new() }
    }

    fn card(&self) -> Vec<u8> {
        self.fixture.rig().device.card.clone()
    }

    /// Lets the logger sample between two downloads, and may change, fill or garble its card.
    fn grow_log(&mut self) {
        let (random, mut sampling) = (&mut self.random, self.sampling.lock().unwrap());
        let logger = &mut self.fixture.rig().device;
        match random.u8(..14) {
            0 => sampling.change_card(logger),
            1 => sampling.capacity = sampling.capacity.min(logger.card.len() + random.usize(..400)),
            2 => _ = sampling.write(logger, HEADER),
            _ => {}
        }
        let had = logger.card.len();
        for _ in 0..random.usize(..if self.fixture.client_state.fast == FastMode::On { 80 } else { 20 }) {
            self.fixture.clock.sleep(Duration::from_secs(60));
            sampling.sample(logger, self.fixture.clock.now());
        }
        if logger.card.len() > had && random.u8(..3) == 0 {
            let start = random.usize(had..logger.card.len());
            let end = logger.card.len().min(start + [1, 40, 512][random.usize(..3)]);
            garble(&mut logger.card[start..end], random);
        }
    }

    fn spoil_file(&mut self) {
        let (mut file, random) = (self.file(), &mut self.random);
        let (length, place) = (file.len(), random.usize(..=file.len()));
        match random.u8(..20) {
            0 | 1 => file.truncate(place),
            2..=4 => file[place..].fill(0),
            5 => file.resize(length + random.usize(1..5000), 0),
            6 => file.retain(|&byte| byte != b'\n'),
            7 => file.retain(|&byte| byte != b'\r'),
            8 => file = file.iter().map(|&byte| if byte == b'\t' { b';' } else { byte }).collect(),
            9 => file = ["\u{feff}".as_bytes(), &file].concat(),
            _ => return,
        }
        fs::write(self.path(), file).unwrap();
    }

    /// Plans the next download's faults, and returns its time limit.
    fn plan_trouble(&mut self) -> Option<Duration> {
        let (random, mut rig) = (&mut self.random, self.fixture.rig());
        let soon = self.fixture.clock.now() + Duration::from_secs(random.u64(..40));
        self.fixture.clock.step_wall_clock_at(soon, clock_step(random));
        rig.faults = FaultPlan {
            one_in: random.bool().then(|| (random.u32(8..50), random.fork())),
            ..FaultPlan::default()
        };
        let step = rig.steps + random.usize(..40);
        let changes_card = random.u8(..20) == 0;
        if changes_card {
            // The logger is off meanwhile.
            rig.faults.at_step.insert(step, Fault::LostReply);
        } else if random.u8(..8) == 0 {
            rig.faults.at_step.insert(step, Fault::Unplugged(Duration::from_secs(random.u64(1..30))));
        }
        self.sampling.lock().unwrap().change_card_at_step = changes_card.then_some(step + 1);
        (random.u8(..3) == 0).then(|| Duration::from_millis(random.u64(..30_000)))
    }

    fn end_trouble(&mut self) {
        self.fixture.rig().faults = FaultPlan::default();
        self.sampling.lock().unwrap().change_card_at_step = None;
        self.fixture.clock.sleep(Duration::from_secs(700));
    }

    /// Downloads once and checks the invariants. After a refusal, the next download starts over.
    fn download(&mut self, limit: Option<Duration>) -> Result<(), DlgError> {
        let (before, card_before, seed) = (self.file(), self.card(), self.seed);
        let old_card = self.sampling.lock().unwrap().old_card.clone();
        let was_full = self.fixture.rig().device.status & CARD_FULL != 0;
        let (mut connection, mut report) = (self.fixture.connect(), DownloadReport::default());
        connection.limit_to(limit);
        let mut store = LogFile::open(&self.path()).unwrap();
        let (path, plan) = (self.path(), Plan { start: self.start, ..Plan::USUAL });
        let state = &mut self.fixture.client_state;
        let outcome = download(&mut connection, state, (&path, &mut store), plan, &mut report, &mut |_| {});
        drop((connection, store));
        let (after, card) = (self.file(), self.card());
        let case = format!("seed {seed}: {outcome:?}");
        let same_card = card.starts_with(&card_before) && self.sampling.lock().unwrap().old_card == old_card;

        if let Some(kept) = &report.set_aside {
            assert!(read(kept) == before, "{case}: the old file was not kept");
        } else if let Some(logfile::Warning::EndSetAside { kept, .. }) = &report.end_set_aside {
            let stayed = before.strip_suffix(&read(kept)[..]);
            assert!(stayed.is_some_and(|stayed| after.starts_with(stayed)), "{case}: the end was not kept");
        } else {
            assert!(after.starts_with(&before), "{case}: bytes were lost");
        }
        let is_copy = card.starts_with(&after)
            || (!same_card && self.sampling.lock().unwrap().old_card.starts_with(&after));
        assert!(is_copy || (outcome.is_err() && after == before), "{case}: not a beginning of the card");
        if outcome.is_ok() && same_card {
            assert!(after.starts_with(&card_before), "{case}: reported done too soon");
            assert!(
                !was_full || report.snapshot.unwrap().status.card() == CardState::Full,
                "{case}: not called full"
            );
        }
        if matches!(outcome, Err(DlgError::Mismatch(_))) {
            let written = before.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
            // A new card can grow to match a short file only after it was rightly found too short.
            let was_sound = same_card && card_before.starts_with(&before[..written]);
            assert!(!was_sound, "{case}: a sound file was refused");
            self.start = Start::Over;
        } else if outcome.is_ok() || report.set_aside.is_some() {
            self.start = Start::Continue;
        }
        self.warned.extend(report.damage);
        outcome
    }

    /// Each row is in the file once, in order and as it was written, or else lies within what a warning named.
    fn assert_rows(&self, count: usize) {
        let (file, rows) = (self.file(), &self.sampling.lock().unwrap().rows);
        let mut found = Vec::new();
        for line in file.split(|byte| b"\r\n".contains(byte)) {
            found.extend(rows.iter().position(|row| row.text == line));
        }
        assert!(found.is_sorted_by(|one, next| one < next), "seed {}: doubled or out of order", self.seed);
        for missing in (0..count).filter(|index| rows[*index].whole && !found.contains(index)) {
            let is_among = |time: Option<Stamp>, rows: &[Row]| {
                time.is_none_or(|time| rows.iter().any(|row| row.time == time))
            };
            let names_it = |damage: &Damage| {
                is_among(damage.last_before, &rows[..=missing])
                    && is_among(damage.first_after, &rows[missing..])
            };
            assert!(
                self.warned.iter().any(names_it),
                "seed {}: row {missing} went without a word",
                self.seed
            );
        }
    }
}

fn read(path: &Path) -> Vec<u8> {
    fs::read(path).unwrap()
}

/// Makes `bytes` NULs, erased, or noise between two bytes that frame a reply.
fn garble(bytes: &mut [u8], random: &mut Rng) {
    match random.u8(..4) {
        0 => bytes.fill(0),
        1 => bytes.fill(0xFF),
        _ => {
            bytes.fill_with(|| if random.u8(..16) == 0 { random.u8(..4) } else { random.u8(..) });
            bytes[0] = random.u8(2..=3);
            bytes[bytes.len() - 1] = random.u8(2..=3);
        }
    }
}

#[test]
fn seeded_mixtures_of_clocks_caps_cards_and_files() {
    let (mut troubled, mut completed) = (0, 0);
    for seed in seeds(200) {
        let mut mixture = Mixture::new(seed);
        for _ in 0..mixture.random.u8(2..5) {
            mixture.grow_log();
            let limit = mixture.plan_trouble();
            troubled += 1;
            completed += u64::from(mixture.download(limit).is_ok());
            mixture.end_trouble();
            mixture.spoil_file();
        }
        let rows = mixture.sampling.lock().unwrap().rows.len();
        // A row that is written between two readings of a doubtful end spoils that try, and a refusal takes another.
        let outcome =
            mixture.download(None).or_else(|_| mixture.download(None)).or_else(|_| mixture.download(None));
        assert_eq!(outcome, Ok(()), "seed {seed}: on a sound line");
        mixture.assert_rows(rows);
    }
    assert!(completed > troubled / 3, "only {completed} of {troubled} troubled runs completed");
}
