//! Text messages, in the modem's text mode.
//!
//! A body is anybody's text: it may be `OK`, or look like another message's header. So a listing only suggests
//! places, and each message is then read by itself, where the first header is the modem's own.

use std::time::Duration;

use super::at::{self, Verdict};
use super::{ConnectError, PhoneNumber};
use crate::link::{Line, Meaning};

const PROMPT_PATIENCE: Duration = Duration::from_secs(10);
const SEND_PATIENCE: Duration = Duration::from_secs(90);
const READ_PATIENCE: Duration = Duration::from_secs(90);
/// An answer is over only if nothing follows its last line for so long.
const QUIET: Duration = Duration::from_millis(250);
/// Over a thousand messages, where a SIM holds at most 255.
const LONGEST_ANSWER: usize = 256 * 1024;
const SEND: u8 = 0x1A;
const ABANDON: u8 = 0x1B;

/// One message's worth of the characters that ASCII and the GSM alphabet share, so none can end it early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SmsText(String);

impl SmsText {
    pub fn new(text: String) -> Option<Self> {
        let plain = |byte: u8| byte.is_ascii_alphanumeric() || b" #*+-./:>".contains(&byte);
        (text.len() <= 160 && text.bytes().all(plain)).then_some(Self(text))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// Where a message is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(u16);

/// A modem that is on the network and in no call.
pub struct Mailbox<'a>(&'a mut Line);

impl<'a> Mailbox<'a> {
    pub(super) fn open(line: &'a mut Line) -> Result<Self, ConnectError> {
        accepted(at::query(line, "AT+CMGF=1")?.verdict)?;
        // Another program may have left it writing hex. One that lacks the command writes text anyway.
        at::query(line, "AT+CSCS=\"IRA\"")?;
        Ok(Self(line))
    }

    /// Once only: a command must not be obeyed twice.
    pub fn send(&mut self, number: &PhoneNumber, text: &SmsText) -> Result<(), ConnectError> {
        self.0.check_cancel()?;
        // Left at its prompt, the modem would take the next commands for a message.
        self.0.shielded(|line| {
            at::send(line, &format!("AT+CMGS=\"{}\"", number.dialled().replace(',', "")))?;
            let prompt = gather(line, PROMPT_PATIENCE, Duration::ZERO, |heard| {
                heard.contains('>') || ending(heard).is_some()
            })?;
            if !prompt.contains('>') {
                line.send(&[ABANDON], Meaning("traffic-modem-abort"))?;
                return accepted(
                    ending(&prompt).filter(|verdict| *verdict != Verdict::Ok).unwrap_or(Verdict::Silence),
                );
            }
            Ok(line.send(&[text.0.as_bytes(), &[SEND]].concat(), Meaning("traffic-modem-sms"))?)
        })?;
        match at::listen(self.0, SEND_PATIENCE, |verdict| *verdict != Verdict::NoCarrier)?.verdict {
            Verdict::Silence => Err(ConnectError::SmsUnconfirmed),
            verdict => accepted(verdict),
        }
    }

    /// The places that seem to hold a message from `sender`, and how many others there seem to be.
    pub fn places(&mut self, sender: &PhoneNumber) -> Result<(Vec<Place>, usize), ConnectError> {
        let listing = self.ask("AT+CMGL=\"ALL\"")?;
        let headers: Vec<&str> = lines(&listing).filter_map(|line| line.strip_prefix("+CMGL:")).collect();
        let place = |header: &&str| {
            header.split_once(',').filter(|(_, rest)| is_from(rest, sender))?.0.trim().parse().ok()
        };
        let mut places: Vec<Place> = headers.iter().filter_map(place).map(Place).collect();
        places.sort();
        places.dedup();
        let others = headers.len() - places.len();
        Ok((places, others))
    }

    /// The body, if the message there really is from `sender`.
    pub fn read(
        &mut self,
        Place(place): Place,
        sender: &PhoneNumber,
    ) -> Result<Option<String>, ConnectError> {
        let answer = match self.ask(&format!("AT+CMGR={place}")) {
            Err(ConnectError::SmsRefused(_)) => return Ok(None),
            answer => answer?,
        };
        let mut lines = lines(&answer).skip_while(|line| !line.starts_with("+CMGR:"));
        let is_theirs = lines.next().is_some_and(|header| is_from(&header["+CMGR:".len()..], sender));
        let body: Vec<&str> = lines.collect();
        Ok(body
            .iter()
            .rposition(|line| *line == "OK")
            .filter(|_| is_theirs)
            .map(|end| body[..end].join(" ").trim().to_owned()))
    }

