//! Reading and writing the settings.
//!
//! The line has no checksum, and one spoilt key can turn the answer "do not save" into "save". So whenever the last
//! question is reached, the logger holds either all its old settings or all the wanted ones, and the present time.
//! It is told to save only after a further pass, in which nothing but the time was typed, has offered what is wanted.

use std::time::Duration;

use jiff::civil::DateTime;

use super::functional::{self, TestControl, TestView};
use super::pass::{self, Pass};
use super::screen::{BACKSPACE, BELL, Next, Screen};
use super::terminal::{ENTER, Terminal};
use super::{Channel, Key, Settings, SetupError};
use crate::devices::dlg::DlgError;
use crate::modem::Channel as Line;

/// The first prompt is awaited for this long before Enter asks whether it has already gone by.
const FIRST_LISTEN: Duration = Duration::from_millis(700);
/// Plugging in or switching on can bring this many stray characters.
const NOISE: usize = 8;
/// A pass is repeated while its time has gone stale.
const MOST_PASSES: usize = 3;
/// The typed time may be this old when the logger is told to save, beyond a few of the line's delays.
const CLOCK_TOLERANCE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    /// The logger may take this long to be switched on.
    pub wait: Duration,
    /// A key's echo may take this long.
    pub reply: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub enum Phase {
    Waiting,
    Reading,
    Entering,
    Verifying,
    Saving,
}

pub struct Dialogue<'a> {
    terminal: Terminal<'a>,
    wait: Duration,
    tell: &'a mut dyn FnMut(Phase, Option<Channel>),
    /// The last question wanted Enter after its letter, or not. It is `None` until that has been answered once.
    needs_enter: Option<bool>,
}

impl<'a> Dialogue<'a> {
    pub fn new(line: Line<'a>, timing: Timing, tell: &'a mut dyn FnMut(Phase, Option<Channel>)) -> Self {
        Self { terminal: Terminal::new(line, timing.reply), wait: timing.wait, tell, needs_enter: None }
    }

    /// Returns what two passes have offered, and leaves the logger at its first question.
    pub fn read(&mut self) -> Result<Settings, DlgError> {
        self.join(None)?;
        let outcome = self.read_until_agreed();
        if outcome.is_err() {
            self.terminal.retreat();
        }
        outcome
    }

    fn read_until_agreed(&mut self) -> Result<Settings, DlgError> {
        let (first, second) = (self.read_once()?, self.read_once()?);
        match first.confirm(&second) {
            Ok(()) => return Ok(second),
            Err(error) if self.terminal.has_retyped_letter => return Err(error.into()),
            Err(_) => {}
        }
        let third = self.read_once()?;
        first.confirm(&third).or_else(|_| second.confirm(&third))?;
        Ok(third)
    }

    /// The language is taken from the prompt that follows the pass, since the one before may have been missed.
    fn read_once(&mut self) -> Result<Settings, DlgError> {
        let (answers, _) = self.pass(Phase::Reading, &Settings::default())?;
        self.start_again()?;
        let (language, mut settings) = (self.terminal.offered()?, answers.clone());
        settings.set(Key::Language, &language).map_err(|_| self.terminal.unrecognised())?;
        if self.terminal.has_retyped_letter {
            settings.with(&answers).confirm(&settings)?;
        }
        Ok(settings)
    }

    /// Makes `changes` to a logger that was read as `old`, sets its clock, and returns what it has saved.
    /// The logger then waits for [`Self::start_logging`] or [`Self::test`].
    pub fn write(&mut self, old: &Settings, changes: &Settings) -> Result<Settings, DlgError> {
        self.join(old.get(Key::Language))?;
        let outcome = self.enter_and_save(old, changes);
        if outcome.is_err() {
            self.terminal.retreat();
        }
        self.terminal.line.set_shield(false);
        outcome
    }

