//! The Status tab: both channels live, inputs and outputs, the battery, the clock and the status bits.

use eframe::egui::{CollapsingHeader, Sides, Ui};
use egui_material_icons::icons;

use super::run;
use crate::devices::rtu::{Flag, Range, Scale, Snapshot};
use crate::engine::RtuJob;
use crate::gui::action::StationContext;
use crate::gui::clock::{ClockInput, ClockRequest};
use crate::gui::widgets::{self, Button, Tone, Trend};
use crate::gui::{activity, theme, true_values};
use crate::stations::Field;
use crate::text::{Text, tr};

const TREND_HEIGHT: f32 = 84.0;
/// A sister product uses 10,000 counts for full scale, and "15 bits and a sign" suggests 32,767.
const LIKELY_FULL_SCALES: [i32; 2] = [10_000, 32_767];

#[derive(Default)]
pub struct StatusTab {
    pub clock: ClockInput,
    trends: [Trend; 2],
    meter_reading: String,
}

impl StatusTab {
    pub fn on_event(&mut self, snapshot: &Snapshot) {
        self.clock.on_reading(snapshot.clock);
        self.trends.iter_mut().zip(snapshot.counts).for_each(|(trend, counts)| trend.push(counts.into()));
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, snapshot: Option<&Snapshot>) {
        let (text, tracker) = (cx.text, cx.tracker);
        let Some(snapshot) = snapshot else {
            return activity::connect_prompt(ui, cx, &tr!(text, "rtu-status-advice"));
        };
        let title = |channel: usize| {
            let range =
                snapshot.ranges[channel].map(|range| format!(" · ±{} {}", range.full_scale(), range.unit()));
            let name = tr!(text, "rtu-channel", number = channel + 1);
            (icons::ICON_SHOW_CHART, name + &range.unwrap_or_default())
        };
        widgets::card_row(ui, &[title(0), title(1)], |ui, channel| self.channel(ui, cx, snapshot, channel));
        true_values::show(ui, cx, &true_values::convert(cx, &snapshot.as_logged(cx.station.rtu().scales)));
        let titles = [
            (icons::ICON_TOGGLE_ON, tr!(text, "rtu-digital")),
            (icons::ICON_BATTERY_FULL, tr!(text, "rtu-battery")),
            (icons::ICON_SENSORS, tr!(text, "rtu-unit")),
        ];
        widgets::card_row(ui, &titles, |ui, index| match index {
            0 => {
                let can_switch = tracker.connected && tracker.job().is_none();
                ui.add_enabled_ui(can_switch, |ui| digital(ui, cx, snapshot));
            }
            1 => battery(ui, text, snapshot),
            _ => {
                let identity = format!("{}, {}", snapshot.code, snapshot.location);
                widgets::fact(ui, &tr!(text, "rtu-code-and-place"), identity);
                widgets::fact(ui, &tr!(text, "firmware"), snapshot.firmware.to_string());
                widgets::fact(ui, &tr!(text, "rtu-days-running"), snapshot.days_running.to_string());
            }
        });
        if !tracker.connected || tracker.error().is_some() {
            ui.add_space(-6.0);
            ui.label(theme::caption(tr!(text, "status-as-of", time = text.time(snapshot.clock.pc))));
        }
        widgets::card(ui, icons::ICON_SCHEDULE, &tr!(text, "clock"), |ui| {
            match self.clock.show(ui, cx, Some(snapshot.clock)) {
                Some(ClockRequest::Read) => run(cx, RtuJob::Status, String::new()),
                Some(ClockRequest::Set(setting)) => {
                    run(cx, RtuJob::SetClock(setting), tr!(text, "clock-set-verb"))
                }
                None => {}
            }
        });
        let header = CollapsingHeader::new(tr!(text, "status-all-bits", word = snapshot.status.to_string()))
            .id_salt("bits");
        header.show_unindented(ui, |ui| {
            widgets::even_row(ui, 2, 2, |ui, half| {
                for &flag in Flag::ALL.chunks(6).nth(half).unwrap_or_default() {
                    let state = if snapshot.has(flag) { tr!(text, "rtu-yes") } else { tr!(text, "rtu-no") };
                    widgets::fact(ui, &text.rtu_flag(flag), state);
                }
            });
        });
    }

