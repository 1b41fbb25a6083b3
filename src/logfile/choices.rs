//! What the user has settled about a file that cannot tell by itself how it is to be read.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::number::Number;
use super::{DateOrder, DecimalMark};

/// Whatever is left at `None` has to show in the file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    pub dates: Option<DateOrder>,
    /// The other mark then groups thousands, in a number such as `1.020` that could be read either way.
    pub numbers: Option<DecimalMark>,
    /// This names the sheet of a workbook.
    pub sheet: Option<String>,
    pub missing: Option<Placeholders>,
}

impl Choices {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// The numbers that stand for a missing value, such as -9999. The list may be empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Placeholders(pub Vec<f64>);

// The numbers are finite, so each is equal to itself.
impl Eq for Placeholders {}

impl Placeholders {
    const NONE: &str = "none";
}

impl FromStr for Placeholders {
    type Err = ();

    /// Reads `none`, or numbers with decimal points and commas between them.
    fn from_str(text: &str) -> Result<Self, ()> {
        if text.trim().eq_ignore_ascii_case(Self::NONE) {
            return Ok(Self::default());
        }
        let numbers = text.split(',').map(|number| Some(Number::parse(number.trim())?.value));
        numbers.collect::<Option<_>>().map(Self).ok_or(())
    }
}

impl fmt::Display for Placeholders {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers: Vec<String> = self.0.iter().map(f64::to_string).collect();
        formatter.write_str(&if numbers.is_empty() { Self::NONE.to_owned() } else { numbers.join(",") })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn placeholders_read_back_as_they_were_written() {
        for text in ["none", "-9999", "-99.9,999"] {
            assert_eq!(text.parse::<Placeholders>().unwrap().to_string(), text);
        }
        for text in ["", "NaN", "1,,2", "inf"] {
            assert_eq!(text.parse::<Placeholders>(), Err(()), "{text}");
        }
    }
}
