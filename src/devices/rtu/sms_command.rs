//! The commands that can be sent by SMS (manual, 5.2), laid out by its tables.

use jiff::civil::DateTime;

use super::caution::LEAST_MODEM_SECONDS;
use super::{Caution, Config, Group, RtuError, Sampling, Setting, Shape};
use crate::devices::clock::DeviceTime;
use crate::logfile::Stamp;
use crate::modem::SmsText;

/// One thing that the user fills in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub key: &'static str,
    /// It is `None` for a date and time.
    pub shape: Option<Shape>,
    /// This text comes before the parameter in the message.
    lead: &'static str,
    width: usize,
}

const fn parameter(lead: &'static str, key: &'static str, shape: Shape, width: usize) -> Parameter {
    Parameter { key, shape: Some(shape), lead, width }
}

const MODEM: &[Parameter] = &[
    parameter(" ", "modem-days", Shape::Number(1, 3), 1),
    parameter(" ", "modem-at", Shape::Time, 5),
    parameter(" ", "modem-seconds", Shape::WORD, 5),
];
const THRESHOLDS: &[Parameter] = &[
    parameter(" 1> ", "max-1", Shape::COUNTS, 6),
    parameter(" ", "min-1", Shape::COUNTS, 6),
    parameter(" 2> ", "max-2", Shape::COUNTS, 6),
    parameter(" ", "min-2", Shape::COUNTS, 6),
];
const REGISTER: Parameter = parameter(" ", "register", Shape::Number(40_006, 44_007), 5);
const VALUE: Parameter = parameter(" ", "value", Shape::Number(-32_768, 65_535), 6);
const WHEN: Parameter = Parameter { key: "when", shape: None, lead: " ", width: 16 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SmsCommand {
    pub code: &'static str,
    pub parameters: &'static [Parameter],
}

impl SmsCommand {
    pub const ALL: [Self; 10] = {
        use Shape::{Number, Text};
        const fn command(code: &'static str, parameters: &'static [Parameter]) -> SmsCommand {
            SmsCommand { code, parameters }
        }
        const fn send_to(lead: &'static str, besides_digits: &'static str) -> Parameter {
            parameter(lead, "send-to", Text { least: 1, most: 18, besides_digits }, 18)
        }
        [
            command("CM", MODEM),
            command("CF", &const { [parameter(" ", "report-days", Number(0, 3), 1)] }),
            command("CS", THRESHOLDS),
            command("LM", &const { [parameter(" ", "record", Number(1, 4320), 4), send_to(" #", ""), WHEN] }),
            command("LG", &const { [parameter(" ", "record", Number(1, 30), 2), send_to(" ", "*"), WHEN] }),
            command("CD", &[WHEN]),
            command("RG", &[WHEN]),
            command("CC", &[WHEN]),
            command("CI", &[]),
            command("WR", &[REGISTER, VALUE]),
        ]
    };

    pub fn named(code: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|command| command.code == code)
    }

    /// `values` are as typed, one for each parameter.
    pub fn fill(self, values: &[&str]) -> Result<Sms, RtuError> {
        let mut sms = Sms { body: self.code.to_owned(), ..Sms::default() };
        for (index, parameter) in self.parameters.iter().enumerate() {
            sms.body += parameter.lead;
            sms.body += &values
                .get(index)
                .and_then(|value| parameter.write(value))
                .ok_or(RtuError::BadValue(parameter.key, parameter.shape))?;
        }
        let numbers: Vec<i32> = values.iter().filter_map(|value| value.trim().parse().ok()).collect();
        let typed = self
            .parameters
            .iter()
            .zip(values)
            .map(|(parameter, value)| (parameter.key, value.trim().to_owned()));
        sms.cautions = Caution::of_changes(typed);
        let minute = || Stamp::parse(values[0]).map(|time| Stamp(time.0 - time.0.rem_euclid(60)));
        match (self.code, &numbers[..]) {
            ("CS", [max_1, min_1, max_2, min_2]) if max_1 < min_1 || max_2 < min_2 => {
                return Err(RtuError::Thresholds);
            }
            ("CM", &[.., seconds]) if seconds < LEAST_MODEM_SECONDS.into() => {
                return Err(RtuError::CableOnly);
            }
            ("CD", _) => {
                sms.clock = minute();
                sms.cautions = vec![Caution::StaleClock];
            }
            ("RG", _) => {
                sms.recording_start = minute();
                sms.affects_recording = true;
                sms.cautions = vec![Caution::ReplacesRecording, Caution::StaleTrigger];
            }
            ("WR", &[register, value]) => sms.check_write((register - 40_001) as u16, value as u16)?,
            _ => {}
        }
        Ok(sms)
    }
}

