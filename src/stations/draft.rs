//! A station as text. The form, the command line and the settings file all fill one in, so that
//! every value is checked in one place.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use super::{
    BabucDetails, CollectFrom, CollectionSettings, Field, Interval, Kind, RtuDetails, Schedule, Station,
    StationName,
};
use crate::devices::rtu;
use crate::link::{AddressError, DataBits, Flow, Framing, Parity, StopBits, ValueError};
use crate::logfile::Format;
use crate::modbus::{Mode, Slave, parse_number};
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
    Modem(FieldError),
    Line(ValueError),
    /// The device's frames can contain the XON and XOFF bytes.
    XonXoff,
    /// The device's bytes need all eight.
    SevenBits,
    /// It is none of these.
    Choice(&'static str),
    Scale,
    UnitId,
    ChannelName,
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

    pub fn usual_framing(&self) -> Framing {
        self.kind().usual_framing(self.get(Field::Modbus).parse().unwrap_or_default())
    }

    /// The station, or every field that is wrong. A relative file is taken to be in `folder`.
    pub fn validate(&self, folder: &Path) -> Result<Station, Vec<(Field, InputError)>> {
        let mut check = Check { draft: self, errors: Vec::new() };
        let name = check.required(Field::Name, |error| error);
        let kind: Option<Kind> = check.required(Field::Kind, |error| error);
        let port = check.required(Field::Port, InputError::Port);
        let file = check.path(Field::File, folder);
        let phone = check.optional(Field::Phone, InputError::Modem);
        let pin = check.optional(Field::Pin, InputError::Modem);
        let modem_init = check.optional(Field::ModemInit, InputError::Modem);
        let modbus = check.optional(Field::Modbus, |()| InputError::Choice("ascii, rtu")).unwrap_or_default();
        let usual = self.usual_framing();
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
        if (matches!(kind, Some(Kind::Dlg | Kind::Rtu | Kind::Babuc)) || modbus == Mode::Rtu)
            && framing.flow == Flow::XonXoff
        {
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
        let (standard_time, fast) = (check.switch(Field::StandardTime), check.switch(Field::Fast));
        let (rtu, babuc, collection) = (check.rtu(), check.babuc(folder), check.collection(folder));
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
            (Some(name), Some(kind), Some(port)) if check.errors.is_empty() => Ok(Station {
                name,
                kind,
                port,
                file,
                phone,
                pin,
                modem_init,
                framing,
                timeout,
                standard_time,
                fast,
                modbus,
                rtu,
                babuc,
                collection,
            }),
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
        let (framing, usual) = (station.framing, station.kind.usual_framing(station.modbus));
        let collection = &station.collection;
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
            Field::StandardTime => unless(station.standard_time, false),
            Field::Fast => unless(station.fast, false),
            Field::Modbus => unless(station.modbus, Mode::default()),
            Field::Slave => unless(station.rtu.slave, rtu::USUAL_ADDRESS),
            Field::SmsPhone => text(station.rtu.sms_phone.as_ref()),
            Field::Scale1 => text(station.rtu.scales[0].as_ref()),
            Field::Scale2 => text(station.rtu.scales[1].as_ref()),
            Field::Profile => text(station.babuc.profile.as_ref().map(|file| file.display()).as_ref()),
            Field::Id => text(station.babuc.id.as_ref()),
            Field::ReplyId => text(station.babuc.reply_id.as_ref()),
            Field::RtsLead => text(station.babuc.rts_lead.map(|lead| lead.as_millis()).as_ref()),
            Field::Channel => station.babuc.channels.to_string(),
            Field::CollectFrom => unless(collection.source.code(), CollectFrom::default().code()),
            Field::Every | Field::At => match (field, collection.schedule) {
                (Field::Every, Some(Schedule::Every(interval))) => interval.to_string(),
                (Field::At, Some(Schedule::Daily(time))) => time.to_string(),
                _ => String::new(),
            },
            Field::CallLimit => text(collection.call_limit.as_ref()),
            Field::MaxDrift => text(collection.max_drift.as_ref()),
            Field::Export => text(collection.export.as_ref().map(|file| file.display()).as_ref()),
            Field::SilentAfter => text(collection.silent_after.as_ref()),
            Field::Limit => collection.limits.to_string(),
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
        self.read(field, |text| text.parse().map_err(wrap))
    }

    fn read<T>(&mut self, field: Field, parse: impl FnOnce(&str) -> Result<T, InputError>) -> Option<T> {
        let text = Some(self.draft.get(field)).filter(|text| !text.trim().is_empty())?;
        parse(text).map_err(|error| self.errors.push((field, error))).ok()
    }

    /// Off unless it is given.
    fn switch(&mut self, field: Field) -> bool {
        self.optional(field, |_| InputError::Choice("true, false")).unwrap_or(false)
    }

    fn path(&mut self, field: Field, folder: &Path) -> Option<PathBuf> {
        self.read(field, |text| typed_path(text).ok_or(InputError::Path)).map(|path| folder.join(path))
    }

    fn interval(&mut self, field: Field, range: RangeInclusive<Interval>) -> Option<Interval> {
        self.read(field, |text| Interval::parse(text, range))
    }

    fn rtu(&mut self) -> RtuDetails {
        let slave = self.read(Field::Slave, |text| {
            parse_number(text).and_then(Slave::new).ok_or(InputError::Choice("1 … 247"))
        });
        RtuDetails {
            slave: slave.unwrap_or(rtu::USUAL_ADDRESS),
            sms_phone: self.optional(Field::SmsPhone, InputError::Modem),
            scales: [Field::Scale1, Field::Scale2].map(|field| self.optional(field, |()| InputError::Scale)),
        }
    }

    fn babuc(&mut self, folder: &Path) -> BabucDetails {
        let lead = |text: &str| {
            text.trim().parse().ok().filter(|lead| (100..=900).contains(lead)).map(Duration::from_millis)
        };
        BabucDetails {
            profile: self.path(Field::Profile, folder),
            id: self.optional(Field::Id, |()| InputError::UnitId),
            reply_id: self.optional(Field::ReplyId, |()| InputError::UnitId),
            rts_lead: self.read(Field::RtsLead, |text| lead(text).ok_or(InputError::Choice("100 … 900"))),
            channels: self.optional(Field::Channel, |()| InputError::ChannelName).unwrap_or_default(),
        }
    }

    fn collection(&mut self, folder: &Path) -> CollectionSettings {
        let (every, at) =
            (self.interval(Field::Every, Interval::OF_SCHEDULE), self.read(Field::At, str::parse));
        if at.is_some() && every.is_some_and(|every| every != Interval::DAY) {
            self.errors.push((Field::At, InputError::TwoSchedules));
        }
        let export = self.path(Field::Export, folder);
        let unknown = export.clone().filter(|path| Format::of(path).is_none());
        self.errors.extend(unknown.map(|path| (Field::Export, InputError::ExportFormat(path))));
        let source = |text: &str| {
            CollectFrom::ALL.into_iter().find(|source| source.code().eq_ignore_ascii_case(text.trim()))
        };
        CollectionSettings {
            source: self
                .read(Field::CollectFrom, |text| source(text).ok_or(InputError::Choice("logs, sms, both")))
                .unwrap_or_default(),
            schedule: at.map(Schedule::Daily).or(every.map(Schedule::Every)),
            call_limit: self.interval(Field::CallLimit, Interval::OF_CALL),
            max_drift: self.interval(Field::MaxDrift, Interval::OF_DRIFT),
            export,
            silent_after: self.interval(Field::SilentAfter, Interval::OF_SILENCE),
            limits: self.read(Field::Limit, str::parse).unwrap_or_default(),
        }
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
