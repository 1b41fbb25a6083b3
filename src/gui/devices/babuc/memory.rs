//! The Memory tab: surveys, headers and status saved as bytes, and the configuration's backup.

use eframe::egui::Ui;
use egui_material_icons::icons;

use crate::devices::babuc::{Content, Opcode, Route, Survey};
use crate::engine::{BabucJob, Job};
use crate::gui::action::{Action, StationContext};
use crate::gui::saving::OpenDialog;
use crate::gui::widgets::{self, Button};
use crate::stations::typed_path;
use crate::text::{Explain, tr};

#[derive(Default)]
pub struct MemoryTab {
    survey: String,
    only_new: bool,
    backup: String,
    open_dialog: OpenDialog,
}

impl MemoryTab {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, route: &Route) {
        let (text, folder) = (cx.text, cx.home.data_folder().join(cx.station.name.file_stem()));
        let busy = cx.busy_reason();
        let mut save = |ui: &mut Ui,
                        label: String,
                        wanted: Result<Vec<(Content, String)>, String>,
                        only_new: bool| {
            let checked = wanted.and_then(|wanted| {
                let unsupported = wanted.iter().find_map(|(content, _)| content.check(&route.profile).err());
                unsupported.map(|error| error.explain(text).what).or(busy.clone()).map_or(Ok(wanted), Err)
            });
            if let Some(wanted) = Button::new(label).icon(icons::ICON_DOWNLOAD).submit(ui, checked) {
                let files =
                    wanted.into_iter().map(|(content, name)| (content, folder.join(name + ".bin"))).collect();
                cx.submit(Job::Babuc(if only_new {
                    BabucJob::SaveNew(files)
                } else {
                    BabucJob::Save(files)
                }));
            }
        };
        widgets::card(ui, icons::ICON_DATABASE, &tr!(text, "babuc-surveys"), |ui| {
            widgets::note(ui, tr!(text, "babuc-bytes-note"));
            widgets::control_row(ui, |ui| {
                let hint = tr!(text, "babuc-survey-last");
                widgets::labelled_field(ui, &tr!(text, "babuc-survey-number"), &mut self.survey, &hint, 90.0);
                let survey = if self.survey.trim().is_empty() {
                    Ok(Survey::LAST)
                } else {
                    self.survey.parse().map_err(|()| tr!(text, "babuc-survey-invalid"))
                };
                let both = |survey: Survey| {
                    vec![
                        (Content::Survey(survey), format!("survey-{}", survey.code())),
                        (Content::SurveyHeaders(survey), format!("survey-{}-headers", survey.code())),
                    ]
                };
                save(ui, tr!(text, "babuc-save-survey"), survey.map(both), self.only_new);
                ui.checkbox(&mut self.only_new, tr!(text, "babuc-only-new"))
                    .on_hover_text(tr!(text, "option-new"));
            });
        });
        widgets::card(ui, icons::ICON_LIST_ALT, &tr!(text, "babuc-status"), |ui| {
            ui.horizontal_wrapped(|ui| {
                save(
                    ui,
                    tr!(text, "babuc-save-headers"),
                    Ok(vec![(Content::AllHeaders, "headers".into())]),
                    false,
                );
                save(
                    ui,
                    tr!(text, "babuc-save-status"),
                    Ok(vec![(Content::SystemStatus, "status".into())]),
                    false,
                );
                save(
                    ui,
                    tr!(text, "babuc-save-memory"),
                    Ok(vec![(Content::MemoryStatus, "memory".into())]),
                    false,
                );
            });
        });
        widgets::card(ui, icons::ICON_MEMORY, &tr!(text, "babuc-config"), |ui| {
            widgets::note(ui, tr!(text, "babuc-config-note"));
            let backup_path = folder.join("configuration.cfg");
            let disabled_reason_for = |opcodes: &[Opcode]| {
                let checked = route.profile.needs(opcodes).and(route.profile.range());
                checked.err().map(|error| error.explain(text).what).or(busy.clone())
            };
            let back_up = Button::new(tr!(text, "babuc-back-up")).icon(icons::ICON_DOWNLOAD);
            if back_up.disabled_if(disabled_reason_for(&[Opcode::TrCfgMem])).clicked(ui) {
                self.backup = backup_path.display().to_string();
                cx.submit(Job::Babuc(BabucJob::BackUp(backup_path)));
            }
            ui.horizontal(|ui| {
                self.open_dialog.field(ui, cx, &tr!(text, "babuc-config"), &mut self.backup, 250.0);
                let file = typed_path(&self.backup).ok_or_else(|| tr!(text, "error-path"));
                let button = Button::new(tr!(text, "babuc-restore"))
                    .icon(icons::ICON_UPLOAD)
                    .disabled_if(disabled_reason_for(&[Opcode::TrCfgMem, Opcode::SetCfgMem, Opcode::Ack]));
                if let Some(file) = button.submit(ui, file) {
                    let file_name = file.file_name().unwrap_or_default().to_string_lossy();
                    let question =
                        tr!(text, "babuc-ask-restore", file = file_name, name = cx.station.name.as_str());
                    let job = Job::Babuc(BabucJob::Restore(file));
                    cx.run(job, tr!(text, "babuc-restore-verb"), Some(question));
                }
            });
        });
        ui.horizontal(|ui| {
            if Button::new(tr!(text, "show-in-folder")).icon(icons::ICON_FOLDER_OPEN).quiet().clicked(ui) {
                cx.act(Action::Open(folder.clone()));
            }
            widgets::one_line_note(ui, tr!(text, "babuc-files-go", path = folder.display().to_string()));
        });
    }
}
