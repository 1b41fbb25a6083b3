//! Made-up unsolicited lines, which no client can know by name.

use std::time::Duration;

use crate::link::Moment;

/// Pieces of results, prompts and answers, to tempt a client that looks at less than the whole line.
const DECOYS: [&str; 10] = [
    "OK",
    "ERROR",
    "CONNECT",
    "BUSY",
    "RING",
    ">",
    "READY",
    "0,1",
    "\"000390000000000000\",145",
    "caff\u{e8}",
];
/// Real lines that look like the answer to a question.
const REAL_LINES: [&str; 5] = ["SMS Ready", "^RSSI:10", "+CREG: 2", "+CREG: 2,0003,1A2B", "+CMTI: \"SM\",9"];

#[derive(Clone, Debug)]
pub struct Chatter {
    random: fastrand::Rng,
    longest_gap: Duration,
    /// When the next line between answers is due.
    pub(super) next: Moment,
}

impl Chatter {
    #[cfg(test)]
    pub fn new(seed: u64, longest_gap: Duration) -> Self {
        Self { random: fastrand::Rng::with_seed(seed), longest_gap, next: Moment::default() }
    }

    pub(super) fn speak(&mut self, now: Moment) -> String {
        self.next = now + Duration::from_millis(50) + self.longest_gap.mul_f64(self.random.f64());
        self.line()
    }

    /// Adds lines before `answer`, between its parts and, unless data follow, after it.
    pub(super) fn surround(&mut self, answer: &str) -> String {
        let mut text = self.lines();
        for (index, part) in answer.split("\r\n\r\n").enumerate() {
            if index > 0 {
                text += &format!("\r\n{}\r\n", self.lines());
            }
            text += part;
        }
        if !answer.starts_with("\r\nCONNECT") {
            text += &self.lines();
        }
        text
    }

    fn lines(&mut self) -> String {
        let count = match self.random.u8(..40) {
            0 => 40,
            1..20 => self.random.usize(1..3),
            _ => 0,
        };
        (0..count).map(|_| self.line()).collect()
    }

    fn line(&mut self) -> String {
        let random = &mut self.random;
        if random.u8(..4) == 0 {
            return format!("\r\n{}\r\n", REAL_LINES[random.usize(..REAL_LINES.len())]);
        }
        // No result or answer has a Z in its name.
        let mark = ["+", "^", "*", "#", "%", ""][random.usize(..6)];
        let name: String = (0..random.usize(1..7)).map(|_| random.uppercase()).collect();
        format!("\r\n{mark}{name}Z: {}\r\n", DECOYS[random.usize(..DECOYS.len())])
    }
}
