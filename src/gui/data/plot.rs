//! The plot in one lane: its value axis, and each series as a line, as dots, or as a band with its mean.

use eframe::egui::{Color32, Mesh, Rect, Response, Shape, Ui, UiBuilder, Vec2};
use egui_plot::{AxisHints, GridMark, Line, LineStyle, Plot, PlotBounds, PlotPoint, PlotTransform, Points};

use super::lanes::{View, has_axis};
use super::series::{Lane, Series};
use crate::analysis::value_ticks;
use crate::gui::{theme, widgets};
use crate::logfile::{ChannelKind, Reduced};
use crate::text::tr;

/// More bands than this in one lane would hide one another, so only their means are drawn.
const MOST_BANDS: usize = 3;

/// The points of one series, as `[seconds, value]`.
#[derive(Default)]
struct Drawing {
    lines: Vec<Vec<[f64; 2]>>,
    dots: Vec<[f64; 2]>,
    /// In a band, each minimum is followed by its maximum.
    bands: Vec<Vec<[f64; 2]>>,
}

impl Drawing {
    fn of(series: &Series<'_>, reduced: &Reduced, with_band: bool) -> Self {
        let (channel, mut drawing) = (series.channel, Self::default());
        let is_direction = channel.kind == Some(ChannelKind::Direction);
        if !is_direction && !reduced.is_band() {
            return Self { lines: reduced.lines(channel.id, series.index.is_on_off(channel)), ..drawing };
        }
        for band in reduced.bands(channel) {
            let means = band.iter().filter_map(|(span, figures)| Some([span.middle(), figures.mean?]));
            // A line from 359° to 1° would cross the whole lane.
            if is_direction {
                drawing.dots.extend(means);
                continue;
            }
            drawing.lines.push(means.collect());
            let (first, last) = (band[0], band[band.len() - 1]);
            let middles = band.iter().map(|(span, figures)| (span.middle(), *figures));
            let steps = [(first.0.from.0 as f64, first.1)]
                .into_iter()
                .chain(middles)
                .chain([(last.0.to.0 as f64, last.1)]);
            drawing.bands.extend(with_band.then(|| {
                steps.flat_map(|(time, figures)| [[time, figures.min], [time, figures.max]]).collect()
            }));
        }
        drawing
    }

    fn values(&mut self) -> impl Iterator<Item = &mut f64> {
        self.lines.iter_mut().chain(&mut self.bands).flatten().chain(&mut self.dots).map(|[_, value]| value)
    }
}

