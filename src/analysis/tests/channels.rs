//! Calibrations, kinds, names and notes.

use super::*;

fn log_channels(all: &str, current: &str) -> LogChannels {
    let [all, current] = [all, current].map(|names| names.split(' ').map(str::to_owned).collect());
    LogChannels { all, current }
}

fn named(channel: &str, name: &str) -> ChannelSettings {
    ChannelSettings { name: Some(name.to_owned()), ..ChannelSettings::of(channel) }
}

#[test]
fn the_scale_comes_first_then_the_offset_and_then_the_valid_range() {
    let files = Files::new(&[hourly("I", 0, &["4.00", "12.34", "20.00", "3.00", "20.50"])]);
    let index = files.read(&setup_of([calibrated("I", calibration("4=0,20=10", Some(-0.2), "-0.2..9.8"))]));
    assert_eq!(values(&index, "I"), [Some(-0.2), Some(5.0125), Some(9.8), None, None]);
    let (channel, all) = (&index.channels[0], index.figures(&index.channels[0]).unwrap());
    assert_eq!((channel.decimals, all.count, all.min, all.max), (3, 3, -0.2, 9.8));
}

#[test]
fn a_scale_is_read_as_people_write_it() {
    for typed in
        ["4=0,20=1.6", " 4 = 0 , 20 = 1.6", "4=0;20=1,6", "4=0,20=1,6", "4=0,0, 20=1,6", "4-20 mA:0..1,6"]
    {
        assert_eq!(typed.parse::<Scale>().map(String::from), Ok("4=0,20=1.6".to_owned()), "{typed}");
    }
    for typed in ["4=0,5,20=10", "4=0,4=10", "4=1,20=1", "4=0", "4=0,20=inf", "4=0,20=NaN", "3-7V:0..1", ""] {
        assert_eq!(typed.parse::<Scale>(), Err(ChannelError::Scale), "{typed}");
    }
}

#[test]
fn a_falling_scale_swaps_the_ends() {
    let index = Files::new(&[hourly("L", 0, &["4", "20", "8"])])
        .read(&setup_of([calibrated("L", calibration("4=100,20=0", None, ""))]));
    let all = index.figures(&index.channels[0]).unwrap();
    assert_eq!((all.min, all.max, all.sum), (0.0, 100.0, 175.0));
}

#[test]
fn a_change_from_a_date_keeps_what_it_does_not_name() {
    let mut settings = calibrated("T", calibration("", Some(-0.8), "..50"));
    settings.calibration_from(Some(at(2).civil())).offset = Some(0.0);
    let index = Files::new(&[hourly("T", 0, &["2.8", "2.8", "2.8", "99.9"])]).read(&setup_of([settings]));
    assert_eq!(values(&index, "T"), [Some(2.0), Some(2.0), Some(2.8), None]);
}

#[test]
fn a_counter_is_totalled_across_wraps_resets_and_wavering() {
    let total = |readings: &str, wraps_at| {
        let files = Files::new(&[hourly("W", 0, &readings.split(' ').collect::<Vec<_>>())]);
        let index = files.read(&setup_of([ChannelSettings { wraps_at, ..of_kind("W", ChannelKind::Total) }]));
        index.figures(&index.channels[0]).unwrap().sum
    };
    assert_eq!(total("65530 65535 4 10", None), 16.0);
    assert_eq!(total("4294967290 3", None), 9.0);
    assert_eq!(total("30000 30010 4 10", None), 20.0);
    assert_eq!(total("1000.2 1000.1 1000.2 1001.2", None), 1.0);
    assert_eq!((total("9990 5", Some(10_000.0)), total("9990 5", None)), (15.0, 5.0));
    assert_eq!(total("7", None), 0.0);
    assert_eq!([total("1080 1090 0 0 1110", None), total("1080 1090 -99.9 1110", None)], [30.0; 2]);
    assert_eq!(total("5 10 0 12", None), 17.0);
}

