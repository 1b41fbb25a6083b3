//! Unattended collection, in simulated time.

mod alerts;
mod channels;
mod clocks;
mod fleet;
mod framing;
mod gone_files;
mod instruments;
mod limits;
mod month;
mod month_of_alerts;
mod monthly_reports;
mod ports;
mod recordings;
mod sending;
mod shared_bus;
mod watched;

use std::sync::Arc;
use std::time::Duration;

use jiff::SignedDuration;

use super::*;
use crate::link::{Cancel, Clock, SimulatedClock, Trace};
use crate::simulator::dlg::{Greenhouse, Logger};
use crate::simulator::{Fault, LineSetup, Modem, ModemSetup, Rig, SharedRig};
use crate::stations::{Draft, Field, Station};
use crate::store::{CollectionRecord, History, Home, Language, Outcome, Settings};
use crate::text::TRANSLATOR;

const HOUR: Duration = Duration::from_secs(3600);

/// One modem, and the loggers that it can call.
struct Fixture {
    clock: Arc<SimulatedClock>,
    environment: Environment,
    rig: SharedRig<Logger>,
    stations: Vec<(Station, Logger)>,
}

impl Fixture {
    fn new(home: &Home, modem: ModemSetup) -> Self {
        let clock = Arc::new(SimulatedClock::default());
        let mut environment = Environment::new(home.clone(), Duration::ZERO, TRANSLATOR);
        environment.clock = clock.clone();
        let line = LineSetup { round_trip: Duration::from_millis(700), ..LineSetup::default() };
        let rig = Rig::new(Logger::new(Vec::new(), &*clock), Some(Modem::new(modem)), line).shared();
        Self { clock, environment, rig, stations: Vec::new() }
    }

    /// Its logger has sampled for `days`, every so many `hours`.
    fn add(&mut self, name: &str, port: &str, (days, hours): (i64, u32), more: &[(Field, &str)]) {
        let (mut draft, address) = (Draft::default(), format!("demo://{port}"));
        let usual = [
            (Field::Name, name),
            (Field::Kind, "dlg"),
            (Field::Phone, name),
            (Field::File, name),
            (Field::Port, &address),
        ];
        usual.iter().chain(more).for_each(|(field, value)| draft.set(*field, value));
        let mut logger = Logger::new(Vec::new(), &*self.clock);
        logger.sampler =
            Some(Greenhouse::new(self.clock.civil() - SignedDuration::from_hours(24 * days), HOUR * hours));
        self.environment.plug_in(port, self.rig.clone());
        self.stations.push((draft.validate(self.environment.home.folder()).unwrap(), logger));
    }

    /// Collects as a new process would: nothing but files is kept from one collection to the next.
    fn collect(&mut self, index: usize, trigger: Trigger, cancel: &Cancel) -> Result<(), JobError> {
        let (station, logger) = &mut self.stations[index];
        std::mem::swap(logger, &mut self.rig.lock().unwrap().device);
        let mut session = Session::new(
            station.clone(),
            &self.environment,
            Persistence::Full,
            Trace::default(),
            Arc::new(drop),
        );
        let outcome = session.run(&Job::Collect(trigger), cancel);
        let mut rig = self.rig.lock().unwrap();
        assert!(
            !rig.modem.as_ref().unwrap().is_off_hook(),
            "{}: the call is still up after {outcome:?}",
            station.name
        );
        std::mem::swap(logger, &mut rig.device);
        drop(rig);
        assert!(self.stations[index].1.card.starts_with(&self.file(index)));
        outcome
    }

    fn collect_first(&mut self, trigger: Trigger) -> CollectionRecord {
        _ = self.collect(0, trigger, &Cancel::default());
        self.history(0).records.pop().unwrap()
    }

    fn history(&self, index: usize) -> History {
        History::load(&self.environment.home, &self.stations[index].0.name).unwrap()
    }

    fn file(&self, index: usize) -> Vec<u8> {
        std::fs::read(self.stations[index].0.file.as_ref().unwrap()).unwrap_or_default()
    }

    fn dials(&self) -> usize {
        self.rig.lock().unwrap().modem.as_ref().unwrap().numbers_dialled.len()
    }

    fn attention(&self) -> Vec<&'static str> {
        attention(&self.environment, &self.stations[0].0)
    }
}

fn one_station(modem: ModemSetup, days: i64, more: &[(Field, &str)]) -> (tempfile::TempDir, Fixture) {
    let folder = tempfile::tempdir().unwrap();
    let mut fixture = Fixture::new(&Home::at(folder.path()), modem);
    fixture.add("100", "modem", (days, 1), more);
    (folder, fixture)
}

