//! One device, its link and its file.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use jiff::ZonedDateTime;
use jiff::civil::DateTime;

use super::{CollectionSettings, DeviceSettings, Draft, Field, InputError, Kind};
use crate::devices::clock;
use crate::link::{Framing, PortAddress, ReplyTimeout};
use crate::modem::{InitString, PhoneNumber, Pin};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StationName(String);

impl StationName {
    pub const MAX_LENGTH: usize = 60;

    /// The comparison ignores case.
    pub fn is(&self, other: &str) -> bool {
        self.key() == other.trim().to_lowercase()
    }

    /// No two stations may have the same key.
    pub fn key(&self) -> String {
        self.0.to_lowercase()
    }

    /// Returns a name that every file system takes.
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

/// A station is made by [`super::Draft::validate`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Station {
    pub name: StationName,
    pub port: PortAddress,
    pub file: Option<PathBuf>,
    /// Without a number, the device is on the cable.
    pub phone: Option<PhoneNumber>,
    pub pin: Option<Pin>,
    pub modem_init: Option<InitString>,
    pub framing: Framing,
    pub timeout: Option<ReplyTimeout>,
    /// Its clock, and the rows that the PC dates for it, ignore summer time.
    pub standard_time: bool,
    pub device: DeviceSettings,
    pub collection: CollectionSettings,
}

impl Station {
    pub fn kind(&self) -> Kind {
        self.device.kind()
    }

    /// Returns its data file, and any that a collection keeps beside it.
    pub fn log_files(&self) -> Vec<PathBuf> {
        let file = self.file.as_deref().filter(|_| self.kind().keeps_log());
        file.map(|file| self.device.log_files(file)).unwrap_or_default()
    }

    /// Returns the files that new samples arrive in, each with the word that it puts before a channel's name.
    pub fn sample_files(&self) -> Vec<(PathBuf, &'static str)> {
        self.file.as_deref().map(|file| self.device.sample_files(file)).unwrap_or_default()
    }

    /// Returns the settings of a station like this one, with its own data file and export beside this one's.
    /// A recording is left out, since the copy may not be able to share the port. A watched file is watched by the copy too.
    pub fn copy_named(&self, name: &StationName) -> Draft {
        let mut draft = Draft::from(self);
        draft.set(Field::Name, name);
        draft.set(Field::Record, "");
        for (field, path) in [(Field::File, &self.file), (Field::Export, &self.collection.export)] {
            draft
                .set_some(field, path.as_deref().map(|path| unused_beside(path, name).display().to_string()));
        }
        draft.set_some(Field::File, self.watched_file().map(Path::display));
        draft
    }

    /// Returns this station's settings with the schedule and the limits of `model`.
    pub fn watched_like(&self, model: &Self) -> Draft {
        let (mut draft, model) = (Draft::from(self), Draft::from(model));
        for field in [Field::Every, Field::At, Field::SilentAfter, Field::Limit] {
            draft.set(field, model.get(field));
        }
        draft
    }

    /// A connection made for `other` can go on if the two differ only in schedule, limits, scales or the like.
    pub fn connects_like(&self, other: &Self) -> bool {
        let (device, collection) = (other.device.clone(), other.collection.clone());
        self.device.connects_like(&device) && Self { device, collection, ..self.clone() } == *other
    }

    pub fn can_be_collected(&self) -> bool {
        self.kind().keeps_log() && self.file.is_some()
    }

    /// Returns whether the station has work that goes on without the user.
    pub fn is_unattended(&self) -> bool {
        self.collection.schedule.is_some() || self.collection.record.is_some() || self.kind().is_watched()
    }

    /// Returns what the device's clock should read at `now`.
    pub fn time_at(&self, now: &ZonedDateTime) -> DateTime {
        if self.standard_time { clock::standard_time(now) } else { now.datetime() }
    }

    /// Returns how long a collection may keep the line.
    pub fn call_limit(&self) -> Option<Duration> {
        let usual = self.phone.is_some().then_some(CollectionSettings::USUAL_CALL_LIMIT);
        self.collection.call_limit.or(usual).map(|limit| limit.length())
    }

    pub fn reply_timeout(&self) -> Duration {
        let on_cable = self.phone.is_none() && !self.port.is_network();
        let usual = self.kind().facts().timeouts[usize::from(!on_cable)];
        self.timeout.map_or(usual, |timeout| timeout.0)
    }
}

/// Returns a path beside `other` and with its extension, which is named after `station` and leads to no file.
fn unused_beside(other: &Path, station: &StationName) -> PathBuf {
    let (stem, extension) = (station.file_stem(), other.extension().unwrap_or_default());
    let stems = std::iter::once(stem.clone()).chain((2_u32..).map(|number| format!("{stem}-{number}")));
    let mut paths = stems.map(|stem| other.with_file_name(stem).with_extension(extension));
    paths.find(|path| path != other && path.symlink_metadata().is_err()).unwrap_or_default()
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
