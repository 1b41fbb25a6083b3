//! How a station is looked after unattended: when it is collected, what follows, and what counts as wrong.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use jiff::civil::Time;

use super::InputError;
use crate::analysis::Bounds;

const MINUTE: u64 = 60;
const HOUR: u64 = 60 * MINUTE;
const DAY: u64 = 24 * HOUR;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CollectionSettings {
    pub schedule: Option<Schedule>,
    /// The station is kept connected, and a row is added this often.
    pub record: Option<Interval>,
    pub source: CollectFrom,
    pub call_limit: Option<Interval>,
    /// A clock that is further off than this is set.
    pub max_drift: Option<Interval>,
    /// This file is exported again after each collection.
    pub export: Option<PathBuf>,
    pub silent_after: Option<Interval>,
    pub limits: Limits,
}

impl CollectionSettings {
    /// A dialled station without a limit of its own gets this one.
    pub const USUAL_CALL_LIMIT: Interval = Interval(30 * MINUTE);

    /// The default is three missed collections and at least two hours, or three missed rows and five minutes.
    pub fn longest_silence(&self) -> Option<Duration> {
        let three = |period: Duration, least| (period * 3).max(Duration::from_secs(least));
        let of_recording = self.record.map(|every| three(every.length(), 5 * MINUTE));
        let of_schedule = self.schedule.map(|schedule| three(schedule.period(), 2 * HOUR));
        self.silent_after.map(Interval::length).or(of_recording).or(of_schedule)
    }
}

/// This chooses what is collected from a device that also sends text messages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::EnumString, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum CollectFrom {
    #[default]
    Logs,
    Sms,
    Both,
}

impl CollectFrom {
    pub const ALL: [Self; 3] = [Self::Logs, Self::Sms, Self::Both];

    pub fn code(self) -> &'static str {
        self.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Schedule {
    Every(Interval),
    /// The time follows the PC's clock, summer and winter.
    Daily(TimeOfDay),
}

impl Schedule {
    pub fn period(self) -> Duration {
        match self {
            Self::Every(interval) => interval.length(),
            Self::Daily(_) => Interval::DAY.length(),
        }
    }
}

/// An interval is whole seconds, written `90s`, `15m`, `6h` or `2d`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Interval(u64);

impl Interval {
    pub const DAY: Self = Self(DAY);
    pub const OF_SCHEDULE: RangeInclusive<Self> = Self(MINUTE)..=Self(30 * DAY);
    pub const OF_RECORDING: RangeInclusive<Self> = Self(1)..=Self(DAY);
    pub const OF_EXCURSION: RangeInclusive<Self> = Self(1)..=Self(7 * DAY);
    pub const OF_CALL: RangeInclusive<Self> = Self(MINUTE)..=Self(DAY);
    /// Two clocks that drop their fractions can seem a few seconds apart.
    pub const OF_DRIFT: RangeInclusive<Self> = Self(5)..=Self(DAY);
    pub const OF_SILENCE: RangeInclusive<Self> = Self(MINUTE)..=Self(365 * DAY);

    /// Returns the nearest interval that a recording can have.
    pub fn of_recording(length: Duration) -> Self {
        Self(length.as_secs()).clamp(*Self::OF_RECORDING.start(), *Self::OF_RECORDING.end())
    }

    pub fn length(self) -> Duration {
        Duration::from_secs(self.0)
    }

    pub fn parse(text: &str, range: RangeInclusive<Self>) -> Result<Self, InputError> {
        let text = text.trim().to_lowercase();
        let unit = text.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let seconds = match unit.trim() {
            "s" | "sec" => 1,
            "m" | "min" => MINUTE,
            "h" | "ora" | "ore" => HOUR,
            "d" | "g" | "gg" => DAY,
            _ => 0,
        };
        let count: u32 = text[..text.len() - unit.len()].parse().unwrap_or(0);
        Some(Self(u64::from(count) * seconds))
            .filter(|interval| range.contains(interval))
            .ok_or(InputError::Interval(range))
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units = [(DAY, 'd'), (HOUR, 'h'), (MINUTE, 'm')];
        let (unit, letter) =
            units.into_iter().find(|(unit, _)| self.0.is_multiple_of(*unit)).unwrap_or((1, 's'));
        write!(out, "{}{letter}", self.0 / unit)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeOfDay(pub Time);

impl FromStr for TimeOfDay {
    type Err = InputError;

    /// Accepts `6:30`, `06.30`, and TOML's own `06:30:00`.
    fn from_str(text: &str) -> Result<Self, InputError> {
        let parts: Vec<&str> = text.trim().split([':', '.']).collect();
        let time = || match parts[..] {
            [hour, minute] | [hour, minute, "00"] if minute.len() == 2 => {
                Time::new(hour.parse().ok()?, minute.parse().ok()?, 0, 0).ok()
            }
            _ => None,
        };
        time().map(Self).ok_or(InputError::TimeOfDay)
    }
}

impl fmt::Display for TimeOfDay {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:02}:{:02}", self.0.hour(), self.0.minute())
    }
}

/// A channel should stay within its limit, which is written `Temp(C)=5..35` or `U.(%)=..90 for 2h`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limit {
    pub channel: String,
    pub bounds: Bounds,
    /// A shorter excursion raises no alert.
    pub least_duration: Option<Interval>,
}

