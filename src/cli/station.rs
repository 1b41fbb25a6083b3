//! `campo-cli station`: the stations that the window shows too.

use std::collections::HashSet;

use clap::{Arg, ArgMatches, Command};
use jiff::{Timestamp, ZonedDateTime};
use serde_json::{Value, json};

use super::usage::{self, flag, operand, option};
use super::{Context, Failure, Report, link_options};
use crate::engine::{JobError, StationHealth, WatchError, onlooker_awake_for, review};
use crate::logfile::{Monitor, Origin, Snapshot};
use crate::stations::{Draft, Field, InputError, Kind, Shape, Station, StationName};
use crate::store::{CollectionRecord, History, Settings};
use crate::text::{Explain, Text, iso, tr};

pub fn command(text: Text) -> Command {
    let named = |name, id| usage::command(text, name, id).arg(operand(text, "name"));
    let devices = Kind::devices().map(Kind::code).collect::<Vec<_>>().join(", ");
    let kind = option(text, "kind", "KIND").help(tr!(text, "cli-station-kind", devices = devices));
    let add = named("add", "station-add").arg(kind.required(true));
    let others = operand(text, "other")
        .num_args(1..)
        .required(false)
        .required_unless_present("all")
        .conflicts_with("all");
    let commands = [
        add.args(settings(text)),
        named("set", "station-set").args(settings(text)),
        named("copy", "station-copy")
            .arg(operand(text, "new-name").value_name("NEW_NAME"))
            .args(settings(text)),
        named("apply", "station-apply").args([others, flag(text, "all").help(tr!(text, "cli-apply-all"))]),
        usage::command(text, "list", "station-list"),
        named("history", "station-history"),
        named("remove", "station-remove"),
    ];
    usage::family(text, "station", commands)
}

fn settings(text: Text) -> impl Iterator<Item = Arg> {
    let option = move |field| link_options::argument(text, field);
    let collection = Field::ALL.into_iter().filter(|field| field.is_collection_setting());
    let collection = collection.map(move |field| option(field).help_heading(tr!(text, "cli-collection")));
    [Field::File, Field::StandardTime, Field::Fast, Field::Fill, Field::Lock]
        .map(option)
        .into_iter()
        .chain(link_options::line_arguments(text))
        .chain(link_options::all_own_arguments(text))
        .chain(collection)
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, home) = (context.text, &context.environment.home);
    let (command, matches) = matches.subcommand().unwrap_or(("list", matches));
    let name = if command == "list" { "" } else { usage::word(matches, Field::Name.key()) };
    let saved = || {
        let settings = Settings::load(home).map_err(|error| context.fail(&error))?;
        settings.station(name).cloned().map_err(|error| context.fail(&error))
    };
    let mut report = Report::default();
    let settings = match command {
        "add" => {
            let station = new_station(context, matches, &mut report)?;
            report.line(tr!(text, "cli-station-added", name = station.name.as_str()));
            describe_gateway(text, &station, &mut report);
            describe_watched_file(context, &station, &mut report);
            Settings::save(home, station, None)
        }
        "set" => {
            let old = saved()?;
            let station = changed(text, Draft::from(&old), matches)?;
            report.line(tr!(text, "cli-station-changed", name = station.name.as_str()));
            if station.port != old.port {
                describe_gateway(text, &station, &mut report);
            }
            if (&station.file, station.choices()) != (&old.file, old.choices()) {
                describe_watched_file(context, &station, &mut report);
            }
            Settings::save(home, station, Some(&old))
        }
        "copy" => {
            let (original, name) = (saved()?, usage::word(matches, "new-name").parse());
            let name = name.map_err(|error: InputError| Failure::usage(error.explain(text)))?;
            let copy = changed(text, original.copy_named(&name), matches)?;
            report.line(tr!(text, "cli-station-added", name = name.as_str()));
            if let Some(file) = &copy.file {
                report.line(tr!(text, "cli-station-file", path = file.display().to_string()));
            }
            Settings::save_copy(home, copy, &original.name)
        }
        "apply" => {
            let targets = targets(context, &saved()?, matches)?;
            report.line(tr!(text, "applied-to", count = targets.len()));
            Settings::apply_to_many(home, name, &targets)
        }
        // It asks nothing: the data file stays, and the station can be added again.
        "remove" => {
            report.line(tr!(text, "cli-station-removed", name = name));
            Settings::remove(home, name)
        }
        "history" => return history(context, &saved()?),
        _ => Settings::load(home),
    };
    let Settings { stations, mistakes, .. } = settings.map_err(|error| context.fail(&error))?;
    let now = context.environment.clock.zoned();
    let mut entries: Vec<Value> = stations.iter().map(entry).collect();
    if command == "list" {
        if stations.is_empty() && mistakes.is_empty() {
            report.line(tr!(text, "cli-no-stations"));
        }
        let awake_for = onlooker_awake_for(&context.environment.home);
        let healths: Vec<StationHealth> =
            stations.iter().map(|station| review(&context.environment, station, awake_for)).collect();
        list(text, &mut report, &stations, &healths, &now);
        for (entry, (station, health)) in entries.iter_mut().zip(stations.iter().zip(&healths)) {
            add_health(entry, station, health, &now);
        }
    }
    report.key("stations", entries);
    report.fail_with(mistakes.iter().map(|mistake| mistake.explain(text)))
}

