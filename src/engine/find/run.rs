//! Making a search's attempts, and telling from what comes back whether anything is there.

use std::time::Duration;

use super::{Attempt, Finding, Found, Heard, NotFound, Search, line_name, plan};
use crate::engine::drivers::{self, DriverContext, Questions};
use crate::engine::{Event, JobError, Notice, Progress};
use crate::link::{Baud, DataBits, Framing, Line, LinkError, Meaning, PortAddress};
use crate::modem::ConnectError;
use crate::modem::probe::{self, Prober};
use crate::stations::{Kind, Station};

const LISTENING: Duration = Duration::from_millis(300);
/// Text may be a server's greeting or a stale reply. It counts only if it goes on within this time.
const LISTENING_AGAIN: Duration = Duration::from_millis(1500);
/// A search of a silent port takes this long before its first attempt.
pub(super) const OPENING: Duration = Duration::from_millis(400);
/// A change of setting can itself look like a byte, so nothing counts for this long afterwards.
pub(super) const SETTLING: Duration = Duration::from_millis(10);
/// Some drivers refuse a port for a moment after it was closed.
const REOPENING: Duration = Duration::from_secs(1);
const BELL: u8 = 0x07;

/// Opens the searched port with a setting.
pub(super) type Open<'a> = dyn FnMut(Framing) -> Result<Line, LinkError> + 'a;

impl Search {
    pub(in crate::engine) fn run(&self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let (environment, emit) = (context.environment, context.emit);
        let questions = Questions::new(context.home, &self.station)?;
        let mut has_been_open = false;
        let mut open = |framing| {
            let mut port = environment.port(&Station { framing, ..self.station.clone() }, None);
            let deadline = environment.clock.now() + REOPENING;
            loop {
                match port.open(&self.cancel) {
                    Err(LinkError::Busy { .. }) if has_been_open && environment.clock.now() < deadline => {
                        environment.clock.pause(REOPENING / 20, &self.cancel)?;
                    }
                    opened => {
                        has_been_open = true;
                        let (clock, cancel) = (environment.clock.clone(), self.cancel.clone());
                        return Ok(Line::new(opened?, clock, cancel, self.trace.clone()));
                    }
                }
            }
        };
        let outcome = self.make_attempts(&questions, &mut open, &|progress| emit(Event::Progress(progress)));
        let finding = outcome.map_err(ConnectError::from)?.map_err(JobError::NotFound)?;
        if let (Found::Device(kind, _), errors) = (finding.found, &finding.answer.line_errors)
            && errors.as_ref().is_none_or(|codes| !codes.is_empty())
        {
            context.warn(Notice::LineErrors(kind, errors.clone()));
        }
        emit(Event::Found(finding));
        Ok(())
    }

    pub(super) fn make_attempts(
        &self,
        questions: &Questions,
        open: &mut Open<'_>,
        tell: &dyn Fn(Progress),
    ) -> Result<Result<Finding, NotFound>, LinkError> {
        let attempts = plan::attempts(self);
        let is_asked = |kind: &Kind| attempts.iter().any(|attempt| attempt.kind == Some(*kind));
        let not_asked = Kind::devices().find(|kind| !is_asked(kind) && *kind != drivers::OTHER_MAKERS);
        let mut so_far = NotFound { not_asked, rate_is_fixed: !self.sets_rate(), ..NotFound::default() };
        let total: Duration = attempts.iter().map(Attempt::length).sum();
        let mut left = total;
        let at = |left: Duration, subject: Progress| Progress {
            fraction: Some(1.0 - left.div_duration_f32(total)),
            time_left: Some(left),
            ..subject
        };

        tell(at(left, Progress::about("find-listening", &[])));
        let mut framing = attempts[0].framing;
        let mut line = open(framing)?;
        line.reframe(framing);
        if keeps_writing_text(&mut line, framing)? {
            return Ok(Err(NotFound { heard: Heard::Text, ..so_far }));
        }
        Prober::new(&mut line, framing, Duration::ZERO)
            .tell(&[drivers::FIRST_CHARACTER], Meaning("traffic-find-rate"))?;

        for attempt in &attempts {
            tell(at(left, self.subject(attempt)));
            left -= attempt.length();
            if matches!(self.station.port, PortAddress::Serial(_))
                && attempt.framing.data_bits != framing.data_bits
            {
                // A serial port keeps the data bits that it was opened with. Its usual setting is one that it takes.
                framing = attempt.kind.map_or(attempts[0].framing, |kind| Framing {
                    rs485_rts: framing.rs485_rts,
                    ..kind.facts().framing
                });
                drop(line);
                line = open(framing)?;
            }
            if self.sets_rate() && attempt.framing != framing && !line.reframe(attempt.framing) {
                // Part of the setting may have been taken.
                line.reframe(framing);
                so_far.refused += 1;
                continue;
            }
            framing = attempt.framing;
            line.ignore_for(SETTLING)?;
            if let Some(finding) = self.make(attempt, questions, &mut line, &mut so_far)? {
                return Ok(Ok(finding));
            }
            if so_far.heard == Heard::Dialogue {
                break;
            }
        }
        Ok(Err(so_far))
    }

