//! `campo-cli collect`: saved stations, each port's in turn and the ports side by side.

use std::sync::{Arc, mpsc};

use clap::{ArgMatches, Command};

use super::context::StatusLine;
use super::station::record_entry;
use super::usage::{self, flag, operand};
use super::{Context, Failure, Report};
use crate::engine::{Event, Job, JobError, Request, Trigger, Workers};
use crate::stations::Station;
use crate::store::{CollectionRecord, History, Outcome, Settings};
use crate::text::{Explain, Problem, Text, problem, tr};

/// Of the stations that failed, the last message names so many.
const NAMES_SHOWN: usize = 10;

pub fn command(text: Text) -> Command {
    usage::command(text, "collect", "collect")
        .args([operand(text, "name").required(false).num_args(0..), flag(text, "due")])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, now) = (context.text, context.environment.clock.zoned());
    let trigger = if matches.get_flag("due") { Trigger::Due } else { Trigger::Asked };
    let mistakes = Settings::load(&context.environment.home).unwrap_or_default().mistakes;
    let mut stations = chosen(context, matches)?;
    if trigger == Trigger::Due {
        // One whose history cannot be read stays, to fail with the reason.
        let is_due = |station: &Station| {
            let history = History::load(&context.environment.home, &station.name);
            station
                .collection
                .schedule
                .is_some_and(|schedule| history.map_or(true, |history| schedule.is_due(&history, &now)))
        };
        stations.retain(is_due);
    }
    let records = collect(context, &stations, trigger);
    let collected: Vec<(&Station, CollectionRecord)> =
        stations.iter().zip(records).filter_map(|(station, record)| Some((station, record?))).collect();

    let mut report = Report::default();
    if collected.is_empty() {
        report.line(if trigger == Trigger::Due {
            tr!(text, "collect-none-due")
        } else {
            tr!(text, "collect-nothing")
        });
    }
    let mut entries = Vec::new();
    for (station, record) in &collected {
        let mut entry = record_entry(text, record, &now);
        entry["name"] = station.name.as_str().into();
        entries.push(entry);
        if let Some(problem) = record.problem.as_ref().map(|problem| problem.explain(text)) {
            report.warn(Problem { what: format!("{}: {}", station.name, problem.what), ..problem });
        }
    }
    report.table(
        &collected
            .iter()
            .map(|(station, record)| vec![station.name.to_string(), text.record(record)])
            .collect::<Vec<_>>(),
    );
    report.key("stations", entries);

    let failed: Vec<&str> = collected
        .iter()
        .filter(|(_, record)| record.result.is_failure())
        .map(|(station, _)| station.name.as_str())
        .collect();
    if collected.iter().any(|(_, record)| record.result == Outcome::Cancelled) {
        return Err(context.fail(&JobError::CANCELLED).after(report));
    }
    if failed.is_empty() {
        return context.fail_on_mistakes(&mistakes, report);
    }
    let names = failed[..failed.len().min(NAMES_SHOWN)].join(", ")
        + if failed.len() > NAMES_SHOWN { ", …" } else { "" };
    Err(Failure::from(problem!(
        text,
        "error-collect-failed",
        failed = failed.len(),
        count = collected.len(),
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
fn collect(context: &Context, stations: &[Station], trigger: Trigger) -> Vec<Option<CollectionRecord>> {
    let (text, environment, cancel) = (context.text, &context.environment, context.cancel_on_signal());
    let (mut workers, (sender, events)) = (Workers::new(environment.clone()), mpsc::channel());
    for (index, station) in stations.iter().enumerate() {
        let sender = sender.clone();
        workers.submit(Request {
            station: station.clone(),
            job: Job::Collect(trigger, text.0),
            cancel: cancel.clone(),
            trace: context.trace.clone(),
            emit: Arc::new(move |event| _ = sender.send((index, event))),
        });
    }
    drop(sender);

    let (bar, mut finished, mut records) = (StatusLine::new(text), 0, vec![None; stations.len()]);
    // It ends when every request has been dropped.
    for (index, event) in events {
        match event {
            Event::Started => {
                bar.show(Some(finished as f32 / stations.len() as f32), stations[index].name.to_string())
            }
            Event::Collected(record) => records[index] = Some(record),
            Event::Finished(outcome) => {
                finished += 1;
                if let (None, Err(error)) = (&records[index], outcome) {
                    records[index] = Some(not_begun(context, &error));
                }
            }
            _ => {}
        }
    }
    records
}

fn not_begun(context: &Context, error: &JobError) -> CollectionRecord {
    let cancelled = *error == JobError::CANCELLED;
    CollectionRecord {
        start: context.environment.clock.zoned().timestamp(),
        result: if cancelled { Outcome::Cancelled } else { Outcome::Failed },
        problem: (!cancelled).then(|| (context.environment.translator.problem)(error)),
        ..CollectionRecord::default()
    }
}
