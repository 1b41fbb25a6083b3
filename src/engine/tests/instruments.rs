//! A Modbus instrument as a station: its rows, and what needs attention.

use std::fs;

use super::*;
use crate::devices::instrument::InstrumentError;
use crate::logfile::{Doubt, Index, Monitor};
use crate::modbus::{Block, Mode, Slave};
use crate::simulator::instrument::{Bus, Instrument};
use crate::store::BusPlan;

fn meter(points: &str, more: &[(Field, &str)]) -> (Bench, SharedRig<Bus>) {
    let bench = Bench::new("modbus", &[&[(Field::Point, points)], more].concat());
    let mut instrument = Instrument::empty(1);
    instrument.put(
        3,
        0,
        &[&u64::MAX.to_be_bytes()[..], &229.438_f32.to_be_bytes(), &f32::MAX.to_be_bytes()].concat(),
    );
    let rig = Rig::new(Bus::new(vec![instrument]), None, LineSetup::default()).shared();
    bench.environment.plug_in("a", rig.clone());
    (bench, rig)
}

fn rows(bench: &Bench) -> Vec<String> {
    let log = fs::read_to_string(bench.file()).unwrap_or_default();
    log.lines().filter(|line| line.starts_with(char::is_numeric)).map(|line| line[20..].to_owned()).collect()
}

#[test]
fn a_collection_writes_every_digit_and_leaves_what_was_not_read_empty() {
    let (bench, _) = meter(
        "E=1:holding:0:u64\nV=1:holding:4:f32\nBig=1:holding:6:f32\nNo=1:holding:8:u16\nGone=2:holding:0:u16",
        &[],
    );
    assert_eq!(bench.run(&COLLECT).0, Ok(()));
    assert_eq!(rows(&bench), ["18446744073709551615\t229.438\t3.4028235e+38\t\t\t3"]);
    let latest = bench.health().latest.unwrap().readings;
    assert_eq!(
        Vec::from_iter(latest.iter().map(|reading| reading.value)),
        [u64::MAX as f64, 229.438, 3.4028235e38, 3.0]
    );
    assert_eq!(bench.attention(), ["dead-board", "warning"]);
    let index =
        Index::open(&bench.file(), &Monitor { cancel: &Cancel::default(), progress: &|_| {} }).unwrap();
    assert_eq!(index.doubts(), [Doubt::Rounded("E".into())]);
}

#[test]
fn a_collection_that_reads_nothing_fails_and_writes_no_row() {
    for points in ["", "No=1:holding:8:u16", "Gone=2:holding:0:u16"] {
        let (bench, _) = meter(points, &[]);
        let outcome = bench.run(&COLLECT).0;
        assert!(
            matches!(
                outcome,
                Err(JobError::Instrument(InstrumentError::NoPoints | InstrumentError::Unread(..)))
            ),
            "{outcome:?}"
        );
        assert_eq!((rows(&bench).len(), bench.attention()), (0, vec!["failed"]), "{points}");
    }
}

#[test]
fn a_recorded_point_that_stops_being_given_needs_attention_until_it_is_back() {
    let (bench, rig) = meter("V=1:holding:4:f32\nW=1:holding:6:u16", &[(Field::Record, "1s")]);
    let mut session = bench.start_recording();
    bench.poll_for(&mut session, 5);
    assert_eq!(bench.attention(), [""; 0]);
    rig.lock().unwrap().device.instruments[0].cells.remove(&(3, 6));
    bench.poll_for(&mut session, 5);
    assert_eq!((bench.attention(), rows(&bench).pop()), (vec!["alarm"], Some("229.438\t\t1".to_owned())));
    rig.lock().unwrap().device.instruments[0].cells.insert((3, 6), 5);
    bench.poll_for(&mut session, 2);
    assert_eq!((bench.attention(), rows(&bench).pop()), (vec![], Some("229.438\t5\t2".to_owned())));
}

#[test]
fn a_recording_that_can_read_nothing_is_never_well() {
    for (points, concern) in [
        ("", "not-recording"),
        ("No=1:holding:8:u16", "not-recording"),
        ("Gone=2:holding:0:u16", "dead-board"),
    ] {
        let (bench, _) = meter(points, &[(Field::Record, "1s")]);
        bench.poll_for(&mut bench.start_recording(), 30);
        assert!(
            rows(&bench).is_empty() && bench.attention().contains(&concern),
            "{points}: {:?}",
            bench.attention()
        );
    }
}

