//! `campo-cli simulate rtu`.

use clap::{ArgAction, ArgMatches, Command};

use crate::cli::simulate::serve;
use crate::cli::usage::{self, choice};
use crate::cli::{Context, Failure, Report};
use crate::simulator::rtu::{Quirks, Unit};
use crate::text::Text;

pub fn command(text: Text) -> Command {
    let quirk = choice(text, "quirk", &["one-record", "short-day", "open-head", "last-minute"]);
    usage::command(text, "rtu", "simulate-rtu").arg(quirk.action(ArgAction::Append))
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let has =
        |name: &str| matches.get_many::<String>("quirk").into_iter().flatten().any(|quirk| quirk == name);
    let quirks = Quirks {
        one_record: has("one-record"),
        short_day: has("short-day"),
        open_head: has("open-head"),
        last_minute: has("last-minute"),
    };
    serve(context, matches, Unit::lively(&*context.environment.clock, quirks), false)
}
