//! Making an index, and extending it when the file has grown.
//!
//! Chunks are parsed side by side on the guess that the legend in force stays the same. A chunk
//! whose guess was wrong is parsed again, and fewer are guessed at next time.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::index::{Block, Channel, Counts, Damage, Index, Mark, MarkKind, Monitor};
use super::layout::{Layout, MOST_CHANNELS};
use super::rows::{DamageKind, Note, NoteKind, Opening, Rows, Run, Spelling};
use super::source::{LARGEST_FILE, LogSource, Opened};
use super::summary::{ChannelId, Summary, usual_step};
use crate::logfile::{DateBasis, DateOrder, LogError, Stamp};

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

/// A block before it has its place in the index: lines count from its start, and channels are columns.
struct Scanned {
    bytes: Range<u64>,
    opening: Opening,
    counts: Counts,
    runs: Vec<(Run, Summary)>,
    /// Each with the time of the sample after it, if that is in the block.
    notes: Vec<(Note, Option<Stamp>)>,
    spellings: Vec<Spelling>,
}

impl Index {
    pub fn open(path: &Path, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        Self::open_with(path, None, monitor)
    }

    /// `dates` is the user's choice. Without one, the file has to show the order of its dates.
    pub fn open_with(path: &Path, dates: Option<DateOrder>, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        let mut source = LogSource::sniff(path)?;
        let index = Self {
            date_basis: source.settle_dates(dates, monitor)?,
            source,
            channels: Vec::new(),
            counts: Counts::default(),
            marks: Vec::new(),
            damage: Vec::new(),
            blocks: Vec::new(),
            levels: Vec::new(),
            spellings: Vec::new(),
            stretches: Vec::new(),
            ends: Default::default(),
        };
        index.extended(monitor)
    }

    /// Returns the index of the file as it is now, or `None` if that is this one. Of a file that only grew, only the new
    /// part is read.
    pub fn refreshed(&self, monitor: &Monitor<'_>) -> Result<Option<Self>, LogError> {
        let file = self.source.open()?;
        let (length, indexed) = (file.length()?, self.length());
        // New rows may show how the dates are written, where the old ones did not.
        let may_tell =
            length > indexed && (self.date_basis == DateBasis::Assumed || self.counts.samples == 0);
        if may_tell || length < indexed || length > LARGEST_FILE || ends(&file, indexed)? != self.ends {
            let chosen = (self.date_basis == DateBasis::Chosen).then(|| self.date_order());
            return Self::open_with(self.path(), chosen, monitor).map(Some);
        }
        (length > indexed).then(|| self.clone().extended(monitor)).transpose()
    }

    fn extended(mut self, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        let source = self.source.clone();
        let file = source.open()?;
        let length = file.length()?;
        let mut opening = self.reopen_last_block();
        let (start, unchanged_blocks) = (self.length(), self.blocks.len());
        let mut at_once = 1;
        while self.length() < length {
            monitor.passed((self.length() - start) as f32 / (length - start) as f32)?;
            let mut cuts = vec![self.length()];
            while let Some(&last) = cuts.last().filter(|&&last| last < length && cuts.len() <= at_once) {
                cuts.push(file.cut(last + CHUNK, length)?);
            }
            let guess = opening.clone();
            let scan = |scratch: &mut (Vec<u8>, Rows), cut: &[u64]| {
                scan_chunk(&source, &file, cut[0]..cut[1], &guess, scratch)
            };
            let chunks: Vec<_> = cuts.par_windows(2).map_init(Default::default, scan).collect();
            at_once = (2 * at_once).min(MOST_CHUNKS_AT_ONCE);
            for chunk in chunks {
                if opening != guess {
                    at_once = (at_once / 4).max(1);
                    break;
                }
                let (blocks, closing) = chunk?;
                blocks.into_iter().try_for_each(|block| self.push(block))?;
                opening = closing;
            }
        }
        self.sum_up(unchanged_blocks);
        self.ends = ends(&file, self.length())?;
        self.stretches = self.find_stretches(&file)?;
        self.verdict().map(|()| self)
    }

