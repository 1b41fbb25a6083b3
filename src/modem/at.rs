//! One AT command and its answer, among echoes and unsolicited lines.
//!
//! No unsolicited line is known by name. An exchange looks for a result code and for the line that it asked for,
//! and passes over all else. It waits as long as makers allow for that kind of command, since a modem that is
//! still working may ignore the next one, and its late answer would be taken for that one's.

use std::collections::VecDeque;
use std::time::Duration;

use super::ConnectError;
use crate::link::{Line, LinkError, Meaning, Moment};

/// A modem that is there at all gives a simple answer within this time.
pub const QUICK: Duration = Duration::from_secs(2);
/// Makers allow 5 s for a command about the modem's settings or state.
pub const STATUS_TIMEOUT: Duration = Duration::from_secs(10);
/// Makers allow 20 s for a command that involves the SIM.
pub const SIM_TIMEOUT: Duration = Duration::from_secs(25);
/// Makers allow 180 s for a command that involves the network, or every message on the SIM.
pub const NETWORK_TIMEOUT: Duration = Duration::from_secs(185);
/// How long a SIM may refuse commands after it was switched on or unlocked.
pub const SIM_START: Duration = Duration::from_secs(30);
pub const POLL: Duration = Duration::from_secs(1);
/// A pause after a result code lets its line end pass, and slow modems get ready.
const RESULT_PAUSE: Duration = Duration::from_millis(20);
const LONGEST_LINE: usize = 200;
const MOST_LATE_ANSWERS: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ResultCode {
    Ok,
    Error,
    /// `+CME ERROR:` or `+CMS ERROR:` with its number or text, in capitals.
    Equipment(String),
    Connect,
    Busy,
    NoAnswer,
    NoDialTone,
    NoCarrier,
    /// The modem will not dial a number that has failed too often: `DELAYED` or `BLACKLISTED`.
    Barred,
    /// No result code came in time.
    Silence,
}

impl ResultCode {
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::Error | Self::Equipment(_))
    }

    /// Whether it can end a command. Results of a call, such as a stray `NO CARRIER`, cannot.
    pub fn ends_command(&self) -> bool {
        *self == Self::Ok || self.is_refusal()
    }

    /// Whether it says that the SIM is busy (3GPP TS 27.007, 9.2 and 27.005, 3.2.5).
    pub fn is_sim_busy(&self) -> bool {
        matches!(self, Self::Equipment(code) if code == "14" || code == "314" || code.contains("SIM BUSY"))
    }
}

#[derive(Debug)]
pub struct Answer<T> {
    pub result: ResultCode,
    /// The value comes from the last line that gave one.
    pub value: Option<T>,
}

pub(super) fn parse_result(line: &str) -> Option<ResultCode> {
    // These may be followed by a speed or a time.
    let begins = |word: &str| line.split(' ').next() == Some(word);
    Some(match line {
        "OK" => ResultCode::Ok,
        "ERROR" | "COMMAND NOT SUPPORT" => ResultCode::Error,
        "BUSY" => ResultCode::Busy,
        "NO ANSWER" => ResultCode::NoAnswer,
        "NO DIALTONE" | "NO DIAL TONE" => ResultCode::NoDialTone,
        "NO CARRIER" => ResultCode::NoCarrier,
        _ if begins("CONNECT") => ResultCode::Connect,
        _ if begins("DELAYED") || begins("BLACKLISTED") => ResultCode::Barred,
        _ => ResultCode::Equipment(
            line.strip_prefix("+CME ERROR:").or(line.strip_prefix("+CMS ERROR:"))?.trim().to_owned(),
        ),
    })
}

/// Splits incoming bytes into upper-case lines, in bounded memory.
#[derive(Default)]
pub struct Reader {
    partial: String,
    /// The line in progress began before this reader did, and its tail could pass for a result.
    starts_mid_line: bool,
    whole: VecDeque<String>,
}

impl Reader {
    pub fn new(line: &Line) -> Self {
        Self { starts_mid_line: line.is_mid_line(), ..Self::default() }
    }

    /// The next line that is not empty, or none once `deadline` has passed.
    pub fn next(&mut self, line: &mut Line, deadline: Moment) -> Result<Option<String>, LinkError> {
        while self.whole.is_empty() {
            match line.receive(deadline)? {
                [] => break,
                bytes => self.feed(bytes),
            }
        }
        Ok(self.whole.pop_front())
    }

    fn feed(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if matches!(byte, b'\r' | b'\n') {
                let text = std::mem::take(&mut self.partial).trim().to_owned();
                let is_tail = std::mem::take(&mut self.starts_mid_line);
                if !is_tail && !text.is_empty() {
                    self.whole.push_back(text);
                }
            } else if matches!(byte, b' '..=b'~') && self.partial.len() < LONGEST_LINE {
                self.partial.push(char::from(byte.to_ascii_uppercase()));
            }
        }
    }
}

/// Waits for a result code for which `ends` holds.
pub fn listen(
    line: &mut Line,
    timeout: Duration,
    ends: impl Fn(&ResultCode) -> bool,
) -> Result<ResultCode, LinkError> {
    let (deadline, mut reader) = (line.after(timeout), Reader::new(line));
    while let Some(heard) = reader.next(line, deadline)? {
        if let Some(result) = parse_result(&heard).filter(&ends) {
            return conclude(line, result);
        }
    }
    conclude(line, ResultCode::Silence)
}

