//! Bad points and dead slaves, which must cost the others nothing.

use super::*;
use crate::modbus::{Exception, Unit};

fn registers(slave: u8, addresses: &[u16]) -> Vec<String> {
    addresses.iter().map(|address| format!("{slave}:holding:{address}:u16")).collect()
}

/// Returns how many different seconds have a round with this value in `column`.
fn seconds_with(rounds: &[(u64, Reading)], column: usize, value: &str) -> usize {
    let mut seconds: Vec<u64> = rounds
        .iter()
        .filter(|(_, reading)| cells(reading)[column] == value)
        .map(|(second, _)| *second)
        .collect();
    seconds.dedup();
    seconds.len()
}

#[test]
fn a_request_over_a_hole_is_split_once_whether_it_is_refused_or_ignored() {
    for (mode, never_refuses) in Mode::ALL.into_iter().flat_map(|mode| [(mode, false), (mode, true)]) {
        let instrument = Instrument { never_refuses, ..numbered(1, [0, 1, 2, 6, 7]) };
        let mut bench = Bench::new(mode, vec![instrument], &registers(1, &[0, 1, 2, 6, 7]));
        assert_eq!(
            cells(&bench.round(Pace::Once)),
            ["1000", "1001", "1002", "1006", "1007"],
            "{mode} {never_refuses}"
        );
        bench.take_requests();
        assert_eq!(bench.round(Pace::Once).read_count(), 5);
        assert_eq!(bench.take_requests(), [(0, 3), (6, 2)], "{mode} {never_refuses}");
    }
}

#[test]
fn a_slave_that_sends_few_registers_at_once_gives_them_all() {
    let instrument = Instrument { most_registers: 10, ..numbered(1, 0..100) };
    let mut bench = Bench::new(Mode::Rtu, vec![instrument], &registers(1, &Vec::from_iter(0..100)));
    assert_eq!(cells(&bench.round(Pace::Once)), Vec::from_iter((1000..1100).map(|value| value.to_string())));
}

#[test]
fn a_bad_point_at_any_place_spoils_no_neighbour() {
    for (mode, never_refuses) in Mode::ALL.into_iter().flat_map(|mode| [(mode, false), (mode, true)]) {
        for bad in 0..5 {
            let instrument =
                Instrument { never_refuses, ..numbered(1, (0..5).filter(|address| *address != bad)) };
            let mut bench = Bench::new(mode, vec![instrument], &registers(1, &[0, 1, 2, 3, 4]));
            let expected =
                Vec::from_iter((0..5).map(|address| {
                    if address == bad { String::new() } else { (1000 + address).to_string() }
                }));
            let case = format!("{mode}, point {bad}, ignored: {never_refuses}");
            assert_eq!(cells(&bench.round(Pace::Once)), expected, "{case}");
            let (rounds, good) = (bench.rounds_for(300), usize::from((bad + 1) % 5));
            assert!(
                seconds_with(&rounds, good, &expected[good]) >= 297,
                "{case}: {}",
                seconds_with(&rounds, good, &expected[good])
            );
            let last = &rounds[rounds.len() - 1].1;
            assert!(last.has_bad_points && last.silent_slaves.is_empty(), "{case}");
        }
    }
}

#[test]
fn a_dead_slave_leaves_empty_cells_and_the_others_their_pace_until_it_returns() {
    for (mode, reports_silence) in
        [(Mode::Ascii, false), (Mode::Rtu, false), (Mode::Tcp, false), (Mode::Tcp, true)]
    {
        let places = [registers(1, &[0, 20, 40, 60]), registers(2, &[0])].concat();
        let mut bench = Bench::new(mode, vec![numbered(1, 0..70), numbered(2, 0..1)], &places);
        bench.rig.lock().unwrap().device.gateway.reports_silence = reports_silence;
        assert_eq!(bench.rounds_for(3)[0].1.read_count(), 5);

        bench.line(|line| line.instruments[0].is_on = false);
        let rounds = bench.rounds_for(300);
        assert!(seconds_with(&rounds, 4, "2000") >= 297, "{mode}: {}", seconds_with(&rounds, 4, "2000"));
        assert!(
            rounds
                .iter()
                .all(|(_, reading)| cells(reading)[..4] == ["", "", "", ""] && !reading.has_bad_points),
            "{mode}"
        );
        let error = if reports_silence {
            ModbusError::Exception(Slave::FIRST, Exception(11))
        } else {
            ModbusError::NoReply(Slave::FIRST)
        };
        let last = &rounds[rounds.len() - 1].1;
        assert_eq!(
            (&last.values[3], &last.silent_slaves[..]),
            (&Err(Unread::Failed(error)), &[Slave::FIRST][..]),
            "{mode}"
        );

        bench.line(|line| line.instruments[0].is_on = true);
        assert!(seconds_with(&bench.rounds_for(60), 3, "1060") >= 33, "{mode}");
    }
}

