//! `campo-cli channel`: naming, calibrating and deriving a station's channels.

use std::str::FromStr;

use clap::{Arg, ArgMatches, Command};
use serde_json::{Value, json};

use super::usage::{self, choice, operand, option};
use super::{Context, Failure, Report, link_options};
use crate::analysis::{Calibration, ChannelError, ChannelSettings, ChannelSetup, LogChannels, parse_number};
use crate::engine::{StationHealth, history_of, log_channels, raw_values};
use crate::logfile::{ChannelKind, FileError, Index, LogError, Monitor, Period};
use crate::stations::Station;
use crate::text::{Explain, Problem, Text, iso, problem, tr};

pub fn command(text: Text) -> Command {
    let of_station = |name, id| usage::command(text, name, id).arg(operand(text, "station"));
    let formula = option(text, "formula", "FORMULA").allow_hyphen_values(true);
    let commands = [
        of_station("set", "channel-set")
            .arg(operand(text, "channel"))
            .args(options(text))
            .arg(formula.clone()),
        of_station("add", "channel-add")
            .arg(operand(text, "channel").value_name("NAME"))
            .arg(formula.required(true))
            .args(options(text)),
        of_station("list", "channel-list"),
        of_station("remove", "channel-remove").arg(operand(text, "channel")),
    ];
    usage::family(text, "channel", commands)
}

fn options(text: Text) -> [Arg; 8] {
    let free = |name, value| option(text, name, value).allow_hyphen_values(true);
    [
        free("name", "NAME(UNIT)"),
        free("scale", "RAW1=V1,RAW2=V2"),
        free("offset", "N"),
        free("valid", "MIN..MAX"),
        choice(text, "kind", &ChannelKind::ALL.map(ChannelKind::code)).help(tr!(text, "cli-channel-kind")),
        option(text, "from", "TIME").help(tr!(text, "cli-channel-from")),
        option(text, "wraps-at", "N"),
        option(text, "decimals", "0..9"),
    ]
}

/// Returns the station that the operand names, and the channels that its log has.
pub fn station_and_log(context: &Context, matches: &ArgMatches) -> Result<(Station, LogChannels), Failure> {
    let station = link_options::saved_station(context, usage::word(matches, "station"))?;
    let origin = history_of(&station, &ChannelSetup::default()).map_err(|error| context.fail(&error))?;
    let log = match Index::read(origin, &Monitor { cancel: &context.cancel_on_signal(), progress: &|_| {} }) {
        Ok(index) => {
            let latest = raw_values(&context.environment.home, &index, station.kind().is_watched());
            log_channels(&index, latest.map_err(|error| context.fail(&error))?.as_ref())
        }
        // A station can be set up before its first download.
        Err(LogError::Empty(_) | LogError::File(FileError::Missing(_) | FileError::FolderMissing(_))) => {
            LogChannels::default()
        }
        Err(error) => return Err(context.fail(&error)),
    };
    Ok((station, log))
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, home, mut report) = (context.text, &context.environment.home, Report::default());
    let (command, matches) = matches.subcommand().unwrap_or(("list", matches));
    if ["set", "add"].contains(&command) {
        apply(text, &mut ChannelSettings::default(), matches).map_err(Failure::usage)?;
    }
    let (station, log) = station_and_log(context, matches)?;
    if command != "list" {
        let name = usage::word(matches, "channel");
        let change = |setup: &mut ChannelSetup| {
            let mut settings = match command {
                "remove" => return setup.remove(name).map(drop),
                "add" => ChannelSettings::of(name),
                _ => setup.settings_of(name, &log)?,
            };
            // The options were checked above.
            _ = apply(text, &mut settings, matches);
            if command == "add" { setup.add_derived(settings, &log) } else { setup.put(settings, &log) }
        };
        ChannelSetup::update(home, &station.name, change).map_err(|error| context.fail(&error))?;
        if log.all.is_empty() && command != "remove" {
            report.warn(problem!(text, "error-channel-unchecked"));
        }
    }
    let health = StationHealth::load(home, &station);
    if let Some(error) = &health.setup_error {
        return Err(context.fail(error));
    }
    if command == "remove"
        || (command == "set" && ["scale", "formula"].iter().any(|flag| matches.contains_id(flag)))
    {
        for limit in station
            .collection
            .limits
            .0
            .iter()
            .filter(|limit| health.is_limit_on(limit, usage::word(matches, "channel")))
        {
            report.warn(problem!(
                text,
                "error-channel-limit",
                name = &limit.channel,
                range = text.range(limit.bounds)
            ));
        }
    }
    list(text, &health, &log, &mut report);
    Ok(report)
}

