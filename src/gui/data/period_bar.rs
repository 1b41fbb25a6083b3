//! The controls that choose a chart's period: steps, a date picker, and the units of the calendar.

use eframe::egui::{Grid, RichText, Ui, vec2};
use egui_material_icons::icons;
use jiff::ToSpan;
use jiff::civil::Date;

use super::span::{Extent, Span};
use crate::analysis::CalendarUnit;
use crate::gui::theme;
use crate::gui::widgets::{self, Button};
use crate::logfile::{Period, Stamp};
use crate::text::{Text, tr};

const LONGEST_WITH_ICON: usize = 28;

/// Draws the period in view between its two steps. `stretches` are offered if a log has several.
pub fn navigation(ui: &mut Ui, text: Text, span: Span, extent: Extent, stretches: &[Period]) -> Span {
    let (period, mut chosen) = (span.period(extent), span);
    ui.spacing_mut().item_spacing.x = 0.0;
    if Button::icon_only(icons::ICON_CHEVRON_LEFT, tr!(text, "data-earlier")).clicked(ui) {
        chosen = span.stepped(extent, false);
    }
    let (icon, hint) = match stretches.len() {
        0 | 1 => (icons::ICON_CALENDAR_MONTH, tr!(text, "data-pick-date")),
        _ => (icons::ICON_HISTORY, tr!(text, "data-stretches")),
    };
    let label = text.calendar_period(period);
    // The longest periods leave no room for the icon beside the Italian units.
    let has_room = label.chars().count() < LONGEST_WITH_ICON || stretches.len() > 1;
    let button = Button::new(label).hint(hint);
    widgets::popup_button(ui, if has_room { button.icon(icon) } else { button }, |ui| {
        let mut picked = None;
        if stretches.len() > 1 {
            ui.label(theme::caption(tr!(text, "data-stretches")));
            for &stretch in stretches {
                if ui.selectable_label(stretch.covers(period), text.period(stretch)).clicked() {
                    picked = Some(Span::fixed(stretch));
                }
            }
            ui.separator();
        }
        let unit = if let Span::Calendar(unit, _) = span { unit } else { CalendarUnit::Day };
        picked =
            picked.or(date_picker(ui, text, period, extent).map(|day| Span::calendar(unit, day, extent)));
        if Button::new(tr!(text, "data-last-week")).quiet().clicked(ui) {
            picked = Some(Span::LastWeek);
        }
        if let Some(picked) = picked {
            chosen = picked;
            ui.close();
        }
    });
    if Button::icon_only(icons::ICON_CHEVRON_RIGHT, tr!(text, "data-later")).clicked(ui) {
        chosen = span.stepped(extent, true);
    }
    chosen
}

/// Draws the units and the zoom, from right to left.
pub fn units(ui: &mut Ui, text: Text, span: Span, extent: Extent) -> Span {
    let name = |unit: CalendarUnit| text.message(&format!("data-{}", <&str>::from(unit)), &[]);
    let options = CalendarUnit::ALL.into_iter().rev().map(|unit| (Some(unit), name(unit)));
    let selected = match span {
        Span::All => Some(None),
        Span::Calendar(unit, _) => Some(Some(unit)),
        Span::LastWeek | Span::Fixed(_) => None,
    };
    let clicked = widgets::segments(ui, selected, [(None, tr!(text, "data-all"))].into_iter().chain(options));
    let mut chosen = clicked.map_or(span, |unit| unit.map_or(Span::All, |unit| span.in_unit(unit, extent)));
    for (icon, name, factor) in [
        (icons::ICON_ZOOM_IN, tr!(text, "data-zoom-in"), 2.0),
        (icons::ICON_ZOOM_OUT, tr!(text, "data-zoom-out"), 0.5),
    ] {
        if Button::icon_only(icon, name).clicked(ui) {
            chosen = span.zoomed(extent, factor, 0.5);
        }
    }
    chosen
}

/// Draws a month of days, of which those outside the samples are disabled. Returns the one that was clicked.
fn date_picker(ui: &mut Ui, text: Text, in_view: Period, extent: Extent) -> Option<Stamp> {
    // The month that was leafed to is forgotten when the period changes.
    let id = ui.make_persistent_id("month");
    let leafed = ui.data(|data| data.get_temp::<(Stamp, Date)>(id)).filter(|(from, _)| *from == in_view.from);
    let [first, last] = [extent.whole.from, extent.whole.to].map(|time| time.civil().date().first_of_month());
    let mut month =
        leafed.map_or(in_view.to.civil().date().first_of_month(), |(_, month)| month).clamp(first, last);
    widgets::month_stepper(ui, text, &mut month, first..=last);
    ui.data_mut(|data| data.insert_temp(id, (in_view.from, month)));

    let (palette, mut picked) = (theme::palette(ui), None);
    Grid::new("days").spacing([2.0, 2.0]).min_col_width(36.0).show(ui, |ui| {
        ui.spacing_mut().button_padding = vec2(2.0, 2.0);
        for name in text.weekdays() {
            ui.vertical_centered(|ui| ui.label(theme::caption(name)));
        }
        ui.end_row();
        let monday = month.saturating_sub(month.weekday().to_monday_zero_offset().days());
        // Every month gets six weeks, so that the popup keeps its size.
        for (place, date) in monday.series(1.day()).take(42).enumerate() {
            let day = Stamp::from(date.at(0, 0, 0, 0)).day();
            let label = RichText::new(date.day().to_string()).color(if date.month() == month.month() {
                palette.text
            } else {
                palette.weak
            });
            let fill = if in_view.meets(day) { palette.tint(palette.accent) } else { palette.surface };
            let button = eframe::egui::Button::new(label)
                .fill(fill)
                .stroke(eframe::egui::Stroke::NONE)
                .min_size(vec2(36.0, 26.0));
            if ui.add_enabled(extent.whole.meets(day), button).accessible_name(text.date(date)).clicked() {
                picked = Some(day.from);
            }
            if place % 7 == 6 {
                ui.end_row();
            }
        }
    });
    picked
}
