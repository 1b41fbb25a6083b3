//! The logger's configuration mode (manual, steps ca3 to ca17), in each interpretation of its unclear points.

use jiff::civil::DateTime;

use super::config::{Config, Question};
use super::functional::{self, FunctionalTest};

const BELL: &str = "\x07";
const TIME_FORMAT: &str = "%d/%m/%Y %H:%M:%S";

/// How a question that lists letters is answered.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, strum::EnumIter, strum::EnumString, strum::VariantNames,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Letters {
    /// It is a text of one character: Backspace, the letter, and Enter.
    #[default]
    Edited,
    /// A letter takes the place of the offered one, and waits for Enter.
    Replaced,
    /// A letter is taken at once, and Backspace rings the bell.
    AtOnce,
    /// A letter is taken at once, but only after Backspace.
    AfterErasing,
    /// A letter is taken at once, and Enter does not accept the offered one.
    Only,
}

/// What the logger sends when it erases a character.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, strum::EnumIter, strum::EnumString, strum::VariantNames,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Erasure {
    #[default]
    Blanked,
    Backspace,
    Delete,
    Ansi,
    Silent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetupReadings {
    pub letters: Letters,
    pub erasure: Erasure,
    pub title_length: usize,
    /// The prompt after `S:altro` ends in a colon, and its value stands on the next line.
    pub seconds_below: bool,
    /// The clock is set as soon as its prompt is answered, and not only on saving.
    pub sets_clock_at_once: bool,
}

