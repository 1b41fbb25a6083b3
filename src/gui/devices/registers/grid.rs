//! A range of registers as a grid: a row for each address, and a column for each way to read from there.
//!
//! The headings and the addresses stay in view. Only the rows in view are drawn, since a range can have thousands.

use eframe::egui::style::ScrollStyle;
use eframe::egui::{
    self, Align2, Color32, CursorIcon, FontId, Rect, ScrollArea, Sense, Stroke, Ui, WidgetInfo, pos2, vec2,
};

use crate::gui::theme;
use crate::modbus::{Block, ByteOrder, Encoding, Excerpt, Register, Slave, Value, ValueType};
use crate::text::{Text, tr};

const ROW_HEIGHT: f32 = 22.0;
const ADDRESS_WIDTH: f32 = 112.0;
const PADDING: f32 = 6.0;
/// A float of any other size would not fit its column, and is shown by its order of magnitude.
const WRITTEN_OUT: std::ops::Range<f64> = 1e-3..1e11;

/// One way to read the registers from one address on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cell {
    pub slave: Slave,
    pub first: Register,
    pub encoding: Encoding,
}

pub enum CellUse {
    Shown,
    /// A click makes it a point.
    Offered,
    /// It is the point with this name.
    Taken(String),
}

#[derive(Clone, Copy)]
enum Column {
    Hex,
    Value(Encoding),
    Bits,
}

impl Column {
    fn width(self) -> f32 {
        match self {
            Self::Hex => 62.0,
            Self::Bits
            | Self::Value(Encoding { kind: ValueType::F64 | ValueType::U64 | ValueType::I64, .. }) => 170.0,
            Self::Value(Encoding { kind, order: ByteOrder::Abcd }) if kind.width() == 1 => 60.0,
            Self::Value(_) => 104.0,
        }
    }

    fn heading(self, text: Text) -> String {
        match self {
            Self::Hex => "hex".to_owned(),
            Self::Bits => tr!(text, "modbus-bits"),
            Self::Value(encoding) => text.encoding(encoding),
        }
    }
}

/// Returns the value that was clicked.
pub fn show(
    ui: &mut Ui,
    text: Text,
    (slave, block, excerpts): (Slave, Block, &[Excerpt]),
    use_of: &dyn Fn(Cell) -> CellUse,
) -> Option<Cell> {
    let columns: Vec<Column> = match block.first.table.holds_bits() {
        true => vec![Column::Value(Encoding::BIT)],
        false => [Column::Hex]
            .into_iter()
            .chain(Encoding::of_registers().map(Column::Value))
            .chain([Column::Bits])
            .collect(),
    };
    let size = vec2(
        ADDRESS_WIDTH + columns.iter().map(|column| column.width()).sum::<f32>(),
        ROW_HEIGHT * (f32::from(block.count) + 1.0),
    );
    let (palette, mut clicked) = (theme::palette(ui), None);
    // The bar is what tells a newcomer that there are more columns.
    ui.spacing_mut().scroll = ScrollStyle { foreground_color: true, ..ScrollStyle::solid() };
    ScrollArea::both().auto_shrink(false).min_scrolled_height(0.0).show_viewport(ui, |ui, viewport| {
        let whole = ui.allocate_exact_size(size, Sense::hover()).0;
        let view = viewport.translate(whole.min.to_vec2());
        let body = Rect::from_min_max(view.min + vec2(ADDRESS_WIDTH, ROW_HEIGHT), view.max);
        let places: Vec<(Column, egui::Rangef)> = columns
            .iter()
            .scan(whole.left() + ADDRESS_WIDTH, |left, &column| {
                *left += column.width();
                Some((column, (*left - column.width()..=*left).into()))
            })
            .collect();
        let rows = block.registers().enumerate().skip((viewport.top() / ROW_HEIGHT) as usize);
        for (row, first) in rows.take((viewport.height() / ROW_HEIGHT) as usize + 1) {
            let top = whole.top() + ROW_HEIGHT * (row + 1) as f32;
            let band = Rect::from_x_y_ranges(view.x_range(), top..=top + ROW_HEIGHT);
            let painter = ui.painter_at(view.with_min_y(body.top()));
            painter.rect_filled(band, 0, if row % 2 == 1 { palette.page } else { Color32::TRANSPARENT });
            painter.text(band.left_center(), Align2::LEFT_CENTER, first.reference(), digits(), palette.text);
            let address = pos2(body.left() - PADDING, band.center().y);
            painter.text(address, Align2::RIGHT_CENTER, first.address, digits(), palette.weak);
            let words = Excerpt::words_from(excerpts, first.address);
            if words.is_empty() {
                let start = pos2(body.left() + 2.0 * PADDING, band.center().y);
                painter.text(
                    start,
                    Align2::LEFT_CENTER,
                    tr!(text, "modbus-absent"),
                    theme::tick_font(),
                    palette.weak,
                );
            }
            for (number, &(column, across)) in places.iter().enumerate() {
                let Some(content) = Content::of(text, column, words) else { continue };
                let cell = if let Column::Value(encoding) = column {
                    Some(Cell { slave, first, encoding })
                } else {
                    None
                };
                let place = Place {
                    rect: Rect::from_x_y_ranges(across, band.y_range()),
                    body,
                    id: ui.scope_id().with((row, number)),
                };
                let name = || format!("{} {}", first.reference(), column.heading(text));
                if content.show(ui, text, place, name, cell.map_or(CellUse::Shown, use_of)) {
                    clicked = cell;
                }
            }
        }
        let (heading, font) = (view.with_max_y(body.top()), theme::tick_font());
        ui.painter().text(
            heading.left_center(),
            Align2::LEFT_CENTER,
            tr!(text, "address"),
            font.clone(),
            palette.weak,
        );
        let from_zero = pos2(body.left() - PADDING, heading.center().y);
        ui.painter().text(
            from_zero,
            Align2::RIGHT_CENTER,
            tr!(text, "modbus-from-zero"),
            font.clone(),
            palette.weak,
        );
        for (column, across) in &places {
            let end = pos2(across.max - PADDING, heading.center().y);
            ui.painter_at(heading.with_min_x(body.left())).text(
                end,
                Align2::RIGHT_CENTER,
                column.heading(text),
                font.clone(),
                palette.text,
            );
        }
        ui.painter().hline(view.x_range(), body.top(), Stroke::new(1.0, palette.control_border));
    });
    clicked
}