    fn channel(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, snapshot: &Snapshot, channel: usize) {
        let station = cx.station;
        let (text, counts, scale) =
            (cx.text, snapshot.counts[channel], snapshot.valid(station.rtu().scales)[channel]);
        let Some(range) = snapshot.ranges[channel] else {
            return match snapshot.sampling.unlisted_range(channel) {
                Some(code) => self.unlisted_channel(ui, text, channel, counts, code),
                None => _ = ui.weak(tr!(text, "rtu-channel-off")),
            };
        };
        let figure = |ui: &mut Ui| {
            ui.label(theme::title(text.rtu_level(counts.into(), scale)));
            let note = if scale.is_some() {
                tr!(text, "rtu-counts", counts = counts.to_string())
            } else {
                tr!(text, "rtu-counts-only")
            };
            widgets::one_line_note(ui, note);
        };
        Sides::new()
            .height(theme::CONTROL_HEIGHT)
            .shrink_left()
            .show(ui, figure, |ui| self.scale_button(ui, cx, channel, (range, counts)));
        let name = tr!(text, "rtu-channel", number = channel + 1);
        // A meter's leads may be the other way round, and the greater value still belongs on top.
        let sign = scale.map_or(1.0, |scale| scale.apply(1).signum());
        let tick = |height: f64| text.rtu_level((height * sign) as i64, scale);
        self.trends[channel].scaled(sign).show(ui, text, &name, [TREND_HEIGHT, 1.0], tick);
    }

    fn scale_button(
        &mut self,
        ui: &mut Ui,
        cx: &mut StationContext<'_>,
        channel: usize,
        (range, counts): (Range, i16),
    ) {
        let (text, station) = (cx.text, cx.station);
        let scale = station.rtu().scales[channel].filter(|scale| scale.range == range);
        widgets::popup_button(ui, Button::new(tr!(text, "rtu-scale")), |ui| {
            if let Some(chosen) = self.choose_scale(ui, text, range, counts, scale) {
                let value = chosen.map(|scale| scale.to_string()).unwrap_or_default();
                cx.update_station(station, [([Field::Scale1, Field::Scale2][channel], value)]);
                ui.close();
            }
        });
    }

    /// A scale belongs to a range, which is known from the unit or else from the scale that is saved.
    pub fn scales_card(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, snapshot: Option<&Snapshot>) {
        let (text, scales) = (cx.text, cx.station.rtu().scales);
        widgets::card(ui, icons::ICON_EDIT_NOTE, &tr!(text, "channels-logged"), |ui| {
            widgets::note(ui, tr!(text, "rtu-scales-note"));
            for (channel, scale) in scales.into_iter().enumerate() {
                let live =
                    snapshot.and_then(|snapshot| Some((snapshot.ranges[channel]?, snapshot.counts[channel])));
                let worth = |scale| {
                    tr!(
                        text,
                        "rtu-scale-preset",
                        counts = text.count(1000),
                        value = text.rtu_level(1000, Some(scale))
                    )
                };
                widgets::form_row(ui, &tr!(text, "rtu-channel", number = channel + 1), Ok(""), |ui, _| {
                    ui.label(scale.map_or_else(|| tr!(text, "rtu-counts-only"), worth));
                    match live.or(scale.map(|scale| (scale.range, 0))) {
                        Some(known) => {
                            _ = ui.push_id(channel, |ui| self.scale_button(ui, cx, channel, known))
                        }
                        None => widgets::one_line_note(ui, tr!(text, "channels-logged-connect")),
                    }
                });
            }
        });
    }

