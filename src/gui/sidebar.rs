//! The list of stations, each with its state.

use eframe::egui::{
    self, Align, Frame, Label, Layout, Margin, Panel, RichText, ScrollArea, Sense, Stroke, Ui, UiBuilder,
    WidgetInfo, vec2,
};
use egui_material_icons::icons;

use super::action::StationAction;
use super::dialogs::Dialog;
use super::menu_bar::State;
use super::page::Page;
use super::widgets::{self, Button, Tone};
use super::{Action, Scene, theme};
use crate::text::{Text, tr};

const WIDTH: f32 = 220.0;
const ROW_HEIGHT: f32 = 50.0;

pub fn show(ui: &mut Ui, scene: &mut Scene<'_>, state: &State<'_>) {
    let text = scene.text;
    let frame = Frame::new().fill(theme::palette(ui).surface).inner_margin(10);
    Panel::left("sidebar").exact_size(WIDTH).resizable(false).frame(frame).show(ui, |ui| {
        Panel::bottom("sidebar-foot")
            .frame(Frame::NONE)
            .show_separator_line(false)
            .show(ui, |ui| foot(ui, scene, state));
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            ui.add_space(10.0);
            ui.label(theme::caption(tr!(text, "stations")));
        });
        ui.spacing_mut().item_spacing.y = 2.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, state.pages.len(), |ui, rows| {
            for index in rows {
                let page = &state.pages[index];
                if ui.push_id(index, |ui| row(ui, text, page, state.current == Some(index))).inner {
                    scene.tell(&page.station, StationAction::Select);
                }
            }
        });
    });
}

fn row(ui: &mut Ui, text: Text, page: &Page, selected: bool) -> bool {
    let palette = theme::palette(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::selected(egui::Role::Button, true, selected, &page.station.name));
    if selected || response.hovered() || response.has_focus() {
        let fill = if selected { palette.tint(palette.accent) } else { palette.hover };
        let ring = if response.has_focus() { Stroke::new(1.0, palette.accent) } else { Stroke::NONE };
        ui.painter().rect(rect, theme::CONTROL_RADIUS + 2, fill, ring, egui::StrokeKind::Inside);
    }
    let (tone, words) = page.summary(text);
    let mut inside = ui.new_child(
        UiBuilder::new().max_rect(rect.shrink2(vec2(10.0, 7.0))).layout(Layout::left_to_right(Align::Center)),
    );
    match tone {
        None => widgets::spinner(&mut inside),
        Some(Tone::Neutral) => widgets::icon(&mut inside, icons::ICON_SENSORS, palette.weak),
        Some(tone) => widgets::icon(&mut inside, tone.look(ui).0, tone.look(ui).1),
    }
    inside.vertical(|ui| {
        ui.add(Label::new(theme::strong(page.station.name.as_str())).truncate().sense(Sense::empty()));
        ui.add(Label::new(theme::caption(words)).truncate().sense(Sense::empty()));
    });
    response.clicked()
}

fn foot(ui: &mut Ui, scene: &mut Scene<'_>, state: &State<'_>) {
    let (text, palette) = (scene.text, theme::palette(ui));
    ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        if Button::new(tr!(text, "add-station")).icon(icons::ICON_ADD).quiet().clicked(ui) {
            scene.act(Action::AddStation(true));
        }
        if state.errors > 0
            && Button::new(tr!(text, "journal-count", count = state.errors))
                .icon(icons::ICON_ERROR)
                .quiet()
                .clicked(ui)
        {
            scene.act(Action::Show(Dialog::ProgramStatus));
        }
    });
    if state.demo {
        let frame = Frame::new()
            .fill(palette.tint(palette.warning))
            .corner_radius(theme::CARD_RADIUS)
            .inner_margin(Margin::same(10));
        frame.show(ui, |ui| {
            ui.take_available_width();
            ui.label(theme::strong(tr!(text, "demo-title")).color(palette.warning));
            ui.label(RichText::new(tr!(text, "demo-note")).small());
            if Button::new(tr!(text, "demo-leave"))
                .unless(state.engaged.then(|| tr!(text, "finish-first")))
                .clicked(ui)
            {
                scene.act(Action::Demo(false));
            }
        });
    }
}
