//! Exporting a log or a picture of its chart in the background, and the banner that shows the result.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{Context, Ui};
use egui_material_icons::icons;

use super::export_form::{Answer, ExportForm};
use super::picture::Picture;
use crate::gui::action::{Action, UiContext};
use crate::gui::background::{ProgressTask, Task};
use crate::gui::picker::{self, Picked, Purpose};
use crate::gui::widgets::{self, Button, Tone};
use crate::link::{Clock, SystemClock};
use crate::logfile::{self, Export, Exported, Format, Index, LogError, Period, Selection};
use crate::text::{Explain, Text, tr};

/// The second part is `None` for a picture, which has no rows.
type ExportedFile = (PathBuf, Option<Exported>);

/// A log that is exported has a label, which names it among several.
pub type Labelled = (String, Arc<Index>);

/// A picture waits for the user to choose a file.
struct PendingPicture {
    picture: Box<Picture>,
    picking: Task<Picked>,
    suggested: PathBuf,
    logs: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Exporter {
    pub wanted_in_spreadsheet: bool,
    form: Option<ExportForm>,
    work: Option<ProgressTask<Result<ExportedFile, LogError>>>,
    opens_when_done: bool,
    outcome: Option<Result<ExportedFile, LogError>>,
    pending_picture: Option<PendingPicture>,
}

/// Returns a path that no earlier export has. It is in the data folder, so never on the log's own card.
fn dated_name(cx: &UiContext<'_>, logs: &[Labelled], extension: &str) -> PathBuf {
    let stem = match logs {
        [(_, index)] => index.path().file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        _ => tr!(cx.text, "compare-file-name"),
    };
    let time = SystemClock.civil().strftime("%Y-%m-%d-%H%M%S");
    cx.home.data_folder().join(format!("{stem}-export-{time}.{extension}"))
}

impl Exporter {
    pub fn is_running(&self) -> bool {
        self.work.is_some()
    }

    pub fn stop(&self) {
        if let Some(work) = &self.work {
            work.cancel();
        }
    }

    pub fn disabled_reason(&self, text: Text, has_samples: bool) -> Option<String> {
        self.is_running()
            .then(|| tr!(text, "finish-first"))
            .or_else(|| (!has_samples).then(|| tr!(text, "status-none-yet")))
    }

    /// `shown` names the channels that are ticked at first.
    pub fn open_form(&mut self, cx: &UiContext<'_>, logs: &[Labelled], shown: Vec<String>) {
        self.form = Some(ExportForm::new(
            cx.text,
            dated_name(cx, logs, Format::Tabs.extension()),
            shown,
            logs.len() > 1,
        ));
    }

    /// Exports a workbook and opens it. Excel reads that format whatever the regional settings are.
    pub fn send_to_spreadsheet(&mut self, context: &Context, cx: &UiContext<'_>, logs: &[Labelled]) {
        let export = Export {
            target: dated_name(cx, logs, Format::Workbook.extension()),
            format: Format::Workbook,
            notation: cx.text.notation(),
            period: Period::ALWAYS,

            every: None,
            words: cx.text.export_words(),
            protected: cx.settings.data_files(),
        };
        self.start(context, cx, logs, export, channel_names(logs));
        self.opens_when_done = true;
    }

    fn start(
        &mut self,
        context: &Context,
        cx: &UiContext<'_>,
        logs: &[Labelled],
        export: Export,
        names: Vec<String>,
    ) {
        let (logs, data_folder) = (logs.to_vec(), cx.home.data_folder().to_owned());
        (self.outcome, self.opens_when_done) = (None, false);
        self.work = Some(ProgressTask::spawn(context, move |monitor| {
            let ids = |index: &Index| {
                index.channels.iter().filter(|one| names.contains(&one.name)).map(|one| one.id).collect()
            };
            let chosen: Vec<Vec<_>> = logs.iter().map(|(_, index)| ids(index)).collect();
            let selections: Vec<_> = logs
                .iter()
                .zip(&chosen)
                .map(|((label, index), channels)| Selection { label, index, channels })
                .collect();
            create_data_folder(&export.target, &data_folder);
            logfile::export_together(&selections, &export, monitor)
                .map(|exported| (export.target, Some(exported)))
        }));
    }

