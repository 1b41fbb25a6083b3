//! The decimal mark of a text export, and the character between the columns of a CSV file.

use crate::logfile::DecimalMark;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    pub mark: DecimalMark,
    pub(super) csv_separator: u8,
}

impl Notation {
    /// Excel splits at the PC's list separator, which in Switzerland is a semicolon beside a decimal point.
    /// One that could be part of a number, a date or a time gives way to the usual one for `mark`.
    pub fn new(mark: DecimalMark, list_separator: Option<char>) -> Self {
        let csv_separator = match (list_separator, mark) {
            (Some(separator @ (';' | '|' | '\t')), _) => separator as u8,
            (_, DecimalMark::Comma) => b';',
            (_, DecimalMark::Point) => b',',
        };
        Self { mark, csv_separator }
    }

    pub fn separator(self) -> char {
        self.csv_separator.into()
    }

    /// Uses the usual separator for `mark`, whatever the PC's settings.
    pub fn usual(mark: DecimalMark) -> Self {
        Self::new(mark, None)
    }

    /// Whoever chooses another mark than the PC's is writing for another PC.
    pub fn with_mark(self, mark: DecimalMark) -> Self {
        if mark == self.mark { self } else { Self::usual(mark) }
    }
}
