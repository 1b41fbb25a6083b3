//! `campo-cli service`: having the system run `serve`.

use clap::{ArgMatches, Command};
use serde_json::json;

use super::{Context, Failure, Report, notify, usage};
use crate::engine::service;
use crate::store::{ServiceStatus, Settings};
use crate::text::{Explain, Text, tr};

pub fn command(text: Text) -> Command {
    let names = ["install", "remove", "status", "start", "stop"];
    usage::family(text, "service", names.map(|name| usage::command(text, name, &format!("service-{name}"))))
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, environment, mut report) = (context.text, &context.environment, Report::default());
    let outcome = match matches.subcommand_name() {
        // A service that cannot start now, as over SSH or in a script of an image, is installed all the same.
        Some("install") => service::install(environment).map(|()| {
            if let Err(error) = service::start(environment) {
                report.warn(error.explain(text));
            }
        }),
        Some("remove") => service::remove(environment),
        Some("start") => service::start(environment),
        Some("stop") => service::stop(environment),
        _ => Ok(()),
    };
    let (is_installed, status) =
        (environment.home.autostart().is_installed(), ServiceStatus::read(&environment.home));
    report.key("installed", is_installed);
    report.key("running", status.is_some());
    report.line(tr!(text, if is_installed { "service-is-installed" } else { "service-is-not-installed" }));
    report.line(tr!(text, if status.is_some() { "service-is-running" } else { "service-is-not-running" }));
    if matches.subcommand_name() == Some("status") {
        let mistakes = Settings::load(&environment.home).map_or_else(|error| vec![error], |all| all.mistakes);
        for mistake in mistakes {
            report.warn(mistake.explain(text));
        }
        notify::warn_of_undelivered(context, &mut report);
    }
    let work = status.unwrap_or_default().work;
    report.table(
        &work.iter().map(|work| vec![work.station.clone(), text.service_work(work)]).collect::<Vec<_>>(),
    );
    report.list(
        "work",
        work.iter().map(
            |work| json!({"station": work.station, "recording": work.recording, "percent": work.percent}),
        ),
    );
    report.fail_with(outcome.err().map(|error| error.explain(text)).into_iter())
}
