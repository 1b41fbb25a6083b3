//! Clocks that are set unattended, left alone, or kept on standard time.

use super::*;
use crate::devices::clock::ClockSetting;
use crate::logfile::Stamp;
use crate::simulator::{Device, gmt, rtu};

const DAY: SignedDuration = SignedDuration::from_hours(24);
const YEAR: SignedDuration = SignedDuration::from_hours(365 * 24);
const MINUTE: SignedDuration = SignedDuration::from_mins(1);

impl Bench {
    pub(super) fn plug_in<D: Device + 'static>(&self, device: D) -> SharedRig<D> {
        let rig = Rig::new(device, None, LineSetup::default()).shared();
        self.environment.plug_in("a", rig.clone());
        rig
    }

    fn step_pc(&self, step: SignedDuration) {
        self.clock.step_wall_clock_at(self.clock.now(), step);
    }

    /// Whether a collection set the clock, and what it said of clocks.
    fn collect(&self) -> (bool, Option<ClockWarning>) {
        let of_clock = |notice| if let Notice::Clock(warning) = notice { Some(warning) } else { None };
        let warning = self.notices(&COLLECT).into_iter().find_map(of_clock);
        assert!(warning.is_none() || self.attention().contains(&"warning"));
        (self.health().history.records.last().unwrap().clock_set, warning)
    }

    fn drift(&self) -> i64 {
        self.health().history.contact.unwrap().drift_seconds.unwrap()
    }
}

/// An SL-Data that agrees with the PC, and may be set when two minutes off.
fn logger(more: &[(Field, &str)]) -> (Bench, SharedRig<Logger>) {
    let bench = Bench::new("dlg", &[&[(Field::MaxDrift, "2m")], more].concat());
    let card = b"\r\n\r\nTitle\r\nData\tOra\tT\r\n04/03/2025\t11:00:00\t1";
    let rig = bench.plug_in(Logger::new(card.into(), &*bench.clock));
    (bench, rig)
}

fn shift(rig: &SharedRig<Logger>, by: SignedDuration) {
    rig.lock().unwrap().device.shift_clock(by);
}

#[test]
fn a_pc_that_is_far_wrong_sets_no_logger_with_or_without_a_history() {
    for step in [-24 * YEAR, -YEAR, -30 * DAY, -120 * MINUTE, 120 * MINUTE, 3 * DAY, 10 * YEAR] {
        for has_history in [false, true] {
            let (bench, _rig) = logger(&[]);
            if has_history {
                assert_eq!(bench.collect(), (false, None));
            }
            bench.step_pc(step);
            for _ in 0..3 {
                assert!(matches!(bench.collect(), (false, Some(_))), "{step:?}");
                bench.clock.sleep(24 * HOUR);
            }
            bench.step_pc(-step);
            assert_eq!(bench.collect(), (false, None), "{step:?}");
            assert!(bench.drift().abs() <= 1 && bench.attention().is_empty());
        }
    }
}

#[test]
fn a_pc_that_went_back_a_little_is_not_believed_before_it_has_caught_up() {
    let (bench, _rig) = logger(&[]);
    bench.collect();
    bench.step_pc(-30 * MINUTE);
    for _ in 0..3 {
        assert!(matches!(bench.collect(), (false, Some(ClockWarning::NotSet(PcDoubt::WentBack { .. })))));
    }
    bench.clock.sleep(HOUR);
    assert_eq!(bench.collect(), (true, None));
}

#[test]
fn two_clocks_that_both_lost_their_time_do_not_vouch_for_each_other() {
    let (bench, rig) = logger(&[]);
    bench.step_pc(-25 * YEAR);
    shift(&rig, -25 * YEAR + 10 * MINUTE);
    assert!(matches!(bench.collect(), (false, Some(ClockWarning::NotSet(PcDoubt::Past(_))))));
}

#[test]
fn a_history_from_a_wrong_future_stops_one_collection_only() {
    let (bench, rig) = logger(&[]);
    bench.step_pc(10 * YEAR);
    bench.collect();
    bench.collect();
    bench.step_pc(-10 * YEAR);
    shift(&rig, 5 * MINUTE);
    assert!(matches!(bench.collect(), (false, Some(ClockWarning::NotSet(PcDoubt::WentBack { .. })))));
    assert_eq!(bench.collect(), (true, None));
    assert!(bench.drift().abs() <= 1);
}

#[test]
fn a_pc_clock_that_moves_during_the_collection_sets_nothing() {
    let (bench, rig) = logger(&[]);
    shift(&rig, 5 * MINUTE);
    bench.clock.step_wall_clock_at(bench.clock.now() + Duration::from_micros(1), 20 * MINUTE);
    assert_eq!(bench.collect(), (false, Some(ClockWarning::NotSet(PcDoubt::Moved))));
}

#[test]
fn a_logger_that_lost_its_time_is_set() {
    let (bench, rig) = logger(&[]);
    shift(&rig, -25 * YEAR);
    assert_eq!(bench.collect(), (true, None));
    assert!(bench.drift().abs() <= 1);
}

