//! Each fault at each step of a job, and then the promises.

use super::*;
use crate::mixtures::seeds;
use crate::simulator::Fault as LineFault;
use crate::simulator::sdi::Echo;

/// Calls `check` with a bench for each fault at each step that `job` takes on a clean line.
fn sweep<T>(
    prepare: impl Fn() -> Fixture,
    job: impl Fn(&mut Fixture) -> T,
    check: impl Fn(&mut Fixture, T, &str),
) {
    let mut clean = prepare();
    job(&mut clean);
    let steps = clean.rig().steps;
    for (step, fault) in LineFault::at_each(0..steps, &LineFault::of_connections(&[300, 4500])) {
        let mut fixture = prepare();
        fixture.rig().faults.at_step.insert(step, fault);
        let outcome = job(&mut fixture);
        let case = format!("{fault:?} at step {step}");
        assert_eq!(fixture.rig().device.open_handles(), 0, "{case}");
        check(&mut fixture, outcome, &case);
    }
}

fn new_content() -> Vec<u8> {
    [&noise(700), HOSTILE].concat()
}

fn to_be_replaced() -> Fixture {
    Fixture::with(&[("A.BIN", b"old")])
}

/// Returns whether the file was replaced.
fn check_replacement(fixture: &Fixture, outcome: &Result<(), SdiError>, case: &str) -> bool {
    let card = fixture.card();
    let ran = |command: &String| {
        command.contains("KEEP") || command.contains("EVIL") || command.starts_with(['F', 'Z'])
    };
    assert!(!fixture.rig().device.obeyed.iter().any(ran), "{case}");
    let is_new = |name: &str| card.get(name.trim_start_matches('/')) == Some(&new_content());
    match outcome {
        Ok(()) => assert!(is_new("A.BIN"), "{case}"),
        Err(SdiError::Stranded { copy, .. }) => {
            assert!(is_new(&copy.to_string()) || is_new("A.BIN"), "{case}")
        }
        Err(error) => assert_eq!(card.get("A.BIN"), Some(&b"old".to_vec()), "{case}: {error:?}"),
    }
    outcome.is_ok()
}

#[test]
fn a_replaced_file_is_whole_after_any_fault() {
    for (wait, echo) in [("250", Echo::None), ("255", Echo::None), ("255", Echo::Everything)] {
        let prepare = || {
            let fixture = to_be_replaced();
            fixture.set('T', wait);
            fixture.rig().device.echo = echo;
            fixture
        };
        let job = |fixture: &mut Fixture| fixture.put(&new_content(), "A.BIN");
        sweep(prepare, job, |fixture, outcome, case| {
            let case = format!("{case}, T={wait}, {echo:?}: {outcome:?}");
            // A damaged `O` makes a file of another name, which is then missed. Any other fault is overcome.
            if check_replacement(fixture, &outcome, &case) {
                assert_eq!(fixture.names(), ["A.BIN"], "{case}");
            } else {
                assert!(case.starts_with("CorruptRequest") && outcome == Err(SdiError::NotKept), "{case}");
            }
        });
    }
}

#[test]
fn a_cancel_a_dead_line_or_a_pulled_card_at_any_step_leaves_a_good_copy() {
    let mut clean = to_be_replaced();
    clean.put(&new_content(), "A.BIN").unwrap();
    let (steps, mut stranded) = (clean.rig().steps, 0);
    for step in 0..steps {
        let mut fixture = to_be_replaced();
        fixture.cancel_at(step);
        let outcome = fixture.put(&new_content(), "A.BIN");
        check_replacement(&fixture, &outcome, &format!("cancel at {step}"));
        assert_eq!(fixture.names(), ["A.BIN"], "{step}");
        assert_eq!(fixture.rig().device.open_handles(), 0, "{step}");

        let mut fixture = to_be_replaced();
        fixture.rig().faults.at_step.extend((step..step + 500).map(|step| (step, LineFault::LostRequest)));
        let outcome = fixture.put(&new_content(), "A.BIN");
        check_replacement(&fixture, &outcome, &format!("dead from {step}"));
        let told = matches!(outcome, Err(SdiError::Stranded { .. }));
        assert!(told || fixture.transfer.leftover.is_some() || fixture.names() == ["A.BIN"], "{step}");
        stranded += usize::from(told);

        let mut fixture = to_be_replaced();
        let (rig, pulled) = (fixture.rig.clone(), Arc::new(Mutex::new(None)));
        let hand = pulled.clone();
        fixture.hook = Arc::new(move |now| {
            if now == step {
                *hand.lock().unwrap() = rig.lock().unwrap().device.card.take();
            }
        });
        let outcome = fixture.put(&new_content(), "A.BIN");
        fixture.rig().device.card = pulled.lock().unwrap().take();
        check_replacement(&fixture, &outcome, &format!("pulled at {step}"));
    }
    assert!(stranded > 0);
}

/// Returns whether the file was replaced.
fn replace_amid_faults(seed: u64) -> bool {
    let mut fixture = to_be_replaced();
    fixture.set('T', if seed.is_multiple_of(2) { "250" } else { "255" });
    fixture.rig().faults.one_in = Some((15, fastrand::Rng::with_seed(seed)));
    let outcome = fixture.put(&new_content(), "A.BIN");
    check_replacement(&fixture, &outcome, &format!("seed {seed}: {outcome:?}"))
}

