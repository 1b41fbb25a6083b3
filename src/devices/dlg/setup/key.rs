//! The names of the logger's settings, and the manual's limits for each (specifications, and steps ca5 to ca12).

use std::fmt;
use std::str::FromStr;

use super::ValueError;

pub const LONGEST_NAME: usize = 7;
/// The manual gives no limit, and its example has 64 characters. A logger that takes fewer rings its bell.
pub const LONGEST_TITLE: usize = 120;
/// The sign and the decimal point count too.
const LONGEST_NUMBER: usize = 8;
const LONGEST_PERIOD: u32 = 86_400;
/// These are the seconds behind the letters `A` to `R`. After `S` the logger asks for a number.
pub const STANDARD_PERIODS: [u32; 18] =
    [1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 18_000, 36_000, 43_200, 86_400];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, strum::Display, strum::EnumString)]
#[strum(ascii_case_insensitive)]
pub enum ChannelKind {
    #[strum(serialize = "OUT")]
    Output,
    #[strum(serialize = "IN")]
    Digital,
    #[strum(serialize = "AIN")]
    Analog,
}

/// A terminal of the board, such as `AIN3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Channel {
    pub kind: ChannelKind,
    pub number: u8,
}

impl Channel {
    pub fn parse(word: &str) -> Option<Self> {
        let (kind, number) = word.split_at(word.find(|letter: char| letter.is_ascii_digit())?);
        Some(Self { kind: kind.parse().ok()?, number: number.parse().ok()? })
    }

    /// Returns the settings that such a channel can have, in the order in which the logger asks for them.
    pub fn parts(self) -> &'static [Part] {
        match self.kind {
            ChannelKind::Output => &[Part::Name],
            ChannelKind::Digital => &[Part::Name, Part::Type, Part::Scale, Part::Pulses],
            ChannelKind::Analog => &[Part::Name, Part::Type, Part::Scale],
        }
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.kind, self.number)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Part {
    Name,
    Type,
    /// The measured quantity at both ends of the input's range.
    Scale,
    /// The counts, or the frequencies, that stand for the ends of the scale.
    Pulses,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Key {
    Language,
    Period,
    Title,
    Filtered,
    Of(Channel, Part),
}

impl Key {
    pub const GENERAL: [Self; 4] = [Self::Language, Self::Period, Self::Title, Self::Filtered];

    /// Returns the values of a setting that is chosen with a letter, in the order of the logger's letters.
    pub fn choices(self) -> &'static [&'static str] {
        match self {
            Self::Language => &["en", "it"],
            Self::Filtered => &["false", "true"],
            Self::Of(Channel { kind: ChannelKind::Digital, .. }, Part::Type) => {
                &["boolean", "counter", "frequency"]
            }
            Self::Of(_, Part::Type) => &["A", "B", "C", "D"],
            _ => &[],
        }
    }

    pub fn is_range(self) -> bool {
        matches!(self, Self::Of(_, Part::Scale | Part::Pulses))
    }

    /// Returns the one spelling of `typed`, if the logger can hold it. A range may lack one of its ends.
    pub fn check(self, typed: &str) -> Result<String, ValueError> {
        let typed = typed.trim();
        let value = match self {
            Self::Period => {
                period_seconds(typed).filter(|seconds| *seconds <= LONGEST_PERIOD).map(period_text)
            }
            Self::Title => typable(typed, LONGEST_TITLE),
            Self::Of(_, Part::Name) => typable(typed, LONGEST_NAME).filter(|name| !name.is_empty()),
            Self::Of(_, Part::Scale) => range(typed, |number| number.len() <= LONGEST_NUMBER),
            Self::Of(_, Part::Pulses) => range(typed, |number| number.parse::<u16>().is_ok()),
            Self::Language | Self::Filtered | Self::Of(_, Part::Type) => self.choice(typed),
        };
        value.ok_or(ValueError::Invalid(self))
    }

    fn choice(self, typed: &str) -> Option<String> {
        let typed = typed.to_lowercase();
        let word = match (self, typed.as_str()) {
            (Self::Language, "e" | "english" | "inglese") => "en",
            (Self::Language, "i" | "italian" | "italiano") => "it",
            (_, word) => word,
        };
        self.choices().iter().find(|choice| choice.eq_ignore_ascii_case(word)).map(ToString::to_string)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Language => out.write_str("language"),
            Self::Period => out.write_str("period"),
            Self::Title => out.write_str("title"),
            Self::Filtered => out.write_str("filtered"),
            Self::Of(channel, part) => write!(out, "{channel}.{part}"),
        }
    }
}

impl FromStr for Key {
    type Err = ValueError;

