//! What the commands for Modbus buses share: choosing slaves, scanning, and the lock on writing.

use clap::{Arg, ArgMatches};

use crate::cli::Failure;
use crate::cli::usage::{flag, option};
use crate::modbus::{Mode, Slave, parse_number};
use crate::stations::Station;
use crate::text::{Text, problem};

pub fn slave_option(text: Text, name: &'static str) -> Arg {
    option(text, name, "1..247")
        .value_parser(|value: &str| parse_number(value).and_then(Slave::new).ok_or(""))
}

pub fn scan_arguments(text: Text) -> [Arg; 3] {
    [slave_option(text, "first"), slave_option(text, "last"), flag(text, "both")]
}

pub fn scanned_addresses(text: Text, matches: &ArgMatches) -> Result<Vec<Slave>, Failure> {
    let within = |slave: &Slave| {
        matches.get_one("first").is_none_or(|first| slave >= first)
            && matches.get_one("last").is_none_or(|last| slave <= last)
    };
    let addresses: Vec<Slave> = Slave::all().filter(within).collect();
    if addresses.is_empty() { Err(Failure::usage(text.scan_range_error())) } else { Ok(addresses) }
}

pub fn scanned_modes(station: &Station, matches: &ArgMatches) -> Vec<Mode> {
    if matches.get_flag("both") { station.modbus_modes().to_vec() } else { vec![station.modbus()] }
}

/// Fails if the station locks its writes, and the command has no `--unlock`.
pub fn check_unlocked(text: Text, station: &Station, matches: &ArgMatches) -> Result<(), Failure> {
    if station.locks_writes() && !matches.get_flag("unlock") {
        return Err(Failure::usage(problem!(text, "error-writes-locked")));
    }
    Ok(())
}
