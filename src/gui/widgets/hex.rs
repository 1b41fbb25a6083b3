//! Bytes and words in hexadecimal: looking at them, and editing a device's memory.

use std::collections::BTreeMap;

use eframe::egui::{Align2, FontSelection, Label, Margin, RichText, ScrollArea, TextEdit, TextStyle, Ui};
use egui_material_icons::icons;

use super::{Button, overtyped};
use crate::gui::theme;
use crate::text::{Text, tr};

pub const DUMP_WIDTH: usize = 16;

fn printable(byte: u8) -> char {
    if (b' '..=b'~').contains(&byte) { char::from(byte) } else { '·' }
}

/// Formats one row of a hex dump of `bytes`, whose first byte is at offset `first`.
pub fn dump_line(first: usize, bytes: &[u8], row: usize) -> String {
    let offset = first + row * DUMP_WIDTH;
    let bytes = bytes.chunks(DUMP_WIDTH).nth(row).unwrap_or_default();
    let hex: String = bytes.iter().map(|byte| format!("{byte:02X} ")).collect();
    format!("{offset:06X}  {hex:48} {}", bytes.iter().copied().map(printable).collect::<String>())
}

/// Draws `count` lines of monospaced text. `line` is called only for those in view.
pub fn code_lines(ui: &mut Ui, area: ScrollArea, count: usize, line: impl Fn(usize) -> String) {
    ui.scope(|ui| {
        let height = ui.text_style_height(&TextStyle::Monospace);
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (1.0, height);
        area.show_rows(ui, height, count, |ui, rows| {
            for row in rows {
                ui.add(Label::new(RichText::new(line(row)).monospace()).extend().selectable(false));
            }
        });
    });
}

pub fn dump(ui: &mut Ui, area: ScrollArea, first: usize, bytes: &[u8]) {
    code_lines(ui, area, bytes.len().div_ceil(DUMP_WIDTH), |row| dump_line(first, bytes, row));
}

pub enum MemoryRequest {
    Read,
    /// The map holds the new values by address.
    Write(BTreeMap<u16, u16>),
}

/// The editor holds a memory as it was read, and the user's edits on top of it.
pub struct HexEditor {
    /// A cell has two digits for a byte and four for a word.
    digits: usize,
    read: BTreeMap<u16, u16>,
    typed: BTreeMap<u16, String>,
}

impl HexEditor {
    pub fn of_bytes() -> Self {
        Self { digits: 2, read: BTreeMap::new(), typed: BTreeMap::new() }
    }

    pub fn of_words() -> Self {
        Self { digits: 4, ..Self::of_bytes() }
    }

    /// Returns the values as shown, in order of address. An emptied cell keeps the value that was read.
    pub fn values(&self) -> Vec<u16> {
        let typed = |address| u16::from_str_radix(self.typed.get(address)?, 16).ok();
        self.read.iter().map(|(address, &read)| typed(address).unwrap_or(read)).collect()
    }

    /// Enters `values` as edits, from the first cell on.
    pub fn set_edits(&mut self, values: impl Iterator<Item = u16>) {
        let differing = self.read.iter().zip(values).filter(|((_, read_value), value)| *read_value != value);
        self.typed =
            differing.map(|((&address, _), value)| (address, format!("{value:00$X}", self.digits))).collect();
    }

    /// Records what the device holds in these cells, and drops their edits.
    pub fn set_read_values(&mut self, cells: impl IntoIterator<Item = (u16, u16)>) {
        for (address, value) in cells {
            self.read.insert(address, value);
            self.typed.remove(&address);
        }
    }

    /// Returns the cells that differ from what was read, or `None` while a cell is empty.
    fn changes(&self) -> Option<BTreeMap<u16, u16>> {
        let values =
            self.typed.iter().map(|(&address, typed)| Some((address, u16::from_str_radix(typed, 16).ok()?)));
        let mut changes: BTreeMap<u16, u16> = values.collect::<Option<_>>()?;
        changes.retain(|address, value| self.read.get(address) != Some(value));
        Some(changes)
    }

