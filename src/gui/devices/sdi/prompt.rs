//! The one line that the Files tab asks for: a name, or a path where the desktop has no dialog.

use std::path::PathBuf;

use eframe::egui::{Key, Ui};

use crate::devices::sdi::{Name, NameError};
use crate::gui::theme;
use crate::gui::widgets::{self, Button};
use crate::stations::typed_path;
use crate::text::{Explain, Text, tr};

#[derive(Clone)]
pub enum PromptKind {
    NewFolder,
    NewName(Name),
    Upload,
    Destination,
}

pub enum Answer {
    Name(Name),
    Path(PathBuf),
    Cancelled,
}

pub struct Prompt {
    pub wanted: PromptKind,
    typed: String,
    fresh: bool,
}

impl Prompt {
    pub fn new(wanted: PromptKind, typed: String) -> Self {
        Self { wanted, typed, fresh: true }
    }

    pub fn show(&mut self, ui: &mut Ui, text: Text) -> Option<Answer> {
        let (label, verb, width) = match self.wanted {
            PromptKind::NewFolder => (tr!(text, "sdi-new-folder"), tr!(text, "sdi-create"), 160.0),
            PromptKind::NewName(_) => (tr!(text, "sdi-new-name"), tr!(text, "sdi-rename"), 160.0),
            PromptKind::Upload => (tr!(text, "sdi-upload-path"), tr!(text, "sdi-upload"), 320.0),
            PromptKind::Destination => (tr!(text, "sdi-destination"), tr!(text, "form-save"), 320.0),
        };
        let parsed = match self.wanted {
            PromptKind::NewFolder => Name::fresh(self.typed.trim(), true).map(Answer::Name).map_err(Some),
            PromptKind::NewName(_) => Name::fresh(self.typed.trim(), false).map(Answer::Name).map_err(Some),
            _ => {
                typed_path(self.typed.trim_end_matches(std::path::is_separator)).map(Answer::Path).ok_or(None)
            }
        };
        let (error, short) = match &parsed {
            Ok(_) => (None, None),
            Err(Some(error @ NameError::Unfit { short, .. })) => {
                (Some(error.explain(text).remedy), Some(short.clone()))
            }
            Err(_) => (Some(tr!(text, "error-path")), None),
        };
        let (mut confirmed, mut cancelled) = (false, ui.input(|input| input.key_pressed(Key::Escape)));
        let has_input = !self.typed.trim().is_empty();
        widgets::control_row(ui, |ui| {
            let field = widgets::labelled_field(ui, &label, &mut self.typed, "", width);
            confirmed = widgets::entered(ui, &field);
            if std::mem::take(&mut self.fresh) || confirmed {
                field.request_focus();
            }
            confirmed |= Button::new(verb).primary().disabled_if(error.clone()).clicked(ui);
            cancelled |= Button::new(tr!(text, "cancel")).clicked(ui);
            if let Some(short) = short.filter(|_| has_input)
                && Button::new(tr!(text, "sdi-use-name", name = short.as_str())).quiet().clicked(ui)
            {
                (self.typed, self.fresh) = (short.to_string(), true);
            }
        });
        if let Some(error) = error.filter(|_| has_input) {
            widgets::error_note(ui, error);
        } else if matches!(self.wanted, PromptKind::Upload | PromptKind::Destination) {
            ui.label(theme::caption(tr!(text, "no-file-dialog")));
        }
        if cancelled { Some(Answer::Cancelled) } else { parsed.ok().filter(|_| confirmed) }
    }
}
