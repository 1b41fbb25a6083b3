//! The chart: stacked lanes on one time axis, with its marks, cursor, zoom and pan.

use std::collections::BTreeMap;
use std::sync::Arc;

use eframe::egui::scroll_area::ScrollBarVisibility;
use eframe::egui::{
    self, Align2, FontId, Label, Rangef, Rect, Response, ScrollArea, Sense, Shape, Sides, Stroke, Ui, pos2,
    vec2,
};
use egui_material_icons::icons;

use super::axes::time_ticks;
use super::export::Exporter;
use super::gutter::Gutter;
use super::lanes::{self, View};
use super::shading::Shading;
use super::span::Span;
use crate::gui::action::UiContext;
use crate::gui::background::Latest;
use crate::gui::theme;
use crate::gui::widgets::{self, Button};
use crate::logfile::{Channel, Index, LogError, Mark, MarkKind, Period, Reduced, Sample, Stamp};
use crate::store::Alert;
use crate::text::{Text, tr};

const STRIP_HEIGHT: f32 = 20.0;
const TICK_SPACING: f32 = 70.0;
/// Marks that are closer than this many points share an icon.
const MARK_SPACING: f32 = 12.0;
/// The cursor shows a sample only within this many points of the pointer, so that a gap shows no value.
const CURSOR_REACH: f32 = 40.0;
const MOST_PIXELS: usize = 2000;

type Nearest = Result<Option<(u64, Sample)>, LogError>;

#[derive(Default)]
pub struct Chart {
    span: Span,
    /// The key includes the address of the index, which changes with the file.
    reduced: Latest<(usize, u64, Period, usize), Result<Reduced, LogError>>,
    nearest: Latest<(u64, Stamp), Nearest>,
    /// The pointer was over this time in the last frame.
    hovered_time: Option<Stamp>,
}

/// A scale converts between times and x coordinates on the screen.
#[derive(Clone, Copy)]
struct Scale {
    x: Rangef,
    bounds: [f64; 2],
}

impl Scale {
    fn x_of(self, time: f64) -> f32 {
        self.x.min + self.x.span() * ((time - self.bounds[0]) / (self.bounds[1] - self.bounds[0])) as f32
    }

    fn share_at(self, x: f32) -> f64 {
        f64::from((x - self.x.min) / self.x.span())
    }

    fn time_at(self, x: f32) -> Stamp {
        Stamp((self.bounds[0] + (self.bounds[1] - self.bounds[0]) * self.share_at(x)).round() as i64)
    }
}

impl Chart {
    pub fn period(&self, index: &Index) -> Period {
        self.span.period(index)
    }

