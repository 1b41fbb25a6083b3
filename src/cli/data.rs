//! `campo-cli data`: what a log or a station's history holds, and exporting one or several.

use std::path::PathBuf;

use clap::{ArgAction, ArgMatches, Command, value_parser};
use serde_json::{Value, json};

use super::context::StatusLine;
use super::usage::{self, choice, flag, operand, option};
use super::{Context, Failure, Report, link_options};
use crate::analysis::{ChannelError, ChannelSetup, tidy};
use crate::engine::{find_channel, history_of};
use crate::logfile::{
    self, Channel, ChannelId, Choices, DateBasis, DateOrder, DecimalMark, Every, Export, Figures, Format,
    Index, LogError, Monitor, Notation, Oddity, Origin, Period, Selection,
};
use crate::stations::Station;
use crate::store::Settings;
use crate::text::{Explain, Problem, Text, iso, problem, tr};

/// The text output lists at most this many skipped lines.
const LINES_SHOWN: usize = 10;

/// A file or a station's history, once it has been read.
struct Opened {
    label: String,
    setup: ChannelSetup,
    index: Index,
}

pub fn command(text: Text) -> Command {
    let log = operand(text, "log").value_name("FILE").value_parser(value_parser!(PathBuf));
    let log = log.required(false).required_unless_present("station");
    let station = option(text, "station", "NAME").help(tr!(text, "cli-data-station"));
    let common = [
        flag(text, "raw"),
        choice(text, "dates", &DateOrder::ALL.map(DateOrder::code)),
        choice(text, "numbers", &DecimalMark::ALL.map(DecimalMark::code)),
        option(text, "sheet", "NAME"),
        option(text, "missing", "N,N|none").allow_hyphen_values(true),
    ];
    let info =
        usage::command(text, "info", "data-info").args([log.clone(), station.clone().conflicts_with("log")]);
    let export = usage::command(text, "export", "data-export").args([
        log.num_args(1..),
        station.action(ArgAction::Append),
        usage::path_option(text, "out").required(true),
        choice(text, "decimal", &["point", "comma"]),
        option(text, "from", "TIME"),
        option(text, "to", "TIME"),
        option(text, "channels", "A,B").allow_hyphen_values(true),
        option(text, "every", "1h|1d"),
    ]);
    usage::family(text, "data", [info.args(common.clone()), export.args(common)])
}

/// Returns the stations that `--station` names, each once.
pub fn stations(context: &Context, matches: &ArgMatches) -> Result<Vec<Station>, Failure> {
    let mut stations = Vec::new();
    for name in matches.get_many::<String>("station").into_iter().flatten() {
        let station = link_options::saved_station(context, name)?;
        if !stations.contains(&station) {
            stations.push(station);
        }
    }
    Ok(stations)
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    let (name, matches) = matches.subcommand().unwrap_or(("info", matches));
    // The options are checked before the log is read, since it may be gigabytes long.
    let wanted = (name == "export").then(|| export_options(context, matches)).transpose()?;
    let (bar, cancel) = (StatusLine::new(text), context.cancel_on_signal());
    let mut all = Vec::new();
    let mut given = choices(context, matches)?;
    let count = |name| matches.get_raw(name).map_or(0, Iterator::count);
    let are_several = count("station") + count("log") > 1;
    // Among several files, the order of the dates and the decimal mark go only to those that do not show their own.
    let spare = Choices {
        dates: given.dates.take_if(|_| are_several),
        numbers: given.numbers.take_if(|_| are_several),
        ..Choices::default()
    };
    for (label, setup, origin) in origins(context, matches, &given)? {
        let reading = tr!(text, "data-reading", file = origin.file.display().to_string());
        let monitor = Monitor { cancel: &cancel, progress: &|done| bar.show(Some(done), reading.clone()) };
        let index = read(origin, spare.clone(), &monitor)
            .map_err(|error| Failure::from(of_one(are_several.then_some(&label), error.explain(text))))?;
        all.push(Opened { label, setup, index });
    }
    let mut report = Report::default();
    for one in &all {
        describe_reading(text, &one.index, are_several.then_some(&one.label), &mut report);
    }
    let Some(export) = wanted else {
        info(text, &all[0].index, &mut report);
        return Ok(report);
    };

    let chosen =
        channels(&all, matches.get_one::<String>("channels")).map_err(|error| error.explain(text))?;
    let selections = all.iter().zip(&chosen).map(|(one, channels)| Selection {
        label: &one.label,
        index: &one.index,
        channels,
    });
    let writing = tr!(text, "export-running");
    let monitor = Monitor { cancel: &cancel, progress: &|done| bar.show(Some(done), writing.clone()) };
    let exported = logfile::export_together(&selections.collect::<Vec<_>>(), &export, &monitor)
        .map_err(|error| context.fail(&error))?;
    let file = export.target.display().to_string();
    if all.len() > 1 && export.every.is_none() {
        report.line(tr!(text, "cli-compare-hourly"));
    }
    report.line(text.exported(exported.rows, &file));
    report.key("rows", exported.rows);
    report.key("file", file);
    report.key("skipped", all.iter().map(|one| one.index.counts.skipped).sum::<u64>());
    if let Some(warning) = text.export_warning(exported) {
        report.warn(warning);
    }
    for index in all.iter().map(|one| &one.index) {
        if let Some(first) = index.damage.first() {
            report.warn(problem!(
                text,
                "error-export-skipped",
                lines = index.counts.skipped,
                first = first.line
            ));
        }
    }
    Ok(report)
}

