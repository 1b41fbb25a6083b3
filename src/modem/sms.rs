//! Text messages, in the modem's text mode.
//!
//! A body is anybody's text: it may be `OK`, or look like another message's header. So a listing only suggests
//! slots, and each message is then read by itself, where the first header is the modem's own.

use std::time::Duration;

use super::at::{self, NETWORK_TIMEOUT, ResultCode, SIM_TIMEOUT};
use super::sim::ModemKind;
use super::{ConnectError, PhoneNumber};
use crate::link::{Line, Meaning};

/// A result code ends an answer if nothing follows it for this long.
const QUIET: Duration = Duration::from_millis(250);
/// If text does follow, it is unsolicited unless a header or another result comes within this time.
/// The rest of a body takes less, even at 1200 baud.
const LONGEST_BODY: Duration = Duration::from_secs(2);
/// This holds over a thousand messages, and a SIM holds at most 255.
const LONGEST_ANSWER: usize = 256 * 1024;
const SEND: u8 = 0x1A;
const ABANDON: u8 = 0x1B;

/// One message's worth of the characters that ASCII and the GSM alphabet share, so none can end it early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SmsText(String);

impl SmsText {
    pub const MAX_LENGTH: usize = 160;

    pub fn new(text: String) -> Option<Self> {
        let plain = |byte: u8| byte.is_ascii_alphanumeric() || b" #*+-./:>".contains(&byte);
        (text.len() <= Self::MAX_LENGTH && text.bytes().all(plain)).then_some(Self(text))
    }

    /// Makes any text fit: accents are dropped, other characters are left out, and the end is cut off.
    pub fn lossy(text: &str) -> Self {
        let plain = |letter: char| match letter {
            'à' | 'á' | 'â' | 'ä' => Some('a'),
            'è' | 'é' | 'ê' | 'ë' => Some('e'),
            'ì' | 'í' | 'î' | 'ï' => Some('i'),
            'ò' | 'ó' | 'ô' | 'ö' => Some('o'),
            'ù' | 'ú' | 'û' | 'ü' => Some('u'),
            'È' | 'É' => Some('E'),
            '’' | '“' | '”' | '"' => Some('\''),
            '–' | '−' | '_' => Some('-'),
            _ if letter.is_whitespace() => Some(' '),
            _ => (letter.is_ascii_alphanumeric() || "!#%&'()*+,-./:<=>?".contains(letter)).then_some(letter),
        };
        Self(text.chars().filter_map(plain).take(Self::MAX_LENGTH).collect())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// The index of a message in the modem's storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(u16);

/// A modem that is on the network and in no call.
pub struct Mailbox<'a>(&'a mut Line);

impl<'a> Mailbox<'a> {
    pub(super) fn open(line: &'a mut Line, kind: ModemKind) -> Result<Self, ConnectError> {
        // Until the SIM's messages are ready, each maker's modem refuses with a different error.
        let may_be_starting = |result: &ResultCode| kind == ModemKind::Mobile && result.is_refusal();
        let text_mode = |line: &mut Line| Ok((at::set(line, "AT+CMGF=1", SIM_TIMEOUT)?, ()));
        accepted(at::await_sim(line, may_be_starting, text_mode)?.0)?;
        // Another program may have left the modem writing hex. A modem that lacks the command writes text anyway.
        at::await_sim(line, ResultCode::is_sim_busy, |line| {
            Ok((at::set(line, "AT+CSCS=\"IRA\"", SIM_TIMEOUT)?, ()))
        })?;
        Ok(Self(line))
    }

    /// The text goes to the modem once only: a command must not be obeyed twice.
    pub fn send(&mut self, number: &PhoneNumber, text: &SmsText) -> Result<(), ConnectError> {
        let submit = |line: &mut Line| {
            line.check_cancel()?;
            // Left at its prompt, the modem would take the next commands for a message.
            line.shielded(|line| {
                at::send(line, &format!("AT+CMGS=\"{}\"", number.dialled().replace(',', "")))?;
                let result = await_prompt(line)?;
                if result == ResultCode::Ok {
                    line.send(&[text.0.as_bytes(), &[SEND]].concat(), Meaning("traffic-modem-sms"))?;
                } else {
                    line.send(&[ABANDON], Meaning("traffic-modem-abort"))?;
                }
                Ok((result, ()))
            })
        };
        accepted(at::await_sim(self.0, ResultCode::is_refusal, submit)?.0)?;
        match at::listen(self.0, NETWORK_TIMEOUT, ResultCode::ends_command)? {
            ResultCode::Silence => Err(ConnectError::SmsUnconfirmed),
            result if result.is_sim_busy() => Err(ConnectError::SimNotReady),
            result => accepted(result),
        }
    }

