//! Writing or changing a note, and choosing the channels that it leaves out.

use eframe::egui::{Align, Layout, ScrollArea, Ui};

use super::action::UiContext;
use super::dialogs;
use super::widgets::{self, Button};
use crate::analysis::{ChannelError, ChannelSetup, LogChannels, Note};
use crate::logfile::{Period, is_unconnected};
use crate::stations::StationName;
use crate::text::{Explain, Text, tr};

pub struct NoteForm {
    /// A new note has the number 0.
    note: Note,
    /// These are its start and its end, as typed.
    times: [String; 2],
    wants_focus: bool,
}

impl NoteForm {
    pub fn for_new(text: Text, period: Period) -> Self {
        Self::editing(text, &Note::new(period, ""))
    }

    pub fn editing(text: Text, note: &Note) -> Self {
        let times = [text.time(note.from), note.to.map(|to| text.time(to)).unwrap_or_default()];
        Self { note: note.clone(), times, wants_focus: true }
    }

    /// Shows the form in `slot`, and empties the slot once it is answered.
    pub fn show(
        slot: &mut Option<Self>,
        ui: &Ui,
        cx: &mut UiContext<'_>,
        station: &StationName,
        setup: &ChannelSetup,
        log: &LogChannels,
    ) {
        let Some(form) = slot else { return };
        let (text, id, mut is_done) = (cx.text, form.note.id, false);
        let escaped = dialogs::modal_form(ui, "note", 600.0, |ui| {
            ui.heading(if id == 0 { tr!(text, "note-new") } else { tr!(text, "note-edit") });
            ui.add_space(4.0);
            form.fields(ui, text, setup, log);
            dialogs::button_row(ui, |ui| {
                let checked = form.validate().map_err(|error| error.explain(text).remedy);
                if let Some(note) = Button::new(tr!(text, "form-save")).primary().submit(ui, checked) {
                    cx.change_setup(station, move |setup| setup.put_note(note).map(drop));
                    is_done = true;
                }
                is_done |= Button::new(tr!(text, "cancel")).clicked(ui);
                let delete =
                    |ui: &mut Ui| id != 0 && Button::new(tr!(text, "note-delete")).quiet().clicked(ui);
                if ui.with_layout(Layout::left_to_right(Align::Min), delete).inner {
                    let question = tr!(text, "note-ask-delete", note = text.note(&form.note, setup));
                    cx.ask(
                        tr!(text, "note-delete"),
                        question,
                        super::action::Action::change_setup(station, move |setup| {
                            setup.remove_note(id).map(drop)
                        }),
                    );
                    is_done = true;
                }
            });
        });
        slot.take_if(|_| is_done || escaped);
    }

    fn fields(&mut self, ui: &mut Ui, text: Text, setup: &ChannelSetup, log: &LogChannels) {
        widgets::form_row(ui, &tr!(text, "note-text"), Ok(""), |ui, label| {
            let hint = tr!(text, "note-example");
            let field = ui
                .add(widgets::text_field(&mut self.note.text, &hint, 410.0).char_limit(Note::MAX_LENGTH))
                .labelled_by(label);
            if std::mem::take(&mut self.wants_focus) {
                field.request_focus();
            }
        });
        let about = tr!(text, "note-times-note");
        widgets::form_row(
            ui,
            &tr!(text, "export-period"),
            self.period().map(|_| &*about).map_err(|error| error.explain(text)),
            |ui, _| {
                for (typed, name) in
                    self.times.iter_mut().zip([tr!(text, "export-from"), tr!(text, "export-to")])
                {
                    widgets::labelled_field(ui, &name, typed, &tr!(text, "clock-date-hint"), 160.0);
                }
            },
        );
        widgets::form_row(
            ui,
            &tr!(text, "note-leave-out"),
            Ok(&tr!(text, "note-leave-out-note")),
            |ui, _| {
                ui.vertical(|ui| {
                    ui.checkbox(&mut self.note.exclude_all, tr!(text, "note-all-channels"));
                    if self.note.exclude_all {
                        return;
                    }
                    ScrollArea::vertical().max_height(130.0).min_scrolled_height(130.0).show(ui, |ui| {
                        let all = setup.all(log);
                        let wired = all.iter().filter(|settings| !is_unconnected(settings.shown_name()));
                        widgets::ticks(
                            ui,
                            &mut self.note.exclude,
                            wired.map(|settings| (settings.channel.as_str(), settings.shown_name())),
                        );
                    });
                });
            },
        );
    }

    fn period(&self) -> Result<Period, ChannelError> {
        let [from, to] = self.times.each_ref().map(|typed| typed.trim());
        Period::between(from, if to.is_empty() { from } else { to })
            .filter(|_| !from.is_empty())
            .ok_or(ChannelError::NotePeriod)
    }

    fn validate(&self) -> Result<Note, ChannelError> {
        let Note { id, exclude, exclude_all, .. } = self.note.clone();
        let note = Note { id, exclude, exclude_all, ..Note::new(self.period()?, &self.note.text) };
        note.check().map(|()| note)
    }
}
