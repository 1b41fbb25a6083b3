//! Parsing one chunk of a file into blocks with their summaries. Several threads do so side by side.

use std::collections::HashMap;
use std::ops::Range;

use super::index::{Counts, Index};
use super::layout::{Layout, MOST_CHANNELS};
use super::repeats::Repeats;
use super::rows::{DamageKind, Note, NoteKind, Opening, Rows, Run, Spelling};
use super::source::{Files, LogSource, Opened};
use super::summary::{ChannelId, Stats, Summary, usual_step};
use crate::logfile::{Conversion, Counters, Example, LogError, Stamp};

pub(super) const CHUNK: u64 = 512 << 10;
/// Smaller blocks make a chart parse less, and the index larger.
const BLOCK: usize = 12 << 10;
/// A wide log gets longer blocks, so that the index stays small beside it.
const BLOCK_PER_COLUMN: usize = 768;
pub(super) const KEPT_DAMAGE: usize = 1000;
/// A chunk's counters are guessed from so many bytes before it.
const LOOK_BACK: u64 = 8 << 10;
/// A block of more days than this has few rows to a day, and is cheaper to parse again than to sum up by day.
pub(super) const MOST_DAYS_IN_A_BLOCK: usize = 16;

/// A run has a summary for each of its days.
type SummedRun = (Run, Vec<Summary>);

/// A block before it has its place in the index: lines count from its start, and channels are columns.
pub(super) struct Scanned {
    pub bytes: Range<u64>,
    pub opening: Opening,
    pub counts: Counts,
    pub runs: Vec<SummedRun>,
    pub repeats: Repeats,
    /// Each note has the time of the sample after it, if that is in the block.
    pub notes: Vec<(Note, Option<Stamp>)>,
    pub spellings: Vec<Spelling>,
    pub examples: Vec<Example>,
}

/// What the threads share while they scan one file.
pub(super) struct Scanner<'a> {
    pub source: &'a LogSource,
    pub file: Opened<'a>,
    pub conversion: Option<&'a dyn Conversion>,
    pub older: Option<(&'a Index, Files<'a>)>,
}

impl Scanner<'_> {
    /// A file goes on with the counters of the older ones, unless it begins earlier than they end.
    pub(super) fn first_opening(&self, length: u64) -> Result<Opening, LogError> {
        let Some((older, _)) = self.older.as_ref().filter(|(older, _)| !older.counters.is_empty()) else {
            return Ok(Opening::default());
        };
        let (start, mut rows) = (self.source.text.start as u64, Rows::default());
        let head = self.file.read(start..self.file.cut(start + CHUNK, length)?)?;
        rows.parse(&self.source.text.decode(&head), &self.source.dialect, &Opening::default());
        let follows = rows.times.first().copied() > older.first_and_last().map(|(_, last)| last);
        Ok(Opening {
            counters: if follows { older.counters.clone() } else { Counters::new() },
            ..Opening::default()
        })
    }

    /// Guesses how the chunk at `start` begins, from how an earlier one is `known` to.
    pub(super) fn guess(&self, start: u64, known: &Opening, (raw, rows): &mut (Vec<u8>, Rows)) -> Opening {
        let mut guess = known.clone();
        let Some(conversion) = self.conversion.filter(|conversion| conversion.has_counters()) else {
            return guess;
        };
        // If the file cannot be read, the scan of the chunk says so.
        if self
            .file
            .cut(start - LOOK_BACK, start)
            .and_then(|from| self.file.read_into(from..start, raw))
            .is_ok()
        {
            rows.parse(&self.source.text.decode(raw), &self.source.dialect, known);
            rows.convert(conversion, &mut guess.counters);
        }
        guess
    }

    /// Returns the blocks, and how the next chunk begins.
    pub(super) fn scan_chunk(
        &self,
        bytes: Range<u64>,
        opening: &Opening,
        (raw, rows): &mut (Vec<u8>, Rows),
    ) -> Result<(Vec<Scanned>, Opening), LogError> {
        let source = self.source;
        self.file.read_into(bytes.clone(), raw)?;
        let (mut opening, mut blocks, mut start) = (opening.clone(), Vec::new(), 0);
        let mut damage_seen = HashMap::new();
        while start < raw.len() {
            let width = opening.layout.as_deref().map_or(0, Layout::width);
            let end = source.cut(raw, start + BLOCK.max(width * BLOCK_PER_COLUMN));
            let parse = if start == 0 { Rows::parse } else { Rows::parse_next };
            parse(rows, &source.text.decode(&raw[start..end]), &source.dialect, &opening);
            if rows.layout.as_ref().is_some_and(|layout| layout.named > MOST_CHANNELS) {
                return Err(LogError::TooManyChannels);
            }
            let mut closing = Opening {
                layout: rows.layout.clone(),
                mid_line: !source.starts_line(raw, end),
                counters: opening.counters.clone(),
            };
            let repeats = self.older.as_ref().map(|(older, files)| older.repeats_in(files, rows));
            let repeats = repeats.transpose()?.unwrap_or_default();
            let runs = self.summarise_runs(rows, &repeats, &mut closing.counters);
            let place = bytes.start + start as u64..bytes.start + end as u64;
            let mut block = finish(rows, place, std::mem::replace(&mut opening, closing), runs, repeats);
            block.notes.retain(|(note, _)| match note.kind {
                NoteKind::Skipped { kind, .. } => {
                    *damage_seen.entry(kind).and_modify(|seen| *seen += 1).or_insert(1) <= KEPT_DAMAGE
                }
                _ => true,
            });
            block.notes.shrink_to_fit();
            blocks.push(block);
            start = end;
        }
        Ok((blocks, opening))
    }

    /// Leaves the repeats out of `rows`, and returns the converted summaries.
    fn summarise_runs(&self, rows: &mut Rows, repeats: &Repeats, counters: &mut Counters) -> Vec<SummedRun> {
        if let Some(conversion) = self.conversion {
            if repeats.rows.is_empty()
                && let Some(runs) = convert_summaries(rows, conversion)
            {
                rows.leave_out(repeats);
                return runs;
            }
            // Repeated rows are converted too, since the counters go through them.
            rows.convert(conversion, counters);
        }
        rows.leave_out(repeats);
        let filled = rows.runs.iter().filter(|run| !run.rows.is_empty());
        filled.map(|run| (run.clone(), summarise_days(rows, run))).collect()
    }
}

