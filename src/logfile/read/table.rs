//! A log's rows one by one, read from the file on demand.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::index::{Block, Damage, Index, Mark, MarkKind, Monitor};
use super::rows::{Note, NoteKind, Rows};
use crate::logfile::{LogError, Period, Stamp};

const MOST_BLOCKS_IN_A_PART: usize = 16;
/// A cancel is noticed after each thread has had about so many parts.
const PARTS_FOR_A_THREAD: usize = 6;
/// This bounds the memory on a machine with many cores.
const MOST_PARTS_AT_ONCE: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub time: Stamp,
    /// Each channel's value is in the place of its id, and is NaN where it has none.
    pub values: Vec<f64>,
}

/// A row of the table.
#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    Sample(Sample),
    Mark(Mark),
    Skipped(Damage),
}

/// Some blocks of a log, of which the samples and marks in a period are wanted.
pub(in crate::logfile) struct Part<'a> {
    index: &'a Index,
    blocks: &'a [usize],
    period: Period,
}

impl Part<'_> {
    pub fn most_samples(&self) -> usize {
        self.blocks.iter().map(|&number| self.index.blocks[number].samples).sum()
    }

    /// Shows `take` each sample and mark, in file order.
    pub fn each(&self, take: &mut dyn FnMut(&Entry) -> Result<(), LogError>) -> Result<(), LogError> {
        self.index.visit(self.blocks.iter().copied(), &mut |entry| {
            let time = match entry {
                Entry::Sample(sample) => Some(sample.time),
                Entry::Mark(mark) => mark.time,
                Entry::Skipped(_) => None,
            };
            if time.is_some_and(|time| self.period.contains(time)) {
                take(entry)?;
            }
            Ok(ControlFlow::Continue(()))
        })
    }
}

