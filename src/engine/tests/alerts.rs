//! Alerts about a station's own faults, and what all the tests of alerts share.

use std::fs;
use std::sync::Mutex;

use super::*;
use crate::simulator::rtu::{Quirks, Unit};
use crate::stations::{DestinationDraft, DestinationField, Medium};
use crate::store::{Alert, AlertCause, Alerts, Destinations, SavedDestination};

pub(super) const HEADER: &str = "\r\n\r\nSerra\r\nData\tOra\tT\tU";
pub(super) const FROST: (Field, &str) = (Field::Limit, "t=5..35");

/// With no values it is a desktop, and otherwise a phone that gets text messages.
pub fn add_destination(home: &Home, name: &str, values: &[(DestinationField, &str)]) {
    let is_sms = values.iter().any(|(field, _)| *field == DestinationField::Port);
    let mut draft = DestinationDraft::new(if is_sms { Medium::Sms } else { Medium::Desktop });
    for (field, value) in [(DestinationField::Name, name)].iter().chain(values) {
        draft.set(*field, value);
    }
    Destinations::save(home, SavedDestination::new(draft, Language::English).unwrap(), true).unwrap();
}

/// It keeps each message as its destination and the kinds of its alerts, and fails for as long as it is told to.
#[derive(Default)]
pub(super) struct Postbox {
    pub messages: Mutex<Vec<String>>,
    pub failing: Mutex<Option<SendError>>,
    pub hanging: Mutex<()>,
}

impl Courier for Postbox {
    fn send(
        &self,
        _: &Environment,
        to: &SavedDestination,
        message: &Message,
        _: &Cancel,
    ) -> Result<(), SendError> {
        if to.name() == "hung" {
            drop(self.hanging.lock());
        }
        self.failing.lock().unwrap().clone().map_or(Ok(()), Err)?;
        let kinds = match message {
            Message::Alerts(alerts) => {
                alerts.iter().map(|one| one.alert.kind()).collect::<Vec<_>>().join(" ")
            }
            _ => "summary".to_owned(),
        };
        self.messages.lock().unwrap().push(format!("{}: {kinds}", to.name()));
        Ok(())
    }
}

impl Postbox {
    pub(super) fn take(&self) -> Vec<String> {
        let mut messages = std::mem::take(&mut *self.messages.lock().unwrap());
        messages.sort();
        messages
    }
}

impl Bench {
    pub(super) fn with_postbox(mut self, destinations: &[&str]) -> (Self, Arc<Postbox>) {
        let postbox = Arc::new(Postbox::default());
        self.environment.courier = Some(postbox.clone());
        for name in destinations {
            add_destination(&self.environment.home, name, &[]);
        }
        (self, postbox)
    }

    /// Returns a row for each value, an hour apart, of which the first is so many hours old.
    pub(super) fn rows(&self, hours_ago: i64, values: &[f64]) -> String {
        let row = |(value, step): (&f64, i64)| {
            let time = self.clock.civil() - SignedDuration::from_hours(hours_ago - step);
            format!("\r\n{}\t{value:.1}\t50", time.strftime("%d/%m/%Y\t%T"))
        };
        values.iter().zip(0..).map(row).collect()
    }

    pub(super) fn alerts(&self) -> Vec<Alert> {
        review(&self.environment, &self.station, 24 * HOUR).alerts.list
    }

    /// Returns each alert's kind, and whether it has ended.
    pub(super) fn alert_kinds(&self) -> Vec<String> {
        let kind =
            |alert: Alert| format!("{}{}", alert.kind(), if alert.has_ended() { " ended" } else { "" });
        self.alerts().into_iter().map(kind).collect()
    }

    pub(super) fn extremes(&self) -> Vec<f64> {
        let extreme = |alert: Alert| match alert.cause {
            AlertCause::PastLimit { excursion, .. } => Some(excursion.extreme),
            AlertCause::Condition(_) => None,
        };
        self.alerts().into_iter().filter_map(extreme).collect()
    }

