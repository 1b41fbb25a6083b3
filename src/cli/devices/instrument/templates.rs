//! `modbus import` and `modbus template`, which need a saved station and no device.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, value_parser};

use super::{given_slave, slave_option};
use crate::analysis::ChannelSetup;
use crate::cli::usage::{self, choice, flag, operand, option};
use crate::cli::{Context, Failure, Report, link_options};
use crate::devices::instrument::{InstrumentError, Placement};
use crate::logfile::{FileError, Grid, LARGEST_GRID, LogError, Replacement, decode_document, grid_of};
use crate::modbus::Table;
use crate::stations::{Kind, Station};
use crate::store::Settings;
use crate::store::instrument_file::{self, ImportError};
use crate::text::{Text, problem, tr};

pub fn import_arguments(text: Text) -> [Arg; 7] {
    [
        operand(text, "register-table").value_name("FILE").value_parser(value_parser!(PathBuf)),
        slave_option(text, tr!(text, "cli-import-slave")),
        option(text, "prefix", "TEXT"),
        choice(text, "table", &Table::ALL.map(Table::code)),
        choice(text, "order", &["abcd", "cdab", "badc", "dcba"]),
        choice(text, "numbering", &["as-written", "from-zero", "from-one"]),
        flag(text, "dry-run"),
    ]
}

pub fn save_arguments(text: Text) -> [Arg; 2] {
    [
        usage::path_option(text, "out").required(true).help(tr!(text, "cli-template-out")),
        slave_option(text, tr!(text, "cli-template-slave")),
    ]
}

pub fn run(context: &Context, is_import: bool, matches: &ArgMatches) -> Result<Report, Failure> {
    let missing =
        || Failure::usage(problem!(context.text, "error-usage-missing", argument = "--station <NAME>"));
    let station = link_options::saved_of_kind(
        context,
        Kind::Instrument,
        matches.get_one::<String>("station").ok_or_else(missing)?,
    )?;
    if is_import { import(context, &station, matches) } else { save(context, &station, matches) }
}

/// A dash stands for standard input, so that a table can be pasted.
fn sheets_of(path: &Path) -> Result<Vec<Grid>, ImportError> {
    if path != Path::new("-") {
        return instrument_file::load(path);
    }
    let mut bytes = Vec::new();
    let read = std::io::stdin().take(LARGEST_GRID + 1).read_to_end(&mut bytes);
    match read.map_err(|error| ImportError::File(LogError::File(FileError::from_io(path, &error))))? as u64 {
        ..=LARGEST_GRID => Ok(vec![grid_of(&decode_document(&bytes))]),
        _ => Err(ImportError::TooLarge),
    }
}

fn import(context: &Context, station: &Station, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, usual, mut report) = (context.text, Placement::default(), Report::default());
    let placement = Placement {
        slave: given_slave(text, station, matches)?,
        prefix: usage::word(matches, "prefix").to_owned(),
        table: usage::word(matches, "table").parse().unwrap_or(usual.table),
        order: usage::word(matches, "order").parse().unwrap_or(usual.order),
        numbering: usage::word(matches, "numbering").parse().unwrap_or(usual.numbering),
    };
    let path = matches.get_one::<PathBuf>("register-table").cloned().unwrap_or_default();
    let template =
        sheets_of(&path).and_then(|sheets| instrument_file::template(&sheets, &placement, station));
    let template = template.map_err(|error| context.fail(&error))?;
    report.table(&template.points.iter().map(|one| text.template_row(one).into()).collect::<Vec<_>>());
    report.list("points", template.points.iter().map(|one| one.point.to_string()));
    report.list("skipped_lines", template.skipped.iter().map(|(line, _)| *line));
    for warning in text.template_warnings(&template) {
        report.warn(warning);
    }
    if !matches.get_flag("dry-run") {
        instrument_file::add_points(&context.environment.home, &station.name, &template)
            .map_err(|error| context.fail(&error))?;
        report.line(tr!(text, "points-added", count = template.points.len()));
    }
    Ok(report)
}

fn save(context: &Context, station: &Station, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, home, slaves) = (context.text, &context.environment.home, station.points().slaves());
    let slave = match (given_slave(text, station, matches)?, &slaves[..]) {
        (_, []) => return Err(context.fail(&InstrumentError::NoPoints)),
        (None, &[only]) => only,
        (Some(slave), _) if slaves.contains(&slave) => slave,
        _ => {
            return Err(Failure::usage(problem!(
                text,
                "error-template-slave",
                slaves = text.slaves(&slaves)
            )));
        }
    };
    let setup = ChannelSetup::load(home, &station.name).map_err(|error| context.fail(&error))?;
    let logs = Settings::load(home).map_err(|error| context.fail(&error))?.data_files();
    let path = matches.get_one::<PathBuf>("out").cloned().unwrap_or_default();
    let content = instrument_file::text_of(station, &setup, slave);
    Replacement::begin(&path, &logs)
        .and_then(|file| file.finish_with(content.as_bytes()))
        .map_err(|error| context.fail(&error))?;
    let mut report = Report::default();
    report.line(tr!(text, "saved-as", path = path.display().to_string()));
    report.key("file", path.display().to_string());
    Ok(report)
}
