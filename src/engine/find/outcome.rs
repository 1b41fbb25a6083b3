//! How a search ends.

use crate::engine::drivers;
use crate::link::{Baud, DataBits, Framing, Parity};
use crate::modbus::Mode;
use crate::modem::probe::Answer;
use crate::stations::{Draft, Field, Kind};

/// What has answered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub found: Found,
    pub answer: Answer,
    /// The line gave back what was sent, as a two-wire RS-485 adapter does. A modem's own echo does not count.
    pub echoes: bool,
    /// The rate was the one tried. Otherwise a serial server sets it, and the answer has the kind's usual one.
    pub rate_is_known: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    /// A station of this kind serves it, in this mode if it speaks Modbus.
    Device(Kind, Option<Mode>),
    Modem,
}

impl Finding {
    /// Returns the station's fields that reach it. One that needs no other value than the default is empty.
    pub fn fields(&self) -> Vec<(Field, String)> {
        self.station_fields(self.answer.is_foreign)
    }

    /// Like [`Self::fields`], but another maker's slave keeps the kind whose questions it answered.
    pub fn fields_as_answered(&self) -> Vec<(Field, String)> {
        self.station_fields(false)
    }

    fn station_fields(&self, is_instrument: bool) -> Vec<(Field, String)> {
        let Answer { framing, address, .. } = self.answer;
        let Found::Device(kind, mode) = self.found else {
            return Vec::from_iter(self.rate_is_known.then(|| (Field::Baud, framing.baud.to_string())));
        };
        let kind = if is_instrument { drivers::OTHER_MAKERS } else { kind };
        let mode = mode.filter(|mode| is_instrument || (kind.has(Field::Modbus) && *mode != Mode::default()));
        let mut fields = vec![(Field::Kind, kind.code().to_owned()), (Field::Modbus, or_empty(mode))];
        let mut plain = Draft::default();
        for (field, value) in &fields {
            plain.set(*field, value);
        }
        let usual = plain.usual_framing();
        fields.extend([
            (Field::Baud, unless(framing.baud, usual.baud)),
            (Field::DataBits, unless(framing.data_bits, usual.data_bits)),
            (Field::Parity, unless(framing.parity, usual.parity)),
            (Field::StopBits, unless(framing.stop_bits, usual.stop_bits)),
            (Field::Flow, unless(framing.flow, usual.flow)),
            (Field::Slave, or_empty(address.filter(|_| kind.has(Field::Slave)))),
        ]);
        fields
    }
}

fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn unless<T: PartialEq + ToString>(value: T, usual: T) -> String {
    or_empty((value != usual).then_some(value))
}

/// Writes a setting as manuals do, such as `9600 8N1`.
pub fn line_name(framing: &Framing) -> String {
    let bits = if framing.data_bits == DataBits::Eight { 8 } else { 7 };
    let parity = match framing.parity {
        Parity::None => 'N',
        Parity::Even => 'E',
        Parity::Odd => 'O',
    };
    format!("{} {bits}{parity}{}", framing.baud, framing.stop_bits)
}

/// What a port gave in place of an answer. Each is more telling than those before it, and names the error's code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub enum Heard {
    #[default]
    Silence,
    /// What was sent came back, and nothing else. An echoing adapter with no device behind it looks the same.
    Loopback,
    Garbage,
    /// Something keeps writing text unasked, as a logger's functional test does. It would take any byte for a key.
    Text,
    /// Something rings the bell at the questions, as a logger's configuration dialogue does.
    Dialogue,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, thiserror::Error)]
#[error("no device was found, and the port gave {heard}")]
pub struct NotFound {
    pub heard: Heard,
    /// Garbage came at these rates.
    pub garbled_at: Vec<Baud>,
    /// The port refused so many of the settings.
    pub refused: usize,
    /// This kind cannot be asked without settings that were not given.
    pub not_asked: Option<Kind>,
    pub rate_is_fixed: bool,
}
