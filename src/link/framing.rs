//! Speed, framing and patience of a serial line.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::time::Duration;

/// A line setting that is not one of the allowed values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueError {
    Baud,
    Parity,
    StopBits,
    Flow,
    Timeout,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Baud(u32);

impl Baud {
    pub const RANGE: RangeInclusive<u32> = 50..=4_000_000;
    pub const B9600: Self = Self(9600);

    /// For the rates that a device's manual lists.
    pub const fn of(bits_per_second: u32) -> Self {
        Self(bits_per_second)
    }

    pub fn bits_per_second(self) -> u32 {
        self.0
    }

    /// How long `bytes` occupy the wire at ten bits each.
    pub fn time_for(self, bytes: usize) -> Duration {
        Duration::from_secs_f64(bytes as f64 * 10.0 / f64::from(self.0))
    }
}

impl FromStr for Baud {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let rate = text.trim().parse().ok().filter(|rate| Self::RANGE.contains(rate));
        rate.map(Self).ok_or(ValueError::Baud)
    }
}

impl fmt::Display for Baud {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// How long to wait for one reply, besides the reply's own time on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReplyTimeout(pub Duration);

impl ReplyTimeout {
    pub const SECONDS: RangeInclusive<f64> = 0.001..=600.0;
}

impl FromStr for ReplyTimeout {
    type Err = ValueError;

    /// Seconds, with either decimal mark.
    fn from_str(text: &str) -> Result<Self, ValueError> {
        let seconds = text.trim().replace(',', ".").parse().ok();
        let seconds = seconds.filter(|seconds| Self::SECONDS.contains(seconds));
        seconds.map(|seconds| Self(Duration::from_secs_f64(seconds))).ok_or(ValueError::Timeout)
    }
}

impl fmt::Display for ReplyTimeout {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.as_secs_f64().fmt(out)
    }
}

/// A closed list of values, spelt alike on the command line and in the settings.
macro_rules! choice {
    ($name:ident { $($variant:ident = $text:literal),+ }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant),+
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),+];
        }

        impl FromStr for $name {
            type Err = ValueError;

            fn from_str(text: &str) -> Result<Self, ValueError> {
                match text.trim().to_ascii_lowercase().as_str() {
                    $($text => Ok(Self::$variant),)+
                    _ => Err(ValueError::$name),
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str(match self { $(Self::$variant => $text),+ })
            }
        }
    };
}

choice!(Parity { None = "none", Even = "even", Odd = "odd" });
choice!(StopBits { One = "1", Two = "2" });
choice!(Flow { None = "none", RtsCts = "rts-cts", XonXoff = "xon-xoff" });

/// Characters have eight data bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Framing {
    pub baud: Baud,
    pub parity: Parity,
    pub stop_bits: StopBits,
    pub flow: Flow,
    /// Raise RTS only while sending, to steer an RS-485 converter.
    pub rs485_rts: bool,
}

impl Framing {
    /// 8N1 without flow control.
    pub const fn plain(baud: Baud) -> Self {
        Self { baud, parity: Parity::None, stop_bits: StopBits::One, flow: Flow::None, rs485_rts: false }
    }

    pub fn time_for(&self, bytes: usize) -> Duration {
        let bits = 10 + u32::from(self.parity != Parity::None) + u32::from(self.stop_bits == StopBits::Two);
        self.baud.time_for(bytes) * bits / 10
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parity_and_stop_bits_lengthen_a_character() {
        let plain = Framing::plain(Baud::B9600);
        assert_eq!(plain.time_for(960), Duration::from_secs(1));
        let long = Framing { parity: Parity::Even, stop_bits: StopBits::Two, ..plain };
        assert_eq!(long.time_for(960), Duration::from_millis(1200));
    }

    #[test]
    fn timeouts_take_either_decimal_mark_and_only_sane_values() {
        assert_eq!("0,5".parse(), Ok(ReplyTimeout(Duration::from_millis(500))));
        for text in ["0", "-1", "NaN", "inf", "1e30", "soon"] {
            assert_eq!(text.parse::<ReplyTimeout>(), Err(ValueError::Timeout), "{text}");
        }
    }
}
