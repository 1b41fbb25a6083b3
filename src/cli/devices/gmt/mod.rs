//! `campo-cli gmt`: GMT boards, and the registers of any other slave.

mod configure;
mod simulate;
mod watch;

use std::collections::BTreeMap;

use clap::{Arg, ArgMatches, Command};
use serde_json::{Value, json};

use super::Commands;
use super::registers::{check_unlocked, scan_arguments, scanned_addresses, scanned_modes, slave_option};
use crate::cli::context::{Runner, StatusLine};
use crate::cli::usage::{self, flag, operand, option};
use crate::cli::{Context, Failure, Report, clock, link_options};
use crate::devices::gmt::{self, Identity};
use crate::engine::{Event, GmtEvent, GmtJob, Job, Persistence, RegisterEvent, RegisterJob, RegisterWrite};
use crate::modbus::{ModbusError, Mode, Register, Slave, Table, Unit, parse_number};
use crate::stations::{Kind, Station};
use crate::store::BusPlan;
use crate::text::{Explain, Text, problem, tr};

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
        command("scan").args(scan_arguments(text)),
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
            flag(text, "unlock"),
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
        "scan" => return scan(context, station, persistence, matches),
        _ => parse(text, name, &station, matches)?,
    };
    let (question, done) = match &job {
        Job::Gmt(job) => (text.gmt_question(job), text.gmt_done(job)),
        Job::Registers(RegisterJob::Write(write)) => {
            (text.write_question(write), Some(text.write_done(write)))
        }
        _ => (None, None),
    };
    context.confirm_if(question)?;
    let (results, mut run) = context.run_job(station, persistence, &job, on_event);
    if run.failure.is_none() {
        if let Some(done) = done {
            run.report.line(done);
        }
        describe(text, &mut run.report, &job, results);
    }
    run.into_result()
}

fn parse(text: Text, name: &str, station: &Station, matches: &ArgMatches) -> Result<Job, Failure> {
    let (mode, slave) =
        (station.modbus(), || matches.get_one("slave").copied().unwrap_or(gmt::FACTORY_ADDRESS));
    let table = || matches.get_one("table").copied().unwrap_or(Table::Holding);
    let block = |count| {
        let first = Register::at(table(), matches.get_one("address").copied().unwrap_or_default());
        first.block_of(count).ok_or_else(|| Failure::usage(problem!(text, "error-modbus-range")))
    };
    Ok(match name {
        "read" => {
            let count = matches.get_one::<u16>("count").map_or(1, |&count| count.into());
            Job::Registers(RegisterJob::Read(mode, slave(), block(count)?))
        }
        "write" => {
            let value = |typed: &String| {
                table().parse_value(typed).ok_or_else(|| Failure::usage(text.bad_value(table(), typed)))
            };
            let values: Vec<u16> =
                matches.get_many("value").into_iter().flatten().map(value).collect::<Result<_, _>>()?;
            check_unlocked(text, station, matches)?;
            Job::Registers(RegisterJob::Write(RegisterWrite {
                mode,
                unit: matches.get_one("slave").copied().unwrap_or(Unit::One(gmt::FACTORY_ADDRESS)),
                block: block(values.len())?,
                values,
                force_multiple: matches.get_flag("multiple"),
                reads_back: matches.get_flag("unlock"),
            }))
        }
        "clock" => Job::Gmt(GmtJob::Clock(slave(), clock::setting(text, matches)?)),
        _ => Job::Gmt(GmtJob::Identify(slave())),
    })
}

/// Only the station's own framing can reach a board, so a slave in the other is not asked what it is.
fn scan(
    context: &Context,
    station: Station,
    persistence: Persistence,
    matches: &ArgMatches,
) -> Result<Report, Failure> {
    let (text, own_mode, addresses) =
        (context.text, station.modbus(), scanned_addresses(context.text, matches)?);
    let job_in = |mode| match mode == own_mode {
        true => Job::Gmt(GmtJob::Scan(addresses.clone())),
        false => Job::Registers(RegisterJob::Scan(vec![mode], addresses.clone(), Identity::BLOCK)),
    };
    let jobs: Vec<Job> = scanned_modes(&station, matches).into_iter().map(job_in).collect();
    let script = |run: &mut Runner<'_>| jobs.iter().try_for_each(run).map_err(|error| context.fail(&error));
    let (results, mut run) = context.run_jobs(station, persistence, Results::default(), on_event, script);
    let in_own_mode = results.found.into_iter().map(|(slave, identity)| ((slave, own_mode), identity));
    let found: BTreeMap<_, _> =
        in_own_mode.chain(results.others.into_iter().map(|other| (other, Identity::default()))).collect();
    run.report.list(
        "slaves",
        found.iter().map(|(&(slave, mode), identity)| {
            let mut entry = entry(slave, identity);
            if matches.get_flag("both") {
                entry["modbus"] = mode.to_string().into();
            }
            entry
        }),
    );
    let row = |(&(slave, mode), identity): (&(Slave, Mode), _)| {
        let mode = Some(mode.name()).filter(|_| mode != own_mode);
        [format!("{:3}", slave.number()), text.model(identity)].into_iter().chain(mode).collect()
    };
    run.report.table(&found.iter().map(row).collect::<Vec<_>>());
    if found.is_empty() && run.failure.is_none() {
        run.report.warn(gmt::GmtError::NobodyAnswers.explain(text));
    }
    run.into_result()
}

#[derive(Default)]
struct Results {
    found: BTreeMap<Slave, Identity>,
    /// These answered a scan in another framing than the station's.
    others: Vec<(Slave, Mode)>,
    read_back: Option<Result<Vec<u16>, ModbusError>>,
    last: Option<Event>,
}

fn on_event(results: &mut Results, event: Event, _: &StatusLine) {
    match event {
        Event::Gmt(GmtEvent::Probed(slave, identity)) => {
            results.found.extend(identity.map(|identity| (slave, identity)));
        }
        Event::Registers(RegisterEvent::Found(mode, slave)) => results.others.push((slave, mode)),
        Event::Registers(RegisterEvent::ReadBack(held)) => results.read_back = Some(held),
        Event::Gmt(_) | Event::Registers(_) => results.last = Some(event),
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

fn describe(text: Text, report: &mut Report, job: &Job, results: Results) {
    if let Job::Registers(RegisterJob::Write(write)) = job {
        report.key("confirmed", write.unit != Unit::Broadcast);
        report.key("written", write.values.len());
        if let Some(held) = results.read_back {
            match text.read_back(write, &held, None) {
                Ok(line) => report.line(line),
                Err(problem) => report.warn(problem),
            }
            report.key("read_back", held.ok());
        }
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
        Some(Event::Registers(RegisterEvent::Values(_, block, excerpts))) => {
            let values: Vec<u16> = excerpts.into_iter().flat_map(|excerpt| excerpt.values).collect();
            let row = |(offset, &value): (u16, &u16)| {
                let address = block.first.address + offset;
                let mut row = vec![format!("0x{address:04X}"), value.to_string()];
                row.extend((!block.first.table.holds_bits()).then(|| format!("0x{value:04X}")));
                row
            };
            report.figures(&(0..=u16::MAX).zip(&values).map(row).collect::<Vec<_>>());
            report.key("values", values);
        }
        Some(Event::Gmt(GmtEvent::Clock(_, board_clock))) => {
            let row = clock::describe(text, report, board_clock.reading);
            report.table(&[row]);
            if board_clock.looks_swapped {
                report.warn(problem!(text, "error-gmt-swapped"));
            }
        }
        _ => {}
    }
}
