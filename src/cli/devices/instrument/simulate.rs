//! `campo-cli simulate modbus`.

use clap::{ArgMatches, Command};

use crate::cli::simulate::serve;
use crate::cli::usage::{self, choice, flag};
use crate::cli::{Context, Failure, Report};
use crate::simulator::instrument::Bus;
use crate::simulator::{ModbusGateway, SharedLine, gmt};
use crate::text::{Text, tr};

/// The boards that share the line have addresses that the instruments do not.
const BOARDS: [(u8, u16); 1] = [gmt::DEMO_BOARDS[2]];

pub fn command(text: Text) -> Command {
    usage::command(text, "modbus", "simulate-modbus").args([
        choice(text, "modbus", &["rtu", "ascii", "tcp"]).help(tr!(text, "cli-simulated-mode")),
        flag(text, "with-board"),
        flag(text, "two-wire"),
    ])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (mode, mut instruments) = (usage::word(matches, "modbus"), Bus::demo());
    instruments.echoes = matches.get_flag("two-wire");
    for instrument in &mut instruments.instruments {
        instrument.speaks_ascii = ["ascii", "tcp"].contains(&mode);
    }
    let boards = if matches.get_flag("with-board") { &BOARDS[..] } else { &[] };
    let line = SharedLine(instruments, gmt::Bus::lively(boards, &*context.environment.clock));
    if mode == "tcp" {
        serve(context, matches, ModbusGateway::new(line), false)
    } else {
        serve(context, matches, line, false)
    }
}
