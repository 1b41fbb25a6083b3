//! Judging a whole log by what its blocks showed.

use super::index::{Channel, Counts, Index};
use super::quick::Marks;
use super::rows::Flaw;
use crate::logfile::{DecimalMark, LogError};

impl Index {
    /// Refuses a file that would otherwise give wrong numbers in silence.
    pub(super) fn verdict(&self) -> Result<(), LogError> {
        let Counts { samples, month_first, skipped, .. } = self.counts;
        // One such date is damage. Several are a habit, unless other dates can only be day first.
        let day_first = || {
            self.blocks
                .iter()
                .filter_map(|block| block.summary.as_ref())
                .any(|block| [block.first, block.last].iter().any(|time| time.civil().day() > 12))
        };
        if let Some(damage) = self.damage.iter().find(|damage| damage.flaw == Flaw::MonthFirst)
            && (month_first >= samples || (month_first >= 3 && !day_first()))
        {
            return Err(LogError::MonthFirst {
                line: damage.line,
                text: damage.excerpt.chars().take(10).collect(),
            });
        }
        if let Some(damage) = self.damage.first().filter(|_| samples == 0 && skipped > 1) {
            return Err(LogError::NoSamples { line: damage.line, text: damage.excerpt.clone() });
        }
        for (mark, other) in
            [(DecimalMark::Point, DecimalMark::Comma), (DecimalMark::Comma, DecimalMark::Point)]
        {
            let find = |mark, doubtful| {
                self.spellings.iter().find(|spelling| spelling.marks == Marks::of(mark, doubtful))
            };
            // The logger gives three decimals only to small scales, so such a channel stays small.
            let leaps = |channel: &Channel| {
                channel.decimals == 3
                    && self.stats(channel.id).is_some_and(|stats| stats.min < 10.0 && stats.max >= 100.0)
            };
            let has_rival =
                find(other, false).or(find(other, true)).is_some() || self.channels.iter().any(leaps);
            if let (Some(doubtful), None, true) = (find(mark, true), find(mark, false), has_rival) {
                return Err(LogError::AmbiguousNumber {
                    line: doubtful.line,
                    text: mark.write(doubtful.number.value, 3),
                });
            }
        }
        Ok(())
    }
}
