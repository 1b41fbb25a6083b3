//! Going through a period's samples at the speed of the parser: blocks are worked on side by side, and taken in order.

use rayon::prelude::*;

use super::channel::Channel;
use super::index::{Index, Monitor};
use super::rows::Rows;
use super::summary::ChannelId;
use crate::logfile::{LogError, Period, Stamp};

const BLOCKS_AT_ONCE: usize = 512;

/// Consecutive samples under one legend.
pub struct Samples<'a> {
    pub times: &'a [Stamp],
    /// There is a row for each time, with a cell for each of `channels`. NaN is an empty cell.
    pub values: &'a [f64],
    pub channels: &'a [ChannelId],
}

impl Index {
    /// Gives `take` what `work` makes of the samples, in file order. Some of them lie outside `period`, since the
    /// block on either side of it is included for the intervals at its ends. Only the values of `channels` are sure to
    /// be there.
    pub fn map_samples<T: Send>(
        &self,
        period: Period,
        channels: &[Channel],
        monitor: &Monitor<'_>,
        work: impl Fn(&Samples<'_>) -> T + Sync,
        mut take: impl FnMut(T),
    ) -> Result<(), LogError> {
        let filled: Vec<_> =
            self.blocks.iter().filter_map(|block| Some((block, block.summary.as_ref()?.span))).collect();
        let is_near = |place: &usize| {
            let near = &filled[place.saturating_sub(1)..(place + 2).min(filled.len())];
            near.iter().any(|(_, span)| period.meets(*span))
        };
        let (wanted, files): (Vec<usize>, _) = ((0..filled.len()).filter(is_near).collect(), self.files());
        let of_block = |(raw, rows): &mut (Vec<u8>, Rows), &place: &usize| {
            self.load_only(channels, &files, filled[place].0, raw, rows)?;
            let results = rows.runs.iter().map(|run| {
                let (times, values) = (&rows.times[run.rows.clone()], rows.values(run, run.rows.clone()));
                work(&Samples { times, values, channels: &self.ids(&run.layout) })
            });
            Ok(results.collect::<Vec<T>>())
        };
        for (done, places) in wanted.chunks(BLOCKS_AT_ONCE).enumerate() {
            monitor.passed((done * BLOCKS_AT_ONCE) as f32 / wanted.len() as f32)?;
            let results: Result<Vec<_>, LogError> =
                places.par_iter().map_init(Default::default, of_block).collect();
            results?.into_iter().flatten().for_each(&mut take);
        }
        Ok(())
    }
}
