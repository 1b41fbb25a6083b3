//! The Files tab: the card as a file manager shows it.

use std::path::PathBuf;

use eframe::egui::{self, Align, Frame, Key, Layout, Margin, Modifiers, Panel, Popup, Sides, Ui};
use egui_material_icons::icons;

use super::listing::Listing;
use super::preview::{Viewer, ViewerAction};
use super::prompt::{Answer, Prompt, PromptKind};
use super::queue::Queue;
use super::{DeviceState, read_only_reason, run, space_bar};
use crate::devices::sdi::{CardPath, DownloadRequest, Name, SdiError, UploadRequest};
use crate::engine::{Event, Job, JobError, SdiEvent, SdiJob};
use crate::gui::action::StationContext;
use crate::gui::background::Task;
use crate::gui::picker::{self, Picked};
use crate::gui::tracker::ShowResult;
use crate::gui::widgets::{self, Button};
use crate::gui::{activity, theme};
use crate::text::{Explain, tr};

pub struct Files {
    pub listing: Listing,
    pub queue: Queue,
    /// The listing is to be read when the line is free.
    stale: bool,
    destination: PathBuf,
    verify: bool,
    prompt: Option<Prompt>,
    viewer: Option<Viewer>,
    picking: Option<(PromptKind, Task<Picked<Vec<PathBuf>>>)>,
}

impl Files {
    pub fn new(destination: PathBuf) -> Self {
        Self {
            listing: Listing::default(),
            queue: Queue::default(),
            stale: true,
            destination,
            verify: false,
            prompt: None,
            viewer: None,
            picking: None,
        }
    }

    /// Forgets the listing and any prompt, because the card may have been changed.
    pub fn reset(&mut self) {
        (self.listing, self.stale, self.prompt) = (Listing::default(), true, None);
    }

    pub fn on_event(&mut self, event: &Event, job: Option<&Job>) {
        let job = if let Some(Job::Sdi(job)) = job { Some(job) } else { None };
        let transfers = matches!(job, Some(SdiJob::Download(_) | SdiJob::Upload(_)));
        match event {
            Event::Connected(false) => {
                self.reset();
                self.queue.stop_waiting();
            }
            Event::Sdi(SdiEvent::Listing(folder, entries, whole)) => {
                self.listing.on_entries(folder, entries, *whole)
            }
            Event::Sdi(SdiEvent::Details(file, info)) => self.listing.on_details(file, info),
            Event::Sdi(SdiEvent::Preview(preview)) => self.viewer = Some(Viewer::new(preview.clone())),
            Event::Sdi(SdiEvent::Transfer(transfer)) if transfers => self.queue.on_progress(transfer),
            Event::Finished(outcome) => {
                if transfers {
                    self.queue.finish(outcome);
                }
                match (job, outcome) {
                    (Some(SdiJob::Format), _)
                    | (Some(SdiJob::Browse(_)), Err(JobError::Sdi(SdiError::NotFound(_)))) => self.reset(),
                    (Some(SdiJob::Browse(_)), Err(error)) => self.stale |= *error == JobError::CANCELLED,
                    _ => self.stale |= job.is_some_and(SdiJob::changes_card),
                }
            }
            _ => {}
        }
    }

    pub fn next_job(&mut self, connected: bool, has_card: bool) -> Option<(SdiJob, ShowResult)> {
        if !connected {
            return None;
        }
        self.queue.start_next().map(|job| (job, ShowResult::Nothing)).or_else(|| {
            (has_card && std::mem::take(&mut self.stale))
                .then(|| (SdiJob::Browse(self.listing.folder.clone()), ShowResult::Errors))
        })
    }

    pub fn download_selected(&mut self) {
        for (name, folder) in self.listing.selected() {
            self.download(self.listing.folder.join(&name), folder, false);
        }
    }

