//! The beginning of a file on the card, as text or in hex.

use eframe::egui::{Label, ScrollArea, Sides, Ui};
use egui_material_icons::icons;

use crate::devices::sdi::{CardPath, Preview};
use crate::gui::widgets::{self, Button};
use crate::gui::{dialogs, theme};
use crate::logfile::decode_document;
use crate::text::{Text, tr};

pub struct Viewer {
    preview: Preview,
    lines: Vec<String>,
    hex: bool,
}

pub enum ViewerAction {
    Close,
    OpenAsLog(CardPath),
}

impl Viewer {
    pub fn new(preview: Preview) -> Self {
        let whole = decode_document(&preview.bytes);
        let is_binary = whole.contains(|letter: char| letter.is_control() && !letter.is_whitespace());
        let lines = whole.lines().map(|line| expand_tabs(line).replace(char::is_control, "·")).collect();
        Self { preview, lines, hex: is_binary }
    }

    pub fn show(&mut self, ui: &Ui, text: Text) -> Option<ViewerAction> {
        let (Preview { file, size, bytes }, mut next) = (&self.preview, None);
        let dismissed = dialogs::modal(ui, "preview", 640.0, |ui| {
            let title = |ui: &mut Ui| ui.add(Label::new(theme::figure(file.to_string())).truncate());
            Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, title, |ui| {
                let views = [(true, tr!(text, "traffic-hex")), (false, tr!(text, "as-text"))];
                widgets::select(ui, &mut self.hex, views);
            });
            let (shown, size) = (bytes.len() as u64, u64::from(*size));
            ui.weak(if shown < size {
                tr!(text, "sdi-preview-part", shown = text.size(shown), size = text.size(size))
            } else {
                text.size(size)
            });
            ui.separator();
            let area = ScrollArea::both()
                .id_salt(self.hex)
                .max_height(320.0)
                .min_scrolled_height(320.0)
                .auto_shrink(false);
            if self.hex {
                widgets::dump(ui, area, 0, bytes);
            } else {
                widgets::code_lines(ui, area, self.lines.len(), |row| self.lines[row].clone());
            }
            dialogs::button_row(ui, |ui| {
                if Button::new(tr!(text, "close")).primary().clicked(ui) {
                    next = Some(ViewerAction::Close);
                }
                if Button::new(tr!(text, "sdi-open-log")).icon(icons::ICON_SHOW_CHART).clicked(ui) {
                    next = Some(ViewerAction::OpenAsLog(file.clone()));
                }
            });
        });
        next.or(dismissed.then_some(ViewerAction::Close))
    }
}

/// Expands tabs to spaces. The tab stops are wide enough for a log's date.
fn expand_tabs(line: &str) -> String {
    let padded = |cell: &str| format!("{cell:0$}", (cell.chars().count() + 1).next_multiple_of(11));
    line.split('\t').map(padded).collect::<String>().trim_end().to_owned()
}