    pub(super) fn acknowledge(&self) {
        Alerts::acknowledge(&self.environment.home, &self.station.name, |_| true).unwrap();
    }
}

#[test]
fn alerts_that_cannot_be_read_are_never_taken_for_none() {
    let bench = Bench::new("dlg", &[FROST]);
    fs::write(bench.file(), HEADER.to_owned() + &bench.rows(1, &[-1.0, 9.0])).unwrap();
    bench.alerts();
    let path = Alerts::path(&bench.environment.home, &bench.station.name);
    fs::write(&path, "version = 2").unwrap();
    assert_eq!((bench.alerts(), bench.attention()), (vec![], vec!["unchecked"]));
    assert_eq!(fs::read_to_string(path).unwrap(), "version = 2");
}

#[test]
fn alerts_that_stay_unreadable_are_told_of_once() {
    for is_running in [false, true] {
        let (bench, postbox) = Bench::new("dlg", &[FROST]).with_postbox(&["pc"]);
        bench.run_for(&mut bench.engine(), HOUR);
        let mut engine = is_running.then(|| bench.engine());
        engine.iter_mut().for_each(|engine| bench.run_for(engine, HOUR));
        fs::write(Alerts::path(&bench.environment.home, &bench.station.name), "alert = 3").unwrap();
        bench.run_for(&mut engine.unwrap_or_else(|| bench.engine()), 3 * HOUR);
        assert_eq!(postbox.take(), ["pc: unchecked"]);
    }
}

#[test]
fn a_silence_is_an_alert_for_whoever_looks_while_nothing_collects() {
    let bench = Bench::new("gmt", &[(Field::Every, "1h")]);
    bench.notices(&COLLECT);
    bench.clock.sleep(96 * HOUR);
    let awake_for = onlooker_awake_for(&bench.environment.home);
    assert_eq!(review(&bench.environment, &bench.station, awake_for).alerts.list[0].kind(), "silent");
}

#[test]
fn a_failure_is_an_alert_once_it_has_outlasted_its_retries() {
    let (bench, postbox) =
        Bench::new("dlg", &[(Field::Every, "1d"), (Field::Timeout, "0.1")]).with_postbox(&["pc"]);
    let rig = bench.plug_in(Logger::new((HEADER.to_owned() + &bench.rows(0, &[9.0])).into(), &*bench.clock));
    rig.lock().unwrap().faults.at_step.extend((0..10_000).map(|step| (step, Fault::LostRequest)));
    let mut engine = bench.engine();
    bench.run_for(&mut engine, 3 * HOUR);
    assert_eq!((bench.attention(), postbox.take()), (vec!["failed"], vec![]));
    bench.run_for(&mut engine, 2 * HOUR);
    assert_eq!(postbox.take(), ["pc: failed"]);
    rig.lock().unwrap().faults.at_step.clear();
    engine.collect(&bench.station.name, Trigger::Asked);
    bench.run_for(&mut engine, HOUR);
    assert_eq!((bench.alert_kinds(), postbox.take()), (vec!["failed ended".to_owned()], vec![]));
}

#[test]
fn a_download_that_fails_before_the_user_s_eyes_is_no_alert() {
    let bench = Bench::new("dlg", &[(Field::Port, "/no/such/port")]);
    assert!(bench.run(&Job::Dlg(DlgJob::Download(crate::devices::dlg::Plan::USUAL))).0.is_err());
    assert_eq!(bench.alerts(), []);
    assert!(bench.run(&COLLECT).0.is_err());
    assert_eq!(bench.alert_kinds(), ["failed"]);
}

#[test]
fn a_pc_that_was_off_catches_up_without_crying_silence() {
    let (bench, postbox) = Bench::new("gmt", &[(Field::Every, "1h")]).with_postbox(&["pc"]);
    for _ in 0..2 {
        bench.run_for(&mut bench.engine(), HOUR / 6);
        bench.clock.sleep(60 * HOUR);
    }
    assert_eq!((postbox.take(), bench.alert_kinds()), (vec![], vec!["silent".to_owned()]));
}

