//! The stacked lanes of a chart: how tall each is, and the captions at its left.

use eframe::egui::{
    self, Align, FontId, Label, Layout, Rect, RichText, Sense, Ui, UiBuilder, Vec2, WidgetInfo,
};
use egui_material_icons::icons;

use super::gutter::Gutter;
use super::series::{Lane, Series};
use crate::gui::theme;
use crate::logfile::{ChannelKind, Figures, Reduced, Sample};
use crate::text::{Text, tr};

/// A channel's name and statistics need this much height.
const CAPTION_HEIGHT: f32 = 36.0;
/// In a picture, a lane of values is at least this much taller than its captions.
const AMPLE_PLOT: f32 = 40.0;
const FIGURES_INDENT: f32 = 14.0;

/// Returns the height of each lane. Spare height goes to the lanes that are not on/off, if there are any.
pub fn heights(lanes: &[Lane<'_>], room: f32, fit_all: bool) -> Vec<f32> {
    let least = |lane: &Lane<'_>| {
        (CAPTION_HEIGHT * lane.series.len() as f32 + 4.0)
            .min(room.max(CAPTION_HEIGHT / 2.0 * lane.series.len() as f32))
    };
    let needed: f32 = lanes.iter().map(least).sum();
    let (spare, share) = ((room - needed).max(0.0), if fit_all { (room / needed).min(1.0) } else { 1.0 });
    let grows = |lane: &Lane<'_>| !lane.on_off || lanes.len() == 1;
    let growing = lanes.iter().filter(|lane| grows(lane)).count().max(1) as f32;
    lanes
        .iter()
        .map(|lane| (least(lane) * share + if grows(lane) { spare / growing } else { 0.0 }).floor())
        .collect()
}

/// Returns the height that the lanes need for their captions, and for plots that can be read on paper.
pub fn ample_height(lanes: &[Lane<'_>]) -> f32 {
    let plot = |lane: &Lane<'_>| if lane.on_off { 0.0 } else { AMPLE_PLOT };
    lanes.iter().map(|lane| CAPTION_HEIGHT * lane.series.len() as f32 + 4.0 + plot(lane)).sum()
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
    /// There is one of each for every log, once they are ready.
    pub reduced: &'a [Reduced],
    pub cursor: &'a [Option<&'a Sample>],
    /// Every lane must fit without scrolling, for a picture.
    pub fit_all: bool,
    pub is_enlarged: bool,
}

