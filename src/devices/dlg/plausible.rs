//! Whether a block with a good checksum looks like the next 100 bytes of the log.
//!
//! A block that does not is only read again, never dropped, so these rules need not be exact. They
//! are tuned to cost a sound line one read at a gap or a change of the clock, and rarely another.

use super::frame::is_documented;
use crate::logfile::Stamp;

/// Real text, such as a legend, has more bytes than this that no sample could hold.
const STRAY_BYTES: usize = 6;
const STAMP_LENGTH: usize = "dd/mm/yyyy hh:mm:ss".len();
const LONGEST_ROW: usize = 400;

#[derive(Clone, Debug, Default)]
pub(super) struct Expectation {
    line: Vec<u8>,
    /// The time and the number of tabs of the last row.
    time: Option<Stamp>,
    fields: Option<usize>,
    /// The last two times between rows.
    steps: [Option<i64>; 2],
    /// Rows have spaces in them.
    padded: bool,
}

impl Expectation {
    /// `blind_spot` says that the checksum cannot see bit 4.
    pub fn admits(&self, block: &[u8], blind_spot: bool) -> bool {
        // Bit 4 turns a zero into a space.
        let in_rows = |byte: &u8| {
            is_row_byte(*byte)
                || matches!(byte, b'\n' | b'\r')
                || (*byte == b' ' && (self.padded || !blind_spot))
        };
        // The rest of a title or an event that began in the last block does not count as stray bytes.
        let in_text = !blind_spot && self.line.iter().any(u8::is_ascii_alphabetic);
        let strays =
            block.iter().skip_while(|&&byte| in_text && byte != b'\r').filter(|byte| !in_rows(byte)).count();
        let clean = block.iter().copied().all(is_documented)
            && (strays == 0 || (!blind_spot && strays > STRAY_BYTES));
        let top_of_file_again = self.time.is_some() && block.starts_with(b"\r\n\r\n");
        clean && !top_of_file_again && self.clone().feed(block)
    }

    /// Moves past `bytes`. Returns whether they went on as expected.
    pub fn feed(&mut self, bytes: &[u8]) -> bool {
        let mut expected = true;
        for &byte in bytes {
            match byte {
                b'\r' => expected &= self.end_line(),
                b'\n' => {}
                _ if self.line.len() < LONGEST_ROW => {
                    self.line.push(byte);
                    // An event has its own time, and a letter here.
                    if self.line.len() == STAMP_LENGTH + 2 && !byte.is_ascii_alphabetic() {
                        expected &= self.check_time();
                    }
                }
                _ => {}
            }
        }
        expected
    }

    fn check_time(&mut self) -> bool {
        let Some(time) = std::str::from_utf8(&self.line[..STAMP_LENGTH]).ok().and_then(Stamp::parse) else {
            return true;
        };
        let Some(step) = self.time.replace(time).map(|last| time.0 - last.0) else { return true };
        let steady = self.steps[0].filter(|_| self.steps[0] == self.steps[1]);
        self.steps = [Some(step), self.steps[0]];
        step >= 0 && steady.is_none_or(|usual| step <= usual * 3 / 2 + 1)
    }

    fn end_line(&mut self) -> bool {
        let line = std::mem::take(&mut self.line);
        if line.is_empty() {
            // After a power-on anything may follow.
            *self = Self::default();
            return true;
        }
        if !line.iter().all(|&byte| is_row_byte(byte) || byte == b' ') {
            return true;
        }
        let count = |wanted: u8| line.iter().filter(|&&byte| byte == wanted).count();
        if count(b'/') != 2 || count(b':') != 2 {
            return self.fields.is_none();
        }
        self.padded = count(b' ') > 0;
        self.fields.replace(count(b'\t')).is_none_or(|usual| usual == count(b'\t'))
    }
}

fn is_row_byte(byte: u8) -> bool {
    matches!(byte, b'\t' | b'-'..=b':')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(minutes: std::ops::Range<u8>) -> Vec<u8> {
        minutes
            .flat_map(|minute| format!("\r\n05/10/2010\t19:{minute:02}:51\t-20.0\t6789\t1034").into_bytes())
            .collect()
    }

    fn after(bytes: &[u8]) -> Expectation {
        let mut expectation = Expectation::default();
        expectation.feed(bytes);
        expectation
    }

    #[test]
    fn only_the_true_next_block_is_admitted() {
        let log = [b"\r\n", &rows(0..40)[..]].concat();
        for position in 200..400 {
            let admitted = |from: usize| after(&log[..position]).admits(&log[from..from + 100], true);
            assert!(admitted(position), "{position}");
            assert!(
                ![0, position - 200, position - 100, position + 100].into_iter().any(admitted),
                "{position}"
            );
        }
    }

    #[test]
    fn every_flip_of_the_blind_bit_in_a_row_is_doubted() {
        for index in 0..rows(3..4).len() {
            let mut block = rows(3..4);
            block[index] ^= 0x10;
            assert!(!after(&rows(0..3)).admits(&block, true), "byte {index}");
        }
    }

    #[test]
    fn events_and_padded_values_cost_nothing() {
        assert!(
            after(&rows(0..3))
                .admits(&[b"\r\n05/10/2010\t19:03:00\tAllarmi azzerati", &rows(3..5)[..]].concat(), false)
        );
        let padded = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap().replace('-', " ").into_bytes();
        assert!(after(&padded(rows(0..3))).admits(&padded(rows(3..5)), true));
    }
}
