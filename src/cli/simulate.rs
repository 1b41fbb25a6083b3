//! `campo-cli simulate`: a device to try Campo, or any other program, against.

use std::io::{IsTerminal, Write};
use std::net::SocketAddr;
use std::path::PathBuf;

use clap::{ArgAction, ArgMatches, Command, value_parser};

use super::usage::{self, choice, flag, option, seconds};
use super::{Context, Failure, Report};
use crate::devices::babuc::ProfileDraft;
use crate::link::{Baud, Listener};
use crate::logfile::FileError;
use crate::modbus::{Slave, parse_number};
use crate::simulator::dlg::{self, AtEnd, Logger, Readings, SecondByte, Space};
use crate::simulator::gmt::{self, HARDWARE};
use crate::simulator::rtu::{Quirks, Unit};
use crate::simulator::sdi::{self, Card, Echo, Module};
use crate::simulator::{self, Device, LineSetup, Modem, ModemSetup, Rig, babuc};
use crate::text::{Text, tr};

pub fn command(text: Text) -> Command {
    let line = [
        option(text, "listen", "127.0.0.1:PORT")
            .value_parser(|value: &str| value.replace("localhost:", "127.0.0.1:").parse::<SocketAddr>()),
        option(text, "baud", "RATE")
            .value_parser(|value: &str| value.parse::<Baud>().map_err(|_| ""))
            .help(tr!(text, "cli-simulated-baud")),
        seconds(text, "round-trip", 0.0..=600.0),
        seconds(text, "jitter", 0.0..=600.0),
        option(text, "fault-every", "N").value_parser(value_parser!(u32).range(1..)),
        flag(text, "modem"),
        option(text, "sim-pin", "PIN"),
    ];
    let logger = usage::command(text, "dlg", "simulate-dlg").args([
        usage::path_option(text, "card"),
        seconds(text, "read-time", 0.0..=600.0),
        choice(text, "checksum", &["in-place", "marked", "shifted"]),
        choice(text, "space", &["none", "required", "skipped"]),
        choice(text, "at-end", &["empty", "refuses"]),
    ]);
    let module = usage::command(text, "sdi", "simulate-sdi").args([
        option(text, "folder", "FOLDER").value_parser(value_parser!(PathBuf)),
        choice(text, "card-state", &["ready", "protected", "full", "missing"]),
        flag(text, "no-rtc"),
        flag(text, "jumper"),
        choice(text, "echo", &["none", "commands", "all"]),
    ]);
    let board = |value: &str| {
        let (address, model) = value.split_once('=').ok_or("")?;
        let code = HARDWARE.iter().find(|known| known.0.eq_ignore_ascii_case(model)).map(|known| known.1);
        parse_number(address).and_then(Slave::new).map(Slave::number).zip(code).ok_or("")
    };
    let bus = usage::command(text, "gmt", "simulate-gmt").args([
        option(text, "board", "ADDRESS=MODEL")
            .action(ArgAction::Append)
            .value_delimiter(',')
            .value_parser(board),
        flag(text, "still"),
        flag(text, "two-wire"),
    ]);
    let quirk = choice(text, "quirk", &["one-record", "short-day", "open-head", "last-minute"]);
    let unit = usage::command(text, "rtu", "simulate-rtu").arg(quirk.action(ArgAction::Append));
    let weather = usage::command(text, "babuc", "simulate-babuc").args([
        usage::path_option(text, "write-profile"),
        usage::path_option(text, "survey").help(tr!(text, "cli-babuc-survey-file")),
        option(text, "frame-size", "64..1024").value_parser(value_parser!(u16).range(64..=1024)),
    ]);
    usage::family(text, "simulate", [logger, module, bus, unit, weather])
        .args(line.map(|argument| argument.global(true)))
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    match matches.subcommand() {
        Some(("sdi", matches)) => serve(context, matches, module(context, matches)?, false),
        Some(("gmt", matches)) => serve(context, matches, bus(context, matches), false),
        Some(("rtu", matches)) => serve(context, matches, unit(context, matches), false),
        Some(("babuc", matches)) => serve(context, matches, weather_station(context, matches)?, false),
        other => {
            let matches = other.map_or(matches, |(_, matches)| matches);
            serve(context, matches, logger(context, matches)?, true)
        }
    }
}

