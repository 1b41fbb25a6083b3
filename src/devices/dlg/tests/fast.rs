//! What is peculiar to fast mode. The sweeps cover it too.

use super::*;

const OVERFLOW: u16 = 1 << 6;

fn fixture(rows: i64, round_trip_ms: u64) -> Fixture {
    Fixture::new(card(rows), None, Duration::from_millis(round_trip_ms)).in_fast_mode()
}

fn complete(fixture: &mut Fixture) -> Duration {
    fixture.complete("in fast mode");
    fixture.elapsed()
}

#[test]
fn it_hides_the_delay_without_overrunning_any_kind_of_logger() {
    for readings in all_readings() {
        let (mut fast, mut plain) = (fixture(1600, 700), fixture(1600, 700));
        plain.client_state.fast = FastMode::Off;
        [&fast, &plain].iter().for_each(|fixture| fixture.rig().device.readings = readings);
        // The first contact also pays, once, for finding out the logger's dialect.
        let [fast_time, plain_time] = [&mut fast, &mut plain].map(|fixture| {
            let first = complete(fixture);
            fixture.file.bytes.clear();
            [first, complete(fixture) - first]
        });
        let gains = [0, 1].map(|contact| plain_time[contact].div_duration_f64(fast_time[contact]));
        assert!(gains[0] > 4.0 && gains[1] > 4.5, "{gains:?} {readings:?}");
        assert_eq!((fast.rig().device.status & OVERFLOW, fast.client_state.fast), (0, FastMode::On));
    }
}

#[test]
fn jitter_slows_it_down_instead_of_overrunning() {
    for jitter in [10, 30, 60, 120, 250] {
        let mut fixture = fixture(1000, 700);
        fixture.rig().jitter = Duration::from_millis(jitter);
        complete(&mut fixture);
        assert_eq!(fixture.rig().device.status, HEALTHY, "{jitter} ms");
    }
}

#[test]
fn on_a_cable_it_changes_nothing() {
    let (mut fast, mut plain) = (fixture(100, 0), fixture(100, 0));
    plain.client_state.fast = FastMode::Off;
    assert_eq!(complete(&mut fast), complete(&mut plain));
}

#[test]
fn an_overrun_ends_it_for_good() {
    let mut fixture = fixture(200, 700);
    fixture.rig().device.pause = Some((20, Duration::from_millis(500)));
    complete(&mut fixture);
    assert_eq!(fixture.client_state.fast, FastMode::Overran);
    assert_eq!(fixture.rig().device.status, HEALTHY | OVERFLOW);
    fixture.rig().device.status = HEALTHY;
    fixture.file.bytes.clear();
    complete(&mut fixture);
    assert_eq!((fixture.client_state.fast, fixture.rig().device.status), (FastMode::Overran, HEALTHY));
}

#[test]
fn it_waits_while_the_overflow_alarm_could_not_warn() {
    let mut fixture = fixture(200, 700);
    fixture.rig().device.status |= OVERFLOW;
    let reads = fixture.rig().device.card.len() as u32 / 100;
    assert!(complete(&mut fixture) > Duration::from_millis(700) * reads);
    assert_eq!(fixture.client_state.fast, FastMode::Blind);
}

#[test]
fn a_lost_reply_and_a_repeated_one_never_cancel_out() {
    for (first, gap) in pairs(8..30, 1..6) {
        for faults in [[Fault::LostReply, Fault::RepeatedReply], [Fault::RepeatedReply, Fault::LostReply]] {
            let mut fixture = fixture(60, 700);
            fixture.rig().faults.at_step.extend([(first, faults[0]), (first + gap, faults[1])]);
            complete(&mut fixture);
        }
    }
}