impl Lane<'_> {
    /// Draws each series' name, its value under the cursor, and its figures for the period in view. Returns the label
    /// of the one that was clicked.
    pub fn captions(&self, ui: &mut Ui, rect: Rect, view: &View<'_>) -> Option<String> {
        let (text, count, mut clicked) = (view.text, self.series.len() as f32, None);
        let has_figures = rect.height() >= (CAPTION_HEIGHT - 4.0) * count;
        let height =
            if has_figures { CAPTION_HEIGHT } else { CAPTION_HEIGHT / 2.0 }.min(rect.height() / count);
        let top = rect.center().y - height * count / 2.0;
        for (position, series) in (0_u16..).zip(&self.series) {
            let row = Rect::from_min_size(
                egui::pos2(rect.left(), top + height * f32::from(position)),
                egui::vec2(rect.width(), height),
            );
            let mut ui =
                ui.new_child(UiBuilder::new().id_salt((series.source, series.channel.id.0)).max_rect(row));
            let action = if view.is_enlarged {
                tr!(text, "data-shrink")
            } else {
                tr!(text, "data-enlarge", name = &series.label)
            };
            let response = ui.interact(row, ui.make_persistent_id("enlarge"), Sense::click());
            response.widget_info(|| WidgetInfo::labeled(egui::Role::Button, true, &action));
            let is_pointed_at = response.contains_pointer() || response.has_focus();
            if is_pointed_at {
                ui.painter().rect_filled(
                    row.expand2(egui::vec2(3.0, 0.0)),
                    theme::CONTROL_RADIUS,
                    theme::palette(&ui).hover,
                );
            }
            ui.style_mut().interaction.selectable_labels = false;
            ui.spacing_mut().item_spacing = egui::vec2(5.0, 0.0);
            ui.spacing_mut().interact_size.y = 18.0;
            let figures = view.reduced.get(series.source).map(|reduced| reduced.figures(series.channel));
            ui.horizontal(|ui| {
                name_line(ui, series, view, figures.flatten().filter(|_| !has_figures), is_pointed_at)
            });
            if has_figures {
                let words = figures.map(|figures| {
                    self.figures_line(&ui, text, series, figures, rect.width() - FIGURES_INDENT)
                });
                ui.horizontal(|ui| {
                    ui.add_space(FIGURES_INDENT);
                    ui.add(
                        Label::new(RichText::new(words.unwrap_or_default()).small().weak())
                            .truncate()
                            .show_tooltip_when_elided(false),
                    );
                });
            }
            if response.on_hover_text(action).clicked() {
                clicked = Some(series.label.clone());
            }
        }
        clicked
    }

    fn figures_line(
        &self,
        ui: &Ui,
        text: Text,
        series: &Series<'_>,
        figures: Option<Figures>,
        room: f32,
    ) -> String {
        let Some(Figures { min, mean, max, sum, .. }) = figures else {
            return tr!(text, "data-none-in-view");
        };
        let decimals = usize::from(series.channel.decimals);
        let [min, max] = [min, max].map(|value| text.decimal(value, decimals));
        match (series.channel.kind, mean) {
            _ if series.channel.has_total() => tr!(text, "data-total", total = text.decimal(sum, decimals)),
            (Some(ChannelKind::Direction), Some(mean)) => {
                tr!(text, "data-mean-direction", degrees = text.decimal(mean, 0))
            }
            (_, Some(mean)) if self.on_off => {
                tr!(text, "data-share-on", percent = text.decimal(mean * 100.0, 1))
            }
            (_, mean) => {
                let font = egui::TextStyle::Small.resolve(ui.style());
                let fits = |all: &String| {
                    ui.painter().layout_no_wrap(all.clone(), font.clone(), series.colour(ui)).size().x <= room
                };
                // The mean is left out rather than let the maximum be truncated.
                let all = mean.map(|mean| format!("{min} · {} · {max}", text.decimal(mean, decimals + 1)));
                all.filter(fits).unwrap_or_else(|| format!("{min} – {max}"))
            }
        }
    }
}

/// `ends` are shown where there is no room for a line of figures.
fn name_line(ui: &mut Ui, series: &Series<'_>, view: &View<'_>, ends: Option<Figures>, is_pointed_at: bool) {
    let (text, colour, decimals) = (view.text, series.colour(ui), usize::from(series.channel.decimals));
    let (dot, _) = ui.allocate_exact_size(Vec2::splat(9.0), Sense::hover());
    ui.painter().circle_filled(dot.center(), 4.5, colour);
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let sample = view.cursor.get(series.source).copied().flatten();
        let value = sample
            .and_then(|sample| sample.values.get(series.channel.id.index()))
            .filter(|value| !value.is_nan());
        if let Some(value) = value {
            ui.label(theme::strong(text.decimal(*value, decimals)).color(colour));
        } else if (is_pointed_at || view.is_enlarged) && !view.fit_all {
            let icon = if view.is_enlarged { icons::ICON_CLOSE_FULLSCREEN } else { icons::ICON_OPEN_IN_FULL };
            ui.label(RichText::new(icon.codepoint).font(FontId::new(14.0, icon.font_family())).weak());
        } else if let Some(ends) = ends {
            ui.label(theme::caption([ends.min, ends.max].map(|end| text.decimal(end, decimals)).join(" – ")));
        }
        let name = Label::new(theme::strong(&series.label)).truncate().show_tooltip_when_elided(false);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(name));
    });
}
