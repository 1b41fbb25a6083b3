//! One device, its link and its file.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use jiff::ZonedDateTime;
use jiff::civil::DateTime;

use super::{CollectionSettings, Field, InputError};
use crate::devices::babuc::{ChannelNames, UnitId};
use crate::devices::{babuc, clock, dlg, gmt, rtu, sdi};
use crate::link::{Flow, Framing, PortAddress, ReplyTimeout};
use crate::modbus::{Mode, Slave};
use crate::modem::{InitString, PhoneNumber, Pin};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Dlg,
    Sdi,
    Gmt,
    Rtu,
    Babuc,
}

impl Kind {
    pub const ALL: &[Self] = &[Self::Dlg, Self::Sdi, Self::Gmt, Self::Rtu, Self::Babuc];

    /// Its name on the command line and in the settings.
    pub fn code(self) -> &'static str {
        match self {
            Self::Dlg => "dlg",
            Self::Sdi => "sdi",
            Self::Gmt => "gmt",
            Self::Rtu => "rtu",
            Self::Babuc => "babuc",
        }
    }

    pub fn default_framing(self) -> Framing {
        match self {
            Self::Dlg => dlg::FRAMING,
            Self::Sdi => sdi::FRAMING,
            Self::Gmt => gmt::FRAMING,
            Self::Rtu => rtu::FRAMING,
            Self::Babuc => babuc::FRAMING,
        }
    }

    /// RTU framing needs eight bits.
    pub(super) fn usual_framing(self, modbus: Mode) -> Framing {
        if modbus == Mode::Rtu { rtu::FRAMING } else { self.default_framing() }
    }

    /// How long it is given for a reply, on a cable and from afar.
    pub fn default_timeouts(self) -> [Duration; 2] {
        // A radio link stalls for longer than a cable.
        const REMOTE: Duration = Duration::from_secs(5);
        match self {
            Self::Dlg => [dlg::CABLE_TIMEOUT, REMOTE],
            Self::Sdi => [sdi::CABLE_TIMEOUT, REMOTE],
            Self::Gmt => [gmt::CABLE_TIMEOUT, gmt::REMOTE_TIMEOUT],
            Self::Rtu => rtu::TIMEOUTS,
            Self::Babuc => babuc::TIMEOUTS,
        }
    }

    /// Whether `field` means anything to it.
    pub fn has(self, field: Field) -> bool {
        match field {
            Field::Fast => self == Self::Dlg,
            Field::Modbus => self == Self::Gmt,
            Field::Slave | Field::SmsPhone | Field::Scale1 | Field::Scale2 | Field::CollectFrom => {
                self == Self::Rtu
            }
            Field::Profile | Field::Id | Field::ReplyId | Field::RtsLead | Field::Channel => {
                self == Self::Babuc
            }
            Field::MaxDrift => matches!(self, Self::Dlg | Self::Rtu),
            _ => self.keeps_log() || !field.is_collection_setting(),
        }
    }

    /// Whether its rows take their time from the PC, and not from a clock of its own.
    pub fn is_dated_by_pc(self) -> bool {
        matches!(self, Self::Gmt | Self::Babuc)
    }

    /// Whether its stations have a data file.
    pub fn keeps_log(self) -> bool {
        self != Self::Sdi
    }
}

impl FromStr for Kind {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        Self::ALL
            .iter()
            .copied()
            .find(|kind| kind.code().eq_ignore_ascii_case(text.trim()))
            .ok_or(InputError::Kind)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StationName(String);

impl StationName {
    pub const MAX_LENGTH: usize = 60;

    /// Capitals make no difference.
    pub fn is(&self, other: &str) -> bool {
        self.0.to_lowercase() == other.trim().to_lowercase()
    }

