//! A board's SRAM and EEPROM in an editor. Their files hold the words in order, high byte first.

use std::io::Read;
use std::path::Path;

use eframe::egui::{Sides, Ui};
use egui_material_icons::icons;

use super::run;
use crate::devices::gmt::{Memory, Model};
use crate::engine::{Event, GmtEvent, GmtJob, Job};
use crate::gui::action::StationContext;
use crate::gui::background::Task;
use crate::gui::saving::{OpenDialog, Saving};
use crate::gui::widgets::{self, Button, HexEditor, MemoryRequest, Tone};
use crate::gui::{activity, dialogs, theme};
use crate::logfile::FileError;
use crate::modbus::Slave;
use crate::text::{Explain, Problem, problem, tr};

/// No board has a memory as large as this.
const LARGEST_FILE: u64 = 16 * 1024;

pub struct MemoryDialog {
    slave: Slave,
    model: &'static Model,
    shown: Memory,
    /// The editors are indexed by [`Memory`].
    editors: [HexEditor; 2],
    progress: f32,
    saving: Saving,
    open_dialog: OpenDialog,
    loading: Task<Result<Vec<u8>, FileError>>,
    load_problem: Option<Problem>,
}

fn read_small(path: &Path) -> Result<Vec<u8>, FileError> {
    if path.exists() && !path.is_file() {
        return Err(FileError::NotAFile(path.to_owned()));
    }
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(LARGEST_FILE).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| FileError::from_io(path, &error))
}

impl MemoryDialog {
    pub fn new(slave: Slave, model: &'static Model) -> Self {
        Self {
            slave,
            model,
            shown: if Memory::Sram.size(model) > 0 { Memory::Sram } else { Memory::Eeprom },
            editors: [HexEditor::of_words(), HexEditor::of_words()],
            progress: 0.0,
            saving: Saving::default(),
            open_dialog: OpenDialog::default(),
            loading: Task::default(),
            load_problem: None,
        }
    }

    pub fn on_event(&mut self, event: &Event) {
        match event {
            Event::Started => self.progress = 0.0,
            Event::Progress(progress) => self.progress = progress.fraction.unwrap_or_default(),
            Event::Gmt(GmtEvent::Memory(slave, memory, words)) if *slave == self.slave => {
                self.editors[*memory as usize].set_read_values(words.clone())
            }
            _ => {}
        }
    }

    /// Returns whether it was closed.
    pub fn show(&mut self, ui: &Ui, cx: &mut StationContext<'_>) -> bool {
        let (text, slave, mut closed) = (cx.text, self.slave, false);
        let working =
            matches!(cx.tracker.job(), Some(Job::Gmt(GmtJob::ReadMemory(..) | GmtJob::WriteMemory(..))));
        let dismissed = dialogs::modal(ui, "memory", 640.0, |ui| {
            let title = format!(
                "{} · {}",
                tr!(text, "gmt-memory"),
                tr!(text, "modbus-slave", address = slave.number())
            );
            let memories = |ui: &mut Ui| {
                let present =
                    [Memory::Eeprom, Memory::Sram].into_iter().filter(|kind| kind.size(self.model) > 0);
                widgets::select(ui, &mut self.shown, present.map(|memory| (memory, memory.name().into())));
            };
            Sides::new().height(theme::CONTROL_HEIGHT).show(ui, |ui| ui.heading(title), memories);
            let (memory, editor) = (self.shown, &mut self.editors[self.shown as usize]);
            widgets::note(ui, tr!(text, "gmt-memory-note"));
            ui.push_id(memory as u8, |ui| editor.show(ui, 290.0, |address| format!("{address:04X}")));
            ui.horizontal(|ui| {
                let job = match editor.buttons(ui, text, cx.busy_reason().filter(|_| working)) {
                    Some(MemoryRequest::Read) => GmtJob::ReadMemory(slave, memory, memory.size(self.model)),
                    Some(MemoryRequest::Write(changes)) => GmtJob::WriteMemory(slave, memory, changes),
                    None => return,
                };
                run(cx, job, tr!(text, "write"));
            });
            self.show_status(ui, cx, working);
            dialogs::button_row(ui, |ui| {
                let close = Button::new(tr!(text, "close")).primary();
                closed = close.disabled_if(working.then(|| tr!(text, "finish-first"))).clicked(ui);
                self.file_buttons(ui, cx);
            });
        });
        closed || (dismissed && !working)
    }

    fn show_status(&self, ui: &mut Ui, cx: &StationContext<'_>, working: bool) {
        let (text, tracker) = (cx.text, cx.tracker);
        if let Some(job) = tracker.job().filter(|_| working) {
            if widgets::progress_with_stop(ui, text, &activity::job_name(text, tracker, job), self.progress) {
                tracker.cancel();
            }
        } else if let Some(problem) =
            self.load_problem.clone().or(tracker.error().map(|error| error.explain(text)))
        {
            widgets::problem(ui, Tone::Bad, problem);
        } else if let Some((Job::Gmt(job @ GmtJob::WriteMemory(..)), Ok(()))) = &tracker.outcome {
            widgets::status_line(ui, Tone::Good, text.gmt_done(job).unwrap_or_default(), "");
        }
        if !self.saving.note.is_empty() {
            widgets::note(ui, &self.saving.note);
        }
    }

    fn file_buttons(&mut self, ui: &mut Ui, cx: &StationContext<'_>) {
        let (text, editor) = (cx.text, &mut self.editors[self.shown as usize]);
        let (name, words) =
            (format!("gmt-{}-{}.bin", self.slave, self.shown.name().to_lowercase()), editor.values());
        let unread = words.is_empty().then(|| tr!(text, "gmt-read-first"));
        if Button::new(tr!(text, "gmt-load"))
            .icon(icons::ICON_FOLDER_OPEN)
            .disabled_if(unread.clone())
            .clicked(ui)
        {
            self.open_dialog.begin(ui.ctx(), cx.home, tr!(text, "gmt-load"), &name);
        }
        if Button::new(tr!(text, "gmt-save")).icon(icons::ICON_SAVE).disabled_if(unread).clicked(ui) {
            self.saving.begin(ui.ctx(), cx.home, tr!(text, "gmt-save"), &name);
        }
        self.saving.poll(ui, cx, || words.iter().flat_map(|word| word.to_be_bytes()).collect());
        if let Some(path) = self.open_dialog.take(cx.home) {
            self.loading = Task::spawn(ui.ctx(), move || read_small(&path));
        }
        self.load_problem = match self.loading.take() {
            Some(Ok(bytes)) if bytes.len() == 2 * words.len() => {
                editor.set_edits(bytes.as_chunks().0.iter().map(|&word| u16::from_be_bytes(word)));
                None
            }
            Some(Ok(_)) => Some(problem!(text, "error-gmt-memory-file", size = 2 * words.len())),
            Some(Err(error)) => Some(error.explain(text)),
            None => self.load_problem.take(),
        };
    }
}
