//! What is peculiar to fast mode. The sweeps cover it too.

use super::*;

const OVERFLOW: u16 = 1 << 6;

fn site(rows: i64, round_trip_ms: u64) -> Site {
    Site::new(card(rows), None, Duration::from_millis(round_trip_ms)).in_fast_mode()
}

fn complete(site: &mut Site) -> Duration {
    site.download().unwrap();
    assert!(site.file_equals_card());
    site.elapsed()
}

#[test]
fn it_hides_the_delay_without_overrunning_any_kind_of_logger() {
    for readings in all_readings() {
        let (mut fast, mut plain) = (site(400, 700), site(400, 700));
        plain.profile.fast = Fast::Off;
        [&fast, &plain].iter().for_each(|site| site.rig().device.readings = readings);
        assert!(complete(&mut fast) * 3 < complete(&mut plain), "{readings:?}");
        assert_eq!((fast.rig().device.status & OVERFLOW, fast.profile.fast), (0, Fast::On));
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
    plain.profile.fast = Fast::Off;
    assert_eq!(complete(&mut fast), complete(&mut plain));
}

#[test]
fn an_overrun_ends_it_for_good() {
    let mut site = site(200, 700);
    site.rig().device.pause = Some((20, Duration::from_millis(500)));
    complete(&mut site);
    assert_eq!((site.profile.fast, site.rig().device.status), (Fast::Overran, HEALTHY | OVERFLOW));
    site.rig().device.status = HEALTHY;
    site.file.bytes.clear();
    complete(&mut site);
    assert_eq!((site.profile.fast, site.rig().device.status), (Fast::Overran, HEALTHY));
}

#[test]
fn it_waits_while_the_overflow_alarm_could_not_warn() {
    let mut site = site(200, 700);
    site.rig().device.status |= OVERFLOW;
    let reads = site.rig().device.card.len() as u32 / 100;
    assert!(complete(&mut site) > Duration::from_millis(700) * reads);
    assert_eq!(site.profile.fast, Fast::Blind);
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
