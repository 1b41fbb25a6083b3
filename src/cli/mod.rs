//! `campo-cli`. Its commands, flags, JSON keys and exit statuses are promises: see `docs/cli.md`.

mod alerts;
mod backup;
mod channel;
mod clock;
mod collect;
mod context;
mod data;
mod devices;
mod documents;
mod find;
mod link_options;
mod modem;
mod note;
mod notify;
mod ports;
mod report;
mod serve;
mod service;
mod shell;
mod simulate;
mod station;
mod usage;

use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

use clap::{ArgMatches, Command};

use self::context::Context;
use self::report::{Failure, Report};
use crate::stations::Kind;
use crate::store::{Home, Language, Settings, crash};
use crate::text::{Text, system_language};

/// A family of commands has a function that gives its shape, and one that runs it.
type Family = (fn(Text) -> Command, fn(&Context, &ArgMatches) -> Result<Report, Failure>);

fn families() -> impl Iterator<Item = (&'static str, Family)> {
    let general: [(&str, Family); _] = [
        ("data", (data::command, data::run)),
        ("station", (station::command, station::run)),
        ("channel", (channel::command, channel::run)),
        ("note", (note::command, note::run)),
        ("report", (documents::report_command, documents::report)),
        ("commissioning", (documents::commissioning_command, documents::commissioning)),
        ("collect", (collect::command, collect::run)),
        ("serve", (serve::command, serve::run)),
        ("service", (service::command, service::run)),
        ("alerts", (alerts::command, alerts::run)),
        ("notify", (notify::command, notify::run)),
        ("backup", (backup::backup_command, backup::back_up)),
        ("restore", (backup::restore_command, backup::restore)),
        ("ports", (ports::command, ports::run)),
        ("find", (find::command, find::run)),
        ("modem", (modem::command, modem::run)),
        (
            "simulate",
            (
                |text| simulate::command(text, shapes(text, simulators())),
                |context, matches| dispatch(context, matches, simulators()),
            ),
        ),
        ("completions", (shell::completions_command, shell::completions)),
        ("man-pages", (shell::man_command, shell::man_pages)),
    ];
    Kind::ALL.iter().filter_map(|&kind| Some((kind.code(), devices::commands(kind)?.own))).chain(general)
}

fn simulators() -> impl Iterator<Item = (&'static str, Family)> {
    Kind::ALL.iter().filter_map(|&kind| Some((kind.code(), devices::commands(kind)?.simulate)))
}

fn shapes(
    text: Text,
    families: impl Iterator<Item = (&'static str, Family)>,
) -> impl Iterator<Item = Command> {
    families.map(move |(_, (command, _))| command(text))
}

pub fn run() -> ExitCode {
    run_with(std::env::args_os().collect(), Home::locate())
}

/// Runs `serve` for `campo --serve [HOME]`.
pub fn serve_in_background(home: Option<OsString>) -> ExitCode {
    let home = home.map_or_else(Home::locate, |folder| Home::at(folder.as_ref()));
    run_with(["campo-cli", "serve"].map(OsString::from).into(), home)
}

fn run_with(arguments: Vec<OsString>, home: Home) -> ExitCode {
    survive_file_size_limit();
    crash::report_panics(&home);
    let language = asked_language(&arguments).or_else(|| Settings::load(&home).ok()?.language);
    let text = Text(language.unwrap_or_else(system_language));
    let json = arguments.iter().any(|argument| argument == "--json");

    let work = || match program(text).try_get_matches_from(arguments) {
        Ok(matches) => Context::new(text, home, &matches)
            .and_then(|context| context.finish(dispatch(&context, &matches, families()))),
        Err(error) => match usage::failure(text, &error) {
            Some(failure) => Err(failure),
            None => error.exit(),
        },
    };
    let outcome = catch_unwind(AssertUnwindSafe(work));
    report::print(
        text,
        json,
        outcome.unwrap_or_else(|_| Err(text.crash(crash::take_untold().as_deref()).into())),
    )
}

fn program(text: Text) -> Command {
    usage::program(text, shapes(text, families()))
}

fn dispatch(
    context: &Context,
    matches: &ArgMatches,
    mut families: impl Iterator<Item = (&'static str, Family)>,
) -> Result<Report, Failure> {
    crash::rehearse();
    let chosen = families.find_map(|(name, (_, run))| Some((run, matches.subcommand_matches(name)?)));
    chosen.map_or_else(|| Ok(Report::default()), |(run, matches)| run(context, matches))
}

/// Help and usage errors need the language before the arguments are parsed.
fn asked_language(arguments: &[OsString]) -> Option<Language> {
    let words: Vec<&str> = arguments.iter().map(|argument| argument.to_str().unwrap_or_default()).collect();
    words.iter().enumerate().rev().find_map(|(index, &word)| {
        let code = if word == "--lang" { words.get(index + 1)? } else { word.strip_prefix("--lang=")? };
        Language::from_code(code)
    })
}

/// Past `ulimit -f` a write should fail like any other, instead of killing us with the call still up.
fn survive_file_size_limit() {
    #[cfg(unix)]
    // SAFETY: ignoring a signal installs no handler, so nothing can run at an unsafe moment.
    unsafe {
        use nix::sys::signal::{SigHandler, Signal, signal};
        _ = signal(Signal::SIGXFSZ, SigHandler::SigIgn);
    }
}
