//! The window's dialogs: questions, help, program status, about, and closing.

use std::collections::HashSet;

use eframe::egui::{Align, Frame, Id, Layout, Modal, Response, ScrollArea, Ui};

use super::action::{Action, Dialog, UiContext};
use super::journal::Journal;
use super::widgets::{self, Button};
use super::{help, theme};
use crate::stations::{Station, StationName, typed_path};
use crate::text::tr;

/// Shows `content` in front of the window. Returns whether Escape or a click outside dismissed it.
pub fn modal(ui: &Ui, id: &str, width: f32, content: impl FnOnce(&mut Ui)) -> bool {
    let frame = Frame::window(ui.style()).inner_margin(theme::PAGE_MARGIN);
    let shown = Modal::new(Id::unique(id)).frame(frame).show(ui, |ui| {
        ui.set_width(width);
        content(ui);
    });
    shown.should_close()
}

/// Shows a form that a click outside leaves open, since that would lose the edits. Returns whether Escape was pressed.
pub fn modal_form(ui: &Ui, id: &str, width: f32, content: impl FnOnce(&mut Ui)) -> bool {
    let is_escape = ui.input(|input| input.key_pressed(eframe::egui::Key::Escape));
    modal(ui, id, width, content) && is_escape
}

/// Shows the dialog, and takes it away once it is answered.
pub fn show(
    ui: &Ui,
    cx: &mut UiContext<'_>,
    slot: &mut Option<Dialog>,
    journal: &mut Journal,
    selected: Option<&Station>,
) {
    let Some(dialog) = slot else { return };
    let text = cx.text;
    let (mut agreed, mut closed) = (false, false);
    let room = ui.content_rect().size() - eframe::egui::vec2(100.0, 170.0);
    let width = match dialog {
        Dialog::ProgramStatus | Dialog::Licences => 640.0,
        Dialog::Help(_) => room.x.min(860.0),
        _ => 440.0,
    };
    let dismissed = modal(ui, "dialog", width, |ui| {
        match dialog {
            Dialog::Question(question) => {
                ui.heading(&question.title);
                ui.label(&question.question);
                let mut entered = false;
                let unconfirmed = question.confirmation.as_mut().and_then(|(word, typed)| {
                    let request = tr!(text, "type-to-agree", word = word.as_str());
                    let field = widgets::labelled_field(ui, &request, typed, "", 200.0);
                    entered = widgets::entered(ui, &field);
                    take_free_focus(ui, &field);
                    (!typed.trim().eq_ignore_ascii_case(word)).then_some(request)
                });
                button_row(ui, |ui| {
                    let (agree, confirmed) =
                        (Button::new(question.verb.clone()), entered && unconfirmed.is_none());
                    let agree =
                        if question.confirmation.is_some() { agree.danger() } else { agree.primary() };
                    agreed = agree.disabled_if(unconfirmed).clicked(ui) || confirmed;
                    if question
                        .alternative
                        .as_ref()
                        .is_some_and(|(label, _)| Button::new(label.clone()).clicked(ui))
                    {
                        cx.actions.extend(question.alternative.take().map(|(_, action)| action));
                        closed = true;
                    }
                    let cancel =
                        Button::new(question.refusal.clone().unwrap_or_else(|| tr!(text, "cancel"))).show(ui);
                    // Enter must not agree to something that cannot be undone.
                    take_free_focus(ui, &cancel);
                    closed |= cancel.clicked();
                });
            }
            Dialog::ProgramStatus => {
                ui.heading(tr!(text, "program-status"));
                journal.show(ui, cx, selected);
                button_row(ui, |ui| {
                    closed = Button::new(tr!(text, "close")).primary().clicked(ui);
                    journal.buttons(ui, text);
                });
            }
            Dialog::About => {
                ui.vertical_centered(|ui| {
                    widgets::logo(ui, 72.0);
                    ui.label(theme::title("Campo"));
                    ui.weak(tr!(text, "about-version", version = env!("CARGO_PKG_VERSION")));
                    ui.label(tr!(text, "about-purpose"));
                    ui.add_space(4.0);
                    ui.label(theme::caption(tr!(text, "about-credits")));
                });
                button_row(ui, |ui| {
                    closed = Button::new(tr!(text, "close")).primary().clicked(ui);
                    if Button::new(tr!(text, "licences")).clicked(ui) {
                        cx.act(Action::Show(Dialog::Licences));
                    }
                });
            }
            Dialog::Licences => {
                ui.heading(tr!(text, "licences"));
                let lines: Vec<&str> = include_str!("../../assets/third-party.txt").lines().collect();
                let height = room.y - 40.0;
                let area =
                    ScrollArea::both().max_height(height).min_scrolled_height(height).auto_shrink(false);
                widgets::code_lines(ui, area, lines.len(), |row| lines[row].to_owned());
                button_row(ui, |ui| closed = Button::new(tr!(text, "close")).primary().clicked(ui));
            }
            Dialog::Help(topic) => {
                help::show(ui, text.0, topic, room.y.min(720.0));
                button_row(ui, |ui| closed = Button::new(tr!(text, "close")).primary().clicked(ui));
            }
            Dialog::TypePath(typed) => {
                ui.heading(tr!(text, "open-log"));
                let label = ui.weak(tr!(text, "no-file-dialog")).id;
                let field = ui.add(widgets::text_field(typed, "", f32::INFINITY)).labelled_by(label);
                let entered = widgets::entered(ui, &field);
                take_free_focus(ui, &field);
                let path = typed_path(typed);
                button_row(ui, |ui| {
                    let open = Button::new(tr!(text, "open"))
                        .primary()
                        .disabled_if(path.is_none().then(|| tr!(text, "error-path")));
                    if let (true, Some(path)) = (open.clicked(ui) || entered, path) {
                        cx.act(Action::OpenLog(path));
                        closed = true;
                    }
                    closed |= Button::new(tr!(text, "cancel")).clicked(ui);
                });
            }
            Dialog::ApplyToMany(model, ticked) => closed = apply_to_many(ui, cx, model, ticked),
            Dialog::Closing => widgets::spinner_line(ui, tr!(text, "closing")),
        }
    });
    if agreed || closed || (dismissed && !matches!(dialog, Dialog::Closing)) {
        match slot.take() {
            Some(Dialog::Question(question)) if agreed => cx.act(question.action),
            _ => {}
        }
    }
}

