//! A device's live values after the station's channels, for the panels that show them raw.

use eframe::egui::Ui;
use egui_material_icons::icons;

use super::action::StationContext;
use super::widgets;
use crate::link::{Clock, SystemClock};
use crate::logfile::Reading;
use crate::text::tr;

/// `raw` has the names that the station's log gives them. The derived channels come after those.
pub fn convert(cx: &StationContext<'_>, raw: &[Reading]) -> Vec<Reading> {
    cx.health.setup.convert_live(cx.station.time_at(&SystemClock.zoned()).into(), raw)
}

/// Draws a card with each of `converted` that the user has set something for, if there is any.
pub fn show(ui: &mut Ui, cx: &StationContext<'_>, converted: &[Reading]) {
    let (text, setup) = (cx.text, &cx.health.setup);
    // A rate, or a formula of channels that are only logged, has no live value and is left to the chart.
    let is_shown = |reading: &&Reading| {
        setup
            .find(&reading.channel)
            .is_some_and(|settings| settings.formula.is_none() || !reading.value.is_nan())
    };
    let tiles: Vec<_> = converted
        .iter()
        .filter(is_shown)
        .map(|reading| (reading.channel.clone(), text.reading(reading)))
        .collect();
    if !tiles.is_empty() {
        widgets::card(ui, icons::ICON_TUNE, &tr!(text, "channels"), |ui| widgets::tiles(ui, &tiles));
    }
}
