//! The one-second recording: its start, and seeded mixtures of wrong clocks, bad lines and spoilt files.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::*;
use crate::link::Cancel;
use crate::logfile::spoil::Saving;
use crate::logfile::{Entry, FileError, Index, LogError, Monitor};
use crate::mixtures::{clock_step, seeds};

/// A site whose samples are numbered, with the start that a saved station would remember between its calls.
struct Recorder {
    site: Fixture,
    remembered: Option<Stamp>,
    call_limit: Option<Duration>,
}

impl Recorder {
    /// Each recording is cut short after `seconds`, which keeps a test small.
    fn new(seconds: i64, by_call: bool) -> Self {
        let site = Fixture::new("2025-03-05T00:20:10", 10, MINUTE, Quirks::default(), by_call);
        site.rig().device.flash.numbered = true;
        site.rig().device.flash.cut_after = Some(seconds);
        Self { site, remembered: None, call_limit: None }
    }

    fn unit_time(&self) -> Stamp {
        let now = self.site.clock.now();
        self.site.rig().device.time(now)
    }

    fn starts(&self) -> Vec<Stamp> {
        self.site.rig().device.flash.starts.clone()
    }

    fn record(&mut self, later: Option<Stamp>) -> Result<Stamp, RtuError> {
        let (mut connection, mut client_state) = self.site.connect();
        client_state.recording_start = self.remembered;
        let outcome =
            client_state.with_client(&mut connection, |client| client.record(later.map(Stamp::civil)));
        self.remembered = client_state.recording_start;
        outcome
    }

    fn switch_trigger_off(&self) {
        self.site.configure(&[("trigger", "off")], false).unwrap();
    }

    /// `meanwhile` is called as the download begins, and after each record.
    fn download_while(
        &self,
        start: Option<Stamp>,
        mut meanwhile: impl FnMut(&Fixture),
    ) -> Result<u64, RtuError> {
        let (mut connection, mut client_state) = self.site.connect();
        client_state.recording_start = self.remembered;
        connection.limit_to(self.call_limit);
        let file = self.site.file(Log::Second);
        let order = Download { log: Log::Second, file, start_over: false, start, scales: self.site.scales };
        let (mut transfer, notify) = (Transfer::default(), &mut |_: &Transfer| meanwhile(&self.site));
        download(&mut connection, &mut client_state, &order, &Bookmarks::default(), &mut transfer, notify)?;
        Ok(transfer.rows)
    }

    fn download(&self, start: Option<Stamp>) -> Result<u64, RtuError> {
        self.download_while(start, |_| {})
    }

    /// Asserts that each sample in the file is there once, in order, at its time. Returns how many each recording has.
    fn check(&self, case: &str) -> BTreeMap<usize, i64> {
        let (path, mut counts) = (self.site.file(Log::Second), BTreeMap::new());
        let index = match Index::open(&path, &Monitor { cancel: &Cancel::default(), progress: &|_| {} }) {
            Err(LogError::Empty(_) | LogError::NotALog(_)) => return counts,
            _ if !path.exists() => return counts,
            index => index.unwrap_or_else(|error| panic!("{case}: {error:?}")),
        };
        let starts = self.starts();
        let columns =
            ["CH1", "CH2"].map(|name| index.channels.iter().position(|channel| channel.name == name));
        for entry in index.entries(0, usize::MAX).unwrap() {
            let Entry::Sample(sample) = entry else { continue };
            let [recording, second] = columns.map(|column| sample.values[column.unwrap()]);
            let (recording, second) = (recording as usize, second as i64);
            assert!((1..=starts.len()).contains(&recording), "{case}: {sample:?} was never recorded");
            assert!(counts.keys().all(|earlier| *earlier <= recording), "{case}: {sample:?} is out of order");
            let count = counts.entry(recording).or_default();
            assert_eq!(second, *count, "{case}: recording {recording}");
            *count += 1;
            // A start by command is known only as well as the unit's clock can be read.
            let off = sample.time.0 - starts[recording - 1].0 - second;
            assert!(off.abs() <= 2, "{case}: {sample:?} is {off} s off");
        }
        counts
    }
}

