//! `campo-cli rtu config`.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use clap::{ArgAction, ArgMatches, Command};
use serde_json::{Map, Value};

use super::results::Results;
use super::{erasure_arguments, path_option, saves_first};
use crate::cli::context::{Runner, StatusLine};
use crate::cli::usage::{self, option};
use crate::cli::{Context, Failure, Report, link_options};
use crate::devices::rtu::{Config, Edits, Group, RtuError, Setting};
use crate::engine::{Event, Job, RtuJob};
use crate::logfile::Replacement;
use crate::stations::Kind;
use crate::store::{Settings, rtu_file};
use crate::text::{Explain, Text, tr};

pub fn command(text: Text) -> Command {
    let set = option(text, "set", "KEY=VALUE").action(ArgAction::Append).help(tr!(text, "cli-rtu-set"));
    usage::command(text, "config", "rtu-config")
        .args([set, path_option(text, "load"), path_option(text, "save")])
        .args(erasure_arguments(text))
}

/// Collects the edits from `--load` and `--set`, and checks them all before anything is dialled.
fn edits(context: &Context, matches: &ArgMatches) -> Result<Edits, Failure> {
    let loaded =
        matches.get_one::<PathBuf>("load").map(|path| rtu_file::load(&context.environment.home, path));
    let mut edits = loaded.transpose().map_err(|error| context.fail(&error))?.unwrap_or_default();
    for pair in matches.get_many::<String>("set").into_iter().flatten() {
        let checked = || {
            let (key, value) = pair.split_once('=').ok_or_else(|| RtuError::UnknownKey(pair.clone()))?;
            let setting = Setting::named(key)?;
            if !setting.accepts(value) {
                return Err(RtuError::BadValue(setting.key, Some(setting.shape)));
            }
            Ok((setting.key.to_owned(), value.to_owned()))
        };
        edits.extend([checked().map_err(|error| Failure::usage(error.explain(context.text)))?]);
    }
    Ok(edits)
}

/// The configuration as it was first read is shared with the script, which asks about the changes.
type State = (Results, Arc<OnceLock<Config>>);

fn on_event((results, first): &mut State, event: Event, bar: &StatusLine) {
    results.on_event(event, bar);
    if let Some(config) = &results.config {
        first.get_or_init(|| config.clone());
    }
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, home, edits) = (context.text, &context.environment.home, edits(context, matches)?);
    let (mut station, persistence) = link_options::station(context, Kind::Rtu, matches)?;
    let (can_save, first, mut changes) =
        (saves_first(matches, &mut station), Arc::<OnceLock<Config>>::default(), Vec::new());
    let logs = Settings::load(home).unwrap_or_default().data_files();
    let copy = matches.get_one::<PathBuf>("save").map(|path| Replacement::begin(path, &logs));
    let copy = copy.transpose().map_err(|error| context.fail(&error))?;

    let script = |run: &mut Runner<'_>| {
        run(&Job::Rtu(RtuJob::ReadConfig)).map_err(|error| context.fail(&error))?;
        let old = first.get().cloned().unwrap_or_default();
        let new = old.edited(&edits).map_err(|error| Failure::usage(error.explain(text)))?;
        let wanted = old.changes(&new);
        if wanted.is_empty() {
            return Ok(());
        }
        if station.phone.is_some() && old.cuts_off(&new) {
            return Err(context.fail(&RtuError::CableOnly));
        }
        let may_erase = wanted.iter().any(|setting| setting.erases_logs());
        let job = RtuJob::Configure { edits: edits.clone(), may_erase, save_first: may_erase && can_save };
        let lines = text.rtu_changes(&old, &new);
        let question =
            format!("{}. {}", lines.join("; "), text.rtu_question(&job, &station).unwrap_or_default());
        context.confirm(&text.rtu_with_cautions(question, &old.cautions(&new)))?;
        run(&Job::Rtu(job)).map_err(|error| context.fail(&error))?;
        changes = wanted;
        Ok(())
    };
    let ((results, _), mut run) =
        context.run_jobs(station.clone(), persistence, (Results::default(), first.clone()), on_event, script);

    results.describe_transfers(text, &mut run.report, run.failure.is_none());
    let Some(config) = results.config.filter(|_| run.failure.is_none()) else { return run.into_result() };
    describe(text, &mut run.report, &config, &changes, !edits.is_empty());
    let cautions = first.get().map(|old| old.cautions(&config)).unwrap_or_default();
    run.report.list("cautions", cautions.iter().map(|caution| caution.code()));
    if let Some(copy) = copy {
        let written = copy.finish_with(rtu_file::text_of(home, &config).as_bytes());
        run.failure = written.err().map(|error| context.fail(&error));
    }
    run.into_result()
}

fn describe(text: Text, report: &mut Report, config: &Config, changes: &[Setting], edited: bool) {
    let shown = || Setting::ALL.iter().copied().filter(|setting| !setting.is_secret());
    let settings = shown().map(|setting| (setting.key.replace('-', "_"), config.get(setting).into()));
    report.key("settings", settings.collect::<Map<_, Value>>());
    report.list("changed", changes.iter().map(|setting| setting.key.replace('-', "_")));
    let listed = shown().filter(|setting| !edited || changes.contains(setting));
    let rows =
        listed.map(|setting| vec![setting.key.to_owned(), config.get(setting), text.rtu_key(setting.key)]);
    report.table(&rows.collect::<Vec<_>>());
    if edited {
        report.line(if changes.is_empty() {
            tr!(text, "rtu-config-same")
        } else {
            tr!(text, "written-and-checked")
        });
    }
    if changes.iter().any(|setting| setting.group == Group::Line) {
        report.line(tr!(text, "rtu-config-line"));
    }
}
