//! The unit's sampling period and ranges as last seen. Its messages give neither, and mean little without them.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::Range;

pub(super) const SAMPLING: u16 = 1002;
const PERIODS: [u64; 11] = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600];

/// The codes in registers 41003 to 41005, where they are known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Sampling {
    period: Option<u16>,
    range_1: Option<u16>,
    range_2: Option<u16>,
}

impl Sampling {
    pub(super) fn of(codes: [u16; 3]) -> Self {
        let [period, range_1, range_2] = codes.map(Some);
        Self { period, range_1, range_2 }
    }

    pub fn is_unknown(&self) -> bool {
        *self == Self::default()
    }

    /// Takes note of a write to a holding register, if it is one of the three.
    pub(super) fn note(&mut self, address: u16, code: u16) {
        match address.checked_sub(SAMPLING) {
            Some(0) => self.period = Some(code),
            Some(1) => self.range_1 = Some(code),
            Some(2) => self.range_2 = Some(code),
            _ => {}
        }
    }

    /// Returns `None` also for a code that the manual does not list.
    pub fn period(self) -> Option<Duration> {
        PERIODS.get(usize::from(self.period?)).copied().map(Duration::from_secs)
    }

    /// Returns the code of a channel that is on, in a range that the register table does not list.
    pub fn unlisted_range(self, channel: usize) -> Option<u16> {
        [self.range_1, self.range_2][channel].filter(|&code| code != 0 && Range::from_code(code).is_none())
    }

    /// Each range as a log's header names it: `20V`, `off`, or `#5` for an unlisted one.
    pub fn range_names(self) -> [Option<String>; 2] {
        let name = |code| match (code, Range::from_code(code)) {
            (0, _) => "off".to_owned(),
            (_, Some(range)) => range.to_string(),
            (_, None) => format!("#{code}"),
        };
        [self.range_1, self.range_2].map(|code| code.map(name))
    }
}
