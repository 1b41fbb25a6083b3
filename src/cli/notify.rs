//! `campo-cli notify`: the destinations of alerts.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{ArgGroup, ArgMatches, Command};
use serde_json::json;
use strum::IntoEnumIterator;

use super::usage::{self, flag, operand, option, path_option};
use super::{Context, Failure, Report};
use crate::engine::{DestinationState, SendError, send_test};
use crate::logfile::{decode_document, read_small};
use crate::stations::{DestinationDraft, DestinationError, DestinationField, Medium};
use crate::store::{Alerts, Destinations, Home, SavedDestination, Settings};
use crate::text::{Explain, Problem, Text, problem, tr};

const SECRET_VARIABLE: &str = "CAMPO_SECRET";
/// Each of these fields is an option of its own name. The others come from the name, the medium and the secret.
const OPTIONS: [(DestinationField, &str); 8] = [
    (DestinationField::From, "ADDRESS"),
    (DestinationField::Smtp, "URL"),
    (DestinationField::User, "NAME"),
    (DestinationField::Server, "URL"),
    (DestinationField::Port, "PORT"),
    (DestinationField::Baud, "RATE"),
    (DestinationField::DailyCap, "N"),
    (DestinationField::Summary, "HH:MM"),
];

pub fn command(text: Text) -> Command {
    let named = |name| {
        let operand = operand(text, "name").help(tr!(text, "cli-destination-name"));
        usage::command(text, name, &format!("notify-{name}")).arg(operand)
    };
    let medium = |medium: Medium| match medium {
        Medium::Desktop => flag(text, medium.code()),
        Medium::Email => option(text, medium.code(), "ADDRESS"),
        Medium::Telegram => option(text, medium.code(), "CHAT"),
        Medium::Sms => option(text, medium.code(), "NUMBER"),
        Medium::Ntfy | Medium::Webhook => option(text, medium.code(), "URL"),
    };
    let field = |(field, value): (DestinationField, &'static str)| {
        let help = text.message(&format!("option-notify-{}", field.key()), &[]);
        clap::Arg::new(field.key()).long(field.key()).value_name(value).help(help)
    };
    let add = named("add")
        .args(Medium::iter().map(medium))
        .group(ArgGroup::new("medium").args(Medium::iter().map(Medium::code)).required(true))
        .args(OPTIONS.map(field))
        .arg(path_option(text, "secret-file"));
    usage::family(
        text,
        "notify",
        [add, named("test"), usage::command(text, "list", "notify-list"), named("remove")],
    )
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, home, mut report) = (context.text, &context.environment.home, Report::default());
    let (command, matches) = matches.subcommand().unwrap_or(("list", matches));
    let name = if command == "list" { "" } else { usage::word(matches, "name") };
    match command {
        "add" => {
            Destinations::save(home, new_destination(context, matches)?, false)
                .map_err(|error| context.fail(&error))?;
            report.line(tr!(text, "cli-destination-added", name = name));
        }
        "remove" => {
            Destinations::remove(home, name).map_err(|error| context.fail(&error))?;
            report.line(tr!(text, "cli-destination-removed", name = name));
            let count = unsent_count(home, name);
            if count > 0 {
                report.warn(problem!(text, "alerts-left-unsent", count = count));
            }
        }
        "test" => {
            let all = Destinations::load(home).map_err(|error| context.fail(&error))?;
            let saved = all.named(name).map_err(|error| context.fail(&error))?;
            send_test(&context.environment, saved, &context.cancel_on_signal())
                .map_err(|error| context.fail(&error))?;
            report.line(tr!(text, "destination-test-sent"));
            report.key("sent", true);
            return Ok(report);
        }
        _ => {}
    }
    let states = DestinationState::load_all(home).map_err(|error| context.fail(&error))?;
    if command == "list" {
        if states.is_empty() {
            report.line(tr!(text, "destinations-none"));
        }
        report.table(&states.iter().map(|state| row(text, state)).collect::<Vec<_>>());
    }
    report.list("destinations", states.iter().map(|state| entry(text, state)));
    Ok(report)
}

