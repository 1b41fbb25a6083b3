//! The Status tab: the logger, its card, its alarms, and the latest values.

use eframe::egui::{CollapsingHeader, Label, RichText, Ui};
use egui_material_icons::icons;
use strum::IntoEnumIterator;

use super::DlgPanel;
use crate::devices::dlg::{Alarm, Area, CardState, Snapshot, Status};
use crate::gui::action::StationContext;
use crate::gui::theme;
use crate::gui::tracker::JobTracker;
use crate::gui::widgets::{self, Tone};
use crate::logfile::is_unconnected;
use crate::text::{Explain, Text, tr};

impl DlgPanel {
    pub fn status_tab(&self, ui: &mut Ui, cx: &StationContext<'_>) {
        let text = cx.text;
        if self.snapshot.is_none() && cx.health.latest.is_none() {
            return widgets::card(ui, icons::ICON_SENSORS, &tr!(text, "dlg-logger"), |ui| {
                let advice = if cx.tracker.job().is_some() {
                    tr!(text, "job-awaiting-reply")
                } else {
                    tr!(text, "status-first-advice")
                };
                widgets::empty_state(ui, icons::ICON_DOWNLOAD, &tr!(text, "status-none-yet"), &advice);
            });
        }
        match &self.snapshot {
            Some(snapshot) => logger_cards(ui, text, snapshot, cx.tracker),
            None => widgets::card(ui, icons::ICON_SENSORS, &tr!(text, "dlg-logger"), |ui| {
                _ = ui.weak(tr!(text, "status-unread"))
            }),
        }
        values_card(ui, cx);
        if let Some(snapshot) = &self.snapshot {
            let header =
                CollapsingHeader::new(tr!(text, "status-all-bits", word = snapshot.status.0.to_string()))
                    .id_salt("bits");
            header.show_unindented(ui, |ui| all_bits(ui, text, snapshot.status));
        }
    }
}

fn values_card(ui: &mut Ui, cx: &StationContext<'_>) {
    let text = cx.text;
    let Some(latest) = &cx.health.latest else {
        return widgets::card(ui, icons::ICON_THERMOSTAT, &tr!(text, "values"), |ui| {
            _ = ui.weak(tr!(text, "values-none"))
        });
    };
    let title = format!("{} · {}", tr!(text, "values"), text.stamp(latest.time));
    let value = |name: &String| {
        latest
            .readings
            .iter()
            .find(|reading| reading.channel == *name)
            .map_or_else(|| "–".to_owned(), |reading| text.reading(reading))
    };
    let connected = latest.columns.iter().filter(|column| !is_unconnected(&column.name));
    let figures: Vec<_> = connected.map(|column| (column.name.clone(), value(&column.name))).collect();
    widgets::card(ui, icons::ICON_THERMOSTAT, &title, |ui| widgets::tiles(ui, &figures));
}

fn logger_cards(ui: &mut Ui, text: Text, snapshot: &Snapshot, tracker: &JobTracker) {
    let titles = [
        (icons::ICON_SENSORS, tr!(text, "dlg-logger")),
        (icons::ICON_SD_CARD, tr!(text, "memory-card")),
        (icons::ICON_NOTIFICATIONS, tr!(text, "dlg-alarms")),
    ];
    widgets::card_row(ui, &titles, |ui, index| match index {
        0 => {
            ui.add(Label::new(&snapshot.hardware).truncate());
            widgets::fact(ui, &tr!(text, "firmware"), &snapshot.firmware);
            widgets::fact(ui, &tr!(text, "clock"), text.device_time(snapshot.clock));
            if let Some(drift) = snapshot.drift() {
                ui.add(Label::new(RichText::new(text.drift(drift)).weak()).wrap());
            }
        }
        1 => {
            let state = snapshot.status.card();
            let (tone, alarm) = match state {
                CardState::Present => (Tone::Good, None),
                CardState::NearlyFull => (Tone::Warning, Some(Alarm::CardNearlyFull)),
                CardState::Full => (Tone::Bad, Some(Alarm::CardFull)),
                CardState::Missing => (Tone::Bad, Some(Alarm::CardMissing)),
            };
            let advice =
                alarm.map_or_else(|| tr!(text, "status-card-has-room"), |alarm| alarm.explain(text).remedy);
            widgets::status_line(ui, tone, text.card_state(state), &advice);
        }
        _ => alarm_list(ui, text, snapshot.status, false),
    });
    let refreshing = tracker.connected && tracker.error().is_none();
    let time = text.time(snapshot.pc_clock);
    ui.add_space(-6.0);
    let age =
        if refreshing { tr!(text, "status-refreshing") } else { tr!(text, "status-as-of", time = time) };
    ui.label(theme::caption(age));
    ui.add_space(4.0);
}

pub(super) fn alarm_list(ui: &mut Ui, text: Text, status: Status, with_advice: bool) {
    for alarm in status.alarms().map(|alarm| alarm.explain(text)) {
        widgets::status_line(ui, Tone::Warning, alarm.what, if with_advice { &alarm.remedy } else { "" });
    }
    for bit in status.undocumented_bits() {
        widgets::status_line(ui, Tone::Neutral, tr!(text, "dlg-undocumented-bit", bit = bit), "");
    }
    if status.alarms().next().is_none() {
        widgets::status_line(ui, Tone::Good, tr!(text, "dlg-no-alarms"), "");
    }
}

fn all_bits(ui: &mut Ui, text: Text, status: Status) {
    let areas = [Area::General, Area::Storage, Area::Communication];
    let titles = [
        (icons::ICON_MEMORY, tr!(text, "status-general")),
        (icons::ICON_SD_CARD, tr!(text, "status-storage")),
        (icons::ICON_CABLE, tr!(text, "status-communication")),
    ];
    widgets::card_row(ui, &titles, |ui, index| {
        for alarm in Alarm::iter().filter(|alarm| alarm.area() == areas[index]) {
            if status.has(alarm) {
                widgets::status_line(ui, Tone::Warning, alarm.explain(text).what, "");
            } else {
                widgets::status_line(ui, Tone::Good, text.alarm_absent(alarm), "");
            }
        }
    });
}
