//! A data file that has gone may only have been moved, so the user is asked before it is begun anew.

use super::action::{Action, Question, StationAction};
use super::page::Page;
use crate::text::{Text, tr};

/// Returns `action` itself, or the question that leads to it.
pub fn guarded(action: Action, pages: &[Page], text: Text) -> Result<Action, Box<Question>> {
    if let Action::WithNewFiles(agreed) = action {
        return Ok(*agreed);
    }
    let written = pages.iter().filter(|page| writes(&action, page));
    let gone: Vec<_> = written.flat_map(|page| &page.health.gone_files).collect();
    let Some((first, others)) = gone.split_first() else { return Ok(action) };
    let mut sentences = vec![tr!(text, "ask-new-file", path = first.display().to_string())];
    if !others.is_empty() {
        sentences.push(tr!(text, "ask-new-file-more", count = others.len()));
    }
    sentences.push(tr!(text, "new-file-note"));
    let agreed = Action::WithNewFiles(Box::new(action));
    Err(Box::new(Question::new(tr!(text, "new-file"), sentences.join(" "), agreed)))
}

fn writes(action: &Action, page: &Page) -> bool {
    match action {
        Action::Station(name, action) if *name == page.station.name => match action {
            StationAction::Run(job) => job.writes_data_file(),
            StationAction::Collect => true,
            StationAction::Record(every) => every.is_some() && !page.is_recording(),
            _ => false,
        },
        Action::CollectAll => true,
        _ => false,
    }
}