#[test]
fn a_trigger_that_is_still_armed_dates_no_recording() {
    let mut unit = Recorder::new(120, true);
    let old = unit.record(None).unwrap();
    unit.site.clock.sleep(DAY * 2);
    // The unit reads the message when its time has passed.
    let asked = Stamp::parse("7/3/2025 1:00").unwrap();
    unit.site.step_clock(3 * 3600);
    unit.site.send("RG", &["7/3/2025 1:00"]);
    unit.site.clock.sleep(DAY * 2);
    let refusal = Err(RtuError::NeverRecorded { asked, earlier: Some(old) });
    assert_eq!((unit.download(None), unit.download(Some(asked))), (refusal.clone(), refusal));
    assert!(!unit.site.file(Log::Second).exists());
    assert_eq!(unit.download(Some(old)), Ok(120));

    unit.record(None).unwrap();
    unit.site.clock.sleep(DAY);
    assert_eq!(unit.download(None), Ok(120));
    assert_eq!(unit.check("after a new one"), [(1, 120), (2, 120)].into());
}

#[test]
fn a_start_that_is_older_than_the_file_s_dates_no_recording() {
    let mut unit = Recorder::new(120, false);
    let remembered = unit.record(None).unwrap();
    let begin_elsewhere = |unit: &mut Recorder| {
        unit.site.clock.sleep(DAY * 2);
        let start = unit.record(None).unwrap();
        unit.remembered = Some(remembered);
        unit.site.clock.sleep(DAY * 2);
        start
    };
    let second = begin_elsewhere(&mut unit);
    assert_eq!((unit.download(Some(second)), unit.download(None)), (Ok(120), Ok(0)));
    let third = begin_elsewhere(&mut unit);
    assert_eq!((unit.download(None), unit.download(Some(third))), (Err(RtuError::NoStart), Ok(120)));
    assert_eq!(unit.check("begun elsewhere"), [(2, 120), (3, 120)].into());
}

#[test]
fn a_recording_never_takes_the_date_of_another() {
    let mut unit = Recorder::new(120, false);
    let first = unit.record(None).unwrap();
    let second = unit.record(Some(Stamp(first.0 + 3600))).unwrap();
    unit.site.clock.sleep(DAY * 2);
    assert_eq!(unit.download(Some(first)), Err(RtuError::Replaced(second)));
    // Arming the trigger again wipes the only trace of the second start.
    unit.record(Some(Stamp(second.0 + 9 * Stamp::DAY))).unwrap();
    assert_eq!(unit.download(None), Ok(120));
    assert_eq!(unit.download(Some(Stamp(second.0 + 600))), Err(RtuError::AlreadySaved(second)));
    assert_eq!(unit.check("armed again"), [(2, 120)].into());

    // On another PC, nothing but the spent trigger could date a recording begun by command.
    unit.site.clock.sleep(DAY * 9);
    unit.record(None).unwrap();
    unit.site.clock.sleep(DAY * 2);
    unit.remembered = None;
    std::fs::remove_file(unit.site.file(Log::Second)).unwrap();
    assert_eq!(unit.download(None), Err(RtuError::NoStart));
}

#[test]
fn a_trigger_that_was_switched_off_does_not_pass_for_one_that_fired() {
    let mut unit = Recorder::new(120, false);
    let start = unit.record(None).unwrap();
    unit.record(Some(Stamp(start.0 + 3600))).unwrap();
    unit.switch_trigger_off();
    unit.site.clock.sleep(DAY * 2);
    assert_eq!(unit.download(None), Ok(120));
    unit.check("switched off");
}

#[test]
fn a_trigger_that_fires_while_it_is_being_replaced_lends_its_recording_no_other_date() {
    let mut asked = 0;
    for seconds_left in 0..20 {
        let mut unit = Recorder::new(60, true);
        let first = unit.record(None).unwrap();
        let due = unit.record(Some(Stamp(first.0 + 600))).unwrap();
        unit.site.step_clock(due.0 - seconds_left - unit.unit_time().0);
        unit.record(Some(Stamp(due.0 + 9 * Stamp::DAY))).unwrap();
        unit.site.clock.sleep(DAY * 2);
        match unit.download(None) {
            Err(RtuError::NoStart) => asked += 1,
            outcome => assert_eq!(outcome, Ok(60), "{seconds_left} s left"),
        }
        unit.check(&format!("{seconds_left} s left"));
    }
    assert!((1..5).contains(&asked), "the start was asked for {asked} times");
}

