//! The speed, framing and reply timeout of a serial line.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueError {
    Baud,
    DataBits,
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

    /// Does not check the range: it is meant for the rates that a device's manual lists.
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

    /// Reads seconds, with either decimal mark.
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

// `SevenInEight` sends seven bits as eight without parity, for adapters that have no 7-bit mode.
choice!(DataBits { Eight = "8", Seven = "7", SevenInEight = "7-in-8" });
choice!(Parity { None = "none", Even = "even", Odd = "odd" });
choice!(StopBits { One = "1", Two = "2" });
choice!(Flow { None = "none", RtsCts = "rts-cts", XonXoff = "xon-xoff" });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Framing {
    pub baud: Baud,
    pub data_bits: DataBits,
    pub parity: Parity,
    pub stop_bits: StopBits,
    pub flow: Flow,
    /// Raise RTS only while sending, to steer an RS-485 converter.
    pub rs485_rts: bool,
}

impl Framing {
    /// 8N1 without flow control.
    pub const fn plain(baud: Baud) -> Self {
        Self {
            baud,
            data_bits: DataBits::Eight,
            parity: Parity::None,
            stop_bits: StopBits::One,
            flow: Flow::None,
            rs485_rts: false,
        }
    }

    pub fn time_for(&self, bytes: usize) -> Duration {
        let port = self.on_port();
        let bits = 10 - u32::from(port.data_bits == DataBits::Seven)
            + u32::from(port.parity != Parity::None)
            + u32::from(port.stop_bits == StopBits::Two);
        self.baud.time_for(bytes) * bits / 10
    }

    /// Returns the same line for an adapter that has no 7-bit mode.
    pub(super) fn without_seven_bits(self) -> Self {
        if self.data_bits == DataBits::Seven {
            Self { data_bits: DataBits::SevenInEight, ..self }
        } else {
            self
        }
    }

    /// What the port itself is set to. The eighth data bit stands in for the parity, or else for the first stop bit.
    pub(super) fn on_port(self) -> Self {
        let stop_bits = if self.parity == Parity::None { StopBits::One } else { self.stop_bits };
        match self.data_bits {
            DataBits::SevenInEight => {
                Self { data_bits: DataBits::Eight, parity: Parity::None, stop_bits, ..self }
            }
            _ => self,
        }
    }

    /// Strips the parity or stop bit that 7-in-8 receives as the top bit.
    pub(super) fn incoming(self, byte: u8) -> u8 {
        if self.data_bits == DataBits::SevenInEight { byte & 0x7F } else { byte }
    }

    /// Sets the top bit to the parity or stop bit that 7-in-8 must send there.
    pub(super) fn outgoing(self, byte: u8) -> u8 {
        let odd = (byte & 0x7F).count_ones() % 2 == 1;
        let top = match self.parity {
            Parity::None => true,
            Parity::Even => odd,
            Parity::Odd => !odd,
        };
        if self.data_bits == DataBits::SevenInEight { byte & 0x7F | u8::from(top) << 7 } else { byte }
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
    fn seven_bits_sent_as_eight_are_the_same_on_the_wire() {
        for (parity, stop_bits, sent) in [
            (Parity::None, StopBits::Two, [0xBA, 0xB1]),
            (Parity::Even, StopBits::One, [0x3A, 0xB1]),
            (Parity::Odd, StopBits::One, [0xBA, 0x31]),
        ] {
            let framing = Framing {
                data_bits: DataBits::SevenInEight,
                parity,
                stop_bits,
                ..Framing::plain(Baud::B9600)
            };
            assert_eq!(
                (b":1".map(|byte| framing.outgoing(byte)), framing.on_port()),
                (sent, Framing::plain(Baud::B9600))
            );
            assert_eq!(
                framing.time_for(960),
                Framing { data_bits: DataBits::Seven, ..framing }.time_for(960)
            );
        }
    }

    #[test]
    fn timeouts_take_either_decimal_mark_and_only_sane_values() {
        assert_eq!("0,5".parse(), Ok(ReplyTimeout(Duration::from_millis(500))));
        for text in ["0", "-1", "NaN", "inf", "1e30", "soon"] {
            assert_eq!(text.parse::<ReplyTimeout>(), Err(ValueError::Timeout), "{text}");
        }
    }
}
