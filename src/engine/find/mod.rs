//! Finding which device is on a port. `docs/find.md` gives the order of the questions, and why each is harmless.
//!
//! `plan` puts the attempts in order, `run` makes them, and each device's `probe` knows its own question.

mod outcome;
mod plan;
mod run;
#[cfg(test)]
mod tests;

use std::fmt;
use std::path::Path;
use std::time::Duration;

pub use self::outcome::{Finding, Found, Heard, NotFound, line_name};
pub(super) use self::plan::{Attempt, Probe};
use crate::link::{Cancel, PortAddress, Trace};
use crate::modbus::{Slave, parse_number};
use crate::stations::{Draft, Field, InputError, Kind, Station};

/// A search takes these fields of a station as hints. It never dials, so it takes neither a number nor a PIN.
pub const HINTS: [Field; 8] = [
    Field::Baud,
    Field::Rs485Rts,
    Field::Timeout,
    Field::Slave,
    Field::Profile,
    Field::Id,
    Field::ReplyId,
    Field::RtsLead,
];

/// A search of one port. It opens the port for itself, at each width of character in turn.
#[derive(Clone)]
pub struct Search {
    /// It stands for the unknown device, and holds the port and most hints.
    pub station: Station,
    /// This address is asked for at every setting.
    slave: Option<Slave>,
    pub cancel: Cancel,
    pub trace: Trace,
}

impl Search {
    /// Takes the port and the [`HINTS`] from `given`. A relative file is taken to be in `folder`.
    pub fn new(given: &Draft, folder: &Path) -> Result<Self, (Field, InputError)> {
        let is_given = |field: &Field| !given.get(*field).trim().is_empty();
        let own: Vec<Field> =
            HINTS.into_iter().filter(|field| *field != Field::Slave).filter(is_given).collect();
        let mut kinds =
            std::iter::once(given.kind()).filter(|kind| !kind.is_watched()).chain(Kind::devices());
        let kind = kinds.find(|kind| own.iter().all(|&field| kind.has(field))).unwrap_or_default();
        let mut draft = Draft::default();
        draft.set(Field::Name, "?");
        draft.set(Field::Kind, kind.code());
        for field in own.into_iter().chain([Field::Port]) {
            draft.set(field, given.get(field));
        }
        let station = draft.validate(folder).map_err(|mut errors| errors.remove(0))?;
        let slave = parse_number(given.get(Field::Slave)).and_then(Slave::new);
        if slave.is_none() && is_given(&Field::Slave) {
            return Err((Field::Slave, InputError::Choice("1 … 247")));
        }
        Ok(Self { station, slave, cancel: Cancel::default(), trace: Trace::default() })
    }

    /// Returns whether Campo can change the line's rate, which a plain serial server keeps to itself.
    pub fn sets_rate(&self) -> bool {
        matches!(self.station.port, PortAddress::Serial(_) | PortAddress::Rfc2217(_) | PortAddress::Demo(_))
    }

    /// Returns the time within which it ends if the port is silent.
    pub fn length(&self) -> Duration {
        let planned = run::OPENING + plan::attempts(self).iter().map(Attempt::length).sum::<Duration>();
        Duration::from_secs((planned.as_secs() + 1).next_multiple_of(5))
    }
}

impl PartialEq for Search {
    fn eq(&self, other: &Self) -> bool {
        (&self.station, self.slave) == (&other.station, other.slave)
    }
}

impl Eq for Search {}

impl fmt::Debug for Search {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Search of {}", self.station.port)
    }
}
