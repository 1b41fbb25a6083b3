//! What the stations on a Modbus line have in common, whatever their kind.

use super::Check;
use crate::link::{Flow, Framing, PortAddress};
use crate::modbus::{BusSettings, Mode};
use crate::stations::{Draft, Field, InputError, Station};

/// The settings of a station that takes turns on a Modbus line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OnBus {
    pub mode: Mode,
    /// Its slaves may have any framing, so the form asks for that among its main rows.
    pub is_mode_open: bool,
    /// Nothing is written to an output or a register until the user has unlocked that.
    pub locks_writes: bool,
}

pub(super) fn read_mode(check: &mut Check<'_>) -> Option<Mode> {
    check.read(Field::Modbus, |text| text.trim().parse().map_err(|_| InputError::Choice("ascii, rtu, tcp")))
}

impl Draft {
    pub fn asks_modbus_first(&self) -> bool {
        self.device_settings().on_bus().is_some_and(|bus| bus.is_mode_open)
    }

    /// Returns the framing that its station has while none is chosen.
    pub fn usual_modbus(&self) -> Mode {
        let mut plain = self.clone();
        plain.set(Field::Modbus, "");
        plain.device_settings().on_bus().map(|bus| bus.mode).unwrap_or_default()
    }
}

impl Station {
    pub fn modbus(&self) -> Mode {
        self.device.on_bus().map(|bus| bus.mode).unwrap_or_default()
    }

    pub fn locks_writes(&self) -> bool {
        self.device.on_bus().is_some_and(|bus| bus.locks_writes)
    }

    /// Returns the framings that its line can carry.
    pub fn modbus_modes(&self) -> &'static [Mode] {
        if self.modbus() == Mode::Tcp { &[Mode::Tcp] } else { &Mode::SERIAL }
    }

    /// Returns how it talks in `mode`. Each mode has its own bits, and RTU frames can hold XON and XOFF.
    pub fn bus_settings(&self, mode: Mode) -> BusSettings {
        let flow = if self.framing.flow == Flow::XonXoff { Flow::None } else { self.framing.flow };
        let other = mode.framing_on(Framing { flow, ..self.framing });
        let framing = if mode == self.modbus() { self.framing } else { other };
        BusSettings { mode, framing, timeout: self.reply_timeout() }
    }

    /// Returns whether it can take turns with others on an open line. A call leads to one station's site only.
    pub fn can_share_line(&self) -> bool {
        // A demo port without a name gives each station a device of its own.
        self.device.on_bus().is_some()
            && self.phone.is_none()
            && self.port != PortAddress::Demo(String::new())
    }

    pub fn shares_line_with(&self, other: &Self) -> bool {
        self.port == other.port && self.name != other.name && self.can_share_line() && other.can_share_line()
    }
}