impl Index {
    /// Returns up to `count` entries from number `first`, counted from 0.
    pub fn entries(&self, first: u64, count: usize) -> Result<Vec<Entry>, LogError> {
        let start = self.blocks.partition_point(|block| block.before.entries() <= first).saturating_sub(1);
        let mut to_skip = first - self.blocks.get(start).map_or(0, |block| block.before.entries());
        let mut entries = Vec::new();
        self.visit(start..self.blocks.len(), &mut |entry| {
            match to_skip.checked_sub(1) {
                Some(fewer) => to_skip = fewer,
                None => entries.push(entry.clone()),
            }
            Ok(if entries.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        Ok(entries)
    }

    /// Returns the sample nearest to `time`, and its number among the entries.
    pub fn sample_near(&self, time: Stamp) -> Result<Option<(u64, Sample)>, LogError> {
        let distance = |span: Period| (span.from.0 - time.0).max(time.0 - span.to.0).max(0);
        // A block that holds a jump of the clock spans everything, so the narrowest are looked at first.
        let rank = |number: usize| {
            let span = self.blocks[number].summary.as_ref()?.span;
            Some((distance(span), span.seconds(), number))
        };
        let mut nearest: Vec<_> = (0..self.blocks.len()).filter_map(rank).collect();
        let looked_at = nearest.len().min(3);
        if looked_at < nearest.len() {
            nearest.select_nth_unstable(looked_at);
        }
        let mut best: Option<(u64, Sample)> = None;
        for &(_, _, number) in &nearest[..looked_at] {
            let mut place = self.blocks[number].before.entries();
            self.visit(number..number + 1, &mut |entry| {
                if let Entry::Sample(sample) = entry
                    && best
                        .as_ref()
                        .is_none_or(|(_, best)| sample.time.0.abs_diff(time.0) < best.time.0.abs_diff(time.0))
                {
                    best = Some((place, sample.clone()));
                }
                place += 1;
                Ok(ControlFlow::Continue(()))
            })?;
        }
        Ok(best)
    }

    /// Shows `take` every sample and mark in `period`, in file order.
    pub(in crate::logfile) fn each_in(
        &self,
        period: Period,
        monitor: &Monitor<'_>,
        take: &mut dyn FnMut(&Entry) -> Result<(), LogError>,
    ) -> Result<(), LogError> {
        let wanted = self.blocks_for(period);
        for (done, blocks) in wanted.chunks(MOST_BLOCKS_IN_A_PART).enumerate() {
            monitor.passed((done * MOST_BLOCKS_IN_A_PART) as f32 / wanted.len() as f32)?;
            Part { index: self, blocks, period }.each(take)?;
        }
        Ok(())
    }

    /// Cuts `period` into parts of about `entries` each, runs `work` on them side by side, and gives `take` the results
    /// in file order.
    pub(in crate::logfile) fn map_parts<T: Send>(
        &self,
        period: Period,
        entries: usize,
        monitor: &Monitor<'_>,
        work: impl Fn(&Part<'_>) -> Result<T, LogError> + Sync,
        mut take: impl FnMut(T) -> Result<(), LogError>,
    ) -> Result<(), LogError> {
        let (wanted, mut parts) = (self.blocks_for(period), Vec::new());
        let mut rest = &wanted[..];
        while let Some(&first) = rest.first() {
            let end = self.blocks[first].before.entries() + entries.max(1) as u64;
            let near = &rest[..rest.len().min(MOST_BLOCKS_IN_A_PART)];
            let blocks;
            (blocks, rest) =
                rest.split_at(near.partition_point(|&number| self.blocks[number].before.entries() < end));
            parts.push(Part { index: self, blocks, period });
        }
        let at_once = (PARTS_FOR_A_THREAD * rayon::current_num_threads()).min(MOST_PARTS_AT_ONCE);
        for (done, round) in parts.chunks(at_once).enumerate() {
            monitor.passed((done * at_once) as f32 / parts.len() as f32)?;
            let results: Vec<T> = round.par_iter().with_max_len(1).map(&work).collect::<Result<_, _>>()?;
            results.into_iter().try_for_each(&mut take)?;
        }
        Ok(())
    }

    /// Returns the numbers of the blocks that may have a sample or a mark in `period`.
    fn blocks_for(&self, period: Period) -> Vec<usize> {
        let has_marks = |number: usize| {
            let after = self.blocks.get(number + 1).map_or(self.counts, |next| next.before);
            let before = self.blocks[number].before;
            after.events + after.power_ons > before.events + before.power_ons
        };
        let in_period =
            |block: &Block| block.summary.as_ref().is_some_and(|summary| period.meets(summary.span));
        (0..self.blocks.len())
            .filter(|&number| in_period(&self.blocks[number]) || has_marks(number))
            .collect()
    }

    fn visit(
        &self,
        blocks: impl Iterator<Item = usize>,
        take: &mut dyn FnMut(&Entry) -> Result<ControlFlow<()>, LogError>,
    ) -> Result<(), LogError> {
        let files = self.files();
        let (mut raw, mut rows) = (Vec::new(), Rows::default());
        let mut entry = Entry::Sample(Sample { time: Stamp(0), values: Vec::new() });
        for number in blocks {
            self.load(&files, &self.blocks[number], &mut raw, &mut rows)?;
            let mut notes = rows.notes.iter().peekable();
            let runs: Vec<_> = rows.runs.iter().map(|run| (run, self.ids(&run.layout))).collect();
            let samples =
                runs.iter().flat_map(|(run, ids)| run.rows.clone().map(move |row| Some((row, *run, ids))));
            for next in samples.chain([None]) {
                while let Some(note) = notes.next_if(|note| next.is_none_or(|(row, ..)| note.row <= row)) {
                    if take(&self.note_entry(number, note, &rows))?.is_break() {
                        return Ok(());
                    }
                }
                let (Some((row, run, ids)), Entry::Sample(sample)) = (next, &mut entry) else { break };
                sample.time = rows.times[row];
                sample.values.clear();
                sample.values.resize(self.columns.len(), f64::NAN);
                for (id, &value) in ids.iter().zip(rows.values(run, row..row + 1)) {
                    sample.values.get_mut(id.index()).into_iter().for_each(|cell| *cell = value);
                }
                if take(&entry)?.is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn note_entry(&self, block: usize, note: &Note, rows: &Rows) -> Entry {
        let source = &self.sources[self.blocks[block].file];
        let line = source.line_in_file(self.blocks[block].before.lines + 1 + note.line);
        let in_later_block =
            || self.blocks[block + 1..].iter().find_map(|block| Some(block.summary.as_ref()?.first));
        match &note.kind {
            NoteKind::Event { time, text } => {
                Entry::Mark(Mark { kind: MarkKind::Event, time: Some(*time), line, text: text[..].into() })
            }
            NoteKind::PowerOn { title } => {
                let time = rows.times.get(note.row).copied().or_else(in_later_block);
                Entry::Mark(Mark { kind: MarkKind::PowerOn, time, line, text: title.as_str().into() })
            }
            NoteKind::Skipped { kind, excerpt } => {
                let older_file = (source.path != self.path()).then(|| source.path.clone());
                Entry::Skipped(Damage { older_file, line, kind: *kind, excerpt: excerpt.clone() })
            }
        }
    }
}
