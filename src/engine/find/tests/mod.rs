//! Searches in simulated time, over a cable that garbles what is sent at another rate.

mod cable;
mod finding;
mod harm;

use std::cell::RefCell;
use std::sync::Arc;

use self::cable::{BadCharacter, Cable};
use super::*;
use crate::devices::{babuc, gmt, rtu, sdi};
use crate::engine::Progress;
use crate::engine::drivers::Questions;
use crate::link::{Baud, Clock, Framing, Line, LinkError, Moment, Parity, SimulatedClock, StopBits};
use crate::simulator::dlg::Logger;
use crate::simulator::sdi::{Card, Module};
use crate::simulator::{self, Burst, Device, LineSetup, Modem, ModemSetup, Rig, SharedRig, SimulatedPort};
use crate::store::Home;

/// On a demo port a Babuc is asked too, with the made-up profile.
const WITH_BABUC: &str = "demo://bench";
const BY_CABLE: &str = "COM9";
const PLAIN: Framing = Framing::plain(Baud::B9600);

struct Bench<D> {
    clock: Arc<SimulatedClock>,
    rig: SharedRig<D>,
    cable: Cable,
    told: RefCell<Vec<Progress>>,
}

impl<D: Device> Bench<D> {
    fn new(framing: Framing, make: impl FnOnce(&dyn Clock) -> D) -> Self {
        let clock = Arc::new(SimulatedClock::default());
        let rig = Rig::new(make(&*clock), None, LineSetup::default()).shared();
        let cable = Cable {
            far_end: SimulatedPort::new(BY_CABLE.to_owned(), rig.clone(), clock.clone()),
            device: framing,
            pc: PLAIN,
            bad: BadCharacter::Dropped,
            is_mute: false,
            echoes: false,
            takes_parity: true,
            heard_by_device: Arc::default(),
            unread: Default::default(),
        };
        Self { clock, rig, cable, told: RefCell::default() }
    }

    /// Gives it a wire on which bytes take their time at the device's rate, and a delay besides.
    fn paced(mut self) -> Self {
        let line = LineSetup {
            baud: Some(self.cable.device.baud),
            round_trip: Duration::from_millis(40),
            cable_too: false,
        };
        self.cable.far_end = nothing().cable.far_end;
        let device = Arc::into_inner(self.rig).unwrap().into_inner().unwrap().device;
        self.rig = Rig::new(device, None, line).shared();
        self.cable.far_end = SimulatedPort::new(BY_CABLE.to_owned(), self.rig.clone(), self.clock.clone());
        self
    }

    fn attempt(&self, search: &Search) -> Result<Result<Finding, NotFound>, LinkError> {
        let questions = Questions::new(&Home::at(Path::new("unused")), &search.station).unwrap();
        let mut open = |pc| {
            let link = Box::new(Cable { pc, ..self.cable.clone() });
            Ok(Line::new(link, self.clock.clone(), search.cancel.clone(), search.trace.clone()))
        };
        search.make_attempts(&questions, &mut open, &|progress| self.told.borrow_mut().push(progress))
    }

    fn search(&self, port: &str) -> Result<Finding, NotFound> {
        self.attempt(&search_of(port, &[])).unwrap()
    }

    fn device<T>(&self, look: impl FnOnce(&mut D) -> T) -> T {
        look(&mut self.rig.lock().unwrap().device)
    }

    fn heard(&self) -> Vec<u8> {
        self.cable.heard_by_device.lock().unwrap().clone()
    }

    fn elapsed(&self) -> Duration {
        self.clock.now() - Moment::default()
    }
}

fn search_of(port: &str, hints: &[(Field, &str)]) -> Search {
    let mut given = Draft::default();
    given.set(Field::Port, port);
    for (field, value) in hints {
        given.set(*field, value);
    }
    Search::new(&given, Path::new("")).unwrap()
}

/// Returns `usual` at each of `rates`, and at each of `parities`.
fn settings(usual: Framing, rates: &[u32], parities: &[Parity]) -> Vec<Framing> {
    let with = |rate, parity| {
        let stop_bits = if parity == Parity::None { usual.stop_bits } else { StopBits::One };
        Framing { baud: Baud::of(rate), parity, stop_bits, ..usual }
    };
    rates.iter().flat_map(|&rate| parities.iter().map(move |&parity| with(rate, parity))).collect()
}

// These are the manuals' lists, and not the probes'.
fn module_settings() -> Vec<Framing> {
    settings(sdi::FRAMING, &[4800, 9600, 19_200, 38_400, 57_600, 115_200], Parity::ALL)
}

fn board_settings() -> Vec<Framing> {
    settings(gmt::FRAMING, &[1200, 2400, 4800, 9600, 19_200, 38_400], Parity::ALL)
}

fn unit_settings() -> Vec<Framing> {
    settings(rtu::FRAMING, &[1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200], Parity::ALL)
}

fn babuc_settings() -> Vec<Framing> {
    settings(babuc::FRAMING, &[1200, 2400, 4800, 9600, 19_200], &[Parity::None])
}

fn modem_settings() -> Vec<Framing> {
    settings(PLAIN, &[1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200], &[Parity::None])
}

fn logger() -> Bench<Logger> {
    Bench::new(PLAIN, |clock| Logger::new(b"\r\nSerra".to_vec(), clock))
}

fn module(framing: Framing) -> Bench<Module> {
    Bench::new(framing, |clock| Module::new(Some(Card::blank(1 << 20)), clock))
}

fn board(framing: Framing, address: u8) -> Bench<simulator::gmt::Bus> {
    Bench::new(framing, |clock| {
        let mut bus =
            simulator::gmt::Bus::new(vec![simulator::gmt::Board::new(address, 141, clock).unwrap()]);
        // It has locked to its rate already.
        bus.receive(clock.now(), b':');
        bus
    })
}

fn unit(framing: Framing) -> Bench<simulator::rtu::Unit> {
    Bench::new(framing, |clock| simulator::rtu::Unit::new(clock, 3, Duration::ZERO, Default::default()))
}

/// Its frames are so small that even a status takes several.
fn weather_station(framing: Framing) -> Bench<simulator::babuc::Bus> {
    use simulator::babuc::{Bus, MADE_UP_ID, Unit};
    Bench::new(framing, |clock| Bus::new(vec![Unit::new(MADE_UP_ID, 24)], clock))
}

/// It answers each byte with what its function returns.
struct Scripted(fn(u8) -> Vec<u8>);

impl Device for Scripted {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        Some(Burst { at, bytes: self.0(byte) }).filter(|burst| !burst.bytes.is_empty())
    }
}

fn nothing() -> Bench<Scripted> {
    Bench::new(PLAIN, |_| Scripted(|_| Vec::new()))
}

/// Its SIM wants a PIN.
fn modem(framing: Framing) -> Bench<Scripted> {
    let mut bench = nothing();
    bench.cable.device = framing;
    let setup = ModemSetup { sim_pin: Some("1234".into()), ..ModemSetup::default() };
    bench.rig.lock().unwrap().modem = Some(Modem::new(setup));
    bench
}
