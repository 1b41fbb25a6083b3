//! The logger's side of the protocol (manual, figure 26), in each interpretation of its unclear points.

use std::time::Duration;

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::Greenhouse;
use super::setup::{DipSwitch, Setup};
use crate::link::{Clock, Moment};
use crate::simulator::{Burst, Device};

const RECEIVE_BUFFER: usize = 40;
const TEST_REFRESH: Duration = Duration::from_millis(250);
const OVERFLOW: u16 = 1 << 6;
const BAD_CHECKSUM: u16 = 1 << 7;
const BAD_COMMAND: u16 = 1 << 8;
const MODULE_FAULT: u16 = 1 << 4;
const MODULE_PRESENT: u16 = 1 << 12;
const CARD_PRESENT: u16 = 1 << 13;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SecondByte {
    #[default]
    InPlace,
    Marked,
    Shifted,
}

/// What follows `R` and `T`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Space {
    #[default]
    None,
    /// A request without it is an invalid command.
    Required,
    /// The second character is skipped unseen, so a request without it is silently misread.
    Skipped,
}

/// The answer to a read exactly at the end of the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AtEnd {
    #[default]
    Empty,
    Refuses,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Readings {
    pub second_byte: SecondByte,
    pub space: Space,
    pub at_end: AtEnd,
}

#[derive(Default)]
pub struct Logger {
    pub readings: Readings,
    pub card: Vec<u8>,
    pub status: u16,
    pub read_time: Duration,
    /// The buffer stays busy for this long for each byte of a reply.
    pub byte_time: Duration,
    /// At every nth read, the logger first takes this long to save a sample.
    pub pause: Option<(usize, Duration)>,
    pub sampler: Option<Greenhouse>,
    /// Whether setting the clock and clearing alarms leave their mark on the card.
    pub notes_changes: bool,
    /// Reads that reach this offset fail.
    pub bad_sector: Option<usize>,
    /// Counts the `R` and `r` requests that were carried out.
    pub reads: usize,
    /// Where `r` reads.
    pub pointer: usize,
    /// The logger answers a rejected request with an empty frame, instead of silence.
    pub answers_rejections: bool,
    pub setup: Setup,
    /// Until this moment the logger is switched off.
    pub power_on_at: Option<Moment>,
    next_refresh: Moment,
    /// The logger's time at `Moment::default()`. `first_epoch` ignores later changes to the clock.
    epoch: DateTime,
    first_epoch: DateTime,
    request: Option<Vec<u8>>,
    busy_until: Moment,
}

impl Logger {
    /// A healthy logger whose clock agrees with `clock`.
    pub fn new(card: Vec<u8>, clock: &dyn Clock) -> Self {
        let epoch = clock.civil().saturating_sub(clock.now() - Moment::default());
        Self {
            card,
            status: MODULE_PRESENT | CARD_PRESENT,
            read_time: Duration::from_millis(1),
            notes_changes: true,
            epoch,
            first_epoch: epoch,
            ..Self::default()
        }
    }

    pub fn time(&self, at: Moment) -> DateTime {
        self.epoch.saturating_add(at - Moment::default())
    }

    pub fn shift_clock(&mut self, by: SignedDuration) {
        self.epoch = self.epoch.saturating_add(by);
    }

    fn checksum(&self, text: &[u8]) -> [u8; 2] {
        let sum = text.iter().map(|&byte| usize::from(byte)).sum::<usize>() % 256;
        let (low, high) = ((sum % 16) as u8, (sum / 16) as u8);
        let second = match self.readings.second_byte {
            SecondByte::InPlace => high * 16,
            SecondByte::Marked => (high | 1) * 16,
            SecondByte::Shifted => 16 + high,
        };
        [16 + low, second]
    }

    fn sample_until(&mut self, at: Moment) {
        let epoch = if self.notes_changes { self.epoch } else { self.first_epoch };
        if let Some(sampler) = &mut self.sampler {
            sampler.sample_until(epoch.saturating_add(at - Moment::default()), &mut self.card);
        }
    }

