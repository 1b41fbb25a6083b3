//! `campo-cli simulate dlg`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgMatches, Command, value_parser};
use strum::VariantNames;

use crate::cli::simulate::serve;
use crate::cli::usage::{self, choice, option, seconds};
use crate::cli::{Context, Failure, Report};
use crate::link::{Baud, Moment};
use crate::logfile::FileError;
use crate::simulator::dlg::{
    self, AtEnd, Config, DipSwitch, Erasure, Letters, Logger, Readings, SecondByte, SetupReadings, Space,
};
use crate::text::Text;

pub fn command(text: Text) -> Command {
    usage::command(text, "dlg", "simulate-dlg").args([
        usage::path_option(text, "card"),
        seconds(text, "read-time", 0.0..=600.0),
        choice(text, "checksum", &["in-place", "marked", "shifted"]),
        choice(text, "space", &["none", "required", "skipped"]),
        choice(text, "at-end", &["empty", "refuses"]),
        choice(text, "dip-switch", &["off", "on", "attended"]),
        seconds(text, "power-on-after", 0.0..=600.0),
        choice(text, "channel-set", &["greenhouse", "new", "full"]),
        choice(text, "letters", Letters::VARIANTS),
        choice(text, "erasure", Erasure::VARIANTS),
        option(text, "title-length", "N").value_parser(value_parser!(u8).range(24..)),
        choice(text, "seconds-prompt", &["beside", "below"]),
        choice(text, "sets-clock", &["on-saving", "at-once"]),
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
    set_up_configuration(&mut logger, matches, clock.now());
    serve(context, matches, logger, true)
}

fn set_up_configuration(logger: &mut Logger, matches: &ArgMatches, now: Moment) {
    let (word, setup) = (|name| usage::word(matches, name), &mut logger.setup);
    setup.readings = SetupReadings {
        letters: word("letters").parse().unwrap_or_default(),
        erasure: word("erasure").parse().unwrap_or_default(),
        title_length: matches
            .get_one::<u8>("title-length")
            .map_or(setup.readings.title_length, |&most| most.into()),
        seconds_below: word("seconds-prompt") == "below",
        sets_clock_at_once: word("sets-clock") == "at-once",
    };
    setup.stored = match word("channel-set") {
        "new" => Config::default(),
        "full" => Config::factory(4, 4, &[1, 2, 3, 4, 5, 6, 7, 8]),
        _ => Config::greenhouse(),
    };
    setup.dip_switch = match word("dip-switch") {
        "on" => DipSwitch::On,
        "attended" => DipSwitch::Attended,
        _ => DipSwitch::Off,
    };
    let delay = matches.get_one::<Duration>("power-on-after").copied();
    logger.power_on_at =
        delay.or((setup.dip_switch == DipSwitch::On).then_some(Duration::ZERO)).map(|delay| now + delay);
}
