//! `campo-cli babuc`: the LSI Babuc ABC.

mod simulate;

use std::path::{Path, PathBuf};

use clap::{ArgGroup, ArgMatches, Command, value_parser};
use serde_json::{Value, json};

use super::Commands;
use crate::cli::context::StatusLine;
use crate::cli::usage::{self, operand, option, path_option, words};
use crate::cli::{Context, Failure, Report, link_options};
use crate::devices::babuc::{Backup, Capture, ChannelNames, Content, ProfileDraft, Survey};
use crate::engine::{BabucEvent, BabucJob, Event, Job, Trigger, babuc_route};
use crate::link::Direction;
use crate::logfile::{Replacement, are_one_file};
use crate::stations::{CollectionSettings, Kind};
use crate::store::babuc_file;
use crate::text::{Text, problem, tr};

/// The text output lists at most this many of a capture's frames.
const FRAMES_SHOWN: usize = 200;

pub const COMMANDS: Commands = Commands { own: (command, run), simulate: (simulate::command, simulate::run) };

fn command(text: Text) -> Command {
    let command = |name: &'static str| usage::command(text, name, &format!("babuc-{name}"));
    let out = path_option(text, "out").required(true).help(tr!(text, "cli-babuc-out"));
    let survey = option(text, "survey", "last|0..254")
        .value_parser(|value: &str| value.parse::<Survey>().map_err(|()| ""));
    let backup = path_option(text, "backup").alias("out");
    let commands = [
        command("values").arg(path_option(text, "file").help(tr!(text, "cli-babuc-record"))),
        command("download").args([
            survey,
            out.clone(),
            path_option(text, "headers"),
            usage::flag(text, "new"),
        ]),
        command("save").args([words(text, "what", &["headers", "status", "memory"]), out]),
        command("config")
            .args([backup, path_option(text, "restore")])
            .group(ArgGroup::new("way").args(["backup", "restore"]).required(true)),
        command("inspect").args([
            operand(text, "capture").value_parser(value_parser!(PathBuf)),
            path_option(text, "out").help(tr!(text, "cli-babuc-start-profile")),
        ]),
    ];
    usage::family(text, "babuc", commands).args(link_options::arguments(text, Kind::Babuc))
}

#[derive(Default)]
struct Results {
    values: Option<Vec<f32>>,
    saved: Vec<(PathBuf, usize, Option<PathBuf>)>,
    /// So many bytes of a survey were fetched, and the next time can leave out what is saved.
    update: Option<(usize, bool)>,
}

fn on_event(results: &mut Results, event: Event, _: &StatusLine) {
    match event {
        Event::Babuc(BabucEvent::Values(values)) => results.values = Some(values),
        Event::Babuc(BabucEvent::Saved { file, bytes, old_file }) => {
            results.saved.push((file, bytes, old_file))
        }
        Event::Babuc(BabucEvent::Updated { fetched, can_be_continued }) => {
            results.update = Some((fetched, can_be_continued))
        }
        _ => {}
    }
}

fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let text = context.text;
    let (name, matches) = matches.subcommand().unwrap_or(("values", matches));
    let path = |name| matches.get_one::<PathBuf>(name).cloned();
    if name == "inspect" {
        return inspect(context, &path("capture").unwrap_or_default(), path("out"));
    }
    let (mut station, persistence) = link_options::station(context, Kind::Babuc, matches)?;
    let job = match name {
        "download" => {
            if let (Some(out), Some(headers)) = (path("out"), path("headers"))
                && are_one_file(&out, &headers)
            {
                return Err(Failure::usage(problem!(text, "error-babuc-one-file")));
            }
            let survey = matches.get_one("survey").copied().unwrap_or(Survey::LAST);
            let contents =
                [(Content::Survey(survey), path("out")), (Content::SurveyHeaders(survey), path("headers"))];
            let wanted = contents.into_iter().filter_map(|(content, file)| Some((content, file?))).collect();
            Job::Babuc(if matches.get_flag("new") {
                BabucJob::SaveNew(wanted)
            } else {
                BabucJob::Save(wanted)
            })
        }
        "save" => {
            let content = match usage::word(matches, "what") {
                "headers" => Content::AllHeaders,
                "status" => Content::SystemStatus,
                _ => Content::MemoryStatus,
            };
            Job::Babuc(BabucJob::Save(vec![(content, path("out").unwrap_or_default())]))
        }
        "config" => match path("restore") {
            Some(file) => {
                let route =
                    babuc_route(&context.environment.home, &station).map_err(|error| context.fail(&error))?;
                Backup::read(&file)
                    .and_then(|backup| backup.check(&route))
                    .map_err(|error| context.fail(&error))?;
                let (path, name) = (file.display().to_string(), station.name.as_str());
                context.confirm(&tr!(text, "babuc-ask-restore", file = path, name = name))?;
                Job::Babuc(BabucJob::Restore(file))
            }
            None => Job::Babuc(BabucJob::BackUp(path("backup").unwrap_or_default())),
        },
        _ if matches.contains_id("file") => {
            (station.file, station.collection) = (path("file"), CollectionSettings::default());
            Job::Collect(Trigger::Asked)
        }
        _ => Job::Babuc(BabucJob::Values),
    };
    let names = station.babuc().channels.clone();
    let (results, mut run) = context.run_job(station, persistence, &job, on_event);
    results.describe(text, &mut run.report, &names);
    if matches!(job, Job::Babuc(BabucJob::Restore(_))) && run.failure.is_none() {
        run.report.line(tr!(text, "written-and-checked"));
    }
    run.into_result()
}

