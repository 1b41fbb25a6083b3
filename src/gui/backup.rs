//! The dialogs that make and restore a backup.

use std::path::{Path, PathBuf};

use eframe::egui::{Context, Ui};
use egui_material_icons::icons;

use super::action::{Action, UiContext};
use super::background::{ProgressTask, Task};
use super::dialogs;
use super::picker::{self, Picked, Purpose};
use super::widgets::{self, Button, Tone};
use crate::link::{Clock, SystemClock};
use crate::stations::typed_path;
use crate::store::Home;
use crate::store::backup::{BackupError, Restore, back_up};
use crate::text::{Explain, Problem, Text, tr};

/// How far the work has come.
enum Stage {
    /// The restore would replace something, and waits for the user's answer to this question.
    Question(Box<Restore>, String),
    Done(String, Vec<Problem>),
}

#[derive(Default)]
pub struct BackupDialog(Option<Open>);

struct Open {
    is_restore: bool,
    file: String,
    folder: String,
    with_secrets: bool,
    picking_file: Task<Picked>,
    picking_folder: Task<Picked<Vec<PathBuf>>>,
    work: Option<ProgressTask<Result<Stage, BackupError>>>,
    stage: Option<Result<Stage, BackupError>>,
}

impl BackupDialog {
    pub fn open(&mut self, home: &Home, is_restore: bool) {
        let suggested =
            home.data_folder().with_file_name(SystemClock.civil().strftime("campo-%Y-%m-%d.zip").to_string());
        self.0 = Some(Open {
            is_restore,
            file: if is_restore { String::new() } else { suggested.display().to_string() },
            folder: home.data_folder().display().to_string(),
            with_secrets: false,
            picking_file: Task::default(),
            picking_folder: Task::default(),
            work: None,
            stage: None,
        });
    }

    pub fn is_working(&self) -> bool {
        self.0.as_ref().is_some_and(|open| open.work.is_some())
    }

    pub fn show(&mut self, ui: &Ui, cx: &mut UiContext<'_>) {
        let (Some(open), mut is_closed) = (&mut self.0, false) else { return };
        if let Some(stage) = ProgressTask::finish(&mut open.work) {
            open.stage = Some(stage);
            cx.act(Action::ReloadSettings);
        }
        let is_dismissed = dialogs::modal_form(ui, "backup", 640.0, |ui| is_closed = open.show(ui, cx));
        self.0.take_if(|open| is_closed || (is_dismissed && open.work.is_none()));
    }
}

impl Open {
    /// Returns whether the dialog was closed.
    fn show(&mut self, ui: &mut Ui, cx: &UiContext<'_>) -> bool {
        let (text, mut is_closed) = (cx.text, false);
        let title = tr!(text, if self.is_restore { "restore" } else { "backup" });
        ui.heading(&title);
        if let Some(work) = &self.work {
            if widgets::progress_with_stop(ui, text, &title, work.fraction()) {
                work.cancel();
            }
            return false;
        }
        match &self.stage {
            Some(Ok(Stage::Done(line, warnings))) => {
                widgets::status_line(ui, Tone::Good, line, "");
                for warning in warnings {
                    widgets::problem(ui, Tone::Warning, warning.clone());
                }
                dialogs::button_row(ui, |ui| {
                    is_closed = Button::new(tr!(text, "close")).primary().clicked(ui)
                });
            }
            Some(Ok(Stage::Question(_, question))) => {
                ui.label(question);
                dialogs::button_row(ui, |ui| {
                    if Button::new(tr!(text, "restore-replace")).danger().clicked(ui) {
                        self.go_on_restoring(ui.ctx(), text);
                    }
                    is_closed = Button::new(tr!(text, "cancel")).clicked(ui);
                });
            }
            _ => is_closed = self.form(ui, cx),
        }
        is_closed
    }

    fn form(&mut self, ui: &mut Ui, cx: &UiContext<'_>) -> bool {
        let (text, mut is_closed) = (cx.text, false);
        ui.weak(tr!(text, if self.is_restore { "restore-note" } else { "backup-note" }));
        if let Some(Picked::File(path)) = self.picking_file.take() {
            self.file = path.display().to_string();
        }
        if let Some(Picked::File(folders)) = self.picking_folder.take() {
            self.folder = folders.iter().map(|folder| folder.display().to_string()).collect();
        }
        if path_row(ui, text, "backup-file", &mut self.file) {
            let purpose = if self.is_restore { Purpose::Open } else { Purpose::Save };
            self.picking_file =
                picker::pick_file(ui.ctx(), purpose, tr!(text, "backup-file"), Path::new(&self.file));
        }
        if !self.is_restore {
            ui.checkbox(&mut self.with_secrets, tr!(text, "backup-secrets"));
        } else if path_row(ui, text, "restore-folder", &mut self.folder) {
            self.picking_folder =
                picker::pick_several(ui.ctx(), true, tr!(text, "restore-folder"), Path::new(&self.folder));
        }
        if let Some(Err(error)) = &self.stage {
            widgets::problem(ui, Tone::Bad, error.explain(text));
        }
        let paths = typed_path(&self.file).zip(self.data_folder()).ok_or_else(|| tr!(text, "error-path"));
        dialogs::button_row(ui, |ui| {
            let verb = tr!(text, if self.is_restore { "restore-verb" } else { "backup-verb" });
            if let Some((file, folder)) = Button::new(verb).primary().submit(ui, paths) {
                self.begin(ui.ctx(), text, cx.home.clone(), file, folder);
            }
            is_closed = Button::new(tr!(text, "cancel")).clicked(ui);
        });
        is_closed
    }

    fn data_folder(&self) -> Option<PathBuf> {
        typed_path(self.folder.trim_end_matches(std::path::is_separator))
    }

    fn begin(&mut self, context: &Context, text: Text, home: Home, file: PathBuf, folder: PathBuf) {
        let (is_restore, with_secrets) = (self.is_restore, self.with_secrets);
        self.work = Some(ProgressTask::spawn(context, move |monitor| {
            let (line, warnings) = if is_restore {
                let restore = Restore::prepare(&home, &file, &folder, monitor)?;
                if let Some(question) = text.restore_question(&restore) {
                    return Ok(Stage::Question(Box::new(restore), question));
                }
                text.restored(&restore.carry_out(SystemClock.civil(), monitor)?, &folder)
            } else {
                text.backed_up(&back_up(&home, &file, with_secrets, monitor)?, &file)
            };
            Ok(Stage::Done(line, warnings))
        }));
    }

    fn go_on_restoring(&mut self, context: &Context, text: Text) {
        let (Some(Ok(Stage::Question(restore, _))), Some(folder)) = (self.stage.take(), self.data_folder())
        else {
            return;
        };
        self.work = Some(ProgressTask::spawn(context, move |monitor| {
            let (line, warnings) = text.restored(&restore.carry_out(SystemClock.civil(), monitor)?, &folder);
            Ok(Stage::Done(line, warnings))
        }));
    }
}

/// Returns whether Browse was clicked.
fn path_row(ui: &mut Ui, text: Text, id: &str, path: &mut String) -> bool {
    widgets::form_row(ui, &text.message(id, &[]), Ok(""), |ui, label| {
        ui.add(widgets::text_field(path, "", ui.available_width() - 124.0)).labelled_by(label);
        Button::new(tr!(text, "browse")).icon(icons::ICON_FOLDER_OPEN).clicked(ui)
    })
}