    fn enter_and_save(&mut self, old: &Settings, changes: &Settings) -> Result<Settings, DlgError> {
        if !self.terminal.prompt.asks_language() && changes.get(Key::Language).is_some() {
            self.read_once()?;
        }
        let wanted = old.with(changes);
        let (answers, _) = self.pass(Phase::Entering, &old.entries_for(changes))?;
        // A pass that began at the period has not seen the language.
        let mut entered = Settings::default();
        entered.set_as_offered(Key::Language, wanted.get(Key::Language).unwrap_or_default().to_owned());
        let entered = entered.with(&answers);
        self.start_again()?;
        wanted.confirm(&entered)?;
        for _ in 0..MOST_PASSES {
            let (offered, time) = self.pass(Phase::Verifying, &Settings::default())?;
            let verdict = entered.confirm(&offered);
            if verdict.is_ok() && self.is_fresh(time) {
                return self.save().map(|()| offered);
            }
            self.start_again()?;
            verdict?;
        }
        Err(SetupError::TooSlow.into())
    }

    pub fn start_logging(&mut self) -> Result<(), DlgError> {
        let was_shielded = self.terminal.line.set_shield(true);
        let outcome = self.decline_tests();
        self.terminal.line.set_shield(was_shielded);
        if outcome == Ok(true) { Ok(()) } else { Err(SetupError::NotLogging.into()) }
    }

    /// Returns whether the logger took the answer. It may do so in silence, and then ignores a second Enter.
    fn decline_tests(&mut self) -> Result<bool, DlgError> {
        let terminal = &mut self.terminal;
        let needed_enter = terminal.choose(b'N', None)?;
        let has_gone_on = |screen: &Screen| screen.echo.contains(&b'\n');
        let limit = FIRST_LISTEN + terminal.round_trip;
        if !needed_enter || terminal.wait(limit, has_gone_on)? {
            return Ok(true);
        }
        // Any other echo means that the Enter arrived as a key that changed the answer.
        if !matches!(terminal.screen.echo[..], [] | [BELL]) {
            return Ok(false);
        }
        terminal.press(ENTER)?;
        Ok(terminal.wait(limit, has_gone_on)? || terminal.screen.echo.is_empty())
    }

    /// Runs the functional tests until `control` ends them or the job is cancelled. The logger then starts logging.
    pub fn test(
        &mut self,
        settings: &Settings,
        control: &TestControl,
        show: &mut dyn FnMut(&TestView),
    ) -> Result<(), DlgError> {
        functional::run(&mut self.terminal, settings, control, show).map_err(|error| match error {
            DlgError::Setup(_) => SetupError::NotLogging.into(),
            other => other,
        })
    }

