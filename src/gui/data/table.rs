//! Every row of the log. It scrolls by row number, because an `f32` pixel offset is too coarse for a full card.

use std::sync::Arc;

use eframe::egui::{
    self, Align, Key, Label, Layout, Rect, RichText, ScrollArea, Sense, Stroke, Ui, UiBuilder, WidgetInfo,
    vec2,
};

use crate::gui::background::{Latest, Task};
use crate::gui::theme;
use crate::logfile::{Channel, Entry, Index, LogError, Stamp};
use crate::text::{Text, tr};

const ROW_HEIGHT: f32 = 22.0;
const TIME_WIDTH: f32 = 160.0;
const WIDEST_COLUMN: f32 = 220.0;
const BAR_WIDTH: f32 = 14.0;

/// A page is keyed by the address and length of the index, which change with the file, its first row and its size.
type PageKey = (usize, u64, u64, usize);

#[derive(Default)]
pub struct Table {
    /// This is the first row in view. With `None` the table stays at its end, and so follows a download.
    top: Option<f64>,
    wanted_time: Option<Stamp>,
    seeking: Task<Option<u64>>,
    page: Latest<PageKey, Result<Vec<Entry>, LogError>>,
}

impl Table {
    /// Forgets the rows that were read, whose channels are no longer the index's.
    pub fn forget_rows(&mut self) {
        self.page = Latest::default();
    }

    pub fn go_to(&mut self, time: Option<Stamp>) {
        self.wanted_time = time;
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        text: Text,
        index: &Arc<Index>,
        channels: &[&Channel],
    ) -> Result<(), LogError> {
        if let Some(time) = self.wanted_time.take() {
            let shared = index.clone();
            self.seeking = Task::spawn(ui.ctx(), move || Some(shared.sample_near(time).ok()??.0));
        }
        self.top = self.seeking.take().flatten().map(|row| row as f64).or(self.top);
        let whole = ui.available_rect_before_wrap();
        let rows = ((whole.height() - 8.0) / ROW_HEIGHT - 1.0).max(1.0) as usize;
        let top = self.scroll(ui, text, whole, index.counts.entries(), rows);
        let (shared, key) = (index.clone(), (Arc::as_ptr(index).addr(), index.length(), top, rows));
        let entries = self.page.ask(ui.ctx(), key, move || shared.entries(top, rows));
        let entries = entries.map(|answer| answer.as_ref().map_err(Clone::clone)).transpose()?;

        let width_of = |words: RichText| {
            let (text, wrap) = (egui::WidgetText::from(words), Some(egui::TextWrapMode::Extend));
            text.into_galley(ui, wrap, f32::INFINITY, egui::TextStyle::Body).size().x
        };
        let needed = |channel: &&Channel| {
            let widest = index
                .stats(channel.id)
                .map(|stats| text.decimal(-stats.min.abs().max(stats.max.abs()), channel.decimals.into()));
            let digits = width_of(theme::digits(widest.unwrap_or_default()));
            (width_of(theme::strong(&channel.name)).max(digits).min(WIDEST_COLUMN) + 12.0).ceil()
        };
        let unused = whole.width() - BAR_WIDTH - TIME_WIDTH - channels.iter().map(needed).sum::<f32>();
        let spare = unused.max(0.0) / channels.len() as f32;
        let columns: Vec<(&Channel, f32)> =
            channels.iter().map(|channel| (*channel, needed(channel) + spare.min(80.0).floor())).collect();
        let mut area = ui.new_child(UiBuilder::new().max_rect(whole.with_max_x(whole.right() - BAR_WIDTH)));
        area.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::horizontal().auto_shrink(false).show(&mut area, |ui| {
            let header = columns.iter().map(|(channel, width)| (theme::strong(&channel.name), *width));
            let rule = row(ui, false, theme::strong(tr!(text, "export-date-and-time")), header, &columns);
            let stroke = Stroke::new(1.0, theme::palette(ui).control_border);
            ui.painter().hline(rule.x_range(), rule.bottom(), stroke);
            for (number, entry) in entries.into_iter().flatten().enumerate() {
                entry_row(ui, text, number % 2 == 1, entry, &columns);
            }
        });
        Ok(())
    }

