//! The Alerts page: every station's alerts, and how they reach the user.

mod delivery;
mod destination_form;

use eframe::egui::{Label, RichText, ScrollArea, Sides, Ui, UiBuilder, vec2};
use egui_material_icons::icons;

use self::delivery::Delivery;
use super::action::{Action, StationAction, UiContext};
use super::page::Page;
use super::theme;
use super::widgets::{self, Button, Tone};
use crate::engine::Engine;
use crate::store::Alert;
use crate::text::{Text, tr};

const ROW_HEIGHT: f32 = 54.0;
/// The room that a sentence leaves for the link that follows it.
const LINK_WIDTH: f32 = 140.0;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Tab {
    #[default]
    List,
    Delivery,
}

#[derive(Default)]
pub struct AlertsPage {
    tab: Tab,
    shows_all: bool,
    delivery: Delivery,
}

/// Says in a few words whether alerts are waiting, or are failing to be sent.
pub fn summary(text: Text, pages: &[Page], engine: &Engine) -> (Tone, String) {
    let is_failing = engine.destinations_error().is_some()
        || engine.destinations().any(|state| state.sending.failure.is_some());
    let count: usize = pages.iter().map(|page| page.health.alerts.unacknowledged().count()).sum();
    match count {
        _ if is_failing => (Tone::Bad, tr!(text, "alerts-undelivered")),
        0 => (Tone::Neutral, tr!(text, "alerts-waiting", count = count)),
        _ => (Tone::Warning, tr!(text, "alerts-waiting", count = count)),
    }
}

impl AlertsPage {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, pages: &[Page], engine: &Engine) {
        let text = cx.text;
        let mut alerts: Vec<_> = pages
            .iter()
            .flat_map(|page| page.health.alerts.list.iter().map(move |alert| (page, alert)))
            .collect();
        alerts.retain(|(_, alert)| self.shows_all || !alert.acknowledged);
        alerts.sort_by_key(|(_, alert)| {
            (alert.acknowledged, alert.has_ended(), std::cmp::Reverse(alert.period().0))
        });
        let waiting: Vec<_> = alerts.iter().filter(|(_, alert)| !alert.acknowledged).collect();

        let background = if cx.service.is_running() { "service-on" } else { "service-off" };
        let detail =
            format!("{} · {}", tr!(text, "alerts-waiting", count = waiting.len()), tr!(text, background));
        let heading = |ui: &mut Ui| widgets::heading(ui, &tr!(text, "alerts"), detail);
        Sides::new().height(48.0).shrink_left().show(ui, heading, |ui| {
            let all = Button::new(tr!(text, "alert-acknowledge-all")).icon(icons::ICON_DONE_ALL).primary();
            if self.tab == Tab::List
                && all.disabled_if(waiting.is_empty().then(|| tr!(text, "alerts-none"))).clicked(ui)
            {
                // Only those that the user could see are meant, and not one that arrives meanwhile.
                cx.act(Action::Acknowledge(
                    waiting
                        .iter()
                        .map(|(page, alert)| (page.station.name.clone(), alert.id.clone()))
                        .collect(),
                ));
            }
        });
        widgets::tabs(
            ui,
            &mut self.tab,
            [(Tab::List, tr!(text, "alerts")), (Tab::Delivery, tr!(text, "tab-delivery"))],
        );
        ui.add_space(theme::GAP - ui.spacing().item_spacing.y);
        match self.tab {
            Tab::List => self.list(ui, cx, &alerts, engine),
            Tab::Delivery => widgets::scrolled(ui, |ui| self.delivery.show(ui, cx, engine)),
        }
    }

    fn list(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, alerts: &[(&Page, &Alert)], engine: &Engine) {
        let text = cx.text;
        let failed = engine
            .destinations()
            .find_map(|state| Some(text.not_sent(state.saved.name(), state.sending.failure.as_ref()?)));
        let hint = match failed {
            Some(problem) => Some((Tone::Bad, problem.what, tr!(text, "overview-details"))),
            None if engine.destinations().next().is_none() => {
                Some((Tone::Neutral, tr!(text, "alerts-nowhere"), tr!(text, "alerts-nowhere-link")))
            }
            None => None,
        };
        let left = |ui: &mut Ui| {
            let Some((tone, words, link)) = hint else { return false };
            tone.show_icon(ui);
            ui.scope(|ui| {
                ui.set_max_width(ui.available_width() - LINK_WIDTH);
                ui.add(Label::new(RichText::new(words).weak()).truncate());
            });
            ui.link(link).clicked()
        };
        if Sides::new()
            .shrink_left()
            .show(ui, left, |ui| ui.checkbox(&mut self.shows_all, tr!(text, "alerts-show-all")))
            .0
        {
            self.tab = Tab::Delivery;
        }
        if alerts.is_empty() {
            let advice = tr!(text, "alerts-none-advice");
            return widgets::empty_state(ui, icons::ICON_NOTIFICATIONS, &tr!(text, "alerts-none"), &advice);
        }
        ui.spacing_mut().item_spacing.y = 4.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, alerts.len(), |ui, shown| {
            for (page, alert) in &alerts[shown] {
                ui.push_id(&alert.id, |ui| row(ui, cx, page, alert, engine));
            }
        });
    }
}

fn row(ui: &mut Ui, cx: &mut UiContext<'_>, page: &Page, alert: &Alert, engine: &Engine) {
    let (text, problem, station) = (cx.text, cx.text.alert(alert), &page.station);
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
    ui.painter().add(widgets::surface(ui).corner_radius(theme::CONTROL_RADIUS).paint(rect.shrink(1.0)));
    let tone = match alert.has_ended() {
        _ if alert.acknowledged => Tone::Neutral,
        true => Tone::Warning,
        false => Tone::Bad,
    };
    let unsent = engine.destinations().filter(|state| alert.waits_for(&state.saved.destination.name));
    let unsent = text.names(unsent.map(|state| state.saved.name()));
    let words = |ui: &mut Ui| {
        tone.show_icon(ui);
        let lines = ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            let name = ui.horizontal(|ui| {
                let is_clicked = ui.link(theme::strong(station.name.as_str())).clicked();
                if !unsent.is_empty() {
                    widgets::one_line_note(ui, tr!(text, "alert-unsent", names = unsent));
                }
                is_clicked
            });
            ui.add(Label::new(&problem.what).truncate().show_tooltip_when_elided(false))
                .on_hover_ui(|ui| widgets::status_line(ui, tone, &problem.what, &problem.remedy));
            name.inner
        });
        lines.inner
    };
    let button = |ui: &mut Ui| {
        if alert.acknowledged {
            ui.weak(tr!(text, "alert-acknowledged"));
        }
        !alert.acknowledged && Button::new(tr!(text, "alert-acknowledge")).clicked(ui)
    };
    let inside = rect.shrink2(vec2(12.0, 7.0));
    let mut inside_ui = ui.new_child(UiBuilder::new().max_rect(inside));
    let (opens, acknowledges) =
        Sides::new().height(inside.height()).shrink_left().show(&mut inside_ui, words, button);
    if opens {
        cx.station_action(station, StationAction::ShowData);
    }
    if acknowledges {
        cx.act(Action::Acknowledge(vec![(station.name.clone(), alert.id.clone())]));
    }
}