    /// Returns the slots that seem to hold a message from `sender`, and the number of other messages.
    pub fn places(&mut self, sender: &PhoneNumber) -> Result<(Vec<Slot>, usize), ConnectError> {
        let listing = self.ask("AT+CMGL=\"ALL\"", ResultCode::is_refusal)?;
        let headers: Vec<&str> = lines(&listing).filter_map(|line| line.strip_prefix("+CMGL:")).collect();
        let slot = |header: &&str| {
            header.split_once(',').filter(|(_, rest)| is_from(rest, sender))?.0.trim().parse().ok()
        };
        let mut places: Vec<Slot> = headers.iter().filter_map(slot).map(Slot).collect();
        places.sort();
        places.dedup();
        let others = headers.len() - places.len();
        Ok((places, others))
    }

    /// Returns the body, if the message in the slot really is from `sender`.
    pub fn read(&mut self, Slot(slot): Slot, sender: &PhoneNumber) -> Result<Option<String>, ConnectError> {
        let answer = match self.ask(&format!("AT+CMGR={slot}"), ResultCode::is_sim_busy) {
            Err(ConnectError::SmsRefused(_)) => return Ok(None),
            answer => answer?,
        };
        Ok(body(&answer, sender))
    }

    pub fn delete(&mut self, Slot(slot): Slot) -> Result<(), ConnectError> {
        self.ask(&format!("AT+CMGD={slot}"), ResultCode::is_sim_busy).map(drop)
    }

