//! The Download tab: the data file, this download's figures, and each step of the connection.

use eframe::egui::{Label, Ui};
use egui_material_icons::icons;

use super::{CardChange, DlgPanel, import_button, start_over_button};
use crate::gui::action::{Action, StationContext};
use crate::gui::tracker::JobTracker;
use crate::gui::widgets::{self, Button, Tone};
use crate::modem::Step;
use crate::text::{Text, tr};

const STEPS_SHOWN: usize = 9;

impl DlgPanel {
    pub fn download_tab(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        self.refresh_file(ui.ctx(), cx);
        if self.card_change.as_mut().is_some_and(|change| change.show(ui, cx)) {
            self.card_change = None;
        }
        widgets::card(ui, icons::ICON_DESCRIPTION, &tr!(text, "field-file"), |ui| self.file_facts(ui, cx));
        if let Some((gap, left_out)) = &self.file.value.gap {
            Self::gap_card(ui, cx, gap, *left_out);
        }
        let titles = [
            (icons::ICON_DOWNLOAD, tr!(text, "download-this")),
            (icons::ICON_CABLE, tr!(text, "download-connection")),
        ];
        widgets::card_row(ui, &titles, |ui, index| {
            if index == 0 { self.figures(ui, text) } else { steps(ui, text, cx.tracker) }
        });
    }

    fn file_facts(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        let Some(path) = &cx.station.file else {
            ui.weak(tr!(text, "download-needs-file"));
            return;
        };
        ui.add(Label::new(path.display().to_string()).selectable(true).wrap());
        ui.weak(match (self.file.value.size, &cx.health.latest) {
            _ if cx.tracker.job().is_some() && self.download.progress.bytes > 0 => tr!(text, "file-growing"),
            (Some(size), Some(latest)) => {
                tr!(text, "file-up-to", size = text.size(size), time = text.stamp(latest.time))
            }
            (Some(size), None) => text.size(size),
            (None, _) => tr!(text, "file-not-yet"),
        });
        ui.horizontal_wrapped(|ui| {
            let missing = self.file.value.size.is_none().then(|| tr!(text, "file-not-yet"));
            let reveal = Button::new(tr!(text, "show-in-folder")).icon(icons::ICON_FOLDER_OPEN);
            if reveal.disabled_if(missing.clone()).clicked(ui) {
                cx.act(Action::Reveal(path.clone()));
            }
            import_button(ui, cx, tr!(text, "dlg-import-button"));
            let change = Button::new(tr!(text, "dlg-change-button")).icon(icons::ICON_SWAP_HORIZ);
            if change.disabled_if(missing.clone()).clicked(ui) {
                self.card_change = Some(CardChange::default());
            }
            start_over_button(ui, cx, cx.busy_reason().or(missing));
        });
    }

    fn figures(&self, ui: &mut Ui, text: Text) {
        let progress = &self.download.saved();
        if self.download.snapshot.is_none() {
            ui.weak(tr!(text, "download-explained"));
            return;
        }
        widgets::fact(ui, &tr!(text, "download-rows"), text.count(progress.rows));
        widgets::fact(ui, &tr!(text, "download-bytes"), text.size(progress.bytes));
        if let Some(latest) = progress.latest {
            widgets::fact(ui, &tr!(text, "dlg-latest-sample"), text.stamp(latest));
            widgets::fact(ui, &tr!(text, "download-rate"), text.rate(progress.bytes_per_second));
        }
    }
}

fn steps(ui: &mut Ui, text: Text, tracker: &JobTracker) {
    if tracker.steps.is_empty() {
        ui.weak(tr!(text, "download-no-steps"));
    }
    // After a failure Campo may still have hung up: the step that failed is the one before that.
    let steps = &tracker.steps;
    let last_attempted = steps.iter().rposition(|step| !matches!(step, Step::HangingUp | Step::CallEnded));
    let failed = last_attempted.filter(|_| tracker.connect_failed());
    for (index, &step) in steps.iter().enumerate().skip(steps.len().saturating_sub(STEPS_SHOWN)) {
        let is_running = tracker.job().is_some() && index + 1 == steps.len();
        let in_progress = is_running && !matches!(step, Step::OpeningPort | Step::CallUp);
        if in_progress {
            widgets::spinner_line(ui, text.step(step));
            continue;
        }
        let tone = match step {
            _ if failed == Some(index) && step != Step::CallUp => Tone::Bad,
            Step::Signal(signal) if signal.is_weak() => Tone::Warning,
            Step::AwaitingPort | Step::Redialling => Tone::Warning,
            _ => Tone::Good,
        };
        widgets::status_line(ui, tone, text.step(step), "");
    }
}
