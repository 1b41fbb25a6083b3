//! Made-up instruments on one serial line, each in RTU or in ASCII, as the Modbus specifications describe them.

mod meter;

use std::time::Duration;

pub use meter::Instrument;

use super::{Burst, Device};
use crate::link::Moment;

/// An RTU frame has at most this many bytes, and an ASCII one twice as many and three.
const LONGEST_FRAME: usize = 256;

#[derive(Default)]
pub struct Bus {
    pub instruments: Vec<Instrument>,
    /// A two-wire adapter hears what it sends.
    pub echoes: bool,
    /// Every intact request to any address, as the address and the PDU.
    #[cfg(test)]
    pub requests: Vec<Vec<u8>>,
    /// A simulated line may have no timing, so a frame is found by its check among the last bytes heard.
    heard: Vec<u8>,
}

impl Bus {
    pub fn new(instruments: Vec<Instrument>) -> Self {
        Self { instruments, ..Self::default() }
    }

    /// An energy meter at address 1 and a climate probe at 2, in RTU.
    pub fn demo() -> Self {
        Self::new(vec![Instrument::energy_meter(1), Instrument::climate_probe(2)])
    }

    /// Returns the request that ends with the last byte heard, and whether it is in ASCII.
    fn request(&self) -> Option<(Vec<u8>, bool)> {
        let is_rtu_request = |frame: &&[u8]| {
            let length = if matches!(frame[1], 15 | 16) { 9 + usize::from(frame[6]) } else { 8 };
            frame.len() == length && crc(frame) == 0
        };
        let frames =
            (8..=self.heard.len().min(LONGEST_FRAME)).map(|length| &self.heard[self.heard.len() - length..]);
        let in_rtu =
            frames.into_iter().find(is_rtu_request).map(|frame| (frame[..frame.len() - 2].to_vec(), false));
        in_rtu.or_else(|| Some((super::ascii::last_message(&self.heard)?, true)))
    }

    fn answer(&mut self, at: Moment) -> Option<Burst> {
        let (request, is_ascii) = self.request()?;
        self.heard.clear();
        #[cfg(test)]
        self.requests.push(request.clone());
        let mut reply = None;
        for instrument in self.instruments.iter_mut().filter(|instrument| instrument.speaks_ascii == is_ascii)
        {
            reply = instrument.execute(at, &request).map(|message| (message, instrument.delay)).or(reply);
        }
        let (message, delay): (Vec<u8>, Duration) = reply?;
        let bytes = if is_ascii {
            super::ascii::frame(&message)
        } else {
            [&message[..], &crc(&message).to_le_bytes()].concat()
        };
        Some(Burst { at: at + delay, bytes })
    }
}

fn crc(bytes: &[u8]) -> u16 {
    let step = |crc: u16, _| if crc & 1 == 1 { crc >> 1 ^ 0xA001 } else { crc >> 1 };
    bytes.iter().fold(0xFFFF, |crc, &byte| (0..8).fold(crc ^ u16::from(byte), step))
}

impl Device for Bus {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        self.heard.drain(..self.heard.len().saturating_sub(2 * LONGEST_FRAME + 2));
        self.heard.push(byte);
        let echo = self.echoes.then(|| Burst { at, bytes: vec![byte] });
        [echo, self.answer(at)].into_iter().flatten().reduce(Burst::then)
    }
}
