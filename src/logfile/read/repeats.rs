//! Finding the rows of a file that an older file of the same station already has.
//!
//! A download that starts over fetches the same card again, while another card may have other samples at the same
//! times. So a row is a repeat only if an older one has its time and agrees in every channel that both have. Rows within
//! one file are never compared.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::index::{FAN_OUT, Index, MarkKind};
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
}

/// The older rows that have one time, each with its legend.
type Candidates = Vec<(Arc<Layout>, Vec<f64>)>;

impl Index {
    /// Returns what this index already has of `rows`, which are raw.
    pub(super) fn repeats_in(&self, files: &Files<'_>, rows: &Rows) -> Result<Repeats, LogError> {
        let mut older = self.rows_at(files, &rows.times)?;
        let mut repeats = Repeats::default();
        for run in rows.runs.iter().filter(|_| !older.is_empty()).collect::<Vec<_>>() {
            for row in run.rows.clone() {
                let Some(candidates) = older.get_mut(&rows.times[row]) else { continue };
                let ours = (&*run.layout, rows.values(run, row..row + 1));
                let twin = candidates.iter().position(|(layout, values)| agree((layout, values), ours));
                let Some(twin) = twin else { continue };
                candidates.swap_remove(twin);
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
                    let candidate = (run.layout.clone(), rows.values(run, row..row + 1).to_vec());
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

fn agree((layout, values): (&Layout, &[f64]), (other, others): (&Layout, &[f64])) -> bool {
    let mut has_common_value = false;
    for (column, (name, &value)) in layout.names.iter().zip(values).enumerate() {
        let in_place = Some(column).filter(|&column| other.names.get(column) == Some(name));
        let Some(place) = in_place.or_else(|| other.names.iter().position(|other| other == name)) else {
            continue;
        };
        if value != others[place] && !(value.is_nan() && others[place].is_nan()) {
            return false;
        }
        has_common_value |= !value.is_nan();
    }
    // A device whose channels were all renamed repeats its rows under other names.
    has_common_value || values == others
}
