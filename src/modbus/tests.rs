//! The master against a slave that is busy for a while.

use std::sync::Arc;
use std::time::Duration;

use super::*;
use crate::link::{Baud, Clock, Framing, Moment, SimulatedClock, Trace};
use crate::modem::Connection;
use crate::simulator::{Burst, Device, LineSetup, Rig, SimulatedPort};

const SLAVE: Slave = Slave::new(1).unwrap();
const BLOCK: Block = Block::of(Table::Holding, 0, 1);
const LIMITS: Limits =
    Limits { data_field: 33, probes: [Block::of(Table::Input, 0, 1); 4], is_any_device: false };

/// An ASCII slave whose registers and records all hold 7. It refuses its first requests of one function.
struct Busy {
    function: u8,
    refusals: u32,
    carried_out: u32,
    frame: Vec<u8>,
}

impl Device for Busy {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        self.frame.push(byte);
        if byte != b'\n' {
            return None;
        }
        let frame = String::from_utf8(std::mem::take(&mut self.frame)).unwrap();
        let byte_at = |at: usize| u8::from_str_radix(&frame[1 + 2 * at..][..2], 16).unwrap();
        let function = byte_at(1);
        let reply = if function == self.function && self.refusals > 0 {
            self.refusals -= 1;
            vec![1, function | 0x80, 6]
        } else {
            self.carried_out += u32::from(function == self.function);
            match function {
                6 => (0..6).map(byte_at).collect(),
                20 => vec![1, 20, 4, 3, 6, 0, 7],
                _ => vec![1, function, 2, 0, 7],
            }
        };
        Some(Burst { at, bytes: Mode::Ascii.encode(&reply) })
    }
}

/// Returns the outcome of one request of `function`, how often it was carried out, and the time taken.
fn request(function: u8, refusals: u32) -> (Result<Vec<u16>, ModbusError>, u32, Duration) {
    let clock = Arc::new(SimulatedClock::default());
    let slave = Busy { function, refusals, carried_out: 0, frame: Vec::new() };
    let rig = Rig::new(slave, None, LineSetup::default()).shared();
    let port = SimulatedPort::new("COM1".into(), rig.clone(), clock.clone());
    let mut bus = Bus::new(BusSettings {
        mode: Mode::Ascii,
        framing: Framing::plain(Baud::B9600),
        timeout: Duration::from_secs(1),
    });
    let outcome =
        Connection::new(Box::new(port), None, clock.clone(), Trace::default(), drop).run(|channel| {
            let mut master = Master::new(channel, &mut bus, LIMITS);
            match function {
                3 => master.read(SLAVE, BLOCK),
                4 => master.read_once(SLAVE, Block::of(Table::Input, 0, 1), Probe::Usual),
                6 => master.write(Unit::One(SLAVE), BLOCK, &[7], false).map(|()| vec![7]),
                16 => master.write_now(SLAVE, Block::of(Table::Holding, 0, 2), &[7, 7]).map(|()| vec![7]),
                _ => master.read_file(SLAVE, &[Record { file: 1, number: 0, words: 1 }]),
            }
        });
    let carried_out = rig.lock().unwrap().device.carried_out;
    (outcome, carried_out, clock.now() - Moment::default())
}

#[test]
fn a_busy_slave_is_asked_again_and_obeys_once() {
    for (function, refusals) in [(3, 1), (3, 20), (4, 1), (6, 1), (6, 20), (20, 1), (20, 20)] {
        let (outcome, carried_out, _) = request(function, refusals);
        assert_eq!((outcome, carried_out), (Ok(vec![7]), 1), "function {function}");
    }
}

#[test]
fn a_time_is_not_written_late_to_a_slave_that_was_busy() {
    let (outcome, carried_out, _) = request(16, 1);
    assert_eq!((outcome, carried_out), (Err(ModbusError::Exception(SLAVE, Exception::BUSY)), 0));
}

#[test]
fn a_slave_that_stays_busy_is_reported_in_time() {
    for (function, seconds) in [(3, 11), (4, 2), (6, 11), (20, 11)] {
        let (outcome, _, taken) = request(function, u32::MAX);
        assert_eq!(outcome, Err(ModbusError::Exception(SLAVE, Exception::BUSY)));
        assert!(taken < Duration::from_secs(seconds), "function {function}: {taken:?}");
    }
}
