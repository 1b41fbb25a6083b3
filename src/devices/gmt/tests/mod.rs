//! The procedures against the simulated bus, in simulated time.

mod control;
mod polling;
mod recording;

use std::sync::{Arc, MutexGuard};

use super::*;
use crate::link::{Cancel, Clock, Moment, SimulatedClock, Trace};
use crate::modbus::{Bus, BusSettings, Master, ModbusError, Mode, SCAN_WAIT, Unit};
use crate::modem::Connection;
use crate::simulator::gmt::{self as simulated, Board};
use crate::simulator::{Fault, LineSetup, Rig, SharedRig, SimulatedPort};

const HAC2: u16 = 141;

fn slave(address: u8) -> Slave {
    Slave::new(address).unwrap()
}

fn bus_with(framing: Framing) -> Bus {
    Bus::new(BusSettings { mode: Mode::Ascii, framing, timeout: CABLE_TIMEOUT })
}

struct Bench {
    rig: SharedRig<simulated::Bus>,
    clock: Arc<SimulatedClock>,
    connection: Connection,
    bus: Bus,
    poller: Poller,
}

impl Bench {
    /// Boards by address and hardware code at 9600 baud, on which no two registers hold the same value.
    fn with(boards: &[(u8, u16)]) -> Self {
        let clock = Arc::new(SimulatedClock::default());
        let board = |&(address, code): &(u8, u16)| {
            let (mut board, base) = (Board::new(address, code, &*clock).unwrap(), 100 * u16::from(address));
            board.inputs[usize::from(address) % 8] = true;
            board.pwm = base + 1;
            board.analogue.fill(base + 2);
            (base + 3..).zip(&mut board.counters).for_each(|(value, counter)| *counter = value);
            (30_000..).zip(&mut board.eeprom).for_each(|(value, word)| *word = value);
            board
        };
        let line = LineSetup { baud: Some(FRAMING.baud), ..LineSetup::default() };
        let rig = Rig::new(simulated::Bus::new(boards.iter().map(board).collect()), None, line).shared();
        let port = Box::new(SimulatedPort::new("test".into(), rig.clone(), clock.clone()));
        let connection = Connection::new(port, None, clock.clone(), Trace::default(), |_| {});
        let mut poller = Poller::default();
        let slaves: Vec<Slave> = boards.iter().map(|board| slave(board.0)).collect();
        poller.watch(&slaves, ScanPeriod::from_seconds(0.1).unwrap());
        Self { rig, clock, connection, bus: bus_with(FRAMING), poller }
    }

    fn rig(&self) -> MutexGuard<'_, Rig<simulated::Bus>> {
        self.rig.lock().unwrap()
    }

    fn board(&self, index: usize) -> Board {
        self.rig().device.boards[index].clone()
    }

    fn elapsed(&self) -> Duration {
        self.clock.now() - Moment::default()
    }

    fn run<T, E: Into<GmtError>>(
        &mut self,
        job: impl FnOnce(&mut Master<'_>) -> Result<T, E>,
    ) -> Result<T, GmtError> {
        self.connection
            .run(|channel| job(&mut Master::new(channel, &mut self.bus, LIMITS)).map_err(Into::into))
    }

    /// Writes to slave 1.
    fn write(&mut self, table: Table, address: u16, values: &[u16]) -> Result<(), GmtError> {
        let block = Block::of(table, address, values.len() as u16);
        self.run(|master| master.write(Unit::One(slave(1)), block, values, false))
    }

    fn step(&mut self) -> Result<Option<Slave>, ModbusError> {
        self.clock.sleep(self.poller.next_due().unwrap() - self.clock.now());
        self.connection.run(|channel| self.poller.step(&mut Master::new(channel, &mut self.bus, LIMITS)))
    }

    /// Calls `each` after every reading, good or bad.
    fn poll_for(&mut self, seconds: f64, mut each: impl FnMut(&mut Self, Slave)) {
        let end = self.elapsed() + Duration::from_secs_f64(seconds);
        while self.elapsed() < end {
            if let Some(slave) = self.step().unwrap() {
                each(self, slave);
            }
        }
    }
}

impl Drop for Bench {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert!(self.rig().device.requests.iter().all(|(_, message)| message.len() <= 2 + 19));
        }
    }
}

/// Runs `job` with each fault at each step that it takes on a clean line, with and without an echo.
fn sweep(boards: &[(u8, u16)], job: impl Fn(&mut Bench, &str)) {
    for echoes in [false, true] {
        let prepare = || {
            let bench = Bench::with(boards);
            bench.rig().device.echoes = echoes;
            bench
        };
        let mut clean = prepare();
        job(&mut clean, "clean");
        let steps = clean.rig().steps.min(30);
        for (step, fault) in Fault::at_each(0..steps, &Fault::of_replies(&[700, 1200, 2300, 15_000])) {
            // A fault strikes the first bytes to come back, unless the echo's are let pass.
            for spares_echo in [false, true].into_iter().take(1 + usize::from(echoes)) {
                let mut bench = prepare();
                bench.rig().faults.at_step.insert(step, fault);
                bench.rig().faults.spares_echo = spares_echo;
                job(&mut bench, &format!("{fault:?} at step {step}, echo {echoes}, spared {spares_echo}"));
            }
        }
    }
}
