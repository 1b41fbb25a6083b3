//! Putting a question to whatever may be on a line, and the question that a modem answers.

use std::time::Duration;

use crate::link::{Framing, Line, LinkError, Meaning};

/// No more than this is kept of what one setting brings. Every question and its answer are far shorter.
const MOST_KEPT: usize = 16 * 1024;
/// Once something has answered, each further question is asked this many times and given this long.
const CONFIRMING_TRIES: u32 = 3;
const CONFIRMING_WAIT: Duration = Duration::from_secs(1);
/// A reply that has begun is given the time for this many bytes.
pub const REPLY_BYTES: usize = 40;
/// A USB adapter passes bytes on within this time.
pub const BURST_GAP: Duration = Duration::from_millis(20);
/// The refusal of a line that was only ended, to be rid of it, passes within this time.
pub const REFUSAL_WAIT: Duration = Duration::from_millis(30);

/// What a device has said of itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub framing: Framing,
    /// Its model and firmware, as far as it tells them.
    pub identity: Option<String>,
    /// Its Modbus address.
    pub address: Option<u8>,
    /// It speaks the protocol that was tried, but is another maker's.
    pub is_foreign: bool,
    /// These are the codes of its error bits that stray bytes can set. It is `None` if they could not be read.
    pub line_errors: Option<Vec<&'static str>>,
}

/// A line at one setting. It keeps what went out and what came back, by which silence, echo and garbage are told apart.
pub struct Prober<'a> {
    pub line: &'a mut Line,
    pub framing: Framing,
    /// A first question gets this long, besides its time on the wire.
    pub wait: Duration,
    pub sent: Vec<u8>,
    pub received: Vec<u8>,
    /// So many of the bytes sent are the first request.
    pub first_length: usize,
}

impl<'a> Prober<'a> {
    pub fn new(line: &'a mut Line, framing: Framing, wait: Duration) -> Self {
        Self { line, framing, wait, sent: Vec::new(), received: Vec::new(), first_length: 0 }
    }

    /// Returns an answer at this setting that tells nothing else.
    pub fn answer(&self) -> Answer {
        let line_errors = Some(Vec::new());
        Answer { framing: self.framing, identity: None, address: None, is_foreign: false, line_errors }
    }

    pub fn send(&mut self, request: &[u8], meaning: Meaning) -> Result<(), LinkError> {
        if self.sent.is_empty() {
            self.first_length = request.len();
        }
        self.sent.extend_from_slice(request);
        self.line.send(request, meaning)
    }

