//! The settings and facts of a microRTU-PC.

use std::path::{Path, PathBuf};

use super::{Check, DeviceSettings, Facts, KindSettings, Log};
use crate::devices::rtu;
use crate::modbus::{Slave, parse_number};
use crate::modem::PhoneNumber;
use crate::stations::{Draft, Field, InputError, Station};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub slave: Slave,
    /// A SIM's number for data calls may not be the one for messages.
    sms_phone: Option<PhoneNumber>,
    pub scales: rtu::Scales,
}

static DEFAULT: Settings = Settings { slave: rtu::USUAL_ADDRESS, sms_phone: None, scales: [None; 2] };
const SCALES: [Field; 2] = [Field::Scale1, Field::Scale2];

impl KindSettings for Settings {
    const FACTS: Facts = Facts {
        code: "rtu",
        framing: rtu::FRAMING,
        timeouts: rtu::TIMEOUTS,
        fields: &[
            Field::Slave,
            Field::SmsPhone,
            Field::Scale1,
            Field::Scale2,
            Field::CollectFrom,
            Field::MaxDrift,
        ],
        log: Log::DatedOnDownload,
        alarm_messages: "rtu-alarm",
        pin_message: None,
    };

    fn read(check: &mut Check<'_>) -> Self {
        let slave = |text: &str| parse_number(text).and_then(Slave::new).ok_or(InputError::Choice("1 … 247"));
        Self {
            slave: check.read(Field::Slave, slave).unwrap_or(DEFAULT.slave),
            sms_phone: check.optional(Field::SmsPhone, InputError::Modem),
            scales: SCALES.map(|field| check.optional(field, |()| InputError::Invalid("error-rtu-scale"))),
        }
    }

    fn write(&self, draft: &mut Draft) {
        draft.set_unless(Field::Slave, self.slave, DEFAULT.slave);
        draft.set_some(Field::SmsPhone, self.sms_phone.as_ref());
        for (field, scale) in SCALES.into_iter().zip(self.scales) {
            draft.set_some(field, scale);
        }
    }

    fn is_binary(&self) -> bool {
        true
    }

    fn connects_like(&self, other: &Self) -> bool {
        Self { scales: other.scales, ..self.clone() } == *other
    }

    fn log_files(&self, file: &Path) -> Vec<PathBuf> {
        [rtu::Log::Minute, rtu::Log::Daily, rtu::Log::Sms].map(|log| log.beside(file)).into()
    }

    /// The daily log only sums up the minute log, and the messages that hold a minute's entry are called `LM`.
    fn sample_files(&self, file: &Path) -> Vec<(PathBuf, &'static str)> {
        vec![(file.to_owned(), ""), (rtu::Log::Sms.beside(file), "LM ")]
    }
}

impl Station {
    /// A station of another kind gives the defaults.
    pub fn rtu(&self) -> &Settings {
        if let DeviceSettings::Rtu(own) = &self.device { own } else { &DEFAULT }
    }

    pub fn sms_number(&self) -> Option<&PhoneNumber> {
        self.phone.as_ref().map(|phone| self.rtu().sms_phone.as_ref().unwrap_or(phone))
    }
}
