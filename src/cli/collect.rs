//! `campo-cli collect`: saved stations, each port's in turn and the ports side by side.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use clap::{ArgMatches, Command};

use super::context::StatusLine;
use super::station::record_entry;
use super::usage::{self, flag, operand};
use super::{Context, Failure, Report, link_options};
use crate::engine::{Engine, Event, JobError, Request, Trigger, Update, is_due};
use crate::modem::Step;
use crate::stations::{Station, StationName};
use crate::store::{CollectionRecord, History, Outcome, Settings};
use crate::text::{Explain, Problem, Text, problem, tr};

/// A signal wakes nobody, so it is looked for this often.
const SIGNAL_POLL: Duration = Duration::from_millis(50);

pub fn command(text: Text) -> Command {
    usage::command(text, "collect", "collect").args([
        operand(text, "name").required(false).num_args(0..),
        flag(text, "due"),
        link_options::gateway_wait(text),
    ])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, now, mut engine) = (context.text, context.environment.clock.zoned(), context.start_engine());
    if let Some(error) = engine.settings_error().filter(|_| engine.settings().stations.is_empty()) {
        return Err(context.fail(error));
    }
    let trigger = if matches.get_flag("due") { Trigger::Due } else { Trigger::Asked };
    let names = chosen(context, engine.settings(), matches, trigger)?;
    link_options::apply_gateway_wait(context, matches);
    let Results { mut records, postponed } = collect(context, &mut engine, &names, trigger);
    let collected: Vec<_> = names.iter().filter_map(|name| Some((name, records.remove(name)?))).collect();

    let mut report = Report::default();
    if collected.is_empty() && postponed.is_empty() {
        report.line(tr!(text, if trigger == Trigger::Due { "collect-none-due" } else { "collect-nothing" }));
    }
    let (mut entries, mut rows) = (Vec::new(), Vec::new());
    for (name, record) in &collected {
        let mut entry = record_entry(text, record, &now);
        entry["name"] = name.as_str().into();
        entries.push(entry);
        rows.push(vec![name.to_string(), text.record(record)]);
        if let Some(problem) = text.problems_of(record) {
            report.warn(Problem { what: format!("{name}: {}", problem.what), ..problem });
        }
    }
    for name in &postponed {
        report.warn(problem!(text, "collect-postponed", name = name.as_str()));
    }
    report.table(&rows);
    report.key("stations", entries);
    report.key("postponed", postponed.iter().map(StationName::as_str).collect::<Vec<_>>());

    if context.cancel_on_signal().is_cancelled() {
        return Err(context.fail(&JobError::CANCELLED).after(report));
    }
    send_alerts(context, &mut engine, &mut report);
    // Whoever names stations has no use for the mistakes in others.
    let mistakes = if matches.contains_id("name") { &[] } else { &engine.settings().mistakes[..] };
    let failures = collected.iter().filter(|(_, record)| record.result.is_failure());
    let failed: Vec<&str> = failures.map(|(name, _)| name.as_str()).collect();
    let summary = (!failed.is_empty()).then(|| {
        let names = text.names(&failed);
        problem!(text, "error-collect-failed", failed = failed.len(), count = collected.len(), names = names)
    });
    report.fail_with(summary.into_iter().chain(mistakes.iter().map(|mistake| mistake.explain(text))))
}

/// Returns the stations to collect, in the order of the settings.
fn chosen(
    context: &Context,
    settings: &Settings,
    matches: &ArgMatches,
    trigger: Trigger,
) -> Result<Vec<StationName>, Failure> {
    let named = matches.get_many::<String>("name").into_iter().flatten();
    let named: Result<HashSet<_>, _> =
        named.map(|name| settings.station(name).map(|station| &station.name)).collect();
    let (named, now) = (named.map_err(|error| context.fail(&error))?, context.environment.clock.zoned());
    let is_chosen = |station: &&Station| {
        if named.is_empty() { station.can_be_collected() } else { named.contains(&station.name) }
    };
    // A scheduled station whose history cannot be read stays, to fail with the reason.
    let is_wanted = |station: &&Station| {
        let history = || History::load(&context.environment.home, &station.name).unwrap_or_default();
        trigger == Trigger::Asked || is_due(station, &history(), &now)
    };
    Ok(settings
        .stations
        .iter()
        .filter(is_chosen)
        .filter(is_wanted)
        .map(|station| station.name.clone())
        .collect())
}

