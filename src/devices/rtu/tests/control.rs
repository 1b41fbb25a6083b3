use super::*;
use crate::devices::clock::ClockSetting;

#[test]
fn the_settings_cover_every_register_that_can_be_set_without_overlap() {
    let mut config = Config::default();
    for &setting in Setting::ALL {
        let value = match setting.shape {
            Shape::Number(_, most) => most.to_string(),
            Shape::Tenths => "6.2".into(),
            Shape::Choice(words) => words[words.len() - 1].into(),
            Shape::Time => "23:59".into(),
            Shape::Text { most, .. } => "7".repeat(most),
        };
        let old = config.clone();
        config
            .0
            .extend([(1005, 0x7FFF), (1006, 0x7FFF)].into_iter().filter(|_| setting.key.starts_with("min")));
        config = config.edited(&edits(&[(setting.key, &value)])).unwrap();
        assert_eq!(config.get(setting), value);
        let is_expected = |other: &Setting| *other == setting || other.key.starts_with("max");
        assert!(old.changes(&config).iter().all(is_expected), "{}", setting.key);
    }
    // The outputs' register is the Status tab's.
    let expected =
        (6..12).chain(1000..1017).chain(2000..2017).chain(3000..3009).filter(|&address| address != 1009);
    assert!(config.0.keys().copied().eq(expected));
}

#[test]
fn only_what_differs_is_written_then_applied() {
    let site = Fixture::usual(MINUTE * 5, false);
    let wanted = [
        ("code", "42"),
        ("event-2", "when-off"),
        ("report-to", "+39 345"),
        ("pin", "1234"),
        ("modem-at", "6:05"),
    ];
    site.configure(&wanted, false).unwrap();
    let expected = [
        (3000, vec![0x332B, 0x3339, 0x3534]),
        (2004, vec![0x3231, 0x3433]),
        (2000, vec![0x0605]),
        (1010, vec![0x31]),
        (5, vec![4]),
    ];
    assert_eq!(site.rig().device.writes, expected);
    assert_eq!(site.rig().device.minutes.written.len(), 5);
    assert!(!site.trace.entries().iter().any(|entry| memchr::memmem::find(&entry.bytes, b"2143").is_some()));
}

#[test]
fn a_new_address_is_followed() {
    let site = Fixture::usual(MINUTE, false);
    let config = site.configure(&[("address", "9"), ("baud", "19200")], false).unwrap();
    assert_eq!((config.0[&9], config.0[&10]), (9, 2));
}

#[test]
fn nothing_risky_is_written_unasked_or_from_afar() {
    let site = Fixture::usual(MINUTE, true);
    for (key, value) in [("pin", "1234"), ("use-pin", "on"), ("modem-seconds", "1")] {
        assert_eq!(site.configure(&[(key, value)], true), Err(RtuError::CableOnly));
    }
    assert_eq!(site.with_client(|client| client.command(Command::RESET)), Err(RtuError::CableOnly));
    assert!(site.configure(&[("period", "1m")], false).is_err());
    assert_eq!(site.configure(&[("min-1", "0")], false), Err(RtuError::Thresholds));
    assert!(site.rig().device.writes.is_empty());
}

#[test]
fn an_output_switches_alone_and_no_command_goes_twice_through_any_fault() {
    let new_site = || {
        let site = Fixture::usual(MINUTE, false);
        site.rig().device.outputs = [false, true];
        site
    };
    sweep(new_site, |site, case| {
        let switched = site.with_client(|client| client.switch(0, true));
        let rig = site.rig();
        assert!(rig.device.outputs[1] && (rig.device.outputs[0] || switched.is_err()), "{case}");
        assert!(rig.device.writes.iter().filter(|(address, _)| *address == 5).count() <= 1, "{case}");
        assert!(case != "no fault" || switched.is_ok());
    });
}

#[test]
fn a_reset_unit_wants_its_clock_set_before_a_download() {
    let mut site = Fixture::usual(MINUTE, false);
    site.with_client(|client| client.command(Command::RESET)).unwrap();
    assert_eq!(site.download(Log::Minute), Err(RtuError::NoClock));
    let snapshot = site
        .with_client(|client| client.set_clock(ClockSetting::Now).and_then(|()| client.snapshot()))
        .unwrap();
    assert!(snapshot.clock.drift().unwrap().as_secs().abs() <= 1 && snapshot.ranges == [None; 2]);
    assert_eq!(site.rig().device.writes[1].1[..6], [2025, 3, 3, 5, 0, 20]);
}

#[test]
fn the_filter_and_a_short_period_are_refused_in_either_order() {
    let site = Fixture::usual(MINUTE, false);
    let set = |changes: &[(&str, &str)]| site.configure(changes, true).err();
    assert_eq!(set(&[("filter", "on"), ("period", "1s")]), Some(RtuError::Filter));
    assert_eq!((set(&[("filter", "on")]), set(&[("period", "5s")])), (None, Some(RtuError::Filter)));
    assert_eq!(set(&[("filter", "off"), ("period", "1s")]), None);
    assert_eq!(set(&[("filter", "on")]), Some(RtuError::Filter));
    // A unit that is already set so can still have its other settings changed.
    site.rig().device.holding.insert(1001, 1 << 9);
    assert_eq!(set(&[("warm-up", "3")]), None);
}

#[test]
fn a_short_modem_time_is_allowed_by_cable_with_a_caution() {
    let site = Fixture::usual(MINUTE, false);
    let old = site.with_client(|client| Ok(client.read_config()?)).unwrap();
    let new = site.configure(&[("modem-seconds", "1")], false).unwrap();
    assert_eq!((old.cautions(&new), new.cautions(&old)), (vec![Caution::ShortModemTime], Vec::new()));
}

#[test]
fn a_channel_in_an_unlisted_range_is_not_taken_to_be_off() {
    let mut site = Fixture::usual(MINUTE * 2, false);
    site.rig().device.holding.extend([(1003, 5), (1004, 0)]);
    let sampling = site.with_client(|client| client.snapshot()).unwrap().sampling;
    assert_eq!([0, 1].map(|channel| sampling.unlisted_range(channel)), [Some(5), None]);
    site.download(Log::Minute).unwrap();
    assert!(site.text(Log::Minute).contains("ranges #5 and off"));
}
