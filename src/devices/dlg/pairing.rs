//! The check that a file on the PC is the beginning of the card's, made before anything is appended.

use super::card::Card;
use super::frame::BLOCK;
use super::{DlgError, Mismatch};
use crate::logfile::{Store, first_sample_end};

/// How far into the file the first sample is looked for.
const SEARCHED: usize = 64 * 1024;
/// Enough for a title, a legend and a sample of 16 channels.
const HEAD_BLOCKS: usize = 4;

/// Returns the file's last block, or all of a shorter file.
pub(super) fn check(card: &mut Card<'_>, store: &mut dyn Store) -> Result<Vec<u8>, DlgError> {
    let length = store.length();
    let head = store.read_at(0, SEARCHED)?;
    // Two cards can share title and legend, but not the time of their first sample.
    let head_end = first_sample_end(&head).unwrap_or(head.len());
    for offset in head_offsets(head_end) {
        card.compare(offset as u64, &head[offset..head.len().min(offset + BLOCK)], Mismatch::Head)?;
    }

    let tail_start = length.saturating_sub(BLOCK as u64);
    let tail = store.read_at(tail_start, BLOCK)?;
    if length > BLOCK as u64 {
        card.compare(tail_start, &tail, Mismatch::Tail).map_err(|error| match error {
            // The head was readable, so most likely this was past the end.
            DlgError::CardRead { .. } => DlgError::Mismatch(Mismatch::CardShorter),
            other => other,
        })?;
    }
    Ok(tail)
}

/// Blocks that cover the head. After many power-ons without a sample, its middle is left out.
fn head_offsets(head_end: usize) -> Vec<usize> {
    if head_end <= HEAD_BLOCKS * BLOCK {
        return (0..head_end).step_by(BLOCK).collect();
    }
    vec![0, BLOCK, head_end - 2 * BLOCK, head_end - BLOCK]
}
