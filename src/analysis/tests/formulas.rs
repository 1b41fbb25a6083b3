//! Derived channels.

use super::*;
use crate::logfile::Reading;

/// Returns the formula's value where `A` and `B` are as given.
fn value(formula: &str, inputs: [f64; 2]) -> Option<f64> {
    let raw = [Reading::new("A", inputs[0], 1), Reading::new("B", inputs[1], 1)];
    Some(setup_of([derived("F", formula)]).convert_live(START, &raw)[2].value).filter(|value| !value.is_nan())
}

#[test]
fn arithmetic_follows_the_usual_rules() {
    for (formula, expected) in [
        ("[A] + [B] * 2", 8.0),
        ("([A] + [b]) * 2", 10.0),
        ("[A] - [B] - 1", -2.0),
        ("12 / [A] / [B]", 2.0),
        ("-[A] ^ 2", -4.0),
        ("[A] ^ [B] ^ 2", 512.0),
        ("[A] ^ -1", 0.5),
        ("= MAX([A]; [B]) + min([A], 1.5e0) + abs(-[A]) + sqrt([A] * 8)", 10.5),
        ("[A] * 0.1 + 0.1", 0.3),
    ] {
        assert_eq!(value(formula, [2.0, 3.0]), Some(expected), "{formula}");
    }
}

#[test]
fn a_missing_input_or_an_impossible_result_is_missing() {
    for formula in
        ["[A] + [B]", "min([A], [B])", "max([B], [A])", "[B] ^ 0", "1 ^ [B]", "[B] * 0", "[A] + [Gone]"]
    {
        assert_eq!(value(formula, [2.0, f64::NAN]), None, "{formula}");
    }
    for formula in [
        "1 / [B]",
        "1 / (1 / [B])",
        "sqrt(-[A])",
        "ln([B])",
        "dewpoint([A], [B])",
        "vpd(-99.9, [A])",
        "vpd([A], 120)",
    ] {
        assert_eq!(value(formula, [2.0, 0.0]), None, "{formula}");
    }
}

#[test]
fn a_mistake_is_named_with_its_place() {
    let unexpected = |place, found: &str| FormulaError::Unexpected { place, found: found.to_owned() };
    for (formula, error) in [
        ("[Umidità] * 1,8", unexpected(14, ",")),
        ("max([A]*0,5)", unexpected(10, ",")),
        ("[A] [B]", unexpected(5, "[")),
        ("[A] + 1.2.3", unexpected(7, "1")),
        ("[A] +", FormulaError::Unfinished),
        ("([A", FormulaError::Unfinished),
        ("Temp + 1", FormulaError::UnknownWord("Temp".into())),
        ("vpd([A])", FormulaError::Arguments { function: "vpd", count: 2 }),
        ("1 + 2", FormulaError::NoChannel),
        (&format!("{}[A]{}", "(".repeat(21), ")".repeat(21)), FormulaError::TooLarge),
        (&format!("{}[A]", "-".repeat(400)), FormulaError::TooLarge),
        (&format!("[A]{}", "+1".repeat(100_000)), FormulaError::TooLarge),
    ] {
        assert_eq!(formula.parse::<Formula>().unwrap_err(), error.into(), "{formula:.30}");
    }
    assert_eq!("[S1 Pump [1 OUT1]] * 2".parse::<Formula>().unwrap().inputs()[0].channel, "S1 Pump [1 OUT1]");
}

#[test]
fn formulas_build_on_one_another_in_any_order_but_not_in_a_circle() {
    let mut setup = setup_of([derived("C", "[B] + 1"), derived("B", "[A] + 1")]);
    assert_eq!(present(&Files::new(&[hourly("A", 0, &["1"])]).read(&setup), "C"), [3.0]);
    let (log, before) = (LogChannels { all: vec!["A".into()], current: vec!["A".into()] }, setup.clone());
    assert!(matches!(setup.put(derived("B", "[C]"), &log), Err(ChannelError::Cycle(_))));
    assert!(matches!(setup.add_derived(derived("D", "[D]"), &log), Err(ChannelError::Cycle(_))));
    assert!(matches!(setup.add_derived(derived("D", "[Z]"), &log), Err(ChannelError::NoSuchChannel(..))));
    assert!(matches!(setup.add_derived(derived("D", "rate([A])"), &log), Err(ChannelError::NoCounter(_))));
    assert!(matches!(setup.add_derived(derived("a", "[B]"), &log), Err(ChannelError::NameTaken(_))));
    assert_eq!(setup, before);
    let added =
        (0..40).take_while(|number| setup.add_derived(derived(&format!("X{number}"), "[A]"), &log).is_ok());
    assert_eq!(added.count(), 30);
}

/// FAO 56 tabulates these saturation vapour pressures, in kPa, for each temperature.
const SATURATION: [(f64, f64); 9] = [
    (1.0, 0.657),
    (5.0, 0.872),
    (10.0, 1.228),
    (15.0, 1.705),
    (20.0, 2.338),
    (24.5, 3.075),
    (30.0, 4.243),
    (40.0, 7.376),
    (48.0, 11.163),
];

#[test]
fn humidity_agrees_with_the_tables_of_fao_56() {
    for (place, (temperature, pressure)) in SATURATION.into_iter().enumerate() {
        for (humidity, deficit) in [(0.0, pressure), (60.0, 0.4 * pressure), (100.0, 0.0), (102.0, 0.0)] {
            assert!(
                (value("vpd([A], [B])", [temperature, humidity]).unwrap() - deficit).abs() <= 0.0005,
                "{temperature}"
            );
        }
        // Air that holds the vapour of a colder row has that row's temperature as its dew point.
        for (dew_point, vapour) in &SATURATION[..=place] {
            let found = value("dewpoint([A], [B])", [temperature, 100.0 * vapour / pressure]).unwrap();
            assert!((found - dew_point).abs() < 0.02, "{temperature} {dew_point} {found}");
        }
    }
}

#[test]
fn fuzzed_formulas_scales_and_figures_are_refused_or_used() {
    let seeds: [&[u8]; 4] = [
        b"dewpoint([A], [B]) ^ -2.5e1 / (1 + rate([A]))",
        b"4=0,20=10",
        b"4-20mA:0..1,6",
        b"degree-days:A=10..30",
    ];
    crate::fuzz::run(&seeds, |bytes| {
        crate::fuzz_targets::formula(bytes);
        let typed = String::from_utf8_lossy(bytes);
        if let Ok(formula) = typed.parse::<Formula>() {
            assert!(value(&formula.to_string(), [2.0, 3.0]).is_none_or(f64::is_finite));
        }
        if let Ok(scale) = typed.parse::<Scale>() {
            assert_eq!(scale.to_string().parse(), Ok(scale));
        }
        if let Ok(figure) = typed.parse::<Figure>() {
            assert_eq!(
                Figure::new(&figure.channel, figure.measure).to_string().parse::<Figure>().unwrap().measure,
                figure.measure
            );
        }
    });
}
