//! `campo-cli report` and `campo-cli commissioning`.

use std::path::{Path, PathBuf};

use clap::{ArgAction, ArgMatches, Command};
use serde_json::{Map, Value, json};

use super::context::StatusLine;
use super::usage::{self, choice, flag, option};
use super::{Context, Failure, Report, data, link_options, note};
use crate::analysis::{CalendarUnit, Day, Figure, parse_month};
use crate::engine::{onlooker_awake_for, review};
use crate::logfile::{Monitor, Period};
use crate::notify::alert_json;
use crate::report::{
    Order, Output, ReportFormat, StationReport, day_columns, write_commissioning_sheet, write_report,
};
use crate::stations::{InputError, Route, Station};
use crate::store::{Destinations, MonthlyReport, ReportChoices, ReportSettings, Settings};
use crate::text::{Explain, Text, iso, problem, tr};

pub fn report_command(text: Text) -> Command {
    let many = |name, value| option(text, name, value).action(ArgAction::Append);
    usage::command(text, "report", "report").args([
        many("station", "NAME").required(true).help(tr!(text, "cli-stations")),
        option(text, "month", "YYYY-MM")
            .conflicts_with_all(["from", "to"])
            .required_unless_present_any(["from", "to", "save", "monthly"]),
        option(text, "from", "TIME"),
        option(text, "to", "TIME"),
        many("figure", "FIGURE"),
        option(text, "channels", "A,B").allow_hyphen_values(true),
        usage::path_option(text, "out").help(tr!(text, "cli-report-out")),
        flag(text, "save").help(tr!(text, "cli-report-save")),
        choice(text, "monthly", &["on", "off"]),
        many("mail-to", "DESTINATION").requires("monthly"),
    ])
}

pub fn commissioning_command(text: Text) -> Command {
    usage::command(text, "commissioning", "commissioning").args([
        option(text, "station", "NAME").required(true).help(tr!(text, "operand-station")),
        usage::path_option(text, "out").required(true).help(tr!(text, "cli-commissioning-out")),
    ])
}

