//! The fast way through an ordinary row. It declines anything unusual, which the plain parser in
//! `line.rs` then decides; property tests hold the two to the same results.

use super::layout::Layout;
use crate::logfile::line::{Syntax, ends_line};
use crate::logfile::number::{DecimalMark, MOST_DIGITS, Number, POWERS};
use crate::logfile::stamp::{Cursor, DateOrder, Stamp};

/// A date and its separator take at most this many bytes.
const LONGEST_DATE: usize = 11;
/// More empty fields than this are left to the plain parser, which knows the limit on a line's length.
const MOST_PADDING: usize = 64;

/// The ways in which decimals have been written, as a set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Marks(u8);

impl Marks {
    pub fn of(mark: DecimalMark, could_be_grouped: bool) -> Self {
        Self(1 << (2 * u8::from(mark == DecimalMark::Comma) + u8::from(could_be_grouped)))
    }

    pub fn of_number(number: &Number) -> Self {
        number.mark.map(|mark| Self::of(mark, number.could_be_grouped)).unwrap_or_default()
    }

    pub fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

pub(super) struct Quick {
    separator: u8,
    /// This is the decimal comma, or a second point where commas separate fields.
    comma: u8,
    order: DateOrder,
    /// The last date is kept as written, with its value, because most rows share it.
    date: Vec<u8>,
    midnight: Stamp,
}

impl Quick {
    pub fn new(Syntax { separator, order, .. }: Syntax) -> Self {
        let comma = if separator.0 == b',' { b'.' } else { b',' };
        Self { separator: separator.0, comma, order, date: Vec::new(), midnight: Stamp(0) }
    }

    /// Parses the row at the start of `text` into `values`, which has a NaN for each column of `layout`.
    /// Returns its time and length. It declines a row with more `decimals` in a column, or other `marks`,
    /// than were seen before, so that the plain parser alone keeps those up to date.
    #[inline]
    pub fn row(
        &mut self,
        text: &[u8],
        layout: &Layout,
        marks: Marks,
        decimals: &[u8],
        values: &mut [f64],
    ) -> Option<(Stamp, usize)> {
        let (time, mut at) = self.stamp(text)?;
        let byte = |at: usize| text.get(at).copied().unwrap_or(0);
        let (mut cells, mut seen, mut rest) = (0, Marks::default(), text.get(at..)?);
        for (value, &decimals) in values.iter_mut().zip(decimals) {
            let Some((number, length)) = self.regular_cell(rest, decimals, &mut seen) else { break };
            *value = number;
            rest = &rest[length..];
            cells += 1;
        }
        at = text.len() - rest.len();
        let mut filled = cells;
        for (value, &most_decimals) in values.iter_mut().zip(decimals).skip(cells) {
            if byte(at) != self.separator {
                break;
            }
            cells += 1;
            at += 1;
            if let Some(number) = quick_number(text, &mut at, self.comma, most_decimals, &mut seen)? {
                *value = number;
                filled = cells;
            }
        }
        let padding =
            text.get(at..)?.iter().take(MOST_PADDING).take_while(|&&byte| byte == self.separator).count();
        at += padding;
        (filled > 0 && ends_line(byte(at)) && marks.has(seen) && layout.takes(cells + padding, filled))
            .then_some((time, at))
    }

    /// Parses only `columns`, which ascend, of a `line` that is known to be a sample and has no quotes.
    #[inline]
    pub fn some_of_row(&mut self, line: &[u8], columns: &[usize], values: &mut [f64]) -> Option<Stamp> {
        let (time, mut at) = self.stamp(line)?;
        let (separator, mut passed) = (self.separator, 0);
        let ends_cell = |at: usize| line.get(at).is_none_or(|&byte| byte == separator);
        ends_cell(at).then_some(())?;
        for &column in columns {
            let is_next = column == passed && at < line.len();
            at += if is_next { 1 } else { past_separators(&line[at..], separator, column + 1 - passed)? };
            passed = column + 1;
            values[column] =
                quick_number(line, &mut at, self.comma, u8::MAX, &mut Marks::default())?.unwrap_or(f64::NAN);
            ends_cell(at).then_some(())?;
        }
        Some(time)
    }