    pub fn start_if_zoomed(&self) -> Option<Stamp> {
        if let Span::Fixed([from, _]) = self.span { Some(Stamp(from as i64)) } else { None }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &UiContext<'_>,
        index: &Arc<Index>,
        channels: &[&Channel],
        alerts: &[Alert],
        exporter: &mut Exporter,
    ) -> Result<(), LogError> {
        let text = cx.text;
        let area = ui.available_rect_before_wrap();
        let wants_picture = self.controls(ui, text, index, exporter);
        let whole = ui.available_rect_before_wrap();
        let gutter = Gutter::for_channels(text, index, channels);
        let scale = Scale {
            x: Rangef::new(whole.left() + gutter.caption_width() + gutter.axis_width(), whole.right() - 14.0),
            bounds: self.span.bounds(index),
        };
        if wants_picture {
            exporter.take_picture(ui.ctx(), cx, index, area.expand2(vec2(6.0, 0.0)));
        }

        let period = self.period(index);
        let pixels = ((scale.x.span() * ui.pixels_per_point()) as usize).clamp(1, MOST_PIXELS);
        let (shared, key) = (index.clone(), (Arc::as_ptr(index).addr(), index.length(), period, pixels));
        let reduced = self.reduced.ask(ui.ctx(), key, move || shared.reduce(period, pixels));
        let reduced = reduced.map(|answer| answer.as_ref().map_err(Clone::clone)).transpose()?;
        let (hovered_time, shared) = (self.hovered_time.take(), index.clone());
        let nearest = hovered_time.and_then(|time| {
            self.nearest.ask(ui.ctx(), (index.length(), time), move || shared.sample_near(time))
        });
        let in_reach = |sample: &&Sample| {
            let x = scale.x_of(sample.time.0 as f64);
            scale.x.expand(1.0).contains(x)
                && hovered_time.is_some_and(|time| (scale.x_of(time.0 as f64) - x).abs() < CURSOR_REACH)
        };
        let nearest = nearest.and_then(|answer| answer.as_ref().ok()?.as_ref());
        let cursor = nearest.map(|(_, sample)| sample).filter(in_reach);

        let ticks = time_ticks(scale.bounds, f64::from(scale.x.span() / TICK_SPACING));
        let fit_all = exporter.is_capturing();
        let view = View { text, gutter, bounds: scale.bounds, time_ticks: &ticks, reduced, cursor, fit_all };
        let (top, _) = ui.allocate_exact_size(vec2(whole.width(), STRIP_HEIGHT), Sense::hover());
        ui.spacing_mut().item_spacing.y = 0.0;
        let shading = Shading::new(alerts, scale.x, |time| scale.x_of(time.0 as f64));
        let (plots, response) =
            draw_lanes(ui, index, channels, &view, &shading, scale, ui.available_height() - STRIP_HEIGHT);
        ui.painter().text(
            top.left_center() + vec2(14.0, 0.0),
            Align2::LEFT_CENTER,
            tr!(text, "data-figures"),
            theme::tick_font(),
            theme::palette(ui).weak,
        );
        shading.show_bars(ui, text, top);
        draw_marks(ui, text, &index.marks, scale, top, plots);
        draw_time_axis(ui, &view, scale, plots);
        if let Some(response) = response {
            self.handle_pointer(ui, index, scale, &response);
        }
        if self.hovered_time != hovered_time {
            ui.request_repaint();
        }
        Ok(())
    }

    /// Returns whether a picture was asked for.
    fn controls(&mut self, ui: &mut Ui, text: Text, index: &Index, exporter: &Exporter) -> bool {
        let period = self.period(index);
        let name = index.path().file_name().filter(|_| exporter.is_capturing());
        let name = name.map(|name| format!("{} · ", name.display()));
        let heading = |ui: &mut Ui| {
            if index.stretches.len() < 2 || exporter.is_capturing() {
                ui.add(Label::new(theme::strong(name.unwrap_or_default() + &text.period(period))).truncate());
                return None;
            }
            choose_stretch(ui, text, index, period)
        };
        let buttons = |ui: &mut Ui| {
            // The picture is taken of the next frame, which must not show the buttons.
            if exporter.is_capturing() {
                return false;
            }
            ui.spacing_mut().item_spacing.x = 2.0;
            let picture = Button::icon_only(icons::ICON_IMAGE, tr!(text, "data-picture")).clicked(ui);
            let presets = [
                (Span::All, tr!(text, "data-all")),
                (Span::Last(31), tr!(text, "data-month")),
                (Span::Last(7), tr!(text, "data-week")),
                (Span::Last(1), tr!(text, "data-day")),
            ];
            let shows_all = self.span == Span::Latest && index.stretches.len() < 2;
            let selected = if shows_all { Span::All } else { self.span };
            self.span = widgets::segments(ui, Some(selected), presets).unwrap_or(self.span);
            for (icon, name, span) in [
                (icons::ICON_CHEVRON_RIGHT, tr!(text, "data-later"), self.span.moved(index, 0.5)),
                (icons::ICON_ZOOM_IN, tr!(text, "data-zoom-in"), self.span.zoomed(index, 2.0, 0.5)),
                (icons::ICON_ZOOM_OUT, tr!(text, "data-zoom-out"), self.span.zoomed(index, 0.5, 0.5)),
                (icons::ICON_CHEVRON_LEFT, tr!(text, "data-earlier"), self.span.moved(index, -0.5)),
            ] {
                if Button::icon_only(icon, name).clicked(ui) {
                    self.span = span;
                }
            }
            picture
        };
        let (stretch, picture) =
            Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, heading, buttons);
        if let Some(stretch) = stretch {
            self.span = Span::Fixed([stretch.from.0 as f64, stretch.to.0 as f64]);
        }
        picture
    }

    /// The wheel zooms about the pointer, dragging pans, and a double click shows everything.
    fn handle_pointer(&mut self, ui: &Ui, index: &Index, scale: Scale, response: &Response) {
        let before = self.span;
        if let Some(pointer) = response.hover_pos() {
            let (wheel, pinch) = ui.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
            let factor = f64::from(pinch * (wheel.y / 150.0).exp());
            if factor != 1.0 {
                self.span = self.span.zoomed(index, factor, scale.share_at(pointer.x));
            }
            if wheel.x != 0.0 {
                self.span = self.span.moved(index, f64::from(-wheel.x / scale.x.span()));
            }
            self.hovered_time = Some(scale.time_at(pointer.x));
        }
        if response.drag_delta().x != 0.0 {
            self.span = self.span.moved(index, f64::from(-response.drag_delta().x / scale.x.span()));
        }
        if response.double_clicked() {
            self.span = Span::All;
        }
        if self.span != before {
            ui.request_repaint();
        }
    }
}

