//! The form's rows: a label, an input, and under it a note or what is wrong.

mod gateway;

use eframe::egui::{self, ComboBox, Id, Popup, Ui};
use egui_material_icons::icons;

use crate::gui::widgets::{self, Button};
use crate::link::{DataBits, Flow, GatewayParts, Parity, PortInfo, StopBits};
use crate::modbus::Mode;
use crate::stations::{Draft, Field, InputError, Section, Shape};
use crate::text::{Explain, Text, tr};

const SHORT_WIDTH: f32 = 280.0;

pub struct Fields<'a> {
    pub draft: &'a mut Draft,
    pub errors: &'a [(Field, InputError)],
    pub text: Text,
}

impl Fields<'_> {
    /// `input` is given the field's text and the id of its label.
    pub fn row<R>(
        &mut self,
        ui: &mut Ui,
        field: Field,
        note: &str,
        input: impl FnOnce(&mut Ui, &mut String, Id) -> R,
    ) -> R {
        let text = self.text;
        // An empty field is not a mistake yet: the disabled button says that it is needed.
        let error =
            self.errors.iter().find(|(invalid, _)| *invalid == field && !self.draft.get(field).is_empty());
        let note = error.map_or(Ok(note), |(_, error)| Err(error.explain(text)));
        let name = text.field(field);
        ui.push_id(field, |ui| {
            widgets::form_row(ui, &name, note, |ui, label| input(ui, self.draft.text_mut(field), label))
        })
        .inner
    }

    /// Returns whether it was changed. A gateway has no modem, and so no empty row for one.
    pub fn line(&mut self, ui: &mut Ui, field: Field, hint: &str, note: &str) -> bool {
        let is_of_modem = matches!(field, Field::Phone | Field::ModemInit);
        if is_of_modem
            && self.draft.get(field).is_empty()
            && GatewayParts::of(self.draft.get(Field::Port)).is_some()
        {
            return false;
        }
        self.row(ui, field, note, |ui, value, label| {
            ui.add(widgets::text_field(value, hint, SHORT_WIDTH).password(field == Field::Pin))
                .labelled_by(label)
                .changed()
        })
    }

    pub fn path(&mut self, ui: &mut Ui, field: Field, hint: &str, note: &str) {
        self.row(ui, field, note, |ui, value, label| {
            ui.add(widgets::text_field(value, hint, ui.available_width().min(560.0))).labelled_by(label)
        });
    }

    /// `options` holds each value with its name. An empty field stands for the first.
    pub fn choice(
        &mut self,
        ui: &mut Ui,
        field: Field,
        note: &str,
        options: impl Into<Vec<(String, String)>>,
    ) {
        let options = options.into();
        self.row(ui, field, note, |ui, value, label| {
            let chosen = options.iter().position(|(option, _)| option == value).unwrap_or(0);
            let combo = ComboBox::from_id_salt(field)
                .width(SHORT_WIDTH)
                .selected_text(options.get(chosen).map_or("", |(_, name)| name));
            let shown = combo.show_ui(ui, |ui| {
                for (index, (option, name)) in options.iter().enumerate() {
                    if ui.selectable_label(index == chosen, name).clicked() {
                        value.clone_from(option);
                    }
                }
            });
            shown.response.labelled_by(label);
        });
    }

    pub fn port(&mut self, ui: &mut Ui, ports: &[PortInfo]) {
        let text = self.text;
        let chosen = ports.iter().find(|port| port.name == self.draft.get(Field::Port));
        let is_gateway = GatewayParts::of(self.draft.get(Field::Port)).is_some();
        let usual_note = tr!(text, if is_gateway { "form-gateway-note" } else { "form-port-note" });
        let note = chosen.and_then(|port| port.description.clone()).unwrap_or(usual_note);
        // A gateway's own rows say what is wrong with them.
        let errors = if self.gateway_error().is_some_and(gateway::has_main_row) { &[] } else { self.errors };
        Fields { draft: self.draft, errors, text }.row(ui, Field::Port, &note, |ui, value, label| {
            let example = if cfg!(windows) { "COM3" } else { "/dev/ttyUSB0" };
            ui.add(widgets::text_field(value, &tr!(text, "for-example", example = example), SHORT_WIDTH))
                .labelled_by(label);
            let button = Button::new(tr!(text, "form-ports", count = ports.len()))
                .icon(icons::ICON_EXPAND_MORE)
                .show(ui);
            widgets::menu(Popup::menu(&button).style(egui::style::StyleModifier::default()), |ui| {
                if ports.is_empty() {
                    ui.weak(tr!(text, "no-ports"));
                }
                egui::ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
                    for port in ports {
                        let about = port.description.as_ref().map(|about| format!(" · {about}"));
                        let name = port.name.clone() + &about.unwrap_or_default();
                        if ui.selectable_label(port.name == *value, name).clicked() {
                            value.clone_from(&port.name);
                        }
                    }
                });
                ui.separator();
                if ui.selectable_label(is_gateway, tr!(text, "form-gateway")).clicked() && !is_gateway {
                    *value = gateway::proposed_port();
                }
            });
        });
        self.gateway(ui);
    }

    /// Returns whether the path was typed in, and whether Browse was clicked.
    pub fn file(&mut self, ui: &mut Ui, field: Field, note: &str) -> (bool, bool) {
        let text = self.text;
        self.row(ui, field, note, |ui, value, label| {
            let width = (ui.available_width() - 118.0).clamp(120.0, 560.0);
            let typed = ui.add(widgets::text_field(value, "", width)).labelled_by(label).changed();
            (typed, Button::new(tr!(text, "browse")).icon(icons::ICON_FOLDER_OPEN).clicked(ui))
        })
    }

    pub fn switch(&mut self, ui: &mut Ui, field: Field) {
        let text = self.text;
        let name = |on| text.message(&format!("switch-{}-{on}", field.key()), &[]);
        self.choice(ui, field, &text.field_note(field), [false, true].map(|on| (on.to_string(), name(on))));
    }

    /// Draws the row for a setting that only some kinds have, unless it is empty and of no use on this route.
    pub fn kind_setting(&mut self, ui: &mut Ui, field: Field) {
        let dials = !self.draft.get(Field::Phone).trim().is_empty();
        let is_of_use = match field {
            Field::SmsPhone => dials,
            Field::Fast => dials || self.draft.get(Field::Port).contains("://"),
            _ => true,
        };
        let hint = if field == Field::Slave { "1" } else { "" };
        match field.shape() {
            _ if !is_of_use && self.draft.get(field).is_empty() => {}
            Shape::Switch => self.switch(ui, field),
            _ => _ = self.line(ui, field, hint, &self.text.field_note(field)),
        }
    }

    /// It is among the main rows of a station whose framing only the user can know.
    pub fn modbus(&mut self, ui: &mut Ui) {
        let modes = options(&Mode::ALL, self.draft.usual_modbus(), |code| code.to_uppercase());
        let note = self.text.message(&format!("form-modbus-note-{}", self.draft.kind().code()), &[]);
        self.choice(ui, Field::Modbus, &note, modes);
    }

    pub fn advanced(&mut self, ui: &mut Ui) {
        let text = self.text;
        let usual = self.draft.usual_framing();
        let facts = self.draft.kind().facts();
        let [cable, remote] = facts.timeouts.map(|wait| wait.as_secs_f64());
        self.gateway_advanced(ui);
        self.line(ui, Field::ModemInit, &tr!(text, "for-example", example = "AT+CBST=7,0,1"), "");
        if self.draft.kind().has(Field::Modbus) && !self.draft.asks_modbus_first() {
            self.modbus(ui);
        }
        self.line(ui, Field::Baud, &usual.baud.to_string(), "");
        if usual.data_bits != DataBits::Eight || !self.draft.get(Field::DataBits).is_empty() {
            let name = |bits: String| {
                if bits.parse() == Ok(DataBits::SevenInEight) {
                    tr!(text, "data-bits-computed")
                } else {
                    bits
                }
            };
            self.choice(ui, Field::DataBits, "", options(DataBits::ALL, usual.data_bits, name));
        }
        let parity = |code| text.message(&format!("parity-{code}"), &[]);
        self.choice(ui, Field::Parity, "", options(Parity::ALL, usual.parity, parity));
        self.choice(ui, Field::StopBits, "", options(StopBits::ALL, usual.stop_bits, |count| count));
        let flow = |code| text.message(&format!("flow-{code}"), &[]);
        self.choice(ui, Field::Flow, "", options(Flow::ALL, usual.flow, flow));
        let rts = |code| text.message(&format!("rts-{code}"), &[]);
        self.choice(ui, Field::Rs485Rts, "", options(&[false, true], usual.rs485_rts, rts));
        for &field in facts.fields.iter().filter(|field| field.section() == Section::Advanced) {
            self.kind_setting(ui, field);
        }
        self.line(ui, Field::Timeout, &tr!(text, "form-timeout-hint", cable = cable, remote = remote), "");
        self.switch(ui, Field::StandardTime);
    }
}

/// Lists each value with its name, the usual one first.
fn options<T: ToString + PartialEq>(
    all: &[T],
    usual: T,
    name: impl Fn(String) -> String,
) -> Vec<(String, String)> {
    let usual_first = std::iter::once(&usual).chain(all.iter().filter(|option| **option != usual));
    usual_first.map(|option| (option.to_string(), name(option.to_string()))).collect()
}