    pub fn save_picture(
        &mut self,
        context: &Context,
        cx: &UiContext<'_>,
        logs: &[Labelled],
        picture: Box<Picture>,
    ) {
        let suggested = dated_name(cx, logs, "png");
        let picking = picker::pick_file(context, Purpose::Save, tr!(cx.text, "data-picture"), &suggested);
        let logs = logs.iter().map(|(_, index)| index.path().to_owned()).chain(cx.settings.data_files());
        self.pending_picture = Some(PendingPicture { picture, picking, suggested, logs: logs.collect() });
    }

    pub fn poll(&mut self, context: &Context) {
        if let Some(outcome) = ProgressTask::finish(&mut self.work) {
            self.outcome = Some(outcome).filter(|outcome| *outcome != Err(LogError::Cancelled));
        }
        let Some(picked) = self.pending_picture.as_mut().and_then(|pending| pending.picking.take()) else {
            return;
        };
        let Some(PendingPicture { picture, suggested, logs, .. }) = self.pending_picture.take() else {
            return;
        };
        let path = match picked {
            Picked::File(path) => path,
            Picked::NoDialog => suggested.clone(),
            Picked::Cancelled => return,
        };
        self.opens_when_done = false;
        self.work = Some(ProgressTask::spawn(context, move |monitor| {
            create_data_folder(&path, suggested.parent().unwrap_or(&suggested));
            picture.save(&path, &logs, monitor.cancel).map(|()| (path, None))
        }));
    }

    /// Shows the form if it is open, and the progress or the result above the page.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, logs: &[Labelled], in_view: Period) {
        let text = cx.text;
        match self.form.as_mut().and_then(|form| form.show(ui, cx, &channel_names(logs), in_view)) {
            Some(Answer::Export(export, names)) => {
                self.form = None;
                self.start(ui.ctx(), cx, logs, *export, names);
            }
            Some(Answer::Cancel) => self.form = None,
            None => {}
        }
        if let Some(work) = &self.work
            && widgets::progress_with_stop(ui, text, &tr!(text, "export-running"), work.fraction())
        {
            work.cancel();
        }
        let dismissed = match &self.outcome {
            None => false,
            Some(Err(error)) => {
                let problem = error.explain(text);
                widgets::banner(ui, text, Tone::Bad, [&problem.what, &problem.remedy], None)
            }
            Some(Ok((path, exported))) => {
                if std::mem::take(&mut self.opens_when_done) {
                    cx.act(Action::Open(path.clone()));
                }
                show_result(ui, cx, path, *exported)
            }
        };
        if dismissed {
            self.outcome = None;
        }
    }
}

/// Returns the names of the logs' channels, each once.
pub fn channel_names(logs: &[Labelled]) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    let all = logs.iter().flat_map(|(_, index)| &index.channels).map(|channel| &channel.name);
    all.filter(|name| seen.insert(*name)).cloned().collect()
}

/// Creates Campo's data folder if `target` is in it. Any other folder must exist already.
pub fn create_data_folder(target: &Path, data_folder: &Path) {
    if target.parent() == Some(data_folder) {
        // If this fails, writing the file says why.
        _ = std::fs::create_dir_all(data_folder);
    }
}

/// Returns whether the banner was dismissed.
fn show_result(ui: &mut Ui, cx: &mut UiContext<'_>, path: &Path, exported: Option<Exported>) -> bool {
    let text = cx.text;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let headline = exported.map_or_else(
        || tr!(text, "saved-as", path = name.clone()),
        |exported| text.exported(exported.rows, &name),
    );
    let warning = exported
        .and_then(|exported| text.export_warning(exported))
        .map(|warning| format!("{} {}", warning.what, warning.remedy));
    let mut buttons = |ui: &mut Ui| file_buttons(ui, cx, path);
    let tone = if warning.is_some() { Tone::Warning } else { Tone::Good };
    let detail = warning.unwrap_or_else(|| path.parent().unwrap_or(path).display().to_string());
    widgets::banner(ui, text, tone, [&headline, &detail], Some(&mut buttons))
}

/// Draws the buttons for a file that has just been written.
pub fn file_buttons(ui: &mut Ui, cx: &mut UiContext<'_>, path: &Path) {
    let text = cx.text;
    if Button::new(tr!(text, "open")).icon(icons::ICON_OPEN_IN_NEW).clicked(ui) {
        cx.act(Action::Open(path.to_owned()));
    }
    if Button::new(tr!(text, "show-in-folder")).icon(icons::ICON_FOLDER_OPEN).clicked(ui) {
        cx.act(Action::Reveal(path.to_owned()));
    }
}
