//! The "Clock and alarms" tab.

use eframe::egui::Ui;
use egui_material_icons::icons;

use super::status::alarm_list;
use super::{DlgPanel, run};
use crate::devices::dlg::Snapshot;
use crate::engine::DlgJob;
use crate::gui::action::StationContext;
use crate::gui::clock::ClockRequest;
use crate::gui::widgets::{self, Button};
use crate::text::tr;

impl DlgPanel {
    pub fn clock_tab(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        widgets::card(ui, icons::ICON_SCHEDULE, &tr!(text, "clock"), |ui| {
            let reading = self.snapshot.as_ref().map(Snapshot::clock_reading);
            match self.clock.show(ui, cx, reading) {
                Some(ClockRequest::Read) => run(cx, DlgJob::Status, String::new()),
                Some(ClockRequest::Set(setting)) => {
                    run(cx, DlgJob::SetClock(setting), tr!(text, "clock-set-verb"))
                }
                None => {}
            }
        });
        widgets::card(ui, icons::ICON_NOTIFICATIONS, &tr!(text, "dlg-alarms"), |ui| {
            match &self.snapshot {
                Some(snapshot) => alarm_list(ui, text, snapshot.status, true),
                None => _ = ui.weak(tr!(text, "status-unread")),
            }
            let clear = Button::new(tr!(text, "clear-alarms")).icon(icons::ICON_NOTIFICATIONS_OFF);
            if clear.disabled_if(cx.busy_reason()).clicked(ui) {
                run(cx, DlgJob::ClearAlarms, tr!(text, "clear-alarms-verb"));
            }
        });
    }
}
