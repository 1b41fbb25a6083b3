//! What the engine does around its collections: ports, exports, settings and the log.

use std::fs;
use std::sync::Mutex;

use super::*;
use crate::devices::gmt::{FACTORY_ADDRESS, Recording, ScanPeriod};
use crate::store::log_file;

impl Bench {
    /// Saves the station, and returns an engine that keeps watch over it.
    pub(super) fn engine(&self) -> Engine {
        if !Settings::path(&self.environment.home).exists() {
            Settings::save(&self.environment.home, self.station.clone(), None).unwrap();
        }
        let mut engine = start_engine(&self.environment);
        engine.keep_watch(HOUR / 60);
        engine
    }

    pub(super) fn run_for(&self, engine: &mut Engine, length: Duration) {
        let end = self.clock.now() + length;
        while self.clock.now() < end {
            self.clock.sleep(settle(engine, unwatched).unwrap());
        }
    }

    fn outcomes(&self) -> Vec<Outcome> {
        self.health().history.records.iter().map(|record| record.result).collect()
    }
}

#[test]
fn a_due_station_whose_port_is_held_elsewhere_stays_due_and_is_flagged_in_time() {
    let bench = Bench::new("gmt", &[(Field::Every, "1d")]);
    let mut other_process = bench.session(drop);
    other_process.run(&Job::Connect, &Cancel::default()).unwrap();
    assert!(bench.run(&Job::Connect).0.is_err_and(|error| error.is_port_busy()));

    let mut engine = bench.engine();
    bench.run_for(&mut engine, HOUR / 6);
    assert_eq!((bench.outcomes(), bench.attention()), (vec![], vec![]));
    bench.run_for(&mut engine, HOUR / 6);
    assert_eq!((bench.outcomes(), bench.attention()), (vec![], vec!["postponed"]));
    drop(other_process);
    bench.run_for(&mut engine, HOUR / 30);
    assert_eq!((bench.outcomes(), bench.attention()), (vec![Outcome::Done], vec![]));
}

#[test]
fn a_failed_export_joins_the_other_warnings_and_is_made_up_for() {
    let bench = Bench::new("dlg", &[(Field::Export, "later/out.csv")]);
    bench.plug_in(Logger::new(
        b"\r\n\r\nTitle\r\nData\tOra\tT\r\n04/03/2025\t11:00:00\t1".into(),
        &*bench.clock,
    ));
    let (mut engine, folder) = (bench.engine(), bench.environment.home.folder());
    let mut collect = || {
        engine.collect(&bench.station.name, Trigger::Asked);
        settle(&mut engine, unwatched);
        let record = bench.health().history.records.pop().unwrap();
        (record.rows, record.warnings.into_iter().map(|warning| warning.code).collect::<Vec<_>>().join(" "))
    };
    assert_eq!(collect(), (1, "export-failed".into()));
    fs::remove_file(folder.join("a.dat")).unwrap();
    assert_eq!(collect(), (1, "file-gone export-failed".into()));
    fs::create_dir(folder.join("later")).unwrap();
    assert_eq!(collect(), (0, String::new()));
    assert_eq!(fs::read_to_string(folder.join("later/out.csv")).unwrap().lines().count(), 2);
}

#[test]
fn a_port_goes_on_working_while_an_export_is_made() {
    static EXPORT_GATE: Mutex<()> = Mutex::new(());
    let mut bench = Bench::new("gmt", &[(Field::Export, "out.csv")]);
    bench.environment.translator.export = |language| {
        let _passed = EXPORT_GATE.lock();
        (TRANSLATOR.export)(language)
    };
    let (mut engine, closed) = (bench.engine(), EXPORT_GATE.lock().unwrap());
    for _ in 0..3 {
        let (sender, events) = std::sync::mpsc::channel();
        let emit = Arc::new(move |event| _ = sender.send(event));
        engine.submit(Request { emit, ..unwatched(bench.station.clone(), COLLECT) });
        while events.recv_timeout(HOUR / 60).unwrap() != Event::Finished(Ok(())) {}
        while engine.next_update().is_some() {}
        bench.clock.sleep(HOUR);
    }
    assert!(engine.is_exporting());
    drop(closed);
    settle(&mut engine, unwatched);
    assert_eq!(fs::read_to_string(bench.station.collection.export.unwrap()).unwrap().lines().count(), 4);
}

