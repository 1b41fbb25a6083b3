//! Transfers, run one at a time. Each row shows its own progress, question or error.

use std::path::Path;

use eframe::egui::{Label, RichText, ScrollArea, Sides, Ui};
use egui_material_icons::icons;

use crate::devices::sdi::{NameError, SdiError, Transfer};
use crate::engine::{ErrorClass, JobError, SdiJob};
use crate::gui::action::{Action, StationContext};
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::modem::Interruption;
use crate::text::{Explain, tr};

#[derive(Clone, PartialEq)]
enum State {
    Waiting,
    Running,
    Done,
    Failed(JobError),
}

struct Item {
    job: SdiJob,
    state: State,
    transfer: Transfer,
    /// The file is opened in the Data view once it has been downloaded.
    to_open: bool,
}

#[derive(Default)]
pub struct Queue {
    items: Vec<Item>,
    /// The current cancellation is for one row only, so the other rows go on.
    skipping: bool,
}

impl Queue {
    pub fn push(&mut self, job: SdiJob, to_open: bool) {
        self.items.retain(|item| item.job != job || item.is_pending());
        if !self.items.iter().any(|item| item.job == job) {
            self.items.push(Item { job, state: State::Waiting, transfer: Transfer::default(), to_open });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn start_next(&mut self) -> Option<SdiJob> {
        let item = self.items.iter_mut().find(|item| item.state == State::Waiting)?;
        (item.state, item.transfer) = (State::Running, Transfer::default());
        Some(item.job.clone())
    }

    fn running(&mut self) -> Option<&mut Item> {
        self.items.iter_mut().find(|item| item.state == State::Running)
    }

    pub fn on_progress(&mut self, transfer: &Transfer) {
        if let Some(item) = self.running() {
            item.transfer = transfer.clone();
        }
    }

    pub fn finish(&mut self, outcome: &Result<(), JobError>) {
        if let Some(item) = self.running() {
            item.state = outcome.clone().map_or_else(State::Failed, |()| State::Done);
        }
        let ends_all = match outcome {
            Err(JobError::Connect(_)) => true,
            Err(JobError::Sdi(error)) => error.is_bad_line() || matches!(error, SdiError::NoCard),
            _ => false,
        };
        if !std::mem::take(&mut self.skipping) && ends_all {
            self.stop_waiting();
        }
    }

    pub fn stop_waiting(&mut self) {
        for item in self.items.iter_mut().filter(|item| item.state == State::Waiting) {
            item.state = State::Failed(JobError::CANCELLED);
        }
    }

    pub fn open_finished(&mut self, cx: &mut StationContext<'_>) {
        for item in self.items.iter_mut().filter(|item| item.state == State::Done) {
            if item.to_open
                && let SdiJob::Download(request) = &item.job
            {
                item.to_open = false;
                cx.act(Action::OpenLog(request.local.clone()));
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, tracker) = (cx.text, cx.tracker);
        let done = self.items.iter().filter(|item| item.state == State::Done).count();
        let pending = self.items.iter().filter(|item| item.is_pending()).count();
        let all = self.items.len();
        let title = |ui: &mut Ui| ui.label(theme::strong(tr!(text, "sdi-transfers", done = done, all = all)));
        Sides::new().height(theme::CONTROL_HEIGHT).show(ui, title, |ui| {
            if pending > 0
                && Button::new(tr!(text, "sdi-stop-all")).icon(icons::ICON_STOP).quiet().clicked(ui)
            {
                self.stop_waiting();
                tracker.cancel();
            }
            let asking: Vec<&mut Item> =
                self.items.iter_mut().filter(|item| item.asks_to_replace()).collect();
            if asking.len() > 1 && tracker.connected && Button::new(tr!(text, "sdi-replace-all")).clicked(ui)
            {
                asking.into_iter().for_each(|item| item.try_again(false));
            }
            if pending < all
                && Button::new(tr!(text, "sdi-clear-list")).icon(icons::ICON_CLEAR_ALL).quiet().clicked(ui)
            {
                self.items.retain(Item::is_pending);
            }
        });
        // Rows that need the user come first, then the one that is running.
        let rank = |item: &Item| match &item.state {
            State::Failed(error) if *error != JobError::CANCELLED => 0,
            State::Running => 1,
            State::Waiting | State::Failed(_) => 2,
            State::Done => 3,
        };
        let mut sorted: Vec<usize> = (0..self.items.len()).collect();
        sorted.sort_by_key(|&index| rank(&self.items[index]));
        let mut removed = None;
        let area = ScrollArea::vertical().max_height(116.0).min_scrolled_height(116.0);
        area.auto_shrink([false, true]).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for index in sorted {
                let item = &mut self.items[index];
                if ui.push_id(index, |ui| item.show(ui, cx)).inner {
                    if item.state == State::Running {
                        self.skipping = true;
                        tracker.cancel();
                    } else {
                        removed = Some(index);
                    }
                }
            }
        });
        if let Some(index) = removed {
            self.items.remove(index);
        }
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

impl Item {
    fn is_pending(&self) -> bool {
        matches!(self.state, State::Waiting | State::Running)
    }

    fn asks_to_replace(&self) -> bool {
        matches!(
            self.state,
            State::Failed(JobError::Sdi(SdiError::WouldReplace(_) | SdiError::WouldReplaceOnPc(_)))
        )
    }

    /// Queues the item again. If it failed because the file exists, it may now replace the file.
    fn try_again(&mut self, shorten: bool) {
        let (replace, begun) = (self.asks_to_replace(), self.transfer.moved > 0);
        match &mut self.job {
            SdiJob::Download(request) => {
                request.replace |= replace;
                request.resume |= begun;
            }
            SdiJob::Upload(request) => {
                request.replace |= replace;
                request.shorten |= shorten;
            }
            _ => {}
        }
        self.state = State::Waiting;
    }

    /// Returns whether it is to be stopped, or taken off the list.
    fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) -> bool {
        let text = cx.text;
        if !ui.is_rect_visible(ui.cursor().expand(400.0)) {
            ui.add_space(theme::CONTROL_HEIGHT);
            return false;
        }
        let (arrow, name) = match &self.job {
            SdiJob::Download(request) => (icons::ICON_DOWNLOAD, file_name(&request.local)),
            SdiJob::Upload(request) => (icons::ICON_UPLOAD, file_name(&request.local)),
            _ => return false,
        };
        let mut notes = text.transfer_notes(&self.transfer);
        let (tone, words) = match &self.state {
            State::Waiting => (None, tr!(text, "sdi-waiting")),
            State::Running if cx.tracker.is_stopping() => (None, tr!(text, "job-stopping")),
            State::Running => (None, text.progress(&(&self.transfer).into())),
            State::Done => (Some(Tone::Good), text.transferred(&self.transfer)),
            State::Failed(error) if *error == JobError::CANCELLED => {
                (Some(Tone::Neutral), tr!(text, "sdi-stopped"))
            }
            State::Failed(error) => {
                notes.insert(0, error.explain(text));
                let tone = if error.class() == ErrorClass::Question { Tone::Warning } else { Tone::Bad };
                (Some(tone), String::new())
            }
        };
        let (running, fraction) = (self.state == State::Running, self.transfer.fraction());
        let left = |ui: &mut Ui| {
            widgets::icon(ui, arrow, theme::palette(ui).weak);
            ui.add(Label::new(&name).truncate());
            match tone.map(|tone| tone.look(ui)) {
                Some((symbol, colour)) => widgets::icon(ui, symbol, colour),
                None if running => widgets::spinner(ui),
                None => {}
            }
            if let Some(fraction) = fraction.filter(|_| running) {
                let percent = format!("{:.0}%", (fraction * 100.0).floor());
                ui.label(theme::strong(percent).color(theme::palette(ui).accent));
            }
            ui.add(Label::new(RichText::new(words).weak()).truncate());
        };
        let ((), ended) = Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, left, |ui| {
            let label = if running { tr!(text, "stop") } else { tr!(text, "dismiss") };
            let ended = Button::icon_only(if running { icons::ICON_STOP } else { icons::ICON_CLOSE }, label)
                .clicked(ui);
            self.next_step(ui, cx);
            ended
        });
        if let Some(fraction) = fraction.filter(|_| running) {
            widgets::progress_bar(ui, fraction, &name);
        }
        for note in notes {
            let words = RichText::new(format!("{} {}", note.what, note.remedy)).small();
            ui.add(Label::new(words).wrap().selectable(true));
        }
        ended
    }

    /// Draws the button that suits the row's state, such as Retry or Replace.
    fn next_step(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        let error = match (&self.state, &self.job) {
            (State::Failed(error), _) => error.clone(),
            (State::Done, SdiJob::Download(request)) => {
                if Button::icon_only(icons::ICON_FOLDER_OPEN, tr!(text, "show-in-folder")).clicked(ui) {
                    cx.act(Action::Reveal(request.local.clone()));
                }
                return;
            }
            _ => return,
        };
        let (label, shorten) = match &error {
            _ if self.asks_to_replace() => (tr!(text, "sdi-replace"), false),
            JobError::Sdi(SdiError::Name(NameError::Unfit { .. })) => {
                (tr!(text, "sdi-use-short-names"), true)
            }
            _ if matches!(self.job, SdiJob::Download(_)) && self.transfer.moved > 0 => {
                (tr!(text, "traffic-resume"), false)
            }
            _ => (tr!(text, "sdi-retry"), false),
        };
        if Button::new(label)
            .disabled_if((!cx.tracker.connected).then(|| tr!(text, "connect-first")))
            .clicked(ui)
        {
            self.try_again(shorten);
        }
        if error == JobError::Sdi(SdiError::NoFreeHandle) {
            super::advanced::close_handles_button(ui, cx);
        }
    }
}
