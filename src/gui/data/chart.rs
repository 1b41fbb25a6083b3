//! The chart: stacked lanes on one time axis, with its cursor, zoom and pan. It shows one log, or compares several.

use std::sync::Arc;

use eframe::egui::scroll_area::ScrollBarVisibility;
use eframe::egui::{self, Align2, Label, Rangef, Rect, Response, ScrollArea, Sense, Sides, Stroke, Ui, vec2};
use egui_material_icons::icons;
use rayon::prelude::*;

use super::gutter::Gutter;
use super::lanes::{self, View};
use super::loader::Loaded;
use super::period_bar;
use super::picture::Picture;
use super::series::{Grouping, Lane, Series, arrange};
use super::shading::Shading;
use super::span::{Extent, Span};
use super::time_axis::{STRIP_HEIGHT, Scale, TICK_SPACING, draw_marks, draw_time_axis};
use crate::analysis::time_ticks;
use crate::gui::background::Latest;
use crate::gui::theme;
use crate::gui::widgets::Button;
use crate::logfile::{Channel, Index, LogError, Period, Reduced, Sample, Stamp};
use crate::store::Alert;
use crate::text::{Text, tr};

/// The cursor shows a sample only within this many points of the pointer, so that a gap shows no value.
const CURSOR_REACH: f32 = 40.0;
const MOST_PIXELS: usize = 2000;

/// Each log is known by the address of its index and its number of samples, which change with the file.
type Versions = Vec<(usize, u64)>;
/// There is a list for each log.
type ShownChannels = Vec<Vec<Channel>>;
type Reductions = Result<Vec<Reduced>, LogError>;

/// What one frame of a chart shows.
pub struct Content<'a> {
    pub logs: &'a [Arc<Loaded>],
    pub series: &'a [Series<'a>],
    pub extent: Extent,
    pub is_comparison: bool,
    /// Only a station has alerts, and only there can a note be written.
    pub alerts: Option<&'a [Alert]>,
    /// A picture of the chart has this in place of the buttons.
    pub title: &'a str,
}

/// What the user has asked for in the chart.
pub enum Request {
    Picture(Box<Picture>),
    NewNote(Period),
    EditNote(u32),
}

#[derive(Default)]
pub struct Chart {
    pub span: Span,
    pub is_overlaid: bool,
    /// The series with this label has the whole chart.
    enlarged: Option<String>,
    /// It is drawn for a picture, off the window's thread, and so has no buttons and waits for its lines.
    is_picture: bool,
    /// The answers below belong to these editions of the logs.
    editions: Vec<u64>,

    reduced: Latest<(Versions, ShownChannels, Period, usize), Reductions>,
    nearest: Latest<(Versions, Stamp), Vec<Option<Sample>>>,
    /// The pointer was over this time in the last frame.
    hovered_time: Option<Stamp>,
}

impl Chart {
    /// Returns a chart that shows what this one does now, for a picture.
    pub fn for_picture(&self) -> Self {
        let (span, is_overlaid, enlarged) = (self.span, self.is_overlaid, self.enlarged.clone());
        Self { span, is_overlaid, enlarged, is_picture: true, ..Self::default() }
    }

    /// Returns the height in which every lane has room for its captions and its plot.
    pub fn ample_height(&self, content: &Content<'_>) -> f32 {
        theme::CONTROL_HEIGHT + 3.0 * STRIP_HEIGHT + lanes::ample_height(&self.lanes(content))
    }