impl Lane<'_> {
    /// Returns the drawings and the range of the axis, which belongs to the first series that has values. Those with
    /// another unit are stretched to the same height.
    fn drawings(&self, view: &View<'_>) -> (Vec<Drawing>, Option<(usize, [f64; 2])>) {
        let with_band = self.series.len() <= MOST_BANDS;
        let of = |series: &&Series<'_>| {
            view.reduced.get(series.source).map(|reduced| Drawing::of(series, reduced, with_band))
        };
        let mut drawings: Vec<Drawing> =
            self.series.iter().map(|series| of(series).unwrap_or_default()).collect();
        let joined = |[low, high]: [f64; 2], [other_low, other_high]: [f64; 2]| {
            [low.min(other_low), high.max(other_high)]
        };
        let own: Vec<_> = drawings
            .iter_mut()
            .map(|drawing| drawing.values().map(|value| [*value; 2]).reduce(joined))
            .collect();
        let of_unit = |series: &Series<'_>| {
            let alike =
                self.series.iter().zip(&own).filter(|(other, _)| other.scale_key() == series.scale_key());
            alike.filter_map(|(_, range)| *range).reduce(joined)
        };
        let ranges: Vec<_> = self.series.iter().map(|series| of_unit(series)).collect();
        let varies = |range: &Option<[f64; 2]>| range.is_some_and(|[low, high]| low < high);
        let place = ranges.iter().position(varies).or_else(|| ranges.iter().position(Option::is_some));
        let Some((place, axis)) = place.and_then(|place| Some((place, ranges[place]?))) else {
            return (drawings, None);
        };
        for (drawing, range) in drawings.iter_mut().zip(ranges) {
            let Some([low, high]) = range.filter(|range| *range != axis) else { continue };
            for value in drawing.values() {
                *value = axis[0]
                    + (axis[1] - axis[0]) * if low < high { (*value - low) / (high - low) } else { 0.5 };
            }
        }
        (drawings, Some((place, axis)))
    }

    /// Draws the plot in `rect`, with the value axis at its left.
    pub fn plot(&self, ui: &mut Ui, rect: Rect, view: &View<'_>) -> Response {
        let (drawings, axis) = self.drawings(view);
        let owner = self.series[axis.map_or(0, |(place, _)| place)];
        let alike = || self.series.iter().filter(|series| series.scale_key() == owner.scale_key());
        let finest =
            0.1_f64.powi(alike().map(|series| series.channel.decimals.min(12)).max().unwrap_or(0).into());
        let [low, high] = axis.map(|(_, range)| range).filter(|_| !self.on_off).unwrap_or([0.0, 1.0]);
        let extremes = vec![low, high];
        let least_margin = if low == high { finest.max(high.abs() * 1e-9) } else { 0.0 };
        let margin = ((high - low) * f64::from(8.0 / (rect.height() - 16.0).max(16.0))).max(least_margin);
        let (low, high) = ((low - margin).max(-1e300), (high + margin).min(1e300));
        // A label at the very edge would run into the next lane's.
        let edge = (high - low) * f64::from(6.5 / rect.height());
        let most_ticks = f64::from((rect.height() / 16.0 - 0.5).clamp(2.0, 5.0).max(rect.height() / 40.0));
        let (ticks, decimals) = value_ticks([low + edge, high - edge], most_ticks, finest);

        // A single label gives no sense of scale, so the extremes are labelled instead.
        let (ticks, decimals) = match ticks.len() {
            _ if !has_axis(rect) => (Vec::new(), 0),
            0 | 1 => (extremes, -finest.log10().round() as usize),
            _ => (ticks, decimals),
        };

        // The spacing of our ticks is already right, so each claims a step that egui_plot will not fade.
        let (text, gutter, [from, to]) = (view.text, view.gutter, view.bounds);
        let value_marks: Vec<GridMark> =
            ticks.into_iter().map(|value| GridMark { value, step_size: (high - low) * 100.0 }).collect();
        let time_marks: Vec<GridMark> =
            view.time_ticks.iter().map(|&(value, _)| GridMark { value, step_size: to - from }).collect();
        // Where units are mixed, the axis has the colour of the series that it measures.
        let is_mixed = alike().count() < self.series.len();
        let axis = AxisHints::new_y()
            .min_thickness(gutter.axis_width())
            .tick_label_color(if is_mixed { owner.colour(ui) } else { theme::palette(ui).weak })
            .tick_label_font(theme::tick_font());
        let id = (self.series[0].source, self.series[0].channel.id.0);
        let plot = Plot::new(id)
            .width(rect.width())
            .height(rect.height())
            .min_size(Vec2::ZERO)
            .show_axes([false, true])
            .custom_y_axes(vec![axis.formatter(move |mark, _| gutter.tick_label(text, mark.value, decimals))])
            .x_grid_spacer(move |_| time_marks.clone())
            .y_grid_spacer(move |_| value_marks.clone());
        let looks: Vec<_> =
            self.series.iter().map(|series| (series.colour(ui), series.is_dashed(ui, self))).collect();
        let under_the_lines = ui.painter().add(Shape::Noop);
        let mut child = ui.new_child(UiBuilder::new().id_salt(("plot", id)).max_rect(rect));
        let shown = widgets::still_plot(ui, plot).show(&mut child, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max([from, low], [to, high]));
            for (Drawing { lines, dots, .. }, &(colour, is_dashed)) in drawings.iter().zip(&looks) {
                // A line too short to see, such as one sample between two gaps, gets a dot.
                let is_short =
                    |line: &&Vec<[f64; 2]>| line[line.len() - 1][0] - line[0][0] < (to - from) / 500.0;
                let lone: Vec<[f64; 2]> = lines.iter().filter(is_short).map(|line| line[0]).collect();
                plot.points(Points::new("", lone).color(colour).radius(1.8).allow_hover(false));
                plot.points(Points::new("", dots.clone()).color(colour).radius(1.1).allow_hover(false));
                for points in lines {
                    let style = if is_dashed { LineStyle::dashed_dense() } else { LineStyle::Solid };
                    let line = Line::new("", points.clone()).color(colour).width(1.4).style(style);
                    plot.line(line.allow_band(false).allow_hover(false));
                }
            }
        });
        let bands = drawings.iter().zip(looks).flat_map(|(drawing, (colour, _))| {
            drawing
                .bands
                .iter()
                .map(move |band| band_shape(band, colour.gamma_multiply(0.25), &shown.transform))
        });
        ui.painter()
            .with_clip_rect(*shown.transform.frame())
            .set(under_the_lines, Shape::Vec(bands.collect()));
        let names: Vec<&str> = self.series.iter().map(|series| series.label.as_str()).collect();
        shown.response.accessible_name(tr!(text, "data-chart-of", channels = names.join(", ")))
    }
}

fn band_shape(band: &[[f64; 2]], colour: Color32, transform: &PlotTransform) -> Shape {
    let mut mesh = Mesh::default();
    for (place, &[time, value]) in (0_u32..).zip(band) {
        mesh.colored_vertex(transform.position_from_point(&PlotPoint::new(time, value)), colour);
        if place >= 2 {
            mesh.add_triangle(place - 2, place - 1, place);
        }
    }
    mesh.into()
}
