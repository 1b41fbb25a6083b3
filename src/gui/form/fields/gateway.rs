//! The rows of a gateway that calls in. Each edits one part of the port's text.

use eframe::egui::{Id, Ui};
use egui_material_icons::icons;

use super::{Fields, SHORT_WIDTH};
use crate::gui::widgets::{self, Button};
use crate::link::{AddressError, GatewayAddress, GatewayError, GatewayParts, random_id};
use crate::stations::{Field, InputError};
use crate::text::{Explain, Text, tr};

/// Every address of this PC, and a TCP port that needs no special rights.
const USUAL_ADDRESS: &str = "0.0.0.0:7000";

pub fn proposed_port() -> String {
    let mut parts = GatewayParts::default();
    (parts.address, parts.id) = (USUAL_ADDRESS.to_owned(), random_id().unwrap_or_default());
    parts.joined()
}

/// Returns whether the part that `error` is about has a row outside the advanced settings.
pub fn has_main_row(error: GatewayError) -> bool {
    matches!(error, GatewayError::Address | GatewayError::NoId | GatewayError::Id | GatewayError::Allow)
}

/// Draws the rows, each with the error if that is its own.
struct Rows {
    text: Text,
    error: Option<GatewayError>,
}

impl Rows {
    fn row(
        &self,
        ui: &mut Ui,
        [name, note]: [String; 2],
        own: &[GatewayError],
        input: impl FnOnce(&mut Ui, Id),
    ) {
        let error = self.error.filter(|error| own.contains(error));
        let note = error.map_or(Ok(note.as_str()), |error| Err(error.explain(self.text)));
        ui.push_id(&name, |ui| widgets::form_row(ui, &name, note, input));
    }

    fn line(&self, ui: &mut Ui, words: [String; 2], own: GatewayError, value: &mut String, hint: &str) {
        self.row(ui, words, &[own], |ui, label| {
            ui.add(widgets::text_field(value, hint, SHORT_WIDTH)).labelled_by(label);
        });
    }
}

impl Fields<'_> {
    pub(super) fn gateway_error(&self) -> Option<GatewayError> {
        self.errors.iter().find_map(|(_, error)| match error {
            InputError::Port(AddressError::Gateway(error)) => Some(*error),
            _ => None,
        })
    }

    /// Has `draw` edit the port's parts, if it is a gateway's.
    fn edit_gateway(&mut self, draw: impl FnOnce(&Rows, &mut GatewayParts)) {
        let Some(mut parts) = GatewayParts::of(self.draft.get(Field::Port)) else { return };
        let before = parts.clone();
        draw(&Rows { text: self.text, error: self.gateway_error() }, &mut parts);
        if parts != before {
            self.draft.set(Field::Port, parts.joined());
        }
    }

    pub(super) fn gateway(&mut self, ui: &mut Ui) {
        let text = self.text;
        self.edit_gateway(|rows, parts| {
            let words = [tr!(text, "form-gateway-address"), tr!(text, "form-gateway-address-note")];
            rows.line(ui, words, GatewayError::Address, &mut parts.address, USUAL_ADDRESS);
            let words = [tr!(text, "form-gateway-id"), String::new()];
            rows.row(ui, words, &[GatewayError::NoId, GatewayError::Id], |ui, label| {
                ui.add(widgets::text_field(&mut parts.id, "", SHORT_WIDTH)).labelled_by(label);
                if Button::new(tr!(text, "copy")).icon(icons::ICON_CONTENT_COPY).clicked(ui) {
                    ui.ctx().copy_text(parts.id.clone());
                }
                if Button::new(tr!(text, "form-gateway-new-id")).icon(icons::ICON_AUTORENEW).clicked(ui) {
                    parts.id = random_id().unwrap_or_default();
                }
            });
            let words = [tr!(text, "form-gateway-allow"), tr!(text, "gateway-unencrypted")];
            rows.line(
                ui,
                words,
                GatewayError::Allow,
                &mut parts.allow,
                &tr!(text, "form-gateway-allow-hint"),
            );
            // The steps do not depend on the other parts, and so stay in place while those are typed.
            let mut essentials = GatewayParts::default();
            (essentials.address, essentials.id) = (parts.address.clone(), parts.id.clone());
            if let Ok(gateway) = essentials.check() {
                rows.row(ui, [tr!(text, "gateway-steps-title"), String::new()], &[], |ui, _| {
                    ui.vertical(|ui| {
                        ui.spacing_mut().interact_size.y = 0.0;
                        ui.add_space(8.0);
                        widgets::steps(ui, &text.gateway_steps(&gateway));
                    });
                });
            }
        });
    }

    pub(super) fn gateway_advanced(&mut self, ui: &mut Ui) {
        let text = self.text;
        self.edit_gateway(|rows, parts| {
            let words = [tr!(text, "form-gateway-wait"), tr!(text, "form-gateway-wait-note")];
            let usual = GatewayAddress::USUAL_WAIT.as_secs().to_string();
            rows.line(ui, words, GatewayError::Wait, &mut parts.wait, &usual);
            let words = [tr!(text, "form-gateway-heartbeat"), tr!(text, "form-gateway-heartbeat-note")];
            rows.line(ui, words, GatewayError::Heartbeat, &mut parts.heartbeat, "");
        });
    }
}
