//! Cards, and the things laid out in them.

use eframe::egui::{
    self, Align, Frame, Id, Label, Layout, Margin, RichText, Sides, Stroke, TextEdit, Ui, vec2,
};
use egui_material_icons::MaterialIcon;
use egui_plot::Plot;

use super::icon;
use crate::gui::theme::{self, CARD_MARGIN, CARD_RADIUS, CONTROL_HEIGHT, CONTROL_RADIUS, GAP, palette};

/// Returns the frame of a card, without margins.
pub fn surface(ui: &Ui) -> Frame {
    let palette = palette(ui);
    Frame::new().fill(palette.surface).stroke(Stroke::new(1.0, palette.border)).corner_radius(CARD_RADIUS)
}

pub fn heading(ui: &mut Ui, title: &str, detail: String) {
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.add(Label::new(theme::title(title)).truncate());
        ui.add(Label::new(RichText::new(detail).weak()).truncate());
    });
}

/// Fills the rest of the page with `content`, which scrolls if it is taller.
pub fn scrolled(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, content);
}

/// Draws the lines of `steps` as a numbered list.
pub fn steps(ui: &mut Ui, steps: &str) {
    for (number, step) in (1_u8..).zip(steps.lines()) {
        ui.horizontal_top(|ui| {
            ui.label(RichText::new(number.to_string()).monospace().color(palette(ui).accent));
            ui.add(Label::new(RichText::new(step).small()).wrap());
        });
    }
}

/// Returns the height that `content` needed.
fn plain_card(ui: &mut Ui, min_height: f32, content: impl FnOnce(&mut Ui)) -> f32 {
    let shown = surface(ui).inner_margin(CARD_MARGIN).show(ui, |ui| {
        let inside = ui.with_layout(Layout::top_down(Align::Min), |ui| {
            ui.take_available_width();
            content(ui);
        });
        ui.expand_to_include_y(inside.response.rect.top() + min_height);
        inside.response.rect.height()
    });
    shown.inner
}

fn card_title(ui: &mut Ui, symbol: MaterialIcon, title: &str) {
    ui.horizontal(|ui| {
        icon(ui, symbol, palette(ui).accent);
        ui.add(Label::new(theme::strong(title)).truncate());
    });
    ui.add_space(2.0);
}

pub fn card(ui: &mut Ui, symbol: MaterialIcon, title: &str, content: impl FnOnce(&mut Ui)) {
    plain_card(ui, 0.0, |ui| {
        card_title(ui, symbol, title);
        content(ui);
    });
    ui.add_space(GAP - ui.spacing().item_spacing.y);
}

/// Draws titled cards side by side. `content` is given the index of each.
pub fn card_row(ui: &mut Ui, titles: &[(MaterialIcon, String)], mut content: impl FnMut(&mut Ui, usize)) {
    even_row(ui, titles.len(), titles.len(), |ui, index| {
        card_title(ui, titles[index].0, &titles[index].1);
        content(ui, index);
    });
}

/// Draws `count` cards of equal height in a row of `column_count` columns. A row far out of view is left blank.
pub fn even_row(ui: &mut Ui, column_count: usize, count: usize, mut content: impl FnMut(&mut Ui, usize)) {
    const NEAR: f32 = 900.0;
    let id = ui.next_auto_id().with("card-height");
    let known_height: f32 = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let spacing = ui.spacing().item_spacing;
    if !ui.is_rect_visible(egui::Rect::from_min_size(ui.cursor().min, vec2(1.0, known_height)).expand(NEAR)) {
        ui.allocate_space(vec2(1.0, known_height.max(100.0) + 2.0 * f32::from(CARD_MARGIN + 1)));
        return ui.add_space(GAP - spacing.y);
    }
    ui.spacing_mut().item_spacing.x = GAP;
    let tallest = ui.columns(column_count, |columns| {
        let heights = columns.iter_mut().take(count).enumerate().map(|(index, ui)| {
            ui.spacing_mut().item_spacing = spacing;
            plain_card(ui, known_height, |ui| content(ui, index))
        });
        heights.fold(0.0, f32::max)
    });
    ui.spacing_mut().item_spacing = spacing;
    if (tallest - known_height).abs() > 0.5 {
        ui.data_mut(|data| data.insert_temp(id, tallest));
        ui.request_repaint();
    }
    ui.add_space(GAP - spacing.y);
}

