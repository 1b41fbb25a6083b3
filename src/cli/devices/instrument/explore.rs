//! `modbus explore` and `modbus scan`, for an instrument whose points are not known yet.

use std::collections::BTreeSet;

use clap::{Arg, ArgMatches, value_parser};
use serde_json::{Map, Value, json};

use super::{given_slave, slave_option, to_json};
use crate::cli::context::StatusLine;
use crate::cli::devices::registers::{scanned_addresses, scanned_modes};
use crate::cli::usage::{self, choice, operand};
use crate::cli::{Context, Failure, Report};
use crate::devices::instrument::{InstrumentError, PointError};
use crate::engine::{Event, Job, Persistence, RegisterEvent, RegisterJob};
use crate::modbus::{
    Block, ByteOrder, Encoding, Excerpt, Limits, Register, Slave, Table, TypedAddress, ValueType,
};
use crate::stations::{InputError, Station};
use crate::text::{Explain, Text, problem, tr};

const USUAL_COUNT: u16 = 4;

pub fn arguments(text: Text) -> [Arg; 4] {
    let most = i64::from(Limits::STANDARD.most_read(Table::Holding));
    [
        operand(text, "address").help(tr!(text, "cli-any-address")),
        operand(text, "count").required(false).value_parser(value_parser!(u16).range(1..=most)),
        choice(text, "table", &Table::ALL.map(Table::code)),
        slave_option(text, tr!(text, "cli-station-slave")),
    ]
}

fn keep_events(events: &mut Vec<RegisterEvent>, event: Event, _: &StatusLine) {
    if let Event::Registers(event) = event {
        events.push(event);
    }
}

pub fn run(
    context: &Context,
    (station, persistence): (Station, Persistence),
    matches: &ArgMatches,
) -> Result<Report, Failure> {
    let (text, typed, table) =
        (context.text, usage::word(matches, "address"), usage::word(matches, "table").parse().ok());
    let mistake = |error: PointError| {
        Failure::usage(InputError::InvalidItem(error.into(), typed.to_owned()).explain(text))
    };
    let address = TypedAddress::parse(typed, table).ok_or_else(|| mistake(PointError::Address))?;
    let first = address.register(table.unwrap_or(Table::Holding));
    if table.is_some_and(|table| table != first.table) {
        return Err(mistake(PointError::Reference));
    }
    let count = matches.get_one("count").copied().unwrap_or(USUAL_COUNT);
    let block =
        first.block_of(count.into()).ok_or_else(|| Failure::usage(problem!(text, "error-modbus-range")))?;
    let slave = given_slave(text, &station, matches)?.unwrap_or(Slave::FIRST);
    let job = Job::Registers(RegisterJob::Explore(station.modbus(), slave, block));
    let (events, mut run) = context.run_job(station, persistence, &job, keep_events);
    if let Some(RegisterEvent::Values(_, _, excerpts)) = events.last() {
        describe(text, block, excerpts, &mut run.report);
    }
    run.into_result()
}

fn describe(text: Text, block: Block, excerpts: &[Excerpt], report: &mut Report) {
    let (mut entries, mut rows) = (Vec::new(), Vec::new());
    let holds_bits = block.first.table.holds_bits();
    for register in block.registers() {
        let words = Excerpt::words_from(excerpts, register.address);
        let encodings: Vec<Encoding> =
            if holds_bits { vec![Encoding::BIT] } else { Encoding::of_registers().collect() };
        let value = |encoding: Encoding| {
            Some((format!("{}:{}", encoding.kind, encoding.order), to_json(encoding.decode(words)?)))
        };
        entries.push(json!({
            "table": register.table.code(),
            "address": register.address,
            "reference": register.reference(),
            "raw": words.first(),
            "values": encodings.into_iter().filter_map(value).collect::<Map<String, Value>>(),
        }));
        rows.extend(register_rows(text, register, words));
    }
    if !holds_bits {
        let orders = ByteOrder::ALL.map(|order| order.to_string());
        rows.insert(0, [tr!(text, "address"), String::new()].into_iter().chain(orders).collect());
    }
    report.figures(&rows);
    if !holds_bits {
        report.line(tr!(text, "cli-likely-floats"));
    }
    report.key("registers", entries);
}

/// Gives a register a row for each type that the registers from it on are enough for.
fn register_rows(text: Text, register: Register, words: &[u16]) -> Vec<Vec<String>> {
    let label = format!("{} ({})", register.address, register.reference());
    let Some(first) = words.first() else { return vec![vec![label, tr!(text, "modbus-absent")]] };
    if register.table.holds_bits() {
        return vec![vec![label, first.to_string()]];
    }
    let row = |kind: ValueType| {
        let shown = |order| {
            let value = Encoding { kind, order }.decode(words)?;
            Some(format!("{}{}", if value.is_likely_float() { "* " } else { "" }, text.modbus_value(value)))
        };
        [Some(String::new()), Some(kind.to_string())]
            .into_iter()
            .chain(ByteOrder::ALL.map(shown))
            .collect::<Option<Vec<_>>>()
    };
    let mut rows: Vec<Vec<String>> = ValueType::OF_REGISTERS.into_iter().filter_map(row).collect();
    rows[0][0] = label;
    rows
}

pub fn scan(
    context: &Context,
    (station, persistence): (Station, Persistence),
    matches: &ArgMatches,
) -> Result<Report, Failure> {
    let text = context.text;
    let job = RegisterJob::Scan(
        scanned_modes(&station, matches),
        scanned_addresses(text, matches)?,
        Block::FIRST_REGISTER,
    );
    let (events, mut run) = context.run_job(station, persistence, &Job::Registers(job), keep_events);
    let as_found =
        |event| if let RegisterEvent::Found(mode, slave) = event { Some((slave, mode)) } else { None };
    let found: BTreeSet<_> = events.into_iter().filter_map(as_found).collect();
    run.report.list(
        "slaves",
        found.iter().map(|(slave, mode)| json!({ "address": slave.number(), "modbus": mode.to_string() })),
    );
    run.report.table(
        &found
            .iter()
            .map(|(slave, mode)| vec![format!("{:3}", slave.number()), mode.name()])
            .collect::<Vec<_>>(),
    );
    if found.is_empty() && run.failure.is_none() {
        run.report.warn(InstrumentError::NobodyAnswers.explain(text));
    }
    run.into_result()
}
