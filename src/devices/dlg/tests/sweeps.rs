//! Every fault at every step of a download, then seeded mixtures of them.

use super::*;
use crate::mixtures::seeds;

/// By cable and by modem, afresh and continuing, with the strong checksum and the weak one.
/// Then in fast mode: on a steady line, with jitter, and with a logger that pauses.
const SITES: [fn() -> Fixture; 7] = [
    || plain_site(false, Vec::new(), SecondByte::InPlace),
    || plain_site(false, card(3), SecondByte::Marked),
    || plain_site(true, Vec::new(), SecondByte::Marked),
    || plain_site(true, card(3), SecondByte::InPlace),
    || fast_site(0, None),
    || fast_site(60, None),
    || fast_site(0, Some((11, Duration::from_millis(400)))),
];

fn plain_site(by_modem: bool, file: Vec<u8>, second_byte: SecondByte) -> Fixture {
    let setup = ModemSetup { sim_pin: Some("0000".into()), ..ModemSetup::default() };
    let mut fixture = if by_modem { Fixture::by_modem(card(14), setup) } else { Fixture::by_cable(card(14)) };
    fixture.rig().device.readings.second_byte = second_byte;
    fixture.file.bytes = file;
    fixture
}

fn fast_site(jitter_ms: u64, pause: Option<(usize, Duration)>) -> Fixture {
    let fixture = Fixture::by_modem(card(32), ModemSetup::default()).in_fast_mode();
    fixture.rig().jitter = Duration::from_millis(jitter_ms);
    fixture.rig().device.pause = pause;
    fixture
}

fn steps_of(mut fixture: Fixture) -> usize {
    fixture.download().unwrap();
    fixture.rig().steps
}

/// The invariant after a troubled run, and that the next run completes the file.
fn assert_sound(fixture: &mut Fixture, outcome: &Result<(), DlgError>, case: &str) {
    let card = fixture.rig().device.card.clone();
    assert!(card.starts_with(&fixture.file.bytes), "{case}: not a prefix");
    let rest = &card[fixture.file.bytes.len()..];
    assert!(rest.is_empty() || rest.starts_with(b"\r\n") || rest[0] == 0, "{case}: ends in mid-row");
    assert!(outcome.is_err() || rest.is_empty(), "{case}: reported done too soon");
    assert!(!matches!(outcome, Err(DlgError::Mismatch(_))), "{case}: false mismatch");

    fixture.clock.sleep(Duration::from_secs(700));
    fixture.rig().faults = crate::simulator::FaultPlan::default();
    fixture.hook = Arc::new(|_, _| {});
    fixture.file.writes_left = None;
    // A PIN whose fate was lost with the line is withheld until the user allows it.
    fixture.guard.0.lock().unwrap().clear();
    assert_eq!(fixture.download(), Ok(()), "{case}: the next run");
    assert!(fixture.file_equals_card() && !fixture.is_off_hook(), "{case}: the next run");
}

#[test]
fn any_line_fault_at_any_step() {
    let mut faults = Fault::of_connections(&[3300, 7000]);
    faults.push(Fault::Unplugged(Duration::from_secs(600)));
    for new_site in SITES {
        for (step, fault) in Fault::at_each(0..steps_of(new_site()), &faults) {
            let case = format!("{fault:?} at step {step}");
            let mut fixture = new_site();
            fixture.rig().faults.at_step.insert(step, fault);
            let outcome = fixture.download();

            // Only a modem out of reach can keep its call, and only a failure to dial is not retried.
            let out_of_reach = fault == Fault::Unplugged(Duration::from_secs(600));
            let got_through =
                fixture.rig().modem.is_none() || fixture.steps.lock().unwrap().contains(&Step::CallUp);
            assert!(out_of_reach || !fixture.is_off_hook(), "{case}: call left up");
            assert!(outcome.is_ok() || out_of_reach || !got_through, "{case}: {outcome:?}");
            // Only jitter or a pause can lead to an overrun, and that must be noticed.
            let (status, unsteady) = {
                let rig = fixture.rig();
                (rig.device.status, rig.device.pause.is_some() || !rig.jitter.is_zero())
            };
            let excused = unsteady
                && matches!(fixture.client_state.fast, FastMode::Overran | FastMode::Unchecked)
                && status == HEALTHY | 1 << 6;
            assert!(fault == Fault::CorruptRequest || status == HEALTHY || excused, "{case}: alarm raised");
            assert_sound(&mut fixture, &outcome, &case);
        }
    }
}

