//! One pass through the logger's questions, up to the last one, which asks whether to save.

use std::time::Duration;

use jiff::civil::DateTime;

use super::key::{period_seconds, plain_number};
use super::screen::Next;
use super::terminal::Terminal;
use super::{Channel, Key, Part, STANDARD_PERIODS, Settings, period_text};
use crate::devices::clock::ClockSetting;
use crate::devices::dlg::DlgError;

const OTHER_PERIOD: usize = STANDARD_PERIODS.len();
/// No board has nearly as many, so a logger that goes on asking is not followed for ever.
const MOST_CHANNELS: usize = 64;
const TIME_FORMAT: &str = "%d/%m/%Y %H:%M:%S";
const TIME_LENGTH: u32 = 19;

pub(super) struct Pass<'t, 'a> {
    terminal: &'t mut Terminal<'a>,
    /// These are typed. Every other prompt keeps what it offers.
    entries: &'t Settings,
    /// The logger's screen showed these when it went on.
    answers: Settings,
}

pub(super) fn asks_period(terminal: &Terminal<'_>) -> bool {
    terminal.prompt.letters().len() == OTHER_PERIOD + 1
}

impl<'t, 'a> Pass<'t, 'a> {
    pub fn new(terminal: &'t mut Terminal<'a>, entries: &'t Settings) -> Self {
        Self { terminal, entries, answers: Settings::default() }
    }

    /// Goes from the language, or from the period, to the clock. `reached` is told of each channel.
    pub fn answer_settings(mut self, mut reached: impl FnMut(Channel)) -> Result<Settings, DlgError> {
        if self.terminal.prompt.asks_language() {
            self.choice(Key::Language)?;
        }
        self.period()?;
        self.text(Key::Title)?;
        for _ in 0..MOST_CHANNELS {
            let Some(channel) = self.terminal.prompt.channel() else { break };
            self.expect(self.answers.get(Key::Of(channel, Part::Name)).is_none())?;
            reached(channel);
            self.channel(channel)?;
        }
        self.choice(Key::Filtered)?;
        Ok(self.answers)
    }

    fn expect(&self, is_as_expected: bool) -> Result<(), DlgError> {
        if is_as_expected { Ok(()) } else { Err(self.terminal.unrecognised()) }
    }

    fn channel(&mut self, channel: Channel) -> Result<(), DlgError> {
        for &part in channel.parts() {
            let key = Key::Of(channel, part);
            match part {
                Part::Name => self.text(key)?,
                Part::Type => self.choice(key)?,
                _ if self.answers.get(Key::Of(channel, Part::Type)) == Some("boolean") => {}
                Part::Scale | Part::Pulses => self.range(key)?,
            }
        }
        Ok(())
    }

    fn text(&mut self, key: Key) -> Result<(), DlgError> {
        self.expect(self.terminal.prompt.letters().is_empty())?;
        let text = match self.entries.get(key) {
            Some(text) => self.terminal.replace(text, Next::Below).map(|()| text.to_owned())?,
            None => self.terminal.keep(Next::Below)?,
        };
        self.answers.set_as_offered(key, text);
        Ok(())
    }

    fn choice(&mut self, key: Key) -> Result<(), DlgError> {
        let choices = key.choices();
        let wanted =
            self.entries.get(key).and_then(|value| choices.iter().position(|choice| *choice == value));
        let chosen = self.letter(choices.len(), wanted, Next::Beside)?;
        self.answers.set_as_offered(key, choices[chosen].to_owned());
        Ok(())
    }

    /// Answers a prompt that lists `count` letters, and returns the place of the answer among them.
    fn letter(&mut self, count: usize, wanted: Option<usize>, next: Next) -> Result<usize, DlgError> {
        let letters = self.terminal.prompt.letters();
        // An Enter at the last question could save.
        self.expect(letters.len() == count && self.terminal.prompt.yes().is_none())?;
        if let Some(wanted) = wanted {
            self.terminal.choose(letters[wanted], None)?;
            return self.terminal.advance(next).map(|_| wanted);
        }
        let kept = self.terminal.keep_letter(next)?;
        letters.iter().position(|letter| *letter == kept).ok_or_else(|| self.terminal.unrecognised())
    }

    fn period(&mut self) -> Result<(), DlgError> {
        let wanted = self.entries.get(Key::Period).and_then(period_seconds);
        let place_of = |seconds| STANDARD_PERIODS.iter().position(|standard| *standard == seconds);
        let place = wanted.map(|seconds| place_of(seconds).unwrap_or(OTHER_PERIOD));
        let seconds = match STANDARD_PERIODS.get(self.letter(OTHER_PERIOD + 1, place, Next::Heading)?) {
            Some(seconds) => *seconds,
            None => {
                let typed = wanted.map(|seconds| seconds.to_string());
                self.number(typed.as_deref(), Next::Heading)?
                    .parse()
                    .map_err(|_| self.terminal.unrecognised())?
            }
        };
        self.answers.set_as_offered(Key::Period, period_text(seconds));
        Ok(())
    }

    fn range(&mut self, key: Key) -> Result<(), DlgError> {
        let (from, to) = self.entries.get(key).and_then(|range| range.split_once("..")).unzip();
        let range = format!("{}..{}", self.number(from, Next::Beside)?, self.number(to, Next::Beside)?);
        self.answers.set_as_offered(key, range);
        Ok(())
    }

    fn number(&mut self, wanted: Option<&str>, next: Next) -> Result<String, DlgError> {
        self.expect(self.terminal.prompt.letters().is_empty())?;
        match wanted {
            Some(number) => self.terminal.replace(number, next).map(|()| number.to_owned()),
            None => plain_number(&self.terminal.keep(next)?).ok_or_else(|| self.terminal.unrecognised()),
        }
    }
}

/// Types the time at which the typing will end, without the Enter, and returns it with its text.
///
/// The offered time is that of the last sample. A logger might set its clock at this prompt and not when it saves,
/// so even a pass that only reads must not accept it.
pub(super) fn type_clock(terminal: &mut Terminal<'_>) -> Result<(DateTime, String), DlgError> {
    terminal.wait(terminal.timeout, |screen| screen.text.trim().len() >= TIME_LENGTH as usize)?;
    let offered = terminal.offered()?;
    let has_shape =
        offered.trim_end().len() == TIME_LENGTH as usize && offered.matches(['/', ':']).count() == 4;
    if !has_shape || terminal.prompt.label.to_lowercase().contains("mm/dd") {
        return Err(terminal.unrecognised());
    }
    terminal.erase()?;
    // One key's delay is too rough a measure, so the date is timed, and serves for the time of day.
    let lead = |key_time: Duration, keys: u32| key_time * keys + key_time / 2;
    let started = terminal.clock().now();
    let rough = time_after(terminal, lead(terminal.round_trip, TIME_LENGTH))?;
    let date = rough.strftime("%d/%m/%Y ").to_string();
    terminal.type_text(&date)?;
    let key_time = (terminal.clock().now() - started) / date.len() as u32;
    let exact = time_after(terminal, lead(key_time, TIME_LENGTH - date.len() as u32))?;
    let time = if exact.date() == rough.date() { exact } else { rough };
    let text = time.strftime(TIME_FORMAT).to_string();
    terminal.type_text(&text[date.len()..])?;
    Ok((time, text))
}

fn time_after(terminal: &Terminal<'_>, lead: Duration) -> Result<DateTime, DlgError> {
    ClockSetting::Now.target(terminal.clock(), lead).map_err(DlgError::BadTime)
}
