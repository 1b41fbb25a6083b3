//! What the user should check in a file that could be read.

use std::ops::RangeInclusive;

use super::index::Index;
use crate::logfile::{Example, NamesDoubt, Oddity, Stats};

/// A double cannot hold every whole number of this size, and a 64-bit counter can. Anything larger was a float anyway.
const LONG_COUNTERS: RangeInclusive<f64> = (1_u64 << f64::MANTISSA_DIGITS) as f64..=u64::MAX as f64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// See [`crate::logfile::Sheets::has_mixed_dates`].
    MixedDates,
    MoreNames,
    FewerNames,
    /// The channels after this column may have its times, and not the rows'.
    OtherTimes(String),
    StartsAgain,
    /// So many numbers may stand for missing values, and were kept.
    Suspects(u64, Example),
    Placeholders(u64, Example),
    Words(u64, Example),
    ShortRows(u64, Example),
    /// This channel has whole numbers with more digits than can be worked with.
    Rounded(String),
}

impl Index {
    /// Returns how often `oddity` occurs, with its first occurrence.
    pub fn found(&self, oddity: Oddity) -> Option<(u64, &Example)> {
        let example = self.examples.iter().find(|example| example.oddity == oddity)?;
        Some((self.counts.of(oddity), example))
    }

    fn rounded_channel(&self) -> Option<String> {
        let is_rounded = |stats: &Stats| LONG_COUNTERS.contains(&stats.max.max(-stats.min));
        let mut channels = self.channels.iter();
        channels
            .find(|channel| self.stats(channel.id).is_some_and(is_rounded))
            .map(|channel| channel.name.clone())
    }

    /// The gravest comes first.
    pub fn doubts(&self) -> Vec<Doubt> {
        let of = |oddity, doubt: fn(u64, Example) -> Doubt| {
            self.found(oddity).map(|(count, first)| doubt(count, first.clone()))
        };
        let names = self.account().and_then(|account| account.doubt);
        let doubts = [
            self.sheets().is_some_and(|sheets| sheets.has_mixed_dates).then_some(Doubt::MixedDates),
            (names == Some(NamesDoubt::MoreNames)).then_some(Doubt::MoreNames),
            (names == Some(NamesDoubt::FewerNames)).then_some(Doubt::FewerNames),
            self.account().and_then(|account| account.other_times.clone()).map(Doubt::OtherTimes),
            self.account().is_some_and(|account| account.starts_again).then_some(Doubt::StartsAgain),
            of(Oddity::Suspect, Doubt::Suspects),
            // The numbers that the user named are in no doubt.
            of(Oddity::Placeholder, Doubt::Placeholders).filter(|_| self.choices().missing.is_none()),
            of(Oddity::Words, Doubt::Words),
            // A sheet stores nothing for the empty cells at the end of a row.
            of(Oddity::ShortRow, Doubt::ShortRows).filter(|_| self.sheets().is_none()),
            self.rounded_channel().map(Doubt::Rounded),
        ];
        doubts.into_iter().flatten().collect()
    }
}
