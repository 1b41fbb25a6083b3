//! From a raw number to a true value: a scale, then an offset, then a valid range.

use std::fmt;
use std::str::FromStr;

use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

use super::{Bounds, ChannelError};

/// These are the usual signals, each with its lowest and highest reading.
pub const SIGNALS: [(&str, [f64; 2]); 6] = [
    ("4-20mA", [4.0, 20.0]),
    ("0-20mA", [0.0, 20.0]),
    ("0-10V", [0.0, 10.0]),
    ("2-10V", [2.0, 10.0]),
    ("0-5V", [0.0, 5.0]),
    ("1-5V", [1.0, 5.0]),
];
/// No number that a user types is larger, so that sums of converted values stay finite.
const LARGEST_NUMBER: f64 = 1e15;
pub(super) const MOST_DECIMALS: u8 = 9;

/// Reads a number with either decimal mark.
pub fn parse_number(text: &str) -> Result<f64, ChannelError> {
    let number = text.trim().replace(',', ".").replace('\u{2212}', "-").parse::<f64>().ok();
    number
        .filter(|number| number.abs() <= LARGEST_NUMBER)
        .ok_or_else(|| ChannelError::Number(text.trim().to_owned()))
}

/// Removes the noise of binary arithmetic beyond the ninth decimal, so that 2.8 less 0.8 is 2.
#[inline]
pub fn tidy(value: f64) -> f64 {
    // Adding this leaves no bits for a fraction, which rounds without a call.
    const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
    if value.abs() < 1e6 { (value * 1e9 + ROUNDER - ROUNDER) / 1e9 } else { value }
}

/// Two raw readings, each with the value that it stands for. It is written `4=0,20=10`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Scale {
    pub raw: [f64; 2],
    pub values: [f64; 2],
}

impl Scale {
    pub fn new(raw: [f64; 2], values: [f64; 2]) -> Result<Self, ChannelError> {
        let scale = Self { raw, values };
        let is_sound = scale.gain() != 0.0 && scale.gain().abs() <= LARGEST_NUMBER;
        if is_sound { Ok(scale) } else { Err(ChannelError::Scale) }
    }

    fn gain(self) -> f64 {
        (self.values[1] - self.values[0]) / (self.raw[1] - self.raw[0])
    }
}

impl FromStr for Scale {
    type Err = ChannelError;

    /// Also reads `4=0;20=1,6`, which has a decimal comma, and a signal with its values, as `4-20mA:0..10`.
    fn from_str(text: &str) -> Result<Self, ChannelError> {
        let numbers =
            |[first, second]: [&str; 2]| Some([parse_number(first).ok()?, parse_number(second).ok()?]);
        let of_signal = || {
            let (name, values) = text.split_once(':')?;
            let (_, raw) = SIGNALS
                .into_iter()
                .find(|(signal, _)| signal.eq_ignore_ascii_case(&name.replace(' ', "")))?;
            Some((raw, numbers(values.split_once("..")?.into())?))
        };
        let of_points = || {
            let (first_raw, rest) = text.split_once('=')?;
            let (middle, last_value) = rest.split_once('=')?;
            let has_one_comma = middle.matches(',').count() == 1;
            let (first_value, last_raw) = (middle.split_once(';').or_else(|| middle.split_once(", ")))
                .or_else(|| middle.split_once(',').filter(|_| has_one_comma))?;
            Some((numbers([first_raw, last_raw])?, numbers([first_value, last_value])?))
        };
        let (raw, values) = of_signal().or_else(of_points).ok_or(ChannelError::Scale)?;
        Self::new(raw, values)
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}={},{}={}", self.raw[0], self.values[0], self.raw[1], self.values[1])
    }
}

/// Values between two ends, both included. It is written `MIN..MAX`, and either end may be left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct ValueRange(pub Bounds);

impl ValueRange {
    pub fn between(least: &str, most: &str) -> Result<Self, ChannelError> {
        let end = |text: &str| (!text.trim().is_empty()).then(|| parse_number(text)).transpose();
        let range = Self(Bounds { least: end(least)?, most: end(most)? });
        let [least, most] = range.ends();
        if least <= most { Ok(range) } else { Err(ChannelError::Range) }
    }

    pub fn ends(self) -> [f64; 2] {
        [self.0.least.unwrap_or(f64::MIN), self.0.most.unwrap_or(f64::MAX)]
    }
}