fn with_output<T>(context: &Context, target: &Path, write: impl FnOnce(&Output<'_>) -> T) -> T {
    let protected =
        Settings::load(&context.environment.home).map(|settings| settings.data_files()).unwrap_or_default();
    write(&Output {
        target,
        protected: &protected,
        text: context.text,
        now: context.environment.clock.civil(),
    })
}

fn saved(text: Text, target: &Path, report: &mut Report) {
    report.line(tr!(text, "saved-as", path = target.display().to_string()));
    report.key("file", target.display().to_string());
}

fn format_of(text: Text, target: &Path, allowed: &[ReportFormat]) -> Result<ReportFormat, Failure> {
    let endings: Vec<String> = allowed.iter().map(|format| format!(".{}", format.extension())).collect();
    let refusal = || {
        Failure::usage(problem!(
            text,
            "error-report-format",
            path = target.display().to_string(),
            endings = endings.join(", ")
        ))
    };
    ReportFormat::of(target).filter(|format| allowed.contains(format)).ok_or_else(refusal)
}

pub fn commissioning(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (target, mut report) =
        (matches.get_one::<PathBuf>("out").cloned().unwrap_or_default(), Report::default());
    format_of(context.text, &target, &[ReportFormat::Pdf])?;
    let station = link_options::saved_station(context, usage::word(matches, "station"))?;
    if station.kind().is_watched() {
        return Err(context.fail(&crate::engine::JobError::NoDevice));
    }
    with_output(context, &target, |output| {
        write_commissioning_sheet(&context.environment.home, &station, output)
    })
    .map_err(|error| context.fail(&error))?;
    saved(context.text, &target, &mut report);
    Ok(report)
}

pub fn report(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, home, now, mut report) =
        (context.text, &context.environment.home, context.environment.clock.zoned(), Report::default());
    let target = matches.get_one::<PathBuf>("out");
    let format = target.map(|target| format_of(text, target, &ReportFormat::ALL)).transpose()?;
    let figures = matches
        .get_many::<String>("figure")
        .map(|typed| typed.map(|one| one.parse()).collect::<Result<Vec<Figure>, _>>());
    let figures = figures.transpose().map_err(|error| Failure::usage(error.explain(text)))?;
    let (asked, monthly) = (asked_period(text, matches)?, monthly(context, matches)?);
    if asked.is_none() && target.is_some() {
        return Err(Failure::usage(problem!(text, "error-usage-missing", argument = "--month <YYYY-MM>")));
    }
    let stations = data::stations(context, matches)?;
    let (bar, cancel) = (StatusLine::new(text), context.cancel_on_signal());

    let (mut reports, mut all_choices, mut left_out) = (Vec::new(), Vec::new(), Vec::new());
    for station in &stations {
        let mut choices =
            ReportSettings::load(home, &station.name).map_err(|error| context.fail(&error))?.choices;
        choices.figures = figures.clone().unwrap_or(choices.figures);
        if let Some(list) = matches.get_one::<String>("channels") {
            choices.channels =
                data::split_names(list).into_iter().filter(|name| !name.trim().is_empty()).collect();
        }
        let is_typed = figures.is_some() || matches.contains_id("channels");
        // Choices that are only to be saved are tried on one day, which finds a channel that does not exist.
        let period = asked.or(is_typed.then(|| CalendarUnit::Day.period_at(now.datetime().into())));
        if let Some(period) = period {
            let order = Order {
                period,
                choices: Some(&choices),
                skips_unknown_channels: !is_typed || (stations.len() > 1 && !matches.get_flag("save")),
                now: &now,
            };
            let monitor =
                Monitor { cancel: &cancel, progress: &|done| bar.show(Some(done), station.name.to_string()) };
            review(&context.environment, station, onlooker_awake_for(home));
            match StationReport::gather(home, station, &order, &monitor) {
                Ok(one) => reports.push(one),
                Err(error) if stations.len() == 1 || matches.get_flag("save") || cancel.is_cancelled() => {
                    return Err(context.fail(&error));
                }
                Err(error) => left_out.push(text.left_out_of_report(&station.name, error.explain(text))),
            }
        }
        all_choices.push(choices);
    }
    bar.clear();
    if asked.is_some() {
        describe(text, &reports, target.is_none(), &mut report);
        match &reports[..] {
            [one] if stations.len() == 1 => report.keys(station_json(text, one)),
            all => report.list("stations", all.iter().map(|one| station_json(text, one))),
        }
    }
    if let Some((target, format)) = target.zip(format).filter(|_| !reports.is_empty()) {
        with_output(context, target, |output| write_report(&reports, &left_out, format, output))
            .map_err(|error| context.fail(&error))?;
        saved(text, target, &mut report);
    }
    for (station, choices) in stations.iter().zip(all_choices) {
        store(context, station, matches.get_flag("save").then_some(choices), monthly.as_ref(), &mut report)?;
    }
    report.fail_with(left_out.into_iter())
}

fn asked_period(text: Text, matches: &ArgMatches) -> Result<Option<Period>, Failure> {
    if let Some(month) = matches.get_one::<String>("month") {
        return parse_month(month)
            .map(Some)
            .ok_or_else(|| Failure::usage(problem!(text, "error-month", typed = month)));
    }
    let period = || {
        Period::between(usage::word(matches, "from"), usage::word(matches, "to"))
            .ok_or_else(|| Failure::usage(problem!(text, "error-period")))
    };
    (matches.contains_id("from") || matches.contains_id("to")).then(period).transpose()
}

/// The inner `None` switches the monthly report off.
fn monthly(context: &Context, matches: &ArgMatches) -> Result<Option<Option<MonthlyReport>>, Failure> {
    if usage::word(matches, "monthly") != "on" {
        return Ok(matches.contains_id("monthly").then_some(None));
    }
    let (text, mut mail_to) = (context.text, Vec::new());
    for name in matches.get_many::<String>("mail-to").into_iter().flatten() {
        let all = Destinations::load(&context.environment.home).map_err(|error| context.fail(&error))?;
        let saved = all.named(name).map_err(|error| context.fail(&error))?;
        if !matches!(saved.destination.route, Route::Email { .. }) {
            return Err(problem!(text, "error-report-not-mail", name = name).into());
        }
        mail_to.extend(Some(saved.name().to_owned()).filter(|name| !mail_to.contains(name)));
    }
    Ok(Some(Some(MonthlyReport { language: text.0, mail_to })))
}

