//! `campo-cli dlg configure`.

use std::io::{IsTerminal, Write as _};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use clap::{ArgAction, ArgMatches, Command};
use serde_json::{Map, Value, json};

use crate::cli::context::{Runner, StatusLine};
use crate::cli::usage::{self, flag, option, path_option, seconds};
use crate::cli::{Context, Failure, Report, link_options};
use crate::devices::dlg::setup::{
    Channel, ChannelKind, Key, Part, Settings, Stage, TestControl, TestOrder, TestView, ValueError,
};
use crate::engine::dlg_setup::{SetupEvent, SetupJob, Write};
use crate::engine::{DlgEvent, Event};
use crate::logfile::Replacement;
use crate::stations::Kind;
use crate::store::{self, dlg_file};
use crate::text::{Explain, Text, iso, tr};

const USUAL_WAIT: Duration = Duration::from_secs(60);
const USUAL_TEST_TIME: Duration = Duration::from_secs(5);

pub fn command(text: Text) -> Command {
    let output = |typed: &str| {
        let channel = Channel::parse(typed).or_else(|| Channel::parse(&format!("OUT{typed}")));
        channel.filter(|channel| channel.kind == ChannelKind::Output).ok_or("")
    };
    usage::command(text, "configure", "dlg-configure").args([
        option(text, "set", "KEY=VALUE").action(ArgAction::Append).help(tr!(text, "cli-dlg-set")),
        path_option(text, "load"),
        path_option(text, "save").help(tr!(text, "cli-dlg-save")),
        seconds(text, "wait", 0.0..=86_400.0).help(tr!(text, "cli-dlg-wait")),
        flag(text, "test"),
        seconds(text, "test-time", 0.5..=3600.0).requires("test"),
        option(text, "relay", "OUT1").action(ArgAction::Append).value_parser(output).requires("test"),
    ])
}

/// Collects the edits from `--load` and `--set`, and checks them all before the port is opened.
fn edits(context: &Context, matches: &ArgMatches) -> Result<Settings, Failure> {
    let loaded =
        matches.get_one::<PathBuf>("load").map(|path| dlg_file::load(&context.environment.home, path));
    let mut edits = loaded.transpose().map_err(|error| context.fail(&error))?.unwrap_or_default();
    for pair in matches.get_many::<String>("set").into_iter().flatten() {
        let outcome = match pair.split_once('=') {
            Some((key, value)) => key.parse().and_then(|key| edits.set(key, value)),
            None => pair.parse().and_then(|key| Err(ValueError::Invalid(key))),
        };
        outcome.map_err(|error| Failure::usage(error.explain(context.text)))?;
    }
    Ok(edits)
}

/// Returns the orders that show each test for `each`, and close each of `relays` for as long.
fn test_orders(each: Duration, relays: &[Channel]) -> TestControl {
    let control = TestControl::default();
    for stage in Stage::ALL {
        control.order(TestOrder::GoTo(stage));
        if stage != Stage::Outputs {
            control.order(TestOrder::Watch(each));
            continue;
        }
        for &relay in relays {
            for order in [TestOrder::Switch(relay), TestOrder::Watch(each), TestOrder::Switch(relay)] {
                control.order(order);
            }
        }
    }
    control.order(TestOrder::Finish);
    control
}

#[derive(Default)]
struct Results {
    /// It is shared with the script, which asks about the changes.
    read: Arc<OnceLock<Settings>>,
    saved: Option<Settings>,
    tests: Option<TestView>,
}