fn bus(context: &Context, matches: &ArgMatches) -> gmt::Bus {
    let boards: Vec<(u8, u16)> =
        matches.get_many("board").map_or(gmt::DEMO_BOARDS.into(), |boards| boards.copied().collect());
    let mut bus = gmt::Bus::lively(&boards, &*context.environment.clock);
    bus.boards.iter_mut().for_each(|board| board.lively = !matches.get_flag("still"));
    bus.echoes = matches.get_flag("two-wire");
    bus
}

fn unit(context: &Context, matches: &ArgMatches) -> Unit {
    let has =
        |name: &str| matches.get_many::<String>("quirk").into_iter().flatten().any(|quirk| quirk == name);
    let quirks = Quirks {
        one_record: has("one-record"),
        short_day: has("short-day"),
        open_head: has("open-head"),
        last_minute: has("last-minute"),
    };
    Unit::lively(&*context.environment.clock, quirks)
}

fn weather_station(context: &Context, matches: &ArgMatches) -> Result<babuc::Bus, Failure> {
    let mut unit = babuc::Unit::new(
        babuc::MADE_UP_ID,
        matches.get_one::<u16>("frame-size").map_or(1024, |&size| size.into()),
    );
    if let Some(path) = matches.get_one::<PathBuf>("survey") {
        unit.surveys
            .push(std::fs::read(path).map_err(|error| context.fail(&FileError::from_io(path, &error)))?);
    }
    if let Some(path) = matches.get_one::<PathBuf>("write-profile") {
        let note = (ProfileDraft::NOTE, context.text.message("babuc-made-up", &[]));
        super::babuc::write_new_profile(
            context,
            path,
            &ProfileDraft(babuc::made_up_profile().chain([note]).collect()),
        )?;
    }
    Ok(babuc::Bus::new(vec![unit], &*context.environment.clock))
}

fn module(context: &Context, matches: &ArgMatches) -> Result<Module, Failure> {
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
    Ok(module)
}

fn logger(context: &Context, matches: &ArgMatches) -> Result<Logger, Failure> {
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
    Ok(logger)
}

/// With `both_ways` the device answers on the cable and through a modem, unless `--modem` is given.
fn serve(
    context: &Context,
    matches: &ArgMatches,
    device: impl Device,
    both_ways: bool,
) -> Result<Report, Failure> {
    let text = context.text;
    let line = LineSetup {
        baud: matches.get_one("baud").copied(),
        round_trip: matches.get_one("round-trip").copied().unwrap_or_default(),
        cable_too: both_ways && !matches.get_flag("modem"),
    };
    let modem =
        Modem::new(ModemSetup { sim_pin: matches.get_one("sim-pin").cloned(), ..ModemSetup::default() });
    let mut rig = Rig::new(device, (both_ways || matches.get_flag("modem")).then_some(modem), line);
    rig.jitter = matches.get_one("jitter").copied().unwrap_or_default();
    rig.faults.one_in =
        matches.get_one("fault-every").map(|&steps| (steps, fastrand::Rng::with_seed(u64::from(steps))));

    let listener = matches.get_one("listen").copied().map_or_else(Listener::local, Listener::tcp);
    let mut listener = listener.map_err(|error| context.fail(&error))?;
    let cancel = context.cancel_on_signal();
    let mut report = Report::default();
    report.line(listener.port().to_owned());
    report.key("port", listener.port());
    _ = report.print(text, context.json);
    if std::io::stderr().is_terminal() {
        _ = writeln!(std::io::stderr(), "{}", tr!(text, "cli-simulating", port = listener.port()));
    }
    simulator::serve(&mut rig, &mut listener, &*context.environment.clock, &cancel)
        .map_err(|error| context.fail(&error))?;
    Ok(report)
}
