//! Compressing one file in pieces that know nothing of each other, so that each can have its own thread.
//!
//! A piece ends in a sync flush, which closes its last block on a whole byte without ending the stream. Pieces can
//! therefore be joined in any order, and [`LAST_BLOCK`] after them makes one ordinary deflate stream.

use std::io;

use flate2::{Compress, Compression, Crc, FlushCompress};

/// This is an empty block that is marked as the final one (RFC 1951, 3.2.3).
pub(super) const LAST_BLOCK: [u8; 2] = [0x03, 0x00];
/// Text is compressed whenever so much has gathered, while it is still in the processor's cache.
const GATHERED: usize = 1 << 16;
/// Even the fastest level makes a smaller file than the usual one does of cells with references.
const LEVEL: u32 = 1;

/// What a zip archive must know of the text that was compressed.
#[derive(Default)]
pub(super) struct Checksum {
    pub crc: Crc,
    pub length: u64,
}

impl Checksum {
    pub fn append(&mut self, later: &Self) {
        self.crc.combine(&later.crc);
        self.length += later.length;
    }
}

#[derive(Default)]
pub(super) struct Piece {
    pub bytes: Vec<u8>,
    pub checksum: Checksum,
}

impl Piece {
    pub fn of(text: &[u8]) -> io::Result<Self> {
        Self::of_each([text], |out, text| out.extend_from_slice(text))
    }

    /// Compresses the text that `write` adds for each item.
    pub fn of_each<T>(
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Vec<u8>, T),
    ) -> io::Result<Self> {
        let (mut piece, mut items) = (Self::default(), items.into_iter().peekable());
        if items.peek().is_none() {
            return Ok(piece);
        }
        let mut compressor = Compress::new(Compression::new(LEVEL), false);
        let mut text = Vec::with_capacity(2 * GATHERED);
        for item in items {
            write(&mut text, item);
            if text.len() >= GATHERED {
                piece.add(&mut compressor, &text, FlushCompress::None)?;
                text.clear();
            }
        }
        piece.add(&mut compressor, &text, FlushCompress::Sync)?;
        Ok(piece)
    }

    fn add(&mut self, compressor: &mut Compress, mut text: &[u8], flush: FlushCompress) -> io::Result<()> {
        self.checksum.crc.update(text);
        self.checksum.length += text.len() as u64;
        loop {
            let mut packed = [0; 1 << 14];
            let (read_before, written_before) = (compressor.total_in(), compressor.total_out());
            compressor.compress(text, &mut packed, flush)?;
            let written = (compressor.total_out() - written_before) as usize;
            text = &text[(compressor.total_in() - read_before) as usize..];
            self.bytes.extend_from_slice(&packed[..written]);
            // The compressor has more to give for as long as it fills the room that it is offered.
            if text.is_empty() && written < packed.len() {
                return Ok(());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn joined_pieces_are_one_stream_with_one_checksum() {
        let mut chance = fastrand::Rng::with_seed(1);
        let (mut text, mut bytes, mut checksum) = (Vec::new(), Vec::new(), Checksum::default());
        for (lines, highest) in [(0, 9), (1, 9), (900, 9), (900, 255), (64, 0), (0, 9), (16, 255)] {
            let lines: Vec<Vec<u8>> =
                (0..lines).map(|_| (0..1024).map(|_| chance.u8(..=highest)).collect()).collect();
            let piece = Piece::of_each(&lines, |out, line| out.extend(line)).unwrap();
            text.extend(lines.concat());
            bytes.extend(piece.bytes);
            checksum.append(&piece.checksum);
        }
        bytes.extend(LAST_BLOCK);
        let (mut unpacked, mut crc) = (Vec::new(), Crc::new());
        flate2::read::DeflateDecoder::new(&bytes[..]).read_to_end(&mut unpacked).unwrap();
        crc.update(&text);
        assert!(unpacked == text);
        assert_eq!((checksum.crc.sum(), checksum.length), (crc.sum(), text.len() as u64));
    }
}
