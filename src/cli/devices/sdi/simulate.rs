//! `campo-cli simulate sdi`.

use std::path::PathBuf;

use clap::{ArgMatches, Command, value_parser};

use crate::cli::simulate::serve;
use crate::cli::usage::{self, choice, flag, option};
use crate::cli::{Context, Failure, Report};
use crate::logfile::FileError;
use crate::simulator::sdi::{self, Card, Echo, Module};
use crate::text::Text;

pub fn command(text: Text) -> Command {
    usage::command(text, "sdi", "simulate-sdi").args([
        option(text, "folder", "FOLDER").value_parser(value_parser!(PathBuf)),
        choice(text, "card-state", &["ready", "protected", "full", "missing"]),
        flag(text, "no-rtc"),
        flag(text, "jumper"),
        choice(text, "echo", &["none", "commands", "all"]),
    ])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let clock = &*context.environment.clock;
    let mut card = sdi::demo_card(clock);
    if let Some(folder) = matches.get_one::<PathBuf>("folder") {
        card = Card::blank(card.capacity);
        card.load(folder, clock.civil())
            .map_err(|error| context.fail(&FileError::from_io(folder, &error)))?;
    }
    let state = usage::word(matches, "card-state");
    card.protected = state == "protected";
    card.capacity = if state == "full" { card.used() } else { card.capacity };
    let mut module = Module::new((state != "missing").then_some(card), clock);
    (module.has_clock, module.jumper) = (!matches.get_flag("no-rtc"), matches.get_flag("jumper"));
    module.echo = match usage::word(matches, "echo") {
        "commands" => Echo::Commands,
        "all" => Echo::Everything,
        _ => Echo::None,
    };
    serve(context, matches, module, false)
}
