//! The two framings, behind one face.

use std::collections::VecDeque;
use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use super::{ascii, rtu};
use crate::link::Framing;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Ascii,
    Rtu,
}

impl Mode {
    pub const ALL: [Self; 2] = [Self::Ascii, Self::Rtu];

    /// `message` is the address and the PDU.
    pub(super) fn encode(self, message: &[u8]) -> Vec<u8> {
        match self {
            Self::Ascii => ascii::encode(message),
            Self::Rtu => rtu::encode(message),
        }
    }

    pub(super) fn frame_length(self, pdu: usize) -> usize {
        match self {
            Self::Ascii => ascii::frame_length(pdu),
            Self::Rtu => pdu + 3,
        }
    }

    /// The silence by which a slave tells one frame from the next.
    pub(super) fn gap(self, framing: &Framing) -> Duration {
        if self == Self::Rtu { framing.time_for(4).max(Duration::from_millis(2)) } else { Duration::ZERO }
    }
}

impl FromStr for Mode {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        Self::ALL.into_iter().find(|mode| mode.to_string().eq_ignore_ascii_case(text.trim())).ok_or(())
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if *self == Self::Rtu { "rtu" } else { "ascii" })
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Heard {
    /// The address and the PDU.
    Message(Vec<u8>),
    /// A byte outside any frame, or the end of a frame that is not intact.
    Junk,
}

pub(super) enum Decoder {
    Ascii(ascii::Decoder),
    Rtu(rtu::Decoder),
}

impl Decoder {
    pub fn new(mode: Mode) -> Self {
        match mode {
            Mode::Ascii => Self::Ascii(ascii::Decoder::default()),
            Mode::Rtu => Self::Rtu(rtu::Decoder::default()),
        }
    }

    pub fn is_in_frame(&self) -> bool {
        match self {
            Self::Ascii(decoder) => decoder.is_in_frame(),
            Self::Rtu(decoder) => decoder.is_in_frame(),
        }
    }

    pub fn note_sent(&mut self, frame: &[u8]) {
        if let Self::Rtu(decoder) = self {
            decoder.note_sent(frame);
        }
    }

    pub fn take_in(&mut self, bytes: &[u8], heard: &mut VecDeque<Heard>) {
        match self {
            Self::Ascii(decoder) => heard.extend(bytes.iter().filter_map(|&byte| decoder.push(byte))),
            Self::Rtu(decoder) => decoder.take_in(bytes, heard),
        }
    }
}
