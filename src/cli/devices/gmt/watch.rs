//! `gmt watch`: polling slaves, printing what changes, and recording.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, value_parser};
use serde_json::{Map, Value, json};

use super::{plan, slave_option};
use crate::cli::context::{Runner, StatusLine};
use crate::cli::usage::{self, flag, option, seconds};
use crate::cli::{Context, Failure, Report};
use crate::devices::gmt::{self, GmtError, Recording, ScanPeriod, SlaveState};
use crate::engine::{Event, GmtEvent, GmtJob, Job, JobError, Persistence};
use crate::link::{Cancel, Clock, SystemClock};
use crate::modbus::Slave;
use crate::stations::Station;
use crate::text::{Explain, Text, tr};

pub fn arguments(text: Text) -> [Arg; 8] {
    [
        slave_option(text, "slave")
            .action(ArgAction::Append)
            .value_delimiter(',')
            .help(tr!(text, "cli-watched-slaves")),
        seconds(text, "period", ScanPeriod::SECONDS),
        option(text, "count", "N").value_parser(value_parser!(u64).range(1..)),
        seconds(text, "duration", 0.0..=1e9),
        usage::path_option(text, "file").help(tr!(text, "cli-recording-file")),
        flag(text, "record"),
        option(text, "record-every", "SECONDS")
            .value_parser(|value: &str| value.parse().ok().and_then(Recording::interval).ok_or("")),
        flag(text, "named-only"),
    ]
}

#[derive(Default)]
struct Results {
    /// Changes are printed if this is set, and it is cancelled when standard output closes. JSON leaves it unset.
    prints: Option<Cancel>,
    states: BTreeMap<Slave, SlaveState>,
    rows: u64,
    failure: Option<GmtError>,
}

pub fn run(
    context: &Context,
    mut station: Station,
    persistence: Persistence,
    matches: &ArgMatches,
) -> Result<Report, Failure> {
    let (text, mut plan) = (context.text, plan(context, &station, persistence)?);
    if let Some(slaves) = matches.get_many::<Slave>("slave") {
        plan.watched = slaves.copied().collect();
    } else if plan.watched.is_empty() {
        plan.watched.push(gmt::FACTORY_ADDRESS);
    }
    let period = matches
        .get_one::<std::time::Duration>("period")
        .and_then(|period| ScanPeriod::from_seconds(period.as_secs_f64()));
    plan.recording.every = matches.get_one("record-every").copied().unwrap_or(plan.recording.every);
    plan.recording.named_only |= matches.get_flag("named-only");
    let records = matches.get_flag("record") || matches.contains_id("file");
    station.file = matches.get_one::<PathBuf>("file").cloned().or(station.file);

    if (records && station.file.is_none())
        || (!records && (matches.contains_id("record-every") || matches.get_flag("named-only")))
    {
        return Err(usage::missing_file(text));
    }

    let jobs = [
        GmtJob::Watch(plan.watched.clone(), period.unwrap_or(plan.period)),
        GmtJob::Record(records.then_some(plan.recording)),
        GmtJob::Poll {
            turns: matches.get_one("count").copied(),
            length: matches.get_one("duration").copied(),
        },
    ];
    let script = |run: &mut Runner<'_>| match jobs.into_iter().try_for_each(|job| run(&Job::Gmt(job))) {
        // Ctrl-C is the usual way to end a watch, so it is no failure.
        Err(error) if error == JobError::CANCELLED => Ok(()),
        outcome => outcome.map_err(|error| context.fail(&error)),
    };
    let prints = (!context.json).then(|| context.cancel_on_signal());
    let results = Results { prints, ..Results::default() };
    let (results, mut run) = context.run_jobs(station, persistence, results, on_event, script);

    run.report.list("slaves", results.states.iter().map(|(&slave, state)| entry(slave, state)));
    run.report.key("rows", results.rows);
    if records {
        run.report.line(tr!(text, "rows-recorded", rows = results.rows, count = text.count(results.rows)));
    }

    let least = matches.get_one("count").copied().unwrap_or(1);
    let is_silent = |state: &SlaveState| state.readings < least && state.misses_in_a_row > 0;
    let silent = results.states.iter().filter(|(_, state)| is_silent(state));
    let mut silent = silent.map(|(&slave, state)| state.silence(slave));
    let all_silent = results.states.values().all(is_silent);
    let failure = results.failure.or_else(|| all_silent.then(|| silent.next()).flatten());
    silent.for_each(|error| run.report.warn(error.explain(text)));
    run.failure = run.failure.or(failure.map(|error| context.fail(&error)));
    run.into_result()
}

fn entry(slave: Slave, state: &SlaveState) -> Value {
    let values: Map<_, _> =
        state.values.iter().map(|(signal, &value)| (signal.to_string(), value.into())).collect();
    json!({
        "address": slave.number(),
        "model": state.identity.as_ref().and_then(|identity| identity.model).map(|model| model.name),
        "answering": state.contact.is_alive(),
        "values": values,
        "readings": state.readings,
        "timeouts": state.timeouts,
        "bad_replies": state.bad_replies,
        "exceptions": state.exceptions,
    })
}

fn on_event(results: &mut Results, event: Event, bar: &StatusLine) {
    match event {
        Event::Gmt(GmtEvent::State(slave, state)) => {
            let before = results.states.remove(&slave).unwrap_or_default();
            let changed =
                state.values.iter().filter(|(signal, value)| before.values.get(signal) != Some(value));
            let contact = (state.contact != before.contact).then(|| bar.text.contact(state.contact));
            let words: Vec<String> = contact
                .into_iter()
                .chain(changed.map(|(signal, value)| format!("{signal}={value}")))
                .collect();
            if let Some(cancel) = results.prints.as_ref().filter(|_| !words.is_empty()) {
                bar.clear();
                let line =
                    format!("{:.1}  {:3}  {}", SystemClock.civil().time(), slave.number(), words.join(" "));
                if writeln!(std::io::stdout(), "{line}").is_err() {
                    cancel.cancel();
                }
            }
            results.states.insert(slave, state);
        }
        Event::Recording(Some(rows)) => results.rows = rows,
        Event::Gmt(GmtEvent::RecordingEnded(failure)) => results.failure = failure,
        _ => {}
    }
}
