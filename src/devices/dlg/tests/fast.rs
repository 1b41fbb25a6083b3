//! What is peculiar to fast mode. The sweeps cover it too.

use super::*;

const OVERFLOW: u16 = 1 << 6;

fn site(rows: i64, round_trip_ms: u64) -> Fixture {
    Fixture::new(card(rows), None, Duration::from_millis(round_trip_ms)).in_fast_mode()
}

fn complete(site: &mut Fixture) -> Duration {
    site.download().unwrap();
    assert!(site.file_equals_card());
    site.elapsed()
}

#[test]
fn it_hides_the_delay_without_overrunning_any_kind_of_logger() {
    for readings in all_readings() {
        let (mut fast, mut plain) = (site(1600, 700), site(1600, 700));
        plain.client_state.fast = Fast::Off;
        [&fast, &plain].iter().for_each(|site| site.rig().device.readings = readings);
        // The first contact also pays, once, for finding out the logger's dialect.
        let [fast_time, plain_time] = [&mut fast, &mut plain].map(|site| {
            let first = complete(site);
            site.file.bytes.clear();
            [first, complete(site) - first]
        });
        let gains = [0, 1].map(|contact| plain_time[contact].div_duration_f64(fast_time[contact]));
        assert!(gains[0] > 4.0 && gains[1] > 4.5, "{gains:?} {readings:?}");
        assert_eq!((fast.rig().device.status & OVERFLOW, fast.client_state.fast), (0, Fast::On));
    }
}

#[test]
fn jitter_slows_it_down_instead_of_overrunning() {
    for jitter in [10, 30, 60, 120, 250] {
        let mut site = site(1000, 700);
        site.rig().jitter = Duration::from_millis(jitter);
        complete(&mut site);
        assert_eq!(site.rig().device.status, HEALTHY, "{jitter} ms");
    }
}

#[test]
fn on_a_cable_it_changes_nothing() {
    let (mut fast, mut plain) = (site(100, 0), site(100, 0));
    plain.client_state.fast = Fast::Off;
    assert_eq!(complete(&mut fast), complete(&mut plain));
}

#[test]
fn an_overrun_ends_it_for_good() {
    let mut site = site(200, 700);
    site.rig().device.pause = Some((20, Duration::from_millis(500)));
    complete(&mut site);
    assert_eq!((site.client_state.fast, site.rig().device.status), (Fast::Overran, HEALTHY | OVERFLOW));
    site.rig().device.status = HEALTHY;
    site.file.bytes.clear();
    complete(&mut site);
    assert_eq!((site.client_state.fast, site.rig().device.status), (Fast::Overran, HEALTHY));
}

#[test]
fn it_waits_while_the_overflow_alarm_could_not_warn() {
    let mut site = site(200, 700);
    site.rig().device.status |= OVERFLOW;
    let reads = site.rig().device.card.len() as u32 / 100;
    assert!(complete(&mut site) > Duration::from_millis(700) * reads);
    assert_eq!(site.client_state.fast, Fast::Blind);
}

#[test]
fn a_lost_reply_and_a_repeated_one_never_cancel_out() {
    for (first, gap) in (8..30).flat_map(|first| (1..6).map(move |gap| (first, gap))) {
        for faults in [[Fault::LostReply, Fault::RepeatedReply], [Fault::RepeatedReply, Fault::LostReply]] {
            let mut site = site(60, 700);
            site.rig().faults.at_step.extend([(first, faults[0]), (first + gap, faults[1])]);
            complete(&mut site);
        }
    }
}
