//! The logger's configuration and functional tests, one level below the Status tab.

mod form;
mod live;
mod table;

use std::time::Duration;

use eframe::egui::{Id, Label, RichText, Sides, Ui};
use egui_material_icons::icons;

use self::form::Form;
use self::live::LiveTests;
use crate::devices::dlg::setup::{Settings, SetupError, TestControl, ValueError};
use crate::engine::dlg_setup::{SetupEvent, SetupJob, Write};
use crate::engine::{DlgEvent, DlgJob, Event, Job, JobError};
use crate::gui::action::{StationAction, StationContext};
use crate::gui::background::Task;
use crate::gui::panel::JobResult;
use crate::gui::saving::{OpenDialog, Saving};
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::store::dlg_file::{self, LoadError};
use crate::text::{Explain, Problem, Text, tr};

/// It leaves time to walk to the cabinet.
const POWER_ON_WAIT: Duration = Duration::from_secs(180);
/// A longer list of changes is run together, so that its question fits the window.
const MOST_LISTED: usize = 12;

#[derive(Default)]
pub struct SetupPage {
    is_open: bool,
    form: Option<Form>,
    tests: Option<LiveTests>,
    /// The logger has saved during the latest job.
    has_saved: bool,
    has_started: bool,
    /// The logger was last seen in its dialogue, where it takes no samples.
    is_in_dialogue: bool,
    saving: Saving,
    /// The table had these changes when it was last drawn. Others make the note of a saved file untrue.
    shown_changes: Settings,
    open_dialog: OpenDialog,
    loading: Task<Result<Settings, LoadError>>,
    /// This file's settings wait for the user to give up their edits.
    loaded: Option<Settings>,
    load_error: Option<Problem>,
}

impl SetupPage {
    /// Whether the page takes the place of the Status tab's own contents.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Draws the card that opens the page.
    pub fn show_entry(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        self.keep_edits(ui, cx);
        let by_modem = cx.station.phone.is_some().then(|| SetupError::CableOnly.explain(text));
        let note = match &by_modem {
            Some(problem) => problem.what.clone(),
            None if self.is_in_dialogue => tr!(text, "dlg-setup-still-waiting"),
            None if self.form.as_ref().is_some_and(Form::has_edits) => tr!(text, "dlg-setup-unwritten"),
            None => tr!(text, "dlg-setup-entry-note"),
        };
        ui.add_space(4.0);
        widgets::card(ui, icons::ICON_TUNE, &tr!(text, "dlg-setup-title"), |ui| {
            let button =
                Button::new(tr!(text, "dlg-setup-open")).disabled_if(by_modem.map(|problem| problem.remedy));
            let words = |ui: &mut Ui| _ = ui.add(Label::new(RichText::new(note).weak()).wrap());
            let sides = Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().wrap();
            self.is_open = sides.show(ui, words, |ui| button.clicked(ui)).1;
        });
    }

    /// A station whose settings are changed gets a new panel, so edits are also kept in the window's own memory.
    fn keep_edits(&mut self, ui: &Ui, cx: &StationContext<'_>) {
        let id = Id::unique(("dlg setup", cx.home.folder(), cx.station.name.as_str()));
        ui.data_mut(|memory| match &self.form {
            None => self.form = memory.get_temp(id),
            Some(form) if form.has_edits() => _ = memory.insert_temp(id, form.clone()),
            Some(_) => memory.remove::<Form>(id),
        });
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        if let (Some(tests), Some(form)) = (&mut self.tests, &self.form) {
            return widgets::scrolled(ui, |ui| tests.show(ui, text, &form.read));
        }
        self.poll_files(ui, cx);
        self.toolbar(ui, cx);
        self.show_file_messages(ui, text);
        let is_writing =
            matches!(cx.tracker.job(), Some(Job::Dlg(DlgJob::Setup(job))) if job.write.is_some());
        widgets::scrolled(ui, |ui| match &mut self.form {
            Some(form) => _ = ui.add_enabled_ui(!is_writing, |ui| table::show(ui, text, form)),
            None => instructions(ui, cx),
        });
        self.keep_edits(ui, cx);
    }

