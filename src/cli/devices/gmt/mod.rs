//! `campo-cli gmt`: GMT boards, and any other slave on Modbus ASCII.

mod configure;
mod simulate;
mod watch;

use std::collections::BTreeMap;

use clap::{Arg, ArgMatches, Command};
use serde_json::{Value, json};

use super::Commands;
use crate::cli::context::StatusLine;
use crate::cli::usage::{self, flag, operand, option};
use crate::cli::{Context, Failure, Report, clock, link_options};
use crate::devices::gmt::{self, Identity};
use crate::engine::{Event, GmtEvent, GmtJob, Job, Persistence};
use crate::modbus::{Mode, Register, Slave, Table, Unit, parse_number};
use crate::stations::{Kind, Station};
use crate::store::BusPlan;
use crate::text::{Explain, Text, problem, tr};

fn slave_option(text: Text, name: &'static str) -> Arg {
    option(text, name, "1..247")
        .value_parser(|value: &str| parse_number(value).and_then(Slave::new).ok_or(""))
}

fn table_operand(text: Text, tables: impl Iterator<Item = Table>) -> Arg {
    let tables: Vec<Table> = tables.collect();
    let names = tables.iter().map(|table| table.code()).collect::<Vec<_>>().join("|");
    let parse = move |value: &str| tables.iter().copied().find(|table| table.code() == value).ok_or("");
    operand(text, "table").value_name(names).display_order(0).value_parser(parse)
}

pub const COMMANDS: Commands = Commands { own: (command, run), simulate: (simulate::command, simulate::run) };

fn command(text: Text) -> Command {
    let command = |name: &'static str| usage::command(text, name, &format!("gmt-{name}"));
    let word = |name| operand(text, name).value_parser(|value: &str| parse_number::<u16>(value).ok_or(""));
    let slave = || slave_option(text, "slave");
    let unit = option(text, "slave", "0..247")
        .value_parser(|value: &str| parse_number(value).and_then(Unit::new).ok_or(""));
    let commands = [
        command("scan").args([slave_option(text, "first"), slave_option(text, "last")]),
        command("info").arg(slave()),
        command("read").args([
            table_operand(text, Table::ALL.into_iter()),
            word("address"),
            word("count"),
            slave(),
        ]),
        command("write").args([
            table_operand(text, Table::ALL.into_iter().filter(|table| table.is_writable())),
            word("address"),
            operand(text, "value").num_args(1..).allow_negative_numbers(true),
            unit,
            flag(text, "multiple"),
        ]),
        clock::command(text).arg(slave()),
        command("watch").args(watch::arguments(text)),
        command("configure").args(configure::arguments(text)),
    ];
    usage::family(text, "gmt", commands).args(link_options::arguments(text, Kind::Gmt))
}

/// A device given by its port, and not as a saved station, gets an empty plan.
fn plan(context: &Context, station: &Station, persistence: Persistence) -> Result<BusPlan, Failure> {
    if persistence == Persistence::None {
        return Ok(BusPlan::default());
    }
    BusPlan::load(&context.environment.home, &station.name).map_err(|error| context.fail(&error))
}

fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    let (name, matches) = matches.subcommand().unwrap_or(("info", matches));
    let (station, persistence) = link_options::station(context, Kind::Gmt, matches)?;
    let job = match name {
        "watch" => return watch::run(context, station, persistence, matches),
        "configure" => return configure::run(context, station, persistence, matches),
        _ => parse(text, name, station.modbus(), matches)?,
    };
    context.confirm_if(text.gmt_question(&job))?;
    let (results, mut run) = context.run_job(station, persistence, &Job::Gmt(job.clone()), on_event);
    let report = &mut run.report;
    if let GmtJob::Scan(_) = job {
        describe_scan(text, report, &results.found, run.failure.is_none());
    } else if run.failure.is_none() {
        if let Some(done) = text.gmt_done(&job) {
            report.line(done);
        }
        describe(text, report, &job, results);
    }
    run.into_result()
}