impl FromStr for ValueRange {
    type Err = ChannelError;

    fn from_str(text: &str) -> Result<Self, ChannelError> {
        let (least, most) = text.rsplit_once("..").ok_or(ChannelError::Range)?;
        Self::between(least, most).map_err(|_| ChannelError::Range)
    }
}

impl fmt::Display for ValueRange {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [least, most] =
            [self.0.least, self.0.most].map(|end| end.map(|end| end.to_string()).unwrap_or_default());
        write!(out, "{least}..{most}")
    }
}

/// Stores each of these types as the text that users type.
macro_rules! stored_as_text {
    ($($type:ty),+) => {$(
        impl TryFrom<String> for $type {
            type Error = ChannelError;

            fn try_from(text: String) -> Result<Self, ChannelError> {
                text.parse()
            }
        }

        impl From<$type> for String {
            fn from(value: $type) -> Self {
                value.to_string()
            }
        }
    )+};
}
stored_as_text!(Scale, ValueRange, super::Formula, super::Figure);

/// What is applied to a channel from one time on. A part that is not given stays as it was before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Calibration {
    /// Without a time, it applies from the first sample.
    pub from: Option<DateTime>,
    pub scale: Option<Scale>,
    pub offset: Option<f64>,
    pub valid: Option<ValueRange>,
}

impl Calibration {
    pub fn is_empty(&self) -> bool {
        (self.scale, self.offset, self.valid) == (None, None, None)
    }

    pub fn after(self, earlier: Self) -> Self {
        Self {
            from: self.from,
            scale: self.scale.or(earlier.scale),
            offset: self.offset.or(earlier.offset),
            valid: self.valid.or(earlier.valid),
        }
    }

    pub(super) fn check(&self) -> Result<(), ChannelError> {
        self.offset.map_or(Ok(()), |offset| parse_number(&offset.to_string()).map(drop))
    }

    pub(super) fn line(self) -> Line {
        let (gain, start) = self
            .scale
            .map_or((1.0, 0.0), |scale| (scale.gain(), scale.values[0] - scale.raw[0] * scale.gain()));
        let offset = self.offset.unwrap_or(0.0);
        let offset_decimals = offset.to_string().split_once('.').map_or(0, |(_, digits)| digits.len());
        Line {
            gain,
            intercept: start + offset,
            offset,
            valid: self.valid.unwrap_or_default().ends(),
            least_decimals: offset_decimals.min(MOST_DECIMALS.into()) as u8,
            // The margin keeps a rounding error from adding a decimal to a gain of exactly 0.1.
            more_decimals: (-gain.abs().log10() - 1e-9).ceil() as i32,
        }
    }
}

/// A calibration, ready to be applied.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub gain: f64,
    intercept: f64,
    offset: f64,
    valid: [f64; 2],
    least_decimals: u8,
    more_decimals: i32,
}

impl Line {
    pub fn changes_values(&self) -> bool {
        (self.gain, self.intercept) != (1.0, 0.0)
    }

    /// Returns NaN for a value that is not valid.
    #[inline]
    pub fn apply(&self, raw: f64) -> f64 {
        self.if_valid(if self.changes_values() { tidy(raw * self.gain + self.intercept) } else { raw })
    }

    /// An offset turns an angle past north. A reading that was no angle is left as it is, for the valid range to catch.
    pub fn apply_to_angle(&self, raw: f64) -> f64 {
        let value = raw * self.gain + self.intercept;
        let is_turned = self.offset != 0.0 && (0.0..=360.0).contains(&tidy(value - self.offset));
        if is_turned { self.if_valid(tidy(tidy(value).rem_euclid(360.0))) } else { self.apply(raw) }
    }

    #[inline]
    fn if_valid(&self, value: f64) -> f64 {
        if self.valid[0] <= value && value <= self.valid[1] { value } else { f64::NAN }
    }

    /// Returns what `count` valid values come to, whose raw numbers add up to `sum`.
    pub fn apply_to_sum(&self, sum: f64, count: u32) -> f64 {
        sum * self.gain + self.intercept * f64::from(count)
    }

    /// Returns as many decimals as it takes to show one step of a raw number with `raw` decimals.
    pub fn decimals(&self, raw: u8) -> u8 {
        let needed = (i32::from(raw) + self.more_decimals).clamp(0, MOST_DECIMALS.max(raw).into());
        (needed as u8).max(self.least_decimals)
    }
}