/// Shows the period in view as a button that lists the log's stretches, and returns the one chosen.
fn choose_stretch(ui: &mut Ui, text: Text, index: &Index, in_view: Period) -> Option<Period> {
    let button =
        Button::new(text.period(in_view)).icon(icons::ICON_HISTORY).hint(tr!(text, "data-stretches"));
    let mut chosen = None;
    widgets::popup_button(ui, button, |ui| {
        ui.label(theme::caption(tr!(text, "data-stretches")));
        for &stretch in &index.stretches {
            if ui.selectable_label(stretch.covers(in_view), text.period(stretch)).clicked() {
                chosen = Some(stretch);
                ui.close();
            }
        }
    });
    chosen
}

/// Returns the vertical range of the plots, and the response of the one that is hovered or dragged.
fn draw_lanes(
    ui: &mut Ui,
    index: &Index,
    channels: &[&Channel],
    view: &View<'_>,
    shading: &Shading<'_>,
    scale: Scale,
    height_available: f32,
) -> (Rangef, Option<Response>) {
    let lanes = lanes::arrange(index, channels);
    // Over the plots the wheel zooms; over the captions it scrolls.
    let zooming =
        ui.input(|input| input.pointer.hover_pos()).is_some_and(|pointer| scale.x.contains(pointer.x));
    let scroll = ScrollArea::vertical()
        .max_height(height_available)
        .auto_shrink([false, true])
        .wheel_scroll_multiplier(egui::Vec2::splat(if zooming { 0.0 } else { 1.0 }));
    let bars =
        if view.fit_all { ScrollBarVisibility::AlwaysHidden } else { ScrollBarVisibility::VisibleWhenNeeded };
    let shown = scroll.scroll_bar_visibility(bars).show(ui, |ui| {
        let heights = lanes::heights(&lanes, height_available - 1.0, view.fit_all);
        let responses = lanes.iter().zip(heights).filter_map(|(lane, height)| {
            let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
            ui.is_rect_visible(rect).then(|| {
                let rule = Stroke::new(1.0, theme::palette(ui).control_border.gamma_multiply(0.6));
                ui.painter().hline(rect.left()..=scale.x.max, rect.top(), rule);
                shading.paint_lane(ui, lane, rect.y_range());
                // A lane that is too short for an axis gives the axis's width to its caption.
                let axis = view.gutter.axis_width();
                let width =
                    view.gutter.caption_width() + if lanes::has_axis(rect) { 0.0 } else { axis - 8.0 };
                lane.captions(ui, rect.with_max_x(rect.left() + width), view);
                lane.plot(ui, Rect::from_x_y_ranges(scale.x.min - axis..=scale.x.max, rect.y_range()), view)
            })
        });
        responses.collect::<Vec<_>>().into_iter().find(|response| response.hovered() || response.dragged())
    });
    let top = shown.inner_rect.top();
    (Rangef::new(top, top + shown.content_size.y.min(height_available)), shown.inner)
}

fn draw_marks(ui: &mut Ui, text: Text, marks: &[Mark], scale: Scale, strip: Rect, plots: Rangef) {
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
fn draw_time_axis(ui: &Ui, view: &View<'_>, scale: Scale, plots: Rangef) {
    let (palette, painter) = (theme::palette(ui), ui.painter());
    painter.hline(scale.x, plots.max, Stroke::new(1.0, palette.control_border));
    let middle = plots.max + STRIP_HEIGHT / 2.0 + 1.0;
    let tag = view.cursor.map(|sample| {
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
