//! The settings and facts of a bus of GMT boards.

use super::{Check, DeviceSettings, Facts, KindSettings, Log};
use crate::devices::gmt;
use crate::link::{DataBits, Flow, Framing, StopBits};
use crate::modbus::Mode;
use crate::stations::{Draft, Field, InputError, Station};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    /// The boards speak only ASCII, but the register view also serves other makers' slaves.
    modbus: Mode,
}

impl KindSettings for Settings {
    const FACTS: Facts = Facts {
        code: "gmt",
        framing: gmt::FRAMING,
        timeouts: [gmt::CABLE_TIMEOUT, gmt::REMOTE_TIMEOUT],
        fields: &[Field::Modbus, Field::Record],
        log: Log::DatedByPc,
        alarm_messages: "gmt-alarm",
        pin_message: None,
    };

    fn read(check: &mut Check<'_>) -> Self {
        let mode = |text: &str| text.trim().parse().map_err(|_| InputError::Choice("ascii, rtu"));
        Self { modbus: check.read(Field::Modbus, mode).unwrap_or_default() }
    }

    fn write(&self, draft: &mut Draft) {
        draft.set_unless(Field::Modbus, self.modbus, Mode::default());
    }

    fn is_binary(&self) -> bool {
        self.modbus == Mode::Rtu
    }

    fn usual_framing(&self) -> Framing {
        match self.modbus {
            Mode::Ascii => gmt::FRAMING,
            Mode::Rtu => Framing { data_bits: DataBits::Eight, stop_bits: StopBits::One, ..gmt::FRAMING },
        }
    }
}

impl Station {
    pub fn modbus(&self) -> Mode {
        if let DeviceSettings::Gmt(own) = &self.device { own.modbus } else { Mode::default() }
    }

    /// Returns its line as Modbus in `mode` needs it. Each mode has its own bits, and RTU frames can hold XON and XOFF.
    pub fn framing_for(&self, mode: Mode) -> Framing {
        let Framing { data_bits, stop_bits, .. } = Settings { modbus: mode }.usual_framing();
        let flow = if self.framing.flow == Flow::XonXoff { Flow::None } else { self.framing.flow };
        Framing { data_bits, stop_bits, flow, ..self.framing }
    }
}