fn choices(context: &Context, matches: &ArgMatches) -> Result<Choices, Failure> {
    let missing = matches.get_one::<String>("missing").map(|list| list.parse()).transpose();
    Ok(Choices {
        dates: DateOrder::ALL.into_iter().find(|order| usage::word(matches, "dates") == order.code()),
        numbers: DecimalMark::ALL.into_iter().find(|mark| usage::word(matches, "numbers") == mark.code()),
        sheet: matches.get_one::<String>("sheet").cloned(),
        missing: missing.map_err(|()| Failure::usage(problem!(context.text, "error-missing-list")))?,
    })
}

/// Each of the `spare` choices is used if the file turns out to need it.
fn read(mut origin: Origin, mut spare: Choices, monitor: &Monitor<'_>) -> Result<Index, LogError> {
    loop {
        let outcome = Index::read(origin.clone(), monitor);
        let needs_order = match &outcome {
            Ok(index) => index.date_basis == DateBasis::Assumed,
            Err(error) => matches!(error, LogError::UnsureDates { .. } | LogError::MonthFirst { .. }),
        };
        if needs_order && spare.dates.is_some() {
            origin.choices.dates = spare.dates.take();
        } else if matches!(outcome, Err(LogError::AmbiguousNumber { .. })) && spare.numbers.is_some() {
            origin.choices.numbers = spare.numbers.take();
        } else {
            return outcome;
        }
    }
}

/// Says which of several files a problem is of.
fn of_one(label: Option<&String>, problem: Problem) -> Problem {
    match label {
        Some(label) => problem.of(label),
        None => problem,
    }
}

/// Returns the stations and then the files that are to be read, each with its label.
fn origins(
    context: &Context,
    matches: &ArgMatches,
    choices: &Choices,
) -> Result<Vec<(String, ChannelSetup, Origin)>, Failure> {
    let mut origins = Vec::new();
    for station in stations(context, matches)? {
        let load = || {
            ChannelSetup::load(&context.environment.home, &station.name).map_err(|error| context.fail(&error))
        };
        let setup = if matches.get_flag("raw") { ChannelSetup::default() } else { load()? };
        let origin = history_of(&station, &setup).map_err(|error| context.fail(&error))?;
        origins.push((
            station.name.to_string(),
            setup,
            Origin { choices: station.choices_with(choices), ..origin },
        ));
    }
    for path in matches.get_many::<PathBuf>("log").into_iter().flatten() {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let is_taken = origins.iter().any(|(label, ..)| *label == stem);
        let label = if is_taken { path.display().to_string() } else { stem.into_owned() };
        origins.push((
            label,
            ChannelSetup::default(),
            Origin { choices: choices.clone(), ..Origin::file(path) },
        ));
    }
    Ok(origins)
}

