//! `campo-cli ports`.

use clap::{ArgMatches, Command};
use serde_json::json;

use super::{Context, Failure, Report, usage};
use crate::link::{PortInfo, list_ports};
use crate::text::{Text, tr};

pub fn command(text: Text) -> Command {
    usage::command(text, "ports", "ports")
}

pub fn run(context: &Context, _: &ArgMatches) -> Result<Report, Failure> {
    let (text, ports) = (context.text, list_ports());
    let mut report = Report::default();
    let entry =
        |port: &PortInfo| json!({ "name": port.name, "description": port.description, "usb": port.usb });
    report.list("ports", ports.iter().map(entry));
    if ports.is_empty() {
        report.line(tr!(text, "no-ports"));
    }
    let rows = ports.into_iter().map(|port| vec![port.name, port.description.unwrap_or_default()]);
    report.table(&rows.collect::<Vec<_>>());
    Ok(report)
}
