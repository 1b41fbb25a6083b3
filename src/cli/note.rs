//! `campo-cli note`: notes on a station's samples, and the stretches that they leave out.

use clap::{ArgAction, ArgMatches, Command};
use serde_json::{Value, json};

use super::usage::{self, flag, operand, option};
use super::{Context, Failure, Report, channel, link_options};
use crate::analysis::{ChannelError, ChannelSetup, Note};
use crate::logfile::Period;
use crate::text::{Explain, Text, iso, problem, tr};

pub fn command(text: Text) -> Command {
    let of_station = |name, id| usage::command(text, name, id).arg(operand(text, "station"));
    let add = of_station("add", "note-add").args([
        option(text, "from", "TIME").required(true),
        option(text, "to", "TIME"),
        option(text, "text", "TEXT").required(true).allow_hyphen_values(true),
        option(text, "exclude", "CHANNEL").action(ArgAction::Append).allow_hyphen_values(true),
        flag(text, "exclude-all"),
    ]);
    let remove = of_station("remove", "note-remove").arg(operand(text, "id").help(tr!(text, "cli-note-id")));
    usage::family(text, "note", [add, of_station("list", "note-list"), remove])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, home, mut report) = (context.text, &context.environment.home, Report::default());
    let (command, matches) = matches.subcommand().unwrap_or(("list", matches));
    let station = link_options::saved_station(context, usage::word(matches, "station"))?;
    let setup = match command {
        "add" => {
            let (mut note, (_, log)) =
                (typed_note(text, matches)?, channel::station_and_log(context, matches)?);
            ChannelSetup::update(home, &station.name, |setup| {
                for name in matches.get_many::<String>("exclude").into_iter().flatten() {
                    note.exclude.push(setup.settings_of(name, &log)?.channel);
                }
                report.key("id", setup.put_note(note)?);
                Ok(())
            })
        }
        "remove" => ChannelSetup::update(home, &station.name, |setup| {
            let typed = usage::word(matches, "id");
            setup
                .remove_note(typed.trim().parse().map_err(|_| ChannelError::NoSuchNote(typed.to_owned()))?)
                .map(drop)
        }),
        _ => ChannelSetup::load(home, &station.name),
    };
    let setup = setup.map_err(|error| context.fail(&error))?;
    if setup.notes.is_empty() {
        report.line(tr!(text, "notes-none"));
    }
    report.table(
        &setup
            .notes
            .iter()
            .map(|note| vec![note.id.to_string(), text.note(note, &setup)])
            .collect::<Vec<_>>(),
    );
    report.list("notes", setup.notes.iter().map(|note| note_json(note, &setup)));
    Ok(report)
}

/// A date without a time and without an end is that whole day.
fn typed_note(text: Text, matches: &ArgMatches) -> Result<Note, Failure> {
    let (from, to) = (usage::word(matches, "from"), usage::word(matches, "to"));
    let period = Period::between(from, if to.trim().is_empty() { from } else { to })
        .filter(|_| !from.trim().is_empty());
    let period = period.ok_or_else(|| Failure::usage(problem!(text, "error-period")))?;
    let note = Note {
        exclude_all: matches.get_flag("exclude-all"),
        ..Note::new(period, usage::word(matches, "text"))
    };
    note.check().map_err(|error| Failure::usage(error.explain(text)))?;
    Ok(note)
}

pub fn note_json(note: &Note, setup: &ChannelSetup) -> Value {
    json!({
        "id": note.id,
        "from": iso(note.from),
        "to": note.to.map(iso),
        "text": note.text,
        "exclude": note.exclude.iter().map(|name| setup.present_name(name)).collect::<Value>(),
        "exclude_all": note.exclude_all,
    })
}
