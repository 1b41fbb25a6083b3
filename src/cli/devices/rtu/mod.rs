//! `campo-cli rtu`: the Seneca microRTU-PC.

mod config;
mod results;
mod simulate;
mod sms;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Arg, ArgMatches, Command};

use self::results::Results;
use super::Commands;
use crate::cli::usage::{self, choice, flag, operand, option, path_option, seconds, words};
use crate::cli::{Context, Failure, Report, clock, link_options};
use crate::devices::clock::DeviceTime;
use crate::devices::rtu::{self, DayReport, Download, Log};
use crate::engine::{Job, RtuJob};
use crate::logfile::{FileError, Stamp};
use crate::stations::{Kind, Station};
use crate::text::{Explain, Text, tr};

const USUAL_WAIT: Duration = Duration::from_secs(600);

/// Returns the options of every command that may erase the logs.
fn erasure_arguments(text: Text) -> [Arg; 2] {
    [path_option(text, "file").help(tr!(text, "cli-rtu-minute-file")), flag(text, "no-download")]
}

pub const COMMANDS: Commands = Commands { own: (command, run), simulate: (simulate::command, simulate::run) };

fn command(text: Text) -> Command {
    let command = |name: &'static str| usage::command(text, name, &format!("rtu-{name}"));
    let time = |name| option(text, name, "\"dd/mm/yyyy hh:mm:ss\"");
    let names: Vec<&str> = rtu::Command::all().map(|command| command.1).collect();
    let commands = [
        command("status"),
        command("download").args([
            choice(text, "log", &Log::IN_UNIT.map(Log::code)),
            path_option(text, "file"),
            time("start"),
            flag(text, "start-over"),
        ]),
        command("report").arg(path_option(text, "file")),
        config::command(text),
        clock::command(text),
        command("output").args([words(text, "output", &["1", "2"]), words(text, "state", &["on", "off"])]),
        command("command").arg(words(text, "command", &names)).args(erasure_arguments(text)),
        command("record").arg(time("at").help(tr!(text, "cli-rtu-at"))),
        sms::command(text),
        command("answer").args([
            path_option(text, "file").help(tr!(text, "cli-rtu-minute-file")),
            seconds(text, "wait", 1.0..=86_400.0).help(tr!(text, "cli-rtu-wait")),
        ]),
        command("decode-sms").arg(operand(text, "text").allow_hyphen_values(true)),
    ];
    usage::family(text, "rtu", commands).args(link_options::arguments(text, Kind::Rtu))
}

fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    let (name, matches) = matches.subcommand().unwrap_or(("status", matches));
    match name {
        "decode-sms" => return sms::decode(text, usage::word(matches, "text")),
        "sms" => return sms::run(context, matches),
        "config" => return config::run(context, matches),
        "report" => return Ok(results::days(text, &saved_days(context, matches)?)),
        _ => {}
    }
    let (mut station, persistence) = link_options::station(context, Kind::Rtu, matches)?;
    let time = |name| {
        let parsed = matches.get_one::<String>(name).map(|time| time.parse::<DeviceTime>()).transpose();
        parsed.map_err(|error| Failure::usage(error.explain(text)))
    };
    let job = match name {
        "download" => {
            let log = Log::IN_UNIT
                .into_iter()
                .find(|log| log.code() == usage::word(matches, "log"))
                .unwrap_or(Log::Minute);
            RtuJob::Download(Download {
                log,
                file: file_for(text, matches, &station, log)?,
                start_over: matches.get_flag("start-over"),
                start: time("start")?.map(|DeviceTime(time)| Stamp::from(time)),
                scales: station.rtu().scales,
            })
        }
        "clock" => clock::setting(text, matches)?.map_or(RtuJob::Status, RtuJob::SetClock),
        "output" => RtuJob::Switch(
            usize::from(usage::word(matches, "output") == "2"),
            usage::word(matches, "state") == "on",
        ),
        "command" => {
            let command = rtu::Command::all()
                .find(|command| command.1 == usage::word(matches, "command"))
                .unwrap_or(rtu::Command::PLAIN[0]);
            command.check_route(station.phone.is_some()).map_err(|error| context.fail(&error))?;
            let save_first = saves_first(matches, &mut station) && command.erases_logs();
            RtuJob::Command { command, save_first }
        }
        "record" => RtuJob::Record(time("at")?),
        "answer" => {
            station.file = Some(file_for(text, matches, &station, Log::Minute)?);
            RtuJob::Answer(matches.get_one("wait").copied().unwrap_or(USUAL_WAIT))
        }
        _ => RtuJob::Status,
    };
    context.confirm_if(text.rtu_question(&job, &station))?;
    let scales = station.rtu().scales;
    let (results, mut run) = context.run_job(station, persistence, &Job::Rtu(job.clone()), Results::on_event);
    results.describe(text, &mut run, &job, scales, name == "clock");
    run.into_result()
}

/// Applies `--file` to `station`, and returns whether the logs are to be downloaded before they are erased.
fn saves_first(matches: &ArgMatches, station: &mut Station) -> bool {
    station.file = matches.get_one::<PathBuf>("file").cloned().or(station.file.take());
    station.file.is_some() && !matches.get_flag("no-download")
}

/// Returns the file given with `--file`, or else the station's file for `log`.
fn file_for(text: Text, matches: &ArgMatches, station: &Station, log: Log) -> Result<PathBuf, Failure> {
    let given = matches.get_one::<PathBuf>("file").cloned();
    given.or_else(|| Some(log.beside(station.file.as_deref()?))).ok_or_else(|| usage::missing_file(text))
}

/// Reads the days from `--file`, or else from the station's daily and SMS logs.
fn saved_days(context: &Context, matches: &ArgMatches) -> Result<Vec<DayReport>, Failure> {
    let mut paths = vec![saved_log(context, matches, Log::Daily)?, saved_log(context, matches, Log::Sms)?];
    paths.dedup();
    let scales = match matches.get_one::<String>("station") {
        Some(name) => link_options::saved_station(context, name)?.rtu().scales,
        None => [None; 2],
    };
    let paths: Vec<_> = paths.iter().map(PathBuf::as_path).collect();
    DayReport::read_all(&paths, scales).map_err(|error| context.fail(&error))
}

/// Finds the file for a command that only reads a saved log, and so needs no port.
fn saved_log(context: &Context, matches: &ArgMatches, log: Log) -> Result<PathBuf, Failure> {
    if let Some(file) = matches.get_one::<PathBuf>("file") {
        file.metadata().map_err(|error| context.fail(&FileError::from_io(file, &error)))?;
        return Ok(file.clone());
    }
    let name = matches.get_one::<String>("station").ok_or_else(|| usage::missing_file(context.text))?;
    file_for(context.text, matches, &link_options::saved_station(context, name)?, log)
}