    fn lanes<'a>(&self, content: &Content<'a>) -> Vec<Lane<'a>> {
        let grouping = match content.is_comparison {
            _ if self.is_overlaid => Grouping::Overlay,
            true => Grouping::ByUnit,
            false => Grouping::Alike,
        };
        let is_shown =
            |series: &&Series<'_>| self.enlarged.as_ref().is_none_or(|label| *label == series.label);
        arrange(content.series.iter().filter(is_shown), grouping)
    }

    /// Returns where the table should begin, unless the chart follows the newest sample.
    pub fn start_if_chosen(&self, extent: Extent) -> Option<Stamp> {
        matches!(self.span, Span::Fixed(_) | Span::Calendar(..)).then(|| self.span.period(extent).from)
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        text: Text,
        content: &Content<'_>,
    ) -> Result<Option<Request>, LogError> {
        let extent = content.extent;
        let editions: Vec<u64> = content.logs.iter().map(|log| log.edition).collect();
        if std::mem::replace(&mut self.editions, editions) != self.editions {
            (self.reduced, self.nearest) = Default::default();
        }
        self.enlarged.take_if(|label| content.series.iter().all(|series| series.label != *label));
        let mut request = self.controls(ui, text, content);
        let (whole, gutter) = (ui.available_rect_before_wrap(), Gutter::for_series(text, content.series));
        let lanes = self.lanes(content);
        let scale = Scale {
            x: Rangef::new(whole.left() + gutter.caption_width() + gutter.axis_width(), whole.right() - 14.0),
            bounds: self.span.bounds(extent),
        };

        let indexes = || content.logs.iter().map(|log| log.index.clone()).collect::<Vec<Arc<Index>>>();
        let key: Vec<_> = content
            .logs
            .iter()
            .map(|log| (Arc::as_ptr(&log.index).addr(), log.index.counts.samples))
            .collect();
        let pixels = ((scale.x.span() * ui.pixels_per_point()) as usize).clamp(1, MOST_PIXELS);
        let (shared, period) = (indexes(), self.span.period(extent));
        let mut shown = vec![Vec::new(); shared.len()];
        content.series.iter().for_each(|series| shown[series.source].push(series.channel.clone()));
        let question = (key.clone(), shown.clone(), period, pixels);
        let reduce = move || {
            let logs = shared.par_iter().zip(&shown);
            logs.map(|(index, channels)| index.reduce_for_chart(channels, period, pixels)).collect()
        };
        let awaited: Reductions;
        let reduced = if self.is_picture {
            awaited = reduce();
            Some(&awaited)
        } else {
            self.reduced.ask(ui.ctx(), question, reduce)
        };
        let reduced =
            reduced.map(|answer| answer.as_deref().map_err(Clone::clone)).transpose()?.unwrap_or_default();
        let (hovered_time, shared) = (self.hovered_time.take(), indexes());
        let nearest = hovered_time.and_then(|time| {
            // A file that cannot be read is reported by the reduction.
            let find = move || shared.iter().map(|index| Some(index.sample_near(time).ok()??.1)).collect();
            self.nearest.ask(ui.ctx(), (key, time), find)
        });
        let in_reach = |sample: &&Sample| {
            let x = scale.x_of(sample.time.0 as f64);
            scale.x.expand(1.0).contains(x)
                && hovered_time.is_some_and(|time| (scale.x_of(time.0 as f64) - x).abs() < CURSOR_REACH)
        };
        let cursor: Vec<_> =
            nearest.into_iter().flatten().map(|sample| sample.as_ref().filter(in_reach)).collect();

        let time_ticks = &time_ticks(scale.bounds, f64::from(scale.x.span() / TICK_SPACING));
        let (fit_all, is_enlarged) = (self.is_picture, self.enlarged.is_some());
        let view = View {
            text,
            gutter,
            bounds: scale.bounds,
            time_ticks,
            reduced,
            cursor: &cursor,
            fit_all,
            is_enlarged,
        };
        let (top, _) = ui.allocate_exact_size(vec2(whole.width(), STRIP_HEIGHT), Sense::hover());
        ui.spacing_mut().item_spacing.y = 0.0;
        let shading = Shading::new(content.alerts.unwrap_or_default(), content.logs, scale);
        let drawn = draw_lanes(ui, &lanes, &view, &shading, scale);
        let legend = if reduced.first().is_some_and(Reduced::is_band) {
            tr!(text, "data-figures-band")
        } else {
            tr!(text, "data-figures")
        };
        ui.painter().text(
            top.left_center() + vec2(14.0, 0.0),
            Align2::LEFT_CENTER,
            legend,
            theme::tick_font(),
            theme::palette(ui).weak,
        );
        shading.show_bars(ui, text, top);
        if !content.is_comparison {
            draw_marks(ui, text, &content.logs[0].index.marks, scale, top, drawn.heights);
        }
        request = request.or(shading.show_notes(ui, text, top, drawn.heights).map(Request::EditNote));
        draw_time_axis(ui, &view, scale, drawn.heights);

        let pointed_at = cursor.first().copied().flatten().map(|sample| sample.time).or(hovered_time);
        if let Some(response) = drawn.response {
            let moment = pointed_at.filter(|_| response.secondary_clicked() && content.alerts.is_some());
            request = request.or(moment.map(|time| Request::NewNote(Period { from: time, to: time })));
            self.handle_pointer(ui, extent, scale, &response);
        }
        if let Some(label) = drawn.clicked {
            self.enlarged = Some(label).filter(|_| !is_enlarged);
        }
        if self.hovered_time != hovered_time {
            ui.request_repaint();
        }
        Ok(request)
    }

    fn controls(&mut self, ui: &mut Ui, text: Text, content: &Content<'_>) -> Option<Request> {
        let (span, extent) = (self.span, content.extent);
        if self.is_picture {
            let title = Label::new(theme::strong(content.title)).truncate();
            let period = theme::strong(text.calendar_period(span.period(extent)));
            let sides = Sides::new().height(theme::CONTROL_HEIGHT).shrink_left();
            sides.show(ui, |ui| ui.add(title), |ui| ui.label(period));
            return None;
        }
        let stretches = if content.is_comparison { &[] } else { &content.logs[0].index.stretches[..] };
        let navigation = |ui: &mut Ui| period_bar::navigation(ui, text, span, extent, stretches);
        let buttons = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let mut request = Button::icon_only(icons::ICON_IMAGE, tr!(text, "data-picture"))
                .clicked(ui)
                .then(|| Request::Picture(Box::new(Picture::of(self.for_picture(), text, content))));
            if content.alerts.is_some()
                && Button::icon_only(icons::ICON_ADD_COMMENT, tr!(text, "note-add-hint")).clicked(ui)
            {
                request = Some(Request::NewNote(span.period(extent)));
            }
            let overlay = match self.is_overlaid {
                true => Button::icon_only(icons::ICON_TABLE_ROWS, tr!(text, "data-stack")),
                false => Button::icon_only(icons::ICON_STACKED_LINE_CHART, tr!(text, "data-overlay")),
            };
            if overlay.clicked(ui) {
                (self.is_overlaid, self.enlarged) = (!self.is_overlaid, None);
            }
            ui.add_space(4.0);
            (period_bar::units(ui, text, span, extent), request)
        };
        let (navigated, (chosen, request)) =
            Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, navigation, buttons);
        self.span = if navigated == span { chosen } else { navigated };
        request
    }

    /// The wheel zooms about the pointer, dragging pans, and a double click shows everything.
    fn handle_pointer(&mut self, ui: &Ui, extent: Extent, scale: Scale, response: &Response) {
        let before = self.span;
        if let Some(pointer) = response.hover_pos() {
            let (wheel, pinch) = ui.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
            let factor = f64::from(pinch * (wheel.y / 150.0).exp());
            if factor != 1.0 {
                self.span = self.span.zoomed(extent, factor, scale.share_at(pointer.x));
            }
            if wheel.x != 0.0 {
                self.span = self.span.moved(extent, f64::from(-wheel.x / scale.x.span()));
            }
            self.hovered_time = Some(scale.time_at(pointer.x));
        }
        if response.drag_delta().x != 0.0 {
            self.span = self.span.moved(extent, f64::from(-response.drag_delta().x / scale.x.span()));
        }
        if response.double_clicked() {
            self.span = Span::All;
        }
        if self.span != before {
            ui.request_repaint();
        }
    }
}

struct Drawn {
    /// The plots reach over this vertical range.
    heights: Rangef,
    /// This belongs to the plot that is hovered or dragged.
    response: Option<Response>,
    /// The caption with this label was clicked.
    clicked: Option<String>,
}

fn draw_lanes(
    ui: &mut Ui,
    lanes: &[Lane<'_>],
    view: &View<'_>,
    shading: &Shading<'_>,
    scale: Scale,
) -> Drawn {
    let (height_available, mut clicked) = (ui.available_height() - STRIP_HEIGHT, None);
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
        let heights = lanes::heights(lanes, height_available - 1.0, view.fit_all);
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
                clicked = lane.captions(ui, rect.with_max_x(rect.left() + width), view).or(clicked.take());
                lane.plot(ui, Rect::from_x_y_ranges(scale.x.min - axis..=scale.x.max, rect.y_range()), view)
            })
        });
        responses.collect::<Vec<_>>().into_iter().find(|response| response.hovered() || response.dragged())
    });
    let top = shown.inner_rect.top();
    Drawn {
        heights: Rangef::new(top, top + shown.content_size.y.min(height_available)),
        response: shown.inner,
        clicked,
    }
}
