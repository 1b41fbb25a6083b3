//! Completions and man pages, made from the commands themselves.

use std::path::PathBuf;

use clap::{ArgMatches, Command, value_parser};
use clap_complete::Shell;

use super::usage::{self, operand};
use super::{Context, Failure, Report, program};
use crate::logfile::FileError;
use crate::text::Text;

pub fn completions_command(text: Text) -> Command {
    usage::command(text, "completions", "completions")
        .arg(operand(text, "shell").value_parser(value_parser!(Shell)).hide_possible_values(true))
}

pub fn completions(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (mut script, mut report) = (Vec::new(), Report::default());
    let shell = matches.get_one("shell").copied().unwrap_or(Shell::Bash);
    clap_complete::generate(shell, &mut program(context.text), "campo-cli", &mut script);
    // For bash, clap_complete spells the hyphen of our name in two ways, and then no subcommand completes.
    let script =
        String::from_utf8_lossy(&script).replace("campo__subcmd__cli", "campo__cli").replace('\t', " ");
    script.lines().for_each(|line| report.line(line.to_owned()));
    report.key("script", script);
    Ok(report)
}

/// The command is hidden, because only packagers need it.
pub fn man_command(text: Text) -> Command {
    usage::command(text, "man-pages", "man-pages")
        .hide(true)
        .arg(operand(text, "local").value_parser(value_parser!(PathBuf)))
}

pub fn man_pages(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let folder = matches.get_one::<PathBuf>("local").cloned().unwrap_or_default();
    let written = clap_mangen::generate_to(program(context.text), &folder);
    written
        .map(|()| Report::default())
        .map_err(|error| context.fail(&FileError::from_io(&folder.join("campo-cli.1"), &error)))
}
