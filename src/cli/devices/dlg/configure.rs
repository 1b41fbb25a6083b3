//! `campo-cli dlg configure`.

use clap::{ArgMatches, Command};

use crate::cli::{Context, Failure, Report};
use crate::text::Text;

pub fn command(_text: Text) -> Command {
    Command::new("configure")
}

pub fn run(_context: &Context, _matches: &ArgMatches) -> Result<Report, Failure> {
    Ok(Report::default())
}