    fn from_str(typed: &str) -> Result<Self, ValueError> {
        let typed = typed.trim();
        let of_channel = || {
            let (channel, part) = typed.split_once('.')?;
            let (channel, part) = (Channel::parse(channel)?, part.parse().ok()?);
            channel.parts().contains(&part).then_some(Self::Of(channel, part))
        };
        let general = Self::GENERAL.into_iter().find(|key| key.to_string().eq_ignore_ascii_case(typed));
        general.or_else(of_channel).ok_or_else(|| ValueError::UnknownKey(typed.chars().take(40).collect()))
    }
}

/// A control character would be taken for a key of the dialogue, and the log holds only ASCII.
fn typable(text: &str, longest: usize) -> Option<String> {
    (text.len() <= longest && text.bytes().all(|byte| matches!(byte, b' '..=b'~'))).then(|| text.to_owned())
}

/// The ends must differ, because the logger divides by their difference.
fn range(typed: &str, fits: impl Fn(&str) -> bool) -> Option<String> {
    let end = |end: &str| match end.trim() {
        "" => Some(String::new()),
        end => plain_number(end).filter(|number| fits(number)),
    };
    let (from, to) = typed.split_once("..")?;
    let (from, to) = (end(from)?, end(to)?);
    (from != to).then(|| format!("{from}..{to}"))
}

/// Drops the zeros with which the logger pads a number, so that `100.0000` and `100` are one value.
pub(super) fn plain_number(typed: &str) -> Option<String> {
    let (sign, digits) = match typed.strip_prefix('-') {
        Some(digits) => ("-", digits),
        None => ("", typed.strip_prefix('+').unwrap_or(typed)),
    };
    let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
    let all = || whole.bytes().chain(fraction.bytes());
    if all().next().is_none() || !all().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    Some(match (whole.trim_start_matches('0'), fraction.trim_end_matches('0')) {
        ("", "") => "0".to_owned(),
        (whole, "") => format!("{sign}{whole}"),
        ("", fraction) => format!("{sign}0.{fraction}"),
        (whole, fraction) => format!("{sign}{whole}.{fraction}"),
    })
}

/// A bare number counts seconds.
pub(super) fn period_seconds(typed: &str) -> Option<u32> {
    let (count, unit) =
        typed.split_at(typed.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(typed.len()));
    let unit = match unit.trim().to_lowercase().as_str() {
        "" | "s" | "sec" => 1,
        "m" | "min" => 60,
        "h" => 3600,
        "d" | "g" => 86_400,
        _ => return None,
    };
    count.parse::<u32>().ok()?.checked_mul(unit).filter(|seconds| *seconds > 0)
}

pub fn period_text(seconds: u32) -> String {
    match seconds {
        _ if seconds.is_multiple_of(3600) => format!("{}h", seconds / 3600),
        _ if seconds.is_multiple_of(60) => format!("{}m", seconds / 60),
        _ => format!("{seconds}s"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(pair: &str) -> Option<String> {
        let (key, value) = pair.split_once('=').unwrap();
        key.parse::<Key>().unwrap().check(value).ok()
    }

    #[test]
    fn values_at_the_limits_get_one_spelling() {
        for (pair, spelt) in [
            ("language=Italiano", "it"),
            ("PERIOD=120", "2m"),
            ("period=90 s", "90s"),
            ("period=1d", "24h"),
            ("title=", ""),
            ("filtered=TRUE", "true"),
            ("ain1.Name= P(mbar) ", "P(mbar)"),
            ("AIN1.type=d", "D"),
            ("AIN1.scale=-9999999..99999999", "-9999999..99999999"),
            ("AIN1.scale=+01,50 .. -0.000", "1.5..0"),
            ("AIN1.scale=..0.000001", "..0.000001"),
            ("IN2.pulses=0..65535", "0..65535"),
        ] {
            assert_eq!(check(pair).as_deref(), Some(spelt), "{pair}");
        }
    }

    #[test]
    fn values_past_the_limits_and_keys_in_disguise_are_refused() {
        for pair in [
            "language=fr",
            "period=0",
            "period=86401",
            "period=4294967295h",
            "title=a\rS",
            "title=più",
            "OUT1.name=",
            "OUT1.name=12345678",
            "OUT1.name=a\u{8}b",
            "OUT1.name=a\tb",
            "IN1.type=A",
            "AIN1.type=E",
            "AIN1.scale=-10000000..0",
            "AIN1.scale=5..5.0",
            "AIN1.scale=1e3..0",
            "AIN1.scale=..",
            "AIN1.scale=7",
            "IN2.pulses=0..65536",
            "IN2.pulses=-1..5",
            "IN2.pulses=0..1.5",
        ] {
            assert_eq!(check(pair), None, "{pair:?}");
        }
        for key in ["OUT1.type", "AIN1.pulses", "AIN.name", "IN999.name", "clock", "é1.name", ""] {
            assert!(key.parse::<Key>().is_err(), "{key}");
        }
    }
}
