//! Naming a slave and its signals.

use eframe::egui::{Grid, ScrollArea, Ui};

use crate::devices::gmt::{Label, Model, Names, Signal};
use crate::gui::widgets::{self, Button};
use crate::gui::{dialogs, theme};
use crate::modbus::Slave;
use crate::text::{Text, tr};

const PER_ROW: usize = 3;

pub struct NamesDialog {
    slave: Slave,
    slave_name: String,
    signals: Vec<(Signal, String)>,
}

impl NamesDialog {
    /// Names of signals that this board lacks are shown too, so that none is dropped unseen.
    pub fn new(slave: Slave, model: Option<&Model>, names: &Names) -> Self {
        let mut signals: Vec<Signal> = model.map(Model::signals).unwrap_or_default();
        signals.extend(names.signals.keys());
        signals.sort();
        signals.dedup();
        let typed = |label: Option<&Label>| label.map(Label::to_string).unwrap_or_default();
        Self {
            slave,
            slave_name: typed(names.slave.as_ref()),
            signals: signals.into_iter().map(|signal| (signal, typed(names.signals.get(&signal)))).collect(),
        }
    }

    /// Returns `Some` once the dialog is closed. That holds the new names, or `None` if it was cancelled.
    pub fn show(&mut self, ui: &Ui, text: Text) -> Option<Option<(Slave, Names)>> {
        let (mut saved, mut cancelled) = (false, false);
        let field = |ui: &mut Ui, name: String, typed: &mut String, width| {
            let label = ui.label(name).id;
            let edit = widgets::text_field(typed, "", width).char_limit(Label::MAX_LENGTH);
            ui.add_sized([width, theme::CONTROL_HEIGHT], edit).labelled_by(label);
            typed.retain(|letter| !letter.is_control());
        };
        let dismissed = dialogs::modal(ui, "names", 640.0, |ui| {
            let slave = tr!(text, "modbus-slave", address = self.slave.number());
            ui.heading(format!("{} · {slave}", tr!(text, "gmt-names")));
            ui.weak(tr!(text, "gmt-names-note", most = Label::MAX_LENGTH));
            widgets::control_row(ui, |ui| field(ui, tr!(text, "field-name"), &mut self.slave_name, 240.0));
            ui.separator();
            ScrollArea::vertical().max_height(320.0).auto_shrink([false, true]).show(ui, |ui| {
                Grid::new("signals").spacing([8.0, 4.0]).show(ui, |ui| {
                    let kinds = self
                        .signals
                        .chunk_by_mut(|one, next| one.0.register().table == next.0.register().table);
                    for row in kinds.flat_map(|kind| kind.chunks_mut(PER_ROW)) {
                        for (signal, typed) in row {
                            field(ui, signal.to_string(), typed, 146.0);
                        }
                        ui.end_row();
                    }
                });
            });
            dialogs::button_row(ui, |ui| {
                saved = Button::new(tr!(text, "form-save")).primary().clicked(ui);
                cancelled = Button::new(tr!(text, "cancel")).clicked(ui);
            });
        });
        if !saved {
            return (cancelled || dismissed).then_some(None);
        }
        let signals = self.signals.iter().filter_map(|(signal, typed)| Some((*signal, Label::new(typed)?)));
        Some(Some((self.slave, Names { slave: Label::new(&self.slave_name), signals: signals.collect() })))
    }
}
