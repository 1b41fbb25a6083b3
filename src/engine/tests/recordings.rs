//! Recordings that are stored settings.

use std::fs;

use super::*;
use crate::link::Moment;
use crate::modbus::Slave;
use crate::store::BusPlan;

impl Bench {
    pub(super) fn start_recording(&self) -> Session {
        let mut session = self.session(drop);
        session.run(&Job::Record, &Cancel::default()).unwrap();
        session
    }

    pub(super) fn poll_for(&self, session: &mut Session, seconds: u64) {
        let end = self.clock.now() + Duration::from_secs(seconds);
        while self.clock.now() < end {
            self.clock.sleep(session.poll_delay());
            // A failure is kept in the history, which is what these tests look at.
            _ = session.poll(&Cancel::default());
        }
    }

    /// Returns the number of rows under each header of the data file.
    pub(super) fn rows_by_header(&self) -> Vec<usize> {
        let log = fs::read_to_string(self.file()).unwrap_or_default();
        log.split("Data\tOra").skip(1).map(|part| part.matches("/2025\t").count()).collect()
    }
}

#[test]
fn a_recording_resumes_under_a_new_header_and_follows_its_setting() {
    for kind in ["gmt", "babuc"] {
        let bench = Bench::new(kind, &[(Field::Record, "10s")]);
        bench.poll_for(&mut bench.start_recording(), 55);
        bench.clock.sleep(HOUR + Duration::from_secs(5));
        let mut session = bench.start_recording();
        bench.poll_for(&mut session, 25);
        assert_eq!(bench.rows_by_header(), [6, 3], "{kind}");
        session.station.collection.record = None;
        bench.poll_for(&mut session, 60);
        assert_eq!(bench.rows_by_header(), [6, 3], "{kind}");
    }
}

#[test]
fn a_recording_that_cannot_write_says_so_and_goes_on_when_it_can() {
    for kind in ["gmt", "babuc"] {
        let bench = Bench::new(kind, &[(Field::Record, "1s"), (Field::File, "later/a.dat")]);
        let mut session = bench.start_recording();
        bench.poll_for(&mut session, 30);
        assert_eq!((bench.attention(), bench.alerts()), (vec!["not-recording"], vec![]), "{kind}");
        bench.poll_for(&mut session, 120);
        assert_eq!(bench.alert_kinds(), ["not-recording"], "{kind}");
        fs::create_dir(bench.environment.home.folder().join("later")).unwrap();
        bench.poll_for(&mut session, 30);
        assert_eq!(bench.alert_kinds(), ["not-recording ended"], "{kind}");
        assert!(bench.rows_by_header()[0] >= 18, "{kind}");
    }
}

#[test]
fn a_dead_board_of_a_recorded_bus_needs_attention() {
    let bench = Bench::new("gmt", &[(Field::Record, "1s")]);
    let watch = |addresses: &[u8]| {
        let watched = addresses.iter().map(|&address| Slave::new(address).unwrap()).collect();
        BusPlan { watched, ..BusPlan::default() }.save(&bench.environment.home, &bench.station.name).unwrap();
    };
    watch(&[1, 9]);
    let mut session = bench.start_recording();
    bench.poll_for(&mut session, 30);
    assert_eq!((bench.attention(), bench.alert_kinds()), (vec!["dead-board"], vec!["dead-board".to_owned()]));
    watch(&[1]);
    bench.poll_for(&mut session, 5);
    assert_eq!(bench.alert_kinds(), ["dead-board ended"]);
}

#[test]
fn a_recording_that_nobody_makes_is_soon_silent() {
    let bench = Bench::new("gmt", &[(Field::Record, "1s")]);
    bench.poll_for(&mut bench.start_recording(), 5);
    bench.clock.sleep(HOUR / 10);
    assert_eq!(bench.attention(), ["silent"]);
}

