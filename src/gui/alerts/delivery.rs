//! The tab that says whether Campo works with its window closed, and where alerts are sent.

use eframe::egui::{Label, Sides, Ui};
use egui_material_icons::icons;

use super::destination_form::{DestinationForm, Trial};
use crate::engine::{DestinationState, Engine};
use crate::gui::action::{Action, UiContext};
use crate::gui::widgets::{self, Button, Tone};
use crate::gui::{service_switch, theme};
use crate::store::Destinations;
use crate::text::{Explain, tr};

#[derive(Default)]
pub struct Delivery {
    form: Option<DestinationForm>,
    /// This destination was tested last.
    trial: Option<(String, Trial)>,
}

impl Delivery {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, engine: &Engine) {
        let text = cx.text;
        widgets::card(ui, icons::ICON_EVENT_REPEAT, &tr!(text, "service-title"), |ui| {
            service_switch::show(ui, cx)
        });
        widgets::card(ui, icons::ICON_SEND, &tr!(text, "destinations"), |ui| {
            widgets::note(ui, tr!(text, "destinations-note"));
            if let Some(error) = engine.destinations_error() {
                widgets::problem(ui, Tone::Bad, error.explain(text));
                if Button::new(tr!(text, "settings-open")).clicked(ui) {
                    cx.act(Action::Open(Destinations::path(cx.home)));
                }
            }
            for state in engine.destinations() {
                ui.separator();
                ui.push_id(state.saved.name(), |ui| self.row(ui, cx, state, engine));
            }
            ui.add_space(4.0);
            if Button::new(tr!(text, "destination-add")).icon(icons::ICON_ADD).primary().clicked(ui) {
                self.form = Some(DestinationForm::for_new(text));
            }
        });
        if self.form.as_mut().is_some_and(|form| form.show(ui, cx, engine)) {
            (self.form, self.trial) = (None, None);
        }
    }

    fn row(
        &mut self,
        ui: &mut Ui,
        cx: &mut UiContext<'_>,
        DestinationState { saved, sending }: &DestinationState,
        engine: &Engine,
    ) {
        let (text, name) = (cx.text, saved.name());
        let summary =
            saved.destination.summary.map(|time| tr!(text, "destination-daily", time = time.to_string()));
        let about =
            [text.medium(saved.draft.medium), saved.destination.route.target(), summary.unwrap_or_default()];
        let about: Vec<String> = about.into_iter().filter(|part| !part.is_empty() && part != name).collect();
        let words = |ui: &mut Ui| {
            ui.add(Label::new(theme::strong(name)).truncate());
            widgets::one_line_note(ui, about.join(" · "));
        };
        Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, words, |ui| {
            if Button::icon_only(icons::ICON_DELETE, tr!(text, "destination-remove")).clicked(ui) {
                let question = tr!(text, "ask-remove-destination", name = name);
                cx.ask(tr!(text, "destination-remove"), question, Action::RemoveDestination(name.to_owned()));
            }
            if Button::icon_only(icons::ICON_EDIT, tr!(text, "destination-edit")).clicked(ui) {
                self.form = Some(DestinationForm::editing(saved));
            }
            let is_testing = self.trial.as_ref().is_some_and(|(_, trial)| trial.is_running());
            if Button::new(tr!(text, "destination-test"))
                .disabled_if(is_testing.then(|| tr!(text, "finish-first")))
                .clicked(ui)
            {
                self.trial = Some((name.to_owned(), Trial::start(ui.ctx(), engine, saved.clone())));
            }
        });
        match (&mut self.trial, &sending.failure) {
            (Some((tested, trial)), _) if tested == name => trial.show(ui, text),
            (_, Some(failure)) => widgets::problem(ui, Tone::Bad, text.not_sent(name, failure)),
            _ => {}
        }
    }
}
