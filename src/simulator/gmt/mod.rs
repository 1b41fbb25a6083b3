//! Simulated GMT boards on one line: their framing, and who answers.

mod board;
mod functions;

use std::time::Duration;

pub use board::{Board, HARDWARE};

use super::{Burst, Device, ascii};
use crate::link::{Clock, Framing, Moment};

/// Address, function, 19 bytes of data and the LRC. A longer frame overflows a board, which then says nothing.
const LONGEST_MESSAGE: usize = 22;

/// A GMT GM1, a GMT AC2, and a GMT HAC2 at the address that boards are delivered with.
pub const DEMO_BOARDS: [(u8, u16); 3] = [(1, 9), (2, 77), (128, 141)];

#[derive(Default)]
pub struct Bus {
    pub boards: Vec<Board>,
    /// A two-wire adapter hears what it sends.
    pub echoes: bool,
    /// Somebody switches a board off and on this long after it is configured, at a pause between frames.
    pub restart_after: Option<Duration>,
    /// Every intact request to any address, with the moment when it ended.
    #[cfg(test)]
    pub requests: Vec<(Moment, Vec<u8>)>,
    text: Option<Vec<u8>>,
    /// The PC's framing, where that can be known.
    framing: Option<Framing>,
    restart_at: Option<Moment>,
}

impl Bus {
    pub fn new(boards: Vec<Board>) -> Self {
        Self { boards, ..Self::default() }
    }

    /// Makes boards with moving inputs from addresses and hardware codes. They restart after being configured.
    pub fn lively(boards: &[(u8, u16)], clock: &dyn Clock) -> Self {
        let lively =
            |&(address, code): &(u8, u16)| Some(Board { lively: true, ..Board::new(address, code, clock)? });
        Self {
            restart_after: Some(Duration::from_secs(1)),
            ..Self::new(boards.iter().filter_map(lively).collect())
        }
    }

    fn end_frame(&mut self, at: Moment) -> Option<Burst> {
        let text = self.text.take()?;
        let message = ascii::message(text.strip_suffix(b"\r")?)?;
        #[cfg(test)]
        self.requests.push((at, message.clone()));
        if message.len() >= LONGEST_MESSAGE {
            return None;
        }
        let configures = message.starts_with(&[0, 16, 0, 0]);
        if configures {
            self.restart_at = self.restart_after.map(|wait| at + wait);
        }
        let framing = self.framing;
        let answer = |board: &mut Board| {
            board.hears(framing.as_ref(), configures).then(|| board.execute(at, &message))?
        };
        let replies: Vec<Burst> = self.boards.iter_mut().filter_map(answer).collect();
        // Boards that share an address talk over each other.
        let framed = replies.into_iter().map(|reply| Burst { bytes: ascii::frame(&reply.bytes), ..reply });
        framed.reduce(|one, other| {
            let shifted = other.bytes.iter().cycle().skip(1);
            Burst { bytes: one.bytes.iter().zip(shifted).map(|(one, other)| one & other).collect(), ..one }
        })
    }
}

impl Device for Bus {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        let character = byte & 0x7F;
        if character == b':' && self.restart_at.take_if(|due| *due <= at).is_some() {
            self.boards.iter_mut().for_each(Board::power_cycle);
        }
        for board in &mut self.boards {
            board.detect_rate(character, self.framing.as_ref());
        }
        let reply = match character {
            b':' => {
                self.text = Some(Vec::new());
                None
            }
            b'\n' => self.end_frame(at),
            letter => {
                match &mut self.text {
                    Some(text) if text.len() <= 600 => text.push(letter),
                    _ => self.text = None,
                }
                None
            }
        };
        let echo = self.echoes.then(|| Burst { at, bytes: vec![byte] });
        [echo, reply].into_iter().flatten().reduce(Burst::then)
    }

    fn understands(&mut self, framing: &Framing) -> bool {
        self.framing = Some(*framing);
        true
    }
}
