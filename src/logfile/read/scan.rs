//! Making an index, and extending it when the file has grown.
//!
//! Chunks are parsed side by side on a guess of how each begins: the legend in force stays the same, and the counters
//! stand as the rows just before it leave them. A chunk whose guess was wrong is parsed again, and fewer are guessed at
//! next time.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::channel::Channel;
use super::index::{Block, Counts, Damage, Index, Mark, MarkKind, Monitor};
use super::layout::{Layout, MOST_CHANNELS};
use super::repeats::Repeats;
use super::rows::{DamageKind, Note, NoteKind, Opening, Rows, Run, Spelling};
use super::source::{Files, LogSource, Opened};
use super::summary::{ChannelId, Stats, Summary, usual_step};
use crate::logfile::{Column, Conversion, Counters, LogError, Stamp};

const CHUNK: u64 = 512 << 10;
const MOST_CHUNKS_AT_ONCE: usize = 32;
/// Smaller blocks make a chart parse less, and the index larger.
const BLOCK: usize = 12 << 10;
/// A wide log gets longer blocks, so that the index stays small beside it.
const BLOCK_PER_COLUMN: usize = 768;
const KEPT_MARKS: usize = 50_000;
const KEPT_MARK_TEXT: usize = 200;
const KEPT_DAMAGE: usize = 1000;
const END_LENGTH: u64 = 512;
/// A chunk's counters are guessed from so many bytes before it.
const LOOK_BACK: u64 = 8 << 10;
/// A block of more days than this has few rows to a day, and is cheaper to parse again than to sum up by day.
const MOST_DAYS_IN_A_BLOCK: usize = 16;

/// A run has a summary for each of its days.
type SummedRun = (Run, Vec<Summary>);

/// A block before it has its place in the index: lines count from its start, and channels are columns.
struct Scanned {
    bytes: Range<u64>,
    opening: Opening,
    counts: Counts,
    runs: Vec<SummedRun>,
    repeats: Repeats,
    /// Each with the time of the sample after it, if that is in the block.
    notes: Vec<(Note, Option<Stamp>)>,
    spellings: Vec<Spelling>,
}

/// What the threads share while they scan one file.
struct Scanner<'a> {
    source: &'a LogSource,
    file: Opened<'a>,
    conversion: Option<&'a dyn Conversion>,
    older: Option<(&'a Index, Files<'a>)>,
}

impl Index {
    /// Reads the rest of the last file.
    pub(super) fn extended(mut self, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        let (source, conversion, older) =
            (self.source().clone(), self.origin.conversion.clone(), self.older.clone());
        let scanner = Scanner {
            source: &source,
            file: source.open()?,
            conversion: conversion.as_deref(),
            older: older.as_deref().map(|older| (older, older.files())),
        };
        let (file, length) = (&scanner.file, scanner.file.length()?);
        let mut opening = match self.reopen_last_block() {
            Some(opening) => opening,
            None => scanner.first_opening(length)?,
        };
        let (start, unchanged_blocks) = (self.length(), self.blocks.len());
        let mut at_once = 1;
        while self.length() < length {
            monitor.passed((self.length() - start) as f32 / (length - start) as f32)?;
            let mut cuts = vec![self.length()];
            while let Some(&last) = cuts.last().filter(|&&last| last < length && cuts.len() <= at_once) {
                cuts.push(file.cut(last + CHUNK, length)?);
            }
            let known = opening.clone();
            let scan = |scratch: &mut (Vec<u8>, Rows), cut: &[u64]| {
                let guess =
                    if cut[0] == cuts[0] { known.clone() } else { scanner.guess(cut[0], &known, scratch) };
                (scanner.scan_chunk(cut[0]..cut[1], &guess, scratch), guess)
            };
            let chunks: Vec<_> = cuts.par_windows(2).map_init(Default::default, scan).collect();
            at_once = (2 * at_once).min(MOST_CHUNKS_AT_ONCE);
            for (chunk, guess) in chunks {
                if opening != guess {
                    at_once = (at_once / 4).max(1);
                    break;
                }
                let (blocks, closing) = chunk?;
                blocks.into_iter().try_for_each(|block| self.push(block))?;
                opening = closing;
            }
        }
        // A file that stops among repeated rows has not moved the counters on.
        let ends_in_repeats =
            self.blocks.last().is_some_and(|last| last.samples == 0 && !last.repeats.rows.is_empty());
        self.counters = older
            .as_ref()
            .filter(|_| ends_in_repeats)
            .map_or(opening.counters, |older| older.counters.clone());
        self.list_channels();
        self.sum_up(unchanged_blocks);
        self.ends = ends(file, self.length())?;
        self.stretches = self.find_stretches()?;
        self.verdict().map(|()| self)
    }