fn parse(text: Text, name: &str, mode: Mode, matches: &ArgMatches) -> Result<GmtJob, Failure> {
    let slave = || matches.get_one("slave").copied().unwrap_or(gmt::FACTORY_ADDRESS);
    let table = || matches.get_one("table").copied().unwrap_or(Table::Holding);
    let block = |count| {
        let first = Register::at(table(), matches.get_one("address").copied().unwrap_or_default());
        first.block_of(count).ok_or_else(|| Failure::usage(problem!(text, "error-modbus-range")))
    };
    Ok(match name {
        "scan" => {
            let within = |slave: &Slave| {
                matches.get_one("first").is_none_or(|first| slave >= first)
                    && matches.get_one("last").is_none_or(|last| slave <= last)
            };
            let addresses: Vec<Slave> = Slave::all().filter(within).collect();
            if addresses.is_empty() {
                return Err(Failure::usage(problem!(text, "error-gmt-scan-range")));
            }
            GmtJob::Scan(addresses)
        }
        "read" => {
            let count = matches.get_one::<u16>("count").map_or(1, |&count| count.into());
            GmtJob::Read(slave(), block(count)?, mode)
        }
        "write" => {
            let value = |typed: &String| {
                table().parse_value(typed).ok_or_else(|| Failure::usage(text.bad_value(table(), typed)))
            };
            let values: Vec<u16> =
                matches.get_many("value").into_iter().flatten().map(value).collect::<Result<_, _>>()?;
            let unit = matches.get_one("slave").copied().unwrap_or(Unit::One(gmt::FACTORY_ADDRESS));
            let force_multiple = matches.get_flag("multiple");
            GmtJob::Write { unit, block: block(values.len())?, values, force_multiple, mode }
        }
        "clock" => GmtJob::Clock(slave(), clock::setting(text, matches)?),
        _ => GmtJob::Identify(slave()),
    })
}

#[derive(Default)]
struct Results {
    found: BTreeMap<Slave, Identity>,
    last: Option<GmtEvent>,
}

fn on_event(results: &mut Results, event: Event, _: &StatusLine) {
    match event {
        Event::Gmt(GmtEvent::Probed(slave, identity)) => {
            results.found.extend(identity.map(|identity| (slave, identity)));
        }
        Event::Gmt(event) => results.last = Some(event),
        _ => {}
    }
}

fn entry(slave: Slave, identity: &Identity) -> Value {
    json!({
        "address": slave.number(),
        "model": identity.model.map(|model| model.name),
        "firmware": identity.model.and(identity.firmware.as_deref()),
        "hardware_code": identity.hardware_code,
    })
}

fn describe_scan(text: Text, report: &mut Report, found: &BTreeMap<Slave, Identity>, complete: bool) {
    report.list("slaves", found.iter().map(|(&slave, identity)| entry(slave, identity)));
    let rows =
        found.iter().map(|(slave, identity)| vec![format!("{:3}", slave.number()), text.model(identity)]);
    report.table(&rows.collect::<Vec<_>>());
    if found.is_empty() && complete {
        report.warn(gmt::GmtError::NobodyAnswers.explain(text));
    }
}

fn describe(text: Text, report: &mut Report, job: &GmtJob, results: Results) {
    if let GmtJob::Write { values, unit, .. } = job {
        report.key("confirmed", *unit != Unit::Broadcast);
        report.key("written", values.len());
    }
    if let Some((&slave, identity)) = results.found.first_key_value() {
        report.keys(entry(slave, identity));
        let mut rows = vec![
            vec![tr!(text, "address"), slave.to_string()],
            vec![tr!(text, "gmt-model"), text.model(identity)],
        ];
        if let (Some(model), Some(firmware)) = (identity.model, &identity.firmware) {
            report.list("signals", model.signals().iter().map(ToString::to_string));
            rows.push(vec![tr!(text, "firmware"), firmware.clone()]);
            rows.extend(
                identity.setup.map(|setup| vec![tr!(text, "gmt-configuration"), text.board_setup(setup)]),
            );
            report.key("configuration", identity.setup.map(configure::entry));
        }
        report.table(&rows);
    }
    match results.last {
        Some(GmtEvent::Values(_, block, values)) => {
            let row = |(offset, &value): (u16, &u16)| {
                let address = block.first.address + offset;
                let mut row = vec![format!("0x{address:04X}"), value.to_string()];
                row.extend((!block.first.table.holds_bits()).then(|| format!("0x{value:04X}")));
                row
            };
            report.figures(&(0..=u16::MAX).zip(&values).map(row).collect::<Vec<_>>());
            report.key("values", values);
        }
        Some(GmtEvent::Clock(_, board_clock)) => {
            let row = clock::describe(text, report, board_clock.reading);
            report.table(&[row]);
            if board_clock.looks_swapped {
                report.warn(problem!(text, "error-gmt-swapped"));
            }
        }
        _ => {}
    }
}
