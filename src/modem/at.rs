//! One AT command and its answer, among echoes and unsolicited lines.

use std::time::Duration;

use crate::link::{Line, LinkError, Meaning};

/// For commands that the modem answers by itself, without the SIM or the network.
pub const QUICK: Duration = Duration::from_secs(2);
/// The pause after a result code: lets its line end pass, and slow modems get ready.
const BREATH: Duration = Duration::from_millis(20);
const LONGEST_LINE: usize = 200;
const MOST_LINES: usize = 32;

/// The line that ends an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Ok,
    Error,
    /// `+CME ERROR:` or `+CMS ERROR:` with its number or text, in capitals.
    Equipment(String),
    Connect,
    Busy,
    NoAnswer,
    NoDialTone,
    NoCarrier,
    /// None came in time.
    Silence,
}

#[derive(Debug)]
pub struct Answer {
    pub verdict: Verdict,
    lines: Vec<String>,
}

impl Answer {
    /// What follows `prefix` on each line that has it.
    pub fn values<'a>(&'a self, prefix: &'a str) -> impl DoubleEndedIterator<Item = &'a str> {
        self.lines.iter().filter_map(move |line| line.strip_prefix(prefix)).map(str::trim)
    }
}

pub(super) fn verdict(line: &str) -> Option<Verdict> {
    Some(match line {
        "OK" => Verdict::Ok,
        "ERROR" | "BLACKLISTED" => Verdict::Error,
        "BUSY" => Verdict::Busy,
        "NO ANSWER" => Verdict::NoAnswer,
        "NO DIALTONE" | "NO DIAL TONE" => Verdict::NoDialTone,
        "NO CARRIER" => Verdict::NoCarrier,
        _ if line == "CONNECT" || line.starts_with("CONNECT ") => Verdict::Connect,
        _ => Verdict::Equipment(
            line.strip_prefix("+CME ERROR:").or(line.strip_prefix("+CMS ERROR:"))?.trim().to_owned(),
        ),
    })
}

/// Gathers an answer from bytes in any pieces, in bounded memory.
#[derive(Default)]
struct Gatherer {
    partial: String,
    lines: Vec<String>,
}

impl Gatherer {
    fn push(&mut self, byte: u8) -> Option<Verdict> {
        if !matches!(byte, b'\r' | b'\n') {
            if matches!(byte, b' '..=b'~') && self.partial.len() < LONGEST_LINE {
                self.partial.push(char::from(byte.to_ascii_uppercase()));
            }
            return None;
        }
        let line = std::mem::take(&mut self.partial).trim().to_owned();
        let verdict = verdict(&line);
        if verdict.is_none() && !line.is_empty() && self.lines.len() < MOST_LINES {
            self.lines.push(line);
        }
        verdict
    }
}

/// Waits for a verdict for which `ends` holds.
pub fn listen(
    line: &mut Line,
    patience: Duration,
    ends: impl Fn(&Verdict) -> bool,
) -> Result<Answer, LinkError> {
    let deadline = line.after(patience);
    let mut gatherer = Gatherer::default();
    let verdict = loop {
        let bytes = line.receive(deadline)?;
        if bytes.is_empty() {
            break Verdict::Silence;
        }
        if let Some(verdict) = bytes.iter().filter_map(|&byte| gatherer.push(byte)).find(&ends) {
            break verdict;
        }
    };
    if verdict != Verdict::Silence {
        line.ignore_for(BREATH)?;
    }
    line.explain(Meaning("traffic-modem-answer"));
    Ok(Answer { verdict, lines: gatherer.lines })
}

pub fn send(line: &mut Line, command: &str) -> Result<(), LinkError> {
    line.send(format!("{command}\r").as_bytes(), Meaning("traffic-modem-command"))
}

/// Sends `command` once. Results of a call, such as a stray `NO CARRIER`, do not answer it.
pub fn command(line: &mut Line, command: &str, patience: Duration) -> Result<Answer, LinkError> {
    send(line, command)?;
    listen(line, patience, |verdict| matches!(verdict, Verdict::Ok | Verdict::Error | Verdict::Equipment(_)))
}

/// For a command that is safe to repeat: asks again after total silence.
pub fn query(line: &mut Line, text: &str) -> Result<Answer, LinkError> {
    let answer = command(line, text, QUICK)?;
    // Some modems end "+CPIN: READY" with no OK.
    if answer.verdict == Verdict::Silence && answer.values("+").next().is_none() {
        return command(line, text, QUICK);
    }
    Ok(answer)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn echo_and_unsolicited_lines_are_no_verdict() {
        let mut gatherer = Gatherer::default();
        let bytes = b"AT+CSQ\r\r\nRING\r\n\r\n+CSQ: 17,99\r\n\r\nOK\r\n\r\n+CME ERROR: SIM busy\r\nCONNECT 9600/RLP\r";
        let verdicts: Vec<_> = bytes.iter().filter_map(|&byte| gatherer.push(byte)).collect();
        assert_eq!(verdicts, [Verdict::Ok, Verdict::Equipment("SIM BUSY".into()), Verdict::Connect]);
        assert_eq!(gatherer.lines, ["AT+CSQ", "RING", "+CSQ: 17,99"]);
    }

    proptest! {
        #[test]
        fn any_noise_leaves_room_for_the_verdict(noise in prop::collection::vec(any::<u8>(), 0..20_000)) {
            let mut gatherer = Gatherer::default();
            noise.iter().for_each(|&byte| _ = gatherer.push(byte));
            prop_assert!(gatherer.lines.len() <= MOST_LINES && gatherer.partial.len() <= LONGEST_LINE);
            let last = b"\r\nBUSY\r".iter().filter_map(|&byte| gatherer.push(byte)).last();
            prop_assert_eq!(last, Some(Verdict::Busy));
        }
    }

    #[test]
    fn fuzzed_answers_leave_room_for_the_verdict() {
        crate::fuzz::run(
            &[b"AT+CSQ\r\r\n+CSQ: 17,99\r\n\r\nOK\r\n+CME ERROR: 11\r\nCONNECT 9600/RLP\r"],
            |bytes| {
                let mut gatherer = Gatherer::default();
                let last = bytes.iter().chain(b"\r\nBUSY\r").filter_map(|&byte| gatherer.push(byte)).last();
                assert_eq!(last, Some(Verdict::Busy));
            },
        );
    }
}
