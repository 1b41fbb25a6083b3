//! The Schedule tab: what needs attention, how the station is collected, and its history.

use eframe::egui::{Align, Grid, Label, Layout, Ui};
use egui_material_icons::icons;
use jiff::ZonedDateTime;

use super::Page;
use crate::gui::action::{StationAction, UiContext};
use crate::gui::widgets::{self, Button, Tone};
use crate::gui::{activity, theme};
use crate::link::{Clock, SystemClock};
use crate::store::{CollectionRecord, Outcome};
use crate::text::{Text, tr};

impl Page {
    pub(super) fn schedule_tab(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>) {
        let (text, now, health) = (cx.text, SystemClock.zoned(), &self.health);
        if !self.station.can_be_collected() {
            let advice = tr!(text, "download-needs-file");
            return widgets::empty_state(
                ui,
                icons::ICON_EVENT_REPEAT,
                &tr!(text, "error-needs-file"),
                &advice,
            );
        }
        let concerns = health.concerns(&self.station, &now);
        // Without an id of its own, a card that comes or goes would take the focus from the form.
        ui.push_id("concerns", |ui| {
            if !concerns.is_empty() {
                widgets::card(ui, icons::ICON_NOTIFICATIONS, &tr!(text, "state-attention"), |ui| {
                    activity::concerns(ui, text, &self.station, &concerns)
                });
            }
        });
        let columns = health.latest.iter().flat_map(|latest| &latest.columns);
        let channels: Vec<&str> = columns.map(|column| column.name.as_str()).collect();
        self.form.show_collection(ui, cx, &channels);
        widgets::card(ui, icons::ICON_HISTORY, &tr!(text, "history"), |ui| {
            ui.horizontal(|ui| {
                let waiting = self.is_queued.then(|| self.queued_reason(text));
                let button = Button::new(tr!(text, "collect-now")).icon(icons::ICON_DOWNLOAD);
                if button.disabled_if(self.tracker.busy_reason(text)).disabled_if(waiting).clicked(ui) {
                    cx.station_action(&self.station, StationAction::Collect);
                }
                if let Some(next) = health.next_collection(&self.station, &now) {
                    ui.weak(format!("{}: {}", tr!(text, "overview-next"), text.next_collection(next, &now)));
                }
            });
            history(ui, text, &health.history.records, !self.station.kind().is_watched(), &now);
        });
    }
}

/// Nothing is downloaded from a watched file, so its history has no sizes.
fn history(ui: &mut Ui, text: Text, records: &[CollectionRecord], has_sizes: bool, now: &ZonedDateTime) {
    if records.is_empty() {
        ui.weak(tr!(text, if has_sizes { "history-empty" } else { "watched-history-empty" }));
        return;
    }
    let right = |ui: &mut Ui, words| {
        ui.allocate_ui_with_layout([84.0, 20.0].into(), Layout::right_to_left(Align::Center), |ui| {
            ui.set_min_width(84.0);
            ui.label(words)
        });
    };
    Grid::new("history").num_columns(3 + usize::from(has_sizes)).spacing([18.0, 6.0]).striped(true).show(
        ui,
        |ui| {
            ui.label(theme::caption(tr!(text, "history-when")));
            right(ui, theme::caption(tr!(text, "history-length")));
            if has_sizes {
                right(ui, theme::caption(tr!(text, "download-bytes")));
            }
            ui.label(theme::caption(tr!(text, "history-result")));
            ui.end_row();
            for record in records.iter().rev() {
                ui.label(text.time(now.time_zone().to_datetime(record.start)));
                right(ui, text.duration(record.length()).into());
                if has_sizes {
                    right(ui, text.size(record.bytes).into());
                }
                ui.horizontal(|ui| {
                    let tone = match record.result {
                        result if result.is_failure() => Tone::Bad,
                        _ if !record.warnings.is_empty() => Tone::Warning,
                        Outcome::Done => Tone::Good,
                        _ => Tone::Neutral,
                    };
                    tone.show_icon(ui);
                    let label = ui.add(Label::new(text.record(record)).truncate());
                    if let Some(problem) = text.problems_of(record) {
                        label.on_hover_text(problem.remedy);
                    }
                });
                ui.end_row();
            }
        },
    );
}
