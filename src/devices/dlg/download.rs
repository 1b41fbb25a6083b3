//! The incremental download.
//!
//! Invariant: the PC's file is a byte-exact prefix of the card's. One that was begun at a date has a [`Gap`] after its
//! legend, and is an exact run of the card's bytes from there on.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::card::Card;
use super::client::Client;
use super::dated::{self, Beginning};
use super::fill::Gapped;
use super::gap::{AtCardOffsets, Gap};
use super::transfer::{Transfer, Until};
use super::{ClientState, Damage, DlgError, Mismatch, Snapshot, Totals, pairing};
use crate::logfile::{self, PlacedLine, Stamp, Store};
use crate::modem::{Channel, Connection};

/// A first download that would take longer than this is worth a question.
pub const LONG_DOWNLOAD: Duration = Duration::from_secs(10 * 60);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    Continue,
    /// Keep the present file under a dated name and begin another.
    Over,
    /// Start over if the logger has another card, and otherwise continue.
    OverIfNewCard,
}

/// How much of the card a new file gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Everything,
    Since(Stamp),
    /// It gets everything, unless that would take long. Then nothing is done but to say so.
    AskIfLong,
}

/// How much of a gap is fetched, once the new samples are saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    Nothing,
    For(Duration),
    Everything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    pub start: Start,
    pub extent: Extent,
    pub fill: Fill,
}

impl Plan {
    /// It adds what is new.
    pub const USUAL: Self = Self { start: Start::Continue, extent: Extent::Everything, fill: Fill::Nothing };
}

/// What a download is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stage {
    #[default]
    Checking,
    Searching,
    NewSamples,
    /// The new samples are all saved.
    Filling,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct DownloadReport {
    pub stage: Stage,
    /// These are the new samples, and `filled` those that were fetched from a gap.
    pub progress: Totals,
    pub filled: Totals,
    /// This download began the file, and takes the whole card.
    pub takes_everything: bool,
    /// The file has this gap.
    pub gap: Option<Gap>,
    /// This download left the gap.
    pub made_gap: bool,
    /// A read may have gone past the card's end.
    pub overshot: bool,
    /// Where "start over" put the old file.
    pub set_aside: Option<PathBuf>,
    /// The warning for a file whose end a power cut had damaged, and which was set aside.
    pub end_set_aside: Option<logfile::Warning>,
    pub damage: Option<Damage>,
    pub damage_filled: Option<Damage>,
    /// The logger as it was found.
    pub snapshot: Option<Snapshot>,
}

impl DownloadReport {
    /// Returns the new samples and the filled ones together.
    pub fn saved(&self) -> Totals {
        let (new, filled) = (self.progress, self.filled);
        Totals { bytes: new.bytes + filled.bytes, rows: new.rows + filled.rows, ..new }
    }
}

/// Appends what is new on the card to `store`, which is the file at `path`. `report` is kept up to date and shown to
/// `notify` after each save.
pub fn download(
    connection: &mut Connection,
    state: &mut ClientState,
    (path, store): (&Path, &mut dyn Store),
    plan: Plan,
    report: &mut DownloadReport,
    notify: &mut dyn FnMut(&DownloadReport),
) -> Result<(), DlgError> {
    report.gap = Gap::noted(path)?;
    if let Some(gap) = &report.gap
        && !gap.is_of(store)?
    {
        Gap::forget(path, store)?;
        report.gap = None;
    }
    let (new_samples, filling) = Default::default();
    let mut job = Download { path, store, plan, report, notify, new_samples, filling, is_begun: false };
    job.check_date()?;
    let outcome = connection.run_reconnecting(|channel, advanced| job.attempt(channel, state, advanced));
    let synced = job.store.sync();
    outcome.and(synced.map_err(DlgError::from))
}

struct Download<'a> {
    path: &'a Path,
    store: &'a mut dyn Store,
    plan: Plan,
    report: &'a mut DownloadReport,
    notify: &'a mut dyn FnMut(&DownloadReport),
    new_samples: Transfer,
    filling: Transfer,
    /// This download has begun a file, which a later attempt continues.
    is_begun: bool,
}