    fn download(&mut self, remote: CardPath, recursive: bool, to_open: bool) {
        let local = self.destination.join(remote.names().last().map(Name::on_pc).unwrap_or_default());
        let request = DownloadRequest {
            remote,
            local,
            recursive,
            create_parent: true,
            verify: self.verify,
            ..DownloadRequest::default()
        };
        self.queue.push(SdiJob::Download(request), to_open);
    }

    fn on_paths(&mut self, wanted: &PromptKind, paths: Vec<PathBuf>) {
        for local in paths {
            if matches!(wanted, PromptKind::Destination) {
                self.destination = std::path::absolute(&local).unwrap_or(local);
            } else {
                let remote = self.listing.folder.clone();
                let request =
                    UploadRequest { local, remote, inside: true, recursive: true, ..Default::default() };
                self.queue.push(SdiJob::Upload(request), false);
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, state: &DeviceState) {
        let text = cx.text;
        let ready = cx.tracker.connected && state.status.is_some_and(|status| status.has_card());
        let bottom = |id: &'static str| {
            Panel::bottom(id)
                .frame(Frame::new().inner_margin(Margin { top: 8, ..Margin::ZERO }))
                .show_separator_line(false)
                .resizable(false)
        };
        bottom("foot").show(ui, |ui| {
            if !self.queue.is_empty() {
                widgets::surface(ui)
                    .inner_margin(Margin::symmetric(10, 4))
                    .show(ui, |ui| self.queue.show(ui, cx));
            }
            if ready {
                self.footer(ui, cx, state);
            }
            ui.add_space(6.0);
        });
        if !cx.tracker.connected {
            return activity::connect_prompt(ui, cx, &tr!(text, "sdi-connect-advice"));
        }
        if !ready {
            let problem = SdiError::NoCard.explain(text);
            return widgets::empty_state(ui, icons::ICON_SD_CARD, &problem.what, &problem.remedy);
        }
        self.poll_incoming_paths(ui, cx);
        match &mut self.prompt {
            Some(prompt) => {
                if let Some(answer) = prompt.show(ui, text) {
                    self.on_answer(cx, answer);
                }
            }
            None => self.toolbar(ui, cx, state),
        }
        let opened = widgets::surface(ui).inner_margin(6).show(ui, |ui| self.listing.show(ui, text)).inner;
        if let Some((name, folder)) = opened {
            let path = self.listing.folder.join(&name);
            let job = if folder { SdiJob::Browse(path) } else { SdiJob::Preview(path) };
            run(cx, job, String::new());
        }
        if let Some(next) = self.viewer.as_mut().and_then(|viewer| viewer.show(ui, text)) {
            self.viewer = None;
            if let ViewerAction::OpenAsLog(file) = next {
                self.download(file, false, true);
            }
        }
    }

    /// Handles files that were dropped on the window or chosen in a dialog.
    fn poll_incoming_paths(&mut self, ui: &Ui, cx: &mut StationContext<'_>) {
        cx.drop_hint = Some(tr!(cx.text, "sdi-drop", folder = self.listing.folder.to_string()));
        let dropped = ui.input_mut(|input| std::mem::take(&mut input.raw.dropped_files));
        self.on_paths(&PromptKind::Upload, dropped.iter().map(|file| file.path().to_owned()).collect());
        let Some((wanted, task)) = &mut self.picking else { return };
        let Some(picked) = task.take() else { return };
        let wanted = wanted.clone();
        match picked {
            Picked::File(paths) => self.on_paths(&wanted, paths),
            Picked::NoDialog => {
                let typed = if matches!(wanted, PromptKind::Destination) {
                    self.destination.display().to_string()
                } else {
                    String::new()
                };
                self.prompt = Some(Prompt::new(wanted, typed));
            }
            Picked::Cancelled => {}
        }
    }

    fn on_answer(&mut self, cx: &mut StationContext<'_>, answer: Answer) {
        let (Some(Prompt { wanted, .. }), folder) = (self.prompt.take(), &self.listing.folder) else {
            return;
        };
        match (wanted, answer) {
            (_, Answer::Cancelled) => {}
            (wanted, Answer::Path(path)) => self.on_paths(&wanted, vec![path]),
            (PromptKind::NewName(old), Answer::Name(new)) if old == new => {}
            (PromptKind::NewName(old), Answer::Name(new)) => {
                run(cx, SdiJob::Rename(folder.join(&old), new), String::new())
            }
            (_, Answer::Name(name)) => run(cx, SdiJob::MakeFolder(folder.join(&name)), String::new()),
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, state: &DeviceState) {
        let (text, folder) = (cx.text, self.listing.folder.clone());
        let takes_keys = !ui.text_edit_focused() && ui.memory(|memory| memory.top_modal_layer().is_none());
        let key =
            |ui: &Ui, modifiers, key| takes_keys && ui.input_mut(|input| input.consume_key(modifiers, key));
        if key(ui, Modifiers::COMMAND, Key::A) {
            self.listing.select_all(true);
        }
        let count = self.listing.count();
        let breadcrumbs = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let (levels, mut wanted) = (folder.names().len(), None);
            let up = Button::icon_only(icons::ICON_ARROW_UPWARD, tr!(text, "sdi-up"))
                .disabled_if(folder.is_root().then(|| tr!(text, "sdi-at-root")));
            if up.clicked(ui) || (levels > 0 && key(ui, Modifiers::NONE, Key::Backspace)) {
                wanted = Some(levels - 1);
            }
            if Button::icon_only(icons::ICON_REFRESH, tr!(text, "sdi-refresh")).clicked(ui)
                || key(ui, Modifiers::NONE, Key::F5)
            {
                wanted = Some(levels);
            }
            ui.spacing_mut().button_padding.x = 6.0;
            if Button::new(tr!(text, "sdi-root")).icon(icons::ICON_SD_CARD).quiet().clicked(ui) {
                wanted = Some(0);
            }
            let hidden = levels.saturating_sub(2);
            for (level, name) in (1..).zip(folder.names()).skip(hidden.saturating_sub(1)) {
                widgets::icon(ui, icons::ICON_CHEVRON_RIGHT, theme::palette(ui).weak);
                let label = if level == hidden { "…".into() } else { name.to_string() };
                if Button::new(label).quiet().clicked(ui) {
                    wanted = Some(level);
                }
            }
            ui.add_space(8.0);
            if matches!(cx.tracker.job(), Some(Job::Sdi(SdiJob::Browse(_) | SdiJob::Preview(_))))
                || cx.tracker.is_queueing()
            {
                widgets::spinner(ui);
            } else {
                widgets::one_line_note(ui, tr!(text, "sdi-items", count = count));
            }
            wanted
        };
        let (wanted, ()) =
            Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, breadcrumbs, |ui| {
                self.upload_button(ui, cx, state);
                ui.spacing_mut().item_spacing.x = 2.0;
                self.actions(ui, cx, state, &|ui, wanted| key(ui, Modifiers::NONE, wanted));
            });
        if let Some(levels) = wanted {
            run(cx, SdiJob::Browse(folder.up_to(levels)), String::new());
        }
    }