    /// Takes the last file's last block out, since its last line may have been continued. Returns how it began.
    fn reopen_last_block(&mut self) -> Option<Opening> {
        let last = self.blocks.pop_if(|block| block.file + 1 == self.sources.len())?;
        self.counts = last.before;
        let kept_lines = last.before.lines;
        let (marks, damage) =
            self.older.as_ref().map_or((0, 0), |older| (older.marks.len(), older.damage.len()));
        self.marks.truncate(marks + self.marks[marks..].partition_point(|mark| mark.line <= kept_lines));
        self.damage
            .truncate(damage + self.damage[damage..].partition_point(|damage| damage.line <= kept_lines));
        self.spellings.retain(|spelling| spelling.line <= kept_lines);
        Some(last.opening.clone())
    }

    fn push(&mut self, mut scanned: Scanned) -> Result<(), LogError> {
        for (run, summaries) in &mut scanned.runs {
            self.name_channels(run, summaries)?;
        }
        let mut days: Vec<Summary> = scanned.runs.into_iter().flat_map(|(_, summaries)| summaries).collect();
        let summary = if days.len() == 1 { days.pop() } else { Summary::merged(days.iter()) };
        if days.is_empty() || days.len() > MOST_DAYS_IN_A_BLOCK {
            days = Vec::new();
        }
        if let Some(summary) = &summary {
            self.marks
                .iter_mut()
                .rev()
                .filter(|mark| mark.kind == MarkKind::PowerOn)
                .take_while(|mark| mark.time.is_none())
                .for_each(|mark| mark.time = Some(summary.first));
        }
        let first_line = self.counts.lines + 1;
        for (note, next_sample) in scanned.notes {
            self.keep_note(first_line + note.line, note.kind, next_sample);
        }
        for spelling in scanned.spellings {
            if self.spellings.iter().all(|known| known.marks != spelling.marks) {
                self.spellings.push(Spelling { line: first_line + spelling.line, ..spelling });
            }
        }
        let Scanned { bytes, opening, counts, repeats, .. } = scanned;
        let (file, before, samples) = (self.sources.len() - 1, self.counts, counts.samples as usize);
        let is_plain =
            counts.entries() == counts.samples && repeats.rows.is_empty() && repeats.notes.is_empty();
        self.blocks.push(Arc::new(Block {
            file,
            bytes,
            opening,
            before,
            samples,
            is_plain,
            summary,
            days,
            repeats,
        }));
        self.counts = self.counts + counts;
        Ok(())
    }

    /// Turns the columns of a run's summaries into channels, adding those that are new.
    fn name_channels(&mut self, run: &Run, summaries: &mut [Summary]) -> Result<(), LogError> {
        let mut ids = self.ids(&run.layout);
        for (place, id) in ids.iter_mut().enumerate() {
            let described = run.converter.as_ref().map(|converter| &converter.columns()[place]);
            let is_real = || {
                place < run.layout.named
                    || described.is_some_and(|column| column.log_name.is_none())
                    || summaries.iter().flat_map(|day| &day.stats).any(|stats| stats.channel.index() == place)
            };
            if id.index() >= self.columns.len() && is_real() {
                *id = self.add_channel(
                    described.cloned().unwrap_or_else(|| Column::raw(&run.layout.names[place])),
                )?;
            }
            let Some(channel) = self.columns.get_mut(id.index()) else { continue };
            channel.decimals = channel.decimals.max(run.decimals[place]);
            if let Some(Column { log_name: Some(name), is_converted, .. }) = described
                && !channel.log_names.contains(name)
            {
                channel.log_names.push(name.clone());
                channel.is_converted |= is_converted;
            }
        }
        for stats in summaries.iter_mut().flat_map(|day| &mut day.stats) {
            stats.channel = ids[stats.channel.index()];
        }
        Ok(())
    }

