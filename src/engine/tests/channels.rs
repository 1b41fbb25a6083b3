//! Limits, alerts and latest values through a station's channels.

use std::fs;

use super::alerts::{FROST, HEADER};
use super::*;
use crate::analysis::{ChannelSettings, ChannelSetup, LogChannels};
use crate::logfile::ChannelKind;

impl Bench {
    fn set_channel(&self, name: &str, change: impl FnOnce(&mut ChannelSettings)) {
        let put = |setup: &mut ChannelSetup| {
            let mut settings = setup.settings_of(name, &LogChannels::default())?;
            change(&mut settings);
            setup.put(settings, &LogChannels::default())
        };
        ChannelSetup::update(&self.environment.home, &self.station.name, put).unwrap();
    }
}

#[test]
fn a_limit_watches_the_true_value_under_any_of_its_names() {
    let bench = Bench::new("dlg", &[FROST]);
    bench.set_channel("T", |air| {
        (air.name, air.calibration_from(None).offset) = (Some("Air".into()), Some(-0.8))
    });
    fs::write(bench.file(), HEADER.to_owned() + &bench.rows(2, &[9.0, 5.5, 5.6])).unwrap();
    assert_eq!((bench.extremes(), bench.attention()), (vec![4.7], vec!["past-limit"]));
    assert_eq!(bench.alerts()[0].channel(), Some("Air"));
    // A new name neither ends the alert nor raises another.
    bench.set_channel("Air", |air| air.name = Some("Aria".into()));
    assert_eq!((bench.alert_kinds(), bench.attention()), (vec!["past-limit".to_owned()], vec!["past-limit"]));
}

#[test]
fn a_sensor_that_reads_nonsense_is_never_taken_for_all_being_well() {
    let bench = Bench::new("dlg", &[FROST]);
    fs::write(bench.file(), HEADER.to_owned() + &bench.rows(1, &[9.0, -99.9])).unwrap();
    assert_eq!(bench.alert_kinds(), ["past-limit"]);
    bench.set_channel("T", |air| air.calibration_from(None).valid = "-40..60".parse().ok());
    assert_eq!(bench.alert_kinds(), ["past-limit ended", "unknown-channel"]);
    assert!(bench.health().concerns(&bench.station, &bench.clock.zoned()).contains(&Concern::NoValue("T")));
}

#[test]
fn a_sensor_that_failed_for_hours_between_two_collections_raises_an_alert() {
    let bench = Bench::new("dlg", &[FROST]);
    bench.set_channel("T", |air| air.calibration_from(None).valid = "-40..60".parse().ok());
    fs::write(bench.file(), HEADER.to_owned() + &bench.rows(6, &[9.0, -99.9, 9.0, -99.9, -99.9, -99.9, 9.0]))
        .unwrap();
    assert_eq!(bench.alert_kinds(), ["unknown-channel ended"]);
}

#[test]
fn a_limit_on_a_rate_holds_from_one_collection_to_the_next() {
    let bench = Bench::new("dlg", &[(Field::Limit, "Flow=..50")]);
    bench.set_channel("T", |meter| meter.kind = Some(ChannelKind::Total));
    bench.set_channel("Flow", |flow| flow.formula = "rate([T])".parse().ok());
    let mut log = HEADER.to_owned() + &bench.rows(1, &[100.0, 110.0]);
    fs::write(bench.file(), &log).unwrap();
    assert!(bench.extremes().is_empty());
    bench.clock.sleep(HOUR);
    log += &bench.rows(0, &[300.0]);
    fs::write(bench.file(), &log).unwrap();
    assert_eq!(bench.extremes(), [190.0]);
    // The first row after a power-on has no rate yet, which is no fault.
    fs::write(bench.file(), log + HEADER + &bench.rows(0, &[300.0])).unwrap();
    assert_eq!(bench.attention(), ["past-limit"]);
}

#[test]
fn channels_that_cannot_be_read_show_no_value_and_lose_no_alert() {
    let bench = Bench::new("dlg", &[FROST]);
    bench.set_channel("T", |air| air.calibration_from(None).offset = Some(-8.0));
    let path = ChannelSetup::path(&bench.environment.home, &bench.station.name);
    let sound = fs::read_to_string(&path).unwrap();
    fs::write(&path, sound.replace("offset", "ofset")).unwrap();
    fs::write(bench.file(), HEADER.to_owned() + &bench.rows(1, &[9.0, 20.0])).unwrap();
    assert_eq!((bench.extremes().len(), bench.attention()), (0, vec!["unchecked"]));
    assert_eq!(bench.health().latest.unwrap().readings, []);
    fs::write(&path, sound).unwrap();
    assert_eq!(bench.extremes(), [1.0]);
}