fn digits() -> FontId {
    FontId::monospace(12.5)
}

struct Place {
    rect: Rect,
    /// Cells that have scrolled under the headings or the addresses are outside this.
    body: Rect,
    id: egui::Id,
}

struct Content {
    digits: String,
    /// A float can look like a measurement or like noise, and a whole number cannot be judged.
    is_likely: Option<bool>,
}

impl Content {
    fn of(text: Text, column: Column, words: &[u16]) -> Option<Self> {
        let (word, plain) = (*words.first()?, |digits| Self { digits, is_likely: None });
        Some(match column {
            Column::Hex => plain(format!("0x{word:04X}")),
            Column::Bits => {
                plain([12, 8, 4, 0].map(|shift| format!("{:04b}", word >> shift & 0xF)).join(" "))
            }
            Column::Value(encoding) => match encoding.decode(words)? {
                whole @ Value::Whole(_) => plain(whole.to_string()),
                float if float.to_f64() == 0.0 || WRITTEN_OUT.contains(&float.to_f64().abs()) => {
                    Self { digits: text.modbus_value(float), is_likely: Some(float.is_likely_float()) }
                }
                float => Self { digits: format!("{:.0e}", float.to_f64()), is_likely: Some(false) },
            },
        })
    }

    /// Returns whether it was clicked.
    fn show(
        &self,
        ui: &mut Ui,
        text: Text,
        Place { rect, body, id }: Place,
        name: impl Fn() -> String,
        cell_use: CellUse,
    ) -> bool {
        let (palette, is_offered) = (theme::palette(ui), matches!(cell_use, CellUse::Offered));
        let area = if rect.intersects(body) { rect.intersect(body) } else { rect };
        let sense = if is_offered && rect.right() > body.left() { Sense::click() } else { Sense::hover() };
        let response = ui.interact(area, id, sense);
        let role = if is_offered { egui::Role::Button } else { egui::Role::Label };
        response.widget_info(|| WidgetInfo::labeled(role, true, format!("{}: {}", name(), self.digits)));
        if response.gained_focus() {
            ui.scroll_to_rect(rect.expand2(vec2(ADDRESS_WIDTH + rect.width(), 2.0 * ROW_HEIGHT)), None);
        }
        if !rect.intersects(body) {
            return false;
        }
        let (painter, inner) = (ui.painter_at(body), rect.shrink(1.0));
        if self.is_likely == Some(true) {
            painter.rect_filled(inner, 4, palette.tint(palette.accent));
        }
        if matches!(cell_use, CellUse::Taken(_))
            || (is_offered && (response.hovered() || response.has_focus()))
        {
            painter.rect_stroke(inner, 4, Stroke::new(1.5, palette.accent), egui::StrokeKind::Inside);
        }
        let colour = if self.is_likely == Some(false) { palette.weak } else { palette.text };
        painter.text(
            rect.right_center() - vec2(PADDING, 0.0),
            Align2::RIGHT_CENTER,
            &self.digits,
            digits(),
            colour,
        );
        match cell_use {
            CellUse::Shown => false,
            CellUse::Offered => response.on_hover_cursor(CursorIcon::PointingHand).clicked(),
            CellUse::Taken(name) => {
                response.on_hover_text(tr!(text, "modbus-is-point", name = name));
                false
            }
        }
    }
}
