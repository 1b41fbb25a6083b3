//! The check that a file on the PC is the beginning of the card's, made before anything is appended.
//!
//! A power cut can leave NULs in place of what the PC wrote last. The card can hold NULs too, after
//! a power cut of its own, so only the card can tell which of them belong in the file.

use std::ops::Range;

use super::card::Card;
use super::frame::BLOCK;
use super::{DlgError, Mismatch};
use crate::logfile::{FileError, PlacedLine, Store, first_sample_end, outline};

/// How far into the file the first sample is looked for.
pub(super) const SEARCHED: usize = 64 * 1024;
/// Enough for a title, a legend and a sample of 16 channels.
const HEAD_BLOCKS: usize = 4;
/// This is more than a download writes between two syncs, so a power cut can damage nothing older.
const RECENT: u64 = 16 * 1024;
/// Fewer NULs than this between other bytes are part of a garbled sector, and not worth a read.
const SHORTEST_HOLE: u64 = 16;
/// At most this many blocks of a run of NULs are compared. Reading all of a long run could fill every call.
const MOST_PROBES: u64 = 8;

/// Returns the length up to which the file is the card's. From there on, a power cut has spoilt it.
/// Nothing before `rows_from` was written by a download.
pub(super) fn check(card: &mut Card<'_>, store: &mut dyn Store, rows_from: u64) -> Result<u64, DlgError> {
    let length = store.length();
    let runs = recent_nuls(store)?.into_iter().map(|run| run.start.max(rows_from)..run.end);
    let runs: Vec<_> = runs.filter(|run| !run.is_empty()).collect();
    let written = runs.last().filter(|run| run.end == length).map_or(length, |run| run.start);
    check_head(card, store, written)?;
    if written > BLOCK as u64 {
        let tail = block_before(store, written)?;
        card.compare(written - BLOCK as u64, &tail, Mismatch::Tail).map_err(|error| match error {
            // The head was readable, so most likely this was past the end.
            DlgError::CardRead { .. } => DlgError::Mismatch(Mismatch::CardShorter),
            other => other,
        })?;
    }
    for run in runs {
        if !is_on_card(card, store, &run)? {
            return Ok(run.start);
        }
    }
    Ok(length)
}

/// The block that ends at `end`, or all that comes before it.
pub(super) fn block_before(store: &mut dyn Store, end: u64) -> Result<Vec<u8>, FileError> {
    let start = end.saturating_sub(BLOCK as u64);
    store.read_at(start, (end - start) as usize)
}

pub(super) fn first_sample(store: &mut dyn Store) -> Result<Option<PlacedLine>, FileError> {
    let head = store.read_at(0, SEARCHED)?;
    Ok(outline(&head, head.len() < SEARCHED).find(|line| line.sample_time().is_some()))
}

fn check_head(card: &mut Card<'_>, store: &mut dyn Store, written: u64) -> Result<(), DlgError> {
    let head = store.read_at(0, written.min(SEARCHED as u64) as usize)?;
    // Two cards can share title and legend, but not the time of their first sample.
    let head_end = first_sample_end(&head).unwrap_or(head.len());
    for offset in head_offsets(head_end) {
        card.compare(offset as u64, &head[offset..head.len().min(offset + BLOCK)], Mismatch::Head)?;
    }
    Ok(())
}

/// Blocks that cover the head. After many power-ons without a sample, its middle is left out.
fn head_offsets(head_end: usize) -> Vec<usize> {
    if head_end <= HEAD_BLOCKS * BLOCK {
        return (0..head_end).step_by(BLOCK).collect();
    }
    vec![0, BLOCK, head_end - 2 * BLOCK, head_end - BLOCK]
}

/// The runs of NULs that end the file or lie near its end, in order.
fn recent_nuls(store: &mut dyn Store) -> Result<Vec<Range<u64>>, FileError> {
    let length = store.length();
    let mut offset = length.saturating_sub(RECENT);
    let recent = store.read_at(offset, RECENT as usize)?;
    let mut runs = Vec::new();
    for stretch in recent.chunk_by(|one, next| (*one == 0) == (*next == 0)) {
        let end = offset + stretch.len() as u64;
        if stretch[0] == 0 && (end == length || end - offset >= SHORTEST_HOLE) {
            runs.push(offset..end);
        }
        offset = end;
    }
    if let Some(first) = runs.first_mut() {
        first.start = start_of_nuls(store, first.start)?;
    }
    Ok(runs)
}

fn start_of_nuls(store: &mut dyn Store, mut end: u64) -> Result<u64, FileError> {
    while end > 0 {
        let start = end.saturating_sub(RECENT);
        if let Some(last) = store.read_at(start, (end - start) as usize)?.iter().rposition(|&byte| byte != 0)
        {
            return Ok(start + last as u64 + 1);
        }
        end = start;
    }
    Ok(0)
}

/// Compares from the byte before `run` onwards and stops at a difference, so as not to read past the card's end.
fn is_on_card(card: &mut Card<'_>, store: &mut dyn Store, run: &Range<u64>) -> Result<bool, DlgError> {
    let first = run.start.saturating_sub(1);
    let last = run.end.saturating_sub(BLOCK as u64).max(first);
    let stride = (last - first).div_ceil(MOST_PROBES - 1).max(BLOCK as u64);
    for offset in (first..last).step_by(stride as usize).chain([last]) {
        let expected = store.read_at(offset, (run.end - offset).min(BLOCK as u64) as usize)?;
        match card.compare(offset, &expected, Mismatch::Tail) {
            Ok(()) => {}
            Err(DlgError::Mismatch(_) | DlgError::CardRead { .. }) => return Ok(false),
            Err(error) => return Err(error),
        }
    }
    Ok(true)
}
