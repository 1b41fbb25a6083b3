//! `campo-cli simulate gmt`.

use clap::{ArgAction, ArgMatches, Command};

use crate::cli::simulate::serve;
use crate::cli::usage::{self, choice, flag, option};
use crate::cli::{Context, Failure, Report};
use crate::modbus::{Slave, parse_number};
use crate::simulator::ModbusGateway;
use crate::simulator::gmt::{self, HARDWARE};
use crate::text::{Text, tr};

pub fn command(text: Text) -> Command {
    let board = |value: &str| {
        let (address, model) = value.split_once('=').ok_or("")?;
        let code = HARDWARE.iter().find(|known| known.0.eq_ignore_ascii_case(model)).map(|known| known.1);
        parse_number(address).and_then(Slave::new).map(Slave::number).zip(code).ok_or("")
    };
    usage::command(text, "gmt", "simulate-gmt").args([
        option(text, "board", "ADDRESS=MODEL")
            .action(ArgAction::Append)
            .value_delimiter(',')
            .value_parser(board),
        flag(text, "still"),
        flag(text, "two-wire"),
        choice(text, "modbus", &["ascii", "tcp"]).help(tr!(text, "cli-simulated-mode")),
    ])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let boards: Vec<(u8, u16)> =
        matches.get_many("board").map_or(gmt::DEMO_BOARDS.into(), |boards| boards.copied().collect());
    let mut bus = gmt::Bus::lively(&boards, &*context.environment.clock);
    bus.boards.iter_mut().for_each(|board| board.lively = !matches.get_flag("still"));
    bus.echoes = matches.get_flag("two-wire");
    if usage::word(matches, "modbus") == "tcp" {
        return serve(context, matches, ModbusGateway::new(bus), false);
    }
    serve(context, matches, bus, false)
}
