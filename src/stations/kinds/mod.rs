//! The kinds of device. Each has a file here with its own settings and its table of facts.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use self::modbus::OnBus;
use super::draft::Check;
use super::{Draft, Field, InputError};
use crate::link::Framing;

/// A radio link stalls for longer than a cable.
const REMOTE_TIMEOUT: Duration = Duration::from_secs(5);

pub struct Facts {
    /// This names the kind on the command line, in the settings and in the ids of its messages.
    pub code: &'static str,
    pub framing: Framing,
    /// The device gets the first timeout on a cable, and the second through a modem or a network.
    pub timeouts: [Duration; 2],
    /// Only the kinds that list a field have it. The form shows them in this order.
    pub fields: &'static [Field],
    pub log: Log,
    /// The ids of its alarms' messages begin with this.
    pub alarm_messages: &'static str,
    /// The form adds this message to its note on the SIM's PIN.
    pub pin_message: Option<&'static str>,
}

/// This says where the rows of a station's data file get their time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Log {
    /// The station has no data file, and is never collected.
    None,
    DatedByDevice,
    /// The entries hold only a time of day, and are dated by the device's present clock.
    DatedOnDownload,
    DatedByPc,
    /// Another program writes the file, and Campo only reads it.
    Watched,
}

/// Each kind implements this for the settings that only it has.
pub(super) trait KindSettings: PartialEq + Sized {
    const FACTS: Facts;

    fn read(check: &mut Check<'_>) -> Self;

    /// Values that are the default are left out.
    fn write(&self, draft: &mut Draft);

    /// Returns whether the device's frames can contain the XON and XOFF bytes.
    fn is_binary(&self) -> bool;

    /// Returns whether the device's protocol shows that a reply has lost or gained bytes.
    fn has_checksums(&self) -> bool {
        true
    }

    fn usual_framing(&self) -> Framing {
        Self::FACTS.framing
    }

    /// Returns its settings for a Modbus line, if it takes turns on one.
    fn on_bus(&self) -> Option<OnBus> {
        None
    }

    /// Returns whether the port must leave RTS to the client.
    fn drives_rts(&self) -> bool {
        false
    }

    /// Returns whether a connection that was made with `other` can go on with these settings.
    fn connects_like(&self, other: &Self) -> bool {
        self == other
    }

    /// Returns the data file, and any that a collection keeps beside it.
    fn log_files(&self, file: &Path) -> Vec<PathBuf> {
        vec![file.to_owned()]
    }

    /// Returns the files that new samples arrive in, each with the word that it puts before a channel's name.
    fn sample_files(&self, file: &Path) -> Vec<(PathBuf, &'static str)> {
        vec![(file.to_owned(), "")]
    }
}

macro_rules! kinds {
    ($($kind:ident in $module:ident),+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $($kind),+
        }

        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum DeviceSettings {
            $($kind($module::Settings)),+
        }

        impl Kind {
            pub const ALL: &[Self] = &[$(Self::$kind),+];

            pub fn facts(self) -> &'static Facts {
                match self { $(Self::$kind => &$module::Settings::FACTS),+ }
            }

            pub(super) fn read_settings(self, check: &mut Check<'_>) -> DeviceSettings {
                match self { $(Self::$kind => DeviceSettings::$kind(KindSettings::read(check))),+ }
            }
        }

        impl DeviceSettings {
            pub fn kind(&self) -> Kind {
                match self { $(Self::$kind(_) => Kind::$kind),+ }
            }

            pub(super) fn write(&self, draft: &mut Draft) {
                match self { $(Self::$kind(own) => own.write(draft)),+ }
            }

            pub(super) fn is_binary(&self) -> bool {
                match self { $(Self::$kind(own) => own.is_binary()),+ }
            }

            pub(super) fn has_checksums(&self) -> bool {
                match self { $(Self::$kind(own) => own.has_checksums()),+ }
            }

            pub(super) fn usual_framing(&self) -> Framing {
                match self { $(Self::$kind(own) => own.usual_framing()),+ }
            }

            pub(super) fn on_bus(&self) -> Option<OnBus> {
                match self { $(Self::$kind(own) => own.on_bus()),+ }
            }

            pub fn drives_rts(&self) -> bool {
                match self { $(Self::$kind(own) => own.drives_rts()),+ }
            }

            pub(super) fn connects_like(&self, other: &Self) -> bool {
                match self { $(Self::$kind(own) => matches!(other, Self::$kind(other) if own.connects_like(other))),+ }
            }

            pub(super) fn log_files(&self, file: &Path) -> Vec<PathBuf> {
                match self { $(Self::$kind(own) => own.log_files(file)),+ }
            }

            pub(super) fn sample_files(&self, file: &Path) -> Vec<(PathBuf, &'static str)> {
                match self { $(Self::$kind(own) => own.sample_files(file)),+ }
            }
        }
    };
}

mod babuc;
mod dlg;
mod file;
mod gmt;
mod instrument;
mod modbus;
mod rtu;
mod sdi;

kinds!(Dlg in dlg, Sdi in sdi, Gmt in gmt, Rtu in rtu, Babuc in babuc, Instrument in instrument, File in file);

impl Default for Kind {
    fn default() -> Self {
        Self::ALL[0]
    }
}

impl Kind {
    /// Returns the kinds that are reached through a port.
    pub fn devices() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|kind| !kind.is_watched())
    }

    pub fn is_watched(self) -> bool {
        self.facts().log == Log::Watched
    }

    pub fn code(self) -> &'static str {
        self.facts().code
    }

    /// Returns whether `field` means anything to this kind.
    pub fn has(self, field: Field) -> bool {
        let lists_it = |kind: &Self| kind.facts().fields.contains(&field);
        if Self::ALL.iter().any(lists_it) {
            return lists_it(&self);
        }
        if self.is_watched() {
            return !field.needs_device();
        }
        self.keeps_log() || !field.is_collection_setting()
    }

    pub fn keeps_log(self) -> bool {
        self.facts().log != Log::None
    }
}

impl FromStr for Kind {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let is_named = |kind: &Self| kind.code().eq_ignore_ascii_case(text.trim());
        Self::ALL.iter().copied().find(is_named).ok_or(InputError::Kind)
    }
}
