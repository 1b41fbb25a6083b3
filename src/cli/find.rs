//! `campo-cli find`.

use std::io::Write;
use std::path::PathBuf;

use clap::{ArgMatches, Command};
use serde_json::{Value, json};

use super::{Context, Failure, Report, link_options, usage};
use crate::engine::find::{Finding, Found, HINTS, NotFound, Search};
use crate::engine::{Event, Job, JobError, Persistence};
use crate::stations::{Draft, Field};
use crate::text::{Explain, Problem, Text, tr};

pub fn command(text: Text) -> Command {
    let hint = |field: Field| {
        let argument = link_options::argument(text, field).help_heading(tr!(text, "cli-find-hints"));
        match field {
            Field::Baud => argument.help(tr!(text, "cli-find-baud")),
            Field::Slave => argument.help(tr!(text, "cli-find-slave")),
            Field::Timeout => argument.help(tr!(text, "cli-find-timeout")),
            Field::Profile => argument.help(tr!(text, "cli-find-profile")).requires(Field::Id.key()),
            Field::Id | Field::ReplyId | Field::RtsLead => argument.requires(Field::Profile.key()),
            _ => argument,
        }
    };
    usage::command(text, "find", "find")
        .arg(link_options::argument(text, Field::Port).required(true))
        .args(HINTS.map(hint))
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    let given = given_fields(matches);
    let folder = std::env::current_dir().unwrap_or_else(|_| PathBuf::from("."));
    let mut search = Search::new(&given, &folder).map_err(|(field, error)| {
        let problem = error.explain(text);
        Failure::usage(Problem { what: format!("--{}: {}", field.key(), problem.what), ..problem })
    })?;
    (search.cancel, search.trace) = (context.cancel_on_signal(), context.trace.clone());
    // The search goes on whether or not anybody can read this.
    _ = writeln!(std::io::stderr(), "{}", text.search_caution(&search));

    let (station, job) = (search.station.clone(), Job::Find(Box::new(search)));
    let mut not_found = None;
    let watch = |finding: &mut Option<Finding>, event, _: &_| {
        if let Event::Found(found) = event {
            *finding = Some(found);
        }
    };
    let (finding, mut run) = context.run_jobs(station, Persistence::None, None, watch, |run| {
        run(&job).map_err(|error| {
            if let JobError::NotFound(outcome) = &error {
                not_found = Some(outcome.clone());
            }
            context.fail(&error)
        })
    });
    run.report.key("devices", json!([]));
    if let Some(NotFound { heard, garbled_at, not_asked, .. }) = not_found {
        run.report.key("heard", heard.to_string());
        run.report.list("garbled_at", garbled_at.iter().map(|baud| baud.bits_per_second()));
        run.report.list("not_asked", not_asked.iter().map(|kind| kind.code()));
    }
    if let Some(finding) = finding {
        describe(text, &finding, &given, &mut run.report);
    }
    run.into_result()
}

fn given_fields(matches: &ArgMatches) -> Draft {
    let mut given = Draft::default();
    for field in HINTS.into_iter().chain([Field::Port]) {
        match field {
            Field::Rs485Rts if matches.get_flag(field.key()) => given.set(field, true),
            Field::Rs485Rts => {}
            _ => given.set(field, usage::word(matches, field.key())),
        }
    }
    given
}

fn describe(text: Text, finding: &Finding, given: &Draft, report: &mut Report) {
    let (answer, command) = (&finding.answer, station_add(text, finding.found, finding.fields(), given));
    // Scripts follow `command` with the commands of the kind that answered, so it never adds another kind.
    let as_answered = station_add(text, finding.found, finding.fields_as_answered(), given);
    let framing = answer.framing;
    let mut entry = json!({
        "baud": framing.baud.bits_per_second(),
        "baud_known": finding.rate_is_known,
        "identity": answer.identity,
        "command": as_answered,
    });
    match finding.found {
        Found::Modem => report.keys(json!({ "heard": "modem", "modem": entry })),
        Found::Device(kind, mode) => {
            let number = |value: &dyn ToString| value.to_string().parse::<u8>().ok();
            let more = json!({
                "kind": kind.code(),
                "data_bits": number(&framing.data_bits),
                "parity": framing.parity.to_string(),
                "stop_bits": number(&framing.stop_bits),
                "flow": framing.flow.to_string(),
                "address": answer.address,
                "modbus": mode.map(|mode| mode.to_string()),
                "other_maker": answer.is_foreign,
                "modbus_command": answer.is_foreign.then_some(&command),
                "echo": finding.echoes,
                "errors": answer.line_errors,
            });
            if let (Value::Object(entry), Value::Object(more)) = (&mut entry, more) {
                entry.extend(more);
            }
            report.keys(json!({ "heard": "device", "devices": [entry] }));
        }
    }
    report.line(text.finding(finding));
    for note in text.finding_notes(finding) {
        report.line(note);
    }
    report.line(tr!(text, "cli-find-add"));
    report.line(format!("  {command}"));
}

/// Returns the command that saves what was found as a station. Behind a modem, its kind and number are placeholders.
fn station_add(text: Text, found: Found, fields: Vec<(Field, String)>, given: &Draft) -> String {
    let mut draft = given.clone();
    for (field, value) in fields {
        draft.set(field, value);
    }
    if found == Found::Modem {
        for field in [Field::Kind, Field::Phone] {
            draft.set(field, field.placeholder());
        }
    }
    let name = tr!(text, "form-default-name", number = 1);
    let mut words = vec!["campo-cli station add".to_owned(), quoted(&name)];
    for field in
        Field::ALL.into_iter().filter(|&field| draft.kind().has(field) && !draft.get(field).is_empty())
    {
        words.push(format!("--{}", field.key()));
        words.extend((field != Field::Rs485Rts).then(|| quoted(draft.get(field))));
    }
    words.join(" ")
}

/// Quotes `word` for this system's shell, if it needs that.
fn quoted(word: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "/:._-".contains(letter);
    if word.chars().all(is_plain) {
        word.to_owned()
    } else if cfg!(windows) {
        format!("\"{word}\"")
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
