//! `graphics.toml`: which renderer to try first. A driver that crashes leaves no chance to record the crash, so each
//! attempt is recorded before it starts and cleared once the window is up.

use serde::{Deserialize, Serialize};

use super::Home;
use super::document::{self, PlainDocument};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Renderer {
    #[default]
    OpenGl,
    /// Direct3D 12 exists only on Windows, where it can fall back on a software adapter.
    Dx12,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Graphics {
    /// This renderer was the last to draw a window.
    worked: Renderer,
    trying: Option<Renderer>,
}

impl PlainDocument for Graphics {
    const NAME: &str = "graphics.toml";
}

impl Graphics {
    /// Returns the renderers in the order to try them. One that never finished starting comes last.
    pub fn order(home: &Home) -> [Renderer; 2] {
        let graphics: Self = document::load(home).unwrap_or_default();
        let mut order = [Renderer::OpenGl, Renderer::Dx12];
        order.sort_by_key(|&renderer| (Some(renderer) == graphics.trying, renderer != graphics.worked));
        order
    }

    pub fn record_trying(home: &Home, renderer: Renderer) {
        Self::change(home, |graphics| graphics.trying = Some(renderer));
    }

    pub fn record_working(home: &Home, renderer: Renderer) {
        Self::change(home, |graphics| *graphics = Self { worked: renderer, trying: None });
    }

    fn change(home: &Home, change: impl FnOnce(&mut Self)) {
        // If this cannot be saved the window still opens, and at worst a crash is repeated.
        _ = document::update(home, |graphics| {
            change(graphics);
            Ok(())
        });
    }
}

#[cfg(test)]
mod tests {
    use super::Renderer::{Dx12, OpenGl};
    use super::*;

    #[test]
    fn a_renderer_that_crashed_goes_last_and_one_that_worked_stays_first() {
        assert_eq!(Graphics::order(&Home::at("tests/fixtures/home-v1".as_ref())), [Dx12, OpenGl]);
        let folder = tempfile::tempdir().unwrap();
        let home = Home::at(folder.path());
        assert_eq!(Graphics::order(&home), [OpenGl, Dx12]);
        Graphics::record_trying(&home, OpenGl);
        assert_eq!(Graphics::order(&home), [Dx12, OpenGl]);
        Graphics::record_working(&home, Dx12);
        assert_eq!(Graphics::order(&home), [Dx12, OpenGl]);
        Graphics::record_trying(&home, Dx12);
        assert_eq!(Graphics::order(&home), [OpenGl, Dx12]);
    }
}