    /// Parses a separator and a short number with exactly `decimals`, which is how a logger writes every cell of a
    /// column. Returns the number and their length; what follows is for the caller to check.
    #[inline(always)]
    fn regular_cell(&self, text: &[u8], decimals: u8, seen: &mut Marks) -> Option<(f64, usize)> {
        // Within this many bytes, no place needs a check against the end of the text.
        let text: &[u8; 16] = text.first_chunk().filter(|text| text[0] == self.separator)?;
        let digit = |at: usize| Some(i64::from(text[at & 15].wrapping_sub(b'0'))).filter(|&digit| digit < 10);
        let negative = text[1] == b'-';
        // As a branch, the sign does not hold up the reading of the digits.
        let start = if negative {
            std::hint::cold_path();
            2
        } else {
            1
        };
        let (mut digits, mut at) = (digit(start)?, start + 1);
        while let Some(next) = digit(at) {
            if at == 9 {
                return None;
            }
            digits = 10 * digits + next;
            at += 1;
        }
        let mut magnitude = digits as f64;
        if decimals > 0 {
            let mark = match text[at & 15] {
                _ if decimals > 5 => return None,
                b'.' => DecimalMark::Point,
                other if other == self.comma => DecimalMark::Comma,
                _ => return None,
            };
            let could_be_grouped = decimals == 3 && at - start <= 3 && text[start] != b'0';
            at += 1;
            for _ in 0..decimals {
                digits = 10 * digits + digit(at)?;
                at += 1;
            }
            seen.add(Marks::of(mark, could_be_grouped));
            magnitude = digits as f64 / POWERS[usize::from(decimals)];
        }
        Some((if negative { -magnitude } else { magnitude }, at & 15))
    }

    #[inline(always)]
    fn stamp(&mut self, text: &[u8]) -> Option<(Stamp, usize)> {
        let known = match (self.date.as_slice().try_into(), text.first_chunk::<LONGEST_DATE>()) {
            // Comparing a fixed length needs no call.
            (Ok(date), Some(start)) => <[u8; LONGEST_DATE]>::eq(&date, start),
            _ => !self.date.is_empty() && text.starts_with(&self.date),
        };
        if !known {
            self.learn_date(text)?;
        }
        let rest = &text[self.date.len()..];
        let pair = |tens: u8, units: u8| {
            (tens.is_ascii_digit() && units.is_ascii_digit())
                .then(|| i64::from((tens - b'0') * 10 + (units - b'0')))
        };
        let (seconds, length) = match *rest {
            [h0, h1, b':', m0, m1, b':', s0, s1, after, ..] if after == self.separator => {
                let (hour @ 0..24, minute @ 0..60, second @ 0..60) =
                    (pair(h0, h1)?, pair(m0, m1)?, pair(s0, s1)?)
                else {
                    return None;
                };
                (hour * 3600 + minute * 60 + second, 8)
            }
            _ => {
                let mut cursor = Cursor::new(rest);
                (cursor.time()?, rest.len() - cursor.rest.len())
            }
        };
        Some((Stamp(self.midnight.0 + seconds), self.date.len() + length))
    }

