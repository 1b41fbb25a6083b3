//! `campo-cli collect`: saved stations, each port's in turn and the ports side by side.

use std::sync::{Arc, mpsc};

use clap::{ArgMatches, Command};

use super::context::Progress;
use super::station::visit_entry;
use super::usage::{self, flag, operand};
use super::{Context, Failure, Report};
use crate::stations::{Ending, History, Settings, Station, Visit};
use crate::text::{Explain, Problem, Text, problem, tr};
use crate::worker::{Event, Job, JobError, Occasion, Request, Workers};

/// Of the stations that failed, the last message names so many.
const NAMES_SHOWN: usize = 10;

pub fn command(text: Text) -> Command {
    usage::command(text, "collect", "collect")
        .args([operand(text, "name").required(false).num_args(0..), flag(text, "due")])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, now) = (context.text, context.environment.clock.zoned());
    let occasion = if matches.get_flag("due") { Occasion::Due } else { Occasion::Asked };
    let mut stations = chosen(context, matches)?;
    if occasion == Occasion::Due {
        // One whose history cannot be read stays, to fail with the reason.
        let is_due = |station: &Station| {
            let history = History::load(&context.environment.home, &station.name);
            station
                .routine
                .schedule
                .is_some_and(|schedule| history.map_or(true, |history| schedule.is_due(&history, &now)))
        };
        stations.retain(is_due);
    }
    let visits = collect(context, &stations, occasion);
    let visited: Vec<(&Station, Visit)> =
        stations.iter().zip(visits).filter_map(|(station, visit)| Some((station, visit?))).collect();

    let mut report = Report::default();
    if visited.is_empty() {
        report.line(if occasion == Occasion::Due {
            tr!(text, "collect-none-due")
        } else {
            tr!(text, "collect-nothing")
        });
    }
    let mut entries = Vec::new();
    for (station, visit) in &visited {
        let mut entry = visit_entry(text, visit, &now);
        entry["name"] = station.name.as_str().into();
        entries.push(entry);
        if let Some(problem) = visit.problem.as_ref().map(|problem| problem.explain(text)) {
            report.warn(Problem { what: format!("{}: {}", station.name, problem.what), ..problem });
        }
    }
    report.table(
        &visited
            .iter()
            .map(|(station, visit)| vec![station.name.to_string(), text.visit(visit)])
            .collect::<Vec<_>>(),
    );
    report.key("stations", entries);

    let failed: Vec<&str> = visited
        .iter()
        .filter(|(_, visit)| visit.result.is_failure())
        .map(|(station, _)| station.name.as_str())
        .collect();
    if visited.iter().any(|(_, visit)| visit.result == Ending::Cancelled) {
        return Err(context.fail(&JobError::CANCELLED).after(report));
    }
    if failed.is_empty() {
        return Ok(report);
    }
    let names = failed[..failed.len().min(NAMES_SHOWN)].join(", ")
        + if failed.len() > NAMES_SHOWN { ", …" } else { "" };
    Err(Failure::from(problem!(
        text,
        "error-collect-failed",
        failed = failed.len(),
        count = visited.len(),
        names = names
    ))
    .after(report))
}

fn chosen(context: &Context, matches: &ArgMatches) -> Result<Vec<Station>, Failure> {
    let mut settings = Settings::load(&context.environment.home).map_err(|error| context.fail(&error))?;
    let names: Vec<&String> = matches.get_many("name").into_iter().flatten().collect();
    names
        .iter()
        .try_for_each(|name| settings.station(name).map(drop))
        .map_err(|error| context.fail(&error))?;
    let is_named = |station: &Station| names.iter().any(|name| station.name.is(name));
    settings
        .stations
        .retain(|station| if names.is_empty() { station.can_be_collected() } else { is_named(station) });
    Ok(settings.stations)
}

/// A station has no visit if another process collected it meanwhile.
fn collect(context: &Context, stations: &[Station], occasion: Occasion) -> Vec<Option<Visit>> {
    let (text, environment, cancel) = (context.text, &context.environment, context.cancel_on_signal());
    let (mut workers, (sender, events)) = (Workers::new(environment.clone()), mpsc::channel());
    for (index, station) in stations.iter().enumerate() {
        let sender = sender.clone();
        workers.submit(Request {
            station: station.clone(),
            job: Job::Collect(occasion, text.0),
            cancel: cancel.clone(),
            trace: context.trace.clone(),
            emit: Arc::new(move |event| _ = sender.send((index, event))),
        });
    }
    drop(sender);

    let (bar, mut finished, mut visits) = (Progress::new(text), 0, vec![None; stations.len()]);
    // It ends when every request has been dropped.
    for (index, event) in events {
        match event {
            Event::Started => {
                bar.show(Some(finished as f32 / stations.len() as f32), stations[index].name.to_string())
            }
            Event::Visited(visit) => visits[index] = Some(visit),
            Event::Finished(outcome) => {
                finished += 1;
                if let (None, Err(error)) = (&visits[index], outcome) {
                    visits[index] = Some(not_begun(context, &error));
                }
            }
            _ => {}
        }
    }
    visits
}

fn not_begun(context: &Context, error: &JobError) -> Visit {
    let cancelled = *error == JobError::CANCELLED;
    Visit {
        start: context.environment.clock.zoned().timestamp(),
        result: if cancelled { Ending::Cancelled } else { Ending::Failed },
        problem: (!cancelled).then(|| (context.environment.phrases.problem)(error)),
        ..Visit::default()
    }
}