    /// `busy` says why the device cannot be asked now.
    pub fn buttons(&mut self, ui: &mut Ui, text: Text, busy: Option<String>) -> Option<MemoryRequest> {
        let label = if self.read.is_empty() { tr!(text, "read") } else { tr!(text, "read-again") };
        let read = Button::new(label).icon(icons::ICON_REFRESH).disabled_if(busy.clone()).clicked(ui);
        let changes = self.changes();
        let disabled_reason = match &changes {
            None => Some(tr!(text, "memory-empty-cell")),
            Some(changes) => changes.is_empty().then(|| tr!(text, "form-unchanged")),
        };
        let label = tr!(text, "memory-write", count = changes.as_ref().map_or(0, BTreeMap::len));
        let write = Button::new(label)
            .icon(icons::ICON_EDIT)
            .disabled_if(disabled_reason)
            .disabled_if(busy)
            .clicked(ui);
        if !self.typed.is_empty() && Button::new(tr!(text, "form-revert")).quiet().clicked(ui) {
            self.typed.clear();
        }
        changes.filter(|_| write).map(MemoryRequest::Write).or(read.then_some(MemoryRequest::Read))
    }

    /// `name` formats an address as the device's manual writes it.
    pub fn show(&mut self, ui: &mut Ui, max_height: f32, name: impl Fn(u16) -> String) {
        const ROW_HEIGHT: f32 = 22.0;
        if self.read.is_empty() {
            return;
        }
        let (digits, palette) = (self.digits, theme::palette(ui));
        let cells: Vec<(u16, u16)> = self.read.iter().map(|(&address, &value)| (address, value)).collect();
        let rows: Vec<&[(u16, u16)]> = cells.chunks(32 / digits).collect();
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = [2.0, 2.0].into();
            ui.spacing_mut().interact_size.y = ROW_HEIGHT;
            let area = ScrollArea::both()
                .max_height(max_height)
                .min_scrolled_height(max_height)
                .auto_shrink([false, true]);
            area.show_rows(ui, ROW_HEIGHT, rows.len(), |ui, range| {
                for row in &rows[range] {
                    ui.horizontal(|ui| {
                        ui.label(RichText::new(format!("{:>5} ", name(row[0].0))).monospace().weak());
                        let mut letters = String::from(" ");
                        for &(address, read_value) in *row {
                            let edit = self.typed.get(&address).cloned();
                            let mut typed = edit.unwrap_or_else(|| format!("{read_value:0digits$X}"));
                            let value = u16::from_str_radix(&typed, 16).ok();
                            let mut field = TextEdit::singleline(&mut typed)
                                .id_salt(address)
                                .font(FontSelection::Style(TextStyle::Monospace))
                                .align(Align2::CENTER_CENTER)
                                .margin(Margin::symmetric(4, 3))
                                .desired_width(7.3 * digits as f32 + 16.0);
                            if value != Some(read_value) {
                                field = field
                                    .text_color(palette.warning)
                                    .background_color(palette.tint(palette.warning));
                            }
                            let response =
                                overtyped(ui, field.char_limit(digits)).accessible_name(name(address));
                            if response.changed() {
                                typed.retain(|digit| digit.is_ascii_hexdigit());
                                self.typed.insert(address, typed.to_ascii_uppercase());
                            }
                            let bytes = value.unwrap_or(0).to_be_bytes();
                            letters.extend(bytes[2 - digits / 2..].iter().copied().map(printable));
                        }
                        ui.label(RichText::new(letters).monospace().weak());
                    });
                }
            });
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_saved_is_what_is_shown_and_loading_it_changes_only_what_differs() {
        let mut editor = HexEditor::of_words();
        editor.set_read_values([(8, 1), (9, 2), (10, 3)]);
        editor.set_edits([1, 0x4F4B, 3].into_iter());
        assert_eq!((editor.values(), editor.changes()), (vec![1, 0x4F4B, 3], Some([(9, 0x4F4B)].into())));
    }
}
