//! The attempts of a search, in order: the least disturbing and the likeliest come first.

use std::time::Duration;

use super::Search;
use super::run::SETTLING;
use crate::engine::drivers;
use crate::link::{Baud, Framing, Parity, StopBits};
use crate::modbus::{self, Mode, Slave};
use crate::modem::probe::{self, REFUSAL_WAIT};
use crate::stations::Kind;

/// The wait at a device's usual setting, on a cable and over a network.
const USUAL_WAITS: [Duration; 2] = [Duration::from_millis(400), Duration::from_millis(1000)];
/// The same at any other setting, of which there are many.
const BRIEF_WAITS: [Duration; 2] = [Duration::from_millis(150), Duration::from_millis(250)];
/// The addresses up to this one are asked early, and the rest last of all.
const LOW_ADDRESSES: u8 = 32;
/// An attempt asks no more addresses than this, so that progress is told often.
const ADDRESSES_AT_ONCE: usize = 54;

/// Bringing a Modbus slave into step takes as long as asking so many addresses.
const PADDED_REQUESTS: usize = 12;

/// How a kind of device, or a modem, is looked for.
#[derive(Clone, Copy)]
pub struct Probe {
    /// Its usual rate comes first.
    pub rates: &'static [u32],
    pub has_parity: bool,
    /// If it speaks Modbus, this holds the mode and the addresses that are asked at every setting.
    pub modbus: Option<(Mode, &'static [u8])>,
    /// Garbage sets off an alarm in it. So it is asked first, waited for longer, and asked again before the rate changes.
    pub is_touchy: bool,
    /// Its manual can be read in a second way, which needs a question of its own.
    pub has_second_reading: bool,
    /// Its request has about this length, unless it speaks Modbus.
    pub request_bytes: usize,
    /// It is asked this many times at each setting.
    pub asks: u32,
}

impl Probe {
    pub const fn at(rates: &'static [u32]) -> Self {
        Self {
            rates,
            has_parity: false,
            modbus: None,
            is_touchy: false,
            has_second_reading: false,
            request_bytes: 6,
            asks: 1,
        }
    }
}

/// One question at one setting.
#[derive(Clone)]
pub struct Attempt {
    /// It is `None` for a modem.
    pub kind: Option<Kind>,
    pub probe: Probe,
    pub framing: Framing,
    pub wait: Duration,
    pub addresses: Vec<Slave>,
    pub by_second_reading: bool,
    /// It is made once more if it brings garbage, since that may have been a damaged answer.
    pub is_likely: bool,
    /// A radio needs this long before each question, and again before the reply.
    lead: Duration,
}

impl Attempt {
    /// Returns about how long it takes on a silent line, and no less.
    pub fn length(&self) -> Duration {
        let request = match self.probe.modbus {
            Some((mode, _)) => {
                let count = if self.by_second_reading { PADDED_REQUESTS } else { self.addresses.len() };
                modbus::probe::time_for_addresses(mode, &self.framing, count)
            }
            None => self.framing.time_for(self.probe.request_bytes),
        };
        let void_line = REFUSAL_WAIT + self.framing.time_for(4);
        SETTLING + void_line + (2 * self.lead + request + self.wait) * self.probe.asks
    }

    fn at_rate(&self, rate: u32) -> Self {
        Self { framing: Framing { baud: Baud::of(rate), ..self.framing }, ..self.clone() }
    }

    /// A parity bit takes the place of a second stop bit.
    fn with_parity(&self, parity: Parity) -> Self {
        Self { framing: Framing { parity, stop_bits: StopBits::One, ..self.framing }, ..self.clone() }
    }