#[test]
fn a_micro_rtu_is_stepped_only_a_little() {
    for (minutes, allowed, is_set) in
        [(5, "2m", true), (-61, "2m", true), (100, "2m", false), (-150, "2h", false)]
    {
        let bench = Bench::new("rtu", &[(Field::MaxDrift, allowed)]);
        let (mut unit, now) =
            (rtu::Unit::new(&*bench.clock, 3, HOUR, rtu::Quirks::default()), bench.clock.now());
        unit.set_time(now, Stamp(unit.time(now).0 + 60 * minutes));
        bench.plug_in(unit);
        let (set, warning) = bench.collect();
        assert_eq!((set, matches!(warning, Some(ClockWarning::TooFar(_)))), (is_set, !is_set), "{minutes}");
        assert!((bench.drift() - if is_set { 0 } else { 60 * minutes }).abs() <= 2, "{minutes}");
    }
}

#[test]
fn a_clock_without_a_date_is_flagged_until_it_is_set() {
    let (bench, rig) = logger(&[]);
    shift(&rig, -2026 * YEAR);
    bench.notices(&Job::Dlg(DlgJob::Status));
    assert_eq!(bench.attention(), ["alarm"]);
    assert_eq!(bench.collect(), (false, Some(ClockWarning::NoDate)));
    bench.notices(&Job::Dlg(DlgJob::SetClock(ClockSetting::Now)));
    assert_eq!((bench.collect(), bench.attention()), ((false, None), vec![]));
}

#[test]
fn a_row_that_a_doubtful_pc_dates_comes_with_a_warning() {
    for kind in ["gmt", "babuc"] {
        let bench = Bench::new(kind, &[]);
        assert_eq!(bench.collect(), (false, None));
        bench.step_pc(-24 * YEAR);
        assert!(matches!(bench.collect(), (false, Some(ClockWarning::RowInDoubt(_)))), "{kind}");
    }
}

#[test]
fn a_recording_warns_of_each_change_of_the_pc_s_clock() {
    for kind in ["babuc", "gmt"] {
        let (bench, (sender, events)) =
            (Bench::new(kind, &[(Field::Record, "1s")]), std::sync::mpsc::channel());
        let emit = Arc::new(move |event| sender.send(event).unwrap());
        let mut session = Session::new(
            bench.station.clone(),
            &bench.environment,
            Persistence::Full,
            Trace::default(),
            emit,
        );
        session.run(&Job::Record, &Cancel::default()).unwrap();
        for (step, warnings) in
            [(SignedDuration::ZERO, 0), (-MINUTE, 1), (DAY, 1), (-24 * YEAR, 2), (SignedDuration::ZERO, 0)]
        {
            bench.step_pc(step);
            for _ in 0..4 {
                session.poll(&Cancel::default()).unwrap();
            }
            let told = events.try_iter().filter(|event| matches!(event, Event::Notice(Notice::Clock(_))));
            assert_eq!(told.count(), warnings, "{kind}, {step:?}");
        }
    }
}

#[test]
fn a_logger_on_standard_time_is_never_moved_by_the_seasons() {
    for (standard, settings) in [("true", 0), ("false", 2)] {
        let (bench, _rig) = logger(&[(Field::StandardTime, standard)]);
        let mut set = 0;
        for _ in 0..12 {
            bench.clock.sleep(30 * 24 * HOUR);
            set += usize::from(bench.collect().0);
            assert!(bench.drift().abs() <= 2);
        }
        assert_eq!(set, settings);
    }
}

#[test]
fn in_summer_every_kind_is_set_to_standard_time_and_dated_by_it() {
    let in_summer = |kind| {
        let bench = Bench::new(kind, &[(Field::StandardTime, "true")]);
        bench.step_pc(120 * DAY);
        assert_eq!(bench.clock.civil().hour(), 13);
        bench
    };
    let now = ClockSetting::Now;

    let bench = in_summer("dlg");
    let rig = bench.plug_in(Logger::new(Vec::new(), &*bench.clock));
    bench.notices(&Job::Dlg(DlgJob::Status));
    assert!((bench.drift() - 3600).abs() <= 1);
    bench.notices(&Job::Dlg(DlgJob::SetClock(now)));
    assert_eq!(rig.lock().unwrap().device.time(bench.clock.now()).hour(), 12);

    let bench = in_summer("rtu");
    let rig = bench.plug_in(rtu::Unit::new(&*bench.clock, 3, HOUR, rtu::Quirks::default()));
    bench.notices(&Job::Rtu(RtuJob::SetClock(now)));
    assert_eq!(rig.lock().unwrap().device.time(bench.clock.now()).civil().hour(), 12);

    let bench = in_summer("gmt");
    let rig = bench.plug_in(gmt::Bus::lively(&[(128, 9)], &*bench.clock));
    bench.notices(&Job::Gmt(GmtJob::Clock(crate::devices::gmt::FACTORY_ADDRESS, Some(now))));
    assert_eq!(rig.lock().unwrap().device.boards[0].clock.unwrap().0[1], 12);

    let (_, events) = in_summer("sdi").run(&Job::Sdi(SdiJob::Clock(Some(now))));
    let hour = |event: &Event| match event {
        Event::Sdi(SdiEvent::Clock(reading)) => reading.device.map(|time| time.hour()),
        _ => None,
    };
    assert_eq!(events.iter().find_map(hour), Some(12));

    for bench in ["gmt", "babuc"].map(in_summer) {
        bench.notices(&COLLECT);
        assert_eq!(bench.health().latest.unwrap().time.civil().hour(), 12);
    }
}