    pub fn delete(&mut self, Place(place): Place) -> Result<(), ConnectError> {
        self.ask(&format!("AT+CMGD={place}")).map(drop)
    }

    fn ask(&mut self, command: &str) -> Result<String, ConnectError> {
        at::send(self.0, command)?;
        let answer = gather(self.0, READ_PATIENCE, QUIET, |heard| ending(heard).is_some())?;
        accepted(ending(&answer).unwrap_or(Verdict::Silence)).map(|()| answer)
    }
}

fn accepted(verdict: Verdict) -> Result<(), ConnectError> {
    match verdict {
        Verdict::Ok => Ok(()),
        Verdict::Silence => Err(ConnectError::ModemSilent),
        Verdict::Equipment(code) => Err(ConnectError::SmsRefused(code)),
        _ => Err(ConnectError::SmsRefused("ERROR".into())),
    }
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').map(str::trim)
}

/// `"REC READ","+39..."`, as opposed to a message that was written here.
fn is_from(header: &str, sender: &PhoneNumber) -> bool {
    let mut fields = header.split(',').map(|field| field.trim().trim_matches('"'));
    fields.next().is_some_and(|state| state.starts_with("REC"))
        && fields.next().is_some_and(|number| sender.is(number))
}

/// The result that ends `answer`, past any unsolicited lines. The line after a header is a body, whatever it says.
fn ending(answer: &str) -> Option<Verdict> {
    let whole: Vec<&str> = lines(&answer[..answer.rfind('\n')?]).collect();
    let is_news = |line: &str| {
        line.is_empty()
            || line == "RING"
            || ["+CMTI", "+CREG", "+CLIP"].iter().any(|name| line.starts_with(name))
    };
    let last = whole.iter().rposition(|line| !is_news(line))?;
    let is_body = last > 0 && ["+CMGL:", "+CMGR:"].iter().any(|name| whole[last - 1].starts_with(name));
    at::verdict(whole[last]).filter(|_| !is_body)
}

/// What comes until `seems_whole` holds and then nothing for `quiet`, or until time is up.
pub(super) fn gather(
    line: &mut Line,
    patience: Duration,
    quiet: Duration,
    seems_whole: impl Fn(&str) -> bool,
) -> Result<String, ConnectError> {
    let (deadline, mut heard) = (line.after(patience), String::new());
    while heard.len() < LONGEST_ANSWER {
        let until = if heard.ends_with(['\n', ' ', '>']) && seems_whole(&heard) {
            line.after(quiet).min(deadline)
        } else {
            deadline
        };
        match line.receive(until)? {
            [] => break,
            bytes => heard.extend(bytes.iter().map(|&byte| char::from(byte))),
        }
    }
    line.explain(Meaning("traffic-modem-answer"));
    Ok(heard)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_body_never_ends_an_answer() {
        let header = "\r\n+CMGR: \"REC READ\",\"+39345\",,\"25/03/04,12:00:00+04\"\r\n";
        assert_eq!(
            ["OK\r\n", "ERROR\r\n", "x\r\n\r\nO"].map(|rest| ending(&format!("{header}{rest}"))),
            [None, None, None]
        );
        assert_eq!(ending(&format!("{header}ERROR\r\n\r\nOK\r\n\r\n+CMTI: \"SM\",4\r\n")), Some(Verdict::Ok));
        assert_eq!(ending("\r\n+CMS ERROR: 321\r\n"), Some(Verdict::Equipment("321".into())));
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
    fn fuzzed_listings_name_no_sender_that_they_do_not_hold() {
        let number: PhoneNumber = "345 1234567".parse().unwrap();
        crate::fuzz::run(
            &[b"\"REC READ\",\"+393451234567\",,\"25/03/04\"\r\n+CMGR: 1\r\nEV\r\n\r\nOK\r\n+CMTI: 4\r\n"],
            |bytes| {
                let text: String = bytes.iter().map(|&byte| char::from(byte)).collect();
                assert!(ending(&text) != Some(Verdict::Ok) || text.contains("OK"));
                let digits: String = text.chars().filter(char::is_ascii_digit).collect();
                assert!(!is_from(&text, &number) || digits.contains("1234567"));
            },
        );
    }
}
