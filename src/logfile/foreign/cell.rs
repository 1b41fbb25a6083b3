//! What one cell of a table holds.

use super::units;
use crate::logfile::DecimalMark;
use crate::logfile::encoding::decode_text;
use crate::logfile::number::{MOST_DIGITS, Number, POWERS};

/// Programs write these for a value that is missing. Any other word costs its cell too, but is pointed out.
const MARKS: [&str; 14] = [
    "nan", "na", "n/a", "nd", "n/d", "n.d.", "inf", "infinity", "null", "none", "nil", "err", "error",
    "errore",
];
const LONGEST_UNIT: usize = 16;
const SWITCH_WORDS: [[&str; 2]; 3] = [["false", "true"], ["falso", "vero"], ["off", "on"]];

#[derive(Clone, Debug, PartialEq)]
pub(in crate::logfile) enum Cell {
    Empty,
    Number(Number),
    /// It is a number with its unit, such as `19.5 °C`.
    Quantity(Number, String),
    Switch(bool),
    /// It stands for a missing value, as `NAN`, `#N/A` and `---` do.
    Mark,
    Words,
}

impl Cell {
    pub fn of(field: &[u8]) -> Self {
        if let Some(number) = plain_number(field) {
            return Self::Number(number);
        }
        let text = decode_text(field);
        let text = text.trim();
        if text.is_empty() {
            return Self::Empty;
        }
        if let Some(number) = number(text) {
            return Self::Number(number);
        }
        let is = |word: &&str| word.eq_ignore_ascii_case(text.trim_start_matches(['-', '+']));
        if let Some(state) = SWITCH_WORDS.iter().find_map(|pair| pair.iter().position(is)) {
            return Self::Switch(state == 1);
        }
        let is_spreadsheet_error = text.starts_with('#') && !text.contains(' ') && text.len() > 3;
        if MARKS.iter().any(is) || is_spreadsheet_error || !text.contains(char::is_alphanumeric) {
            return Self::Mark;
        }
        let (digits, unit) =
            text.split_at(text.find(|letter| !"0123456789.,+-".contains(letter)).unwrap_or(0));
        match number(digits) {
            Some(number) if could_follow_a_number(unit.trim()) => {
                Self::Quantity(number, unit.trim().to_owned())
            }
            _ => Self::Words,
        }
    }

    pub fn is_value(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Quantity(..) | Self::Switch(_))
    }
}

/// What follows the first number of a date or a time, or of a sentence, is no unit.
fn could_follow_a_number(unit: &str) -> bool {
    unit.len() <= LONGEST_UNIT && !unit.starts_with('/') && !unit.contains([',', ':']) && units::is_unit(unit)
}

/// Reads digits with at most a minus and one mark, which is nearly every cell.
#[inline]
pub(in crate::logfile) fn plain_number(field: &[u8]) -> Option<Number> {
    let unsigned = field.strip_prefix(b"-").unwrap_or(field);
    let (mut digits, mut mark_at) = (0_i64, None);
    if !unsigned.first()?.is_ascii_digit() || unsigned.len() > MOST_DIGITS {
        return None;
    }
    for (place, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' | b',' if mark_at.is_none() => mark_at = Some(place),
            _ => return None,
        }
    }
    let decimals = mark_at.map_or(0, |at| unsigned.len() - at - 1);
    let magnitude = digits as f64 / POWERS[decimals];
    Some(Number {
        value: if unsigned.len() < field.len() { -magnitude } else { magnitude },
        decimals: decimals as u8,
        mark: mark_at.map(|at| if unsigned[at] == b'.' { DecimalMark::Point } else { DecimalMark::Comma }),
        could_be_grouped: decimals == 3 && unsigned.len() <= 7 && unsigned[0] != b'0',
    })
}

/// Reads what a logger's own file may hold, and also `1.5e3` and `2.0-`.
fn number(text: &str) -> Option<Number> {
    if !text.contains(|letter: char| letter.is_ascii_digit()) {
        return None;
    }
    let respelled = || match (text.strip_suffix('-'), text.split_once(['e', 'E'])) {
        (Some(unsigned), _) => Number::parse(&format!("-{unsigned}")),
        (_, Some((mantissa, exponent))) => Number::parse(&format!("{mantissa}e+{exponent}")),
        _ => None,
    };
    Number::parse(text).or_else(respelled)
}

/// Whether loggers write this number where they have no value: a run of nines, or the end of a word's range.
pub(in crate::logfile) fn could_be_placeholder(value: f64) -> bool {
    const OTHERS: [f64; 10] =
        [127.0, 888.0, 888.8, 3276.7, 3276.8, 6999.0, 7999.0, 32767.0, 32768.0, 65535.0];
    const NINES: [f64; 18] = [
        99.0,
        99.9,
        99.99,
        99.999,
        999.0,
        999.9,
        999.99,
        999.999,
        9999.0,
        9999.9,
        9999.99,
        9999.999,
        99999.0,
        99999.9,
        99999.99,
        999_999.0,
        999_999.9,
        9_999_999.0,
    ];
    NINES.contains(&value.abs()) || OTHERS.contains(&value.abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn the_quick_way_agrees_with_the_plain_one(text in "-?[0-9]{0,9}[.,]?[0-9]{0,9}") {
            if let Some(number) = plain_number(text.as_bytes()) {
                proptest::prop_assert_eq!(Some(number), Number::parse(&text));
            }
        }
    }

    #[test]
    fn each_kind_of_cell_is_told_apart() {
        let value = |text: &str| match Cell::of(text.as_bytes()) {
            Cell::Number(number) | Cell::Quantity(number, _) => Some(number.value),
            _ => None,
        };
        assert_eq!(["1.5e3", "2.0-", "19,5 °C", "56%"].map(value), [1500.0, -2.0, 19.5, 56.0].map(Some));
        for text in ["NAN", "-INF", "n/a", "#N/A", "#DIV/0!", "---", "*"] {
            assert_eq!(Cell::of(text.as_bytes()), Cell::Mark, "{text}");
        }
        for text in ["Logged", "(2.0)", "<0.1", "about 5", "3 cows", "20/06/2024", "20/06/2024 15:00"] {
            assert_eq!(Cell::of(text.as_bytes()), Cell::Words, "{text}");
        }
        assert_eq!([Cell::of(b"ON"), Cell::of(b"FALSO")], [Cell::Switch(true), Cell::Switch(false)]);
    }

    #[test]
    fn placeholders_are_runs_of_nines() {
        assert!([-99.0, -99.9, 999.9, -9999.0, 99999.0, -7999.0].into_iter().all(could_be_placeholder));
        assert!(![9.9, 100.0, 998.0, -990.0, 1999.0, 0.0].into_iter().any(could_be_placeholder));
    }
}
