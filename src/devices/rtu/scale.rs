//! Input ranges, and the user's word on what a count is worth in one. The manual does not say.

use std::fmt;
use std::str::FromStr;

/// Its number is its code in the unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    Volts50 = 1,
    Volts20,
    Volts2,
    Milliamps20,
}

impl Range {
    const ALL: [Self; 4] = [Self::Volts50, Self::Volts20, Self::Volts2, Self::Milliamps20];

    /// Returns `None` for a channel that is off, and for a code that the register table does not list.
    pub(super) fn from_code(code: u16) -> Option<Self> {
        Self::ALL.into_iter().find(|range| *range as u16 == code)
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|range| range.to_string().eq_ignore_ascii_case(name))
    }

    pub fn full_scale(self) -> f64 {
        match self {
            Self::Volts50 => 50.0,
            Self::Volts20 | Self::Milliamps20 => 20.0,
            Self::Volts2 => 2.0,
        }
    }

    pub fn unit(self) -> &'static str {
        if self == Self::Milliamps20 { "mA" } else { "V" }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.full_scale(), self.unit())
    }
}

/// A scale is written `20V:10000=20`: in that range, so many counts are so many volts. It holds for no other range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub range: Range,
    counts: i32,
    value: f64,
}

/// Its value is finite.
impl Eq for Scale {}

pub type Scales = [Option<Scale>; 2];

impl Scale {
    /// With fewer, one count of noise would be over 1% of the scale.
    pub const LEAST_COUNTS: i32 = 100;

    pub fn new(range: Range, counts: i32, value: f64) -> Option<Self> {
        let sound = (Self::LEAST_COUNTS..=32_768).contains(&counts.saturating_abs())
            && (1e-4..=1e6).contains(&value.abs());
        sound.then_some(Self { range, counts, value })
    }

    /// Returns the scale that turned `counts` into a saved `value`. It is good only for levels that are no greater.
    pub(super) fn from_saved(range: Range, counts: i32, value: f64) -> Option<Self> {
        (counts != 0 && value.is_normal()).then_some(Self { range, counts, value })
    }

    pub fn apply(self, counts: i64) -> f64 {
        counts as f64 * self.value / f64::from(self.counts)
    }

    /// Returns `counts` in the range's unit, as a log holds it. Adding zero turns -0 into 0.
    pub(super) fn cell(self, counts: i64) -> String {
        format!("{:.*}", self.decimals(), self.apply(counts) + 0.0)
    }

    /// Returns the scale for a deviation, which stays positive even if the meter's leads were the other way round.
    #[must_use]
    pub fn unsigned(self) -> Self {
        Self { counts: self.counts.saturating_abs(), value: self.value.abs(), ..self }
    }

    /// Returns as many decimals as it takes to show one count.
    pub fn decimals(self) -> usize {
        // The margin keeps a rounding error from adding a decimal to exactly 0.001.
        (-self.apply(1).abs().log10() - 1e-9).ceil().clamp(0.0, 9.0) as usize
    }
}

impl FromStr for Scale {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let text = text.replace(' ', "").replace(',', ".");
        let parse = || {
            let (range, rest) = text.split_once(':')?;
            let (counts, value) = rest.split_once('=')?;
            Self::new(Range::named(range)?, counts.parse().ok()?, value.parse().ok()?)
        };
        parse().ok_or(())
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}={}", self.range, self.counts, self.value)
    }
}
