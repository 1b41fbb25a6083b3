//! The "Clock and alarms" tab.

use eframe::egui::{Label, RichText, Ui};
use egui_material_icons::icons;
use jiff::civil::DateTime;

use super::status::alarm_list;
use super::{DlgPanel, run};
use crate::devices::dlg::{ClockSetting, DlgError, Snapshot};
use crate::gui::live::Live;
use crate::gui::page::activity;
use crate::gui::widgets::{self, Button, Tone};
use crate::gui::{Scene, theme};
use crate::link::{Clock, SystemClock};
use crate::stations::Station;
use crate::text::{Explain, Text, tr};
use crate::worker::DlgJob;

/// A drift of more than this many seconds is pointed out.
const NOTABLE_DRIFT: i64 = 60;

#[derive(Default)]
pub(super) struct ClockInput {
    date: String,
    time: String,
    source: Source,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Source {
    #[default]
    Typed,
    /// The boxes show when the button was pressed; the time that is set is the one at sending.
    Pc,
    /// The logger has been asked, and its answer will fill the boxes.
    AwaitingLogger,
}

impl ClockInput {
    pub fn offer(&mut self, snapshot: &Snapshot) {
        if let (Source::AwaitingLogger, Some(clock)) = (self.source, snapshot.clock) {
            self.fill(clock, Source::Typed);
        }
    }

    pub fn stop_waiting(&mut self) {
        if self.source == Source::AwaitingLogger {
            self.source = Source::Typed;
        }
    }

    fn fill(&mut self, time: DateTime, source: Source) {
        *self = Self {
            date: time.strftime("%d/%m/%Y").to_string(),
            time: time.strftime("%H:%M:%S").to_string(),
            source,
        };
    }

    fn setting(&self) -> Result<ClockSetting, DlgError> {
        if self.source == Source::Pc {
            Ok(ClockSetting::Now)
        } else {
            format!("{} {}", self.date.trim(), self.time.trim()).parse().map(ClockSetting::To)
        }
    }

    fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, station: &Station, live: &Live) {
        let (text, busy) = (scene.text, activity::busy(scene.text, live));
        ui.horizontal(|ui| {
            ui.set_height(theme::CONTROL_HEIGHT);
            for (value, name, hint) in [
                (&mut self.date, tr!(text, "clock-date"), tr!(text, "clock-date-hint")),
                (&mut self.time, tr!(text, "clock-time"), tr!(text, "clock-time-hint")),
            ] {
                let label = ui.label(name).id;
                if ui.add(widgets::text_field(value, &hint, 108.0)).labelled_by(label).changed() {
                    self.source = Source::Typed;
                }
            }
            if Button::new(tr!(text, "clock-from-pc")).icon(icons::ICON_COMPUTER).clicked(ui) {
                self.fill(SystemClock.civil(), Source::Pc);
            }
            if Button::new(tr!(text, "clock-from-logger"))
                .icon(icons::ICON_SENSORS)
                .unless(busy.clone())
                .clicked(ui)
            {
                self.source = Source::AwaitingLogger;
                run(scene, station, DlgJob::Status, String::new());
            }
        });
        let setting = self.setting();
        let unfilled = self.date.is_empty() || self.time.is_empty();
        let note = match &setting {
            Err(error) if !unfilled => {
                RichText::new(error.explain(text).remedy).small().color(theme::palette(ui).danger)
            }
            Ok(ClockSetting::Now) => theme::caption(tr!(text, "clock-note-pc")),
            _ => theme::caption(tr!(text, "clock-note")),
        };
        ui.add(Label::new(note).wrap());
        let button = Button::new(tr!(text, "clock-set"))
            .icon(icons::ICON_SCHEDULE)
            .unless(busy)
            .unless(setting.is_err().then(|| tr!(text, "clock-note")));
        if let (true, Ok(setting)) = (button.clicked(ui), setting) {
            run(scene, station, DlgJob::SetClock(setting), tr!(text, "clock-set-verb"));
        }
    }
}

impl DlgPanel {
    pub fn clock_tab(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, station: &Station, live: &Live) {
        let text = scene.text;
        widgets::card(ui, icons::ICON_SCHEDULE, &tr!(text, "dlg-clock"), |ui| {
            match &self.snapshot {
                Some(snapshot) => comparison(ui, text, snapshot),
                None => _ = ui.weak(tr!(text, "clock-unread")),
            }
            ui.add_space(4.0);
            self.clock.show(ui, scene, station, live);
        });
        widgets::card(ui, icons::ICON_NOTIFICATIONS, &tr!(text, "dlg-alarms"), |ui| {
            match &self.snapshot {
                Some(snapshot) => alarm_list(ui, text, snapshot.status, true),
                None => _ = ui.weak(tr!(text, "status-unread")),
            }
            if Button::new(tr!(text, "clear-alarms"))
                .icon(icons::ICON_NOTIFICATIONS_OFF)
                .unless(activity::busy(text, live))
                .clicked(ui)
            {
                run(scene, station, DlgJob::ClearAlarms, tr!(text, "clear-alarms-verb"));
            }
        });
    }
}

fn comparison(ui: &mut Ui, text: Text, snapshot: &Snapshot) {
    let mut figures = vec![
        (tr!(text, "dlg-logger"), text.logger_clock(snapshot)),
        (tr!(text, "clock-pc"), text.time(snapshot.pc_clock)),
    ];
    figures.extend(
        snapshot.drift().map(|drift| (tr!(text, "clock-difference"), text.duration(drift.unsigned_abs()))),
    );
    widgets::tiles(ui, &figures);
    if let Some(drift) = snapshot.drift() {
        widgets::marked(
            ui,
            if drift.as_secs().abs() > NOTABLE_DRIFT { Tone::Warning } else { Tone::Good },
            text.drift(drift),
            "",
        );
    }
}
