//! The Profile tab: a form for the values that the manual leaves out, and a capture inspector to help find them.

use std::path::PathBuf;

use eframe::egui::{Label, Margin, ScrollArea, TextEdit, Ui};
use egui_material_icons::icons;

use crate::devices::babuc::{
    BabucError, Capture, Checksum, Opcode, Profile, ProfileDraft, ProfileError, UnitId,
};
use crate::gui::action::StationContext;
use crate::gui::background::Task;
use crate::gui::saving::OpenDialog;
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::logfile::{FileError, Replacement};
use crate::stations::{Field, InputError, Station, typed_path};
use crate::store::{Home, SettingsError, babuc_file};
use crate::text::{Explain, Text, tr};

type Errors = [(&'static str, ProfileError)];

pub struct ProfileTab {
    path: PathBuf,
    draft: ProfileDraft,
    /// This is what the file holds. A file that cannot be read is never overwritten.
    stored: Result<ProfileDraft, SettingsError>,
    id: String,
    storing: Task<Result<ProfileDraft, FileError>>,
    store_error: Option<FileError>,
    capture_path: String,
    open_dialog: OpenDialog,
    inspecting: Task<Result<Capture, BabucError>>,
    capture: Option<Result<Capture, BabucError>>,
}

impl ProfileTab {
    pub fn new(home: &Home, station: &Station) -> Self {
        let usual_path = || home.data_folder().join(station.name.file_stem() + "-profile.toml");
        let path = station.babuc().profile.clone().unwrap_or_else(usual_path);
        let stored = match babuc_file::load(home, &path) {
            Err(SettingsError::File(FileError::Missing(_) | FileError::FolderMissing(_))) => {
                Ok(ProfileDraft::default())
            }
            stored => stored,
        };
        Self {
            path,
            draft: stored.clone().unwrap_or_default(),
            stored,
            id: station.babuc().id.map(|id| id.to_string()).unwrap_or_default(),
            storing: Task::default(),
            store_error: None,
            capture_path: String::new(),
            open_dialog: OpenDialog::default(),
            inspecting: Task::default(),
            capture: None,
        }
    }

    /// Returns whether the file has changed.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) -> bool {
        let station = cx.station;
        let (text, stored) = (cx.text, self.storing.take());
        let mut changed = stored.is_some();
        match stored {
            Some(Ok(draft)) => {
                (self.stored, self.store_error) = (Ok(draft), None);
                let path = self.path.display().to_string();
                cx.update_station(station, [(Field::Profile, path), (Field::Id, self.id.clone())]);
            }
            Some(Err(error)) => self.store_error = Some(error),
            None => {}
        }
        widgets::card(ui, icons::ICON_KEY, &tr!(text, "tab-profile"), |ui| {
            match self.stored.as_ref().err().map(|error| error.explain(text)) {
                Some(problem) => {
                    widgets::problem(ui, Tone::Bad, problem);
                    if Button::new(tr!(text, "settings-reload")).clicked(ui) {
                        (*self, changed) = (Self::new(cx.home, station), true);
                    }
                }
                None => self.form(ui, cx),
            }
        });
        widgets::card(ui, icons::ICON_SEARCH, &tr!(text, "babuc-inspect"), |ui| self.inspector(ui, cx));
        changed
    }

    fn form(&mut self, ui: &mut Ui, cx: &StationContext<'_>) {
        let (text, errors) = (cx.text, self.draft.validate().err().unwrap_or_default());
        widgets::note(ui, tr!(text, "babuc-profile-intro"));
        let id_error = (!self.id.trim().is_empty() && self.id.parse::<UnitId>().is_err())
            .then(|| InputError::Invalid("error-babuc-id").explain(text));
        widgets::form_row(ui, &tr!(text, "field-id"), id_error.clone().map_or(Ok(""), Err), |ui, label| {
            ui.add(widgets::text_field(&mut self.id, "", 110.0)).labelled_by(label);
            ui.label("CRC");
            let name = |checksum: Option<Checksum>| {
                checksum.map_or_else(|| tr!(text, "babuc-crc-choose"), |checksum| checksum.to_string())
            };
            let mut chosen = self.draft.get(ProfileDraft::CRC).parse().ok();
            if widgets::combo(ui, "CRC", 190.0, &mut chosen, Checksum::all().map(Some), name) {
                self.draft.0.insert(ProfileDraft::CRC, name(chosen));
            }
        });
        widgets::form_row(ui, &tr!(text, "babuc-note"), Ok(""), |ui, label| {
            let field = TextEdit::multiline(self.draft.0.entry(ProfileDraft::NOTE).or_default());
            let field = field.desired_rows(1).margin(Margin::symmetric(8, 6)).desired_width(f32::INFINITY);
            ui.add(field).labelled_by(label);
        });
        ui.label(theme::strong(tr!(text, "babuc-opcodes")));
        // Campo never sends SetDT, whose time structure is not published.
        let used = Opcode::ALL.iter().filter(|opcode| **opcode != Opcode::SetDT);
        let opcodes: Vec<_> = used.map(|opcode| (opcode.key(), format!("{opcode:?}"))).collect();
        self.numbers(ui, text, &opcodes, &errors);
        ui.label(theme::strong(tr!(text, "babuc-config")));
        let config = ProfileDraft::CONFIG.map(|key| (key, text.message(&format!("babuc-config-{key}"), &[])));
        self.numbers(ui, text, &config, &errors);

        self.draft.0.retain(|_, value| !value.is_empty());
        let error = errors
            .first()
            .map(|(key, error)| format!("{key}: {}", error.explain(text).what))
            .or(id_error.map(|problem| problem.what));
        let unchanged = self.stored.as_ref() == Ok(&self.draft)
            && cx.station.babuc().id == self.id.parse().ok()
            && cx.station.babuc().profile.is_some();
        ui.horizontal(|ui| {
            let save =
                Button::new(tr!(text, "form-save")).icon(icons::ICON_CHECK).primary().disabled_if(error);
            let nothing_to_save = unchanged || self.storing.is_running();
            if save.disabled_if(nothing_to_save.then(|| tr!(text, "form-unchanged"))).clicked(ui) {
                let (path, draft, content) =
                    (self.path.clone(), self.draft.clone(), babuc_file::text_of(cx.home, &self.draft));
                self.storing = Task::spawn(ui.ctx(), move || {
                    // If this fails, writing the file says why.
                    _ = path.parent().map(std::fs::create_dir_all);
                    Replacement::begin(&path, &[])?.finish_with(content.as_bytes()).map(|()| draft)
                });
            }
            widgets::one_line_note(ui, self.path.display().to_string());
        });
        if let Some(error) = &self.store_error {
            widgets::problem(ui, Tone::Bad, error.explain(text));
        }
    }

    /// Draws the fields three to a row, with their errors underneath.
    fn numbers(&mut self, ui: &mut Ui, text: Text, fields: &[(&'static str, String)], errors: &Errors) {
        for row in fields.chunks(3) {
            ui.columns(3, |columns| {
                for (ui, (key, name)) in columns.iter_mut().zip(row) {
                    let hint = if *key == ProfileDraft::CONFIG[2] {
                        Profile::USUAL_BLOCK.to_string()
                    } else {
                        String::new()
                    };
                    // The box comes first, so that at any width it is nearest to its own name.
                    widgets::control_row(ui, |ui| {
                        ui.add(widgets::text_field(self.draft.0.entry(key).or_default(), &hint, 76.0))
                            .accessible_name(name);
                        ui.add(Label::new(name).truncate());
                    });
                }
            });
        }
        for (key, error) in errors {
            let Some((_, name)) = fields.iter().find(|field| field.0 == *key) else { continue };
            let problem = error.explain(text);
            widgets::status_line(ui, Tone::Bad, format!("{name}: {}", problem.what), &problem.remedy);
        }
    }

    fn inspector(&mut self, ui: &mut Ui, cx: &StationContext<'_>) {
        let text = cx.text;
        self.capture = self.inspecting.take().or(self.capture.take());
        widgets::note(ui, tr!(text, "babuc-inspect-note"));
        ui.horizontal(|ui| {
            self.open_dialog.field(ui, cx, &tr!(text, "babuc-capture"), &mut self.capture_path, 230.0);
            let path = typed_path(&self.capture_path);
            let button = Button::new(tr!(text, "babuc-inspect-verb"))
                .disabled_if(path.is_none().then(|| tr!(text, "error-path")))
                .disabled_if(self.inspecting.is_running().then(|| tr!(text, "finish-first")));
            if button.clicked(ui)
                && let Some(path) = path
            {
                self.inspecting = Task::spawn(ui.ctx(), move || Capture::read(&path));
            }
        });
        let capture = match &self.capture {
            Some(Ok(capture)) => capture,
            Some(Err(error)) => return widgets::problem(ui, Tone::Bad, error.explain(text)),
            None => return,
        };
        for [name, value] in text.capture_facts(capture) {
            widgets::fact(ui, &name, value);
        }
        if Button::new(tr!(text, "babuc-start-profile")).icon(icons::ICON_ARROW_UPWARD).clicked(ui) {
            self.draft.0.extend(capture.start_profile(text.capture_note(capture)).0);
            self.id = capture.ids().first().map(ToString::to_string).unwrap_or_default();
        }
        ui.label(theme::caption(tr!(text, "babuc-frame-columns")));
        let area = ScrollArea::vertical().id_salt("frames").max_height(220.0).auto_shrink([false, true]);
        widgets::code_lines(ui, area, capture.frames.len(), |row| capture.frames[row].to_string());
    }
}