/// Says why alerts are not reaching the user, if they are not.
pub fn warn_of_undelivered(context: &Context, report: &mut Report) {
    match DestinationState::load_all(&context.environment.home) {
        Err(error) => report.warn(error.explain(context.text)),
        Ok(states) => {
            for DestinationState { saved, sending } in states {
                if let Some(failure) = sending.failure {
                    report.warn(context.text.not_sent(saved.name(), &failure));
                }
            }
        }
    }
}

/// Returns the number of alerts that wait for the destination.
fn unsent_count(home: &Home, name: &str) -> usize {
    let (Ok(name), Ok(settings)) = (name.parse(), Settings::load(home)) else { return 0 };
    let alerts = settings.stations.iter().flat_map(|station| Alerts::load(home, &station.name));
    alerts.flat_map(|alerts| alerts.list).filter(|alert| alert.waits_for(&name)).count()
}

fn row(text: Text, DestinationState { saved, sending }: &DestinationState) -> Vec<String> {
    let failure = sending.failure.as_ref().map(|failure| failure.explain(text).what).unwrap_or_default();
    vec![saved.name().to_owned(), text.medium(saved.draft.medium), saved.destination.route.target(), failure]
}

fn entry(text: Text, DestinationState { saved, sending }: &DestinationState) -> serde_json::Value {
    json!({
        "name": saved.name(),
        "kind": saved.draft.medium.code(),
        "target": saved.destination.route.target(),
        "has_secret": saved.destination.secret.is_some(),
        "summary": saved.destination.summary.map(|time| time.to_string()),
        "failure": sending.failure.as_ref().map(|failure| failure.explain(text).what),
    })
}

fn new_destination(context: &Context, matches: &ArgMatches) -> Result<SavedDestination, Failure> {
    let text = context.text;
    let medium =
        matches.get_one::<clap::Id>("medium").and_then(|id| id.as_str().parse().ok()).unwrap_or_default();
    let mut draft = DestinationDraft::new(medium);
    draft.set(DestinationField::Name, usage::word(matches, "name"));
    if medium != Medium::Desktop {
        draft.set(DestinationField::To, usage::word(matches, medium.code()));
    }
    for (field, _) in OPTIONS {
        draft.set(field, usage::word(matches, field.key()));
    }
    let refused = |(field, error): (DestinationField, DestinationError)| {
        let problem = error.explain(text);
        let start = match field {
            DestinationField::Name | DestinationField::Secret => String::new(),
            DestinationField::To => format!("--{}: ", medium.code()),
            _ => format!("--{}: ", field.key()),
        };
        Failure::usage(Problem { what: start + &problem.what, ..problem })
    };
    // The rest is checked first, so that nobody types a password for nothing.
    let can_keep_secret = !draft.validate().map_err(refused)?.route.is_in_clear();
    if medium.fields().contains(&DestinationField::Secret) {
        draft.set(DestinationField::Secret, secret(context, matches, medium, can_keep_secret)?);
    }
    let saved = SavedDestination::new(draft, text.0).map_err(refused)?;
    if medium == Medium::Telegram && saved.destination.secret.is_none() {
        return Err(Failure::usage(SendError::NoSecret.explain(text)));
    }
    Ok(saved)
}

/// Returns the first line of the file, or else the variable, or else what is typed unseen on a terminal.
fn secret(
    context: &Context,
    matches: &ArgMatches,
    medium: Medium,
    can_keep_secret: bool,
) -> Result<String, Failure> {
    let text = context.text;
    if let Some(path) = matches.get_one::<PathBuf>("secret-file") {
        let bytes = read_small(path, 64 << 10).map_err(|error| context.fail(&error))?;
        let bytes = bytes.ok_or_else(|| Failure::usage(DestinationError::Secret.explain(text)))?;
        return Ok(decode_document(&bytes).lines().next().unwrap_or_default().to_owned());
    }
    if let Ok(secret) = std::env::var(SECRET_VARIABLE) {
        return Ok(secret);
    }
    if !matches!(medium, Medium::Email | Medium::Telegram) || !can_keep_secret || !io::stdin().is_terminal() {
        return Ok(String::new());
    }
    let [label, _] = text.destination_field(medium, DestinationField::Secret);
    rpassword::prompt_password(format!("{label}: ")).map_err(|_| SendError::NoSecret.explain(text).into())
}