pub fn fact(ui: &mut Ui, name: &str, value: impl Into<RichText>) {
    let value = Label::new(value.into()).selectable(true).truncate();
    Sides::new().shrink_right().show(ui, |ui| ui.weak(name), |ui| ui.add(value));
}

/// Draws `(name, value)` pairs as rows of equal tiles.
pub fn tiles(ui: &mut Ui, figures: &[(String, String)]) {
    const LEAST_WIDTH: f32 = 128.0;
    let most_per_row = ((ui.available_width() / LEAST_WIDTH) as usize).max(1);
    let per_row = figures.len().div_ceil(figures.len().div_ceil(most_per_row).max(1)).max(3);
    let frame = Frame::new()
        .fill(palette(ui).page)
        .corner_radius(CONTROL_RADIUS)
        .inner_margin(Margin::symmetric(10, 7));
    for row in figures.chunks(per_row) {
        ui.columns(per_row, |columns| {
            for (ui, (name, value)) in columns.iter_mut().zip(row) {
                frame.show(ui, |ui| {
                    ui.spacing_mut().item_spacing.y = 1.0;
                    ui.with_layout(Layout::top_down(Align::Max), |ui| {
                        ui.add(Label::new(theme::caption(name)).truncate());
                        ui.add(Label::new(theme::figure(value)).truncate());
                    });
                });
            }
        });
    }
}

/// Fills a place that has nothing to show yet. `advice` says what to do next.
pub fn empty_state(ui: &mut Ui, symbol: MaterialIcon, headline: &str, advice: &str) {
    ui.vertical_centered(|ui| {
        ui.add_space(GAP);
        ui.label(symbol.rich_text().size(40.0).color(palette(ui).control_border));
        ui.label(theme::strong(headline));
        ui.set_max_width(ui.available_width().min(460.0));
        ui.weak(advice);
        ui.add_space(GAP);
    });
}

/// Lays out a row as tall as a button, so that labels are centred beside the controls.
pub fn control_row(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.set_height(CONTROL_HEIGHT);
        content(ui);
    });
}

pub fn text_field<'a>(text: &'a mut String, hint: &str, width: f32) -> TextEdit<'a> {
    let field = TextEdit::singleline(text).hint_text(hint.to_owned()).margin(Margin::symmetric(8, 4));
    field.desired_width(width).min_size(vec2(0.0, CONTROL_HEIGHT)).align(egui::Align2::LEFT_CENTER)
}

/// Shows `field` and selects all its text when it is entered, so that typing replaces the text.
pub fn overtyped(ui: &mut Ui, field: TextEdit<'_>) -> egui::Response {
    let mut shown = field.show(ui);
    let response = shown.response.response;
    if response.gained_focus() || response.clicked() {
        shown.state.cursor.set_char_range(Some(egui::text::CCursorRange::select_all(&shown.galley)));
        shown.state.store(ui.ctx(), response.id);
    }
    response
}

pub fn labelled_field(ui: &mut Ui, name: &str, text: &mut String, hint: &str, width: f32) -> egui::Response {
    let label = ui.label(name).id;
    ui.add(text_field(text, hint, width)).labelled_by(label)
}

/// Returns whether Enter was pressed in `field`.
pub fn entered(ui: &Ui, field: &egui::Response) -> bool {
    field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
}

pub fn logo(ui: &mut Ui, side: f32) {
    let id = Id::unique("logo");
    let texture = ui.data(|data| data.get_temp::<egui::TextureHandle>(id)).unwrap_or_else(|| {
        let options = egui::TextureOptions::LINEAR.with_mipmap_mode(Some(egui::TextureFilter::Linear));
        let texture = ui.load_texture("logo", egui::ColorImage::from(&theme::app_icon()), options);
        ui.data_mut(|data| data.insert_temp(id, texture.clone()));
        texture
    });
    ui.add(egui::Image::new((texture.id(), vec2(side, side))).alt_text("Campo"));
}

/// Turns off the plot's own interaction, so the caller must set the bounds and handle the pointer.
pub fn still_plot<'a>(ui: &Ui, plot: Plot<'a>) -> Plot<'a> {
    plot.grid_color(palette(ui).border)
        .show_background(false)
        .show_x(false)
        .show_y(false)
        .show_crosshair(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
}