    fn add_channel(&mut self, column: Column) -> Result<ChannelId, LogError> {
        let Column { name, log_name, kind, is_named, is_converted } = column;
        let in_the_log = self.columns.iter().filter(|channel| !channel.log_names.is_empty()).count();
        if log_name.is_some() && in_the_log >= MOST_CHANNELS {
            return Err(LogError::TooManyChannels);
        }
        let (id, log_names) = (ChannelId(self.columns.len() as u16), log_name.into_iter().collect());
        self.columns.push(Channel {
            id,
            name,
            decimals: 0,
            log_names,
            kind,
            is_named,
            is_converted,
            helpers: None,
        });
        Ok(id)
    }

    /// Gives each channel its helpers, and lists the log's own channels before the derived ones.
    fn list_channels(&mut self) {
        for place in 0..self.columns.len() {
            let helper = |number| {
                let name = Column::helper(&self.columns[place].name, number).name;
                self.columns.iter().find(|other| other.name == name).map(|helper| helper.id)
            };
            let has_helpers = self.columns[place].kind.is_some_and(|kind| kind.has_helpers());
            self.columns[place].helpers = has_helpers.then(|| Some([helper(0)?, helper(1)?])).flatten();
        }
        let helpers: Vec<_> =
            self.columns.iter().filter(|channel| Column::raw(&channel.name).is_helper()).collect();
        self.channels = self.columns.iter().filter(|channel| !helpers.contains(channel)).cloned().collect();
        self.channels.sort_by_key(|channel| channel.log_names.is_empty());
    }

    fn keep_note(&mut self, line: u64, note: NoteKind, next_sample: Option<Stamp>) {
        let (kind, time, text) = match note {
            NoteKind::Skipped { kind, excerpt } => {
                let older_file = Some(self.source().path.clone()).filter(|path| path != self.path());
                let first_of_its_kind = || {
                    self.damage.iter().all(|damage| (damage.kind, &damage.older_file) != (kind, &older_file))
                };
                if self.damage.len() < KEPT_DAMAGE || first_of_its_kind() {
                    self.damage.push(Damage { older_file, line, kind, excerpt });
                }
                return;
            }
            NoteKind::Event { time, text } => (MarkKind::Event, Some(time), text),
            NoteKind::PowerOn { title } => (MarkKind::PowerOn, next_sample, title),
        };
        if self.marks.len() < KEPT_MARKS {
            let text = text[..text.floor_char_boundary(KEPT_MARK_TEXT)].into();
            self.marks.push(Mark { kind, time, line, text });
        }
    }
}

pub(super) fn ends(file: &Opened<'_>, length: u64) -> Result<[Vec<u8>; 2], LogError> {
    Ok([file.read(0..length.min(END_LENGTH))?, file.read(length.saturating_sub(END_LENGTH)..length)?])
}

impl Scanner<'_> {
    /// A file goes on with the counters of the older ones, unless it begins earlier than they end.
    fn first_opening(&self, length: u64) -> Result<Opening, LogError> {
        let Some((older, _)) = self.older.as_ref().filter(|(older, _)| !older.counters.is_empty()) else {
            return Ok(Opening::default());
        };
        let (start, mut rows) = (self.source.text.start as u64, Rows::default());
        let head = self.file.read(start..self.file.cut(start + CHUNK, length)?)?;
        rows.parse(&self.source.text.decode(&head), self.source.syntax, &Opening::default());
        let follows = rows.times.first().copied() > older.first_and_last().map(|(_, last)| last);
        Ok(Opening {
            counters: if follows { older.counters.clone() } else { Counters::new() },
            ..Opening::default()
        })
    }

    /// Guesses how the chunk at `start` begins, from how an earlier one is `known` to.
    fn guess(&self, start: u64, known: &Opening, (raw, rows): &mut (Vec<u8>, Rows)) -> Opening {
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
            rows.parse(&self.source.text.decode(raw), self.source.syntax, known);
            rows.convert(conversion, &mut guess.counters);
        }
        guess
    }

    /// Returns the blocks, and how the next chunk begins.
    fn scan_chunk(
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
            parse(rows, &source.text.decode(&raw[start..end]), source.syntax, &opening);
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
    Scanned { bytes, opening, counts, runs, repeats, notes, spellings: std::mem::take(&mut rows.spellings) }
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
