//! The eight functions and the three exceptions.

use std::time::Duration;

use super::Board;
use super::board::{BAD_ADDRESS, BAD_VALUE};
use crate::link::Moment;
use crate::simulator::Burst;

const BAD_FUNCTION: u8 = 1;
const DATA_FIELD: usize = 19;

fn bit_range(bits: &mut [bool], base: usize, first: usize, count: usize) -> Result<&mut [bool], u8> {
    first.checked_sub(base).and_then(|first| bits.get_mut(first..first + count)).ok_or(BAD_ADDRESS)
}

fn with_count(data: Vec<u8>) -> Vec<u8> {
    [vec![data.len() as u8], data].concat()
}

impl Board {
    /// `message` is the address, the function and its data, and so is the reply.
    pub(super) fn execute(&mut self, at: Moment, message: &[u8]) -> Option<Burst> {
        let [address, function, data @ ..] = message else { return None };
        if *address != 0 && u16::from(*address) != self.active[0] {
            return None;
        }
        self.update_inputs(at);
        let reply = match self.run_function(at, *function, data) {
            Ok(data) => [vec![*address, *function], data].concat(),
            Err(exception) => vec![*address, function | 0x80, exception],
        };
        (*address != 0).then(|| Burst { at: at + Duration::from_millis(self.active[1].into()), bytes: reply })
    }

    fn run_function(&mut self, at: Moment, function: u8, data: &[u8]) -> Result<Vec<u8>, u8> {
        if ![1, 2, 3, 4, 5, 6, 15, 16].contains(&function) {
            return Err(BAD_FUNCTION);
        }
        let ([first_high, first_low, high, low], rest) = data.split_first_chunk().ok_or(BAD_VALUE)?;
        let (first, word) =
            (usize::from(u16::from_be_bytes([*first_high, *first_low])), u16::from_be_bytes([*high, *low]));
        let count = usize::from(word);
        let bytes = if matches!(function, 1 | 2 | 15) { count.div_ceil(8) } else { 2 * count };
        let well_formed = match function {
            1..=4 => rest.is_empty() && (1..DATA_FIELD).contains(&bytes),
            5 => rest.is_empty() && matches!(word, 0 | 0xFF00),
            6 => rest.is_empty(),
            _ => count > 0 && rest.len() == bytes + 1 && usize::from(rest[0]) == bytes,
        };
        if !well_formed {
            return Err(BAD_VALUE);
        }
        match function {
            1 | 2 => {
                let (bits, base) =
                    if function == 1 { (&mut self.outputs, 0x1000) } else { (&mut self.inputs, 0x0800) };
                let pack =
                    |bits: &[bool]| bits.iter().enumerate().map(|(bit, &on)| u8::from(on) << bit).sum::<u8>();
                return Ok(with_count(bit_range(bits, base, first, count)?.chunks(8).map(pack).collect()));
            }
            3 | 4 => {
                let read = |address| {
                    if function == 3 {
                        self.register(at, address)
                    } else {
                        self.input_group(first + 16 * (address - first))
                    }
                };
                let words: Vec<u16> =
                    (first..first + count).map(read).collect::<Option<_>>().ok_or(BAD_ADDRESS)?;
                return Ok(with_count(words.into_iter().flat_map(u16::to_be_bytes).collect()));
            }
            5 => bit_range(&mut self.outputs, 0x1000, first, 1)?.fill(word != 0),
            6 => self.set_registers(at, first, &[word])?,
            15 => {
                for (bit, output) in
                    bit_range(&mut self.outputs, 0x1000, first, count)?.iter_mut().enumerate()
                {
                    *output = rest[1 + bit / 8] >> (bit % 8) & 1 == 1;
                }
            }
            _ => {
                let words: Vec<u16> =
                    rest[1..].chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]])).collect();
                self.set_registers(at, first, &words)?;
            }
        }
        Ok(data[..4].to_vec())
    }
}
