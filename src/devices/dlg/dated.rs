//! Working out how a file that is to start at a date begins: at which row, and under which legend.

use std::time::Duration;

use super::card::{Card, Stretch};
use super::frame::{BLOCK, Block};
use super::gap::{Gap, Text};
use super::progress::LARGEST_CARD;
use super::search::{self, NEAR, Place, ROW_START, Row, Search};
use super::{DlgError, Snapshot};
use crate::logfile::{LineKind, PlacedLine, Stamp, outline};

/// A card without two samples in so many blocks is taken whole.
const HEAD_BLOCKS: usize = 30;
/// Rows before the date are dropped for at most so many blocks.
const DROPPED_BLOCKS: usize = 7;
/// So many blocks hold a whole row, or a title and a legend, wherever they begin.
const ROW_BLOCKS: usize = 4;
/// A card that looks long is read for about this time, and at most so many blocks, before the user is asked.
const SECOND_LOOK: Duration = Duration::from_secs(15);
const SECOND_LOOK_BLOCKS: usize = 1000;

/// How long it would take to download a whole card, if the logger was never off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Estimate {
    pub first_sample: Stamp,
    pub everything: Duration,
    /// One day's samples take this long.
    pub one_day: Duration,
}

/// The beginning of the card, through its first two samples.
struct Head {
    stretch: Stretch,
    first: Row,
    columns: usize,
    /// The first samples took so many bytes a second.
    rate: f64,
}

impl Head {
    fn read(card: &mut Card<'_>) -> Result<Option<Self>, DlgError> {
        let is_enough = |stretch: &Stretch| Self::of(stretch).is_some();
        Ok(Self::of(&card.read_stretch(0, HEAD_BLOCKS, &is_enough)?))
    }

    fn of(stretch: &Stretch) -> Option<Self> {
        let samples: Vec<_> = samples(stretch).collect();
        let (first, time, columns) = samples.first()?;
        let rate = samples.windows(2).find_map(|pair| {
            let seconds = pair[1].1.0 - pair[0].1.0;
            (seconds > 0).then(|| pair[0].0.place.len() as f64 / seconds as f64)
        })?;
        let is_long_enough = stretch.at_end || stretch.bytes.len() >= first.place.end + BLOCK;
        let first = Row { offset: first.place.start as u64, time: *time };
        is_long_enough.then(|| Self { stretch: stretch.clone(), first, columns: *columns, rate })
    }

    /// Goes by the last sample in `read`, which begins the card. A card that has ended there needs no estimate.
    fn estimate(&self, read: &Stretch, snapshot: &Snapshot, round_trip: Duration) -> Option<Estimate> {
        let time_for = |bytes: f64| round_trip.mul_f64(bytes.min(LARGEST_CARD) / BLOCK as f64);
        let bytes_in = |seconds: i64| seconds.max(0) as f64 * self.rate;
        let reached = samples(read).map(|(_, time, _)| time).max()?;
        let [logger_now, pc_now] = clocks(snapshot);
        // A clock that is behind the samples was reset, and the PC's is the better guess.
        let now = if logger_now < reached { pc_now } else { logger_now };
        (!read.at_end).then(|| Estimate {
            first_sample: self.first.time,
            everything: time_for(read.bytes.len() as f64 + bytes_in(now.0 - reached.0)),
            one_day: time_for(bytes_in(Stamp::DAY)),
        })
    }
}

/// Returns how long the whole card would take, if that is over `limit`.
pub(super) fn estimate_over(
    limit: Duration,
    card: &mut Card<'_>,
    snapshot: &Snapshot,
) -> Result<Option<Estimate>, DlgError> {
    let Some(head) = Head::read(card)? else { return Ok(None) };
    let round_trip = card.client.round_trip;
    let if_long =
        |read| head.estimate(read, snapshot, round_trip).filter(|estimate| estimate.everything > limit);
    if if_long(&head.stretch).is_none() {
        return Ok(None);
    }
    // A logger that was tried and then put away has old samples, but few.
    let blocks = (SECOND_LOOK.div_duration_f64(round_trip) as usize).clamp(HEAD_BLOCKS, SECOND_LOOK_BLOCKS);
    Ok(if_long(&card.read_stretch(0, blocks, &|_| false)?))
}

/// How a file begins that leaves out the first part of the card.
pub(super) struct Beginning {
    pub header: Vec<u8>,
    pub gap: Gap,
}

/// Returns the logger's time and the PC's.
pub(super) fn clocks(snapshot: &Snapshot) -> [Stamp; 2] {
    [snapshot.clock.map_or(Stamp(0), Stamp::from), snapshot.pc_clock.into()]
}