    /// Draws a channel whose range code is undocumented, and which therefore has counts but no scale.
    fn unlisted_channel(&mut self, ui: &mut Ui, text: Text, channel: usize, counts: i16, code: u16) {
        widgets::control_row(ui, |ui| {
            ui.label(theme::title(tr!(text, "rtu-counts", counts = counts.to_string())));
            widgets::one_line_note(ui, tr!(text, "rtu-range-unlisted", code = code.to_string()));
        });
        let name = tr!(text, "rtu-channel", number = channel + 1);
        let tick = |height: f64| text.rtu_level(height as i64, None);
        self.trends[channel].show(ui, text, &name, [TREND_HEIGHT, 1.0], tick);
    }

    /// The inner `None` is the choice to go back to counts.
    fn choose_scale(
        &mut self,
        ui: &mut Ui,
        text: Text,
        range: Range,
        counts: i16,
        current: Option<Scale>,
    ) -> Option<Option<Scale>> {
        ui.set_max_width(360.0);
        ui.vertical(|ui| widgets::note(ui, tr!(text, "rtu-scale-why")));
        let mut chosen = None;
        widgets::control_row(ui, |ui| {
            let label = tr!(text, "rtu-scale-meter", unit = range.unit());
            widgets::labelled_field(ui, &label, &mut self.meter_reading, "", 80.0);
            let reading = self.meter_reading.trim().replace(',', ".").parse().ok();
            let measured = reading.and_then(|value| Scale::new(range, counts.into(), value));
            let disabled_reason =
                measured.is_none().then(|| tr!(text, "rtu-scale-needs", counts = Scale::LEAST_COUNTS));
            if Button::new(tr!(text, "rtu-scale-calibrate")).disabled_if(disabled_reason).clicked(ui) {
                chosen = Some(measured);
            }
        });
        let preset = |full: i32| {
            let value = format!("{} {}", range.full_scale(), range.unit());
            (
                Scale::new(range, full, range.full_scale()),
                tr!(text, "rtu-scale-preset", counts = text.count(full.unsigned_abs().into()), value = value),
            )
        };
        let presets = LIKELY_FULL_SCALES.map(preset);
        let custom = current.filter(|_| presets.iter().all(|(scale, _)| *scale != current)).map(|custom| {
            let value = text.rtu_level(1000, Some(custom));
            (current, tr!(text, "rtu-scale-preset", counts = text.count(1000), value = value))
        });
        for (scale, words) in custom.into_iter().chain(presets).chain([(None, tr!(text, "rtu-scale-forget"))])
        {
            if ui.radio(scale == current, words).clicked() {
                chosen = Some(scale);
            }
        }
        chosen
    }
}

fn digital(ui: &mut Ui, cx: &mut StationContext<'_>, snapshot: &Snapshot) {
    let text = cx.text;
    for (states, is_output) in [(&snapshot.inputs[..], false), (&snapshot.outputs, true)] {
        ui.horizontal(|ui| {
            let heading = if is_output { tr!(text, "rtu-outputs") } else { tr!(text, "rtu-inputs") };
            let width = ui.weak(heading).rect.width();
            ui.add_space((58.0 - width).max(0.0));
            for (index, &on) in states.iter().enumerate() {
                let name = if is_output {
                    tr!(text, "rtu-output", number = index + 1)
                } else {
                    tr!(text, "rtu-input", number = index + 1)
                };
                if widgets::led(ui, (index + 1).to_string(), &name, on, is_output) {
                    run(cx, RtuJob::Switch(index, !on), String::new());
                }
            }
        });
    }
    ui.label(theme::caption(tr!(text, "rtu-outputs-note")));
}

fn battery(ui: &mut Ui, text: Text, snapshot: &Snapshot) {
    ui.label(theme::title(format!("{} V", text.decimal(snapshot.battery_volts(), 1))));
    if snapshot.has(Flag::BATTERY_LOW) {
        widgets::problem(ui, Tone::Warning, text.problem("rtu-alarm-battery-low", &[]));
    } else {
        widgets::status_line(ui, Tone::Good, tr!(text, "rtu-battery-good"), "");
    }
}
