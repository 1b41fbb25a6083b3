//! The microRTU's errors, settings and messages in words.

use std::time::Duration;

use super::{Explain, Problem, Text, problem, tr};
use crate::devices::clock::BadTime;
use crate::devices::rtu::{
    Body, Caution, Command, Config, DayReport, Flag, Inbox, Log, Message, RtuError, Scale, Setting, Shape,
    SmsCommand, Transfer,
};
use crate::engine::RtuJob;
use crate::modbus::ModbusError;
use crate::stations::Station;

impl Explain for RtuError {
    fn explain(&self, text: Text) -> Problem {
        let on_off = |on: bool| text.rtu_value(if on { "on" } else { "off" });
        match self {
            Self::Modbus(ModbusError::NoReply(slave)) => {
                problem!(text, "error-rtu-no-reply", slave = slave.number())
            }
            Self::Modbus(error) => error.explain(text),
            Self::File(error) => error.explain(text),
            Self::Log(error) => error.explain(text),
            Self::PastTime(time) => problem!(text, "error-rtu-past-time", time = text.stamp(*time)),
            Self::BadTime(error) => error.explain(text),
            Self::ClockNotSet(shows) => {
                problem!(text, "error-dlg-clock-not-set", shows = text.device_time(*shows))
            }
            Self::NoClock => problem!(text, "error-rtu-no-clock"),
            Self::RecordLength(words) => problem!(text, "error-rtu-record-length", words = *words),
            Self::Unsteady => problem!(text, "error-rtu-unsteady"),
            Self::Mismatch => problem!(text, "error-rtu-mismatch"),
            Self::NoStart => problem!(text, "error-rtu-no-start"),
            Self::WrongStart(start) => {
                problem!(text, "error-rtu-wrong-start", start = text.stamp(*start))
            }
            Self::NeverRecorded { asked, earlier } => {
                let mut problem = problem!(text, "error-rtu-never-recorded", asked = text.stamp(*asked));
                if let Some(start) = earlier {
                    problem.what += " ";
                    problem.what += &tr!(text, "rtu-holds-earlier", start = text.stamp(*start));
                }
                problem
            }
            Self::Replaced(start) => problem!(text, "error-rtu-replaced", start = text.stamp(*start)),
            Self::AlreadySaved(start) => {
                problem!(text, "error-rtu-already-saved", start = text.stamp(*start))
            }
            Self::Filter => problem!(text, "error-rtu-filter"),
            Self::Outputs([first, second]) => {
                problem!(text, "error-rtu-outputs", first = on_off(*first), second = on_off(*second))
            }
            Self::CableOnly => problem!(text, "error-rtu-cable-only"),
            Self::BadValue(key, shape) => Problem {
                code: "rtu-bad-value".to_owned(),
                what: tr!(text, "rtu-bad-value", name = text.rtu_key(key), key = *key),
                remedy: shape.map_or_else(|| BadTime.explain(text).remedy, |shape| text.rtu_allowed(shape)),
                command_hint: None,
            },
            Self::NoSuchRegister => problem!(text, "error-rtu-register"),
            Self::UnknownKey(key) => problem!(text, "error-rtu-key", key = key),
            Self::Thresholds => problem!(text, "error-rtu-thresholds"),
            Self::NotKept(keys) => {
                let names: Vec<String> = keys.iter().map(|key| text.rtu_key(key)).collect();
                problem!(text, "error-rtu-not-kept", names = names.join(", "))
            }
            Self::HalfConfigured(cause) => {
                problem!(text, "error-rtu-half-configured", cause = cause.explain(text).what)
            }
        }
    }
}

impl Text {
    pub fn rtu_key(self, key: &str) -> String {
        self.message(&format!("rtu-key-{key}"), &[])
    }

    pub fn rtu_note(self, key: &str) -> String {
        self.lookup(&format!("rtu-key-{key}"), Some("note"), &[]).unwrap_or_default()
    }

    /// Translates one of a setting's choices.
    pub fn rtu_value(self, code: &str) -> String {
        self.lookup(&format!("rtu-value-{code}"), None, &[]).unwrap_or_else(|| {
            let unit = code.trim_start_matches(|letter: char| letter.is_ascii_digit());
            match (&code[..code.len() - unit.len()], unit) {
                (number, "V" | "mA") => format!("±{number} {unit}"),
                (number, "s") => format!("{number} s"),
                (number, "m") => format!("{number} min"),
                _ => code.to_owned(),
            }
        })
    }

