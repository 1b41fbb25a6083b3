//! A month of frosts, with a program that is killed at random and destinations that fail.
//!
//! A kill is a copy of the folder, taken by whichever thread is at work. The engine is then dropped, all that it did
//! after the copy is undone, and another is started.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use jiff::ZonedDateTime;
use jiff::civil::DateTime;

use super::*;
use crate::link::Moment;
use crate::store::SavedDestination;

const STATIONS: usize = 200;
const DAYS: u32 = 30;
const DESTINATIONS: [&str; 2] = ["phone", "office"];

/// A frost is known by its station and its first sample.
type Frost = (String, DateTime);

struct Delivery {
    frosts: Vec<(Frost, String)>,
    is_last_before_kill: bool,
}

struct World {
    clock: Arc<SimulatedClock>,
    folder: PathBuf,
    state: Mutex<State>,
}

struct State {
    random: fastrand::Rng,
    is_calm: bool,
    deliveries: HashMap<String, Vec<Delivery>>,
    failures: usize,
    /// The program has been killed, and left these files.
    remains: Option<Vec<(PathBuf, Vec<u8>)>>,
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

impl World {
    /// The alerts are copied first, so that other threads' work can only make the samples newer than they are.
    fn kill_one_time_in(&self, times: usize) {
        let state = &mut *self.state.lock().unwrap();
        if !state.is_calm && state.remains.is_none() && state.random.usize(..times) == 0 {
            let paths = ["alerts", "outbox", "history", "data"]
                .iter()
                .flat_map(|name| files_in(&self.folder.join(name)));
            state.remains =
                Some(paths.filter_map(|path| Some((path.clone(), fs::read(path).ok()?))).collect());
            for last in state.deliveries.values_mut().filter_map(|deliveries| deliveries.last_mut()) {
                last.is_last_before_kill = true;
            }
        }
    }

    fn is_killed(&self) -> bool {
        self.state.lock().unwrap().remains.is_some()
    }

    fn undo_what_followed_the_kill(&self) {
        let remains = self.state.lock().unwrap().remains.take().unwrap_or_default();
        for name in ["alerts", "outbox", "history", "data"] {
            files_in(&self.folder.join(name)).into_iter().try_for_each(fs::remove_file).unwrap();
        }
        for (path, bytes) in remains {
            fs::write(path, bytes).unwrap();
        }
    }
}

/// Every part of the engine asks for the time, so this is where most kills fall.
impl Clock for World {
    fn now(&self) -> Moment {
        self.clock.now()
    }

    fn zoned(&self) -> ZonedDateTime {
        self.kill_one_time_in(4000);
        self.clock.zoned()
    }