/// A station of any kind with its demo device on a cable. Each job has a new session.
struct Bench {
    clock: Arc<SimulatedClock>,
    environment: Environment,
    station: Station,
    _folder: tempfile::TempDir,
}

impl Bench {
    fn new(kind: &str, more: &[(Field, &str)]) -> Self {
        let (folder, clock) = (tempfile::tempdir().unwrap(), Arc::new(SimulatedClock::default()));
        let mut environment = Environment::new(Home::at(folder.path()), Duration::ZERO, TRANSLATOR);
        environment.clock = clock.clone();
        let mut draft = Draft::default();
        let usual =
            [(Field::Name, "A"), (Field::Kind, kind), (Field::Port, "demo://a"), (Field::File, "a.dat")];
        for (field, value) in usual.iter().chain(more) {
            draft.set(*field, value);
        }
        Self { clock, environment, station: draft.validate(folder.path()).unwrap(), _folder: folder }
    }

    fn run(&self, job: &Job) -> (Result<(), JobError>, Vec<Event>) {
        let (sender, events) = std::sync::mpsc::channel();
        let outcome = self.session(move |event| sender.send(event).unwrap()).run(job, &Cancel::default());
        (outcome, events.try_iter().collect())
    }

    fn session(&self, emit: impl Fn(Event) + Send + Sync + 'static) -> Session {
        Session::new(
            self.station.clone(),
            &self.environment,
            Persistence::Full,
            Trace::default(),
            Arc::new(emit),
        )
    }

    /// Runs a job that must succeed, and returns its notices.
    fn notices(&self, job: &Job) -> Vec<Notice> {
        let (outcome, events) = self.run(job);
        assert_eq!(outcome, Ok(()), "{:?}", self.station.kind());
        let notice = |event| if let Event::Notice(notice) = event { Some(notice) } else { None };
        events.into_iter().filter_map(notice).collect()
    }

    fn health(&self) -> StationHealth {
        StationHealth::load(&self.environment.home, &self.station)
    }

    fn attention(&self) -> Vec<&'static str> {
        attention(&self.environment, &self.station)
    }
}

/// The names are leaked, so that they can be compared with literals.
fn attention(environment: &Environment, station: &Station) -> Vec<&'static str> {
    let health = StationHealth::load(&environment.home, station);
    health
        .attention(station, &environment.clock.zoned())
        .into_iter()
        .map(|name| &*name.to_owned().leak())
        .collect()
}

fn start_engine(environment: &Environment) -> Engine {
    let thread = std::thread::current();
    Engine::new(environment.clone(), Language::English, Arc::new(move || thread.unpark()))
}

/// Runs `engine` until it has nothing left to do, and returns when it asks to be woken.
fn settle(engine: &mut Engine, mut request_for: impl FnMut(Station, Job) -> Request) -> Option<Duration> {
    let deadline = std::time::Instant::now() + Duration::from_secs(600);
    loop {
        while engine.next_update().is_some() {}
        let wake_up = engine.start_work(&mut request_for);
        if engine.is_idle() {
            return wake_up;
        }
        assert!(std::time::Instant::now() < deadline, "the engine never came to rest");
        std::thread::park_timeout(Duration::from_secs(1));
    }
}

fn unwatched(station: Station, job: Job) -> Request {
    Request { station, job, cancel: Cancel::default(), trace: Trace::default(), emit: Arc::new(drop) }
}

const COLLECT: Job = Job::Collect(Trigger::Asked);

#[test]
fn a_capped_call_ends_on_time_and_the_next_goes_on() {
    let (_folder, mut fixture) =
        one_station(ModemSetup::default(), 12, &[(Field::CallLimit, "1m"), (Field::MaxDrift, "5s")]);
    fixture.stations[0].1.shift_clock(SignedDuration::from_mins(3));
    let first = fixture.collect_first(Trigger::Asked);
    assert!(
        first.result == Outcome::Capped && (60..70).contains(&first.seconds) && !first.clock_set,
        "{first:?}"
    );
    assert!(fixture.attention() == ["incomplete"] && first.bytes == fixture.file(0).len() as u64);
    let rest = [(); 2].map(|()| fixture.collect_first(Trigger::Asked));
    assert_eq!(
        rest.map(|record| (record.result, record.clock_set)),
        [(Outcome::Capped, false), (Outcome::Done, true)]
    );
    assert!(fixture.history(0).contact.unwrap().drift_seconds.unwrap().abs() <= 1);
}

