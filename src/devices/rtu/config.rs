//! Every holding register that can be set (manual, 6.3), as named settings with values in the users' terms.

use std::collections::BTreeMap;

use super::caution::LEAST_MODEM_SECONDS;
use super::sampling::SAMPLING;
use super::trigger::{ARMED, MATCH_YEAR, TRIGGER};
use super::{Caution, RtuError, Sampling};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumIter)]
#[strum(serialize_all = "lowercase")]
pub enum Group {
    Identity,
    Sampling,
    Thresholds,
    Inputs,
    Modem,
    Line,
    #[strum(serialize = "trigger")]
    RecordingTrigger,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// It holds the least and the greatest value. A negative least means two's complement.
    Number(i32, i32),
    Tenths,
    /// Each word's place is its code. An empty word is a code that means nothing.
    Choice(&'static [&'static str]),
    /// It is written `hh:mm`, and each part takes a byte.
    Time,
    /// A register holds two characters, the first in the low byte. The rest is padded with NULs.
    Text {
        least: usize,
        most: usize,
        besides_digits: &'static str,
    },
}

impl Shape {
    pub const SWITCH: Self = Self::Choice(&["off", "on"]);
    pub(super) const WORD: Self = Self::Number(0, 65_535);
    pub(super) const COUNTS: Self = Self::Number(-32_768, 32_767);
    pub(super) const PHONE: Self = Self::Text { least: 0, most: 18, besides_digits: "+" };