fn conclude(line: &mut Line, result: ResultCode) -> Result<ResultCode, LinkError> {
    if result != ResultCode::Silence {
        line.ignore_for(RESULT_PAUSE)?;
    }
    line.explain(Meaning("traffic-modem-answer"));
    Ok(result)
}

/// Discards late answers to commands that had timed out.
pub fn drain(line: &mut Line) -> Result<(), LinkError> {
    for _ in 0..MOST_LATE_ANSWERS {
        if listen(line, QUICK, |_| true)? == ResultCode::Silence {
            break;
        }
    }
    Ok(())
}

pub fn send(line: &mut Line, command: &str) -> Result<(), LinkError> {
    line.send(format!("{command}\r").as_bytes(), Meaning("traffic-modem-command"))
}

/// Sends `command` once.
pub fn command(line: &mut Line, command: &str, timeout: Duration) -> Result<ResultCode, LinkError> {
    send(line, command)?;
    listen(line, timeout, ResultCode::ends_command)
}

/// Sends a setting, and once more after total silence, since a setting is safe to repeat.
pub fn set(line: &mut Line, text: &str, timeout: Duration) -> Result<ResultCode, LinkError> {
    match command(line, text, timeout)? {
        ResultCode::Silence => command(line, text, timeout),
        result => Ok(result),
    }
}

/// Asks a question once. `read` finds the value in the line that gives it.
pub fn query<T>(
    line: &mut Line,
    text: &str,
    timeout: Duration,
    read: impl Fn(&str) -> Option<T>,
) -> Result<Answer<T>, LinkError> {
    send(line, text)?;
    let (deadline, mut reader) = (line.after(timeout), Reader::new(line));
    let (mut until, mut outcome, mut value) = (deadline, ResultCode::Silence, None);
    while let Some(heard) = reader.next(line, until)? {
        if let Some(result) = parse_result(&heard).filter(ResultCode::ends_command) {
            outcome = result;
            if outcome != ResultCode::Ok || value.is_some() {
                break;
            }
            // An OK without the value may be an earlier command's, with ours behind it.
            until = line.after(QUICK / 2).min(deadline);
        } else if let Some(found) = read(&heard) {
            value = Some(found);
            // Some modems end this one line with no OK.
            if heard.starts_with("+CPIN:") {
                until = line.after(QUICK).min(until);
            }
        }
    }
    Ok(Answer { result: conclude(line, outcome)?, value })
}

/// Repeats `attempt` while a SIM that is starting may be why it fails, as `may_be_starting` judges.
/// An attempt that was refused must have done nothing.
pub fn await_sim<T>(
    line: &mut Line,
    may_be_starting: impl Fn(&ResultCode) -> bool,
    attempt: impl Fn(&mut Line) -> Result<(ResultCode, T), ConnectError>,
) -> Result<(ResultCode, T), ConnectError> {
    let deadline = line.after(SIM_START);
    loop {
        let is_last = line.clock().now() >= deadline;
        let (result, value) = attempt(line)?;
        if is_last && result.is_sim_busy() {
            return Err(ConnectError::SimNotReady);
        }
        if is_last || !may_be_starting(&result) {
            return Ok((result, value));
        }
        line.ignore_for(POLL)?;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn results(mut reader: Reader, bytes: &[u8]) -> Vec<ResultCode> {
        reader.feed(bytes);
        assert!(reader.whole.iter().all(|line| line.len() <= LONGEST_LINE));
        reader.whole.iter().filter_map(|line| parse_result(line)).collect()
    }

    #[test]
    fn echo_and_unsolicited_lines_are_no_result_code() {
        let bytes = b"AT+CSQ\r\r\nRING\r\n\r\n+CSQ: 17,99\r\n\r\nOK\r\n\r\n+CME ERROR: SIM busy\r\nCONNECTED\r\nCONNECT 9600/RLP\r";
        assert_eq!(
            results(Reader::default(), bytes),
            [ResultCode::Ok, ResultCode::Equipment("SIM BUSY".into()), ResultCode::Connect]
        );
    }

    #[test]
    fn the_tail_of_a_line_is_no_result_code() {
        let torn = Reader { starts_mid_line: true, ..Reader::default() };
        assert_eq!(results(torn, b" OK\r\n\r\nERROR\r\n"), [ResultCode::Error]);
    }

    proptest! {
        #[test]
        fn any_noise_leaves_room_for_the_result_code(noise in prop::collection::vec(any::<u8>(), 0..20_000)) {
            let last = results(Reader::default(), &[&noise[..], b"\r\nBUSY\r"].concat()).pop();
            prop_assert_eq!(last, Some(ResultCode::Busy));
        }
    }

    #[test]
    fn fuzzed_answers_leave_room_for_the_result_code() {
        crate::fuzz::run(
            &[b"AT+CSQ\r\r\n+CSQ: 17,99\r\n\r\nOK\r\n+CME ERROR: 11\r\nCONNECT 9600/RLP\r"],
            |bytes| {
                let last = results(Reader::default(), &[bytes, b"\r\nBUSY\r"].concat()).pop();
                assert_eq!(last, Some(ResultCode::Busy));
            },
        );
    }
}
