//! The settings and facts of an SL-Data GSM logger.

use super::{Check, DeviceSettings, Facts, KindSettings, Log, REMOTE_TIMEOUT};
use crate::devices::dlg;
use crate::stations::{Draft, Field, Station};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    /// Reads are sent without waiting for each reply.
    fast: bool,
}

impl KindSettings for Settings {
    const FACTS: Facts = Facts {
        code: "dlg",
        framing: dlg::FRAMING,
        timeouts: [dlg::CABLE_TIMEOUT, REMOTE_TIMEOUT],
        fields: &[Field::Fast, Field::MaxDrift],
        log: Log::DatedByDevice,
        alarm_messages: "dlg-alarm",
        pin_message: Some("dlg-own-pin"),
    };

    fn read(check: &mut Check<'_>) -> Self {
        Self { fast: check.switch(Field::Fast) }
    }

    fn write(&self, draft: &mut Draft) {
        draft.set_unless(Field::Fast, self.fast, false);
    }

    fn is_binary(&self) -> bool {
        true
    }
}

impl Station {
    pub fn make_fast(&mut self) {
        if let DeviceSettings::Dlg(own) = &mut self.device {
            own.fast = true;
        }
    }

    pub fn is_fast(&self) -> bool {
        matches!(self.device, DeviceSettings::Dlg(Settings { fast: true }))
    }
}
