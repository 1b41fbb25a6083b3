//! A station's alerts on its chart. An excursion shades its channel's lane, and every alert has a bar above the lanes.

use eframe::egui::{Rangef, Rect, Sense, Ui};

use super::lanes::Lane;
use crate::gui::theme;
use crate::logfile::Stamp;
use crate::store::Alert;
use crate::text::Text;

/// An alert of one sample is still drawn this wide.
const LEAST_WIDTH: f32 = 3.0;
const BAR_HEIGHT: f32 = 5.0;

/// The alerts that are in view, each with its stretch of the time axis.
pub struct Shading<'a>(Vec<(&'a Alert, Rangef)>);

impl<'a> Shading<'a> {
    /// `x_of` places a time on the axis, which spans `axis`. An alert that lasts reaches to its end.
    pub fn new(alerts: &'a [Alert], axis: Rangef, x_of: impl Fn(Stamp) -> f32) -> Self {
        let placed = |alert: &'a Alert| {
            let (from, to) = alert.period();
            let (start, end) = (x_of(from.into()), to.map_or(axis.max, |to| x_of(to.into())));
            let stretch = Rangef::new(start, end.max(start + LEAST_WIDTH));
            stretch.intersects(axis).then(|| (alert, stretch.intersection(axis)))
        };
        Self(alerts.iter().filter_map(placed).collect())
    }

    pub fn paint_lane(&self, ui: &Ui, lane: &Lane<'_>, heights: Rangef) {
        let is_in_lane =
            |name: &str| lane.channels.iter().any(|channel| channel.name.eq_ignore_ascii_case(name));
        for (_, stretch) in self.0.iter().filter(|(alert, _)| alert.channel().is_some_and(is_in_lane)) {
            let colour = theme::palette(ui).warning.gamma_multiply(0.2);
            ui.painter().rect_filled(Rect::from_x_y_ranges(*stretch, heights), 0, colour);
        }
    }

    /// Draws the bars along the bottom of `strip`. Each says what it is when it is pointed at.
    pub fn show_bars(&self, ui: &Ui, text: Text, strip: Rect) {
        let palette = theme::palette(ui);
        for (alert, stretch) in &self.0 {
            let bar = Rect::from_x_y_ranges(*stretch, strip.bottom() - BAR_HEIGHT..=strip.bottom());
            let colour =
                if alert.channel().is_some() { palette.warning } else { palette.danger.gamma_multiply(0.5) };
            ui.painter().rect_filled(bar, 1, colour);
            let words = text.alert(alert).what;
            let area =
                ui.interact(bar.expand(3.0), ui.make_persistent_id(("alert", &alert.id)), Sense::hover());
            area.accessible_name(&words).on_hover_text(words);
        }
    }
}
