//! The form for one destination, which can be tested before it is saved.

use std::hash::{BuildHasher, RandomState};

use eframe::egui::{Context, ScrollArea, Ui};
use egui_material_icons::icons;
use strum::IntoEnumIterator;

use crate::engine::{Engine, SendError, send_test};
use crate::gui::action::{Action, UiContext};
use crate::gui::background::ProgressTask;
use crate::gui::dialogs;
use crate::gui::widgets::{self, Button, Tone};
use crate::stations::{DestinationDraft, DestinationError, DestinationField, Medium};
use crate::store::SavedDestination;
use crate::text::{Explain, Text, tr};

type Checked = Result<SavedDestination, (DestinationField, DestinationError)>;

/// A test message, and how it ended.
pub struct Trial {
    sending: Option<ProgressTask<Result<(), SendError>>>,
    outcome: Option<Result<(), SendError>>,
}

impl Trial {
    pub fn start(context: &Context, engine: &Engine, to: SavedDestination) -> Self {
        let environment = engine.environment.clone();
        let sending =
            ProgressTask::spawn(context, move |monitor| send_test(&environment, &to, monitor.cancel));
        Self { sending: Some(sending), outcome: None }
    }

    pub fn is_running(&self) -> bool {
        self.sending.is_some()
    }

    pub fn show(&mut self, ui: &mut Ui, text: Text) {
        self.outcome = ProgressTask::finish(&mut self.sending).or(self.outcome.take());
        match &self.outcome {
            None => widgets::spinner_line(ui, tr!(text, "destination-testing")),
            Some(Ok(())) => widgets::status_line(ui, Tone::Good, tr!(text, "destination-test-sent"), ""),
            Some(Err(error)) => widgets::problem(ui, Tone::Bad, error.explain(text)),
        }
    }
}

pub struct DestinationForm {
    draft: DestinationDraft,
    is_new: bool,
    /// The result is shown only while the draft is as it was tested.
    trial: Option<(DestinationDraft, Trial)>,
}

/// A topic's name is all that protects it, so the one that is proposed comes from the system's random keys.
fn new_draft(text: Text, medium: Medium) -> DestinationDraft {
    let mut draft = DestinationDraft::new(medium);
    draft.set(DestinationField::Name, text.medium(medium));
    if medium == Medium::Ntfy {
        draft.set(
            DestinationField::To,
            format!("https://ntfy.sh/campo-{:016x}", RandomState::new().hash_one(())),
        );
    }
    draft
}

impl DestinationForm {
    pub fn for_new(text: Text) -> Self {
        Self { draft: new_draft(text, Medium::default()), is_new: true, trial: None }
    }

    pub fn editing(saved: &SavedDestination) -> Self {
        Self { draft: saved.draft.clone(), is_new: false, trial: None }
    }

    fn check(&self, text: Text, engine: &Engine) -> Checked {
        let saved = SavedDestination::new(self.draft.clone(), text.0)?;
        if self.is_new && engine.destinations().any(|other| other.saved.destination.name.is(saved.name())) {
            return Err((DestinationField::Name, DestinationError::NameTaken(saved.name().to_owned())));
        }
        if self.draft.medium == Medium::Telegram && saved.destination.secret.is_none() {
            return Err((DestinationField::Secret, DestinationError::Missing));
        }
        Ok(saved)
    }

    /// Returns whether the form is done with.
    pub fn show(&mut self, ui: &Ui, cx: &mut UiContext<'_>, engine: &Engine) -> bool {
        let (text, checked, mut is_done) = (cx.text, self.check(cx.text, engine), false);
        let height = ui.content_rect().height() - 260.0;
        let is_dismissed = dialogs::modal_form(ui, "destination", 660.0, |ui| {
            ui.heading(if self.is_new {
                tr!(text, "destination-add")
            } else {
                self.draft.get(DestinationField::Name).to_owned()
            });
            ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false).show(
                ui,
                |ui| {
                    self.fields(ui, text, &checked);
                },
            );
            self.trial.take_if(|(tested, _)| *tested != self.draft);
            // The room is kept, so that the buttons stay where they are.
            ui.allocate_ui([ui.available_width(), 60.0].into(), |ui| {
                ui.set_min_height(60.0);
                match &mut self.trial {
                    Some((_, trial)) => trial.show(ui, text),
                    None => widgets::note(ui, tr!(text, "destinations-note")),
                }
            });
            let input = || {
                checked.clone().map_err(|(field, error)| {
                    format!(
                        "{}: {}",
                        text.destination_field(self.draft.medium, field)[0],
                        error.explain(text).what
                    )
                })
            };
            let (to_save, to_test) = (input(), input());
            dialogs::button_row(ui, |ui| {
                if let Some(saved) =
                    Button::new(tr!(text, "form-save")).icon(icons::ICON_CHECK).primary().submit(ui, to_save)
                {
                    cx.act(Action::SaveDestination { saved: Box::new(saved), may_replace: !self.is_new });
                    is_done = true;
                }
                let is_testing = self.trial.as_ref().is_some_and(|(_, trial)| trial.is_running());
                let test = Button::new(tr!(text, "destination-test")).icon(icons::ICON_SEND);
                if let Some(saved) =
                    test.disabled_if(is_testing.then(|| tr!(text, "finish-first"))).submit(ui, to_test)
                {
                    self.trial = Some((self.draft.clone(), Trial::start(ui.ctx(), engine, saved)));
                }
                is_done |= Button::new(tr!(text, "cancel")).clicked(ui);
            });
        });
        is_done || is_dismissed
    }

    fn fields(&mut self, ui: &mut Ui, text: Text, checked: &Checked) {
        if self.is_new {
            let media = Medium::iter().map(|medium| (medium, text.medium(medium)));
            let chosen = widgets::form_row(ui, &tr!(text, "destination-medium"), Ok(""), |ui, _| {
                widgets::segments(ui, Some(self.draft.medium), media)
            });
            if let Some(medium) = chosen.filter(|medium| *medium != self.draft.medium) {
                self.draft = new_draft(text, medium);
            }
        }
        let (medium, name) = (self.draft.medium, self.is_new.then_some(&DestinationField::Name));
        for &field in name.into_iter().chain(medium.fields()).chain(&[DestinationField::Summary]) {
            let [label, note] = text.destination_field(medium, field);
            // An empty field is not a mistake yet: the disabled button says that it is needed.
            let error = checked
                .as_ref()
                .err()
                .filter(|(invalid, _)| *invalid == field && !self.draft.get(field).is_empty());
            let note = error.map_or(Ok(note.as_str()), |(_, error)| Err(error.explain(text)));
            ui.push_id(field, |ui| {
                widgets::form_row(ui, &label, note, |ui, label| {
                    let input = widgets::text_field(self.draft.text_mut(field), "", 380.0);
                    ui.add(input.password(field == DestinationField::Secret)).labelled_by(label);
                });
            });
        }
    }
}
