//! Every station at a glance, with those that need attention first. Only the rows in view are drawn.

use std::time::Duration;

use eframe::egui::{
    self, Align, Label, Layout, Rect, RichText, ScrollArea, Sense, Shape, Sides, Stroke, StrokeKind, Ui,
    UiBuilder, WidgetInfo, pos2, vec2,
};
use egui_material_icons::icons;
use jiff::ZonedDateTime;

use super::action::{Action, StationAction, UiContext};
use super::page::Page;
use super::widgets::{self, Button, Tone};
use super::{activity, theme};
use crate::engine::Concern;
use crate::link::{Clock, SystemClock};
use crate::logfile::{Reading, is_unconnected};
use crate::text::{Text, tr};

const ROW_HEIGHT: f32 = 108.0;
const HEAD_HEIGHT: f32 = 46.0;
const VALUE_WIDTH: f32 = 128.0;
const LEAST_NAME_WIDTH: f32 = 320.0;

pub fn disabled_reason(text: Text, pages: &[Page]) -> Option<String> {
    (!pages.iter().any(|page| page.station.can_be_collected())).then(|| tr!(text, "collect-nothing"))
}

/// `has_mistake` tells that the settings could not all be read.
pub fn show(ui: &mut Ui, cx: &mut UiContext<'_>, pages: &[Page], has_mistake: bool) {
    let (text, now) = (cx.text, SystemClock.zoned());
    let mut rows: Vec<_> =
        pages.iter().map(|page| (page, page.health.concerns(&page.station, &now))).collect();
    rows.sort_by_key(|(_, concerns)| concerns.first().map_or(u8::MAX, |concern| concern.rank().0));

    let waiting = pages.iter().filter(|page| page.is_collecting()).count();
    let troubled = rows.iter().filter(|(_, concerns)| !concerns.is_empty()).count();
    // A mistake may be hiding a station, and the banner about it can be dismissed.
    let mut summary = vec![tr!(text, "overview-count", count = pages.len())];
    summary.extend((troubled > 0 || !has_mistake).then(|| tr!(text, "overview-attention", count = troubled)));
    summary.extend(has_mistake.then(|| tr!(text, "overview-mistake")));
    summary.extend((waiting > 0).then(|| tr!(text, "overview-waiting", count = waiting)));
    let heading = |ui: &mut Ui| widgets::heading(ui, &tr!(text, "overview"), summary.join(" · "));
    Sides::new().height(48.0).shrink_left().show(ui, heading, |ui| {
        let all = Button::new(tr!(text, "collect-all"))
            .icon(icons::ICON_DOWNLOAD)
            .hint(tr!(text, "collect-all-hint"));
        if all.primary().disabled_if(disabled_reason(text, pages)).clicked(ui) {
            cx.act(Action::CollectAll);
        }
        if waiting > 0 && Button::new(tr!(text, "stop")).icon(icons::ICON_STOP).clicked(ui) {
            cx.act(Action::StopCollecting);
        }
    });
    ui.add_space(4.0);
    ui.spacing_mut().item_spacing.y = 8.0;
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, rows.len(), |ui, shown| {
        for (page, concerns) in &rows[shown] {
            if ui.push_id(page.station.name.as_str(), |ui| row(ui, text, page, concerns, &now)).inner {
                cx.station_action(&page.station, StationAction::Select);
            }
        }
    });
}

/// Returns whether it was clicked.
fn row(ui: &mut Ui, text: Text, page: &Page, concerns: &[Concern<'_>], now: &ZonedDateTime) -> bool {
    let (palette, station) = (theme::palette(ui), &page.station);
    let (rect, mut response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(egui::Role::Link, true, station.name.as_str()));
    let border = if response.hovered() || response.has_focus() { palette.accent } else { palette.border };
    let border = Stroke::new(1.0, border);
    ui.painter().rect(rect, theme::CARD_RADIUS, palette.surface, border, StrokeKind::Inside);

    let (head, foot) = rect.shrink2(vec2(14.0, 10.0)).split_top_bottom_at_y(rect.top() + 10.0 + HEAD_HEIGHT);
    let columns = ((head.width() - LEAST_NAME_WIDTH) / VALUE_WIDTH).max(0.0) as usize;
    let readings = shown_readings(page, concerns, columns);
    let (name, values) = head.split_left_right_at_x(head.right() - readings.len() as f32 * VALUE_WIDTH);
    state(&mut cell(ui, name), text, page, concerns);
    for (column, (reading, past_limit)) in readings.into_iter().enumerate() {
        let corner = values.min + vec2(column as f32 * VALUE_WIDTH + 6.0, 0.0);
        let tile = Rect::from_min_size(corner, vec2(VALUE_WIDTH - 6.0, HEAD_HEIGHT));
        value(ui, tile, text, reading, past_limit);
    }
    let facts = facts(text, page, now);
    let (left, width) =
        (foot.left() + theme::ICON_SIZE + 8.0, (foot.width() - theme::ICON_SIZE) / facts.len() as f32);
    for (column, (name, value)) in facts.into_iter().enumerate() {
        let corner = pos2(left + column as f32 * width, foot.top() + 8.0);
        let mut ui = cell(ui, Rect::from_min_size(corner, vec2(width - 10.0, foot.height())));
        ui.add(inert_label(theme::caption(name)));
        ui.add(inert_label(value.map_or_else(|| RichText::new("–").weak(), RichText::new)));
    }
    if !concerns.is_empty() {
        response = response.on_hover_ui_at_pointer(|ui| activity::concerns(ui, text, station, concerns));
    }
    response.clicked()
}

fn cell(ui: &mut Ui, rect: Rect) -> Ui {
    let mut cell = ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::top_down(Align::Min)));
    cell.spacing_mut().item_spacing.y = 1.0;
    cell
}

