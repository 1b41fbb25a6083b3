//! Checking samples against limits.

use std::fs;

use super::alerts::{FROST, HEADER};
use super::*;

#[test]
fn a_frost_in_the_night_needs_attention_until_it_is_acknowledged() {
    let bench = Bench::new("dlg", &[FROST]);
    bench.plug_in(Logger::new(
        (HEADER.to_owned() + &bench.rows(4, &[9.0, 3.0, -1.8, 8.0, 14.0])).into(),
        &*bench.clock,
    ));
    bench.notices(&COLLECT);
    assert_eq!((bench.extremes(), bench.attention()), (vec![-1.8], vec!["past-limit"]));
    let hours_ago = |hours| bench.clock.civil() - SignedDuration::from_hours(hours);
    let (from, to) = bench.alerts()[0].period();
    assert_eq!([from.hour(), to.unwrap().hour()], [hours_ago(3).hour(), hours_ago(1).hour()]);
    bench.acknowledge();
    assert_eq!((bench.extremes(), bench.attention()), (vec![-1.8], vec![]));
}

#[test]
fn an_excursion_that_spans_collections_is_one_alert_and_outlasts_its_acknowledgement() {
    let (bench, mut log) = (Bench::new("dlg", &[FROST]), HEADER.to_owned());
    for (value, extreme, attention) in
        [(3.0, 3.0, 1), (-2.0, -2.0, 1), (5.1, -2.0, 1), (1.0, -2.0, 1), (9.0, -2.0, 0)]
    {
        log += &bench.rows(0, &[value]);
        fs::write(bench.file(), &log).unwrap();
        assert_eq!(bench.extremes(), [extreme]);
        bench.acknowledge();
        assert_eq!(bench.attention().len(), attention, "{value}");
        bench.clock.sleep(HOUR / 6);
    }
}

#[test]
fn a_first_download_in_several_calls_alerts_only_on_the_last_week() {
    let bench = Bench::new("dlg", &[FROST, (Field::CallLimit, "1m")]);
    let old = bench.rows(20_000, &[[9.0, -1.0, 9.0]; 300].concat()).replacen("/2022", "/2099", 2);
    let card = [HEADER, &old, &bench.rows(8 * 24, &[-2.0, 9.0]), &bench.rows(6 * 24, &[-3.0, 9.0])].concat();
    let line = LineSetup { baud: Some(crate::link::Baud::of(2400)), ..LineSetup::default() };
    bench
        .environment
        .plug_in("a", Rig::new(Logger::new(card.clone().into(), &*bench.clock), None, line).shared());
    bench.notices(&COLLECT);
    assert_eq!((bench.attention(), bench.alert_kinds()), (vec!["incomplete"], vec!["incomplete".to_owned()]));
    while fs::read_to_string(bench.file()).unwrap() != card {
        assert_eq!(bench.extremes(), [0.0; 0]);
        bench.notices(&COLLECT);
    }
    assert_eq!(bench.alert_kinds(), ["incomplete ended", "past-limit ended"][..]);
    assert_eq!(bench.extremes(), [-3.0]);
}

#[test]
fn later_samples_are_checked_however_old_or_wrongly_dated() {
    let bench = Bench::new("dlg", &[FROST]);
    let rig = bench
        .plug_in(Logger::new((HEADER.to_owned() + &bench.rows(220_000, &[-1.0, 9.0])).into(), &*bench.clock));
    bench.notices(&COLLECT);
    assert_eq!(bench.extremes(), [0.0; 0]);
    for (hours_ago, frost) in [(219_000, -2.0), (500, -3.0), (-600_000, -4.0)] {
        rig.lock().unwrap().device.card.extend(bench.rows(hours_ago, &[frost, 9.0]).bytes());
        bench.notices(&COLLECT);
        assert_eq!(bench.extremes().last(), Some(&frost));
    }
}

#[test]
fn a_file_that_is_saved_again_or_fetched_anew_raises_nothing_twice() {
    let bench = Bench::new("dlg", &[FROST]);
    let log = HEADER.to_owned() + &bench.rows(30, &[9.0, -1.0, 9.0]);
    let more = log.clone() + &bench.rows(5, &[-2.0, 9.0]);
    let steps = [
        (&log[..], 1),
        (&log.replace('\t', ";"), 1),
        ("", 1),
        (&log[..log.len() - 30], 1),
        (&log, 1),
        (&more, 2),
    ];
    for (text, count) in steps {
        fs::write(bench.file(), text).unwrap();
        assert_eq!(bench.extremes().len(), count, "{text}");
    }
}

#[test]
fn two_processes_raise_one_alert() {
    let bench = Bench::new("dlg", &[FROST]);
    fs::write(bench.file(), HEADER.to_owned() + &bench.rows(100, &[[9.0, -1.0]; 50].concat())).unwrap();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(bench.extremes().len(), 50));
        }
    });
}

