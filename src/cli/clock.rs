//! The `clock` command, which every device with a clock has.

use clap::{ArgMatches, Command};

use super::usage::{self, option};
use super::{Failure, Report};
use crate::devices::clock::{ClockReading, ClockSetting};
use crate::engine::ClockWarning;
use crate::text::{Explain, Text, iso, tr};

pub fn command(text: Text) -> Command {
    usage::command(text, "clock", "clock").arg(option(text, "set", "now|\"dd/mm/yyyy hh:mm:ss\""))
}

pub fn setting(text: Text, matches: &ArgMatches) -> Result<Option<ClockSetting>, Failure> {
    let parse = |value: &String| match value.trim() {
        now if now.eq_ignore_ascii_case("now") => Ok(ClockSetting::Now),
        time => time.parse().map(ClockSetting::To).map_err(|error| Failure::usage(error.explain(text))),
    };
    matches.get_one::<String>("set").map(parse).transpose()
}

/// Adds the clock's JSON keys to `report`, and returns its row for a table.
pub fn describe(text: Text, report: &mut Report, reading: ClockReading) -> Vec<String> {
    report.key("clock", reading.device.map(iso));
    report.key("drift_seconds", reading.drift().map(|drift| drift.as_secs()));
    if reading.device.is_none() {
        report.warn(ClockWarning::NoDate.explain(text));
    }
    vec![tr!(text, "clock"), text.clock_reading(reading)]
}
