//! What a station is doing, and how it ended.

use eframe::egui::{Label, RichText, Sides, Stroke, Ui};
use egui_material_icons::icons;

use super::action::{Action, StationAction, StationContext, UiContext};
use super::theme;
use super::tracker::JobTracker;
use super::widgets::{self, Button, Tone};
use crate::engine::{Concern, ErrorClass, Job, JobError, Notice, StationHealth};
use crate::modem::{ConnectError, Step};
use crate::stations::{Field, Station};
use crate::text::{Explain, Text, tr};

pub fn job_name(text: Text, tracker: &JobTracker, job: &Job) -> String {
    match job {
        _ if !tracker.started => tr!(text, "job-waiting"),
        _ if tracker.is_stopping() => tr!(text, "job-stopping"),
        _ => text.message(&format!("job-{}", job.activity()), &[]),
    }
}

/// Shows the running job with its Stop button. `with_steps` adds the steps done so far.
pub fn running(ui: &mut Ui, text: Text, tracker: &JobTracker, with_steps: bool) {
    let Some(job) = tracker.job() else { return };
    let palette = theme::palette(ui);
    // After either of these two steps, the job's own progress is shown.
    let step = tracker.steps.last().filter(|step| !matches!(step, Step::OpeningPort | Step::CallUp));
    let (fraction, detail) = match (step, &tracker.progress) {
        (Some(&step), _) => (None, text.step(step)),
        (None, Some(progress)) => (progress.fraction, text.progress(progress)),
        (None, None) => (None, tr!(text, "job-awaiting-reply")),
    };
    let frame = widgets::surface(ui).stroke(Stroke::new(1.0, palette.accent));
    frame.inner_margin(eframe::egui::Margin::symmetric(theme::CARD_MARGIN, 10)).show(ui, |ui| {
        let words = |ui: &mut Ui| {
            widgets::spinner(ui);
            ui.label(theme::strong(job_name(text, tracker, job)));
            if let Some(fraction) = fraction {
                ui.label(theme::strong(format!("{:.0}%", (fraction * 100.0).floor())).color(palette.accent));
            }
            ui.add(Label::new(RichText::new(detail).weak()).truncate());
        };
        Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, words, |ui| {
            let too_late =
                (tracker.is_stopping() || *job == Job::Disconnect).then(|| tr!(text, "job-stopping"));
            if Button::new(tr!(text, "stop")).icon(icons::ICON_STOP).disabled_if(too_late).clicked(ui) {
                tracker.cancel();
            }
        });
        if let Some(fraction) = fraction {
            widgets::progress_bar(ui, fraction, &job_name(text, tracker, job));
        } else if with_steps && step.is_some() && tracker.steps.len() > 1 && !tracker.connected {
            let done = tracker.steps[..tracker.steps.len() - 1].iter().rev().take(5).rev();
            let trail: Vec<String> = done.map(|&step| format!("✓ {}", text.step(step))).collect();
            ui.add(Label::new(theme::caption(trail.join("   "))).truncate());
        }
    });
    ui.add_space(theme::GAP - ui.spacing().item_spacing.y);
}

/// Fills a tab that has nothing to show until the station is connected.
pub fn connect_prompt(ui: &mut Ui, cx: &mut StationContext<'_>, advice: &str) {
    let text = cx.text;
    widgets::surface(ui).inner_margin(theme::PAGE_MARGIN).show(ui, |ui| {
        widgets::empty_state(ui, icons::ICON_LINK, &tr!(text, "state-idle"), advice);
        ui.vertical_centered(|ui| {
            let connect = Button::new(tr!(text, "connect-now")).icon(icons::ICON_LINK).primary();
            if connect.disabled_if(cx.busy_reason()).clicked(ui) {
                cx.submit(Job::Connect);
            }
        });
    });
}

