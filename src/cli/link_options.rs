//! The options that say which device a command is for.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches};

use super::usage::{flag, option};
use super::{Context, Failure};
use crate::engine::Persistence;
use crate::stations::{Draft, Field, InputError, Kind, Station};
use crate::store::Settings;
use crate::text::{Explain, Problem, Text, problem, tr};

const WITH_VALUES: [(Field, &str); 10] = [
    (Field::Port, "PORT"),
    (Field::Phone, "NUMBER"),
    (Field::Pin, "PIN"),
    (Field::ModemInit, "AT..."),
    (Field::Baud, "RATE"),
    (Field::DataBits, "8|7|7-in-8"),
    (Field::Parity, "none|even|odd"),
    (Field::StopBits, "1|2"),
    (Field::Flow, "none|rts-cts|xon-xoff"),
    (Field::Timeout, "SECONDS"),
];

/// What else says how a device of this kind is reached or read.
fn own_fields(kind: Kind) -> &'static [Field] {
    match kind {
        Kind::Dlg | Kind::Sdi => &[],
        Kind::Gmt => &[Field::Modbus],
        Kind::Babuc => &[Field::Profile, Field::Id, Field::ReplyId, Field::RtsLead, Field::Channel],
        Kind::Rtu => &[Field::Slave, Field::SmsPhone, Field::Scale1, Field::Scale2],
    }
}

pub fn own_arguments(text: Text, kind: Kind) -> impl Iterator<Item = Arg> {
    own_fields(kind).iter().map(move |&field| {
        let argument = match field {
            Field::Modbus => option(text, field.key(), "ascii|rtu"),
            Field::Slave => option(text, field.key(), "1..247").help(tr!(text, "cli-rtu-slave")),
            Field::Profile => option(text, field.key(), "FILE"),
            Field::Id | Field::ReplyId => option(text, field.key(), "HEX8"),
            Field::RtsLead => option(text, field.key(), "MS"),
            Field::Channel => option(text, field.key(), "NAME").action(ArgAction::Append),
            Field::SmsPhone => option(text, field.key(), "NUMBER"),
            _ => option(text, field.key(), "RANGE:COUNTS=VALUE"),
        };
        argument.help_heading(text.kind(kind))
    })
}

/// The port and its settings.
pub fn line_arguments(text: Text) -> impl Iterator<Item = Arg> {
    let options = WITH_VALUES.into_iter().map(move |(field, value)| option(text, field.key(), value));
    options
        .chain([flag(text, Field::Rs485Rts.key())])
        .map(move |argument| argument.help_heading(tr!(text, "cli-link")))
}

/// Those, or a saved station, for every command of a family.
pub fn arguments(text: Text, kind: Kind) -> impl Iterator<Item = Arg> {
    let station = option(text, "station", "NAME").help_heading(tr!(text, "cli-link"));
    std::iter::once(station)
        .chain(line_arguments(text))
        .chain(own_arguments(text, kind))
        .map(|argument| argument.global(true))
}

/// `draft` with every option given laid over it, if that makes a station.
pub fn apply(
    text: Text,
    mut draft: Draft,
    fields: &[Field],
    matches: &ArgMatches,
) -> Result<Station, Failure> {
    for field in WITH_VALUES.iter().map(|(field, _)| field).chain(fields) {
        if let Ok(Some(values)) = matches.try_get_many::<String>(field.key()) {
            draft.set(*field, values.map(String::as_str).collect::<Vec<_>>().join("\n"));
        }
    }
    if matches.get_flag(Field::Rs485Rts.key()) {
        draft.set(Field::Rs485Rts, true);
    }
    let folder = std::env::current_dir().unwrap_or_else(|_| Path::new(".").to_owned());
    draft.validate(&folder).map_err(|mut errors| {
        let (field, error) = errors.remove(0);
        let problem = error.explain(text);
        let flag = if field == Field::Name { String::new() } else { format!("--{}: ", field.key()) };
        Failure::usage(Problem { what: flag + &problem.what, ..problem })
    })
}

/// The device that the options name.
pub fn station(
    context: &Context,
    kind: Kind,
    matches: &ArgMatches,
) -> Result<(Station, Persistence), Failure> {
    let text = context.text;
    if let Some(name) = matches.get_one::<String>("station") {
        let settings = Settings::load(&context.environment.home).map_err(|error| context.fail(&error))?;
        let saved = settings.station(name).map_err(|error| context.fail(&error))?;
        if saved.kind != kind {
            return Err(Failure::usage(InputError::OtherKind(saved.name.clone(), saved.kind).explain(text)));
        }
        let station = apply(text, saved.into(), own_fields(kind), matches)?;
        let named_file = matches.try_get_one::<PathBuf>(Field::File.key()).ok().flatten();
        let other_file = named_file.is_some_and(|file| std::path::absolute(file).ok() != saved.file);
        let own = !other_file && (&station.port, &station.phone) == (&saved.port, &saved.phone);
        return Ok((station, if own { Persistence::Full } else { Persistence::LearnedOnly }));
    }
    let port = matches
        .get_one::<String>(Field::Port.key())
        .ok_or_else(|| Failure::usage(problem!(text, "error-usage-no-device")))?;
    // A bare port has no name of its own, and questions still need one.
    let name: String = port
        .chars()
        .filter(|letter| !letter.is_control())
        .take(crate::stations::StationName::MAX_LENGTH)
        .collect();
    let mut draft = Draft::default();
    draft.set(Field::Name, if name.trim().is_empty() { kind.code() } else { &name });
    draft.set(Field::Kind, kind.code());
    Ok((apply(text, draft, own_fields(kind), matches)?, Persistence::None))
}