#[test]
fn a_recording_s_rows_are_checked_without_its_alerts_being_written_each_time() {
    let bench = Bench::new("gmt", &[(Field::Record, "1s"), (Field::Limit, "Slave-OK=..5")]);
    let (mut session, path) =
        (bench.start_recording(), crate::store::Alerts::path(&bench.environment.home, &bench.station.name));
    let [first, second] = [(); 2].map(|()| {
        bench.poll_for(&mut session, 10);
        assert_eq!(bench.alerts(), []);
        fs::read(&path).unwrap()
    });
    assert!(first == second);
}

#[test]
fn a_dialled_recording_that_fails_is_tried_ever_more_seldom() {
    let bench =
        Bench::new("gmt", &[(Field::Record, "1s"), (Field::Phone, "345"), (Field::Port, "/no/such/port")]);
    let (mut engine, mut minutes) = (bench.engine(), Vec::new());
    while bench.clock.now() < Moment::default() + 7 * HOUR {
        let wait = settle(&mut engine, |station, job| {
            minutes.push((bench.clock.now() - Moment::default()).as_secs() / 60);
            unwatched(station, job)
        });
        bench.clock.sleep(wait.unwrap());
    }
    assert_eq!(minutes, [0, 2, 7, 22, 52, 112, 232, 352]);
    assert_eq!(bench.alert_kinds(), ["not-recording"]);
}

#[test]
fn a_dialled_recording_that_gave_way_is_resumed_at_once() {
    let bench = Bench::new("gmt", &[(Field::Record, "1s"), (Field::Phone, "345")]);
    let (name, mut recordings) = (&bench.station.name, super::super::recordings::Recordings::default());
    recordings.set_stations(std::slice::from_ref(&bench.station));
    for _ in 0..5 {
        recordings.attempt_ended(name, &Ok(()), bench.clock.now());
        recordings.gave_way(name, bench.clock.now());
        assert!(recordings.starts().all(|(_, start)| start - bench.clock.now() <= Duration::from_secs(1)));
    }
}

#[test]
fn a_misspelt_limit_of_a_recording_is_an_alert() {
    let bench = Bench::new("gmt", &[(Field::Record, "1s"), (Field::Limit, "Typo=1..2")]);
    bench.poll_for(&mut bench.start_recording(), 5);
    assert_eq!(review(&bench.environment, &bench.station, Duration::ZERO).alerts.list, []);
    assert_eq!(bench.alert_kinds(), ["unknown-channel"]);
}

#[test]
fn beside_a_service_only_what_the_user_asks_for_is_done() {
    let bench = Bench::new("gmt", &[(Field::Record, "1s"), (Field::Every, "1m")]);
    let mut engine = bench.engine();
    engine.defers_to_service = true;
    let mut jobs = Vec::new();
    for is_asked in [false, true] {
        if is_asked {
            engine.collect(&bench.station.name, Trigger::Asked);
        }
        for _ in 0..6 {
            settle(&mut engine, |station, job| {
                jobs.push(job.clone());
                unwatched(station, job)
            });
            bench.clock.sleep(HOUR / 6);
        }
    }
    assert_eq!(jobs, [COLLECT]);
}

#[test]
fn a_neighbour_that_cannot_take_turns_is_collected_and_the_recording_resumes() {
    let mut bench = Bench::new("babuc", &[(Field::Record, "1s")]);
    bench.environment.clock = Arc::new(crate::link::SystemClock);
    let mut engine = bench.engine();
    let mut run_until = |is_done: &dyn Fn() -> bool| {
        let deadline = std::time::Instant::now() + Duration::from_secs(60);
        while !is_done() {
            assert!(std::time::Instant::now() < deadline);
            engine.look_at_files();
            settle(&mut engine, unwatched);
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    let headers = || fs::read_to_string(bench.file()).unwrap_or_default().matches("Data\tOra").count();
    run_until(&|| headers() == 1);
    let mut draft = bench.station.copy_named(&"B".parse().unwrap());
    draft.set(Field::Every, "1h");
    let neighbour = draft.validate(bench.environment.home.folder()).unwrap();
    Settings::save(&bench.environment.home, neighbour.clone(), None).unwrap();
    run_until(&|| headers() == 2 && neighbour.file.as_ref().unwrap().exists());
}
