//! Whether a last line that has no line end is whole.
//!
//! Some programs never end their last line, and others write a line in pieces. Time tells nothing, since a buffer may
//! hold the rest of a line for hours. So the line is compared with the one above it.

use std::path::Path;

use crate::logfile::error::read_if_present;
use crate::logfile::line::ends_line;
use crate::logfile::read::FIRST_SNIFFED;
use crate::logfile::{FileError, LONGEST_LINE, encoding, read_at};

/// The first of these that a line has parts its cells. A comma comes late, since it may be a decimal mark.
const SEPARATORS: [char; 4] = ['\t', ';', '|', ','];

/// Returns whether the file's last line may yet be continued. A workbook has no lines.
pub(super) fn may_be_cut(path: &Path) -> Result<bool, FileError> {
    read_if_present(path, |file| {
        let (head, length) = (read_at(&file, 0, FIRST_SNIFFED)?, file.metadata()?.len());
        if head.starts_with(b"PK\x03\x04") {
            return Ok(false);
        }
        let text = encoding::detect(&head);
        // The start is even, so that it cuts through no character of UTF-16.
        let start = (length.saturating_sub(4 * LONGEST_LINE as u64) & !1).max(text.start as u64);
        let tail = read_at(&file, start, length.saturating_sub(start) as usize)?;
        let tail = text.decode(&tail);
        let mut lines = tail.rsplit(|&byte| ends_line(byte)).map(String::from_utf8_lossy);
        let last = lines.next().unwrap_or_default();
        Ok(!is_whole(&last, &lines.find(|line| !line.trim().is_empty()).unwrap_or_default()))
    })
}

fn is_whole(line: &str, above: &str) -> bool {
    // A line without a digit is no sample, so nothing has to wait for it.
    if !line.contains(|letter: char| letter.is_ascii_digit()) {
        return true;
    }
    let separator = SEPARATORS.into_iter().find(|separator| above.contains(*separator));
    let (own, others) = (cells(line, separator), cells(above, separator));
    let (Some(value), Some(value_above)) = (own.last(), others.last()) else { return false };
    own.len() >= others.len()
        && line.matches('"').count().is_multiple_of(2)
        && is_whole_value(value, value_above)
}

/// Without a separator, the cells are parted by spaces.
fn cells(line: &str, separator: Option<char>) -> Vec<&str> {
    let Some(separator) = separator else { return line.split_whitespace().collect() };
    let mut is_quoted = false;
    let parts_cells = |letter: char| {
        is_quoted ^= letter == '"';
        letter == separator && !is_quoted
    };
    line.split(parts_cells).map(str::trim).collect()
}

fn is_whole_value(value: &str, above: &str) -> bool {
    let number = |text: &str| text.replace(',', ".").parse::<f64>().ok().filter(|number| number.is_finite());
    let decimals = |text: &str| text.rfind(['.', ',']).map_or(0, |mark| text.len() - mark - 1);
    let digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
    match (number(value), number(above)) {
        _ if value.ends_with('"') => true,
        _ if value.is_empty() => above.is_empty(),
        // A word such as NAN is whole, unlike a sign that still lacks its digits.
        _ if digits(value) == 0 => value.contains(char::is_alphabetic),
        (None, _) => value.len() >= above.len(),
        (Some(_), None) => decimals(value) > 0,
        (Some(_), Some(_)) if decimals(value) > 0 || decimals(above) > 0 => {
            decimals(value) >= decimals(above)
        }
        // After 99, a 10 is more likely the beginning of 100.
        (Some(own), Some(other)) => {
            digits(value) >= digits(above) && (own - other).abs() <= (10.0 * own - other).abs()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_beginning_of_a_line_passes_for_a_whole_one() {
        let pairs = [
            ("2025-03-04,12:00,19.4", "2025-03-04,12:10,19.5"),
            ("2025-03-04,12:00,9.9", "2025-03-04,12:10,100.5"),
            ("04/03/2025;12:00;1,5;-0,25", "04/03/2025;12:10;1,5;-10,75"),
            ("2025-03-04 12:00\t7\t99", "2025-03-04 12:10\t7\t100"),
            ("\"2025-03-04 12:00\",\"19,4\"", "\"2025-03-04 12:10\",\"9,5\""),
            ("2025-03-04 12:00   3.1  1020", "2025-03-04 12:10   3.2  1021"),
            ("2025-03-04,12:00,19.4,", "2025-03-04,12:10,9,"),
            ("2025-03-04,12:00,NAN", "2025-03-04,12:10,19.5"),
            ("2025-03-04,12:00,1.5e-02", "2025-03-04,12:10,1.5e-03"),
            ("Date,Time,Temp", "2025-03-04,12:10,19.5"),
        ];
        for (above, line) in pairs {
            assert!(is_whole(line, above), "{line}");
            for length in 2..line.len() {
                assert!(!is_whole(&line[..length], above), "{}", &line[..length]);
            }
        }
    }

    #[test]
    fn a_shorter_value_is_whole_only_if_its_decimals_say_so() {
        let after = |above, value| is_whole(&format!("12:10,{value}"), &format!("12:00,{above}"));
        assert!(after("10.5", "9.5") && after("19.5", "NAN") && after("1", "0") && after("0", "1"));
        assert!(!after("10", "9") && !after("19.5", "20"));
    }
}