    fn toolbar(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        let changes = self.form.as_ref().map(Form::changes);
        widgets::control_row(ui, |ui| {
            self.is_open =
                !Button::icon_only(icons::ICON_ARROW_BACK, tr!(text, "dlg-setup-back")).clicked(ui);
            match &changes {
                Some(changes) => self.buttons(ui, cx, changes),
                None => _ = ui.label(theme::strong(tr!(text, "dlg-setup-title"))),
            }
        });
        let (Some(form), Some(changes)) = (&self.form, changes) else { return };
        let line = match changes {
            Err(error) => RichText::new(mistake(text, &error)).small().color(theme::palette(ui).danger),
            Ok(changes) => {
                let listed = text.dlg_changes(&form.read, &changes).join(" · ");
                let changes =
                    (!listed.is_empty()).then(|| tr!(text, "dlg-setup-will-change", changes = listed));
                let saved = Some(self.saving.note.clone()).filter(|note| !note.is_empty());
                let parts: Vec<String> = saved.into_iter().chain(changes).collect();
                theme::caption(match (parts.is_empty(), self.is_in_dialogue) {
                    (false, _) => parts.join(" · "),
                    (true, true) => tr!(text, "dlg-setup-still-waiting"),
                    (true, false) => tr!(text, "dlg-setup-matches"),
                })
            }
        };
        ui.add(Label::new(line).truncate());
    }

    fn buttons(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, changes: &Result<Settings, ValueError>) {
        let (text, Some(form)) = (cx.text, &mut self.form) else { return };
        let error = changes.as_ref().err().map(|error| mistake(text, error));
        let changes = changes.clone().unwrap_or_default();
        let write = Button::new(tr!(text, "dlg-setup-write", count = changes.iter().count()))
            .icon(icons::ICON_UPLOAD)
            .primary()
            .disabled_if(error.clone())
            .disabled_if(changes.is_empty().then(|| tr!(text, "form-unchanged")));
        let test =
            Button::new(tr!(text, "dlg-setup-test")).icon(icons::ICON_SPEED).disabled_if(error.clone());
        for (button, is_test) in [(write, false), (test, true)] {
            if button.disabled_if(cx.busy_reason()).clicked(ui) {
                let tests = is_test.then(TestControl::default);
                ask_to_write(cx, Write { old: form.read.clone(), changes: changes.clone(), tests });
            }
        }
        let read = Button::new(tr!(text, "dlg-setup-read-again")).icon(icons::ICON_REFRESH);
        if read.hint(tr!(text, "dlg-setup-read-hint")).disabled_if(cx.busy_reason()).clicked(ui) {
            read_settings(cx);
        }
        let (title, name) = (tr!(text, "dlg-setup-title"), dlg_file::USUAL_NAME);
        let load = Button::new(tr!(text, "dlg-setup-load")).icon(icons::ICON_FOLDER_OPEN);
        if load.hint(tr!(text, "dlg-setup-load-hint")).disabled_if(cx.busy_reason()).clicked(ui) {
            self.open_dialog.begin(ui.ctx(), cx.home, title.clone(), name);
        }
        let save = Button::new(tr!(text, "dlg-setup-save")).icon(icons::ICON_SAVE);
        if save.hint(tr!(text, "dlg-setup-save-hint")).disabled_if(error).clicked(ui) {
            self.saving.begin(ui.ctx(), cx.home, title, name);
        }
        let unchanged = (!form.has_edits()).then(|| tr!(text, "form-unchanged"));
        if Button::icon_only(icons::ICON_UNDO, tr!(text, "dlg-setup-discard"))
            .disabled_if(unchanged)
            .clicked(ui)
        {
            self.loaded = Some(Settings::default());
        }
    }

    fn poll_files(&mut self, ui: &Ui, cx: &StationContext<'_>) {
        let Some(form) = &self.form else { return };
        if let Ok(changes) = form.changes() {
            if std::mem::replace(&mut self.shown_changes, changes.clone()) != changes {
                self.saving.note.clear();
            }
            self.saving.poll(ui, cx, || dlg_file::text_of(cx.home, &form.read.with(&changes)).into_bytes());
        }
        if let Some(path) = self.open_dialog.take(cx.home) {
            let home = cx.home.clone();
            self.loading = Task::spawn(ui.ctx(), move || dlg_file::load(&home, &path));
        }
        match self.loading.take() {
            Some(Ok(settings)) => (self.loaded, self.load_error) = (Some(settings), None),
            Some(Err(error)) => self.load_error = Some(error.explain(cx.text)),
            None => {}
        }
    }

    fn show_file_messages(&mut self, ui: &mut Ui, text: Text) {
        if let Some(problem) = &self.load_error
            && widgets::banner(ui, text, Tone::Bad, [&problem.what, &problem.remedy], None)
        {
            self.load_error = None;
        }
        let (Some(form), Some(loaded)) = (&mut self.form, &self.loaded) else { return };
        let (mut agrees, mut declines) = (!form.has_edits(), false);
        if !agrees {
            let mut buttons = |ui: &mut Ui| {
                agrees = Button::new(tr!(text, "dlg-setup-discard-verb")).danger().clicked(ui);
                declines = Button::new(tr!(text, "dlg-setup-keep")).clicked(ui);
            };
            let question = match loaded.is_empty() {
                true => tr!(text, "dlg-setup-ask-discard"),
                false => tr!(text, "dlg-setup-ask-load"),
            };
            let is_dismissed = widgets::banner(ui, text, Tone::Warning, [&question, ""], Some(&mut buttons));
            declines |= is_dismissed;
        }
        if agrees {
            self.load_error = form.load(loaded).err().map(|error| error.explain(text));
        }
        if agrees || declines {
            self.loaded = None;
        }
    }