    pub fn rtu_allowed(self, shape: Shape) -> String {
        let text = self;
        match shape {
            Shape::Number(least, most) => {
                tr!(text, "rtu-allowed-number", least = least.to_string(), most = most.to_string())
            }
            Shape::Tenths => tr!(text, "rtu-allowed-volts"),
            Shape::Choice(words) => tr!(text, "rtu-allowed-words", words = words.join(", ")),
            Shape::Time => text.problem("error-time-of-day", &[]).remedy,
            Shape::Text { least, most, .. } => tr!(text, "rtu-allowed-digits", least = least, most = most),
        }
    }

    /// Describes each changed setting with its old and new values. A secret, such as the PIN, is masked.
    pub fn rtu_changes(self, old: &Config, new: &Config) -> Vec<String> {
        let describe = |setting: Setting| {
            let value = |config: &Config| {
                if setting.is_secret() { "****".into() } else { self.rtu_value(&config.get(setting)) }
            };
            format!("{}: {} → {}", self.rtu_key(setting.key), value(old), value(new))
        };
        old.changes(new).into_iter().map(describe).collect()
    }

    pub fn rtu_caution(self, caution: Caution) -> String {
        self.message(&format!("rtu-caution-{}", caution.code()), &[])
    }

    /// Adds to a question what should be known before answering it.
    pub fn rtu_with_cautions(self, question: String, cautions: &[Caution]) -> String {
        cautions.iter().fold(question, |words, &caution| format!("{words} {}", self.rtu_caution(caution)))
    }

    pub fn rtu_flag(self, flag: Flag) -> String {
        self.message(&format!("rtu-flag-{}", flag.1), &[])
    }

    pub fn rtu_command(self, command: Command) -> String {
        self.message(&format!("rtu-command-{}", command.1), &[])
    }

    pub fn rtu_order(self, command: SmsCommand) -> String {
        self.message(&format!("rtu-order-{}", command.code.to_lowercase()), &[])
    }

    pub fn rtu_log(self, log: Log) -> String {
        self.message(&format!("rtu-log-{}", log.code()), &[])
    }

    /// Formats a level in the unit of `scale`, or in counts if there is no scale.
    pub fn rtu_level(self, counts: i64, scale: Option<Scale>) -> String {
        scale.map_or_else(
            || counts.to_string(),
            |scale| format!("{} {}", self.decimal(scale.apply(counts), scale.decimals()), scale.range.unit()),
        )
    }

    /// Returns the headings of [`Self::rtu_report_cells`].
    pub fn rtu_report_headings(self) -> [String; 4] {
        let text = self;
        [
            tr!(text, "rtu-report-mean"),
            tr!(text, "rtu-report-deviation"),
            tr!(text, "rtu-report-count"),
            tr!(text, "rtu-report-time"),
        ]
    }

    pub fn rtu_report_cells(self, day: &DayReport, channel: usize) -> [String; 4] {
        let ([mean, deviation, count, seconds], scale) = (day.summary(channel), day.scales[channel]);
        [
            self.rtu_level(mean, scale),
            self.rtu_level(deviation, scale.map(Scale::unsigned)),
            count.to_string(),
            self.duration(Duration::from_secs(seconds.unsigned_abs())),
        ]
    }

    /// A star marks a day whose date is uncertain, as [`Self::rtu_report_notes`] explains.
    pub fn rtu_report_day(self, day: &DayReport) -> String {
        format!("{}{}", day.day.strftime("%d/%m/%Y"), if day.unsure { "*" } else { "" })
    }

    /// Says when each channel last changed its range, and what a star means if there is one.
    pub fn rtu_report_notes(self, days: &[DayReport]) -> Vec<String> {
        let text = self;
        let last_change = |channel: usize| {
            let known: Vec<_> =
                days.iter().filter_map(|day| Some((day, day.ranges[channel].as_ref()?))).collect();
            let pair = known.windows(2).rfind(|pair| pair[0].1 != pair[1].1)?;
            Some(tr!(
                text,
                "rtu-report-range-changed",
                number = channel + 1,
                day = text.rtu_report_day(pair[1].0),
                old = text.rtu_value(pair[0].1),
                new = text.rtu_value(pair[1].1)
            ))
        };
        let star = days.iter().any(|day| day.unsure).then(|| tr!(text, "rtu-report-unsure"));
        (0..2).filter_map(last_change).chain(star).collect()
    }