pub fn reminder(ui: &mut Ui, cx: &mut UiContext<'_>, tracker: &mut JobTracker, station: &Station) {
    let text = cx.text;
    let mut buttons = |ui: &mut Ui| {
        if Button::new(tr!(text, "reminder-hang-up")).icon(icons::ICON_CALL_END).clicked(ui) {
            cx.station_action(station, StationAction::Disconnect);
        }
    };
    let (headline, advice) = (tr!(text, "reminder"), tr!(text, "reminder-advice"));
    if tracker.reminded && widgets::banner(ui, text, Tone::Warning, [&headline, &advice], Some(&mut buttons))
    {
        tracker.reminded = false;
    }
}

/// Draws the button that carries out an error's remedy.
pub type RemedyButton = fn(&mut Ui, &mut StationContext<'_>);

fn allow_pin_button(ui: &mut Ui, cx: &mut StationContext<'_>) {
    let (text, station) = (cx.text, cx.station);
    if Button::new(tr!(text, "allow-pin")).icon(icons::ICON_LOCK_OPEN).clicked(ui) {
        let question = tr!(text, "ask-allow-pin", port = station.port.to_string());
        cx.ask(tr!(text, "allow-pin-verb"), question, Action::AllowPin(Box::new(station.clone())));
    }
}

/// Shows the last error and any notices, each with the button that its remedy speaks of.
pub fn problems(
    ui: &mut Ui,
    cx: &mut UiContext<'_>,
    tracker: &mut JobTracker,
    station: &Station,
    device_button: Option<RemedyButton>,
) {
    use ConnectError::{PinRefused, PinUnconfirmed, PinWithheld};
    let text = cx.text;
    if let Some(error) = tracker.error() {
        let problem = error.explain(text);
        let about_pin = matches!(error, JobError::Connect(PinRefused | PinUnconfirmed | PinWithheld));
        let button = if about_pin { Some(allow_pin_button as RemedyButton) } else { device_button };
        let mut draw = |ui: &mut Ui| {
            if let Some(button) = button {
                // The station may be one that is only being tested, and no remedy depends on its health.
                cx.with_station(station, tracker, &StationHealth::default(), |cx| button(ui, cx));
            }
        };
        let buttons = button.is_some().then_some(&mut draw as &mut dyn FnMut(&mut Ui));
        let is_choice = error.class() == ErrorClass::Question && button.is_some();
        let tone = if is_choice { Tone::Neutral } else { Tone::Bad };
        if widgets::banner(ui, text, tone, [&problem.what, &problem.remedy], buttons) {
            tracker.dismiss_error();
        }
    }
    for notice in std::mem::take(&mut tracker.notices) {
        if !warning(ui, cx, station, &notice) {
            tracker.notices.push(notice);
        }
    }
}

/// Returns whether the user dismissed the notice or acted on it.
fn warning(ui: &mut Ui, cx: &mut UiContext<'_>, station: &Station, notice: &Notice) -> bool {
    let text = cx.text;
    let (problem, mut applied) = (notice.explain(text), false);
    let Notice::OtherBaud(baud) = notice else {
        return widgets::banner(ui, text, Tone::Warning, [&problem.what, &problem.remedy], None);
    };
    let mut button = |ui: &mut Ui| {
        applied = Button::new(tr!(text, "use-baud", baud = baud.to_string())).clicked(ui);
        if applied {
            cx.update_station(station, [(Field::Baud, baud.to_string())]);
        }
    };
    widgets::banner(ui, text, Tone::Warning, [&problem.what, &problem.remedy], Some(&mut button)) || applied
}

pub fn alarm_summary(text: Text, count: usize) -> Option<(Tone, String)> {
    (count > 0).then(|| (Tone::Warning, tr!(text, "state-alarms", count = count)))
}

pub fn tone(concern: &Concern<'_>) -> Tone {
    if concern.rank().0 == 0 { Tone::Bad } else { Tone::Warning }
}

/// Lists what needs attention, each with its remedy.
pub fn concerns(ui: &mut Ui, text: Text, station: &Station, concerns: &[Concern<'_>]) {
    for concern in concerns {
        widgets::problem(ui, tone(concern), text.concern(station.kind(), concern));
    }
}