#[test]
fn an_alert_never_ends_before_it_began() {
    let bench = Bench::new("dlg", &[(Field::Port, "/no/such/port")]);
    assert!(bench.run(&COLLECT).0.is_err());
    let (home, name) = (&bench.environment.home, &bench.station.name);
    let (path, began) = (Alerts::path(home, name), bench.alerts()[0].period().0);
    let later = began.tomorrow().unwrap();
    let text = fs::read_to_string(&path).unwrap().replace(&began.to_string(), &later.to_string());
    fs::write(path, text).unwrap();
    fs::remove_file(crate::store::History::path(home, name)).unwrap();
    assert_eq!(bench.alerts()[0].period(), (later, Some(later)));
}

#[test]
fn a_sample_dated_2099_hides_no_silence_of_the_sensors() {
    let bench = Bench::new("dlg", &[(Field::Every, "1h")]);
    bench.plug_in(Logger::new((HEADER.to_owned() + &bench.rows(-650_000, &[9.0])).into(), &*bench.clock));
    bench.notices(&COLLECT);
    assert_eq!(bench.alert_kinds(), ["future-sample"]);
    bench.clock.sleep(4 * HOUR);
    bench.notices(&COLLECT);
    assert_eq!(bench.alert_kinds(), ["future-sample", "no-new-samples"]);
}

#[test]
fn a_device_s_alarm_and_its_lost_entries_are_alerts() {
    let bench = Bench::new("dlg", &[]);
    let rig = bench.plug_in(Logger::new((HEADER.to_owned() + &bench.rows(0, &[9.0])).into(), &*bench.clock));
    for (alarm, kinds) in [(2, "alarm"), (2, "alarm"), (0, "alarm ended")] {
        rig.lock().unwrap().device.status = 0x3000 | alarm;
        bench.notices(&COLLECT);
        assert_eq!(bench.alert_kinds(), [kinds]);
    }

    let bench = Bench::new("rtu", &[]);
    bench.plug_in(Unit::lively(&*bench.clock, Quirks::default()));
    for _ in 0..2 {
        bench.notices(&COLLECT);
        bench.clock.sleep(30 * 24 * HOUR);
    }
    let is_loss =
        |alert: &Alert| matches!(&alert.cause, AlertCause::Condition(condition) if condition.problem.is_loss);
    assert_eq!(bench.alerts().iter().filter(|alert| is_loss(alert)).count(), 1);
}

#[test]
fn a_disk_is_filling_when_little_of_it_is_free() {
    let verdicts = [(150, 100_000), (250, 100_000), (50, 64), (5, 64), (0, 0)]
        .map(|(free, total)| health::little_room(free * 1_000_000, total * 1_000_000).is_some());
    assert_eq!(verdicts, [true, false, false, true, false]);
}

#[test]
fn version_1_of_the_alerts_and_their_destinations_opens_whole() {
    let home = Home::at("tests/fixtures/watch-v1".as_ref());
    let alerts = Alerts::load(&home, &"Serra 01".parse().unwrap()).unwrap();
    let outline: Vec<_> =
        alerts.list.iter().map(|alert| (alert.kind(), alert.has_ended(), alert.acknowledged)).collect();
    assert_eq!(outline, [("past-limit", true, true), ("past-limit", false, false), ("failed", false, false)]);
    assert!(alerts.list[1].waits_for(&"Ufficio".parse().unwrap()));
    assert!(
        alerts.checks[0].finder.lasting(Duration::ZERO).is_some()
            && alerts.checks[0].position.bytes_read() > 0
    );
    let states = DestinationState::load_all(&home).unwrap();
    let media: Vec<_> = states.iter().map(|state| state.saved.draft.medium.code()).collect();
    assert_eq!(media, ["webhook", "email", "ntfy", "telegram", "sms", "desktop"]);
    assert_eq!(states[1].saved.destination.secret.as_ref().unwrap().reveal(), "made-up");
    assert_eq!(states[0].sending.failure.as_ref().unwrap().code, "send-unreachable");
}
