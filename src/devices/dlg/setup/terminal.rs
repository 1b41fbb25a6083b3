//! Typing at the logger: one key at a time, each awaited and compared with its echo.

use std::time::Duration;

use super::SetupError;
use super::screen::{BACKSPACE, BELL, Next, Prompt, Screen};
use crate::devices::dlg::DlgError;
use crate::link::{Clock, Meaning, Moment};
use crate::modem::Channel as Line;

pub(super) const ENTER: u8 = b'\r';
/// Nothing marks the end of an offered value, so a key waits for this much silence.
const PAUSE: Duration = Duration::from_millis(25);
/// A value that is kept is read only once the logger has gone on. One that is erased must be whole beforehand.
const PAUSE_BEFORE_ERASING: Duration = Duration::from_millis(200);
/// A key that the logger may rightly leave unanswered is given this long, beyond the line's own delay.
const OPTIONAL_REPLY: Duration = Duration::from_millis(500);

pub(super) struct Terminal<'a> {
    pub line: Line<'a>,
    pub screen: Screen,
    /// The logger is waiting at this prompt.
    pub prompt: Prompt,
    pub timeout: Duration,
    /// The latest key took this long to be answered.
    pub round_trip: Duration,
    /// The Enter for a first question that went by unseen was answered with a letter. Unless the logger does that
    /// at every Enter, the key arrived as a letter and has changed the language.
    pub blind_enter_showed_letter: bool,
    /// A letter was kept by typing it, so one that was misread is now what the logger offers.
    pub has_retyped_letter: bool,
    /// The logger has taken the time, and has not been seen back at its first question.
    pub is_past_clock: bool,
    sent_at: Option<Moment>,
    /// It is `None` until the first erasure of a text.
    echoes_erasures: Option<bool>,
}

impl<'a> Terminal<'a> {
    pub fn new(line: Line<'a>, timeout: Duration) -> Self {
        let (screen, prompt) = (Screen::default(), Prompt::default());
        Self {
            line,
            screen,
            prompt,
            timeout,
            round_trip: Duration::ZERO,
            blind_enter_showed_letter: false,
            has_retyped_letter: false,
            is_past_clock: false,
            sent_at: None,
            echoes_erasures: None,
        }
    }

    pub fn clock(&self) -> &dyn Clock {
        self.line.clock()
    }

    pub fn press(&mut self, key: u8) -> Result<(), DlgError> {
        self.screen.echo.clear();
        self.line.explain(Meaning("traffic-reply"));
        self.line.send(&[key], Meaning("traffic-dlg-key"))?;
        self.sent_at = Some(self.clock().now());
        Ok(())
    }

    /// Returns whether anything came before `deadline`.
    pub fn receive(&mut self, deadline: Moment) -> Result<bool, DlgError> {
        let bytes = self.line.receive(deadline)?;
        if bytes.is_empty() {
            // A key that was left unanswered says nothing of the line's delay.
            self.sent_at = None;
            return Ok(false);
        }
        self.screen.show(bytes);
        if let Some(sent) = self.sent_at.take() {
            self.round_trip = self.clock().now() - sent;
        }
        Ok(true)
    }

