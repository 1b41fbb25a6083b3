//! The settings and facts of an SDI 02 card module.

use super::{Check, Facts, KindSettings, Log, REMOTE_TIMEOUT};
use crate::devices::sdi;
use crate::stations::Draft;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings;

impl KindSettings for Settings {
    const FACTS: Facts = Facts {
        code: "sdi",
        framing: sdi::FRAMING,
        timeouts: [sdi::CABLE_TIMEOUT, REMOTE_TIMEOUT],
        fields: &[],
        log: Log::None,
        alarm_messages: "sdi-fault",
        pin_message: None,
    };

    fn read(_: &mut Check<'_>) -> Self {
        Self
    }

    fn write(&self, _: &mut Draft) {}

    fn is_binary(&self) -> bool {
        false
    }

    fn has_checksums(&self) -> bool {
        false
    }
}
