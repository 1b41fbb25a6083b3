//! The unit's logs: their records (manual, 6.4), and the columns that they become.

use std::path::{Path, PathBuf};

use super::{RtuError, Scale, Scales};
use crate::logfile::Stamp;

const MINUTE_FIGURES: [&str; 3] = ["min", "avg", "max"];
/// The figures come in the order of the SMS. SD is the standard deviation.
pub const DAILY_FIGURES: [&str; 10] = [
    "avg",
    "out count",
    "out time(s)",
    "min",
    "max",
    "hour min",
    "hour max",
    "hour SD min",
    "hour SD max",
    "SD",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Log {
    Minute = 1,
    Daily = 2,
    Second = 3,
    /// This log is kept only on the PC, apart from the others so that it cannot hide entries not yet downloaded.
    Sms,
}

impl Log {
    pub const IN_UNIT: [Self; 3] = [Self::Minute, Self::Daily, Self::Second];

    /// Returns its name on the command line.
    pub fn code(self) -> &'static str {
        self.into()
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Minute => "Campo microRTU minute log",
            Self::Daily => "Campo microRTU daily log",
            Self::Second => "Campo microRTU second log",
            Self::Sms => "Campo microRTU SMS log",
        }
    }

    /// The station's file is the minute log, and the others lie beside it.
    pub fn beside(self, file: &Path) -> PathBuf {
        if self == Self::Minute {
            return file.to_owned();
        }
        let mut name = file.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{}.dat", self.code()));
        file.with_file_name(name)
    }

    fn figures(self) -> &'static [&'static str] {
        match self {
            Self::Minute => &MINUTE_FIGURES,
            Self::Daily => &DAILY_FIGURES,
            Self::Second | Self::Sms => &[""],
        }
    }

    /// Returns the names of the raw counts, which come first in every row: all of channel 1, then all of channel 2.
    pub(super) fn raw_names(self) -> Vec<String> {
        let of_channel = |channel| {
            self.figures().iter().map(move |figure| format!("CH{channel} {figure}").trim_end().to_owned())
        };
        of_channel(1).chain(of_channel(2)).collect()
    }

    /// Returns the raw columns that are also given in volts, where there is a scale.
    pub(super) fn scaled(self, scales: Scales) -> Vec<(usize, Scale)> {
        let figures = self.figures();
        let wanted = |column: &usize| {
            self != Self::Daily || ["avg", "min", "max"].contains(&figures[column % figures.len()])
        };
        (0..2 * figures.len())
            .filter(wanted)
            .filter_map(|column| Some((column, scales[column / figures.len()]?)))
            .collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    /// The minute of the day is all that the unit keeps of an entry's time.
    pub minute: i64,
    pub values: Vec<i64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Unwritten,
    /// The entry is still being recorded.
    Open,
    Entry(Entry),
}

impl Slot {
    pub fn entry(&self) -> Option<&Entry> {
        match self {
            Self::Entry(entry) => Some(entry),
            Self::Unwritten | Self::Open => None,
        }
    }

    pub fn parse(log: Log, words: &[u16]) -> Result<Self, RtuError> {
        let signed = |word: u16| i64::from(word.cast_signed());
        let values = match (log, words.len()) {
            (Log::Minute, 7) => [1, 3, 5, 2, 4, 6].map(|at| signed(words[at])).into(),
            // The manual's table skips register 7, which may be a gap or a slip.
            (Log::Daily, length @ (25 | 26)) => {
                let long = |pair: &[u16]| i64::from(pair[0]) | i64::from(pair[1]) << 16;
                // A unit of 25 may serve 26 all the same. No day has more seconds out of limits than it has seconds.
                let fits =
                    |start: usize| [start, start + 2].iter().all(|&at| long(&words[at..]) <= 2 * Stamp::DAY);
                let rest = &words[if length == 26 && (fits(8) || !fits(7)) { 8 } else { 7 }..];
                let of_channel = |channel: usize| {
                    let first = [
                        signed(words[1 + channel]),
                        long(&words[3 + 2 * channel..]),
                        long(&rest[2 * channel..]),
                    ];
                    let levels = [4, 6, 8, 10].map(|at| signed(rest[at + channel]));
                    first.into_iter().chain(levels).chain([12, 14, 16].map(|at| rest[at + channel].into()))
                };
                of_channel(0).chain(of_channel(1)).collect()
            }
            (_, length) => return Err(RtuError::RecordLength(length)),
        };
        Ok(match (words[0] >> 14, i64::from(words[0] & 0x3FFF)) {
            (0b01, minute @ ..1440) => Self::Entry(Entry { minute, values }),
            _ if words[0] >> 14 == 0 || words[0] == 0xFFFF => Self::Unwritten,
            _ => Self::Open,
        })
    }
}

/// The daily log's last column gives the day that a row sums up, as 20250303. The row's own time may be either midnight.
pub(super) const DAY_COLUMN: &str = "Day";

pub(super) fn minute_of(time: Stamp) -> i64 {
    time.0.rem_euclid(Stamp::DAY) / 60
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_daily_entry_of_25_words_reads_the_same_with_a_26th_after_it() {
        let mut words: Vec<u16> = (0..25).map(|at| 100 + at).collect();
        (words[0], words[8], words[10]) = (0x4000, 0, 0);
        let short = Slot::parse(Log::Daily, &words);
        assert!(matches!(&short, Ok(Slot::Entry(entry)) if entry.values[2] == 107));
        assert_eq!(Slot::parse(Log::Daily, &[&words[..], &[0x4001]].concat()), short);
        assert_eq!(Slot::parse(Log::Daily, &[&words[..7], &[9], &words[7..]].concat()), short);
    }
}
