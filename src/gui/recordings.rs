//! Values that a recording misses cannot be fetched later, so the user is asked before an action interrupts one.

use super::action::{Action, Question, StationAction};
use super::page::Page;
use crate::stations::{Station, StationName};
use crate::text::{Text, tr};

/// Returns `action` itself, or the question that leads to it.
pub fn guarded(action: Action, pages: &[Page], text: Text) -> Result<Action, Box<Question>> {
    let recording = pages.iter().filter(|page| page.is_recording()).map(|page| &page.station);
    let ended: Vec<String> = recording
        .filter(|station| ends(&action, station, pages))
        .map(|station| tr!(text, "ask-end-recording", name = station.name.as_str()))
        .collect();
    if ended.is_empty() {
        return Ok(action);
    }
    let question = format!("{} {}", ended.join(" "), tr!(text, "end-recording-note"));
    Err(Box::new(Question::new(
        tr!(text, "end-recording"),
        question,
        Action::EndingRecording(Box::new(action)),
    )))
}

/// Disconnecting, removing and quitting do not count, because the user expects them to end it.
fn ends(action: &Action, recording: &Station, pages: &[Page]) -> bool {
    let mut neighbours = pages
        .iter()
        .map(|page| &page.station)
        .filter(|other| other.port == recording.port && other.name != recording.name);
    let is_ours = |name: &StationName| *name == recording.name;
    match action {
        Action::Station(name, StationAction::Run(job)) if job.takes_whole_port() => {
            is_ours(name) || neighbours.any(|other| other.name == *name)
        }
        Action::Station(name, StationAction::Run(_) | StationAction::Main | StationAction::Collect) => {
            neighbours.any(|other| other.name == *name && !other.shares_line_with(recording))
        }
        Action::CollectAll => {
            neighbours.any(|other| other.can_be_collected() && !other.shares_line_with(recording))
        }
        Action::Test(station, _) => station.port == recording.port,
        Action::Save(station, Some(name)) => is_ours(name) && !recording.connects_like(station),
        _ => false,
    }
}
