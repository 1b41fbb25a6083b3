//! One board's resources, at the addresses of the manual's figures 3 and 4.

use std::f64::consts::TAU;

use jiff::civil::DateTime;

use crate::link::{Clock, Framing, Moment, Parity};

/// Name, hardware code, inputs, outputs, analogue inputs, counters, and bytes of SRAM and of EEPROM.
pub const HARDWARE: [(&str, u16, [usize; 6]); 6] = [
    ("932", 0, [8, 4, 0, 2, 0, 508]),
    ("AM08", 1024, [8, 4, 1, 4, 0, 508]),
    ("GM1", 9, [8, 4, 1, 4, 240, 2044]),
    ("AC2", 77, [16, 8, 1, 4, 240, 2044]),
    ("HGM1", 135, [16, 12, 1, 4, 240, 2044]),
    ("HAC2", 141, [24, 16, 1, 4, 240, 2044]),
];

pub(super) const BAD_ADDRESS: u8 = 2;
pub(super) const BAD_VALUE: u8 = 3;

/// A board detects the line's rate from the first character after power-on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rate {
    Undetected,
    /// The rate is in bits a second, or `None` where the PC's rate cannot be known.
    Locked(Option<u32>),
    /// The character was no colon, or came at a rate that boards do not have.
    Wrong,
}

#[derive(Clone)]
pub struct Board {
    pub powered: bool,
    /// Whether its inputs move by themselves.
    pub lively: bool,
    pub code: u16,
    /// Address, reply delay, parity and stop bits as stored, and as they were at power-on.
    pub stored: [u16; 4],
    pub(super) active: [u16; 4],
    pub inputs: Vec<bool>,
    pub outputs: Vec<bool>,
    pub counters: Vec<u16>,
    pub pwm: u16,
    pub analogue: Vec<u16>,
    pub sram: Vec<u16>,
    pub eeprom: Vec<u16>,
    /// The clock's registers as they were at a moment.
    pub clock: Option<([u16; 7], Moment)>,
    pub(super) rate: Rate,
    /// The counters are up to date as of this second.
    pub(super) counted: Option<u64>,
}

fn clock_registers(time: DateTime) -> [u16; 7] {
    let weekday = time.weekday().to_sunday_zero_offset();
    [time.second(), time.hour(), time.minute(), time.day(), time.month(), (time.year() % 100) as i8, weekday]
        .map(|part| part as u16)
}

fn group(bits: &[bool], offset: usize) -> Option<u16> {
    let bits = bits.chunks(16).nth(offset / 16).filter(|_| offset.is_multiple_of(16))?;
    Some(bits.iter().enumerate().map(|(bit, &on)| u16::from(on) << bit).sum())
}

impl Board {
    /// Makes a board with the factory settings and `address`. Returns `None` for an unknown hardware code.
    pub fn new(address: u8, code: u16, clock: &dyn Clock) -> Option<Self> {
        let (.., [inputs, outputs, analogue, counters, sram, eeprom]) =
            HARDWARE.into_iter().find(|known| known.1 == code)?;
        let settings = [address.into(), 0, 0, 1];
        Some(Self {
            powered: true,
            lively: false,
            code,
            stored: settings,
            active: settings,
            inputs: vec![false; inputs],
            outputs: vec![false; outputs],
            counters: vec![0; counters],
            pwm: 0,
            analogue: vec![0; analogue],
            sram: vec![0; sram / 2],
            eeprom: vec![0xFFFF; eeprom / 2],
            clock: (sram > 0).then(|| (clock_registers(clock.civil()), clock.now())),
            rate: Rate::Undetected,
            counted: None,
        })
    }

    pub fn power_cycle(&mut self) {
        (self.active, self.rate, self.pwm) = (self.stored, Rate::Undetected, 0);
        self.outputs.fill(false);
    }

    /// A board measures the first character after power-on, takes it for a colon, and keeps that rate.
    pub(super) fn detect_rate(&mut self, character: u8, framing: Option<&Framing>) {
        if self.powered && self.rate == Rate::Undetected {
            let rate = framing.map(|framing| framing.baud.bits_per_second());
            let is_offered = rate.is_none_or(|rate| [2400, 4800, 9600, 19_200, 38_400].contains(&rate));
            self.rate = if character == b':' && is_offered { Rate::Locked(rate) } else { Rate::Wrong };
        }
    }

