//! What a capture of another program's traffic shows: frames, IDs, opcodes and the CRC's variant.
//! It cannot show what an opcode means, and so no meaning is guessed.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::Path;

use super::dump::{self, Piece};
use super::frame::{Body, Decoder, Frame};
use super::{BabucError, Checksum, ProfileDraft, UnitId};
use crate::link::Direction;
use crate::logfile::{decode_document, read_small};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Seen {
    pub frame: Frame,
    /// Only a trace has it.
    pub direction: Option<Direction>,
    pub intact: bool,
}

impl fmt::Display for Seen {
    /// Writes one line, in columns. A frame that is not intact is marked `!`.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Frame { id, number, opcode, data } = &self.frame;
        let direction =
            self.direction.map_or(' ', |direction| if direction == Direction::Sent { '>' } else { '<' });
        let mark = if self.intact { ' ' } else { '!' };
        write!(out, "{direction} {id} {number:5} {opcode:3} {:4} {mark}", data.len())?;
        data.iter().take(16).try_for_each(|byte| write!(out, " {byte:02X}"))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capture {
    pub frames: Vec<Seen>,
    /// Most frames agree with this checksum.
    pub checksum: Option<Checksum>,
}

/// How one opcode is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Usage {
    pub frames: usize,
    /// This counts bytes of data only.
    pub least_bytes: usize,
    pub most_bytes: usize,
}

impl Capture {
    pub const LARGEST_FILE: u64 = 16 << 20;

    pub fn read(path: &Path) -> Result<Self, BabucError> {
        Self::of(&read_small(path, Self::LARGEST_FILE)?.ok_or(BabucError::CaptureTooLarge)?)
            .ok_or(BabucError::NoFrames)
    }

    /// Reads raw bytes, a hex dump or Campo's own trace, whichever gives the most frames.
    pub fn of(file: &[u8]) -> Option<Self> {
        let text = decode_document(file);
        let bodies = std::iter::once(vec![(None, file.to_vec())])
            .chain(dump::readings(&text))
            .map(|pieces| bodies_in(&pieces))
            .max_by_key(Vec::len)
            .filter(|bodies| !bodies.is_empty())?;
        let agreeing = |checksum| bodies.iter().filter(|(_, body)| body.is_intact(checksum)).count();
        // Among thousands of frames, a few agree with any variant by chance.
        let best =
            Checksum::all().map(|checksum| (agreeing(checksum), checksum)).max_by_key(|(count, _)| *count);
        let checksum = best.filter(|(count, _)| *count * 4 >= bodies.len()).map(|(_, checksum)| checksum);
        let seen = |(direction, body): &(_, Body)| Seen {
            frame: body.frame(),
            direction: *direction,
            intact: checksum.is_some_and(|checksum| body.is_intact(checksum)),
        };
        Some(Self { frames: bodies.iter().map(seen).collect(), checksum })
    }

    /// With no variant to check them by, all are believed.
    fn believed(&self) -> impl Iterator<Item = &Frame> {
        self.frames.iter().filter(|seen| seen.intact || self.checksum.is_none()).map(|seen| &seen.frame)
    }

    /// Returns the unit IDs in the order in which they first appear.
    pub fn ids(&self) -> Vec<UnitId> {
        let mut known = BTreeSet::new();
        self.believed().map(|frame| frame.id).filter(|id| known.insert(*id)).collect()
    }

    pub fn opcodes(&self) -> BTreeMap<u8, Usage> {
        let mut opcodes = BTreeMap::new();
        for Frame { opcode, data, .. } in self.believed() {
            let usage =
                opcodes.entry(*opcode).or_insert(Usage { frames: 0, least_bytes: usize::MAX, most_bytes: 0 });
            usage.frames += 1;
            usage.least_bytes = usage.least_bytes.min(data.len());
            usage.most_bytes = usage.most_bytes.max(data.len());
        }
        opcodes
    }

    /// Begins a profile with the checksum that was found, and `note` to help with the rest.
    pub fn start_profile(&self, note: String) -> ProfileDraft {
        let crc = self.checksum.map(|checksum| checksum.to_string()).unwrap_or_default();
        ProfileDraft([(ProfileDraft::CRC, crc), (ProfileDraft::NOTE, note)].into())
    }
}

/// Each direction is a stream of its own.
fn bodies_in(pieces: &[Piece]) -> Vec<(Option<Direction>, Body)> {
    let (mut decoders, mut bodies) = ([Decoder::default(), Decoder::default()], Vec::new());
    for (direction, bytes) in pieces {
        let decoder = &mut decoders[usize::from(*direction == Some(Direction::Sent))];
        bodies.extend(bytes.iter().filter_map(|&byte| Some((*direction, decoder.push(byte)??))));
    }
    bodies
}
