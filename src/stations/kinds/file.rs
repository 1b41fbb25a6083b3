//! The settings and facts of a file that another program writes. Campo only reads it.

use std::path::Path;

use super::{Check, DeviceSettings, Facts, KindSettings, Log, REMOTE_TIMEOUT};
use crate::link::{Baud, Framing};
use crate::logfile::{Choices, DateOrder, DecimalMark};
use crate::stations::{Draft, Field, InputError, Station};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings(Choices);

impl KindSettings for Settings {
    const FACTS: Facts = Facts {
        code: "file",
        // It has no line, so these two are never used.
        framing: Framing::plain(Baud::B9600),
        timeouts: [REMOTE_TIMEOUT; 2],
        fields: &[Field::Dates, Field::Numbers, Field::Sheet, Field::Missing],
        log: Log::Watched,
        alarm_messages: "",
        pin_message: None,
    };

    fn read(check: &mut Check<'_>) -> Self {
        let is_code = |code: &str, text: &str| code.eq_ignore_ascii_case(text.trim());
        let dates = |text: &str| {
            let order = DateOrder::ALL.into_iter().find(|order| is_code(order.code(), text));
            order.ok_or(InputError::Choice("dmy, mdy, ymd"))
        };
        let numbers = |text: &str| {
            let mark = DecimalMark::ALL.into_iter().find(|mark| is_code(mark.code(), text));
            mark.ok_or(InputError::Choice("point, comma"))
        };
        Self(Choices {
            dates: check.read(Field::Dates, dates),
            numbers: check.read(Field::Numbers, numbers),
            sheet: check.read(Field::Sheet, |name| Ok(name.to_owned())),
            missing: check.optional(Field::Missing, |()| InputError::Invalid("error-missing-list")),
        })
    }

    fn write(&self, draft: &mut Draft) {
        draft.set_choices(&self.0);
    }

    fn is_binary(&self) -> bool {
        false
    }
}

impl Draft {
    /// Fills in the four fields that say how a watched file is read.
    pub fn set_choices(&mut self, Choices { dates, numbers, sheet, missing }: &Choices) {
        self.set(Field::Dates, dates.map_or("", DateOrder::code));
        self.set(Field::Numbers, numbers.map_or("", DecimalMark::code));
        self.set(Field::Sheet, sheet.as_deref().unwrap_or_default());
        self.set(Field::Missing, missing.as_ref().map(ToString::to_string).unwrap_or_default());
    }
}

impl Station {
    /// Returns how its file is to be read. A station of another kind leaves everything to the file.
    pub fn choices(&self) -> Choices {
        if let DeviceSettings::File(own) = &self.device { own.0.clone() } else { Choices::default() }
    }

    /// Returns its choices, with each that `given` settles in place of its own.
    pub fn choices_with(&self, given: &Choices) -> Choices {
        let (own, given) = (self.choices(), given.clone());
        Choices {
            dates: given.dates.or(own.dates),
            numbers: given.numbers.or(own.numbers),
            sheet: given.sheet.or(own.sheet),
            missing: given.missing.or(own.missing),
        }
    }

    /// Returns its file, if that belongs to another program.
    pub fn watched_file(&self) -> Option<&Path> {
        self.file.as_deref().filter(|_| self.kind().is_watched())
    }
}
