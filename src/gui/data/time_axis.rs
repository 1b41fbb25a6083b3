//! What the lanes of a chart share: the time axis, the cursor, and the marks above them.

use std::collections::BTreeMap;

use eframe::egui::{Align2, FontId, Rangef, Rect, Sense, Shape, Stroke, Ui, pos2, vec2};
use egui_material_icons::icons;

use super::lanes::View;
use crate::gui::theme;
use crate::logfile::{Mark, MarkKind, Stamp};
use crate::text::{Text, tr};

pub const STRIP_HEIGHT: f32 = 20.0;
pub const TICK_SPACING: f32 = 70.0;
/// Marks that are closer than this many points share an icon.
const MARK_SPACING: f32 = 12.0;

/// A scale converts between times and x coordinates on the screen.
#[derive(Clone, Copy)]
pub struct Scale {
    pub x: Rangef,
    pub bounds: [f64; 2],
}

impl Scale {
    pub fn x_of(self, time: f64) -> f32 {
        self.x.min + self.x.span() * ((time - self.bounds[0]) / (self.bounds[1] - self.bounds[0])) as f32
    }

    pub fn share_at(self, x: f32) -> f64 {
        f64::from((x - self.x.min) / self.x.span())
    }

    pub fn time_at(self, x: f32) -> Stamp {
        Stamp((self.bounds[0] + (self.bounds[1] - self.bounds[0]) * self.share_at(x)).round() as i64)
    }
}

pub fn draw_marks(ui: &mut Ui, text: Text, marks: &[Mark], scale: Scale, strip: Rect, plots: Rangef) {
    const MAX_LISTED: usize = 8;
    let palette = theme::palette(ui);
    let mut groups: BTreeMap<i32, (f32, Vec<&Mark>)> = BTreeMap::new();
    let placed = marks.iter().filter_map(|mark| Some((scale.x_of(mark.time?.0 as f64), mark)));
    for (x, mark) in placed.filter(|(x, _)| scale.x.expand(0.5).contains(*x)) {
        groups.entry((x / MARK_SPACING) as i32).or_insert((x, Vec::new())).1.push(mark);
    }
    for (slot, (x, marks)) in groups {
        let has_event = marks.iter().any(|mark| mark.kind == MarkKind::Event);
        let (icon, colour) = if has_event {
            (icons::ICON_FLAG, palette.warning)
        } else {
            (icons::ICON_POWER_SETTINGS_NEW, palette.weak)
        };
        let centre = pos2(x, strip.center().y);
        let font = FontId::new(15.0, icon.font_family());
        ui.painter().text(centre, Align2::CENTER_CENTER, icon.codepoint, font, colour);
        let line = [pos2(x, strip.bottom()), pos2(x, plots.max)];
        ui.painter().extend(Shape::dashed_line(
            &line,
            Stroke::new(1.0, colour.gamma_multiply(0.6)),
            3.0,
            4.0,
        ));
        let area = Rect::from_center_size(centre, vec2(MARK_SPACING + 4.0, STRIP_HEIGHT));
        ui.interact(area, ui.make_persistent_id(("mark", slot)), Sense::hover()).on_hover_ui(|ui| {
            for mark in marks.iter().take(MAX_LISTED) {
                ui.label(text.dated_mark(mark));
            }
            if let more @ 1.. = marks.len().saturating_sub(MAX_LISTED) {
                ui.weak(tr!(text, "data-and-more", count = text.count(more as u64)));
            }
        });
    }
}

/// Draws the labels under the last lane, and the cursor with its time.
pub fn draw_time_axis(ui: &Ui, view: &View<'_>, scale: Scale, plots: Rangef) {
    let (palette, painter) = (theme::palette(ui), ui.painter());
    painter.hline(scale.x, plots.max, Stroke::new(1.0, palette.control_border));
    let middle = plots.max + STRIP_HEIGHT / 2.0 + 1.0;
    let tag = view.cursor.iter().flatten().next().map(|sample| {
        let x = scale.x_of(sample.time.0 as f64);
        painter.vline(x, plots, Stroke::new(1.0, palette.text));
        let galley =
            painter.layout_no_wrap(view.text.stamp(sample.time), theme::tick_font(), palette.surface);
        let tag =
            Rect::from_center_size(pos2(x.min(scale.x.max - galley.size().x / 2.0), middle), galley.size());
        painter.rect_filled(tag.expand2(vec2(6.0, 2.0)), 4, palette.text);
        painter.galley(tag.min, galley, palette.surface);
        tag.x_range().expand(TICK_SPACING / 2.0)
    });
    for (x, label) in view.time_ticks.iter().map(|(time, label)| (scale.x_of(*time), label)) {
        if !tag.is_some_and(|tag| tag.contains(x)) {
            painter.text(pos2(x, middle), Align2::CENTER_CENTER, label, theme::tick_font(), palette.weak);
        }
    }
}
