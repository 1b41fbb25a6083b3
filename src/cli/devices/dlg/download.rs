//! `campo-cli dlg download`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{ArgMatches, Command};

use crate::cli::context::StatusLine;
use crate::cli::usage::{self, flag};
use crate::cli::{Context, Failure, Report, link_options};
use crate::devices::dlg::{Alarm, DownloadReport, Extent, Fill, LONG_DOWNLOAD, Plan, Start};
use crate::engine::{DlgEvent, DlgJob, Event, Job};
use crate::logfile::Stamp;
use crate::stations::Kind;
use crate::text::{Explain, Text, iso, tr};

pub fn command(text: Text) -> Command {
    let since =
        usage::option(text, "since", "DATE").value_parser(|date: &str| Stamp::parse_start(date).ok_or(""));
    usage::command(text, "download", "dlg-download").args([
        usage::path_option(text, "file"),
        since,
        flag(text, "fill").help(tr!(text, "cli-dlg-fill")),
        flag(text, "start-over"),
        flag(text, "fast"),
    ])
}

#[derive(Default)]
struct Results {
    download: DownloadReport,
    has_told_length: bool,
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    let (mut station, persistence) = link_options::station(context, Kind::Dlg, matches)?;
    station.file = matches.get_one::<PathBuf>("file").cloned().or(station.file);
    let file = station.file.clone().ok_or_else(|| usage::missing_file(text))?;
    if matches.get_flag("fast") {
        station.make_fast();
    }
    let plan = Plan {
        start: if matches.get_flag("start-over") { Start::Over } else { Start::Continue },
        extent: matches.get_one("since").copied().map_or(Extent::Everything, Extent::Since),
        fill: if matches.get_flag("fill") { Fill::Everything } else { Fill::Nothing },
    };
    let (results, mut run) =
        context.run_job(station, persistence, &Job::Dlg(DlgJob::Download(plan)), on_event);
    describe(text, &mut run.report, &results.download, &file, run.failure.is_none());
    run.into_result()
}

fn on_event(results: &mut Results, event: Event, line: &StatusLine) {
    let Event::Dlg(DlgEvent::Download(download)) = event else { return };
    let long = download.progress.time_left.filter(|&left| download.takes_everything && left > LONG_DOWNLOAD);
    if let Some(left) = long.filter(|_| !results.has_told_length) {
        results.has_told_length = true;
        line.clear();
        // A note that cannot be shown is no reason to stop.
        _ = writeln!(
            io::stderr(),
            "{}",
            tr!(line.text, "cli-dlg-long", time = line.text.rough_duration(left))
        );
    }
    results.download = *download;
}

fn describe(text: Text, report: &mut Report, download: &DownloadReport, file: &Path, complete: bool) {
    let saved = download.saved();
    let old_file = download.set_aside.as_ref().map(|path| path.display().to_string());
    let left_out = download.gap.as_ref().map_or(0, |gap| gap.left_out(file));
    report.key("bytes", saved.bytes);
    report.key("rows", saved.rows);
    report.key("latest", saved.latest.map(|latest| iso(latest.civil())));
    report.key("file", file.display().to_string());
    report.key("old_file", old_file.clone());
    report.key("left_out", left_out);
    report.key("names_assumed", download.gap.as_ref().is_some_and(|gap| gap.names_assumed));
    if let Some(path) = old_file {
        report.line(tr!(text, "file-set-aside", path = path));
    }
    if complete || saved.bytes > 0 {
        report.line(text.saved(&saved));
    }
    if let Some(latest) = saved.latest {
        report.line(format!("{}: {}", tr!(text, "dlg-latest-sample"), text.stamp(latest)));
    }
    match &download.gap {
        Some(gap) => {
            report.line(format!("{} {}", text.left_out(gap, left_out), tr!(text, "cli-dlg-fill-hint")))
        }
        None if download.filled.bytes > 0 && complete => report.line(tr!(text, "dlg-filled")),
        None => {}
    }
    if let Some(snapshot) = &download.snapshot {
        report.list("alarms", snapshot.status.alarms().map(Alarm::code));
        snapshot.status.alarms().filter(|_| complete).for_each(|alarm| report.warn(alarm.explain(text)));
    }
}
