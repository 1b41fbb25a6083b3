//! One interface to the ASCII, RTU and TCP framings.

use std::collections::VecDeque;
use std::time::Duration;

use super::tcp::{self, Transaction};
use super::{Slave, ascii, parse_number, rtu};
use crate::link::{DataBits, Framing, StopBits};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Mode {
    #[default]
    Ascii,
    Rtu,
    Tcp,
}

impl Mode {
    pub const ALL: [Self; 3] = [Self::Ascii, Self::Rtu, Self::Tcp];
    /// These two can share a serial line. ASCII comes first, since some slaves take their rate from its first colon.
    pub const SERIAL: [Self; 2] = [Self::Ascii, Self::Rtu];

    /// Returns its name as manuals write it.
    pub fn name(self) -> String {
        self.to_string().to_uppercase()
    }

    /// Returns `line` with the data bits and stop bits that are usual in this mode.
    pub const fn framing_on(self, line: Framing) -> Framing {
        match self {
            Self::Ascii => Framing { data_bits: DataBits::Seven, stop_bits: StopBits::Two, ..line },
            Self::Rtu | Self::Tcp => Framing { data_bits: DataBits::Eight, stop_bits: StopBits::One, ..line },
        }
    }

    /// Reads the address of a slave that can be asked in this mode.
    pub fn parse_slave(self, text: &str) -> Option<Slave> {
        let number = parse_number(text)?;
        if self == Self::Tcp { Some(Slave::on_network(number)) } else { Slave::new(number) }
    }

    /// `message` is the address and the PDU.
    pub(super) fn encode(self, message: &[u8]) -> Vec<u8> {
        self.encode_as(Transaction::default(), message)
    }

    pub(super) fn encode_as(self, transaction: Transaction, message: &[u8]) -> Vec<u8> {
        match self {
            Self::Ascii => ascii::encode(message),
            Self::Rtu => rtu::encode(message),
            Self::Tcp => tcp::encode(transaction, message),
        }
    }

    pub(super) fn frame_length(self, pdu: usize) -> usize {
        match self {
            Self::Ascii => ascii::frame_length(pdu),
            Self::Rtu => pdu + 3,
            Self::Tcp => tcp::HEADER + 1 + pdu,
        }
    }

    /// The silence by which a slave tells one frame from the next. Slaves count it in the standard's characters of
    /// eleven bits, even on a line that has ten.
    pub(super) fn gap(self, framing: &Framing) -> Duration {
        let seven_characters = framing.time_for(7).max(framing.baud.time_for(7) * 11 / 10);
        if self == Self::Rtu { (seven_characters / 2).max(Duration::from_millis(2)) } else { Duration::ZERO }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Decoded {
    /// The address and the PDU.
    Message(Vec<u8>),
    /// The same of a frame that bears the transaction number of an earlier request.
    Late(Vec<u8>),
    /// A byte outside any frame, or the end of a frame that is not intact.
    Junk,
}

pub(super) enum Decoder {
    Ascii(ascii::Decoder),
    Rtu(rtu::Decoder),
    Tcp(tcp::Decoder),
}

impl Decoder {
    pub fn new(mode: Mode) -> Self {
        match mode {
            Mode::Ascii => Self::Ascii(ascii::Decoder::default()),
            Mode::Rtu => Self::Rtu(rtu::Decoder::default()),
            Mode::Tcp => Self::Tcp(tcp::Decoder::default()),
        }
    }

    pub fn is_in_frame(&self) -> bool {
        match self {
            Self::Ascii(decoder) => decoder.is_in_frame(),
            Self::Rtu(decoder) => decoder.is_in_frame(),
            Self::Tcp(decoder) => decoder.is_in_frame(),
        }
    }

    pub fn note_sent(&mut self, frame: &[u8]) {
        match self {
            Self::Ascii(_) => {}
            Self::Rtu(decoder) => decoder.note_sent(frame),
            Self::Tcp(decoder) => decoder.note_sent(frame),
        }
    }

    pub fn feed(&mut self, bytes: &[u8], decoded: &mut VecDeque<Decoded>) {
        match self {
            Self::Ascii(decoder) => decoded.extend(bytes.iter().filter_map(|&byte| decoder.push(byte))),
            Self::Rtu(decoder) => decoder.feed(bytes, decoded),
            Self::Tcp(decoder) => decoder.feed(bytes, decoded),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fuzzed_lines_give_only_whole_replies_and_cost_no_later_one() {
        use crate::modbus::pdu::{Block, Record, Request, Table};
        let messages: [&[u8]; 4] =
            [&[1, 3, 4, 0, 1, 0, 2], &[1, 0x83, 2], &[1, 1, 1, 5], &[1, 20, 6, 5, 6, 0, 1, 0, 2]];
        let wire = Mode::ALL.map(|mode| messages.map(|message| mode.encode(message)).concat());
        let records = [Record { file: 1, number: 1, words: 2 }];
        crate::fuzz::run(&[&wire[0], &wire[1], &wire[2], messages[0], messages[2], messages[3]], |bytes| {
            for request in [
                Request::Read(Block::of(Table::Holding, 0, 2)),
                Request::Read(Block::of(Table::ALL[0], 0, 2)),
            ] {
                let values = request.decode(bytes.get(1..).unwrap_or_default());
                assert!(!matches!(values, Some(Ok(values)) if values.len() != 2));
            }
            _ = Request::ReadFile(&records).decode(bytes.get(1..).unwrap_or_default());
            for mode in Mode::ALL {
                let (mut decoder, mut decoded) = (Decoder::new(mode), VecDeque::new());
                for piece in [bytes, &mode.encode(messages[0])] {
                    decoder.note_sent(&mode.encode(&[1, 3, 0, 0, 0, 2]));
                    decoder.feed(piece, &mut decoded);
                }
                assert!(matches!(decoded.back(), Some(Decoded::Message(last)) if last == messages[0]));
            }
        });
    }
}
