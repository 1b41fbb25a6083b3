//! A station as text. The form, the command line and the settings file all fill one in, so that
//! every value is checked in one place.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::{Kind, Station, StationName};
use crate::link::{AddressError, DataBits, Flow, Framing, Parity, StopBits, ValueError};
use crate::modem::FieldError;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Field {
    Name,
    Kind,
    Port,
    File,
    Phone,
    Pin,
    ModemInit,
    Baud,
    DataBits,
    Parity,
    StopBits,
    Flow,
    Rs485Rts,
    Timeout,
}

impl Field {
    pub const ALL: [Self; 14] = [
        Self::Name,
        Self::Kind,
        Self::Port,
        Self::File,
        Self::Phone,
        Self::Pin,
        Self::ModemInit,
        Self::Baud,
        Self::DataBits,
        Self::Parity,
        Self::StopBits,
        Self::Flow,
        Self::Rs485Rts,
        Self::Timeout,
    ];

    /// Its key in the settings file and, after two dashes, its flag.
    pub fn key(self) -> &'static str {
        match self {
            Self::Name => "name",
            Self::Kind => "kind",
            Self::Port => "port",
            Self::File => "file",
            Self::Phone => "phone",
            Self::Pin => "pin",
            Self::ModemInit => "modem-init",
            Self::Baud => "baud",
            Self::DataBits => "data-bits",
            Self::Parity => "parity",
            Self::StopBits => "stop-bits",
            Self::Flow => "flow",
            Self::Rs485Rts => "rs485-rts",
            Self::Timeout => "timeout",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum InputError {
    Name,
    NameTaken(StationName),
    NoSuchStation(String),
    /// The station is of this kind, and not of the command's.
    OtherKind(StationName, Kind),
    Kind,
    Port(AddressError),
    Path,
    /// It is the data file of this other station.
    FileTaken(StationName),
    Modem(FieldError),
    Line(ValueError),
    /// The device's frames can contain the XON and XOFF bytes.
    XonXoff,
    /// The device's bytes need all eight.
    SevenBits,
    Switch,
}

/// An empty field means the default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Draft(BTreeMap<Field, String>);

impl Draft {
    pub fn get(&self, field: Field) -> &str {
        self.0.get(&field).map_or("", String::as_str)
    }

    pub fn text_mut(&mut self, field: Field) -> &mut String {
        self.0.entry(field).or_default()
    }

    pub fn set(&mut self, field: Field, value: impl ToString) {
        self.0.insert(field, value.to_string());
    }

    /// The first kind, until a valid one is given.
    pub fn kind(&self) -> Kind {
        self.get(Field::Kind).parse().unwrap_or(Kind::Dlg)
    }

    /// The station, or every field that is wrong. A relative file is taken to be in `folder`.
    pub fn validate(&self, folder: &Path) -> Result<Station, Vec<(Field, InputError)>> {
        let mut check = Check { draft: self, errors: Vec::new() };
        let name = check.required(Field::Name, |error| error);
        let kind: Option<Kind> = check.required(Field::Kind, |error| error);
        let port = check.required(Field::Port, InputError::Port);
        let file = check
            .optional::<TypedPath, _>(Field::File, |()| InputError::Path)
            .map(|path| folder.join(path.0));
        let phone = check.optional(Field::Phone, InputError::Modem);
        let pin = check.optional(Field::Pin, InputError::Modem);
        let modem_init = check.optional(Field::ModemInit, InputError::Modem);
        let usual = self.kind().default_framing();
        let mut framing = Framing {
            data_bits: check.optional(Field::DataBits, InputError::Line).unwrap_or(usual.data_bits),
            baud: check.optional(Field::Baud, InputError::Line).unwrap_or(usual.baud),
            parity: check.optional(Field::Parity, InputError::Line).unwrap_or(usual.parity),
            stop_bits: check.optional(Field::StopBits, InputError::Line).unwrap_or(usual.stop_bits),
            flow: check.optional(Field::Flow, InputError::Line).unwrap_or(usual.flow),
            rs485_rts: check.optional(Field::Rs485Rts, |_| InputError::Switch).unwrap_or(usual.rs485_rts),
        };
        if kind == Some(Kind::Dlg) && framing.flow == Flow::XonXoff {
            check.errors.push((Field::Flow, InputError::XonXoff));
        }
        if usual.data_bits == DataBits::Eight && framing.data_bits != DataBits::Eight {
            check.errors.push((Field::DataBits, InputError::SevenBits));
        }
        // The boards need ten bits to a character, whatever they are set to themselves.
        if framing.data_bits != DataBits::Eight && framing.parity == Parity::None {
            framing.stop_bits = StopBits::Two;
        }
        let timeout = check.optional(Field::Timeout, InputError::Line);
        match (name, kind, port) {
            (Some(name), Some(kind), Some(port)) if check.errors.is_empty() => {
                Ok(Station { name, kind, port, file, phone, pin, modem_init, framing, timeout })
            }
            _ => Err(check.errors),
        }
    }
}

impl From<&Station> for Draft {
    /// Values that are the device's own are left empty.
    fn from(station: &Station) -> Self {
        fn text(value: Option<&impl ToString>) -> String {
            value.map(ToString::to_string).unwrap_or_default()
        }
        fn unless<T: PartialEq + ToString>(value: T, usual: T) -> String {
            text((value != usual).then_some(&value))
        }
        let (framing, usual) = (station.framing, station.kind.default_framing());
        let value = |field| match field {
            Field::Name => station.name.to_string(),
            Field::Kind => station.kind.code().to_owned(),
            Field::Port => station.port.to_string(),
            Field::File => text(station.file.as_ref().map(|file| file.display()).as_ref()),
            Field::Phone => text(station.phone.as_ref()),
            Field::Pin => text(station.pin.as_ref()),
            Field::ModemInit => text(station.modem_init.as_ref()),
            Field::Baud => unless(framing.baud, usual.baud),
            Field::DataBits => unless(framing.data_bits, usual.data_bits),
            Field::Parity => unless(framing.parity, usual.parity),
            Field::StopBits => unless(framing.stop_bits, usual.stop_bits),
            Field::Flow => unless(framing.flow, usual.flow),
            Field::Rs485Rts => unless(framing.rs485_rts, usual.rs485_rts),
            Field::Timeout => text(station.timeout.as_ref()),
        };
        Self(Field::ALL.into_iter().map(|field| (field, value(field))).collect())
    }
}

struct Check<'a> {
    draft: &'a Draft,
    errors: Vec<(Field, InputError)>,
}

impl Check<'_> {
    fn required<T: FromStr<Err = E>, E>(&mut self, field: Field, wrap: fn(E) -> InputError) -> Option<T> {
        self.draft.get(field).parse().map_err(|error| self.errors.push((field, wrap(error)))).ok()
    }

    fn optional<T: FromStr<Err = E>, E>(&mut self, field: Field, wrap: fn(E) -> InputError) -> Option<T> {
        if self.draft.get(field).trim().is_empty() { None } else { self.required(field, wrap) }
    }
}

/// A path as people type or paste it: perhaps in the quotes of "Copy as path", perhaps under `~`.
pub fn typed_path(text: &str) -> Option<PathBuf> {
    let text = text.trim_matches([' ', '"']);
    if text.is_empty()
        || text.len() > 4096
        || text.chars().any(char::is_control)
        || text.ends_with(std::path::is_separator)
    {
        return None;
    }
    let under_home = text.strip_prefix("~/").zip(std::env::home_dir());
    Some(under_home.map_or_else(|| text.into(), |(rest, home)| home.join(rest)))
}

struct TypedPath(PathBuf);

impl FromStr for TypedPath {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        typed_path(text).map(Self).ok_or(())
    }
}