/// Parses every option but the channels, which depend on the log.
fn export_options(context: &Context, matches: &ArgMatches) -> Result<Export, Failure> {
    let text = context.text;
    let word = |name| matches.get_one::<String>(name).map(String::as_str);
    let target = matches.get_one::<PathBuf>("out").cloned().unwrap_or_default();
    let protected =
        Settings::load(&context.environment.home).map(|settings| settings.data_files()).unwrap_or_default();
    if matches.get_many::<PathBuf>("log").into_iter().flatten().any(|log| *log == target) {
        return Err(context.fail(&logfile::FileError::IsALog(target)));
    }
    let every = word("every").map(str::parse::<Every>).transpose();
    Ok(Export {
        format: Format::of(&target).ok_or_else(|| {
            Failure::usage(problem!(text, "error-export-format", path = target.display().to_string()))
        })?,
        notation: match word("decimal") {
            Some("comma") => Notation::usual(DecimalMark::Comma),
            Some(_) => Notation::usual(DecimalMark::Point),
            None if word("lang").is_some() => Notation::usual(text.language_mark()),
            None => text.notation(),
        },
        period: Period::between(word("from").unwrap_or_default(), word("to").unwrap_or_default())
            .ok_or_else(|| Failure::usage(problem!(text, "error-period")))?,
        every: every.map_err(|()| Failure::usage(problem!(text, "error-export-every")))?,

        words: text.export_words(),
        target,
        protected,
    })
}

/// Splits a list of names at the commas that are not in brackets.
pub fn split_names(list: &str) -> Vec<String> {
    let mut open = 0;
    let is_joint = |letter: char| {
        open += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ',' && open <= 0
    };
    list.split(is_joint).map(str::to_owned).collect()
}

/// Returns the chosen channels of each log. A name may itself hold commas, so the longest run of pieces that is a
/// name is taken. It is enough that one of the logs has it.
fn channels(all: &[Opened], list: Option<&String>) -> Result<Vec<Vec<ChannelId>>, ChannelError> {
    let every = |one: &Opened| one.index.channels.iter().map(|channel| channel.id).collect();
    let Some(list) = list else { return Ok(all.iter().map(every).collect()) };
    let find =
        |one: &Opened, name: &str| find_channel(&one.index, &one.setup, name).map(|channel| channel.id);
    let pieces: Vec<&str> = list.split(',').collect();
    let (mut rest, mut chosen) = (&pieces[..], vec![Vec::new(); all.len()]);
    while let Some(&first) = rest.first() {
        let is_name = |count: &usize| all.iter().any(|one| find(one, &rest[..*count].join(",")).is_some());
        let count = (1..=rest.len().min(8)).rev().find(is_name).ok_or_else(|| {
            let names = all[0].index.channels.iter().map(|channel| channel.name.clone());
            ChannelError::NoSuchChannel(first.to_owned(), names.collect())
        })?;
        for (one, ids) in all.iter().zip(&mut chosen) {
            let found = find(one, &rest[..count].join(","));
            ids.extend(found.filter(|id| !ids.contains(id)));
        }
        rest = &rest[count..];
    }
    Ok(chosen)
}

/// Says which older files were not read, and how the last was, unless it is just as a logger writes.
fn describe_reading(text: Text, index: &Index, label: Option<&String>, report: &mut Report) {
    for (path, error) in &index.unread {
        report.warn(text.unread_file(path, error));
    }
    if index.date_basis != DateBasis::Usual {
        report.key("dates", index.date_order().code());
    }
    match index.date_basis {
        DateBasis::Usual => {}
        DateBasis::Assumed => report.warn(of_one(label, problem!(text, "error-log-dates-assumed"))),
        DateBasis::Shown | DateBasis::Chosen if index.account().is_some() => {}
        DateBasis::Shown | DateBasis::Chosen => {
            report.line(tr!(text, "data-dates", order = text.date_order(index.date_order())));
        }
    }
    if let Some(line) = text.how_it_was_read(index) {
        report.key("reading", line.as_str());
        report.line(label.map_or_else(|| line.clone(), |label| format!("{label}: {line}")));
    }
    if let Some(sheets) = index.sheets() {
        report.key("sheet", sheets.read.first().cloned());
        report.key("sheets", sheets.all.clone());
    }
    for doubt in index.doubts() {
        report.warn(of_one(label, doubt.explain(text)));
    }
}

