//! A device's clock beside the PC's, and setting it.

use eframe::egui::Ui;
use egui_material_icons::icons;
use jiff::civil::DateTime;

use super::action::StationContext;
use super::widgets::{self, Button, Tone};
use crate::devices::clock::{BadTime, ClockReading, ClockSetting};
use crate::engine::ClockWarning;
use crate::link::{Clock, SystemClock};
use crate::stations::Station;
use crate::text::{Explain, Text, tr};

/// A drift of more than this many seconds is pointed out.
const NOTABLE_DRIFT: i64 = 60;

pub enum ClockRequest {
    Read,
    Set(ClockSetting),
}

#[derive(Default)]
pub struct ClockInput {
    date: String,
    time: String,
    source: TimeSource,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum TimeSource {
    #[default]
    Typed,
    /// The fields show when the button was pressed, but the device is set to the PC's time at sending.
    Pc,
    /// The device has been asked, and its answer will fill the boxes.
    AwaitingDevice,
}

impl ClockInput {
    pub fn on_reading(&mut self, reading: ClockReading) {
        if let (TimeSource::AwaitingDevice, Some(clock)) = (self.source, reading.device) {
            self.fill(clock, TimeSource::Typed);
        }
    }

    pub fn stop_waiting(&mut self) {
        if self.source == TimeSource::AwaitingDevice {
            self.source = TimeSource::Typed;
        }
    }

    fn fill(&mut self, time: DateTime, source: TimeSource) {
        *self = Self {
            date: time.strftime("%d/%m/%Y").to_string(),
            time: time.strftime("%H:%M:%S").to_string(),
            source,
        };
    }

    fn setting(&self) -> Result<ClockSetting, BadTime> {
        if self.source == TimeSource::Pc {
            Ok(ClockSetting::Now)
        } else {
            format!("{} {}", self.date.trim(), self.time.trim()).parse().map(ClockSetting::To)
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &StationContext<'_>,
        reading: Option<ClockReading>,
    ) -> Option<ClockRequest> {
        let (text, station) = (cx.text, cx.station);
        match reading {
            Some(reading) => comparison(ui, text, station, reading),
            None => _ = ui.weak(tr!(text, "clock-unread")),
        }
        ui.add_space(4.0);
        let mut request = None;
        widgets::control_row(ui, |ui| {
            for (value, name, hint) in [
                (&mut self.date, tr!(text, "clock-date"), tr!(text, "clock-date-hint")),
                (&mut self.time, tr!(text, "clock-time"), tr!(text, "clock-time-hint")),
            ] {
                if widgets::labelled_field(ui, &name, value, &hint, 108.0).changed() {
                    self.source = TimeSource::Typed;
                }
            }
            if Button::new(tr!(text, "clock-from-pc")).icon(icons::ICON_COMPUTER).clicked(ui) {
                self.fill(station.time_at(&SystemClock.zoned()), TimeSource::Pc);
            }
            let from_device = Button::new(tr!(text, "clock-from-device")).icon(icons::ICON_SENSORS);
            if from_device.disabled_if(cx.busy_reason()).clicked(ui) {
                self.source = TimeSource::AwaitingDevice;
                request = Some(ClockRequest::Read);
            }
        });
        let setting = self.setting();
        let unfilled = self.date.is_empty() || self.time.is_empty();
        match &setting {
            Err(error) if !unfilled => widgets::error_note(ui, error.explain(text).remedy),
            Ok(ClockSetting::Now) => widgets::note(ui, tr!(text, "clock-note-pc")),
            _ => widgets::note(ui, tr!(text, "clock-note")),
        }
        let button =
            Button::new(tr!(text, "clock-set")).icon(icons::ICON_SCHEDULE).disabled_if(cx.busy_reason());
        button.submit(ui, setting.map_err(|_| tr!(text, "clock-note"))).map(ClockRequest::Set).or(request)
    }
}

pub fn drift_tone(ahead: jiff::SignedDuration) -> Tone {
    if ahead.as_secs().abs() > NOTABLE_DRIFT { Tone::Warning } else { Tone::Good }
}

fn comparison(ui: &mut Ui, text: Text, station: &Station, reading: ClockReading) {
    let pc = if station.standard_time { tr!(text, "clock-pc-standard") } else { tr!(text, "clock-pc") };
    let mut figures =
        vec![(tr!(text, "field-kind"), text.device_time(reading.device)), (pc, text.time(reading.pc))];
    if let Some(drift) = reading.drift() {
        figures.push((tr!(text, "clock-difference"), text.duration(drift.unsigned_abs())));
    }
    widgets::tiles(ui, &figures);
    if let Some(drift) = reading.drift() {
        widgets::status_line(ui, drift_tone(drift), text.drift(drift), "");
    } else {
        widgets::problem(ui, Tone::Warning, ClockWarning::NoDate.explain(text));
    }
}
