//! Copying the card's bytes to the end of a file.
//!
//! The file is left at the end of a row, unless another program left it in mid-row, so a cut never leaves `10` where
//! `1020` was.

use std::time::Duration;

use jiff::civil::DateTime;

use super::card::Card;
use super::frame::BLOCK;
use super::progress::Estimator;
use super::{Damage, DlgError, Mismatch, Totals, damage, pairing};
use crate::logfile::{Stamp, Store, Tally};

const SYNC_EVERY: Duration = Duration::from_secs(3);
/// More than this without a line end is no row, and is saved as it is.
const LONGEST_HELD: usize = 4096;

/// Where a transfer ends.
#[derive(Clone, Copy)]
pub(super) enum Until {
    /// It ends with the card's file. The logger's clock tells how far off that is.
    End { logger_clock: Option<DateTime> },
    /// It ends where a row begins, or once it has read for the `longest` time.
    Offset { offset: u64, longest: Option<Duration> },
}

/// A transfer outlives a broken connection. Bytes that it held back at the break are read again.
#[derive(Default)]
pub(super) struct Transfer {
    pub totals: Totals,
    pub damage: Option<Damage>,
    tally: Option<Tally>,
    estimator: Estimator,
    /// Time spent reading new data, leaving out dialling and checks.
    busy: Duration,
}

impl Transfer {
    /// Appends to `store`, which is known to match the card. `on_save` is called after each save.
    pub fn run(
        &mut self,
        card: &mut Card<'_>,
        store: &mut dyn Store,
        until: Until,
        on_save: &mut dyn FnMut(&Self),
    ) -> Result<(), DlgError> {
        let (end, longest) = match until {
            Until::End { .. } => (u64::MAX, None),
            Until::Offset { offset, longest } => (offset, longest),
        };
        let mut position = store.length();
        let mut known = pairing::block_before(store, position)?;
        self.tally.get_or_insert_with(|| Tally::after(&known));
        card.leave_position();
        let mut held = Vec::new();
        let mut last_read = card.client.clock().now();
        let mut last_sync = last_read;
        while position < end && longest.is_none_or(|longest| self.busy < longest) {
            let mut chunk = card.next(position, &known)?;
            chunk.bytes.truncate((end - position).min(BLOCK as u64) as usize);
            position += chunk.bytes.len() as u64;
            if chunk.at_end && position < end && matches!(until, Until::Offset { .. }) {
                return Err(DlgError::Mismatch(Mismatch::CardShorter));
            }
            known.extend_from_slice(&chunk.bytes);
            known.drain(..known.len().saturating_sub(BLOCK));
            held.extend_from_slice(&chunk.bytes);

            let now = card.client.clock().now();
            self.busy += now - std::mem::replace(&mut last_read, now);
            let whole = if chunk.at_end || position == end { held.len() } else { whole_lines(&held) };
            if whole > 0 {
                self.save(store, &held[..whole], until)?;
                on_save(self);
                held.drain(..whole);
                card.blocks_left = self.totals.bytes_left.map_or(usize::MAX, |left| left as usize / BLOCK);
            }
            if chunk.at_end {
                break;
            }
            if now - last_sync >= SYNC_EVERY {
                store.sync()?;
                last_sync = now;
            }
        }
        Ok(())
    }

    /// Appends whole lines of the card, and counts them.
    pub fn save(&mut self, store: &mut dyn Store, bytes: &[u8], until: Until) -> Result<(), DlgError> {
        store.append(bytes)?;
        let tally = self.tally.get_or_insert_default();
        damage::count(bytes, tally, &mut self.damage);
        let saved = self.totals.bytes + bytes.len() as u64;
        self.totals = match until {
            Until::End { logger_clock } => {
                let logger_now = logger_clock.map(|clock| Stamp::from(clock.saturating_add(self.busy)));
                self.estimator.progress(tally, saved, self.busy, logger_now)
            }
            Until::Offset { offset, .. } => {
                Totals::new(tally, saved, self.busy, Some(offset.saturating_sub(store.length()) as f64))
            }
        };
        Ok(())
    }
}

/// How much of `held` is certainly whole lines. A row starts with CR LF and has no terminator.
pub(super) fn whole_lines(held: &[u8]) -> usize {
    match memchr::memmem::rfind(held, b"\r\n") {
        Some(at @ 1..) => at,
        _ if held.len() > LONGEST_HELD => held.len(),
        _ => 0,
    }
}