    /// Makes one attempt, and notes in `so_far` what it brought in place of an answer.
    fn make(
        &self,
        attempt: &Attempt,
        questions: &Questions,
        line: &mut Line,
        so_far: &mut NotFound,
    ) -> Result<Option<Finding>, LinkError> {
        for _ in 0..=u8::from(attempt.is_likely) {
            let mut prober = Prober::new(line, attempt.framing, attempt.wait);
            let reply = match attempt.kind {
                Some(kind) => questions.ask(kind, attempt, &mut prober)?,
                None => probe::ask(&mut prober)?.map(|answer| (Found::Modem, answer)),
            };
            if let Some((found, answer)) = reply {
                let echoes = found != Found::Modem && begins_with_echo(&prober);
                return Ok(Some(Finding { found, answer, echoes, rate_is_known: self.sets_rate() }));
            }
            let heard = classify(&prober);
            so_far.heard = so_far.heard.max(heard);
            if heard != Heard::Garbage {
                break;
            }
            self.note_garbage(attempt.framing.baud, so_far);
        }
        Ok(None)
    }

    fn note_garbage(&self, baud: Baud, so_far: &mut NotFound) {
        if self.sets_rate() && !so_far.garbled_at.contains(&baud) {
            so_far.garbled_at.push(baud);
            so_far.garbled_at.sort_by_key(|baud| baud.bits_per_second());
        }
    }

    fn subject(&self, attempt: &Attempt) -> Progress {
        let kind = attempt.kind.map_or("modem", Kind::code);
        match (self.sets_rate(), &attempt.addresses[..]) {
            (_, [first, _, _, _, _, .., last]) => {
                Progress::about("find-trying-addresses", &[("kind", &kind), ("first", first), ("last", last)])
            }
            (true, _) => {
                Progress::about("find-trying-at", &[("kind", &kind), ("line", &line_name(&attempt.framing))])
            }
            (false, _) => Progress::about("find-trying", &[("kind", &kind)]),
        }
    }
}

/// Listens before anything is said. None of the devices speaks unasked while it is at work.
fn keeps_writing_text(line: &mut Line, framing: Framing) -> Result<bool, LinkError> {
    for wait in [LISTENING, LISTENING_AGAIN] {
        let mut prober = Prober::new(line, framing, wait);
        prober.listen(wait, |_| None::<()>)?;
        let heard = &prober.received;
        if heard.len() < 8 || !is_text(heard) || probe::is_modem_news(heard) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Returns whether `bytes` are all such as a terminal shows, rings or moves its cursor for.
fn is_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| matches!(byte, BELL..=b'\r' | 0x1B | b' '..=b'~'))
}

fn classify(prober: &Prober<'_>) -> Heard {
    let (sent, received) = traffic(prober);
    let bells = |bytes: &[u8]| memchr::memchr_iter(BELL, bytes).count();
    if received.is_empty() {
        Heard::Silence
    } else if received == sent {
        Heard::Loopback
    } else if is_text(&received) && bells(&received) >= bells(&sent) + 2 {
        Heard::Dialogue
    } else {
        Heard::Garbage
    }
}

fn begins_with_echo(prober: &Prober<'_>) -> bool {
    let (sent, received) = traffic(prober);
    received.starts_with(&sent[..prober.first_length])
}

/// Returns what was sent and what was received, so that an echo makes the two equal.
fn traffic(prober: &Prober<'_>) -> (Vec<u8>, Vec<u8>) {
    // A port that stays at eight bits shows a seven-bit character's parity or stop bit as the top one.
    let mask = if prober.framing.data_bits == DataBits::Eight { 0xFF } else { 0x7F };
    // On a slow link, the echo of the search's first character comes during the first attempt.
    let late_echo = [drivers::FIRST_CHARACTER];
    let received = prober.received.strip_prefix(&late_echo).filter(|_| !prober.sent.starts_with(&late_echo));
    let masked = |bytes: &[u8]| bytes.iter().map(|byte| byte & mask).collect();
    (masked(&prober.sent), masked(received.unwrap_or(&prober.received)))
}
