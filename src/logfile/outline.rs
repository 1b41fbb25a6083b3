//! The lines of a stretch of a logger's own file, by their kind and place.

use std::ops::Range;

use super::Stamp;
use super::line::{LogLine, Separator, ends_line};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    Sample { time: Stamp, columns: usize },
    Event { time: Stamp },
    Legend { columns: usize },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlacedLine {
    /// It begins with the line's CR LF, as the logger writes it.
    pub place: Range<usize>,
    pub kind: LineKind,
}

impl PlacedLine {
    pub fn sample_time(&self) -> Option<Stamp> {
        if let LineKind::Sample { time, .. } = self.kind { Some(time) } else { None }
    }
}

/// Returns the samples, events and legends in `bytes`. What precedes the first CR LF is passed over. So is the last
/// line, which may be cut short, unless the file `ends_here`.
pub fn outline(bytes: &[u8], ends_here: bool) -> impl Iterator<Item = PlacedLine> {
    memchr::memmem::find_iter(bytes, b"\r\n").filter_map(move |start| {
        let text = &bytes[start + 2..];
        let length = text.iter().position(|&byte| ends_line(byte)).or(ends_here.then_some(text.len()))?;
        let kind = match LogLine::parse(&text[..length], Separator::TAB.into()) {
            LogLine::Sample { time, cells } => LineKind::Sample { time, columns: cells.len() },
            LogLine::Event { time, .. } => LineKind::Event { time },
            LogLine::Legend(names) => LineKind::Legend { columns: names.len() },
            _ => return None,
        };
        Some(PlacedLine { place: start..start + 2 + length, kind })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_that_may_be_cut_are_passed_over() {
        let bytes = b"\t20.5\r\n\r\nSerra\r\nData\tOra\tT\tP\r\n05/10/2010\t19:00:51\t20.5\t10";
        let legend = PlacedLine { place: 14..28, kind: LineKind::Legend { columns: 2 } };
        assert_eq!(outline(bytes, false).collect::<Vec<_>>(), [legend]);
        let last = outline(bytes, true).last().unwrap();
        assert_eq!((last.sample_time(), last.place), (Stamp::parse("05/10/2010 19:00:51"), 28..bytes.len()));
    }
}
