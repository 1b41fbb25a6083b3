//! A station as text. The form, the command line and the settings file all fill one in, so that
//! every value is checked in one place.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::{
    CollectFrom, CollectionSettings, DeviceSettings, Field, Interval, Kind, Schedule, Station, StationName,
};
use crate::link::{AddressError, DataBits, Flow, Framing, Parity, PortAddress, StopBits, ValueError};
use crate::logfile::Format;
use crate::modbus::Mode;
use crate::modem::FieldError;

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
    /// This other station watches the file, so nothing may be written to it.
    FileWatched(StationName),
    /// This other station is recorded on the same port, and the two cannot take turns.
    PortRecorded(StationName),
    Modem(FieldError),
    Line(ValueError),
    /// The device's frames can contain the XON and XOFF bytes.
    XonXoff,
    /// The device needs eight data bits.
    SevenBits,
    /// The value is none of those listed here.
    Choice(&'static str),
    /// The message with this id says what one kind's own setting takes.
    Invalid(&'static str),
    /// The same, for this one line of a list.
    InvalidItem(&'static str, String),
    /// A name has more characters than this.
    TooLong(usize),
    /// Messages need a modem.
    NeedsPhone,
    Interval(RangeInclusive<Interval>),
    TimeOfDay,
    /// Both an interval and a time of day were given.
    TwoSchedules,
    Limit,
    ExportFormat(PathBuf),
    /// Only a station with a data file is collected.
    NeedsFile,
    /// A station of this kind has no such setting.
    NotFor(Kind),
}

/// An empty field means the default.
#[derive(Clone, Debug, Default)]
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

    pub fn changed_since(&self, earlier: &Self) -> Vec<Field> {
        Field::ALL.into_iter().filter(|&field| self.get(field) != earlier.get(field)).collect()
    }

    /// An absent value leaves the field as it is.
    pub(super) fn set_some(&mut self, field: Field, value: Option<impl ToString>) {
        if let Some(value) = value {
            self.set(field, value);
        }
    }

    pub(super) fn set_unless<T: PartialEq + ToString>(&mut self, field: Field, value: T, default: T) {
        self.set_some(field, (value != default).then_some(value));
    }

    /// Returns the first kind until a valid one is given.
    pub fn kind(&self) -> Kind {
        self.get(Field::Kind).parse().unwrap_or_default()
    }

    pub fn usual_framing(&self) -> Framing {
        self.device_settings().usual_framing()
    }

    /// A field that is wrong counts as empty.
    pub(super) fn device_settings(&self) -> DeviceSettings {
        self.kind().read_settings(&mut Check { draft: self, folder: Path::new(""), errors: Vec::new() })
    }

    /// Returns the station, or every field that is wrong. A relative file is taken to be in `folder`.
    pub fn validate(&self, folder: &Path) -> Result<Station, Vec<(Field, InputError)>> {
        let mut check = Check { draft: self, folder, errors: Vec::new() };
        let name = check.required(Field::Name, |error| error);
        let kind: Option<Kind> = check.required(Field::Kind, |error| error);
        let is_watched = self.kind().is_watched();
        let port =
            if is_watched { Some(PortAddress::None) } else { check.required(Field::Port, InputError::Port) };
        let file = check.path(Field::File);
        if is_watched && self.get(Field::File).trim().is_empty() {
            check.errors.push((Field::File, InputError::Invalid("error-watched-needs-file")));
        }
        let phone = check.optional(Field::Phone, InputError::Modem);
        let pin = check.optional(Field::Pin, InputError::Modem);
        let modem_init = check.optional(Field::ModemInit, InputError::Modem);
        let device = self.kind().read_settings(&mut check);
        if let Some(gateway) = port.as_ref().and_then(PortAddress::gateway) {
            if phone.is_some() {
                check.errors.push((Field::Phone, InputError::Invalid("error-gateway-no-modem")));
            }
            if gateway.is_easily_mistaken() && !device.has_checksums() {
                check.errors.push((Field::Port, InputError::Invalid("error-gateway-plain-id")));
            }
        }
        let is_serial_line =
            phone.is_some() || matches!(port, Some(PortAddress::Serial(_) | PortAddress::Rfc2217(_)));
        if is_serial_line && device.on_bus().is_some_and(|bus| bus.mode == Mode::Tcp) {
            check.errors.push((Field::Modbus, InputError::Invalid("error-modbus-tcp-port")));
        }
        let usual = device.usual_framing();
        let mut framing = Framing {
            data_bits: check.optional(Field::DataBits, InputError::Line).unwrap_or(usual.data_bits),
            baud: check.optional(Field::Baud, InputError::Line).unwrap_or(usual.baud),
            parity: check.optional(Field::Parity, InputError::Line).unwrap_or(usual.parity),
            stop_bits: check.optional(Field::StopBits, InputError::Line).unwrap_or(usual.stop_bits),
            flow: check.optional(Field::Flow, InputError::Line).unwrap_or(usual.flow),
            rs485_rts: check
                .optional(Field::Rs485Rts, |_| InputError::Choice("true, false"))
                .unwrap_or(usual.rs485_rts),
        };
        if device.is_binary() && framing.flow == Flow::XonXoff {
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
        let (standard_time, collection) = (check.switch(Field::StandardTime), check.collection());
        if is_watched && file.is_some() && collection.export == file {
            check.errors.push((Field::Export, InputError::Invalid("error-watched-export")));
        }
        if collection.source != CollectFrom::Logs && self.get(Field::Phone).trim().is_empty() {
            check.errors.push((Field::CollectFrom, InputError::NeedsPhone));
        }
        for field in Field::ALL.into_iter().filter(|&field| !["", "false"].contains(&self.get(field).trim()))
        {
            if !self.kind().has(field) {
                check.errors.push((field, InputError::NotFor(self.kind())));
            } else if field.is_collection_setting() && self.get(Field::File).trim().is_empty() {
                check.errors.push((field, InputError::NeedsFile));
            }
        }
        match (name, kind, port) {
            (Some(name), Some(_), Some(port)) if check.errors.is_empty() => Ok(Station {
                name,
                port,
                file,
                phone,
                pin,
                modem_init,
                framing,
                timeout,
                standard_time,
                device,
                collection,
            }),
            _ => Err(check.errors),
        }
    }
}

impl From<&Station> for Draft {
    /// Values that are the default for its kind are left empty.
    fn from(station: &Station) -> Self {
        let Station {
            name,
            port,
            file,
            phone,
            pin,
            modem_init,
            framing,
            timeout,
            standard_time,
            device,
            collection,
        } = station;
        let (mut draft, usual) = (Self::default(), device.usual_framing());
        draft.set(Field::Name, name);
        draft.set(Field::Kind, device.kind().code());
        draft.set(Field::Port, port.reveal());
        draft.set_some(Field::File, file.as_ref().map(|file| file.display()));
        draft.set_some(Field::Phone, phone.as_ref());
        draft.set_some(Field::Pin, pin.as_ref());
        draft.set_some(Field::ModemInit, modem_init.as_ref());
        draft.set_unless(Field::Baud, framing.baud, usual.baud);
        draft.set_unless(Field::DataBits, framing.data_bits, usual.data_bits);
        draft.set_unless(Field::Parity, framing.parity, usual.parity);
        draft.set_unless(Field::StopBits, framing.stop_bits, usual.stop_bits);
        draft.set_unless(Field::Flow, framing.flow, usual.flow);
        draft.set_unless(Field::Rs485Rts, framing.rs485_rts, usual.rs485_rts);
        draft.set_some(Field::Timeout, *timeout);
        draft.set_unless(Field::StandardTime, *standard_time, false);
        device.write(&mut draft);
        draft.set_unless(Field::CollectFrom, collection.source.code(), CollectFrom::default().code());
        match collection.schedule {
            Some(Schedule::Every(interval)) => draft.set(Field::Every, interval),
            Some(Schedule::Daily(time)) => draft.set(Field::At, time),
            None => {}
        }
        draft.set_some(Field::Record, collection.record);
        draft.set_some(Field::CallLimit, collection.call_limit);
        draft.set_some(Field::MaxDrift, collection.max_drift);
        draft.set_some(Field::Export, collection.export.as_ref().map(|file| file.display()));
        draft.set_some(Field::SilentAfter, collection.silent_after);
        draft.set(Field::Limit, &collection.limits);
        draft
    }
}

/// Reads a draft's fields, and gathers what is wrong with them.
pub(super) struct Check<'a> {
    draft: &'a Draft,
    /// A relative path is taken to be in this folder.
    folder: &'a Path,
    errors: Vec<(Field, InputError)>,
}

impl Check<'_> {
    fn required<T: FromStr<Err = E>, E>(&mut self, field: Field, wrap: fn(E) -> InputError) -> Option<T> {
        self.draft.get(field).parse().map_err(|error| self.errors.push((field, wrap(error)))).ok()
    }

    pub fn optional<T: FromStr<Err = E>, E>(&mut self, field: Field, wrap: fn(E) -> InputError) -> Option<T> {
        self.read(field, |text| text.parse().map_err(wrap))
    }

    pub fn read<T>(&mut self, field: Field, parse: impl FnOnce(&str) -> Result<T, InputError>) -> Option<T> {
        let text = Some(self.draft.get(field)).filter(|text| !text.trim().is_empty())?;
        parse(text).map_err(|error| self.errors.push((field, error))).ok()
    }

    /// A switch is off unless it is given.
    pub fn switch(&mut self, field: Field) -> bool {
        self.optional(field, |_| InputError::Choice("true, false")).unwrap_or(false)
    }

    pub fn path(&mut self, field: Field) -> Option<PathBuf> {
        self.read(field, |text| typed_path(text).ok_or(InputError::Path)).map(|path| self.folder.join(path))
    }

    fn interval(&mut self, field: Field, range: RangeInclusive<Interval>) -> Option<Interval> {
        self.read(field, |text| Interval::parse(text, range))
    }

    fn collection(&mut self) -> CollectionSettings {
        let (every, at) =
            (self.interval(Field::Every, Interval::OF_SCHEDULE), self.read(Field::At, str::parse));
        if at.is_some() && every.is_some_and(|every| every != Interval::DAY) {
            self.errors.push((Field::At, InputError::TwoSchedules));
        }
        let export = self.path(Field::Export);
        let unknown = export.clone().filter(|path| Format::of(path).is_none());
        self.errors.extend(unknown.map(|path| (Field::Export, InputError::ExportFormat(path))));
        let source = |text: &str| text.trim().parse().map_err(|_| InputError::Choice("logs, sms, both"));
        CollectionSettings {
            source: self.read(Field::CollectFrom, source).unwrap_or_default(),
            schedule: at.map(Schedule::Daily).or(every.map(Schedule::Every)),
            record: self.interval(Field::Record, Interval::OF_RECORDING),
            call_limit: self.interval(Field::CallLimit, Interval::OF_CALL),
            max_drift: self.interval(Field::MaxDrift, Interval::OF_DRIFT),
            export,
            silent_after: self.interval(Field::SilentAfter, Interval::OF_SILENCE),
            limits: self.read(Field::Limit, str::parse).unwrap_or_default(),
        }
    }
}

/// Reads a path as people type or paste it: perhaps in the quotes of "Copy as path", perhaps under `~`.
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