fn on_event(results: &mut Results, event: Event, status: &StatusLine) {
    let Event::Dlg(DlgEvent::Setup(event)) = event else { return };
    match event {
        SetupEvent::Read(settings) => {
            status.clear();
            results.read.get_or_init(|| settings);
        }
        SetupEvent::Saved(settings) => results.saved = Some(settings),
        SetupEvent::Tests(view) => {
            status.show(None, status.text.dlg_test_line(&view));
            results.tests = Some(*view);
        }
    }
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, home, edits) = (context.text, &context.environment.home, edits(context, matches)?);
    let (station, persistence) = link_options::station(context, Kind::Dlg, matches)?;
    let logs = store::Settings::load(home).unwrap_or_default().data_files();
    let copy = matches.get_one::<PathBuf>("save").map(|path| Replacement::begin(path, &logs));
    let copy = copy.transpose().map_err(|error| context.fail(&error))?;
    let wait = matches.get_one("wait").copied().unwrap_or(USUAL_WAIT);
    let relays: Vec<Channel> = matches.get_many("relay").into_iter().flatten().copied().collect();
    let test_time = matches.get_one("test-time").copied().unwrap_or(USUAL_TEST_TIME);
    let tests = matches.get_flag("test").then(|| test_orders(test_time, &relays));
    if std::io::stderr().is_terminal() && station.phone.is_none() {
        _ = writeln!(std::io::stderr(), "{}", tr!(text, "cli-dlg-switch-on"));
    }

    let (results, mut changes) = (Results::default(), Settings::default());
    let (read, name) = (results.read.clone(), station.name.clone());
    let script = |run: &mut Runner<'_>| {
        run(&SetupJob { wait, write: None }.into()).map_err(|error| context.fail(&error))?;
        let old = read.get().cloned().unwrap_or_default();
        let refuse = |error: ValueError| Failure::usage(error.explain(text));
        changes = old.changes(&edits).map_err(refuse)?;
        if let Some(&relay) = relays.iter().find(|relay| old.get(Key::Of(**relay, Part::Name)).is_none()) {
            return Err(refuse(ValueError::NoChannel(relay)));
        }
        if changes.is_empty() && tests.is_none() {
            return Ok(());
        }
        let write = Write { old, changes: changes.clone(), tests };
        let mut question = text.dlg_write_question(&write, &name, "; ");
        if !relays.is_empty() {
            question = format!("{} {question}", tr!(text, "dlg-setup-relay-warning"));
        }
        context.confirm(&question)?;
        run(&SetupJob { wait, write: Some(Box::new(write)) }.into()).map_err(|error| context.fail(&error))
    };
    let (results, mut run) = context.run_jobs(station, persistence, results, on_event, script);

    let is_saved = results.saved.is_some();
    let present = results.saved.as_ref().or(read.get().filter(|_| run.failure.is_none()));
    let Some(settings) = present else { return run.into_result() };
    describe(text, &mut run.report, settings, &changes, is_saved);
    if let Some(view) = &results.tests {
        describe_tests(text, &mut run.report, settings, view);
    }
    run.report.line(match (is_saved, edits.is_empty()) {
        (true, _) => format!("{} {}", tr!(text, "dlg-setup-saved"), tr!(text, "dlg-setup-switch-off")),
        (false, true) => tr!(text, "dlg-setup-still-waiting"),
        (false, false) => format!("{} {}", tr!(text, "dlg-setup-same"), tr!(text, "dlg-setup-still-waiting")),
    });
    if let Some(Err(error)) = copy.map(|copy| copy.finish_with(dlg_file::text_of(home, settings).as_bytes()))
    {
        run.failure = run.failure.or(Some(context.fail(&error)));
    }
    run.into_result()
}

fn describe(text: Text, report: &mut Report, settings: &Settings, changes: &Settings, is_saved: bool) {
    let entries = settings.iter().map(|(key, value)| (key.to_string(), value.into()));
    report.key("settings", entries.collect::<Map<_, Value>>());
    report.list("changed", changes.iter().map(|(key, _)| key.to_string()));
    report.key("saved", is_saved);
    let listed = settings.iter().filter(|(key, _)| !is_saved || changes.get(*key).is_some());
    let row = |(key, value): (Key, &str)| {
        let meaning = matches!(key, Key::Of(channel, Part::Type) if channel.kind == ChannelKind::Analog);
        let value = if meaning { text.dlg_value(key, value) } else { value.to_owned() };
        vec![key.to_string(), value]
    };
    report.table(&listed.map(row).collect::<Vec<_>>());
}

fn describe_tests(text: Text, report: &mut Report, settings: &Settings, view: &TestView) {
    let values =
        view.values.iter().map(|(channel, value)| (channel.to_string(), value.parse::<f64>().ok().into()));
    let clock = view.clock.and_then(|clock| clock.device).map(iso);
    let drift = view.clock.and_then(|clock| clock.drift()).map(|drift| drift.as_secs());
    report.key(
        "tests",
        json!({ "values": values.collect::<Map<_, Value>>(), "clock": clock, "drift_seconds": drift }),
    );
    let name = |channel| settings.get(Key::Of(channel, Part::Name)).unwrap_or_default().to_owned();
    let rows =
        view.values.iter().map(|(channel, value)| vec![channel.to_string(), name(*channel), value.clone()]);
    report.table(&rows.collect::<Vec<_>>());
    if let Some(clock) = view.clock {
        report.line(format!("{}: {}", tr!(text, "clock"), text.clock_reading(clock)));
    }
}