/// These are the limits of year, month, weekday, day, hour, minute and second.
const CLOCK_LIMITS: [(i32, i32); 7] = [(2000, 2099), (1, 12), (0, 7), (1, 31), (0, 23), (0, 59), (0, 59)];

/// A time that was typed as the present one still passes for it after this many seconds.
const TYPING_TIME: i64 = 5 * 60;

impl Parameter {
    pub fn accepts(self, value: &str) -> bool {
        self.write(value).is_some()
    }

    fn write(self, value: &str) -> Option<String> {
        let width = self.width;
        let Some(shape) = self.shape else {
            return value.parse().ok().map(|DeviceTime(time)| time.strftime("%d/%m/%Y %H.%M").to_string());
        };
        // The unit wants the country's prefix without its plus.
        let value = if matches!(shape, Shape::Text { .. }) {
            value.trim().trim_start_matches('+')
        } else {
            value.trim()
        };
        let plain = shape.decode(&shape.encode(value)?);
        Some(match shape {
            Shape::Number(least, _) if least < 0 => format!("{:+0width$}", value.parse::<i32>().ok()?),
            Shape::Number(..) => format!("{plain:0>width$}"),
            _ => format!("{:width$}", plain.replace(':', ".")),
        })
    }
}

/// A command that is ready to go, and what it will bring about.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sms {
    body: String,
    pub erases_logs: bool,
    pub recording_start: Option<Stamp>,
    /// It starts a recording or rewrites the trigger, at a moment that Campo cannot know.
    pub affects_recording: bool,
    pub cautions: Vec<Caution>,
    /// The message sets the clock to this time.
    clock: Option<Stamp>,
    /// The message writes a setting's register at this address with this value.
    write: Option<(u16, u16)>,
}

impl Sms {
    /// Holds `WR` to the rules of a call, as far as one register can show.
    fn check_write(&mut self, address: u16, value: u16) -> Result<(), RtuError> {
        match address {
            5 if value & 1 == 1 => return Err(RtuError::CableOnly),
            5 => {
                self.erases_logs = value & 2 == 2;
                self.affects_recording = value >> 15 == 1;
                if self.affects_recording {
                    self.cautions = vec![Caution::ReplacesRecording, Caution::UndatedRecording];
                }
            }
            1009 => {}
            4000.. => {
                let (least, most) = CLOCK_LIMITS[usize::from(address - 4000)];
                if !(least..=most).contains(&value.into()) {
                    return Err(RtuError::BadValue("value", Some(Shape::Number(least, most))));
                }
                self.cautions = vec![Caution::StaleClock];
            }
            _ => self.check_setting(address, value)?,
        }
        Ok(())
    }

    fn check_setting(&mut self, address: u16, value: u16) -> Result<(), RtuError> {
        let config = Config([(address, value)].into());
        let settings: Vec<Setting> =
            Setting::ALL.iter().copied().filter(|setting| setting.addresses().contains(&address)).collect();
        if settings.is_empty() {
            return Err(RtuError::NoSuchRegister);
        }
        if config.starves_modem() || settings.iter().any(|setting| setting.is_cable_only()) {
            return Err(RtuError::CableOnly);
        }
        for &setting in &settings {
            // One register is only a part of a text.
            if !matches!(setting.shape, Shape::Text { .. }) && !setting.accepts(&config.get(setting)) {
                return Err(RtuError::BadValue(setting.key, Some(setting.shape)));
            }
        }
        self.write = Some((address, value));
        self.erases_logs = settings.iter().any(|setting| setting.erases_logs());
        self.affects_recording = settings[0].group == Group::RecordingTrigger;
        self.cautions =
            Caution::of_changes(settings.iter().map(|&setting| (setting.key, config.get(setting))));
        if config.has_filter() || (settings[0].key == "period" && config.is_too_fast_to_filter()) {
            self.cautions.push(Caution::Filter);
        }
        Ok(())
    }

    /// Returns what the unit's period and ranges will be once it has obeyed.
    pub fn applied_to(&self, mut sampling: Sampling) -> Sampling {
        if let Some((address, value)) = self.write {
            sampling.note(address, value);
        }
        sampling
    }

    /// Refuses a recording or a clock whose time has passed before the message has even left.
    pub fn check_time(&self, now: DateTime) -> Result<(), RtuError> {
        let now = Stamp::from(now);
        let start = self.recording_start.filter(|start| *start <= now);
        let clock = self.clock.filter(|time| time.0 < now.0 - TYPING_TIME);
        start.or(clock).map_or(Ok(()), |time| Err(RtuError::PastTime(time)))
    }

