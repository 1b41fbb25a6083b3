//! The incremental download.
//!
//! Invariant: the PC's file is a byte-exact prefix of the card's. It also ends at the end of a row,
//! unless another program left it in mid-row, so a cut never leaves `10` where `1020` was.

use std::path::PathBuf;
use std::time::Duration;

use super::card::Card;
use super::client::Client;
use super::frame::BLOCK;
use super::progress::Estimator;
use super::{ClientState, Damage, DlgError, Snapshot, Totals, damage, pairing};
use crate::link::Moment;
use crate::logfile::{self, Stamp, Store, Tally};
use crate::modem::{Channel, Connection};

const SYNC_EVERY: Duration = Duration::from_secs(3);
/// More than this without a line end is no row, and is saved as it is.
const LONGEST_HELD: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    Continue,
    /// Keep the present file under a dated name and download everything.
    Over,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct DownloadReport {
    pub progress: Totals,
    /// Where "start over" put the old file.
    pub set_aside: Option<PathBuf>,
    /// The warning for a file whose end a power cut had damaged, and which was set aside.
    pub end_set_aside: Option<logfile::Warning>,
    pub damage: Option<Damage>,
    /// The logger as it was found.
    pub snapshot: Option<Snapshot>,
}

/// Appends what is new on the card to `store`. `report` is kept up to date and shown to `notify`
/// after each save.
pub fn download(
    connection: &mut Connection,
    state: &mut ClientState,
    store: &mut dyn Store,
    start: Start,
    report: &mut DownloadReport,
    notify: &mut dyn FnMut(&DownloadReport),
) -> Result<(), DlgError> {
    let mut job = Download {
        store,
        start,
        report,
        notify,
        tally: None,
        estimator: Estimator::default(),
        busy: Duration::ZERO,
    };
    let outcome = connection.run_reconnecting(|channel, advanced| job.transfer(channel, state, advanced));
    let synced = job.store.sync();
    outcome.and(synced.map_err(DlgError::from))
}

struct Download<'a> {
    store: &'a mut dyn Store,
    start: Start,
    report: &'a mut DownloadReport,
    notify: &'a mut dyn FnMut(&DownloadReport),
    tally: Option<Tally>,
    estimator: Estimator,
    /// Time spent reading new data, leaving out dialling and checks.
    busy: Duration,
}

impl Download<'_> {
    /// Downloads until the connection breaks or the file ends. Bytes held back at a break are read again.
    fn transfer(
        &mut self,
        channel: Channel<'_>,
        state: &mut ClientState,
        advanced: &mut bool,
    ) -> Result<(), DlgError> {
        let mut client = Client::new(channel, state);
        self.report.snapshot = Some(client.snapshot()?);
        (self.notify)(self.report);
        let mut card = Card::open(client)?;

        let mut position = if self.start == Start::Over { 0 } else { self.pair_with(&mut card)? };
        let mut known = pairing::block_before(self.store, position)?;
        self.tally.get_or_insert_with(|| Tally::after(&known));
        let mut held = Vec::new();
        let mut last_read = card.client.clock().now();
        let mut last_sync: Moment = last_read;
        loop {
            let chunk = card.next(position, &known)?;
            // The old file is set aside only once the card has proved readable.
            if std::mem::replace(&mut self.start, Start::Continue) == Start::Over && self.store.length() > 0 {
                self.report.set_aside = Some(self.store.set_aside(card.client.clock().civil())?);
            }
            position += chunk.bytes.len() as u64;
            known.extend_from_slice(&chunk.bytes);
            known.drain(..known.len().saturating_sub(BLOCK));
            held.extend_from_slice(&chunk.bytes);

            let now = card.client.clock().now();
            self.busy += now - std::mem::replace(&mut last_read, now);
            let whole = if chunk.at_end { held.len() } else { whole_lines(&held) };
            if whole > 0 {
                self.save(&held[..whole])?;
                held.drain(..whole);
                *advanced = true;
                card.blocks_left =
                    self.report.progress.bytes_left.map_or(usize::MAX, |left| left as usize / BLOCK);
            }
            if chunk.at_end {
                return Ok(());
            }
            if now - last_sync >= SYNC_EVERY {
                self.store.sync()?;
                last_sync = now;
            }
        }
    }

    /// Checks the file against the card, and returns the offset from which to go on.
    fn pair_with(&mut self, card: &mut Card<'_>) -> Result<u64, DlgError> {
        let sound = pairing::check(card, self.store)?;
        if sound < self.store.length() {
            self.report.end_set_aside = Some(self.store.set_end_aside(sound)?);
        }
        Ok(sound)
    }

    fn save(&mut self, bytes: &[u8]) -> Result<(), DlgError> {
        self.store.append(bytes)?;
        let tally = self.tally.get_or_insert_default();
        damage::count(bytes, tally, &mut self.report.damage);
        let logger_now = self.report.snapshot.as_ref().and_then(|snapshot| snapshot.clock);
        let logger_now = logger_now.map(|clock| Stamp::from(clock.saturating_add(self.busy)));
        let saved = self.report.progress.bytes + bytes.len() as u64;
        self.report.progress = self.estimator.progress(tally, saved, self.busy, logger_now);
        (self.notify)(self.report);
        Ok(())
    }
}

/// How much of `held` is certainly whole lines. A row starts with CR LF and has no terminator.
fn whole_lines(held: &[u8]) -> usize {
    match memchr::memmem::rfind(held, b"\r\n") {
        Some(at @ 1..) => at,
        _ if held.len() > LONGEST_HELD => held.len(),
        _ => 0,
    }
}
