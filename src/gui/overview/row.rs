//! One station's row of the overview: how it is, how old its data are, and its values.

use std::time::Duration;

use eframe::egui::{
    self, Align, Label, Layout, Rect, RichText, Sense, Sides, Stroke, StrokeKind, Ui, UiBuilder, WidgetInfo,
    vec2,
};
use jiff::ZonedDateTime;

use super::day_ranges::Ranges;
use crate::gui::page::Page;
use crate::gui::widgets::{self, Tone};
use crate::gui::{activity, theme};
use crate::logfile::{Reading, is_unconnected};
use crate::text::{Text, tr};

pub const HEIGHT: f32 = 44.0;
const LEAST_STATE_WIDTH: f32 = 340.0;
const AGE_WIDTH: f32 = 140.0;
const VALUE_WIDTH: f32 = 136.0;
const MOST_VALUES: usize = 4;

/// The parts of a row that is as wide as `rect`.
struct Columns {
    state: Rect,
    age: Rect,
    values: Rect,
    value_count: usize,
}

impl Columns {
    fn of(rect: Rect) -> Self {
        let inside = rect.shrink2(vec2(10.0, 0.0));
        // The reason matters more than a further value, so it gets a share of any spare width.
        let state_width = LEAST_STATE_WIDTH.max(inside.width() * 0.45);
        let value_count =
            (((inside.width() - state_width - AGE_WIDTH) / VALUE_WIDTH).max(1.0) as usize).min(MOST_VALUES);
        let (rest, values) = inside.split_left_right_at_x(inside.right() - value_count as f32 * VALUE_WIDTH);
        let (state, age) = rest.split_left_right_at_x(rest.right() - AGE_WIDTH);
        Self { state: state.with_max_x(state.right() - 10.0), age, values, value_count }
    }
}

pub fn captions(ui: &mut Ui, text: Text, rect: Rect) {
    let columns = Columns::of(rect);
    let names = [
        (columns.state, "overview-station"),
        (columns.age, "overview-sample"),
        (columns.values, if columns.value_count == 1 { "overview-value" } else { "overview-values" }),
    ];
    for (rect, id) in names {
        cell(ui, rect).add(Label::new(theme::caption(text.message(id, &[]))).truncate());
    }
}

/// Returns whether it was clicked.
pub fn show(ui: &mut Ui, text: Text, page: &Page, ranges: Option<&Ranges>, now: &ZonedDateTime) -> bool {
    let (palette, station) = (theme::palette(ui), &page.station);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(egui::Role::Link, true, station.name.as_str()));
    let border = if response.hovered() || response.has_focus() { palette.accent } else { palette.border };
    ui.painter().rect(
        rect,
        theme::CONTROL_RADIUS,
        palette.surface,
        Stroke::new(1.0, border),
        StrokeKind::Inside,
    );

    let columns = Columns::of(rect.shrink2(vec2(0.0, 4.0)));
    state(&mut cell(ui, columns.state), text, page, now);
    age(&mut cell(ui, columns.age), text, page, now);
    let readings = shown_readings(page, columns.value_count);
    if let (true, Some(card)) = (readings.is_empty(), card(text, page)) {
        let mut ui = cell(ui, columns.values);
        ui.add(inert_label(theme::caption(tr!(text, "memory-card"))));
        ui.add(inert_label(card.into()));
    }
    for (column, reading) in readings.into_iter().enumerate() {
        let corner = columns.values.min + vec2(column as f32 * VALUE_WIDTH, 0.0);
        let tile = Rect::from_min_size(corner, vec2(VALUE_WIDTH - 4.0, columns.values.height()));
        let range = ranges.and_then(|ranges| ranges.get(&reading.channel)).copied();
        value(ui, tile, text, page, (reading, range), page.is_fresh(now));
    }
    response.on_hover_ui_at_pointer(|ui| details(ui, text, page, now)).clicked()
}

fn cell(ui: &mut Ui, rect: Rect) -> Ui {
    let mut cell = ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::top_down(Align::Min)));
    cell.spacing_mut().item_spacing = vec2(6.0, 0.0);
    cell.spacing_mut().interact_size.y = 18.0;
    cell
}

/// The label ignores the pointer, so that the whole row can be clicked.
fn inert_label(words: RichText) -> Label {
    Label::new(words).truncate().show_tooltip_when_elided(false).sense(Sense::empty())
}

fn state(ui: &mut Ui, text: Text, page: &Page, now: &ZonedDateTime) {
    let (tone, words) = page.summary(text, now);
    let (symbol, colour) = tone.unwrap_or(Tone::Neutral).look(ui);
    ui.horizontal_centered(|ui| {
        if tone.is_some() {
            widgets::icon(ui, symbol, colour)
        } else {
            widgets::spinner(ui)
        }
        ui.vertical(|ui| {
            ui.horizontal(|ui| {
                ui.add(inert_label(theme::strong(page.station.name.as_str())));
                ui.add(inert_label(theme::caption(text.kind(page.station.kind()))));
            });
            ui.add(inert_label(RichText::new(words).small().color(colour)));
        });
    });
}