impl Limit {
    /// Returns the channel, both ends and the least duration, as typed.
    pub fn parts(text: &str) -> Option<[&str; 4]> {
        let (channel, rest) = text.rsplit_once('=')?;
        let (range, duration) = rest.split_once(" for ").unwrap_or((rest, ""));
        // The split is from the right, so that `5.` keeps its point while it is being typed.
        range.rsplit_once("..").map(|(least, most)| [channel, least, most, duration])
    }

    /// This is the reverse of [`Self::parts`].
    pub fn join([channel, least, most, duration]: [&str; 4]) -> String {
        let word = if duration.is_empty() { "" } else { " for " };
        format!("{channel}={least}..{most}{word}{duration}")
    }

    fn parse(text: &str) -> Result<Self, InputError> {
        let end = |text: &str| match text.trim() {
            "" => Ok(None),
            number => {
                let value = number.replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite());
                value.map(Some).ok_or(InputError::Limit)
            }
        };
        let [channel, least, most, duration] = Self::parts(text).ok_or(InputError::Limit)?;
        let (least, most) = (end(least)?, end(most)?);
        let is_ordered = least.zip(most).map_or(least != most, |(least, most)| least <= most);
        if !is_ordered || channel.trim().is_empty() {
            return Err(InputError::Limit);
        }
        let is_zero = |text: &str| text.trim().trim_end_matches(char::is_alphabetic).trim_end() == "0";
        let duration = Some(duration).filter(|duration| !duration.trim().is_empty() && !is_zero(duration));
        Ok(Self {
            channel: channel.trim().to_owned(),
            bounds: Bounds { least, most },
            least_duration: duration.map(|text| Interval::parse(text, Interval::OF_EXCURSION)).transpose()?,
        })
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [least, most] = [self.bounds.least, self.bounds.most]
            .map(|end| end.map(|end| end.to_string()).unwrap_or_default());
        let duration = self.least_duration.map(|duration| duration.to_string()).unwrap_or_default();
        out.write_str(&Self::join([&self.channel, &least, &most, &duration]))
    }
}

/// The text has one limit on each line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Limits(pub Vec<Limit>);

impl FromStr for Limits {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        text.lines().map(Limit::parse).collect::<Result<_, _>>().map(Self)
    }
}

impl fmt::Display for Limits {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.iter().map(Limit::to_string).collect::<Vec<_>>().join("\n"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_need_a_unit_and_keep_to_their_range() {
        let parse = |text| Interval::parse(text, Interval::OF_SCHEDULE).map(|interval| interval.to_string());
        assert_eq!(
            [" 6 H", "90min", "48h", "120s"].map(|text| parse(text).unwrap()),
            ["6h", "90m", "2d", "2m"]
        );
        for text in ["6", "h", "0m", "59s", "31d", "-1h", "1.5h", "99999999999999999999h", "６h"] {
            assert_eq!(parse(text), Err(InputError::Interval(Interval::OF_SCHEDULE)), "{text}");
        }
    }

    #[test]
    fn times_of_day() {
        assert_eq!(
            ["6.30", "06:30:00"].map(|text| text.parse::<TimeOfDay>().unwrap().to_string()),
            ["06:30"; 2]
        );
        assert!(["24:00", "6", "6:3", "6:30:15"].iter().all(|text| text.parse::<TimeOfDay>().is_err()));
    }

    #[test]
    fn limits_take_any_name_and_either_decimal_mark() {
        let limits: Limits = "a=b (C) = -5,5 .. 35\nU.(%)=..90 for 120 min".parse().unwrap();
        assert_eq!(limits.to_string(), "a=b (C)=-5.5..35\nU.(%)=..90 for 2h");
        assert_eq!(
            [-6.0, -5.5, 35.0, 36.0].map(|value| limits.0[0].bounds.passed_by(value).map(|(_, end)| end)),
            [Some(-5.5), None, None, Some(35.0)]
        );
        assert!(
            ["T", "T=..", "=1..2", "T=3..2", "T=nan..", "T=5", "T=1.. for 5"]
                .iter()
                .all(|text| text.parse::<Limits>().is_err())
        );
    }
}
