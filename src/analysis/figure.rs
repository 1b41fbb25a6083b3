//! A figure that a report works out for each day.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Bounds, ChannelError, ValueRange};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Sum,
    Hours(ValueRange),
    DegreeDays { base: f64, cap: Option<f64> },
}

/// It is written `sum:CHANNEL`, `hours:CHANNEL=MIN..MAX` or `degree-days:CHANNEL=BASE..CAP`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Figure {
    pub channel: String,
    pub measure: Measure,
    /// JSON names a figure as it was typed.
    typed: String,
}

impl Figure {
    /// A report has room for so many.
    pub const MOST: usize = 12;

    pub fn new(channel: &str, measure: Measure) -> Self {
        let typed = match measure {
            Measure::Sum => format!("sum:{channel}"),
            Measure::Hours(range) => format!("hours:{channel}={range}"),
            Measure::DegreeDays { base, cap } => {
                format!("degree-days:{channel}={}", ValueRange(Bounds { least: Some(base), most: cap }))
            }
        };
        Self { channel: channel.to_owned(), measure, typed }
    }
}

impl FromStr for Figure {
    type Err = ChannelError;

    fn from_str(text: &str) -> Result<Self, ChannelError> {
        let parse = || {
            let (word, rest) = text.split_once(':')?;
            let ranged = || {
                rest.rsplit_once('=')
                    .and_then(|(channel, range)| Some((channel, range.parse::<ValueRange>().ok()?)))
            };
            let (channel, measure) = match &*word.trim().to_lowercase() {
                "sum" => (rest, Measure::Sum),
                "hours" => ranged().map(|(channel, range)| (channel, Measure::Hours(range)))?,
                "degree-days" => {
                    let (channel, ValueRange(Bounds { least, most })) = ranged()?;
                    (channel, Measure::DegreeDays { base: least?, cap: most })
                }
                _ => return None,
            };
            let channel = Some(channel.trim().to_owned()).filter(|channel| !channel.is_empty())?;
            Some(Self { channel, measure, typed: text.to_owned() })
        };
        parse().ok_or_else(|| ChannelError::Figure(text.to_owned()))
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.typed)
    }
}
