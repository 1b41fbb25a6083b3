//! Numbers, sizes, times and the names of shared things, as each language writes them.

use std::time::Duration;

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::{Text, tr};
use crate::devices::clock::{ClockReading, ClockSetting};
use crate::logfile::Stamp;
use crate::modem::Step;
use crate::stations::{Field, Kind};
use crate::store::Language;

/// Formats a time for JSON, as in `2010-10-05T19:00:51`.
pub fn iso(time: DateTime) -> String {
    time.strftime("%Y-%m-%dT%H:%M:%S").to_string()
}

impl Text {
    /// Digits are not grouped, so that a reading looks as it does in the file.
    pub fn decimal(self, value: f64, decimals: usize) -> String {
        let mut plain = format!("{value:.decimals$}");
        // A small negative value that is rounded to zero has no sign.
        if plain.starts_with('-') && plain.bytes().all(|byte| b"-0.".contains(&byte)) {
            plain.remove(0);
        }
        if self.0 == Language::Italian { plain.replace('.', ",") } else { plain }
    }

    /// Formats a number that the user typed, with as many decimals as it has.
    pub fn exact(self, value: f64) -> String {
        self.decimal(value, value.to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len()))
    }

    /// Formats `count` with its thousands grouped.
    pub fn count(self, count: u64) -> String {
        let mut digits = count.to_string();
        for at in (1..digits.len()).rev().skip(2).step_by(3) {
            digits.insert(at, if self.0 == Language::Italian { '.' } else { ',' });
        }
        digits
    }

    pub fn size(self, bytes: u64) -> String {
        let scaled = |unit: f64, name: &str| format!("{} {name}", self.decimal(bytes as f64 / unit, 1));
        match bytes {
            0..1000 => format!("{bytes} B"),
            1000..999_950 => scaled(1e3, "kB"),
            999_950..999_950_000 => scaled(1e6, "MB"),
            _ => scaled(1e9, "GB"),
        }
    }

    /// The day comes first in both languages, as the devices write it.
    pub fn time(self, time: DateTime) -> String {
        time.strftime("%d/%m/%Y %H:%M:%S").to_string()
    }

    pub fn minute(self, time: DateTime) -> String {
        time.strftime("%d/%m/%Y %H:%M").to_string()
    }

    /// Says how long ago something was, in one unit.
    pub fn age(self, age: SignedDuration) -> String {
        let (text, minutes) = (self, age.as_mins());
        match minutes {
            ..=-90 => tr!(text, "age-future"),
            -89..1 => tr!(text, "age-now"),
            1..90 => tr!(text, "age-minutes", count = minutes),
            90..2880 => tr!(text, "age-hours", count = (minutes + 30) / 60),
            2880..1_051_200 => tr!(text, "age-days", count = minutes / 1440),
            _ => tr!(text, "age-years", count = minutes / 525_600),
        }
    }

    pub fn stamp(self, stamp: Stamp) -> String {
        self.time(stamp.civil())
    }

    /// Formats a device's time, where `None` means that its clock holds no valid date.
    pub fn device_time(self, time: Option<DateTime>) -> String {
        time.map_or_else(|| self.message("clock-invalid", &[]), |time| self.time(time))
    }

    pub fn drift(self, ahead: SignedDuration) -> String {
        let (text, time) = (self, self.duration(ahead.unsigned_abs()));
        match ahead.as_secs() {
            -1..=1 => tr!(text, "drift-none"),
            2.. => tr!(text, "drift-ahead", time = time),
            _ => tr!(text, "drift-behind", time = time),
        }
    }

    /// Formats a device's time, with its drift in brackets.
    pub fn clock_reading(self, reading: ClockReading) -> String {
        let drift = reading.drift().map(|drift| format!(" ({})", self.drift(drift)));
        self.device_time(reading.device) + &drift.unwrap_or_default()
    }

    /// Returns the question to ask before setting the clock of `name`.
    pub fn clock_question(self, setting: ClockSetting, name: &str) -> String {
        let text = self;
        match setting {
            ClockSetting::Now => tr!(text, "ask-clock-now", name = name),
            ClockSetting::To(time) => tr!(text, "ask-clock", name = name, time = text.time(time.0)),
        }
    }

    pub fn rate(self, bytes_per_second: f64) -> String {
        format!("{}/s", self.size(bytes_per_second as u64))
    }

    /// Formats `length` in its two largest units.
    pub fn duration(self, length: Duration) -> String {
        let (text, seconds) = (self, length.as_secs());
        match seconds {
            0..60 => format!("{seconds} s"),
            60..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
            3600..86_400 => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
            _ => tr!(text, "days-and-hours", days = seconds / 86_400, hours = seconds / 3600 % 24),
        }
    }

    /// The time is rounded, so that an estimate does not flicker.
    pub fn time_left(self, left: Duration) -> String {
        let (text, seconds) = (self, left.as_secs());
        let rough = match seconds {
            0..55 => format!("{} s", (seconds / 5 + 1) * 5),
            55..3570 => format!("{} min", (seconds + 30) / 60),
            _ => self.duration(Duration::from_secs(seconds.saturating_add(30) / 60 * 60)),
        };
        tr!(text, "time-left", time = rough)
    }

    pub fn field(self, field: Field) -> String {
        self.message(&format!("field-{}", field.key()), &[])
    }

    /// Returns the note under the field's row in the form, which may be empty.
    pub fn field_note(self, field: Field) -> String {
        self.lookup(&format!("form-{}-note", field.key()), None, &[]).unwrap_or_default()
    }

    pub fn kind(self, kind: Kind) -> String {
        self.message(&format!("kind-{}", kind.code()), &[])
    }

    pub fn step(self, step: Step) -> String {
        let text = self;
        match step {
            Step::OpeningPort => tr!(text, "step-opening-port"),
            Step::WakingModem => tr!(text, "step-waking-modem"),
            Step::EndingOldCall => tr!(text, "step-ending-old-call"),
            Step::SendingPin => tr!(text, "step-sending-pin"),
            Step::AwaitingNetwork => tr!(text, "step-awaiting-network"),
            Step::Signal(signal) if signal.is_weak() => tr!(text, "step-signal-weak", dbm = signal.dbm()),
            Step::Signal(signal) => tr!(text, "step-signal-good", dbm = signal.dbm()),
            Step::Dialling => tr!(text, "step-dialling"),
            Step::AwaitingCall => tr!(text, "step-awaiting-call"),
            Step::CallUp => tr!(text, "step-call-up"),
            Step::HangingUp => tr!(text, "step-hanging-up"),
            Step::CallEnded => tr!(text, "step-call-ended"),
            Step::AwaitingPort => tr!(text, "step-awaiting-port"),
            Step::Redialling => tr!(text, "step-redialling"),
            Step::AwaitingGateway(wait) => tr!(text, "step-awaiting-gateway", wait = text.duration(wait)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_has_its_marks() {
        let (italian, english) = (Text(Language::Italian), Text(Language::English));
        assert_eq!(
            [italian.count(999), italian.count(1000), english.count(1_234_567)],
            ["999", "1.000", "1,234,567"]
        );
        assert_eq!([italian.size(30_500), english.size(999_999)], ["30,5 kB", "1.0 MB"]);
        assert_eq!([italian.decimal(-5.2, 2), italian.decimal(-0.04, 1)], ["-5,20", "0,0"]);
        assert_eq!(english.time_left(Duration::from_secs(170)), "about 3 min left");
    }
}
