//! `campo-cli modem`.
//!
//! Allowing a PIN is a command and not a flag, so that a scheduled download cannot repeat it until the SIM locks.

use clap::{ArgMatches, Command};

use super::{Context, Failure, Report, link_options, usage};
use crate::stations::{Kind, Station};
use crate::store::{PinLedger, Settings};
use crate::text::{Text, tr};

pub fn command(text: Text) -> Command {
    usage::family(text, "modem", [usage::command(text, "allow-pin", "modem-allow-pin")])
        .args(link_options::arguments(text, Kind::default()))
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    // A modem serves stations of any kind.
    let saved = Settings::load(&context.environment.home).unwrap_or_default();
    let kind = saved.station(usage::word(matches, "station")).map_or(Kind::default(), Station::kind);
    let (station, _) = link_options::station(context, kind, matches)?;
    context.confirm(&tr!(text, "ask-allow-pin", port = station.port.to_string()))?;
    let names = context.environment.port(&station, None).names();
    let withheld =
        PinLedger(context.environment.home.clone()).allow(&names).map_err(|error| context.fail(&error))?;
    let mut report = Report::default();
    report.key("was_withheld", withheld);
    report.line(if withheld { tr!(text, "pin-allowed") } else { tr!(text, "cli-pin-not-withheld") });
    Ok(report)
}