/// Converts the summaries of raw rows in place of the rows, which makes a scale cost nothing. Returns `None` where
/// that would give other results.
fn convert_summaries(rows: &Rows, conversion: &dyn Conversion) -> Option<Vec<SummedRun>> {
    let convert = |run: &Run| {
        let (converted, converter) = (run.converted(conversion), &run.layout.converted(conversion).1);
        if converted.layout.width() > run.layout.width() {
            return None;
        }
        let mut days = summarise_days(rows, run);
        for day in &mut days {
            day.stats = converter.convert_stats(day.span, &day.stats)?.into();
        }
        Some((converted, days))
    };
    rows.runs.iter().filter(|run| !run.rows.is_empty()).map(convert).collect()
}

fn finish(
    rows: &mut Rows,
    bytes: Range<u64>,
    opening: Opening,
    runs: Vec<SummedRun>,
    repeats: Repeats,
) -> Scanned {
    let mut counts = Counts { samples: rows.times.len() as u64, lines: rows.lines, ..Counts::default() };
    counts.oddities = rows.oddities;
    counts.repeats = repeats.rows.iter().map(|rows| rows.len() as u64).sum();
    for note in &rows.notes {
        match note.kind {
            NoteKind::PowerOn { .. } => counts.power_ons += 1,
            NoteKind::Event { .. } => counts.events += 1,
            NoteKind::Skipped { kind, .. } => {
                counts.skipped += 1;
                counts.other_order += u64::from(kind == DamageKind::OtherOrder);
            }
        }
    }

    let notes = std::mem::take(&mut rows.notes)
        .into_iter()
        .map(|note| (rows.times.get(note.row).copied(), note))
        .map(|(next, note)| (note, next))
        .collect();
    let (spellings, examples) = (std::mem::take(&mut rows.spellings), std::mem::take(&mut rows.examples));
    Scanned { bytes, opening, counts, runs, repeats, notes, spellings, examples }
}

fn summarise_days(rows: &Rows, run: &Run) -> Vec<Summary> {
    let (mut start, step) = (run.rows.start, usual_step(&rows.times[run.rows.clone()]));
    let mut days = Vec::with_capacity(1);
    while start < run.rows.end {
        let (rest, day) = (&rows.times[start..run.rows.end], rows.times[start].day());
        let has_room = days.len() < MOST_DAYS_IN_A_BLOCK;
        let count = rest.iter().position(|&time| has_room && !day.contains(time)).unwrap_or(rest.len());
        let columns = (0..=u16::MAX).map(ChannelId).take(run.layout.width());
        let stats = Stats::of_rows(rows.values(run, start..start + count), columns);
        days.extend(Summary::of(&rest[..count], stats, step));
        start += count;
    }
    days
}
