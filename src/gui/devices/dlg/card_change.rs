//! Changing the logger's card, step by step, so that the station keeps one history across both.

use eframe::egui::Ui;
use egui_material_icons::icons;

use super::{DOWNLOAD, import_button};
use crate::devices::dlg::{DownloadReport, Plan, Start};
use crate::engine::{DlgJob, Job, JobError};
use crate::gui::action::StationContext;
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::text::tr;

const CARRY_ON: Plan = Plan { start: Start::OverIfNewCard, ..DOWNLOAD };

/// The steps come in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    #[default]
    FetchRest,
    Swap,
    ImportOld,
}

#[derive(Default)]
pub struct CardChange {
    step: Step,
    /// The first step may have been skipped, and then gets no tick.
    has_fetched_rest: bool,
    /// The logger was found with the old card when it should have had the new one.
    still_old_card: bool,
}

impl CardChange {
    pub fn on_finished(&mut self, job: &Job, outcome: &Result<(), JobError>, report: &DownloadReport) {
        let Job::Dlg(DlgJob::Download(plan)) = job else { return };
        if report.set_aside.is_some() {
            self.step = Step::ImportOld;
        } else if outcome.is_ok() {
            self.step = self.step.max(Step::Swap);
            self.has_fetched_rest |= self.step == Step::Swap;
        }
        self.still_old_card =
            outcome.is_ok() && plan.start == Start::OverIfNewCard && self.step == Step::Swap;
    }

    /// Returns whether the user has finished with it.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) -> bool {
        let (text, mut is_closed) = (cx.text, false);
        widgets::card(ui, icons::ICON_SD_CARD, &tr!(text, "dlg-change-title"), |ui| {
            for (number, (step, id)) in
                [(Step::FetchRest, "fetch"), (Step::Swap, "swap"), (Step::ImportOld, "old")]
                    .into_iter()
                    .enumerate()
            {
                let words = text.problem(&format!("dlg-change-{id}"), &[]);
                let title = format!("{}. {}", number + 1, words.what);
                if step < self.step && (step != Step::FetchRest || self.has_fetched_rest) {
                    widgets::status_line(ui, Tone::Good, title, "");
                } else if step != self.step {
                    indented(ui, |ui| _ = ui.weak(title));
                } else {
                    widgets::status_line(ui, Tone::Neutral, theme::strong(title), &words.remedy);
                    indented(ui, |ui| is_closed = self.buttons(ui, cx));
                    if self.still_old_card {
                        widgets::problem(ui, Tone::Warning, text.problem("dlg-change-same", &[]));
                    }
                }
            }
        });
        is_closed
    }

    fn buttons(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) -> bool {
        let text = cx.text;
        let mut download = |ui: &mut Ui, label: String, plan: Plan| {
            if Button::new(label).icon(icons::ICON_DOWNLOAD).disabled_if(cx.busy_reason()).clicked(ui) {
                cx.submit(Job::Dlg(DlgJob::Download(plan)));
            }
        };
        match self.step {
            Step::FetchRest => {
                download(ui, tr!(text, "dlg-change-fetch-verb"), DOWNLOAD);
                if Button::new(tr!(text, "dlg-change-skip")).clicked(ui) {
                    self.step = Step::Swap;
                }
            }
            Step::Swap => download(ui, tr!(text, "dlg-change-swap-verb"), CARRY_ON),
            Step::ImportOld => import_button(ui, cx, tr!(text, "dlg-change-old-verb")),
        }
        let close = if self.step == Step::ImportOld { tr!(text, "close") } else { tr!(text, "cancel") };
        Button::new(close).quiet().clicked(ui)
    }
}

/// Lines `content` up with the words of a step that has an icon.
fn indented(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    ui.horizontal_wrapped(|ui| {
        ui.add_space(theme::ICON_SIZE + ui.spacing().item_spacing.x);
        content(ui);
    });
}