    /// Handles the scroll bar, the wheel and the keys, and returns the first row to show.
    fn scroll(&mut self, ui: &mut Ui, text: Text, whole: Rect, total: u64, rows: usize) -> u64 {
        let (last_top, page) = (total.saturating_sub(rows as u64) as f64, rows as f64);
        let mut top = self.top.unwrap_or(last_top);
        let track = Rect::from_x_y_ranges(
            whole.right() - BAR_WIDTH + 4.0..=whole.right(),
            whole.top() + ROW_HEIGHT..=whole.bottom(),
        );
        let thumb = (track.height() * (page / total.max(1) as f64) as f32).max(28.0).min(track.height());
        let id = ui.make_persistent_id("rows");
        let bar = ui.interact(track.expand2(vec2(3.0, 0.0)), id, Sense::click_and_drag());
        bar.widget_info(|| WidgetInfo::labeled(egui::Role::ScrollBar, true, tr!(text, "data-table")));
        if let Some(pointer) = bar.interact_pointer_pos() {
            top = last_top
                * f64::from((pointer.y - track.top() - thumb / 2.0) / (track.height() - thumb).max(1.0));
        }
        if ui.rect_contains_pointer(whole) {
            top -= f64::from(ui.input(|input| input.smooth_scroll_delta().y) / ROW_HEIGHT);
        }
        if !ui.text_edit_focused() {
            let keys = [
                (Key::ArrowUp, -1.0),
                (Key::ArrowDown, 1.0),
                (Key::PageUp, -page),
                (Key::PageDown, page),
                (Key::Home, -last_top),
                (Key::End, last_top),
            ];
            for (key, step) in keys {
                if ui.input(|input| input.key_pressed(key)) {
                    top += step;
                }
            }
        }
        let top = top.clamp(0.0, last_top);
        self.top = (top < last_top).then_some(top);
        if last_top > 0.0 {
            let palette = theme::palette(ui);
            let start = track.top() + (track.height() - thumb) * (top / last_top) as f32;
            ui.painter().rect_filled(track, 5, palette.page);
            let colour = if bar.hovered() || bar.has_focus() { palette.weak } else { palette.control_border };
            ui.painter().rect_filled(
                Rect::from_x_y_ranges(track.x_range(), start..=start + thumb),
                5,
                colour,
            );
        }
        top.round() as u64
    }
}

fn entry_row(ui: &mut Ui, text: Text, striped: bool, entry: &Entry, columns: &[(&Channel, f32)]) {
    let palette = theme::palette(ui);
    let (time, words, colour) = match entry {
        Entry::Sample(sample) => {
            let cell = |&(channel, width): &(&Channel, f32)| {
                let value = sample.values.get(channel.id.index()).filter(|value| !value.is_nan());
                let digits = value.map(|value| text.decimal(*value, channel.decimals.into()));
                (theme::digits(digits.unwrap_or_default()), width)
            };
            let time = theme::digits(text.stamp(sample.time));
            row(ui, striped, time, columns.iter().map(cell), columns);
            return;
        }
        Entry::Mark(mark) => (mark.time, text.mark(mark), palette.warning),
        Entry::Skipped(damage) => (None, text.damage(damage), palette.danger),
    };
    let time = theme::digits(time.map(|time| text.stamp(time)).unwrap_or_default()).color(colour);
    let rect = row(ui, striped, time, std::iter::empty(), columns);
    let rest = rect.with_min_x(rect.left() + TIME_WIDTH);
    cell(ui, rest, RichText::new(words).color(colour), Layout::left_to_right(Align::Center));
}

fn row(
    ui: &mut Ui,
    striped: bool,
    time: RichText,
    cells: impl Iterator<Item = (RichText, f32)>,
    columns: &[(&Channel, f32)],
) -> Rect {
    let width = TIME_WIDTH + columns.iter().map(|(_, width)| width).sum::<f32>();
    let (rect, _) = ui.allocate_exact_size(vec2(width.max(ui.available_width()), ROW_HEIGHT), Sense::hover());
    if striped {
        ui.painter().rect_filled(rect, 0, theme::palette(ui).page);
    }
    cell(ui, rect.with_max_x(rect.left() + TIME_WIDTH), time, Layout::left_to_right(Align::Center));
    let mut left = rect.left() + TIME_WIDTH;
    for (words, width) in cells {
        let area = Rect::from_x_y_ranges(left..=left + width, rect.y_range());
        cell(ui, area, words, Layout::right_to_left(Align::Center));
        left += width;
    }
    rect
}

fn cell(ui: &mut Ui, rect: Rect, words: RichText, layout: Layout) {
    if ui.is_rect_visible(rect) && !words.is_empty() {
        ui.new_child(UiBuilder::new().max_rect(rect.shrink2(vec2(4.0, 0.0))).layout(layout))
            .add(Label::new(words).truncate());
    }
}