    /// Returns the attempts that ask those of `numbers` that this one does not.
    fn at_addresses(&self, numbers: impl Iterator<Item = u8>) -> Vec<Self> {
        let is_new = |slave: &Slave| self.probe.modbus.is_some() && !self.addresses.contains(slave);
        let new: Vec<Slave> = numbers.filter_map(Slave::new).filter(is_new).collect();
        new.chunks(ADDRESSES_AT_ONCE).map(|part| Self { addresses: part.to_vec(), ..self.clone() }).collect()
    }
}

pub(super) fn attempts(search: &Search) -> Vec<Attempt> {
    let usual = usual_attempts(search);
    let is_remote = usize::from(search.station.port.is_network());
    let first_rate = usual[0].framing.baud;
    let (mut plan, later): (Vec<_>, Vec<_>) =
        usual.iter().cloned().partition(|attempt| attempt.framing.baud == first_rate);
    let touchy = usual.iter().filter(|attempt| attempt.probe.is_touchy && search.sets_rate());
    plan.extend(touchy.map(|attempt| Attempt { wait: attempt.wait / 4, ..attempt.clone() }));
    plan.extend(later);
    let ambiguous = usual.iter().filter(|attempt| attempt.probe.has_second_reading);
    plan.extend(ambiguous.map(|attempt| Attempt {
        by_second_reading: true,
        wait: attempt.wait.min(USUAL_WAITS[is_remote]),
        is_likely: false,
        ..attempt.clone()
    }));

    let wait = if search.sets_rate() { BRIEF_WAITS } else { USUAL_WAITS }[is_remote];
    let brief: Vec<_> =
        usual.into_iter().map(|attempt| Attempt { wait, is_likely: false, ..attempt }).collect();
    let low_addresses = brief.iter().flat_map(|attempt| attempt.at_addresses(1..=LOW_ADDRESSES));
    if !search.sets_rate() {
        plan.extend(low_addresses);
        return plan;
    }

    // Each rate is ranked by its place in its kind's list. A hinted one comes right after the usual.
    let hinted = hinted_rate(search);
    let mut every_rate: Vec<(usize, Attempt)> = brief
        .iter()
        .flat_map(|attempt| attempt.probe.rates.iter().map(|&rate| attempt.at_rate(rate)).enumerate())
        .map(|(rank, attempt)| {
            (if rank > 0 && Some(attempt.framing.baud) == hinted { 1 } else { 2 * rank }, attempt)
        })
        .collect();
    every_rate.sort_by_key(|(rank, _)| *rank);
    // The usual settings come first once more, in case a question or its answer was lost.
    let by_rate = every_rate.iter().map(|(_, attempt)| attempt);
    plan.extend(by_rate.filter(|attempt| !attempt.probe.is_touchy).cloned());
    plan.extend(low_addresses);
    for (_, attempt) in every_rate.iter().filter(|(_, attempt)| attempt.probe.has_parity) {
        plan.extend([Parity::Even, Parity::Odd].map(|parity| attempt.with_parity(parity)));
    }
    for (_, attempt) in every_rate.iter().filter(|(rank, _)| *rank == 1) {
        plan.extend(attempt.at_addresses(Slave::RANGE));
    }
    plan.extend(brief.iter().flat_map(|attempt| attempt.at_addresses(LOW_ADDRESSES + 1..=u8::MAX)));
    plan
}

/// Returns the rate that the user gave, unless it is only the default.
fn hinted_rate(search: &Search) -> Option<Baud> {
    Some(search.station.framing.baud).filter(|baud| *baud != search.station.kind().facts().framing.baud)
}

/// Returns each kind that can be asked at its usual setting, and then the modem. The touchy come first.
fn usual_attempts(search: &Search) -> Vec<Attempt> {
    let station = &search.station;
    let wait = USUAL_WAITS[usize::from(station.port.is_network())];
    let attempt = |kind: Option<Kind>, probe: Probe, framing: Framing| {
        let usual_addresses =
            probe.modbus.iter().flat_map(|(_, numbers)| *numbers).filter_map(|&number| Slave::new(number));
        let others = usual_addresses.filter(|slave| Some(*slave) != search.slave);
        let wait = if probe.is_touchy { Duration::from_secs(2) } else { wait };
        Attempt {
            kind,
            probe,
            framing: Framing {
                rs485_rts: station.framing.rs485_rts || station.device.drives_rts(),
                ..framing
            },
            wait: station.timeout.map_or(wait, |timeout| timeout.0.max(wait)),
            addresses: search.slave.filter(|_| probe.modbus.is_some()).into_iter().chain(others).collect(),
            by_second_reading: false,
            is_likely: true,
            lead: kind.map_or(Duration::ZERO, |kind| drivers::radio_lead(kind, station)),
        }
    };
    let of_kind =
        |&kind: &Kind| Some(attempt(Some(kind), drivers::probe(kind, station)?, kind.facts().framing));
    let mut usual: Vec<Attempt> = Kind::ALL.iter().filter_map(of_kind).collect();
    usual.push(attempt(None, Probe::at(probe::RATES), Framing::plain(Baud::B9600)));
    usual.sort_by_key(|attempt| !attempt.probe.is_touchy);
    usual
}
