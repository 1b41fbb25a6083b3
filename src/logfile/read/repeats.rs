//! Finding the rows of a file that an older file of the same station already has.
//!
//! A download that starts over fetches the same card again, while another card may have other samples at the same
//! times. So a row is a repeat only if an older one has its time and all its values. Rows within one file are never
//! compared.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::channel::name_and_unit;
use super::index::{Block, FAN_OUT, Index, MarkKind};
use super::layout::Layout;
use super::rows::{NoteKind, Rows};
use super::source::Files;
use crate::logfile::{LogError, Stamp};

/// The parts of a block that are left out.
#[derive(Clone, Debug, Default)]
pub(super) struct Repeats {
    pub rows: Vec<Range<usize>>,
    /// The notes are given by their lines.
    pub notes: Vec<u64>,
    /// So many of the rows were found in each of the older files.
    pub found_in: Vec<u64>,
}

/// The older rows that have one time, each with its legend and the place of its file.
type Candidates = Vec<(Arc<Layout>, Vec<f64>, usize)>;

impl Index {
    /// Returns what this index already has of `rows`, which are raw.
    pub(super) fn repeats_in(&self, files: &Files<'_>, rows: &Rows) -> Result<Repeats, LogError> {
        let mut older = self.rows_at(files, &rows.times)?;
        let mut repeats = Repeats::default();
        for run in rows.runs.iter().filter(|_| !older.is_empty()).collect::<Vec<_>>() {
            for row in run.rows.clone() {
                let Some(candidates) = older.get_mut(&rows.times[row]) else { continue };
                let ours = (&*run.layout, rows.values(run, row..row + 1));
                let twin =
                    candidates.iter().position(|(layout, values, _)| has_all_of((layout, values), ours));
                let Some(twin) = twin else { continue };
                repeats.found_in.resize(self.sources.len(), 0);
                repeats.found_in[candidates.swap_remove(twin).2] += 1;
                match repeats.rows.last_mut().filter(|last| last.end == row) {
                    Some(last) => last.end += 1,
                    None => repeats.rows.push(row..row + 1),
                }
            }
        }
        let is_repeat = |row: usize| repeats.rows.iter().any(|range| range.contains(&row));
        for note in &rows.notes {
            let next_row = note.row.min(rows.times.len().saturating_sub(1));
            let is_known = match &note.kind {
                NoteKind::Event { time, text } => self.marks.iter().any(|mark| {
                    (mark.kind, mark.time) == (MarkKind::Event, Some(*time)) && text.starts_with(&*mark.text)
                }),
                NoteKind::PowerOn { .. } => is_repeat(next_row),
                NoteKind::Skipped { .. } => is_repeat(next_row) && is_repeat(note.row.saturating_sub(1)),
            };
            if is_known {
                repeats.notes.push(note.line);
            }
        }
        Ok(repeats)
    }

    /// Returns the older files whose rows one later file has all of. The last row may differ, since a file that was
    /// set aside may end in the middle of it.
    pub(super) fn superseded_files(&self) -> Result<Vec<PathBuf>, LogError> {
        let by_file: Vec<_> = self.blocks.chunk_by(|one, next| one.file == next.file).collect();
        let mut superseded = Vec::new();
        for (place, blocks) in by_file.iter().enumerate() {
            let (file, rows) = (blocks[0].file, blocks.iter().map(|block| block.samples as u64).sum::<u64>());
            let found_by = |later: &&[Arc<Block>]| {
                later.iter().filter_map(|block| block.repeats.found_in.get(file)).sum::<u64>()
            };
            let Some(found @ 1..) = by_file[place + 1..].iter().map(found_by).max() else { continue };
            if found >= rows || (found + 1 == rows && self.ends_in_torn_row(file)?) {
                superseded.push(self.sources[file].path.clone());
            }
        }
        Ok(superseded)
    }

    /// Returns whether a later file has the last row of `file` with another last value.
    fn ends_in_torn_row(&self, file: usize) -> Result<bool, LogError> {
        let summaries =
            self.blocks.iter().filter(|block| block.file == file).filter_map(|block| block.summary.as_ref());
        let Some(time) = summaries.map(|summary| summary.last).next_back() else { return Ok(false) };
        let rows = self.rows_at(&self.files(), &[time])?.remove(&time).unwrap_or_default();
        let head = |values: &[f64]| {
            values[..values.len().saturating_sub(1)].iter().map(|value| value.to_bits()).collect::<Vec<_>>()
        };
        let Some((_, torn, _)) = rows.iter().rfind(|(.., of)| *of == file) else { return Ok(false) };
        Ok(rows.iter().any(|(_, whole, of)| *of > file && head(whole) == head(torn)))
    }

    /// Returns the raw rows that have one of `times`.
    fn rows_at(&self, files: &Files<'_>, times: &[Stamp]) -> Result<HashMap<Stamp, Candidates>, LogError> {
        let mut times = times.to_vec();
        times.sort_unstable();
        let (mut blocks, mut found) = (Vec::new(), HashMap::<_, Candidates>::new());
        self.find_blocks(&times, self.levels.len(), 0, &mut blocks);
        let (mut raw, mut rows) = (Vec::new(), Rows::default());
        for number in blocks {
            self.load_raw(files, &self.blocks[number], &mut raw, &mut rows)?;
            rows.leave_out(&self.blocks[number].repeats);
            for run in &rows.runs {
                for row in run.rows.clone().filter(|&row| times.binary_search(&rows.times[row]).is_ok()) {
                    let candidate = (
                        run.layout.clone(),
                        rows.values(run, row..row + 1).to_vec(),
                        self.blocks[number].file,
                    );
                    found.entry(rows.times[row]).or_default().push(candidate);
                }
            }
        }
        Ok(found)
    }

    fn find_blocks(&self, sorted: &[Stamp], height: usize, node: usize, blocks: &mut Vec<usize>) {
        let Some(span) = self.node(height, node).map(|summary| summary.span) else { return };
        if sorted.get(sorted.partition_point(|&time| time < span.from)).is_none_or(|&time| time > span.to) {
            return;
        }
        if height == 0 {
            return blocks.push(node);
        }
        for child in node * FAN_OUT..(node + 1) * FAN_OUT {
            self.find_blocks(sorted, height - 1, child, blocks);
        }
    }
}

type Row<'a> = (&'a Layout, &'a [f64]);

/// Returns whether nothing is lost if `older` stands in for `newer`.
fn has_all_of(older: Row<'_>, newer: Row<'_>) -> bool {
    let are_equal = |one: f64, other: f64| one == other || (one.is_nan() && other.is_nan());
    // A device whose channels were renamed repeats its rows under other names.
    if older.1.len() == newer.1.len()
        && older.1.iter().zip(newer.1).all(|(&one, &other)| are_equal(one, other))
    {
        return true;
    }
    // A column such as `CH1(V)` beside `CH1` only restates it, by a scale that may have been changed since.
    let is_restated = |name: &str| matches!(name_and_unit(name), [stem, unit] if !unit.is_empty() && newer.0.names.iter().any(|other| other == stem));
    let mut own = newer.0.names.iter().zip(newer.1).filter(|(name, _)| !is_restated(name));
    own.all(|(name, &value)| {
        older
            .0
            .names
            .iter()
            .position(|other| other == name)
            .is_some_and(|place| are_equal(older.1[place], value))
    })
}