    pub fn text(&self, now: DateTime) -> Result<SmsText, RtuError> {
        self.check_time(now)?;
        SmsText::new(format!("{} {}", self.body, now.strftime("/%d%m%y%H%M")))
            .ok_or(RtuError::BadValue("value", None))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fill(code: &str, values: &[&str]) -> Result<Sms, RtuError> {
        SmsCommand::named(code).unwrap().fill(values)
    }

    #[test]
    fn each_is_as_long_as_its_table_s_rows_add_up_to() {
        let when = "5/3/2025 7:30";
        for (values, text, length) in [
            (&["2", "7:05", "600"][..], "CM 2 07.05 00600", 28),
            (&["1"], "CF 1", 16),
            (&["-850", "-1200", "32767", "0"], "CS 1> -00850 -01200 2> +32767 +00000", 48),
            (&["12", "+39 345 1234567", when], "LM 0012 #393451234567       05/03/2025 07.30", 56),
            (&["3", "*", when], "LG 03 *                  05/03/2025 07.30", 53),
            (&[when], "CD 05/03/2025 07.30", 31),
            (&[when], "RG 05/03/2025 07.30", 31),
            (&[when], "CC 05/03/2025 07.30", 31),
            (&[], "CI", 14),
            (&["41006", "-5"], "WR 41006 -00005", 27),
        ] {
            let sent = fill(&text[..2], values)
                .unwrap()
                .text(jiff::civil::datetime(2006, 4, 7, 11, 21, 0, 0))
                .unwrap();
            assert_eq!((sent.as_str(), sent.as_str().len()), (&*format!("{text} /0704061121"), length));
        }
    }

    #[test]
    fn a_recording_or_a_clock_is_not_given_a_time_that_has_passed() {
        let now = jiff::civil::datetime(2025, 3, 5, 7, 30, 20, 0);
        for (code, when, goes) in [
            ("RG", "5/3/2025 7:30:50", false),
            ("RG", "5/3/2025 7:31", true),
            ("CD", "5/3/2025 7:20", false),
            ("CD", "5/3/2025 7:29", true),
        ] {
            let refusal = fill(code, &[when]).unwrap().text(now).err();
            assert_eq!(matches!(refusal, Some(RtuError::PastTime(_))), !goes, "{code} {when}");
        }
    }

    #[test]
    fn what_may_do_harm_later_is_explained_first() {
        use Caution::*;
        for (code, values, expected) in [
            ("CM", &["1", "7:00", "600"][..], &[ModemTimes][..]),
            ("CM", &["1", "7:00", "60"], &[ModemTimes, ShortModemTime]),
            ("CD", &["5/3/2025 7:30"], &[StaleClock]),
            ("RG", &["5/3/2025 7:30"], &[ReplacesRecording, StaleTrigger]),
            ("WR", &["44005", "7"], &[StaleClock]),
            ("WR", &["40010", "2"], &[Line]),
            ("WR", &["43002", "0"], &[Messages]),
            ("WR", &["40006", "32768"], &[ReplacesRecording, UndatedRecording]),
            ("WR", &["41002", "512"], &[Filter]),
            ("WR", &["41003", "0"], &[Filter]),
            ("WR", &["41003", "3"], &[]),
            ("WR", &["41004", "3"], &[Range]),
            ("CS", &["2", "1", "2", "1"], &[]),
        ] {
            assert_eq!(fill(code, values).unwrap().cautions, expected, "{code} {values:?}");
        }
    }

    #[test]
    fn nothing_goes_that_could_cut_the_unit_off() {
        for values in [["40006", "1"], ["40006", "-1"], ["40007", "2"], ["42005", "0"], ["42008", "0"]] {
            assert_eq!(fill("WR", &values), Err(RtuError::CableOnly), "{values:?}");
        }
        assert!(
            [["40006", "2"], ["41003", "5"]].iter().all(|values| fill("WR", values).unwrap().erases_logs)
        );
        for seconds in ["0", "1", "59"] {
            assert_eq!(fill("WR", &["42002", seconds]), Err(RtuError::CableOnly));
            assert_eq!(fill("CM", &["1", "7:00", seconds]), Err(RtuError::CableOnly));
        }
        for values in [["42003", "0"], ["40010", "0"], ["41003", "99"], ["44002", "13"], ["42001", "6144"]] {
            assert!(matches!(fill("WR", &values), Err(RtuError::BadValue(..))), "{values:?}");
        }
        assert_eq!(fill("WR", &["40500", "1"]), Err(RtuError::NoSuchRegister));
        assert!(matches!(
            fill("LM", &["1", "39\x1A", "5/3/2025 7:30"]),
            Err(RtuError::BadValue("send-to", _))
        ));
    }
}
