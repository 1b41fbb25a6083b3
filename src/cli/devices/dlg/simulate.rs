//! `campo-cli simulate dlg`.

use std::path::PathBuf;

use clap::{ArgMatches, Command};

use crate::cli::simulate::serve;
use crate::cli::usage::{self, choice, seconds};
use crate::cli::{Context, Failure, Report};
use crate::link::Baud;
use crate::logfile::FileError;
use crate::simulator::dlg::{self, AtEnd, Logger, Readings, SecondByte, Space};
use crate::text::Text;

pub fn command(text: Text) -> Command {
    usage::command(text, "dlg", "simulate-dlg").args([
        usage::path_option(text, "card"),
        seconds(text, "read-time", 0.0..=600.0),
        choice(text, "checksum", &["in-place", "marked", "shifted"]),
        choice(text, "space", &["none", "required", "skipped"]),
        choice(text, "at-end", &["empty", "refuses"]),
    ])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let clock = &*context.environment.clock;
    let mut logger = match matches.get_one::<PathBuf>("card") {
        Some(path) => Logger::new(
            std::fs::read(path).map_err(|error| context.fail(&FileError::from_io(path, &error)))?,
            clock,
        ),
        None => dlg::lively_logger(clock, jiff::SignedDuration::ZERO),
    };
    logger.read_time = matches.get_one("read-time").copied().unwrap_or(logger.read_time);
    logger.byte_time = matches.get_one("baud").map_or(logger.byte_time, |baud: &Baud| baud.time_for(1));
    let word = |name| usage::word(matches, name);
    logger.readings = Readings {
        second_byte: match word("checksum") {
            "marked" => SecondByte::Marked,
            "shifted" => SecondByte::Shifted,
            _ => SecondByte::InPlace,
        },
        space: match word("space") {
            "required" => Space::Required,
            "skipped" => Space::Skipped,
            _ => Space::None,
        },
        at_end: if word("at-end") == "refuses" { AtEnd::Refuses } else { AtEnd::Empty },
    };
    serve(context, matches, logger, true)
}
