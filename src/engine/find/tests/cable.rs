//! A cable on which each end reads the other's bits at its own rate and framing, as a UART does.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::link::{DataBits, Framing, Link, LinkError, Parity, StopBits};
use crate::simulator::SimulatedPort;

/// What a UART does with a character whose parity or stop bit is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadCharacter {
    Dropped,
    Kept,
}

fn width(framing: &Framing) -> usize {
    if framing.data_bits == DataBits::Eight { 8 } else { 7 }
}

fn parity_bit(framing: &Framing, data: &[bool]) -> Option<bool> {
    let is_odd = data.iter().filter(|bit| **bit).count() % 2 == 1;
    (framing.parity != Parity::None).then_some(is_odd == (framing.parity == Parity::Even))
}

/// Returns what a receiver set to `to` makes of `bytes`, which a sender set to `from` sends without a pause.
pub fn as_received(bytes: &[u8], from: &Framing, to: &Framing, bad: BadCharacter) -> Vec<u8> {
    let mut levels = Vec::new();
    for byte in bytes {
        let data: Vec<bool> = (0..width(from)).map(|bit| byte >> bit & 1 == 1).collect();
        let stops = vec![true; if from.stop_bits == StopBits::Two { 2 } else { 1 }];
        levels.extend([false].into_iter().chain(data.clone()).chain(parity_bit(from, &data)).chain(stops));
    }
    // Time is counted in the sender's bits.
    let step = f64::from(from.baud.bits_per_second()) / f64::from(to.baud.bits_per_second());
    let (mut received, mut busy_until) = (Vec::new(), 0.0);
    for edge in (0..levels.len()).filter(|&at| !levels[at] && (at == 0 || levels[at - 1])) {
        let middle = |bit: usize| edge as f64 + (bit as f64 + 0.5) * step;
        let level = |bit: usize| levels.get(middle(bit) as usize).copied().unwrap_or(true);
        if (edge as f64) < busy_until || level(0) {
            continue;
        }
        let data: Vec<bool> = (1..=width(to)).map(level).collect();
        let parity = parity_bit(to, &data);
        let stop = 1 + data.len() + usize::from(parity.is_some());
        busy_until = middle(stop);
        if bad == BadCharacter::Kept || (level(stop) && parity.is_none_or(|bit| bit == level(stop - 1))) {
            received.push(data.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit)));
        }
    }
    received
}

#[derive(Clone)]
pub struct Cable {
    pub far_end: SimulatedPort,
    pub device: Framing,
    pub pc: Framing,
    pub bad: BadCharacter,
    /// The device's own wire is broken, so that it hears a whole search.
    pub is_mute: bool,
    /// The PC's adapter gives back what it sends.
    pub echoes: bool,
    pub takes_parity: bool,
    pub heard_by_device: Arc<Mutex<Vec<u8>>>,
    pub unread: VecDeque<u8>,
}

impl Link for Cable {
    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> Result<usize, LinkError> {
        if self.unread.is_empty() {
            let mut burst = [0; 2048];
            let count = self.far_end.read(&mut burst, wait)?;
            if !self.is_mute {
                self.unread.extend(as_received(&burst[..count], &self.device, &self.pc, self.bad));
            }
        }
        Ok(std::io::Read::read(&mut self.unread, buffer).unwrap())
    }

    fn write(&mut self, bytes: &[u8], wait: Duration) -> Result<usize, LinkError> {
        if self.echoes {
            self.unread.extend(as_received(bytes, &self.pc, &self.pc, self.bad));
        }
        let heard = as_received(bytes, &self.pc, &self.device, self.bad);
        self.heard_by_device.lock().unwrap().extend(&heard);
        self.far_end.write(&heard, wait).map(|_| bytes.len())
    }

    fn reframe(&mut self, framing: Framing) -> bool {
        let is_taken = self.takes_parity || framing.parity == Parity::None;
        if is_taken {
            self.pc = framing;
        }
        is_taken
    }
}

#[test]
fn a_uart_reads_what_was_worked_out_by_hand() {
    let at = |rate| Framing::plain(crate::link::Baud::of(rate));
    let seven = Framing { data_bits: DataBits::Seven, stop_bits: StopBits::Two, ..at(9600) };
    let even = Framing { parity: Parity::Even, ..at(9600) };
    assert_eq!(as_received(b"\x02v\xff", &even, &even, BadCharacter::Dropped), b"\x02v\xff");
    assert_eq!(as_received(b":", &seven, &at(9600), BadCharacter::Dropped), [0xBA]);
    // At twice the rate, the start bit of FFh fills the start bit and the first data bit.
    assert_eq!(as_received(&[0xFF], &at(9600), &at(19_200), BadCharacter::Dropped), [0xFE]);
    assert_eq!(as_received(&[0], &at(9600), &at(19_200), BadCharacter::Kept), [0]);
    assert_eq!(as_received(&[0], &at(9600), &at(19_200), BadCharacter::Dropped), [0; 0]);
}
