//! `campo-cli station`: the stations that the window shows too.

use clap::{ArgMatches, Command};
use serde_json::{Value, json};

use super::usage::{self, operand, option};
use super::{Context, Failure, Report, link_options};
use crate::stations::{Draft, Field, Settings, Station};
use crate::text::{Text, tr};

pub fn command(text: Text) -> Command {
    let add = usage::command(text, "add", "station-add")
        .args([
            operand(text, "name"),
            option(text, "kind", "KIND").required(true),
            option(text, "file", "FILE"),
        ])
        .args(link_options::line_arguments(text));
    let remove = usage::command(text, "remove", "station-remove").arg(operand(text, "name"));
    usage::family(text, "station", [add, usage::command(text, "list", "station-list"), remove])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, home) = (context.text, &context.environment.home);
    let mut report = Report::default();
    let settings = match matches.subcommand() {
        Some(("add", matches)) => {
            let mut draft = Draft::default();
            for field in [Field::Name, Field::Kind, Field::File] {
                draft.set(field, usage::word(matches, field.key()));
            }
            let station = link_options::apply(text, draft, matches)?;
            report.line(tr!(text, "cli-station-added", name = station.name.as_str()));
            Settings::update(home, |settings| settings.put(station, None))
        }
        // It asks nothing: the data file stays, and the station can be added again.
        Some(("remove", matches)) => {
            let name = usage::word(matches, Field::Name.key());
            report.line(tr!(text, "cli-station-removed", name = name));
            Settings::remove(home, name)
        }
        _ => Settings::load(home).inspect(|settings| list(text, &mut report, &settings.stations)),
    };
    let settings = settings.map_err(|error| context.fail(&error))?;
    report.key("stations", settings.stations.iter().map(entry).collect::<Vec<_>>());
    Ok(report)
}

fn list(text: Text, report: &mut Report, stations: &[Station]) {
    if stations.is_empty() {
        report.line(tr!(text, "cli-no-stations"));
    }
    let row = |draft: Draft| {
        [Field::Name, Field::Kind, Field::Port, Field::Phone, Field::File]
            .map(|field| draft.get(field).to_owned())
            .to_vec()
    };
    report.table(&stations.iter().map(Draft::from).map(row).collect::<Vec<_>>());
}

/// Never the PIN.
fn entry(station: &Station) -> Value {
    json!({
        "name": station.name.as_str(),
        "kind": station.kind.code(),
        "port": station.port.to_string(),
        "phone": station.phone.as_ref().map(ToString::to_string),
        "file": station.file.as_ref().map(|file| file.display().to_string()),
    })
}