    /// Returns the register values that `text` stands for.
    pub(super) fn encode(self, text: &str) -> Option<Vec<u16>> {
        let text = text.trim();
        let word = match self {
            Self::Number(least, most) => {
                text.parse::<i32>().ok().filter(|number| (least..=most).contains(number))? as u16
            }
            Self::Tenths => {
                let tenths = text.replace(',', ".").parse::<f64>().ok()? * 10.0;
                ((0.0..=300.0).contains(&tenths) && (tenths - tenths.round()).abs() < 1e-6)
                    .then_some(tenths.round() as u16)?
            }
            Self::Choice(words) => {
                words.iter().position(|word| !word.is_empty() && word.eq_ignore_ascii_case(text))? as u16
            }
            Self::Time => {
                let (hour, minute) = text.split_once([':', '.'])?;
                u16::from_be_bytes([
                    hour.parse().ok().filter(|hour| *hour < 24)?,
                    minute.parse().ok().filter(|minute| *minute < 60)?,
                ])
            }
            Self::Text { least, most, besides_digits } => {
                let mut bytes = text.replace(' ', "").into_bytes();
                let allowed = |byte: &u8| byte.is_ascii_digit() || besides_digits.as_bytes().contains(byte);
                ((least..=most).contains(&bytes.len()) && bytes.iter().all(allowed)).then_some(())?;
                bytes.resize(most, 0);
                return Some(bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).collect());
            }
        };
        Some(vec![word])
    }

    pub(super) fn decode(self, words: &[u16]) -> String {
        let word = words[0];
        match self {
            Self::Number(least, _) if least < 0 => word.cast_signed().to_string(),
            Self::Number(..) => word.to_string(),
            Self::Tenths => format!("{}.{}", word / 10, word % 10),
            Self::Choice(names) => names
                .get(usize::from(word))
                .filter(|name| !name.is_empty())
                .map_or_else(|| format!("#{word}"), |&name| name.to_owned()),
            Self::Time => format!("{:02}:{:02}", word >> 8, word & 0xFF),
            Self::Text { .. } => words
                .iter()
                .flat_map(|word| word.to_le_bytes())
                .take_while(u8::is_ascii_graphic)
                .map(char::from)
                .collect(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    pub key: &'static str,
    pub group: Group,
    pub shape: Shape,
    address: u16,
    /// The setting takes these bits of the register, which need not be neighbours.
    mask: u16,
}

const fn setting(group: Group, key: &'static str, address: u16, mask: u16, shape: Shape) -> Setting {
    Setting { key, group, shape, address, mask }
}

const WHOLE: u16 = 0xFFFF;
const MODEM_SECONDS: u16 = 2001;
const RANGES: Shape = Shape::Choice(&["off", "50V", "20V", "2V", "20mA"]);
const EVENTS: Shape = Shape::Choice(&["never", "when-on", "when-off", "both"]);
const PERIODS: Shape =
    Shape::Choice(&["1s", "2s", "5s", "10s", "30s", "1m", "2m", "5m", "10m", "30m", "60m"]);
const BAUDS: Shape = Shape::Choice(&["4800", "9600", "19200", "38400", "57600", "115200", "1200", "2400"]);

impl Setting {
    pub const ALL: &[Self] = {
        use Group::{Identity, Inputs, Line, Modem, RecordingTrigger, Sampling, Thresholds};
        use Shape::{Choice, Number, Text};
        &[
            setting(Identity, "code", 7, WHOLE, Shape::WORD),
            setting(Identity, "location", 8, WHOLE, Shape::WORD),
            setting(Identity, "power", 6, 1, Choice(&["internal", "external"])),
            setting(Identity, "low-battery", 11, WHOLE, Shape::Tenths),
            setting(Sampling, "period", 1002, WHOLE, PERIODS),
            setting(Sampling, "range-1", 1003, WHOLE, RANGES),
            setting(Sampling, "range-2", 1004, WHOLE, RANGES),
            setting(Sampling, "filter", 1001, 1 << 9, Shape::SWITCH),
            setting(Sampling, "warm-up", 1001, 0xFF, Number(0, 255)),
            setting(Thresholds, "thresholds", 1001, 1 << 8, Shape::SWITCH),
            setting(Thresholds, "min-1", 1007, WHOLE, Shape::COUNTS),
            setting(Thresholds, "max-1", 1005, WHOLE, Shape::COUNTS),
            setting(Thresholds, "min-2", 1008, WHOLE, Shape::COUNTS),
            setting(Thresholds, "max-2", 1006, WHOLE, Shape::COUNTS),
            setting(Inputs, "input-1", 1000, 1 << 8, Shape::SWITCH),
            setting(Inputs, "event-1", 1010, 0x11, EVENTS),
            setting(Inputs, "input-2", 1000, 1 << 9, Shape::SWITCH),
            setting(Inputs, "event-2", 1010, 0x22, EVENTS),
            setting(Inputs, "input-3", 1000, 1 << 10, Shape::SWITCH),
            setting(Inputs, "event-3", 1010, 0x44, EVENTS),
            setting(Inputs, "input-4", 1000, 1 << 11, Shape::SWITCH),
            setting(Inputs, "event-4", 1010, 0x88, EVENTS),
            setting(Inputs, "debounce", 1000, 0xFF, Number(0, 255)),
            setting(Modem, "modem-days", 2002, 0b11, Number(1, 3)),
            setting(Modem, "modem-at", 2000, WHOLE, Shape::Time),
            setting(Modem, "modem-seconds", MODEM_SECONDS, WHOLE, Shape::WORD),
            setting(Modem, "report-days", 2003, 0b11, Number(0, 3)),
            setting(Modem, "report-to", 3000, WHOLE, Shape::PHONE),
            setting(Modem, "use-centre", 6, 1 << 2, Shape::SWITCH),
            setting(Modem, "centre", 2008, WHOLE, Text { least: 0, most: 18, besides_digits: "+,." }),
            setting(Modem, "use-pin", 6, 1 << 1, Shape::SWITCH),
            setting(Modem, "pin", 2004, WHOLE, Text { least: 4, most: 8, besides_digits: "" }),
            setting(Modem, "debug", 6, 1 << 15, Shape::SWITCH),
            setting(Line, "address", 9, WHOLE, Number(1, 247)),
            setting(Line, "baud", 10, 0xFF, BAUDS),
            setting(Line, "parity", 10, 0xFF00, Choice(&["none", "even", "odd"])),
            setting(RecordingTrigger, "trigger", 1011, 1, Shape::SWITCH),
            setting(RecordingTrigger, "match-year", 1011, 1 << 6, Shape::SWITCH),
            setting(RecordingTrigger, "year", 1012, WHOLE, Number(0, 4095)),
            setting(RecordingTrigger, "match-month", 1011, 1 << 4, Shape::SWITCH),
            setting(RecordingTrigger, "month", 1013, WHOLE, Number(1, 12)),
            setting(RecordingTrigger, "match-day", 1011, 1 << 3, Shape::SWITCH),
            setting(RecordingTrigger, "day", 1014, WHOLE, Number(1, 31)),
            setting(RecordingTrigger, "match-hour", 1011, 1 << 2, Shape::SWITCH),
            setting(RecordingTrigger, "hour", 1015, WHOLE, Number(0, 23)),
            setting(RecordingTrigger, "match-minute", 1011, 1 << 1, Shape::SWITCH),
            setting(RecordingTrigger, "minute", 1016, WHOLE, Number(0, 59)),
        ]
    };

    pub fn named(key: &str) -> Result<Self, RtuError> {
        Self::ALL
            .iter()
            .copied()
            .find(|setting| setting.key == key.trim().replace('_', "-"))
            .ok_or_else(|| RtuError::UnknownKey(key.to_owned()))
    }

    pub fn is_secret(self) -> bool {
        self.key == "pin"
    }

    pub fn accepts(self, text: &str) -> bool {
        self.shape.encode(text).is_some()
    }

    pub fn erases_logs(self) -> bool {
        (1002..=1004).contains(&self.address)
    }

    /// A wrong PIN would lock the unit's SIM, out of reach.
    pub fn is_cable_only(self) -> bool {
        self.key.ends_with("pin")
    }

    pub(super) fn addresses(self) -> std::ops::Range<u16> {
        self.address
            ..self.address + if let Shape::Text { most, .. } = self.shape { most as u16 / 2 } else { 1 }
    }

    fn bits(self) -> impl Iterator<Item = (u16, u16)> {
        (0..).zip((0..16).filter(move |bit| self.mask >> bit & 1 == 1))
    }
}

/// Values by key, as typed.
pub type Edits = BTreeMap<String, String>;

/// The unit's holding registers, by address.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Config(pub(super) BTreeMap<u16, u16>);

impl Config {
    fn word(&self, address: u16) -> u16 {
        self.0.get(&address).copied().unwrap_or_default()
    }

    pub fn sampling(&self) -> Sampling {
        Sampling::of([0, 1, 2].map(|offset| self.word(SAMPLING + offset)))
    }

    pub(super) fn has_filter(&self) -> bool {
        self.word(1001) >> 9 & 1 == 1
    }

    /// The filter needs a period of 10 s or more (manual, register 41002).
    pub(super) fn is_too_fast_to_filter(&self) -> bool {
        self.sampling().period().is_some_and(|period| period.as_secs() < 10)
    }

    /// Whether the modem is on too briefly to be called.
    pub(super) fn starves_modem(&self) -> bool {
        self.0.get(&MODEM_SECONDS).is_some_and(|&seconds| seconds < LEAST_MODEM_SECONDS)
    }

    pub fn get(&self, setting: Setting) -> String {
        let field = |address| {
            let register = self.word(address);
            setting.bits().map(|(place, bit)| (register >> bit & 1) << place).sum::<u16>()
        };
        setting.shape.decode(&setting.addresses().map(field).collect::<Vec<u16>>())
    }

    /// Applies `edits`. A value that they leave as it is may be one that could not be typed.
    pub fn edited(&self, edits: &Edits) -> Result<Self, RtuError> {
        let mut new = self.clone();
        for (key, text) in edits {
            let setting = Setting::named(key)?;
            if self.get(setting) == text.trim() {
                continue;
            }
            let fields =
                setting.shape.encode(text).ok_or(RtuError::BadValue(setting.key, Some(setting.shape)))?;
            for (address, field) in setting.addresses().zip(fields) {
                let register = new.0.entry(address).or_default();
                *register = *register & !setting.mask
                    | setting.bits().map(|(place, bit)| (field >> place & 1) << bit).sum::<u16>();
            }
        }
        // A trigger that was only switched off would look like one that fired, and lend its date to the old recording.
        if self.word(TRIGGER) & ARMED > new.word(TRIGGER) & ARMED {
            new.0.insert(TRIGGER, new.word(TRIGGER) & !MATCH_YEAR);
        }
        let filtering = |config: &Self| (config.has_filter(), config.word(SAMPLING));
        if new.has_filter() && new.is_too_fast_to_filter() && filtering(&new) != filtering(self) {
            return Err(RtuError::Filter);
        }
        let pair =
            |config: &Self, upper: u16| [upper + 2, upper].map(|address| config.word(address).cast_signed());
        let crossed = [1005, 1006]
            .into_iter()
            .any(|upper| pair(&new, upper) != pair(self, upper) && !pair(&new, upper).is_sorted());
        if crossed { Err(RtuError::Thresholds) } else { Ok(new) }
    }

    /// Returns the settings in which `other` differs.
    pub fn changes(&self, other: &Self) -> Vec<Setting> {
        Setting::ALL.iter().copied().filter(|&setting| self.get(setting) != other.get(setting)).collect()
    }

    /// Whether going on to `new` could leave the unit beyond the reach of a call.
    pub fn cuts_off(&self, new: &Self) -> bool {
        self.changes(new).iter().any(|&setting| {
            setting.is_cable_only() || (setting.key == "modem-seconds" && new.starves_modem())
        })
    }

    /// Returns what the user is to be told before the change to `new`.
    pub fn cautions(&self, new: &Self) -> Vec<Caution> {
        Caution::of_changes(self.changes(new).into_iter().map(|setting| (setting.key, new.get(setting))))
    }

    /// Returns the settings for a file. They leave out the PIN, and the trigger, which is for one occasion.
    pub fn to_edits(&self) -> Edits {
        let kept = Setting::ALL
            .iter()
            .filter(|setting| !setting.is_cable_only() && setting.group != Group::RecordingTrigger);
        kept.map(|&setting| (setting.key.to_owned(), self.get(setting)))
            .filter(|(key, value)| Setting::named(key).is_ok_and(|setting| setting.accepts(value)))
            .collect()
    }
}