/// Returns `None` if nothing comes before `date`. `overshot` is set by a read that may have gone past the card's end.
pub(super) fn find(
    card: &mut Card<'_>,
    date: Stamp,
    snapshot: &Snapshot,
    overshot: &mut bool,
) -> Result<Option<Beginning>, DlgError> {
    let Some(head) = Head::read(card)? else { return Ok(None) };
    let length = head.stretch.at_end.then_some(head.stretch.bytes.len() as u64);
    let mut read = |offset| {
        if length.is_some_and(|length| offset >= length) {
            return Ok(Block::Refused);
        }
        // The reply may never be heard.
        let had_overshot = std::mem::replace(overshot, true);
        let mut block = card.peek(offset)?;
        // A reply that equals the last may be a copy of it. A false refusal only moves the start earlier.
        if !card.client.is_in_sync() && block != Block::Refused {
            block = card.peek(offset)?;
        }
        *overshot = had_overshot || !matches!(&block, Block::Data(bytes) if !bytes.is_empty());
        Ok(block)
    };
    let place = Search::new(&mut read, date, clocks(snapshot), (head.first, head.rate)).run()?;
    if place.time.is_none() && place.offset == head.first.offset {
        return Ok(None);
    }
    let (stretch, row) = first_row(card, place, date)?;
    let offset = stretch.offset + row.place.start as u64;
    if offset <= head.first.offset {
        return Ok(None);
    }
    let before = &stretch.bytes[..row.place.start];
    let LineKind::Sample { columns, .. } = row.kind else { return Ok(None) };
    let from_head = (stretch.offset <= head.first.offset)
        .then(|| [&head.stretch.bytes[..stretch.offset as usize], before].concat());
    let (header, names_assumed) = match last_header(from_head.as_deref().unwrap_or(before)) {
        Some(header) => (header.to_vec(), false),
        None if columns == head.columns => {
            let header = last_header(&head.stretch.bytes[..head.first.offset as usize]);
            (header.unwrap_or_default().to_vec(), true)
        }
        None => (header_with(card, columns, head.first.offset, offset)?, true),
    };
    let gap = Gap {
        since: date.civil(),
        offset,
        header_length: header.len() as u64,
        names_assumed,
        card_head: Text(head.stretch.bytes),
        lead_in: Text(before[before.len().saturating_sub(BLOCK)..].to_vec()),
        first_row: Text(stretch.bytes[row.place].iter().take(ROW_START).copied().collect()),
        filled_in: None,
    };
    Ok(Some(Beginning { header, gap }))
}

/// Reads on from a block before `place`, and returns what it read with the sample at which to start.
fn first_row(card: &mut Card<'_>, place: Place, date: Stamp) -> Result<(Stretch, PlacedLine), DlgError> {
    let from = place.offset.saturating_sub(BLOCK as u64);
    let skipped = (place.offset - from) as usize;
    let rows = |stretch: &Stretch| -> Vec<_> {
        samples(stretch).filter(|(line, ..)| line.place.start >= skipped).collect()
    };
    // A row is dropped only while time runs on from a credible one, and has not reached the date.
    let wanted = |stretch: &Stretch| {
        let mut earlier = place.time;
        rows(stretch).into_iter().find_map(|(line, time, _)| {
            let runs_on = earlier.replace(time).is_some_and(|earlier| earlier <= time);
            (!runs_on || time >= date).then_some(line)
        })
    };
    let ends_in_damage = |stretch: &Stretch| stretch.bytes.ends_with(&[0; BLOCK]);
    let stretch = card.read_stretch(from, DROPPED_BLOCKS, &|stretch| {
        wanted(stretch).is_some() || ends_in_damage(stretch)
    })?;
    // The search read each block only once.
    let seen = stretch.bytes.get(skipped..).and_then(search::first_time).map(|(_, time)| time);
    if place.time.is_some() && seen != place.time {
        return Err(DlgError::BadReply);
    }
    if let Some(row) = wanted(&stretch).or_else(|| rows(&stretch).pop().map(|(line, ..)| line)) {
        return Ok((stretch, row));
    }
    // There are only events or damage here, so the start moves back, twice as far each time.
    let mut back = 2 * NEAR;
    loop {
        let from = place.offset.saturating_sub(back);
        let stretch =
            card.read_stretch(from, ROW_BLOCKS + if from == 0 { HEAD_BLOCKS } else { 1 }, &|_| false)?;
        let first =
            samples(&stretch).map(|(line, ..)| line).find(|line| from == 0 || line.place.start >= BLOCK);
        match first {
            Some(row) => return Ok((stretch, row)),
            None if from == 0 => return Err(DlgError::BadReply),
            None => back *= 2,
        }
    }
}

fn samples(stretch: &Stretch) -> impl Iterator<Item = (PlacedLine, Stamp, usize)> {
    outline(&stretch.bytes, stretch.at_end).filter_map(|line| match line.kind {
        LineKind::Sample { time, columns } => Some((line, time, columns)),
        _ => None,
    })
}

/// Returns the last legend in `bytes`, with its title and the blank line before that if they are there too.
fn last_header(bytes: &[u8]) -> Option<&[u8]> {
    let legend = outline(bytes, true).filter(|line| matches!(line.kind, LineKind::Legend { .. })).last()?;
    let earlier = outline(&bytes[..legend.place.start], true).last().map_or(0, |line| line.place.end);
    let blank = memchr::memmem::find(&bytes[earlier..legend.place.end], b"\r\n\r\n");
    Some(&bytes[blank.map_or(legend.place.start, |at| earlier + at)..legend.place.end])
}

/// The rows at `low` have another number of columns than those at `high`. This finds the power-on between them at
/// which there came to be `columns`, and returns its header. Without one the channels go unnamed, not misnamed.
fn header_with(
    card: &mut Card<'_>,
    columns: usize,
    mut low: u64,
    mut high: u64,
) -> Result<Vec<u8>, DlgError> {
    while high - low > 2 * NEAR {
        let middle = low.midpoint(high);
        let stretch = card.read_stretch(middle, ROW_BLOCKS, &|stretch| samples(stretch).next().is_some())?;
        let is_changed = samples(&stretch).next().is_some_and(|(.., found)| found == columns);
        *if is_changed { &mut high } else { &mut low } = middle;
    }
    let first_changed = |stretch: &Stretch| samples(stretch).find(|(.., found)| *found == columns);
    let from = low.saturating_sub((ROW_BLOCKS * BLOCK) as u64);
    let stretch = card.read_stretch(from, HEAD_BLOCKS, &|stretch| first_changed(stretch).is_some())?;
    let header = first_changed(&stretch).and_then(|(row, ..)| last_header(&stretch.bytes[..row.place.start]));
    Ok(header.unwrap_or_default().to_vec())
}