#[test]
fn limits_that_are_added_changed_or_removed() {
    let mut bench = Bench::new("dlg", &[]);
    fs::write(bench.file(), HEADER.to_owned() + &bench.rows(3, &[9.0, 3.0, -1.0, 2.0])).unwrap();
    let steps = [
        ("T=5.. for 3h", &[][..]),
        ("T=5..\nT=0..", &["past-limit ended", "past-limit"]),
        ("T=0..\nT=5..35", &["past-limit ended", "past-limit"]),
        ("T=6..\nT=0..", &["past-limit ended"; 2]),
        ("", &["past-limit ended"; 2]),
    ];
    for (limits, kinds) in steps {
        bench.station.collection.limits = limits.parse().unwrap();
        let mut found = bench.alert_kinds();
        found.sort_by(|one, other| other.cmp(one));
        assert_eq!(found, kinds, "{limits}");
    }
}

#[test]
fn thousands_of_excursions_stay_within_bounds_and_the_worst_is_kept() {
    let bench = Bench::new("dlg", &[FROST]);
    let mut log = HEADER.to_owned() + &bench.rows(1, &[9.0]);
    fs::write(bench.file(), &log).unwrap();
    bench.alerts();
    let values = (0..3000).flat_map(|number| [if number == 2000 { -20.0 } else { 1.0 }, 9.0]);
    log += &bench.rows(6000, &values.collect::<Vec<_>>());
    fs::write(bench.file(), log).unwrap();
    let extremes = bench.extremes();
    assert_eq!((extremes.len(), extremes.last()), (300, Some(&-20.0)));
}

#[test]
fn an_entry_that_came_by_text_message_is_checked_too() {
    let bench = Bench::new("rtu", &[(Field::Limit, "CH1 avg=..100")]);
    let log = "\r\n\r\nCampo microRTU SMS log\r\nData\tOra\tLG CH1 avg\tLM CH1 avg\tUnit\r\n".to_owned()
        + "04/03/2025\t10:00:00\t900\t\t1\r\n04/03/2025\t11:00:00\t\t250\t1\r\n";
    fs::write(bench.file().with_file_name("a-sms.dat"), log).unwrap();
    assert_eq!(bench.extremes(), [250.0]);
}

#[test]
fn a_limit_keeps_its_alerts_wherever_it_stands_and_a_changed_one_starts_afresh() {
    let edits = [
        ("T=5..\nT=0..", "T=0..", &[3.0, -4.0][..]),
        ("T=5..", "T=0..", &[3.0, -4.0]),
        ("T=5..", "T=..35\nT=5..", &[-4.0]),
        ("T=5..35", "T=5..30 for 10m", &[-4.0]),
    ];
    for (before, after, extremes) in edits {
        let mut bench = Bench::new("dlg", &[(Field::Limit, before)]);
        let log = HEADER.to_owned() + &bench.rows(5, &[9.0, 3.0]);
        fs::write(bench.file(), &log).unwrap();
        assert_eq!(bench.extremes(), [3.0]);
        bench.station.collection.limits = after.parse().unwrap();
        fs::write(bench.file(), log + &bench.rows(3, &[-1.0, -4.0, 9.0])).unwrap();
        assert_eq!(bench.extremes(), extremes, "{after}");
        assert!(bench.alerts().iter().all(|alert| alert.has_ended()), "{after}");
    }
}

#[test]
fn a_new_card_is_checked_though_the_old_one_s_clock_was_ahead() {
    let bench = Bench::new("dlg", &[FROST]);
    fs::write(bench.file(), HEADER.to_owned() + &bench.rows(-11, &[9.0, 2.0])).unwrap();
    assert_eq!(bench.alert_kinds(), ["past-limit"]);
    fs::write(bench.file(), HEADER.to_owned() + &bench.rows(2, &[8.0, -3.0, 9.0])).unwrap();
    assert_eq!(
        (bench.extremes(), bench.alert_kinds()),
        (vec![2.0, -3.0], vec!["past-limit ended".to_owned(); 2])
    );
}

#[test]
fn an_excursion_that_lasts_stays_one_alert_when_its_file_is_saved_again() {
    let bench = Bench::new("dlg", &[FROST]);
    let log = HEADER.to_owned() + &bench.rows(300, &[[2.0; 299].as_slice(), &[1.0]].concat());
    for text in [log.clone(), log.replace('\t', ";"), log + &bench.rows(0, &[0.5])] {
        fs::write(bench.file(), text).unwrap();
        assert_eq!(bench.alert_kinds(), ["past-limit"]);
    }
    assert_eq!(bench.extremes(), [0.5]);
}

#[test]
fn a_stray_recent_date_does_not_make_old_years_news() {
    let bench = Bench::new("dlg", &[FROST, (Field::CallLimit, "1m")]);
    let old = bench.rows(9000, &[[9.0, -1.0, 9.0]; 300].concat());
    let card = [HEADER, &bench.rows(1, &[9.0]), &old, &bench.rows(48, &[-3.0, 9.0])].concat();
    let line = LineSetup { baud: Some(crate::link::Baud::of(2400)), ..LineSetup::default() };
    bench
        .environment
        .plug_in("a", Rig::new(Logger::new(card.clone().into(), &*bench.clock), None, line).shared());
    while fs::read_to_string(bench.file()).unwrap_or_default() != card {
        assert_eq!(bench.extremes(), [0.0; 0]);
        bench.notices(&COLLECT);
    }
    assert_eq!(bench.extremes(), [-3.0]);
}
