//! The Data tab's second face: the station's channels, what its device writes into the log, and its notes.

use eframe::egui::Ui;

use super::Page;
use crate::analysis::LogChannels;
use crate::gui::action::UiContext;
use crate::gui::channels::Known;
use crate::gui::widgets::{self, Tone};
use crate::text::Explain;

impl Page {
    pub(super) fn channels_page(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>) {
        let (Some(page), Some(data)) = (&mut self.channels, &mut self.data) else { return };
        let (loaded, no_channels) = (data.loaded(ui.ctx()), LogChannels::default());
        let known = Known {
            station: &self.station,
            setup: loaded.as_ref().map_or(&self.health.setup, |loaded| &loaded.setup),
            log: loaded.as_ref().map_or(&no_channels, |loaded| &loaded.log),
            raw: loaded.as_ref().and_then(|loaded| loaded.raw.as_ref()),
            latest: self.health.latest.as_ref(),
        };
        let goes_back = page.toolbar(ui, cx, &known);
        ui.add_space(2.0);
        widgets::scrolled(ui, |ui| {
            if let Some(error) = &self.health.setup_error {
                return widgets::problem(ui, Tone::Bad, error.explain(cx.text));
            }
            if loaded.is_none() && data.is_reading() {
                return widgets::spinner(ui);
            }
            page.show_channels(ui, cx, &known);
            cx.with_station(&self.station, &self.tracker, &self.health, |cx| {
                self.device.show_logged_channels(ui, cx)
            });
            page.show_notes(ui, cx, &known);
        });
        self.channels.take_if(|_| goes_back);
    }
}