    fn ask(
        &mut self,
        command: &str,
        may_be_starting: fn(&ResultCode) -> bool,
    ) -> Result<String, ConnectError> {
        let (result, answer) = at::await_sim(self.0, may_be_starting, |line| {
            at::send(line, command)?;
            read_answer(line)
        })?;
        accepted(result).map(|()| answer)
    }
}

fn accepted(result: ResultCode) -> Result<(), ConnectError> {
    match result {
        ResultCode::Ok => Ok(()),
        ResultCode::Silence => Err(ConnectError::ModemSilent),
        ResultCode::Equipment(code) => Err(ConnectError::SmsRefused(code)),
        _ => Err(ConnectError::SmsRefused("ERROR".into())),
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').map(str::trim)
}

/// Whether the header is of a message received from `sender`, such as `"REC READ","+39..."`.
fn is_from(header: &str, sender: &PhoneNumber) -> bool {
    let mut fields = header.split(',').map(|field| field.trim().trim_matches('"'));
    fields.next().is_some_and(|state| state.starts_with("REC"))
        && fields.next().is_some_and(|number| sender.is(number))
}

/// The body in the answer to `AT+CMGR`. An unsolicited line begins with an empty one, so the body ends there.
fn body(answer: &str, sender: &PhoneNumber) -> Option<String> {
    let (header, rest) = answer.split_once("\n+CMGR:")?.1.split_once('\n')?;
    let before_result = &rest[..rest.rfind("\nOK\r").map_or(0, |at| at + 1)];
    let parts: Vec<&str> =
        before_result.split("\r\n").take_while(|part| !part.is_empty()).flat_map(lines).collect();
    is_from(header, sender).then(|| parts.join(" ").trim().to_owned())
}

/// Waits for the `>` at the start of a line that asks for a message's text. Returns `Ok` if it came.
fn await_prompt(line: &mut Line) -> Result<ResultCode, ConnectError> {
    let deadline = line.after(SIM_TIMEOUT);
    let mut scanner = Scanner::new(line);
    let result = loop {
        let bytes = line.receive(deadline)?;
        if bytes.is_empty() || scanner.text.len() >= LONGEST_ANSWER {
            break ResultCode::Silence;
        }
        scanner.feed(bytes);
        if scanner.text.contains("\n>") {
            break ResultCode::Ok;
        }
        if let Some(refusal) = scanner.result.clone().filter(ResultCode::is_refusal) {
            break refusal;
        }
    };
    line.explain(Meaning("traffic-modem-answer"));
    Ok(result)
}

/// Follows an answer that may hold bodies, to find the result that ends it.
#[derive(Default)]
struct Scanner {
    /// All that has come, with a line end in front of every whole line.
    text: String,
    /// The line after a header is a body, whatever it says.
    after_header: bool,
    /// The last result, unless a header has come since and shown it to be part of a body.
    result: Option<ResultCode>,
    results_seen: usize,
    /// Whether any text has come since that result.
    is_followed: bool,
}

impl Scanner {
    fn new(line: &Line) -> Self {
        Self { text: if line.is_mid_line() { String::new() } else { "\n".into() }, ..Self::default() }
    }

    fn feed(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if byte == b'\n'
                && let Some((_, whole)) = self.text.rsplit_once('\n')
            {
                let whole = whole.trim();
                let is_header = whole.starts_with("+CMGL:") || whole.starts_with("+CMGR:");
                let is_body = std::mem::replace(&mut self.after_header, is_header);
                if is_header {
                    self.result = None;
                } else if let Some(result) =
                    at::parse_result(whole).filter(|result| !is_body && result.ends_command())
                {
                    (self.result, self.is_followed) = (Some(result), false);
                    self.results_seen += 1;
                }
            }
            self.is_followed |= !matches!(byte, b'\r' | b'\n');
            self.text.push(char::from(byte));
        }
    }
}

fn read_answer(line: &mut Line) -> Result<(ResultCode, String), ConnectError> {
    let (deadline, mut scanner) = (line.after(NETWORK_TIMEOUT), Scanner::new(line));
    let mut last_result_at = deadline;
    while scanner.text.len() < LONGEST_ANSWER {
        let until = match scanner.result {
            Some(_) => last_result_at + if scanner.is_followed { LONGEST_BODY } else { QUIET },
            None => deadline,
        };
        let results_seen = scanner.results_seen;
        match line.receive(until.min(deadline))? {
            [] => break,
            bytes => scanner.feed(bytes),
        }
        if scanner.results_seen > results_seen {
            last_result_at = line.clock().now();
        }
    }
    line.explain(Meaning("traffic-modem-answer"));
    Ok((scanner.result.unwrap_or(ResultCode::Silence), scanner.text))
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEADER: &str = "\r\n+CMGR: \"REC READ\",\"+39345\",,\"25/03/04,12:00:00+04\"\r\n";

    fn ending(answer: &str) -> Option<ResultCode> {
        let mut scanner = Scanner::default();
        scanner.feed(answer.as_bytes());
        scanner.result
    }

    #[test]
    fn a_body_never_ends_an_answer() {
        assert_eq!(
            ["OK\r\n", "ERROR\r\n", "x\r\n\r\nO", &format!("x\r\nOK{HEADER}")]
                .map(|rest| ending(&format!("{HEADER}{rest}"))),
            [None, None, None, None]
        );
        assert_eq!(ending(&format!("{HEADER}ERROR\r\n\r\nOK\r\n\r\nSMS Ready\r\n")), Some(ResultCode::Ok));
        assert_eq!(ending("\r\n+CMS ERROR: 321\r\n"), Some(ResultCode::Equipment("321".into())));
    }

    #[test]
    fn an_unsolicited_line_never_joins_a_body() {
        let read = |rest: &str| body(&format!("{HEADER}{rest}"), &"+39345".parse().unwrap()).unwrap();
        for rest in
            ["a\nb\r\nOK\r\n", "a\r\nb\r\n\r\nOK\r\n\r\nX: OK\r\n", "a b\r\n\r\n^RSSI:10\r\n\r\nOK\r\n"]
        {
            assert_eq!(read(rest), "a b", "{rest:?}");
        }
    }

    #[test]
    fn a_sender_is_known_with_or_without_its_country() {
        let number: PhoneNumber = "345 1234567".parse().unwrap();
        assert!(["+393451234567", "00393451234567", "3451234567"].iter().all(|sender| number.is(sender)));
        assert!(
            !["+393461234567", "4567", "", "TIM3451234567", "+3999993451234567"]
                .iter()
                .any(|sender| number.is(sender))
        );
    }

    #[test]
    fn no_text_can_end_a_message_early() {
        assert!(
            ["a\x1A", "a\x1B", "a\rAT", "è", &"a".repeat(161)]
                .iter()
                .all(|text| SmsText::new((*text).into()).is_none())
        );
    }

    #[test]
    fn any_text_is_made_harmless() {
        assert_eq!(SmsText::lossy("Umidità \x1A\x1B\r\nAT+CFUN=0;\"°").as_str(), "Umidita   AT+CFUN=0'");
        assert_eq!(SmsText::lossy(&"è".repeat(500)).as_str(), "e".repeat(160));
    }

    #[test]
    fn fuzzed_listings_name_no_sender_that_they_do_not_hold() {
        let number: PhoneNumber = "345 1234567".parse().unwrap();
        crate::fuzz::run(
            &[b"\"REC READ\",\"+393451234567\",,\"25/03/04\"\r\n+CMGR: 1\r\nEV\r\n\r\nOK\r\n+CMTI: 4\r\n"],
            |bytes| {
                let text: String = bytes.iter().map(|&byte| char::from(byte)).collect();
                assert!(ending(&text) != Some(ResultCode::Ok) || text.contains("OK"));
                let digits: String = text.chars().filter(char::is_ascii_digit).collect();
                assert!(!is_from(&text, &number) || digits.contains("1234567"));
            },
        );
    }
}
