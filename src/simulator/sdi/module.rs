//! The module's side of the line: gathering a command, or the data of a write, and answering.

use std::collections::BTreeMap;
use std::time::Duration;

use jiff::civil::DateTime;

use super::Card;
use super::card::CardPath;
use crate::link::{Clock, Framing, Moment};
use crate::simulator::{Burst, Device};

const LONGEST_COMMAND: usize = 57;
const RECEIVE_BUFFER: usize = 5;
const OVERFLOW: u32 = 1 << 0;
const TIMED_OUT: u32 = 1 << 11;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Echo {
    #[default]
    None,
    Commands,
    Everything,
}

pub(super) struct Opened {
    pub path: CardPath,
    pub mode: char,
    pub position: usize,
}

pub(super) struct Writing {
    pub handle: usize,
    pub offset: usize,
    pub count: usize,
    pub data: Vec<u8>,
    pub last_heard: Moment,
}

pub(super) enum Answer {
    Parameters(String),
    /// The data follow the prompt.
    WithData(String, Vec<u8>),
    Later(Writing),
}

pub struct Module {
    pub card: Option<Card>,
    /// The RTC option, with its SRAM.
    pub has_clock: bool,
    /// J1 was in 1-2 at power-on.
    pub jumper: bool,
    /// The settings in the EEPROM, by letter and unchecked.
    pub settings: BTreeMap<char, String>,
    pub sram: [u8; 256],
    /// The general word, with the disk word above it.
    pub errors: u32,
    pub echo: Echo,
    /// Whether a space separates the flag from the parameters.
    pub spaced: bool,
    /// How long each command takes. Meanwhile only the receive buffer listens.
    pub work_time: Duration,
    /// The module refuses to write once this reaches zero.
    pub writes_left: usize,
    #[cfg(test)]
    pub obeyed: Vec<String>,
    pub(super) handles: [Option<Opened>; 2],
    pub(super) folder: CardPath,
    /// The time at `Moment::default()`, or what it was set to if that is no date.
    pub(super) epoch: Result<DateTime, String>,
    /// Counts accesses to files. A unit without a clock dates its files by this count.
    pub(super) accesses: i64,
    line: Vec<u8>,
    writing: Option<Writing>,
    busy_until: Moment,
    buffered: usize,
}

impl Module {
    /// Makes a module with the factory settings, and a clock that agrees with `clock`.
    pub fn new(card: Option<Card>, clock: &dyn Clock) -> Self {
        let factory =
            [('C', "R"), ('T', "250"), ('B', "19200"), ('P', "N"), ('S', "1"), ('H', "N"), ('A', "128")];
        Self {
            card,
            has_clock: true,
            jumper: false,
            settings: factory.map(|(key, value)| (key, value.to_owned())).into(),
            sram: [0; 256],
            errors: 0,
            echo: Echo::None,
            spaced: true,
            work_time: Duration::ZERO,
            writes_left: usize::MAX,
            #[cfg(test)]
            obeyed: Vec::new(),
            handles: [None, None],
            folder: CardPath::new(),
            epoch: Ok(clock.civil().saturating_sub(clock.now() - Moment::default())),
            accesses: 0,
            line: Vec::new(),
            writing: None,
            busy_until: Moment::default(),
            buffered: 0,
        }
    }

    #[cfg(test)]
    pub fn open_handles(&self) -> usize {
        self.handles.iter().flatten().count()
    }

    /// A line setting as it is in force: the jumper brings the defaults back.
    fn in_force(&self, key: char) -> Option<&str> {
        self.settings.get(&key).map(String::as_str).filter(|_| !self.jumper)
    }

    fn answer(&mut self, at: Moment, outcome: Result<Answer, u32>) -> Option<Burst> {
        let (text, data) = match outcome {
            Ok(Answer::Later(writing)) => {
                self.writing = Some(writing);
                return None;
            }
            Ok(Answer::Parameters(text)) => (Some(text), Vec::new()),
            Ok(Answer::WithData(text, data)) => (Some(text), data),
            Err(bits) => {
                self.errors |= bits;
                (None, Vec::new())
            }
        };
        let head = match text {
            Some(text) if self.spaced && !text.is_empty() => format!("1 {text}"),
            Some(text) => format!("1{text}"),
            None => "0".into(),
        };
        (self.busy_until, self.buffered) = (at + self.work_time, 0);
        Some(Burst { at: self.busy_until, bytes: [head.as_bytes(), b"\r\n>", &data].concat() })
    }

    fn end_write(&mut self, at: Moment) -> Option<Burst> {
        let writing = self.writing.take()?;
        let outcome = self.store(at, &writing);
        self.answer(at, outcome)
    }

    fn take(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        if let Some(writing) = &mut self.writing {
            writing.data.push(byte);
            writing.last_heard = at;
            return if writing.data.len() == writing.count { self.end_write(at) } else { None };
        }
        if byte != b'\r' {
            if self.line.len() <= LONGEST_COMMAND {
                self.line.push(byte);
            }
            return None;
        }
        let line: String = std::mem::take(&mut self.line).into_iter().map(char::from).collect();
        let line = line.trim_start_matches('\n');
        let outcome =
            if line.chars().count() > LONGEST_COMMAND { Err(OVERFLOW) } else { self.execute(at, line) };
        #[cfg(test)]
        self.obeyed.extend(outcome.is_ok().then(|| line.to_owned()));
        self.answer(at, outcome)
    }
}

impl Device for Module {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        if self.in_force('C') == Some("I") || (self.in_force('H') == Some("S") && matches!(byte, 0x11 | 0x13))
        {
            return None;
        }
        let expired = self.advance(at);
        self.buffered += usize::from(at < self.busy_until);
        if at < self.busy_until && self.buffered > RECEIVE_BUFFER {
            self.errors |= OVERFLOW;
            return expired;
        }
        let echoed = self.echo == Echo::Everything || (self.echo == Echo::Commands && self.writing.is_none());
        let echo = echoed.then(|| Burst { at, bytes: vec![byte] });
        [expired, echo, self.take(at.max(self.busy_until), byte)].into_iter().flatten().reduce(Burst::then)
    }

    fn timer(&self) -> Option<Moment> {
        let steps: u32 = self.settings.get(&'T')?.parse().ok().filter(|steps| *steps != 255)?;
        Some(self.writing.as_ref()?.last_heard + Duration::from_millis(20) * steps)
    }

    fn advance(&mut self, now: Moment) -> Option<Burst> {
        let due = self.timer().filter(|due| *due <= now)?;
        self.errors |= TIMED_OUT;
        self.end_write(due)
    }

    fn understands(&mut self, framing: &Framing) -> bool {
        let understood = self.in_force('B').unwrap_or("19200") == framing.baud.to_string();
        if !understood && self.line.is_empty() {
            self.line.push(0xF8);
        }
        understood
    }
}
