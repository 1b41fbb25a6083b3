//! One instrument: its four tables, and the functions that read and write them.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::link::Moment;

const BAD_FUNCTION: u8 = 1;
const BAD_ADDRESS: u8 = 2;
const BAD_VALUE: u8 = 3;
/// Each table is known by the function that reads it.
const COILS: u8 = 1;
const DISCRETE: u8 = 2;
const HOLDING: u8 = 3;
const INPUT: u8 = 4;

#[derive(Clone)]
pub struct Instrument {
    pub address: u8,
    pub speaks_ascii: bool,
    pub is_on: bool,
    pub delay: Duration,
    /// It gives no exception for what it lacks. The standard forbids that, and cheap sensors do it.
    pub never_refuses: bool,
    /// It sends no more registers than this in one reply.
    pub most_registers: usize,
    /// The keys are a table and an address.
    pub cells: BTreeMap<(u8, u16), u16>,
    /// It moves the measured values, given the seconds that have passed.
    pub measure: Option<fn(&mut Self, f64)>,
}

impl Instrument {
    pub fn empty(address: u8) -> Self {
        Self {
            address,
            speaks_ascii: false,
            is_on: true,
            delay: Duration::ZERO,
            never_refuses: false,
            most_registers: 125,
            cells: BTreeMap::new(),
            measure: None,
        }
    }

    /// Its input registers hold floats for volts at 0, amperes at 6, watts at 12 and hertz at 70, and watt-hours in
    /// 64 bits at 72. A holding register has the ratio of its current transformer, and a coil is its relay.
    pub fn energy_meter(address: u8) -> Self {
        let measure = |meter: &mut Self, seconds: f64| {
            let (volts, amperes) = (230.0 + 1.4 * (seconds / 7.0).sin(), 8.2 + 1.1 * (seconds / 19.0).sin());
            for (address, value) in [
                (0, volts),
                (6, amperes),
                (12, 0.97 * volts * amperes),
                (70, 50.0 + 0.03 * (seconds / 3.0).sin()),
            ] {
                meter.put(INPUT, address, &(((value * 100.0).round() / 100.0) as f32).to_be_bytes());
            }
            meter.put(INPUT, 72, &(48_203_117 + (seconds / 2.0) as u64).to_be_bytes());
        };
        let mut meter = Self { measure: Some(measure), ..Self::empty(address) };
        meter.put(INPUT, 0, &[0; 2 * 18]);
        meter.cells.extend([((HOLDING, 0), 1), ((COILS, 0), 0), ((DISCRETE, 0), 1)]);
        meter
    }

    /// Its holding registers have tenths of a degree at 0 and tenths of a per cent at 1, and at 2 the degrees as a
    /// float with its low word first.
    pub fn climate_probe(address: u8) -> Self {
        let measure = |probe: &mut Self, seconds: f64| {
            let tenths = (214.0 + 9.0 * (seconds / 31.0).sin()).round();
            probe.put(HOLDING, 0, &(tenths as i16).to_be_bytes());
            probe.put(HOLDING, 1, &((630.0 - 2.0 * (tenths - 214.0)) as u16).to_be_bytes());
            probe.put(HOLDING, 2, &((tenths / 10.0) as f32).to_bits().rotate_left(16).to_be_bytes());
        };
        Self { measure: Some(measure), ..Self::empty(address) }
    }

    pub fn put(&mut self, table: u8, first: u16, bytes: &[u8]) {
        let words = bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair));
        self.cells.extend((first..=u16::MAX).map(|address| (table, address)).zip(words));
    }

    /// `message` is the address, the function and its data, and so is the reply.
    pub(super) fn execute(&mut self, at: Moment, message: &[u8]) -> Option<Vec<u8>> {
        let [address, function, data @ ..] = message else { return None };
        if !self.is_on || ![0, self.address].contains(address) {
            return None;
        }
        if let Some(measure) = self.measure {
            measure(self, (at - Moment::default()).as_secs_f64());
        }
        let reply = match self.run(*function, data) {
            Ok(data) => [&[*address, *function], &data[..]].concat(),
            Err(_) if self.never_refuses => return None,
            Err(exception) => vec![*address, function | 0x80, exception],
        };
        (*address != 0).then_some(reply)
    }

    fn run(&mut self, function: u8, data: &[u8]) -> Result<Vec<u8>, u8> {
        let ([first_high, first_low, high, low], rest) = data.split_first_chunk().ok_or(BAD_VALUE)?;
        let (first, word) =
            (u16::from_be_bytes([*first_high, *first_low]), u16::from_be_bytes([*high, *low]));
        let (count, payload) = (usize::from(word), rest.get(1..).unwrap_or_default());
        let (table, values): (u8, Vec<u16>) = match function {
            COILS..=INPUT => return self.read(function, first, count),
            5 if matches!(word, 0 | 0xFF00) => (COILS, vec![u16::from(word != 0)]),
            6 => (HOLDING, vec![word]),
            15 if payload.len() == count.div_ceil(8) => {
                (COILS, (0..count).map(|bit| u16::from(payload[bit / 8] >> (bit % 8) & 1)).collect())
            }
            16 if payload.len() == 2 * count => {
                (HOLDING, payload.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect())
            }
            5 | 15 | 16 => return Err(BAD_VALUE),
            _ => return Err(BAD_FUNCTION),
        };
        self.values(table, first, values.len())?;
        self.cells.extend((first..=u16::MAX).map(|address| (table, address)).zip(values));
        Ok(data[..4].to_vec())
    }

    fn values(&self, table: u8, first: u16, count: usize) -> Result<Vec<u16>, u8> {
        let cell = |offset| self.cells.get(&(table, first.checked_add(offset as u16)?)).copied();
        (0..count).map(cell).collect::<Option<_>>().ok_or(BAD_ADDRESS)
    }

    fn read(&self, table: u8, first: u16, count: usize) -> Result<Vec<u8>, u8> {
        let holds_bits = table <= DISCRETE;
        if !(1..=if holds_bits { 2000 } else { self.most_registers }).contains(&count) {
            return Err(BAD_VALUE);
        }
        let values = self.values(table, first, count)?;
        let pack = |bits: &[u16]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | bit as u8);
        let bytes: Vec<u8> = if holds_bits {
            values.chunks(8).map(pack).collect()
        } else {
            values.into_iter().flat_map(u16::to_be_bytes).collect()
        };
        Ok([&[bytes.len() as u8], &bytes[..]].concat())
    }
}
