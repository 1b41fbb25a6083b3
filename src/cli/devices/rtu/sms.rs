//! `campo-cli rtu sms` and `decode-sms`.

use clap::{Arg, ArgMatches, Command};
use serde_json::{Value, json};

use super::results::{Results, day_figures};
use super::{file_for, path_option, saved_log};
use crate::cli::{Context, Failure, Report, link_options, usage};
use crate::devices::rtu::{Body, Log, Message, Parameter, RtuError, SmsCommand, saved_messages};
use crate::engine::{Job, RtuJob};
use crate::modem::ConnectError;
use crate::stations::Kind;
use crate::text::{Explain, Text, iso, problem, tr};

pub fn command(text: Text) -> Command {
    let command = |name: &'static str| usage::command(text, name, &format!("rtu-sms-{name}"));
    let parameter = |parameter: &Parameter| {
        let help = format!(
            "{}. {}",
            text.rtu_key(parameter.key),
            RtuError::BadValue(parameter.key, parameter.shape).explain(text).remedy
        );
        let argument = Arg::new(parameter.key)
            .value_name(parameter.key.to_uppercase())
            .required(true)
            .allow_negative_numbers(true);
        argument.help(help).help_heading(tr!(text, "cli-arguments"))
    };
    let subcommand = |sms: SmsCommand| {
        usage::described(text, sms.code, text.rtu_order(sms))
            .alias(sms.code.to_lowercase())
            .args(sms.parameters.iter().map(parameter))
    };
    let send = command("send")
        .subcommands(SmsCommand::ALL.map(subcommand))
        .subcommand_required(true)
        .arg_required_else_help(true);
    usage::command(text, "sms", "rtu-sms").arg(path_option(text, "file").global(true)).subcommands([
        command("read"),
        command("list"),
        send,
    ])
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    let (name, matches) = matches.subcommand().unwrap_or(("read", matches));
    if name == "list" {
        let mut report = Report::default();
        let path = saved_log(context, matches, Log::Sms)?;
        list(text, &mut report, &saved_messages(&path).map_err(|error| context.fail(&error))?);
        return Ok(report);
    }
    let (station, persistence) = link_options::station(context, Kind::Rtu, matches)?;
    station.sms_number().ok_or_else(|| Failure::usage(ConnectError::NoModem.explain(text)))?;
    let mut cautions = Vec::new();
    let job = match matches.subcommand().and_then(|(code, matches)| Some((SmsCommand::named(code)?, matches)))
    {
        Some((command, matches)) => {
            let values: Vec<&str> =
                command.parameters.iter().map(|parameter| usage::word(matches, parameter.key)).collect();
            let refused = |error: RtuError| {
                if error == RtuError::CableOnly {
                    context.fail(&error)
                } else {
                    Failure::usage(error.explain(text))
                }
            };
            let sms = command.fill(&values).map_err(refused)?;
            sms.check_time(station.time_at(&context.environment.clock.zoned())).map_err(refused)?;
            cautions.clone_from(&sms.cautions);
            RtuJob::SendSms(sms)
        }
        None => RtuJob::ReadInbox(file_for(text, matches, &station, Log::Sms)?),
    };
    context.confirm_if(text.rtu_question(&job, &station))?;
    let (results, mut run) = context.run_job(station, persistence, &Job::Rtu(job), Results::on_event);
    if let Some(sent) = results.sent {
        run.report.line(tr!(text, "rtu-sms-sent", message = sent.as_str()));
        run.report.key("sent", sent);
        run.report.list("cautions", cautions.iter().map(|caution| caution.code()));
        // The cautions are repeated here, because `--yes` skips the question that gives them.
        for caution in cautions {
            run.report.line(text.rtu_caution(caution));
        }
    } else if name == "read" && (run.failure.is_none() || !results.inbox.new.is_empty()) {
        list(text, &mut run.report, &results.inbox.new);
        run.report.key("left", results.inbox.left);
        run.report.line(text.rtu_inbox(&results.inbox));
    }
    run.into_result()
}

pub fn decode(text: Text, sms: &str) -> Result<Report, Failure> {
    let message = Message::parse(sms).ok_or_else(|| problem!(text, "error-rtu-sms"))?;
    let mut report = Report::default();
    report.keys(entry(&message));
    report.table(&[row(text, &message)]);
    Ok(report)
}

fn list(text: Text, report: &mut Report, messages: &[Message]) {
    report.list("messages", messages.iter().map(entry));
    report.table(&messages.iter().map(|message| row(text, message)).collect::<Vec<_>>());
}

fn row(text: Text, message: &Message) -> Vec<String> {
    std::iter::once(text.time(message.sent)).chain(text.rtu_message(message)).collect()
}

fn entry(message: &Message) -> Value {
    let mut entry = match &message.body {
        Body::Daily { record, channels } => {
            json!({ "record": record, "channels": channels.each_ref().map(|figures| day_figures(figures)) })
        }
        Body::Minute { record, channels } => {
            json!({ "record": record, "channels": channels.each_ref().map(|figures| json!({ "min": figures[0], "avg": figures[1], "max": figures[2] })) })
        }
        Body::Event { causes, inputs, outputs, counts } => {
            let names = ["input-1", "input-2", "input-3", "input-4", "unused", "unused", "debug", "restart"];
            let causes: Vec<&str> =
                names.into_iter().zip(causes).filter(|(_, on)| **on).map(|(name, _)| name).collect();
            json!({ "counts": counts, "causes": causes, "inputs": inputs, "outputs": outputs })
        }
        Body::Acknowledged | Body::Refused => json!({ "accepted": message.body == Body::Acknowledged }),
    };
    entry["kind"] = message.kind.into();
    entry["rtu"] = message.unit.into();
    entry["sent"] = iso(message.sent).into();
    entry["text"] = message.text.as_str().into();
    entry
}