    /// Waits for the first question, or for the second if the first was printed before the port was opened.
    /// A logger that is further on may hold answers that were never saved, so it must be switched on again.
    fn join(&mut self, language: Option<&str>) -> Result<(), DlgError> {
        let terminal = &mut self.terminal;
        let deadline = terminal.clock().now() + self.wait.max(FIRST_LISTEN + terminal.timeout);
        // Whatever comes first is no answer of ours, and may hold a prompt.
        terminal.screen.text.push('\n');
        let is_silent = !terminal.wait(FIRST_LISTEN, |screen| screen.text.trim().len() > NOISE)?;
        if is_silent {
            terminal.press(ENTER)?;
            if let Some(language) = language
                && terminal.wait(FIRST_LISTEN, |screen| screen.echo == [BELL])?
            {
                terminal.press(if language == "it" { b'I' } else { b'E' })?;
            }
        }
        // Asking for a restart at once would invite one in mid-pass.
        if !terminal.wait(FIRST_LISTEN, |screen| screen.next_prompt(Next::Below).is_some())? {
            (self.tell)(Phase::Waiting, None);
        }
        let mut is_in_dialogue = false;
        while terminal.try_advance(Next::Below, deadline - terminal.clock().now())? {
            // A logger that has only just started may still have our Enter to answer.
            if is_silent
                && terminal.prompt.asks_language()
                && terminal.wait(FIRST_LISTEN / 2, |screen| screen.text.contains('\n'))?
            {
                terminal.advance(Next::Below)?;
            }
            // A second question that our Enter did not bring was left by somebody else.
            if terminal.prompt.asks_language() || (is_silent && pass::asks_period(terminal)) {
                // A language that is known is verified before saving.
                terminal.blind_enter_showed_letter = language.is_none() && terminal.screen.echoes_letter();
                return Ok(());
            }
            // Our Enter has brought the last question, where another could save.
            if is_silent && !is_in_dialogue && terminal.prompt.yes().is_some() {
                terminal.retreat();
            }
            is_in_dialogue = true;
            (self.tell)(Phase::Waiting, None);
            // A logger that is switched on again goes on in the same line.
            terminal.screen.text.push('\n');
        }
        // Our Enter arrived as a letter, which the next job would take for the logger's language.
        if matches!(terminal.screen.echo[..], [b'E' | b'I'] | [BACKSPACE, .., b'E' | b'I']) {
            terminal.enter_blindly()?;
            is_in_dialogue = true;
        }
        is_in_dialogue |= terminal.screen.echo.first() == Some(&BELL) || terminal.screen.text.contains(":\n");
        Err(if is_in_dialogue { SetupError::MidDialogue } else { SetupError::NoDialogue }.into())
    }

    /// Returns the answers and the time that was typed. From there until the last question has been answered a
    /// cancel is put off, because a logger left at that question could be made to save by a stray Enter.
    fn pass(&mut self, phase: Phase, entries: &Settings) -> Result<(Settings, DateTime), DlgError> {
        (self.tell)(phase, None);
        let tell = &mut *self.tell;
        let answers =
            Pass::new(&mut self.terminal, entries).answer_settings(|channel| tell(phase, Some(channel)))?;
        let (time, typed) = pass::type_clock(&mut self.terminal)?;
        self.terminal.line.set_shield(true);
        let entered = self.terminal.enter(&typed, Next::Below);
        self.terminal.is_past_clock = self.terminal.screen.echo.len() > NOISE;
        entered?;
        self.terminal.prompt.yes().map(|_| (answers, time)).ok_or_else(|| self.terminal.unrecognised())
    }

    fn is_fresh(&self, typed: DateTime) -> bool {
        let error = self.terminal.clock().civil().duration_since(typed).unsigned_abs();
        error <= CLOCK_TOLERANCE + 2 * self.terminal.round_trip.min(CLOCK_TOLERANCE)
    }

    fn start_again(&mut self) -> Result<(), DlgError> {
        let outcome = self.answer_last_question(b'N');
        self.terminal.line.set_shield(false);
        if outcome.is_ok() && self.terminal.prompt.asks_language() {
            self.terminal.is_past_clock = false;
            Ok(())
        } else {
            Err(SetupError::Unconfirmed.into())
        }
    }

    fn save(&mut self) -> Result<(), DlgError> {
        (self.tell)(Phase::Saving, None);
        let question = self.terminal.prompt.clone();
        let outcome = self.answer_last_question(question.yes().ok_or(SetupError::Unconfirmed)?);
        let next = &self.terminal.prompt;
        let offers_tests = next.yes().is_some() && next.label != question.label;
        if outcome.is_ok() && offers_tests && !next.remarks.to_lowercase().contains("error") {
            Ok(())
        } else {
            Err(SetupError::Unconfirmed.into())
        }
    }

    fn answer_last_question(&mut self, letter: u8) -> Result<(), DlgError> {
        self.needs_enter = Some(self.terminal.choose(letter, self.needs_enter)?);
        // Writing the EEPROM takes a time that the manual does not give.
        let limit = 5 * self.terminal.timeout;
        if self.terminal.try_advance(Next::Beside, limit)? {
            Ok(())
        } else {
            Err(self.terminal.unrecognised())
        }
    }
}
