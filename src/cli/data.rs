//! `campo-cli data`: what a log holds, and exporting it.

use std::path::PathBuf;

use clap::{ArgMatches, Command, value_parser};
use serde_json::json;

use super::context::StatusLine;
use super::usage::{self, choice, operand, option};
use super::{Context, Failure, Report};
use crate::logfile::{
    self, Channel, ChannelId, DateBasis, DateOrder, DecimalMark, Every, Export, Format, Index, Monitor,
    Notation, Period,
};
use crate::store::Settings;
use crate::text::{Text, iso, problem, tr};

/// The text output lists at most this many skipped lines.
const LINES_SHOWN: usize = 10;

pub fn command(text: Text) -> Command {
    let log = operand(text, "log").value_name("FILE").value_parser(value_parser!(PathBuf));
    let dates = choice(text, "dates", &DateOrder::ALL.map(DateOrder::code));
    let export = usage::command(text, "export", "data-export").args([
        log.clone(),
        usage::path_option(text, "out").required(true),
        choice(text, "decimal", &["point", "comma"]),
        option(text, "from", "TIME"),
        option(text, "to", "TIME"),
        option(text, "channels", "A,B").allow_hyphen_values(true),
        option(text, "every", "1h|1d"),
        dates.clone(),
    ]);
    usage::family(text, "data", [usage::command(text, "info", "data-info").args([log, dates]), export])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    let (name, matches) = matches.subcommand().unwrap_or(("info", matches));
    // The options are checked before the log is read, since it may be gigabytes long.
    let wanted = (name == "export").then(|| export_options(context, matches)).transpose()?;

    let (bar, cancel) = (StatusLine::new(text), context.cancel_on_signal());
    let path = matches.get_one::<PathBuf>("log").cloned().unwrap_or_default();
    let reading = tr!(text, "data-reading", file = path.display().to_string());
    let dates = matches.get_one::<String>("dates");
    let order = DateOrder::ALL.into_iter().find(|order| dates.is_some_and(|code| code == order.code()));
    let monitor = Monitor { cancel: &cancel, progress: &|done| bar.show(Some(done), reading.clone()) };
    let index = Index::open_with(&path, order, &monitor).map_err(|error| context.fail(&error))?;
    let Some(mut export) = wanted else { return Ok(info(text, &index)) };

    export.channels = channels(text, &index, matches.get_one::<String>("channels"))?;
    let writing = tr!(text, "export-running");
    let monitor = Monitor { cancel: &cancel, progress: &|done| bar.show(Some(done), writing.clone()) };
    let exported = logfile::export(&index, &export, &monitor).map_err(|error| context.fail(&error))?;
    let mut report = report_of_dates(text, &index);
    let file = export.target.display().to_string();
    report.line(text.exported(exported.rows, &file));
    report.key("rows", exported.rows);
    report.key("file", file);
    report.key("skipped", index.counts.skipped);
    if let Some(warning) = text.export_warning(exported) {
        report.warn(warning);
    }
    if let Some(first) = index.damage.first() {
        report.warn(problem!(text, "error-export-skipped", lines = index.counts.skipped, first = first.line));
    }
    Ok(report)
}

/// Parses every option but the channels, which depend on the log.
fn export_options(context: &Context, matches: &ArgMatches) -> Result<Export, Failure> {
    let text = context.text;
    let word = |name| matches.get_one::<String>(name).map(String::as_str);
    let target = matches.get_one::<PathBuf>("out").cloned().unwrap_or_default();
    let protected =
        Settings::load(&context.environment.home).map(|settings| settings.data_files()).unwrap_or_default();
    if matches.get_one::<PathBuf>("log") == Some(&target) {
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
        channels: Vec::new(),
        words: text.export_words(),
        target,
        protected,
    })
}

