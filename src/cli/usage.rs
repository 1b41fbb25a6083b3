//! The shape of the command line, with help and usage errors in the user's language.

use std::ops::RangeInclusive;
use std::time::Duration;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use super::Failure;
use crate::store::Language;
use crate::text::{Text, problem, tr};

/// Makes a command whose help is the message `help-<id>`.
pub fn command(text: Text, name: &'static str, id: &str) -> Command {
    described(text, name, text.message(&format!("help-{id}"), &[]))
}

pub fn described(text: Text, name: &'static str, about: String) -> Command {
    let template = format!("{{about}}\n\n{} {{usage}}\n\n{{all-args}}", tr!(text, "cli-usage"));
    Command::new(name)
        .about(about)
        .help_template(template)
        .subcommand_help_heading(tr!(text, "cli-commands"))
        .next_help_heading(tr!(text, "cli-options"))
        .disable_help_subcommand(true)
        .disable_help_flag(true)
}

/// Makes a command that only groups subcommands.
pub fn family(text: Text, name: &'static str, commands: impl IntoIterator<Item = Command>) -> Command {
    command(text, name, name).subcommands(commands).subcommand_required(true).arg_required_else_help(true)
}

/// Makes the option `--name VALUE`, whose help is the message `option-<name>`.
pub fn option(text: Text, name: &'static str, value: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .value_name(value)
        .allow_negative_numbers(true)
        .help(text.message(&format!("option-{name}"), &[]))
}

/// Makes an option that takes one of `words`.
pub fn choice(text: Text, name: &'static str, words: &[&'static str]) -> Arg {
    option(text, name, "").value_name(words.join("|")).value_parser(words.to_vec()).hide_possible_values(true)
}

pub fn flag(text: Text, name: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue).help(text.message(&format!("option-{name}"), &[]))
}

/// Makes a required positional argument, whose help is the message `operand-<name>`.
pub fn operand(text: Text, name: &'static str) -> Arg {
    let help = text.message(&format!("operand-{name}"), &[]);
    Arg::new(name)
        .required(true)
        .value_name(name.to_uppercase())
        .help(help)
        .help_heading(tr!(text, "cli-arguments"))
}

/// Makes an operand that takes one of `words`.
pub fn words(text: Text, name: &'static str, words: &[&'static str]) -> Arg {
    operand(text, name).value_name(words.join("|")).value_parser(words.to_vec()).hide_possible_values(true)
}

pub fn path_option(text: Text, name: &'static str) -> Arg {
    option(text, name, "FILE").value_parser(value_parser!(std::path::PathBuf))
}

/// Makes an option that takes seconds within `range`, written with either decimal mark.
pub fn seconds(text: Text, name: &'static str, range: RangeInclusive<f64>) -> Arg {
    option(text, name, "SECONDS").value_parser(move |value: &str| {
        let seconds = value.replace(',', ".").parse().ok().filter(|seconds| range.contains(seconds));
        seconds.map(Duration::from_secs_f64).ok_or("")
    })
}

/// Returns the text of an operand or an option, which is empty if it was not given.
pub fn word<'a>(matches: &'a ArgMatches, name: &str) -> &'a str {
    matches.get_one::<String>(name).map_or("", String::as_str)
}

pub fn missing_file(text: Text) -> Failure {
    Failure::usage(problem!(text, "error-usage-missing", argument = "--file <FILE>"))
}

pub fn program(text: Text, families: impl Iterator<Item = Command>) -> Command {
    let everywhere = [
        flag(text, "json"),
        choice(text, "lang", &Language::ALL.map(Language::code)),
        path_option(text, "trace"),
        flag(text, "yes").short('y'),
        flag(text, "help").short('h').action(ArgAction::Help),
    ];
    family(text, "campo-cli", families)
        .version(env!("CARGO_PKG_VERSION"))
        .disable_version_flag(true)
        .args_override_self(true)
        .arg(flag(text, "version").short('V').action(ArgAction::Version))
        .args(everywhere.map(|argument| argument.global(true).help_heading(tr!(text, "cli-everywhere"))))
}

/// Translates a clap error. It returns `None` for help and the version, which clap prints itself.
pub fn failure(text: Text, error: &clap::Error) -> Option<Failure> {
    let part = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let argument = part(ContextKind::InvalidArg);
    let mut problem = match error.kind() {
        ErrorKind::DisplayHelp
        | ErrorKind::DisplayVersion
        | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => return None,
        ErrorKind::UnknownArgument => problem!(text, "error-usage-unknown", word = argument),
        ErrorKind::InvalidSubcommand => {
            problem!(text, "error-usage-unknown", word = part(ContextKind::InvalidSubcommand))
        }
        ErrorKind::MissingSubcommand => problem!(
            text,
            "error-usage-missing",
            argument = part(ContextKind::ValidSubcommand).replace(", ", " | ")
        ),
        ErrorKind::MissingRequiredArgument => problem!(text, "error-usage-missing", argument = argument),
        ErrorKind::InvalidValue if part(ContextKind::InvalidValue).is_empty() => {
            problem!(text, "error-usage-no-value", argument = argument)
        }
        _ => {
            problem!(text, "error-usage-value", argument = argument, value = part(ContextKind::InvalidValue))
        }
    };
    let suggestion = part(ContextKind::SuggestedArg) + &part(ContextKind::SuggestedSubcommand);
    if !suggestion.is_empty() {
        problem.remedy = format!("{} {}", tr!(text, "cli-did-you-mean", word = suggestion), problem.remedy);
    }
    Some(Failure::usage(problem))
}