    pub fn rtu_saved(self, transfer: &Transfer) -> String {
        self.samples_saved(transfer.rows, transfer.bytes)
    }

    pub fn rtu_inbox(self, inbox: &Inbox) -> String {
        let text = self;
        tr!(text, "rtu-inbox-read", new = inbox.new.len(), left = inbox.left)
    }

    /// Returns the kind of the message and its content, with levels in counts.
    pub fn rtu_message(self, message: &Message) -> [String; 2] {
        let text = self;
        let both = |channels: &[Vec<i64>; 2], show: &dyn Fn(&[i64]) -> String| {
            format!("CH1 {} · CH2 {}", show(&channels[0]), show(&channels[1]))
        };
        match &message.body {
            Body::Daily { channels, .. } => {
                let show = |figures: &[i64]| {
                    tr!(text, "rtu-sms-day", mean = figures[0].to_string(), count = figures[1].to_string())
                };
                [tr!(text, "rtu-sms-daily"), both(channels, &show)]
            }
            Body::Minute { channels, .. } => [
                tr!(text, "rtu-sms-minute"),
                both(channels, &|figures| format!("{} ({} … {})", figures[1], figures[0], figures[2])),
            ],
            Body::Event { causes, inputs, counts, .. } => {
                let input = |index: usize| {
                    let state = text.rtu_value(if inputs[index] { "on" } else { "off" });
                    format!("{} {state}", tr!(text, "rtu-input", number = index + 1))
                };
                let others = [
                    causes[6].then(|| tr!(text, "rtu-sms-test")),
                    causes[7].then(|| tr!(text, "rtu-sms-restart")),
                ];
                let levels = format!("CH1 {} · CH2 {}", counts[0], counts[1]);
                let parts = (0..4)
                    .filter(|&index| causes[index])
                    .map(input)
                    .chain(others.into_iter().flatten())
                    .chain([levels]);
                [tr!(text, "rtu-sms-event"), parts.collect::<Vec<_>>().join(" · ")]
            }
            Body::Acknowledged | Body::Refused => {
                let command = SmsCommand::named(message.kind);
                let kind = if message.body == Body::Refused {
                    tr!(text, "rtu-sms-refused")
                } else {
                    tr!(text, "rtu-sms-acknowledged")
                };
                [kind, command.map_or_else(|| message.kind.to_owned(), |command| text.rtu_order(command))]
            }
        }
    }

    /// Returns the question to ask before `job`, if it cannot be undone.
    pub fn rtu_question(self, job: &RtuJob, station: &Station) -> Option<String> {
        let (text, name) = (self, station.name.as_str());
        let erasure = |erases: bool, save_first: bool| match (erases, save_first) {
            (false, _) => String::new(),
            (true, true) => format!(" {}", tr!(text, "rtu-erases-after-saving")),
            (true, false) => format!(" {}", tr!(text, "rtu-erases")),
        };
        Some(match job {
            RtuJob::SetClock(setting) => {
                let advice = tr!(text, "rtu-clock-download-first");
                let question = format!("{} {advice}", text.clock_question(*setting, name));
                // The unit switches its modem on by its own clock.
                let caution = station.phone.as_ref().map(|_| Caution::ModemTimes);
                text.rtu_with_cautions(question, caution.as_slice())
            }
            RtuJob::Command { command, save_first } if !command.is_harmless() => {
                let reset = if *command == Command::RESET {
                    format!(" {}", tr!(text, "rtu-reset-consequence"))
                } else {
                    String::new()
                };
                tr!(text, "rtu-ask-command", name = name, command = text.rtu_command(*command))
                    + &reset
                    + &erasure(command.erases_logs(), *save_first)
            }
            RtuJob::Configure { may_erase, save_first, .. } => {
                tr!(text, "rtu-ask-configure", name = name) + &erasure(*may_erase, *save_first)
            }
            RtuJob::Record(_) => tr!(text, "rtu-ask-record", name = name),
            RtuJob::SendSms(sms) => {
                let number = station.sms_number().map(ToString::to_string).unwrap_or_default();
                let question = tr!(text, "rtu-ask-sms", number = number) + &erasure(sms.erases_logs, false);
                text.rtu_with_cautions(question, &sms.cautions)
            }
            _ => return None,
        })
    }
}
