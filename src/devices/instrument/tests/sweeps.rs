//! Every fault of the line at every step. A value may be missing after one, and is never wrong or old.

use super::*;
use crate::modbus::Unit;
use crate::simulator::Fault;

const ROUNDS: u16 = 4;

/// TCP delivers its bytes intact, so Modbus TCP has no checksum. A faulty gateway can still spoil the header.
fn faults(mode: Mode) -> Vec<Fault> {
    let mut faults = Fault::of_replies(&[700, 1200, 2300, 15_000]);
    if mode == Mode::Tcp {
        faults.retain(|fault| !matches!(fault, Fault::CorruptReply { .. } | Fault::CorruptRequest));
        faults.extend((0..9).flat_map(|at| [1, 0x80].map(|mask| Fault::CorruptReply { at, mask })));
    }
    faults
}

/// Runs `job` with each fault at each step that it takes on a clean line, with and without an echo.
fn sweep(prepare: impl Fn(Mode) -> Bench, job: impl Fn(&mut Bench, &str)) {
    for (mode, echoes) in [(Mode::Ascii, false), (Mode::Rtu, false), (Mode::Rtu, true), (Mode::Tcp, false)] {
        let prepare = || {
            let bench = prepare(mode);
            bench.line(|line| line.echoes = echoes);
            bench.rig.lock().unwrap().faults.spares_echo = echoes;
            bench
        };
        let mut clean = prepare();
        job(&mut clean, "clean");
        let steps = clean.rig.lock().unwrap().steps.min(12);
        for (step, fault) in Fault::at_each(0..steps, &faults(mode)) {
            let mut bench = prepare();
            bench.rig.lock().unwrap().faults.at_step.insert(step, fault);
            job(&mut bench, &format!("{fault:?} at step {step} in {mode}, echo {echoes}"));
        }
    }
}

/// Its requests all have one shape, so that any reply could pass for any other. One of them is refused.
fn alike_requests(mode: Mode) -> Bench {
    let places = [
        "1:holding:0:u32",
        "1:holding:100:u32",
        "1:holding:200:u32",
        "1:holding:300:u32",
        "1:holding:400:u32",
        "2:holding:0:u32",
    ];
    Bench::new(mode, vec![numbered(1, [0, 1, 100, 101, 300, 301, 400, 401]), numbered(2, 0..2)], &places)
}

/// Gives every register a value that it has in no other round, and returns the cells that the round should have.
fn move_on(bench: &Bench, round: u16) -> Vec<String> {
    let value = |slave: u16, address: u16| 10_000 * (round % 6) + 1000 * slave + address;
    bench.line(|line| {
        for instrument in &mut line.instruments {
            let slave = instrument.address.into();
            instrument.cells.iter_mut().for_each(|(&(_, address), word)| *word = value(slave, address));
        }
    });
    let cell = |(slave, address)| {
        (u32::from(value(slave, address)) << 16 | u32::from(value(slave, address + 1))).to_string()
    };
    let mut cells = [(1, 0), (1, 100), (1, 200), (1, 300), (1, 400), (2, 0)].map(cell);
    cells[2].clear();
    cells.into()
}

fn assert_right_or_empty(reading: &Reading, expected: &[String], case: &str) {
    let got = cells(reading);
    assert!(
        got.iter().zip(expected).all(|(got, expected)| got.is_empty() || got == expected),
        "{case}: {got:?}, not {expected:?}"
    );
}

#[test]
fn no_fault_gives_a_point_the_value_of_another_or_of_an_earlier_round() {
    for pace in [Pace::Once, Pace::Every(SECOND)] {
        sweep(alike_requests, |bench, case| {
            for round in 0..ROUNDS {
                let expected = move_on(bench, round);
                assert_right_or_empty(&bench.round(pace), &expected, case);
            }
            bench.clock.sleep(20 * SECOND);
            let expected = move_on(bench, ROUNDS);
            assert_eq!(cells(&bench.round(Pace::Once)), expected, "{case}");
        });
    }
}

#[test]
fn a_lost_or_damaged_frame_costs_a_single_reading_no_value() {
    sweep(alike_requests, |bench, case| {
        let expected = move_on(bench, 0);
        let reading = bench.round(Pace::Once);
        // A late reply also holds up those behind it on the simulated line.
        if case.starts_with("LateReply") {
            assert_right_or_empty(&reading, &expected, case)
        } else {
            assert_eq!(cells(&reading), expected, "{case}")
        }
    });
}

#[test]
fn a_write_is_sent_once_and_succeeds_only_if_it_was_carried_out() {
    for values in [&[7][..], &[7, 8]] {
        sweep(alike_requests, |bench, case| {
            let block = Block::of(Table::Holding, 0, values.len() as u16);
            let written =
                bench.with_master(|master, _| master.write(Unit::One(Slave::FIRST), block, values, false));
            let (writes, held) = bench.line(|line| {
                (
                    line.requests.iter().filter(|request| request[1] > 4).count(),
                    line.instruments[0].cells[&(HOLDING, 0)],
                )
            });
            assert!(
                writes <= 1 && (written.is_err() || held == 7) && (written.is_ok() || case != "clean"),
                "{case}: {written:?}"
            );
        });
    }
}

#[test]
fn seeded_mixtures_of_faults_give_no_wrong_value_and_are_recovered_from() {
    for seed in crate::mixtures::seeds(60) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mode = Mode::ALL[random.usize(..Mode::ALL.len())];
        let (mut bench, faults) = (alike_requests(mode), faults(mode));
        bench.line(|line| line.instruments[0].never_refuses = random.bool());
        let steps: Vec<usize> = (0..400).filter(|_| random.u8(..8) == 0).collect();
        let plan = steps.into_iter().map(|step| (step, faults[random.usize(..faults.len())]));
        bench.rig.lock().unwrap().faults.at_step = plan.collect();
        for round in 0..40 {
            // A duplicate passes for the answer to the very same request, if that follows within milliseconds.
            bench.clock.sleep(SECOND / 5);
            let expected = move_on(&bench, round);
            let reading = bench.round(if round % 3 == 0 { Pace::Once } else { Pace::Every(SECOND) });
            assert_right_or_empty(&reading, &expected, &format!("seed {seed}, round {round}"));
        }
        bench.rig.lock().unwrap().faults.at_step.clear();
        bench.clock.sleep(30 * SECOND);
        let expected = move_on(&bench, 40);
        bench.round(Pace::Once);
        assert_eq!(cells(&bench.round(Pace::Once)), expected, "seed {seed} did not recover");
    }
}
