//! `campo-cli dlg import`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgMatches, Command, value_parser};

use crate::cli::context::StatusLine;
use crate::cli::usage::{self, flag};
use crate::cli::{Context, Failure, Report, link_options};
use crate::devices::dlg::{CardFile, Imported};
use crate::engine::review;
use crate::logfile::Monitor;
use crate::stations::{Kind, Station};
use crate::store::Settings;
use crate::text::{Text, iso, problem, tr};

pub fn command(text: Text) -> Command {
    usage::command(text, "import", "dlg-import").args([
        usage::operand(text, "dlg-card").value_name("PATH").value_parser(value_parser!(PathBuf)),
        usage::path_option(text, "file"),
        flag(text, "start-over").help(tr!(text, "cli-dlg-import-over")),
    ])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, environment) = (context.text, &context.environment);
    let named_file = matches.get_one::<PathBuf>("file").cloned();
    let mut station = None;
    if matches.contains_id("station") {
        station = Some(link_options::station(context, Kind::Dlg, matches)?.0);
    }
    let path = matches.get_one::<PathBuf>("dlg-card").cloned().unwrap_or_default();
    let card = CardFile::open(&path).map_err(|error| context.fail(&error))?;
    if station.is_none() && named_file.is_none() {
        station = Some(continued_station(context, &card)?);
    }
    let own_file = station.as_ref().and_then(|station| station.file.clone());
    let file = named_file.or(own_file).ok_or_else(|| usage::missing_file(text))?;
    context.refuse_watched(&file)?;

    let (line, mut imported) = (StatusLine::new(text), Imported::default());
    let progress = &|fraction| line.show(Some(fraction), tr!(text, "dlg-import"));
    let monitor = Monitor { cancel: &context.cancel_on_signal(), progress };
    let outcome = card.import(
        &file,
        matches.get_flag("start-over"),
        environment.clock.civil(),
        &monitor,
        &mut imported,
    );
    drop(line);
    if let Some(station) = &station {
        // Whatever keeps watch sends the alerts, and says so if they could not be stored.
        review(environment, station, Duration::ZERO);
    }

    let mut report = Report::default();
    report.key("bytes", imported.bytes);
    report.key("rows", imported.rows());
    report.key("latest", imported.latest().map(|latest| iso(latest.civil())));
    report.key("file", imported.older_file.as_ref().unwrap_or(&file).display().to_string());
    report.key("old_file", imported.set_aside.as_ref().map(|path| path.display().to_string()));
    report.key("station", station.map(|station| station.name.to_string()));
    if outcome.is_ok() || imported.bytes > 0 || imported.set_aside.is_some() {
        text.imported(&imported).into_iter().for_each(|line| report.line(line));
    }
    text.import_warnings(&imported).into_iter().for_each(|warning| report.warn(warning));
    match outcome {
        Ok(()) => Ok(report),
        Err(error) => Err(context.fail(&error).after(report)),
    }
}

fn continued_station(context: &Context, card: &CardFile) -> Result<Station, Failure> {
    let settings = Settings::load(&context.environment.home).map_err(|error| context.fail(&error))?;
    match &Station::continued_by(card, &settings.stations)[..] {
        [only] => Ok((*only).clone()),
        _ => Err(Failure::usage(problem!(context.text, "error-dlg-import-whose"))),
    }
}
