//! `campo-cli modbus`: any maker's instruments, by their points.

mod explore;
mod simulate;
mod templates;
mod values;

use clap::{Arg, ArgMatches, Command};
use serde_json::json;

use super::Commands;
use super::registers::scan_arguments;
use crate::cli::usage::{self, flag, operand, option};
use crate::cli::{Context, Failure, Report, link_options};
use crate::modbus::{Slave, Value};
use crate::stations::{Kind, Station};
use crate::text::{Text, problem, tr};

pub const COMMANDS: Commands = Commands { own: (command, run), simulate: (simulate::command, simulate::run) };

fn command(text: Text) -> Command {
    let command = |name: &'static str| usage::command(text, name, &format!("modbus-{name}"));
    let value = operand(text, "value").allow_hyphen_values(true).help(tr!(text, "cli-point-value"));
    let commands = [
        command("values"),
        command("watch").args(values::watch_arguments(text)),
        command("write").args([
            operand(text, "target").value_name("POINT"),
            value,
            flag(text, "unlock"),
            flag(text, "multiple"),
        ]),
        command("explore").args(explore::arguments(text)),
        command("scan").args(scan_arguments(text)),
        command("import").args(templates::import_arguments(text)),
        command("template").args(templates::save_arguments(text)),
    ];
    usage::family(text, "modbus", commands).args(link_options::arguments(text, Kind::Instrument))
}

fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (name, matches) = matches.subcommand().unwrap_or(("values", matches));
    if let "import" | "template" = name {
        return templates::run(context, name == "import", matches);
    }
    let target = link_options::station(context, Kind::Instrument, matches)?;
    match name {
        "watch" => values::watch(context, target, matches),
        "write" => values::write(context, target, matches),
        "explore" => explore::run(context, target, matches),
        "scan" => explore::scan(context, target, matches),
        _ => values::read(context, target),
    }
}

/// Which addresses are allowed depends on the station's framing, so [`given_slave`] checks it.
fn slave_option(text: Text, help: String) -> Arg {
    option(text, "slave", "N").help(help)
}

fn given_slave(text: Text, station: &Station, matches: &ArgMatches) -> Result<Option<Slave>, Failure> {
    let parse = |typed: &String| {
        station
            .modbus()
            .parse_slave(typed)
            .ok_or_else(|| Failure::usage(problem!(text, "error-point-slave", item = typed)))
    };
    matches.get_one("slave").map(parse).transpose()
}

/// A whole number keeps all its digits. JSON has no NaN, and gives null for it.
fn to_json(value: Value) -> serde_json::Value {
    match value {
        Value::Whole(number) => {
            u64::try_from(number).map_or_else(|_| json!(number as i64), |number| json!(number))
        }
        Value::Single(_) | Value::Double(_) => json!(value.to_f64()),
    }
}
