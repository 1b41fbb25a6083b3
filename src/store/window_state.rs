//! `window.toml`: how the window was left.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::document::{self, PlainDocument};
use super::{Home, SettingsError};
use crate::logfile::Choices;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct WindowState {
    /// The width and the height are in logical pixels.
    pub size: Option<[f32; 2]>,
    pub maximised: bool,
    pub zoom: Option<f32>,
    /// This names the selected station.
    pub station: Option<String>,
    /// The overview was shown instead of a station.
    pub overview: bool,
    /// Each chart is known by the path of its data file, and the comparison by that of the settings folder.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub charts: BTreeMap<String, ChartState>,
}

/// How one chart was left.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct ChartState {
    /// This is `day`, `week`, `month`, `year` or `all`. Anything else stands for the last seven days.
    pub period: String,
    /// The period holds this day. Without one, it holds the newest sample.
    pub day: Option<Date>,
    pub overlay: bool,
    /// The user has shown or hidden these channels.
    pub channels: BTreeMap<String, bool>,
    /// The comparison shows the stations and logs that have these files.
    pub compared: Option<Vec<String>>,
    /// The user has settled this about a file that was opened by itself.
    #[serde(skip_serializing_if = "Choices::is_empty")]
    pub reading: Choices,
}

impl PlainDocument for WindowState {
    const NAME: &str = "window.toml";
}

impl WindowState {
    /// Returns the defaults if the file cannot be read, and leaves out a size or a zoom that is out of range.
    pub fn load(home: &Home) -> Self {
        let mut state: Self = document::load(home).unwrap_or_default();
        state.size = state.size.filter(|size| size.iter().all(|side| (100.0..16_000.0).contains(side)));
        state.zoom = state.zoom.filter(|zoom| (0.5..=3.0).contains(zoom));
        state
    }

    pub fn save(&self, home: &Home) -> Result<(), SettingsError> {
        let change = |window_state: &mut Self| {
            window_state.clone_from(self);
            window_state.charts.retain(|file, _| std::path::Path::new(file).exists());
            Ok(())
        };
        document::update(home, change).map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_choices_for_a_file_are_kept() {
        let folder = tempfile::tempdir().unwrap();
        let home = Home::at(folder.path());
        let (dates, numbers) =
            (Some(crate::logfile::DateOrder::MonthFirst), Some(crate::logfile::DecimalMark::Comma));
        let reading = Choices { dates, numbers, sheet: Some("Dati".into()), missing: "none".parse().ok() };
        let charts = BTreeMap::from([(
            folder.path().display().to_string(),
            ChartState { reading, ..ChartState::default() },
        )]);
        let state = WindowState { charts, ..WindowState::default() };
        state.save(&home).unwrap();
        assert_eq!(WindowState::load(&home), state);
    }

    #[test]
    fn version_1_loads() {
        let expected = WindowState {
            size: Some([1200.0, 800.0]),
            overview: false,
            maximised: true,
            zoom: Some(1.25),
            station: Some("Serra 01".into()),
            charts: BTreeMap::new(),
        };
        assert_eq!(WindowState::load(&Home::at("tests/fixtures/home-v1".as_ref())), expected);
    }
}
