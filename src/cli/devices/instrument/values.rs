//! `modbus values`, `watch` and `write`.

use std::io::Write;
use std::time::Duration;

use clap::{Arg, ArgMatches, value_parser};
use serde_json::{Map, Value};

use super::to_json;
use crate::cli::context::{Run, Runner, StatusLine};
use crate::cli::devices::registers::check_unlocked;
use crate::cli::usage::{self, option, seconds};
use crate::cli::{Context, Failure, Report};
use crate::devices::instrument::{Point, Reading};
use crate::engine::{
    Event, InstrumentJob, Job, JobError, Persistence, RegisterEvent, RegisterJob, RegisterWrite,
};
use crate::link::{Cancel, Clock, SystemClock};
use crate::modbus::ModbusError;
use crate::stations::{InputError, Station};
use crate::text::{Explain, Text, problem, tr};

type Target = (Station, Persistence);

#[derive(Default)]
struct Results {
    latest: Option<Reading>,
    rounds: u64,
    /// So many rounds have read every point.
    whole_rounds: u64,
    /// Each reading is printed if this is set, and it is cancelled when standard output closes.
    prints: Option<Cancel>,
}

fn on_event(results: &mut Results, event: Event, bar: &StatusLine) {
    let Event::Instrument(reading) = event else { return };
    if let Some(cancel) = &results.prints {
        bar.clear();
        let shown = |(point, value): (&Point, _)| format!("{}={}", point.name, bar.text.point_value(value));
        let line = reading.iter().map(shown).collect::<Vec<_>>().join("  ");
        if writeln!(std::io::stdout(), "{:.1}  {line}", SystemClock.civil().time()).is_err() {
            cancel.cancel();
        }
    }
    results.rounds += 1;
    results.whole_rounds += u64::from(reading.read_count() == reading.points.len());
    results.latest = Some(reading);
}

pub fn read(context: &Context, (station, persistence): Target) -> Result<Report, Failure> {
    let (text, job) = (context.text, Job::Instrument(InstrumentJob::Read));
    let names: Vec<String> = station.points().iter().map(|point| point.name.to_string()).collect();
    let (results, mut run) = context.run_job(station, persistence, &job, on_event);
    run.report.key("values", names.into_iter().map(|name| (name, Value::Null)).collect::<Map<_, _>>());
    if let Some(reading) = &results.latest {
        let row = |(point, value): (&Point, _)| vec![point.name.to_string(), text.point_value(value)];
        run.report.figures(&reading.iter().map(row).collect::<Vec<_>>());
        describe(text, reading, &mut run);
    }
    run.into_result()
}

/// The first reason for an empty value is the command's failure, if no point has a value.
fn describe(text: Text, reading: &Reading, run: &mut Run) {
    let value = |(point, value): (&Point, &Result<_, _>)| {
        (point.name.to_string(), value.clone().map_or(Value::Null, to_json))
    };
    run.report.key("values", reading.iter().map(value).collect::<Map<_, _>>());
    let reason = |(point, value): (&Point, &Result<_, _>)| {
        Some((point.name.to_string(), text.why_unread(value.as_ref().err()?).code.into()))
    };
    run.report.key("unread", reading.iter().filter_map(reason).collect::<Map<_, _>>());
    for problem in reading.problems().iter().skip(usize::from(reading.read_count() == 0)) {
        run.report.warn(problem.explain(text));
    }
}

pub fn watch_arguments(text: Text) -> [Arg; 3] {
    [
        seconds(text, "period", 0.0..=86_400.0).help(tr!(text, "cli-round-period")),
        option(text, "count", "N")
            .value_parser(value_parser!(u64).range(1..))
            .help(tr!(text, "cli-round-count")),
        seconds(text, "duration", 0.0..=1e9),
    ]
}

pub fn watch(
    context: &Context,
    (station, persistence): Target,
    matches: &ArgMatches,
) -> Result<Report, Failure> {
    let job = Job::Instrument(InstrumentJob::Poll {
        period: matches.get_one("period").copied().unwrap_or(Duration::from_secs(1)),
        rounds: matches.get_one("count").copied(),
        length: matches.get_one("duration").copied(),
    });
    let script = |run: &mut Runner<'_>| match run(&job) {
        // Ctrl-C is the usual way to end a watch, so it is no failure.
        Err(error) if error == JobError::CANCELLED => Ok(()),
        outcome => outcome.map_err(|error| context.fail(&error)),
    };
    let results =
        Results { prints: (!context.json).then(|| context.cancel_on_signal()), ..Results::default() };
    let (results, mut run) = context.run_jobs(station, persistence, results, on_event, script);
    run.report.key("rounds", results.rounds);
    run.report.key("whole_rounds", results.whole_rounds);
    if let Some(reading) = &results.latest {
        describe(context.text, reading, &mut run);
        run.failure = run.failure.or(reading.check().err().map(|error| context.fail(&error)));
    }
    run.into_result()
}

/// Finds the point with this name, or else reads `typed` as a point without one.
fn point_of(text: Text, station: &Station, typed: &str) -> Result<Point, Failure> {
    if let Some(point) = station.points().named(typed) {
        return Ok(point.clone());
    }
    if !typed.contains(':') {
        let names: Vec<&str> = station.points().iter().map(|point| point.name.as_str()).collect();
        return Err(Failure::usage(problem!(
            text,
            "error-point-unknown",
            name = typed,
            names = names.join(", ")
        )));
    }
    Point::parse(&format!("{typed}={typed}"), station.modbus()).map_err(|error| {
        Failure::usage(InputError::InvalidItem(error.into(), typed.to_owned()).explain(text))
    })
}

pub fn write(
    context: &Context,
    (station, persistence): Target,
    matches: &ArgMatches,
) -> Result<Report, Failure> {
    let (text, typed) = (context.text, usage::word(matches, "value"));
    let point = point_of(text, &station, usage::word(matches, "target"))?;
    let (value, write) = RegisterWrite::of_point(&point, station.modbus(), typed)
        .map_err(|refusal| Failure::usage(text.write_refusal(&point, typed, refusal)))?;
    check_unlocked(text, &station, matches)?;
    let job = Job::Registers(RegisterJob::Write(RegisterWrite {
        force_multiple: matches.get_flag("multiple"),
        ..write.clone()
    }));
    let on_event = |held: &mut Option<Result<Vec<u16>, ModbusError>>, event, _: &StatusLine| {
        if let Event::Registers(RegisterEvent::ReadBack(read)) = event {
            *held = Some(read);
        }
    };
    let (held, mut run) = context.run_job(station, persistence, &job, on_event);
    let Some(held) = held else { return run.into_result() };
    run.report.key("written", to_json(value));
    let held_value = held.as_ref().ok().and_then(|words| point.encoding().decode(words));
    run.report.key("read_back", held_value.map(to_json));
    match text.read_back(&write, &held, Some(point.encoding())) {
        Ok(line) => run.report.line(line),
        // A register that takes commands may not be readable, and its slave did confirm the write.
        Err(problem) if held.is_err() => run.report.warn(problem),
        Err(problem) => run.failure = Some(problem.into()),
    }
    run.into_result()
}