    fn sleep(&self, length: Duration) {
        self.clock.sleep(length);
    }
}

impl Courier for World {
    fn send(
        &self,
        _: &Environment,
        to: &SavedDestination,
        message: &Message,
        _: &Cancel,
    ) -> Result<(), SendError> {
        let Message::Alerts(alerts) = message else { panic!("nobody asked for another message") };
        self.kill_one_time_in(200);
        let mut state = self.state.lock().unwrap();
        let day = (self.clock.now() - Moment::default()).as_secs() / 86_400;
        if state.remains.is_some()
            || (!state.is_calm && state.random.usize(..5) == 0)
            || (to.name(), day) == ("phone", 11)
        {
            state.failures += 1;
            return Err(SendError::Unreachable);
        }
        let frosts = alerts.iter().filter(|one| one.alert.channel().is_some());
        let frosts = frosts
            .map(|one| ((one.station.to_string(), one.alert.period().0), one.alert.id.clone()))
            .collect();
        state
            .deliveries
            .entry(to.name().to_owned())
            .or_default()
            .push(Delivery { frosts, is_last_before_kill: false });
        drop(state);
        self.kill_one_time_in(100);
        Ok(())
    }
}

/// Returns a row for every four hours, and the times at which its frosts begin. They hover at the limit of 5.
fn weather(start: DateTime, random: &mut fastrand::Rng) -> (Vec<(DateTime, String)>, Vec<DateTime>) {
    let (mut values, mut frosts) = (Vec::new(), Vec::new());
    let time = |sample: usize| start + SignedDuration::from_hours(4 * sample as i64);
    while values.len() < 6 * DAYS as usize {
        if random.usize(..40) == 0 {
            frosts.push(time(values.len()));
            values.extend(&[4.9, 5.1, -1.8, 5.2, 4.0][..random.usize(1..=5)]);
        }
        values.push(15.0);
    }
    let row = |(sample, value): (usize, &f64)| {
        (time(sample), format!("\r\n{}\t{value:.1}", time(sample).strftime("%d/%m/%Y\t%T")))
    };
    (values.iter().enumerate().map(row).collect(), frosts)
}

#[test]
fn every_frost_of_two_hundred_stations_is_delivered_despite_kills() {
    let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap();
    let (home, clock, mut random) =
        (Home::at(folder.path()), Arc::new(SimulatedClock::default()), fastrand::Rng::with_seed(16));
    let state = State {
        random: random.fork(),
        is_calm: false,
        deliveries: HashMap::new(),
        failures: 0,
        remains: None,
    };
    let world =
        Arc::new(World { clock: clock.clone(), folder: folder.path().to_owned(), state: Mutex::new(state) });
    let mut environment = Environment::new(home.clone(), Duration::ZERO, TRANSLATOR);
    environment.clock = world.clone();
    environment.courier = Some(world.clone());
    let rig = Rig::new(Logger::new(Vec::new(), &*clock), None, LineSetup::default()).shared();
    environment.plug_in("cable", rig.clone());

    let (mut settings, mut rows, mut planted) = (String::new(), HashMap::new(), BTreeSet::<Frost>::new());
    for name in (0..STATIONS).map(|number| format!("S{number}")) {
        let (own_rows, frosts) = weather(clock.civil(), &mut random);
        settings += &format!(
            "[[station]]\nname = '{name}'\nkind = 'dlg'\nport = 'demo://cable'\nfile = 'data/{name}'\n"
        );
        settings += "every = '2d'\nlimit = ['T=5..35']\n";
        planted.extend(frosts.into_iter().map(|from| (name.clone(), from)));
        rows.insert(name, own_rows);
    }
    fs::write(Settings::path(&home), settings).unwrap();
    fs::create_dir(home.data_folder()).unwrap();
    for name in DESTINATIONS {
        alerts::add_destination(&home, name, &[]);
    }

    // The one cable leads to whichever logger is about to be collected.
    let mut request_for = |station: Station, job| {
        let sampled = rows[station.name.as_str()].iter().take_while(|(time, _)| *time <= clock.civil());
        let card = sampled.fold("\r\n\r\nSerra\r\nData\tOra\tT".to_owned(), |card, (_, row)| card + row);
        rig.lock().unwrap().device = Logger::new(card.into(), &*clock);
        unwatched(station, job)
    };
    let (day, mut kills) = (|number| Moment::default() + 24 * HOUR * number, 0);
    while clock.now() < day(DAYS + 4) {
        let mut engine = start_engine(&environment);
        engine.keep_watch(12 * HOUR);
        while clock.now() < day(DAYS + 4) && !world.is_killed() {
            world.state.lock().unwrap().is_calm = clock.now() > day(DAYS);
            while engine.next_update().is_some() {}
            let wait = engine.start_work(&mut request_for).unwrap();
            if engine.is_idle() {
                clock.sleep(wait)
            } else {
                std::thread::park_timeout(Duration::from_secs(1))
            }
        }
        drop(engine);
        if world.is_killed() {
            world.undo_what_followed_the_kill();
            kills += 1;
            clock.sleep(Duration::from_secs(random.u64(..7200)));
        }
    }

    let (state, mut repeats) = (world.state.lock().unwrap(), 0);
    for name in DESTINATIONS {
        let mut delivered = BTreeMap::<Frost, (&str, bool)>::new();
        for delivery in &state.deliveries[name] {
            for (frost, id) in &delivery.frosts {
                if let Some(earlier) = delivered.insert(frost.clone(), (id, delivery.is_last_before_kill)) {
                    assert_eq!(
                        earlier,
                        (id.as_str(), true),
                        "{frost:?} was repeated to {name} with no kill to excuse it"
                    );
                    repeats += 1;
                }
            }
        }
        assert_eq!(delivered.into_keys().collect::<BTreeSet<_>>(), planted, "{name}");
    }
    println!(
        "{} frosts, {kills} kills, {} failed attempts, {repeats} repeats",
        planted.len(),
        state.failures
    );
    assert!(planted.len() > 500 && kills > 15 && state.failures > 100 && repeats > 0);
}