/// The label ignores the pointer, so that the whole row can be clicked.
fn inert_label(words: RichText) -> Label {
    Label::new(words).truncate().show_tooltip_when_elided(false).sense(Sense::empty())
}

fn state(ui: &mut Ui, text: Text, page: &Page, concerns: &[Concern<'_>]) {
    let (tone, words) = match concerns {
        _ if page.tracker.job().is_some() || page.is_queued => page.summary(text),
        [first, rest @ ..] => {
            let more =
                if rest.is_empty() { String::new() } else { tr!(text, "overview-more", count = rest.len()) };
            (Some(activity::tone(first)), format!("{} {more}", text.concern(page.station.kind(), first).what))
        }
        [] if page.health.history.contact.is_some() => (Some(Tone::Good), tr!(text, "overview-fine")),
        [] if page.tracker.connected => page.summary(text),
        [] => (Some(Tone::Neutral), tr!(text, "overview-unmet")),
    };
    let (symbol, colour) = tone.unwrap_or(Tone::Neutral).look(ui);
    ui.horizontal_top(|ui| {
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
            ui.add(inert_label(RichText::new(words).color(colour)));
        });
    });
}

/// Readings past a limit come first and are marked true. On/off readings come last.
fn shown_readings<'a>(page: &'a Page, concerns: &[Concern<'_>], most: usize) -> Vec<(&'a Reading, bool)> {
    let is_past = |reading| {
        concerns.iter().any(|concern| matches!(concern, Concern::PastLimit(past, _) if *past == reading))
    };
    let all = page.health.latest.iter().flat_map(|latest| &latest.readings);
    let mut readings: Vec<_> = all
        .filter(|reading| !is_unconnected(&reading.channel))
        .map(|reading| (reading, is_past(reading)))
        .collect();
    readings.sort_by_key(|(reading, past)| (!past, reading.is_on_off()));
    readings.truncate(most);
    readings
}

fn value(ui: &mut Ui, rect: Rect, text: Text, reading: &Reading, past_limit: bool) {
    let palette = theme::palette(ui);
    let colour = if past_limit { palette.warning } else { palette.accent };
    let fill = if past_limit { palette.tint(colour) } else { palette.page };
    ui.painter().rect_filled(rect, theme::CONTROL_RADIUS, fill);
    let mut inside = cell(ui, rect.shrink2(vec2(8.0, 5.0)));
    inside.add(inert_label(theme::caption(&reading.channel)));
    let figure =
        inside.add(inert_label(theme::strong(text.decimal(reading.value, reading.decimals.into())))).rect;
    let area = Rect::from_min_max(
        pos2(figure.right().max(rect.center().x - 12.0) + 6.0, figure.top() + 2.0),
        rect.max - vec2(8.0, 7.0),
    );
    let least = reading.trend.iter().copied().fold(f64::MAX, f64::min);
    let most = reading.trend.iter().copied().fold(f64::MIN, f64::max);
    let point = |(index, value): (usize, &f64)| {
        let height = if most > least { (value - least) / (most - least) } else { 0.5 };
        area.lerp_inside([index as f32 / (reading.trend.len() - 1) as f32, 1.0 - height as f32])
    };
    if reading.trend.len() > 1 && area.width() > 12.0 {
        let points = reading.trend.iter().enumerate().map(point).collect();
        ui.painter().add(Shape::line(points, Stroke::new(1.2, colour)));
    }
}

fn facts(text: Text, page: &Page, now: &ZonedDateTime) -> [(String, Option<String>); 5] {
    let health = &page.health;
    let contact = health.history.contact.as_ref();
    let drift = |seconds: i64| match (seconds, text.duration(Duration::from_secs(seconds.unsigned_abs()))) {
        (-1..=1, _) => tr!(text, "drift-none"),
        (..-1, length) => format!("−{length}"),
        (_, length) => format!("+{length}"),
    };
    let contacted = contact.map(|contact| text.near_time(now.time_zone().to_datetime(contact.time), now));
    let sampled = health.latest.as_ref().map(|latest| text.near_time(latest.time.civil(), now));
    let card = contact.and_then(|contact| contact.card.as_deref()).map(|code| text.stored_card(code));
    let next = health.next_collection(&page.station, now).map(|next| text.next_collection(next, now));
    let next = next.or_else(|| page.station.can_be_collected().then(|| text.schedule(None)));
    [
        (tr!(text, "overview-contact"), contacted),
        (tr!(text, "overview-sample"), sampled),
        (tr!(text, "memory-card"), card),
        (tr!(text, "clock"), contact.and_then(|contact| contact.drift_seconds).map(drift)),
        (tr!(text, "overview-next"), next),
    ]
}
