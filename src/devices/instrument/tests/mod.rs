//! The reader against simulated instruments, in each framing and in simulated time.

mod failures;
mod sweeps;

use std::sync::Arc;
use std::time::Duration;

use super::*;
use crate::link::{Clock, Moment, SimulatedClock, Trace};
use crate::modbus::{
    Block, Bus, BusSettings, ByteOrder, Encoding, Excerpt, Limits, Master, ModbusError, Mode, Slave, Table,
};
use crate::modem::Connection;
use crate::simulator::instrument::{self as simulated, Instrument};
use crate::simulator::{Burst, Device, LineSetup, ModbusGateway, Rig, SharedRig, SimulatedPort};

const SECOND: Duration = Duration::from_secs(1);
const HOLDING: u8 = 3;

/// The instruments are on the PC's own line, unless it is `by_gateway`.
struct Site {
    gateway: ModbusGateway<simulated::Bus>,
    by_gateway: bool,
}

impl Device for Site {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        if self.by_gateway { self.gateway.receive(at, byte) } else { self.gateway.line.receive(at, byte) }
    }
}

struct Bench {
    rig: SharedRig<Site>,
    clock: Arc<SimulatedClock>,
    connection: Connection,
    bus: Bus,
    reader: Reader,
}

/// Returns an instrument whose holding registers at `addresses` each hold 1000 times its own address, plus theirs.
fn numbered(address: u8, addresses: impl IntoIterator<Item = u16>) -> Instrument {
    let mut instrument = Instrument::empty(address);
    instrument.cells.extend(
        addresses.into_iter().map(|register| ((HOLDING, register), 1000 * u16::from(address) + register)),
    );
    instrument
}

impl Bench {
    /// Each of `places` is a point less its name.
    fn new(mode: Mode, mut instruments: Vec<Instrument>, places: &[impl AsRef<str>]) -> Self {
        let (clock, framing) = (Arc::new(SimulatedClock::default()), mode.framing_on(FRAMING));
        instruments.iter_mut().for_each(|instrument| instrument.speaks_ascii = mode != Mode::Rtu);
        let site = Site {
            gateway: ModbusGateway::new(simulated::Bus::new(instruments)),
            by_gateway: mode == Mode::Tcp,
        };
        let rig =
            Rig::new(site, None, LineSetup { baud: Some(framing.baud), ..LineSetup::default() }).shared();
        let port = Box::new(SimulatedPort::new("test".into(), rig.clone(), clock.clone()));
        let connection = Connection::new(port, None, clock.clone(), Trace::default(), drop);
        let lines: String = places
            .iter()
            .enumerate()
            .map(|(number, place)| format!("P{number}={}\n", place.as_ref()))
            .collect();
        let mut reader = Reader::default();
        reader.restart(&Points::parse(&lines, mode).unwrap());
        Self {
            rig,
            clock,
            connection,
            bus: Bus::new(BusSettings { mode, framing, timeout: TIMEOUTS[0] }),
            reader,
        }
    }

    fn line<T>(&self, work: impl FnOnce(&mut simulated::Bus) -> T) -> T {
        work(&mut self.rig.lock().unwrap().device.gateway.line)
    }

    fn elapsed(&self) -> Duration {
        self.clock.now() - Moment::default()
    }

