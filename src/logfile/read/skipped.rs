//! Which period a damaged line belongs to. It has no time that can be trusted, so the samples around it decide.

use super::index::Index;
use super::rows::{NoteKind, Rows};
use super::summary::Summary;
use crate::logfile::{LogError, Period, Stamp};

struct Tally {
    period: Period,
    last_sample: Option<Stamp>,
    /// These lines were skipped since that sample.
    waiting: u64,
    within: u64,
}

impl Tally {
    /// Passes consecutive samples, of which only the first and the last matter.
    fn pass(&mut self, first: Stamp, last: Stamp) {
        let before = self.last_sample.replace(last).unwrap_or(first);
        let waiting = std::mem::take(&mut self.waiting);
        if self.period.meets(Period { from: before.min(first), to: before.max(first) }) {
            self.within += waiting;
        }
    }

    /// Tells whether a block lies outside the period, together with the time up to its neighbours.
    fn is_far_from(&self, block: Option<&Summary>, next: Option<&Summary>) -> bool {
        let (Some(block), Some(next), Some(before)) = (block, next, self.last_sample) else { return false };
        let neighbours = Period { from: before.min(next.first), to: before.max(next.first) };
        !self.period.meets(block.span.joined(neighbours))
    }

    fn pass_all(&mut self, times: &[Stamp]) {
        if let (Some(&first), Some(&last)) = (times.first(), times.last()) {
            self.pass(first, last);
        }
    }
}

impl Index {
    /// Counts the skipped lines that may have been samples of `period`.
    pub fn skipped_within(&self, period: Period) -> Result<u64, LogError> {
        let mut tally = Tally { period, last_sample: None, waiting: 0, within: 0 };
        let (files, mut raw, mut rows) = (self.files(), Vec::new(), Rows::default());
        let totals_after = self.blocks.iter().skip(1).map(|block| block.before).chain([self.counts]);
        for (place, (block, after)) in self.blocks.iter().zip(totals_after).enumerate() {
            let next = self.blocks.get(place + 1).and_then(|next| next.summary.as_ref());
            if after.skipped == block.before.skipped || tally.is_far_from(block.summary.as_ref(), next) {
                block.summary.iter().for_each(|summary| tally.pass(summary.first, summary.last));
                continue;
            }
            self.load(&files, block, &mut raw, &mut rows)?;
            let mut passed = 0;
            for note in rows.notes.iter().filter(|note| matches!(note.kind, NoteKind::Skipped { .. })) {
                tally.pass_all(&rows.times[passed..note.row]);
                tally.waiting += 1;
                passed = note.row;
            }
            tally.pass_all(&rows.times[passed..]);
        }
        // The lines at the very end go by the last sample.
        if let Some(last) = tally.last_sample {
            tally.pass(last, last);
        }
        Ok(tally.within)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::tests::File;
    use super::*;

    fn at(minute: i64) -> Stamp {
        Stamp(Stamp::parse("03/04/2025 00:00:00").unwrap().0 + 60 * minute)
    }

    /// Makes a day with a sample each minute, and a damaged line after each minute that `is_damaged`.
    fn day(is_damaged: impl Fn(i64) -> bool) -> File {
        let row = |minute: i64| {
            let damage = if is_damaged(minute) { "\r\n03/04/2025\t12:00:00\t1.5-" } else { "" };
            format!("\r\n03/04/2025\t{:02}:{:02}:00\t20.5{damage}", minute / 60, minute % 60)
        };
        File::new(format!("Data\tOra\tT{}", (0..1440).map(row).collect::<String>()))
    }

    #[test]
    fn a_damaged_line_at_the_edge_of_a_block_is_counted_too() {
        let file = day(|_| true);
        let index = file.open().unwrap();
        assert!(index.blocks.len() > 3);
        for minute in 0..1439 {
            let between = Stamp(at(minute).0 + 30);
            assert_eq!(index.skipped_within(Period { from: between, to: between }).unwrap(), 1, "{minute}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(40))]
        #[test]
        fn a_damaged_line_belongs_to_the_time_between_its_neighbours(
            damaged in prop::collection::btree_set(0..1440_i64, 0..12),
            from in -10..1450_i64,
            minutes in 0..900_i64,
        ) {
            let file = day(|minute| damaged.contains(&minute));
            let is_within = |&&minute: &&i64| minute <= from + minutes && (minute + 1).min(1439) >= from;
            let found = file.open().unwrap().skipped_within(Period { from: at(from), to: at(from + minutes) });
            prop_assert_eq!(found.unwrap(), damaged.iter().filter(is_within).count() as u64);
        }
    }
}