#[test]
fn a_bad_line_does_not_move_the_start_of_a_recording() {
    let mut clean = Recorder::new(60, false);
    clean.record(None).unwrap();
    let steps = clean.site.rig().steps;
    let mut begun = 0;
    let faults = Fault::of_connections(&DELAYS);
    for (step, fault) in Fault::at_each(1..=steps, &faults) {
        // After noise the master has to ask whether the line echoes, and the fault may hold up that question.
        let mut unit = Recorder::new(60, false);
        unit.site.rig().faults.at_step.extend([(step - 1, Fault::Noise(100)), (step, fault)]);
        if let Ok(start) = unit.record(None) {
            let off = start.0 - unit.starts()[0].0;
            assert!(off.abs() <= 2, "{fault:?} at step {step}: {off} s off");
            begun += 1;
        }
    }
    assert!(begun > faults.len());
}

#[test]
fn erased_flash_is_never_saved_as_samples() {
    let mut unit = Recorder::new(200, false);
    unit.record(None).unwrap();
    unit.site.clock.sleep(MINUTE + MINUTE / 2);
    unit.site.step_clock(3600);
    assert_eq!(unit.download(None), Ok(60));
    unit.site.clock.sleep(MINUTE * 5);
    // The file shows that it is the same recording, so even a clock that is years behind does not matter.
    unit.site.step_clock(-3000 * Stamp::DAY);
    assert_eq!((unit.download(None), unit.download(None)), (Ok(140), Ok(0)));
    assert_eq!(unit.check("cut short"), [(1, 200)].into());
}

#[test]
fn a_trigger_that_fires_in_mid_download_stops_it() {
    let mut unit = Recorder::new(300, false);
    unit.record(None).unwrap();
    unit.site.clock.sleep(DAY * 2);
    let next = unit.record(Some(Stamp(unit.unit_time().0 + 600))).unwrap();
    let mut calls = 0;
    let outcome = unit.download_while(None, |site| {
        calls += 1;
        if calls == 3 {
            site.clock.sleep(MINUTE * 20);
        }
    });
    assert_eq!((outcome, unit.check("replaced")), (Err(RtuError::Replaced(next)), [(1, 120)].into()));
}

#[test]
fn a_recording_keeps_the_ranges_that_it_was_begun_in() {
    let mut unit = Recorder::new(200, false);
    unit.record(None).unwrap();
    unit.site.clock.sleep(MINUTE + MINUTE / 2);
    unit.download(None).unwrap();
    unit.site.clock.sleep(DAY);
    unit.site.rig().device.holding.insert(1003, 3);
    unit.site.scales[0] = "2V:10000=2".parse().ok();
    assert_eq!(unit.download(None), Ok(140));
    let text = unit.site.text(Log::Second);
    assert!(text.contains("ranges 20V") && !text.contains("2V") && !text.contains("(V)"), "{text}");
}

/// As an editor or a spreadsheet saves it again, or as a power cut pads it.
pub(super) fn save_again(path: &std::path::Path, random: &mut Rng) {
    let Ok(bytes) = std::fs::read(path) else { return };
    let bytes = match Saving::ALL.get(random.usize(..Saving::ALL.len() + 2)) {
        Some(saving) => saving.of(&bytes),
        None => [bytes, vec![0; 2 * random.usize(1..300)]].concat(),
    };
    std::fs::write(path, bytes).unwrap();
}

fn cut(path: &std::path::Path, random: &mut Rng) {
    let Ok(mut bytes) = std::fs::read(path) else { return };
    let (length, most) = (bytes.len(), if random.bool() { bytes.len().min(80) } else { bytes.len() });
    bytes.truncate(length - random.usize(..=most));
    if random.bool() {
        bytes.resize(length, 0);
    }
    std::fs::write(path, bytes).unwrap();
}

