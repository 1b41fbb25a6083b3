//! The dialogue against the simulator, in simulated time.

mod functional;
mod sweeps;

use std::time::Duration;

use jiff::SignedDuration;
use strum::IntoEnumIterator;

use super::*;
use crate::devices::dlg::DlgError;
use crate::link::{Baud, Cancel, Clock, LinkError, Moment, SimulatedClock};
use crate::modem::ConnectError;
use crate::simulator::dlg::{Config, DipSwitch, Erasure, Letters, Logger, SetupReadings};
use crate::simulator::{Device, LineSetup, Rig};
use crate::site::Site;

const TIMING: Timing = Timing { wait: Duration::from_secs(20), reply: Duration::from_secs(3) };
const CANCELLED: DlgError = DlgError::Connect(ConnectError::Link(LinkError::Cancelled));
const HOUR: SignedDuration = SignedDuration::from_hours(1);

/// These changes use every kind of prompt. [`changed`] says what they make of [`small_board`].
const CHANGES: &str = "language=en;period=90s;title=S= 2:;OUT1.name=N;IN1.type=frequency;IN1.scale=-1.5..20;\
    IN1.pulses=5..2000;AIN1.type=D;filtered=true";

fn small_board() -> Config {
    Config { language: 'I', title: "Serra".into(), ..Config::factory(1, 1, &[1]) }
}

fn changed(mut config: Config) -> Config {
    (config.language, config.period, config.seconds, config.filter) = ('E', 'S', 90, 'F');
    (config.title, config.outputs[0], config.analog[0].kind) = ("S= 2:".into(), "N".into(), 'D');
    let input = &mut config.digital[0];
    (input.kind, input.scale, input.hertz) = ('F', [-1.5, 20.0], [5, 2000]);
    config
}

/// Pairs each way of taking a letter with each way of erasing, and varies the other readings among them.
fn all_readings() -> Vec<SetupReadings> {
    let pairs = Letters::iter().flat_map(|letters| Erasure::iter().map(move |erasure| (letters, erasure)));
    let reading = |(index, (letters, erasure)): (usize, _)| SetupReadings {
        letters,
        erasure,
        seconds_below: index % 4 >= 2,
        sets_clock_at_once: index / 5 % 2 == 1,
        ..SetupReadings::default()
    };
    pairs.enumerate().map(reading).collect()
}

/// Returns a logger that is an hour slow, and is switched on with its DIP switch on a little after the test begins.
fn logger(clock: &SimulatedClock, config: Config, readings: SetupReadings) -> Logger {
    let mut logger = Logger::new(Vec::new(), clock);
    (logger.setup.stored, logger.setup.readings, logger.setup.dip_switch) = (config, readings, DipSwitch::On);
    logger.power_on_at = Some(clock.now() + Duration::from_secs(2));
    logger.shift_clock(-HOUR);
    logger
}

fn site_on(config: Config, readings: SetupReadings, line: LineSetup) -> Site<Logger> {
    let clock = SimulatedClock::default();
    let logger = logger(&clock, config, readings);
    Site::of(clock, Rig::new(logger, None, line), ())
}

fn site(config: Config, readings: SetupReadings) -> Site<Logger> {
    site_on(config, readings, LineSetup { baud: Some(Baud::B9600), ..LineSetup::default() })
}

