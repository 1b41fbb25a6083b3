//! The stacked plots of a chart: which channels share one, and how each is drawn.

use eframe::egui::{
    self, Align, Color32, Label, Layout, Rect, Response, RichText, Sense, Ui, UiBuilder, Vec2,
};
use egui_plot::{AxisHints, GridMark, Line, Plot, PlotBounds, Points};

use super::axes::value_ticks;
use super::gutter::Gutter;
use crate::gui::{theme, widgets};
use crate::logfile::{Channel, Index, Reduced, Sample, Stats};
use crate::text::{Text, tr};

/// A channel's name and statistics need this much height.
const CAPTION_HEIGHT: f32 = 36.0;
const FIGURES_INDENT: f32 = 14.0;
const MOST_IN_A_LANE: usize = 3;
/// A channel whose range is a smaller share of its lane than this would look flat.
const LEAST_SHARE: f64 = 0.2;

pub struct Lane<'a> {
    pub channels: Vec<&'a Channel>,
    pub on_off: bool,
}

fn unit(channel: &Channel) -> Option<&str> {
    let (_, unit) = channel.name.strip_suffix(')')?.rsplit_once('(')?;
    Some(unit).filter(|unit| !unit.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Channels share a lane when they have the same unit and a similar range. On/off channels come last.
pub fn arrange<'a>(index: &Index, channels: &[&'a Channel]) -> Vec<Lane<'a>> {
    let width = |channels: &[&Channel]| {
        let stats = || channels.iter().filter_map(|channel| index.stats(channel.id));
        stats().map(|stats| stats.max).fold(f64::MIN, f64::max)
            - stats().map(|stats| stats.min).fold(f64::MAX, f64::min)
    };
    let mut lanes: Vec<Lane<'_>> = Vec::new();
    for &channel in channels {
        // A channel with a unit that stays at zero, such as sunshine at night, is not an on/off signal.
        let always_zero =
            unit(channel).is_some() && index.stats(channel.id).is_some_and(|stats| stats.max == 0.0);
        let on_off = index.is_on_off(channel) && !always_zero;
        let fits = |lane: &&mut Lane<'_>| {
            let together = [&lane.channels[..], &[channel]].concat();
            let alike =
                unit(channel).is_some() && unit(channel) == unit(lane.channels[0]) && !on_off && !lane.on_off;
            alike
                && together.len() <= MOST_IN_A_LANE
                && together.iter().all(|&one| width(&[one]) >= LEAST_SHARE * width(&together))
        };
        match lanes.iter_mut().find(fits) {
            Some(lane) => lane.channels.push(channel),
            None => lanes.push(Lane { channels: vec![channel], on_off }),
        }
    }
    lanes.sort_by_key(|lane| lane.on_off);
    lanes
}

/// Returns the height of each lane. Spare height goes to the lanes that are not on/off.
pub fn heights(lanes: &[Lane<'_>], room: f32, fit_all: bool) -> Vec<f32> {
    let least = |lane: &Lane<'_>| CAPTION_HEIGHT * lane.channels.len() as f32 + 4.0;
    let needed: f32 = lanes.iter().map(least).sum();
    let (spare, share) = ((room - needed).max(0.0), if fit_all { (room / needed).min(1.0) } else { 1.0 });
    let growing = lanes.iter().filter(|lane| !lane.on_off).count().max(1) as f32;
    lanes
        .iter()
        .map(|lane| (least(lane) * share + if lane.on_off { 0.0 } else { spare / growing }).floor())
        .collect()
}

pub fn has_axis(lane: Rect) -> bool {
    lane.height() >= CAPTION_HEIGHT - 4.0
}

/// All the lanes of one frame are drawn from the same view.
pub struct View<'a> {
    pub text: Text,
    pub gutter: Gutter,
    pub bounds: [f64; 2],
    pub time_ticks: &'a [(f64, String)],
    pub reduced: Option<&'a Reduced>,
    pub cursor: Option<&'a Sample>,
    /// Every lane must fit without scrolling, for a picture.
    pub fit_all: bool,
}