#[test]
fn a_counter_bridges_bad_readings_but_not_a_new_meter_or_a_stretch_left_out() {
    let files =
        Files::new(&[hourly("W", 0, &["100", "110", "-1", "130", "9000", "9005", "9500", "9510", "9511"])]);
    let mut settings = ChannelSettings {
        kind: Some(ChannelKind::Total),
        ..calibrated("W", calibration("0=0,1=2", None, "0.."))
    };
    settings.calibration_from(Some(at(4).civil())).offset = Some(0.0);
    let mut setup = setup_of([settings, derived("Flow", "rate([W])")]);
    setup
        .put_note(Note { exclude_all: true, ..Note::new(Period { from: at(6), to: at(6) }, "Flush") })
        .unwrap();
    let index = files.read(&setup);
    assert_eq!(
        values(&index, "Flow"),
        [None, Some(20.0), None, Some(20.0), None, Some(10.0), None, None, Some(2.0)]
    );
    assert_eq!(index.figures(&index.channels[0]).unwrap().sum, 72.0);
}

#[test]
fn a_counter_is_right_across_the_chunks_of_a_long_log_and_as_it_grows() {
    let (mut log, rows) = (legend("W X"), 120_000);
    for number in 0..rows {
        // The meter is silent for longer than a chunk looks back.
        let reading = if (30_000..55_000).contains(&number) { -1 } else { (number * 2) % 65_536 };
        row(
            &mut log,
            Stamp(START.0 + number * 10),
            &format!("{} 1", if number < 55_000 { reading.min(59_998) } else { reading }),
        );
    }
    let setup = setup_of([ChannelSettings {
        kind: Some(ChannelKind::Total),
        ..calibrated("W", calibration("", None, "0.."))
    }]);
    let files = Files::new(&[&log[..log.len() - 1_000_003]]);
    let short = files.read(&setup);
    std::fs::write(files.path(), &log).unwrap();
    // Across the silence it falls from 59,998 to 44,464, which counts as a reset.
    let expected = (59_998 + 44_464 + 2 * (rows - 1 - 55_000)) as f64;
    for index in [files.read(&setup), monitored(|monitor| short.refreshed(monitor)).unwrap().unwrap()] {
        assert_eq!(index.figures(&index.channels[0]).unwrap().sum, expected);
        assert_eq!(daily(&index, index.span().unwrap(), &["sum:W"]).total.figures, [Some(expected)]);
    }
}

#[test]
fn directions_are_averaged_as_angles() {
    let mean = |angles: &[&str]| {
        let index =
            Files::new(&[hourly("D", 0, angles)]).read(&setup_of([of_kind("D", ChannelKind::Direction)]));
        assert_eq!(index.channels.len(), 1);
        index.figures(&index.channels[0]).unwrap().mean
    };
    assert_eq!(
        [mean(&["350", "10"]), mean(&["260", "280"]), mean(&["90", "270"])],
        [Some(0.0), Some(270.0), None]
    );
    let turned = ChannelSettings {
        kind: Some(ChannelKind::Direction),
        ..calibrated("D", calibration("", Some(15.0), "0..360"))
    };
    let index = Files::new(&[hourly("D", 0, &["350", "10", "-99.9"])]).read(&setup_of([turned]));
    assert_eq!(values(&index, "D"), [Some(5.0), Some(25.0), None]);
}

#[test]
fn a_note_leaves_out_its_channels_and_what_is_derived_from_them_but_no_live_value() {
    let mut setup = setup_of([named("T", "Air"), derived("F", "[T] * 2")]);
    setup
        .put_note(Note { exclude: vec!["air".into()], ..Note::new(Period { from: at(1), to: at(2) }, "Cut") })
        .unwrap();
    let index = Files::new(&[hourly("T U", 0, &["1 5", "-99.9 5", "-99.9 5", "2 5"])]).read(&setup);
    assert_eq!(
        [present(&index, "Air"), present(&index, "F"), present(&index, "U")],
        [vec![1.0, 2.0], vec![2.0, 4.0], vec![5.0; 4]]
    );
    let day = &daily(&index, START.day(), &[]).days[0];
    assert!(
        day.lacks_values(day.channels[0].unwrap().count) && !day.lacks_values(day.channels[1].unwrap().count)
    );
    assert_eq!(setup.convert_live(at(1), &[crate::logfile::Reading::new("T", -99.9, 1)])[0].value, -99.9);
}

