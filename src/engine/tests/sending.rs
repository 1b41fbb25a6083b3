//! Sending alerts and summaries.

use std::fs;

use super::alerts::{FROST, HEADER, add_destination};
use super::*;
use crate::stations::DestinationField;
use crate::store::{Destinations, SavedDestination};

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
fn the_summary_waits_for_the_collection_that_is_due() {
    /// It keeps how many alerts each summary knew of.
    #[derive(Default)]
    struct Reader(std::sync::Mutex<Vec<usize>>);
    impl Courier for Reader {
        fn send(
            &self,
            _: &Environment,
            _: &SavedDestination,
            message: &Message,
            _: &Cancel,
        ) -> Result<(), SendError> {
            if let Message::Summary(stations, _) = message {
                self.0.lock().unwrap().push(stations[0].health.alerts.list.len());
            }
            Ok(())
        }
    }
    let (mut bench, reader) =
        (Bench::new("dlg", &[FROST, (Field::At, "06:00")]), Arc::new(Reader::default()));
    bench.environment.courier = Some(reader.clone());
    let rig = bench.plug_in(Logger::new((HEADER.to_owned() + &bench.rows(0, &[9.0])).into(), &*bench.clock));
    bench.notices(&COLLECT);
    bench.clock.sleep(48 * HOUR);
    rig.lock().unwrap().device.card.extend(bench.rows(1, &[-3.0, 9.0]).bytes());
    add_destination(&bench.environment.home, "pc", &[(DestinationField::Summary, "07:30")]);
    bench.run_for(&mut bench.engine(), HOUR);
    assert_eq!(*reader.0.lock().unwrap(), [1]);
}

#[test]
fn another_process_s_download_makes_one_message_too() {
    let (bench, postbox) = Bench::new("dlg", &[FROST]).with_postbox(&["pc"]);
    let (mut engine, mut log) = (bench.engine(), HEADER.to_owned());
    let note = |result| {
        let record =
            CollectionRecord { start: bench.clock.zoned().timestamp(), result, ..Default::default() };
        History::update(&bench.environment.home, &bench.station.name, |history| {
            history.records = vec![record]
        })
        .unwrap();
    };
    for result in [Outcome::Done, Outcome::Unfinished, Outcome::Unfinished, Outcome::Done] {
        note(result);
        fs::write(bench.file(), &log).unwrap();
        log += &bench.rows(1, &[1.0, 9.0]);
        engine.look_at_files();
        settle(&mut engine, unwatched);
        bench.clock.sleep(Duration::from_secs(30));
    }
    assert_eq!(postbox.take(), ["pc: past-limit past-limit past-limit"]);
}

#[test]
fn a_test_that_passes_clears_the_failure_and_sends_what_waits() {
    let (bench, postbox) = Bench::new("dlg", &[FROST]).with_postbox(&["pc"]);
    fs::write(bench.file(), HEADER.to_owned() + &bench.rows(1, &[1.0, 9.0])).unwrap();
    *postbox.failing.lock().unwrap() = Some(SendError::Timeout);
    let mut engine = bench.engine();
    settle(&mut engine, unwatched);
    *postbox.failing.lock().unwrap() = None;
    let saved = Destinations::load(&bench.environment.home).unwrap().0.remove(0);
    send_test(&bench.environment, &saved, &Cancel::default()).unwrap();
    engine.look_at_files();
    settle(&mut engine, unwatched);
    assert!(postbox.take().contains(&"pc: past-limit".to_owned()));
}
