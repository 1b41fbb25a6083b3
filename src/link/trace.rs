//! A bounded record of the traffic, for the window's monitor and for `--trace`.

use std::collections::VecDeque;
use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, Write as _};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use jiff::civil::DateTime;

const KEPT_ENTRIES: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Sent,
    Received,
}

/// What some bytes are for: the id of a message in the `traffic` catalogue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meaning(pub &'static str);

impl Meaning {
    /// Returns whether received bytes with this label were a usable reply, if the label says.
    pub(super) fn verdict(self) -> Option<bool> {
        match self.0 {
            "traffic-reply" => Some(true),
            "traffic-bad-reply" | "traffic-discarded" => Some(false),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct TraceEntry {
    pub time: DateTime,
    pub direction: Direction,
    pub bytes: Vec<u8>,
    pub meaning: Option<Meaning>,
}

impl TraceEntry {
    pub fn hex(&self) -> String {
        let pairs: Vec<String> = self.bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        pairs.join(" ")
    }

    /// The bytes as one line of text, with what cannot be printed in angle brackets.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for &byte in &self.bytes {
            match byte {
                0x02 => text.push_str("<STX>"),
                0x03 => text.push_str("<ETX>"),
                b'\t' => text.push_str("<TAB>"),
                b'\r' => text.push_str("<CR>"),
                b'\n' => text.push_str("<LF>"),
                b' '..=b'~' => text.push(char::from(byte)),
                _ => _ = write!(text, "<{byte:02X}>"),
            }
        }
        text
    }

    /// Formats the time, `>` for sent or `<` for received, the hex and the text, separated by tabs.
    pub fn file_line(&self) -> String {
        let mark = match self.direction {
            Direction::Sent => '>',
            Direction::Received => '<',
        };
        format!("{:.3}\t{mark}\t{}\t{}\n", self.time, self.hex(), self.text())
    }
}

/// Clones share one record.
#[derive(Clone, Default)]
pub struct Trace(Arc<Mutex<Record>>);

#[derive(Default)]
struct Record {
    entries: VecDeque<TraceEntry>,
    file: Option<File>,
    file_error: Option<io::Error>,
}

impl Trace {
    /// Also writes every entry to `file`. A failed write never stops a job: see [`Self::take_file_error`].
    pub fn to_file(file: File) -> Self {
        Self(Arc::new(Mutex::new(Record { file: Some(file), ..Record::default() })))
    }

    pub(super) fn push(&self, entry: TraceEntry) {
        let mut record = self.record();
        if let Some(Err(error)) =
            record.file.as_mut().map(|file| file.write_all(entry.file_line().as_bytes()))
        {
            record.file = None;
            record.file_error = Some(error);
        }
        if record.entries.len() == KEPT_ENTRIES {
            record.entries.pop_front();
        }
        record.entries.push_back(entry);
    }

    /// The latest entries, oldest first.
    pub fn entries(&self) -> Vec<TraceEntry> {
        self.record().entries.iter().cloned().collect()
    }

    pub fn clear(&self) {
        self.record().entries.clear();
    }

    pub fn take_file_error(&self) -> Option<io::Error> {
        self.record().file_error.take()
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entry(bytes: &[u8]) -> TraceEntry {
        let time = jiff::civil::datetime(2025, 3, 4, 12, 0, 0, 250_000_000);
        TraceEntry { time, direction: Direction::Sent, bytes: bytes.to_vec(), meaning: None }
    }

    #[test]
    fn a_file_line_holds_hex_and_text() {
        let line = entry(b"\x02v\x16p\x03").file_line();
        assert_eq!(line, "2025-03-04T12:00:00.250\t>\t02 76 16 70 03\t<STX>v<16>p<ETX>\n");
    }

    #[test]
    fn only_the_latest_entries_are_kept() {
        let trace = Trace::default();
        (0..3000_u16).for_each(|number| trace.push(entry(&number.to_be_bytes())));
        let kept = trace.entries();
        assert_eq!((kept.len(), &kept[0].bytes[..]), (KEPT_ENTRIES, &1000_u16.to_be_bytes()[..]));
    }
}
