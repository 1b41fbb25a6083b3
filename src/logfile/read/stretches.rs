//! The separate ages of a log. After a reset to 2000, one chart of it all would be two hairlines.

use super::index::Index;
use super::rows::Rows;

use crate::logfile::{LogError, Period, Stamp};

/// Samples this far apart lie in different stretches. No winter's break is so long.
const APART: i64 = 365 * Stamp::DAY;
/// Past this many, a block with a jump in it counts as covering the whole jump.
const MOST_BLOCKS_READ: usize = 200;

impl Index {
    pub(super) fn find_stretches(&self) -> Result<Vec<Period>, LogError> {
        let (mut raw, mut rows, mut blocks_read) = (Vec::new(), Rows::default(), 0);
        let (mut spans, files) = (Vec::new(), self.files());
        for (block, summary) in self.blocks.iter().filter_map(|block| Some((block, block.summary.as_ref()?)))
        {
            if summary.span.seconds() > APART && blocks_read < MOST_BLOCKS_READ {
                blocks_read += 1;
                self.load(&files, block, &mut raw, &mut rows)?;
                spans.extend(rows.times.iter().map(|&time| Period { from: time, to: time }));
            } else {
                spans.push(summary.span);
            }
        }
        spans.sort_by_key(|span| span.from);
        spans.dedup_by(|next, kept| {
            let joins = next.from.0 - kept.to.0 <= APART;
            if joins {
                kept.to = kept.to.max(next.to);
            }
            joins
        });
        spans.shrink_to_fit();
        Ok(spans)
    }

    /// Returns the stretch that holds `time`, or else the whole log.
    pub fn stretch_at(&self, time: Stamp) -> Option<Period> {
        self.stretches.iter().copied().find(|stretch| stretch.contains(time)).or(self.span())
    }
}
