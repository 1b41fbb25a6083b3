//! Finding out, by reading only, whether the logger wants a space after `R` and `T`.
//!
//! The space is tried only on evidence against the plain form, never because the line is bad.

use super::card::refusal;
use super::client::{Client, Miss, Reply, TRIES};
use super::frame::Block;
use super::{Alarm, CardState, DlgError};

/// A wrong guess can read another offset in silence, so `R10` must overlap `R0`.
const PROBE_OFFSET: usize = 10;

pub(super) struct Spacing {
    pub spaced: bool,
    /// The block at offset 0, if finding out has just read it.
    pub first_block: Option<Vec<u8>>,
}

pub(super) fn find(client: &mut Client<'_>) -> Result<Spacing, DlgError> {
    if let Some(spaced) = client.profile.dialect.space_after_command {
        return Ok(Spacing { spaced, first_block: None });
    }
    let mut spaced = false;
    let mut first = read_start_plainly(client)?;
    let mut repeats = 0;
    for round in 1..=TRIES {
        // A logger that skips a character reads "R10" as offset 0, and repeats the first block.
        if !spaced && (first.is_none() && round == 1 || repeats == 2 || round == TRIES - 1) {
            spaced = true;
        }
        let start = match first.take() {
            Some(start) => start,
            None => match client.read_at(0, spaced)? {
                Block::Data(start) => start,
                Block::Refused => return Err(refusal(client, 0)),
            },
        };
        // So short a file is all in this block, and nothing may be read past its end.
        if start.len() <= PROBE_OFFSET {
            return Ok(Spacing { spaced, first_block: Some(start) });
        }
        match client.read_at(PROBE_OFFSET as u64, spaced)? {
            Block::Data(probe) if probe.starts_with(&start[PROBE_OFFSET..]) => {
                client.profile.dialect.space_after_command = Some(spaced);
                client.profile.probed |= spaced;
                return Ok(Spacing { spaced, first_block: Some(start) });
            }
            Block::Data(probe) if probe.starts_with(&start) => {
                repeats += 1;
                first = Some(start);
            }
            _ => {}
        }
        client.lose_step();
    }
    Err(DlgError::OffsetsUnknown)
}

/// The reply to `R0`, or `None` if the logger does not take that form.
fn read_start_plainly(client: &mut Client<'_>) -> Result<Option<Vec<u8>>, DlgError> {
    let was_clear = client.last_status.is_some_and(|status| !status.has(Alarm::InvalidCommand));
    let (mut silences, mut refusals) = (0, 0);
    for _ in 0..2 * TRIES {
        match client.try_read_at(0, false)? {
            Reply::Got(Block::Data(start)) => return Ok(Some(start)),
            Reply::Got(Block::Refused) => refusals += 1,
            Reply::Missed(Miss::Silence) => silences += 1,
            Reply::Missed(Miss::Garbled) => continue,
        }
        // This also shows that the line works, and that it is `R` which gets no data.
        let status = client.status()?;
        if status.card() == CardState::Missing && refusals > 0 {
            return Err(DlgError::NoCard);
        }
        let rejected = status.has(Alarm::InvalidCommand);
        if (rejected && (was_clear || silences + refusals == 3)) || silences == TRIES {
            return Ok(None);
        }
        if refusals == 3 {
            // One that skips a character finds no number in "R0", but does in "R10". A bad card fails both.
            let misread = client.read_at(PROBE_OFFSET as u64, false)? != Block::Refused;
            return if misread && client.read_at(0, false)? == Block::Refused && !status.has_errors() {
                Ok(None)
            } else {
                Err(DlgError::CardRead { offset: 0 })
            };
        }
    }
    Err(DlgError::BadReply)
}