#[test]
fn one_reading_spends_four_timeouts_on_a_dead_slave_however_many_points_it_has() {
    let places =
        [registers(1, &Vec::from_iter((0..40).map(|point| 20 * point))), registers(2, &[0])].concat();
    let mut bench = Bench::new(Mode::Rtu, vec![numbered(2, 0..1)], &places);
    assert_eq!(cells(&bench.round(Pace::Once))[40], "2000");
    assert!(bench.elapsed() < 9 * SECOND / 2, "{:?}", bench.elapsed());
}

#[test]
fn a_sensor_with_one_function_and_no_exceptions_is_read_again_at_once_after_a_silence() {
    for places in [registers(1, &[0]), registers(1, &[0, 1])] {
        let sensor = Instrument { never_refuses: true, ..numbered(1, 0..2) };
        let mut bench = Bench::new(Mode::Rtu, vec![sensor], &places);
        bench.rounds_for(2);
        bench.line(|line| line.instruments[0].is_on = false);
        bench.rounds_for(10);
        bench.line(|line| line.instruments[0].is_on = true);
        assert!(seconds_with(&bench.rounds_for(20), 0, "1000") >= 16, "{places:?}");
    }
}

#[test]
fn a_slow_slave_that_was_absent_at_first_is_found_by_its_late_reply() {
    let slow = Instrument { delay: Duration::from_millis(800), is_on: false, ..numbered(1, 0..1) };
    let mut bench = Bench::new(
        Mode::Rtu,
        vec![slow, numbered(2, 0..1)],
        &[registers(1, &[0]), registers(2, &[0])].concat(),
    );
    bench.rounds_for(10);
    bench.line(|line| line.instruments[0].is_on = true);
    assert!(seconds_with(&bench.rounds_for(120), 0, "1000") >= 50);
}

#[test]
fn a_float_that_is_no_number_is_empty_and_no_fault() {
    let mut instrument = Instrument::empty(1);
    instrument.put(HOLDING, 0, &[f32::NAN, f32::INFINITY, 1.5].map(f32::to_be_bytes).concat());
    let mut bench =
        Bench::new(Mode::Rtu, vec![instrument], &["1:holding:0:f32", "1:holding:2:f32", "1:holding:4:f32"]);
    let (_, reading) = bench.rounds_for(5).pop().unwrap();
    assert_eq!(
        (cells(&reading), reading.has_bad_points),
        (vec![String::new(), String::new(), "1.5".into()], false)
    );
}

#[test]
fn a_slow_slave_that_was_absent_at_first_is_given_its_whole_timeout_on_a_shared_line() {
    let slow = Instrument { delay: Duration::from_millis(800), is_on: false, ..numbered(1, 0..1) };
    let mut bench = Bench::new(Mode::Rtu, vec![slow], &registers(1, &[0]));
    bench.bus.is_shared = true;
    bench.rounds_for(10);
    bench.line(|line| line.instruments[0].is_on = true);
    let mut is_read = || {
        // The other station hears whatever comes late.
        bench.clock.sleep(SECOND);
        bench.with_master(|master, _| Ok(master.take_latecomers(Duration::ZERO)?)).unwrap();
        let step = bench.with_master(|master, reader| Ok(reader.step(master, Pace::Every(10 * SECOND))?));
        step.unwrap().is_some_and(|reading| reading.read_count() == 1)
    };
    assert!((0..120).any(|_| is_read()));
}

#[test]
fn a_write_that_a_gateway_had_no_reply_to_is_read_back_and_not_called_a_failure() {
    let late = Instrument { delay: Duration::from_millis(300), ..numbered(1, 0..1) };
    let mut bench = Bench::new(Mode::Tcp, vec![late], &registers(1, &[0]));
    let written = bench
        .with_master(|master, _| master.write(Unit::One(Slave::FIRST), Block::FIRST_REGISTER, &[7], false));
    let held = bench.line(|line| line.instruments[0].cells[&(HOLDING, 0)]);
    assert_eq!((written, held), (Err(ModbusError::Unconfirmed(Slave::FIRST)), 7));
}