#[test]
fn a_cancel_at_any_step() {
    for new_site in SITES {
        for step in 0..steps_of(new_site()) {
            let mut fixture = new_site();
            fixture.at_step(step, |_, cancel| cancel.cancel());
            let outcome = fixture.download();
            assert!(!fixture.is_off_hook() && fixture.guard.0.lock().unwrap().is_empty(), "step {step}");
            assert!(matches!(
                outcome,
                Ok(()) | Err(DlgError::Connect(ConnectError::Link(LinkError::Cancelled)))
            ));
            assert_sound(&mut fixture, &outcome, &format!("cancel at step {step}"));
        }
    }
}

#[test]
fn a_full_disk_at_any_write() {
    for new_site in SITES {
        for writes in 0.. {
            let mut fixture = new_site();
            fixture.file.writes_left = Some(writes);
            let outcome = fixture.download();
            if outcome.is_ok() {
                assert!(writes > 5);
                break;
            }
            assert!(matches!(outcome, Err(DlgError::File(FileError::DiskFull(_)))) && !fixture.is_off_hook());
            assert_sound(&mut fixture, &outcome, &format!("disk full after {writes} writes"));
        }
    }
}

#[test]
fn two_late_replies_never_shift_the_data() {
    let late = |seconds: f64| Fault::LateReply(Duration::from_secs_f64(seconds));
    for (first, gap) in pairs(3..14, 1..6) {
        for faults in [
            [late(3.3), late(3.3)],
            [late(7.0), late(3.3)],
            [late(10.0), Fault::LostReply],
            [late(7.0), late(7.0)],
        ] {
            let mut fixture = Fixture::by_cable(card(14));
            fixture.rig().faults.at_step.extend([(first, faults[0]), (first + gap, faults[1])]);
            let outcome = fixture.download();
            assert_sound(&mut fixture, &outcome, &format!("{faults:?} at {first} and {gap} later"));
        }
    }
}

#[test]
fn seeded_mixtures_of_faults() {
    let seeds = seeds(1500);
    let count = seeds.end - seeds.start;
    let readings: Vec<Readings> = all_readings().collect();
    let mut completed = 0;
    for seed in seeds {
        let (mut random, fast) = (fastrand::Rng::with_seed(seed), seed % 3 == 2);
        let card = [
            card(random.i64(1..if fast { 90 } else { 25 })),
            vec![0; random.usize(..2) * random.usize(..150)],
            card_from(2, 6),
        ]
        .concat();
        let setup = ModemSetup { control_lines: random.bool(), ..ModemSetup::default() };
        let mut fixture = if random.bool() || fast {
            Fixture::by_modem(card.clone(), setup)
        } else {
            Fixture::by_cable(card.clone())
        };
        fixture.rig().device.readings = readings[random.usize(..readings.len())];
        fixture.file.bytes = if random.bool() { Vec::new() } else { super::card(1) };
        fixture.file.writes_left = (random.u8(..10) == 0).then(|| random.usize(..20));
        let unplug = Fault::Unplugged(Duration::from_secs(random.u64(1..30)));
        fixture.rig().faults.at_step.insert(random.usize(..200), unplug);
        fixture.rig().faults.one_in = Some((random.u32(4..25) * if fast { 2 } else { 1 }, random.fork()));
        if fast {
            fixture = fixture.in_fast_mode();
            fixture.rig().jitter = Duration::from_millis(random.u64(..3) * 40);
            fixture.rig().device.pause =
                random.bool().then(|| (random.usize(9..60), Duration::from_millis(random.u64(..900))));
        }
        fixture.at_step(random.usize(..400), |_, cancel| cancel.cancel());

        let outcome = fixture.download();
        completed += u64::from(outcome.is_ok());
        assert_sound(&mut fixture, &outcome, &format!("seed {seed}"));
    }
    assert!(completed > count / 2, "only {completed} of {count} troubled runs completed");
}