/// Does one thing that can befall a recording. Any of them may be refused, as long as the file stays true.
fn befall(unit: &mut Recorder, random: &mut Rng) {
    let path = unit.site.file(Log::Second);
    match random.u8(..12) {
        0 => _ = unit.record(None),
        1 => _ = unit.record(Some(Stamp(unit.unit_time().0 + random.i64(60..400)))),
        2 => unit.site.step_clock(clock_step(random).as_secs()),
        3 => {
            let at = unit.site.clock.now() + Duration::from_secs(random.u64(..20));
            unit.site.clock.step_wall_clock_at(at, clock_step(random));
        }
        4 => unit.site.clock.sleep(DAY),
        5 => cut(&path, random),
        6 => save_again(&path, random),
        _ => {
            unit.call_limit = random.bool().then(|| Duration::from_millis(random.u64(500..15_000)));
            let meanwhile = |site: &Fixture| match random.u8(..12) {
                0 => site.step_clock(clock_step(random).as_secs()),
                1 => site.clock.sleep(Duration::from_secs(random.u64(..100))),
                _ => {}
            };
            _ = unit.download_while(None, meanwhile);
        }
    }
}

#[test]
fn seeded_mixtures_of_the_one_second_log() {
    for seed in seeds(200) {
        let (mut random, case) = (Rng::with_seed(seed), format!("seed {seed}"));
        let seconds = random.i64(30..250);
        let mut unit = Recorder::new(seconds, random.bool());
        unit.record(None).unwrap();
        unit.site.rig().faults.one_in = random.bool().then(|| (random.u32(6..30), random.fork()));
        for _ in 0..random.u8(4..14) {
            unit.site.clock.sleep(Duration::from_secs(random.u64(..150)));
            befall(&mut unit, &mut random);
        }
        // On a sound line, with the clock past every start, the last recording comes whole.
        unit.site.rig().faults = crate::simulator::FaultPlan::default();
        unit.call_limit = None;
        unit.site.clock.sleep(DAY);
        unit.site.step_clock(0);
        // A trigger that is still armed may fire on the way, and then its recording needs the same time to end.
        let mut begun = 0;
        while unit.starts().len() > begun {
            begun = unit.starts().len();
            let behind = unit.starts().iter().max().unwrap().0 + 2 * Stamp::DAY - unit.unit_time().0;
            unit.site.step_clock(behind.max(0));
            unit.site.clock.sleep(MINUTE * 5);
            unit.site.step_clock(0);
        }
        let outcome = match unit.download(None) {
            // These ask the user for the start.
            Err(
                RtuError::NoStart
                | RtuError::NeverRecorded { .. }
                | RtuError::Mismatch
                | RtuError::WrongStart(_),
            ) => {
                // A trigger that is still armed may fire during the first day, and needs the second.
                unit.site.clock.sleep(DAY);
                let count = unit.starts().len();
                unit.site.step_clock(0);
                if unit.starts().len() > count {
                    unit.site.clock.sleep(DAY);
                }
                match unit.download(unit.starts().last().copied()) {
                    Err(RtuError::AlreadySaved(start)) => unit.download(Some(start)),
                    // A start in the very minute that a trigger missed is believed only once that is switched off.
                    Err(RtuError::NeverRecorded { .. }) => {
                        unit.switch_trigger_off();
                        unit.download(unit.starts().last().copied())
                    }
                    outcome => outcome,
                }
            }
            outcome => outcome,
        };
        let (counts, starts) = (unit.check(&case), unit.starts());
        // A clock that was put back can give two recordings one start. The second is refused until Start over.
        let is_twin = |start: &Stamp| (start.0 - starts[starts.len() - 1].0).abs() <= 2;
        if outcome == Err(RtuError::Mismatch) && starts[..starts.len() - 1].iter().any(is_twin) {
            continue;
        }
        // So is a file that was cut within its byte order mark, since nothing shows whose it is.
        if let Err(RtuError::File(FileError::Foreign(path))) = &outcome {
            assert!(std::fs::read(path).unwrap().iter().skip(2).all(|&byte| byte == 0), "{case}");
            continue;
        }
        assert_eq!((outcome.err(), counts.get(&starts.len())), (None, Some(&seconds)), "{case}");
    }
}