    #[cold]
    fn learn_date(&mut self, text: &[u8]) -> Option<()> {
        let mut cursor = Cursor::new(text);
        let midnight = cursor.date()?.midnight(self.order)?;
        cursor.rest.first().filter(|&&after| after == self.separator || after == b' ')?;
        self.date = text[..=text.len() - cursor.rest.len()].to_vec();
        self.midnight = midnight;
        Some(())
    }
}

/// Parses the number that starts `at`, and moves past it. The inner `None` is an empty cell. `comma` is the
/// decimal comma, or a second point where commas separate fields.
#[inline(always)]
pub(super) fn quick_number(
    text: &[u8],
    at: &mut usize,
    comma: u8,
    most_decimals: u8,
    seen: &mut Marks,
) -> Option<Option<f64>> {
    let byte = |at: usize| text.get(at).copied().unwrap_or(0);
    let negative = byte(*at) == b'-';
    *at += usize::from(negative);
    let (start, mut digits) = (*at, 0_i64);
    let mut take_digits = |at: &mut usize| {
        while let digit @ 0..10 = byte(*at).wrapping_sub(b'0') {
            digits = digits.wrapping_mul(10).wrapping_add(i64::from(digit));
            *at += 1;
        }
    };
    take_digits(at);
    let (whole, mark) = (*at - start, byte(*at));
    if whole == 0 {
        return (!negative).then_some(None);
    }
    let mut fraction = 0;
    if mark == b'.' || mark == comma {
        *at += 1;
        take_digits(at);
        fraction = *at - start - whole - 1;
        let could_be_grouped = fraction == 3 && whole <= 3 && byte(start) != b'0';
        seen.add(Marks::of(
            if mark == b'.' { DecimalMark::Point } else { DecimalMark::Comma },
            could_be_grouped,
        ));
    }
    if whole + fraction > MOST_DIGITS || fraction > usize::from(most_decimals) {
        return None;
    }
    let magnitude = digits as f64 / POWERS[fraction & 15];
    Some(Some(if negative { -magnitude } else { magnitude }))
}

/// Returns the place after the separator number `count`, from 1. Cells are too short for a search of each to pay, so
/// the separators of eight bytes are counted at once.
#[inline]
fn past_separators(text: &[u8], separator: u8, mut count: usize) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    const LOW_BITS: u64 = ONES * 0x7F;
    let (words, rest) = text.as_chunks::<8>();
    for (number, word) in words.iter().enumerate() {
        let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(separator));
        // This has a 1 in each byte that is a separator.
        let found = !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS) >> 7;
        // Each byte of this holds the number of separators up to it.
        let so_far = found.wrapping_mul(ONES);
        let in_word = (so_far >> 56) as usize;
        if count <= in_word {
            let reached = (so_far + ONES * (0x80 - count as u64)) & !LOW_BITS;
            return Some(8 * number + reached.trailing_zeros() as usize / 8 + 1);
        }
        count -= in_word;
    }
    let mut places = (8 * words.len() + 1..).zip(rest).filter(|(_, byte)| **byte == separator);
    places.nth(count - 1).map(|(place, _)| place)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::logfile::line::Separator;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5000))]
        #[test]
        fn a_regular_cell_is_read_as_any_other(cell in "-?[0-9]{0,10}([.,][0-9]{0,6})?", decimals in 0..7_u8) {
            let (quick, text) = (Quick::new(Separator::TAB.into()), format!("\t{cell}\t{:16}", ""));
            let (mut marks, mut usual_marks, mut at) = (Marks::default(), Marks::default(), 1);
            let regular = quick.regular_cell(text.as_bytes(), decimals, &mut marks);
            if let Some((value, _)) = regular.filter(|&(_, length)| length == cell.len() + 1) {
                let usual = quick_number(text.as_bytes(), &mut at, quick.comma, decimals, &mut usual_marks).flatten();
                prop_assert_eq!((Some(value.to_bits()), marks), (usual.map(f64::to_bits), usual_marks));
            } else {
                // A row goes on only at a separator.
                prop_assert!(regular.is_none_or(|(_, length)| text.as_bytes()[length] != b'\t'));
            }
        }

        #[test]
        fn separators_are_counted_as_they_would_be_one_by_one(text in "[\t\t\x08\u{89}0-9]{0,40}", count in 1..12_usize) {
            let expected = memchr::memchr_iter(b'\t', text.as_bytes()).nth(count - 1).map(|place| place + 1);
            prop_assert_eq!(past_separators(text.as_bytes(), b'\t', count), expected);
        }
    }
}
