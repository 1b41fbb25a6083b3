//! `campo-cli dlg`: the SL-Data GSM logger.

mod configure;
mod simulate;

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Command};

use super::Commands;
use crate::cli::context::StatusLine;
use crate::cli::usage::{self, flag};
use crate::cli::{Context, Failure, Report, clock, link_options};
use crate::devices::dlg::{Alarm, DownloadReport, Snapshot, Start};
use crate::engine::{DlgEvent, DlgJob, Event, Job};
use crate::stations::Kind;
use crate::text::{Explain, Text, iso, tr};

pub const COMMANDS: Commands = Commands { own: (command, run), simulate: (simulate::command, simulate::run) };

fn command(text: Text) -> Command {
    let download = [usage::path_option(text, "file"), flag(text, "start-over"), flag(text, "fast")];
    let commands = [
        usage::command(text, "download", "dlg-download").args(download),
        usage::command(text, "status", "dlg-status"),
        clock::command(text),
        usage::command(text, "clear-alarms", "dlg-clear-alarms"),
        configure::command(text),
    ];
    usage::family(text, "dlg", commands).args(link_options::arguments(text, Kind::Dlg))
}

#[derive(Default)]
struct Results {
    snapshot: Option<Snapshot>,
    download: DownloadReport,
}

fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    let (name, matches) = matches.subcommand().unwrap_or(("status", matches));
    if name == "configure" {
        return configure::run(context, matches);
    }
    let (mut station, persistence) = link_options::station(context, Kind::Dlg, matches)?;
    let job = match name {
        "download" => {
            station.file = matches.get_one::<PathBuf>("file").cloned().or(station.file);
            if matches.get_flag("fast") {
                station.make_fast();
            }
            if station.file.is_none() {
                return Err(usage::missing_file(text));
            }
            DlgJob::Download(if matches.get_flag("start-over") { Start::Over } else { Start::Continue })
        }
        "clock" => clock::setting(text, matches)?.map_or(DlgJob::Status, DlgJob::SetClock),
        "clear-alarms" => DlgJob::ClearAlarms,
        _ => DlgJob::Status,
    };
    context.confirm_if(text.dlg_question(&job, &station.name))?;

    let file = station.file.clone().unwrap_or_default();
    let (results, mut run) = context.run_job(station, persistence, &Job::Dlg(job.clone()), on_event);
    let report = &mut run.report;
    match (&job, &results.snapshot) {
        (DlgJob::Download(_), _) => {
            describe_download(text, report, &results.download, &file, run.failure.is_none())
        }
        (_, None) => {}
        (_, Some(snapshot)) => {
            match job {
                DlgJob::SetClock(_) => report.line(tr!(text, "clock-was-set")),
                DlgJob::ClearAlarms => report.line(text.alarms_cleared(snapshot.status)),
                _ => {}
            }
            describe_snapshot(text, report, snapshot, name == "clock");
        }
    }
    run.into_result()
}

fn on_event(results: &mut Results, event: Event, _: &StatusLine) {
    match event {
        Event::Dlg(DlgEvent::Snapshot(snapshot)) => results.snapshot = Some(snapshot),
        Event::Dlg(DlgEvent::Download(download)) => results.download = *download,
        _ => {}
    }
}

fn describe_download(
    text: Text,
    report: &mut Report,
    download: &DownloadReport,
    file: &Path,
    complete: bool,
) {
    let progress = &download.progress;
    let old_file = download.set_aside.as_ref().map(|path| path.display().to_string());
    report.key("bytes", progress.bytes);
    report.key("rows", progress.rows);
    report.key("latest", progress.latest.map(|latest| iso(latest.civil())));
    report.key("file", file.display().to_string());
    report.key("old_file", old_file.clone());
    if let Some(path) = old_file {
        report.line(tr!(text, "file-set-aside", path = path));
    }
    if complete || progress.bytes > 0 {
        report.line(text.saved(progress));
    }
    if let Some(latest) = progress.latest {
        report.line(format!("{}: {}", tr!(text, "dlg-latest-sample"), text.stamp(latest)));
    }
    if let Some(snapshot) = &download.snapshot {
        report.list("alarms", snapshot.status.alarms().map(Alarm::code));
        snapshot.status.alarms().filter(|_| complete).for_each(|alarm| report.warn(alarm.explain(text)));
    }
}

fn describe_snapshot(text: Text, report: &mut Report, snapshot: &Snapshot, clock_only: bool) {
    let status = snapshot.status;
    report.key("hardware", snapshot.hardware.as_str());
    report.key("firmware", snapshot.firmware.as_str());
    let clock = clock::describe(text, report, snapshot.clock_reading());
    report.key("status", status.0);
    report.key("card", status.card().code());
    report.list("alarms", status.alarms().map(Alarm::code));

    if clock_only {
        return report.table(&[clock]);
    }
    let mut rows = vec![
        vec![tr!(text, "hardware"), snapshot.hardware.clone()],
        vec![tr!(text, "firmware"), snapshot.firmware.clone()],
        clock,
        vec![tr!(text, "memory-card"), text.card_state(status.card())],
    ];
    let explained = status
        .alarms()
        .map(|alarm| alarm.explain(text))
        .map(|alarm| format!("{}. {}", alarm.what, alarm.remedy));
    let mut alarms: Vec<String> = explained
        .chain(status.undocumented_bits().map(|bit| tr!(text, "dlg-undocumented-bit", bit = bit)))
        .collect();
    if alarms.is_empty() {
        alarms.push(tr!(text, "dlg-no-alarms"));
    }
    let labels = std::iter::once(tr!(text, "dlg-alarms")).chain(std::iter::repeat(String::new()));
    rows.extend(labels.zip(alarms).map(|(label, alarm)| vec![label, alarm]));
    report.table(&rows);
}
