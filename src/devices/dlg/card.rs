//! Reading the card's file, so that every byte returned is the card's byte at that offset.
//!
//! The checksum is a sum of eight bits: it misses one in 256 bursts of noise, and any lost NUL, and a
//! reply does not say where it was read. So a block is read twice whenever there is a reason to doubt it,
//! and on a clean line only once.

use super::batch::Batch;
use super::client::{Client, Failure, Reply, TRIES};
use super::frame::{BLOCK, Block};
use super::plausible::Expectation;
use super::spacing::{self, Spacing};
use super::{CardState, DlgError, Mismatch};

/// This many blocks are read twice after a failure, since noise comes in bursts.
const BLOCKS_IN_DOUBT: u32 = 8;
/// Two readings that each lose one NUL of a run agree, whichever NUL it is.
const EXTRA_READS_OF_NULS: u32 = 2;
/// This many more blocks show that what stopped a batch was not the end of the file.
const BLOCKS_PAST_END: usize = 4;

pub(super) struct Chunk {
    pub bytes: Vec<u8>,
    /// The file ended here, after a whole line.
    pub at_end: bool,
}

/// Some of the card's bytes, from `offset` on.
#[derive(Clone)]
pub(super) struct Stretch {
    pub offset: u64,
    pub bytes: Vec<u8>,
    pub at_end: bool,
}

pub(super) struct Card<'a> {
    pub client: Client<'a>,
    spacing: Spacing,
    /// Where `r` would read.
    pointer: Option<u64>,
    blocks_in_doubt: u32,
    /// Something went wrong since the position was last proven.
    needs_compare: bool,
    expectation: Option<Expectation>,
    /// What a batch has read from the present position on.
    ahead: Vec<u8>,
    /// How many more blocks a batch may ask for without running into the end of the file.
    pub blocks_left: usize,
    /// A batch met what looked like the end of the file, and no other is tried before this offset.
    no_batch_before: u64,
}

impl<'a> Card<'a> {
    pub fn open(mut client: Client<'a>) -> Result<Self, DlgError> {
        let spacing = spacing::find(&mut client)?;
        let blocks_in_doubt = if client.has_failed() { BLOCKS_IN_DOUBT } else { 0 };
        Ok(Self {
            client,
            spacing,
            pointer: None,
            blocks_in_doubt,
            needs_compare: false,
            expectation: None,
            ahead: Vec::new(),
            blocks_left: usize::MAX,
            no_batch_before: 0,
        })
    }

    /// Checks that the card holds `expected`, at most a block, at `offset`.
    /// A difference counts once it is seen twice alike. If lost NULs could explain it, it must last every try.
    pub fn compare(&mut self, offset: u64, expected: &[u8], differs: Mismatch) -> Result<(), DlgError> {
        let mut previous = None;
        for tries in 1..=TRIES {
            let block = match self.spacing.first_block.take_if(|_| offset == 0) {
                Some(first) => Block::Data(first),
                None => self.peek(offset)?,
            };
            match &block {
                Block::Data(data) if data.starts_with(expected) => {
                    self.needs_compare = false;
                    return Ok(());
                }
                _ if previous.as_ref() != Some(&block) => {}
                Block::Data(data) if data.len() < BLOCK && data.contains(&0) && tries < TRIES => {}
                Block::Data(data) if expected.starts_with(data) => {
                    return Err(DlgError::Mismatch(Mismatch::CardShorter));
                }
                Block::Data(_) => return Err(DlgError::Mismatch(differs)),
                Block::Refused => return Err(refusal(&mut self.client, offset)),
            }
            previous = Some(block);
            self.doubt();
        }
        Err(DlgError::BadReply)
    }

    /// Fails unless the logger can read the card's first block.
    pub fn prove_readable(&mut self) -> Result<(), DlgError> {
        if self.spacing.first_block.is_none() {
            self.read_stretch(0, 1, &|_| true)?;
        }
        Ok(())
    }