/// A channel that has totals gives its `total` too.
pub fn figures_json(channel: &Channel, figures: Option<Figures>) -> Value {
    let mut entry = json!({
        "count": figures.map_or(0, |figures| figures.count),
        "min": figures.map(|figures| figures.min),
        "max": figures.map(|figures| figures.max),
        "mean": figures.and_then(|figures| figures.mean),
    });
    if channel.has_total() {
        entry["total"] = figures.map(|figures| tidy(figures.sum)).into();
    }
    entry
}

fn info(text: Text, index: &Index, report: &mut Report) {
    let (counts, (first, last)) = (index.counts, index.first_and_last().unzip());
    report.key("rows", counts.samples);
    report.key("first", first.map(|time| iso(time.civil())));
    report.key("last", last.map(|time| iso(time.civil())));
    report.key("events", counts.events);
    report.key("power_ons", counts.power_ons);
    report.key("skipped", counts.skipped);
    let missing = [Oddity::Mark, Oddity::Words, Oddity::Placeholder].map(|oddity| counts.of(oddity));
    report.key("missing", missing.iter().sum::<u64>());

    report.list("files", index.all_paths().map(|path| path.display().to_string()));
    report.key("skipped_lines", index.damage.iter().map(|damage| damage.line).collect::<Vec<_>>());
    let entry = |channel: &Channel| {
        let mut entry = serde_json::Map::from_iter([("name".to_owned(), channel.name.as_str().into())]);
        entry.extend(figures_json(channel, index.figures(channel)).as_object().cloned().unwrap_or_default());
        entry
    };
    report.key("channels", index.channels.iter().map(entry).collect::<Vec<_>>());

    let mut facts = vec![vec![tr!(text, "export-samples"), text.count(counts.samples)]];
    for (name, time) in [(tr!(text, "cli-first"), first), (tr!(text, "cli-last"), last)] {
        facts.extend(time.map(|time| vec![name, text.stamp(time)]));
    }
    facts.push(vec![tr!(text, "cli-power-ons"), text.count(counts.power_ons)]);
    facts.push(vec![tr!(text, "export-sheet-events"), text.count(counts.events)]);
    facts.push(vec![tr!(text, "cli-skipped"), text.count(counts.skipped)]);
    if index.all_paths().count() > 1 {
        facts.push(vec![tr!(text, "cli-files"), index.all_paths().count().to_string()]);
    }
    report.table(&facts);
    for damage in index.damage.iter().take(LINES_SHOWN) {
        report.line(format!("  {}", text.damage(damage)));
    }
    if let more @ 1.. = counts.skipped.saturating_sub(LINES_SHOWN as u64) {
        report.line(format!("  {}", tr!(text, "data-and-more", count = text.count(more))));
    }

    let figures = |channel: &Channel| {
        let decimals = usize::from(channel.decimals);
        let numbers = index.figures(channel).map(|figures| {
            [
                text.count(figures.count.into()),
                text.decimal(figures.min, decimals),
                figures.mean.map(|mean| text.decimal(mean, decimals + 2)).unwrap_or_default(),
                text.decimal(figures.max, decimals),
                if channel.has_total() { text.decimal(figures.sum, decimals) } else { String::new() },
            ]
        });
        std::iter::once(channel.name.clone()).chain(numbers.into_iter().flatten()).collect()
    };
    let header = vec![
        tr!(text, "cli-channel"),
        tr!(text, "cli-values"),
        tr!(text, "log-min"),
        tr!(text, "log-mean"),
        tr!(text, "log-max"),
        if index.channels.iter().any(Channel::has_total) { tr!(text, "log-total") } else { String::new() },
    ];
    report.line(String::new());
    report.figures(&std::iter::once(header).chain(index.channels.iter().map(figures)).collect::<Vec<_>>());
}