impl Download<'_> {
    /// A date says where a new file starts. One that has samples is continued only if it would start there too.
    fn check_date(&mut self) -> Result<(), DlgError> {
        let Plan { start: Start::Continue, extent: Extent::Since(date), fill } = self.plan else {
            return Ok(());
        };
        let starts_there = match (pairing::first_sample(self.store)?, &self.report.gap) {
            (_, Some(gap)) if gap.since == date.civil() => true,
            (None, _) => {
                self.plan.start = Start::Over;
                true
            }
            (Some(first), gap) => gap.is_none() && first.sample_time() >= Some(date),
        };
        if starts_there || fill == Fill::Everything { Ok(()) } else { Err(DlgError::AlreadyBegun) }
    }

    /// Downloads until the connection breaks or all is done.
    fn attempt(
        &mut self,
        channel: Channel<'_>,
        state: &mut ClientState,
        advanced: &mut bool,
    ) -> Result<(), DlgError> {
        let mut client = Client::new(channel, state);
        let snapshot = client.snapshot()?;
        self.report.snapshot = Some(snapshot.clone());
        (self.notify)(self.report);
        let mut card = Card::open(client)?;
        if self.needs_new_file(&mut card, &snapshot)? {
            self.begin_file(&mut card, &snapshot)?;
        }

        let gap = self.report.gap.clone();
        let (report, notify) = (&mut *self.report, &mut *self.notify);
        report.stage = Stage::NewSamples;
        let mut on_save = |transfer: &Transfer| {
            (report.progress, report.damage, *advanced) = (transfer.totals, transfer.damage, true);
            notify(report);
        };
        let until = Until::End { logger_clock: snapshot.clock };
        let Some(gap) = gap else { return self.new_samples.run(&mut card, self.store, until, &mut on_save) };
        self.new_samples.run(
            &mut card,
            &mut AtCardOffsets { store: self.store, gap: &gap },
            until,
            &mut on_save,
        )?;
        self.fill(&mut card, gap, advanced)
    }

    /// Checks the file against the card, unless it is to be begun anew in any case.
    fn needs_new_file(&mut self, card: &mut Card<'_>, snapshot: &Snapshot) -> Result<bool, DlgError> {
        if !self.is_begun && (self.plan.start == Start::Over || self.store.length() == 0) {
            return Ok(true);
        }
        let may_start_over = self.plan.start == Start::OverIfNewCard && !self.is_begun;
        let may_have_gap = self.plan.fill == Fill::Everything && self.report.gap.is_none();
        match self.pair(card, self.report.gap.clone().as_ref()) {
            Err(DlgError::Mismatch(Mismatch::Head | Mismatch::CardShorter)) if may_start_over => Ok(true),
            Err(DlgError::Mismatch(Mismatch::Head)) if may_have_gap => {
                self.find_gap_again(card, snapshot).map(|()| false)
            }
            paired => paired.map(|()| false),
        }
    }

    fn pair(&mut self, card: &mut Card<'_>, gap: Option<&Gap>) -> Result<(), DlgError> {
        let mut pair_with = |store: &mut dyn Store, rows_from| {
            let sound = pairing::check(card, store, rows_from)?;
            if sound < store.length() {
                self.report.end_set_aside = Some(store.set_end_aside(sound)?);
            }
            Ok(())
        };
        match gap {
            Some(gap) => pair_with(&mut AtCardOffsets { store: self.store, gap }, gap.offset),
            None => pair_with(self.store, 0),
        }
    }

    /// The file may have been begun at a date and have lost its note. Its first sample is then on the card.
    fn find_gap_again(&mut self, card: &mut Card<'_>, snapshot: &Snapshot) -> Result<(), DlgError> {
        let other_card = || DlgError::Mismatch(Mismatch::Head);
        let first = pairing::first_sample(self.store)?;
        let (time, PlacedLine { place, .. }) =
            first.and_then(|line| Some((line.sample_time()?, line))).ok_or_else(other_card)?;
        let Beginning { gap, header } = self.search(card, time, snapshot)?.ok_or_else(other_card)?;
        let gap = Gap { header_length: place.start as u64, ..gap };
        // Filling replaces all that precedes the first sample, which must therefore be the card's own words.
        if self.store.read_at(0, place.start)? != header || !gap.is_of(self.store)? {
            return Err(other_card());
        }
        self.pair(card, Some(&gap))?;
        gap.note(self.path)?;
        self.report.gap = Some(gap);
        Ok(())
    }

    fn search(
        &mut self,
        card: &mut Card<'_>,
        date: Stamp,
        snapshot: &Snapshot,
    ) -> Result<Option<Beginning>, DlgError> {
        self.report.stage = Stage::Searching;
        (self.notify)(self.report);
        dated::find(card, date, snapshot, &mut self.report.overshot)
    }

    /// An old file is set aside only once the card has proved readable, and the place to start is known.
    fn begin_file(&mut self, card: &mut Card<'_>, snapshot: &Snapshot) -> Result<(), DlgError> {
        let beginning = match self.plan.extent {
            Extent::Since(date) if dated::clocks(snapshot).iter().all(|&now| now < date) => {
                return Err(DlgError::FutureDate(date));
            }
            Extent::Since(date) => self.search(card, date, snapshot)?,
            Extent::AskIfLong => match dated::estimate_over(LONG_DOWNLOAD, card, snapshot)? {
                Some(estimate) => return Err(DlgError::WouldTakeLong(estimate, self.plan.start)),
                None => None,
            },
            Extent::Everything if self.store.length() > 0 => card.prove_readable().map(|()| None)?,
            Extent::Everything => None,
        };
        if let Some(Beginning { gap, .. }) = &beginning {
            // The note is relied on from now on, so what was read once for it is read again.
            let lead_in = &gap.lead_in.0;
            card.compare(gap.offset - lead_in.len() as u64, lead_in, Mismatch::Tail).map_err(|error| {
                match error {
                    DlgError::Mismatch(_) => DlgError::BadReply,
                    other => other,
                }
            })?;
        }
        if self.store.length() > 0 {
            self.report.set_aside = Some(self.store.set_aside(card.client.clock().civil())?);
        }
        Gap::forget(self.path, self.store)?;
        (self.report.gap, self.report.takes_everything) = (None, beginning.is_none());
        if let Some(Beginning { header, gap }) = beginning {
            gap.note(self.path)?;
            self.store.append(&header)?;
            self.store.sync()?;
            (self.report.gap, self.report.made_gap) = (Some(gap), true);
        }
        self.is_begun = true;
        Ok(())
    }

    fn fill(&mut self, card: &mut Card<'_>, gap: Gap, advanced: &mut bool) -> Result<(), DlgError> {
        let longest = match self.plan.fill {
            Fill::Nothing => return Ok(()),
            Fill::For(time) => Some(time),
            Fill::Everything => None,
        };
        self.store.sync()?;
        let (report, notify) = (&mut *self.report, &mut *self.notify);
        report.stage = Stage::Filling;
        let mut file = Gapped { path: self.path, store: self.store, gap };
        let outcome = file.fill(card, &mut self.filling, longest, &mut |transfer| {
            (report.filled, report.damage_filled, *advanced) = (transfer.totals, transfer.damage, true);
            notify(report);
        });
        report.gap = (outcome != Ok(true)).then_some(file.gap);
        outcome.map(drop)
    }
}
