//! `campo-cli backup` and `campo-cli restore`.

use std::path::PathBuf;

use clap::{ArgMatches, Command, value_parser};

use super::context::StatusLine;
use super::usage::{self, flag, operand, path_option};
use super::{Context, Failure, Report};
use crate::logfile::Monitor;
use crate::stations::StationName;
use crate::store::backup::{self, BackupError, Restore};
use crate::text::{Explain, Problem, Text, tr};

pub fn backup_command(text: Text) -> Command {
    let out = path_option(text, "out").required(true).help(tr!(text, "cli-backup-file"));
    usage::command(text, "backup", "backup").args([out, flag(text, "with-secrets")])
}

pub fn restore_command(text: Text) -> Command {
    let file = operand(text, "backup").value_parser(value_parser!(PathBuf));
    usage::command(text, "restore", "restore")
        .args([file, path_option(text, "data-folder").value_name("FOLDER")])
}

pub fn back_up(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (home, target) = (&context.environment.home, path(matches, "out").unwrap_or_default());
    let done = monitored(context, |monitor| {
        backup::back_up(home, &target, matches.get_flag("with-secrets"), monitor)
    })?;
    let mut report = report_of(context.text.backed_up(&done, &target));
    report.key("file", target.display().to_string());
    report.key("stations", done.stations);
    report.key("files", done.data_files);
    Ok(report)
}

pub fn restore(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, home, file) =
        (context.text, &context.environment.home, path(matches, "backup").unwrap_or_default());
    let folder = path(matches, "data-folder").unwrap_or_else(|| home.data_folder().to_owned());
    let restore = monitored(context, |monitor| Restore::prepare(home, &file, &folder, monitor))?;
    context.confirm_if(text.restore_question(&restore))?;
    let done = monitored(context, |monitor| restore.carry_out(context.environment.clock.civil(), monitor))?;
    let mut report = report_of(text.restored(&done, &folder));
    report.list("stations", done.stations.iter().map(StationName::as_str));
    report.key("files", done.data_files);
    report.list("old_files", done.kept_files.iter().map(|file| file.display().to_string()));
    Ok(report)
}

fn path(matches: &ArgMatches, name: &str) -> Option<PathBuf> {
    matches.get_one(name).cloned()
}

fn monitored<T>(
    context: &Context,
    work: impl FnOnce(&Monitor<'_>) -> Result<T, BackupError>,
) -> Result<T, Failure> {
    let (bar, cancel) = (StatusLine::new(context.text), context.cancel_on_signal());
    work(&Monitor { cancel: &cancel, progress: &|done| bar.show(Some(done), String::new()) }).map_err(
        |error| match error {
            BackupError::NotZip(_) => Failure::usage(error.explain(context.text)),
            _ => context.fail(&error),
        },
    )
}

fn report_of((line, warnings): (String, Vec<Problem>)) -> Report {
    let mut report = Report::default();
    report.line(line);
    for warning in warnings {
        report.warn(warning);
    }
    report
}
