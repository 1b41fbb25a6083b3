//! Saving something small where the user says, or asking which file to load, without holding up the window.

use eframe::egui::{Context, Ui};
use egui_material_icons::icons;

use super::action::UiContext;
use super::background::Task;
use super::picker::{self, Picked, Purpose};
use super::widgets::{self, Button};
use crate::logfile::Replacement;
use crate::store::Home;
use crate::text::{Explain, tr};

#[derive(Default)]
pub struct Saving {
    dialog: OpenDialog,
    writing: Task<String>,
    /// This says where the file was saved, or why it was not.
    pub note: String,
}

impl Saving {
    pub fn begin(&mut self, context: &Context, home: &Home, title: String, suggested: &str) {
        self.dialog = OpenDialog::start(context, Purpose::Save, home, title, suggested);
    }

    /// This must be called each frame. It calls `content` once a path is chosen.
    pub fn poll(&mut self, ui: &Ui, cx: &UiContext<'_>, content: impl FnOnce() -> Vec<u8>) {
        let text = cx.text;
        if let Some(note) = self.writing.take() {
            self.note = note;
        }
        let Some(path) = self.dialog.take(cx.home) else { return };
        let (logs, content) = (cx.settings.data_files(), content());
        self.writing = Task::spawn(ui.ctx(), move || {
            // The settings folder may not have been made yet.
            _ = path.parent().map(std::fs::create_dir_all);
            match Replacement::begin(&path, &logs).and_then(|file| file.finish_with(&content)) {
                Ok(()) => tr!(text, "saved-as", path = path.display().to_string()),
                Err(error) => error.explain(text).what,
            }
        });
    }
}

/// Asks for a file. A desktop without a dialog gets the suggested name, in the settings folder.
#[derive(Default)]
pub struct OpenDialog {
    suggested: String,
    picking: Task<Picked>,
}

impl OpenDialog {
    pub fn begin(&mut self, context: &Context, home: &Home, title: String, suggested: &str) {
        *self = Self::start(context, Purpose::Open, home, title, suggested);
    }

    fn start(context: &Context, purpose: Purpose, home: &Home, title: String, suggested: &str) -> Self {
        let picking = picker::pick_file(context, purpose, title, &home.data_folder().join(suggested));
        Self { suggested: suggested.to_owned(), picking }
    }

    /// Draws a field for a path, and Browse. `room` is the width to leave after the field.
    pub fn field(&mut self, ui: &mut Ui, cx: &UiContext<'_>, name: &str, path: &mut String, room: f32) {
        let text = cx.text;
        if let Some(Picked::File(picked)) = self.picking.take() {
            *path = picked.display().to_string();
        }
        let width = (ui.available_width() - room).clamp(120.0, 560.0);
        ui.add(widgets::text_field(path, &tr!(text, "path-hint"), width)).accessible_name(name);
        if Button::new(tr!(text, "browse")).icon(icons::ICON_FOLDER_OPEN).clicked(ui) {
            self.begin(ui.ctx(), cx.home, name.to_owned(), path);
        }
    }

    /// Returns the chosen file once.
    pub fn take(&mut self, home: &Home) -> Option<std::path::PathBuf> {
        match self.picking.take()? {
            Picked::File(path) => Some(path),
            Picked::NoDialog => Some(home.folder().join(&self.suggested)),
            Picked::Cancelled => None,
        }
    }
}
