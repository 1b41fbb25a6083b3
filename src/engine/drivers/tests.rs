//! Collections that meet a recording, a full file or a long one.

use std::fs;
use std::sync::Arc;
use std::time::Duration;

use super::*;
use crate::devices::gmt::ScanPeriod;
use crate::engine::StationHealth;
use crate::link::{SimulatedClock, Trace};
use crate::modbus::Slave;
use crate::simulator::{Fault, SimulatedPort};
use crate::stations::{Draft, Field};

/// A driver and its demo device, in simulated time.
struct Bench {
    driver: Box<dyn Driver>,
    rig: SharedRig,
    connection: Connection,
    bus: Bus,
    clock: Arc<SimulatedClock>,
    station: Station,
    folder: tempfile::TempDir,
}

impl Bench {
    fn new(kind: &str) -> Self {
        let (folder, clock) = (tempfile::tempdir().unwrap(), Arc::new(SimulatedClock::default()));
        let mut draft = Draft::default();
        for (field, value) in
            [(Field::Name, "A"), (Field::Kind, kind), (Field::Port, "demo://"), (Field::File, "a.dat")]
        {
            draft.set(field, value);
        }
        let station = draft.validate(folder.path()).unwrap();
        let Factory { driver, demo } = factory(station.kind()).unwrap();
        let (driver, rig) = (driver(&station, &Learned::default()), demo(&*clock, None));
        let port = Box::new(SimulatedPort::new("test".into(), rig.clone(), clock.clone()));
        let connection = Connection::new(port, None, clock.clone(), Trace::default(), drop);
        let bus = Bus::new(station.bus_settings(station.modbus()));
        Self { driver, rig, connection, bus, clock, station, folder }
    }

    /// Runs `job`, or else a collection.
    fn run(&mut self, job: Option<Job>) -> (Result<(), JobError>, JobSummary) {
        self.with_driver(|driver, context| match job {
            Some(job) => driver.run(&job, context),
            None => driver.collect(context),
        })
    }

    fn with_driver<T>(
        &mut self,
        work: impl FnOnce(&mut dyn Driver, &mut DriverContext<'_>) -> T,
    ) -> (T, JobSummary) {
        let (mut summary, emit): (_, Emit) = (JobSummary::default(), Arc::new(drop));
        let home = Home::at(self.folder.path());
        let mut context = DriverContext {
            environment: &Environment::new(home.clone(), Duration::ZERO, crate::text::TRANSLATOR),
            connection: &mut self.connection,
            bus: &mut self.bus,
            station: &self.station,
            clock: &*self.clock,
            emit: &emit,
            home: &home,
            summary: &mut summary,
        };
        let outcome = work(&mut *self.driver, &mut context);
        (outcome, summary)
    }

    fn health(&self) -> StationHealth {
        StationHealth::load(&Home::at(self.folder.path()), &self.station)
    }

    /// Changes the text of the station's file.
    fn edit(&self, change: impl FnOnce(String) -> String) {
        let path = self.station.file.as_ref().unwrap();
        fs::write(path, change(fs::read_to_string(path).unwrap())).unwrap();
    }
}

#[test]
fn a_collection_during_a_recording_notes_the_contact_or_fails() {
    let (slaves, daily) =
        ([1, 9].map(|address| Slave::new(address).unwrap()), ScanPeriod::from_seconds(86_400.0));
    for (kind, silent_slaves) in [("gmt", 1), ("babuc", 0)] {
        let mut bench = Bench::new(kind);
        if kind == "gmt" {
            bench.run(Some(Job::Gmt(GmtJob::Watch(slaves.into(), daily.unwrap())))).0.unwrap();
        }
        bench.with_driver(|driver, context| driver.record(Some(Duration::from_secs(1)), context)).0.unwrap();
        for answers in [true, true, false, false, true] {
            bench.clock.sleep(Duration::from_secs(600));
            let lost = if answers { 0..0 } else { 0..1000 };
            bench.rig.lock().unwrap().faults.at_step = lost.map(|step| (step, Fault::LostRequest)).collect();
            let (start, (outcome, summary)) = (bench.clock.civil(), bench.run(None));
            let is_fresh = bench.health().latest.unwrap().time >= start.into();
            assert_eq!([outcome.is_ok(), summary.contact.is_some(), is_fresh], [answers; 3], "{kind}");
            assert_eq!(summary.warnings.len(), if answers { silent_slaves } else { 0 }, "{kind}");
            assert!(bench.clock.civil().duration_since(start).as_secs() < 60, "{kind}");
        }
    }
}

#[test]
fn a_full_file_that_was_set_aside_is_among_the_warnings_of_a_collection() {
    for kind in ["gmt", "babuc"] {
        let mut bench = Bench::new(kind);
        bench.run(None).0.unwrap();
        let names: String = (0..255).map(|number| format!("\tOld {number}")).collect();
        bench.edit(|log| format!("{}Ora{names}\r\n", log.split_once("Ora").unwrap().0));
        let (outcome, summary) = bench.run(None);
        assert_eq!((outcome, summary.rows), (Ok(()), 1), "{kind}");
        assert!(matches!(summary.warnings[..], [JobError::Notice(Notice::FileFull(_))]), "{kind}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_collection_reads_no_more_of_a_long_file_than_of_a_short_one() {
    let bytes_read = || -> u64 {
        let counters = fs::read_to_string("/proc/thread-self/io").unwrap();
        counters.split_whitespace().nth(1).unwrap().parse().unwrap()
    };
    for kind in ["dlg", "rtu", "gmt", "babuc"] {
        let [short, long] = [300 << 10, 6 << 20].map(|length| {
            let mut bench = Bench::new(kind);
            bench.run(None).0.unwrap();
            bench.edit(|log| {
                let row =
                    format!("\r\n{}", log.lines().find(|line| line.starts_with(char::is_numeric)).unwrap());
                log.replacen(&row, &row.repeat(length / row.len()), 1)
            });
            // The first collection after an edit searches the whole file. An SL-Data refuses it, as unlike its card.
            let [_, cost] = [(); 2].map(|()| {
                bench.clock.sleep(Duration::from_secs(60));
                let before = bytes_read();
                assert!(bench.run(None).0.is_ok() || kind == "dlg", "{kind}");
                assert!(bench.health().latest.is_some(), "{kind}");
                bytes_read() - before
            });
            cost
        });
        assert!(long < 2 * short, "{kind}: {long} bytes against {short}");
    }
}