impl Default for SetupReadings {
    fn default() -> Self {
        let (letters, erasure) = Default::default();
        Self { letters, erasure, title_length: 80, seconds_below: false, sets_clock_at_once: false }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DipSwitch {
    #[default]
    Off,
    On,
    /// Somebody stands by the logger, as in the demo. They restart it with the switch on when the PC sends Enter,
    /// and with the switch off when it sends a frame.
    Attended,
}

#[derive(Default)]
enum State {
    #[default]
    Logging,
    Asking(Question, String),
    Testing(FunctionalTest),
}

/// What a key has brought about.
#[derive(Default)]
pub(super) struct Reaction {
    pub text: String,
    pub set_clock: Option<DateTime>,
    pub starts_logging: bool,
}

impl From<&str> for Reaction {
    fn from(text: &str) -> Self {
        Self { text: text.to_owned(), ..Self::default() }
    }
}

#[derive(Default)]
pub struct Setup {
    pub readings: SetupReadings,
    pub dip_switch: DipSwitch,
    /// This is the EEPROM.
    pub stored: Config,
    pub saves: usize,
    /// Bit 0 is the first relay, and `relays_used` keeps every bit that was ever set.
    pub relays: u16,
    pub relays_used: u16,
    entered: Config,
    entered_time: DateTime,
    state: State,
}

impl Setup {
    pub fn is_logging(&self) -> bool {
        matches!(self.state, State::Logging)
    }

    pub(super) fn is_testing(&self) -> bool {
        matches!(self.state, State::Testing(_))
    }

    pub fn is_at_first_question(&self) -> bool {
        matches!(self.state, State::Asking(Question::Language, _))
    }

    /// `last_sample` is the time that the clock's prompt will offer.
    pub(super) fn start(&mut self, last_sample: DateTime) -> String {
        (self.entered, self.entered_time, self.relays) = (self.stored.clone(), last_sample, 0);
        self.ask(Question::Language)
    }

    pub(super) fn stop(&mut self) {
        (self.state, self.relays) = (State::Logging, 0);
    }

    fn ask(&mut self, question: Question) -> String {
        let offer = match question {
            Question::Clock => self.entered_time.strftime(TIME_FORMAT).to_string(),
            _ => self.entered.offer(question),
        };
        let mut prompt = self.entered.prompt(question);
        if question == Question::Seconds && self.readings.seconds_below {
            prompt = prompt.replace("= ", ":\r\n");
        }
        self.state = State::Asking(question, offer.clone());
        prompt + &offer
    }

    /// Returns the next refresh of a running test's values.
    pub(super) fn refresh(&self, now: DateTime) -> String {
        match self.state {
            State::Testing(test) => functional::values(test, &self.stored, now),
            _ => String::new(),
        }
    }

    pub(super) fn press(&mut self, key: u8, now: DateTime) -> Reaction {
        match std::mem::take(&mut self.state) {
            State::Logging => Reaction::default(),
            State::Testing(test) => self.press_in_test(test, key, now),
            State::Asking(question, mut answer) => {
                let (echo, is_final) = self.edit(question, &mut answer, key);
                self.state = State::Asking(question, answer.clone());
                match is_final.then(|| self.accept(question, &answer, now)) {
                    None => echo.as_str().into(),
                    Some(None) => BELL.into(),
                    Some(Some(reaction)) => Reaction { text: echo + &reaction.text, ..reaction },
                }
            }
        }
    }

    /// Returns the echo of `key`, and whether it ends the answer.
    fn edit(&self, question: Question, answer: &mut String, key: u8) -> (String, bool) {
        let (letters, style, typed) =
            (self.entered.letters(question), self.readings.letters, char::from(key));
        let (is_choice, refused) = (!letters.is_empty(), (BELL.to_owned(), false));
        let longest = match question {
            Question::Title => self.readings.title_length,
            Question::Output(_) | Question::Name(..) => 7,
            Question::Clock => 19,
            _ if is_choice => 1,
            _ => 8,
        };
        let is_valid = match question {
            Question::Title | Question::Output(_) | Question::Name(..) => matches!(key, b' '..=b'~'),
            Question::Clock => "0123456789/: ".contains(typed),
            Question::Scale(..) => "0123456789-.".contains(typed),
            _ if is_choice => letters.contains(typed),
            _ => key.is_ascii_digit(),
        };
        match key {
            b'\r' if is_choice && style == Letters::Only => refused,
            b'\r' => (String::new(), true),
            0x08 if is_choice && style == Letters::AtOnce => refused,
            0x08 => answer.pop().map_or(refused, |_| (self.erasure().to_owned(), false)),
            _ if !is_valid => refused,
            _ if is_choice && matches!(style, Letters::Replaced | Letters::AtOnce | Letters::Only) => {
                let back = if answer.is_empty() { "" } else { "\x08" };
                *answer = typed.to_string();
                (format!("{back}{typed}"), style != Letters::Replaced)
            }
            _ if answer.len() >= longest => refused,
            _ => {
                answer.push(typed);
                (typed.to_string(), is_choice && style == Letters::AfterErasing)
            }
        }
    }

    fn erasure(&self) -> &'static str {
        match self.readings.erasure {
            Erasure::Blanked => "\x08 \x08",
            Erasure::Backspace => "\x08",
            Erasure::Delete => "\x7F",
            Erasure::Ansi => "\x1B[D\x1B[K",
            Erasure::Silent => "",
        }
    }

    fn accept(&mut self, question: Question, answer: &str, now: DateTime) -> Option<Reaction> {
        self.entered.take(question, answer)?;
        let (mut next, mut set_clock) = (self.entered.after(question), None);
        match question {
            Question::Clock => {
                self.entered_time = DateTime::strptime(TIME_FORMAT, answer).ok()?;
                set_clock = self.readings.sets_clock_at_once.then_some(self.entered_time);
            }
            Question::Save if answer == "N" => next = Question::Language,
            Question::Save => {
                (self.stored, self.saves) = (self.entered.clone(), self.saves + 1);
                set_clock = (!self.readings.sets_clock_at_once).then_some(self.entered_time);
            }
            Question::Test => {
                return Some(self.begin((answer != "N").then_some(FunctionalTest::Analog), now));
            }
            _ => {}
        }
        Some(Reaction { text: self.ask(next), set_clock, starts_logging: false })
    }

    fn press_in_test(&mut self, test: FunctionalTest, key: u8, now: DateTime) -> Reaction {
        if test != FunctionalTest::Outputs || key == b'E' {
            return self.begin(test.next(), now);
        }
        self.state = State::Testing(test);
        let relay = usize::from(key.wrapping_sub(b'1'));
        if relay >= self.stored.outputs.len().min(9) {
            return BELL.into();
        }
        self.relays ^= 1 << relay;
        self.relays_used |= self.relays;
        Reaction::default()
    }

    fn begin(&mut self, test: Option<FunctionalTest>, now: DateTime) -> Reaction {
        self.state = test.map_or(State::Logging, State::Testing);
        let text = test.map_or_else(|| "\r\n".to_owned(), |test| functional::heading(test, &self.stored));
        Reaction { text: text + &self.refresh(now), set_clock: None, starts_logging: test.is_none() }
    }
}
