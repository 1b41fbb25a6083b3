//! The rows of a channel's form that hold one calibration, as typed.

use eframe::egui::{Id, Popup, Ui};
use egui_material_icons::icons;

use crate::analysis::{Calibration, ChannelError, SIGNALS, Scale, ValueRange, parse_number};
use crate::gui::widgets::{self, Button};
use crate::logfile::Period;
use crate::text::{Explain, Text, tr};

const NUMBER_WIDTH: f32 = 52.0;

#[derive(Clone, Default)]
pub struct CalibrationRows {
    /// The first calibration has no time.
    pub from: Option<String>,
    /// Each point has a raw reading and its value.
    points: [[String; 2]; 2],
    offset: String,
    valid: [String; 2],
}

fn optional<T>(
    typed: &str,
    parse: impl Fn(&str) -> Result<T, ChannelError>,
) -> Result<Option<T>, ChannelError> {
    (!typed.trim().is_empty()).then(|| parse(typed)).transpose()
}

impl CalibrationRows {
    pub fn of(text: Text, Calibration { from, scale, offset, valid }: &Calibration) -> Self {
        let typed = |number: Option<f64>| number.map(|number| text.exact(number)).unwrap_or_default();
        let ValueRange(bounds) = valid.unwrap_or_default();
        Self {
            from: from.map(|from| text.time(from)),
            points: [0, 1].map(|point| {
                [scale.map(|scale| scale.raw[point]), scale.map(|scale| scale.values[point])].map(typed)
            }),
            offset: typed(*offset),
            valid: [bounds.least, bounds.most].map(typed),
        }
    }

    fn scale(&self) -> Result<Option<Scale>, ChannelError> {
        if self.points.iter().flatten().all(|typed| typed.trim().is_empty()) {
            return Ok(None);
        }
        let number = |typed: &String| optional(typed, parse_number)?.ok_or(ChannelError::Scale);
        let [[first_raw, first_value], [last_raw, last_value]] = &self.points;
        Scale::new([number(first_raw)?, number(last_raw)?], [number(first_value)?, number(last_value)?])
            .map(Some)
    }

    fn valid(&self) -> Result<Option<ValueRange>, ChannelError> {
        ValueRange::between(&self.valid[0], &self.valid[1])
            .map(|range| Some(range).filter(|range| *range != ValueRange::default()))
    }

    fn start(&self) -> Result<Option<jiff::civil::DateTime>, ChannelError> {
        let parse = |typed: &String| {
            Period::between(typed, typed).filter(|_| !typed.trim().is_empty()).ok_or(ChannelError::NotePeriod)
        };
        self.from.as_ref().map(|typed| parse(typed).map(|period| period.from.civil())).transpose()
    }

    pub fn validate(&self) -> Result<Calibration, ChannelError> {
        Ok(Calibration {
            from: self.start()?,
            scale: self.scale()?,
            offset: optional(&self.offset, parse_number)?,
            valid: self.valid()?,
        })
    }

    /// Returns whether the user wants a dated calibration removed.
    pub fn show(&mut self, ui: &mut Ui, text: Text) -> bool {
        fn about<T>(
            checked: Result<T, ChannelError>,
            text: Text,
            note: &str,
        ) -> Result<&str, crate::text::Problem> {
            checked.map(|_| note).map_err(|error| error.explain(text))
        }
        let (start, mut is_removed) = (self.start(), false);
        if let Some(from) = &mut self.from {
            ui.separator();
            widgets::form_row(
                ui,
                &tr!(text, "channel-from"),
                about(start, text, &tr!(text, "channel-from-note")),
                |ui, label| {
                    ui.add(widgets::text_field(from, &tr!(text, "clock-date-hint"), 170.0))
                        .labelled_by(label);
                    is_removed =
                        Button::icon_only(icons::ICON_DELETE, tr!(text, "channel-change-remove")).clicked(ui);
                },
            );
        }
        // A scale that is only half typed is no mistake yet.
        let is_filled = self.points.iter().flatten().all(|typed| !typed.trim().is_empty());
        let scale = if is_filled { self.scale() } else { Ok(None) };
        widgets::form_row(ui, &tr!(text, "channel-scale"), about(scale, text, ""), |ui, _| {
            self.scale_fields(ui, text)
        });
        widgets::form_row(
            ui,
            &tr!(text, "channel-offset"),
            about(optional(&self.offset, parse_number), text, ""),
            |ui, label: Id| {
                ui.add(widgets::text_field(&mut self.offset, "0", NUMBER_WIDTH)).labelled_by(label);
                widgets::one_line_note(ui, tr!(text, "channel-offset-note"));
            },
        );
        widgets::form_row(ui, &tr!(text, "channel-valid"), about(self.valid(), text, ""), |ui, _| {
            for (typed, name) in
                self.valid.iter_mut().zip([tr!(text, "limit-least"), tr!(text, "limit-most")])
            {
                widgets::labelled_field(ui, &name, typed, "", NUMBER_WIDTH);
            }
            widgets::one_line_note(ui, tr!(text, "channel-valid-note"));
        });
        is_removed
    }

    fn scale_fields(&mut self, ui: &mut Ui, text: Text) {
        ui.spacing_mut().item_spacing.x = 5.0;
        for (number, [raw, value]) in (1_u8..).zip(&mut self.points) {
            ui.add(widgets::text_field(raw, &tr!(text, "channel-raw-hint"), NUMBER_WIDTH))
                .accessible_name(tr!(text, "channel-point-raw", number = number));
            ui.label("=");
            ui.add(widgets::text_field(value, &tr!(text, "channel-value-hint"), NUMBER_WIDTH))
                .accessible_name(tr!(text, "channel-point-value", number = number));
            ui.add_space(10.0);
        }
        let presets = Button::new(tr!(text, "channel-signal")).icon(icons::ICON_EXPAND_MORE).show(ui);
        widgets::menu(Popup::menu(&presets), |ui| {
            for (name, ends) in SIGNALS {
                if ui.button(name.replace('-', "–").replace("mA", " mA").replace('V', " V")).clicked() {
                    [self.points[0][0], self.points[1][0]] = ends.map(|end| text.exact(end));
                }
            }
        });
    }
}