#[test]
fn a_capped_call_that_saved_nothing_is_flagged() {
    let bench = Bench::new("dlg", &[(Field::CallLimit, "1m"), (Field::Timeout, "60")]);
    let rig = bench.plug_in(Logger::new(b"\r\n\r\nTitle".into(), &*bench.clock));
    rig.lock().unwrap().faults.at_step.extend((0..9).map(|step| (step, Fault::LateReply(HOUR / 100))));
    assert_eq!((bench.notices(&COLLECT), bench.attention()), (vec![Notice::CappedEmpty], vec!["warning"]));
    assert_eq!(bench.health().history.records[0].result, Outcome::Capped);
}

#[test]
fn no_row_is_counted_as_saved_in_a_file_that_was_replaced_meanwhile() {
    for kind in ["dlg", "rtu"] {
        let bench = Bench::new(kind, &[]);
        let file = bench.station.file.clone().unwrap();
        let replace = move |_| {
            if file.metadata().is_ok_and(|file| file.len() > 200) {
                std::fs::remove_file(&file).unwrap();
                std::fs::write(&file, "another").unwrap();
            }
        };
        assert!(bench.session(replace).run(&COLLECT, &Cancel::default()).is_err(), "{kind}");
        let record = bench.health().history.records.remove(0);
        assert_eq!((record.result.is_failure(), record.rows, record.bytes), (true, 0, 0), "{kind}");
    }
}

#[test]
fn a_history_that_cannot_be_written_is_told() {
    let bench = Bench::new("dlg", &[]);
    std::fs::write(bench.environment.home.folder().join("history"), "").unwrap();
    assert!(matches!(bench.notices(&Job::Dlg(DlgJob::Status))[..], [Notice::NotNoted(_)]));
}

#[test]
fn only_what_is_due_and_can_be_remembered_is_dialled() {
    let (_folder, mut fixture) = one_station(ModemSetup::default(), 1, &[(Field::Every, "1h")]);
    assert_eq!(fixture.collect_first(Trigger::Due), fixture.collect_first(Trigger::Due));
    assert_eq!(fixture.dials(), 1);

    fixture.clock.sleep(2 * HOUR);
    let path = History::path(&fixture.environment.home, &fixture.stations[0].0.name);
    std::fs::write(&path, "visit = 3").unwrap();
    assert!(matches!(fixture.collect(0, Trigger::Due, &Cancel::default()), Err(JobError::Stored(_))));
    assert_eq!((fixture.dials(), fixture.attention()), (1, vec!["history-unreadable"]));
    assert_eq!(fixture.collect(0, Trigger::Asked, &Cancel::default()), Ok(()));
    assert_eq!((fixture.dials(), std::fs::read_to_string(path).unwrap()), (2, "visit = 3".into()));
}

#[test]
fn each_kind_of_trouble_is_pointed_out() {
    let more = [(Field::Every, "1h"), (Field::Limit, "temp(c)=90..\nU.(%)=..200")];
    let (_folder, mut fixture) =
        one_station(ModemSetup { failing_dials: vec!["BUSY"], ..ModemSetup::default() }, 1, &more);
    assert_eq!(
        (fixture.collect_first(Trigger::Due).result, fixture.attention()),
        (Outcome::Failed, vec!["failed"])
    );

    fixture.stations[0].1.status |= 2;
    assert_eq!(
        (fixture.collect_first(Trigger::Asked).result, fixture.attention()),
        (Outcome::Done, vec!["alarm", "past-limit"])
    );

    fixture.stations[0].1.sampler = None;
    fixture.clock.sleep(4 * HOUR);
    assert_eq!(fixture.attention()[0], "silent");
    fixture.collect_first(Trigger::Due);
    assert_eq!(fixture.attention(), ["no-new-samples", "alarm", "past-limit"]);

    std::fs::write(fixture.stations[0].0.file.as_ref().unwrap(), "").unwrap();
    fixture.stations[0].1.status &= !0x2000;
    assert_eq!(fixture.collect_first(Trigger::Asked).result, Outcome::Blocked);
}

#[test]
fn an_overrun_is_told_and_remembered() {
    let (_folder, mut fixture) = one_station(ModemSetup::default(), 9, &[(Field::Fast, "true")]);
    fixture.stations[0].1.pause = Some((30, Duration::from_millis(500)));
    assert!(fixture.collect_first(Trigger::Asked).warnings[0].en[0].contains("overran"));
    assert_eq!(fixture.history(0).contact.unwrap().alarms, ["serial-overflow"]);

    fixture.stations[0].1.status = 0x3000;
    std::fs::remove_file(fixture.stations[0].0.file.as_ref().unwrap()).unwrap();
    assert_eq!(
        (fixture.collect_first(Trigger::Asked).result, fixture.stations[0].1.status),
        (Outcome::Done, 0x3000)
    );
}