fn talk<D: Device, T>(
    site: &Site<D>,
    work: impl FnOnce(&mut Dialogue<'_>) -> Result<T, DlgError>,
) -> Result<T, DlgError> {
    site.connection(site.port()).run(|line| work(&mut Dialogue::new(line, TIMING, &mut |_, _| {})))
}

fn read<D: Device>(site: &Site<D>) -> Result<Settings, DlgError> {
    talk(site, |dialogue| dialogue.read())
}

fn write<D: Device>(site: &Site<D>, old: &Settings, changes: &str) -> Result<Settings, DlgError> {
    talk(site, |dialogue| {
        let saved = dialogue.write(old, &Settings::of(changes))?;
        dialogue.start_logging().map(|()| saved)
    })
}

fn clock_error(logger: &Logger, clock: &SimulatedClock) -> Duration {
    logger.time(clock.now()).duration_since(clock.civil()).unsigned_abs()
}

fn restart(site: &Site<Logger>) {
    site.rig().device.power_on_at = Some(site.clock.now() + Duration::from_secs(1));
}

#[test]
fn every_reading_is_read_and_written_with_or_without_a_restart_between() {
    for (readings, restarts) in
        all_readings().into_iter().flat_map(|readings| [(readings, false), (readings, true)])
    {
        let site = site(Config::greenhouse(), readings);
        let old = read(&site).unwrap_or_else(|error| panic!("{readings:?}: {error}"));
        let some =
            Settings::of("language=it;period=10s;IN2.pulses=0..2000;AIN1.scale=-50..150;AIN5.name=Pos(mm)");
        assert_eq!((old.changes(&some), old.iter().count()), (Ok(Settings::default()), 41));
        assert!(site.rig().device.setup.saves == 0 && site.rig().device.setup.is_at_first_question());
        if restarts {
            restart(&site);
        }
        let saved = write(&site, &old, CHANGES).unwrap_or_else(|error| panic!("{readings:?}: {error}"));
        assert_eq!(saved, old.with(&Settings::of(CHANGES)));
        let logger = &site.rig().device;
        assert_eq!((&logger.setup.stored, logger.setup.saves), (&changed(Config::greenhouse()), 1));
        assert!(logger.setup.is_logging() && clock_error(logger, &site.clock) < Duration::from_millis(1500));
    }
}

#[test]
fn a_read_never_puts_the_clock_back_to_the_time_offered() {
    for (sets_clock_at_once, error) in [(false, 3600), (true, 0)] {
        let site = site(small_board(), SetupReadings { sets_clock_at_once, ..SetupReadings::default() });
        read(&site).unwrap();
        assert_eq!(clock_error(&site.rig().device, &site.clock).as_secs(), error);
    }
}

#[test]
fn a_first_question_that_went_by_unseen_is_caught_up_with() {
    let site = site(Config::default(), SetupReadings::default());
    site.clock.sleep(Duration::from_secs(3));
    site.rig().read(site.clock.now(), &mut [0; 256]);
    let settings = read(&site).unwrap();
    assert_eq!(
        [Key::Language, Key::Title].map(|key| settings.get(key)),
        [Some("en"), Some("Grifo Italian Technology")]
    );
}

#[test]
fn the_clock_is_right_on_a_slow_line() {
    for round_trip in [300, 900].map(Duration::from_millis) {
        let line = LineSetup { baud: Some(Baud::B9600), round_trip, cable_too: false };
        let site =
            site_on(small_board(), SetupReadings { sets_clock_at_once: true, ..Default::default() }, line);
        write(&site, &read(&site).unwrap(), CHANGES).unwrap();
        assert!(site.elapsed() > Duration::from_secs(60));
        assert!(clock_error(&site.rig().device, &site.clock) <= Duration::from_secs(1), "{round_trip:?}");
    }
}

#[test]
fn a_time_that_goes_stale_before_the_last_answer_is_typed_again() {
    let length = {
        let site = site(small_board(), SetupReadings::default());
        let old = read(&site).unwrap();
        talk(&site, |dialogue| dialogue.write(&old, &Settings::of("period=1m"))).unwrap();
        site.elapsed()
    };
    for tenths in 8..40 {
        let site = site(small_board(), SetupReadings::default());
        site.clock
            .step_wall_clock_at(Moment::default() + (length - Duration::from_millis(100) * tenths), HOUR);
        write(&site, &read(&site).unwrap(), "period=1m").unwrap();
        assert!(clock_error(&site.rig().device, &site.clock) < Duration::from_secs(2), "{tenths}");
    }
}

#[test]
fn a_counter_that_becomes_a_frequency_keeps_the_pulses_that_were_shown() {
    let mut config = Config::greenhouse();
    config.digital[2].counts = [1, 77];
    let site = site(config, SetupReadings::default());
    write(&site, &read(&site).unwrap(), "IN3.type=frequency;IN2.type=boolean;IN4.type=counter;title=")
        .unwrap();
    let stored = site.rig().device.setup.stored.clone();
    assert_eq!((stored.digital[2].hertz, stored.digital[1].kind, stored.title.as_str()), ([1, 77], 'B', ""));
}

#[test]
fn a_title_that_is_too_long_or_another_logger_stops_with_nothing_saved() {
    let site = site(small_board(), SetupReadings { title_length: 10, ..SetupReadings::default() });
    let old = read(&site).unwrap();
    let refused = SetupError::Refused { shown: "Intestazione tabella dati= 0123456789".into() };
    assert_eq!(write(&site, &old, "title=0123456789A"), Err(refused.into()));
    assert_eq!(read(&site), Err(SetupError::MidDialogue.into()));

    site.rig().device.setup.stored.analog[0].name = "Other".into();
    restart(&site);
    let (key, expected, offered) = ("AIN1.name".parse().unwrap(), Some("AIN1".into()), Some("Other".into()));
    assert_eq!(write(&site, &old, "period=1h"), Err(SetupError::Differs { key, expected, offered }.into()));
    assert_eq!(site.rig().device.setup.saves, 0);
}

#[test]
fn a_logger_that_is_logging_is_waited_for_and_left_alone() {
    let site = site(small_board(), SetupReadings::default());
    site.rig().device.setup.dip_switch = DipSwitch::Off;
    site.rig().device.power_on_at = None;
    assert_eq!(read(&site), Err(SetupError::NoDialogue.into()));
    let rig = site.rig();
    assert_eq!((site.elapsed(), rig.steps, rig.device.status), (TIMING.wait, 1, 0x3000));
}

#[test]
fn after_a_cancel_at_any_moment_no_read_takes_unsaved_answers_for_the_settings() {
    let old = read(&site(small_board(), SetupReadings::default())).unwrap();
    let mut cancelled = 0;
    for step in 0.. {
        let mut site = site(small_board(), SetupReadings::default());
        site.clock.cancel_at(Moment::default() + Duration::from_millis(45) * step, site.cancel.clone());
        let Err(error) = write(&site, &old, CHANGES) else { break };
        assert_eq!((error, site.rig().device.setup.saves), (CANCELLED, 0), "{step}");
        site.cancel = Cancel::default();
        let again = read(&site);
        assert!(again.as_ref().is_ok_and(|again| *again == old) || again.is_err(), "{step}: {again:?}");
        assert_eq!(site.rig().device.setup.saves, 0, "{step}");
        cancelled += 1;
    }
    assert!(cancelled > 100);
}
