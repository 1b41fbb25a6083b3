//! The functional tests, and what state they leave the logger in.

use super::*;

fn run_tests(
    site: &Site<Logger>,
    orders: &[TestOrder],
    mut look: impl FnMut(&TestView),
) -> Result<(), DlgError> {
    let (old, control) = (read(site)?, TestControl::default());
    for &order in orders {
        control.order(order);
    }
    talk(site, |dialogue| {
        let saved = dialogue.write(&old, &Settings::default())?;
        dialogue.test(&saved, &control, &mut look)
    })
}

fn channel(name: &str) -> Channel {
    Channel::parse(name).unwrap()
}

#[test]
fn each_test_is_shown_and_only_the_relay_asked_for_is_switched() {
    use TestOrder::{Finish, GoTo, Switch, Watch};
    let watch = Watch(Duration::from_secs(2));
    let orders = [
        Switch(channel("OUT1")),
        watch,
        GoTo(Stage::Digital),
        watch,
        GoTo(Stage::Outputs),
        Switch(channel("OUT3")),
        Finish,
    ];
    for (letters, config) in Letters::iter().zip([Config::greenhouse(), Config::default()].iter().cycle()) {
        let (site, mut last) =
            (site(config.clone(), SetupReadings { letters, ..Default::default() }), TestView::default());
        run_tests(&site, &orders, |view| last = view.clone()).unwrap();
        let [from, to] = config.analog[0].scale;
        let level = (last.values[&channel("AIN1")].parse::<f64>().unwrap() - from) / (to - from);
        assert!(last.values.len() == 11 && (0.35..0.37).contains(&level), "{last:?}");
        assert!(last.clock.and_then(|clock| clock.drift()).is_some_and(|drift| drift.as_secs().abs() <= 1));
        let setup = &site.rig().device.setup;
        assert_eq!(
            (setup.relays, setup.relays_used, setup.is_logging(), &setup.stored),
            (0, 0b100, true, config)
        );
    }
}

#[test]
fn a_cancel_releases_the_relays_and_starts_the_logging() {
    let site = site(small_board(), SetupReadings::default());
    let outcome =
        run_tests(&site, &[TestOrder::GoTo(Stage::Outputs), TestOrder::Switch(channel("OUT1"))], |view| {
            if !view.switched.is_empty() {
                site.cancel.cancel();
            }
        });
    let setup = &site.rig().device.setup;
    assert_eq!((outcome, setup.relays, setup.relays_used, setup.is_logging()), (Err(CANCELLED), 0, 1, true));
}

#[test]
fn values_that_stop_coming_end_the_tests() {
    let site = site(small_board(), SetupReadings::default());
    let outcome = run_tests(&site, &[], |_| {
        site.rig().device.power_on_at = Some(site.clock.now() + Duration::from_secs(3600));
    });
    assert_eq!(outcome, Err(SetupError::NotLogging.into()));
}
