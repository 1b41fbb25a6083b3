//! The settings and facts of any maker's Modbus instruments.

use std::sync::LazyLock;

use super::modbus::{OnBus, read_mode};
use super::{Check, DeviceSettings, Facts, KindSettings, Log};
use crate::devices::instrument::{self, Point, Points};
use crate::link::{Framing, PortAddress};
use crate::modbus::Mode;
use crate::stations::{Draft, Field, InputError, Station};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    mode: Mode,
    points: Points,
}

impl KindSettings for Settings {
    const FACTS: Facts = Facts {
        code: "modbus",
        framing: instrument::FRAMING,
        timeouts: instrument::TIMEOUTS,
        fields: &[Field::Modbus, Field::Point, Field::Record],
        log: Log::DatedByPc,
        alarm_messages: "instrument-alarm",
        pin_message: None,
    };

    fn read(check: &mut Check<'_>) -> Self {
        let is_tcp_port = |text: &str| {
            Ok(
                matches!(text.parse(), Ok(PortAddress::Tcp(address)) if address.ends_with(&format!(":{}", instrument::TCP_PORT))),
            )
        };
        let usual = if check.read(Field::Port, is_tcp_port) == Some(true) { Mode::Tcp } else { Mode::Rtu };
        let mode = read_mode(check).unwrap_or(usual);
        let points = |text: &str| {
            Points::parse(text, mode).map_err(|(error, item)| InputError::InvalidItem(error.into(), item))
        };
        Self { mode, points: check.read(Field::Point, points).unwrap_or_default() }
    }

    /// The mode is always written, since its default follows the port.
    fn write(&self, draft: &mut Draft) {
        draft.set(Field::Modbus, self.mode);
        draft.set_points(self.points.iter());
    }

    fn is_binary(&self) -> bool {
        self.mode != Mode::Ascii
    }

    fn has_checksums(&self) -> bool {
        self.mode != Mode::Tcp
    }

    fn usual_framing(&self) -> Framing {
        self.mode.framing_on(instrument::FRAMING)
    }

    fn on_bus(&self) -> Option<OnBus> {
        Some(OnBus { mode: self.mode, is_mode_open: true, locks_writes: true })
    }

    fn connects_like(&self, other: &Self) -> bool {
        self.mode == other.mode
    }
}

impl Draft {
    pub fn set_points<'a>(&mut self, points: impl IntoIterator<Item = &'a Point>) {
        self.set(Field::Point, points.into_iter().map(Point::to_string).collect::<Vec<_>>().join("\n"));
    }
}

impl Station {
    /// A station of another kind has none.
    pub fn points(&self) -> &Points {
        static NONE: LazyLock<Points> = LazyLock::new(Points::default);
        if let DeviceSettings::Instrument(own) = &self.device { &own.points } else { &NONE }
    }
}
