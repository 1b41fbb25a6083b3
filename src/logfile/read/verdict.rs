//! Judging a whole log by what its blocks showed.

use super::channel::Channel;
use super::index::Index;
use super::quick::Marks;
use super::rows::{DamageKind, Dialect};
use crate::logfile::{DateOrder, DecimalMark, LogError};

impl Index {
    /// Refuses a last file that would otherwise give wrong numbers in silence.
    pub(super) fn verdict(&self) -> Result<(), LogError> {
        let (before, counts) =
            (self.older.as_ref().map(|older| older.counts).unwrap_or_default(), self.counts);
        let samples = counts.samples + counts.repeats - before.samples - before.repeats;
        let (other_order, skipped) =
            (counts.other_order - before.other_order, counts.skipped - before.skipped);
        let own_damage = &self.damage[self.older.as_ref().map_or(0, |older| older.damage.len())..];
        // One such date is damage. Several are a habit, unless other dates can only be in this order.
        let is_proven = || {
            self.blocks
                .iter()
                .filter(|block| block.file + 1 == self.sources.len())
                .filter_map(|block| block.summary.as_ref())
                .any(|block| [block.first, block.last].iter().any(|time| time.civil().day() > 12))
        };
        if let Some(damage) = own_damage.iter().find(|damage| damage.kind == DamageKind::OtherOrder)
            && (other_order >= samples || (other_order >= 3 && !is_proven()))
        {
            let date = damage
                .excerpt
                .split([' ', '"', ';', ',', '|', 'T'])
                .find(|word| word.matches(['/', '-', '.']).count() == 2);
            let (line, text) = (damage.line, date.unwrap_or_default().to_owned());
            return Err(match self.date_order() {
                DateOrder::DayFirst => LogError::MonthFirst { line, text },
                _ => LogError::WrongDateOrder { line, text },
            });
        }
        if let Some(damage) = own_damage.first().filter(|_| samples == 0 && skipped > 1) {
            return Err(LogError::NoSamples { line: damage.line, text: damage.excerpt.clone() });
        }
        let is_settled = match &self.source().dialect {
            Dialect::Log(syntax) => syntax.numbers.is_some(),
            Dialect::Table(table) => table.numbers.is_some(),
        };
        if is_settled { Ok(()) } else { self.judge_numbers() }
    }

    fn judge_numbers(&self) -> Result<(), LogError> {
        for (mark, other) in
            [(DecimalMark::Point, DecimalMark::Comma), (DecimalMark::Comma, DecimalMark::Point)]
        {
            let find = |mark, doubtful| {
                self.spellings.iter().find(|spelling| spelling.marks == Marks::of(mark, doubtful))
            };
            // The logger gives three decimals only to small scales, so such a channel stays small.
            let leaps = |channel: &Channel| {
                channel.decimals == 3
                    && !channel.is_converted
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
