//! Raising, ending and sending alerts.

use std::fs;
use std::sync::Mutex;

use super::*;
use crate::simulator::rtu::{Quirks, Unit};
use crate::stations::{DestinationDraft, DestinationField, Medium};
use crate::store::{Alert, AlertCause, Alerts, Destinations, SavedDestination};

const HEADER: &str = "\r\n\r\nSerra\r\nData\tOra\tT\tU";
const FROST: (Field, &str) = (Field::Limit, "t=5..35");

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
struct Postbox {
    messages: Mutex<Vec<String>>,
    failing: Mutex<Option<SendError>>,
    hanging: Mutex<()>,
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
    fn take(&self) -> Vec<String> {
        let mut messages = std::mem::take(&mut *self.messages.lock().unwrap());
        messages.sort();
        messages
    }
}

impl Bench {
    fn with_postbox(mut self, destinations: &[&str]) -> (Self, Arc<Postbox>) {
        let postbox = Arc::new(Postbox::default());
        self.environment.courier = Some(postbox.clone());
        for name in destinations {
            add_destination(&self.environment.home, name, &[]);
        }
        (self, postbox)
    }

    /// Returns a row for each value, an hour apart, of which the first is so many hours old.
    fn rows(&self, hours_ago: i64, values: &[f64]) -> String {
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

    fn extremes(&self) -> Vec<f64> {
        let extreme = |alert: Alert| match alert.cause {
            AlertCause::PastLimit { excursion, .. } => Some(excursion.extreme),
            AlertCause::Condition(_) => None,
        };
        self.alerts().into_iter().filter_map(extreme).collect()
    }

    fn acknowledge(&self) {
        Alerts::acknowledge(&self.environment.home, &self.station.name, |_| true).unwrap();
    }
}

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
        ("T=6..\nT=0..", &["past-limit ended", "past-limit"]),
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
    assert!(bench.run(&Job::Dlg(DlgJob::Download(crate::devices::dlg::Start::Continue))).0.is_err());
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
fn an_entry_that_came_by_text_message_is_checked_too() {
    let bench = Bench::new("rtu", &[(Field::Limit, "CH1 avg=..100")]);
    let log = "\r\n\r\nCampo microRTU SMS log\r\nData\tOra\tLG CH1 avg\tLM CH1 avg\tUnit\r\n".to_owned()
        + "04/03/2025\t10:00:00\t900\t\t1\r\n04/03/2025\t11:00:00\t\t250\t1\r\n";
    fs::write(bench.file().with_file_name("a-sms.dat"), log).unwrap();
    assert_eq!(bench.extremes(), [250.0]);
}

#[test]
fn a_disk_is_filling_when_little_of_it_is_free() {
    let verdicts = [(150, 100_000), (250, 100_000), (50, 64), (5, 64), (0, 0)]
        .map(|(free, total)| health::little_room(free * 1_000_000, total * 1_000_000).is_some());
    assert_eq!(verdicts, [true, false, false, true, false]);
}

#[test]
fn one_collection_makes_one_message_each_and_a_hung_server_delays_nothing() {
    let (bench, postbox) = Bench::new("dlg", &[FROST]).with_postbox(&["hung", "pc"]);
    let rig = bench.plug_in(Logger::new(
        (HEADER.to_owned() + &bench.rows(9, &[1.0, 9.0, 40.0, 9.0])).into(),
        &*bench.clock,
    ));
    let (mut engine, hanging) = (bench.engine(), postbox.hanging.lock().unwrap());
    for expected in ["pc: past-limit past-limit", "pc: past-limit"] {
        engine.collect(&bench.station.name, Trigger::Asked);
        let deadline = std::time::Instant::now() + HOUR / 60;
        while postbox.messages.lock().unwrap().is_empty() && std::time::Instant::now() < deadline {
            while engine.next_update().is_some() {}
            engine.start_work(unwatched);
            std::thread::park_timeout(Duration::from_millis(10));
        }
        assert_eq!(postbox.take(), [expected]);
        rig.lock().unwrap().device.card.extend(bench.rows(1, &[1.0, 9.0]).bytes());
    }
    drop(hanging);
    settle(&mut engine, unwatched);
    assert_eq!(postbox.take().join(" ").matches("past-limit").count(), 3);
}

#[test]
fn the_outbox_outlasts_a_restart_and_a_slip_in_the_destinations() {
    let (bench, postbox) = Bench::new("dlg", &[FROST]).with_postbox(&["pc"]);
    let path = Destinations::path(&bench.environment.home);
    let typed = fs::read_to_string(&path).unwrap();
    fs::write(&path, typed.replace("desktop", "desktp")).unwrap();
    fs::write(bench.file(), HEADER.to_owned() + &bench.rows(1, &[1.0, 9.0])).unwrap();
    let mut engine = bench.engine();
    bench.run_for(&mut engine, HOUR / 6);
    assert!(engine.destinations_error().is_some());

    *postbox.failing.lock().unwrap() = Some(SendError::Timeout);
    fs::write(&path, typed).unwrap();
    bench.run_for(&mut engine, HOUR);
    assert_eq!(engine.destinations().next().unwrap().sending.failure.as_ref().unwrap().code, "send-timeout");
    drop(engine);
    *postbox.failing.lock().unwrap() = None;
    let mut engine = bench.engine();
    bench.run_for(&mut engine, HOUR);
    assert_eq!(postbox.take(), ["pc: past-limit"]);
    assert_eq!(engine.destinations().next().unwrap().sending.failure, None);
}

#[test]
fn text_messages_past_the_daily_cap_wait_for_the_next_day() {
    use DestinationField::{DailyCap, Port, To};
    let (bench, postbox) = Bench::new("dlg", &[FROST]).with_postbox(&[]);
    add_destination(&bench.environment.home, "sms", &[(To, "345"), (Port, "COM9"), (DailyCap, "2")]);
    let (mut log, mut engine) = (HEADER.to_owned(), bench.engine());
    // A message that surely did not go is not counted, however often it is tried.
    for (failure, sent) in [(Some(SendError::Unreachable), 0), (None, 1), (None, 1), (None, 0), (None, 0)] {
        *postbox.failing.lock().unwrap() = failure;
        log += &bench.rows(1, &[1.0, 9.0]);
        fs::write(bench.file(), &log).unwrap();
        engine.look_at_files();
        bench.run_for(&mut engine, HOUR / 4);
        assert_eq!(postbox.take().len().min(1), sent);
    }
    bench.run_for(&mut engine, 12 * HOUR);
    assert!(matches!(&postbox.take()[..], [one] if one.matches("past-limit").count() >= 2));
}

#[test]
fn the_summary_comes_once_a_day_whatever_restarts() {
    let (bench, postbox) = Bench::new("dlg", &[]).with_postbox(&[]);
    add_destination(&bench.environment.home, "pc", &[(DestinationField::Summary, "14:00")]);
    for (hours, summaries) in [(1, 0), (2, 1), (2, 0), (22, 1)] {
        bench.run_for(&mut bench.engine(), hours * HOUR);
        assert_eq!(postbox.take().len(), summaries, "{hours}");
    }
}

#[test]
fn a_text_message_goes_through_the_modem_with_its_station_s_pin() {
    use DestinationField::{Port, To};
    let modem = ModemSetup { sim_pin: Some("4321".into()), ..ModemSetup::default() };
    let (_folder, fixture) = one_station(modem, 1, &[(Field::Pin, "4321")]);
    let home = &fixture.environment.home;
    Settings::save(home, fixture.stations[0].0.clone(), None).unwrap();
    add_destination(home, "sms", &[(To, "+39 345 1234567"), (Port, "demo://modem")]);
    let (to, text) =
        (Destinations::load(home).unwrap().0.remove(0), crate::modem::SmsText::lossy("GELATA\x1A\rATD1"));
    assert_eq!(
        send_sms(&fixture.environment, &to.destination, &text, &Trace::default(), &Cancel::default()),
        Ok(())
    );
    let rig = fixture.rig.lock().unwrap();
    let modem = rig.modem.as_ref().unwrap();
    assert_eq!(modem.sim.sent, [("+393451234567".to_owned(), "GELATA ATD1".to_owned())]);
    assert!(modem.numbers_dialled.is_empty());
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
