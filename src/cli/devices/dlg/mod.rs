//! `campo-cli dlg`: the SL-Data GSM logger.

mod configure;
mod download;
mod import;
mod simulate;

use clap::{ArgMatches, Command};

use super::Commands;
use crate::cli::context::StatusLine;
use crate::cli::usage;
use crate::cli::{Context, Failure, Report, clock, link_options};
use crate::devices::dlg::{Alarm, Snapshot};
use crate::engine::{DlgEvent, DlgJob, Event, Job};
use crate::stations::Kind;
use crate::text::{Explain, Text, tr};

pub const COMMANDS: Commands = Commands { own: (command, run), simulate: (simulate::command, simulate::run) };

fn command(text: Text) -> Command {
    let commands = [
        download::command(text),
        import::command(text),
        usage::command(text, "status", "dlg-status"),
        clock::command(text),
        usage::command(text, "clear-alarms", "dlg-clear-alarms"),
        configure::command(text),
    ];
    usage::family(text, "dlg", commands).args(link_options::arguments(text, Kind::Dlg))
}

fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    let (name, matches) = matches.subcommand().unwrap_or(("status", matches));
    match name {
        "download" => return download::run(context, matches),
        "import" => return import::run(context, matches),
        "configure" => return configure::run(context, matches),
        _ => {}
    }
    let (station, persistence) = link_options::station(context, Kind::Dlg, matches)?;
    let job = match name {
        "clock" => clock::setting(text, matches)?.map_or(DlgJob::Status, DlgJob::SetClock),
        "clear-alarms" => DlgJob::ClearAlarms,
        _ => DlgJob::Status,
    };
    context.confirm_if(text.dlg_question(&job, &station.name))?;

    let (snapshot, mut run) = context.run_job(station, persistence, &Job::Dlg(job.clone()), on_event);
    if let Some(snapshot) = &snapshot {
        match job {
            DlgJob::SetClock(_) => run.report.line(tr!(text, "clock-was-set")),
            DlgJob::ClearAlarms => run.report.line(text.alarms_cleared(snapshot.status)),
            _ => {}
        }
        describe_snapshot(text, &mut run.report, snapshot, name == "clock");
    }
    run.into_result()
}

fn on_event(latest: &mut Option<Snapshot>, event: Event, _: &StatusLine) {
    if let Event::Dlg(DlgEvent::Snapshot(snapshot)) = event {
        *latest = Some(snapshot);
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