/// Returns whether the dialog was answered.
fn apply_to_many(
    ui: &mut Ui,
    cx: &mut UiContext<'_>,
    model: &StationName,
    ticked: &mut HashSet<StationName>,
) -> bool {
    let (text, mut is_answered) = (cx.text, false);
    let others =
        cx.settings.stations.iter().filter(|station| station.can_be_collected() && station.name != *model);
    let others: Vec<&StationName> = others.map(|station| &station.name).collect();
    ui.heading(tr!(text, "apply-to-others"));
    ui.label(tr!(text, "apply-note", name = model.as_str()));
    let mut are_all_ticked = others.iter().all(|name| ticked.contains(*name));
    if ui.checkbox(&mut are_all_ticked, theme::strong(tr!(text, "apply-all"))).changed() {
        *ticked = if are_all_ticked { others.iter().copied().cloned().collect() } else { HashSet::new() };
    }
    let row_height = ui.spacing().interact_size.y;
    ScrollArea::vertical().max_height(300.0).auto_shrink([false, true]).show_rows(
        ui,
        row_height,
        others.len(),
        |ui, shown| {
            for &name in &others[shown] {
                if ui.checkbox(&mut ticked.contains(name), name.as_str()).changed() && !ticked.remove(name) {
                    ticked.insert(name.clone());
                }
            }
        },
    );
    button_row(ui, |ui| {
        let none = ticked.is_empty().then(|| tr!(text, "apply-none"));
        is_answered = Button::new(tr!(text, "apply-verb")).primary().disabled_if(none).clicked(ui);
        if is_answered {
            cx.act(Action::ApplyToMany(model.clone(), ticked.drain().collect()));
        }
        is_answered |= Button::new(tr!(text, "cancel")).clicked(ui);
    });
    is_answered
}

fn take_free_focus(ui: &Ui, widget: &Response) {
    if ui.memory(|memory| memory.focused().is_none()) {
        widget.request_focus();
    }
}

/// Lays out a dialog's buttons from the right.
pub fn button_row(ui: &mut Ui, buttons: impl FnOnce(&mut Ui)) {
    ui.add_space(theme::GAP);
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Min), buttons));
}