#[test]
fn a_recording_takes_up_new_points_under_a_new_legend_and_checks_their_limits() {
    let (bench, _) = meter("V=1:holding:4:f32", &[(Field::Record, "10s"), (Field::Limit, "V=..200")]);
    let mut session = bench.start_recording();
    bench.poll_for(&mut session, 25);
    let mut draft = Draft::from(&bench.station);
    draft.set(Field::Point, "V=1:holding:4:f32\nW=1:holding:6:u16");
    let changed = draft.validate(bench.environment.home.folder()).unwrap();
    assert!(changed.connects_like(&bench.station));
    session.station = changed;
    bench.poll_for(&mut session, 20);
    assert_eq!((bench.rows_by_header(), bench.attention()), (vec![3, 2], vec!["past-limit"]));
}

#[test]
fn a_slow_recording_asks_only_for_its_rows_and_makes_up_one_that_was_missed() {
    let (bench, rig) = meter("V=1:holding:4:f32", &[(Field::Record, "10m")]);
    let mut session = bench.start_recording();
    bench.poll_for(&mut session, 1790);
    assert_eq!((rows(&bench).len(), rig.lock().unwrap().device.requests.len()), (3, 3));
    for (is_on, seconds, count) in [(false, 60, 3), (true, 10, 4)] {
        rig.lock().unwrap().device.instruments[0].is_on = is_on;
        bench.poll_for(&mut session, seconds);
        assert_eq!(rows(&bench).len(), count);
    }
}

#[test]
fn gmt_boards_are_collected_through_a_gateway_which_explains_a_silent_one() {
    use crate::simulator::{ModbusGateway, gmt};
    for (address, code) in [(128, None), (5, Some("modbus-exception-gateway"))] {
        let bench = Bench::new("gmt", &[(Field::Modbus, "tcp")]);
        let boards = ModbusGateway::new(gmt::Bus::lively(&[(address, 141)], &*bench.clock));
        bench.environment.plug_in("a", Rig::new(boards, None, LineSetup::default()).shared());
        let failure = bench.run(&COLLECT).0.err().map(|error| (TRANSLATOR.problem)(&error).code);
        assert_eq!((failure.as_deref(), rows(&bench).len()), (code, usize::from(code.is_none())));
    }
}

#[test]
fn a_point_that_is_always_refused_stays_an_alarm_from_day_to_day() {
    let (bench, _) = meter("V=1:holding:4:f32\nNo=1:holding:8:u16", &[(Field::Record, "12h")]);
    let mut session = bench.start_recording();
    for half_days in 0..8 {
        bench.poll_for(&mut session, 2);
        assert_eq!(bench.attention().contains(&"alarm"), half_days >= 2, "{half_days}");
        bench.clock.sleep(12 * HOUR);
    }
}

#[test]
fn reading_registers_again_and_again_costs_a_recording_no_round() {
    let (bench, _) = meter("V=1:holding:4:f32\nNo=1:input:8:u16", &[(Field::Record, "1s")]);
    let mut session = bench.start_recording();
    let read = Job::Registers(RegisterJob::Read(Mode::Rtu, Slave::FIRST, Block::FIRST_REGISTER));
    for _ in 0..2 {
        session.poll(&Cancel::default()).unwrap();
        session.run(&read, &Cancel::default()).unwrap();
    }
    assert_eq!(rows(&bench), ["229.438\t\t1"]);
}

#[test]
fn a_board_s_reading_from_before_a_long_gap_is_in_no_later_row() {
    use crate::simulator::gmt::{Board, Bus};
    let bench = Bench::new("gmt", &[(Field::Record, "1m")]);
    let watched = [1, 2].map(|address| Slave::new(address).unwrap()).into();
    BusPlan { watched, ..BusPlan::default() }.save(&bench.environment.home, &bench.station.name).unwrap();
    let boards = [1, 2].map(|address| Board::new(address, 9, &*bench.clock).unwrap());
    let rig = Rig::new(Bus::new(boards.into()), None, LineSetup::default()).shared();
    bench.environment.plug_in("a", rig.clone());
    let mut session = bench.start_recording();
    bench.poll_for(&mut session, 10);
    bench.clock.sleep(HOUR);
    rig.lock().unwrap().device.boards.iter_mut().for_each(|board| board.analogue.fill(777));
    bench.poll_for(&mut session, 5);
    assert_eq!(Vec::from_iter(rows(&bench).iter().map(|row| row.matches("\t777").count())), [0, 2]);
}
