//! Modbus RTU: the bytes as they are, and a CRC.
//!
//! Adapters and calls deliver in bursts, so a frame ends by its length and CRC, never by a gap. One is looked
//! for only where an address and function that we have asked for begin.

use std::collections::{BTreeSet, VecDeque};

use crc::{CRC_16_MODBUS, Crc};

use super::mode::Decoded;
use super::pdu::answered_function;

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_MODBUS);

pub(super) fn encode(message: &[u8]) -> Vec<u8> {
    [message, &CRC.checksum(message).to_le_bytes()].concat()
}

#[derive(Default)]
pub(super) struct Decoder {
    held: Vec<u8>,
    /// Each pair is a slave and a function that a request was sent with.
    asked: BTreeSet<(u8, u8)>,
    /// The last request, which some adapters send back.
    echo: Vec<u8>,
}

enum Start {
    Frame(usize),
    NeedMore,
    Junk,
}

impl Decoder {
    pub fn is_in_frame(&self) -> bool {
        !self.held.is_empty()
    }

    /// A frame that was cut short must not swallow the next.
    pub fn note_sent(&mut self, frame: &[u8]) {
        self.held.clear();
        self.asked.insert((frame[0], frame[1]));
        self.echo = frame.to_vec();
    }

    pub fn feed(&mut self, bytes: &[u8], decoded: &mut VecDeque<Decoded>) {
        self.held.extend_from_slice(bytes);
        while !self.held.is_empty() {
            let (length, found) = match self.start() {
                Start::NeedMore => return,
                Start::Frame(length) => (length, Decoded::Message(self.held[..length - 2].to_vec())),
                Start::Junk => (1, Decoded::Junk),
            };
            self.held.drain(..length);
            decoded.push_back(found);
        }
    }

    fn start(&self) -> Start {
        let length = match self.held[..] {
            _ if !self.echo.is_empty() && self.held.starts_with(&self.echo) => {
                return Start::Frame(self.echo.len());
            }
            [slave, function, ..] if !self.asked.contains(&(slave, answered_function(function))) => {
                return Start::Junk;
            }
            [_, 0x80..=0xFF, ..] => 5,
            [_, 5 | 6 | 15 | 16, ..] => 8,
            [_, _, count, ..] => 5 + usize::from(count),
            _ => return Start::NeedMore,
        };
        match self.held.get(..length) {
            Some(frame) if CRC.checksum(frame) == 0 => Start::Frame(length),
            Some(_) if !self.echo.starts_with(&self.held) => Start::Junk,
            _ => Start::NeedMore,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modbus::pdu::{Record, Request};

    const REQUEST: [u8; 8] = [0x11, 0x03, 0x00, 0x6B, 0x00, 0x03, 0x76, 0x87];

    fn messages(pieces: &[&[u8]]) -> Vec<Vec<u8>> {
        let (mut decoder, mut decoded) = (Decoder::default(), VecDeque::new());
        decoder.note_sent(&REQUEST);
        pieces.iter().for_each(|piece| decoder.feed(piece, &mut decoded));
        assert!(decoder.held.len() <= 260);
        decoded
            .into_iter()
            .filter_map(|decoded| if let Decoded::Message(message) = decoded { Some(message) } else { None })
            .collect()
    }

    #[test]
    fn the_standard_s_examples() {
        assert_eq!(encode(&REQUEST[..6]), REQUEST);
        let records = [Record { file: 4, number: 1, words: 2 }, Record { file: 3, number: 9, words: 2 }];
        let request = Request::ReadFile(&records);
        assert_eq!(request.encode(), [0x14, 0x0E, 6, 0, 4, 0, 1, 0, 2, 6, 0, 3, 0, 9, 0, 2]);
        let reply = [0x14, 0x0C, 5, 6, 0x0D, 0xFE, 0, 0x20, 5, 6, 0x33, 0xCD, 0, 0x40];
        assert_eq!(request.decode(&reply), Some(Ok(vec![0x0DFE, 0x20, 0x33CD, 0x40])));
        assert!((0..reply.len()).all(|length| request.decode(&reply[..length]).is_none()));
        assert_eq!(request.reply_length(), reply.len());
    }

    #[test]
    fn noise_an_echo_and_a_reply_are_told_apart_at_every_split() {
        // Its data hold a whole exception frame.
        let reply = [&[0x11, 3, 6][..], &encode(&[0x11, 0x83, 2]), &[0]].concat();
        let stream = [&[0, 0x11, 0xFF][..], &REQUEST, &encode(&reply)].concat();
        for at in 0..stream.len() {
            assert_eq!(messages(&[&stream[..at], &stream[at..]]), [&REQUEST[..6], &reply]);
        }
    }

    #[test]
    fn no_damaged_frame_passes() {
        let frame = encode(&[0x11, 3, 6, 1, 2, 3, 4, 5, 6]);
        for bit in 0..8 * frame.len() {
            let mut damaged = frame.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(messages(&[&damaged, &[0xFF; 300]]).is_empty(), "bit {bit}");
        }
    }
}
