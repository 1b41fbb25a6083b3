//! Consecutive rows of an export, which one thread turns into text while others do the same with theirs.

use std::ops::Range;

use crate::logfile::{Mark, Period, Stamp};

/// A batch has about this many cells, or a megabyte of a sheet's XML. Smaller ones would compress worse.
pub(super) const BATCH_CELLS: usize = 40_000;

#[derive(Default)]
pub(super) struct Batch<'a> {
    pub times: Vec<Stamp>,
    /// There is a row for each time, with a value for each column. NaN leaves a cell empty.
    pub values: Vec<f64>,
    /// Each label says whose mark it is, where several logs are exported together.
    pub marks: Vec<(&'a str, Mark)>,
}

impl Batch<'_> {
    pub fn rows(&self, rows: Range<usize>) -> impl Iterator<Item = (Stamp, &[f64])> {
        let width = self.values.len() / self.times.len().max(1);
        rows.map(move |row| (self.times[row], &self.values[row * width..][..width]))
    }

    pub fn period(&self) -> Option<Period> {
        Some(Period { from: *self.times.iter().min()?, to: *self.times.iter().max()? })
    }

    pub fn is_full(&self) -> bool {
        // A mark's text can be as long as many cells.
        self.times.len() + self.values.len() + 100 * self.marks.len() >= BATCH_CELLS
    }
}