#[test]
fn seeded_mixtures_of_faults_run_no_byte_as_a_command() {
    let replaced = seeds(400).filter(|&seed| replace_amid_faults(seed)).count();
    assert!(replaced > seeds(400).count() * 3 / 4);
}

#[test]
fn a_refusal_just_after_the_old_file_was_deleted_keeps_the_new_copy() {
    // With this seed the line spoils the command that follows the deletion.
    assert!(!replace_amid_faults(1805));
}

#[test]
fn a_download_is_exact_after_any_fault_that_can_be_seen() {
    let (content, other) = (noise(9000), noise(9001));
    for verify in [false, true] {
        let prepare = || Fixture::with(&[("LOG1.DAT", &content), ("LOG5.DAT", &other)]);
        let job =
            |fixture: &mut Fixture| fixture.fetch(&DownloadRequest { verify, ..fixture.order("LOG1.DAT") });
        sweep(prepare, job, |fixture, outcome, case| {
            assert_eq!(outcome, Ok(()), "{case}");
            // One reading cannot show a changed byte of the data or of the file's name.
            let unseen = ["CorruptReply { at: 8,", "CorruptReply { at: 40,", "CorruptRequest"]
                .iter()
                .any(|fault| case.starts_with(fault));
            let saved = fs::read(fixture.local("down")).unwrap();
            assert!(saved == content || (unseen && !verify && saved.len() == content.len()), "{case}");
        });
    }
}

#[test]
fn two_readings_that_went_wrong_alike_do_not_confirm_each_other() {
    // A reply that is heard twice passes for that of the next `R`, and shifts its data the same way each time.
    let content = noise(300);
    let read_twice = |repeated: &[usize]| {
        let mut fixture = Fixture::with(&[("LOG.DAT", &content)]);
        fixture.rig().faults.at_step.extend(repeated.iter().map(|&step| (step, LineFault::RepeatedReply)));
        let outcome = fixture.fetch(&DownloadRequest { verify: true, ..fixture.order("LOG.DAT") });
        assert_eq!(outcome, Ok(()), "{repeated:?}");
        assert!(fs::read(fixture.local("down")).unwrap() == content, "{repeated:?}");
        fixture.rig().steps
    };
    for first in 0..read_twice(&[]) {
        for second in first + 1..read_twice(&[first]) {
            read_twice(&[first, second]);
        }
    }
}

#[test]
fn renaming_making_and_removing_happen_once_after_any_fault() {
    let prepare = || Fixture::with(&[("D/OLD.TXT", b"old"), ("D/GONE/IN.TXT", b"in")]);
    let job = |fixture: &mut Fixture| {
        fixture.run(|client| {
            client.rename(&path("D/OLD.TXT"), &"RENAMED.TXT".parse().unwrap())?;
            client.remove(&path("D"), &["GONE".parse().unwrap()], true, &|_| {})
        })
    };
    sweep(prepare, job, |fixture, outcome, case| {
        if !case.starts_with("Unplugged") {
            assert_eq!(outcome, Ok(()), "{case}");
            assert_eq!(fixture.names(), ["D/", "D/RENAMED.TXT"], "{case}");
        }
        assert!(fixture.card().values().any(|bytes| bytes == b"old"), "{case}");
    });
    let job = |fixture: &mut Fixture| fixture.run(|client| client.make_folder(&path("D/NEW")));
    sweep(prepare, job, |fixture, outcome, case| {
        if !case.starts_with("Unplugged") {
            assert!(outcome.is_ok() && fixture.card().contains_key("D/NEW/"), "{case}");
        }
    });
}

#[test]
fn settings_end_as_wanted_after_any_fault() {
    let prepare = || {
        let fixture = Fixture::with(&[]);
        fixture.rig().device.jumper = true;
        fixture.set('A', "2");
        fixture.set('B', "9600");
        fixture
    };
    let job = |fixture: &mut Fixture| fixture.run(|client| client.configure(&Setting::FOR_SL_DATA));
    sweep(prepare, job, |fixture, outcome, case| {
        let stored: Vec<String> = fixture.rig().device.settings.values().cloned().collect();
        if !case.starts_with("Unplugged") {
            assert!(outcome.is_ok(), "{case}: {outcome:?}");
            assert_eq!(stored, ["128", "9600", "I", "N", "N", "1", "250"], "{case}");
        }
    });
}

#[test]
fn a_late_answer_is_not_taken_for_one_at_another_rate() {
    for delay in (1000..9000).step_by(250).map(Duration::from_millis) {
        let mut fixture = Fixture::with(&[("A.TXT", b"a")]);
        fixture.rig().faults.at_step.insert(0, LineFault::LateReply(delay));
        assert_eq!(fixture.get("A.TXT"), Ok(b"a".to_vec()), "{delay:?}");
        assert_eq!(fixture.client_state.baud(), FRAMING.baud, "{delay:?}");
    }
}