impl Results {
    fn describe(&self, text: Text, report: &mut Report, names: &ChannelNames) {
        if let Some(values) = &self.values {
            // Each value goes through its shortest decimal form, or 21.3 would become 21.299999237060547.
            report.list("values", values.iter().map(|value| value.to_string().parse::<f64>().ok()));
            report.list("channels", (0..values.len()).map(|channel| names.name(channel)));
            let row = |(channel, &value)| vec![names.name(channel), text.float(value)];
            report.figures(&values.iter().enumerate().map(row).collect::<Vec<_>>());
        }
        let shown = |path: &Path| path.display().to_string();
        if let Some((file, bytes, old_file)) = self.saved.first() {
            report.keys(
                json!({ "file": shown(file), "bytes": bytes, "old_file": old_file.as_deref().map(shown) }),
            );
        }
        for (file, bytes, old_file) in &self.saved {
            if let Some(path) = old_file {
                report.line(tr!(text, "file-set-aside", path = shown(path)));
            }
            report.line(tr!(text, "babuc-saved", path = shown(file), size = text.size(*bytes as u64)));
        }
        if let Some((fetched, can_be_continued)) = self.update {
            report.key("fetched", fetched);
            report.line(text.survey_update(fetched, can_be_continued));
        }
    }
}

fn inspect(context: &Context, path: &Path, out: Option<PathBuf>) -> Result<Report, Failure> {
    let capture = Capture::read(path).map_err(|error| context.fail(&error))?;
    let (text, mut report) = (context.text, Report::default());
    let frames = capture.frames.iter().map(|captured| {
        let direction = captured.direction.map(|direction| if direction == Direction::Sent { "sent" } else { "received" });
        let frame = &captured.frame;
        json!({ "id": frame.id.to_string(), "number": frame.number, "opcode": frame.opcode, "bytes": frame.data.len(), "intact": captured.intact, "direction": direction })
    });
    report.keys(json!({
        "crc": capture.checksum.map(|checksum| checksum.to_string()),
        "ids": capture.ids().iter().map(ToString::to_string).collect::<Vec<_>>(),
        "opcodes": capture.opcodes().keys().collect::<Vec<_>>(),
        "frames": frames.collect::<Vec<Value>>(),
    }));
    report.line(tr!(text, "babuc-frame-columns"));
    capture.frames.iter().take(FRAMES_SHOWN).for_each(|captured| report.line(captured.to_string()));
    if let more @ 1.. = capture.frames.len().saturating_sub(FRAMES_SHOWN) {
        report.line(tr!(text, "data-and-more", count = text.count(more as u64)));
    }
    report.line(String::new());
    report.table(&text.capture_facts(&capture).into_iter().map(Vec::from).collect::<Vec<_>>());
    if let Some(out) = out {
        write_new_profile(context, &out, &capture.start_profile(text.capture_note(&capture)))?;
        report.line(tr!(text, "saved-as", path = out.display().to_string()));
    }
    Ok(report)
}

/// Writes the profile, unless the file exists with other contents.
pub fn write_new_profile(context: &Context, path: &Path, draft: &ProfileDraft) -> Result<(), Failure> {
    let (text, content) = (context.text, babuc_file::text_of(&context.environment.home, draft));
    if path.is_file() && std::fs::read(path).is_ok_and(|old| old != content.as_bytes()) {
        return Err(problem!(text, "error-babuc-exists", path = path.display().to_string()).into());
    }
    Replacement::begin(path, &[])
        .and_then(|file| file.finish_with(content.as_bytes()))
        .map_err(|error| context.fail(&error))
}
