//! Making an index, and extending it when the file has grown.
//!
//! Chunks are parsed side by side on a guess of how each begins: the legend in force stays the same, and the counters
//! stand as the rows just before it leave them. A chunk whose guess was wrong is parsed again, and fewer are guessed at
//! next time.

use std::sync::Arc;

use rayon::prelude::*;

use super::channel::Channel;
use super::index::{Block, Damage, Index, Mark, MarkKind, Monitor};
use super::layout::MOST_CHANNELS;
use super::rows::{NoteKind, Opening, Rows, Run, Spelling};
use super::scan::{CHUNK, KEPT_DAMAGE, MOST_DAYS_IN_A_BLOCK, Scanned, Scanner};
use super::source::Opened;
use super::summary::{ChannelId, Summary};
use crate::logfile::{Column, Example, LogError, Stamp};

const MOST_CHUNKS_AT_ONCE: usize = 32;
const KEPT_MARKS: usize = 50_000;
const KEPT_MARK_TEXT: usize = 200;
const END_LENGTH: u64 = 512;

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
        if self.older.is_none() {
            self.examples.retain(|example| example.line <= kept_lines);
        }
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
        let line_in_file = |index: &Self, line: u64| index.source().line_in_file(first_line + line);
        for (note, next_sample) in scanned.notes {
            self.keep_note(line_in_file(self, note.line), note.kind, next_sample);
        }
        for example in scanned.examples {
            if self.examples.iter().all(|known| known.oddity != example.oddity) {
                self.examples.push(Example { line: line_in_file(self, example.line), ..example });
            }
        }
        for spelling in scanned.spellings {
            if self.spellings.iter().all(|known| known.marks != spelling.marks) {
                self.spellings.push(Spelling { line: line_in_file(self, spelling.line), ..spelling });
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
