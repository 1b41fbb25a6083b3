//! The options that say which device a command is for.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches};

use super::usage::{flag, option, seconds};
use super::{Context, Failure};
use crate::engine::Persistence;
use crate::link::{AddressError, GatewayAddress, GatewayError, GatewayParts, PortAddress, random_id};
use crate::stations::{Draft, Field, InputError, Kind, Shape, Station, StationName};
use crate::store::Settings;
use crate::text::{Explain, Problem, Text, problem, tr};

/// These fields say how any kind of device is reached.
const LINK_FIELDS: [Field; 11] = [
    Field::Port,
    Field::Phone,
    Field::Pin,
    Field::ModemInit,
    Field::Baud,
    Field::DataBits,
    Field::Parity,
    Field::StopBits,
    Field::Flow,
    Field::Timeout,
    Field::Rs485Rts,
];

/// Returns the option that sets `field`.
pub fn argument(text: Text, field: Field) -> Arg {
    let argument = option(text, field.key(), field.placeholder());
    match (field, field.shape()) {
        (Field::Rs485Rts, _) => flag(text, field.key()),
        (Field::Port, _) => {
            argument.help(format!("{}. {}", tr!(text, "option-port"), tr!(text, "cli-port-listen")))
        }
        // Other commands have options of these three names, which mean something else.
        (Field::Slave, _) => argument.help(tr!(text, "cli-station-slave")),
        (Field::Every, _) => argument.help(tr!(text, "cli-schedule-every")),
        (Field::Record, _) => argument.help(tr!(text, "cli-stored-recording")),
        (Field::Missing, _) => argument.allow_hyphen_values(true),
        (Field::Limit, _) => argument.action(ArgAction::Append).allow_hyphen_values(true),
        (_, Shape::List) => argument.action(ArgAction::Append),
        (_, Shape::Switch) => argument.num_args(0..=1).require_equals(true).default_missing_value("true"),
        _ => argument,
    }
}

/// Returns the kind's own fields that all its commands take. A switch belongs to one command only.
fn own_fields(kind: Kind) -> Vec<Field> {
    let is_general = |field: &Field| !field.is_collection_setting() && field.shape() != Shape::Switch;
    Field::ALL.into_iter().filter(|field| kind.facts().fields.contains(field)).filter(is_general).collect()
}

pub fn own_arguments(text: Text, kind: Kind) -> impl Iterator<Item = Arg> {
    own_fields(kind).into_iter().map(move |field| argument(text, field).help_heading(text.kind(kind)))
}

/// Returns the options of every kind's own fields. One that several kinds have is listed with those of the line.
pub fn all_own_arguments(text: Text) -> impl Iterator<Item = Arg> {
    Field::ALL.into_iter().filter_map(move |field| {
        let mut owners = Kind::ALL.iter().filter(|&&kind| own_fields(kind).contains(&field));
        let first = *owners.next()?;
        let heading = if owners.next().is_some() { tr!(text, "cli-link") } else { text.kind(first) };
        Some(argument(text, field).help_heading(heading))
    })
}

/// Returns the options for the port and its settings.
pub fn line_arguments(text: Text) -> impl Iterator<Item = Arg> {
    LINK_FIELDS.into_iter().map(move |field| argument(text, field).help_heading(tr!(text, "cli-link")))
}

pub fn gateway_wait(text: Text) -> Arg {
    let (least, most) = GatewayAddress::WAITS.into_inner();
    seconds(text, "gateway-wait", least as f64..=most as f64)
}

/// Applies [`gateway_wait`], if the command has that option and it was given.
pub fn apply_gateway_wait(context: &Context, matches: &ArgMatches) {
    if let Ok(Some(&wait)) = matches.try_get_one("gateway-wait") {
        context.environment.switchboard.set_wait(wait);
    }
}

