//! `campo-cli sdi`: the SDI 02 module and its card.

mod jobs;
mod results;
mod simulate;

use std::path::PathBuf;

use clap::{ArgMatches, Command, value_parser};

use self::results::Results;
use super::Commands;
use crate::cli::context::Runner;
use crate::cli::usage::{self, flag, operand, option};
use crate::cli::{Context, Failure, Report, clock, link_options};
use crate::devices::sdi::{SdiError, SettingKey};
use crate::engine::{Job, JobError, SdiJob};
use crate::stations::{Kind, StationName};
use crate::text::{Text, tr};

/// Returns the name and the placeholder of the option for `key`. Without `set-`, an option sets the PC's port.
fn setting_option(key: SettingKey) -> (&'static str, &'static str) {
    match key {
        SettingKey::Interface => ("set-interface", "serial|i2c"),
        SettingKey::Baud => ("set-baud", "RATE"),
        SettingKey::Parity => ("set-parity", "none|even|odd"),
        SettingKey::StopBits => ("set-stop-bits", "1|2"),
        SettingKey::Flow => ("set-flow", "none|rts-cts|xon-xoff"),
        SettingKey::Address => ("set-address", "0..254"),
        SettingKey::Wait => ("set-timeout", "0..250|255"),
    }
}

pub const COMMANDS: Commands = Commands { own: (command, run), simulate: (simulate::command, simulate::run) };

fn command(text: Text) -> Command {
    let command = |name: &'static str| usage::command(text, name, &format!("sdi-{name}"));
    let (remote, recursive) = (|| operand(text, "remote"), || flag(text, "recursive").short('r'));
    let local = || operand(text, "local").value_parser(value_parser!(PathBuf));
    let settings = SettingKey::ALL.map(|key| {
        let (name, value) = setting_option(key);
        option(text, name, value).value_parser(move |value: &str| key.parse(value).ok_or(""))
    });
    let commands = [
        command("ls").arg(operand(text, "dir").required(false)),
        command("get").args([remote(), local(), recursive(), flag(text, "resume"), flag(text, "verify")]),
        command("put").args([local(), remote(), recursive(), flag(text, "short-names")]),
        command("mv").args([remote(), operand(text, "new_name")]),
        command("rm").args([remote(), recursive()]),
        command("mkdir").arg(operand(text, "dir")),
        command("rmdir").arg(operand(text, "dir")),
        command("format"),
        command("status"),
        command("clear-errors"),
        clock::command(text),
        command("sram").args(jobs::sram_arguments(text)),
        command("config").args(settings).arg(usage::choice(text, "preset", &["sl-data", "factory"])),
        command("self-test").arg(jobs::size_argument(text)),
        command("close-handles"),
    ];
    usage::family(text, "sdi", commands).args(link_options::arguments(text, Kind::Sdi))
}

fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    let (name, matches) = matches.subcommand().unwrap_or(("status", matches));
    let (station, persistence) = link_options::station(context, Kind::Sdi, matches)?;
    let job = jobs::parse(text, name, matches)?;
    let name = station.name.clone();
    context.confirm_if(text.sdi_question(&job, &name))?;
    let script = |run: &mut Runner<'_>| run_with_questions(context, &name, job.clone(), run);
    let (results, mut run) =
        context.run_jobs(station, persistence, Results::default(), results::on_event, script);
    results.describe(text, &job, run.failure.is_none(), &mut run.report);
    run.into_result()
}

/// Runs `job`, and asks the two questions that depend on the module's answer: whether to replace a file, and whether to
/// close its handles. Nothing has been changed when they are asked.
fn run_with_questions(
    context: &Context,
    station: &StationName,
    mut job: SdiJob,
    run: &mut Runner<'_>,
) -> Result<(), Failure> {
    let text = context.text;
    let mut may_close = context.can_confirm();
    loop {
        match (run(&Job::Sdi(job.clone())), &mut job) {
            (Err(JobError::Sdi(SdiError::WouldReplace(path))), SdiJob::Upload(request))
                if !request.replace =>
            {
                context.confirm(&tr!(text, "sdi-ask-replace", path = path.to_string()))?;
                request.replace = true;
            }
            (Err(JobError::Sdi(SdiError::NoFreeHandle)), _) if std::mem::take(&mut may_close) => {
                context.confirm(&text.sdi_question(&SdiJob::CloseHandles, station).unwrap_or_default())?;
                run(&Job::Sdi(SdiJob::CloseHandles)).map_err(|error| context.fail(&error))?;
            }
            (outcome, _) => return outcome.map_err(|error| context.fail(&error)),
        }
    }
}