    /// Returns whether the screen came to be as `is_ready` wants it within `limit`.
    pub fn wait(&mut self, limit: Duration, is_ready: impl Fn(&Screen) -> bool) -> Result<bool, DlgError> {
        let deadline = self.clock().now() + limit;
        while !is_ready(&self.screen) {
            if !self.receive(deadline)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn await_silence(&mut self, gap: Duration) -> Result<(), DlgError> {
        let end = self.clock().now() + self.timeout.max(gap);
        while self.receive((self.clock().now() + gap).min(end))? {}
        Ok(())
    }

    fn optional_reply(&self) -> Duration {
        OPTIONAL_REPLY + 2 * self.round_trip
    }

    /// Moves on to the next prompt, if one comes within `limit`.
    pub fn try_advance(&mut self, next: Next, limit: Duration) -> Result<bool, DlgError> {
        let deadline = self.clock().now() + limit;
        while self.wait(deadline - self.clock().now(), |screen| screen.next_prompt(next).is_some())? {
            self.await_silence(PAUSE)?;
            if let Some((prompt, value_start)) = self.screen.next_prompt(next) {
                self.prompt = prompt;
                self.screen.text.drain(..value_start);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Moves on to the next prompt, and returns the answer with which the logger left this one.
    pub fn advance(&mut self, next: Next) -> Result<String, DlgError> {
        if self.try_advance(next, 2 * self.timeout)? {
            Ok(self.prompt.previous_answer.clone())
        } else if self.screen.echo.first() == Some(&BELL) {
            Err(SetupError::Refused { shown: self.shown() }.into())
        } else {
            Err(self.unrecognised())
        }
    }

    /// Returns the whole value that the prompt offers.
    pub fn offered(&mut self) -> Result<String, DlgError> {
        self.await_silence(PAUSE_BEFORE_ERASING + self.round_trip / 2)?;
        if self.screen.text.contains('\n') {
            return Err(self.unrecognised());
        }
        Ok(self.screen.text.trim_start().to_owned())
    }

    /// Accepts the offered text, and returns it.
    pub fn keep(&mut self, next: Next) -> Result<String, DlgError> {
        self.press(ENTER)?;
        self.advance(next)
    }

    /// Puts `text` in place of the offered one.
    pub fn replace(&mut self, text: &str, next: Next) -> Result<(), DlgError> {
        self.erase()?;
        self.type_text(text)?;
        self.enter(text, next)
    }

    /// Ends an answer, which the screen must then show as `typed`.
    pub fn enter(&mut self, typed: &str, next: Next) -> Result<(), DlgError> {
        let shown = self.shown();
        if self.keep(next)? == typed { Ok(()) } else { Err(SetupError::BadEcho { shown }.into()) }
    }

    pub fn erase(&mut self) -> Result<(), DlgError> {
        for _ in self.offered()?.chars() {
            self.press(BACKSPACE)?;
            let limit = match self.echoes_erasures {
                None => self.optional_reply(),
                Some(true) => self.timeout,
                Some(false) => PAUSE,
            };
            self.wait(limit, |screen| screen.echo.iter().any(|&byte| byte != b' '))?;
            match self.screen.echo.iter().find(|&&byte| byte != b' ') {
                // The rest was only padding on the screen.
                Some(&BELL) => break,
                // A logger may also draw its line again, from the start.
                Some(&(BACKSPACE | b'\n')) => self.echoes_erasures = Some(true),
                None if self.echoes_erasures != Some(true) => self.echoes_erasures = Some(false),
                _ => return Err(self.bad_echo()),
            }
        }
        self.await_silence(PAUSE + self.round_trip)?;
        // A Backspace that arrived as Enter has brought the last question.
        if self.screen.next_prompt(Next::Below).is_some_and(|(prompt, _)| prompt.yes().is_some()) {
            return Err(self.bad_echo());
        }
        self.screen.text.clear();
        Ok(())
    }

    pub fn type_text(&mut self, text: &str) -> Result<(), DlgError> {
        text.bytes().try_for_each(|key| self.type_key(key))
    }

    fn type_key(&mut self, key: u8) -> Result<(), DlgError> {
        // A letter may be drawn over the offered one.
        let echo_of = |screen: &Screen| {
            screen.echo.iter().copied().find(|&byte| byte == key || !matches!(byte, BACKSPACE | b' '))
        };
        self.press(key)?;
        self.wait(self.timeout, |screen| echo_of(screen).is_some())?;
        match echo_of(&self.screen) {
            Some(echo) if echo == key => Ok(()),
            Some(BELL) => Err(SetupError::Refused { shown: self.shown() }.into()),
            _ => Err(self.bad_echo()),
        }
    }

    /// Accepts the offered letter, by typing it if Enter is refused, and returns it. An Enter that arrives as a
    /// letter may be taken at once, so the letter is read both before and after.
    pub fn keep_letter(&mut self, next: Next) -> Result<u8, DlgError> {
        self.wait(self.timeout, |screen| !screen.text.trim().is_empty())?;
        let offered =
            self.screen.text.trim().bytes().last().filter(|letter| self.prompt.letters().contains(letter));
        let (offered, spoilt) = (offered.ok_or_else(|| self.unrecognised())?, self.bad_echo());
        self.press(ENTER)?;
        self.wait(self.timeout, |screen| !screen.echo.is_empty())?;
        if matches!(self.screen.echo[..], [] | [BELL]) {
            self.has_retyped_letter = true;
            self.choose(offered, None)?;
        }
        let is_kept = self.advance(next)?.bytes().last() == Some(offered);
        let was_spoilt_before =
            std::mem::take(&mut self.blind_enter_showed_letter) && !self.screen.echoes_letter();
        if is_kept && !was_spoilt_before { Ok(offered) } else { Err(spoilt) }
    }

    /// Types `letter` in place of the offered one, and then Enter if the logger waits for it. Returns whether it
    /// did, which the caller may pass as `needs_enter` at the same prompt.
    pub fn choose(&mut self, letter: u8, needs_enter: Option<bool>) -> Result<bool, DlgError> {
        if !self.offered()?.is_empty() {
            // A logger that takes a letter at once may ring its bell at this, or ignore it.
            self.press(BACKSPACE)?;
            self.wait(self.optional_reply(), |screen| !screen.echo.is_empty())?;
            self.await_silence(PAUSE)?;
            let is_redrawn = self.screen.text.trim_end().trim_end_matches('=').ends_with(&self.prompt.label);
            if !is_redrawn && !self.screen.echo.iter().all(|byte| matches!(*byte, BACKSPACE | BELL | b' ')) {
                return Err(self.bad_echo());
            }
        }
        self.screen.text.clear();
        self.type_key(letter)?;
        let went_on =
            |screen: &Screen| screen.echo.iter().skip_while(|&&byte| byte != letter).nth(1).is_some();
        let needs_enter = match needs_enter {
            Some(known) => known,
            None => !self.wait(self.optional_reply(), went_on)?,
        };
        if needs_enter {
            self.press(ENTER)?;
        }
        Ok(needs_enter)
    }

    /// After a failure, moves the logger on from where the next job's first Enter would mislead. At the last question
    /// that could save. At the first, unsaved answers would be offered as if they were the logger's settings.
    pub fn retreat(&mut self) {
        self.line.set_shield(true);
        // The job has already failed, and the user is told to switch the logger on again.
        _ = self.try_retreat();
        self.line.set_shield(false);
    }

    fn try_retreat(&mut self) -> Result<(), DlgError> {
        self.try_advance(Next::Below, self.optional_reply())?;
        if std::mem::take(&mut self.is_past_clock) || self.prompt.yes().is_some() {
            // The screen cannot be trusted now. These keys answer no to the last two questions, and spoil no other.
            for key in [BACKSPACE, b'N', ENTER] {
                if self.prompt.asks_language() {
                    break;
                }
                self.screen.text = "\n".to_owned();
                self.press(key)?;
                self.try_advance(Next::Below, self.optional_reply())?;
            }
        }
        if self.prompt.asks_language() && self.keep_letter(Next::Beside).is_err() {
            self.enter_blindly()?;
        }
        Ok(())
    }

    /// Presses Enter, and passes over whatever it brings.
    pub fn enter_blindly(&mut self) -> Result<(), DlgError> {
        self.press(ENTER)?;
        self.await_silence(self.optional_reply())
    }

    /// Returns the last line on the screen, for the user to recognise.
    fn shown(&self) -> String {
        let line = match self.screen.text.trim_end().rsplit_once('\n') {
            Some((_, line)) => line.trim().to_owned(),
            None => format!("{}= {}", self.prompt.label.trim_end_matches(':'), self.screen.text.trim()),
        };
        line.chars().filter(|letter| !letter.is_control()).take(200).collect()
    }

    pub fn unrecognised(&self) -> DlgError {
        SetupError::Unrecognised { shown: self.shown() }.into()
    }

    fn bad_echo(&self) -> DlgError {
        SetupError::BadEcho { shown: self.shown() }.into()
    }
}