/// Says what to enter in the station's gateway, if it has one that calls in.
fn describe_gateway(text: Text, station: &Station, report: &mut Report) {
    let Some(gateway) = station.port.gateway() else { return };
    report.line(tr!(text, "gateway-steps-title") + ":");
    for (number, step) in (1..).zip(text.gateway_steps(gateway).lines()) {
        report.line(format!("{number}. {step}"));
    }
    report.line(tr!(text, "gateway-unencrypted"));
}

/// Says what the station's watched file holds. One that cannot be read is only a warning, since it may yet come.
fn describe_watched_file(context: &Context, station: &Station, report: &mut Report) {
    let Some(file) = station.watched_file() else { return };
    let origin = Origin { choices: station.choices(), ..Origin::file(file) };
    match Snapshot::read(&origin, None, &Monitor { cancel: &context.cancel_on_signal(), progress: &|_| {} }) {
        Ok(snapshot) => {
            report.line(context.text.snapshot(&snapshot));
            if let Some(line) = context.text.how_it_was_read(&snapshot.index) {
                report.line(line);
            }
            for warning in context.text.snapshot_warnings(&snapshot) {
                report.warn(warning);
            }
        }
        Err(error) => report.warn(WatchError::new(file, error).explain(context.text)),
    }
}

/// Applies the options of `set` to `draft`.
fn changed(text: Text, mut draft: Draft, matches: &ArgMatches) -> Result<Station, Failure> {
    // Either kind of schedule replaces the other.
    if matches.contains_id("every") || matches.contains_id("at") {
        draft.set(Field::Every, "");
        draft.set(Field::At, "");
    }
    link_options::apply(text, draft, &Field::ALL[1..], matches)
}

/// Returns the stations that were named, or else all but `model` that can be collected.
fn targets(context: &Context, model: &Station, matches: &ArgMatches) -> Result<Vec<StationName>, Failure> {
    let settings = Settings::load(&context.environment.home).map_err(|error| context.fail(&error))?;
    if !model.can_be_collected() {
        return Err(context.fail(&JobError::NothingToCollect));
    }
    let chosen: Vec<&Station> = match matches.get_many::<String>("other") {
        Some(names) => names
            .map(|name| settings.station(name))
            .collect::<Result<_, _>>()
            .map_err(|error| context.fail(&error))?,
        None => settings
            .stations
            .iter()
            .filter(|other| other.can_be_collected() && other.name != model.name)
            .collect(),
    };
    let names: HashSet<_> = chosen.into_iter().map(|station| station.name.clone()).collect();
    Ok(names.into_iter().collect())
}

/// A schedule or a recording brings the data file that the window would suggest, unless there is nothing to collect.
fn new_station(context: &Context, matches: &ArgMatches, report: &mut Report) -> Result<Station, Failure> {
    let (text, home, mut draft) = (context.text, &context.environment.home, Draft::default());
    let plain: Vec<Field> = Field::ALL.into_iter().filter(|field| !field.is_collection_setting()).collect();
    let station = link_options::apply(text, Draft::default(), &plain, matches)?;
    let scheduled = ["every", "at", "record"].into_iter().any(|name| matches.contains_id(name));
    if !station.kind().has(Field::Every) && (scheduled || station.file.is_some()) {
        report.warn(JobError::NothingToCollect.explain(text));
        return Ok(station);
    }
    if scheduled && station.file.is_none() {
        let file = home.data_file(&station.name.file_stem());
        // If this fails, the first collection says why.
        _ = std::fs::create_dir_all(home.data_folder());
        report.line(tr!(text, "cli-station-file", path = file.display().to_string()));
        draft.set(Field::File, file.display());
    }
    link_options::apply(text, draft, &Field::ALL, matches)
}

