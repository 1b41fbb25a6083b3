//! The switch "Keep collecting when Campo is closed", and the questions that lead to it.

use eframe::egui::{Checkbox, Ui};

use super::action::{Action, Question, UiContext};
use super::widgets::{self, Button, Tone};
use crate::stations::Station;
use crate::text::{Text, tr};

pub fn show(ui: &mut Ui, cx: &mut UiContext<'_>) {
    let (text, service) = (cx.text, cx.service);
    let mut is_on = service.is_installed;
    let switch = ui.add_enabled(
        service.is_available && !service.is_changing,
        Checkbox::new(&mut is_on, tr!(text, "service-switch")),
    );
    if switch.changed() {
        cx.act(Action::Service { on: is_on, then_quit: false });
    }
    widgets::note(ui, tr!(text, if service.is_available { "service-note" } else { "service-demo" }));
    if service.is_changing {
        widgets::spinner_line(ui, tr!(text, "service-changing"));
    } else if service.is_running() {
        let detail = if service.is_installed { String::new() } else { tr!(text, "service-by-hand") };
        widgets::status_line(ui, Tone::Good, tr!(text, "service-on"), &detail);
    } else if service.is_installed {
        widgets::status_line(ui, Tone::Warning, tr!(text, "service-down"), "");
        if Button::new(tr!(text, "service-start")).clicked(ui) {
            cx.act(Action::Service { on: true, then_quit: false });
        }
    }
}

/// Returns the question for a user who has just made a first schedule or recording.
pub fn offer(text: Text) -> Question {
    let action = Action::Service { on: true, then_quit: false };
    Question {
        title: tr!(text, "service-switch"),
        refusal: Some(tr!(text, "not-now")),
        ..Question::new(tr!(text, "service-agree"), tr!(text, "ask-service"), action)
    }
}

/// Says what stops with the window when no service is running, if anything does.
pub fn what_will_stop(text: Text, stations: &[Station]) -> Option<String> {
    let sentence = |id: &str, is_meant: fn(&&Station) -> bool| {
        let names = text.names(stations.iter().filter(is_meant).map(|station| &station.name));
        (!names.is_empty()).then(|| tr!(text, id, names = names))
    };
    let sentences = [
        sentence("will-stop-schedules", |station| station.collection.schedule.is_some()),
        sentence("will-stop-recordings", |station| station.collection.record.is_some()),
    ];
    let stopping = sentences.into_iter().flatten().reduce(|one, other| format!("{one} {other}"))?;
    Some(format!("{stopping} {}", tr!(text, "will-stop-alerts")))
}