/// Returns the options that every command of a family takes: those above, or a saved station.
pub fn arguments(text: Text, kind: Kind) -> impl Iterator<Item = Arg> {
    let station = option(text, "station", "NAME").help_heading(tr!(text, "cli-link"));
    std::iter::once(station)
        .chain(line_arguments(text))
        .chain([gateway_wait(text).help_heading(tr!(text, "cli-link"))])
        .chain(own_arguments(text, kind))
        .map(|argument| argument.global(true))
}

/// Applies every option that was given to `draft`, and validates the result.
pub fn apply(
    text: Text,
    mut draft: Draft,
    fields: &[Field],
    matches: &ArgMatches,
) -> Result<Station, Failure> {
    for field in LINK_FIELDS.iter().chain(fields) {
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
        let mut problem = error.explain(text);
        if error == InputError::Port(AddressError::Gateway(GatewayError::NoId)) {
            problem.command_hint =
                with_random_id(draft.get(field)).map(|port| tr!(text, "cli-proposed-port", port = port));
        }
        let flag = if field == Field::Name { String::new() } else { format!("--{}: ", field.key()) };
        Failure::usage(Problem { what: flag + &problem.what, ..problem })
    })
}

fn with_random_id(port: &str) -> Option<String> {
    let mut parts = GatewayParts::of(port)?;
    parts.id = random_id()?;
    Some(parts.joined())
}

pub fn saved_station(context: &Context, name: &str) -> Result<Station, Failure> {
    let settings = Settings::load(&context.environment.home).map_err(|error| context.fail(&error))?;
    settings.station(name).cloned().map_err(|error| context.fail(&error))
}

/// Fails unless the station is a device of `kind`.
pub fn saved_of_kind(context: &Context, kind: Kind, name: &str) -> Result<Station, Failure> {
    let saved = saved_station(context, name)?;
    if saved.kind() != kind || kind.is_watched() {
        return Err(Failure::usage(
            InputError::OtherKind(saved.name.clone(), saved.kind()).explain(context.text),
        ));
    }
    Ok(saved)
}

/// Returns the station that the options describe, and how much of a job's outcome may be stored for it.
pub fn station(
    context: &Context,
    kind: Kind,
    matches: &ArgMatches,
) -> Result<(Station, Persistence), Failure> {
    let (station, persistence) = described_station(context, kind, matches)?;
    if station.port.gateway().is_some() {
        apply_gateway_wait(context, matches);
        // Settings that cannot be read have no say in a command that names its own port.
        let saved = Settings::load(&context.environment.home).unwrap_or_default().stations;
        context.environment.switchboard.know(saved.iter().filter_map(|saved| saved.port.gateway()));
    }
    Ok((station, persistence))
}

fn described_station(
    context: &Context,
    kind: Kind,
    matches: &ArgMatches,
) -> Result<(Station, Persistence), Failure> {
    let text = context.text;
    if let Some(name) = matches.get_one::<String>("station") {
        let saved = &saved_of_kind(context, kind, name)?;
        let station = apply(text, saved.into(), &own_fields(kind), matches)?;
        let named_file = matches.try_get_one::<PathBuf>(Field::File.key()).ok().flatten();
        let other_file = named_file.is_some_and(|file| std::path::absolute(file).ok() != saved.file);
        let own = !other_file && (&station.port, &station.phone) == (&saved.port, &saved.phone);
        return Ok((station, if own { Persistence::Full } else { Persistence::LearnedOnly }));
    }
    let port = matches
        .get_one::<String>(Field::Port.key())
        .ok_or_else(|| Failure::usage(problem!(text, "error-usage-no-device")))?;
    // A device given only by its port is named after the port, because questions need a name.
    let port = match port.parse() {
        Ok(PortAddress::Listen(gateway)) => &gateway.to_string(),
        _ => port,
    };
    let name: String =
        port.chars().filter(|letter| !letter.is_control()).take(StationName::MAX_LENGTH).collect();
    let mut draft = Draft::default();
    draft.set(Field::Name, if name.trim().is_empty() { kind.code() } else { &name });
    draft.set(Field::Kind, kind.code());
    Ok((apply(text, draft, &own_fields(kind), matches)?, Persistence::None))
}