    fn with_master<T>(
        &mut self,
        work: impl FnOnce(&mut Master<'_>, &mut Reader) -> Result<T, ModbusError>,
    ) -> Result<T, ModbusError> {
        self.connection.run(|channel| {
            let mut master = Master::new(channel, &mut self.bus, Limits::STANDARD);
            master.catch_up()?;
            work(&mut master, &mut self.reader)
        })
    }

    fn round(&mut self, pace: Pace) -> Reading {
        let deadline = self.elapsed() + 600 * SECOND;
        for _ in 0..10_000 {
            assert!(self.elapsed() < deadline, "no round ends");
            self.clock.sleep(self.reader.next_due().unwrap() - self.clock.now());
            if let Some(reading) = self.with_master(|master, reader| Ok(reader.step(master, pace)?)).unwrap()
            {
                return reading;
            }
        }
        panic!("a round takes no time and never ends")
    }

    /// Makes a round each second, and returns each with the second in which it ended.
    fn rounds_for(&mut self, seconds: u64) -> Vec<(u64, Reading)> {
        let (end, mut rounds) = (self.elapsed() + Duration::from_secs(seconds), Vec::new());
        while self.elapsed() < end {
            let reading = self.round(Pace::Every(SECOND));
            rounds.push((self.elapsed().as_secs(), reading));
        }
        rounds
    }

    /// Returns the first address and the count of each request since the last call.
    fn take_requests(&self) -> Vec<(u16, u16)> {
        let span =
            |request: Vec<u8>| [2, 4].map(|at| u16::from_be_bytes([request[at], request[at + 1]])).into();
        self.line(|line| line.requests.drain(..).map(span).collect())
    }
}

/// A point without a value gives an empty text.
fn cells(reading: &Reading) -> Vec<String> {
    reading.values.iter().map(|value| value.as_ref().map(ToString::to_string).unwrap_or_default()).collect()
}

#[test]
fn every_type_and_order_is_read_in_one_request_in_every_framing() {
    let typed = |encoding: Encoding| match encoding.kind.whole_range() {
        Some([least, most]) => (least + most / 7 * 5).to_string(),
        None => "-229.43852".to_owned(),
    };
    let (mut instrument, mut places, mut expected, mut address) =
        (Instrument::empty(1), Vec::new(), Vec::new(), 0);
    for encoding in Encoding::of_registers() {
        let words = encoding.encode(encoding.kind.parse_value(&typed(encoding)).unwrap());
        instrument.put(
            HOLDING,
            address,
            &words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>(),
        );
        places.push(format!("1:holding:{address}:{}:{}", encoding.kind, encoding.order));
        expected.push(typed(encoding));
        address += encoding.kind.width();
    }
    assert_eq!(places.len(), 6 * ByteOrder::ALL.len() + 4);
    for mode in Mode::ALL {
        let mut bench = Bench::new(mode, vec![instrument.clone()], &places);
        assert_eq!(cells(&bench.round(Pace::Once)), expected, "{mode}");
        assert_eq!(bench.take_requests(), [(0, address)], "{mode}");
    }
}

#[test]
fn rounds_begin_on_the_multiples_of_their_period() {
    let mut bench = Bench::new(Mode::Rtu, vec![numbered(1, 0..1)], &["1:holding:0:u16"]);
    bench.clock.sleep(Duration::from_millis(3300));
    let mut second_of_round = || {
        bench.round(Pace::Every(10 * SECOND));
        bench.clock.civil().second() % 10
    };
    second_of_round();
    assert_eq!([second_of_round(), second_of_round()], [0, 0]);
}

#[test]
fn a_round_that_was_held_up_does_not_mix_old_values_with_new() {
    let mut bench =
        Bench::new(Mode::Rtu, vec![numbered(1, [0, 50, 51])], &["1:holding:0:u16", "1:holding:50:u32"]);
    assert_eq!(bench.with_master(|master, reader| Ok(reader.step(master, Pace::Once)?)), Ok(None));
    bench.clock.sleep(60 * SECOND);
    bench.line(|line| line.instruments[0].cells.insert((HOLDING, 0), 7));
    assert_eq!(cells(&bench.round(Pace::Once))[0], "7");
}

#[test]
fn the_explorer_shows_what_a_slave_has_of_a_range_and_joins_neighbours() {
    let explore = |addresses: &[u16]| {
        let mut bench =
            Bench::new(Mode::Rtu, vec![numbered(1, addresses.iter().copied())], &["1:holding:0:u16"]);
        let excerpts = bench.with_master(|master, _| {
            master.explore(Slave::FIRST, Block::of(Table::Holding, 0, 16), &mut |_| {})
        });
        excerpts.map(|excerpts| {
            [0, 1, 5, 6, 13, 14].map(|address| Excerpt::words_from(&excerpts, address).to_vec())
        })
    };
    let expected = [vec![], vec![1001, 1002, 1003, 1004, 1005], vec![1005], vec![], vec![1013], vec![]];
    assert_eq!(explore(&[1, 2, 3, 4, 5, 13]), Ok(expected));
    assert!(explore(&[]).is_err_and(|error| error.is_refusal()));
}

#[test]
fn a_scan_through_a_gateway_finds_the_slaves_whether_or_not_it_reports_silence() {
    for (reports_silence, gateway_timeout) in [(true, 900), (false, 200)] {
        let mut bench =
            Bench::new(Mode::Tcp, vec![numbered(7, 0..1), numbered(30, 5..6)], &["1:holding:0:u16"]);
        let mut rig = bench.rig.lock().unwrap();
        (rig.device.gateway.reports_silence, rig.device.gateway.timeout) =
            (reports_silence, Duration::from_millis(gateway_timeout));
        drop(rig);
        let addresses: Vec<Slave> = Slave::all().take(40).collect();
        let found = bench.with_master(|master, _| {
            master.scan(&addresses, Block::FIRST_REGISTER, SECOND / 10, &mut |_, _| {})
        });
        assert_eq!(Vec::from_iter(found.unwrap().keys().map(|slave| slave.number())), [7, 30]);
        assert!(bench.elapsed() < 45 * Duration::from_millis(gateway_timeout + 150), "{:?}", bench.elapsed());
    }
}