fn list(
    text: Text,
    report: &mut Report,
    stations: &[Station],
    healths: &[StationHealth],
    now: &ZonedDateTime,
) {
    let row = |(station, health): (&Station, &StationHealth)| {
        let draft = Draft::from(station);
        let route = [Field::Name, Field::Kind, Field::Port, Field::Phone, Field::File]
            .map(|field| draft.get(field).to_owned());
        let schedule = station.collection.schedule.map(|schedule| text.schedule(Some(schedule)));
        let concern =
            health.concerns(station, now).first().map(|concern| text.concern(station.kind(), concern).what);
        route.into_iter().chain([schedule, concern].map(Option::unwrap_or_default)).collect()
    };
    report.table(&stations.iter().zip(healths).map(row).collect::<Vec<_>>());
}

/// The entry never holds the PIN.
fn entry(station: &Station) -> Value {
    let draft = Draft::from(station);
    let given = |field| Some(draft.get(field)).filter(|value| !value.is_empty());
    let mut entry = json!({
        "name": station.name.as_str(),
        "kind": station.kind().code(),
        "port": station.port.reveal(),
        "phone": given(Field::Phone),
        "file": given(Field::File),
        "every": given(Field::Every),
        "at": given(Field::At),
        "record": given(Field::Record),
        "limits": draft.get(Field::Limit).lines().collect::<Vec<_>>(),
        "fast": station.is_fast(),
        "fill": station.fills_gap(),
        "standard_time": station.standard_time,
    });
    // A list's key is in the plural, as `limits` is.
    for &field in station.kind().facts().fields {
        let (key, value) = match field.shape() {
            Shape::List => (format!("{}s", field.key()), draft.get(field).lines().collect::<Vec<_>>().into()),
            Shape::Switch => (field.key().to_owned(), given(field).is_some().into()),
            _ => (field.key().to_owned(), Value::from(given(field))),
        };
        if field.shape() != Shape::Secret && !field.is_collection_setting() {
            entry[key.replace('-', "_")] = value;
        }
    }
    entry
}

fn local(time: Timestamp, now: &ZonedDateTime) -> String {
    iso(now.time_zone().to_datetime(time))
}

fn add_health(entry: &mut Value, station: &Station, health: &StationHealth, now: &ZonedDateTime) {
    let contact = health.history.contact.as_ref();
    entry["last_contact"] = contact.map(|contact| local(contact.time, now)).into();
    entry["latest"] = health.latest.as_ref().map(|latest| iso(latest.time.civil())).into();
    entry["next_collection"] = health.next_collection(station, now).map(|next| local(next, now)).into();
    entry["alarms"] = contact.map(|contact| contact.alarms.clone()).unwrap_or_default().into();
    entry["drift_seconds"] = contact.and_then(|contact| contact.drift_seconds).into();
    entry["attention"] = health.attention(station, now).into();
    entry["unacknowledged"] = health.alerts.unacknowledged().count().into();
}

fn history(context: &Context, station: &Station) -> Result<Report, Failure> {
    let (text, now, mut report) = (context.text, context.environment.clock.zoned(), Report::default());
    let records = History::load(&context.environment.home, &station.name)
        .map_err(|error| context.fail(&error))?
        .records;
    if records.is_empty() {
        report.line(tr!(text, "history-empty"));
    }
    let row = |record: &CollectionRecord| {
        let start = text.time(now.time_zone().to_datetime(record.start));
        vec![start, text.duration(record.length()), text.size(record.bytes), text.record(record)]
    };
    report.table(&records.iter().map(row).collect::<Vec<_>>());
    report.key("history", records.iter().map(|record| record_entry(text, record, &now)).collect::<Vec<_>>());
    Ok(report)
}

pub fn record_entry(text: Text, record: &CollectionRecord, now: &ZonedDateTime) -> Value {
    let mut entry = json!({
        "start": local(record.start, now),
        "seconds": record.seconds,
        "result": record.result.code(),
        "bytes": record.bytes,
        "rows": record.rows,
        "clock_set": record.clock_set,
    });
    if let Some(problem) = text.problems_of(record) {
        entry[if record.result.is_failure() { "error" } else { "warning" }] = problem.what.into();
        entry["remedy"] = problem.remedy.into();
        entry["code"] = problem.code.into();
    }
    let warnings = record.warnings.iter().map(|warning| warning.explain(text));
    entry["warnings"] = warnings
        .map(|warning| json!({"code": warning.code, "warning": warning.what, "remedy": warning.remedy}))
        .collect();
    entry
}