    /// Takes the last block out, since its last line may have been continued. Returns how it began.
    fn reopen_last_block(&mut self) -> Opening {
        let Some(last) = self.blocks.pop() else { return Opening::default() };
        self.counts = last.before;
        let kept_lines = last.before.lines;
        self.marks.retain(|mark| mark.line <= kept_lines);
        self.damage.retain(|damage| damage.line <= kept_lines);
        self.spellings.retain(|spelling| spelling.line <= kept_lines);
        last.opening.clone()
    }

    fn push(&mut self, mut scanned: Scanned) -> Result<(), LogError> {
        for (run, summary) in &mut scanned.runs {
            self.name_channels(run, summary)?;
        }
        let summary = scanned.runs.into_iter().map(|(_, summary)| summary).reduce(|mut whole, run| {
            whole.merge(&run);
            whole
        });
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
        let Scanned { bytes, opening, counts, .. } = scanned;
        let samples = counts.samples as usize;
        self.blocks.push(Arc::new(Block { bytes, opening, before: self.counts, samples, summary }));
        self.counts = self.counts + counts;
        Ok(())
    }

    /// Turns a summary's columns into channels, adding those that are new.
    fn name_channels(&mut self, run: &Run, summary: &mut Summary) -> Result<(), LogError> {
        let mut ids = self.ids(&run.layout);
        for (column, id) in ids.iter_mut().enumerate() {
            let is_real = || {
                column < run.layout.named || summary.stats.iter().any(|stats| stats.channel.index() == column)
            };
            if id.index() >= self.channels.len() && is_real() {
                if self.channels.len() >= MOST_CHANNELS {
                    return Err(LogError::TooManyChannels);
                }
                *id = ChannelId(self.channels.len() as u16);
                self.channels.push(Channel { id: *id, name: run.layout.names[column].clone(), decimals: 0 });
            }
            if let Some(channel) = self.channels.get_mut(id.index()) {
                channel.decimals = channel.decimals.max(run.decimals[column]);
            }
        }
        summary.stats.iter_mut().for_each(|stats| stats.channel = ids[stats.channel.index()]);
        Ok(())
    }

    fn keep_note(&mut self, line: u64, note: NoteKind, next_sample: Option<Stamp>) {
        let (kind, time, text) = match note {
            NoteKind::Skipped { kind, excerpt } => {
                let first_of_its_kind = || self.damage.iter().all(|damage| damage.kind != kind);
                if self.damage.len() < KEPT_DAMAGE || first_of_its_kind() {
                    self.damage.push(Damage { line, kind, excerpt });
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

fn ends(file: &Opened<'_>, length: u64) -> Result<[Vec<u8>; 2], LogError> {
    Ok([file.read(0..length.min(END_LENGTH))?, file.read(length.saturating_sub(END_LENGTH)..length)?])
}

/// Returns the blocks, and how the next chunk begins.
fn scan_chunk(
    source: &LogSource,
    file: &Opened<'_>,
    bytes: Range<u64>,
    opening: &Opening,
    (raw, rows): &mut (Vec<u8>, Rows),
) -> Result<(Vec<Scanned>, Opening), LogError> {
    file.read_into(bytes.clone(), raw)?;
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
        let closing = Opening { layout: rows.layout.clone(), mid_line: !source.starts_line(raw, end) };
        let place = bytes.start + start as u64..bytes.start + end as u64;
        let mut block = summarise(rows, place, std::mem::replace(&mut opening, closing));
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

fn summarise(rows: &mut Rows, bytes: Range<u64>, opening: Opening) -> Scanned {
    let mut counts = Counts { samples: rows.times.len() as u64, lines: rows.lines, ..Counts::default() };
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
    let runs = rows.runs.iter().cloned().filter_map(|run| {
        let times = &rows.times[run.rows.clone()];
        let columns = (0..=u16::MAX).map(ChannelId).take(run.layout.width());
        let summary = Summary::of(times, rows.values(&run, run.rows.clone()), columns, usual_step(times))?;
        Some((run, summary))
    });
    let runs = runs.collect();
    let notes = std::mem::take(&mut rows.notes)
        .into_iter()
        .map(|note| (rows.times.get(note.row).copied(), note))
        .map(|(next, note)| (note, next))
        .collect();
    Scanned { bytes, opening, counts, runs, notes, spellings: std::mem::take(&mut rows.spellings) }
}
