//! The Values tab: each channel's latest value with its trend. Also the form for the names that go into the log.

use std::time::Duration;

use eframe::egui::{Label, Sides, Ui};
use egui_material_icons::icons;

use crate::devices::babuc::{self, ChannelNames};
use crate::gui::action::{StationAction, StationContext};
use crate::gui::widgets::{self, Button, Tone, Trend};
use crate::gui::{activity, theme, true_values};
use crate::logfile::Reading;
use crate::stations::{Field, InputError, Station};
use crate::text::{Explain, tr};

const LEAST_WIDTH: f32 = 236.0;
const TREND_HEIGHT: f32 = 70.0;
const INTERVALS: [u64; 6] = [2, 10, 60, 300, 600, 3600];

pub struct ValuesTab {
    /// A row is recorded this often.
    pub every: Duration,
    channels: Vec<(f32, Trend)>,
    /// Each channel has a name and a unit, as typed.
    names: Vec<[String; 2]>,
}

impl ValuesTab {
    pub fn new(station: &Station) -> Self {
        let saved = station.babuc().channels.to_string();
        let names = saved.lines().map(|name| ChannelNames::parts(name).map(str::to_owned)).collect();
        Self { every: Duration::from_secs(10), channels: Vec::new(), names }
    }

    pub fn on_values(&mut self, values: &[f32]) {
        // No real unit has more channels than a log can hold.
        self.channels.resize_with(values.len().min(crate::logfile::MOST_CHANNELS), Default::default);
        for ((latest, trend), &value) in self.channels.iter_mut().zip(values) {
            *latest = value;
            if value.is_finite() {
                trend.push(value.into());
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, tracker) = (cx.text, cx.tracker);
        if self.channels.is_empty() {
            return activity::connect_prompt(ui, cx, &tr!(text, "babuc-values-advice"));
        }
        let names = &cx.station.babuc().channels;
        let raw = |channel: usize, value: f32| babuc::as_logged(&names.name(channel), value);
        let all: Vec<Reading> =
            self.channels.iter().enumerate().map(|(channel, (value, _))| raw(channel, *value)).collect();
        let converted = true_values::convert(cx, &all);
        let column_count = ((ui.available_width() / LEAST_WIDTH) as usize).max(1);
        ui.add_enabled_ui(tracker.connected && tracker.error().is_none(), |ui| {
            for (row, channels) in self.channels.chunks(column_count).enumerate() {
                widgets::even_row(ui, column_count, channels.len(), |ui, column| {
                    let (channel, (_, trend)) = (row * column_count + column, &channels[column]);
                    let [name, unit] = ChannelNames::parts(&converted[channel].channel);
                    let figure =
                        theme::figure(format!("{} {unit}", text.reading(&converted[channel])).trim_end());
                    let tick = |value: f64| {
                        text.reading(&true_values::convert(cx, &[raw(channel, value as f32)])[0])
                    };
                    Sides::new().shrink_left().show(
                        ui,
                        |ui| ui.add(Label::new(theme::strong(name)).truncate()),
                        |ui| ui.label(figure),
                    );
                    ui.push_id((row, column), |ui| trend.show(ui, text, name, [TREND_HEIGHT, 0.02], tick));
                });
            }
            true_values::show(ui, cx, &converted[all.len()..]);
        });
        widgets::control_row(ui, |ui| {
            if let Some(rows) = tracker.recorded_rows {
                let recorded = tr!(text, "rows-recorded", rows = rows, count = text.count(rows));
                return widgets::status_line(ui, Tone::Good, recorded, "");
            }
            let name = tr!(text, "babuc-record-every");
            let words = |every: Duration| text.duration(every).replace(" 0 s", "").replace(" 0 min", "");
            ui.label(&name);
            widgets::combo(ui, &name, 90.0, &mut self.every, INTERVALS.map(Duration::from_secs), words);
        });
        let no_file = cx.station.file.is_none().then(|| tr!(text, "download-needs-file"));
        if Button::new(tr!(text, "babuc-names")).icon(icons::ICON_TUNE).disabled_if(no_file).clicked(ui) {
            let station = cx.station;
            cx.station_action(station, StationAction::ShowChannels);
        }
    }

    pub fn names_form(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, station) = (cx.text, cx.station);
        widgets::note(
            ui,
            if self.names.is_empty() && self.channels.is_empty() {
                tr!(text, "channels-logged-connect")
            } else {
                tr!(text, "channels-logged-names")
            },
        );
        self.names.resize(self.names.len().max(self.channels.len()), Default::default());
        for (index, [name, unit]) in self.names.iter_mut().enumerate() {
            widgets::form_row(ui, &tr!(text, "rtu-channel", number = index + 1), Ok(""), |ui, label| {
                ui.add(widgets::text_field(name, &format!("CH{}", index + 1), 220.0)).labelled_by(label);
                widgets::labelled_field(ui, &tr!(text, "babuc-unit"), unit, "", 80.0);
            });
        }
        let joined = |(index, [name, unit]): (usize, &[String; 2])| match (name.trim(), unit.trim()) {
            (name, "") => name.to_owned(),
            ("", unit) => format!("CH{}({unit})", index + 1),
            (name, unit) => format!("{name}({unit})"),
        };
        let typed = self.names.iter().enumerate().map(joined).collect::<Vec<_>>().join("\n");
        let disabled_reason = match typed.parse::<ChannelNames>() {
            Ok(names) => (names == station.babuc().channels).then(|| tr!(text, "form-unchanged")),
            Err(()) => Some(InputError::TooLong(ChannelNames::MAX_LENGTH).explain(text).remedy),
        };
        if Button::new(tr!(text, "form-save"))
            .icon(icons::ICON_CHECK)
            .disabled_if(disabled_reason)
            .clicked(ui)
        {
            cx.update_station(station, [(Field::Channel, typed)]);
        }
    }
}