impl Lane<'_> {
    /// Draws each channel's name, its value under the cursor, and its statistics for the period in view.
    pub fn captions(&self, ui: &mut Ui, rect: Rect, view: &View<'_>) {
        let text = view.text;
        let count = self.channels.len() as f32;
        let has_figures = rect.height() >= (CAPTION_HEIGHT - 4.0) * count;
        let height =
            if has_figures { CAPTION_HEIGHT } else { CAPTION_HEIGHT / 2.0 }.min(rect.height() / count);
        let top = rect.center().y - height * count / 2.0;
        for (position, channel) in (0_u8..).zip(&self.channels) {
            let corner = egui::pos2(rect.left(), top + height * f32::from(position));
            let row = Rect::from_min_size(corner, egui::vec2(rect.width(), height));
            let mut ui = ui.new_child(UiBuilder::new().id_salt(channel.id.0).max_rect(row));
            ui.spacing_mut().item_spacing = egui::vec2(5.0, 0.0);
            ui.spacing_mut().interact_size.y = 18.0;
            let (colour, decimals) = (colour(&ui, channel), usize::from(channel.decimals));
            let ends = |stats: &Stats| [stats.min, stats.max].map(|value| text.decimal(value, decimals));
            ui.horizontal(|ui| {
                let (dot, _) = ui.allocate_exact_size(Vec2::splat(9.0), Sense::hover());
                ui.painter().circle_filled(dot.center(), 4.5, colour);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    let value = view.cursor.and_then(|sample| sample.values.get(channel.id.index()));
                    if let Some(value) = value.filter(|value| !value.is_nan()) {
                        ui.label(theme::strong(text.decimal(*value, decimals)).color(colour));
                    }
                    if let Some(stats) =
                        view.reduced.and_then(|reduced| reduced.stats(channel.id)).filter(|_| !has_figures)
                    {
                        ui.label(theme::caption(ends(stats).join(" – ")));
                    }
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        ui.add(Label::new(theme::strong(&channel.name)).truncate())
                    });
                });
            });
            if !has_figures {
                continue;
            }
            let figures = match view.reduced.map(|reduced| reduced.stats(channel.id)) {
                Some(Some(stats)) if self.on_off => {
                    tr!(text, "data-share-on", percent = text.decimal(stats.mean() * 100.0, 1))
                }
                Some(Some(stats)) => {
                    let [min, max] = ends(stats);
                    let all = format!("{min} · {} · {max}", text.decimal(stats.mean(), decimals + 1));
                    let font = egui::TextStyle::Small.resolve(ui.style());
                    let width = ui.painter().layout_no_wrap(all.clone(), font, colour).size().x;
                    // The mean is left out rather than let the maximum be truncated.
                    if width <= rect.width() - FIGURES_INDENT { all } else { format!("{min} – {max}") }
                }
                Some(None) => tr!(text, "data-none-in-view"),
                None => String::new(),
            };
            ui.horizontal(|ui| {
                ui.add_space(FIGURES_INDENT);
                ui.add(Label::new(RichText::new(figures).small().weak()).truncate());
            });
        }
    }

    /// Draws the plot in `rect`, with the value axis at its left.
    pub fn plot(&self, ui: &mut Ui, rect: Rect, view: &View<'_>) -> Response {
        let lines_of = |channel: &Channel| {
            view.reduced.map(|reduced| reduced.lines(channel.id, self.on_off)).unwrap_or_default()
        };
        let series: Vec<_> =
            self.channels.iter().map(|channel| (colour(ui, channel), lines_of(channel))).collect();
        let finest = 0.1_f64
            .powi(self.channels.iter().map(|channel| channel.decimals.min(12)).max().unwrap_or(0).into());
        let values = || series.iter().flat_map(|(_, lines)| lines).flatten().map(|[_, value]| *value);
        let range = values().reduce(f64::min).zip(values().reduce(f64::max));
        let (low, high) = range.filter(|_| !self.on_off).unwrap_or((0.0, 1.0));
        let extremes = vec![low, high];
        let least_margin = if low == high { finest.max(high.abs() * 1e-9) } else { 0.0 };
        let margin = ((high - low) * f64::from(8.0 / (rect.height() - 16.0).max(16.0))).max(least_margin);
        let (low, high) = ((low - margin).max(-1e300), (high + margin).min(1e300));
        // A label at the very edge would run into the next lane's.
        let edge = (high - low) * f64::from(6.5 / rect.height());
        let most_ticks = f64::from(rect.height() / 16.0 - 0.5).clamp(2.0, 5.0);
        let (ticks, decimals) = value_ticks([low + edge, high - edge], most_ticks, finest);

        // A single label gives no sense of scale, so the extremes are labelled instead.
        let (ticks, decimals) = match ticks.len() {
            _ if !has_axis(rect) => (Vec::new(), 0),
            0 | 1 => (extremes, -finest.log10().round() as usize),
            _ => (ticks, decimals),
        };

        // The spacing of our ticks is already right, so each claims a step that egui_plot will not fade.
        let (text, gutter, palette, [from, to]) = (view.text, view.gutter, theme::palette(ui), view.bounds);
        let value_marks: Vec<GridMark> =
            ticks.into_iter().map(|value| GridMark { value, step_size: (high - low) * 100.0 }).collect();
        let time_marks: Vec<GridMark> =
            view.time_ticks.iter().map(|&(value, _)| GridMark { value, step_size: to - from }).collect();
        let axis = AxisHints::new_y()
            .min_thickness(gutter.axis_width())
            .tick_label_color(palette.weak)
            .tick_label_font(theme::tick_font());
        let plot = Plot::new(self.channels[0].id.0)
            .width(rect.width())
            .height(rect.height())
            .min_size(Vec2::ZERO)
            .show_axes([false, true])
            .custom_y_axes(vec![axis.formatter(move |mark, _| gutter.tick_label(text, mark.value, decimals))])
            .x_grid_spacer(move |_| time_marks.clone())
            .y_grid_spacer(move |_| value_marks.clone());
        let shown = widgets::still_plot(ui, plot).show(
            &mut ui.new_child(UiBuilder::new().id_salt(("plot", self.channels[0].id.0)).max_rect(rect)),
            |plot| {
                plot.set_plot_bounds(PlotBounds::from_min_max([from, low], [to, high]));
                for (colour, lines) in series {
                    // A line too short to see, such as one sample between two gaps, gets a dot.
                    let is_short =
                        |line: &&Vec<[f64; 2]>| line[line.len() - 1][0] - line[0][0] < (to - from) / 500.0;
                    let dots: Vec<[f64; 2]> = lines.iter().filter(is_short).map(|line| line[0]).collect();
                    plot.points(Points::new("", dots).color(colour).radius(1.8).allow_hover(false));
                    for points in lines {
                        let line = Line::new("", points).color(colour).width(1.4);
                        plot.line(line.allow_band(false).allow_hover(false));
                    }
                }
            },
        );
        let names: Vec<&str> = self.channels.iter().map(|channel| channel.name.as_str()).collect();
        shown.response.accessible_name(tr!(text, "data-chart-of", channels = names.join(", ")))
    }
}

pub fn colour(ui: &Ui, channel: &Channel) -> Color32 {
    let series = &theme::palette(ui).series;
    series[channel.id.index() % series.len()]
}
