//! How the user's spreadsheet expects numbers and columns to be written.

use super::Text;
use crate::logfile::{DecimalMark, Notation};
use crate::store::Language;
use crate::system;

impl Text {
    pub fn language_mark(self) -> DecimalMark {
        if self.0 == Language::Italian { DecimalMark::Comma } else { DecimalMark::Point }
    }

    /// Returns the mark of the regional settings, which a spreadsheet follows, or else that of the language.
    pub fn decimal_mark(self) -> DecimalMark {
        match system::decimal_symbol() {
            Some(',') => DecimalMark::Comma,
            Some(_) => DecimalMark::Point,
            None => self.language_mark(),
        }
    }

    /// Returns the decimal mark and the list separator of the regional settings.
    pub fn notation(self) -> Notation {
        Notation::new(self.decimal_mark(), system::list_separator())
    }
}
