//! The lock that keeps a stray click from switching an output or changing a register.

use std::time::{Duration, Instant};

use eframe::egui::Ui;
use egui_material_icons::icons;

use crate::gui::widgets::Button;
use crate::stations::Station;
use crate::text::{Text, tr};

/// It locks again by itself, so that a window that was left open is safe.
const OPEN_FOR: Duration = Duration::from_secs(600);

#[derive(Default)]
pub struct WriteLock {
    opened: Option<Instant>,
}

impl WriteLock {
    fn time_left(&self) -> Option<Duration> {
        OPEN_FOR.checked_sub(self.opened?.elapsed())
    }

    /// Returns why nothing can be written now, if that is so.
    pub fn reason(&self, text: Text, station: &Station) -> Option<String> {
        (station.locks_writes() && self.time_left().is_none()).then(|| tr!(text, "lock-first"))
    }

    /// A station without the lock has no button for it.
    pub fn button(&mut self, ui: &mut Ui, text: Text, station: &Station) {
        if !station.locks_writes() {
            return;
        }
        let hint = tr!(text, "lock-hint", minutes = OPEN_FOR.as_secs() / 60);
        match self.time_left() {
            Some(left) => {
                ui.request_repaint_after(left);
                if Button::new(tr!(text, "lock-close")).icon(icons::ICON_LOCK_OPEN).danger().clicked(ui) {
                    self.opened = None;
                }
            }
            None if Button::new(tr!(text, "lock-open")).icon(icons::ICON_LOCK).hint(hint).clicked(ui) => {
                self.opened = Some(Instant::now())
            }
            None => {}
        }
    }
}