    fn start_configuration(&mut self, at: Moment) -> Option<Burst> {
        if self.setup.is_logging() {
            self.sample_until(at);
        }
        let last_sample = self.time(at).saturating_sub(SignedDuration::from_mins(7));
        Some(Burst { at, bytes: self.setup.start(last_sample).into() })
    }

    fn start_logging(&mut self, at: Moment) {
        let now = self.time(at);
        if self.notes_changes
            && let Some(sampler) = &mut self.sampler
        {
            sampler.restart(now, &self.setup.stored, &mut self.card);
        }
    }

    fn press(&mut self, at: Moment, key: u8) -> Option<Burst> {
        let reaction = self.setup.press(key, self.time(at));
        if let Some(time) = reaction.set_clock {
            self.shift_clock(time.duration_since(self.time(at)));
        }
        if reaction.starts_logging {
            self.start_logging(at);
        }
        self.next_refresh = at + TEST_REFRESH;
        (!reaction.text.is_empty()).then(|| Burst { at, bytes: reaction.text.into() })
    }

    /// Returns `None` for an invalid command.
    fn execute(&mut self, at: Moment, text: &[u8]) -> Option<Vec<u8>> {
        let now = self.time(at);
        self.sample_until(at);
        Some(match text {
            b"v" => format!("{:<25}\t1.1", "GAB H844 + GMM ACB").into(),
            b"t" => now.strftime("%d/%m/%Y\t%H:%M:%S").to_string().into(),
            b"z" => format!("{:<5}", self.status).into(),
            b"Z" => {
                self.status &= 0xF000;
                self.note(now, "Allarmi azzerati");
                Vec::new()
            }
            [b'T', rest @ ..] => {
                let text = self.argument(rest).filter(|text| text.len() == 19)?;
                let time = DateTime::strptime("%d/%m/%Y %H:%M:%S", text).ok()?;
                self.shift_clock(time.duration_since(now));
                if self.notes_changes
                    && let Some(sampler) = &mut self.sampler
                {
                    sampler.resume_at(time);
                }
                self.note(time, "Orologio impostato");
                Vec::new()
            }
            [b'R', rest @ ..] => {
                let digits = self.argument(rest)?;
                let skipped_all = digits.is_empty() && self.readings.space == Space::Skipped;
                self.pointer = if skipped_all { 0 } else { digits.parse().ok()? };
                self.read(at)
            }
            b"r" => self.read(at),
            _ => return None,
        })
    }

    fn argument<'a>(&self, rest: &'a [u8]) -> Option<&'a str> {
        let text = std::str::from_utf8(rest).ok()?;
        match self.readings.space {
            Space::None => Some(text),
            Space::Required => text.strip_prefix(' '),
            Space::Skipped => text.get(1..),
        }
    }

    fn read(&mut self, at: Moment) -> Vec<u8> {
        self.reads += 1;
        let pause = self.pause.filter(|(every, _)| self.reads.is_multiple_of(*every));
        self.busy_until = at + self.read_time + pause.map_or(Duration::ZERO, |(_, length)| length);
        let (start, end) = (self.pointer, self.card.len().min(self.pointer.saturating_add(100)));
        if start > self.card.len() || self.bad_sector.is_some_and(|bad| (start..end).contains(&bad)) {
            self.status |= MODULE_FAULT;
            return b"0".to_vec();
        }
        if self.status & CARD_PRESENT == 0 || (start == end && self.readings.at_end == AtEnd::Refuses) {
            return b"0".to_vec();
        }
        self.pointer = end;
        [b"1", &self.card[start..end]].concat()
    }

    /// The manual says that these events are saved, but not in what words.
    fn note(&mut self, time: DateTime, event: &str) {
        if self.notes_changes {
            self.card.extend(format!("\r\n{}\t{event}", time.strftime("%d/%m/%Y\t%H:%M:%S")).bytes());
        }
    }
}

