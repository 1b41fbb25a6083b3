//! One folder of the card as a table that can be sorted and selected from.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use eframe::egui::{
    self, Align, Key, Label, Layout, Rect, RichText, ScrollArea, Sense, Stroke, Ui, UiBuilder, WidgetInfo,
    vec2,
};
use egui_material_icons::icons;

use crate::devices::sdi::{CardPath, Entry, FileInfo, Name};
use crate::gui::{theme, widgets};
use crate::text::{Text, tr};

const ROW_HEIGHT: f32 = 26.0;
const CHECKBOX_WIDTH: f32 = 30.0;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Column {
    #[default]
    Name,
    Size,
    Modified,
    Created,
    Attributes,
}

/// Each column has the message id of its heading and a width. The name takes the width that is left.
const COLUMNS: [(Column, &str, f32); 5] = [
    (Column::Name, "field-name", 0.0),
    (Column::Size, "sdi-size", 118.0),
    (Column::Modified, "sdi-modified", 164.0),
    (Column::Created, "sdi-created", 164.0),
    (Column::Attributes, "sdi-attributes", 92.0),
];

#[derive(Default)]
pub struct Listing {
    pub folder: CardPath,
    /// The entries are kept in the order shown.
    entries: Vec<Entry>,
    pub is_complete: bool,
    details: HashMap<Name, FileInfo>,
    selection: HashSet<Name>,
    /// A Shift-click selects from this entry.
    anchor: Option<Name>,
    order: (Column, bool),
    unsorted: bool,
}

impl Listing {
    /// Switches to `folder`. If it is already shown, its rows stay until the new listing is complete.
    pub fn set_folder(&mut self, folder: &CardPath) {
        if self.folder != *folder {
            *self = Self { folder: folder.clone(), order: self.order, ..Self::default() };
        }
    }

    pub fn on_entries(&mut self, folder: &CardPath, entries: &[Entry], is_complete: bool) {
        if self.folder == *folder && (is_complete || !self.is_complete) {
            (self.entries, self.is_complete, self.unsorted) = (entries.to_vec(), is_complete, true);
            let names: HashSet<&Name> = entries.iter().filter_map(|entry| entry.name.usable()).collect();
            self.selection.retain(|name| names.contains(name));
            self.details.retain(|name, _| names.contains(name));
        }
    }

    pub fn on_details(&mut self, file: &CardPath, info: &FileInfo) {
        if let Some((_, name)) = file.split().filter(|(folder, _)| *folder == self.folder) {
            self.details.insert(name.clone(), info.clone());
            self.unsorted |= self.order.0 != Column::Name;
        }
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Returns the selected names, and whether each is a folder.
    pub fn selected(&self) -> Vec<(Name, bool)> {
        let chosen = |entry: &Entry| Some((self.selection.get(entry.name.usable()?)?.clone(), entry.folder));
        self.entries.iter().filter_map(chosen).collect()
    }

    pub fn select_all(&mut self, all: bool) {
        self.selection =
            self.entries.iter().filter_map(|entry| entry.name.usable().cloned()).filter(|_| all).collect();
    }

    /// Folders sort first, and files whose details have not arrived sort last.
    fn sort(&mut self) {
        let ((column, descending), details) = (self.order, &self.details);
        let info = |entry: &Entry| {
            entry.name.usable().and_then(|name| details.get(name)).filter(|_| column != Column::Name)
        };
        self.entries.sort_by(|one, other| {
            let by_column = info(one).zip(info(other)).map_or(Ordering::Equal, |(one, other)| match column {
                Column::Name => Ordering::Equal,
                Column::Size => one.size.cmp(&other.size),
                Column::Modified => one.modified.cmp(&other.modified),
                Column::Created => one.created.cmp(&other.created),
                Column::Attributes => one.attributes.cmp(&other.attributes),
            });
            let within = by_column.then_with(|| one.name.cmp(&other.name));
            let group = |entry: &Entry| (!entry.folder, info(entry).is_none());
            group(one).cmp(&group(other)).then(if descending { within.reverse() } else { within })
        });
    }

    /// Returns the entry that was opened, and whether it is a folder.
    pub fn show(&mut self, ui: &mut Ui, text: Text) -> Option<(Name, bool)> {
        if std::mem::take(&mut self.unsorted) {
            self.sort();
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let width = ui.available_width() - 10.0;
        self.header(ui, text, width);
        if self.is_complete && self.entries.is_empty() {
            let advice = tr!(text, "sdi-empty-advice");
            widgets::empty_state(ui, icons::ICON_FOLDER_OPEN, &tr!(text, "sdi-empty-folder"), &advice);
        }
        let area = ScrollArea::vertical().id_salt(&self.folder).auto_shrink(false).min_scrolled_height(0.0);
        let shown = area.show_rows(ui, ROW_HEIGHT, self.entries.len(), |ui, rows| {
            rows.fold(None, |opened, row| self.row(ui, text, row, width).or(opened))
        });
        shown.inner
    }

    fn header(&mut self, ui: &mut Ui, text: Text, width: f32) {
        let (rect, _) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT + 2.0), Sense::hover());
        let all = !self.selection.is_empty() && self.selection.len() == self.entries.len();
        if checkbox(ui, rect, all, tr!(text, "sdi-select-all")) {
            self.select_all(!all);
        }
        for (column, id, area) in cells(rect) {
            let (name, sorted) = (text.message(id, &[]), self.order.0 == column);
            let response = ui.interact(area, ui.make_persistent_id(id), Sense::click());
            response.widget_info(|| WidgetInfo::labeled(egui::Role::ColumnHeader, true, &name));
            let arrow = match (sorted, self.order.1) {
                (false, _) => "",
                (true, true) => " ↓",
                (true, false) => " ↑",
            };
            let highlighted = sorted || response.hovered() || response.has_focus();
            let colour = if highlighted { theme::palette(ui).text } else { theme::palette(ui).weak };
            cell(ui, area, column, theme::strong(name + arrow).color(colour));
            if response.clicked() {
                (self.order, self.unsorted) = ((column, sorted && !self.order.1), true);
                ui.request_repaint();
            }
        }
        ui.painter().hline(rect.x_range(), rect.bottom() - 1.0, Stroke::new(1.0, theme::palette(ui).border));
    }