/// A station is in neither if another process has collected it meanwhile.
#[derive(Default)]
struct Results {
    records: HashMap<StationName, CollectionRecord>,
    postponed: Vec<StationName>,
}

fn collect(context: &Context, engine: &mut Engine, names: &[StationName], trigger: Trigger) -> Results {
    let (cancel, (sender, events)) = (context.cancel_on_signal(), mpsc::channel());
    let (bar, mut finished, mut results) = (StatusLine::new(context.text), 0, Results::default());
    let mut export_warnings = Vec::new();
    for name in names {
        engine.collect(name, trigger);
    }
    let gateways =
        names.iter().filter_map(|name| engine.settings().station(name.as_str()).ok()?.port.gateway());
    if let Some(wait) = gateways.map(|gateway| context.environment.switchboard.wait_for(gateway)).max() {
        bar.show(None, context.text.step(Step::AwaitingGateway(wait)));
    }
    loop {
        while let Some(update) = engine.next_update() {
            if let Update::ExportFailed(name, warning) = update {
                export_warnings.push((name, warning));
            }
        }
        engine.start_work(|station, job| {
            let (sender, name) = (sender.clone(), station.name.clone());
            let emit = Arc::new(move |event| _ = sender.send((name.clone(), event)));
            Request { station, job, cancel: cancel.clone(), trace: context.trace.clone(), emit }
        });
        for (name, event) in events.try_iter() {
            match event {
                Event::Started => bar.show(Some(finished as f32 / names.len() as f32), name.to_string()),
                Event::Collected(record) => _ = results.records.insert(name, record),
                Event::Postponed => results.postponed.push(name),
                Event::Finished(outcome) => {
                    finished += 1;
                    if let Err(error) = outcome {
                        results.records.entry(name).or_insert_with(|| not_begun(context, &error));
                    }
                }
                _ => {}
            }
        }
        if engine.is_idle() {
            break;
        }
        if cancel.is_cancelled() {
            engine.cancel_exports();
            // Those that wait for a gateway would otherwise go on waiting.
            context.environment.switchboard.set_wait(Duration::ZERO);
        }
        std::thread::park_timeout(SIGNAL_POLL);
    }
    for (name, warning) in export_warnings {
        results.records.entry(name).or_default().warnings.push(warning);
    }
    results
}

/// Raises every station's alerts, and tries once to send each destination what waits for it.
fn send_alerts(context: &Context, engine: &mut Engine, report: &mut Report) {
    let (text, cancel, mut waiting) = (context.text, context.cancel_on_signal(), 0);
    engine.review_stations();
    while !cancel.is_cancelled() {
        while let Some(update) = engine.next_update() {
            if let Update::Health(_, health) = update {
                waiting += health.alerts.unacknowledged().count();
                if let Some(error) = &health.alerts_error {
                    report.warn(text.unchecked(error));
                }
            }
        }
        if engine.send_waiting_once() {
            break;
        }
        std::thread::park_timeout(SIGNAL_POLL);
    }
    report.key("unacknowledged", waiting);
    if waiting > 0 {
        report.line(tr!(text, "cli-alerts-waiting", count = waiting));
    }
    if let Some(error) = engine.destinations_error() {
        report.warn(error.explain(text));
    }
    for state in engine.destinations() {
        if let Some(failure) = &state.sending.failure {
            report.warn(text.not_sent(state.saved.name(), failure));
        }
    }
}

fn not_begun(context: &Context, error: &JobError) -> CollectionRecord {
    let cancelled = *error == JobError::CANCELLED;
    CollectionRecord {
        start: context.environment.clock.zoned().timestamp(),
        result: if cancelled { Outcome::Cancelled } else { Outcome::Failed },
        failure: (!cancelled).then(|| (context.environment.translator.problem)(error)),
        ..CollectionRecord::default()
    }
}
