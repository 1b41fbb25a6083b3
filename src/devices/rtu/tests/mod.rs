//! The unit's procedures against the simulator, in simulated time.

mod clocks;
mod control;
mod logs;
mod recording;
mod report;
mod ring_mixtures;
mod sms;

use std::path::PathBuf;

use jiff::civil::DateTime;

use super::*;
use crate::link::{Clock, Moment, SimulatedClock};
use crate::logfile::{Bookmarks, Item, Stamp, last_items};
use crate::modem::{ConnectError, Connection};
use crate::simulator::rtu::{Quirks, Unit};
use crate::simulator::{Fault, Modem, ModemSetup, Rig};
use crate::site::{Site, line, pairs, quick_folder};

const MINUTE: Duration = Duration::from_secs(60);
const DAY: Duration = Duration::from_secs(86_400);

fn edits(changes: &[(&str, &str)]) -> Edits {
    changes.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect()
}

/// A PC and a unit at 9600 baud, by a call with a round trip of 0.7 s or by cable.
type Fixture = Site<Unit, Pc>;

struct Pc {
    folder: tempfile::TempDir,
    transfer: Transfer,
    scales: Scales,
    timeout: Duration,
}

impl Fixture {
    /// It is `now`, and the unit has been sampling for `age` at the period with this code.
    fn new(now: &str, period: u16, age: Duration, quirks: Quirks, by_call: bool) -> Self {
        let clock = SimulatedClock::default();
        let now: DateTime = now.parse().unwrap();
        // Twice, since summer time may begin on the way.
        for _ in 0..2 {
            clock.sleep(
                (now.duration_since(clock.civil()).unsigned_abs()).saturating_sub(Duration::from_secs(3600)),
            );
        }
        clock.sleep(now.duration_since(clock.civil()).unsigned_abs());
        let line = line(Baud::B9600, Duration::from_millis(if by_call { 700 } else { 0 }));
        let modem = by_call.then(|| Modem::new(ModemSetup::default()));
        let rig = Rig::new(Unit::new(&clock, period, age, quirks), modem, line);
        let timeout = TIMEOUTS[usize::from(by_call)];
        let pc = Pc { folder: quick_folder(), transfer: Transfer::default(), scales: [None; 2], timeout };
        Self::of(clock, rig, pc)
    }

    fn usual(age: Duration, by_call: bool) -> Self {
        Self::new("2025-03-05T00:20:10", 3, age, Quirks::default(), by_call)
    }

    fn connect(&self) -> (Connection, ClientState) {
        let by_call = self.rig().modem.is_some();
        (self.connection(self.port()), ClientState::new(self.timeout, FRAMING, USUAL_ADDRESS, by_call))
    }

    fn with_client<T>(
        &self,
        work: impl FnOnce(&mut Client<'_>) -> Result<T, RtuError>,
    ) -> Result<T, RtuError> {
        let (mut connection, mut client_state) = self.connect();
        client_state.with_client(&mut connection, work)
    }

    fn configure(&self, changes: &[(&str, &str)], may_erase: bool) -> Result<Config, RtuError> {
        self.with_client(|client| client.configure(&edits(changes), may_erase))
    }

    fn text(&self, log: Log) -> String {
        std::fs::read_to_string(self.file(log)).unwrap()
    }

    fn file(&self, log: Log) -> PathBuf {
        log.beside(&self.folder.path().join("unit.dat"))
    }

    fn download_from(&mut self, log: Log, start: Option<Stamp>, start_over: bool) -> Result<u64, RtuError> {
        let (mut connection, mut client_state) = self.connect();
        let order = Download { log, file: self.file(log), start_over, start, scales: self.scales };
        let transfer = &mut self.transfer;
        *transfer = Transfer::default();
        download(&mut connection, &mut client_state, &order, &Bookmarks::default(), transfer, &mut |_| {})?;
        Ok(transfer.rows)
    }

    fn download(&mut self, log: Log) -> Result<u64, RtuError> {
        self.download_from(log, None, false)
    }

    fn rows(&self, log: Log) -> Vec<(Stamp, Vec<f64>)> {
        let row = |item| match item {
            Item::Row(time, cells) => Some((time, Vec::into_iter(cells).flatten().collect())),
            Item::Event(..) => None,
        };
        last_items(&self.file(log), 1 << 24).unwrap().into_iter().filter_map(row).collect()
    }

    fn read_messages(&self, connection: &mut Connection, inbox: &mut Inbox) -> Result<(), RtuError> {
        read_inbox(
            connection,
            &self.number.parse().unwrap(),
            &self.file(Log::Sms),
            &Bookmarks::default(),
            inbox,
        )
    }

    /// Moves the unit's clock by `seconds`, now.
    fn step_clock(&self, seconds: i64) {
        let (now, mut rig) = (self.clock.now(), self.rig());
        rig.device.clock_steps.insert(now, seconds);
        rig.device.catch_up(now);
    }
}

const DELAYS: [u64; 2] = [3500, 9000];

/// Runs `case` once on a sound line, and then with each fault at each of its steps.
fn sweep(new_site: impl Fn() -> Fixture, case: impl Fn(&mut Fixture, &str)) {
    let mut sound = new_site();
    let first = sound.rig().steps;
    case(&mut sound, "no fault");
    let last = sound.rig().steps;
    for (step, fault) in Fault::at_each(first..last, &Fault::of_connections(&DELAYS)) {
        let mut site = new_site();
        site.rig().faults.at_step.insert(step, fault);
        case(&mut site, &format!("{fault:?} at step {step}"));
    }
}