    /// Gives each piece that arrives within `wait` to `take`, until that returns something.
    pub fn listen<T>(
        &mut self,
        wait: Duration,
        mut take: impl FnMut(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, LinkError> {
        let deadline = self.line.after(wait);
        loop {
            let piece = self.line.receive(deadline)?;
            if piece.is_empty() {
                return Ok(None);
            }
            self.received.extend(piece.iter().take(MOST_KEPT - self.received.len()));
            if let Some(reply) = take(piece) {
                self.line.explain(Meaning("traffic-reply"));
                return Ok(Some(reply));
            }
        }
    }

    /// Like [`Self::listen`], but a reply that is still arriving after `wait` is heard out, for up to `bytes` more.
    pub fn await_reply<T>(
        &mut self,
        wait: Duration,
        bytes: usize,
        mut take: impl FnMut(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, LinkError> {
        let mut count = self.received.len();
        let mut reply = self.listen(wait, &mut take)?;
        let end = self.line.after(self.framing.time_for(bytes));
        let is_echo = self.sent.starts_with(&self.received);
        while reply.is_none() && !is_echo && self.received.len() > count && self.line.clock().now() < end {
            count = self.received.len();
            reply = self.listen(BURST_GAP + self.framing.time_for(1), &mut take)?;
        }
        Ok(reply)
    }

    /// Sends `request`, and lets whatever it brings pass.
    pub fn tell(&mut self, request: &[u8], meaning: Meaning) -> Result<(), LinkError> {
        self.send(request, meaning)?;
        self.listen(REFUSAL_WAIT + self.framing.time_for(request.len() + 1), |_| None::<()>).map(drop)
    }

    /// Sends `request` once. `recognise` is shown what has come since, which may hold echoes and noise.
    pub fn ask<T>(
        &mut self,
        request: &[u8],
        meaning: Meaning,
        recognise: impl Fn(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, LinkError> {
        self.ask_within(self.wait, request, meaning, &recognise)
    }

    /// Like [`Self::ask`], but with more patience, for a device that has answered already.
    pub fn confirm<T>(
        &mut self,
        request: &[u8],
        meaning: Meaning,
        recognise: impl Fn(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, LinkError> {
        for _ in 0..CONFIRMING_TRIES {
            let reply = self.ask_within(self.wait.max(CONFIRMING_WAIT), request, meaning, &recognise)?;
            if reply.is_some() {
                return Ok(reply);
            }
        }
        Ok(None)
    }

    fn ask_within<T>(
        &mut self,
        wait: Duration,
        request: &[u8],
        meaning: Meaning,
        recognise: &impl Fn(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, LinkError> {
        const LONGEST_REPLY: usize = 2048;
        self.send(request, meaning)?;
        let mut heard = Vec::new();
        self.await_reply(wait + self.framing.time_for(request.len() + 1), REPLY_BYTES, |piece| {
            heard.drain(..heard.len().saturating_sub(LONGEST_REPLY));
            heard.extend_from_slice(piece);
            recognise(&heard)
        })
    }
}

/// A modem either follows the PC's rate or is fixed at one of these, the likeliest first.
pub const RATES: &[u32] = &[9600, 115_200, 19_200, 57_600, 38_400, 4800, 2400, 1200];

/// Asks `AT`, which does nothing, and then `ATI` for the modem's name.
pub fn ask(prober: &mut Prober<'_>) -> Result<Option<Answer>, LinkError> {
    let meaning = Meaning("traffic-modem-command");
    // Earlier questions have left half a line. No device's command holds this character, so the line is void.
    prober.tell(b"|\r", Meaning("traffic-find-end-line"))?;
    if prober.ask(b"AT\r", meaning, lines_before_result)?.is_none() {
        return Ok(None);
    }
    let Some(lines) = prober.confirm(b"ATI\r", meaning, lines_before_result)? else { return Ok(None) };
    Ok(Some(Answer { identity: lines.into_iter().next(), ..prober.answer() }))
}

/// Returns the lines of information that came before a result code, once that has come.
fn lines_before_result(heard: &[u8]) -> Option<Vec<String>> {
    let text = String::from_utf8_lossy(heard);
    let lines: Vec<&str> = text.rsplit_once('\r')?.0.split(['\r', '\n']).map(str::trim).collect();
    let result = lines.iter().position(|line| ["OK", "ERROR"].contains(line))?;
    let is_information = |line: &&&str| {
        line.starts_with(|letter: char| letter.is_ascii_alphanumeric())
            && line.bytes().all(|byte| (b' '..=b'~').contains(&byte))
            && line.len() <= 60
            && !["AT", "ATI", "RING"].contains(line)
    };
    Some(lines[..result].iter().filter(is_information).map(|line| (*line).to_owned()).collect())
}

/// Returns whether `heard` is the kind of news that a modem gives unasked.
pub fn is_modem_news(heard: &[u8]) -> bool {
    let signs: [&[u8]; 4] = [b"RING", b"NO CARRIER", b"+", b"^"];
    let is_news = |line: &[u8]| {
        signs.iter().any(|sign| line.starts_with(sign)) && line.get(1).is_some_and(u8::is_ascii_uppercase)
    };
    heard.split(|byte| matches!(byte, b'\r' | b'\n')).any(is_news)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_result_code_on_a_line_of_its_own_is_a_modem_s() {
        let named = lines_before_result(b"ATI\r\r\n+CREG: 1\r\nSIEMENS\r\nMC35i\r\n\r\nOK\r\n");
        assert_eq!(named, Some(vec!["SIEMENS".to_owned(), "MC35i".to_owned()]));
        for other in [&b"AT\r"[..], b"AT\r0\r\n>", b"BROKEN\r\n", b"\r\nOK"] {
            assert_eq!(lines_before_result(other), None);
        }
    }
}