fn store(
    context: &Context,
    station: &Station,
    choices: Option<ReportChoices>,
    monthly: Option<&Option<MonthlyReport>>,
    report: &mut Report,
) -> Result<(), Failure> {
    let (text, name) = (context.text, station.name.as_str());
    if choices.is_none() && monthly.is_none() {
        return Ok(());
    }
    if !station.can_be_collected() {
        return Err(context.fail(&InputError::NeedsFile));
    }
    if choices.is_some() {
        report.line(tr!(text, "cli-report-saved", name = name));
    }
    let stored = ReportSettings::update(&context.environment.home, &station.name, |settings| {
        settings.choices = choices.unwrap_or(settings.choices.clone());
        if let Some(monthly) = monthly {
            settings.set_monthly(monthly.clone());
        }
    });
    let is_on = stored.map_err(|error| context.fail(&error))?.monthly.is_some();
    report.key("monthly", is_on);
    report.line(tr!(text, "cli-report-monthly", name = name, state = if is_on { "on" } else { "off" }));
    Ok(())
}

fn describe(text: Text, reports: &[StationReport], with_days: bool, report: &mut Report) {
    for one in reports {
        report.line(format!("{} · {}", one.station.name, text.calendar_period(one.daily.period)));
        report.line(one.completeness(text));
        one.passed_limits(text).into_iter().for_each(|sentence| report.line(sentence));
        if with_days {
            day_table(text, one, report);
        }
        for warning in one.warnings(text) {
            report.warn(warning);
        }
    }
}

fn day_table(text: Text, one: &StationReport, report: &mut Report) {
    let groups = day_columns(one, &one.featured, text);
    let columns = || groups.iter().flat_map(|group| &group.columns);
    let titles = groups.iter().flat_map(|group| {
        (0..group.columns.len()).map(|place| if place == 0 { group.title.clone() } else { String::new() })
    });
    let marked = |words: String, is_marked: bool| words + if is_marked { "*" } else { " " };
    let row = |name: String, day: &Day| {
        let cells = columns().map(|column| marked(column.in_words(text, day), column.is_partial(day)));
        [name, marked(text.percent(day.coverage), !day.is_whole())].into_iter().chain(cells).collect()
    };
    let mut rows: Vec<Vec<String>> = vec![
        [String::new(), String::new()].into_iter().chain(titles).collect(),
        [tr!(text, "data-day"), tr!(text, "report-coverage-short")]
            .into_iter()
            .chain(columns().map(|column| column.heading.clone()))
            .collect(),
    ];
    rows.extend(one.daily.days.iter().map(|day| row(text.date(day.start.civil().date()), day)));
    rows.push(row(tr!(text, "report-period"), &one.daily.total));
    report.figures(&rows);
    report.line(tr!(text, "report-marks"));
    for line in one
        .alerts
        .iter()
        .map(|alert| text.alert(alert).what)
        .chain(one.notes.iter().map(|note| text.note(note, &one.setup)))
    {
        report.line(line);
    }
    report.line(String::new());
}

fn station_json(text: Text, one: &StationReport) -> Value {
    let (daily, station) = (&one.daily, &one.station.name);
    let figures_of = |day: &Day| {
        let channels = daily.channels.iter().zip(&day.channels).filter_map(|(channel, figures)| {
            Some((channel.name.clone(), data::figures_json(channel, Some((*figures)?))))
        });
        let figures = daily
            .figures
            .iter()
            .zip(&day.figures)
            .map(|((figure, _), value)| (figure.to_string(), json!(value)));
        json!({
            "samples": day.samples,
            "coverage": day.coverage,
            "partial": !day.is_whole(),
            "channels": channels.collect::<Map<_, _>>(),
            "figures": figures.collect::<Map<_, _>>(),
        })
    };
    let of_day = |day: &Day| {
        let mut entry = Map::from_iter([("day".to_owned(), day.start.civil().date().to_string().into())]);
        entry.extend(figures_of(day).as_object().cloned().unwrap_or_default());
        entry
    };
    json!({
        "station": station.as_str(),
        "from": iso(daily.period.from.civil()),
        "to": iso(daily.period.to.civil()),
        "days": daily.days.iter().map(of_day).collect::<Value>(),
        "total": figures_of(&daily.total),
        "alerts": one.alerts.iter().map(|alert| alert_json(text, station, alert)).collect::<Value>(),
        "notes": one.notes.iter().map(|note| note::note_json(note, &one.setup)).collect::<Value>(),
    })
}
