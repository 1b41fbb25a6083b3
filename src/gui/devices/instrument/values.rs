//! The Values tab: each point with its latest value, or with the reason why it has none.

use eframe::egui::{
    Align, Label, Layout, Link, Margin, Popup, Rect, RichText, ScrollArea, Sense, Sides, Ui, UiBuilder, vec2,
};
use egui_material_icons::icons;

use super::point_form::PointForm;
use super::write_form::WriteForm;
use super::{Dialog, InstrumentPanel, changes};
use crate::devices::instrument::{Point, Unread};
use crate::engine::Job;
use crate::gui::action::StationContext;
use crate::gui::widgets::{self, Button, Tone};
use crate::gui::{theme, true_values};
use crate::logfile::Reading;
use crate::modbus::Value;
use crate::store::instrument_file;
use crate::text::tr;

const ROW_HEIGHT: f32 = 34.0;
/// The name and the value each get this share of a row.
const SHARES: [f32; 2] = [0.27, 0.26];

/// What a row shows.
struct Row<'a> {
    /// A derived channel has no point.
    point: Option<&'a Point>,
    raw: Option<&'a Result<Value, Unread>>,
    converted: &'a Reading,
}

impl InstrumentPanel {
    pub(super) fn values_tab(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, points) = (cx.text, cx.station.points());
        self.toolbar(ui, cx);
        ui.add_space(2.0);
        if points.is_empty() {
            widgets::surface(ui).inner_margin(theme::PAGE_MARGIN).show(ui, |ui| {
                widgets::empty_state(
                    ui,
                    icons::ICON_SPEED,
                    &tr!(text, "points-none"),
                    &tr!(text, "points-none-advice"),
                );
            });
            return;
        }
        let reading = self.reading.clone().filter(|reading| reading.points == *points);
        let raw = |place: usize| reading.as_ref().and_then(|reading| reading.values.get(place));
        let as_reading = |(place, point): (usize, &Point)| {
            let value = raw(place).and_then(|value| value.as_ref().ok());
            Reading::new(
                point.name.as_str(),
                value.map_or(f64::NAN, |value| value.to_f64()),
                value.map_or(0, |value| value.decimals()),
            )
        };
        let converted =
            true_values::convert(cx, &points.iter().enumerate().map(as_reading).collect::<Vec<_>>());
        let rows = converted.iter().enumerate().map(|(place, converted)| Row {
            point: points.get(place),
            raw: raw(place),
            converted,
        });
        let rows: Vec<Row<'_>> =
            rows.filter(|row| row.point.is_some() || !row.converted.value.is_nan()).collect();
        let frame = widgets::surface(ui)
            .inner_margin(theme::CARD_MARGIN)
            .outer_margin(Margin { bottom: 12, ..Margin::ZERO });
        frame.show(ui, |ui| {
            self.state_line(ui, cx);
            ui.spacing_mut().item_spacing.y = 0.0;
            ScrollArea::vertical().auto_shrink([false, true]).show_rows(
                ui,
                ROW_HEIGHT,
                rows.len(),
                |ui, in_view| {
                    for place in in_view {
                        ui.push_id(place, |ui| self.row(ui, cx, &rows[place], place % 2 == 0));
                    }
                },
            );
        });
    }

    fn toolbar(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, station) = (cx.text, cx.station);
        let slaves = station.points().slaves();
        let left = |ui: &mut Ui| {
            if Button::new(tr!(text, "points-add")).icon(icons::ICON_ADD).clicked(ui) {
                self.dialog = Some(Dialog::Point(PointForm::after(station.points().last())));
            }
            let import = Button::new(tr!(text, "points-import"))
                .icon(icons::ICON_CONTENT_PASTE)
                .hint(tr!(text, "points-import-hint"));
            if import.clicked(ui) {
                self.dialog = Some(Dialog::Import(Box::default()));
            }
            let save = Button::new(tr!(text, "points-save"))
                .icon(icons::ICON_SAVE)
                .hint(tr!(text, "points-save-hint"));
            let save = save.disabled_if(slaves.is_empty().then(|| tr!(text, "points-add-first"))).show(ui);
            let mut chosen = slaves.first().filter(|_| slaves.len() == 1 && save.clicked());
            if slaves.len() > 1 {
                widgets::menu(Popup::menu(&save), |ui| {
                    for slave in &slaves {
                        if ui.button(tr!(text, "modbus-slave", address = slave.number())).clicked() {
                            chosen = Some(slave);
                        }
                    }
                });
            }
            if let Some(&slave) = chosen {
                self.saved_slave = slave;
                self.saving.begin(
                    ui.ctx(),
                    cx.home,
                    tr!(text, "points-save"),
                    &format!("{}-{slave}.txt", station.name.file_stem()),
                );
            }
        };
        Sides::new().height(theme::CONTROL_HEIGHT).show(ui, left, |ui| {
            if station.points().iter().any(|point| point.check_writable().is_ok()) {
                self.lock.button(ui, text, station);
            }
        });
        self.saving.poll(ui, cx, || {
            instrument_file::text_of(station, &cx.health.setup, self.saved_slave).into_bytes()
        });
    }

    /// The line is always there, so that the rows stay still.
    fn state_line(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, tracker) = (cx.text, cx.tracker);
        let state = |ui: &mut Ui| match tracker.recorded_rows {
            Some(rows) => {
                widgets::icon(ui, icons::ICON_FIBER_MANUAL_RECORD, theme::palette(ui).danger);
                ui.label(theme::caption(tr!(text, "rows-recorded", rows = rows, count = text.count(rows))));
            }
            None if tracker.connected => _ = ui.label(theme::caption(tr!(text, "points-live"))),
            None => {
                if ui.add_enabled(tracker.job().is_none(), Link::new(tr!(text, "points-connect"))).clicked() {
                    cx.submit(Job::Connect);
                }
            }
        };
        let note = Some(&self.saving.note)
            .filter(|note| !note.is_empty())
            .map(|note| tr!(text, "points-template-note", note = note));
        Sides::new()
            .height(20.0)
            .shrink_right()
            .show(ui, state, |ui| widgets::one_line_note(ui, note.unwrap_or_default()));
    }

    fn row(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, row: &Row<'_>, is_striped: bool) {
        let (text, rect) =
            (cx.text, ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover()).0);
        if is_striped {
            ui.painter().rect_filled(rect, theme::CONTROL_RADIUS, theme::palette(ui).page);
        }
        let (name, rest) = rect.shrink2(vec2(8.0, 0.0)).split_left_right_at_fraction(SHARES[0]);
        // The reason why there is no value takes the value's room too.
        let value_share = if matches!(row.raw, Some(Err(_))) { 0.0 } else { SHARES[1] };
        let (value, rest) = rest.split_left_right_at_x(rest.left() + value_share * rect.width());
        let mut part = |rect: Rect, layout| ui.new_child(UiBuilder::new().max_rect(rect).layout(layout));
        let [from_left, from_right] =
            [Layout::left_to_right(Align::Center), Layout::right_to_left(Align::Center)];
        part(name, from_left).add(Label::new(&row.converted.channel).truncate());

        // Only a number that no channel has changed is sure to have all its digits.
        let settings = row.point.and_then(|point| cx.health.setup.find(point.name.as_str()));
        let is_changed =
            settings.is_some_and(|settings| !settings.calibrations.is_empty() || settings.decimals.is_some());
        let digits = match row.raw {
            Some(Err(_)) => String::new(),
            Some(raw) if !is_changed => text.point_value(raw),
            _ => text.reading(row.converted),
        };
        let label = part(value, from_right).add(Label::new(theme::strong(digits).size(15.0)).truncate());
        if let Some(raw @ Ok(_)) = row.raw.filter(|_| is_changed) {
            label.on_hover_text(tr!(text, "points-raw-value", value = text.point_value(raw)));
        }

        let Some(point) = row.point else { return };
        let about = |ui: &mut Ui| match row.raw {
            Some(Err(reason)) => {
                let why = text.why_unread(reason);
                (if *reason == Unread::NotANumber { Tone::Neutral } else { Tone::Warning }).show_icon(ui);
                let label =
                    Label::new(RichText::new(&why.what).small()).truncate().show_tooltip_when_elided(false);
                ui.add(label).on_hover_text(format!(
                    "{}\n{}\n{}",
                    text.point_place(point),
                    why.what,
                    why.remedy
                ));
            }
            _ => widgets::one_line_note(ui, text.point_place(point)),
        };
        let mut rest = part(rest.with_min_x(rest.left() + 2.0 * theme::GAP), from_left);
        Sides::new()
            .height(ROW_HEIGHT)
            .shrink_left()
            .show(&mut rest, about, |ui| self.buttons(ui, cx, point));
    }

    fn buttons(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, point: &Point) {
        let (text, station, name) = (cx.text, cx.station, point.name.as_str());
        ui.spacing_mut().item_spacing.x = 0.0;
        if Button::icon_only(icons::ICON_DELETE, tr!(text, "points-remove", name = name)).clicked(ui) {
            let remove = changes::put(station, Some(point.name.clone()), None);
            cx.ask(tr!(text, "points-remove-verb"), tr!(text, "points-ask-remove", name = name), remove);
        }
        if Button::icon_only(icons::ICON_EDIT, tr!(text, "points-edit", name = name)).clicked(ui) {
            self.dialog = Some(Dialog::Point(PointForm::editing(point)));
        }
        let write = Button::icon_only(icons::ICON_UPLOAD, tr!(text, "points-write", name = name));
        if point.check_writable().is_ok() && write.disabled_if(self.lock.reason(text, station)).clicked(ui) {
            self.dialog = Some(Dialog::Write(WriteForm::new(point)));
        }
    }
}
