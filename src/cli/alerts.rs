//! `campo-cli alerts`: listing and acknowledging them.

use std::collections::HashSet;

use clap::{ArgMatches, Command};

use super::usage::{self, flag, operand};
use super::{Context, Failure, Report, notify};
use crate::engine::{StationHealth, onlooker_awake_for, review};
use crate::notify::alert_json;
use crate::stations::StationName;
use crate::store::{Alert, Alerts, Settings};
use crate::text::{Explain, Problem, Text, problem, tr};

pub fn command(text: Text) -> Command {
    let all = |help| flag(text, "all").help(tr!(text, help));
    let ids = operand(text, "id")
        .num_args(1..)
        .required(false)
        .required_unless_present("all")
        .conflicts_with("all");
    let commands = [
        usage::command(text, "list", "alerts-list").arg(all("cli-list-all")),
        usage::command(text, "ack", "alerts-ack").args([ids, all("cli-ack-all")]),
    ];
    usage::family(text, "alerts", commands)
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, mut report) = (context.text, Report::default());
    let settings = Settings::load(&context.environment.home).map_err(|error| context.fail(&error))?;
    let mut problems: Vec<Problem> = settings.mistakes.iter().map(|mistake| mistake.explain(text)).collect();
    let (mut alerts, awake_for) = (Vec::new(), onlooker_awake_for(&context.environment.home));
    for station in &settings.stations {
        // An alert that was raised only now must not be acknowledged unseen.
        let health = match matches.subcommand_name() {
            Some("ack") => StationHealth::load(&context.environment.home, station),
            _ => review(&context.environment, station, awake_for),
        };
        problems.extend(health.alerts_error.iter().map(|error| text.unchecked(error)));
        alerts.extend(health.alerts.list.into_iter().map(|alert| (&station.name, alert)));
    }
    alerts.sort_by_key(|(_, alert)| alert.period().0);
    match matches.subcommand() {
        Some(("ack", matches)) => acknowledge(context, matches, &alerts, &mut report)?,
        Some((_, matches)) => {
            alerts.retain(|(_, alert)| matches.get_flag("all") || !alert.acknowledged);
            list(text, &alerts, problems.is_empty(), &mut report);
            notify::warn_of_undelivered(context, &mut report);
        }
        None => {}
    }
    report.fail_with(problems.into_iter())
}

fn list(text: Text, alerts: &[(&StationName, Alert)], is_complete: bool, report: &mut Report) {
    if alerts.is_empty() && is_complete {
        report.line(tr!(text, "alerts-none"));
    }
    let row = |(station, alert): &(&StationName, Alert)| {
        let mark = alert.acknowledged.then(|| tr!(text, "alert-acknowledged"));
        vec![alert.id.clone(), station.to_string(), text.alert(alert).what, mark.unwrap_or_default()]
    };
    report.table(&alerts.iter().map(row).collect::<Vec<_>>());
    report.list("alerts", alerts.iter().map(|(station, alert)| alert_json(text, station, alert)));
}

/// If one id is unknown, nothing is acknowledged.
fn acknowledge(
    context: &Context,
    matches: &ArgMatches,
    alerts: &[(&StationName, Alert)],
    report: &mut Report,
) -> Result<(), Failure> {
    let text = context.text;
    let ids: Vec<String> =
        matches.get_many::<String>("id").into_iter().flatten().map(|id| id.to_lowercase()).collect();
    if let Some(unknown) = ids.iter().find(|id| alerts.iter().all(|(_, alert)| alert.id != **id)) {
        return Err(problem!(text, "error-no-such-alert", id = unknown).into());
    }
    let is_chosen = |alert: &Alert| !alert.acknowledged && (ids.is_empty() || ids.contains(&alert.id));
    let stations: HashSet<_> =
        alerts.iter().filter(|(_, alert)| is_chosen(alert)).map(|(station, _)| *station).collect();
    let mut count = 0;
    for station in stations {
        count += Alerts::acknowledge(&context.environment.home, station, is_chosen)
            .map_err(|error| context.fail(&error))?;
    }
    report.key("acknowledged", count);
    report.line(tr!(text, "alerts-acknowledged", count = count));
    Ok(())
}
