//! "Find my device": the button beside the kind of device, and what its search makes of the form.

use eframe::egui::{ComboBox, Ui};
use egui_material_icons::icons;

use super::Form;
use super::fields::Fields;
use crate::engine::find::{Finding, Found, HINTS, Search};
use crate::gui::action::{Action, Dialog, Question, UiContext};
use crate::gui::widgets::{self, Button, Tone};
use crate::stations::{Draft, Field, Kind};
use crate::text::{Explain, Text, tr};

const CHOICE_WIDTH: f32 = 280.0;

/// Draws the choice of kind, and returns whether the button beside it was clicked.
pub(super) fn kind_row(ui: &mut Ui, fields: &mut Fields<'_>, disabled_reason: Option<String>) -> bool {
    let (text, chosen) = (fields.text, fields.draft.kind());
    fields.row(ui, Field::Kind, "", |ui, value, label| {
        let combo = ComboBox::from_id_salt(Field::Kind).width(CHOICE_WIDTH).selected_text(text.kind(chosen));
        // The list is as tall as it needs to be, so that no kind hides behind a scroll bar.
        let shown = combo.height(f32::INFINITY).show_ui(ui, |ui| {
            for &kind in Kind::ALL {
                if ui.selectable_label(kind == chosen, text.kind(kind)).clicked() {
                    kind.code().clone_into(value);
                }
            }
        });
        shown.response.labelled_by(label);
        let button = Button::new(tr!(text, "find-button")).icon(icons::ICON_SEARCH);
        !chosen.is_watched() && button.hint(tr!(text, "find-hint")).disabled_if(disabled_reason).clicked(ui)
    })
}

impl Form {
    /// Returns the search of the port that the form names, or why there can be none now.
    pub(super) fn possible_search(&self, cx: &UiContext<'_>) -> Result<Search, String> {
        let text = cx.text;
        if self.is_testing() {
            return Err(tr!(text, "finish-first"));
        }
        if self.draft.get(Field::Port).trim().is_empty() {
            return Err(tr!(text, "find-needs-port"));
        }
        // A hidden field is no hint.
        let mut shown = Draft::default();
        for field in HINTS.into_iter().chain([Field::Kind, Field::Port]) {
            shown.set(field, if self.draft.kind().has(field) { self.draft.get(field) } else { "" });
        }
        Search::new(&shown, cx.home.data_folder()).map_err(|(_, error)| error.explain(text).what)
    }

    /// Says what a wrong guess can do. If the user agrees, the test that follows is this search.
    pub(super) fn offer_search(&mut self, cx: &mut UiContext<'_>, search: Search) {
        let text = cx.text;
        let test = Action::Test(Box::new(search.station.clone()), self.replacing().cloned());
        let question = Question {
            title: tr!(text, "find-button"),
            ..Question::new(tr!(text, "find-start"), text.search_caution(&search), test)
        };
        cx.act(Action::Show(Dialog::Question(Box::new(question))));
        self.offered = Some(search);
    }

    /// Fills in the form, unless the user has chosen another port meanwhile.
    pub(super) fn take_finding(&mut self, finding: Finding) {
        let searched = self.tested.as_ref().map(|(station, _)| &station.port);
        if self.draft.get(Field::Port).parse().ok().as_ref() == searched {
            for (field, value) in finding.fields() {
                self.draft.set(field, value);
            }
            self.finding = Some(finding);
        }
    }

    pub(super) fn show_finding(&mut self, ui: &mut Ui, text: Text) {
        let Some(finding) = &self.finding else { return };
        let mut notes = text.finding_notes(finding);
        if finding.found != Found::Modem {
            notes.insert(0, tr!(text, "find-filled-in"));
            if !self.draft.get(Field::Phone).trim().is_empty() {
                notes.push(tr!(text, "find-no-phone"));
            }
        }
        if widgets::banner(ui, text, Tone::Good, [&text.finding(finding), &notes.join(" ")], None) {
            self.finding = None;
        }
    }
}
