//! Modbus ASCII: a colon, each byte as two hex digits, the LRC, and CR LF.

use std::fmt::Write;

use super::mode::Decoded;

/// An address, the longest PDU of 253 bytes, and the LRC.
const MOST_DIGITS: usize = 2 * 255;

pub(super) fn encode(message: &[u8]) -> Vec<u8> {
    let lrc = sum(message).wrapping_neg();
    let mut frame = String::from(":");
    message.iter().chain([&lrc]).for_each(|byte| _ = write!(frame, "{byte:02X}"));
    (frame + "\r\n").into_bytes()
}

pub(super) fn frame_length(pdu: usize) -> usize {
    2 * (pdu + 2) + 3
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

/// A colon always starts a new frame, so the decoder recovers from any noise.
#[derive(Default)]
pub(super) struct Decoder(Option<Vec<u8>>);

impl Decoder {
    pub fn is_in_frame(&self) -> bool {
        self.0.is_some()
    }

    pub fn push(&mut self, byte: u8) -> Option<Decoded> {
        // On a port that stays at eight bits, the parity or the first stop bit arrives as the top one.
        match (byte & 0x7F, &mut self.0) {
            (b':', held) => held.replace(Vec::new()).map(|_| Decoded::Junk),
            (b'\n', held) => {
                Some(held.take().and_then(|text| message(&text)).map_or(Decoded::Junk, Decoded::Message))
            }
            (byte, Some(text)) if text.len() <= MOST_DIGITS => {
                text.push(byte);
                None
            }
            (_, held) => {
                *held = None;
                Some(Decoded::Junk)
            }
        }
    }
}

fn message(text: &[u8]) -> Option<Vec<u8>> {
    let (pairs, []) = text.strip_suffix(b"\r")?.as_chunks::<2>() else { return None };
    let digit = |digit: u8| char::from(digit).to_digit(16);
    let mut bytes: Vec<u8> = pairs
        .iter()
        .map(|&[high, low]| Some((digit(high)? << 4 | digit(low)?) as u8))
        .collect::<Option<_>>()?;
    let intact = bytes.len() >= 3 && sum(&bytes) == 0;
    bytes.pop().filter(|_| intact).map(|_| bytes)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn messages(bytes: &[u8]) -> Vec<Vec<u8>> {
        let mut decoder = Decoder::default();
        let message = |&byte: &u8| {
            if let Decoded::Message(message) = decoder.push(byte)? { Some(message) } else { None }
        };
        bytes.iter().filter_map(message).collect()
    }

    #[test]
    fn published_frames_come_out_and_go_in() {
        let frames: [(&[u8], &[u8]); 3] = [
            (b":1103006B00037E\r\n", &[0x11, 3, 0, 0x6B, 0, 3]),
            (b":110304008D008ECD\r\n", &[0x11, 3, 4, 0, 0x8D, 0, 0x8E]),
            (b":1183026A\r\n", &[0x11, 0x83, 2]),
        ];
        for (frame, message) in frames {
            assert_eq!((&encode(message)[..], frame_length(message.len() - 1)), (frame, frame.len()));
            assert_eq!(messages(frame), [message]);
        }
    }

    #[test]
    fn no_single_changed_or_lost_character_makes_another_message() {
        let (frame, message) = (b":110304008D008ECD\r\n", [0x11, 3, 4, 0, 0x8D, 0, 0x8E]);
        for at in 0..frame.len() {
            assert_eq!(messages(&[&frame[..at], &frame[at + 1..]].concat()), [[0; 0]; 0]);
            for byte in 0..=255 {
                assert!(
                    messages(&[&frame[..at], &[byte], &frame[at + 1..]].concat())
                        .iter()
                        .all(|decoded| *decoded == message)
                );
            }
        }
    }

    proptest! {
        #[test]
        fn a_frame_is_found_after_any_noise(noise in proptest::collection::vec(any::<u8>(), 0..700), message in proptest::collection::vec(any::<u8>(), 2..=254)) {
            prop_assert_eq!(messages(&[noise, encode(&message)].concat()).pop(), Some(message));
        }
    }
}