    /// A board accepts a configuration request with any parity, and other requests only with its own.
    pub(super) fn hears(&self, framing: Option<&Framing>, configures: bool) -> bool {
        let Rate::Locked(rate) = self.rate else { return false };
        let parity = [Parity::None, Parity::Odd, Parity::Even].get(usize::from(self.active[2]));
        self.powered
            && framing.is_none_or(|framing| {
                rate.is_none_or(|rate| rate == framing.baud.bits_per_second())
                    && (configures || parity == Some(&framing.parity))
            })
    }

    pub(super) fn update_inputs(&mut self, at: Moment) {
        if !self.lively {
            return;
        }
        let (seconds, seed) = ((at - Moment::default()).as_secs_f64(), f64::from(self.code % 7));
        for (bit, input) in (0_u8..).zip(&mut self.inputs) {
            let period = 5.0 + 3.7 * f64::from(bit) + seed;
            *input = (seconds / period + 0.37 * f64::from(bit)).fract() < 0.45;
        }
        let wave = |period: f64| (seconds / period * TAU + seed).sin();
        self.analogue
            .fill((520.0 + 260.0 * wave(47.0) + 45.0 * wave(7.3) + f64::from(self.pwm.min(150))) as u16);
        let second = seconds as u64;
        let passed = second.saturating_sub(self.counted.replace(second).unwrap_or(second));
        for (rate, counter) in [7, 1].into_iter().zip(&mut self.counters) {
            *counter = counter.wrapping_add((passed * rate) as u16);
        }
    }

    /// The clock stands still if its registers hold no valid date.
    fn clock_now(&self, at: Moment) -> Option<[u16; 7]> {
        let (registers, since) = self.clock?;
        let [second, hour, minute, day, month, year, _] = registers.map(|part| part as i8);
        let set = DateTime::new(2000 + i16::from(year), month, day, hour, minute, second, 0);
        Some(set.map_or(registers, |set| clock_registers(set.saturating_add(at - since))))
    }

    pub(super) fn input_group(&self, address: usize) -> Option<u16> {
        group(&self.inputs, address.checked_sub(0x0800)?)
    }

    pub(super) fn register(&self, at: Moment, address: usize) -> Option<u16> {
        let offset = address % 0x0800;
        match address - offset {
            0x0000 => [&self.stored[..], &[11, self.code]].concat().get(offset).copied(),
            0x0800 => self.input_group(address),
            0x1000 => group(&self.outputs, offset),
            0x1800 => self.counters.get(offset).copied(),
            0x2000 => (offset == 0).then_some(self.pwm),
            0x2800 => self.analogue.get(offset).copied(),
            0x3800 => self.clock_now(at)?.get(offset).copied(),
            0x4000 => self.sram.get(offset).copied(),
            0x4800 => self.eeprom.get(offset).copied(),
            _ => None,
        }
    }

    /// Writes all the values, or writes none and returns an exception code.
    pub(super) fn set_registers(&mut self, at: Moment, first: usize, values: &[u16]) -> Result<(), u8> {
        let mut changed = self.clone();
        let mut clock = self.clock_now(at);
        for (address, &value) in (first..).zip(values) {
            self.register(at, address).ok_or(BAD_ADDRESS)?;
            let offset = address % 0x0800;
            let within = |ranges: &[(u16, u16)]| match ranges.get(offset) {
                Some(&(least, most)) => (least..=most).contains(&value).then_some(value).ok_or(BAD_VALUE),
                None => Err(BAD_ADDRESS),
            };
            match (address - offset, &mut clock) {
                (0x0000, _) => changed.stored[offset] = within(&[(1, 247), (0, u16::MAX), (0, 2), (1, 2)])?,
                (0x1000, _) => (0..16)
                    .zip(&mut changed.outputs[offset..])
                    .for_each(|(bit, output)| *output = value >> bit & 1 == 1),
                (0x1800, _) => changed.counters[offset] = value,
                (0x2000, _) => changed.pwm = value,
                (0x3800, Some(clock)) => {
                    clock[offset] = within(&[(0, 59), (0, 23), (0, 59), (1, 31), (1, 12), (0, 99), (0, 6)])?;
                    changed.clock = Some((*clock, at));
                }
                (0x4000, _) => changed.sram[offset] = value,
                (0x4800, _) => changed.eeprom[offset] = value,
                _ => return Err(BAD_ADDRESS),
            }
        }
        *self = changed;
        Ok(())
    }
}