    pub fn on_event(&mut self, event: &Event, job: Option<&Job>) {
        let Some(Job::Dlg(DlgJob::Setup(job))) = job else {
            // Any answer to a frame shows that the logger has left its dialogue.
            self.is_in_dialogue &= !matches!(event, Event::Answered(_));
            return;
        };
        match event {
            Event::Started => (self.has_started, self.has_saved) = (true, false),
            Event::Dlg(DlgEvent::Setup(SetupEvent::Read(settings))) => self.take_settings(settings, false),
            Event::Dlg(DlgEvent::Setup(SetupEvent::Saved(settings))) => self.take_settings(settings, true),
            Event::Dlg(DlgEvent::Setup(SetupEvent::Tests(view))) => {
                if let Some(control) = job.write.as_ref().and_then(|write| write.tests.as_ref()) {
                    self.tests.get_or_insert_with(|| LiveTests::new(control.clone())).view =
                        view.as_ref().clone();
                    self.is_open = true;
                }
            }
            Event::Finished(_) => {
                // A job that is stopped while it waits for the port never starts.
                self.has_saved &= std::mem::take(&mut self.has_started);
                self.tests = None;
            }
            _ => {}
        }
    }

    fn take_settings(&mut self, settings: &Settings, are_saved: bool) {
        (self.has_saved, self.is_in_dialogue) = (are_saved, !are_saved);
        self.saving.note.clear();
        self.form.get_or_insert_with(|| Form::new(settings.clone())).rebase(settings.clone());
    }

    pub fn result(&self, text: Text, outcome: &Result<(), JobError>) -> Option<JobResult> {
        let is_stopped = *outcome == Err(JobError::CANCELLED);
        let (tone, headline, advice) = match outcome {
            _ if self.has_saved && (outcome.is_ok() || is_stopped) => {
                (Tone::Good, tr!(text, "dlg-setup-saved"), tr!(text, "dlg-setup-switch-off"))
            }
            Err(_) if is_stopped => {
                (Tone::Neutral, tr!(text, "dlg-setup-stopped"), tr!(text, "dlg-setup-restart"))
            }
            _ => return None,
        };
        Some(JobResult::new(tone, headline, advice))
    }
}

fn mistake(text: Text, error: &ValueError) -> String {
    match error {
        ValueError::Invalid(key) => format!("{}: {}", text.dlg_key(*key), text.dlg_limit(*key)),
        other => other.explain(text).what,
    }
}

fn instructions(ui: &mut Ui, cx: &mut StationContext<'_>) {
    let text = cx.text;
    widgets::card(ui, icons::ICON_CABLE, &tr!(text, "dlg-setup-before"), |ui| {
        widgets::steps(ui, &tr!(text, "dlg-setup-steps"));
        ui.add_space(theme::GAP / 2.0);
        let read = Button::new(tr!(text, "dlg-setup-read")).icon(icons::ICON_DOWNLOAD).primary();
        if read.disabled_if(cx.busy_reason()).clicked(ui) {
            read_settings(cx);
        }
        ui.add_space(theme::GAP / 2.0);
        widgets::note(ui, tr!(text, "dlg-setup-no-samples"));
    });
}

/// A connected station is asked for its status every few seconds, and its dialogue would take that for keys.
fn disconnect(cx: &mut StationContext<'_>) {
    if cx.tracker.connected {
        let station = cx.station;
        cx.station_action(station, StationAction::Disconnect);
    }
}

fn read_settings(cx: &mut StationContext<'_>) {
    disconnect(cx);
    cx.submit(SetupJob { wait: POWER_ON_WAIT, write: None }.into());
}

fn ask_to_write(cx: &mut StationContext<'_>, write: Write) {
    let text = cx.text;
    let separator = if write.changes.iter().count() > MOST_LISTED { "; " } else { "\n" };
    let question = text.dlg_write_question(&write, &cx.station.name, separator);
    let verb = if write.tests.is_some() { tr!(text, "dlg-setup-test-verb") } else { tr!(text, "write") };
    disconnect(cx);
    cx.run(SetupJob { wait: POWER_ON_WAIT, write: Some(Box::new(write)) }.into(), verb, Some(question));
}
