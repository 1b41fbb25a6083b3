//! `campo-cli simulate babuc`.

use std::path::PathBuf;

use clap::{ArgMatches, Command, value_parser};

use crate::cli::simulate::serve;
use crate::cli::usage::{self, option};
use crate::cli::{Context, Failure, Report};
use crate::devices::babuc::ProfileDraft;
use crate::logfile::FileError;
use crate::simulator::babuc;
use crate::text::{Text, tr};

pub fn command(text: Text) -> Command {
    usage::command(text, "babuc", "simulate-babuc").args([
        usage::path_option(text, "write-profile"),
        usage::path_option(text, "survey").help(tr!(text, "cli-babuc-survey-file")),
        option(text, "frame-size", "64..1024").value_parser(value_parser!(u16).range(64..=1024)),
    ])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let frame_size = matches.get_one::<u16>("frame-size").map_or(1024, |&size| size.into());
    let mut unit = babuc::Unit::new(babuc::MADE_UP_ID, frame_size);
    if let Some(path) = matches.get_one::<PathBuf>("survey") {
        unit.surveys
            .push(std::fs::read(path).map_err(|error| context.fail(&FileError::from_io(path, &error)))?);
    }
    if let Some(path) = matches.get_one::<PathBuf>("write-profile") {
        let note = (ProfileDraft::NOTE, context.text.message("babuc-made-up", &[]));
        let profile = ProfileDraft(babuc::made_up_profile().chain([note]).collect());
        super::write_new_profile(context, path, &profile)?;
    }
    serve(context, matches, babuc::Bus::new(vec![unit], &*context.environment.clock), false)
}
