//! Stations that take turns on one modem.

use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, Sender};

use super::*;
use crate::devices::dlg::Plan;
use crate::modem::Step;
use crate::simulator::dlg::SecondByte;

struct Fixture {
    engine: Engine,
    rig: SharedRig<Logger>,
    folder: tempfile::TempDir,
    clock: Arc<SimulatedClock>,
    sender: Sender<(&'static str, Event)>,
    events: Receiver<(&'static str, Event)>,
}

impl Fixture {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let clock = Arc::new(SimulatedClock::default());
        let mut environment =
            Environment::new(Home::at(folder.path()), Duration::ZERO, crate::text::TRANSLATOR);
        environment.clock = clock.clone();
        let logger =
            Logger::new(b"\r\n\r\nTitle\r\nData\tOra\tT\r\n04/03/2025\t11:00:00\t1".to_vec(), &*clock);
        let rig = Arc::new(Mutex::new(Rig::new(
            logger,
            Some(Modem::new(ModemSetup::default())),
            LineSetup::default(),
        )));
        environment.plug_in("modem", rig.clone());
        let (sender, events) = mpsc::channel();
        Self { engine: start_engine(&environment), rig, folder, clock, sender, events }
    }

    /// Runs a job for the station `name`, whose phone number is also `name`, and returns all events.
    fn run(&mut self, name: &'static str, job: Job) -> Vec<(&'static str, Event)> {
        let mut draft = Draft::default();
        for (field, text) in [
            (Field::Name, name),
            (Field::Phone, name),
            (Field::File, name),
            (Field::Kind, "dlg"),
            (Field::Port, "demo://modem"),
        ] {
            draft.set(field, text);
        }
        let sender = self.sender.clone();
        let emit = Arc::new(move |event| _ = sender.send((name, event)));
        let station = draft.validate(self.folder.path()).unwrap();
        self.engine.submit(Request { emit, ..unwatched(station, job) });
        let mut events = Vec::new();
        while !matches!(events.last(), Some((_, Event::Finished(_)))) {
            events.push(self.events.recv_timeout(Duration::from_secs(60)).unwrap());
        }
        events
    }
}

fn calls(rig: &SharedRig<Logger>) -> (Vec<String>, bool) {
    let rig = rig.lock().unwrap();
    let modem = rig.modem.as_ref().unwrap();
    (modem.numbers_dialled.clone(), modem.is_off_hook())
}

const DOWNLOAD: Job = Job::Dlg(DlgJob::Download(Plan::USUAL));

#[test]
fn one_job_dials_works_and_hangs_up() {
    let mut fixture = Fixture::new();
    assert_eq!(fixture.run("1", DOWNLOAD).last(), Some(&("1", Event::Finished(Ok(())))));
    assert_eq!(calls(&fixture.rig), (vec!["1".into()], false));
}

#[test]
fn a_held_call_serves_its_station_and_gives_way_to_another() {
    let mut fixture = Fixture::new();
    fixture.run("1", Job::Connect);
    fixture.run("1", DOWNLOAD);
    assert_eq!(calls(&fixture.rig), (vec!["1".into()], true));
    assert!(fixture.run("2", Job::Connect).contains(&("1", Event::Connected(false))));
    drop(fixture.engine);
    assert_eq!(calls(&fixture.rig), (vec!["1".into(), "2".into()], false));
}

#[test]
fn the_user_is_reminded_of_an_idle_call() {
    let mut fixture = Fixture::new();
    fixture.run("1", Job::Connect);
    fixture.clock.sleep(Duration::from_secs(60));
    let reminded = std::iter::from_fn(|| fixture.events.recv_timeout(Duration::from_secs(30)).ok())
        .take(5)
        .any(|(_, event)| event == Event::Reminder);
    assert!(reminded);
}

#[test]
fn a_locked_file_costs_no_call() {
    let mut fixture = Fixture::new();
    let _other_download = crate::logfile::LogFile::open(&fixture.folder.path().join("1")).unwrap();
    let events = fixture.run("1", DOWNLOAD);
    assert!(matches!(events.last(), Some((_, Event::Finished(Err(JobError::Dlg(_)))))));
    assert!(!events.contains(&("1", Event::Step(Step::OpeningPort))));
}

#[test]
fn probing_is_told_and_done_once_per_station() {
    let mut fixture = Fixture::new();
    fixture.rig.lock().unwrap().device.readings.second_byte = SecondByte::Shifted;
    let told = ("1", Event::Notice(Notice::Dlg(crate::devices::dlg::Warning::ProbeRaisedAlarm)));
    assert!(fixture.run("1", DOWNLOAD).contains(&told));
    fixture.run("1", Job::Dlg(DlgJob::ClearAlarms));
    assert!(!fixture.run("1", DOWNLOAD).contains(&told));
    assert_eq!(fixture.rig.lock().unwrap().device.status, 0x3000);
}