/// A name may itself hold commas, so the longest run of pieces that is a name is taken.
fn channels(text: Text, index: &Index, list: Option<&String>) -> Result<Vec<ChannelId>, Failure> {
    let Some(list) = list else { return Ok(index.channels.iter().map(|channel| channel.id).collect()) };
    let pieces: Vec<&str> = list.split(',').collect();
    let (mut rest, mut chosen) = (&pieces[..], Vec::new());
    while let Some(&first) = rest.first() {
        let found = (1..=rest.len().min(8))
            .rev()
            .find_map(|count| Some((index.channel(&rest[..count].join(","))?, count)));
        let (channel, count) = found.ok_or_else(|| {
            let names: Vec<&str> = index.channels.iter().map(|channel| channel.name.as_str()).collect();
            problem!(text, "error-no-such-channel", name = first, names = names.join(", "))
        })?;
        if !chosen.contains(&channel.id) {
            chosen.push(channel.id);
        }
        rest = &rest[count..];
    }
    Ok(chosen)
}

/// Starts a report with the order in which the dates were read, unless that is a logger's usual order.
fn report_of_dates(text: Text, index: &Index) -> Report {
    let mut report = Report::default();
    if index.date_basis != DateBasis::Usual {
        report.key("dates", index.date_order().code());
    }
    match index.date_basis {
        DateBasis::Usual => {}
        DateBasis::Assumed => report.warn(problem!(text, "error-log-dates-assumed")),
        DateBasis::Shown | DateBasis::Chosen => {
            report.line(tr!(text, "data-dates", order = text.date_order(index.date_order())));
        }
    }
    report
}

fn info(text: Text, index: &Index) -> Report {
    let mut report = report_of_dates(text, index);
    let (counts, (first, last)) = (index.counts, index.first_and_last().unzip());
    report.key("rows", counts.samples);
    report.key("first", first.map(|time| iso(time.civil())));
    report.key("last", last.map(|time| iso(time.civil())));
    report.key("events", counts.events);
    report.key("power_ons", counts.power_ons);
    report.key("skipped", counts.skipped);
    report.key("skipped_lines", index.damage.iter().map(|damage| damage.line).collect::<Vec<_>>());
    let entry = |channel: &Channel| {
        let stats = index.stats(channel.id);
        json!({
            "name": channel.name,
            "count": stats.map_or(0, |stats| stats.count),
            "min": stats.map(|stats| stats.min),
            "max": stats.map(|stats| stats.max),
            "mean": stats.map(|stats| stats.mean()),
        })
    };
    report.key("channels", index.channels.iter().map(entry).collect::<Vec<_>>());

    let mut facts = vec![vec![tr!(text, "export-samples"), text.count(counts.samples)]];
    for (name, time) in [(tr!(text, "cli-first"), first), (tr!(text, "cli-last"), last)] {
        facts.extend(time.map(|time| vec![name, text.stamp(time)]));
    }
    facts.push(vec![tr!(text, "cli-power-ons"), text.count(counts.power_ons)]);
    facts.push(vec![tr!(text, "export-sheet-events"), text.count(counts.events)]);
    facts.push(vec![tr!(text, "cli-skipped"), text.count(counts.skipped)]);
    report.table(&facts);
    for damage in index.damage.iter().take(LINES_SHOWN) {
        report.line(format!("  {}", text.damage(damage)));
    }
    if let more @ 1.. = counts.skipped.saturating_sub(LINES_SHOWN as u64) {
        report.line(format!("  {}", tr!(text, "data-and-more", count = text.count(more))));
    }

    let figures = |channel: &Channel| {
        let decimals = usize::from(channel.decimals);
        let numbers = index.stats(channel.id).map(|stats| {
            [
                text.count(stats.count.into()),
                text.decimal(stats.min, decimals),
                text.decimal(stats.mean(), decimals + 2),
                text.decimal(stats.max, decimals),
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
    ];
    report.line(String::new());
    report.figures(&std::iter::once(header).chain(index.channels.iter().map(figures)).collect::<Vec<_>>());
    report
}