fn age(ui: &mut Ui, text: Text, page: &Page, now: &ZonedDateTime) {
    let age = page.health.sample_age(&page.station, now);
    ui.add(inert_label(age.map_or_else(|| RichText::new("–").weak(), |age| text.age(age).into())));
    let next = match page.health.next_collection(&page.station, now) {
        _ if page.station.kind().is_watched() => tr!(text, "watched-continuous"),
        Some(next) => tr!(text, "overview-next-at", time = text.next_collection(next, now)),
        None if page.station.can_be_collected() && page.station.collection.record.is_none() => {
            text.schedule(None)
        }
        None => String::new(),
    };
    ui.add(inert_label(theme::caption(next)));
}

/// The channels that have a limit come first, in its order, and on/off readings last.
fn shown_readings(page: &Page, most: usize) -> Vec<&Reading> {
    let (limits, all) = (&page.station.collection.limits.0, page.health.latest.iter());
    let mut readings: Vec<_> =
        all.flat_map(|latest| &latest.readings).filter(|one| !is_unconnected(&one.channel)).collect();
    readings.sort_by_key(|reading| {
        let has_alert = page.health.alerts.unacknowledged().any(|alert| {
            alert.channel().is_some_and(|name| page.health.setup.are_same(name, &reading.channel))
        });
        let limit = limits.iter().position(|limit| page.health.is_limit_on(limit, &reading.channel));
        (!has_alert, limit.unwrap_or(usize::MAX), reading.is_on_off())
    });
    readings.truncate(most);
    readings
}

/// An old value is drawn faintly, and one past its limit in the colour of a warning.
fn value(
    ui: &mut Ui,
    rect: Rect,
    text: Text,
    page: &Page,
    (reading, range): (&Reading, Option<[f64; 2]>),
    is_fresh: bool,
) {
    let (palette, limits) = (theme::palette(ui), &page.station.collection.limits.0);
    let is_past = |value: f64| {
        limits.iter().any(|limit| {
            page.health.is_limit_on(limit, &reading.channel) && limit.bounds.passed_by(value).is_some()
        })
    };
    let was_past = range.is_some_and(|ends| ends.into_iter().any(is_past));
    let fill = if was_past || is_past(reading.value) { palette.tint(palette.warning) } else { palette.page };
    ui.painter().rect_filled(rect, theme::CONTROL_RADIUS, fill);
    let figure = |value: f64| text.decimal(value, reading.decimals.into());
    let colour = match is_fresh {
        _ if is_past(reading.value) => palette.warning,
        true => palette.text,
        false => palette.weak,
    };
    let mut inside = cell(ui, rect.shrink2(vec2(7.0, 1.0)));
    Sides::new().shrink_left().show(
        &mut inside,
        |ui| ui.add(inert_label(theme::caption(&reading.channel))),
        |ui| ui.add(inert_label(theme::strong(figure(reading.value)).color(colour))),
    );
    if let Some([least, most]) = range {
        let words = RichText::new(format!("{} … {}", figure(least), figure(most))).small();
        let words = words.color(if was_past { palette.warning } else { palette.weak });
        inside.with_layout(Layout::top_down(Align::Max), |ui| ui.add(inert_label(words)));
    }
}

fn card(text: Text, page: &Page) -> Option<String> {
    page.health.history.contact.as_ref()?.card.as_deref().map(|code| text.stored_card(code))
}

/// Shows what the row has no room for.
fn details(ui: &mut Ui, text: Text, page: &Page, now: &ZonedDateTime) {
    let (health, contact) = (&page.health, page.health.history.contact.as_ref());
    activity::concerns(ui, text, &page.station, &health.concerns(&page.station, now));
    let drift = |seconds: i64| match (seconds, text.duration(Duration::from_secs(seconds.unsigned_abs()))) {
        (-1..=1, _) => tr!(text, "drift-none"),
        (..-1, length) => format!("−{length}"),
        (_, length) => format!("+{length}"),
    };
    let facts = [
        match page.station.watched_file() {
            Some(file) => (tr!(text, "field-file"), Some(file.display().to_string())),
            None => (tr!(text, "field-port"), Some(page.station.port.to_string())),
        },
        (
            tr!(text, "overview-contact"),
            contact.map(|contact| text.minute(now.time_zone().to_datetime(contact.time))),
        ),
        (tr!(text, "overview-sample"), health.latest.as_ref().map(|latest| text.minute(latest.time.civil()))),
        (tr!(text, "memory-card"), card(text, page)),
        (tr!(text, "clock"), contact.and_then(|contact| contact.drift_seconds).map(drift)),
    ];
    for (name, value) in facts {
        if let Some(value) = value {
            ui.label(theme::caption(format!("{name}: {value}")));
        }
    }
}