impl Device for Logger {
    fn timer(&self) -> Option<Moment> {
        self.power_on_at.or(self.setup.is_testing().then_some(self.next_refresh))
    }

    fn advance(&mut self, now: Moment) -> Option<Burst> {
        let at = self.timer().filter(|at| *at <= now)?;
        if self.power_on_at.take().is_none() {
            self.next_refresh = now + TEST_REFRESH;
            let values = self.setup.refresh(self.time(now));
            return (!values.is_empty()).then(|| Burst { at: now, bytes: values.into() });
        }
        if self.setup.dip_switch == DipSwitch::Off {
            self.setup.stop();
            return None;
        }
        self.start_configuration(at)
    }

    /// No letter of the first question begins a modem's command, and an attended logger may rest there.
    fn takes_text(&self) -> bool {
        !self.setup.is_logging() && !self.setup.is_at_first_question()
    }

    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        if self.power_on_at.is_some() {
            return None;
        }
        match (self.setup.is_logging(), self.setup.dip_switch, byte) {
            (true, DipSwitch::Attended, b'\r') if self.request.is_none() => {
                return self.start_configuration(at);
            }
            (true, ..) => {}
            (false, DipSwitch::Attended, 0x02) => {
                self.setup.stop();
                self.start_logging(at);
            }
            (false, ..) => return self.press(at, byte),
        }
        if byte == 0x02 {
            // The only buffer is busy until the last request has been carried out.
            self.request = (at >= self.busy_until).then(Vec::new);
            if self.request.is_none() {
                self.status |= OVERFLOW;
            }
            return None;
        }
        let mut request = self.request.take()?;
        if byte != 0x03 {
            request.push(byte);
            self.request = (request.len() <= RECEIVE_BUFFER).then_some(request);
            if self.request.is_none() {
                self.status |= OVERFLOW;
            }
            return None;
        }
        let text = request.split_last_chunk().filter(|(text, check)| self.checksum(text) == **check);
        let reply = text.ok_or(BAD_CHECKSUM).and_then(|(text, _)| self.execute(at, text).ok_or(BAD_COMMAND));
        self.status |= reply.as_ref().err().unwrap_or(&0);
        let reply = reply.ok().or(self.answers_rejections.then(Vec::new))?;
        let (at, bytes) =
            (at.max(self.busy_until), [&[0x02], &reply[..], &self.checksum(&reply), &[0x03]].concat());
        self.busy_until = at + self.byte_time * bytes.len() as u32;
        Some(Burst { at, bytes })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::SimulatedClock;

    fn send(logger: &mut Logger, bytes: &[u8]) -> Vec<u8> {
        let replies = bytes.iter().filter_map(|&byte| logger.receive(Moment::default(), byte));
        replies.flat_map(|burst| burst.bytes).collect()
    }

    #[test]
    fn a_read_is_answered_as_the_manual_says() {
        let mut logger = Logger::new(b"AB".to_vec(), &SimulatedClock::default());
        assert_eq!(send(&mut logger, b"\x02R0\x12\x80\x03"), b"\x021AB\x14\xB0\x03");
    }

    #[test]
    fn each_kind_of_bad_request_sets_its_bit_and_gets_no_reply() {
        for (request, bit) in [
            (&b"\x02v\x16\x17\x03"[..], BAD_CHECKSUM),
            (b"\x02q\x11\x70\x03", BAD_COMMAND),
            (b"\x02r\x12\x70\x03\x02r\x12\x70\x03", OVERFLOW),
        ] {
            let mut logger = Logger::new(Vec::new(), &SimulatedClock::default());
            let replies = send(&mut logger, request).iter().filter(|&&byte| byte == 0x03).count();
            assert_eq!((logger.status, replies), (0x3000 | bit, usize::from(bit == OVERFLOW)));
        }
    }
}
