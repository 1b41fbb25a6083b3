//! Values as they are read: lamps and trends.

use std::collections::VecDeque;
use std::time::Instant;

use eframe::egui::{self, Align2, Sense, Stroke, Ui, WidgetInfo, vec2};
use egui_plot::{AxisHints, GridMark, Line, Plot, PlotBounds};

use crate::gui::theme;
use crate::text::{Text, tr};

const TREND_POINTS: usize = 240;
const LED_SIZE: f32 = 24.0;

/// Draws an LED, filled when on, so that its state does not rely on colour. Returns whether an output was clicked.
pub fn led(ui: &mut Ui, label: String, name: &str, on: bool, is_output: bool) -> bool {
    let palette = theme::palette(ui);
    let colour = if is_output { palette.danger } else { palette.accent };
    let (fill, text_colour) = if on { (colour, palette.on_accent) } else { (palette.surface, palette.weak) };
    let is_named = label.contains(' ');
    let galley = ui.painter().layout_no_wrap(label, theme::tick_font(), text_colour);
    let size = vec2(if is_named { galley.size().x + 18.0 } else { LED_SIZE }, LED_SIZE);
    let (rect, response) =
        ui.allocate_exact_size(size, if is_output { Sense::click() } else { Sense::hover() });
    let role = if is_output { egui::Role::Switch } else { egui::Role::CheckBox };
    response.widget_info(|| WidgetInfo::selected(role, ui.is_enabled(), on, name));
    let highlighted = is_output && (response.hovered() || response.has_focus());
    let ring = Stroke::new(
        if highlighted { 2.5 } else { 1.0 },
        if on || highlighted { colour } else { colour.gamma_multiply(0.5) },
    );
    ui.painter().rect(rect, LED_SIZE / 2.0, fill, ring, egui::StrokeKind::Middle);
    ui.painter().galley(
        Align2::CENTER_CENTER.align_size_within_rect(galley.size(), rect).min,
        galley,
        text_colour,
    );
    is_output && response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}

/// A trend keeps the latest [`TREND_POINTS`] readings of one value.
#[derive(Default)]
pub struct Trend(VecDeque<(Instant, f64)>);

impl Trend {
    pub fn push(&mut self, value: f64) {
        self.0.drain(..self.0.len().saturating_sub(TREND_POINTS - 1));
        self.0.push_back((Instant::now(), value));
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self(self.0.iter().map(|&(time, value)| (time, value * factor)).collect())
    }

    /// Plots the readings, with ticks at their minimum and maximum. `step` is the value's resolution.
    pub fn show(
        &self,
        ui: &mut Ui,
        text: Text,
        name: &str,
        [height, step]: [f32; 2],
        tick: impl Fn(f64) -> String,
    ) {
        let (palette, step) = (theme::palette(ui), f64::from(step));
        let age = |time: Instant| self.0.back().map_or(0.0, |&(latest, _)| (latest - time).as_secs_f64());
        let points: Vec<[f64; 2]> = self.0.iter().map(|&(time, value)| [-age(time), value]).collect();
        let [low, high] = [f64::min, f64::max]
            .map(|pick| points.iter().map(|point| point[1]).reduce(pick).unwrap_or_default());
        let start = points.first().map_or(0.0, |point| point[0]).min(-20.0);
        let margin = ((high - low) * 0.18).max(4.0 * step);
        let ticks = [low, high].map(|value| GridMark { value, step_size: 1e9 });
        let ticks = ticks[..if high - low < 3.0 * step { 1 } else { 2 }].to_vec();
        let axis = AxisHints::new_y()
            .min_thickness(34.0)
            .tick_label_font(theme::tick_font())
            .tick_label_color(palette.weak);
        let plot = Plot::new(("trend", name))
            .height(height)
            .min_size(egui::Vec2::ZERO)
            .show_axes([false, true])
            .custom_y_axes(vec![axis.formatter(|mark, _| tick(mark.value))])
            .x_grid_spacer(|_| Vec::new())
            .y_grid_spacer(move |_| ticks.clone());
        let shown = super::still_plot(ui, plot).show(ui, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max([start, low - margin], [0.0, high + margin]));
            for run in unbroken_runs(&points) {
                let line = Line::new("", run.to_vec()).color(palette.series[1]).width(1.6);
                plot.line(line.allow_band(false).allow_hover(false));
            }
        });
        shown.response.accessible_name(tr!(text, "data-chart-of", channels = name));
    }
}

/// Splits `[seconds, value]` points where polling paused, so that no line is drawn through values never read.
fn unbroken_runs(points: &[[f64; 2]]) -> impl Iterator<Item = &[[f64; 2]]> {
    let mut steps: Vec<f64> = points.windows(2).map(|pair| pair[1][0] - pair[0][0]).collect();
    steps.sort_by(f64::total_cmp);
    let longest = steps.get(steps.len() / 2).map_or(0.0, |usual| usual * 4.0).max(2.0);
    points.chunk_by(move |earlier, later| later[0] - earlier[0] <= longest)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_trend_has_a_gap_where_polling_paused() {
        let points = [0.0, 0.5, 1.0, 2.2, 30.0, 30.5].map(|seconds| [seconds, 7.0]);
        assert_eq!(super::unbroken_runs(&points).map(<[_]>::len).collect::<Vec<_>>(), [4, 2]);
    }
}
