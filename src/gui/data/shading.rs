//! Alerts and notes on a chart. An excursion shades its channel's lane, and so does a stretch that is left out.
//! Above the lanes, every alert has a bar and every note an icon.

use std::sync::Arc;

use eframe::egui::{Align2, FontId, Rangef, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};
use egui_material_icons::icons;

use super::loader::Loaded;
use super::series::Lane;
use super::time_axis::Scale;
use crate::analysis::Note;
use crate::gui::theme;
use crate::logfile::{Period, Stamp};
use crate::store::Alert;
use crate::text::Text;

/// An alert of one sample is still drawn this wide.
const LEAST_WIDTH: f32 = 3.0;
const BAR_HEIGHT: f32 = 5.0;

/// The alerts and notes that are in view, each with its stretch of the time axis.
pub struct Shading<'a> {
    logs: &'a [Arc<Loaded>],
    alerts: Vec<(&'a Alert, Rangef)>,
    /// Each comes with the place of its log.
    notes: Vec<(usize, &'a Note, Rangef)>,
}

impl<'a> Shading<'a> {
    /// The alerts belong to the first log. One that lasts reaches to the end of the axis.
    pub fn new(alerts: &'a [Alert], logs: &'a [Arc<Loaded>], scale: Scale) -> Self {
        let place = |period: Period| {
            let [start, end] = [period.from, period.to].map(|time| scale.x_of(time.0 as f64));
            let stretch = Rangef::new(start, end.max(start + LEAST_WIDTH));
            stretch.intersects(scale.x).then(|| stretch.intersection(scale.x))
        };
        let alerts = alerts.iter().filter_map(|alert| {
            let (from, to) = alert.period();
            Some((alert, place(Period { from: from.into(), to: to.map_or(Period::ALWAYS.to, Stamp::from) })?))
        });
        let notes = logs
            .iter()
            .enumerate()
            .flat_map(|(source, log)| log.setup.notes.iter().map(move |note| (source, note)));
        let notes = notes.filter_map(|(source, note)| Some((source, note, place(note.period())?)));
        Self { logs, alerts: alerts.collect(), notes: notes.collect() }
    }

    pub fn paint_lane(&self, ui: &Ui, lane: &Lane<'_>, heights: Rangef) {
        let palette = theme::palette(ui);
        let shade = |stretch: &Rangef, colour| {
            ui.painter().rect_filled(Rect::from_x_y_ranges(*stretch, heights), 0, colour)
        };
        let is_in_lane = |name: &str| {
            lane.series.iter().any(|series| self.logs[0].setup.are_same(&series.channel.name, name))
        };
        for (_, stretch) in self.alerts.iter().filter(|(alert, _)| alert.channel().is_some_and(is_in_lane)) {
            shade(stretch, palette.warning.gamma_multiply(0.2));
        }
        for (source, note, stretch) in &self.notes {
            let mut own = lane.series.iter().filter(|series| series.source == *source);
            if own.any(|series| self.logs[*source].setup.leaves_out(note, &series.channel.name)) {
                shade(stretch, palette.weak.gamma_multiply(0.22));
            }
        }
    }

    /// Draws each note in `strip`, with a line down through the `plots`. Returns the one that was clicked.
    pub fn show_notes(&self, ui: &Ui, text: Text, strip: Rect, plots: Rangef) -> Option<u32> {
        let (colour, icon, mut clicked) = (theme::palette(ui).received, icons::ICON_CHAT_BUBBLE, None);
        for &(source, note, stretch) in &self.notes {
            ui.painter().hline(stretch, strip.bottom(), Stroke::new(2.0, colour));
            ui.painter().vline(stretch.min, plots, Stroke::new(1.0, colour.gamma_multiply(0.45)));
            let area =
                Rect::from_center_size(pos2(stretch.min + 6.0, strip.center().y), vec2(16.0, strip.height()));
            ui.painter().text(
                area.center(),
                Align2::CENTER_CENTER,
                icon.codepoint,
                FontId::new(14.0, icon.font_family()),
                colour,
            );
            let words = text.note(note, &self.logs[source].setup);
            let response =
                ui.interact(area, ui.make_persistent_id(("note", source, note.id)), Sense::click());
            response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &words));
            if response.on_hover_text(words).clicked() {
                clicked = Some(note.id);
            }
        }
        clicked
    }

    /// Draws the bars along the bottom of `strip`. Each says what it is when it is pointed at.
    pub fn show_bars(&self, ui: &Ui, text: Text, strip: Rect) {
        let palette = theme::palette(ui);
        for (alert, stretch) in &self.alerts {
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
