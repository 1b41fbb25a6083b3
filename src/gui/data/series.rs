//! One line of a chart, and which lines share a lane.

use eframe::egui::{Color32, Ui};

use crate::gui::theme;
use crate::logfile::{Channel, Index};

const MOST_IN_A_LANE: usize = 3;
/// A channel whose range is a smaller share of its lane than this would look flat.
const LEAST_SHARE: f64 = 0.2;

pub struct Series<'a> {
    /// This is the place of its log among those that the chart shows.
    pub source: usize,
    pub index: &'a Index,
    pub channel: &'a Channel,
    pub label: String,
    pub colour: usize,
}

impl<'a> Series<'a> {
    /// Makes the series of a chart that shows one log.
    pub fn of(index: &'a Index, channel: &'a Channel) -> Self {
        let colour = index.channels.iter().position(|other| other.id == channel.id).unwrap_or_default();
        Self { source: 0, index, channel, label: channel.name.clone(), colour }
    }

    pub fn colour(&self, ui: &Ui) -> Color32 {
        let series = &theme::palette(ui).series;
        series[self.colour % series.len()]
    }

    /// The colours come round again, and the lines that repeat one are dashed.
    pub fn is_dashed(&self, ui: &Ui, lane: &Lane<'_>) -> bool {
        lane.series.iter().any(|other| other.colour < self.colour && other.colour(ui) == self.colour(ui))
    }

    pub fn is_on_off(&self) -> bool {
        self.index.is_on_off(self.channel)
            && self.index.stats(self.channel.id).is_none_or(|stats| stats.min >= 0.0 && stats.max <= 1.0)
    }

    /// Series with the same key can share an axis.
    pub fn scale_key(&self) -> &str {
        self.channel.unit().map_or(&self.channel.name, |unit| unit.trim_start_matches('°'))
    }
}

pub struct Lane<'a> {
    pub series: Vec<&'a Series<'a>>,
    pub on_off: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grouping {
    /// A few channels share a lane when they have the same unit and a similar range.
    Alike,
    /// All that have the same unit share one, since they are being compared.
    ByUnit,
    Overlay,
}

/// On/off channels have lanes of their own, which come last.
pub fn arrange<'a>(all: impl Iterator<Item = &'a Series<'a>>, grouping: Grouping) -> Vec<Lane<'a>> {
    let width = |series: &[&Series<'_>]| {
        let stats = || series.iter().filter_map(|one| one.index.stats(one.channel.id));
        stats().map(|stats| stats.max).fold(f64::MIN, f64::max)
            - stats().map(|stats| stats.min).fold(f64::MAX, f64::min)
    };
    let mut lanes: Vec<Lane<'_>> = Vec::new();
    for series in all {
        let on_off = series.is_on_off();
        let fits = |lane: &&mut Lane<'_>| {
            let (together, has_same_unit) =
                ([&lane.series[..], &[series]].concat(), series.scale_key() == lane.series[0].scale_key());
            let is_alike = || {
                together.len() <= MOST_IN_A_LANE
                    && together.iter().all(|&one| width(&[one]) >= LEAST_SHARE * width(&together))
            };
            !on_off
                && !lane.on_off
                && match grouping {
                    Grouping::Alike => has_same_unit && is_alike(),
                    Grouping::ByUnit => has_same_unit,
                    Grouping::Overlay => true,
                }
        };
        match lanes.iter_mut().find(fits) {
            Some(lane) => lane.series.push(series),
            None => lanes.push(Lane { series: vec![series], on_off }),
        }
    }
    lanes.sort_by_key(|lane| lane.on_off);
    lanes
}