#[test]
fn a_channel_answers_to_every_name_that_it_has_had() {
    let (mut setup, log) = (ChannelSetup::default(), log_channels("T U", "T U"));
    setup.put(named("T", "Air"), &log).unwrap();
    setup.add_derived(derived("F", "[Air] + 1"), &log).unwrap();
    setup
        .put(ChannelSettings { name: Some("Aria".into()), ..setup.settings_of("AIR", &log).unwrap() }, &log)
        .unwrap();
    assert_eq!(["t", "Air", "Aria", "U"].map(|name| setup.present_name(name)), ["Aria", "Aria", "Aria", "U"]);
    assert_eq!(present(&Files::new(&[hourly("T U", 0, &["1 5"])]).read(&setup), "F"), [2.0]);
    assert!(matches!(setup.remove("Aria"), Err(ChannelError::InUse { .. })));
    for taken in ["aria", "T", "F"] {
        assert!(matches!(setup.put(named("U", taken), &log), Err(ChannelError::NameTaken(_))), "{taken}");
    }
    assert!(matches!(setup.put(named("U", "Air"), &log), Err(ChannelError::FormerName { .. })));
    assert!(matches!(setup.settings_of("V", &log), Err(ChannelError::NoSuchChannel(..))));
    for bad in ["a]b", "a\tb", " ", &"x".repeat(61)] {
        assert_eq!(setup.put(named("U", bad), &log), Err(ChannelError::Name));
    }
}

#[test]
fn a_channel_that_the_log_renamed_can_be_joined_to_its_earlier_rows() {
    let files = Files::new(&[hourly("CH1 U", 0, &["1 5"]) + &hourly("Air U", 1, &["2 5"])]);
    let mut setup = ChannelSetup::default();
    setup.put(named("CH1", "air"), &log_channels("CH1 U Air", "Air U")).unwrap();
    let index = files.read(&setup);
    assert_eq!((present(&index, "Air"), index.channels.len()), (vec![1.0, 2.0], 2));
    let mut renamed = setup.clone();
    renamed.put(named("Air", "Aria"), &log_channels("CH1 U Air", "Air U")).unwrap();
    assert_eq!(present(&files.read(&renamed), "Aria"), [1.0, 2.0]);
    // If both come into one legend after all, neither hides the other.
    let index = Files::new(&[hourly("CH1 Air", 0, &["1 2"])]).read(&setup);
    assert_eq!([present(&index, "CH1"), present(&index, "Air")], [[1.0], [2.0]]);
}

#[test]
fn named_channels_are_shown_first_and_bare_terminals_last() {
    let index = Files::new(&[hourly("IN1 N.C. T P", 0, &["1 2 3 4"])]).read(&setup_of([named("P", "Pump")]));
    let names: Vec<&str> = in_shown_order(&index.channels).iter().map(|channel| &*channel.name).collect();
    assert_eq!(names, ["Pump", "T", "IN1", "N.C."]);
}

#[test]
fn in_a_band_days_that_are_alike_look_alike() {
    let mut log = legend("T");
    for number in 0..100 * 144 {
        row(&mut log, Stamp(START.0 + number * 600), &(number % 144).to_string());
    }
    let index = Files::new(&[log]).read(&ChannelSetup::default());
    let period = Period { from: at(12), to: Stamp(at(99 * 24).0 - 1) };
    for pixels in [90, 333, 1000] {
        let reduced = index.reduce_for_chart(&index.channels, period, pixels).unwrap();
        let bands = reduced.bands(&index.channels[0]);
        assert!(reduced.is_band() && bands.len() == 1, "{pixels}");
        assert!(
            bands[0][1..].iter().all(|(_, day)| (day.min, day.mean, day.max) == (0.0, Some(71.5), 143.0)),
            "{pixels}"
        );
        assert_eq!(reduced.figures(&index.channels[0]).unwrap().count, 99 * 144 - 72);
    }
}

#[test]
fn the_hours_of_a_period_are_not_a_sum_of_rounded_days() {
    let mut log = legend("T");
    for number in 0..30 * 144 {
        row(&mut log, Stamp(START.0 + number * 600), if number % 144 < 35 { "-1" } else { "5" });
    }
    let index = Files::new(&[log]).read(&ChannelSetup::default());
    let report = daily(&index, Period { from: at(0), to: Stamp(at(30 * 24).0 - 1) }, &["hours:T=..0"]);
    assert_eq!(report.days[0].figures, [Some(5.833_333_333)]);
    assert_eq!(report.total.figures, [Some(175.0)]);
}