    /// Reads from `offset` until what it has `is_enough`, but no more than `most_blocks`.
    pub fn read_stretch(
        &mut self,
        offset: u64,
        most_blocks: usize,
        is_enough: &dyn Fn(&Stretch) -> bool,
    ) -> Result<Stretch, DlgError> {
        self.leave_position();
        self.blocks_left = 0;
        let mut stretch = Stretch { offset, bytes: Vec::new(), at_end: false };
        for _ in 0..most_blocks {
            let known = &stretch.bytes[stretch.bytes.len().saturating_sub(BLOCK)..];
            let chunk = self.next(offset + stretch.bytes.len() as u64, known)?;
            stretch.bytes.extend(chunk.bytes);
            stretch.at_end = chunk.at_end;
            if stretch.at_end || is_enough(&stretch) {
                break;
            }
        }
        Ok(stretch)
    }

    /// Forgets what was expected next, because the next read is somewhere else.
    pub fn leave_position(&mut self) {
        (self.expectation, self.no_batch_before, self.blocks_left) = (None, 0, usize::MAX);
        self.ahead.clear();
    }

    /// Reads at `position`. `known` holds the block before it, or all of a shorter file.
    pub fn next(&mut self, position: u64, known: &[u8]) -> Result<Chunk, DlgError> {
        self.read_ahead(position)?;
        let mut last_failure = None;
        for _ in 0..TRIES {
            if self.needs_compare && !known.is_empty() {
                // A silence may have been a change of card, and a stale reply may still be on its way.
                self.compare(position - known.len() as u64, known, Mismatch::Tail)?;
            }
            let reply = match self.spacing.first_block.take_if(|_| position == 0) {
                Some(first) => Reply::Got(Block::Data(first)),
                None if self.ahead.len() >= BLOCK => Reply::Got(Block::Data(self.ahead[..BLOCK].to_vec())),
                None => self.try_read(position, self.pointer == Some(position))?,
            };
            last_failure = Some(Failure::Garbled);
            let confirmed = match reply {
                Reply::Got(Block::Data(bytes)) if bytes.len() == BLOCK => {
                    self.confirm_block(position, known, bytes)?
                }
                Reply::Got(Block::Data(bytes)) => self.confirm_end(position, known, bytes)?,
                Reply::Got(Block::Refused) => {
                    // Some loggers refuse a read exactly at the end.
                    last_failure = None;
                    let ends_here = position > 0 && self.after(position, known)? == Some(None);
                    ends_here.then(|| Chunk { bytes: Vec::new(), at_end: true })
                }
                Reply::Failed(cause) => {
                    last_failure = Some(cause);
                    None
                }
            };
            match confirmed {
                Some(chunk) => {
                    self.expectation(known).feed(&chunk.bytes);
                    self.ahead.drain(..chunk.bytes.len().min(self.ahead.len()));
                    return Ok(chunk);
                }
                None => self.doubt(),
            }
        }
        Err(last_failure.map_or_else(|| refusal(&mut self.client, position), DlgError::from))
    }

    /// Reads a batch in fast mode, unless anything is in doubt. Its blocks are then checked like any others.
    fn read_ahead(&mut self, position: u64) -> Result<(), DlgError> {
        if self.ahead.len() >= BLOCK
            || self.needs_compare
            || self.blocks_in_doubt > 0
            || position < self.no_batch_before
        {
            return Ok(());
        }
        self.ahead.clear();
        match self.client.read_batch(position, self.spacing.spaced, self.blocks_left)? {
            Batch::NotTried => {}
            Batch::Failed => self.doubt(),
            Batch::Read { bytes, ended } => {
                if ended {
                    self.no_batch_before = position + (bytes.len() + BLOCKS_PAST_END * BLOCK) as u64;
                }
                (self.ahead, self.pointer) = (bytes, None);
            }
        }
        Ok(())
    }

