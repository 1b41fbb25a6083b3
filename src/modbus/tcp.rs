//! Modbus TCP: a transaction number, the protocol number 0 and a length, before the unit and the PDU.
//!
//! It has no checksum, and relies on TCP's. A frame is looked for only where the number of a recent request begins, so
//! the decoder finds its place again after a frame that a faulty gateway cut short.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use super::mode::Decoded;

pub(super) const HEADER: usize = 6;
/// The length counts the unit and the PDU: from an exception's 2 bytes to the longest of 253.
const LENGTHS: RangeInclusive<u16> = 3..=254;
/// A reply to a request further back than this is taken for noise.
const RECENT: u16 = 256;

/// The number that a reply repeats from its request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Transaction(u16);

impl Transaction {
    /// The numbers stay below this, since a connection that begins with FFh could be taken for Telnet.
    const COUNT: u16 = 0x8000;

    /// Two programs that follow each other on a serial server's connection are unlikely to use the same numbers.
    pub fn random() -> Self {
        Self(fastrand::u16(..Self::COUNT))
    }

    pub fn next(self) -> Self {
        Self((self.0 + 1) % Self::COUNT)
    }

    /// Returns how many requests came after `earlier`, if that is a recent one.
    fn since(self, earlier: u16) -> Option<u16> {
        let age = self.0.wrapping_sub(earlier) % Self::COUNT;
        (earlier < Self::COUNT && age < RECENT).then_some(age)
    }
}

pub(super) fn encode(transaction: Transaction, message: &[u8]) -> Vec<u8> {
    [&transaction.0.to_be_bytes()[..], &[0, 0], &(message.len() as u16).to_be_bytes(), message].concat()
}

#[derive(Default)]
pub(super) struct Decoder {
    held: Vec<u8>,
    last_sent: Transaction,
}

impl Decoder {
    pub fn is_in_frame(&self) -> bool {
        !self.held.is_empty()
    }

    /// A frame that was cut short must not be completed by the next.
    pub fn note_sent(&mut self, frame: &[u8]) {
        self.held.clear();
        self.last_sent = Transaction(u16::from_be_bytes([frame[0], frame[1]]));
    }

    pub fn feed(&mut self, bytes: &[u8], decoded: &mut VecDeque<Decoded>) {
        self.held.extend_from_slice(bytes);
        let mut rest = &self.held[..];
        while let Some((header, after)) = rest.split_first_chunk::<HEADER>() {
            let [number, protocol, length] =
                [0, 2, 4].map(|at| u16::from_be_bytes([header[at], header[at + 1]]));
            let Some(age) =
                self.last_sent.since(number).filter(|_| protocol == 0 && LENGTHS.contains(&length))
            else {
                decoded.push_back(Decoded::Junk);
                rest = &rest[1..];
                continue;
            };
            let Some((message, after)) = after.split_at_checked(length.into()) else { break };
            decoded.push_back(if age == 0 {
                Decoded::Message(message.to_vec())
            } else {
                Decoded::Late(message.to_vec())
            });
            rest = after;
        }
        let used = self.held.len() - rest.len();
        self.held.drain(..used);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const REPLY: [u8; 5] = [0xFF, 3, 2, 0x12, 0x34];

    fn frames(last_sent: u16, pieces: &[&[u8]]) -> Vec<Decoded> {
        let (mut decoder, mut decoded) = (Decoder::default(), VecDeque::new());
        decoder.note_sent(&encode(Transaction(last_sent), &[0xFF, 3, 0, 4, 0, 1]));
        pieces.iter().for_each(|piece| decoder.feed(piece, &mut decoded));
        decoded.into_iter().filter(|decoded| *decoded != Decoded::Junk).collect()
    }

    #[test]
    fn the_header_is_laid_out_as_the_standard_says() {
        let request = encode(Transaction(0x1501), &[0xFF, 3, 0, 4, 0, 1]);
        assert_eq!(request, [0x15, 0x01, 0, 0, 0, 6, 0xFF, 3, 0, 4, 0, 1]);
    }

    #[test]
    fn a_reply_is_told_from_noise_and_from_an_earlier_one_at_every_split() {
        let [late, own] = [0x7FFF, 0].map(|number| encode(Transaction(number), &REPLY));
        let stream = [&[0xFF, 0xFF, 7][..], &late, &own].concat();
        for at in 0..stream.len() {
            let expected = [Decoded::Late(REPLY.into()), Decoded::Message(REPLY.into())];
            assert_eq!(frames(0, &[&stream[..at], &stream[at..]]), expected, "{at}");
        }
    }

    #[test]
    fn no_damaged_header_passes_for_the_reply() {
        let frame = encode(Transaction(0x1234), &REPLY);
        for bit in 0..8 * HEADER {
            let mut damaged = frame.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(!frames(0x1234, &[&damaged]).contains(&Decoded::Message(REPLY.into())), "bit {bit}");
        }
    }
}
