//! What a plain terminal shows: lines that CR and backspace write over.

use std::collections::VecDeque;

const MOST_LINES: usize = 2000;
const MOST_COLUMNS: usize = 200;
const MOST_BYTES: usize = 128 * 1024;
const TAB_STOP: usize = 8;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Escape {
    #[default]
    None,
    Begun,
    /// `ESC [` has been received, and the sequence lasts until a letter.
    Sequence,
}

#[derive(Default)]
pub struct Screen {
    scrollback: VecDeque<Vec<char>>,
    current: Vec<char>,
    column: usize,
    escape: Escape,
    /// These are the latest raw bytes. `dropped` counts the earlier ones that were discarded.
    pub bytes: Vec<u8>,
    pub dropped: usize,
}

impl Screen {
    /// Returns whether the bell rang.
    pub fn feed(&mut self, bytes: &[u8]) -> bool {
        self.bytes.extend_from_slice(bytes);
        while self.bytes.len() > MOST_BYTES {
            self.bytes.drain(..MOST_BYTES / 2);
            self.dropped += MOST_BYTES / 2;
        }
        bytes.iter().for_each(|&byte| self.put(byte));
        bytes.contains(&0x07)
    }

    fn put(&mut self, byte: u8) {
        match (std::mem::take(&mut self.escape), byte) {
            (_, 0x1B) => self.escape = Escape::Begun,
            (Escape::Begun, b'[') | (Escape::Sequence, b' '..=b'?') => self.escape = Escape::Sequence,
            (Escape::Sequence, b'@'..=b'~') => {}
            (_, b'\r') => self.column = 0,
            (_, b'\n' | 0x0C) => self.new_line(),
            (_, 0x08) => self.column = self.column.saturating_sub(1),
            (_, b'\t') => self.column = (self.column + 1).next_multiple_of(TAB_STOP).min(MOST_COLUMNS),
            (_, b' '..=b'~' | 0xA0..) => {
                if self.column == MOST_COLUMNS {
                    self.new_line();
                }
                self.current.resize(self.current.len().max(self.column + 1), ' ');
                self.current[self.column] = char::from(byte);
                self.column += 1;
            }
            _ => {}
        }
    }

    fn new_line(&mut self) {
        self.scrollback.drain(..self.scrollback.len().saturating_sub(MOST_LINES - 1));
        self.scrollback.push_back(std::mem::take(&mut self.current));
        self.column = 0;
    }

    pub fn line_count(&self) -> usize {
        self.scrollback.len() + 1
    }

    /// With `cursor`, a block marks where the next character goes, unless a character is already there.
    pub fn line(&self, row: usize, cursor: bool) -> String {
        let mut letters = self.scrollback.get(row).unwrap_or(&self.current).clone();
        if cursor
            && row == self.scrollback.len()
            && letters.get(self.column).is_none_or(|letter| *letter == ' ')
        {
            letters.resize(letters.len().max(self.column + 1), ' ');
            letters[self.column] = '█';
        }
        letters.into_iter().collect::<String>().trim_end().to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(bytes: &[u8]) -> Vec<String> {
        let mut screen = Screen::default();
        screen.feed(bytes);
        (0..screen.line_count()).map(|row| screen.line(row, false)).collect()
    }

    #[test]
    fn carriage_return_and_backspace_write_over() {
        assert_eq!(shown(b"T=19.5\rT=20\r\nSerra9\x08 \x08\x1B[0;1m1\tx\xB0"), ["T=20.5", "Serra1  x°"]);
        assert!(Screen::default().feed(b"a\x07") && !Screen::default().feed(b"a"));
    }

    #[test]
    fn a_flood_is_bounded_both_ways() {
        let mut screen = Screen::default();
        screen.feed(&vec![b'x'; 1_000_000]);
        assert_eq!((screen.line_count(), screen.line(0, false).len()), (MOST_LINES + 1, MOST_COLUMNS));
        assert!(screen.bytes.len() <= MOST_BYTES && screen.dropped + screen.bytes.len() == 1_000_000);
    }
}