    /// The second read starts one byte off, so that a stale copy of the first cannot confirm it.
    fn confirm_block(
        &mut self,
        position: u64,
        known: &[u8],
        mut bytes: Vec<u8>,
    ) -> Result<Option<Chunk>, DlgError> {
        let blind_spot = self.client.detector.has_blind_spot();
        let doubtful = self.blocks_in_doubt > 0
            || !self.client.is_in_sync()
            || !self.expectation(known).admits(&bytes, blind_spot);
        if doubtful {
            let (offset, expected) = match known.last() {
                Some(&last) => {
                    bytes.pop();
                    (position - 1, [&[last], &bytes[..]].concat())
                }
                None => (position + 1, bytes[1..].to_vec()),
            };
            if !matches!(self.try_read(offset, false)?, Reply::Got(Block::Data(again)) if again.starts_with(&expected))
            {
                return Ok(None);
            }
            self.blocks_in_doubt = self.blocks_in_doubt.saturating_sub(1);
        }
        Ok(Some(Chunk { bytes, at_end: false }))
    }

    /// A short block ends the download and completes a row, so it is always read again.
    fn confirm_end(
        &mut self,
        position: u64,
        known: &[u8],
        bytes: Vec<u8>,
    ) -> Result<Option<Chunk>, DlgError> {
        if bytes.is_empty() && position == 0 {
            return Ok(Some(Chunk { bytes, at_end: true }));
        }
        let (end, before) = (position + bytes.len() as u64, [known, &bytes].concat());
        let follows = self.after(end, &before)?;
        if follows.is_some() && bytes.contains(&0) {
            for _ in 0..EXTRA_READS_OF_NULS {
                if self.after(end, &before)? != follows {
                    return Ok(None);
                }
            }
        }
        Ok(match follows {
            // A row that was saved meanwhile starts with CR, and can wait for the next download.
            Some(None | Some(b'\r')) => Some(Chunk { bytes, at_end: true }),
            Some(Some(_)) if !bytes.is_empty() => Some(Chunk { bytes, at_end: false }),
            _ => None,
        })
    }

    /// Reads from a little before `end`, and so never past the end of the file. Returns `None` unless that matches the
    /// tail of `before`; the inner value is the byte at `end`, if the file has one.
    fn after(&mut self, end: u64, before: &[u8]) -> Result<Option<Option<u8>>, DlgError> {
        let expected = &before[before.len().saturating_sub(BLOCK - 1)..];
        Ok(match self.try_read(end - expected.len() as u64, false)? {
            Reply::Got(Block::Data(data)) => data.strip_prefix(expected).map(|rest| rest.first().copied()),
            _ => None,
        })
    }

    /// Reads a block once, so that it is likely but not certain to be the card's.
    pub fn peek(&mut self, offset: u64) -> Result<Block, DlgError> {
        let block = self.client.read_at(offset, self.spacing.spaced);
        self.pointer = block.as_ref().ok().and_then(|block| end_of(offset, block));
        block
    }

    fn try_read(&mut self, offset: u64, follow_on: bool) -> Result<Reply<Block>, DlgError> {
        let reply = if follow_on && self.client.is_in_sync() {
            self.client.try_read_next()?
        } else {
            self.client.try_read_at(offset, self.spacing.spaced)?
        };
        self.pointer = if let Reply::Got(block) = &reply { end_of(offset, block) } else { None };
        Ok(reply)
    }

    fn expectation(&mut self, known: &[u8]) -> &mut Expectation {
        self.expectation.get_or_insert_with(|| {
            let mut expectation = Expectation::default();
            expectation.feed(known);
            expectation
        })
    }

    fn doubt(&mut self) {
        self.client.lose_sync();
        self.ahead.clear();
        self.pointer = None;
        self.needs_compare = true;
        self.blocks_in_doubt = BLOCKS_IN_DOUBT;
    }
}

/// Where a full block leaves the logger's pointer. The manual does not say where a short one does.
fn end_of(offset: u64, block: &Block) -> Option<u64> {
    matches!(block, Block::Data(data) if data.len() == BLOCK).then_some(offset + BLOCK as u64)
}

pub(super) fn refusal(client: &mut Client<'_>, offset: u64) -> DlgError {
    match client.status() {
        Ok(status) if status.card() == CardState::Missing => DlgError::NoCard,
        Ok(_) => DlgError::CardRead { offset },
        Err(error) => error,
    }
}