    fn row(&mut self, ui: &mut Ui, text: Text, row: usize, width: f32) -> Option<(Name, bool)> {
        let (palette, entry) = (theme::palette(ui), self.entries[row].clone());
        let (rect, _) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::hover());
        let response = ui.interact(rect, ui.make_persistent_id(&entry.name), Sense::click());
        let selected = entry.name.usable().is_some_and(|name| self.selection.contains(name));
        response.widget_info(|| WidgetInfo::selected(egui::Role::Row, true, selected, entry.name.as_str()));
        if selected || response.contains_pointer() || response.has_focus() {
            let ring = if response.has_focus() { Stroke::new(1.0, palette.accent) } else { Stroke::NONE };
            let fill = if selected { palette.tint(palette.accent) } else { palette.hover };
            ui.painter().rect(rect, 3, fill, ring, egui::StrokeKind::Inside);
        }
        let info = entry.name.usable().and_then(|name| self.details.get(name));
        for (column, _, area) in cells(rect) {
            let time = |time: Option<_>| {
                RichText::new(time.map_or("–".into(), |time| text.time(time))).monospace().weak()
            };
            let words = match (column, info) {
                (Column::Name, _) => {
                    let (symbol, colour) = if entry.folder {
                        (icons::ICON_FOLDER, palette.warning)
                    } else {
                        (icons::ICON_DESCRIPTION, palette.weak)
                    };
                    let layout = Layout::left_to_right(Align::Center);
                    let mut inside = ui.new_child(UiBuilder::new().max_rect(area).layout(layout));
                    widgets::icon(&mut inside, symbol, colour);
                    cell(ui, area.with_min_x(area.left() + 20.0), column, entry.name.as_str().into());
                    continue;
                }
                (Column::Size, Some(info)) => RichText::new(text.count(info.size.into()) + " B").monospace(),
                (Column::Size, None) if !entry.folder && entry.name.usable().is_some() => {
                    RichText::new("…").weak()
                }
                (Column::Modified, Some(info)) => time(info.modified),
                (Column::Created, Some(info)) => time(info.created),
                (Column::Attributes, Some(info)) => RichText::new(&info.attributes).monospace().weak(),
                (_, None) => continue,
            };
            cell(ui, area, column, words);
        }
        let Some(name) = entry.name.usable() else {
            response.on_hover_text(tr!(text, "sdi-odd-name"));
            return None;
        };
        let (modifiers, entered) = ui.input(|input| (input.modifiers, input.key_pressed(Key::Enter)));
        let ticked = checkbox(ui, rect, selected, tr!(text, "sdi-select", name = name.as_str()));
        if ticked || response.clicked() {
            self.click(row, name, ticked || modifiers.command, modifiers.shift);
        }
        (response.double_clicked() || (response.clicked() && entered)).then(|| (name.clone(), entry.folder))
    }

    fn click(&mut self, row: usize, name: &Name, adds: bool, extends: bool) {
        if !adds {
            self.selection.clear();
        }
        let anchor = self.entries.iter().position(|entry| entry.name.usable() == self.anchor.as_ref());
        if let Some(anchor) = anchor.filter(|_| extends) {
            let between = &self.entries[anchor.min(row)..=anchor.max(row)];
            return self.selection.extend(between.iter().filter_map(|entry| entry.name.usable().cloned()));
        }
        if !self.selection.remove(name) {
            self.selection.insert(name.clone());
        }
        self.anchor = Some(name.clone());
    }
}

/// Divides a row into its cells. A narrow row leaves out the date of creation.
fn cells(row: Rect) -> impl Iterator<Item = (Column, &'static str, Rect)> {
    let columns =
        COLUMNS.into_iter().filter(move |(column, ..)| *column != Column::Created || row.width() > 700.0);
    let rest = row.width() - CHECKBOX_WIDTH - columns.clone().map(|(.., width)| width).sum::<f32>();
    columns.scan(row.left() + CHECKBOX_WIDTH, move |left, (column, id, width)| {
        let start = std::mem::replace(left, *left + if column == Column::Name { rest } else { width });
        Some((column, id, Rect::from_x_y_ranges(start..=*left, row.y_range())))
    })
}

fn cell(ui: &mut Ui, area: Rect, column: Column, words: RichText) {
    let (layout, area) = match column {
        Column::Size => (Layout::right_to_left(Align::Center), area.with_max_x(area.right() - 14.0)),
        _ => (Layout::left_to_right(Align::Center), area.with_min_x(area.left() + 4.0)),
    };
    ui.new_child(UiBuilder::new().max_rect(area).layout(layout))
        .add(Label::new(words).truncate().sense(Sense::empty()));
}

/// Returns whether it was clicked.
fn checkbox(ui: &mut Ui, row: Rect, mut on: bool, name: String) -> bool {
    let area = row.with_max_x(row.left() + CHECKBOX_WIDTH).with_min_x(row.left() + 6.0);
    let mut inside =
        ui.new_child(UiBuilder::new().max_rect(area).layout(Layout::left_to_right(Align::Center)));
    inside.add(egui::Checkbox::without_text(&mut on)).accessible_name(name).clicked()
}