    /// A name that every file system takes.
    pub fn file_stem(&self) -> String {
        let stem: String =
            self.0.chars().map(|letter| if letter.is_alphanumeric() { letter } else { '-' }).collect();
        crate::system::safe_file_name(&stem)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for StationName {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let text = text.trim();
        let valid =
            (1..=Self::MAX_LENGTH).contains(&text.chars().count()) && !text.chars().any(char::is_control);
        if valid { Ok(Self(text.to_owned())) } else { Err(InputError::Name) }
    }
}

impl fmt::Display for StationName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RtuDetails {
    pub slave: Slave,
    /// A SIM's number for data calls may not be the one for messages.
    pub sms_phone: Option<PhoneNumber>,
    pub scales: rtu::Scales,
}

/// A station can be saved before its owner has found these out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BabucDetails {
    pub profile: Option<PathBuf>,
    pub id: Option<UnitId>,
    /// If its replies do not carry `id`.
    pub reply_id: Option<UnitId>,
    /// How long RTS is raised before each frame, for a radio.
    pub rts_lead: Option<Duration>,
    pub channels: ChannelNames,
}

/// Made by [`super::Draft::validate`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Station {
    pub name: StationName,
    pub kind: Kind,
    pub port: PortAddress,
    pub file: Option<PathBuf>,
    /// Without one, the device is on the cable.
    pub phone: Option<PhoneNumber>,
    pub pin: Option<Pin>,
    pub modem_init: Option<InitString>,
    pub framing: Framing,
    pub timeout: Option<ReplyTimeout>,
    /// Its clock, and the rows that the PC dates for it, ignore summer time.
    pub standard_time: bool,
    /// An SL-Data is sent reads without waiting for each reply.
    pub fast: bool,
    /// Of a GMT station, whose register view also serves other makers' slaves.
    pub modbus: Mode,
    pub rtu: RtuDetails,
    pub babuc: BabucDetails,
    pub collection: CollectionSettings,
}

impl Station {
    pub fn can_be_collected(&self) -> bool {
        self.kind.keeps_log() && self.file.is_some()
    }

    /// Its data file, and those that a collection keeps beside it.
    pub fn log_files(&self) -> Vec<PathBuf> {
        match &self.file {
            Some(file) if self.kind == Kind::Rtu => {
                [rtu::Log::Minute, rtu::Log::Daily, rtu::Log::Sms].map(|log| log.beside(file)).into()
            }
            Some(file) if self.kind.keeps_log() => vec![file.clone()],
            _ => Vec::new(),
        }
    }

    /// Its line as Modbus in the other framing needs it. Each has its own bits, and RTU frames can hold XON and XOFF.
    pub fn framing_for(&self, mode: Mode) -> Framing {
        let Framing { data_bits, stop_bits, .. } = self.kind.usual_framing(mode);
        let flow = if self.framing.flow == Flow::XonXoff { Flow::None } else { self.framing.flow };
        Framing { data_bits, stop_bits, flow, ..self.framing }
    }

    /// Whether a connection made for `other` serves it: they differ only in schedule, limits, scales or channel names.
    pub fn connects_like(&self, other: &Self) -> bool {
        let mut same = self.clone();
        same.collection = other.collection.clone();
        same.rtu.scales = other.rtu.scales;
        same.babuc.channels = other.babuc.channels.clone();
        same == *other
    }

    /// What its clock should read at `now`.
    pub fn time_at(&self, now: &ZonedDateTime) -> DateTime {
        if self.standard_time { clock::standard_time(now) } else { now.datetime() }
    }

    pub fn sms_number(&self) -> Option<&PhoneNumber> {
        self.phone.as_ref().map(|phone| self.rtu.sms_phone.as_ref().unwrap_or(phone))
    }

    /// How long a collection may keep the line.
    pub fn call_limit(&self) -> Option<Duration> {
        let usual = self.phone.is_some().then_some(CollectionSettings::USUAL_CALL_LIMIT);
        self.collection.call_limit.or(usual).map(|limit| limit.length())
    }

    pub fn reply_timeout(&self) -> Duration {
        let on_cable = self.phone.is_none() && !self.port.is_network();
        let usual = self.kind.default_timeouts()[usize::from(!on_cable)];
        self.timeout.map_or(usual, |timeout| timeout.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_station_gives_its_file_the_name_of_a_windows_device() {
        let stems = ["Aux", "COM3", "con.1", "Serra 1/2"]
            .map(|name| name.parse::<StationName>().unwrap().file_stem());
        assert_eq!(stems, ["_Aux", "_COM3", "con-1", "Serra-1-2"]);
    }
}
