//! The settings and facts of a bus of GMT boards.

use super::modbus::{OnBus, read_mode};
use super::{Check, Facts, KindSettings, Log};
use crate::devices::gmt;
use crate::link::Framing;
use crate::modbus::Mode;
use crate::stations::{Draft, Field};

/// The boards speak only ASCII. A gateway may put TCP in front of them, and the register view serves RTU slaves too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings(OnBus);

impl KindSettings for Settings {
    const FACTS: Facts = Facts {
        code: "gmt",
        framing: gmt::FRAMING,
        timeouts: [gmt::CABLE_TIMEOUT, gmt::REMOTE_TIMEOUT],
        fields: &[Field::Modbus, Field::Lock, Field::Record],
        log: Log::DatedByPc,
        alarm_messages: "gmt-alarm",
        pin_message: None,
    };

    fn read(check: &mut Check<'_>) -> Self {
        let mode = read_mode(check).unwrap_or_default();
        Self(OnBus { mode, is_mode_open: false, locks_writes: check.switch(Field::Lock) })
    }

    fn write(&self, draft: &mut Draft) {
        draft.set_unless(Field::Modbus, self.0.mode, Mode::default());
        draft.set_unless(Field::Lock, self.0.locks_writes, false);
    }

    fn is_binary(&self) -> bool {
        self.0.mode != Mode::Ascii
    }

    fn has_checksums(&self) -> bool {
        self.0.mode != Mode::Tcp
    }

    fn usual_framing(&self) -> Framing {
        self.0.mode.framing_on(gmt::FRAMING)
    }

    fn on_bus(&self) -> Option<OnBus> {
        Some(self.0)
    }

    fn connects_like(&self, other: &Self) -> bool {
        self.0.mode == other.0.mode
    }
}
