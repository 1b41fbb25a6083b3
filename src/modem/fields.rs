//! Users' text that goes into AT commands. Each type admits only what cannot add a command.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldError {
    Phone,
    Pin,
    Init,
    /// The init string would dial, or use up a PIN attempt that is not recorded.
    InitForbidden,
}

/// Keeps the user's spacing for display.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PhoneNumber(String);

impl PhoneNumber {
    const MAX_DIGITS: usize = 32;

    /// Returns only the digits, a leading `+`, and the commas that pause for a switchboard.
    pub fn dialled(&self) -> String {
        self.0.chars().filter(|letter| letter.is_ascii_digit() || matches!(letter, '+' | ',')).collect()
    }

    /// Whether `other`, a sender or caller as the network writes it, is this number, with or without its country.
    pub fn is(&self, other: &str) -> bool {
        const LEAST_SHARED: usize = 8;
        let digits = |text: &str| {
            text.replace(|letter: char| !letter.is_ascii_digit(), "").trim_start_matches('0').to_owned()
        };
        let mut both = [digits(&self.0), digits(other)];
        both.sort_by_key(String::len);
        let [short, long] = both;
        let is_number = other.bytes().all(|byte| byte.is_ascii_digit() || byte == b'+');
        is_number
            && long.ends_with(&short)
            && (short == long || (short.len() >= LEAST_SHARED && long.len() <= short.len() + 3))
    }
}

impl FromStr for PhoneNumber {
    type Err = FieldError;

    fn from_str(text: &str) -> Result<Self, FieldError> {
        let number = Self(text.trim_matches([' ', '\u{a0}']).to_owned());
        let allowed = |letter: char| letter.is_ascii_digit() || "+, -./()\u{a0}\u{2013}".contains(letter);
        let dialled = number.dialled();
        let national = dialled.strip_prefix('+').unwrap_or(&dialled);
        let valid = number.0.chars().all(allowed)
            && number.0.len() <= 2 * Self::MAX_DIGITS
            && national.starts_with(|letter: char| letter.is_ascii_digit())
            && national.len() <= Self::MAX_DIGITS
            && !national.contains('+');
        if valid { Ok(number) } else { Err(FieldError::Phone) }
    }
}

impl fmt::Display for PhoneNumber {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// Four to eight digits. `Debug` hides them; `Display` is for the modem and the settings.
#[derive(Clone, PartialEq, Eq)]
pub struct Pin(String);

impl Default for Pin {
    /// The SL-Data manual has installers set this PIN.
    fn default() -> Self {
        Self("0000".to_owned())
    }
}

impl FromStr for Pin {
    type Err = FieldError;

    fn from_str(text: &str) -> Result<Self, FieldError> {
        let text = text.trim_matches(' ');
        let valid = (4..=8).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit());
        if valid { Ok(Self(text.to_owned())) } else { Err(FieldError::Pin) }
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl fmt::Debug for Pin {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Pin(****)")
    }
}

/// One extra line of modem set-up, such as `AT+CBST=7,0,1`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InitString(String);

impl FromStr for InitString {
    type Err = FieldError;

    fn from_str(text: &str) -> Result<Self, FieldError> {
        let text = text.trim_matches(' ');
        let printable = text.len() <= 80 && text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
        let compact = text.to_ascii_uppercase().replace(' ', "");
        let body = compact.strip_prefix("AT").filter(|_| printable).ok_or(FieldError::Init)?;
        let takes_a_code = ["CPIN", "CLCK", "CPWD"].iter().any(|name| body.contains(name));
        if takes_a_code || body.split(';').any(dials) {
            return Err(FieldError::InitForbidden);
        }
        Ok(Self(text.to_owned()))
    }
}

/// Whether the basic commands, which precede any extended one, include `D`.
fn dials(commands: &str) -> bool {
    let basic = commands.split(['+', '^', '#', '$']).next().unwrap_or_default();
    basic.match_indices('D').any(|(at, _)| !basic[..at].ends_with(['&', '%', '\\']))
}

impl fmt::Display for InitString {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn punctuation_is_not_dialled() {
        let dialled = |text: &str| text.parse::<PhoneNumber>().unwrap().dialled();
        assert_eq!(dialled("+39 (345) 123-45.67"), "+393451234567");
        assert_eq!(dialled("0, 051/892052"), "0,051892052");
    }

    #[test]
    fn nothing_can_add_a_command() {
        for text in ["", "+", "345;H", "345\rATZ", "345\n", "**04*1*2*2#", "3+++", "٣٤٥", &"1".repeat(33)]
        {
            assert_eq!(text.parse::<PhoneNumber>(), Err(FieldError::Phone), "{text:?}");
        }
        for text in ["123", "123456789", "12\"4", "1234\r"] {
            assert_eq!(text.parse::<Pin>(), Err(FieldError::Pin), "{text:?}");
        }
    }

    #[test]
    fn an_init_string_only_sets_up() {
        for text in ["AT+CBST=7,0,1", "at&d2 x3", "AT+DS=0;+CR=1"] {
            assert_eq!(text.parse::<InitString>().unwrap().to_string(), text);
        }
        for text in ["+CBST=7", "ATZ\rATD1"] {
            assert_eq!(text.parse::<InitString>(), Err(FieldError::Init), "{text:?}");
        }
        for text in ["AT+CPIN=1111", "at+c pin=1", "ATX3D345", "AT+CR=1;D345"] {
            assert_eq!(text.parse::<InitString>(), Err(FieldError::InitForbidden), "{text:?}");
        }
    }

    #[test]
    fn debug_output_hides_a_pin() {
        assert!(!format!("{:?}", "4321".parse::<Pin>().unwrap()).contains("4321"));
    }
}