/// Changes what the options name. An empty value clears a setting.
fn apply(text: Text, settings: &mut ChannelSettings, matches: &ArgMatches) -> Result<(), Problem> {
    fn set<T>(
        text: Text,
        matches: &ArgMatches,
        flag: &str,
        setting: &mut Option<T>,
        parse: impl Fn(&str) -> Result<T, ChannelError>,
    ) -> Result<(), Problem> {
        let Some(typed) = matches.get_one::<String>(flag) else { return Ok(()) };
        *setting = (!typed.trim().is_empty() || flag == "formula")
            .then(|| parse(typed))
            .transpose()
            .map_err(|error| {
                let problem = error.explain(text);
                Problem { what: format!("--{flag}: {}", problem.what), ..problem }
            })?;
        Ok(())
    }
    set(text, matches, "name", &mut settings.name, |name| Ok(name.to_owned()))?;
    set(text, matches, "formula", &mut settings.formula, FromStr::from_str)?;
    set(text, matches, "wraps-at", &mut settings.wraps_at, parse_number)?;
    set(text, matches, "decimals", &mut settings.decimals, |typed| {
        typed.trim().parse().map_err(|_| ChannelError::Number(typed.to_owned()))
    })?;
    settings.kind = usage::word(matches, "kind").parse().ok().or(settings.kind);

    let from = matches
        .get_one::<String>("from")
        .map(|from| Period::between(from, from).filter(|_| !from.trim().is_empty()));
    let from = from.map(|period| period.ok_or_else(|| problem!(text, "error-period"))).transpose()?;
    let calibration = settings.calibration_from(from.map(|period| period.from.civil()));
    set(text, matches, "scale", &mut calibration.scale, FromStr::from_str)?;
    set(text, matches, "offset", &mut calibration.offset, parse_number)?;
    set(text, matches, "valid", &mut calibration.valid, FromStr::from_str)
}

fn list(text: Text, health: &StationHealth, log: &LogChannels, report: &mut Report) {
    let all = health.setup.all(log);
    let reading = |settings: &ChannelSettings| {
        health.latest.as_ref()?.readings.iter().find(|reading| reading.channel == settings.shown_name())
    };
    let row = |settings: &ChannelSettings| {
        let value = reading(settings).map(|reading| text.decimal(reading.value, reading.decimals.into()));
        vec![
            settings.shown_name().to_owned(),
            value.unwrap_or_else(|| "–".to_owned()),
            text.channel_settings(settings).join(" · "),
        ]
    };
    let header = vec![tr!(text, "cli-channel"), tr!(text, "channel-value"), tr!(text, "channel-settings")];
    report.table(&std::iter::once(header).chain(all.iter().map(row)).collect::<Vec<_>>());
    let entry = |settings: &ChannelSettings| {
        let in_force = settings.calibrations_in_force();
        let mut entry = json!({
            "name": settings.shown_name(),
            "log_name": settings.formula.is_none().then_some(&settings.channel),
            "formula": settings.formula.as_ref().map(ToString::to_string),
            "kind": settings.kind.unwrap_or(ChannelKind::Level).code(),
            "wraps_at": settings.wraps_at,
            "value": reading(settings).map(|reading| reading.value),
            "changes": in_force[1..].iter().map(calibration_json).collect::<Value>(),
        });
        for key in ["scale", "offset", "valid"] {
            entry[key] = calibration_json(&in_force[0])[key].take();
        }
        entry
    };
    report.list("channels", all.iter().map(entry));
}

fn calibration_json(calibration: &Calibration) -> Value {
    json!({"from": calibration.from.map(iso), "scale": calibration.scale, "offset": calibration.offset, "valid": calibration.valid})
}
