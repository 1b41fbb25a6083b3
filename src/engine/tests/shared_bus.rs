//! Stations that take turns on one Modbus line. The ports' threads wait in real time, and so do these tests.

use std::fs;
use std::time::Instant;

use super::*;
use crate::link::SystemClock;
use crate::simulator::{SharedLine, gmt, instrument};

type Line = SharedLine<gmt::Bus, instrument::Bus>;

/// Station A records a GMT board in ASCII, and B has a meter in RTU on the same line.
struct Plant {
    bench: Bench,
    meter: Station,
    rig: SharedRig<Line>,
}

impl Plant {
    fn new(of_meter: &[(Field, &str)]) -> Self {
        let mut bench = Bench::new("gmt", &[(Field::Record, "1s")]);
        bench.environment.clock = Arc::new(SystemClock);
        let line = SharedLine(gmt::Bus::lively(&[(128, 141)], &SystemClock), instrument::Bus::demo());
        let rig = Rig::new(line, None, LineSetup::default()).shared();
        bench.environment.plug_in("a", rig.clone());
        let mut draft = Draft::default();
        let usual = [
            (Field::Name, "B"),
            (Field::Kind, "modbus"),
            (Field::Port, "demo://a"),
            (Field::File, "b.dat"),
            (Field::Point, "V=1:input:0:f32"),
        ];
        for (field, value) in usual.iter().chain(of_meter) {
            draft.set(*field, value);
        }
        let meter = draft.validate(bench.environment.home.folder()).unwrap();
        for station in [&bench.station, &meter] {
            Settings::save(&bench.environment.home, station.clone(), None).unwrap();
        }
        Self { bench, meter, rig }
    }

    /// Returns the headers and the rows in the files of the board and of the meter.
    fn counts(&self) -> [[usize; 2]; 2] {
        [&self.bench.station, &self.meter].map(|station| {
            let log = fs::read_to_string(station.file.as_ref().unwrap()).unwrap_or_default();
            [
                log.matches("Campo ").count(),
                log.lines().filter(|line| line.starts_with(char::is_numeric)).count(),
            ]
        })
    }

    fn run_until(&self, engine: &mut Engine, is_done: impl Fn([usize; 2]) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(60);
        while !is_done(self.counts().map(|[_, rows]| rows)) {
            assert!(Instant::now() < deadline, "{:?}", self.counts());
            engine.look_at_files();
            settle(engine, unwatched);
            std::thread::sleep(Duration::from_millis(20));
        }
    }
}

#[test]
fn a_board_in_ascii_and_a_meter_in_rtu_are_recorded_together_and_one_can_stop() {
    let plant = Plant::new(&[(Field::Record, "1s")]);
    let mut engine = plant.bench.engine();
    plant.run_until(&mut engine, |rows| rows.iter().all(|rows| *rows >= 3));

    plant.rig.lock().unwrap().device.1.instruments[0].is_on = false;
    let before = plant.counts()[0][1];
    plant.run_until(&mut engine, |rows| {
        rows[0] >= before + 3 && attention(&plant.bench.environment, &plant.meter) == ["dead-board"]
    });
    plant.rig.lock().unwrap().device.1.instruments[0].is_on = true;

    let stop = |_: &Station, draft: &mut Draft| draft.set(Field::Record, "");
    Settings::change_station(&plant.bench.environment.home, "A", stop).unwrap();
    let before = plant.counts()[1][1];
    plant.run_until(&mut engine, |rows| rows[1] >= before + 2);
    let [of_board, of_meter] = plant.counts().map(|[_, rows]| rows);
    plant.run_until(&mut engine, |rows| rows[1] >= of_meter + 2);
    assert_eq!((plant.counts()[0], plant.counts()[1][0]), ([1, of_board], 1));
}

#[test]
fn a_neighbour_s_collection_takes_its_turn_and_leaves_the_recording_whole() {
    let plant = Plant::new(&[]);
    let mut engine = plant.bench.engine();
    plant.run_until(&mut engine, |rows| rows[0] >= 1);
    engine.collect(&plant.meter.name, Trigger::Asked);
    plant.run_until(&mut engine, |rows| rows[1] == 1);
    let before = plant.counts()[0][1];
    plant.run_until(&mut engine, |rows| rows[0] >= before + 2);
    assert_eq!(plant.counts()[0][0], 1);
}

/// The meter is asked first, which must not leave a board that has just been switched on deaf.
#[test]
fn beside_a_service_a_station_that_the_user_connects_brings_its_neighbour_s_recording() {
    let plant = Plant::new(&[]);
    let mut engine = plant.bench.engine();
    engine.defers_to_service = true;
    settle(&mut engine, |_, job| panic!("{job:?} is the service's"));
    engine.submit(unwatched(plant.meter.clone(), Job::Connect));
    plant.run_until(&mut engine, |rows| rows[0] >= 2);
}

#[test]
fn only_stations_that_can_take_turns_are_recorded_on_one_port() {
    let plant = Plant::new(&[(Field::Record, "1s")]);
    let settings = Settings::load(&plant.bench.environment.home).unwrap();
    for (kind, phone, is_allowed) in
        [("modbus", "", true), ("gmt", "", true), ("gmt", "345", false), ("babuc", "", false)]
    {
        let other = Bench::new(kind, &[(Field::Name, "C"), (Field::Record, "1s"), (Field::Phone, phone)]);
        assert_eq!(settings.clash(&other.station, None).is_none(), is_allowed, "{kind} {phone}");
    }
}