    fn upload_button(&mut self, ui: &mut Ui, cx: &StationContext<'_>, state: &DeviceState) {
        let text = cx.text;
        let button = Button::new(tr!(text, "sdi-upload-menu"))
            .icon(icons::ICON_UPLOAD)
            .disabled_if(read_only_reason(text, state));
        widgets::menu(Popup::menu(&button.show(ui)).style(egui::style::StyleModifier::default()), |ui| {
            for (label, icon, folders) in [
                (tr!(text, "sdi-upload-files"), icons::ICON_UPLOAD_FILE, false),
                (tr!(text, "sdi-upload-folder"), icons::ICON_DRIVE_FOLDER_UPLOAD, true),
            ] {
                if Button::new(label).icon(icon).quiet().clicked(ui) {
                    let title = tr!(text, "sdi-upload");
                    let task = picker::pick_several(ui.ctx(), folders, title, cx.home.data_folder());
                    self.picking = Some((PromptKind::Upload, task));
                }
            }
        });
    }

    /// Draws the buttons that act on the selection, from right to left.
    fn actions(
        &mut self,
        ui: &mut Ui,
        cx: &mut StationContext<'_>,
        state: &DeviceState,
        key: &dyn Fn(&Ui, Key) -> bool,
    ) {
        let (text, folder, selected) = (cx.text, self.listing.folder.clone(), self.listing.selected());
        let (locked, nothing) =
            (read_only_reason(text, state), selected.is_empty().then(|| tr!(text, "sdi-select-first")));
        let file = if let [(name, false)] = &selected[..] { Some(name) } else { None };
        let not_one = file.is_none().then(|| tr!(text, "sdi-select-one"));
        let pressed = |ui: &mut Ui, icon, label, disabled_reason: Option<String>, shortcut: Option<Key>| {
            let by_key = disabled_reason.is_none() && shortcut.is_some_and(|shortcut| key(ui, shortcut));
            Button::icon_only(icon, label).disabled_if(disabled_reason).clicked(ui) || by_key
        };
        let reason = locked.clone().or(nothing);
        if pressed(ui, icons::ICON_DELETE, tr!(text, "sdi-delete-hint"), reason, Some(Key::Delete)) {
            let names = selected.iter().map(|(name, _)| name.clone()).collect();
            let recursive = selected.iter().any(|(_, folder)| *folder);
            let job = SdiJob::Remove { folder: folder.clone(), names, recursive };
            run(cx, job, tr!(text, "sdi-delete"));
        }
        let is_folder = matches!(selected[..], [(_, true)]).then(|| tr!(text, "error-sdi-folder-rename"));
        let reason = locked.clone().or(is_folder).or(not_one.clone());
        if pressed(ui, icons::ICON_EDIT, tr!(text, "sdi-rename-hint"), reason, Some(Key::F2)) {
            self.prompt = file.map(|name| Prompt::new(PromptKind::NewName(name.clone()), name.to_string()));
        }
        if pressed(ui, icons::ICON_CREATE_NEW_FOLDER, tr!(text, "sdi-new-folder"), locked, None) {
            self.prompt = Some(Prompt::new(PromptKind::NewFolder, String::new()));
        }
        if pressed(ui, icons::ICON_SHOW_CHART, tr!(text, "sdi-open-log"), not_one.clone(), None)
            && let Some(name) = file
        {
            self.download(folder.join(name), false, true);
        }
        if pressed(ui, icons::ICON_VISIBILITY, tr!(text, "sdi-preview"), not_one, None)
            && let Some(name) = file
        {
            run(cx, SdiJob::Preview(folder.join(name)), String::new());
        }
    }

    fn footer(&mut self, ui: &mut Ui, cx: &StationContext<'_>, state: &DeviceState) {
        let text = cx.text;
        widgets::control_row(ui, |ui| {
            ui.vertical(|ui| {
                ui.set_width(170.0);
                ui.spacing_mut().item_spacing.y = 2.0;
                space_bar(ui, text, state);
            });
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.checkbox(&mut self.verify, tr!(text, "sdi-verify"))
                    .on_hover_text(tr!(text, "option-verify"));
                let name =
                    self.destination.file_name().unwrap_or(self.destination.as_os_str()).to_string_lossy();
                let name: String = name.chars().take(24).collect();
                let button = Button::new(format!("{}: {name}", tr!(text, "sdi-destination")));
                let button = button.icon(icons::ICON_FOLDER_OPEN).quiet();
                if button.hint(self.destination.display().to_string()).clicked(ui) {
                    let task =
                        picker::pick_several(ui.ctx(), true, tr!(text, "sdi-destination"), &self.destination);
                    self.picking = Some((PromptKind::Destination, task));
                }
            });
        });
    }
}
