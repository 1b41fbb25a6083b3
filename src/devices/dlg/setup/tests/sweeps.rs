//! One character lost or changed, at every place of the dialogue and in both directions.
//!
//! The gate has each way of taking a letter and each way of erasing once. The ignored tests have every pair of them:
//! `cargo test --release --lib setup::tests::sweeps -- --ignored`. With `CAMPO_EVERY_BYTE=1` a character is replaced
//! by each of the 256 values, and not only by those that mean something in the dialogue.

use rayon::prelude::*;

use super::*;
use crate::simulator::Burst;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Way {
    ToLogger,
    ToPc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Harm {
    Lost,
    Flipped(u8),
    Replaced(u8),
}

/// A logger behind a line that harms the character at one place, counted from 0 in its own direction.
struct Noisy {
    logger: Logger,
    fault: Option<(Way, usize, Harm)>,
    /// This is what was sent each way.
    sent: [Vec<u8>; 2],
}

impl Noisy {
    fn carry(&mut self, way: Way, byte: u8) -> Option<u8> {
        let place = self.sent[way as usize].len();
        self.sent[way as usize].push(byte);
        match self.fault.filter(|fault| (fault.0, fault.1) == (way, place)) {
            None => Some(byte),
            Some((.., Harm::Lost)) => None,
            Some((.., Harm::Flipped(mask))) => Some(byte ^ mask),
            Some((.., Harm::Replaced(other))) => Some(other),
        }
    }

    fn carry_back(&mut self, burst: Option<Burst>) -> Option<Burst> {
        let Burst { at, bytes } = burst?;
        Some(Burst { at, bytes: bytes.into_iter().filter_map(|byte| self.carry(Way::ToPc, byte)).collect() })
    }
}

impl Device for Noisy {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        let byte = self.carry(Way::ToLogger, byte)?;
        let reply = self.logger.receive(at, byte);
        self.carry_back(reply)
    }

    fn timer(&self) -> Option<Moment> {
        self.logger.timer()
    }

    fn advance(&mut self, now: Moment) -> Option<Burst> {
        let unasked = self.logger.advance(now);
        self.carry_back(unasked)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Task {
    Read,
    Write,
    /// In these two, the logger has printed its first question before the port is opened.
    ReadLate,
    WriteLate,
}

/// Runs `task`, checks how the logger is left, and returns what was sent each way and whether it succeeded.
fn trial(
    readings: SetupReadings,
    task: Task,
    old: &Settings,
    fault: Option<(Way, usize, Harm)>,
) -> ([Vec<u8>; 2], bool) {
    let clock = SimulatedClock::default();
    let mut logger = logger(&clock, small_board(), readings);
    logger.power_on_at = Some(clock.now());
    if matches!(task, Task::ReadLate | Task::WriteLate) {
        logger.advance(clock.now());
    }
    let site = Site::of(
        clock,
        Rig::new(Noisy { logger, fault, sent: Default::default() }, None, LineSetup::default()),
        (),
    );
    let (outcome, wanted, wanted_config) = match task {
        Task::Read | Task::ReadLate => (read(&site), old.clone(), small_board()),
        _ => (write(&site, old, CHANGES), old.with(&Settings::of(CHANGES)), changed(small_board())),
    };
    let rig = site.rig();
    let Noisy { logger, sent, .. } = &rig.device;
    let (stored, has_saved) = (&logger.setup.stored, logger.setup.saves > 0);
    let case = || format!("{readings:?} {task:?} {fault:?}: {outcome:?}, {stored:?}");
    assert!(*stored == small_board() || *stored == wanted_config, "neither old nor wanted: {}", case());
    assert!(
        !has_saved || clock_error(logger, &site.clock) < Duration::from_secs(3),
        "wrong clock: {}",
        case()
    );
    let is_truthful = match &outcome {
        Ok(settings) => {
            *settings == wanted
                && *stored == wanted_config
                && has_saved == (wanted != *old)
                && has_saved == logger.setup.is_logging()
        }
        Err(DlgError::Setup(SetupError::Unconfirmed)) => true,
        Err(DlgError::Setup(SetupError::NotLogging)) => has_saved && *stored == wanted_config,
        Err(_) => !has_saved,
    };
    assert!(is_truthful, "a false report: {}", case());
    let (sent, before) = (sent.clone(), (stored.clone(), logger.setup.saves));
    drop(rig);
    if outcome.is_err() {
        // A user may well try again without restarting the logger.
        let (again, setup) = (read(&site), &site.rig().device.logger.setup);
        let held = if before.0 == small_board() { old } else { &wanted };
        assert!(
            (&setup.stored, setup.saves) == (&before.0, before.1),
            "{readings:?} {task:?} {fault:?}: a read saved"
        );
        assert!(
            again.as_ref().map_or(true, |again| again == held),
            "{readings:?} {task:?} {fault:?}: {again:?} is not saved"
        );
    }
    (sent, outcome.is_ok())
}

/// These mean something to the logger, and those to the PC.
const KEYS: &[u8] = b"\r\x08SYNEC5";
const SIGNS: &[u8] = b"=\r\x08\x07:5 (\x1B<NS.-\n";

/// `byte` is the one that the logger printed at `place`, if that is the way.
fn harms(way: Way, place: usize, byte: u8) -> Vec<Harm> {
    let mut harms: Vec<Harm> = match way {
        _ if std::env::var_os("CAMPO_EVERY_BYTE").is_some() => (0..=u8::MAX).map(Harm::Replaced).collect(),
        Way::ToLogger => KEYS.iter().map(|&key| Harm::Replaced(key)).chain([Harm::Flipped(1)]).collect(),
        Way::ToPc if byte.is_ascii_uppercase() => vec![Harm::Flipped(1), Harm::Replaced(b'E')],
        Way::ToPc if place.is_multiple_of(2) => vec![Harm::Flipped(1)],
        Way::ToPc => vec![Harm::Replaced(SIGNS[place / 2 % SIGNS.len()])],
    };
    harms.push(Harm::Lost);
    harms
}

/// Harms every key, and each character from the logger that `is_chosen` picks.
fn sweep(readings: SetupReadings, task: Task, is_chosen: fn(u8) -> bool) {
    let old = read(&site(small_board(), readings)).unwrap();
    let ([keys, printed], succeeds) = trial(readings, task, &old, None);
    assert!(succeeds, "{readings:?} {task:?}");
    let to_pc = (0..printed.len()).filter(|place| is_chosen(printed[*place])).map(|place| (Way::ToPc, place));
    let places = (0..keys.len()).map(|place| (Way::ToLogger, place)).chain(to_pc);
    let faults: Vec<_> = places
        .flat_map(|(way, place)| {
            harms(way, place, printed[place]).into_iter().map(move |harm| (way, place, harm))
        })
        .collect();
    // If a logger refuses Enter, a letter that is misread the first time is typed back, and leaves no trace.
    let first_pass = printed.windows(6).position(|word| word == b"(S/N)=").unwrap_or_default();
    let is_unknowable = |&(way, place, harm): &(Way, usize, Harm)| {
        let is_letter = match harm {
            Harm::Lost => false,
            Harm::Flipped(mask) => printed.get(place).is_some_and(|byte| (byte ^ mask).is_ascii_uppercase()),
            Harm::Replaced(byte) => byte.is_ascii_uppercase(),
        };
        (readings.letters, task, way) == (Letters::Only, Task::Read, Way::ToPc)
            && is_letter
            && place < first_pass
            && printed[..place].ends_with(b")= ")
    };
    let faults: Vec<_> = faults.into_iter().filter(|fault| !is_unknowable(fault)).collect();
    let stopped = faults.par_iter().filter(|fault| !trial(readings, task, &old, Some(**fault)).1).count();
    println!(
        "{:?} {:?} {task:?}: {} faults, {stopped} stopped",
        readings.letters,
        readings.erasure,
        faults.len()
    );
    assert!(stopped > keys.len() && stopped < faults.len(), "the faults did not strike as meant");
}

#[test]
fn one_bad_character_in_a_write_leaves_the_old_settings_or_the_wanted_ones() {
    for readings in all_readings().into_iter().step_by(6) {
        match readings.letters {
            Letters::AtOnce => sweep(readings, Task::WriteLate, |_| true),
            // The words of the prompts are the same under every reading.
            _ => sweep(readings, Task::Write, |byte| byte.is_ascii_control() || byte.is_ascii_uppercase()),
        }
    }
}

#[test]
fn one_bad_character_in_a_read_changes_no_setting_and_gives_no_wrong_value() {
    let readings = SetupReadings { letters: Letters::AtOnce, ..SetupReadings::default() };
    sweep(readings, Task::ReadLate, |byte| byte != b' ' && !byte.is_ascii_lowercase());
    sweep(SetupReadings { letters: Letters::Only, ..readings }, Task::Read, |byte| b"ABDI".contains(&byte));
}

#[test]
fn a_first_enter_that_arrives_as_a_language_does_not_mislead_the_next_read() {
    let readings = SetupReadings { letters: Letters::Replaced, ..SetupReadings::default() };
    let old = read(&site(small_board(), readings)).unwrap();
    assert!(!trial(readings, Task::ReadLate, &old, Some((Way::ToLogger, 0, Harm::Replaced(b'E')))).1);
}

#[test]
fn a_third_pass_settles_a_letter_that_was_misprinted_in_either_of_the_first_two() {
    let readings = SetupReadings::default();
    let old = read(&site(small_board(), readings)).unwrap();
    let ([_, printed], _) = trial(readings, Task::Read, &old, None);
    let titles: Vec<usize> = memchr::memmem::find_iter(&printed, b"Serra").collect();
    assert_eq!(titles.len(), 2);
    for place in titles {
        assert!(trial(readings, Task::Read, &old, Some((Way::ToPc, place, Harm::Flipped(1)))).1, "{place}");
    }
}

#[test]
#[ignore = "it takes minutes"]
fn every_character_of_a_write_under_every_reading() {
    for (index, readings) in all_readings().into_iter().enumerate() {
        sweep(readings, [Task::Write, Task::WriteLate][index % 2], |_| true);
    }
}

#[test]
#[ignore = "it takes minutes"]
fn every_character_of_a_read_under_every_reading() {
    for (index, readings) in all_readings().into_iter().enumerate() {
        // A logger that refuses Enter cannot be read unless its first question is seen.
        let is_late = index % 2 == 1 && readings.letters != Letters::Only;
        sweep(readings, if is_late { Task::ReadLate } else { Task::Read }, |_| true);
    }
}