#[test]
fn a_station_that_the_user_keeps_connected_is_exported_too() {
    for kind in ["dlg", "gmt", "rtu"] {
        let bench = Bench::new(kind, &[(Field::Export, "out.csv")]);
        let mut engine = bench.engine();
        for job in [Job::Connect, COLLECT] {
            engine.submit(unwatched(bench.station.clone(), job));
            settle(&mut engine, unwatched);
        }
        assert!(bench.station.collection.export.unwrap().exists(), "{kind}");
    }
}

#[test]
fn of_many_ports_a_bounded_number_work_at_once_and_all_get_their_turn() {
    let bench = Bench::new("dlg", &[]);
    let station = |number| {
        format!("[[station]]\nname = 'S{number}'\nkind = 'dlg'\nport = '/no/{number}'\nfile = '{number}'\n")
    };
    fs::write(Settings::path(&bench.environment.home), (0..150).map(station).collect::<String>()).unwrap();
    let (mut engine, started) = (start_engine(&bench.environment), std::cell::Cell::new(0));
    for station in engine.settings().stations.clone() {
        engine.collect(&station.name, Trigger::Asked);
    }
    let count = |station, job| {
        started.set(started.get() + 1);
        unwatched(station, job)
    };
    engine.start_work(count);
    assert_eq!(started.get(), 64);
    settle(&mut engine, count);
    assert_eq!(started.get(), 150);
}

#[test]
fn a_schedule_follows_the_settings_file_and_outlasts_a_slip_in_it() {
    let bench = Bench::new("gmt", &[(Field::Every, "70m")]);
    let (mut engine, path) = (bench.engine(), Settings::path(&bench.environment.home));
    let typed = fs::read_to_string(&path).unwrap();
    for (every, collections) in [("\"70m\"", 2), ("70m", 4), ("\"25m\"", 9), ("\"\"", 9)] {
        fs::write(&path, typed.replace("\"70m\"", every)).unwrap();
        bench.run_for(&mut engine, 2 * HOUR);
        assert_eq!(
            (bench.outcomes().len(), engine.settings_error().is_some()),
            (collections, every == "70m")
        );
    }
}

#[test]
fn a_schedule_goes_on_after_the_pc_s_clock_is_set_back() {
    let bench = Bench::new("gmt", &[(Field::Every, "1d")]);
    let mut engine = bench.engine();
    bench.run_for(&mut engine, HOUR / 6);
    bench.clock.step_wall_clock_at(bench.clock.now(), SignedDuration::from_hours(-24 * 30));
    bench.run_for(&mut engine, HOUR / 6);
    assert_eq!(bench.outcomes(), [Outcome::Done; 2]);
}

#[test]
fn a_recording_bus_is_not_silent() {
    let bench = Bench::new("gmt", &[(Field::SilentAfter, "1m")]);
    let (mut session, cancel) = (bench.session(drop), Cancel::default());
    let recording = Recording { every: HOUR, named_only: false, names: Default::default() };
    for job in [GmtJob::Watch(vec![FACTORY_ADDRESS], ScanPeriod::default()), GmtJob::Record(Some(recording))]
    {
        session.run(&Job::Gmt(job), &cancel).unwrap();
    }
    let end = bench.clock.now() + HOUR / 12;
    while bench.clock.now() < end {
        bench.clock.sleep(session.poll_delay());
        session.poll(&cancel).unwrap();
    }
    assert_eq!(bench.attention(), [""; 0]);
    bench.clock.sleep(HOUR / 30);
    assert_eq!(bench.attention(), ["silent"]);
}

#[test]
fn the_log_has_each_outcome_with_its_code_and_no_secret() {
    let modem = ModemSetup { failing_dials: vec!["BUSY"], ..ModemSetup::default() };
    let (_folder, mut fixture) =
        one_station(modem, 1, &[(Field::Phone, "3451234567"), (Field::Pin, "97531864")]);
    let failure = fixture.collect_first(Trigger::Asked).failure.unwrap();
    fixture.collect_first(Trigger::Asked);
    let log = log_file::last_lines(&fixture.environment.home, 100);
    assert!(log.contains(&format!("code={}", failure.code)) && log.contains("collection done"), "{log}");
    assert!(!failure.code.is_empty() && !log.contains("3451234567") && !log.contains("97531864"), "{log}");
}
