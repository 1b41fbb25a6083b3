//! The module's seven line settings (manual, figure 34). It checks none of them, so only valid ones can be made here.

use std::fmt;
use std::time::Duration;

use super::reply::number;
use crate::link::{Baud, Flow, Parity, StopBits};

/// The rates are tried in this order when the module is silent.
pub(super) const BAUDS: [Baud; 6] =
    [Baud::of(19_200), Baud::of(9600), Baud::of(38_400), Baud::of(115_200), Baud::of(57_600), Baud::of(4800)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    Serial,
    I2c,
}

/// How long the module waits for each byte, in steps of 20 ms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wait(u8);

impl Wait {
    /// `None` means that the module waits for ever.
    pub fn length(self) -> Option<Duration> {
        (self.0 != u8::MAX).then(|| Duration::from_millis(20) * u32::from(self.0))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct I2cAddress(u8);

/// [`SettingKey`] has the same variants, without their values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumDiscriminants)]
#[strum_discriminants(name(SettingKey), derive(PartialOrd, Ord))]
pub enum Setting {
    Interface(Interface),
    Baud(Baud),
    Parity(Parity),
    StopBits(StopBits),
    Flow(Flow),
    Address(I2cAddress),
    Wait(Wait),
}

impl SettingKey {
    pub const ALL: [Self; 7] =
        [Self::Interface, Self::Baud, Self::Parity, Self::StopBits, Self::Flow, Self::Address, Self::Wait];

    /// The name on the command line and in JSON.
    pub fn code(self) -> &'static str {
        ["interface", "baud", "parity", "stop-bits", "flow", "address", "timeout"][self as usize]
    }

    pub(super) fn letter(self) -> char {
        ['C', 'B', 'P', 'S', 'H', 'A', 'T'][self as usize]
    }

    pub fn values(self) -> Vec<Setting> {
        match self {
            Self::Interface => [Interface::Serial, Interface::I2c].map(Setting::Interface).to_vec(),
            Self::Baud => {
                let mut bauds = BAUDS;
                bauds.sort_by_key(|baud| baud.bits_per_second());
                bauds.map(Setting::Baud).to_vec()
            }
            Self::Parity => Parity::ALL.iter().copied().map(Setting::Parity).collect(),
            Self::StopBits => StopBits::ALL.iter().copied().map(Setting::StopBits).collect(),
            Self::Flow => Flow::ALL.iter().copied().map(Setting::Flow).collect(),
            Self::Address => (0..=254).step_by(2).map(I2cAddress).map(Setting::Address).collect(),
            Self::Wait => (0..=250).chain([255]).map(Wait).map(Setting::Wait).collect(),
        }
    }

    /// Parses a value as users write it.
    pub fn parse(self, text: &str) -> Option<Setting> {
        self.values().into_iter().find(|value| value.to_string().eq_ignore_ascii_case(text.trim()))
    }
}

impl Setting {
    /// What an SL-Data GSM expects of the module inside it.
    pub const FOR_SL_DATA: [Self; 3] =
        [Self::Interface(Interface::I2c), Self::Address(I2cAddress(128)), Self::Wait(Wait(250))];

    /// The factory settings.
    pub const DEFAULTS: [Self; 7] = [
        Self::Interface(Interface::Serial),
        Self::Baud(BAUDS[0]),
        Self::Parity(Parity::None),
        Self::StopBits(StopBits::One),
        Self::Flow(Flow::None),
        Self::Address(I2cAddress(128)),
        Self::Wait(Wait(250)),
    ];

    pub fn key(self) -> SettingKey {
        self.into()
    }

    pub(super) fn wire_text(self) -> String {
        match self {
            Self::Interface(Interface::Serial) => "R".into(),
            Self::Interface(Interface::I2c) => "I".into(),
            Self::Parity(Parity::None) | Self::Flow(Flow::None) => "N".into(),
            Self::Parity(Parity::Even) => "E".into(),
            Self::Parity(Parity::Odd) => "O".into(),
            Self::Flow(Flow::RtsCts) => "H".into(),
            Self::Flow(Flow::XonXoff) => "S".into(),
            Self::Baud(_) | Self::StopBits(_) | Self::Address(_) | Self::Wait(_) => self.to_string(),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Interface(Interface::Serial) => out.write_str("serial"),
            Self::Interface(Interface::I2c) => out.write_str("i2c"),
            Self::Baud(baud) => baud.fmt(out),
            Self::Parity(parity) => parity.fmt(out),
            Self::StopBits(stop_bits) => stop_bits.fmt(out),
            Self::Flow(flow) => flow.fmt(out),
            Self::Address(I2cAddress(number)) | Self::Wait(Wait(number)) => number.fmt(out),
        }
    }
}

/// The settings as the module holds them, where another program may have stored invalid ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setup([Option<Setting>; 7]);

impl Setup {
    /// Finds each value by its key, since the manual shows two orders, and two letters for the handshake.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.replace("F=", "H=");
        let mut settings = [None; 7];
        for key in SettingKey::ALL {
            let value =
                text.split(' ').find_map(|word| word.strip_prefix(key.letter())?.strip_prefix('='))?;
            let value = number::<u32>(value).map_or_else(|| value.to_owned(), |number| number.to_string());
            settings[key as usize] = key.values().into_iter().find(|setting| setting.wire_text() == value);
        }
        Some(Self(settings))
    }

    pub fn get(&self, key: SettingKey) -> Option<Setting> {
        self.0[key as usize]
    }

    pub fn has(&self, setting: Setting) -> bool {
        self.get(setting.key()) == Some(setting)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_in_the_manual_give_the_defaults() {
        for text in ["C=R T=250 B=19200 P=N S=1 H=N A=128", "C=R T=250 B=19200 S=1 P=N F=N A=128"] {
            assert_eq!(Setup::parse(text), Some(Setup(Setting::DEFAULTS.map(Some))));
        }
        assert_eq!(Setup::parse("C=R T=250 B=19200 S=1 P=N A=128"), None);
        assert_eq!(Setup::parse("C=R T=250 B=300 S=1 P=N H=N A=128").unwrap().get(SettingKey::Baud), None);
    }

    #[test]
    fn values_that_would_cut_the_module_off_cannot_be_made() {
        use SettingKey::{Address, Baud, Wait};
        for (key, text) in [(Baud, "2400"), (Address, "129"), (Address, "256"), (Wait, "251"), (Wait, "5\rZ")]
        {
            assert_eq!(key.parse(text), None, "{text}");
        }
        assert_eq!(SettingKey::Flow.parse(" RTS-CTS").unwrap().wire_text(), "H");
    }
}
