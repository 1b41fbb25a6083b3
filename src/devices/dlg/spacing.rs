//! Finding out, by reading only, whether the logger wants a space after `R` and `T`.
//!
//! The space is tried only on evidence against the plain form, never because the line is bad.

use super::card::refusal;
use super::client::{Client, Reply, TRIES};
use super::frame::Block;
use super::{Alarm, CardState, DlgError};

/// A wrong guess can read another offset in silence, so `R10` must overlap `R0`.
const PROBE_OFFSET: usize = 10;
/// This many refusals are not put down to noise.
const REFUSALS: u32 = 3;

pub(super) struct Spacing {
    pub spaced: bool,
    /// The block at offset 0, if the probe has just read it.
    pub first_block: Option<Vec<u8>>,
}

pub(super) fn find(client: &mut Client<'_>) -> Result<Spacing, DlgError> {
    if let Some(spaced) = client.state.dialect.space_after_command {
        return Ok(Spacing { spaced, first_block: None });
    }
    let (mut spaced, start) = read_start(client)?;
    let mut first = Some(start);
    let mut repeats = 0;
    for round in 1..=TRIES {
        // A logger that skips a character reads "R10" as offset 0, and repeats the first block.
        if !spaced && (repeats == 2 || round == TRIES - 1) {
            (spaced, client.state.probed) = (true, true);
        }
        let start = match first.take() {
            Some(start) => start,
            None => match client.read_at(0, spaced)? {
                Block::Data(start) => start,
                Block::Refused => return Err(refusal(client, 0)),
            },
        };
        // A file this short is all in this block, and nothing may be read past its end.
        if start.len() <= PROBE_OFFSET {
            return Ok(Spacing { spaced, first_block: Some(start) });
        }
        match client.read_at(PROBE_OFFSET as u64, spaced)? {
            Block::Data(probe) if probe.starts_with(&start[PROBE_OFFSET..]) => {
                client.state.dialect.space_after_command = Some(spaced);
                return Ok(Spacing { spaced, first_block: Some(start) });
            }
            Block::Data(probe) if probe.starts_with(&start) => {
                repeats += 1;
                first = Some(start);
            }
            Block::Refused if round >= REFUSALS => return Err(refusal(client, PROBE_OFFSET as u64)),
            _ => {}
        }
        client.lose_sync();
    }
    Err(DlgError::OffsetsUnknown)
}

/// Returns whether the request needed a space, and the first block.
fn read_start(client: &mut Client<'_>) -> Result<(bool, Vec<u8>), DlgError> {
    let was_clear = client.last_status.is_some_and(|status| !status.has(Alarm::InvalidCommand));
    let (mut failure, mut refusals) = (DlgError::NoReply, 0);
    for tries in 1..=TRIES {
        failure = match client.try_read_at(0, false)? {
            Reply::Got(Block::Data(start)) => return Ok((false, start)),
            Reply::Got(Block::Refused) => {
                refusals += 1;
                DlgError::CardRead { offset: 0 }
            }
            Reply::Failed(cause) => cause.into(),
        };
        let status = client.status()?;
        if status.card() == CardState::Missing && refusals > 0 {
            return Err(DlgError::NoCard);
        }
        // Where a rejection's bit was set before, one more bad frame changes nothing in the logger.
        let rejected = (status.has(Alarm::InvalidCommand) && (was_clear || tries >= REFUSALS))
            || (status.has(Alarm::ChecksumError) && tries == TRIES);
        // A logger that skips a character finds no number in "R0", but does in "R10". A bad card fails both.
        let mut misread = || -> Result<bool, DlgError> {
            Ok(client.read_at(PROBE_OFFSET as u64, false)? != Block::Refused
                && client.read_at(0, false)? == Block::Refused)
        };
        if rejected || (refusals >= REFUSALS && !status.has_errors() && misread()?) {
            client.state.probed = true;
            match client.try_read_at(0, true)? {
                Reply::Got(Block::Data(start)) => return Ok((true, start)),
                // The logger accepts only the form with a space, but cannot read its card.
                Reply::Got(Block::Refused) if rejected && was_clear && refusals == 0 => {
                    client.state.dialect.space_after_command = Some(true);
                    return Err(refusal(client, 0));
                }
                _ => {}
            }
        }
    }
    Err(failure)
}
