//! Counts the samples in bytes as they are appended to a log.

use super::Stamp;
use super::line::{LONGEST_LINE, LogLine, Separator, ends_line};

/// Each append must end where a line does, or just before its line end.
#[derive(Debug, Default)]
pub struct Tally {
    /// This is the file's last line so far, which the next append may continue.
    open_line: Vec<u8>,
    pub rows: u64,
    pub latest: Option<Stamp>,
}

impl Tally {
    /// `tail` is the end of the file as it stands.
    pub fn after(tail: &[u8]) -> Self {
        let open_line = tail.rsplit(|&byte| ends_line(byte)).next().unwrap_or_default().to_vec();
        Self { open_line, ..Self::default() }
    }

    pub fn add(&mut self, appended: &[u8]) {
        for (index, piece) in appended.split(|&byte| ends_line(byte)).enumerate() {
            if index > 0 || self.open_line.len() > LONGEST_LINE {
                self.open_line.clear();
            }
            if piece.is_empty() {
                continue;
            }
            self.open_line.extend_from_slice(piece);
            if let LogLine::Sample { time, .. } = LogLine::parse(&self.open_line, Separator::TAB.into()) {
                self.rows += 1;
                self.latest = Some(time);
            }
        }
    }
}

/// Returns where the first sample in the head of a log ends.
pub fn first_sample_end(head: &[u8]) -> Option<usize> {
    let mut start = 0;
    head.split(|&byte| ends_line(byte)).find_map(|line| {
        let end = start + line.len();
        start = end + 1;
        matches!(LogLine::parse(line, Separator::TAB.into()), LogLine::Sample { .. }).then_some(end)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_new_samples_count() {
        let mut tally = Tally::after(b"\r\n05/10/2010\t19:00:51\t1020");
        tally.add(b"\r\n05/10/2010\t19:01:51\t1020\r\n05/10/2010\t19:01:55\tClock set\r\n\r\nTitle\r\nDate\tTime\tP");
        assert_eq!((tally.rows, tally.latest), (1, Stamp::parse("05/10/2010 19:01:51")));
    }

    #[test]
    fn a_row_left_half_written_counts_when_it_is_completed() {
        let mut tally = Tally::after(b"\r\n05/10/20");
        tally.add(b"10\t19:00:51\t1020");
        assert_eq!(tally.rows, 1);
    }

    #[test]
    fn the_head_runs_through_the_first_sample() {
        let head = b"\r\n\r\nTitle\r\nData\tOra\tP\r\n05/10/2010\t19:00:51\t1020";
        assert_eq!(first_sample_end(&[&head[..], b"\r\n05/10"].concat()), Some(head.len()));
        assert_eq!(first_sample_end(&head[..20]), None);
    }
}
